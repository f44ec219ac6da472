"""Links: bars and plates, their numbers, and their other positions."""

from itertools import pairwise

from polygon.kernel import Move, Point
from polygon.kernel.marks import MarkKind
from polygon.sheet.canvas import Canvas, LabelPiece, LabelRequest, unit
from polygon.sheet.display import GROUND, PENCIL, TINT, Pen
from polygon.sheet.marks.base import SheetMark
from polygon.sheet.marks.sliders import BlockMark, SlidingPairMark
from polygon.sheet.style.palette import FAINT, FINE, GREY, LINK, VECTOR, tint


def _draw_link(canvas: Canvas, mark: SheetMark, pen: Pen, *points: complex) -> None:
    """A link passes under the blocks that slide on it, and over those that are pinned to it."""
    if not any(pair.carries_block and pair.owner == mark.owner for pair in canvas.marks_of(SlidingPairMark)):
        canvas.stroke(mark, pen, *points)
        return
    canvas.stroke(mark, pen, *points, layer=GROUND)
    blocks = [canvas.at(block.point) for block in canvas.marks_of(BlockMark)]
    for start, end in [*pairwise(points), *pairwise(points[::-1])]:
        if start in blocks:
            canvas.stroke(mark, pen, start, start + min(5.0, abs(end - start)) * unit(end - start))


class BarMark(SheetMark):
    """A link between two of its points, labelled with its length."""

    kind = MarkKind.BAR
    start: Move[Point]
    end: Move[Point]
    label_weight = 0
    names_colour = True

    def states_length(self) -> bool:
        return bool(self.label)

    def draw(self, canvas: Canvas) -> None:
        start, end = canvas.at(self.start), canvas.at(self.end)
        _draw_link(canvas, self, Pen(canvas.colour(self), LINK), start, end)
        canvas.label(self, start, end)


class PlateMark(SheetMark):
    """A third point of a link: a filled triangle, or the bar produced if the point is in line."""

    kind = MarkKind.PLATE
    start: Move[Point]
    end: Move[Point]
    apex: Move[Point]
    width = LINK

    def draw(self, canvas: Canvas) -> None:
        start, end, apex = canvas.at(self.start), canvas.at(self.end), canvas.at(self.apex)
        pen, local = Pen(canvas.colour(self), self.width), (apex - start) / unit(end - start)
        if abs(local.imag) > 0.02:
            canvas.stroke(self, None, start, end, apex, fill=tint(pen.colour, 0.13), layer=TINT)
            _draw_link(canvas, self, pen, start, apex, end)
        elif not -0.02 < local.real < abs(end - start) + 0.02:
            _draw_link(canvas, self, pen, start if local.real < 0 else end, apex)


class EquivalentLinkMark(SheetMark):
    """A dashed link that stands in for a higher pair."""

    kind = MarkKind.EQUIVALENT
    start: Move[Point]
    end: Move[Point]

    def draw(self, canvas: Canvas) -> None:
        start, end = canvas.at(self.start), canvas.at(self.end)
        canvas.stroke(self, Pen(canvas.colour(self), 0.5, (2.0, 1.2)), start, end)
        canvas.label(self, start, end)


class GhostMark(SheetMark):
    """A link in another position, drawn faintly."""

    kind = MarkKind.GHOST
    corners: tuple[Move[Point], ...]
    width = FINE

    def draw(self, canvas: Canvas) -> None:
        corners = list(map(canvas.at, self.corners))
        if len(corners) > 2:
            corners.append(corners[0])
        pen = Pen(tint(canvas.colour(self), 0.55), self.width) if self.owner else Pen(GREY, FAINT)
        canvas.stroke(self, pen, *corners, layer=PENCIL)


class PhantomMark(GhostMark):
    """A link in another position that is part of the result, and so is drawn more firmly."""

    kind = MarkKind.PHANTOM
    width = VECTOR


class LinkNumberMark(SheetMark):
    """A link's number in a ring, beside its bar or its only point."""

    kind = MarkKind.NUMBER
    start: Move[Point]
    end: Move[Point] | None = None

    def draw(self, canvas: Canvas) -> None:
        piece = LabelPiece(canvas.narrator.rich(self.label), self.step, canvas.colour(self), self.owner)
        start = canvas.at(self.start)
        anchor = (start, canvas.at(self.end)) if self.end else (start,)
        canvas.label_requests.append(
            LabelRequest((piece,), anchor, canvas.group, 2.8, side=start - canvas.middle, minor=True, ringed=True)
        )
