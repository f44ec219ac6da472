"""The ruled lines of a page: where they cross, which lie along a wanted line, and what it is worth to explain them.

Worth is in the marker's currency: the logarithm of how much likelier a line is to be meant than to be there by chance.
"""

import cmath
import math
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from polygon.marking.drawing import Segment
from polygon.marking.tracing.bold_ink import BoldInk

# In millimetres: how far a stroke may stop short of a crossing, and the widest gap within one line.
REACH, _GAP = 2.5, 12.0
SHORTEST = 3.5
_MOST_LINES = 700
# How many times as much a missing stroke costs where none could be too faint to see.
_NEVER_FAINT = 1.5
# The sine of the widest angle at which two strokes may be seen as one.
_TOGETHER = math.sin(math.radians(9))
_SHALLOW = math.sin(math.radians(7))

# The millimetres of each line that have been explained, as bits, by the line's number.
Claims: TypeAlias = Mapping[int, int]


def log_likelihood(length: Any) -> Any:
    return 5 * (1 - np.exp(-((length / 11) ** 1.5))) + 0.04 * length


_WORTH = [float(log_likelihood(length)) for length in range(2000)]


def cost_of(length: float) -> float:
    """The cost of a stroke that should be there, and is not. A short one is lost among arrowheads and letters."""
    return 0.0 if length < 5 else 7.5 * (1 - math.exp(-(length - 5) / 12))


def bits(start: float, end: float) -> int:
    low, high = (round(start), round(end)) if start < end else (round(end), round(start))
    return (1 << min(high, 1999)) - (1 << min(max(low, 0), 1999)) if high > 0 else 0


class Ruled(NamedTuple):
    """A line from its first ink to its last. `ink` has a bit for each millimetre that is inked."""

    number: int
    origin: complex
    way: complex
    length: float
    weight: float
    ink: int

    def own(self, point: complex) -> complex:
        """How far along the line a point is, and how far to its left."""
        return (point - self.origin) * self.way.conjugate()

    def at(self, along: float) -> complex:
        return self.origin + along * self.way

    def inked(self, start: complex, end: complex) -> int:
        return self.ink & bits(((start - self.origin) / self.way).real, ((end - self.origin) / self.way).real)

    def reaches(self, point: complex, within: float = REACH) -> bool:
        along = self.own(point).real
        return bool(self.ink & bits(along - within - 0.5, along + within + 0.5))


class Station(NamedTuple):
    """A place on a line where another crosses it, or else where its ink ends."""

    at: complex
    crossing: Ruled | None


def cross(first: complex, way: complex, second: complex, other: complex) -> complex | None:
    sine = (other * way.conjugate()).imag
    return None if abs(sine) < 0.02 else first + way * (other * (second - first).conjugate()).imag / sine


def skew(first: complex, second: complex) -> float:
    """The sine of the angle between two unit vectors, without its sign."""
    return abs((first * second.conjugate()).imag)


def _joined(segments: Sequence[Segment]) -> Iterator[tuple[complex, complex, list[Segment]]]:
    """Each long stroke gathers the shorter ones that carry it on."""
    starts, ends = np.array([one.ends for one in segments], complex).reshape(-1, 2).T
    free = np.ones(len(segments), bool)
    for index, (start, end) in enumerate(one.ends for one in segments):
        if not free[index]:
            continue
        length = abs(end - start)
        way = (end - start) / length
        first, last = (starts - start) / way, (ends - start) / way
        low, high = np.minimum(first.real, last.real), np.maximum(first.real, last.real)
        aside = np.maximum(abs(first.imag), abs(last.imag))
        own = free & (aside < 0.45) & (abs(first.imag - last.imag) < 0.03 * (high - low) + 0.1)
        own &= (low < length + _GAP) & (high > -_GAP)
        free &= ~own
        yield (
            start + way * low[own].min(),
            start + way * high[own].max(),
            [segments[i] for i in np.flatnonzero(own).tolist()],
        )


