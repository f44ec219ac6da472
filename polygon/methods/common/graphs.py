"""Three graphs, one above another, drawn on the board in millimetres of paper."""

import math
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from polygon.kernel import Board, Move, Point
from polygon.kernel.board import FIGURE
from polygon.kernel.marks import ALIGN_CENTRE, ALIGN_LEFT, ALIGN_RIGHT, MarkKind
from polygon.kernel.record import Curve, Diagram
from polygon.kernel.words import figures

HEIGHT, _GAP = 37.5, 8.0
_LEFT, _RIGHT, _BELOW = -30.0, 118.0, -7.0
WIDTH = 116.0
# From the side of a graph to the words beside it.
_MARGIN = 1.3
# Of one graph that takes all three rows.
WHOLE = 3 * HEIGHT + 2 * _GAP - 4


def diagram(name: str, caption: str) -> Diagram:
    window = Point(_LEFT, _BELOW), Point(_RIGHT, 3 * HEIGHT + 2 * _GAP + 1)
    return FIGURE._replace(name=name, caption=caption, to_scale=False, window=window)


def round_up(value: float, choices: Sequence[float] = (1, 2, 2.5, 4, 5, 10)) -> float:
    power = math.floor(math.log10(value))
    return next(size for choice in choices if (size := float(f"{choice}e{power}")) >= value * (1 - 1e-9))


def multiples(step: float, low: float, high: float) -> list[float]:
    return [count * step for count in range(math.ceil(low / step - 1e-9), math.floor(high / step + 1e-9) + 1)]


class Axis(NamedTuple):
    """Where zero lies on paper, and the value of a millimetre, which may be negative."""

    zero: float
    per_mm: float

    def __call__(self, value: float) -> float:
        return self.zero + value / self.per_mm


def bottom(row: int) -> float:
    return (2 - row) * (HEIGHT + _GAP)


def upright(row: int, low: float, high: float, per_mm: float | None = None, height: float = HEIGHT) -> Axis:
    """The axis of a row that holds some values, in its middle, at a given scale or else a round one."""
    per_mm = per_mm or round_up((high - low if high - low > 1e-7 * abs(high) else 4 * abs(high) or 4.0) / (height - 1))
    return Axis(bottom(row) + height / 2 - (low + high) / 2 / per_mm, per_mm)


class Graph:
    """The marks of one row go into whichever step is open."""

    def __init__(self, board: Board, row: int, across: Axis, up: Axis, height: float = HEIGHT) -> None:
        self.height = height
        self.board, self.row, self.across, self.up, self.bottom = board, row, across, up, bottom(row)

    def spot(self, x: float, y: float) -> Move[Point]:
        with self.board.aside():
            return self.board.point(float(x), float(y))

    def rule(
        self,
        title: object,
        ticks: Iterable[tuple[float, str]],
        width: float,
        under: object = None,
        *,
        on_right: bool = False,
        numbered: bool = False,
    ) -> None:
        """The grid, with the values beside it. The ticks are named under the lowest row, and over a numbered one."""
        board, top = self.board, self.bottom + self.height
        step = round_up(7 * self.up.per_mm, (1, 2, 5, 10))
        first = math.ceil((self.bottom - self.up.zero) * self.up.per_mm / step)
        if on_right:
            values_x, values_align, title_x, title_align = width + _MARGIN, ALIGN_LEFT, -_MARGIN, ALIGN_RIGHT
        else:
            values_x, values_align, title_x, title_align = -_MARGIN, ALIGN_RIGHT, 0.0, ALIGN_LEFT
        for count in range(first, first + math.ceil(self.height / 7) + 1):
            if (y := self.up(count * step)) <= top:
                board.ink(MarkKind.GRID if count else MarkKind.CHORD, self.spot(0, y), self.spot(width, y))
                board.ink(
                    MarkKind.WORDS, self.spot(values_x, y), label=(values_align, figures(count * step, 6, pad=False))
                )
        for value, name in ticks:
            board.ink(MarkKind.GRID, self.spot(x := self.across(value), self.bottom), self.spot(x, top))
            if under or numbered:
                board.ink(
                    MarkKind.WORDS, self.spot(x, self.bottom - 3 if under else top + 3), label=(ALIGN_CENTRE, name)
                )
        board.ink(MarkKind.CHORD, self.spot(0, self.bottom), self.spot(0, top))
        board.ink(MarkKind.WORDS, self.spot(title_x, top + 3), label=(title_align, title))
        if under:
            board.ink(MarkKind.WORDS, self.spot(width / 2, self.bottom - 7.5), label=(ALIGN_CENTRE, under))

    def shade(self, xs: Sequence[float], ys: Sequence[float], level: float, owner: str) -> None:
        """Tint what lies between a curve and a level."""
        pairs = [(xs[0], level), *((x, y) for x, y in zip(xs, ys, strict=True) if not math.isnan(y)), (xs[-1], level)]
        self.board.ink(MarkKind.SHADE, *(self.spot(self.across(x), self.up(y)) for x, y in pairs), owner=owner)

    def curve(
        self, xs: Iterable[float], ys: Iterable[float], owner: str | None, kind: MarkKind = MarkKind.CURVE
    ) -> None:
        """It is broken where it leaves the row, and goes on across a missing value."""
        runs: list[list[Point]] = [[]]
        for x, y in ((self.across(x), self.up(y)) for x, y in zip(xs, ys, strict=True) if not math.isnan(y)):
            if self.bottom - 0.01 <= y <= self.bottom + self.height + 0.01:
                runs[-1].append(Point(x, y))
            elif runs[-1]:
                runs.append([])
        self.board.ink(
            kind,
            self.spot(0, self.bottom),
            label=Curve(tuple(tuple(run) for run in runs if len(run) > 1), None),
            owner=owner,
        )
