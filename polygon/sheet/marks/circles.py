"""Circles: those that a compass swings, those that are results, and those that belong to a part."""

import cmath
import math
from typing import ClassVar

from polygon.kernel import Circle, Move, Point
from polygon.kernel.marks import MarkKind
from polygon.sheet.canvas import COINCIDENT, Canvas
from polygon.sheet.display import GROUND, PENCIL, Arc, Dot, Pen
from polygon.sheet.marks.base import OUTLINE_MARGIN, Reach, SheetMark, around_circle
from polygon.sheet.style.palette import PENCIL_PEN


class LocusCircleMark(SheetMark):
    """A circle of the construction, in place of its short arcs. It may run off the paper."""

    circle: Move[Circle]

    def drawn_locus(self) -> Move[Circle]:
        return self.circle

    def _draw_whole(self, canvas: Canvas, pen: Pen, layer: int) -> Dot:
        rim = Dot(canvas.at(self.circle), canvas.millimetres(self.circle.value.radius), pen, None)
        if rim.radius > COINCIDENT:
            canvas.add(self, rim, layer)
        return rim


class SwingMark(LocusCircleMark):
    """A pencil circle, swung right round, or only to a little more than a chord's length each side of a point."""

    kind = MarkKind.SWING
    through: Move[Point] | None = None
    chord: Move[float] | None = None

    def draw(self, canvas: Canvas) -> None:
        if not (self.through and self.chord):
            self._draw_whole(canvas, PENCIL_PEN, PENCIL)
            return
        centre = canvas.at(self.circle)
        radius, start = cmath.polar(canvas.at(self.through) - centre)
        half = min(2 * math.asin(min(self.chord.value / self.circle.value.radius / 2, 1)) + 9 / radius, 3.1)
        canvas.add(self, Arc(centre, radius, start - half, 2 * half, PENCIL_PEN), PENCIL)


class CircleMark(LocusCircleMark):
    """A circle that is a result, named within sight of a point that it passes through."""

    kind = MarkKind.CIRCLE
    through: Move[Point]
    dash: ClassVar[tuple[float, ...]] = ()

    def draw(self, canvas: Canvas) -> None:
        drawn = self._draw_whole(canvas, Pen(canvas.colour(self), 0.35, self.dash), GROUND)
        start, sweep = cmath.phase(canvas.at(self.through) - drawn.centre), min(math.pi, 150 / max(drawn.radius, 1))
        rim = Arc(drawn.centre, drawn.radius, start - sweep, 2 * sweep, PENCIL_PEN)
        if drawn.radius > 2:
            canvas.label_along(self, [rim.at(index / 48) for index in range(49)], self.label)


class DashedCircleMark(CircleMark):
    """A dashed circle that is a result, such as an osculating circle."""

    kind = MarkKind.DASHED_CIRCLE
    dash = (2.2, 1.0)


class PartCircleMark(SheetMark):
    """A circle of a cam or a gear, for which the paper must have room."""

    circle: Move[Circle]

    def reach(self) -> Reach:
        return around_circle(self.circle.value.centre, self.circle.value.radius, OUTLINE_MARGIN)

    def _draw_rim(self, canvas: Canvas, pen: Pen, layer: int, fill: str | None = None) -> None:
        rim = Dot(canvas.at(self.circle), canvas.millimetres(self.circle.value.radius), pen, fill)
        canvas.add(self, rim, layer)
        if self.label:
            angles = map(math.radians, range(0, 360, 1 if canvas.window else 10))
            places = [rim.centre + rim.radius * complex(math.cos(angle), math.sin(angle)) for angle in angles]
            canvas.label_along(self, places, self.label)


class RingMark(PartCircleMark):
    """A whole circle in pencil, such as a base circle."""

    kind = MarkKind.RING
    displaces_graduations = True

    def draw(self, canvas: Canvas) -> None:
        self._draw_rim(canvas, PENCIL_PEN, PENCIL)
