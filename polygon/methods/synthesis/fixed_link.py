"""The frame of a function generator, with the moves of its output and its relative poles."""

import math

from polygon.kernel import Line, Move, Point
from polygon.kernel.marks import MarkKind
from polygon.kernel.words import Name, ScaleOf, Symbol
from polygon.methods.synthesis.designer import LINKS, CouplerPoints, Design, Designer
from polygon.methods.synthesis.moves import coordinates, draw_linkage, pivot
from polygon.problem.text.units import DEGREES


class FixedLink:
    """The fixed link, and how the output moves on it: round D, or along the x axis."""

    def __init__(self, designer: Designer) -> None:
        self.designer, self.board, task = designer, designer.board, designer.task
        self.turns, self.moves = ([one - own[0] for one in own] for own in (task.inputs, task.outputs))
        board = designer.board
        with board.step_in(designer.diagram):
            self.a, self.d = pivot(designer, board.point(0, 0, "A")), None
            if task.slider:
                board.say(
                    "To the scale {scale}, mark the crank's pivot {a}. The slider will run level.",
                    scale=ScaleOf(designer.diagram.name),
                    a=self.a,
                )
            else:
                self.d = pivot(designer, board.point(designer.choose("ground", designer.size, designer.size), 0, "D"))
                board.ink(MarkKind.DIMENSION, self.a, self.d)
                text = "To the scale {scale}, mark the fixed pivots {a} and {d}, {length} apart."
                board.say(
                    text,
                    scale=ScaleOf(designer.diagram.name),
                    a=self.a,
                    d=self.d,
                    length=designer.length(self.d.value.x),
                )
        board.stated = board.stated or 1

    def moved(self, point: Move[Point], by: float, name: str | None = None, *, link: bool = False) -> Move[Point]:
        """A point carried with the output."""
        if self.d:
            return self.designer.rotated(self.d, point, by, name, owner="rocker" if link else None)
        with self.board.aside():
            found = self.board.lay_off(self.board.ray(point, 0), by)
        if name:
            self.board.ink(MarkKind.RAY, point, found)
        return self.board.same(found, name) if name else found

    def words(self, by: float) -> str:
        return (
            self.designer.turn(by)
            if self.d
            else f"{self.designer.length(abs(by))} to the {'right' if by > 0 else 'left'}"
        )

    def output_pin(self) -> Move[Point]:
        """Choose where the output's pin starts. An output that does not count from zero has said so already."""
        designer, board, first = self.designer, self.board, self.designer.task.outputs[0]
        stated = bool(first) and "start" not in designer.task.choices
        if self.d:
            start = (
                board.given(first) if stated else designer.choose("start", math.radians(5), math.radians(175), DEGREES)
            )
            with board.aside():
                line = board.ray(self.d, start)
            pin = board.lay_off(line, length := designer.choose_length("rocker"), "C1")
            board.ink(MarkKind.GHOST, self.d, pin, owner="rocker")
            board.say(
                "Choose the output link: {pin} is {length} from {d}, at {angle}.",
                pin=pin,
                length=designer.length(length),
                d=self.d,
                angle=designer.turn(start.value),
            )
            return pin
        start = board.given(first) if stated else designer.choose("start", -3 * designer.size, 3 * designer.size)
        pin = board.point(start, designer.choose("offset", 0, 0), "C1")
        board.ink(MarkKind.RAY, pin, self.moved(pin, -start.value))
        board.say("Choose the slider's first place: {pin} is at {place}.", pin=pin, place=designer.place(pin))
        return pin

    def relative_pole(self, first: int, second: int, name: str) -> Move[Point]:
        designer, board = self.designer, self.board
        turn, move = self.turns[second] - self.turns[first], self.moves[second] - self.moves[first]
        with board.aside():
            ground = board.ray(self.a, 0 if self.d else math.pi / 2)
            other = board.parallel(ground, self.d or self.moved(self.a, -move / 2))
            own, other = board.turn(ground, -turn / 2), board.turn(other, -move / 2 if self.d else 0)
            starts = [board.lay_off(line, 0) for line in (own, other)]
        pole = designer.meet(
            own,
            other,
            name,
            "input and output turn alike between those positions, so their relative pole is at infinity. Solve by "
            '= "inversion", or take another solution.',
        )
        for start in starts:
            board.ink(MarkKind.RAY, start, pole)
        if not designer.results.get("poles"):
            self._half_angle(self.a, ground, own, pole, Symbol("theta", f"{first + 1}{second + 1}"))
            if self.d:
                self._half_angle(self.d, ground, other, pole, Symbol("phi", f"{first + 1}{second + 1}"))
        if self.d:
            text = (
                "Turn the fixed link back about {a} through half the input's turn, {one}, and about {d} through half "
                "the output's, {other}."
            )
        else:
            text = (
                "Turn the upright through {a} back through half the input's turn, {one}. Rule another upright half "
                "the slider's travel back, {other}."
            )
        board.say(
            text + " They cross at the relative pole {pole}.",
            a=self.a,
            d=self.d,
            one=designer.turn(-turn / 2),
            other=self.words(-move / 2),
            pole=Name(label := f"R{first + 1}{second + 1}"),
        )
        designer.results.setdefault("poles", {})[label] = coordinates(designer, pole, label)
        return pole

    def _half_angle(
        self, pivot: Move[Point], ground: Move[Line], line: Move[Line], pole: Move[Point], whole: Symbol
    ) -> None:
        """Mark it on the side of the pivot that the pole is on."""
        board = self.board
        with board.aside():
            behind = board.measure(pivot, pole, along=line).value < 0
            start, angle = (
                board.turn(board.parallel(ground, pivot), math.pi if behind else 0.0),
                board.measure_angle(ground, line),
            )
        board.ink(MarkKind.ANGLE, pivot, start, angle, label=(whole, "/2"))

    def design(self, b: Move[Point], c: Move[Point]) -> Design:
        board, designer = self.board, self.designer
        with board.step_in(designer.diagram, LINKS):
            draw_linkage(designer, self.a, b, c, self.d)
        with board.aside():
            guide = None if self.d else board.ray(c, 0)
        bs, cs = [designer.rotated(self.a, b, turn) for turn in self.turns], [self.moved(c, by) for by in self.moves]
        return Design(self.a, self.d, guide, bs, cs, CouplerPoints(b, c))
