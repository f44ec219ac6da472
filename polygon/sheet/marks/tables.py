"""The marks of a table that is drawn on the sheet, such as that of the instantaneous centres."""

from polygon.kernel import Move, Point
from polygon.kernel.marks import MarkKind
from polygon.sheet.canvas import Canvas
from polygon.sheet.display import LABEL, TINT, Pen
from polygon.sheet.marks.base import Reach, SheetMark, around
from polygon.sheet.style.palette import FINE, tint

_HALF_WIDTH, _HALF_HEIGHT = 3.9, 2.1


class CellMark(SheetMark):
    """An entry of a table."""

    kind = MarkKind.CELL
    centre: Move[Point]

    def reach(self) -> Reach:
        return around(self.centre, 4.5)

    def draw(self, canvas: Canvas) -> None:
        canvas.add(self, canvas.typeset(self.label, 3.1, canvas.at(self.centre) - 1j), LABEL)


class TickMark(SheetMark):
    """A box round an entry that has been dealt with. It is dashed if the mark has an owner."""

    kind = MarkKind.TICK
    centre: Move[Point]

    def draw(self, canvas: Canvas) -> None:
        centre, colour = canvas.at(self.centre), canvas.colour(self)
        corners = (centre + complex(x * _HALF_WIDTH, y * _HALF_HEIGHT) for x, y in ((-1, -1), (1, -1), (1, 1), (-1, 1)))
        pen = Pen(colour, FINE, (0.9, 0.6) if self.owner else ())
        canvas.stroke(self, pen, *corners, fill=tint(colour, 0.08), layer=TINT)
