"""A student's points and vectors, as evidence for the marker."""

import cmath
import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from types import MappingProxyType
from typing import Any, NamedTuple

import numpy as np

from polygon.kernel import Move
from polygon.kernel.perturbation import Changes, PerturbedReading, Replacement
from polygon.kernel.words import Symbol
from polygon.marking.marker import drawing_error
from polygon.marking.marker.diagnosis import Claim, Diagnosis, Evidence, Fault, Fit, drawing_error_cost, mark, slip_cost
from polygon.marking.marker.key import Goal, Key, aimed, fixed, place, point_at
from polygon.marking.marker.mistakes import COMMON, UNKNOWN, KnownMistake, is_triangle, known_mistakes, speed_of, times
from polygon.methods.polygons.terms import DrawnTerm
from polygon.sheet.layout.scales import rank_within, round_scale

# The tolerance, in standard deviations.
_SIGMAS = 3.6
# In millimetres: how well a point is read from a page, and the shortest vector that can set a scale.
READING, _LEGIBLE = 0.4, 8.0
# Scales that differ by the first share are two, and those that differ by less than the second may be pooled.
_OTHER_SCALE, _AGREE = 0.04, 0.15


class Polygon(NamedTuple):
    """One of a student's polygons, upright and in millimetres. Points are from its pole, and by name.

    Parts are whichever vectors could be seen on their own, by their line. `per_mm` is about its scale, in SI
    units, and is exactly so if that is `stated`.
    """

    points: Mapping[str, complex]
    parts: Mapping[Move[Any], complex]
    per_mm: float
    stated: bool = False
    # For a point that nothing on the page marks exactly: how far out it may have been read.
    doubts: Mapping[str, float] = MappingProxyType({})


class Work(NamedTuple):
    """A space diagram that is `printed` has no errors. Of the other assemblies, one may have been seen."""

    polygons: Mapping[str, Polygon]
    printed: bool = False
    slack: float = 0.0
    assembly: int | None = None
    hand: float = 1.0
    reading: float = READING


class _Vector(Claim):
    """A point from its pole, or a known vector from its own tail."""

    def __init__(self, key: Key, goal: Goal, drawn: DrawnTerm | None, seen: complex, doubt: float) -> None:
        self.key, self.goal, self.drawn, self.seen, self.tolerance = key, goal, drawn, seen, key.tolerance
        self.doubt = doubt
        self.head, self.scale = drawn.head if drawn else goal.fix.point, key.scales[goal.diagram]
        self.rests_on = key.rests_on(self.head)

    def due(self, reading: PerturbedReading) -> Any:
        tail = place(reading[self.drawn.locus].origin) if self.drawn else 0j
        return drawing_error.drawings((place(reading[self.head]) - tail) / reading[self.scale])

    def fit(self, reading: PerturbedReading) -> Fit:
        due = self.due(reading)
        if not cmath.isfinite(due[0]):
            return Fit(math.inf, 0.0)
        errors = (due - due[0])[np.isfinite(due)]
        # The mean square gives the long axis of the ellipse of errors, and how much longer that is.
        size, square = np.mean(abs(errors) ** 2), complex(np.mean(errors**2))
        if self.tolerance:
            size, square = 2 * (self.tolerance * abs(due[0]) / _SIGMAS) ** 2, 0j
        long, short = (math.sqrt(max(size + side * abs(square), 0) / 2 + self.doubt**2) for side in (1, -1))
        error = complex(self.seen - due[0]) * cmath.rect(1, -cmath.phase(square) / 2)
        cost = drawing_error_cost(abs(error.real), long) + drawing_error_cost(abs(error.imag), short)
        return Fit(math.hypot(error.real / long, error.imag / short) / _SIGMAS, cost)

    def fault(self, reading: PerturbedReading, error: float) -> tuple[Fault, float]:
        due, scale = complex(np.nan_to_num(self.due(reading)[0])), float(drawing_error.drawings(reading[self.scale])[0])
        kind = self._vaguely(reading, due, scale)
        symbol = self.drawn.term.symbol if self.drawn else self.goal.symbol
        found = self.seen * scale, due * scale, error
        fault = Fault(kind, self.goal.diagram, self.goal.symbol, symbol, symbol, *found, vague=kind)
        fault = fault._replace(on_paper=abs(self.seen - due) if self.drawn else 0.0)
        # One slip moves a point along one line, so it is only far out along that.
        return fault, slip_cost(abs(self.seen - due), 0.35 * max(abs(due), 15.0)) + drawing_error_cost(1.0, 1.0)

    def _vaguely(self, reading: PerturbedReading, due: complex, scale: float) -> str:
        """Whether it is just the length that is out, or just the direction from some point that it is drawn from."""
        alone = [one.tail for one in self.goal.drawn] if len(self.goal.drawn) == 1 else []
        tails = [
            complex(drawing_error.drawings(place(reading[one]))[0]) / scale for one in (*alone, *self.goal.fix.base)
        ]
        for tail in [0j] if self.drawn else tails:
            right, own = due - tail, self.seen - tail
            if right and abs((own / right).imag * right) < 1.5 + 0.05 * abs(own) and (own / right).real > 0:
                # An image that is on one side of its triangle is not on the other.
                return "wrong-direction" if self.goal.fix.base and is_triangle(self.key, self.goal) else "wrong-length"
            if right and not self.goal.fix.base and abs(abs(own) - abs(right)) < 1.5 + 0.08 * abs(right):
                return "wrong-direction"
        return "wrong-vector"

    def carried_forward(self, reading: PerturbedReading, *, wrong: bool) -> list[Changes]:
        seen = (self.seen + self.doubt * drawing_error.unit_errors(self.head.index, 1)) * reading[self.scale]
        if not self.drawn:
            return [{self.head: fixed(point_at(seen))}]
        taken = {self.head: Replacement(lambda line: point_at(place(line.origin) + seen), (self.drawn.locus,))}
        found: list[Changes] = [taken]
        # A driver's vector may be wrong on paper alone, or because its speed was worked out wrongly.
        for driver in self.key.space.mechanism.drivers if wrong and self.goal.diagram == "velocity" else ():
            speed, due = speed_of(self.key, driver.key), abs(self.due(reading)[0])
            if speed in self.drawn.size.parents and due:
                found.append({**taken, speed: times(speed, abs(self.seen) / due)})
        return found

    def allows(self, mistake: KnownMistake, reading: PerturbedReading) -> bool:
        if not self.drawn:
            return not mistake.touched & self.rests_on
        own = self.key.rests_on(self.drawn.size, self.drawn.term.line) | 1 << self.drawn.locus.index
        return not mistake.touched & own or _only_moves(mistake, self.goal)


