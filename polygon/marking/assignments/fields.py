"""Which answers have a field on a variant's worksheet."""

import math
from collections.abc import Iterator

from polygon.errors import ProblemError, listed
from polygon.kernel.words import Symbol
from polygon.marking.assignments.constructions import Construction
from polygon.marking.marker.key import Key
from polygon.methods.common.result import filled
from polygon.problem.linkage.asks import as_typed
from polygon.sheet.pages.answer_fields import CHOICES, USUAL_LOWEST_POWER, AnswerField
from polygon.sheet.pages.answer_page import field_corners
from polygon.sheet.text.rich import Rich

# An answer smaller than this, in its own unit, is zero but for rounding.
_ZERO = 1e-9


def wanted(key: Key, construction: Construction | None) -> list[Symbol]:
    """The asks that are numbers, and are not given. With no asks, a construction's own answers stand for them."""
    asks = key.asks
    if construction and not asks:
        asks = [
            one.symbol
            for one in construction.worked.board.answers
            if isinstance(one.symbol, Symbol) and one.symbol in key.answers
        ]
    symbols = dict.fromkeys(symbol for ask in asks if (symbol := key.answered(ask)))
    return [symbol for symbol in symbols if not key.is_given(symbol)]


def _unplaced(key: Key, construction: Construction | None) -> Iterator[tuple[AnswerField, Symbol]]:
    for radius in construction.radii if construction else ():
        label, lowest = key.narrator.plain(radius.symbol), _lowest_power(radius.value / radius.unit.size)
        yield AnswerField(radius.ask, label, radius.unit.symbol, 0j, lowest_power=lowest), radius.symbol
    for symbol in wanted(key, construction):
        result = key.result(symbol)
        value = filled(result.value)
        magnitude = (math.hypot(*value) if isinstance(value, list) else abs(value)) / result.unit.size
        label, lowest = key.narrator.plain(symbol), _lowest_power(magnitude)
        yield AnswerField(as_typed(symbol), label, result.unit.symbol, 0j, result.turning, lowest), symbol


def answer_fields(key: Key, construction: Construction | None, size: tuple[float, float]) -> dict[AnswerField, Rich]:
    """Each field on a page of this size, with its symbol."""
    fields = {
        field._replace(corner=corner): key.narrator.rich(symbol)
        for (field, symbol), corner in zip(_unplaced(key, construction), field_corners(size), strict=False)
    }
    if construction and not fields:
        raise ProblemError(
            f"A worksheet for {construction.name} is marked by its answers, and this problem has none to measure. "
            "Add an ask list, or choose a point whose path is curved."
        )
    return fields


def _lowest_power(magnitude: float) -> int:
    """The powers move by half their number at a time, so that they tell little of the answer."""
    power, lowest = math.log10(magnitude) if magnitude > _ZERO else 0.0, USUAL_LOWEST_POWER
    while power > lowest + CHOICES - 1:
        lowest += CHOICES // 2
    while power < lowest + 1:
        lowest -= CHOICES // 2
    return lowest


def fields_left_out(key: Key, construction: Construction | None, size: tuple[float, float]) -> list[str]:
    """A note, if more is asked than there is room for."""
    room = len(field_corners(size))
    if left := [field.ask for field, _ in _unplaced(key, construction)][room:]:
        return [f"A worksheet has room for {room} answers, so there is no field for {listed(left)}. Try --paper a3."]
    return []
