"""A student's typed answers, as evidence for the marker."""

import cmath
import math
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np

from polygon.kernel import Move
from polygon.kernel.perturbation import Changes, PerturbedReading, Replacement
from polygon.kernel.reading import ancestry
from polygon.kernel.words import Symbol
from polygon.marking.marker import drawing_error
from polygon.marking.marker.diagnosis import Claim, Diagnosis, Fault, Fit, drawing_error_cost, mark, slip_cost
from polygon.marking.marker.key import Key, moves_of, place, point_at
from polygon.marking.marker.mistakes import SLIPS, KnownMistake, known_mistakes, times
from polygon.marking.readers.values import Value
from polygon.methods.common.result import Result, Vector, filled

# The tolerance, in standard deviations.
_SIGMAS = 3.0
# How far a direction in words, such as "to the left", may be from the true one.
_IN_WORDS = math.radians(70)
# The cost of a right value that does not follow from the student's own wrong ones.
_LUCKY = 3.0
# As many answers are calculated as are drawn, and those are only out by this share, from rounding.
_CALCULATED = 0.004
# Where a drawing could be out by more than this share of an answer, a value that is cannot be called right or wrong.
_WIDEST = 0.15
# Numbers alone say little of where a line was drawn, so such mistakes cost this much more than in a drawing.
_UNSEEN = 3.0
# Where there are no polygons: how well an angle is read, and any other answer as a share of the largest of its kind.
_PROTRACTOR, _OF_THE_LARGEST = math.radians(1.0), 0.003


class Stated:
    """How closely a hand drawing gives one of the key's answers."""

    def __init__(self, key: Key, symbol: Symbol) -> None:
        self.key, self.symbol, self.tolerance, self.result = key, symbol, key.tolerance, key.result(symbol)
        self.diagram = key.answers[symbol].diagram
        # An angle is taken on the turn that is nearest to this.
        self.near = math.pi
        if key.polygons:
            self.ruler = (
                drawing_error.MARKING
                * drawing_error.usual_scales(key)[self.diagram]
                / (key.space.size if self.result.turning else 1)
            )
        else:
            alike = [one for one in map(key.result, key.answers) if one.unit == self.result.unit]
            largest = max(float(np.max(np.abs(filled(one.value)))) for one in alike)
            self.ruler = _PROTRACTOR if self.result.bearing else _OF_THE_LARGEST * largest or 1e-9

    def due(self, reading: PerturbedReading) -> Any:
        """As a vector, or for a turning as a signed number."""
        value, along = self.result.value, self.result.along
        if isinstance(value, Vector):
            drawn = place(reading[value.head]) - (place(reading[value.tail]) if value.tail else 0)
            return drawing_error.drawings(
                drawn * (reading[value.times] if value.times else 1) * (1j if value.turned else 1)
            )
        if self.result.bearing:
            return self.near + np.angle(np.exp(1j * (drawing_error.drawings(reading[value]) - self.near))) + 0j
        return drawing_error.drawings(reading[value] * (place(reading[along].direction) if along else 1 + 0j))

    def scatter(self, due: Any) -> float:
        """How far out a careful drawing may be."""
        size = float(abs(due[0]))
        if self.result.whole:
            return 0.01
        if self.result.bearing:
            return self.tolerance or _SIGMAS * math.hypot(drawing_error.spread(due), self.ruler)
        if self.tolerance:
            return self.tolerance * size if size > self.ruler else self.ruler
        # The ruler's error is already in a number that was measured, and not in the two ends of a vector.
        ruler = self.ruler if isinstance(self.result.value, Vector) or size < self.ruler else 0.0
        least = 0.0 if self.key.polygons else self.result.leeway * size
        return max(
            least, _SIGMAS * math.hypot(drawing_error.spread(abs(due)), ruler, drawing_error.ROUNDING * size / 2)
        )

    def allowance(self, due: Any) -> float:
        """How far out an answer may be, and be called right."""
        if self.result.bearing or self.result.whole:
            return min(self.scatter(due), 2 * _WIDEST / 3)
        return min(self.scatter(due), max((self.tolerance or _WIDEST) * float(abs(due[0])), _SIGMAS * self.ruler))


