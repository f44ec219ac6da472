"""Linear equations in fractions, so that what is left open or in conflict can be named."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from fractions import Fraction
from typing import NamedTuple, TypeAlias

from polygon.kernel import Board, Move

# A sum of quantities, each with its factor.
Sum: TypeAlias = dict[Hashable, Fraction]


def total(*terms: tuple[Fraction | int, Mapping[Hashable, Fraction]]) -> Sum:
    found: Sum = {}
    for factor, one in terms:
        for key, own in one.items():
            found[key] = found.get(key, Fraction(0)) + factor * own
    return {key: own for key, own in found.items() if own}


def alone(key: Hashable) -> Sum:
    return {key: Fraction(1)}


class Solved(NamedTuple):
    """Each unknown as a sum of what is known and of those that are `free`. Each of the `checks` must come to zero."""

    values: dict[Hashable, Sum]
    free: list[Hashable]
    checks: list[Sum]

    def is_open(self, key: Hashable) -> bool:
        return any(one in self.values[key] for one in self.free)


def solve(equations: Iterable[Sum], unknowns: Sequence[Hashable]) -> Solved:
    """Each equation is a sum that equals zero."""
    values, free, checks = {key: alone(key) for key in unknowns}, list(unknowns), []
    for equation in equations:
        left = total(*((factor, values.get(key, alone(key))) for key, factor in equation.items()))
        if (pivot := next((key for key in free if key in left), None)) is None:
            if left:
                checks.append(left)
            continue
        free.remove(pivot)
        values = {key: total((1, one), (-one.get(pivot, 0) / left[pivot], left)) for key, one in values.items()}
    return Solved(values, free, checks)


def worked_out(board: Board, one: Sum, known: Mapping[Hashable, Move[float]]) -> Move[float]:
    """A sum on the board. What cancels to within rounding is zero."""
    factors, moves = [float(factor) for factor in one.values()], [known[key] for key in one]
    terms = [factor * move.value for factor, move in zip(factors, moves, strict=True)]
    if abs(sum(terms)) <= 1e-12 * sum(map(abs, terms)):
        return board.given(0.0)
    return board.calculate(lambda *values: sum(a * b for a, b in zip(factors, values, strict=True)), *moves)
