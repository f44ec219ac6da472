"""The likely ways up of a page, and the ways in which its mechanism may have been put together."""

import cmath
import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from polygon.kernel.perturbation import PerturbedReading
from polygon.marking.drawing import Drawing
from polygon.marking.marker.key import Key, place
from polygon.marking.marker.mistakes import COMMON
from polygon.marking.tracing.ink import Ink, unit
from polygon.marking.tracing.page_registration import Registration, anywhere, polygon_figure, space_figure

# What a space diagram must be worth to tell which way is up, and what puts any diagram beyond doubt.
_TELLS, PLAINLY = 8.0, 15.0
# The cost of a polygon that does not start from its printed pole, or is not that of its printed space diagram.
MOVED = 12.0
# The cost of a page that is not the way up that its picture has, and how far it may lean and still be that way up.
_TURNED, _NEARLY_UPRIGHT = 3.0, math.radians(12)
# The cost of a way up that is not a quarter turn, when the page's writing runs sideways.
_ACROSS_WRITING = 9.0
# How far out a careful hand's line is.
_TURN = math.radians(1.5)
# A space diagram has short links, set out by protractor, and their directions are that much less sure.
_SHORT_LINKS = 1.4
# How many other assemblies are looked for in the space diagram, and in the polygons; and how many placings of each.
_ASSEMBLIES, _TELLING, _PLACINGS = 7, 4, 4
# How many ways up are tried from the space diagram, and from the polygons.
_FROM_SPACE, _FROM_POLYGONS = 2, 3


class Orientation(NamedTuple):
    """Multiplied by `turn`, the page's places are upright. `space` is where the space diagram is."""

    turn: complex
    assembly: int | None
    score: float
    space: Registration | None = None


def is_upright(turn: complex) -> bool:
    return abs(cmath.phase(turn)) < _NEARLY_UPRIGHT


def turn_doubt(drawing: Drawing) -> float:
    """How far out the direction of a line may be, in radians."""
    return math.hypot(_TURN * drawing.hand, drawing.slack)


def assembled(key: Key, assembly: int | None, reading: PerturbedReading | None = None) -> PerturbedReading:
    reading = reading or key.true
    return reading if assembly is None else reading.but(key.assemblies[assembly][1])


def orientations(key: Key, ink: Ink, drawing: Drawing, *, is_printed: bool) -> Iterator[Orientation]:
    """The likeliest first: from the space diagram, and failing that from the polygons themselves."""
    assemblies = [None, *range(min(len(key.assemblies), _ASSEMBLIES))]
    # Without a space diagram of the student's own, another assembly only shows if it moves a point that is needed.
    telling = [one for one in assemblies if one is None or _moves_a_needed_point(key, one)][:_TELLING]
    if is_printed:
        yield from (Orientation(1, one, 0.0 if one is None else -MOVED - COMMON) for one in telling)
        return
    tried = _Tried(drawing)
    found, as_it_is = list(_from_space(key, ink, drawing, assemblies)), Orientation(1, None, 0.0)
    if drawing.is_bold and not drawing.is_sideways:
        # A few strokes of a polygon can pass for a space diagram, which would then take them from it.
        yield from tried.fresh([one for one in found if is_upright(one.turn) and one.score > PLAINLY], 1)
        yield from tried.fresh([as_it_is], 1)
    yield from tried.fresh(found, _FROM_SPACE)
    if not (drawing.upright or drawing.is_sideways):
        yield from tried.fresh([as_it_is], 1)
    # No camera turned a screenshot, so only its space diagram or its writing can say that it is not upright.
    if drawing.upright or (drawing.ink_map and not drawing.slack and not drawing.is_sideways):
        yield from tried.fresh([Orientation(1, one, -_cost_of(one)) for one in telling], _TELLING)
    else:
        yield from tried.fresh(list(_from_polygons(key, ink, drawing, telling)), _FROM_POLYGONS)
        yield from tried.fresh([as_it_is], 1)


class _Tried:
    def __init__(self, drawing: Drawing) -> None:
        self.drawing = drawing
        self.ways: list[Orientation] = []

    def fresh(self, candidates: Sequence[Orientation], most: int) -> Iterator[Orientation]:
        """The best that have not been tried, with the score that each brings to its page."""
        limit = len(self.ways) + most
        for one in sorted(candidates, key=lambda one: self._cost_of_turn(one.turn) - one.score):
            if len(self.ways) < limit and not any(self._covers(old, one) for old in self.ways):
                self.ways.append(one)
                score = one.score if one.space else -_cost_of(one.assembly)
                yield one._replace(score=score - self._cost_of_turn(one.turn))

    def _cost_of_turn(self, turn: complex) -> float:
        if self.drawing.is_sideways:
            return 0.0 if abs(turn.imag) > abs(turn.real) else _ACROSS_WRITING
        return 0.0 if is_upright(turn) else _TURNED

    def _covers(self, old: Orientation, new: Orientation) -> bool:
        may_be_false = self.drawing.is_bold and bool(old.space) != bool(new.space) and old.score < 2 * PLAINLY
        return (
            abs(new.turn - old.turn) <= turn_doubt(self.drawing) and new.assembly == old.assembly and not may_be_false
        )


def _cost_of(assembly: int | None) -> float:
    return 0.0 if assembly is None else COMMON


def _moves_a_needed_point(key: Key, assembly: int) -> bool:
    needed, other = key.rests_on(*(goal.fix.point for goal in key.needed)), assembled(key, assembly)
    shifts = (
        abs(place(other[goal.fix.point]) - place(goal.fix.point.value)) / (key.span(goal.diagram) or 1)
        for goal in key.needed
    )
    return all(needed >> side.index & 1 for side in key.assemblies[assembly][1]) and max(shifts) > 1e-6


def _from_space(key: Key, ink: Ink, drawing: Drawing, assemblies: Sequence[int | None]) -> Iterator[Orientation]:
    for assembly in assemblies:
        figure = space_figure(key, assembled(key, assembly))
        for one in anywhere(ink, figure, _SHORT_LINKS * turn_doubt(drawing), _PLACINGS, level=drawing.upright):
            if one.whole and one.log_likelihood > _TELLS and (not drawing.upright or one.factor.real > 0):
                yield Orientation(unit(one.factor).conjugate(), assembly, one.log_likelihood - _cost_of(assembly), one)


def _from_polygons(key: Key, ink: Ink, drawing: Drawing, assemblies: Sequence[int | None]) -> Iterator[Orientation]:
    """A polygon that is upside down is that of the crank turned the other way."""
    for assembly in assemblies:
        for diagram in key.polygons:
            for one in anywhere(ink, polygon_figure(key, assembled(key, assembly), diagram), turn_doubt(drawing), 1):
                way, score = unit(one.factor).conjugate(), one.log_likelihood - _cost_of(assembly)
                yield Orientation(way, assembly, score)
                yield Orientation(-way, assembly, score - COMMON)
