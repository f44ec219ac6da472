"""Running a record again, on other numbers."""

from collections.abc import Callable, Iterable, Mapping
from typing import Any, TypeVar

from polygon.errors import ConstructionError, nearest
from polygon.kernel.arithmetic import FLOATS, Arithmetic, Arrays, Scalar
from polygon.kernel.instruments import Instruments
from polygon.kernel.record import Move

T = TypeVar("T")


def _exact() -> Arithmetic:
    from polygon.kernel.exact import Exact

    return Exact()


ARITHMETICS: dict[str, Callable[[], Arithmetic]] = {"floats": Arithmetic, "numpy": Arrays, "sympy": _exact}


class Reading:
    """The values of a board's moves on one kind of number. `reading[move]` works out only what it needs."""

    def __init__(self, arithmetic: Arithmetic = FLOATS, given: Mapping[str, Scalar] | None = None) -> None:
        self._arithmetic = arithmetic
        self._given = dict(given or {})
        self._values: dict[int, Any] = {}

    def __getitem__(self, move: Move[T]) -> T:
        value: T = self._arithmetic.shown(self.raw(move))
        return value

    def raw(self, move: Move[Any]) -> Any:
        """A value as the arithmetic holds it."""
        if move.index not in self._values:
            self.run(ancestry([move], self._values))
        return self._values[move.index]

    def run(self, moves: Iterable[Move[Any]], given: Mapping[str, Scalar] | None = None) -> None:
        """Work out these moves afresh and in order, with any given numbers changed."""
        self._given.update(given or {})
        n, values = self._arithmetic, self._values
        for move in moves:
            if move.operation is None:
                named = isinstance(move.name, str) and move.name in self._given
                values[move.index] = n.number(self._given[str(move.name)] if named else move.value, move.value)
            else:
                values[move.index] = move.operation(n, *[values[p.index] for p in move.parents])


def ancestry(moves: Iterable[Move[Any]], known: Mapping[int, object] | None = None) -> list[Move[Any]]:
    """These moves and all that they rest on, but for known ones, in the order of the record."""
    found: dict[int, Move[Any]] = {}
    waiting = list(moves)
    while waiting:
        move = waiting.pop()
        if move.index not in found and move.index not in (known or ()):
            found[move.index] = move
            waiting.extend(move.parents)
    return [found[index] for index in sorted(found)]


def replay(board: Instruments, on: str = "floats", given: Mapping[str, Scalar] | None = None) -> Reading:
    """Read a board on 'floats', 'numpy' arrays or 'sympy' numbers, with named given numbers changed.

    Parameters:
        board: The recorded construction.
        on: "floats", "numpy" or "sympy".
        given: New values for given numbers, by their names.
    """
    if on not in ARITHMETICS:
        raise ConstructionError(f"A board cannot be read on {on!r}. {nearest(on, ARITHMETICS)}")
    names = {move.name for move in board.moves if move.kind == "given" and isinstance(move.name, str)}
    for name in given or {}:
        if name not in names:
            raise ConstructionError(f"No given number is called {name!r}. {nearest(name, sorted(names))}")
    return Reading(ARITHMETICS[on](), given)
