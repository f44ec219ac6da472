"""The symbols that make a space diagram look like a machine."""

import cmath
import math
from collections.abc import Sequence
from itertools import pairwise

from polygon.kernel.record import Mark
from polygon.sheet.canvas import Canvas, arc_across, arrow, curved_arrow, unit
from polygon.sheet.display import BLOCK, FOOTING, GROUND, HOLLOW, INK, PENCIL, SLOT, TINT, Arc, Pen
from polygon.sheet.labels.obstacles import Obstacles, lines
from polygon.sheet.style.palette import (
    BLACK,
    CHAIN_PEN,
    DARK,
    FINE,
    FRAME_PEN,
    HATCH_PEN,
    LINK,
    PENCIL_PEN,
    WHITE,
    tint,
)

_HALF_LENGTH, _HALF_WIDTH = 3.4, 2.1


def hatched(canvas: Canvas, mark: Mark, start: complex, end: complex, outwards: complex) -> None:
    canvas.stroke(mark, FRAME_PEN, start, end, layer=FOOTING)
    count = max(2, round(abs(end - start) / 1.4))
    for index in range(count):
        foot = start + (end - start) * (index + 0.9) / count
        canvas.stroke(mark, HATCH_PEN, foot, foot + 1.3 * (outwards - unit(end - start)), layer=FOOTING)


def rectangle(centre: complex, way: complex, half_length: float, half_width: float) -> list[complex]:
    return [centre + way * complex(x * half_length, y * half_width) for x, y in ((-1, -1), (1, -1), (1, 1), (-1, 1))]


def clearest(canvas: Canvas, paths: Sequence[Sequence[complex]], enough: float) -> int:
    """Which path keeps farthest from what is drawn; the first, of those that keep far enough.

    In a figure that moves, a symbol stays where it is.
    """
    if canvas.moving:
        return 0
    room = Obstacles([item for item in canvas.items if not item.passing and item.layer != PENCIL])
    gaps = room.gaps(lines(paths), enough)
    return max(range(len(paths)), key=lambda index: round(float(gaps[index]), 2))


def support(canvas: Canvas, mark: Mark) -> None:
    """A pedestal below the pin, or on whichever side the links leave free."""
    pin, sides = canvas.at(mark.on[0]), (-1j, 1j, -1, 1)
    height = 6.4 if any(other.kind == "block" and other.on[0] is mark.on[0] for other in canvas.marks) else 4.2
    bases = [(pin + side * complex(height, -4), pin + side * complex(height, 4)) for side in sides]
    best = clearest(canvas, bases, 0.8)
    feet = (pin + sides[best] * complex(height, y) for y in (-2.4, 2.4))
    canvas.stroke(mark, FRAME_PEN, pin, *feet, fill=tint(DARK, 0.1), layer=FOOTING)
    hatched(canvas, mark, *bases[best], sides[best])


def _link_line(canvas: Canvas, mark: Mark, pen: Pen, *points: complex) -> None:
    """A link passes under the blocks that slide on it, and over those that are pinned to it."""
    guide = any(other.kind in ("slot", "rod") and other.owner == mark.owner for other in canvas.marks)
    canvas.stroke(mark, pen, *points, layer=GROUND if guide else INK)
    blocks = [canvas.at(other.on[0]) for other in canvas.marks if guide and other.kind == "block"]
    for start, end in [*pairwise(points), *pairwise(points[::-1])]:
        if start in blocks:
            canvas.stroke(mark, pen, start, start + min(5.0, abs(end - start)) * unit(end - start))


def bar(canvas: Canvas, mark: Mark) -> None:
    start, end = map(canvas.at, mark.on)
    _link_line(canvas, mark, Pen(canvas.colour(mark), LINK), start, end)
    canvas.label(mark, start, end)


def length(canvas: Canvas, mark: Mark) -> None:
    canvas.label(mark, *map(canvas.at, mark.on), spare=True)


def plate(canvas: Canvas, mark: Mark, width: float = LINK) -> None:
    """A third point of a link: a filled triangle, or the bar produced if the point is in line."""
    start, end, apex = map(canvas.at, mark.on)
    pen, local = Pen(canvas.colour(mark), width), (apex - start) / unit(end - start)
    if abs(local.imag) > 0.02:
        canvas.stroke(mark, None, start, end, apex, fill=tint(pen.colour, 0.13), layer=TINT)
        _link_line(canvas, mark, pen, start, apex, end)
    elif not -0.02 < local.real < abs(end - start) + 0.02:
        _link_line(canvas, mark, pen, start if local.real < 0 else end, apex)


def block(canvas: Canvas, mark: Mark) -> None:
    corners = rectangle(canvas.at(mark.on[0]), canvas.way(mark.on[1]), _HALF_LENGTH, _HALF_WIDTH)
    colour = canvas.colour(mark)
    canvas.stroke(mark, Pen(colour, 0.45), *corners, fill=tint(colour, 0.22), layer=BLOCK)


