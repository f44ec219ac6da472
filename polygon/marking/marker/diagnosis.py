"""The one marker. It takes a student's results in the order of the construction, each against the construction as
redone from the student's own earlier ones, and keeps the few stories of slips that explain them best.

A story's cost is minus the logarithm of its likelihood, so a mistake is only named if no other comes near.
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

_STORIES = 8
_HOPELESS = 12.0
# The share of the likelihood that a kind of mistake needs, to be named.
_SURE = 0.75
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


class Diagnosis(NamedTuple):
    reading: PerturbedReading
    cost: float = 0.0
    faults: tuple[Fault, ...] = ()
    passed: tuple["Claim", ...] = ()
    # The factors by which typed values have been out.
    slips: frozenset[float] = frozenset()

    def then(self, cost: float, changes: Changes, fault: Fault | None = None) -> "Diagnosis":
        reading = self.reading.but(changes) if changes else self.reading
        return self._replace(reading=reading, cost=self.cost + cost, faults=self.faults + ((fault,) if fault else ()))


class Evidence(ABC):
    @abstractmethod
    def explain(self, story: Diagnosis, bends: Sequence[KnownMistake]) -> Iterable[Diagnosis]:
        """Every way in which a story could go on to account for this."""


class Claim(Evidence):
    """One result of the student's. `rests_on` has a bit for each move that bears on it."""

    rests_on: int

    @abstractmethod
    def fit(self, reading: PerturbedReading) -> Fit: ...

    @abstractmethod
    def fault(self, reading: PerturbedReading, error: float) -> tuple[Fault, float]:
        """This result as a slip of no known kind, and the cost of its being just so far out."""

    @abstractmethod
    def takings(self, reading: PerturbedReading, *, wrong: bool) -> list[Changes]:
        """The ways in which the student may have carried it into later steps. A right one has just one."""

    @abstractmethod
    def allows(self, bend: KnownMistake, reading: PerturbedReading) -> bool:
        """Whether this result, which has passed, still does with a step bent."""

    def explain(self, story: Diagnosis, bends: Sequence[KnownMistake]) -> Iterator[Diagnosis]:
        fit = self.fit(story.reading)
        if fit.passes:
            yield self.passing(story, fit)
            return
        fault, cost = self.fault(story.reading, fit.error)
        for changes in self.takings(story.reading, wrong=True):
            yield story.then(UNKNOWN + cost, changes, fault)
        for bend in bends:
            if not bend.touched & self.rests_on:
                continue
            bent = story.reading.but(bend.changes)
            if (fit := self.fit(bent)).passes and all(claim.allows(bend, bent) for claim in story.passed):
                again = any(one.kind == bend.kind and not one.kind.startswith("wrong") for one in story.faults)
                named = fault._replace(
                    kind=bend.kind, diagram=bend.diagram, about=bend.about, other=bend.other, repeated=again
                )
                yield self.passing(story._replace(reading=bent).then(_AGAIN if again else bend.cost, {}, named), fit)

    def passing(self, story: Diagnosis, fit: Fit) -> Diagnosis:
        (changes,) = self.takings(story.reading, wrong=False)
        return story.then(fit.cost, changes)._replace(passed=(*story.passed, self))


def far_out(error: float, size: float) -> float:
    """The cost of a slip that errs by so much along one axis, where slips are usually of this size."""
    return math.log(math.pi * size * (1 + min(error / size, 1e100) ** 2))


def close_by(error: float, sigma: float) -> float:
    """The cost of an error of the hand along one axis."""
    return min(error / sigma, 1e100) ** 2 / 2 + math.log(math.sqrt(math.tau) * sigma)


def mark(reading: PerturbedReading, evidence: Iterable[Evidence], bends: Sequence[KnownMistake]) -> Diagnosis:
    """The likeliest story, with any mistake whose kind is in doubt left unnamed."""
    stories = [Diagnosis(reading)]
    with np.errstate(all="ignore"):
        for one in evidence:
            stories = [next_ for story in stories for next_ in one.explain(story, bends)]
            stories.sort(key=lambda story: story.cost)
            stories = [story for story in stories[:_STORIES] if story.cost < stories[0].cost + _HOPELESS]
    best = stories[0]
    odds = [math.exp(best.cost - story.cost) for story in stories]

    def checked(fault: Fault) -> Fault:
        agreeing = (any(one.kind == fault.kind for one in story.faults) for story in stories)
        if sum(odd for odd, agrees in zip(odds, agreeing, strict=True) if agrees) >= _SURE * sum(odds):
            return fault
        return fault._replace(kind=fault.vague or fault.kind, about=fault.seen, other=None)

    return best._replace(faults=tuple(map(checked, best.faults)))