class _Value(Stated, Claim):
    def __init__(self, key: Key, symbol: Symbol, value: Value, true: PerturbedReading) -> None:
        super().__init__(key, symbol)
        self.value, self.true, self.rests_on = value, true, key.rests_on(*moves_of(self.result))
        unit = (value.unit or self.result.unit).size
        self.size, self.rounding = abs(value.number) * unit, min(value.rounding, 0.05 * abs(value.number)) * unit
        self.way = _way(value, self.result)
        if self.result.bearing:
            # A turn is added, so that no angle near zero is taken for a small size.
            self.near = self.size = math.tau + (_anticlockwise(value, self.result) * unit) % math.tau

    def fit(self, reading: PerturbedReading, slip: float = 1.0) -> Fit:
        due = self.due(reading)
        if not cmath.isfinite(due[0]):
            return Fit(math.inf, 0.0)
        size, allowance = float(abs(due[0])), max(self.allowance(due), self.rounding / abs(slip))
        error = abs(self.size / abs(slip) - size)
        worst = max(error / allowance, self._astray(due * slip) if size > allowance else 0.0)
        # Costs go by the logarithm of the value, so that large and small explanations compare fairly.
        exactly = min(allowance / _SIGMAS, max(_CALCULATED * size, self.rounding / abs(slip), self.ruler / 10))
        cost = math.log(2) - np.logaddexp(
            -drawing_error_cost(error, allowance / _SIGMAS), -drawing_error_cost(error, exactly)
        )
        return Fit(worst, float(cost) - math.log(max(size, allowance)))

    def _astray(self, due: Any) -> float:
        if not self.way:
            return 0.0
        turn, room = abs(cmath.phase(self.way / due[0])), _IN_WORDS
        if self.value.exact_direction:
            room = math.radians(1) + (self.tolerance or _SIGMAS * drawing_error.spread(np.angle(due / due[0])))
        return turn / room

    def fault(self, reading: PerturbedReading, error: float) -> tuple[Fault, float]:
        due = self.due(reading)
        size = float(np.nan_to_num(abs(due[0])))
        kind = "wrong-direction" if abs(self.size - size) <= self.allowance(due) else "wrong-value"
        found = self.size * (self.way or (due[0] / size if size else 1)), complex(np.nan_to_num(due[0])), error
        fault = Fault(kind, self.diagram, self.symbol, self.symbol, self.symbol, *found, vague="wrong-value")
        if self._astray(due) <= 1:
            fault = fault._replace(error=abs(self.size - size) / self.scatter(due))
        ratio = abs(math.log(max(self.size, self.ruler) / max(size, self.ruler)))
        return fault, slip_cost(ratio, 0.4) - 1.5 + (0.0 if self._astray(due) <= 1 else 2.5)

    def carried_forward(self, reading: PerturbedReading, *, wrong: bool) -> list[Changes]:
        size, value = float(abs(self.due(reading)[0])), self.result.value
        if not (wrong and size > self.ruler):
            return [{}]
        factor = self.size / size * (-1 if self._astray(self.due(reading)) > 1.5 else 1)
        if isinstance(value, Vector):
            return [{}, _stretched(value.tail, value.head, factor)] if value.tail else [{}]
        measures = [move for move in ancestry([value]) if move.kind == "measure" and move.diagram == self.diagram]
        found: list[Changes] = [{}, {value: times(value, factor)}]
        for measure in measures[-1:]:
            found += [{measure: times(measure, factor)}, _stretched(measure.parents[0], measure.parents[1], factor)]
        return found

    def allows(self, mistake: KnownMistake, reading: PerturbedReading) -> bool:
        return not mistake.touched & self.rests_on or self.fit(reading).passes

    def explain(self, diagnosis: Diagnosis, known_mistakes: Sequence[KnownMistake]) -> Iterator[Diagnosis]:
        own = self.fit(diagnosis.reading)
        if not own.passes and (fit := self.fit(self.true)).passes:
            yield diagnosis.then(fit.cost + _LUCKY, {})
            return
        yield from super().explain(diagnosis, known_mistakes)
        for slip, (kind, cost) in () if own.passes or self.result.bearing or self.result.whole else SLIPS.items():
            if (fit := self.fit(diagnosis.reading, slip)).passes and (slip > 0 or self.way):
                again = slip > 0 and slip in diagnosis.slips
                fault = self.fault(diagnosis.reading, own.error)[0]._replace(kind=kind, repeated=again)
                yield diagnosis.then(fit.cost + (0.5 if again else cost), {}, fault)._replace(
                    slips=diagnosis.slips | {slip}
                )


def _anticlockwise(value: Value, result: Result) -> float:
    """A typed angle. A minus sign beside "cw" says the same thing twice."""
    if value.turning:
        return abs(value.number) * value.turning
    return -value.number if result.clockwise else value.number


def _way(value: Value, result: Result) -> complex:
    """The direction that was typed, as `due` gives it; zero if none was, or if the one typed means nothing here."""
    sign = math.copysign(1, value.number) if value.signed and not result.signless else 0.0
    if result.signed:
        return complex(math.copysign(1, value.number))
    if result.turning:
        return complex(value.turning or sign)
    has_direction = result.along or isinstance(result.value, Vector)
    direction = value.direction.conjugate() if result.clockwise and value.bare_angle else value.direction
    return (direction if has_direction else 0j) or sign * (place(result.along.value.direction) if result.along else 0j)


def _stretched(tail: Move[Any], head: Move[Any], factor: float) -> Changes:
    """The later of the two is moved, since the earlier cannot be made to rest on it."""
    tail, head = sorted((tail, head), key=lambda move: move.index)
    return {head: Replacement(lambda a, b: point_at(place(a) + factor * (place(b) - place(a))), (tail, head))}


def is_true(key: Key, symbol: Symbol, value: Value) -> bool:
    """Whether a value is right in size, whatever came before it."""
    true = drawing_error.careful(key)
    claim = _Value(key, symbol, value, true)
    return bool(abs(claim.size - abs((due := claim.due(true))[0])) <= claim.allowance(due))


def mark_values(key: Key, values: Mapping[Symbol, Value]) -> Diagnosis:
    true = drawing_error.careful(key)
    claims = [_Value(key, symbol, value, true) for symbol, value in values.items()]
    sensed = {claim.diagram for claim in claims if claim.way}

    def is_unseen(mistake: KnownMistake) -> bool:
        reversed_ = mistake.kind == "sense-reversed" and mistake.diagram == "velocity" and "velocity" not in sensed
        return reversed_ or mistake.kind in ("wrong-start", "wrong-direction")

    known = [one._replace(cost=one.cost + _UNSEEN) if is_unseen(one) else one for one in known_mistakes(key)]
    return mark(true, sorted(claims, key=lambda claim: claim.rests_on.bit_length()), known)
