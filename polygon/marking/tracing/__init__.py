"""From the lines of a page to the student's points. No letter is read: a polygon is known by its lines' directions."""

import cmath
import math
from collections.abc import Iterator, Mapping, Sequence
from itertools import chain
from typing import NamedTuple

from polygon.kernel.perturbation import PerturbedReading
from polygon.marking.drawing import Drawing
from polygon.marking.marker import drawing_error
from polygon.marking.marker.key import Key, place
from polygon.marking.marker.mistakes import COMMON, speed_of, times
from polygon.marking.tracing import page_registration
from polygon.marking.tracing.beam_search import BeamSearch, PolygonReading, SearchBudget
from polygon.marking.tracing.bold_ink import BoldInk
from polygon.marking.tracing.dimension_lines import without_dimensions
from polygon.marking.tracing.ink import REACH, Ink, unit
from polygon.marking.tracing.page_registration import Registration
from polygon.marking.tracing.strokes import Spot

_SEEDS, _RESCALINGS = 8, 4
# Scales that differ by less than this share are one.
_SAME_SCALE = 0.05
# What a polygon must be worth to count as there, and a space diagram to tell which way is up.
_THERE, _BEARING = 7.0, 8.0
# The cost of a polygon that does not start from its printed pole.
_MOVED = 12.0
# The cost of a page that is not the way up that its picture has, and how far it may lean and still be that way up.
_TURNED, _NEARLY_UPRIGHT = 3.0, math.radians(12)
_TURN = math.radians(1.5)
# A space diagram has short links, set out by protractor, and their directions are that much less sure.
_SHORT_LINKS = 1.4


class PagePriors(NamedTuple):
    """What is known of a page beforehand: any stated scales, and on a worksheet the printed poles."""

    scales: Mapping[str, float] = {}
    poles: Mapping[str, complex] = {}


class PageReading(NamedTuple):
    """One way to read a page. Multiplied by `turn`, its places are upright, and so they are in `ink` and the traces.

    Each polygon that is there has its readings, best first. `space` is where the space diagram was found.
    """

    score: float
    turn: complex
    ink: Ink
    traces: Mapping[str, Sequence[PolygonReading]]
    assembly: int | None = None
    space: Registration | None = None


class _Orientation(NamedTuple):
    turn: complex
    assembly: int | None
    score: float
    space: Registration | None = None


def read_page(key: Key, drawing: Drawing, setting: PagePriors) -> list[PageReading]:
    """The ways to read a page, best first."""
    segments, pages = without_dimensions(drawing.segments), list[PageReading]()
    ink = Ink.of(segments, BoldInk.of(segments, drawing.ink_map) if drawing.is_bold else None)
    if not ink.lines:
        return pages
    effort = SearchBudget()
    for bearing in _bearings(key, ink, drawing, setting):
        pages.append(_PageReader(key, ink.turned(bearing.turn), drawing, setting, bearing, effort).read())
        best = max(pages, key=lambda page: page.score)
        # A velocity polygon is often like its space diagram, a quarter turn round. So upright is always tried.
        is_tried = any(is_upright(page.turn) for page in pages)
        if (effort.left <= 0 and is_tried) or (_is_plain(key, best) and (is_upright(best.turn) or best.space)):
            break
    return sorted(pages, key=lambda page: -page.score)


def is_upright(turn: complex) -> bool:
    return abs(cmath.phase(turn)) < _NEARLY_UPRIGHT


def _is_plain(key: Key, page: PageReading) -> bool:
    """Whether all that is needed was found, with one mistake at most, and is too much to have come by chance."""
    traces = [found[0] for found in page.traces.values()]
    whole = {goal.diagram for goal in key.needed} <= page.traces.keys()
    return whole and all(trace.is_sound(key) for trace in traces) and page.score > 45


def _reading(key: Key, assembly: int | None, reading: PerturbedReading | None = None) -> PerturbedReading:
    reading = reading or key.true
    return reading if assembly is None else reading.but(key.assemblies[assembly][1])


