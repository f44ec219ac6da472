"""The exact values of the arithmetic in a problem's tables, by the floats that it was read as."""

import operator
from collections.abc import Callable, Iterator, Mapping
from typing import Any

import sympy

from polygon.errors import ProblemError
from polygon.kernel.surds import typed
from polygon.problem.text import quantities, units
from polygon.problem.text.arithmetic import calculate
from polygon.problem.text.entry import Entry, spelling
from polygon.problem.text.expression import NEGATIVE, evaluate

_DEGREE = sympy.pi / 180
_OPERATIONS: dict[str, Callable[..., Any]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
    "^": operator.pow,
    NEGATIVE: operator.neg,
    "pi": lambda: sympy.pi,
    "sqrt": sympy.sqrt,
    "sin": lambda degrees: sympy.sin(sympy.expand(degrees * _DEGREE)),
    "cos": lambda degrees: sympy.cos(sympy.expand(degrees * _DEGREE)),
    # The surds know how a sine and a cosine are related, and would take a tangent for a third number.
    "tan": lambda degrees: _OPERATIONS["sin"](degrees) / _OPERATIONS["cos"](degrees),
    "asin": lambda ratio: sympy.asin(ratio) / _DEGREE,
    "acos": lambda ratio: sympy.acos(ratio) / _DEGREE,
    "atan": lambda ratio: sympy.atan(ratio) / _DEGREE,
}


def exact_values(tables: Mapping[str, Any]) -> dict[float, Any]:
    """In SI units. Arithmetic with no unit is listed as a length and as an angle, since it may be either."""
    length = units.LENGTHS[spelling(tables.get("unit", "mm")).lower().rstrip(".")]
    found = {}
    for text in _texts(tables):
        if (parts := quantities.arithmetic_in(text)) is None:
            continue
        try:
            calculation = calculate(Entry(text), parts.tokens)
        except ProblemError:
            # It is a title, or some other text that is not a quantity.
            continue
        exact = evaluate(calculation.tree, _OPERATIONS, sympy.Rational)
        stated = quantities.leading_unit(parts.rest)
        for unit in [stated] if stated else [length, units.DEGREES, units.ANGLES["rad"]]:
            found[calculation.value * unit.size] = sympy.expand(exact * typed(unit.size))
    return found


def _texts(value: object) -> Iterator[str]:
    if isinstance(value, str):
        yield value
    elif isinstance(value, Mapping | list | tuple):
        for item in value.values() if isinstance(value, Mapping) else value:
            yield from _texts(item)
