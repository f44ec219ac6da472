"""What a submission is marked against: a problem's construction, and the points that it finds, in order."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import combinations
from typing import Any, NamedTuple

from polygon.errors import ProblemError
from polygon.kernel import Line, Move, Point
from polygon.kernel.arithmetic import FLOATS
from polygon.kernel.perturbation import Changes, PerturbedReading, Replacement, lineage
from polygon.kernel.words import Symbol
from polygon.marking.marker.given_values import given_symbols
from polygon.methods import carried_out, work
from polygon.methods.common.asks import spelt_out
from polygon.methods.common.result import Request, Result, Vector, WorkedSolution
from polygon.methods.polygons.method import with_polygons
from polygon.methods.polygons.terms import DrawnTerm, PointConstruction
from polygon.methods.polygons.vector_diagram import VectorDiagram
from polygon.methods.registry import Marking, method_for, own_method
from polygon.problem import Problem, naming
from polygon.problem.linkage.asks import MOTION, as_typed
from polygon.sheet.style.notations import NOTATIONS
from polygon.sheet.text.narration import Narrator

# More dyads than this are only tried the other way one at a time.
_FEW_DYADS = 3


class Standard(NamedTuple):
    """How to mark, besides the problem's own rubric: the notation of the words, and perhaps one polygon alone."""

    notation: str = "khurmi"
    diagram: str | None = None


USUAL = Standard()


class Goal(NamedTuple):
    """A point of a polygon, with the points that are there before it. Each earns its own share of the marks."""

    diagram: str
    name: str
    fix: PointConstruction
    earlier: tuple[Move[Point], ...]

    @property
    def symbol(self) -> Symbol:
        return Symbol(self.diagram, self.name)

    @property
    def drawn(self) -> list[DrawnTerm]:
        return [one for chain in self.fix.chains for one in chain]


def place(point: Point) -> Any:
    """A point, or an array of them, as complex numbers."""
    return point.x + 1j * point.y


def point_at(where: Any) -> Point:
    return Point(where.real, where.imag)


def fixed(value: object) -> Replacement:
    return Replacement(lambda: value)


def aimed(locus: Move[Line], way: complex) -> Replacement:
    """A line from where it starts, in another direction."""
    return Replacement(lambda line: Line(line.origin, point_at(way / abs(way))), (locus,))


def moves_of(result: Result) -> list[Move[Any]]:
    if isinstance(result.value, Vector):
        return [end for end in (result.value.tail, result.value.head) if end]
    return [result.value]


def _with_polygons(problem: Problem) -> tuple[WorkedSolution, Sequence[VectorDiagram]]:
    drawn = []

    def construct(one: Problem) -> WorkedSolution:
        worked, polygons = with_polygons(one, Request(needed=True))
        drawn.append(polygons)
        return worked

    return carried_out(problem, construct, replay=True), drawn[0]