class Ink:
    """Lines that are `taken` belong to another diagram. They keep their numbers, and are never offered."""

    def __init__(
        self, lines: Sequence[Ruled], bold: BoldInk | None = None, taken: frozenset[int] = frozenset()
    ) -> None:
        self.lines, self.bold, self.taken = lines, bold, taken
        self.tips, self.is_bold = bold.tips if bold else (), bold is not None
        self.free = [line for line in lines if line.number not in taken]
        self.origins, self.ways = (np.array([line[field] for line in lines], complex) for field in (1, 2))
        self.lengths, self.weights = (np.array([line[field] for line in lines], float) for field in (3, 4))
        self.lengths[list(taken)] = -1000
        self._stations: dict[int, list[Station]] = {}
        self._places: dict[int, list[complex]] = {}
        self._near: dict[tuple[int, int], list[Ruled]] = {}

    @classmethod
    def of(cls, segments: Sequence[Segment], bold: BoldInk | None = None) -> "Ink":
        ordered = sorted(
            (one for one in segments if abs(one.end - one.start) > 0.5), key=lambda one: -abs(one.end - one.start)
        )
        lines: list[Ruled] = []
        for start, end, pieces in _joined(ordered[: 4 * _MOST_LINES]):
            line = Ruled(len(lines), start, (end - start) / abs(end - start), abs(end - start), 1.0, 0)
            ink, lengths = 0, [abs(piece.end - piece.start) for piece in pieces]
            for piece in pieces:
                ink |= bits(line.own(piece.start).real, line.own(piece.end).real)
            weight = max(piece.weight for piece, length in zip(pieces, lengths, strict=True) if length > lengths[0] / 3)
            if ink.bit_count() >= SHORTEST:
                lines.append(line._replace(weight=weight, ink=ink))
        return cls(lines[:_MOST_LINES], bold)

    def turned(self, turn: complex) -> "Ink":
        lines = [line._replace(origin=line.origin * turn, way=line.way * turn) for line in self.lines]
        return Ink(lines, self.bold and self.bold.turned(turn))

    def without(self, claims: Claims) -> "Ink":
        """One diagram's line may run on into another diagram, so what is left of it is kept if there is much."""
        lines = [line._replace(ink=line.ink & ~claims.get(line.number, 0)) for line in self.lines]
        spent = {n for n, own in claims.items() if lines[n].ink.bit_count() < min(1.2 * own.bit_count(), 50)}
        return Ink(lines, self.bold, self.taken | spent)

    def log_likelihood(self, claims: Claims) -> float:
        return sum([self.lines[number].weight * _WORTH[own.bit_count()] for number, own in claims.items()])

    def cost_of_lacking(self, length: float) -> float:
        return _NEVER_FAINT * cost_of(length) if self.is_bold else cost_of(length)

    def near(self, point: complex) -> list[Ruled]:
        """Lines that pass within about 4 mm of a point, and are inked not far from it."""
        cell = round(point.real / 2), round(point.imag / 2)
        if cell not in self._near:
            own = (2 * complex(*cell) - self.origins) * self.ways.conjugate()
            found = (abs(own.imag) < 5.5) & (own.real > -25) & (own.real < self.lengths + 25)
            self._near[cell] = [self.lines[number] for number in np.flatnonzero(found).tolist()]
        return self._near[cell]

    def along(self, way: complex, within: float) -> list[Ruled]:
        found = (abs((self.ways * way.conjugate()).imag) < within + 0.5 / self.lengths) & (self.lengths > 0)
        return [self.lines[number] for number in np.flatnonzero(found).tolist()]

    def stations(self, line: Ruled) -> list[Station]:
        if line.number not in self._stations:
            sines = (self.ways * line.way.conjugate()).imag
            with np.errstate(all="ignore"):
                here = (self.ways * (self.origins - line.origin).conjugate()).imag / sines
                there = ((line.at(here) - self.origins) * self.ways.conjugate()).real
            met = (abs(sines) > _SHALLOW) & (abs(there - self.lengths / 2) < self.lengths / 2 + REACH)
            met &= abs(here - line.length / 2) < line.length / 2 + REACH
            found = [Station(line.at(float(here[n])), self.lines[n]) for n in np.flatnonzero(met).tolist()]
            edges = line.ink ^ line.ink << 1
            ends = [min(at, line.length) for at in range(edges.bit_length()) if edges >> at & 1]
            found += [Station(line.at(at), None) for at in (*ends[:-1], line.length)]
            self._stations[line.number] = [
                one for one in found if line.reaches(one.at) and (not one.crossing or one.crossing.reaches(one.at))
            ]
        return self._stations[line.number]

    def places(self, line: Ruled) -> list[complex]:
        """A line's ends and its crossings with the longer of the other lines, each place once."""
        if line.number not in self._places:
            found = self._places[line.number] = []
            for at, other in sorted(
                self.stations(line), key=lambda one: -(one.crossing.length if one.crossing else 60)
            ):
                if (not other or other.length > 5) and len(found) < 14 and all(abs(at - one) > 0.7 for one in found):
                    found.append(at)
        return self._places[line.number]

    def blank(self, start: complex, end: complex, within: float) -> float:
        """How many millimetres of a stroke are not on ink, nor beside a line that runs its way."""
        places = np.linspace(start, end, round(abs(end - start)) + 1)
        inked = self.bold.holds(places) if self.bold else np.zeros(len(places), bool)
        for line in self.along(unit(end - start), _TOGETHER):
            for index in np.flatnonzero(~inked & (abs(((places - line.origin) / line.way).imag) < within)):
                inked[index] = line.reaches(places[index], 0.5)
        return float(np.count_nonzero(~inked))

    def corner_near(self, point: complex) -> complex | None:
        """The nearest crossing of two lines, or else the nearest end of one, if either is close by."""
        found = [one for line in self.near(point) for one in self.stations(line) if abs(one.at - point) < 2 * REACH]
        return min(found, key=lambda one: (not one.crossing, abs(one.at - point))).at if found else None

    def joining(self, start: complex, end: complex, within: float = 1.3) -> Ruled | None:
        """The line that is inked for most of the way from one point to another."""
        best, most = None, max(0.6 * abs(end - start), SHORTEST)
        for line in self.near(end):
            near = abs(line.own(end).imag) < within and abs(line.own(start).imag) < within
            if near and (count := line.inked(start, end).bit_count()) > most:
                best, most = line, count
        return best

    def support(self, starts: Any, ends: Any, within: float, turn: float) -> tuple[Any, Any]:
        """For many strokes at once: how well each lies on some line, from 0 to 1, and that line's number."""
        starts, ends = np.asarray(starts)[:, None], np.asarray(ends)[:, None]
        ways = (ends - starts) / np.maximum(abs(ends - starts), 1e-9)
        long = np.flatnonzero(self.lengths > 0.4 * abs(ends - starts).min())
        rows, columns = np.nonzero(abs((ways * self.ways[long].conjugate()).imag) < 3 * turn)
        numbers, best, which = long[columns], np.zeros(len(starts)), np.zeros(len(starts), int)
        first, last = ((end[rows, 0] - self.origins[numbers]) / self.ways[numbers] for end in (starts, ends))
        low, high = np.minimum(first.real, last.real), np.maximum(first.real, last.real)
        covered = np.clip((np.minimum(high, self.lengths[numbers]) - np.maximum(low, 0)) / (high - low + 1e-9), 0, 1)
        misfit = ((first.imag + last.imag) / 2 / within) ** 2 + (
            (first.imag - last.imag) / (high - low + 1e-9) / turn
        ) ** 2
        fits = covered**2 * np.exp(-misfit / 4) * self.weights[numbers] ** 0.5
        order = np.argsort(fits)
        best[rows[order]], which[rows[order]] = fits[order], numbers[order]
        return best, which


def unit(vector: complex) -> complex:
    return cmath.rect(1, cmath.phase(vector))
