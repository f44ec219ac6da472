"""Marks that draw the eye to a place: highlights, tags, numerals and warnings."""

from polygon.kernel import Move, Point
from polygon.kernel.marks import MarkKind
from polygon.sheet.canvas import Canvas
from polygon.sheet.display import GLOW, INK, Dot, Pen
from polygon.sheet.marks.base import Reach, SheetMark, around
from polygon.sheet.style.palette import DARK, HIGHLIGHT


class FocusMark(SheetMark):
    """A highlight on a point, or on the line through several."""

    kind = MarkKind.FOCUS
    point: Move[Point]
    others: tuple[Move[Point], ...]

    def draw(self, canvas: Canvas) -> None:
        place = canvas.at(self.point)
        if self.others:
            canvas.stroke(self, Pen(HIGHLIGHT, 2.6), place, *map(canvas.at, self.others), layer=GLOW)
        else:
            canvas.add(self, Dot(place, 3.0, None, HIGHLIGHT), GLOW)


class CalloutMark(SheetMark):
    """A label at a point, on the side away from a second point, or else from the middle of the diagram."""

    point: Move[Point]
    away_from: Move[Point] | None = None

    def _side(self, canvas: Canvas) -> complex:
        return canvas.at(self.point) - (canvas.at(self.away_from) if self.away_from else canvas.middle)


class TagMark(CalloutMark):
    """Words beside a point."""

    kind = MarkKind.TAG

    def reach(self) -> Reach:
        return around(self.point, 7.0)

    def draw(self, canvas: Canvas) -> None:
        canvas.label(self, canvas.at(self.point), side=self._side(canvas))


class NumeralMark(CalloutMark):
    """One of a row of numbers, which is left out if it has no room."""

    kind = MarkKind.NUMERAL

    def reach(self) -> Reach:
        return around(self.point, 3.5)

    def draw(self, canvas: Canvas) -> None:
        canvas.label(self, canvas.at(self.point), size=2.5, spare=True, side=self._side(canvas), colour=DARK)


class FlawMark(CalloutMark):
    """A ring round a place where something is wrong."""

    kind = MarkKind.FLAW

    def draw(self, canvas: Canvas) -> None:
        place = canvas.at(self.point)
        canvas.add(self, Dot(place, 2.6, Pen(canvas.colour(self), 0.35), None), INK)
        canvas.label(self, place, side=self._side(canvas))
