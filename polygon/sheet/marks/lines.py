"""Straight lines that are not links or vectors: rays, chords, tangents and axes."""

from typing import ClassVar

from polygon.kernel import Line, Move, Point
from polygon.kernel.marks import MarkKind
from polygon.sheet.canvas import Canvas, arc_across, head, unit
from polygon.sheet.display import GROUND, PENCIL, Pen
from polygon.sheet.marks.base import Reach, SheetMark, around
from polygon.sheet.style.palette import BLACK, DARK, DASHES, FAINT, FINE, PENCIL_PEN

# How far an axis runs to each side of its origin, at least.
_AXIS = 24.0
_TO_INFINITY = 17.0


class SegmentMark(SheetMark):
    """A line between two points."""

    start: Move[Point]
    end: Move[Point]

    def reach(self) -> Reach:
        return around(self.start, 1.0) + around(self.end, 1.0)


class RayMark(SegmentMark):
    """A pencil line between two points."""

    kind = MarkKind.RAY
    displaces_graduations = True

    def draw(self, canvas: Canvas) -> None:
        canvas.stroke(self, PENCIL_PEN, canvas.at(self.start), canvas.at(self.end), layer=PENCIL)


class ChordMark(SegmentMark):
    """A thin inked line between two points."""

    kind = MarkKind.CHORD
    width = 0.4
    dash: ClassVar[tuple[float, ...]] = ()

    def draw(self, canvas: Canvas) -> None:
        start, end = canvas.at(self.start), canvas.at(self.end)
        canvas.stroke(self, Pen(canvas.colour(self), self.width, self.dash), start, end)
        canvas.label(self, start, end, size=2.6, spare=True)


class DashedMark(ChordMark):
    """A dashed line between two points, for which no paper is set aside."""

    kind = MarkKind.DASHED
    width = FINE
    dash = DASHES

    def reach(self) -> Reach:
        return []


class LinesToMark(SheetMark):
    """Dotted lines from both ends of a link, or of its image, to a third point."""

    kind = MarkKind.LINES_TO
    start: Move[Point]
    end: Move[Point]
    apex: Move[Point]

    def draw(self, canvas: Canvas) -> None:
        corners = map(canvas.at, (self.start, self.apex, self.end))
        canvas.stroke(self, Pen(canvas.colour(self), FINE, (0.8, 0.8)), *corners, layer=PENCIL)


class TangentMark(SheetMark):
    """The tangent from a point to a circle, with the arc that it touches."""

    kind = MarkKind.TANGENT
    centre: Move[Point]
    touch: Move[Point]
    point: Move[Point]

    def draw(self, canvas: Canvas) -> None:
        centre, touch, point = canvas.at(self.centre), canvas.at(self.touch), canvas.at(self.point)
        if abs(touch - centre) > 0.5:
            canvas.add(self, arc_across(centre, touch, 13, PENCIL_PEN), PENCIL)
        canvas.stroke(self, PENCIL_PEN, touch - 4 * unit(point - touch), point, layer=PENCIL)


class AxisMark(SheetMark):
    """A named line, as far as it is used and some way to each side of its origin."""

    kind = MarkKind.AXIS
    line: Move[Line]

    def drawn_locus(self) -> Move[Line]:
        return self.line

    def draw(self, canvas: Canvas) -> None:
        origin, way = canvas.at(self.line), canvas.way(self.line)
        used = [((end - origin) / way).real for end in canvas.ruled.get(self.line.index, ())]
        start, end = origin + min([-_AXIS, *used]) * way, origin + max([_AXIS, *used]) * way
        if shown := canvas.window.cut(start, end) if canvas.window else (start, end):
            start, end = shown
            canvas.stroke(self, Pen(DARK, FINE, (4.0, 0.8, 0.6, 0.8)), start, end, layer=GROUND)
            canvas.label_along(self, [start + (end - start) * index / 10 for index in (0, 1, 2, 8, 9, 10)], self.label)


class InfinityMark(SheetMark):
    """An arrow along a line, to a point that is infinitely far off. It takes the side that has more room."""

    kind = MarkKind.INFINITY
    line: Move[Line]

    def draw(self, canvas: Canvas) -> None:
        origin, way = canvas.at(self.line), canvas.way(self.line)
        ends = [origin + side * _TO_INFINITY * way for side in (1, -1)]
        if window := canvas.window:
            origin = origin if window.holds(origin) else window.centre
            ends = [(window.cut(origin, origin + side * _TO_INFINITY * way) or (origin,))[-1] for side in (1, -1)]
        tip = max(ends, key=lambda end: (min(round(abs(end - origin)), 11), round(abs(end - canvas.middle), 3)))
        canvas.stroke(self, Pen(DARK, FAINT, DASHES), origin, tip, layer=GROUND)
        canvas.add(self, head(tip, unit(tip - origin), 2.4, BLACK))
        canvas.label(self, tip, size=3.3, side=tip - origin, colour=BLACK)
