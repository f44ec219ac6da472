"""Following one polygon along the page's lines, point by point, keeping the likeliest few readings of it."""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from types import MappingProxyType
from typing import Any, NamedTuple

from polygon.kernel import Move, Point
from polygon.kernel.perturbation import PerturbedReading, Replacement
from polygon.marking.marker import drawing_error
from polygon.marking.marker.drawn import Polygon
from polygon.marking.marker.key import Goal, Key, aimed, fixed, place, point_at
from polygon.marking.marker.mistakes import FACTORS, RARE, has_shape, share_of, whole_length
from polygon.marking.tracing.findings import Finding, Scene, by_crossing, by_image, by_laying
from polygon.marking.tracing.ink import REACH, Claims, Ink, log_likelihood
from polygon.marking.tracing.strokes import Spot, Wanted
from polygon.methods.polygons.terms import DrawnTerm

_WIDTH, _DEPTH = 14, 15.0
_CHILDREN = 12
_STEPS = 260
# Readings through the same points are still two if their scales differ by this share, as when one length is wrong.
_OTHER_SCALE = 0.07
# The log-likelihood of an arrowhead at the end of a vector, against its being there by chance.
_ARROWHEAD = 1.5
# How far past each end a line is often ruled, in millimetres.
_OVERSHOOT = 20


class PolygonReading(NamedTuple):
    """One reading of a polygon so far. Its `reading` of the construction has the student's own points in it."""

    reading: PerturbedReading
    pole: Spot
    per_mm: float
    claims: Claims = MappingProxyType({})
    cost: float = 0.0
    mistake_cost: float = 0.0
    score: float = 0.0
    found: tuple[tuple[Goal, Finding], ...] = ()
    # Which of the velocities that the student may have gone on with it is drawn from.
    basis: int = 0

    def spot(self, point: Move[Point]) -> Spot:
        own = next((finding.point for goal, finding in self.found if goal.fix.point is point), None)
        return own or Spot(self.pole.at + place(self.reading[point]) / self.per_mm, self.pole.sigma)

    def scaled(self, per_mm: float) -> PerturbedReading:
        """The construction with the student's points read at another scale."""
        return self.reading.but(
            {goal.fix.point: fixed(point_at((one.point.at - self.pole.at) * per_mm)) for goal, one in self.found}
        )

    def polygon(self, key: Key, stated: float | None) -> Polygon:
        unseen = self.unseen(key)
        shown = {goal.name: finding for goal, finding in self.found if goal not in unseen}
        points = {name: finding.point.at - self.pole.at for name, finding in shown.items()}
        doubts = {name: 0.8 * finding.point.sigma for name, finding in shown.items()}
        parts = {
            goal.fix.chains[chain][number].locus: vector
            for goal, finding in self.found
            for (chain, number), vector in finding.parts
        }
        return Polygon(points, parts, stated or self.per_mm, bool(stated), doubts)

    def scales_of_parts(self) -> Iterator[float]:
        """For each known vector that was seen: the scale at which its length would be right."""
        for goal, finding in self.found:
            for (chain, number), vector in finding.parts:
                if (drawn := goal.fix.chains[chain][number]).term.size and (size := abs(self.reading[drawn.size])):
                    yield size / abs(vector)

    def unseen(self, key: Key) -> list[Goal]:
        """The points that the page does not show, either by themselves or by a later point that rests on them."""
        shown = key.rests_on(*(goal.fix.point for goal, finding in self.found if finding.seen))
        return [goal for goal, finding in self.found if not shown >> goal.fix.point.index & 1 or finding.lacking > 25]

    def is_sound(self, key: Key) -> bool:
        """Whether all that is needed was found, with one known mistake at most."""
        return self.mistake_cost <= RARE and not any(goal in key.needed for goal in self.unseen(key))

    def differs(self, other: "PolygonReading", key: Key) -> bool:
        """Whether a point that is needed is elsewhere."""
        pairs = zip(self.found, other.found, strict=True)
        return any(abs(one.point.at - two.point.at) > 4.5 and goal in key.needed for (goal, one), (_, two) in pairs)

    def like(self, other: "PolygonReading") -> bool:
        pairs = zip(self.found, other.found, strict=True)
        near = all(abs(one.point.at - two.point.at) < 1.5 for (_, one), (_, two) in pairs)
        alike = (self.basis, bool(self.mistake_cost)) == (other.basis, bool(other.mistake_cost))
        same_scale = abs(self.per_mm / other.per_mm - 1) < _OTHER_SCALE
        return near and alike and same_scale and abs(self.pole.at - other.pole.at) < 1.5


