"""Which answers have a field on a variant's worksheet."""

import math

from polygon.errors import listed
from polygon.kernel.words import Symbol
from polygon.marking.marker.key import Key
from polygon.methods.common.result import filled
from polygon.problem.linkage.asks import as_typed
from polygon.sheet.pages.answer_fields import CHOICES, USUAL_LOWEST_POWER, AnswerField
from polygon.sheet.pages.answer_page import field_corners
from polygon.sheet.text.rich import Rich

# An answer smaller than this, in its own unit, is zero but for rounding.
_ZERO = 1e-9


def _wanted(key: Key) -> list[Symbol]:
    """What is asked for and is a number, unless the problem gives it."""
    symbols = dict.fromkeys(symbol for ask in key.asks if (symbol := key.answered(ask)))
    return [symbol for symbol in symbols if not key.is_given(symbol)]


def answer_fields(key: Key, size: tuple[float, float]) -> dict[AnswerField, Rich]:
    """Each field on a page of this size, with its symbol."""
    fields = {}
    for symbol, corner in zip(_wanted(key), field_corners(size), strict=False):
        result = key.result(symbol)
        value = filled(result.value)
        magnitude = (math.hypot(*value) if isinstance(value, list) else abs(value)) / result.unit.size
        label, lowest = key.narrator.plain(symbol), _lowest_power(magnitude)
        field = AnswerField(as_typed(symbol), label, result.unit.symbol, corner, result.turning, lowest)
        fields[field] = key.narrator.rich(symbol)
    return fields


def _lowest_power(magnitude: float) -> int:
    """The powers move by half their number at a time, so that they tell little of the answer."""
    power, lowest = math.log10(magnitude) if magnitude > _ZERO else 0.0, USUAL_LOWEST_POWER
    while power > lowest + CHOICES - 1:
        lowest += CHOICES // 2
    while power < lowest + 1:
        lowest -= CHOICES // 2
    return lowest


def fields_left_out(key: Key, size: tuple[float, float]) -> list[str]:
    """A note, if more is asked than there is room for."""
    room = len(field_corners(size))
    if left := [as_typed(symbol) for symbol in _wanted(key)[room:]]:
        return [f"A worksheet has room for {room} answers, so there is no field for {listed(left)}. Try --paper a3."]
    return []
