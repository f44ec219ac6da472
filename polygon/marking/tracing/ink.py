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

# In millimetres: how far a stroke may stop short of a crossing, how far it may pass beside a point that is on it, and
# the widest gap within one line.
REACH, ON_LINE, _GAP = 2.5, 1.3, 12.0
# In millimetres: the shortest line, the shortest piece of one, and the longest.
SHORTEST, _SHORTEST_PIECE, _LONGEST = 3.5, 0.5, 1999
# A piece carries a line on if it is so few millimetres beside it, and turns by less than this angle and this length.
_IN_LINE, _KINK, _KINK_LENGTH = 0.45, 0.03, 0.1
_MOST_LINES, _MOST_PLACES = 700, 14
# A stroke's worth rises to the first by about the second length, in millimetres, and by the third for each one more.
_STROKE, _STROKE_LENGTH, _PER_MM = 5.0, 11.0, 0.04
# A missing stroke costs nothing up to the first length, and then rises to the second by about the third length more.
_NEVER_MISSED, _MISSING, _MISSING_LENGTH = 5.0, 7.5, 12.0
# In millimetres: a line is near a point if it passes so far beside it, and ends no farther than this from it.
_NEAR, _NEAR_END = 5.5, 25.0
# In millimetres: places on a line that are nearer than the first are one. A crossing line must have the second length
# to make one, and an end ranks with a crossing line of the third.
_SAME_PLACE, _SHORTEST_CROSSING, _END_RANK = 0.7, 5.0, 60.0
# The share of the way between two points that must be inked for a line to join them, and that a line must be long.
_JOINS, _SUPPORTS = 0.6, 0.4
# What is left of a line is much if it is so many times what was taken, or has so many millimetres.
_RUNS_ON, _MUCH = 1.2, 50
# How many times as much a missing stroke costs where none could be too faint to see.
_NEVER_FAINT = 1.5
# The sine of the widest angle at which two strokes may be seen as one.
_TOGETHER = math.sin(math.radians(9))
# The sines of the narrowest angles at which two lines meet at all, make a station, and plainly cross.
_PARALLEL, _SHALLOW, WIDE = 0.02, math.sin(math.radians(7)), 0.15

# The millimetres of each line that have been explained, as bits, by the line's number.
Claims: TypeAlias = Mapping[int, int]


def log_likelihood(length: Any) -> Any:
    return _STROKE * (1 - np.exp(-((length / _STROKE_LENGTH) ** 1.5))) + _PER_MM * length


_WORTH = [float(log_likelihood(length)) for length in range(_LONGEST + 1)]


def worth(ink: int) -> float:
    """The log-likelihood of some millimetres of one line, given as bits."""
    return _WORTH[ink.bit_count()]


def cost_of(length: float) -> float:
    """The cost of a stroke that should be there, and is not. A short one is lost among arrowheads and letters."""
    return 0.0 if length < _NEVER_MISSED else _MISSING * (1 - math.exp(-(length - _NEVER_MISSED) / _MISSING_LENGTH))


def bits(start: float, end: float) -> int:
    low, high = (round(start), round(end)) if start < end else (round(end), round(start))
    if high <= 0 or low >= _LONGEST:
        return 0
    return (1 << (high if high < _LONGEST else _LONGEST)) - (1 << low if low > 0 else 1)


class Ruled(NamedTuple):
    """A line from its first ink to its last. `ink` has a bit for each millimetre that is inked."""

    number: int
    origin: complex
    way: complex
    length: float
    weight: float
    ink: int

    @property
    def ends(self) -> tuple[complex, complex]:
        return self.origin, self.at(self.length)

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

    def passes(self, point: complex) -> bool:
        return abs(self.own(point).imag) < ON_LINE and self.reaches(point)


class Station(NamedTuple):
    """A place on a line where another crosses it, or else where its ink ends."""

    at: complex
    crossing: Ruled | None


def cross(first: complex, way: complex, second: complex, other: complex) -> complex | None:
    sine = (other * way.conjugate()).imag
    return None if abs(sine) < _PARALLEL else first + way * (other * (second - first).conjugate()).imag / sine


def skew(first: complex, second: complex) -> float:
    """The sine of the angle between two unit vectors, without its sign."""
    return abs((first * second.conjugate()).imag)


