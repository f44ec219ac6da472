"""The one marker. It takes a student's results in the order of the construction, each against the construction as
redone from the student's own earlier ones, and keeps the few diagnoses of slips that explain them best.

A diagnosis's cost is minus the logarithm of its likelihood, so a mistake is only named if no other comes near.
"""

import math
from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from polygon.kernel import Move, Point
from polygon.kernel.perturbation import Changes, PerturbedReading
from polygon.kernel.words import Symbol
from polygon.marking.marker.mistakes import UNKNOWN, KnownMistake

_KEPT = 8
_HOPELESS = 12.0
# The share of the likelihood that a kind of mistake needs, to be named.
_SURE = 0.75
# A slip in arithmetic can give any length. So a mistake that only changes one must fit within this much tolerance.
_WELL = 0.5
# A mistake that has been made once is likely to be made again.
_AGAIN = 2.0


class Fit(NamedTuple):
    """The error is a share of the tolerance, so a result passes at 1 or less."""

    error: float
    cost: float

    @property
    def passes(self) -> bool:
        return self.error <= 1


class Fault(NamedTuple):
    """`item` is what loses its marks, `seen` the result that showed it, and `about` the vector that is to blame.

    What was found and what was due are in SI units. One that is `repeated` has already been charged.
    """

    kind: str
    diagram: str
    item: Symbol
    seen: Symbol
    about: Symbol
    found: complex = 0j
    due: complex = 0j
    error: float = math.inf
    other: Move[Point] | None = None
    repeated: bool = False
    # The kind to give if this one is in doubt.
    vague: str = ""
    # For a known vector that was seen on its own: by how many millimetres of paper it is out.
    on_paper: float = 0.0


class Diagnosis(NamedTuple):
    reading: PerturbedReading
    cost: float = 0.0
    faults: tuple[Fault, ...] = ()
    passed: tuple["Claim", ...] = ()
    # The factors by which typed values have been out.
    slips: frozenset[float] = frozenset()
    # Which scale it takes the latest polygon to have. One that makes the first vector wrong is borne out only later.
    scale_rank: int = 0

    def then(self, cost: float, changes: Changes, fault: Fault | None = None) -> "Diagnosis":
        reading = self.reading.but(changes) if changes else self.reading
        return self._replace(reading=reading, cost=self.cost + cost, faults=self.faults + ((fault,) if fault else ()))


class Evidence(ABC):
    @abstractmethod
    def explain(self, diagnosis: Diagnosis, mistakes: Sequence[KnownMistake]) -> Iterable[Diagnosis]:
        """Every way in which a diagnosis could go on to account for this."""


class Claim(Evidence):
    """One result of the student's. `rests_on` has a bit for each move that bears on it."""

    rests_on: int

    @abstractmethod
    def fit(self, reading: PerturbedReading) -> Fit: ...

    @abstractmethod
    def fault(self, reading: PerturbedReading, error: float) -> tuple[Fault, float]:
        """This result as a slip of no known kind, and the cost of its being just so far out."""

    @abstractmethod
    def carried_forward(self, reading: PerturbedReading, *, wrong: bool) -> list[Changes]:
        """The ways in which the student may have carried it into later steps. A right one has just one."""

    @abstractmethod
    def allows(self, mistake: KnownMistake, reading: PerturbedReading) -> bool:
        """Whether this result, which has passed, still does with a step made wrongly."""

    def explain(self, diagnosis: Diagnosis, mistakes: Sequence[KnownMistake]) -> Iterator[Diagnosis]:
        fit = self.fit(diagnosis.reading)
        if fit.passes:
            yield self.passing(diagnosis, fit)
            return
        fault, cost = self.fault(diagnosis.reading, fit.error)
        for changes in self.carried_forward(diagnosis.reading, wrong=True):
            yield diagnosis.then(UNKNOWN + cost, changes, fault)
        for mistake in mistakes:
            if not mistake.touched & self.rests_on:
                continue
            perturbed = diagnosis.reading.but(mistake.changes)
            if (fit := self.fit(perturbed)).passes and all(
                claim.allows(mistake, perturbed) for claim in diagnosis.passed
            ):
                again = any(one.kind == mistake.kind and not one.kind.startswith("wrong") for one in diagnosis.faults)
                named = fault._replace(
                    kind=mistake.kind, diagram=mistake.diagram, about=mistake.about, other=mistake.other, repeated=again
                )
                if fit.error > _WELL and fault.vague == "wrong-length":
                    named = fault
                yield self.passing(
                    diagnosis._replace(reading=perturbed).then(_AGAIN if again else mistake.cost, {}, named), fit
                )

    def passing(self, diagnosis: Diagnosis, fit: Fit) -> Diagnosis:
        (changes,) = self.carried_forward(diagnosis.reading, wrong=False)
        return diagnosis.then(fit.cost, changes)._replace(passed=(*diagnosis.passed, self))


def slip_cost(error: float, size: float) -> float:
    """The cost of a slip that errs by so much along one axis, where slips are usually of this size."""
    return math.log(math.pi * size * (1 + min(error / size, 1e100) ** 2))


def drawing_error_cost(error: float, sigma: float) -> float:
    """The cost of an error of the hand along one axis."""
    return min(error / sigma, 1e100) ** 2 / 2 + math.log(math.sqrt(math.tau) * sigma)


def _likeliest(diagnoses: Sequence[Diagnosis]) -> Iterator[Diagnosis]:
    """Of some that are in order of cost: the first few, and the first with each scale."""
    ranks = set()
    for number, diagnosis in enumerate(diagnoses):
        behind = diagnosis.cost - diagnoses[0].cost
        if (number < _KEPT and behind < _HOPELESS) or (diagnosis.scale_rank not in ranks and behind < 2 * _HOPELESS):
            ranks.add(diagnosis.scale_rank)
            yield diagnosis


def mark(reading: PerturbedReading, evidence: Iterable[Evidence], mistakes: Sequence[KnownMistake]) -> Diagnosis:
    """The likeliest diagnosis, with any mistake whose kind is in doubt left unnamed."""
    diagnoses = [Diagnosis(reading)]
    with np.errstate(all="ignore"):
        for one in evidence:
            diagnoses = [next_ for diagnosis in diagnoses for next_ in one.explain(diagnosis, mistakes)]
            diagnoses.sort(key=lambda diagnosis: diagnosis.cost)
            diagnoses = list(_likeliest(diagnoses))
    best = diagnoses[0]
    odds = [math.exp(best.cost - diagnosis.cost) for diagnosis in diagnoses]

    def checked(fault: Fault) -> Fault:
        agreeing = (any(one.kind == fault.kind for one in diagnosis.faults) for diagnosis in diagnoses)
        if sum(odd for odd, agrees in zip(odds, agreeing, strict=True) if agrees) >= _SURE * sum(odds):
            return fault
        return fault._replace(kind=fault.vague or fault.kind, about=fault.seen, other=None)

    return best._replace(faults=tuple(map(checked, best.faults)))