class SearchBudget:
    """How many more steps may be worked out on a page. It is counted, not timed, so any machine gives one verdict."""

    def __init__(self) -> None:
        self.left = _STEPS


class BeamSearch:
    """`shaky` tells how far each direction may be out."""

    def __init__(
        self, key: Key, ink: Ink, diagram: str, shaky: PerturbedReading, effort: SearchBudget, hand: float
    ) -> None:
        self.effort, self.hand = effort, hand
        self.key, self.ink, self.goals = key, ink, key.goals_of(diagram)
        ways = {one.locus: place(shaky[one.locus].direction) for goal in self.goals for one in goal.drawn}
        self.turns = {
            locus: min(max(drawing_error.spread(way), drawing_error.SET_SQUARE), math.radians(4))
            for locus, way in ways.items()
        }
        self._known: dict[Any, list[Finding]] = {}

    def follow(self, seeds: Iterable[PolygonReading]) -> list[PolygonReading]:
        traces = list(seeds)
        for goal in self.goals if traces else ():
            children = [child for trace in traces for child in self._children(trace, goal)]
            children.sort(key=lambda child: -child.score)
            traces = []
            for child in children:
                # One that has no mistake is always kept, as the rival of those that have.
                first_faultless = not child.mistake_cost and all(trace.mistake_cost for trace in traces)
                fits = (
                    len(traces) < (_WIDTH if self.effort.left > 0 else _WIDTH // 3)
                    and child.score > children[0].score - _DEPTH
                )
                if first_faultless or (fits and not any(map(child.like, traces))):
                    traces.append(child)
            traces = [trace._replace(reading=trace.reading.but(self._taken(trace))) for trace in traces]
        return traces

    def _wanted(self, trace: PolygonReading, drawn: DrawnTerm, *, sized: bool = True) -> Wanted:
        way = place(trace.reading[drawn.term.line].direction) * (1j if drawn.term.across else 1)
        if not (sized and drawn.term.size):
            return Wanted(way, self.turns[drawn.locus])
        factors = tuple((factor, cost) for factor, (_, cost) in FACTORS[drawn.term.symbol.part].items())
        return Wanted(way, self.turns[drawn.locus], trace.reading[drawn.size] / trace.per_mm, factors, self.hand)

    def _scene(self, trace: PolygonReading, goal: Goal) -> Scene:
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
            [trace.spot(start) for start in fix.base or [chain[0].tail for chain in fix.chains]],
            [[self._wanted(trace, one) for one in chain] for chain in fix.chains],
            [trace.spot(point) for point in goal.earlier[:1] + goal.earlier[1:][-4:]],
            [self._wanted(trace, one, sized=False) for one in later],
            movable,
            self.hand,
        )

    def _findings(self, trace: PolygonReading, goal: Goal) -> list[Finding]:
        scene = self._scene(trace, goal)
        if not all(
            math.isfinite(one.length or 0.0) and abs(one.length or 0.0) < 900 for chain in scene.chains for one in chain
        ):
            return []
        places = (round(3 * part) for spot in scene.starts for part in (spot.at.real, spot.at.imag))
        name = (
            goal.name,
            *places,
            *(round(2 * (one.length or 0.0)) for chain in scene.chains for one in chain),
            round(scene.others[0].at.real),
        )
        if name not in self._known:
            found: Iterable[Finding]
            self.effort.left -= 1
            if goal.fix.base:
                found = by_image(scene, share_of(goal) if has_shape(self.key, goal) else None)
            else:
                found = (by_crossing if len(scene.chains) == 2 else by_laying)(scene)
            ranked = sorted(found, key=lambda one: one.cost - self.ink.log_likelihood(_claimed({}, one)))
            kept = ranked[: 2 * _CHILDREN] + [one for one in ranked[2 * _CHILDREN :] if not one.mistake_cost][:1]
            self._known[name] = [self._joined(scene, one) for one in kept]
        return self._known[name]

    def _joined(self, scene: Scene, finding: Finding) -> Finding:
        """Lines to a point from the pole and from the starts of its chains need not be drawn, but tell if they are."""
        point, inked = finding.point, []
        for start in {spot.at for spot in (scene.others[0], *scene.starts)}:
            if line := self.ink.joining(start, point.at, max(1.2, 1.5 * point.sigma)):
                inked.append((line, line.inked(start, point.at)))
        ends = [end for _, tail, head in finding.strokes if abs(head - tail) > 2 * REACH for end in (tail, head)]
        tips = {
            round(tip.real / 5) + 1j * round(tip.imag / 5)
            for tip in self.ink.tips
            if any(abs(tip - end) < REACH for end in ends)
        }
        return finding._replace(inked=(*finding.inked, *inked), cost=finding.cost - _ARROWHEAD * len(tips))

    def _children(self, trace: PolygonReading, goal: Goal) -> list[PolygonReading]:
        findings = self._findings(trace, goal)
        if goal not in self.key.needed or not findings:
            due = trace.pole.at + place(trace.reading[goal.fix.point]) / trace.per_mm
            # A point that need not be there is only believed to be wrong in a known way.
            findings = [one for one in findings if one.mistake_cost <= RARE and one.seen]
            findings = [
                *findings,
                Finding(Spot(due if math.isfinite(abs(due)) else 0j, 2.0), 9.0 * (goal in self.key.needed)),
            ]
        children = []
        for finding in findings:
            claims, cost = _claimed(trace.claims, finding), trace.cost + finding.cost
            found, score = (*trace.found, (goal, finding)), self.ink.log_likelihood(claims) - cost
            children.append(
                PolygonReading(
                    *trace[:3], claims, cost, trace.mistake_cost + finding.mistake_cost, score, found, trace.basis
                )
            )
        return children

    def _taken(self, trace: PolygonReading) -> Mapping[Move[Any], Replacement]:
        """The student's last point, and the directions that it was found along."""
        goal, finding = trace.found[-1]
        changes: dict[Move[Any], Replacement] = {
            goal.fix.point: fixed(point_at((finding.point.at - trace.pole.at) * trace.per_mm))
        }
        changes |= {one.size: whole_length(one) for one in goal.drawn if not one.term.size}
        for (chain, number), vector in finding.parts:
            if not (drawn := goal.fix.chains[chain][number]).term.size:
                due = place(trace.reading[drawn.locus].direction)
                changes[drawn.locus] = aimed(drawn.locus, vector if (vector / due).real > 0 else -vector)
        return changes