def _joined(segments: Sequence[Segment], blur: float) -> Iterator[tuple[complex, complex, list[Segment]]]:
    """Each long stroke gathers the shorter ones that carry it on. Thick ones may be farther out by the `blur`."""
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
        own = (
            free
            & (aside < _IN_LINE + blur)
            & (abs(first.imag - last.imag) < _KINK * (high - low) + _KINK_LENGTH + blur)
        )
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
        self.origins = np.array([line.origin for line in lines], complex)
        self.ways = np.array([line.way for line in lines], complex)
        self.lengths = np.array([line.length for line in lines], float)
        self.weights = np.array([line.weight for line in lines], float)
        self.lengths[list(taken)] = -_LONGEST
        self._stations: dict[int, list[Station]] = {}
        self._places: dict[int, list[complex]] = {}
        self._near: dict[tuple[int, int], list[Ruled]] = {}
        self._tips: dict[tuple[int, int], complex | None] = {}
        # What has been found of how known vectors lie on these lines.
        self.laid: dict[Any, Any] = {}

    @classmethod
    def of(cls, segments: Sequence[Segment], bold: BoldInk | None = None) -> "Ink":
        ordered = sorted(
            (one for one in segments if abs(one.end - one.start) > _SHORTEST_PIECE),
            key=lambda one: -abs(one.end - one.start),
        )
        lines: list[Ruled] = []
        for start, end, pieces in _joined(ordered[: 4 * _MOST_LINES], bold.blur if bold else 0.0):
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
        spent = {n for n, own in claims.items() if lines[n].ink.bit_count() < min(_RUNS_ON * own.bit_count(), _MUCH)}
        return Ink(lines, self.bold, self.taken | spent)

    def log_likelihood(self, claims: Claims) -> float:
        return sum([self.lines[number].weight * worth(own) for number, own in claims.items()])

    def cost_of_lacking(self, length: float) -> float:
        return _NEVER_FAINT * cost_of(length) if self.is_bold else cost_of(length)

    def near(self, point: complex) -> list[Ruled]:
        """Lines that pass within about 4 mm of a point, and are inked not far from it."""
        cell = round(point.real / 2), round(point.imag / 2)
        if cell not in self._near:
            own = (2 * complex(*cell) - self.origins) * self.ways.conjugate()
            found = (abs(own.imag) < _NEAR) & (own.real > -_NEAR_END) & (own.real < self.lengths + _NEAR_END)
            self._near[cell] = [self.lines[number] for number in np.flatnonzero(found).tolist()]
        return self._near[cell]

    def tip_near(self, point: complex) -> complex | None:
        """The tip of an arrowhead that ends at a point. Of several there, it is always the same one."""
        if not self.tips:
            return None
        cell = round(point.real * 2), round(point.imag * 2)
        if cell not in self._tips:
            self._tips[cell] = next((tip for tip in self.tips if abs(tip - complex(*cell) / 2) < REACH), None)
        return self._tips[cell]

    def is_junction(self, point: complex) -> bool:
        """Whether several strokes of bold ink end at a point."""
        ends = [line for line in self.near(point) if min(abs(end - point) for end in line.ends) < REACH]
        return self.is_bold and sum(line.length > _SHORTEST_CROSSING for line in ends) > 1

    def along(self, way: complex, within: float) -> list[Ruled]:
        found = (abs((self.ways * way.conjugate()).imag) < within + _SHORTEST_PIECE / self.lengths) & (self.lengths > 0)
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
                self.stations(line), key=lambda one: -(one.crossing.length if one.crossing else _END_RANK)
            ):
                if (
                    (not other or other.length > _SHORTEST_CROSSING)
                    and len(found) < _MOST_PLACES
                    and all(abs(at - one) > _SAME_PLACE for one in found)
                ):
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

    def joining(self, start: complex, end: complex, within: float = ON_LINE) -> Ruled | None:
        """The line that is inked for most of the way from one point to another."""
        best, most = None, max(_JOINS * abs(end - start), SHORTEST)
        for line in self.near(end):
            near = abs(line.own(end).imag) < within and abs(line.own(start).imag) < within
            if near and (count := line.inked(start, end).bit_count()) > most:
                best, most = line, count
        return best

    def support(self, starts: Any, ends: Any, within: float, turn: float) -> tuple[Any, Any]:
        """For many strokes at once: how well each lies on some line, from 0 to 1, and that line's number."""
        starts, ends = np.asarray(starts)[:, None], np.asarray(ends)[:, None]
        ways = (ends - starts) / np.maximum(abs(ends - starts), 1e-9)
        long = np.flatnonzero(self.lengths > _SUPPORTS * abs(ends - starts).min())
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
