"""A user's function of x, read by the grammar of `expression`. Nothing in it is ever run as Python."""

import math
import operator
import re
from collections.abc import Callable
from typing import TypeAlias

from polygon.errors import listed, quoted
from polygon.problem.text.entry import NARROW, Entry
from polygon.problem.text.expression import BESIDE, BRACKETS, NEGATIVE, Parser, evaluate

Formula: TypeAlias = Callable[[float], float]

_FUNCTIONS: dict[str, Formula] = {
    **{
        name: getattr(math, name)
        for name in (
            "sin",
            "cos",
            "tan",
            "asin",
            "acos",
            "atan",
            "sinh",
            "cosh",
            "tanh",
            "exp",
            "sqrt",
            "log10",
            "log2",
        )
    },
    "ln": math.log,
    "log": math.log,
    "lg": math.log10,
    "abs": abs,
    "arcsin": math.asin,
    "arccos": math.acos,
    "arctan": math.atan,
}
_NAMES = ("pi", "e", "x")
_OPERATIONS: dict[str, Callable[..., float]] = {
    **_FUNCTIONS,
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
    "^": math.pow,
    BESIDE: operator.mul,
    BRACKETS: operator.pos,
    NEGATIVE: lambda value: 0.0 - value,
    "pi": lambda: math.pi,
    "e": lambda: math.e,
}
_PLAIN = NARROW | str.maketrans(
    {
        "−": "-",
        "–": "-",
        "×": "*",
        "·": "*",
        "÷": "/",
        "²": "^2",
        "³": "^3",
        "√": "sqrt",
        "π": "pi",
        "₁": "1",
        "₀": "0",
        "_": "",
        "{": "(",
        "}": ")",
        "[": "(",
        "]": ")",
    }
)
_WORDS = "|".join(sorted([*_FUNCTIONS, *_NAMES], key=len, reverse=True))
_TOKEN = re.compile(rf"\s*([0-9]+\.?[0-9]*(?:e[-+]?[0-9]+)?|\.[0-9]+|{_WORDS}|[-+*/^()])")
_LONGEST = 120


def _tokens(entry: Entry) -> list[str]:
    typed = entry.text('"x^1.5"')
    if len(typed) > _LONGEST:
        raise entry.error(f"a function may be up to {_LONGEST} characters long.")
    text = re.sub(r"^\s*(y|f\(x\))\s*=", "", typed.translate(_PLAIN).lower()).replace("**", "^").strip()
    tokens = []
    while text:
        if not (token := _TOKEN.match(text)):
            raise entry.error(
                f"{quoted(text.strip())} is not understood. Use x, numbers, + - * / ^, brackets, pi, e, "
                f"{listed(_FUNCTIONS, most=20)}."
            )
        tokens.append(token[1])
        text = text[token.end() :]
    return tokens


def read_formula(entry: Entry) -> Formula:
    """Where it has no value, the function gives NaN."""
    tree = Parser(entry, _tokens(entry), _FUNCTIONS, _NAMES).tree()

    def value(x: float) -> float:
        try:
            found = evaluate(tree, _OPERATIONS | {"x": lambda: x}, float)
            return found if abs(found) < 1e100 else math.nan
        except (ValueError, ArithmeticError):
            return math.nan

    return value


def undefined(formula: Formula, low: float, high: float) -> float | None:
    """A place in a range where a function has no value, or grows without end. Its highest sample is closed in on."""
    usual = None
    for count in (240, *[8] * 18):
        xs = [low + (high - low) * index / count for index in range(count + 1)]
        sizes = [abs(formula(x)) for x in xs]
        usual = usual or sorted(sizes)[count * 9 // 10]
        for x, size in zip(xs, sizes, strict=True):
            if math.isnan(size) or size > 1e8 * usual > 0:
                return x
        best = sizes.index(max(sizes))
        low, high = xs[max(best - 1, 0)], xs[min(best + 1, count)]
    return None
