"""The velocity triangles on a train's pitch circles, and the speed that each member's line gives."""

from typing import NamedTuple

from polygon.kernel import Line, Move, Point
from polygon.kernel.marks import MarkKind
from polygon.kernel.record import Diagram
from polygon.kernel.words import Name, ScaleIn, Symbol, series
from polygon.methods.common.graphs import round_up
from polygon.methods.gears.train.arrangement import GearPair, GearStage
from polygon.methods.gears.train.pitch_circles import PitchCircles
from polygon.methods.gears.train.table_of_motions import TableOfMotions


class DrawnSpeed(NamedTuple):
    """The speed of a member, measured as the slope of the line through the tips of its velocities."""

    member: str
    speed: float


class VelocityTriangles:
    """Each stage starts from the table's speeds for its first gear and any arm. Every other line is constructed from
    those and the pitch points alone, and its speed is kept in `constructed`."""

    def __init__(self, circles: PitchCircles, table: TableOfMotions) -> None:
        self.board, self.arrangement, self.table, self.units = circles.board, circles.arrangement, table, circles.units
        self.centre, self.base, self.pitch, units = circles.centre, circles.base, circles.pitch, circles.units
        reach = [
            (gear, abs(point.value.x - self.centre[gear].value.x))
            for pair, point in self.pitch.items()
            for gear in sorted(pair)
        ]
        fastest = max(
            abs(self._velocity(gear, point))
            for pair, pitch in self.pitch.items()
            for gear in pair
            for point in (pitch, self.centre[gear])
        )
        xs = [self.centre[gear].value.x + side * radius for gear, radius in reach for side in (-1, 1)]
        longest = max(0.85 * max(radius for _, radius in reach), 0.2 * (max(xs) - min(xs)))
        # The length on the board of a unit of velocity.
        self.size = units.length.size / round_up(
            (fastest or 1.0) / units.velocity.size / (longest / units.length.size), (1, 2, 4, 5, 10)
        )
        self.unit = units.velocity._replace(size=self.size)
        self.diagram = Diagram("train", "Velocity triangles", units.length, also=(self.unit,), real=True, details=False)
        self.lines: dict[str, Move[Line]] = {}
        self.constructed: list[DrawnSpeed] = []

    def _velocity(self, member: str, point: Move[Point]) -> float:
        """Only for choosing the scale."""
        arm, x = self.arrangement.carrier[member], self.centre[member].value.x
        own = self.table.speeds[self.arrangement.shaft[member]].value * (point.value.x - x)
        return float(own + (self._velocity(arm, self.centre[member]) if arm else 0.0))

    def _name(self, pair: GearPair) -> Symbol:
        """The velocity at a pitch point goes by its mesh's number."""
        return Symbol("v", str(list(self.pitch).index(frozenset(pair)) + 1))

    def _tip(self, member: str | None, point: Move[Point]) -> Move[Point]:
        """The tip of the velocity of a point of a member. The frame's has none."""
        with self.board.aside():
            return (
                self.board.meet(self.board.perpendicular(self.base, point), self.lines[self.arrangement.shaft[member]])
                if member
                else point
            )

    def _start(self, member: str, point: Move[Point]) -> None:
        """The line of a member on a fixed axis, from its speed in the table."""
        board, shaft = self.board, self.arrangement.shaft[member]
        with board.aside():
            radius, scale = (
                board.measure(self.centre[member], point, along=self.base),
                self.size / self.units.velocity.size,
            )
            length = board.calculate(lambda w, r: w * r * scale, self.table.speeds[shaft], radius)
            self.lines[shaft] = board.rule(
                self.centre[member], board.lay_off(board.perpendicular(self.base, point), length)
            )

    def _triangle(self, member: str, point: Move[Point], label: object = None) -> None:
        board, owner, centre = self.board, self.arrangement.shaft[member], self.centre[member]
        hub, tip = self._tip(self.arrangement.carrier[member], centre), board.same(self._tip(member, point))
        board.ink(MarkKind.CHORD, hub, tip, owner=owner)
        if not self.arrangement.carrier[member]:
            board.ink(MarkKind.SHADE, centre, point, tip, owner=owner)
        if label:
            board.ink(MarkKind.ABSOLUTE, point, tip, label=label)

    def stage(self, stage: GearStage) -> None:
        board, arrangement = self.board, self.arrangement
        planets = list(
            {
                arrangement.axis[gear]: gear
                for pair in stage.meshes
                for gear in pair[::-1]
                if arrangement.carrier[gear]
            }.values()
        )
        first = stage.meshes[0]
        with board.step_in(self.diagram, [arrangement.shaft[first[0]], arrangement.shaft[stage.arm or first[0]]]):
            if not self.lines:
                board.say(
                    "As a check, draw each velocity square to the line of centres, to the scale {scale}. On one "
                    "member, their tips lie in a straight line.",
                    scale=ScaleIn("train", self.unit),
                )
            if stage.arm:
                self._start(stage.arm, self.centre[planets[0]])
                for planet in planets:
                    self._triangle(stage.arm, self.centre[planet], Symbol("v", planet))
                board.say("The arm gives the velocity of the centre of {planets}.", planets=series(map(Name, planets)))
            if arrangement.carrier[first[0]]:
                self._planet(first[0])
            else:
                self._start(first[0], self.pitch[frozenset(first)])
            self._triangle(first[0], self.pitch[frozenset(first)], self._name(first))
            board.say(
                "The speed of {gear} gives the velocity at its pitch point with {other}.",
                gear=Name(first[0]),
                other=Name(first[1]),
            )
        for pair in stage.meshes:
            with board.step_in(self.diagram, [arrangement.shaft[pair[1]]]):
                self._pass_on(pair, again=pair is not first)

    def _planet(self, gear: str) -> None:
        """A planet that no central gear drives has its line from its own speed."""
        board, hub = self.board, self._tip(self.arrangement.carrier[gear], self.centre[gear])
        with board.aside():
            ahead, scale = board.lay_off(board.parallel(self.base, hub), 1.0), self.size / self.units.velocity.size
            rise = board.calculate(lambda w: w * scale, self.table.speeds[self.arrangement.shaft[gear]])
            self.lines[self.arrangement.shaft[gear]] = board.rule(
                hub, board.lay_off(board.perpendicular(self.base, ahead), rise)
            )

    def _pass_on(self, pair: GearPair, *, again: bool) -> None:
        board, (driver, driven), point = self.board, pair, self.pitch[frozenset(pair)]
        if again:
            self._triangle(driver, point, self._name(pair))
            board.say(
                "Carry the line of {driver} on to its pitch point with {driven}.",
                driver=Name(driver),
                driven=Name(driven),
            )
        hub, tip = self._tip(self.arrangement.carrier[driven], self.centre[driven]), self._tip(driver, point)
        with board.aside():
            self.lines[self.arrangement.shaft[driven]] = board.rule(hub, tip)
            rise, run = (
                board.measure(hub, tip, along=board.perpendicular(self.base, hub)),
                board.measure(hub, tip, along=self.base),
            )
        self._triangle(driven, point)
        speed = rise.value / run.value * self.units.velocity.size / self.size
        self.constructed.append(DrawnSpeed(driven, speed))
        level = abs(rise.value) <= 1e-9 * abs(run.value)
        text = "{driven} shares that velocity. Join its tip to {hub}: by the slope, {driven} {speed}."
        board.say(
            text,
            driven=Name(driven),
            hub="that of the planet's centre" if self.arrangement.carrier[driven] else "the fixed centre",
            speed=self.table.in_words(0.0 if level else speed),
        )
