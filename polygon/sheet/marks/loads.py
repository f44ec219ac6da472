"""The marks of statics: forces and couples on a body, lines of action, and masses."""

import cmath
import math

from polygon.kernel.record import Mark
from polygon.sheet.canvas import Canvas, arc_across, arrow, curved_arrow, unit
from polygon.sheet.display import GROUND, INK, PENCIL, POINT, Arc, Dot, Pen, Stroke
from polygon.sheet.marks.machine import clearest
from polygon.sheet.style.palette import BLACK, DARK, FAINT, FINE, GREY, VECTOR, WHITE, tint

_LENGTH, _CLEAR = 10.0, 1.2


def force(canvas: Canvas, mark: Mark) -> None:
    """At a point, along a line, in the sense of a number. It pushes or pulls, whichever keeps clearer. Not to scale."""
    at, way = canvas.at(mark.on[0]), canvas.way(mark.on[1]) * math.copysign(1, mark.on[2].value)
    blocks = [
        canvas.way(other.on[1]) for other in canvas.marks if other.kind == "block" and canvas.at(other.on[0]) == at
    ]
    gap = (
        min(3.6 / max(abs((way / blocks[0]).real), 0.01), 2.3 / max(abs((way / blocks[0]).imag), 0.01))
        if blocks
        else _CLEAR
    )
    # A second force along the same line stands beyond the first.
    sides = [(side, gap + beyond) for beyond in (0.0, _LENGTH + 0.6) for side in (-1, 1)]
    paths = [(at + side * (near + 0.55 * _LENGTH) * way, at + side * (near + _LENGTH) * way) for side, near in sides]
    side, near = sides[clearest(canvas, paths, 0.6)]
    ends = at + side * near * way, at + side * (near + _LENGTH) * way
    for shape in arrow(ends[side < 0], ends[side > 0], Pen(canvas.colour(mark), VECTOR), 3.0):
        canvas.add(mark, shape, POINT)
    canvas.label(mark, ends[1], size=3.4, side=side * way)


def couple(canvas: Canvas, mark: Mark) -> None:
    """A curved arrow about a point, in the sense of a number."""
    centre, pen = canvas.at(mark.on[0]), Pen(canvas.colour(mark), VECTOR)
    places = [centre + cmath.rect(radius, math.tau * (turn + 3) / 12) for radius in (6.0, 9.0) for turn in range(12)]
    arcs = [arc_across(centre, place, math.copysign(11.0, mark.on[1].value), pen) for place in places]
    arc = arcs[clearest(canvas, [one.outline() for one in arcs], 1.2)]
    for shape in curved_arrow(arc, 2.8):
        canvas.add(mark, shape, INK)
    canvas.label(mark, arc.at(0.5), size=3.4, side=arc.at(0.5) - centre)


def action(canvas: Canvas, mark: Mark) -> None:
    """A line of action between two points, and a little beyond."""
    start, end = map(canvas.at, mark.on)
    past = 3 * unit(end - start)
    canvas.stroke(mark, Pen(DARK, FAINT, (1.6, 0.9)), start - past, end + past, layer=PENCIL)


def arm(canvas: Canvas, mark: Mark) -> None:
    """A lever arm, from a pivot to its foot on a force's line, and that line from the force's own point."""
    pivot, foot, point = map(canvas.at, mark.on)
    if abs(foot - pivot) > 0.3:
        canvas.stroke(mark, Pen(DARK, FINE), pivot, foot, layer=GROUND)
        canvas.label(mark, pivot, foot, size=3.2, colour=BLACK)
    if abs(foot - point) > 0.3:
        canvas.stroke(mark, Pen(GREY, FAINT, (1.6, 0.9)), point, foot + 2 * unit(foot - point), layer=PENCIL)


def friction(canvas: Canvas, mark: Mark) -> None:
    """The angle of friction at a point, from the normal to the line of the reaction, on the side that it comes from."""
    at, back = canvas.at(mark.on[0]), -math.copysign(1, mark.on[3].value)
    normal, line = back * canvas.way(mark.on[1]), back * canvas.way(mark.on[2])
    arc = Arc(at, 13.0, cmath.phase(normal), cmath.phase(line / normal), Pen(DARK, FINE))
    canvas.stroke(mark, Pen(GREY, FAINT), at + 15 * normal, at, at + 15 * line, layer=PENCIL)
    canvas.add(mark, arc, GROUND)
    canvas.label(mark, arc.at(0.5) + 2 * normal, size=3.2, side=normal, colour=BLACK)


def mass(canvas: Canvas, mark: Mark) -> None:
    """A bob at the end of an arm. One that was found is hollow."""
    pivot, bob = map(canvas.at, mark.on[:2])
    colour, found = canvas.colour(mark), mark.found
    canvas.stroke(mark, Pen(colour, VECTOR, (1.7, 0.8) if found else ()), pivot, bob, layer=GROUND)
    canvas.add(mark, Dot(bob, 1.9, Pen(colour, 0.35), WHITE if found else tint(colour, 0.45)), INK)
    canvas.label(mark, pivot, bob, spare=True)


def centroid(canvas: Canvas, mark: Mark) -> None:
    """A centre of mass: a ring with two quarters filled."""
    centre, radius = canvas.at(mark.on[0]), 1.3
    canvas.add(mark, Dot(centre, radius, Pen(BLACK, FINE), WHITE), POINT)
    for start in (0.0, math.pi):
        canvas.add(
            mark, Stroke((centre, *Arc(centre, radius, start, math.pi / 2, Pen("", 0)).outline()), None, BLACK), POINT
        )