def _moves_a_needed_point(key: Key, assembly: int) -> bool:
    needed, other = key.rests_on(*(goal.fix.point for goal in key.needed)), _reading(key, assembly)
    shifts = (
        abs(place(other[goal.fix.point]) - place(goal.fix.point.value)) / (key.span(goal.diagram) or 1)
        for goal in key.needed
    )
    return all(needed >> side.index & 1 for side in key.assemblies[assembly][1]) and max(shifts) > 1e-6


def _bearings(key: Key, ink: Ink, drawing: Drawing, setting: PagePriors) -> Iterator[_Orientation]:
    """The likeliest ways up, from the space diagram, and failing that from the polygons themselves."""
    assemblies = [None, *range(min(len(key.assemblies), 7))]
    turn = math.hypot(_TURN * drawing.hand, drawing.slack)
    # Without a space diagram of the student's own, another assembly only shows if it moves a point that is needed.
    telling = [one for one in assemblies if one is None or _moves_a_needed_point(key, one)][:4]
    if setting.poles:
        yield from (_Orientation(1, assembly, 0.0 if assembly is None else -_MOVED - COMMON) for assembly in telling)
        return
    found = []
    for assembly in assemblies:
        for one in page_registration.anywhere(
            ink,
            page_registration.space_figure(key, _reading(key, assembly)),
            _SHORT_LINKS * turn,
            4,
            level=drawing.upright,
        ):
            if one.whole and one.log_likelihood > _BEARING and (not drawing.upright or one.factor.real > 0):
                way = unit(one.factor).conjugate()
                found.append(_Orientation(way, assembly, one.log_likelihood - COMMON * (assembly is not None), one))
    tried: list[_Orientation] = []

    def fresh(candidates: list[_Orientation], most: int) -> Iterator[_Orientation]:
        limit = len(tried) + most
        for one in sorted(candidates, key=lambda one: -one.score):
            if len(tried) < limit and all(
                abs(one.turn - old.turn) > turn or one.assembly != old.assembly for old in tried
            ):
                tried.append(one)
                score = one.score if one.space else 0.0 if one.assembly is None else -COMMON
                yield one._replace(score=score if is_upright(one.turn) else score - _TURNED)

    if drawing.is_bold and not drawing.upright:
        yield from fresh([one for one in found if is_upright(one.turn)] or [_Orientation(1, None, 0.0)], 1)
    yield from fresh(found, 2)
    if not drawing.upright:
        yield from fresh([_Orientation(1, None, 0.0)], 1)
    found = []
    for assembly in telling:
        price = COMMON * (assembly is not None)
        # No camera turned a screenshot, so only its space diagram can say that it is not upright.
        if drawing.upright or (drawing.ink_map and not drawing.slack):
            found.append(_Orientation(1, assembly, -price))
            continue
        for diagram in key.polygons:
            for one in page_registration.anywhere(
                ink, page_registration.polygon_figure(key, _reading(key, assembly), diagram), turn, 1
            ):
                way = unit(one.factor).conjugate()
                found += [
                    _Orientation(way, assembly, one.log_likelihood - price),
                    _Orientation(-way, assembly, one.log_likelihood - price - COMMON),
                ]
    yield from fresh(found, 4 if drawing.upright else 3)


