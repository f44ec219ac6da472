"""Where a polygon's pole may be, and its scale: the readings that a search starts from. Lengths are in millimetres."""

import math
from collections.abc import Iterator, Mapping, Sequence
from itertools import permutations, product
from typing import NamedTuple

import numpy as np

from polygon.kernel.perturbation import PerturbedReading
from polygon.marking.marker.key import Key, place
from polygon.marking.marker.mistakes import COMMON
from polygon.marking.tracing.ink import REACH, Ink, skew, unit
from polygon.marking.tracing.orientations import MOVED
from polygon.marking.tracing.page_registration import BASE, SIGMAS, Registration, anywhere, polygon_figure, rate
from polygon.marking.tracing.readings import PolygonReading
from polygon.marking.tracing.strokes import Spot

# How many seeds each way of finding them may give: most ways, the whole figure, whole strokes, and another scale.
_SEEDS, _WHOLE_FIGURES, _WHOLE_STROKES, _RESCALINGS = 8, 3, 3, 4
# How many lines are tried as the first vector, in its own direction and in any.
_LINES, _LINES_ASTRAY = 25, 80
# Scales that differ by less than this share are one, and a vector under this share of its polygon sets none.
SAME_SCALE, _SETS_SCALE = 0.05, 0.05
# Poles that are farther apart than this are those of two polygons.
OTHER_POLE = 8.0
# The doubt in a printed pole, and in one that is found from the rest of its polygon.
_PRINTED, _INFERRED = 0.6, 1.2
# Past these lengths, a stroke and the lines at its ends are no likelier to be a first vector that has gone astray.
_BOLD_STROKE, _BOLD_END = 60.0, 30.0


class PagePriors(NamedTuple):
    """What is known of a page beforehand: any stated scales, and on a worksheet the printed poles."""

    scales: Mapping[str, float] = {}
    poles: Mapping[str, complex] = {}


