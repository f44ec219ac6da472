"""Function generation on the drawing board: by relative poles, by inversion, and by point-position reduction.

Only the turns between positions are kept. Where the input starts is part of the answer.
"""

import math
from itertools import combinations

from polygon.kernel import Line, Move
from polygon.kernel.marks import MarkKind
from polygon.kernel.words import Name, ScaleOf, Symbol, series
from polygon.methods.synthesis.designer import LINKS, Design, Designer, Spot
from polygon.problem.text.units import DEGREES

PAIRS = list(combinations(range(4), 2))


class FixedLink:
    """The fixed link, and how the output moves on it: round D, or along the x axis."""

    def __init__(self, desk: Designer) -> None:
        self.desk, self.board, task = desk, desk.board, desk.task
        self.turns, self.moves = ([one - own[0] for one in own] for own in (task.inputs, task.outputs))
        board = desk.board
        with board.step_in(desk.diagram):
            self.a, self.d = pivot(desk, board.point(0, 0, "A")), None
            if task.slider:
                board.say(
                    "To the scale {scale}, mark the crank's pivot {a}. The slider will run level.",
                    scale=ScaleOf(desk.diagram.name),
                    a=self.a,
                )
            else:
                self.d = pivot(desk, board.point(desk.choose("ground", desk.size, desk.size), 0, "D"))
                board.ink(MarkKind.DIMENSION, self.a, self.d)
                text = "To the scale {scale}, mark the fixed pivots {a} and {d}, {length} apart."
                board.say(
                    text, scale=ScaleOf(desk.diagram.name), a=self.a, d=self.d, length=desk.length(self.d.value.x)
                )
        board.stated = board.stated or 1

    def moved(self, point: Spot, by: float, name: str | None = None, *, link: bool = False) -> Spot:
        """A point carried with the output."""
        if self.d:
            return self.desk.rotated(self.d, point, by, name, owner="rocker" if link else None)
        with self.board.aside():
            found = self.board.lay_off(self.board.ray(point, 0), by)
        if name:
            self.board.ink(MarkKind.RAY, point, found)
        return self.board.same(found, name) if name else found

    def words(self, by: float) -> str:
        return self.desk.turn(by) if self.d else f"{self.desk.length(abs(by))} to the {'right' if by > 0 else 'left'}"

    def output_pin(self) -> Spot:
        """Choose where the output's pin starts. An output that does not count from zero has said so already."""
        desk, board, first = self.desk, self.board, self.desk.task.outputs[0]
        stated = bool(first) and "start" not in desk.task.choices
        if self.d:
            start = board.given(first) if stated else desk.choose("start", math.radians(5), math.radians(175), DEGREES)
            with board.aside():
                line = board.ray(self.d, start)
            pin = board.lay_off(line, length := desk.choose_length("rocker"), "C1")
            board.ink(MarkKind.GHOST, self.d, pin, owner="rocker")
            board.say(
                "Choose the output link: {pin} is {length} from {d}, at {angle}.",
                pin=pin,
                length=desk.length(length),
                d=self.d,
                angle=desk.turn(start.value),
            )
            return pin
        start = board.given(first) if stated else desk.choose("start", -3 * desk.size, 3 * desk.size)
        pin = board.point(start, desk.choose("offset", 0, 0), "C1")
        board.ink(MarkKind.RAY, pin, self.moved(pin, -start.value))
        board.say("Choose the slider's first place: {pin} is at {place}.", pin=pin, place=desk.place(pin))
        return pin

    def relative_pole(self, first: int, second: int, name: str) -> Spot:
        desk, board = self.desk, self.board
        turn, move = self.turns[second] - self.turns[first], self.moves[second] - self.moves[first]
        with board.aside():
            ground = board.ray(self.a, 0 if self.d else math.pi / 2)
            other = board.parallel(ground, self.d or self.moved(self.a, -move / 2))
            own, other = board.turn(ground, -turn / 2), board.turn(other, -move / 2 if self.d else 0)
            starts = [board.lay_off(line, 0) for line in (own, other)]
        pole = desk.meet(
            own,
            other,
            name,
            "input and output turn alike between those positions, so their relative pole is at infinity. Solve by "
            '= "inversion", or take another solution.',
        )
        for start in starts:
            board.ink(MarkKind.RAY, start, pole)
        if not desk.results.get("poles"):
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
            one=desk.turn(-turn / 2),
            other=self.words(-move / 2),
            pole=Name(label := f"R{first + 1}{second + 1}"),
        )
        desk.results.setdefault("poles", {})[label] = coordinates(desk, pole, label)
        return pole

    def _half_angle(self, pivot: Spot, ground: Move[Line], line: Move[Line], pole: Spot, whole: Symbol) -> None:
        """Mark it on the side of the pivot that the pole is on."""
        board = self.board
        with board.aside():
            behind = board.measure(pivot, pole, along=line).value < 0
            start, angle = (
                board.turn(board.parallel(ground, pivot), math.pi * behind),
                board.measure_angle(ground, line),
            )
        board.ink(MarkKind.ANGLE, pivot, start, angle, label=(whole, "/2"))

    def design(self, b: Spot, c: Spot) -> Design:
        board, desk = self.board, self.desk
        with board.step_in(desk.diagram, LINKS):
            join_up(desk, self.a, b, c, self.d)
        with board.aside():
            guide = None if self.d else board.ray(c, 0)
        bs, cs = [desk.rotated(self.a, b, turn) for turn in self.turns], [self.moved(c, by) for by in self.moves]
        return Design(self.a, self.d, guide, bs, cs, (b, c))


