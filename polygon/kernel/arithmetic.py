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


def bearing(angle: float) -> float:
    """An angle from 0 up to 2π. Rounding just below zero must not come out as a whole turn."""
    return abs(angle - math.tau * math.floor(angle / math.tau + 1e-13)) if math.isfinite(angle) else math.nan


class Arithmetic:
    """Floats."""

    def number(self, value: Scalar, recorded: float) -> Scalar:
        """A given number, which may stand in for the one on the record."""
        return value

    def shown(self, value: Scalar) -> Scalar:
        """The value of a move as it is handed out."""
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

    def number(self, value: Scalar, recorded: float) -> Scalar:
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


FLOATS = Arithmetic()
