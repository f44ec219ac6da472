"""What every procedure of synthesis works with: the board, the free choices, and a few compound moves."""

import cmath
import math
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from polygon.errors import MechanismError, ProblemError
from polygon.kernel import Board, Line, Move, Point
from polygon.kernel.instruments import Locus, NoCrossingError
from polygon.kernel.marks import MarkKind
from polygon.kernel.record import Answer, Curve, Diagram
from polygon.kernel.words import Symbol, Unit
from polygon.methods.common.graphs import round_up
from polygon.methods.common.result import Result
from polygon.methods.common.senses import turning
from polygon.problem.synthesis import Task
from polygon.problem.text.units import DEGREES

LINKS = ("crank", "coupler", "rocker")


class CouplerPoints(NamedTuple):
    """The coupler in some one position: its pins, and any point that it carries."""

    b: Move[Point]
    c: Move[Point]
    e: Move[Point] | None = None


class Design(NamedTuple):
    """A linkage, with the places that its pins B and C are wanted in. A slider-crank has a guide, and no D.

    `signed` lengths, which go by their links, are negative where a link points opposite to its given angles.
    """

    a: Move[Point]
    d: Move[Point] | None
    guide: Move[Line] | None
    bs: Sequence[Move[Point]]
    cs: Sequence[Move[Point]]
    coupler: CouplerPoints
    es: Sequence[Move[Point]] = ()
    signed: Mapping[str, Move[float]] = {}


class ChoiceRange(NamedTuple):
    """Where a free choice is looked for, in round steps."""

    low: float
    high: float
    step: float
    unit: Unit


def _size(task: Task, unit: Unit) -> float:
    """About as long as a link is likely to be."""
    choices = task.choices
    if task.path:
        given = [complex(choices[f"{name}x"], choices[f"{name}y"]) for name in "ABCD" if f"{name}x" in choices]
        spread = max(abs(a - b) for a in task.path for b in task.path)
        usual = max(spread, task.reach, *(0.6 * abs(place - task.path[0]) for place in given))
    elif task.slider:
        start = choices.get("start", task.outputs[0])
        usual = max(max(task.outputs) - min(task.outputs), abs(start) / 2, abs(choices.get("offset", 0)))
    else:
        usual = choices.get("ground", 0.0)
    return usual or unit.size * round_up(0.1 / unit.size, (1, 2, 4, 5, 10))


