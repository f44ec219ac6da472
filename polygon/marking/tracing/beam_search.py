"""Following one polygon along the page's lines, point by point, keeping the likeliest few readings of it."""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

from polygon.kernel import Move
from polygon.kernel.perturbation import PerturbedReading, Replacement
from polygon.marking.marker import drawing_error
from polygon.marking.marker.key import Goal, Key, aimed, fixed, place, point_at
from polygon.marking.marker.mistakes import FACTORS, RARE, has_shape, share_of, whole_length
from polygon.marking.tracing.crossings import by_crossing
from polygon.marking.tracing.findings import Finding, Scene, by_laying
from polygon.marking.tracing.images import by_image
from polygon.marking.tracing.ink import REACH, Claims, Ink, Ruled
from polygon.marking.tracing.leftover import loose_corners, loose_ends
from polygon.marking.tracing.readings import PolygonReading, SmallPolygon
from polygon.marking.tracing.small_polygons import NextFigure, next_figures
from polygon.marking.tracing.strokes import Spot, Wanted
from polygon.methods.polygons.terms import DrawnTerm

# How many readings are kept, how many once the budget is spent, and how far behind the best one may be.
_WIDTH, _NARROW, _DEPTH = 14, 4, 15.0
# How many findings of a point are kept, and how many readings may go on in another figure.
_FINDINGS, _CONTINUED = 24, 3
_STEPS = 260
# The log-likelihood of an arrowhead at the end of a vector, against its being there by chance.
_ARROWHEAD = 2.2
# The costs of a corner, and of the end of a stroke, that a reading leaves over.
_LOOSE_CORNER, _LOOSE_END = 3.0, 2.5
# The cost of a needed point that is nowhere to be found, and in millimetres the doubt in where it is put.
_NOT_FOUND, _UNPLACED = 9.0, 2.0
# A direction is never doubted by more than this.
_WIDEST_TURN = math.radians(4)
# In millimetres: no vector on a page is longer than this, and a line to a point may pass this far beside it.
_LONGEST, _BESIDE = 900.0, 1.2
# Besides the pole, a vector may be wrongly started from this many of the latest points.
_LATEST = 4


class SearchBudget:
    """How many more steps may be worked out on a page. It is counted, not timed, so any machine gives one verdict."""

    def __init__(self) -> None:
        self.left = _STEPS


