"""Tables of motions as marks on the sheet."""

from collections.abc import Sequence
from typing import Any

from polygon.kernel import Board, Point
from polygon.kernel.marks import ALIGN_CENTRE, ALIGN_LEFT, MarkKind
from polygon.kernel.record import Diagram
from polygon.kernel.words import Unit

# In millimetres of paper: a row, a character, and the most that a table on the sheet may take.
_ROW, _CHARACTER, _WIDEST, _TALLEST = 6.0, 1.55, 150.0, 100.0


def _length(cell: object) -> int:
    return sum(map(_length, cell)) if isinstance(cell, tuple) else len(str(cell))


class DrawnTables:
    """Tables as marks, one under another."""

    def __init__(self, board: Board, grids: Sequence[list[list[Any]]]) -> None:
        self.board, self.diagram = board, None
        for self.turned in (False, True):
            self.grids = [[list(row) for row in zip(*grid, strict=True)] if self.turned else grid for grid in grids]
            self.widths = [
                [4 + _CHARACTER * max(map(_length, column)) for column in zip(*grid, strict=True)]
                for grid in self.grids
            ]
            self.tops = [-_ROW * sum(len(grid) + 1 for grid in self.grids[:index]) for index in range(len(grids) + 1)]
            width, height = max(map(sum, self.widths)), -self.tops[-1] - _ROW
            if width <= _WIDEST and height <= _TALLEST:
                window = Point(4, 4 - height), Point(width - 4, -3)
                self.diagram = Diagram(
                    "table",
                    "Table of motions (+ anticlockwise)",
                    Unit("mm", 1.0),
                    si=0.001,
                    window=window,
                    to_scale=False,
                )
                return

    def show(self, index: int, *rows: int) -> None:
        board, grid, widths, top = self.board, self.grids[index], self.widths[index], self.tops[index]
        with board.aside():
            if not self.diagram:
                board.ink(MarkKind.FOCUS, board.point(0, 0), passing=True)
                return
            for down, line in enumerate(grid):
                for along, cell in enumerate(line):
                    if (along if self.turned else down) in rows and cell:
                        x = sum(widths[:along]) + (widths[along] / 2 if along else 0.5)
                        board.ink(
                            MarkKind.WORDS,
                            board.point(x, top - _ROW * (down + 0.5)),
                            label=(ALIGN_CENTRE if along else ALIGN_LEFT, cell),
                        )
            for down in range(1, len(grid) + 1) if 0 in rows else ():
                board.ink(
                    MarkKind.CHORD if down == 1 else MarkKind.GRID,
                    *(board.point(x, top - _ROW * down) for x in (0, sum(widths))),
                )