class Designer:
    """One with no `chosen` values is a trial. It only records, so that many choices can be tried on its record."""

    def __init__(
        self,
        board: Board,
        task: Task,
        unit: Unit,
        solution: int,
        free_pins: bool,
        chosen: dict[str, float] | None = None,
    ) -> None:
        self.board, self.task, self.unit, self.solution, self.chosen = board, task, unit, solution, chosen
        self.ranges: dict[str, ChoiceRange] = {}
        self.used: set[str] = set()
        # Whether pins are put anywhere on a body, and otherwise which of its own points they were put at.
        self.free_pins, self.assumed = free_pins, dict[str, Point]()
        self.solutions = 1
        # Whether the linkage passes through its positions, and does not only come near to them.
        self.exact = task.by not in ("freudenstein", "dyad") or len(task.path or task.inputs) == 3
        self.results: dict[str, Any] = {}
        self.linkage = Diagram("linkage", "The linkage in its positions", unit, real=True)
        self.diagram = (
            self.linkage if task.by in ("freudenstein", "dyad") else Diagram("construction", "Construction", unit)
        )
        self.size = _size(task, unit)

    def choose(self, key: str, low: float, high: float, unit: Unit | None = None) -> Move[float]:
        """The user's value, or else one from a range. Lengths are in the problem's own unit."""
        self.used.add(key)
        if key in self.task.choices:
            return self.board.given(self.task.choices[key])
        step = math.radians(5) if unit else self.unit.size * round_up(self.size / 45 / self.unit.size, (1, 2, 5, 10))
        self.ranges[key] = ChoiceRange(low, high, step, unit or self.unit)
        # A trial is recorded at a place that is special in no way.
        return self.board.given(
            self.chosen[key] if self.chosen is not None else low + (high - low) * (0.5772 * len(self.ranges) % 1), key
        )

    def choose_length(self, key: str) -> Move[float]:
        return self.choose(key, 0.25 * self.size, 2 * self.size)

    def choose_point(self, key: str, name: str, low: complex, high: complex) -> Move[Point]:
        """Between two corners, which count from the middle of the path, in units of its size."""
        middle = sum(self.task.path) / len(self.task.path)
        first, last = middle + self.size * low, middle + self.size * high
        return self.board.point(
            self.choose(f"{key}x", first.real, last.real), self.choose(f"{key}y", first.imag, last.imag), name
        )

    def side(self, bit: int) -> Move[float]:
        """Each bit of the solution's number picks between two crossings."""
        return self.board.given(-1.0 if self.solution >> bit & 1 else 1.0)

    def check_choices(self, solutions: int) -> None:
        used = self.used | ({"solution"} if solutions > 1 else set())
        names = sorted({key[0] if key[0].isupper() else key for key in used})
        for key in sorted(self.task.choices.keys() - used):
            cure = f"Its choices are {', '.join(names)}." if names else "It has none."
            raise ProblemError(
                f"{key[0] if key[0].isupper() else key} is not free to be chosen in this construction. {cure}"
            )

    def length(self, value: Move[float] | float) -> str:
        number = value.value if isinstance(value, Move) else value
        return self.unit.measured(round(number, 12)) if self.chosen is not None else ""

    def turn(self, angle: float) -> str:
        return (
            f"{DEGREES.stated(float(f'{abs(angle):.12g}')) if _is_round(angle) else DEGREES.measured(abs(angle))} "
            f"{turning(angle)}"
        ).rstrip()

    def place(self, point: Move[Point]) -> str:
        return (
            f"({', '.join(self.length(part).rpartition(chr(160))[0] for part in point.value)})\u00a0{self.unit.symbol}"
        )

    def answer(
        self, symbol: Symbol, move: Move[float], unit: Unit, topic: str, words: object = "", *, signed: bool = False
    ) -> tuple[object, ...]:
        if self.chosen is None:
            return ()
        value = unit.measured(round(move.value, 12)).strip()
        result = Result(move, unit, signless=not signed, signed=signed)
        if self.task.function:
            # Precision points are rounded before they are used, and the equations magnify that.
            result = result._replace(leeway=0.08)
        self.board.answers.append(Answer(self.linkage.name, symbol, value, words, topic=topic, result=result))
        return symbol, " = ", value

    def meet(
        self, first: Locus, second: Locus, name: str | None, why: str, side: Move[float] | None = None
    ) -> Move[Point]:
        try:
            return self.board.meet(first, second, name, side=side)
        except NoCrossingError:
            raise MechanismError(f"{name} cannot be found: {why}") from None

    def rotated(
        self,
        centre: Move[Point],
        point: Move[Point],
        angle: float,
        name: str | None = None,
        *,
        owner: str | None = None,
    ) -> Move[Point]:
        """A point swung about a centre. One that is named is drawn with its arc, and with its link if it has an
        owner."""
        board = self.board
        with board.aside():
            found = board.lay_off(board.turn(board.rule(centre, point), angle), board.measure(centre, point))
        if name is None:
            return found
        hub, start, sweep = complex(*centre.value), complex(*point.value), math.remainder(angle, math.tau)
        arc = (hub + (start - hub) * cmath.rect(1, sweep * index / 48) for index in range(49))
        board.ink(MarkKind.PENCIL_CURVE, centre, label=Curve((tuple(Point(z.real, z.imag) for z in arc),), None))
        board.ink(MarkKind.GHOST, centre, found, owner=owner)
        return board.same(found, name)

    def midnormal(self, first: Move[Point], second: Move[Point]) -> Move[Line]:
        if self.chosen is not None and math.dist(first.value, second.value) < 1e-9 * self.size:
            raise MechanismError(
                f"{first.name} and {second.name} coincide, so they have no midnormal. Change a position, or a "
                "free choice."
            )
        self.board.ink(MarkKind.DASHED, first, second)
        return self.board.bisect(first, second)

    def centre(self, points: Sequence[Move[Point]], name: str, link: tuple[str, Move[Point]], bit: int) -> Move[Point]:
        """The pin that is equally far from two or three points. With two, it is a chosen link's length from another."""
        board = self.board
        normals = [self.midnormal(points[0], other) for other in points[1:]]
        chords = [(points[0], other) for other in points[1:]]
        if len(normals) == 2:
            why = (
                f"{', '.join(str(one.name) for one in points)} lie in one straight line, so their midnormals do not "
                "cross. Change a position, or a free choice."
            )
            found = self.meet(normals[0], normals[1], name, why)
            board.say(
                "The midnormals of {one} and {other} cross at {found}, which is equally far from all three.",
                one=chords[0],
                other=chords[1],
                found=found,
            )
            return found
        board.say("Any point of the midnormal of {chord} is equally far from both.", chord=chords[0])
        return self.along(normals[0], name, link, bit)

    def along(self, line: Move[Line], name: str, link: tuple[str, Move[Point]], bit: int) -> Move[Point]:
        """A pin on a line, at the chosen length of a link from that link's other end."""
        key, end = link
        length = self.choose_length(key)
        found = self.meet(
            line,
            self.board.circle(end, length),
            name,
            f"the {key} is too short to reach its line. Lengthen it.",
            self.side(bit),
        )
        self.board.say(
            "Take {found} there, with a {key} of {length}.", found=found, key=key, length=self.length(length)
        )
        return found


def _is_round(angle: float) -> bool:
    return abs(math.remainder(math.degrees(angle), 0.05)) < 1e-9
