"""Linear equations in three unknowns, solved on the board exactly or by least squares."""

import math
from collections.abc import Sequence
from typing import Any

from polygon.errors import MechanismError
from polygon.kernel import Board, Move
from polygon.kernel.words import figures
from polygon.methods.synthesis.designer import Designer

Row = Sequence[Move[float]]
# Of the most that a determinant could be: below this, three equations say no more than two.
_SINGULAR = 1e-13


def _determinant(*m: Any) -> Any:
    return m[0] * (m[4] * m[8] - m[5] * m[7]) - m[1] * (m[3] * m[8] - m[5] * m[6]) + m[2] * (m[3] * m[7] - m[4] * m[6])


def _dot(board: Board, first: Row, second: Row) -> Move[float]:
    count = len(first)
    return board.calculate(
        lambda *both: sum(a * b for a, b in zip(both[:count], both[count:], strict=True)), *first, *second
    )


def cramer(designer: Designer, columns: Sequence[Row], right: Row) -> list[Move[float]]:
    """Three unknowns. More than three equations are first made three, by least squares."""
    board = designer.board
    if len(right) > 3:
        columns, right = (
            [[_dot(board, one, other) for other in columns] for one in columns],
            [_dot(board, one, right) for one in columns],
        )
    whole = board.calculate(_determinant, *(cell for column in columns for cell in column))
    if designer.chosen is not None and abs(whole.value) <= _SINGULAR * math.prod(
        math.hypot(*(cell.value for cell in column)) for column in columns
    ):
        raise MechanismError(
            "the equations of these positions are not independent, so they fix no one linkage. Change a position, "
            "or solve by inversion."
        )
    swapped = ([right if index == which else column for index, column in enumerate(columns)] for which in range(3))
    return [
        board.quotient(board.calculate(_determinant, *(cell for column in own for cell in column)), whole)
        for own in swapped
    ]


def how_solved(count: int) -> object:
    """The words that lead in to the solution of so many equations."""
    if count == 3:
        return "By Cramer's rule", ","
    return (
        f"No linkage meets all {count}. Least squares makes the sum of the squared errors least: multiply each "
        "equation by the factor of one unknown, and add them up. Those three sums give"
    )


def five_figures(move: Move[float], size: float = 1.0) -> str:
    return figures(round(move.value / size, 12), 5) if math.isfinite(move.value) else ""


def check_lengths(designer: Designer, lengths: Sequence[tuple[str, Move[float]]]) -> None:
    for name, length in lengths if designer.chosen is not None else ():
        if not 1e-6 < abs(length.value) / designer.size < 1e6:
            what = (
                "no real length"
                if math.isnan(length.value)
                else "no length"
                if abs(length.value) < designer.size
                else "an endless length"
            )
            raise MechanismError(
                f"these positions give the {name} {what}. Change a position, or where the input or the output starts."
            )
