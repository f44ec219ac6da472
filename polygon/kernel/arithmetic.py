"""The few operations that differ between floats, NumPy arrays and SymPy numbers.

Geometry is written with + − × ÷ and these, so one record can be read on all three. A move that
cannot be made gives NaN on each, and the board turns that into an error.
"""

import math
from typing import Any, TypeAlias

Scalar: TypeAlias = Any

# Rounding leaves about 1e-16 in a discriminant, and its root would be 1e-8: loci that touch must touch.
TOUCHING = 1e-12
# The sine of the shallowest crossing that still fixes a point.
PARALLEL = 1e-10


class Arithmetic:
    """Floats."""

    def number(self, value: Scalar) -> Scalar:
        return value

    def tidy(self, value: Scalar) -> Scalar:
        """Simplify the value of a finished move."""
        return value

    def cos_sin(self, angle: Scalar) -> tuple[Scalar, Scalar]:
        return math.cos(angle), math.sin(angle)

    def angle(self, x: Scalar, y: Scalar) -> Scalar:
        return math.atan2(y, x)

    def length(self, x: Scalar, y: Scalar) -> Scalar:
        return math.hypot(x, y)

    def direction(self, x: Scalar, y: Scalar) -> tuple[Scalar, Scalar]:
        """The unit vector along (x, y). A zero vector points along +x, so zero images stay drawable."""
        length = math.hypot(x, y)
        return (x / length, y / length) if length else (1.0, 0.0)

    def root(self, square: Scalar, size: Scalar) -> Scalar:
        """The root of a discriminant that is the difference of terms about as large as size."""
        if abs(square) <= TOUCHING * size:
            return 0.0
        return math.sqrt(square) if square > 0 else math.nan

    def over(self, top: Scalar, bottom: Scalar, size: Scalar) -> Scalar:
        """A quotient whose divisor may vanish against size."""
        return top / bottom if abs(bottom) > PARALLEL * size else math.nan


class Arrays(Arithmetic):
    """NumPy arrays, one element a position."""

    def __init__(self) -> None:
        import numpy

        self._np = numpy

    def number(self, value: Scalar) -> Scalar:
        return self._np.asarray(value, dtype=float)

    def cos_sin(self, angle: Scalar) -> tuple[Scalar, Scalar]:
        return self._np.cos(angle), self._np.sin(angle)

    def angle(self, x: Scalar, y: Scalar) -> Scalar:
        return self._np.arctan2(y, x)

    def length(self, x: Scalar, y: Scalar) -> Scalar:
        return self._np.sqrt(x * x + y * y)

    def direction(self, x: Scalar, y: Scalar) -> tuple[Scalar, Scalar]:
        length = self.length(x, y)
        zero = length == 0
        return (x + zero) / (length + zero), y / (length + zero)

    def root(self, square: Scalar, size: Scalar) -> Scalar:
        np = self._np
        real = np.where(square > 0, square, np.nan)
        return np.sqrt(np.where(abs(square) <= TOUCHING * size, 0.0, real))

    def over(self, top: Scalar, bottom: Scalar, size: Scalar) -> Scalar:
        return top / self._np.where(abs(bottom) > PARALLEL * size, bottom, self._np.nan)


class Exact(Arithmetic):
    """SymPy numbers and symbols."""

    def __init__(self) -> None:
        import sympy

        self._sp = sympy

    def number(self, value: Scalar) -> Scalar:
        """Recover the fraction, or the fraction of π, that a float was typed as."""
        from fractions import Fraction

        if not isinstance(value, int | float):
            return value
        for factor, exact in ((1.0, 1), (math.pi, self._sp.pi)):
            ratio = Fraction(value / factor).limit_denominator(100_000)
            if math.isclose(ratio * factor, value, rel_tol=1e-15):
                return self._sp.Rational(ratio.numerator, ratio.denominator) * exact
        return self._sp.Rational(*Fraction(f"{value:.15g}").as_integer_ratio())

    def tidy(self, value: Scalar) -> Scalar:
        if isinstance(value, tuple):
            return type(value)(*map(self.tidy, value))
        return self._sp.expand(self._sp.radsimp(value)) if value.is_number else self._sp.factor(value)

    def cos_sin(self, angle: Scalar) -> tuple[Scalar, Scalar]:
        return self._sp.cos(angle), self._sp.sin(angle)

    def angle(self, x: Scalar, y: Scalar) -> Scalar:
        return self._sp.atan2(y, x)

    def length(self, x: Scalar, y: Scalar) -> Scalar:
        return self.root(x * x + y * y, 1)

    def direction(self, x: Scalar, y: Scalar) -> tuple[Scalar, Scalar]:
        length = self.length(x, y)
        return (self._sp.S.One, self._sp.S.Zero) if length == 0 else (x / length, y / length)

    def root(self, square: Scalar, size: Scalar) -> Scalar:
        square = self._sp.simplify(self._sp.expand(square))
        return self._sp.nan if square.is_negative else self._sp.sqrt(square)

    def over(self, top: Scalar, bottom: Scalar, size: Scalar) -> Scalar:
        bottom = self._sp.simplify(bottom)
        return self._sp.nan if bottom == 0 else top / bottom


FLOATS = Arithmetic()
