"""Forces and couples as they stand on a board, and what is known so far to act on each body."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from polygon.kernel import Line, Move, Point
from polygon.kernel.record import Answer
from polygon.kernel.words import OnPaper, Symbol, figures, joined, series
from polygon.mechanism.model import FRAME
from polygon.methods.common.numbering import in_order
from polygon.methods.common.result import Result, Vector
from polygon.methods.common.senses import sense_words, turning
from polygon.methods.position.state import SpaceDiagram

_ROUNDING = 1e-11


class Force(NamedTuple):
    """It acts at a point, in the direction of a line, with a size that may be negative."""

    symbol: Symbol
    at: Move[Point]
    line: Move[Line]
    size: Move[float]
    owner: str | None = None

    @property
    def value(self) -> complex:
        return self.size.value * complex(*self.line.value.direction)


class Couple(NamedTuple):
    symbol: Symbol
    size: Move[float]


class ActingLoads(NamedTuple):
    forces: list[Force]
    couples: list[Couple]


class MomentSum(NamedTuple):
    """The sum of some moments about a point, anticlockwise, and its working in words."""

    total: Move[float]
    working: str


class BodyLoads:
    """A `steady` one makes the same moves at any position, so that its record can be read through a cycle."""

    def __init__(self, space: SpaceDiagram, *, steady: bool = False) -> None:
        self.space, self.board, self.mechanism, self.steady = space, space.board, space.mechanism, steady
        self.loading = space.problem.loading
        self.unit, self.torque_unit = self.loading.force, self.loading.torque
        self.numbers = {body: number for number, body in enumerate(in_order(space), 1)}
        self.forces: dict[str, list[Force]] = defaultdict(list)
        self.couples: dict[str, list[Couple]] = defaultdict(list)
        # The greatest load, as a force.
        self.typical = 0.0

    def symbol(self, letter: str, *bodies: str) -> Symbol:
        """F_34 is the force of 3 on 4."""
        return Symbol(letter, ("," if len(self.numbers) > 9 else "").join(str(self.numbers[body]) for body in bodies))

    def links(self, bodies: Sequence[str]) -> object:
        return "link " if len(bodies) == 1 else "links ", series([str(self.numbers[body]) for body in bodies])

    def clean(self, force: float) -> float:
        return force if abs(force) > _ROUNDING * self.typical else 0.0

    def clean_torque(self, torque: float) -> float:
        return torque if self.clean(torque / self.space.size) else 0.0

    def add(self, body: str, load: Force | Couple) -> bool:
        """Let a force or a couple act on a body, if it is more than rounding."""
        size = abs(load.size.value) / (1 if isinstance(load, Force) else self.space.size)
        if not (self.steady or self.clean(size)):
            return False
        if isinstance(load, Force):
            self.forces[body].append(load)
        else:
            self.couples[body].append(load)
        return True

    def on(self, bodies: Sequence[str]) -> ActingLoads:
        """What acts on some bodies so far, in lists of its own."""
        forces = [force for body in bodies for force in self.forces[body]]
        return ActingLoads(forces, [couple for body in bodies for couple in self.couples[body]])

    def act_on(self, bodies: Sequence[str]) -> bool:
        return any(self.forces[body] or self.couples[body] for body in bodies)

    def negative(self, size: Move[float]) -> Move[float]:
        return self.board.calculate(lambda value: -value, size)

    def arm(self, pivot: Move[Point], at: Move[Point], line: Move[Line]) -> Move[float]:
        """The lever arm about a pivot of a line's direction through a point. It is positive if it turns
        anticlockwise."""
        with self.board.aside():
            return self.board.measure(at, pivot, along=self.board.perpendicular(line, pivot))

    def moment(self, pivot: Move[Point], acting: ActingLoads) -> MomentSum:
        board, parts, words = self.board, [one.size for one in acting.couples], list[tuple[float, str]]()
        per_arm = self.torque_unit.size / self.unit.size
        for force in acting.forces:
            arm = self.arm(pivot, force.at, force.line)
            parts.append(board.calculate(lambda size, reach: size * reach, force.size, arm))
            if self.clean_torque(parts[-1].value):
                sizes = f"{figures(abs(force.size.value) / self.unit.size)} × {figures(abs(arm.value) / per_arm)}"
                words.append((parts[-1].value, sizes))
        words += [(one.size.value, figures(abs(one.size.value) / self.torque_unit.size)) for one in acting.couples]
        total = board.calculate(lambda *moments: sum(moments), *parts, 0.0)
        terms = "".join(f" {'+' if value > 0 else '−'} {text}" for value, text in words)
        result = self.torque_unit.measured(self.clean_torque(total.value))
        if "×" in terms or len(words) > 1:
            return MomentSum(total, f"{terms.removeprefix(' + ').strip()} = {result}")
        return MomentSum(total, result)

    def vector(self, force: Force) -> Vector:
        with self.board.aside():
            return Vector(force.at, self.board.lay_off(self.board.parallel(force.line, force.at), force.size))

    def of_force(self, force: Force, diagram: str, topic: str, remark: object = "", *, drawn: bool = False) -> Answer:
        size, value = self.clean(abs(force.size.value)), force.value
        way = sense_words(value.real, value.imag, degrees=True) if size else ""
        paper = OnPaper(size, diagram) if drawn else None
        result = Result(force.size, self.unit, along=force.line, signless=True)
        sense = joined(filter(None, (way, remark)))
        return Answer(diagram, force.symbol, self.unit.measured(size), sense, paper, topic=topic, result=result)

    def of_couple(self, couple: Couple, topic: str, remark: object = "") -> Answer:
        size, unit = self.clean_torque(couple.size.value), self.torque_unit
        sense, result = joined(filter(None, (turning(size), remark))), Result(couple.size, unit, turning=True)
        return Answer(
            self.space.diagram.name, couple.symbol, unit.measured(abs(size)), sense, topic=topic, result=result
        )

    def announce(self, answer: Answer) -> None:
        self.board.answers.append(answer)
        self.board.say("{words}.", words=stated(answer))


def stated(answer: Answer) -> object:
    lead = ("Measure ", answer.measurement, ", so ") if answer.measurement else ""
    return lead, answer.symbol, " = ", answer.value, " " if answer.sense else "", answer.sense


def owner_of(body: str) -> str | None:
    return None if body == FRAME else body
