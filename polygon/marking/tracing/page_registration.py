"""Where a diagram is on a page: its figure is slid, turned and scaled onto the lines."""

import cmath
import math
from collections.abc import Iterator, Sequence
from itertools import pairwise, permutations
from typing import Any, NamedTuple

import numpy as np

from polygon.kernel.perturbation import PerturbedReading
from polygon.marking.marker.key import Key, place
from polygon.marking.tracing.ink import WIDE, Claims, Ink, log_likelihood, skew, unit

# In millimetres: the shortest stroke that sets a figure's size, and the sizes that a whole figure may have.
BASE, _SMALLEST, _LARGEST = 8.0, 22.0, 330.0
# How many placings are rated, how many lines and corners they are begun from, and how many are looked at for each kept.
_MOST_TRIALS, _MOST_LINES, _MOST_CORNERS, _LOOKED_AT = 4000, 150, 14, 30
# How many standard deviations a line's direction may be out.
SIGMAS = 2.5
# In millimetres: how far a line may be beside its stroke, and how far apart two placings must be to be two.
_BESIDE, _OTHER_PLACING = 1.2, 2.2
# From 0 to 1: how well a stroke must fit a line to claim it, and for its figure to be whole.
_CLAIMS, _WHOLE = 0.3, 0.35
# The shares of a stroke's worth that it has if it is spare, that it loses if it is absent, and that it loses if another
# has its line.
_SPARE, _ABSENT, _SECOND_HAND = 0.7, 0.7, 0.8
# As shares of a figure's span: the strokes that are one, the shortest that shows, the shortest that a placing begins
# from, and how far a guide is drawn on each side of its slider.
_SAME, _SHOWS, _LEADING, _GUIDE = 0.01, 0.04, 0.12, 0.15
# A placing is trued to lines that are within this angle, and in millimetres no stroke counts for more than this length.
_TRUING, _TRUING_LENGTH = math.radians(2), 50.0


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
        reach = _GUIDE * mechanism.size * place(reading[guide].direction)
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
        again = any(abs(middle - (a + b) / 2) + abs(abs(run) - abs(b - a)) < _SAME * span for a, b, _ in found)
        if abs(run) > _SHOWS * span and not again:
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
        fit, number = ink.support(origins + start * factors, origins + end * factors, _BESIDE, turn)
        length = abs((end - start) * factors)
        fresh = np.prod(
            [np.where((number == other) & (own > _CLAIMS), 1 - _SECOND_HAND, 1.0) for other, own in used], axis=0
        )
        total += log_likelihood(length) * (
            fit * fresh * (_SPARE if spare else 1.0) - (0.0 if spare else _ABSENT * (1 - fit) ** 2)
        )
        whole &= spare | (fit > _WHOLE) | (length < BASE)
        used.append((number, fit))
    found: list[Registration] = []
    for best in np.argsort(-total)[: _LOOKED_AT * most]:
        origin, factor = complex(origins[best]), complex(factors[best])
        if len(found) < most and all(
            abs(origin - o.origin) + abs(factor - o.factor) * span > _OTHER_PLACING for o in found
        ):
            claims: dict[int, int] = {}
            for (start, end, _), (number, fit) in zip(strokes, used, strict=True):
                line = ink.lines[number[best]]
                if fit[best] > _CLAIMS:
                    inked = line.inked(origin + start * factor, origin + end * factor)
                    claims[line.number] = claims.get(line.number, 0) | inked
            found.append(Registration(float(total[best]), origin, factor, bool(whole[best]), claims))
    return found


def _corners(strokes: Sequence[FigureStroke], span: float) -> Iterator[tuple[complex, complex, complex]]:
    """A corner of a figure, the far end of a stroke from it, and the direction of another stroke there."""
    for first, second in permutations(strokes, 2):
        if not first.spare and abs(first.end - first.start) > _LEADING * span:
            way = unit(second.end - second.start)
            for corner, far in (first[:2], first[1::-1]):
                along = (corner - second.start) / (second.end - second.start)
                if (
                    abs(along.imag) < 1e-6
                    and -1e-6 < along.real < 1 + 1e-6
                    and abs((way / unit(far - corner)).imag) > WIDE
                ):
                    yield corner, far, way


def anywhere(
    ink: Ink, figure: Sequence[FigureStroke], turn: float, most: int, *, level: bool = False
) -> list[Registration]:
    """Placings at any angle, or only `level` ones. Each has a corner of the figure on a crossing at the same angle."""
    strokes, span = _distinct(figure)
    long = [line for line in ink.free if line.length > BASE][:_MOST_LINES]
    crossings = [
        (line, one) for line in long for one in ink.stations(line) if one.crossing and one.crossing.length > BASE
    ]
    angles = np.array([(one.crossing or line).way / line.way for line, one in crossings], complex)
    origins, factors = [], []
    for corner, far, way in list(_corners(strokes, span))[:_MOST_CORNERS]:
        for index in np.flatnonzero(abs((angles * unit(far - corner) / way).imag) < SIGMAS * turn):
            line, station = crossings[index]
            for other in () if level and skew(line.way, unit(far - corner)) > SIGMAS * turn else ink.places(line):
                if abs(other - station.at) > BASE:
                    factors.append((other - station.at) / (far - corner))
                    origins.append(station.at - corner * factors[-1])
    found = rate(ink, figure, np.array(origins), np.array(factors), turn, most)
    return [_trued(ink, strokes, placing) for placing in found]


def _trued(ink: Ink, strokes: Sequence[FigureStroke], placing: Registration) -> Registration:
    """Turn a placing to agree with all of its lines, and not just the one that it began from."""
    starts, ends = (placing.origin + np.array([stroke[end] for stroke in strokes]) * placing.factor for end in (0, 1))
    fit, number = ink.support(starts, ends, _BESIDE, _TRUING)
    weights = np.where(fit > _CLAIMS, np.minimum(abs(ends - starts), _TRUING_LENGTH), 0.0)
    turn = np.sum(weights * (ink.ways[number] / (ends - starts) * abs(ends - starts)) ** 2)
    return placing._replace(factor=placing.factor * cmath.rect(1, cmath.phase(turn) / 2))
