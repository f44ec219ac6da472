"""The curve that a recorded point traces as one given number changes."""

import math
from collections.abc import Iterator
from itertools import pairwise

from polygon.kernel import Move, Point, Reading
from polygon.kernel.reading import ancestry
from polygon.methods.common.points_at_infinity import Plane

_SAMPLES = 90
_HALVINGS = 11


class Tracer:
    def __init__(self, plane: Plane, point: Move[Point], given: Move[float]) -> None:
        self.plane, self.point, self.name, self.reading = plane, point, str(given.name), Reading()
        self.reading.run(moves := ancestry([point]))
        changing = {given.index}
        for move in moves:
            if any(parent.index in changing for parent in move.parents):
                changing.add(move.index)
        self.moves = [move for move in moves if move.index in changing]

    def runs(self, start: float, end: float) -> Iterator[tuple[Point, ...]]:
        """The unbroken stretches, in order."""
        values = [start + (end - start) * index / _SAMPLES for index in range(_SAMPLES + 1)]
        run: list[Point] = []
        for first, second in pairwise((value, self._at(value)) for value in values):
            for one, other in self._pieces(first, second, _HALVINGS):
                if abs(other - one) < self.plane.size / 8:
                    run += [Point(z.real, z.imag) for z in ((other,) if run else (one, other))]
                elif run:
                    yield tuple(run)
                    run = []
        yield tuple(run)

    def _at(self, value: float) -> complex:
        self.reading.run(self.moves, {self.name: value})
        place = complex(*self.reading[self.point])
        return place if abs(place - self.plane.middle) < 6 * self.plane.size else complex(math.nan, math.nan)

    def _pieces(
        self, first: tuple[float, complex], second: tuple[float, complex], halvings: int
    ) -> Iterator[tuple[complex, complex]]:
        """Halve a step until it is short, or until it has closed in on the end of the curve."""
        (low, one), (high, other) = first, second
        if not halvings or abs(other - one) < self.plane.size / 45 or (math.isnan(one.real) and math.isnan(other.real)):
            yield one, other
            return
        middle = (low + high) / 2, self._at((low + high) / 2)
        yield from self._pieces(first, middle, halvings - 1)
        yield from self._pieces(middle, second, halvings - 1)