class Seeds:
    """For one polygon on an upright page. It may be drawn from any of the `readings`, and `turn` is a line's doubt."""

    def __init__(
        self, key: Key, diagram: str, readings: Sequence[PerturbedReading], ink: Ink, priors: PagePriors, turn: float
    ) -> None:
        self.key, self.diagram, self.readings, self.ink, self.turn = key, diagram, readings, ink, turn
        self.goals, self.poles = key.goals_of(diagram), priors.poles
        self.stated, self.pole = priors.scales.get(diagram), priors.poles.get(diagram)

    def printed(self) -> Iterator[PolygonReading]:
        for basis, reading in enumerate(self.readings):
            if self.stated and self.pole is not None:
                yield PolygonReading(reading, Spot(self.pole, _PRINTED), self.stated, basis=basis)

    def from_first_vector(self) -> Iterator[PolygonReading]:
        for basis, reading in enumerate(self.readings):
            firsts = [place(reading[one.head]) - place(reading[one.tail]) for one in self.goals[0].drawn]
            firsts = [first for first in firsts if abs(first) > _SETS_SCALE * self.key.span(self.diagram) > 0]
            for one in self._placings(reading, firsts):
                per_mm = 1 / abs(one.factor)
                if (cost := self._cost(one.origin, per_mm)) is not None:
                    yield PolygonReading(reading, Spot(one.origin), per_mm, cost=cost, basis=basis)
            for first in firsts if self.ink.is_bold and self.pole is None else ():
                for pole, head in self._whole_strokes(first)[:_WHOLE_STROKES]:
                    yield PolygonReading(reading, Spot(pole), abs(first / (head - pole)), basis=basis)

    def from_other_vectors(self) -> Iterator[PolygonReading]:
        yield from self._from_whole_figure()
        yield from self._from_later_vectors()
        yield from self._from_vector_astray()

    def rescaled(self, traces: Sequence[PolygonReading]) -> Iterator[PolygonReading]:
        """If the vector that set the scale is the wrong one, any vector that then seems wrong may set the right one."""
        scales = [traces[0].per_mm]
        for trace in [one for one in traces if abs(one.pole.at - traces[0].pole.at) < REACH]:
            for per_mm in trace.scales_of_parts():
                if len(scales) <= _RESCALINGS and all(abs(per_mm / one - 1) > SAME_SCALE for one in scales):
                    scales.append(per_mm)
                    yield PolygonReading(self.readings[trace.basis], trace.pole, per_mm, basis=trace.basis)

    def _cost(self, pole: complex, per_mm: float) -> float | None:
        """Of leaving what a worksheet has printed. There is none for what it does print, nor for another's pole."""
        if self.pole is None:
            return 0.0
        if abs(pole - self.pole) > REACH:
            is_another = any(abs(pole - other) < OTHER_POLE for other in self.poles.values() if other != self.pole)
            return None if is_another else MOVED
        return None if self.stated and abs(per_mm / self.stated - 1) <= SAME_SCALE else COMMON

    def _placings(self, reading: PerturbedReading, firsts: Sequence[complex]) -> list[Registration]:
        """With one of the first vectors between two places on a line, in either sense, or a quarter turn out."""
        origins, factors = [], []
        for first in firsts:
            for way in (unit(first), 1j * unit(first)):
                for line in [line for line in self.ink.along(way, 3 * self.turn) if line.length > BASE][:_LINES]:
                    for pole, head in permutations(self.ink.places(line), 2):
                        if abs(head - pole) > BASE:
                            origins.append(pole)
                            factors.append(math.copysign(abs((head - pole) / first), ((head - pole) / way).real))
        # A stroke may be elsewhere, by a mistake or in another order. To hold that against it would favour the small.
        figure = sorted(polygon_figure(self.key, reading, self.diagram), key=lambda stroke: stroke.spare)
        spare = [stroke._replace(spare=True) for stroke in figure]
        return rate(self.ink, spare, np.array(origins), np.array(factors, complex), self.turn, _SEEDS)

    def _whole_strokes(self, vector: complex) -> list[tuple[complex, complex]]:
        """The tail and the head of each whole stroke that could be this vector at some scale, the longest first."""
        lines = [line for line in self.ink.along(unit(vector), 3 * self.turn) if line.length > BASE] if vector else []
        found = []
        for line in lines:
            places = sorted(self.ink.places(line), key=lambda at: (at / vector).real)
            # A stroke may run on past its tail, into a dot or another line.
            tails = [at for at in places if abs(at - places[0]) < 3 * REACH]
            heads = [at for at in places if abs(at - places[-1]) < REACH][:1]
            found += [(tail, head) for tail, head in product(tails, heads) if abs(head - tail) > BASE]
        return found

    def _from_whole_figure(self) -> Iterator[PolygonReading]:
        """For when the first vector is lost in another line."""
        reading = self.readings[0]
        figure = polygon_figure(self.key, reading, self.diagram)
        for one in anywhere(self.ink, figure, self.turn, _WHOLE_FIGURES, level=True):
            if not self.ink.is_bold:
                yield PolygonReading(reading, Spot(one.origin, _INFERRED), 1 / abs(one.factor))
            elif (pole := self.ink.corner_near(one.origin)) is not None:
                yield PolygonReading(reading, Spot(pole), 1 / abs(one.factor))

    def _from_later_vectors(self) -> Iterator[PolygonReading]:
        """From the other known vectors that start at the pole, for when the first is not drawn."""
        reading = self.readings[0]
        chains = [one for goal in self.goals[1:] if goal in self.key.needed for one in goal.fix.chains]
        known = [one[0] for one in chains if one[0].term.size and not abs(place(one[0].tail.value))]
        for vector in [place(reading[one.head]) for one in known[:2] if self.ink.is_bold]:
            for pole, head in self._whole_strokes(vector)[:_SEEDS]:
                yield PolygonReading(reading, Spot(pole), abs(vector) / abs(head - pole))

    def _from_vector_astray(self) -> Iterator[PolygonReading]:
        """For a first vector that is in the wrong direction, from the lines at its ends."""
        reading, (first, *others) = self.readings[0], self.goals
        tails: list[complex] = []
        heads = [place(reading[one.locus].direction) for one in first.drawn[1:]]
        for chain in (chain for goal in others[:2] for chain in goal.fix.chains):
            ways = [place(reading[one.locus].direction) for one in chain]
            (heads if chain[0].tail is first.fix.point else tails).extend(ways)
        if size := abs(place(reading[first.drawn[0].head])) if first.drawn else 0.0:
            for pole, head in self._spanning(tails, heads)[:_SEEDS]:
                yield PolygonReading(reading, Spot(pole), size / abs(head - pole))

    def _spanning(self, tails: Sequence[complex], heads: Sequence[complex]) -> list[tuple[complex, complex]]:
        """Strokes in any direction from a line of one of some directions to a line of one of others, boldest first."""
        found = []
        for line in [line for line in self.ink.free if line.length > 2 * BASE][:_LINES_ASTRAY]:
            ends = [
                [
                    (at, other)
                    for at, other in self.ink.stations(line)
                    if other and any(skew(other.way, way) < SIGMAS * self.turn for way in ways)
                ]
                for ways in (tails, heads)
            ]
            for (tail, first), (head, second) in product(*ends):
                if (length := abs(head - tail)) > max(2 * BASE, line.length / 2):
                    rank = min(length, _BOLD_STROKE) + min(first.length, _BOLD_END) + min(second.length, _BOLD_END)
                    found.append((rank, tail, head))
        return [(tail, head) for _, tail, head in sorted(found, key=lambda one: -one[0])]
