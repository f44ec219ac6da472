"""Which way up a page is, and where its polygons may start: a figure is slid, turned and scaled onto the lines."""

import cmath
import math
from collections.abc import Iterator, Sequence
from itertools import pairwise, permutations, product
from typing import Any, NamedTuple

import numpy as np

from polygon.kernel.perturbation import PerturbedReading
from polygon.marking.marker.key import Key, place
from polygon.marking.tracing.ink import REACH, Claims, Ink, log_likelihood, skew, unit

# In millimetres: the shortest stroke that sets a figure's size, and the sizes that a whole figure may have.
_BASE, _SMALLEST, _LARGEST = 8.0, 22.0, 330.0
_MOST_TRIALS = 4000


class FigureStroke(NamedTuple):
    """A stroke of a figure. One that is `spare` may be left undrawn."""

    start: complex
    end: complex
    spare: bool = False


class Registration(NamedTuple):
    """A figure's point z lies at `origin + z × factor` on the page. It is `whole` if no stroke is wanting."""

    log_likelihood: float
    origin: complex
    factor: complex
    whole: bool
    claims: Claims


def space_figure(key: Key, reading: PerturbedReading) -> list[FigureStroke]:
    space, mechanism = key.space, key.space.mechanism
    at = {name: place(reading[point]) for name, point in space.at.items()}
    strokes = []
    for link in mechanism.links.values():
        # A link that carries a guide is drawn as far as its sliders, and often no farther.
        riders = [one.point for one in mechanism.sliders if one.guide == link.name and not (one.angle or one.offset)]
        strokes += [FigureStroke(at[link.first], at[name]) for name in riders]
        strokes.append(FigureStroke(at[link.first], at[link.second], bool(riders) or link.virtual))
        strokes += [
            FigureStroke(at[end], at[one.name], True) for one in link.carried for end in (link.first, link.second)
        ]
    for slider, guide in space.guides.items():
        reach = 0.15 * mechanism.size * place(reading[guide].direction)
        strokes.append(FigureStroke(at[slider.point] - reach, at[slider.point] + reach, True))
        strokes.append(FigureStroke(at[slider.point], place(reading[guide].origin), True))
    strokes += [FigureStroke(at[first], at[second], True) for first, second in pairwise(mechanism.fixed)]
    return strokes


def polygon_figure(key: Key, reading: PerturbedReading, diagram: str) -> list[FigureStroke]:
    strokes = []
    for goal in key.goals_of(diagram):
        spare = goal not in key.needed
        strokes += [FigureStroke(place(reading[one.tail]), place(reading[one.head]), spare) for one in goal.drawn]
        starts = [goal.earlier[0], *goal.fix.base, *(chain[0].tail for chain in goal.fix.chains)]
        strokes += [FigureStroke(place(reading[start]), place(reading[goal.fix.point]), True) for start in starts]
    return strokes


def _distinct(figure: Sequence[FigureStroke]) -> tuple[list[FigureStroke], float]:
    """The strokes that can be seen, each once, and the figure's span."""
    ends = [end for stroke in figure for end in stroke[:2]]
    span = max((abs(a - b) for a in ends for b in ends), default=0.0)
    found: list[FigureStroke] = []
    for stroke in sorted(figure, key=lambda stroke: stroke.spare):
        middle, run = (stroke.start + stroke.end) / 2, stroke.end - stroke.start
        again = any(abs(middle - (a + b) / 2) + abs(abs(run) - abs(b - a)) < 0.01 * span for a, b, _ in found)
        if abs(run) > 0.04 * span and not again:
            found.append(stroke)
    return found, span


def rate(
    ink: Ink, figure: Sequence[FigureStroke], origins: Any, factors: Any, turn: float, most: int
) -> list[Registration]:
    """The best of many placings of a figure. No line counts for more than one stroke."""
    strokes, span = _distinct(figure)
    sized = np.flatnonzero((abs(factors) * span > _SMALLEST) & (abs(factors) * span < _LARGEST))[:_MOST_TRIALS]
    if not len(sized) or not strokes:
        return []
    origins, factors = origins[sized], factors[sized]
    total, whole = np.zeros(len(sized)), np.ones(len(sized), bool)
    used: list[tuple[Any, Any]] = []
    for start, end, spare in strokes:
        fit, number = ink.support(origins + start * factors, origins + end * factors, 1.2, turn)
        length = abs((end - start) * factors)
        fresh = np.prod([1 - 0.8 * (number == other) * (own > 0.3) for other, own in used], axis=0)
        total += log_likelihood(length) * (
            fit * fresh * (0.7 if spare else 1.0) - (0.0 if spare else 0.7 * (1 - fit) ** 2)
        )
        whole &= spare | (fit > 0.35) | (length < _BASE)
        used.append((number, fit))
    found: list[Registration] = []
    for best in np.argsort(-total)[: 30 * most]:
        origin, factor = complex(origins[best]), complex(factors[best])
        if len(found) < most and all(abs(origin - o.origin) + abs(factor - o.factor) * span > 2.2 for o in found):
            claims: dict[int, int] = {}
            for (start, end, _), (number, fit) in zip(strokes, used, strict=True):
                line = ink.lines[number[best]]
                if fit[best] > 0.3:
                    inked = line.inked(origin + start * factor, origin + end * factor)
                    claims[line.number] = claims.get(line.number, 0) | inked
            found.append(Registration(float(total[best]), origin, factor, bool(whole[best]), claims))
    return found


