"""The marks of graphs: grid lines, the words and numbers along their axes, and shading."""

from polygon.kernel import Move, Point
from polygon.kernel.marks import MarkKind
from polygon.sheet.canvas import Canvas
from polygon.sheet.display import LABEL, TINT, Pen
from polygon.sheet.marks.base import Reach, SheetMark, around
from polygon.sheet.marks.lines import SegmentMark
from polygon.sheet.style.palette import DARK, GREY, tint


class GridMark(SegmentMark):
    """A faint line of a grid."""

    kind = MarkKind.GRID

    def draw(self, canvas: Canvas) -> None:
        canvas.stroke(self, Pen(tint(GREY, 0.4), 0.12), canvas.at(self.start), canvas.at(self.end), layer=TINT)


class WordsMark(SheetMark):
    """Type at a set place. Its label is a pair: an alignment, such as `ALIGN_LEFT`, and the words."""

    kind = MarkKind.WORDS
    point: Move[Point]

    def draw(self, canvas: Canvas) -> None:
        assert isinstance(self.label, tuple)
        align, words = self.label
        canvas.add(self, canvas.typeset(words, 3.0, canvas.at(self.point) - 1j, align=align), LABEL)


class GraduationMark(SheetMark):
    """A number straight under its point, so that it cannot be taken for another's. With no room it is left out."""

    kind = MarkKind.GRADUATION
    point: Move[Point]
    draw_order = 6
    displaces_graduations = True

    def reach(self) -> Reach:
        return around(self.point, 3.5)

    def draw(self, canvas: Canvas) -> None:
        from polygon.sheet.labels.obstacles import Obstacles, lines

        text = canvas.typeset(self.label, 2.5, canvas.at(self.point) - 3j, DARK)
        kinds = {mark.kind for mark in canvas.marks_of(SheetMark) if mark.displaces_graduations}
        if Obstacles([item for item in canvas.items if item.kind in kinds]).clear(lines([text.outline()]), 0.55)[0]:
            canvas.add(self, text, LABEL)


class ShadeMark(SheetMark):
    """A tint on a polygon, such as the area under a graph."""

    kind = MarkKind.SHADE
    corners: tuple[Move[Point], ...]

    def draw(self, canvas: Canvas) -> None:
        canvas.stroke(self, None, *map(canvas.at, self.corners), fill=tint(canvas.colour(self), 0.13), layer=TINT)
