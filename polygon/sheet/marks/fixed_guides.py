"""The guides of sliders on the frame: ways, bushes and the line of stroke."""

from polygon.kernel import Line, Move, Point
from polygon.kernel.marks import MarkKind
from polygon.sheet.canvas import Canvas
from polygon.sheet.display import PENCIL
from polygon.sheet.marks.base import Reach, SheetMark, around
from polygon.sheet.marks.sliders import CENTRE_LINE, HALF_GAP, BlockMark, SlidingPairMark
from polygon.sheet.marks.supports import SupportMark, draw_hatched
from polygon.sheet.style.palette import CHAIN_PEN


class WaysMark(SlidingPairMark):
    """A fixed guide round a block."""

    kind = MarkKind.WAYS
    extends_stroke = True

    def reach(self) -> Reach:
        return around(self.point, 11.0)

    def draw(self, canvas: Canvas) -> None:
        centre, way = canvas.at(self.point), canvas.way(self.guide)
        for side in (1j, -1j):
            edge = centre + side * way * HALF_GAP
            draw_hatched(canvas, self, edge - 7.5 * way, edge + 7.5 * way, side * way)


class BearingsMark(SlidingPairMark):
    """The fixed bush that a rod slides through, on the longest stretch of it that nothing else uses."""

    kind = MarkKind.BEARINGS
    rod_end: Move[Point]
    extends_stroke = True

    def reach(self) -> Reach:
        return around(self.point, 7.0)

    def draw(self, canvas: Canvas) -> None:
        first, second, way = canvas.at(self.point), canvas.at(self.rod_end), canvas.way(self.guide)
        taken = [canvas.at(support.pin) for support in canvas.marks_of(SupportMark)]
        taken += [canvas.at(block.point) for block in canvas.marks_of(BlockMark)]
        places = [first + (second - first) * fraction for fraction in (0.65, 0.35, 0.8, 0.2)]
        centre = max(places, key=lambda place: min([12.0, *(abs(place - other) for other in taken)]))
        half = min(5.0, abs(second - first) / 5)
        for side in (1j, -1j):
            start, end = centre + way * (0.9 * side - half), centre + way * (0.9 * side + half)
            draw_hatched(canvas, self, start, end, side * way)


class StrokeMark(SheetMark):
    """The centre line of a fixed guide, from the foot of its dimension to past whatever slides on it."""

    kind = MarkKind.STROKE
    foot: Move[Point]
    guide: Move[Line]

    def reach(self) -> Reach:
        return around(self.foot, 3.0)

    def draw(self, canvas: Canvas) -> None:
        foot, way = canvas.at(self.foot), canvas.way(self.guide)
        stations = [
            ((canvas.at(rider.point) - foot) / way).real + past
            for rider in canvas.marks_of(SlidingPairMark)
            if rider.extends_stroke and rider.guide is self.guide
            for past in (-CENTRE_LINE, CENTRE_LINE)
        ]
        start, end = foot + min([0, *stations]) * way, foot + max([0, *stations]) * way
        canvas.stroke(self, CHAIN_PEN, start, end, layer=PENCIL)
