"""The arrows on a space diagram that show speeds and accelerations, and their senses."""

import cmath
import math
from typing import ClassVar

from polygon.kernel import Line, Move, Point
from polygon.kernel.marks import MarkKind
from polygon.sheet.canvas import Canvas, arc_across, arrow, curved_arrow, unit
from polygon.sheet.display import PENCIL, Pen
from polygon.sheet.marks.base import Reach, SheetMark, around
from polygon.sheet.marks.dimensions import AngleMark
from polygon.sheet.marks.sliders import BlockMark
from polygon.sheet.style.palette import BLACK, DARK, DASHES, FINE


class AngularRateMark(SheetMark):
    """A curved arrow for a driver's rate: across a long link, or else round its pivot."""

    pivot: Move[Point]
    end: Move[Point]
    rate: Move[float]
    # How much farther from the pivot it crosses the link than the arrow for a speed does.
    offset: ClassVar[float]

    def draw(self, canvas: Canvas) -> None:
        centre, end = canvas.at(self.pivot), canvas.at(self.end)
        pen, span, way = Pen(canvas.colour(self), 0.3), math.copysign(10.0, self.rate.value), unit(end - centre)
        ways = [way * cmath.rect(1, side * math.tau * turn / 24) for turn in range(3, 13) for side in (1, -1)]
        arcs = [arc_across(centre, centre + radius * one, span, pen) for radius in (8.5, 12.0) for one in ways]
        arc = arcs[canvas.clearest([arc.outline() for arc in arcs], 2.2)]
        radius = min(17.0, 0.62 * abs(end - centre)) + self.offset
        if 13.5 < radius < abs(end - centre) - 7 and not canvas.window:
            across = arc_across(centre, centre + radius * way, span, pen)
            if all(abs(canvas.at(block.point) - across.at(0.5)) > 11 for block in canvas.marks_of(BlockMark)):
                arc = across
        for shape in curved_arrow(arc):
            canvas.add(self, shape)
        place = arc.at(0.5) if abs(unit(arc.at(0.5) - centre) - way) > 0.01 else arc.at(1)
        canvas.label(self, place, size=3.5, side=place - (centre if place == arc.at(0.5) else arc.at(0.5)))


class OmegaMark(AngularRateMark):
    """A driving link's angular velocity."""

    kind = MarkKind.OMEGA
    draw_order = 2
    offset = 0.0


class AlphaMark(AngularRateMark):
    """A driving link's angular acceleration."""

    kind = MarkKind.ALPHA
    draw_order = 3
    offset = 9.0


class SenseMark(SheetMark):
    """Which way a link is found to turn."""

    kind = MarkKind.SENSE
    pivot: Move[Point]
    end: Move[Point]
    rate: Move[float]

    def draw(self, canvas: Canvas) -> None:
        centre, end = canvas.at(self.pivot), canvas.at(self.end)
        through = centre + max(6.0, 0.72 * abs(end - centre)) * unit(end - centre)
        for shape in curved_arrow(arc_across(centre, through, math.copysign(8.0, self.rate.value), Pen(BLACK, 0.3))):
            canvas.add(self, shape)


class LinearRateMark(SheetMark):
    """A straight arrow for the rate of a driven slider or point, beside its path."""

    point: Move[Point]
    path: Move[Line]
    rate: Move[float]
    # 1 to stand above the path, or -1 to stand below it.
    usual_side: ClassVar[int]
    # How far it stands from the path when the arc of an angle sends both arrows to one side.
    gap_by_angle: ClassVar[float]

    def draw(self, canvas: Canvas) -> None:
        way = canvas.way(self.path)
        side, gap = (1j if way.real >= 0 else -1j) * way * self.usual_side, 6.5
        for angle in canvas.marks_of(AngleMark):
            if angle.vertex is self.point:
                bisector = canvas.way(angle.datum) * cmath.rect(1, angle.sweep / 2)
                side, gap = side * math.copysign(1, -(bisector / side).real), self.gap_by_angle
        centre, half = canvas.at(self.point) + gap * side, math.copysign(4.5, self.rate.value) * way
        for shape in arrow(centre - half, centre + half, Pen(canvas.colour(self), 0.3), 2.3):
            canvas.add(self, shape)
        canvas.label(self, centre - half, centre + half, size=3.5)


class SpeedMark(LinearRateMark):
    """The speed of a driven slider or point."""

    kind = MarkKind.SPEED
    usual_side = 1
    gap_by_angle = 6.5

    def reach(self) -> Reach:
        return around(self.point, 12.0)


class AccelerationMark(LinearRateMark):
    """The acceleration of a driven slider or point."""

    kind = MarkKind.ACCELERATION
    usual_side = -1
    gap_by_angle = 13.0


class PathMark(SheetMark):
    """The line along which a point of a free link is moving."""

    kind = MarkKind.PATH
    point: Move[Point]
    path: Move[Line]

    def reach(self) -> Reach:
        return around(self.point, 14.0)

    def draw(self, canvas: Canvas) -> None:
        centre, half = canvas.at(self.point), 12 * canvas.way(self.path)
        canvas.stroke(self, Pen(DARK, FINE, DASHES), centre - half, centre + half, layer=PENCIL)
        canvas.label(self, centre - half, centre + half, colour=DARK)
