"""The pitch circles, set out along one line, and the velocity triangles on them."""

from collections.abc import Iterator, Sequence

from polygon.errors import listed
from polygon.kernel import Board, Line, Move, Point
from polygon.kernel.marks import MarkKind
from polygon.kernel.record import Answer, Diagram
from polygon.kernel.words import Name, ScaleIn, ScaleOf, Symbol, series
from polygon.methods.common.graphs import round_up
from polygon.methods.gears.train.arrangement import USUAL_MODULE, Arrangement, GearStage, Pair
from polygon.methods.gears.train.table_of_motions import TableOfMotions
from polygon.problem.text.units import Units

# In metres of paper.
_ROOM = (0.13, 0.11)


def _places(gearing: Arrangement) -> dict[str, float]:
    """Each axis along the line. The branches from one axis take its two sides in turn."""
    places: dict[str, float] = {}
    groups = sorted(gearing.across(), key=lambda pairs: all(gearing.train.internal & set(pair) for pair in pairs))

    def branch(axis: str, way: int) -> None:
        for pair, *_ in groups:
            ends = {gearing.axis[gear] for gear in pair}
            if axis in ends and (other := min(ends - {axis})) not in places:
                places[other] = places[axis] + way * gearing.span(pair)
                branch(other, way)
                way = -way

    for name in [*gearing.train.arms, *(gear for pair in gearing.train.meshes for gear in pair)]:
        if gearing.axis[name] not in places:
            apart = 2 * max(gearing.module[gear] * count for gear, count in gearing.teeth.items())
            places[gearing.axis[name]] = max(places.values(), default=-apart) + apart
            branch(gearing.axis[name], 1)
    # Two axes that a loop of meshes would bring together are kept a little apart.
    for pair in gearing.train.meshes:
        first, second = (gearing.axis[gear] for gear in pair)
        if abs(places[first] - places[second]) < 1e-6 * gearing.span(pair):
            places[second] += gearing.span(pair)
    return places


def _to_fill(gearing: Arrangement, places: dict[str, float]) -> float:
    """The module, in millimetres, at which a train that states none best fills its part of the sheet."""
    radii = {gear: count * USUAL_MODULE / 2 for gear, count in gearing.teeth.items()}
    xs = [places[gearing.axis[gear]] + side * radius for gear, radius in radii.items() for side in (-1, 1)]
    room = min(_ROOM[0] / (max(xs) - min(xs)), _ROOM[1] / (2 * max(radii.values())))
    return round_up(0.8 * room, (1, 1.25, 1.5, 1.75, 2, 2.5, 3, 3.5, 4, 5, 6, 7, 8, 10))


