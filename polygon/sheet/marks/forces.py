"""The marks of statics and balancing: forces and couples on a body, lines of action, and masses."""

import cmath
import math

from polygon.kernel import Line, Move, Point
from polygon.kernel.marks import MarkKind
from polygon.sheet.canvas import Canvas, arc_across, arrow, curved_arrow, unit
from polygon.sheet.display import GROUND, INK, PENCIL, POINT, Arc, Dot, Pen
from polygon.sheet.marks.base import Reach, SheetMark, around
from polygon.sheet.marks.sliders import BlockMark
from polygon.sheet.style.palette import BLACK, DARK, DASHES, FAINT, FINE, GREY, VECTOR, WHITE, tint

# Of a force's arrow, and from the arrow to its point.
_LENGTH, _GAP = 10.0, 1.2


class ForceMark(SheetMark):
    """A force at a point, not to scale. It pushes or pulls, whichever keeps clearer."""

    kind = MarkKind.FORCE
    point: Move[Point]
    line: Move[Line]
    size: Move[float]
    draw_order = 4
    label_weight = 2

    def reach(self) -> Reach:
        return around(self.point, 15.0)

    def draw(self, canvas: Canvas) -> None:
        at, way = canvas.at(self.point), canvas.way(self.line) * math.copysign(1, self.size.value)
        gap = self._gap(canvas, way)
        # A second force along the same line stands beyond the first.
        sides = [(side, gap + beyond) for beyond in (0.0, _LENGTH + 0.6) for side in (-1, 1)]
        paths = [
            (at + side * (near + 0.55 * _LENGTH) * way, at + side * (near + _LENGTH) * way) for side, near in sides
        ]
        side, near = sides[canvas.clearest(paths, 0.6)]
        inner, outer = at + side * near * way, at + side * (near + _LENGTH) * way
        tail, tip = (inner, outer) if side > 0 else (outer, inner)
        for shape in arrow(tail, tip, Pen(canvas.colour(self), VECTOR), 3.0):
            canvas.add(self, shape, POINT)
        canvas.label(self, outer, size=3.4, side=side * way)

    def _gap(self, canvas: Canvas, way: complex) -> float:
        """A force on a block stops at the block's edge."""
        for block in canvas.marks_of(BlockMark):
            if canvas.at(block.point) == canvas.at(self.point):
                local = way / canvas.way(block.guide)
                return min(3.6 / max(abs(local.real), 0.01), 2.3 / max(abs(local.imag), 0.01))
        return _GAP


class CoupleMark(SheetMark):
    """A curved arrow about a point, in the sense of a moment."""

    kind = MarkKind.COUPLE
    centre: Move[Point]
    moment: Move[float]
    draw_order = 5

    def reach(self) -> Reach:
        return around(self.centre, 11.0)

    def draw(self, canvas: Canvas) -> None:
        centre, pen = canvas.at(self.centre), Pen(canvas.colour(self), VECTOR)
        places = [
            centre + cmath.rect(radius, math.tau * (turn + 3) / 12) for radius in (6.0, 9.0) for turn in range(12)
        ]
        arcs = [arc_across(centre, place, math.copysign(11.0, self.moment.value), pen) for place in places]
        arc = arcs[canvas.clearest([one.outline() for one in arcs], 1.2)]
        for shape in curved_arrow(arc, 2.8):
            canvas.add(self, shape, INK)
        canvas.label(self, arc.at(0.5), size=3.4, side=arc.at(0.5) - centre)


class LineOfActionMark(SheetMark):
    """A line of action between two points, and a little beyond."""

    kind = MarkKind.ACTION
    start: Move[Point]
    end: Move[Point]

    def draw(self, canvas: Canvas) -> None:
        start, end = canvas.at(self.start), canvas.at(self.end)
        past = 3 * unit(end - start)
        canvas.stroke(self, Pen(DARK, FAINT, DASHES), start - past, end + past, layer=PENCIL)


class LeverArmMark(SheetMark):
    """A lever arm, from a pivot to its foot on a force's line, and that line from the force's own point."""

    kind = MarkKind.ARM
    pivot: Move[Point]
    foot: Move[Point]
    point: Move[Point]

    def draw(self, canvas: Canvas) -> None:
        pivot, foot, point = canvas.at(self.pivot), canvas.at(self.foot), canvas.at(self.point)
        if abs(foot - pivot) > 0.3:
            canvas.stroke(self, Pen(DARK, FINE), pivot, foot, layer=GROUND)
            canvas.label(self, pivot, foot, size=3.2, colour=BLACK)
        if abs(foot - point) > 0.3:
            canvas.stroke(self, Pen(GREY, FAINT, DASHES), point, foot + 2 * unit(foot - point), layer=PENCIL)


class FrictionMark(SheetMark):
    """The angle of friction, from the normal to the line of the reaction, on the side that the reaction comes from."""

    kind = MarkKind.FRICTION
    point: Move[Point]
    normal: Move[Line]
    reaction: Move[Line]
    size: Move[float]

    def draw(self, canvas: Canvas) -> None:
        at, back = canvas.at(self.point), -math.copysign(1, self.size.value)
        normal, line = back * canvas.way(self.normal), back * canvas.way(self.reaction)
        arc = Arc(at, 13.0, cmath.phase(normal), cmath.phase(line / normal), Pen(DARK, FINE))
        canvas.stroke(self, Pen(GREY, FAINT), at + 15 * normal, at, at + 15 * line, layer=PENCIL)
        canvas.add(self, arc, GROUND)
        canvas.label(self, arc.at(0.5) + 2 * normal, size=3.2, side=normal, colour=BLACK)


class MassMark(SheetMark):
    """A bob at the end of an arm. One that was found is hollow."""

    kind = MarkKind.MASS
    pivot: Move[Point]
    bob: Move[Point]

    def draw(self, canvas: Canvas) -> None:
        pivot, bob, colour = canvas.at(self.pivot), canvas.at(self.bob), canvas.colour(self)
        canvas.stroke(self, Pen(colour, VECTOR, (1.7, 0.8) if self.found else ()), pivot, bob, layer=GROUND)
        canvas.add(self, Dot(bob, 1.9, Pen(colour, 0.35), WHITE if self.found else tint(colour, 0.45)), INK)
        canvas.label(self, pivot, bob, spare=True)


class CentroidMark(SheetMark):
    """A centre of mass: a ring with two quarters filled."""

    kind = MarkKind.CENTROID
    centre: Move[Point]

    def draw(self, canvas: Canvas) -> None:
        centre, radius = canvas.at(self.centre), 1.3
        canvas.add(self, Dot(centre, radius, Pen(BLACK, FINE), WHITE), POINT)
        for start in (0.0, math.pi):
            quarter = Arc(centre, radius, start, math.pi / 2, Pen("", 0))
            canvas.stroke(self, None, centre, *quarter.outline(), fill=BLACK, layer=POINT)
