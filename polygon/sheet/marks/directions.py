"""The signs of right angles and parallels, which show where a line gets its direction."""

from polygon.kernel import Line, Move, Point
from polygon.kernel.marks import MarkKind
from polygon.sheet.canvas import Canvas, unit
from polygon.sheet.display import GROUND, Pen
from polygon.sheet.marks.base import SheetMark
from polygon.sheet.style.palette import BLACK, DARK, FAINT, FINE, GREY


def _draw_square(canvas: Canvas, mark: SheetMark, corner: complex, one: complex, other: complex) -> None:
    canvas.stroke(mark, Pen(DARK, FAINT), corner + one, corner + one + other, corner + other, layer=GROUND)


def _draw_chevrons(canvas: Canvas, mark: SheetMark, place: complex, way: complex) -> None:
    for tip in (place, place + 0.9 * way):
        canvas.stroke(mark, Pen(BLACK, FINE), tip + way * (-0.9 + 0.9j), tip, tip + way * (-0.9 - 0.9j))


def _onwards(canvas: Canvas, line: Move[Line]) -> complex:
    """The way along a line to the point that it finds, so that its chevrons never oppose its vector."""
    moves = canvas.narrator.board.moves
    later = (moves[index] for index in range(line.index, len(moves)))
    found = next(move for move in later if move.kind in ("meet", "lay_off") and line in move.parents)
    way = canvas.way(line)
    return way if ((complex(*found.value) - complex(*line.value.origin)) / way).real >= 0 else -way


class RightAngleMark(SheetMark):
    """The sign of a right angle at a corner, between the ways to two points."""

    kind = MarkKind.SQUARE
    corner: Move[Point]
    first: Move[Point]
    second: Move[Point]

    def draw(self, canvas: Canvas) -> None:
        corner, first, second = canvas.at(self.corner), canvas.at(self.first), canvas.at(self.second)
        side = min(1.8, abs(first - corner) / 2.2, abs(second - corner) / 2.2)
        if side > 0.8:
            _draw_square(canvas, self, corner, side * unit(first - corner), side * unit(second - corner))


class ReferenceMark(SheetMark):
    """On the space diagram, the direction that a step copies: along a link or guide, or square to it."""

    kind = MarkKind.REFERENCE
    start: Move[Point]
    end: Move[Point]
    line: Move[Line]
    copy: Move[Line]

    def draw(self, canvas: Canvas) -> None:
        start, end = canvas.at(self.start), canvas.at(self.end)
        along, way = canvas.way(self.line), _onwards(canvas, self.copy)
        inwards = along if ((canvas.middle - start) / along).real >= 0 else -along
        place = start + 0.3 * (end - start) if abs(end - start) > 1 else start + 11 * inwards
        if abs((way / along).imag) > 0.5:
            canvas.stroke(self, Pen(BLACK, FINE), place, place + 5.5 * way)
            _draw_square(canvas, self, place, 1.8 * along, 1.8 * way)
            place += 4 * way
        _draw_chevrons(canvas, self, place, way)


class ParallelMark(SheetMark):
    """The sign of a parallel on the line that a step draws, to match the one on its reference."""

    kind = MarkKind.LIKEWISE
    line: Move[Line]

    def draw(self, canvas: Canvas) -> None:
        start, end = canvas.ruled[self.line.index]
        if abs(end - start) > 9:
            _draw_chevrons(canvas, self, start + 0.3 * (end - start), _onwards(canvas, self.line))


class DirectionNoteMark(SheetMark):
    """What a construction line is square or parallel to, written at its free end."""

    kind = MarkKind.NOTE
    line: Move[Line]
    label_weight = 0

    def draw(self, canvas: Canvas) -> None:
        start, end = canvas.ruled[self.line.index]
        canvas.label(self, end, size=2.6, spare=True, side=end - start, colour=GREY)
