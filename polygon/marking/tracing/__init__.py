"""From the lines of a page to the student's points. No letter is read: a polygon is known by its lines' directions.

The stages, in order:

1. `dimension_lines` takes away what only measures the drawing, and `ink` joins the rest into lines.
2. `orientations` finds the likely ways up, from the space diagram or from the polygons.
3. `seeds` finds where each polygon's pole may be, and its scale.
4. `beam_search` follows the polygon from each seed. A point is found by `findings`, `crossings` or `images`, perhaps in
   one of the `small_polygons`.
5. `leftover` weighs the ink that the best reading does not account for.

`python -m polygon.marking.debugging` draws what they saw.
"""

import cmath
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from polygon.kernel.perturbation import PerturbedReading
from polygon.marking.drawing import Drawing
from polygon.marking.marker import drawing_error
from polygon.marking.marker.key import Key, place
from polygon.marking.marker.mistakes import speed_of, times
from polygon.marking.tracing.beam_search import BeamSearch, SearchBudget
from polygon.marking.tracing.bold_ink import BoldInk
from polygon.marking.tracing.dimension_lines import without_dimensions
from polygon.marking.tracing.ink import Ink
from polygon.marking.tracing.orientations import Orientation, assembled, is_upright, orientations, turn_doubt
from polygon.marking.tracing.page_registration import Registration
from polygon.marking.tracing.readings import PolygonReading
from polygon.marking.tracing.seeds import OTHER_POLE, SAME_SCALE, PagePriors, Seeds

__all__ = ["PagePriors", "PageReading", "is_upright", "read_page"]

# What a polygon must be worth to count as there, and a page to be more than could have come by chance.
_THERE, _PLAIN_PAGE = 7.0, 45.0
# A velocity polygon that is no more than this behind the best may yet be the one.
_RIVAL = 4.0
# A first vector that is turned by more than this, in radians, is drawn in the opposite sense.
_REVERSED = 2.5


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


def read_page(key: Key, drawing: Drawing, priors: PagePriors) -> list[PageReading]:
    """The ways to read a page, best first."""
    segments, pages = without_dimensions(drawing.segments), list[PageReading]()
    ink = Ink.of(segments, BoldInk.of(segments, drawing.ink_map) if drawing.is_bold else None)
    if not ink.lines:
        return pages
    budget = SearchBudget()
    for way_up in orientations(key, ink, drawing, is_printed=bool(priors.poles)):
        pages.append(_PageReader(key, ink.turned(way_up.turn), drawing, priors, way_up, budget).read())
        best = max(pages, key=lambda page: page.score)
        # A velocity polygon is often like its space diagram, a quarter turn round. So upright is always tried.
        is_spent = budget.left <= 0 and (drawing.is_sideways or any(is_upright(page.turn) for page in pages))
        if is_spent or (_is_plain(key, best) and (is_upright(best.turn) or best.space)):
            break
    return sorted(pages, key=lambda page: -page.score)


def _is_plain(key: Key, page: PageReading) -> bool:
    """Whether all that is needed was found, with one mistake at most, and is too much to have come by chance."""
    is_whole = {goal.diagram for goal in key.needed} <= page.traces.keys()
    return is_whole and all(found[0].is_sound(key) for found in page.traces.values()) and page.score > _PLAIN_PAGE


class _PageReader:
    def __init__(
        self, key: Key, ink: Ink, drawing: Drawing, priors: PagePriors, way_up: Orientation, budget: SearchBudget
    ) -> None:
        self.key, self.ink, self.priors, self.way_up, self.budget = key, ink, priors, way_up, budget
        self.turn, self.hand = turn_doubt(drawing), drawing.hand
        scales = drawing_error.usual_scales(key)
        if priors.poles:
            del scales["space"]
        self.shaky = assembled(key, way_up.assembly, drawing_error.shaky(key, scales, drawing.slack, drawing.hand))

    def read(self) -> PageReading:
        way_up, reading = self.way_up, assembled(self.key, self.way_up.assembly)
        ink = self.ink.without(way_up.space.claims if way_up.space else {})
        velocities = self._follow("velocity", [reading], ink)
        # Velocity lines are parallel to tangential ones, so the acceleration polygon has its say in which they are.
        rivals = [one for one in velocities[1:] if self._rivals(one, velocities[0])]
        firsts: list[PolygonReading | None] = [*velocities[:1], *rivals[:1]]
        pages = []
        for first in firsts or [None]:
            traces = {"velocity": [first, *(one for one in velocities if one is not first)] if first else []}
            traces["acceleration"] = self._follow(
                "acceleration", self._speeds(first) if first else [reading], ink.without(first.claims) if first else ink
            )
            traces = {diagram: found for diagram, found in traces.items() if found}
            score = way_up.score + sum(found[0].score for found in traces.values())
            pages.append(PageReading(score, way_up.turn, ink, traces, way_up.assembly, way_up.space))
        return max(pages, key=lambda page: page.score)

    def _rivals(self, other: PolygonReading, best: PolygonReading) -> bool:
        is_cleaner = bool(best.mistake_cost) and not other.mistake_cost and other.is_sound(self.key)
        return abs(other.pole.at - best.pole.at) > OTHER_POLE and (other.score > best.score - _RIVAL or is_cleaner)

    def _speeds(self, trace: PolygonReading) -> list[PerturbedReading]:
        """The velocities that the student may have gone on with. If their first vector is not to the stated scale,
        the scale may be their own, or the vector may be wrong on paper alone, or the speed itself may be wrong."""
        goal, first = trace.found[0]
        driver, stated = self.key.space.mechanism.drivers[0], self.priors.scales.get("velocity")
        speed, due = speed_of(self.key, driver.key), place(goal.fix.point.value)
        if not (due and first.point.at != trace.pole.at and any(speed in one.size.parents for one in goal.drawn)):
            return [trace.reading]
        own = due / (first.point.at - trace.pole.at)
        sense = -1 if abs(cmath.phase(own)) > _REVERSED else 1
        ways = [(trace.per_mm, 1.0)]
        if stated and abs(abs(own) / stated - 1) > SAME_SCALE:
            ways = [(abs(own), 1.0), (stated, 1.0), (stated, stated / abs(own))]
        return [trace.scaled(per_mm).but({speed: times(speed, sense * factor)}) for per_mm, factor in ways]

    def _follow(self, diagram: str, readings: Sequence[PerturbedReading], ink: Ink) -> list[PolygonReading]:
        """From the likeliest seeds first, and from others only while no reading is good enough."""
        search = BeamSearch(self.key, ink, diagram, self.shaky, self.budget, self.hand)
        seeds = Seeds(self.key, diagram, readings, ink, self.priors, self.turn)
        is_printed = diagram in self.priors.poles
        traces: list[PolygonReading] = []

        def follow(some: Iterable[PolygonReading]) -> None:
            traces.extend(search.follow(some))
            traces.sort(key=lambda one: -one.score)

        follow(seeds.printed())
        for some in (seeds.from_first_vector(), () if is_printed else seeds.from_other_vectors()):
            is_sound = bool(traces) and traces[0].is_sound(self.key)
            is_enough = is_sound and not (traces[0].mistake_cost and (is_printed or ink.is_bold))
            if not is_enough and (self.budget.left > 0 or not traces):
                follow(some)
        if traces and traces[0].mistake_cost and diagram not in self.priors.scales:
            follow(list(seeds.rescaled(traces)))
        least = 0.0 if is_printed else _THERE
        return traces if traces and traces[0].score + min(traces[0].mistake_cost, _THERE) > least else []