class _DrawnDirection(Claim):
    """The line along which a vector of unknown size was drawn."""

    def __init__(self, key: Key, goal: Goal, drawn: DrawnTerm, seen: complex) -> None:
        self.goal, self.drawn, self.seen, self.tolerance = goal, drawn, seen, key.tolerance
        self.rests_on = key.rests_on(drawn.term.line) | 1 << drawn.locus.index

    def _turns(self, reading: PerturbedReading) -> Any:
        """From the line that is due to the student's, which has no sense."""
        return drawing_error.drawings(np.angle((self.seen / place(reading[self.drawn.locus].direction)) ** 2) / 2)

    def fit(self, reading: PerturbedReading) -> Fit:
        own = (
            self.tolerance / _SIGMAS
            if self.tolerance
            else drawing_error.spread(place(reading[self.drawn.locus].direction))
        )
        sigma, turn = math.hypot(own, READING / abs(self.seen)), abs(float(self._turns(reading)[0]))
        return Fit(turn / sigma / _SIGMAS, drawing_error_cost(turn, sigma))

    def fault(self, reading: PerturbedReading, error: float) -> tuple[Fault, float]:
        symbol, due = (
            self.drawn.term.symbol,
            complex(drawing_error.drawings(place(reading[self.drawn.locus].direction))[0]),
        )
        fault = Fault("wrong-direction", self.goal.diagram, self.goal.symbol, symbol, symbol, self.seen, due, error)
        return fault._replace(vague=fault.kind), math.log(math.pi)

    def carried_forward(self, reading: PerturbedReading, *, wrong: bool) -> list[Changes]:
        due = drawing_error.drawings(place(reading[self.drawn.locus].direction))[0]
        way = self.seen + READING * drawing_error.unit_errors(self.drawn.locus.index, 2)
        return [{self.drawn.locus: aimed(self.drawn.locus, way if (self.seen / due).real > 0 else -way)}]

    def allows(self, mistake: KnownMistake, reading: PerturbedReading) -> bool:
        touches = mistake.touched & self.rests_on or mistake.about == self.drawn.term.symbol
        return not touches or _only_moves(mistake, self.goal)


def _only_moves(mistake: KnownMistake, goal: Goal) -> bool:
    """Where a vector starts has no bearing on its length and direction."""
    return mistake.kind == "wrong-start" and any(one.locus in mistake.changes for one in goal.drawn)