def _corners(strokes: Sequence[FigureStroke], span: float) -> Iterator[tuple[complex, complex, complex]]:
    """A corner of a figure, the far end of a stroke from it, and the direction of another stroke there."""
    for first, second in permutations(strokes, 2):
        if not first.spare and abs(first.end - first.start) > 0.12 * span:
            way = unit(second.end - second.start)
            for corner, far in (first[:2], first[1::-1]):
                along = (corner - second.start) / (second.end - second.start)
                if (
                    abs(along.imag) < 1e-6
                    and -1e-6 < along.real < 1 + 1e-6
                    and abs((way / unit(far - corner)).imag) > 0.15
                ):
                    yield corner, far, way


def anywhere(
    ink: Ink, figure: Sequence[FigureStroke], turn: float, most: int, *, level: bool = False
) -> list[Registration]:
    """Placings at any angle, or only `level` ones. Each has a corner of the figure on a crossing at the same angle."""
    strokes, span = _distinct(figure)
    long = [line for line in ink.free if line.length > _BASE][:150]
    crossings = [
        (line, one) for line in long for one in ink.stations(line) if one.crossing and one.crossing.length > _BASE
    ]
    angles = np.array([(one.crossing or line).way / line.way for line, one in crossings], complex)
    origins, factors = [], []
    for corner, far, way in list(_corners(strokes, span))[:14]:
        for index in np.flatnonzero(abs((angles * unit(far - corner) / way).imag) < 2.5 * turn):
            line, station = crossings[index]
            for other in () if level and skew(line.way, unit(far - corner)) > 2.5 * turn else ink.places(line):
                if abs(other - station.at) > _BASE:
                    factors.append((other - station.at) / (far - corner))
                    origins.append(station.at - corner * factors[-1])
    found = rate(ink, figure, np.array(origins), np.array(factors), turn, most)
    return [_trued(ink, strokes, placing) for placing in found]


def _trued(ink: Ink, strokes: Sequence[FigureStroke], placing: Registration) -> Registration:
    """Turn a placing to agree with all of its lines, and not just the one that it began from."""
    starts, ends = (placing.origin + np.array([stroke[end] for stroke in strokes]) * placing.factor for end in (0, 1))
    fit, number = ink.support(starts, ends, 1.2, math.radians(2))
    turn = np.sum(
        (fit > 0.3)
        * np.minimum(abs(ends - starts), 50)
        * (ink.ways[number] / (ends - starts) * abs(ends - starts)) ** 2
    )
    return placing._replace(factor=placing.factor * cmath.rect(1, cmath.phase(turn) / 2))


def upright(
    ink: Ink, figure: Sequence[FigureStroke], firsts: Sequence[complex], turn: float, most: int
) -> list[Registration]:
    """Placings of a polygon on an upright page, with one of its first vectors between two places on a line.

    The polygon may be drawn in the opposite sense, or with that vector a quarter turn out.
    """
    origins, factors = [], []
    for first in firsts:
        for way in (unit(first), 1j * unit(first)):
            for line in [line for line in ink.along(way, 3 * turn) if line.length > _BASE][:25]:
                for pole, head in permutations(ink.places(line), 2):
                    if abs(head - pole) > _BASE:
                        origins.append(pole)
                        factors.append(math.copysign(abs((head - pole) / first), ((head - pole) / way).real))
    # Any stroke may be elsewhere, by a mistake or in another order, and to hold that against it would favour the small.
    spare = [stroke._replace(spare=True) for stroke in sorted(figure, key=lambda stroke: stroke.spare)]
    return rate(ink, spare, np.array(origins), np.array(factors, complex), turn, most)


def spanning(
    ink: Ink, tails: Sequence[complex], heads: Sequence[complex], turn: float
) -> list[tuple[complex, complex]]:
    """Strokes in any direction from a line of one of some directions to a line of one of others, the boldest first."""
    found = []
    for line in [line for line in ink.free if line.length > 2 * _BASE][:80]:
        ends = [
            [
                (at, other)
                for at, other in ink.stations(line)
                if other and any(skew(other.way, way) < 2.5 * turn for way in ways)
            ]
            for ways in (tails, heads)
        ]
        for (tail, first), (head, second) in product(*ends):
            if abs(head - tail) > max(2 * _BASE, 0.5 * line.length):
                found.append((min(abs(head - tail), 60) + min(first.length, 30) + min(second.length, 30), tail, head))
    return [(tail, head) for _, tail, head in sorted(found, key=lambda one: -one[0])]


def arrows(ink: Ink, vector: complex, turn: float) -> list[tuple[complex, complex]]:
    """The tail and the head of each whole stroke that could be this vector at some scale, the longest first."""
    lines = [line for line in ink.along(unit(vector), 3 * turn) if line.length > _BASE] if vector else []
    found = []
    for line in lines:
        places = sorted(ink.places(line), key=lambda at: (at / vector).real)
        # A stroke may run on past its tail, into a dot or another line.
        tails = [at for at in places if abs(at - places[0]) < 3 * REACH]
        heads = [at for at in places if abs(at - places[-1]) < REACH][:1]
        found += [(tail, head) for tail, head in product(tails, heads) if abs(head - tail) > _BASE]
    return found