def ways(canvas: Canvas, mark: Mark) -> None:
    """A fixed guide round a block."""
    centre, way = canvas.at(mark.on[0]), canvas.way(mark.on[1])
    for side in (1j, -1j):
        edge = centre + side * way * (_HALF_WIDTH + 0.45)
        hatched(canvas, mark, edge - 7.5 * way, edge + 7.5 * way, side * way)


def bearings(canvas: Canvas, mark: Mark) -> None:
    """The fixed bush that a rod slides through, on the longest stretch of it that nothing else uses."""
    first, second, way = canvas.at(mark.on[0]), canvas.at(mark.on[2]), canvas.way(mark.on[1])
    others = [canvas.at(other.on[0]) for other in canvas.marks if other.kind in ("support", "block")]
    places = [first + (second - first) * fraction for fraction in (0.65, 0.35, 0.8, 0.2)]
    centre = max(places, key=lambda place: min([12.0, *(abs(place - other) for other in others)]))
    half = min(5.0, abs(second - first) / 5)
    for side in (1j, -1j):
        hatched(canvas, mark, centre + way * (0.9 * side - half), centre + way * (0.9 * side + half), side * way)


def stroke(canvas: Canvas, mark: Mark) -> None:
    """The centre line of a fixed guide, from the foot of its dimension to past whatever slides on it."""
    foot, way = canvas.at(mark.on[0]), canvas.way(mark.on[1])
    riders = [
        other
        for other in canvas.marks
        if other.kind in ("ways", "bearings", "equivalent-block") and other.on[1] is mark.on[1]
    ]
    stations = [((canvas.at(rider.on[0]) - foot) / way).real + reach for rider in riders for reach in (-9.5, 9.5)]
    canvas.stroke(mark, CHAIN_PEN, foot + min([0, *stations]) * way, foot + max([0, *stations]) * way, layer=PENCIL)


def _stations(canvas: Canvas, mark: Mark) -> list[float]:
    """How far along its guide a link reaches by itself."""
    ends = [(canvas.at(end) - canvas.at(mark.on[1])) / canvas.way(mark.on[1]) for end in mark.on[2:4]]
    return [end.real for end in ends] if all(abs(end.imag) < 0.02 for end in ends) else [0.0]


def _extend(canvas: Canvas, mark: Mark, place: complex, beyond: float) -> None:
    """Carry a link on as far as its slider needs, with an arm to a guide that is off its line."""
    origin, through, way = canvas.at(mark.on[1]), canvas.at(mark.on[4]), canvas.way(mark.on[1])
    pen, stations, station = (Pen(canvas.colour(mark), LINK), _stations(canvas, mark), ((place - origin) / way).real)
    if abs(origin - through) > 0.02:
        canvas.stroke(mark, pen, through, origin, layer=GROUND)
    if station > max(stations):
        canvas.stroke(mark, pen, origin + max(stations) * way, place + beyond * way, layer=GROUND)
    elif station < min(stations):
        canvas.stroke(mark, pen, origin + min(stations) * way, place - beyond * way, layer=GROUND)


def rod(canvas: Canvas, mark: Mark) -> None:
    """A link that runs through a swivelling block."""
    _extend(canvas, mark, canvas.at(mark.on[0]), 7.0)


def slot(canvas: Canvas, mark: Mark) -> None:
    """A slot with round ends, cut in the link round its block. Its hollow is painted later, so that slots merge."""
    centre, way = canvas.at(mark.on[0]), canvas.way(mark.on[1])
    _extend(canvas, mark, centre, 0.0)
    radius = _HALF_WIDTH + 0.45
    # It stops short of the link's own pins, where there is room.
    places = [(canvas.at(end) - centre) / way for end in mark.on[2:5]]
    outline = []
    for sign in (1, -1):
        stops = [sign * place.real - radius - 2.0 for place in places if abs(place.imag) < radius]
        reach = max(_HALF_LENGTH - 0.4, min([5.0, *(stop for stop in stops if stop > 0)]))
        outline += [centre + sign * way * (reach + cmath.rect(radius, math.pi * (k / 12 - 0.5))) for k in range(13)]
    canvas.stroke(mark, Pen(canvas.colour(mark), 1.0), *outline, outline[0], layer=SLOT)
    canvas.stroke(mark, None, *outline, fill=WHITE, layer=HOLLOW)


def cylinder(canvas: Canvas, mark: Mark) -> None:
    """The sleeve on one link that another slides through, on the rod and as near to its own link as may be."""
    origin, way = canvas.at(mark.on[1]), canvas.way(mark.on[1])
    low, high = sorted(((canvas.at(end) - origin) / way).real for end in (mark.on[0], mark.on[5]))
    half = min(5.0, (high - low) / 3)
    mouth = min(_stations(canvas, mark), key=lambda station: abs(station - (low + high) / 2))
    centre = origin + way * max(low + half / 2, min(mouth, high - half / 2))
    _extend(canvas, mark, centre, 0.0)
    colour = canvas.colour(mark)
    canvas.stroke(mark, Pen(colour, 0.55), *rectangle(centre, way, half, 1.8), fill=tint(colour, 0.13), layer=BLOCK)