def _claimed(claims: Claims, finding: Finding) -> Claims:
    found = dict(claims)
    for line, ink in finding.inked:
        found[line.number] = found.get(line.number, 0) | ink
    return found


def leftover(ink: Ink, trace: PolygonReading, others: Sequence[PolygonReading]) -> float:
    """The firm ink that hangs from a polygon and that nothing accounts for, as a share of what is accounted for."""
    points = [trace.pole.at, *(at for _, one in trace.found for at in (one.point.at, *one.corners))]
    firm = [line for line in ink.free if line.length > 10 and line.weight > 0.7]
    firm = [line for line in firm if not any(one.claims.get(line.number) for one in others)]
    total, tips = 0.0, []
    for line in firm:
        on = [at for at in points if abs(line.own(at).imag) < 1.0 and line.reaches(at)]
        own = trace.claims.get(line.number, 0) | (
            line.inked(on[0], max(on, key=lambda at: abs(at - on[0]))) if on else 0
        )
        spare = (line.ink & ~own).bit_count() - (2 * _OVERSHOOT if own else 0)
        if (on or own) and spare > 0:
            total += float(log_likelihood(spare))
        if own and (line.ink & ~own).bit_count() > 15:
            tips += [
                (line, end) for end in (line.origin, line.at(line.length)) if min(abs(end - at) for at in points) > 12
            ]
    # A line that runs on to where another starts is no mere overshoot.
    for line in [line for line in firm if line.number not in trace.claims]:
        if any(
            min(abs(tip - line.origin), abs(tip - line.at(line.length))) < 2.5
            for other, tip in tips
            if other is not line
        ):
            total += 2 * float(log_likelihood(line.length))
    return total / max(ink.log_likelihood(trace.claims), 1.0)