class _Scale(Evidence):
    """The scale that a polygon was drawn to: the one stated, or whichever makes one of its first vectors right."""

    def __init__(self, key: Key, polygon: Polygon, claims: Sequence[_Vector]) -> None:
        self.key, self.polygon, self.goal = key, polygon, claims[0].goal
        legible = [claim for claim in claims if abs(claim.seen) > _LEGIBLE]
        parts = [claim for claim in legible if claim.drawn]
        self.claims = legible[: not parts or parts[0].goal is not legible[0].goal] + parts[:3]
        self.later = parts[1:]

    def explain(self, diagnosis: Diagnosis, known_mistakes: Sequence[KnownMistake]) -> Iterator[Diagnosis]:
        scale, stated = self.key.scales[self.goal.diagram], self.polygon.per_mm
        found = list(self._scales(diagnosis.reading.but({scale: fixed(1.0)}), known_mistakes))
        if self.polygon.stated or not found:
            yield diagnosis.then(0.0, {scale: fixed(stated)})
        for rank, own in enumerate(found):
            if not self.polygon.stated:
                yield diagnosis.then(min(rank, 1) * 2.0, {scale: fixed(own)})._replace(scale_rank=rank)
            elif abs(own[0] / stated - 1) > 0.06:
                item, diagram = Symbol(self.goal.diagram), self.goal.diagram
                chosen = self._round(own[0])
                fault = Fault("scale", diagram, self.goal.symbol, self.goal.symbol, item, chosen or own[0], stated)
                cost = COMMON if chosen else UNKNOWN + 6
                yield diagnosis.then(cost, {scale: fixed(chosen or own)}, fault._replace(vague="wrong-length"))

    def _scales(self, reading: PerturbedReading, known_mistakes: Sequence[KnownMistake]) -> Iterator[Any]:
        found: list[float] = []
        pooled = self._pooled(reading)
        for claim in self.claims:
            # A point that has several parts is only to scale once any mistake among those is allowed for.
            parts = [] if claim.drawn else [one.term.symbol for one in claim.goal.drawn]
            own = [one for one in known_mistakes if one.about in parts]
            for perturbed in (reading, *(reading.but(mistake.changes) for mistake in own)):
                due, seen = (
                    claim.due(perturbed),
                    abs(claim.seen) + claim.doubt * drawing_error.unit_errors(claim.head.index, 3).real,
                )
                scale = abs(due) / seen
                # A scale from one short vector is so unsure that any length would pass at it.
                if found and pooled is not None and abs(scale[0] / pooled[0] - 1) < _AGREE:
                    continue
                aligned = perturbed is reading or abs(np.angle(due[0] / claim.seen)) < 0.1
                if (
                    aligned
                    and scale[0] > self.polygon.per_mm / 20
                    and all(abs(scale[0] / one - 1) > _OTHER_SCALE for one in found)
                ):
                    found.append(scale[0])
                    yield scale
        if pooled is not None and found and abs(pooled[0] / found[0] - 1) > _OTHER_SCALE:
            yield pooled

    def _pooled(self, reading: PerturbedReading) -> Any:
        """The scale that the later vectors agree on, which is surer than any one's if they are short."""
        if len(self.later) < 2:
            return None
        longest = max(self.later, key=lambda claim: abs(claim.seen))
        long_due, long_seen = abs(longest.due(reading))[0], abs(longest.seen)
        own = [(abs(claim.due(reading)), abs(claim.seen)) for claim in self.later]
        own = [(due, seen) for due, seen in own if abs(due[0] * long_seen - seen * long_due) < _AGREE * seen * long_due]
        if len(own) < 2:
            return None
        error = self.later[0].doubt * drawing_error.unit_errors(self.goal.fix.point.index, 4).real
        squares = sum(seen**2 for _, seen in own)
        return sum(due * seen for due, seen in own) / (squares + error * math.sqrt(squares))

    def _round(self, scale: float) -> float | None:
        """A scale that a person would pick, if one is as good as this."""
        unit = self.key.polygons[self.goal.diagram].unit
        near = round_scale(unit, rank_within(unit, scale / 1.03, 1.0)).per_mm
        return near if near < 1.03 * scale else None


class _Assembled(Evidence):
    """The student's own space diagram shows another assembly."""

    def __init__(self, key: Key, number: int) -> None:
        joints, self.changes = key.assemblies[number]
        joint = Symbol("position", joints[0])
        moved = sum(1 << move.index for move in self.changes)
        first = next((goal for goal in key.goals if key.rests_on(goal.fix.point) & moved), key.goals[0])
        self.fault = Fault("wrong-assembly", "space", first.symbol, joint, joint)

    def explain(self, diagnosis: Diagnosis, known_mistakes: Sequence[KnownMistake]) -> Iterable[Diagnosis]:
        return [diagnosis.then(COMMON, self.changes, self.fault)]


def _claims(key: Key, goal: Goal, polygon: Polygon, reading: float) -> Iterator[Claim]:
    for drawn in [drawn for drawn in goal.drawn if drawn.locus in polygon.parts]:
        seen = polygon.parts[drawn.locus]
        yield (_Vector(key, goal, drawn, seen, reading) if drawn.term.size else _DrawnDirection(key, goal, drawn, seen))
    if goal.name in polygon.points:
        doubt = max(polygon.doubts.get(goal.name, 0.0) * min(reading / READING, 1.0), reading)
        yield _Vector(key, goal, None, polygon.points[goal.name], doubt)


def mark_work(key: Key, work: Work) -> Diagnosis:
    evidence: list[Evidence] = [] if work.assembly is None else [_Assembled(key, work.assembly)]
    for diagram, polygon in work.polygons.items():
        claims = [claim for goal in key.goals_of(diagram) for claim in _claims(key, goal, polygon, work.reading)]
        if vectors := [claim for claim in claims if isinstance(claim, _Vector)]:
            evidence += [_Scale(key, polygon, vectors), *claims]
    scales = drawing_error.usual_scales(key) | {diagram: polygon.per_mm for diagram, polygon in work.polygons.items()}
    known = known_mistakes(key)
    if work.printed:
        del scales["space"]
    return mark(drawing_error.shaky(key, scales, work.slack, work.hand), evidence, known)