class Key:
    def __init__(
        self, problem: Problem, standard: Standard = USUAL, also: Iterable[Symbol] = (), solution: int = 0
    ) -> None:
        """`also` is what must be answered besides the problem's own asks. A problem may have several solutions.

        One that is not of motion has no polygons to follow, and only its answers are marked.
        """
        self.problem, self.asks = problem, spelt_out(problem, Request())
        self.standard, self.tolerance = standard, problem.rubric.tolerance
        polygons: Sequence[VectorDiagram] = ()
        if own_method(problem).marking is Marking.OWN_ANSWERS:
            motion = [ask for ask in also if ask.quantity in MOTION and not problem.kind]
            with naming(problem.source):
                method = method_for(problem, problem.method)
            worked = work(replace(problem, asks=(*problem.asks, *motion)), method, Request())
        else:
            with naming(problem.source):
                worked, polygons = _with_polygons(replace(problem, asks=(*problem.asks, *also)))
            if polygons:
                self.space = polygons[0].space
        self.board, self.solutions = worked.board, 1 + len(worked.others)
        self.has_open_data = "assumed" in worked.results
        self.polygons = {polygon.quantity: polygon for polygon in polygons}
        self.narrator = Narrator(self.board, NOTATIONS[standard.notation])
        with self.board.aside():
            # What a millimetre of the student's paper stands for, which a reading may set.
            self.scales = {name: self.board.given(1.0) for name in self.polygons}
        self.lineages = lineage(self.board.moves)
        self.true = PerturbedReading(self.lineages, FLOATS)
        others = [one for own in worked.others for one in own]
        own = (
            worked.others[solution - 1]
            if solution
            else [one for one in self.board.answers if one._replace(asked=False) not in others]
        )
        self.answers = {
            one.symbol: one for one in (*own, *worked.unlisted) if one.result and isinstance(one.symbol, Symbol)
        }
        self.goals = list(self._goals())

    def need_polygons(self, what: str) -> None:
        if not self.polygons:
            why = f"this problem's method is {self.problem.method}"
            if own_method(self.problem).marking is Marking.DRAWINGS:
                why = "this problem gives no speed"
            raise ProblemError(f"{what} is for velocity and acceleration polygons, and {why}.")

    def _goals(self) -> Iterator[Goal]:
        for diagram, polygon in self.polygons.items():
            earlier = [polygon.pole]
            for name, fix in polygon.fixes.items():
                yield Goal(diagram, name, fix, tuple(earlier))
                earlier.append(fix.point)

    def rests_on(self, *moves: Move[Any]) -> int:
        """A bit for every move that these rest on, themselves included."""
        bits = 0
        for move in moves:
            bits |= self.lineages[move.index]
        return bits

    def goals_of(self, diagram: str) -> list[Goal]:
        return [goal for goal in self.goals if goal.diagram == diagram]

    def follows(self, goal: Goal, other: Goal) -> bool:
        """Whether a point rests on another, or is that one."""
        return bool(self.lineages[goal.fix.point.index] >> other.fix.point.index & 1)

    def answered(self, ask: Symbol) -> Symbol | None:
        """The symbol by which an ask's answer goes, if it has one that can be marked."""
        symbols = spelt_out(replace(self.problem, asks=(ask,)), Request())
        if not self.polygons:
            # What is typed in a heading may have lost its letters' case.
            folded = {as_typed(one).lower(): one for one in self.answers}
            symbols += [folded[typed] for one in symbols if (typed := as_typed(one).lower()) in folded]
        return next((symbol for symbol in symbols if symbol in self.answers), None)

    def is_given(self, symbol: Symbol) -> bool:
        """Whether an answer is one that the problem states."""
        return self.result(symbol).given or symbol in self._given

    @cached_property
    def _given(self) -> set[Symbol]:
        return given_symbols(self.problem)

    def result(self, symbol: Symbol) -> Result:
        result = self.answers[symbol].result
        assert isinstance(result, Result)
        return result

    @cached_property
    def needed(self) -> list[Goal]:
        """The points that the asks rest on. With no asks, those that are found by a crossing, and all before them."""
        if all(ask in self.answers for ask in self.asks) and self.asks:
            ends = [move for ask in self.asks for move in moves_of(self.result(ask))]
        else:
            ends = [goal.fix.point for goal in self.goals if len(goal.fix.chains) == 2]
        bits = self.rests_on(*ends)
        goals = [goal for goal in self.goals if self.standard.diagram in (None, goal.diagram)]
        return [goal for goal in goals if bits >> goal.fix.point.index & 1] or goals

    def span(self, diagram: str) -> float:
        """The greatest distance between two points of a diagram."""
        if diagram == "space":
            places = [place(point.value) for point in self.space.at.values()]
        else:
            goals = [goal for goal in self.needed if goal.diagram == diagram] or self.goals_of(diagram)
            heads = [move for goal in goals for move in (goal.fix.point, *(d.head for d in goal.drawn))]
            places = [0j, *(place(move.value) for move in heads)]
        least = self.polygons[diagram].noise if diagram in self.polygons else 0.0
        span: float = max((abs(a - b) for a, b in combinations(places, 2)), default=0.0)
        return span if span > least else 0.0

    @cached_property
    def assemblies(self) -> list[tuple[Sequence[str], Changes]]:
        """The other ways in which the mechanism goes together, by the joints that are the other way."""
        dyads = [choice for choice in self.space.choices.values() if not choice.misfit and not choice.group]
        found: list[tuple[Sequence[str], Changes]] = []
        for count in range(1, (len(dyads) if len(dyads) <= _FEW_DYADS else 1) + 1):
            for turned in combinations(dyads, count):
                changes = {choice.side: fixed(-choice.side.value) for choice in turned}
                other = self.true.but(changes)
                if all(math.isfinite(abs(place(other[goal.fix.point]))) for goal in self.goals):
                    found.append(([choice.joint for choice in turned], changes))
        return found