class Triangles:
    """Each mesh has its pitch point where the teeth divide the line of centres, so the triangles are always true."""

    def __init__(self, board: Board, gearing: Arrangement, speeds: TableOfMotions, units: Units) -> None:
        self.board, self.gearing, self.speeds, self.units = board, gearing, speeds, units
        places = _places(gearing)
        self.zoom = 1.0 if gearing.train.modules else _to_fill(gearing, places)
        with board.aside():
            axes = {axis: board.point(self.zoom * place, 0) for axis, place in places.items()}
            self.centre = {name: axes[gearing.axis[name]] for name in gearing.members}
            self.base = board.ray(board.point(0, 0), 0)
            self.pitch = {
                frozenset(pair): board.divide(self.centre[pair[0]], self.centre[pair[1]], float(ratio / (ratio - 1)))
                for pair in gearing.train.meshes
                for ratio in [gearing.ratio(pair)]
            }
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

    def _velocity(self, member: str, point: Move[Point]) -> float:
        """Only for choosing the scale."""
        arm, x = self.gearing.carrier[member], self.centre[member].value.x
        own = self.speeds.of[self.gearing.shaft[member]].value * (point.value.x - x)
        return float(own + (self._velocity(arm, self.centre[member]) if arm else 0.0))

    def stretched(self) -> Iterator[Pair]:
        """The meshes whose centres are not at their standard distance."""
        for first, second in self.gearing.train.meshes:
            apart = abs(self.centre[first].value.x - self.centre[second].value.x)
            if abs(apart / self.zoom / self.gearing.span((first, second)) - 1) > 1e-9:
                yield first, second

    def rims(self, gears: Sequence[str]) -> None:
        """A gear has a pitch circle for each of its meshes, and those are usually the same one."""
        board, train = self.board, self.gearing.train
        drawn: set[object] = set()
        for pair, gear in [(own, one) for own in train.meshes for one in own if one in gears]:
            with board.aside():
                circle = board.circle(self.centre[gear], through=self.pitch[frozenset(pair)])
            if (key := (gear, f"{circle.value.radius:.9g}")) not in drawn:
                words = Name(gear), f" ({self.gearing.teeth[gear]})", ", fixed" * (train.speeds.get(gear) == 0)
                board.ink(
                    MarkKind.PITCH_CIRCLE, circle, label=words * (gear not in drawn), owner=self.gearing.shaft[gear]
                )
                board.ink(MarkKind.RAY, self.centre[gear], self.pitch[frozenset(pair)])
                drawn |= {key, gear}

    def remarks(self) -> list[Answer]:
        """What the sheet's reader needs to know of the drawing."""
        found = []
        if not self.gearing.train.modules:
            found.append(("module", f"taken as {self.units.length.stated(self.zoom * USUAL_MODULE)}"))
        if stretched := ["–".join(pair) for pair in self.stretched()]:
            found.append(("resized to fit", f"the circles of {listed(stretched)}"))
        return [Answer("train", name, words, topic="The drawing") for name, words in found]

    def circles(self) -> None:
        board, gearing, train = self.board, self.gearing, self.gearing.train
        with board.step_in(self.diagram):
            self.rims([gear for gear, count in train.teeth.items() if count])
            for centre in dict.fromkeys(self.centre.values()):
                board.ink(MarkKind.PIN, board.same(centre))
            for arm, planets in train.arms.items():
                for planet in planets:
                    board.ink(MarkKind.BAR, self.centre[arm], self.centre[planet], owner=gearing.shaft[arm])
                with board.aside():
                    middle = board.divide(self.centre[arm], self.centre[planets[0]], 0.6)
                board.ink(MarkKind.TAG, middle, label=Name(arm), owner=gearing.shaft[arm])
            board.say(
                "To the scale {scale}, draw the known pitch circles with their centres in one line.",
                scale=ScaleOf("train"),
            )
            if not train.modules:
                board.say(
                    "Any module gives the same speeds, so take it as {module}.",
                    module=self.units.length.stated(self.zoom * USUAL_MODULE),
                )
            if stretched := [Name("–".join(pair)) for pair in self.stretched()]:
                board.say(
                    "Set out so, {pairs} cannot keep that module, and the circles there are drawn in the ratio of "
                    "the teeth.",
                    pairs=series(stretched),
                )
        board.stated = 1

    def _name(self, pair: Pair) -> Symbol:
        """The velocity at a pitch point goes by its mesh's number."""
        return Symbol("v", str(list(self.pitch).index(frozenset(pair)) + 1))

    def _tip(self, member: str | None, point: Move[Point]) -> Move[Point]:
        """The tip of the velocity of a point of a member. The frame's has none."""
        with self.board.aside():
            return (
                self.board.meet(self.board.perpendicular(self.base, point), self.lines[self.gearing.shaft[member]])
                if member
                else point
            )

    def _start(self, member: str, point: Move[Point]) -> None:
        """The line of a member on a fixed axis, from its speed in the table."""
        board, shaft = self.board, self.gearing.shaft[member]
        with board.aside():
            radius, scale = (
                board.measure(self.centre[member], point, along=self.base),
                self.size / self.units.velocity.size,
            )
            length = board.calculate(lambda w, r: w * r * scale, self.speeds.of[shaft], radius)
            self.lines[shaft] = board.rule(
                self.centre[member], board.lay_off(board.perpendicular(self.base, point), length)
            )

    def _triangle(self, member: str, point: Move[Point], label: object = None) -> None:
        board, owner, centre = self.board, self.gearing.shaft[member], self.centre[member]
        hub, tip = self._tip(self.gearing.carrier[member], centre), board.same(self._tip(member, point))
        board.ink(MarkKind.CHORD, hub, tip, owner=owner)
        if not self.gearing.carrier[member]:
            board.ink(MarkKind.SHADE, centre, point, tip, owner=owner)
        if label:
            board.ink(MarkKind.ABSOLUTE, point, tip, label=label)

    def stage(self, stage: GearStage) -> None:
        board, gearing = self.board, self.gearing
        planets = list(
            {gearing.axis[gear]: gear for pair in stage.meshes for gear in pair[::-1] if gearing.carrier[gear]}.values()
        )
        first = stage.meshes[0]
        with board.step_in(self.diagram, [gearing.shaft[first[0]], gearing.shaft[stage.arm or first[0]]]):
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
            if gearing.carrier[first[0]]:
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
            with board.step_in(self.diagram, [gearing.shaft[pair[1]]]):
                self._pass_on(pair, again=pair is not first)

    def _planet(self, gear: str) -> None:
        """A planet that no central gear drives has its line from its own speed."""
        board, hub = self.board, self._tip(self.gearing.carrier[gear], self.centre[gear])
        with board.aside():
            ahead, scale = board.lay_off(board.parallel(self.base, hub), 1.0), self.size / self.units.velocity.size
            rise = board.calculate(lambda w: w * scale, self.speeds.of[self.gearing.shaft[gear]])
            self.lines[self.gearing.shaft[gear]] = board.rule(
                hub, board.lay_off(board.perpendicular(self.base, ahead), rise)
            )

    def _pass_on(self, pair: Pair, *, again: bool) -> None:
        board, (driver, driven), point = self.board, pair, self.pitch[frozenset(pair)]
        if again:
            self._triangle(driver, point, self._name(pair))
            board.say(
                "Carry the line of {driver} on to its pitch point with {driven}.",
                driver=Name(driver),
                driven=Name(driven),
            )
        hub, tip = self._tip(self.gearing.carrier[driven], self.centre[driven]), self._tip(driver, point)
        with board.aside():
            self.lines[self.gearing.shaft[driven]] = board.rule(hub, tip)
            rise, run = (
                board.measure(hub, tip, along=board.perpendicular(self.base, hub)),
                board.measure(hub, tip, along=self.base),
            )
        self._triangle(driven, point)
        speed = (
            rise.value / run.value * self.units.velocity.size / self.size
            if abs(rise.value) > 1e-9 * abs(run.value)
            else 0.0
        )
        text = "{driven} shares that velocity. Join its tip to {hub}: by the slope, {driven} {speed}."
        board.say(
            text,
            driven=Name(driven),
            hub="that of the planet's centre" if self.gearing.carrier[driven] else "the fixed centre",
            speed=self.speeds.in_words(speed),
        )