class _PageReader:
    def __init__(
        self, key: Key, ink: Ink, drawing: Drawing, setting: PagePriors, bearing: _Orientation, effort: SearchBudget
    ) -> None:
        self.effort = effort
        self.key, self.ink, self.setting, self.bearing = key, ink, setting, bearing
        self.turn, self.hand = math.hypot(_TURN * drawing.hand, drawing.slack), drawing.hand
        scales = {
            name: scale
            for name, scale in drawing_error.usual_scales(key).items()
            if name != "space" or not setting.poles
        }
        self.shaky = _reading(key, bearing.assembly, drawing_error.shaky(key, scales, drawing.slack, drawing.hand))

    def read(self) -> PageReading:
        key, bearing = self.key, self.bearing
        reading, ink = _reading(key, bearing.assembly), self.ink.without(bearing.space.claims if bearing.space else {})
        velocities = self._follow("velocity", [reading], ink)
        # Velocity lines are parallel to tangential ones, so the acceleration polygon has its say in which they are.
        rivals = [
            one
            for one in velocities[1:]
            if abs(one.pole.at - velocities[0].pole.at) > 8
            and (
                one.score > velocities[0].score - 4
                or (velocities[0].mistake_cost and not one.mistake_cost and one.is_sound(key))
            )
        ]
        firsts: list[PolygonReading | None] = [*velocities[:1], *rivals[:1]]
        pages = []
        for first in firsts or [None]:
            traces = {"velocity": [first, *(one for one in velocities if one is not first)] if first else []}
            traces["acceleration"] = self._follow(
                "acceleration", self._speeds(first) if first else [reading], ink.without(first.claims) if first else ink
            )
            traces = {diagram: found for diagram, found in traces.items() if found}
            score = bearing.score + sum(found[0].score for found in traces.values())
            pages.append(PageReading(score, bearing.turn, ink, traces, bearing.assembly, bearing.space))
        return max(pages, key=lambda page: page.score)

    def _speeds(self, trace: PolygonReading) -> list[PerturbedReading]:
        """The velocities that the student may have gone on with. If their first vector is not to the stated scale,
        the scale may be their own, or the vector may be wrong on paper alone, or the speed itself may be wrong."""
        goal, first = trace.found[0]
        driver, stated = self.key.space.mechanism.drivers[0], self.setting.scales.get("velocity")
        speed, due = speed_of(self.key, driver.key), place(goal.fix.point.value)
        if not (due and first.point.at != trace.pole.at and any(speed in one.size.parents for one in goal.drawn)):
            return [trace.reading]
        own = due / (first.point.at - trace.pole.at)
        sense = -1 if abs(cmath.phase(own)) > 2.5 else 1
        ways = [(trace.per_mm, 1.0)]
        if stated and abs(abs(own) / stated - 1) > 0.05:
            ways = [(abs(own), 1.0), (stated, 1.0), (stated, stated / abs(own))]
        return [trace.scaled(per_mm).but({speed: times(speed, sense * factor)}) for per_mm, factor in ways]

    def _follow(self, diagram: str, readings: Sequence[PerturbedReading], ink: Ink) -> list[PolygonReading]:
        key, follower = self.key, BeamSearch(self.key, ink, diagram, self.shaky, self.effort, self.hand)
        stated, pole = self.setting.scales.get(diagram), self.setting.poles.get(diagram)
        traces: list[PolygonReading] = []
        if stated and pole is not None:
            traces = follower.follow(
                PolygonReading(one, Spot(pole, 0.6), stated, basis=n) for n, one in enumerate(readings)
            )
        further = chain(
            self._whole(diagram, readings[0], ink),
            self._from_pole(diagram, readings[0], ink),
            self._astray(diagram, readings[0], ink),
        )
        for seeds in (self._seeds(diagram, readings, ink), further if pole is None else ()):
            sound = (
                traces
                and traces[0].is_sound(key)
                and not (traces[0].mistake_cost and (pole is not None or ink.is_bold))
            )
            if not sound and (self.effort.left > 0 or not traces):
                traces = sorted(traces + follower.follow(seeds), key=lambda one: -one.score)
        if traces and traces[0].mistake_cost and not stated:
            traces = sorted(traces + follower.follow(self._rescaled(readings, traces)), key=lambda one: -one.score)
        least = _THERE if pole is None else 0.0
        return traces if traces and traces[0].score + min(traces[0].mistake_cost, _THERE) > least else []

    def _seeds(self, diagram: str, readings: Sequence[PerturbedReading], ink: Ink) -> Iterator[PolygonReading]:
        key, stated, pole = self.key, self.setting.scales.get(diagram), self.setting.poles.get(diagram)
        for basis, reading in enumerate(readings):
            firsts = [place(reading[one.head]) - place(reading[one.tail]) for one in key.goals_of(diagram)[0].drawn]
            firsts = [first for first in firsts if abs(first) > 0.05 * key.span(diagram) > 0]
            for one in page_registration.upright(
                ink, page_registration.polygon_figure(key, reading, diagram), firsts, self.turn, _SEEDS
            ):
                per_mm, moved = 1 / abs(one.factor), pole is not None and abs(one.origin - pole) > 2.5
                if moved and any(abs(one.origin - other) < 8 for other in self.setting.poles.values() if other != pole):
                    continue
                if pole is None or moved or not stated or abs(per_mm / stated - 1) > 0.05:
                    cost = _MOVED if moved else COMMON * (pole is not None)
                    yield PolygonReading(reading, Spot(one.origin), per_mm, cost=cost, basis=basis)

    def _rescaled(
        self, readings: Sequence[PerturbedReading], traces: Sequence[PolygonReading]
    ) -> Iterator[PolygonReading]:
        """If the vector that set the scale is the wrong one, any vector that then seems wrong may set the right one."""
        best = traces[0]
        scales = [best.per_mm]
        for trace in [one for one in traces if abs(one.pole.at - best.pole.at) < REACH]:
            for per_mm in trace.scales_of_parts():
                if len(scales) <= _RESCALINGS and all(abs(per_mm / one - 1) > _SAME_SCALE for one in scales):
                    scales.append(per_mm)
                    yield PolygonReading(readings[trace.basis], trace.pole, per_mm, basis=trace.basis)

    def _whole(self, diagram: str, reading: PerturbedReading, ink: Ink) -> Iterator[PolygonReading]:
        """Poles and scales from the rest of a polygon, whose first vector may be lost in another line."""
        for one in page_registration.anywhere(
            ink, page_registration.polygon_figure(self.key, reading, diagram), self.turn, 3, level=True
        ):
            if not ink.is_bold:
                yield PolygonReading(reading, Spot(one.origin, 1.2), 1 / abs(one.factor))
            elif (pole := ink.corner_near(one.origin)) is not None:
                yield PolygonReading(reading, Spot(pole), 1 / abs(one.factor))

    def _from_pole(self, diagram: str, reading: PerturbedReading, ink: Ink) -> Iterator[PolygonReading]:
        """Poles and scales from the other known vectors that start at the pole, for when the first is not drawn."""
        chains = [one for goal in self.key.goals_of(diagram)[1:] if goal in self.key.needed for one in goal.fix.chains]
        known = [one[0] for one in chains if one[0].term.size and not abs(place(one[0].tail.value))]
        for vector in [place(reading[one.head]) for one in known[:2] if ink.is_bold]:
            for pole, head in page_registration.arrows(ink, vector, self.turn)[:_SEEDS]:
                yield PolygonReading(reading, Spot(pole), abs(vector) / abs(head - pole))

    def _astray(self, diagram: str, reading: PerturbedReading, ink: Ink) -> Iterator[PolygonReading]:
        """Poles and scales for a polygon whose first vector is in the wrong direction, from the lines at its ends."""
        first, *others = self.key.goals_of(diagram)
        routes = [route for goal in others[:2] for route in goal.fix.chains]
        ways = [
            [
                place(reading[one.locus].direction)
                for route in routes
                if (route[0].tail is first.fix.point) is head
                for one in route
            ]
            for head in (False, True)
        ]
        ways[1] += [place(reading[one.locus].direction) for one in first.drawn[1:]]
        if size := abs(place(reading[first.drawn[0].head])) if first.drawn else 0.0:
            for pole, head in page_registration.spanning(ink, ways[0], ways[1], self.turn)[:_SEEDS]:
                yield PolygonReading(reading, Spot(pole), size / abs(head - pole))
