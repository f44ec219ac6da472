"""A train's pitch circles, set out along one line."""

from collections.abc import Iterator, Sequence

from polygon.errors import listed
from polygon.kernel import Board, Move, Point
from polygon.kernel.marks import MarkKind
from polygon.kernel.record import Answer, Diagram
from polygon.kernel.words import Name, ScaleOf, series
from polygon.methods.common.graphs import round_up
from polygon.methods.gears.train.arrangement import USUAL_MODULE, Arrangement, GearPair
from polygon.problem.text.units import Units

# In metres of paper.
_ROOM = (0.13, 0.11)


def _places(arrangement: Arrangement) -> dict[str, float]:
    """Each axis along the line. The branches from one axis take its two sides in turn."""
    places: dict[str, float] = {}
    groups = sorted(
        arrangement.meshes_by_axes(), key=lambda pairs: all(arrangement.train.internal & set(pair) for pair in pairs)
    )

    def branch(axis: str, way: int) -> None:
        for pair, *_ in groups:
            ends = {arrangement.axis[gear] for gear in pair}
            if axis in ends and (other := min(ends - {axis})) not in places:
                places[other] = places[axis] + way * arrangement.span(pair)
                branch(other, way)
                way = -way

    for name in [*arrangement.train.arms, *(gear for pair in arrangement.train.meshes for gear in pair)]:
        if arrangement.axis[name] not in places:
            apart = 2 * max(arrangement.module[gear] * count for gear, count in arrangement.teeth.items())
            places[arrangement.axis[name]] = max(places.values(), default=-apart) + apart
            branch(arrangement.axis[name], 1)
    # Two axes that a loop of meshes would bring together are kept a little apart.
    for pair in arrangement.train.meshes:
        first, second = (arrangement.axis[gear] for gear in pair)
        if abs(places[first] - places[second]) < 1e-6 * arrangement.span(pair):
            places[second] += arrangement.span(pair)
    return places


def _to_fill(arrangement: Arrangement, places: dict[str, float]) -> float:
    """The module, in millimetres, at which a train that states none best fills its part of the sheet."""
    radii = {gear: count * USUAL_MODULE / 2 for gear, count in arrangement.teeth.items()}
    xs = [places[arrangement.axis[gear]] + side * radius for gear, radius in radii.items() for side in (-1, 1)]
    room = min(_ROOM[0] / (max(xs) - min(xs)), _ROOM[1] / (2 * max(radii.values())))
    return round_up(0.8 * room, (1, 1.25, 1.5, 1.75, 2, 2.5, 3, 3.5, 4, 5, 6, 7, 8, 10))


class PitchCircles:
    """Each mesh has its pitch point where the teeth divide the line of centres, so the triangles are always true."""

    def __init__(self, board: Board, arrangement: Arrangement, units: Units) -> None:
        self.board, self.arrangement, self.units = board, arrangement, units
        places = _places(arrangement)
        self.zoom = 1.0 if arrangement.train.modules else _to_fill(arrangement, places)
        with board.aside():
            axes = {axis: board.point(self.zoom * place, 0) for axis, place in places.items()}
            self.centre = {name: axes[arrangement.axis[name]] for name in arrangement.members}
            self.base = board.ray(board.point(0, 0), 0)
            self.pitch = {frozenset(pair): self._pitch_point(*pair) for pair in arrangement.train.meshes}

    def _pitch_point(self, first: str, second: str) -> Move[Point]:
        """It is found from the teeth, and not from the ratio that the table uses, so that it can check that."""
        own, other = self.arrangement.teeth[first], self.arrangement.teeth[second]
        between_centres = own - other if self.arrangement.train.internal & {first, second} else own + other
        return self.board.divide(self.centre[first], self.centre[second], own / between_centres)

    def stretched(self) -> Iterator[GearPair]:
        """The meshes whose centres are not at their standard distance."""
        for first, second in self.arrangement.train.meshes:
            apart = abs(self.centre[first].value.x - self.centre[second].value.x)
            if abs(apart / self.zoom / self.arrangement.span((first, second)) - 1) > 1e-9:
                yield first, second

    def ink(self, gears: Sequence[str]) -> None:
        """A gear has a pitch circle for each of its meshes, and those are usually the same one."""
        board, train = self.board, self.arrangement.train
        drawn: set[object] = set()
        for pair, gear in [(own, one) for own in train.meshes for one in own if one in gears]:
            with board.aside():
                circle = board.circle(self.centre[gear], through=self.pitch[frozenset(pair)])
            if (key := (gear, f"{circle.value.radius:.9g}")) not in drawn:
                fixed = ", fixed" if train.speeds.get(gear) == 0 else ""
                label = () if gear in drawn else (Name(gear), f" ({self.arrangement.teeth[gear]})", fixed)
                board.ink(MarkKind.PITCH_CIRCLE, circle, label=label, owner=self.arrangement.shaft[gear])
                board.ink(MarkKind.RAY, self.centre[gear], self.pitch[frozenset(pair)])
                drawn |= {key, gear}

    def remarks(self) -> list[Answer]:
        """What the sheet's reader needs to know of the drawing."""
        found = []
        if not self.arrangement.train.modules:
            found.append(("module", f"taken as {self.units.length.stated(self.zoom * USUAL_MODULE)}"))
        if stretched := ["–".join(pair) for pair in self.stretched()]:
            found.append(("resized to fit", f"the circles of {listed(stretched)}"))
        return [Answer("train", name, words, topic="The drawing") for name, words in found]

    def draw(self, diagram: Diagram) -> None:
        board, arrangement, train = self.board, self.arrangement, self.arrangement.train
        with board.step_in(diagram):
            self.ink([gear for gear, count in train.teeth.items() if count])
            for centre in dict.fromkeys(self.centre.values()):
                board.ink(MarkKind.PIN, board.same(centre))
            for arm, planets in train.arms.items():
                for planet in planets:
                    board.ink(MarkKind.BAR, self.centre[arm], self.centre[planet], owner=arrangement.shaft[arm])
                with board.aside():
                    middle = board.divide(self.centre[arm], self.centre[planets[0]], 0.6)
                board.ink(MarkKind.TAG, middle, label=Name(arm), owner=arrangement.shaft[arm])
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
