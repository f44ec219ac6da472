"""Running a record again with some of its moves made another way."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple, TypeAlias

from polygon.kernel.arithmetic import Arithmetic
from polygon.kernel.record import Move


class Replacement(NamedTuple):
    """A move's value as a function of other moves' values. The move itself among those is its unchanged value."""

    make: Callable[..., Any]
    reads: tuple[Move[Any], ...] = ()


Changes: TypeAlias = Mapping[Move[Any], Replacement]
# What a hand does to each value as it is made.
DrawingError: TypeAlias = Callable[[Move[Any], Any], Any]


def lineage(moves: Sequence[Move[Any]]) -> list[int]:
    """For each move, a bit for itself and for every move that it rests on."""
    found: list[int] = []
    for move in moves:
        bits = 1 << move.index
        for parent in move.parents:
            bits |= found[parent.index]
        found.append(bits)
    return found


class PerturbedReading:
    """A reading that never changes. `but` gives another, which shares every value that its changes leave alone."""

    def __init__(self, lineages: Sequence[int], arithmetic: Arithmetic, error: DrawingError | None = None) -> None:
        self._lineages, self._arithmetic, self._error = lineages, arithmetic, error
        self._changes: Changes = {}
        self._values: dict[int, Any] = {}

    def but(self, changes: Changes) -> PerturbedReading:
        other, lineages = PerturbedReading(self._lineages, self._arithmetic, self._error), self._lineages
        touched = sum(1 << move.index for move in changes)
        other._changes = {**self._changes, **changes}
        other._values = {index: value for index, value in self._values.items() if not lineages[index] & touched}
        return other

    def __getitem__(self, wanted: Move[Any]) -> Any:
        values, waiting = self._values, [wanted]
        while waiting:
            move = waiting[-1]
            if move.index in values:
                waiting.pop()
                continue
            change = self._changes.get(move)
            reads = change.reads if change else (move,)
            needs = [need for read in reads for need in (read.parents if read is move else (read,))]
            if unknown := [need for need in needs if need.index not in values]:
                waiting += unknown
                continue
            given = [self._unchanged(move) if read is move else values[read.index] for read in reads]
            values[move.index] = change.make(*given) if change else given[0]
        return values[wanted.index]

    def _unchanged(self, move: Move[Any]) -> Any:
        if move.operation is None:
            return self._arithmetic.number(move.value, move.value)
        value = move.operation(self._arithmetic, *[self._values[parent.index] for parent in move.parents])
        return self._error(move, value) if self._error else value