class BeamSearch:
    """`shaky` tells how far each direction may be out."""

    def __init__(
        self, key: Key, ink: Ink, diagram: str, shaky: PerturbedReading, budget: SearchBudget, hand: float
    ) -> None:
        self.budget, self.hand = budget, hand
        self.key, self.ink, self.goals = key, ink, key.goals_of(diagram)
        ways = {one.locus: place(shaky[one.locus].direction) for goal in self.goals for one in goal.drawn}
        self.turns = {
            locus: min(max(drawing_error.spread(way), drawing_error.SET_SQUARE), _WIDEST_TURN)
            for locus, way in ways.items()
        }
        self._known: dict[Any, list[Finding]] = {}

    def follow(self, seeds: Iterable[PolygonReading]) -> list[PolygonReading]:
        traces = list(seeds)
        for goal in self.goals if traces else ():
            children = [one for trace in traces for one in self._children(trace, goal, NextFigure(trace.figure, 0))]
            children += self._elsewhere(traces, goal, max(children, key=lambda child: child.score))
            traces = [one._replace(reading=one.reading.but(_taken(one))) for one in self._likeliest(children)]
        return [self._with_leftovers(one) for one in traces] if self.ink.is_bold else traces

    def _with_leftovers(self, trace: PolygonReading) -> PolygonReading:
        """Bold ink has no stray marks, so a whole reading pays for each corner and end that it passes over."""
        cost = _LOOSE_CORNER * loose_corners(self.ink, trace) + _LOOSE_END * loose_ends(self.ink, trace)
        return trace._replace(score=trace.score - cost)

    def _elsewhere(
        self, traces: Sequence[PolygonReading], goal: Goal, best: PolygonReading
    ) -> Iterator[PolygonReading]:
        """A point that is not plainly in the figure so far may be in a small polygon of its own."""
        last = best.found[-1][1]
        if len(best.found) < 3 or goal not in self.key.needed or (last.seen and not last.mistake_cost):
            return
        for trace in traces[:_CONTINUED]:
            for onward in next_figures(self.ink, trace, goal, drawing_error.SET_SQUARE * self.hand):
                yield from (one for one in self._children(trace, goal, onward) if one.found[-1][1].seen)

    def _likeliest(self, children: list[PolygonReading]) -> list[PolygonReading]:
        children.sort(key=lambda child: -child.score)
        width = _WIDTH if self.budget.left > 0 else _NARROW
        kept: list[PolygonReading] = []
        for child in children:
            # One that has no mistake is always kept, as the rival of those that have.
            first_faultless = not child.mistake_cost and all(one.mistake_cost for one in kept)
            fits = len(kept) < width and child.score > children[0].score - _DEPTH
            if first_faultless or (fits and not any(map(child.like, kept))):
                kept.append(child)
        return kept

    def _wanted(self, trace: PolygonReading, drawn: DrawnTerm, per_mm: float | None = None) -> Wanted:
        """With no scale, only its direction."""
        way = place(trace.reading[drawn.term.line].direction) * (1j if drawn.term.across else 1)
        if not (per_mm and drawn.term.size):
            return Wanted(way, self.turns[drawn.locus])
        factors = tuple((factor, cost) for factor, (_, cost) in FACTORS[drawn.term.symbol.part].items())
        return Wanted(way, self.turns[drawn.locus], trace.reading[drawn.size] / per_mm, factors, self.hand)

    def _scene(self, trace: PolygonReading, goal: Goal, figure: SmallPolygon) -> Scene:
        fix = goal.fix
        later = [
            one for other in self.goals for chain in other.fix.chains if chain[0].tail is fix.point for one in chain
        ]
        movable = frozenset(
            (side, number)
            for side, chain in enumerate(fix.chains)
            for number, one in enumerate(chain)
            if one.term.symbol.part == "coriolis"
        )
        return Scene(
            self.ink,
            [trace.spot(start, figure) for start in fix.base or [chain[0].tail for chain in fix.chains]],
            [[self._wanted(trace, one, figure.per_mm) for one in chain] for chain in fix.chains],
            [trace.spot(point, figure) for point in goal.earlier[:1] + goal.earlier[1:][-_LATEST:]],
            [self._wanted(trace, one) for one in later],
            movable,
            self.hand,
        )

    def _findings(self, scene: Scene, goal: Goal) -> list[Finding]:
        lengths = [one.length or 0.0 for chain in scene.chains for one in chain]
        if not all(abs(length) < _LONGEST for length in lengths):
            return []
        # Scenes that differ by a fraction of a millimetre have the same findings.
        places = (round(3 * part) for spot in scene.starts for part in (spot.at.real, spot.at.imag))
        name = (goal.name, *places, *(round(2 * length) for length in lengths), round(scene.others[0].at.real))
        if name not in self._known:
            found: Iterable[Finding]
            self.budget.left -= 1
            if goal.fix.base:
                found = by_image(scene, share_of(goal) if has_shape(self.key, goal) else None)
            else:
                found = (by_crossing if len(scene.chains) == 2 else by_laying)(scene)
            ranked = sorted(found, key=lambda one: one.cost - self.ink.log_likelihood(_claimed({}, one.inked)))
            kept = ranked[:_FINDINGS] + [one for one in ranked[_FINDINGS:] if not one.mistake_cost][:1]
            self._known[name] = [self._joined(scene, one) for one in kept]
        return self._known[name]

    def _joined(self, scene: Scene, finding: Finding) -> Finding:
        """Lines to a point from the pole and from the starts of its chains need not be drawn, but tell if they are."""
        point, inked = finding.point, []
        for start in {spot.at for spot in (scene.others[0], *scene.starts)}:
            if line := self.ink.joining(start, point.at, max(_BESIDE, 1.5 * point.sigma)):
                inked.append((line, line.inked(start, point.at)))
        ends = [end for _, tail, head in finding.strokes if abs(head - tail) > 2 * REACH for end in (tail, head)]
        if finding.seen and not finding.strokes:
            ends = [point.at]
        tips = {self.ink.tip_near(end) for end in ends} - {None}
        return finding._replace(inked=(*finding.inked, *inked), cost=finding.cost - _ARROWHEAD * len(tips))

    def _children(self, trace: PolygonReading, goal: Goal, onward: NextFigure) -> Iterator[PolygonReading]:
        figure, is_needed = onward.figure, goal in self.key.needed
        findings = self._findings(self._scene(trace, goal, figure), goal)
        if not (is_needed and findings):
            due = figure.pole.at + place(trace.reading[goal.fix.point]) / figure.per_mm
            unplaced = Finding(Spot(due if math.isfinite(abs(due)) else 0j, _UNPLACED), _NOT_FOUND if is_needed else 0)
            # A point that need not be there is only believed to be wrong in a known way.
            findings = [*(one for one in findings if one.mistake_cost <= RARE and one.seen), unplaced]
        for finding in findings:
            claims = _claimed(trace.claims, (*onward.inked, *finding.inked))
            cost = trace.cost + onward.cost + finding.cost
            yield trace._replace(
                claims=claims,
                cost=cost,
                mistake_cost=trace.mistake_cost + finding.mistake_cost,
                score=self.ink.log_likelihood(claims) - cost,
                found=(*trace.found, (goal, finding)),
                figures=(*trace.figures, figure),
            )


def _taken(trace: PolygonReading) -> Mapping[Move[Any], Replacement]:
    """The student's last point, and the directions that it was found along."""
    (goal, finding), figure = trace.found[-1], trace.figure
    changes: dict[Move[Any], Replacement] = {
        goal.fix.point: fixed(point_at((finding.point.at - figure.pole.at) * figure.per_mm))
    }
    changes |= {one.size: whole_length(one) for one in goal.drawn if not one.term.size}
    for (chain, number), vector in finding.parts:
        if not (drawn := goal.fix.chains[chain][number]).term.size:
            due = place(trace.reading[drawn.locus].direction)
            changes[drawn.locus] = aimed(drawn.locus, vector if (vector / due).real > 0 else -vector)
    return changes


def _claimed(claims: Claims, inked: Iterable[tuple[Ruled, int]]) -> Claims:
    found = dict(claims)
    for line, ink in inked:
        found[line.number] = found.get(line.number, 0) | ink
    return found
