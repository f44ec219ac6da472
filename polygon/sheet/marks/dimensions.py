"""Dimensions: lengths, distances and angles."""

import cmath
import math

from polygon.kernel import Line, Move, Point
from polygon.kernel.marks import MarkKind
from polygon.sheet.canvas import Canvas
from polygon.sheet.display import GROUND, PENCIL, TINT, Arc, Pen
from polygon.sheet.marks.base import Reach, SheetMark, around
from polygon.sheet.marks.sliders import SlidingPairMark
from polygon.sheet.style.palette import CHAIN_PEN, DARK, FINE, PENCIL_PEN, tint


class LengthMark(SheetMark):
    """A length written beside a line that is already drawn."""

    kind = MarkKind.LENGTH
    start: Move[Point]
    end: Move[Point]
    label_weight = 0

    def reach(self) -> Reach:
        return around(self.start, 1.0)

    def draw(self, canvas: Canvas) -> None:
        canvas.label(self, canvas.at(self.start), canvas.at(self.end), spare=True)


class DimensionMark(SheetMark):
    """A distance, on a chain line of its own."""

    kind = MarkKind.DIMENSION
    start: Move[Point]
    end: Move[Point]
    label_weight = 0

    def reach(self) -> Reach:
        return around(self.start, 4.0)

    def draw(self, canvas: Canvas) -> None:
        start, end = canvas.at(self.start), canvas.at(self.end)
        canvas.stroke(self, CHAIN_PEN, start, end, layer=PENCIL)
        canvas.label(self, start, end, spare=True, colour=DARK)


class AngleMark(SheetMark):
    """An angle at a point, as an arc from a datum line."""

    kind = MarkKind.ANGLE
    vertex: Move[Point]
    datum: Move[Line]
    angle: Move[float]
    label_weight = 3

    @property
    def sweep(self) -> float:
        return math.fmod(self.angle.value, math.tau)

    def reach(self) -> Reach:
        return around(self.vertex, 12.0)

    def draw(self, canvas: Canvas) -> None:
        centre, way = canvas.at(self.vertex), canvas.way(self.datum)
        if abs(self.sweep) > 1e-6:
            arc = Arc(centre, self._radius(canvas), cmath.phase(way), self.sweep, Pen(DARK, FINE))
            canvas.stroke(self, PENCIL_PEN, centre, centre + (arc.radius + 2.5) * way, layer=PENCIL)
            canvas.add(self, arc)
            canvas.label(self, arc.at(0.5), side=arc.at(0.5) - centre, colour=DARK)

    def _radius(self, canvas: Canvas) -> float:
        if any(pair.surrounds_point and pair.point is self.vertex for pair in canvas.marks_of(SlidingPairMark)):
            return 12.0
        return 6.5 if abs(self.sweep) > 0.6 else 9.5


class WedgeMark(SheetMark):
    """One of two equal angles at a point, tinted. Its label is 1 or 2, and the second has the larger radius."""

    kind = MarkKind.WEDGE
    vertex: Move[Point]
    datum: Move[Line]
    angle: Move[float]

    def draw(self, canvas: Canvas) -> None:
        centre, colour, radius = canvas.at(self.vertex), canvas.colour(self), 7.0 if self.label == 1 else 9.5
        arc = Arc(centre, radius, cmath.phase(canvas.way(self.datum)), self.angle.value, Pen(colour, FINE))
        if abs(arc.sweep) > 1e-3:
            canvas.stroke(self, None, centre, *arc.outline(), fill=tint(colour, 0.2), layer=TINT)
            canvas.add(self, arc, GROUND)