def dimension(canvas: Canvas, mark: Mark) -> None:
    start, end = map(canvas.at, mark.on)
    canvas.stroke(mark, CHAIN_PEN, start, end, layer=PENCIL)
    canvas.label(mark, start, end, spare=True, colour=DARK)


def tangent(canvas: Canvas, mark: Mark) -> None:
    centre, touch, point = map(canvas.at, mark.on)
    if abs(touch - centre) > 0.5:
        canvas.add(mark, arc_across(centre, touch, 13, PENCIL_PEN), PENCIL)
    canvas.stroke(mark, PENCIL_PEN, touch - 4 * unit(point - touch), point, layer=PENCIL)


def angle(canvas: Canvas, mark: Mark) -> None:
    centre, way, sweep = canvas.at(mark.on[0]), canvas.way(mark.on[1]), math.fmod(mark.on[2].value, math.tau)
    if abs(sweep) > 1e-6:
        blocks = [other for other in canvas.marks if other.kind in ("block", "equivalent-block")]
        radius = 12.0 if any(other.on[0] is mark.on[0] for other in blocks) else 6.5 if abs(sweep) > 0.6 else 9.5
        arc = Arc(centre, radius, cmath.phase(way), sweep, Pen(DARK, FINE))
        canvas.stroke(mark, PENCIL_PEN, centre, centre + (arc.radius + 2.5) * way, layer=PENCIL)
        canvas.add(mark, arc)
        canvas.label(mark, arc.at(0.5), side=arc.at(0.5) - centre, colour=DARK)


def rate(canvas: Canvas, mark: Mark) -> None:
    """A curved arrow for a driver's speed or acceleration: across a long link, or else round its pivot."""
    centre, end = canvas.at(mark.on[0]), canvas.at(mark.on[1])
    pen, span, way = Pen(canvas.colour(mark), 0.3), math.copysign(10.0, mark.on[2].value), unit(end - centre)
    ways = [way * cmath.rect(1, side * math.tau * turn / 24) for turn in range(3, 13) for side in (1, -1)]
    arcs = [arc_across(centre, centre + radius * one, span, pen) for radius in (8.5, 12.0) for one in ways]
    arc = arcs[clearest(canvas, [arc.outline() for arc in arcs], 2.2)]
    radius = min(17.0, 0.62 * abs(end - centre)) + (9.0 if mark.kind == "alpha" else 0.0)
    if 13.5 < radius < abs(end - centre) - 7 and not canvas.window:
        across = arc_across(centre, centre + radius * way, span, pen)
        if all(abs(canvas.at(other.on[0]) - across.at(0.5)) > 11 for other in canvas.marks if other.kind == "block"):
            arc = across
    for shape in curved_arrow(arc):
        canvas.add(mark, shape)
    place = arc.at(0.5) if abs(unit(arc.at(0.5) - centre) - way) > 0.01 else arc.at(1)
    canvas.label(mark, place, size=3.5, side=place - (centre if place == arc.at(0.5) else arc.at(0.5)))


def sense(canvas: Canvas, mark: Mark) -> None:
    """Which way a link is found to turn."""
    centre, end = canvas.at(mark.on[0]), canvas.at(mark.on[1])
    through = centre + max(6.0, 0.72 * abs(end - centre)) * unit(end - centre)
    for shape in curved_arrow(arc_across(centre, through, math.copysign(8.0, mark.on[2].value), Pen(BLACK, 0.3))):
        canvas.add(mark, shape)


def push(canvas: Canvas, mark: Mark) -> None:
    """A straight arrow beside a driven slider, for its speed or, farther out, its acceleration."""
    way = canvas.way(mark.on[1])
    side = (1j if way.real >= 0 else -1j) * way * (1 if mark.kind == "speed" else -1)
    clear = 6.5
    for other in [other for other in canvas.marks if other.kind == "angle" and other.on[0] is mark.on[0]]:
        # Both arrows keep to the side that the angle's arc leaves free.
        middle = canvas.way(other.on[1]) * cmath.rect(1, math.fmod(other.on[2].value, math.tau) / 2)
        side, clear = side * math.copysign(1, -(middle / side).real), 6.5 if mark.kind == "speed" else 13.0
    centre, reach = canvas.at(mark.on[0]) + clear * side, math.copysign(4.5, mark.on[2].value) * way
    for shape in arrow(centre - reach, centre + reach, Pen(canvas.colour(mark), 0.3), 2.3):
        canvas.add(mark, shape)
    canvas.label(mark, centre - reach, centre + reach, size=3.5)


def path(canvas: Canvas, mark: Mark) -> None:
    """The line along which a point of a free link is moving."""
    centre, reach = canvas.at(mark.on[0]), 12 * canvas.way(mark.on[1])
    canvas.stroke(mark, Pen(DARK, FINE, (1.6, 0.9)), centre - reach, centre + reach, layer=PENCIL)
    canvas.label(mark, centre - reach, centre + reach, colour=DARK)