def pivot(desk: Designer, point: Spot) -> Spot:
    desk.board.ink(MarkKind.PIN, point)
    desk.board.ink(MarkKind.SUPPORT, point)
    return point


def coordinates(desk: Designer, point: Spot, name: str, topic: str = "Poles") -> list[Move[float]]:
    """A point's, as answers."""
    with desk.board.aside():
        origin = desk.board.point(0, 0)
        found = [desk.board.measure(origin, point, along=desk.board.ray(origin, angle)) for angle in (0, math.pi / 2)]
    for letter, move in zip("xy", found, strict=True):
        desk.answer(Symbol(letter, name), move, desk.unit, topic, signed=True)
    return found


def join_up(desk: Designer, a: Spot, b: Spot, c: Spot, d: Spot | None, e: Spot | None = None) -> None:
    board = desk.board
    for name, ends in (("crank", (a, b)), ("coupler", (b, c)), *([("rocker", (c, d))] if d else [])):
        board.ink(MarkKind.BAR, *ends, owner=name)
    if e:
        board.ink(MarkKind.PLATE, b, c, e, owner="coupler")
    for pin in (b, c):
        board.ink(MarkKind.PIN, pin)
    board.say("Join {pins}. That is the linkage, in its first position.", pins=series([a, b, c, *filter(None, [d])]))


def by_inversion(desk: Designer) -> Design:
    frame, board = FixedLink(desk), desk.board
    others = range(1, len(frame.turns))
    with board.step_in(desk.diagram, ["rocker"]):
        c = frame.output_pin()
        cs = [frame.moved(c, frame.moves[n], f"C{n + 1}", link=True) for n in others]
        board.say(
            "Move it on to {places}.",
            places=series([(pin, " by ", frame.words(by)) for pin, by in zip(cs, frame.moves[1:], strict=True)]),
        )
    with board.step_in(desk.diagram):
        seen = [desk.rotated(frame.a, pin, -frame.turns[n], f"C{n + 1}'") for n, pin in zip(others, cs, strict=True)]
        swings = [
            (pin, " by ", desk.turn(-turn), " to ", own)
            for pin, turn, own in zip(cs, frame.turns[1:], seen, strict=True)
        ]
        board.say(
            "Hold the input link still, so that all else turns back about {a}. Swing {swings}.",
            a=frame.a,
            swings=series(swings),
        )
    with board.step_in(desk.diagram):
        board.say("The coupler keeps its length.")
        b = desk.centre([c, *seen], "B1", ("crank", frame.a), 0)
    return frame.design(b, c)


def by_poles(desk: Designer) -> Design:
    frame, board = FixedLink(desk), desk.board
    poles = []
    for other in range(1, len(frame.turns)):
        with board.step_in(desk.diagram):
            poles.append(frame.relative_pole(0, other, f"R1{other + 1}"))
    with board.step_in(desk.diagram, ["rocker"]):
        c = frame.output_pin()
    with board.step_in(desk.diagram):
        angles = [
            ((move if frame.d else 0) - turn) / 2 for turn, move in zip(frame.turns[1:], frame.moves[1:], strict=True)
        ]
        arms: list[Move[Line]] = [
            board.turn(board.rule(pole, c), angle) for pole, angle in zip(poles, angles, strict=True)
        ]
        text = (
            "At a relative pole, the coupler subtends the same angle as the fixed link. So join each to {c}, and turn "
            "that line {turns}."
        )
        board.say(
            text,
            c=c,
            turns=series([(desk.turn(angle), " about ", pole) for angle, pole in zip(angles, poles, strict=True)]),
        )
        if len(arms) == 2:
            b = desk.meet(
                arms[0],
                arms[1],
                "B1",
                "the lines from the two poles are parallel. Choose another place for the output's pin.",
            )
            board.say("The lines cross at {b}.", b=b)
        else:
            b = desk.along(arms[0], "B1", ("crank", frame.a), 0)
    return frame.design(b, c)


def by_reduction(desk: Designer) -> Design:
    """A crank pin at a relative pole has one place, seen from the output, in two positions. That leaves three."""
    frame, board, (first, second) = FixedLink(desk), desk.board, PAIRS[desk.solution]
    with board.step_in(desk.diagram):
        pole = frame.relative_pole(first, second, f"B{first + 1}")
        board.say("Put the crank pin {b} there, so that two of the four positions will count as one.", b=pole)
    with board.step_in(desk.diagram, ["crank"]):
        board.ink(MarkKind.GHOST, frame.a, pole, owner="crank")
        bs = [
            pole if n == first else desk.rotated(frame.a, pole, turn - frame.turns[first], f"B{n + 1}", owner="crank")
            for n, turn in enumerate(frame.turns)
        ]
        board.say("Turn the crank to its other positions, {pins}.", pins=series([pin for pin in bs if pin is not pole]))
    with board.step_in(desk.diagram):
        seen = [bs[0], *(frame.moved(bs[n], -frame.moves[n], f"B{n + 1}'") for n in (1, 2, 3))]
        swings = [(bs[n], " by ", frame.words(-frame.moves[n]), " to ", seen[n]) for n in (1, 2, 3)]
        board.say(
            "Hold the output still, and take each back by the output's own move: {swings}. {one} falls on {other}.",
            swings=series(swings),
            one=seen[second],
            other=seen[first],
        )
    with board.step_in(desk.diagram):
        c = desk.centre([pin for n, pin in enumerate(seen) if n != second], "C1", ("rocker", frame.a), 0)
    return frame.design(bs[0], c)
