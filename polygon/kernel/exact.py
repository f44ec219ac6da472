"""The reading of a board on exact numbers and symbols. Values go in and come out as SymPy expressions."""

from collections.abc import Mapping
from typing import Any

import sympy

from polygon.errors import ConstructionError
from polygon.kernel.arithmetic import Arithmetic, Scalar
from polygon.kernel.surds import Surd, Tower, recovered


class Exact(Arithmetic):
    def __init__(self, variable: Any = sympy.sin, known: Mapping[float, Any] | None = None) -> None:
        """`known` has the exact numbers that some given floats stand for."""
        self.tower, self.known = Tower(variable), known or {}

    def number(self, value: Scalar, recorded: float) -> Scalar:
        """A new symbol takes the value at which it gives the recorded number, a little disturbed."""
        values = self.tower.values
        unknown = [symbol for symbol in getattr(value, "free_symbols", ()) if symbol not in values]
        if unknown:
            known = value.subs({symbol: float(values[symbol]) for symbol in value.free_symbols if symbol in values})
            slope = known.diff(unknown[0])
            if len(unknown) > 1 or not slope.is_number:
                raise ConstructionError(
                    f"{value} must be linear in one new symbol, so that the drawing gives its value."
                )
            values[unknown[0]] = float((recorded - known.subs(unknown[0], 0)) / slope) + 1e-11 * len(values)
        return self.tower.number(recovered(value, self.known))

    def shown(self, value: Scalar) -> Scalar:
        if isinstance(value, tuple):
            return type(value)(*map(self.shown, value))
        return value.expression() if isinstance(value, Surd) else value

    def cos_sin(self, angle: Scalar) -> tuple[Scalar, Scalar]:
        angle = sympy.expand(self.shown(angle))
        cos, sin = (self.tower.number(sympy.expand_trig(function(angle))) for function in (sympy.cos, sympy.sin))
        return cos, sin

    def angle(self, x: Scalar, y: Scalar) -> Scalar:
        return sympy.atan2(self.shown(y), self.shown(x))

    def length(self, x: Scalar, y: Scalar) -> Scalar:
        return self.tower.root(x * x + y * y)

    def direction(self, x: Scalar, y: Scalar) -> tuple[Scalar, Scalar]:
        if not (length := self.length(x, y)):
            return self.tower.number(1), self.tower.number(0)
        inverse = 1 / length
        return x * inverse, y * inverse

    def root(self, square: Scalar, size: Scalar) -> Scalar:
        return self.tower.root(square)

    def over(self, top: Scalar, bottom: Scalar, size: Scalar) -> Scalar:
        return top / bottom
