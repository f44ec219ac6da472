"""The follower's motion, worked out on scrap paper: its strokes, their divisions, and the peaks of its rates."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from polygon.kernel import Move, Point
from polygon.methods.cams.envelope import Division, EnvelopeStretch, divide, highest, stretches
from polygon.methods.cams.inversion import Inversion
from polygon.methods.cams.laws import pieces
from polygon.methods.common.graphs import round_up
from polygon.problem.cam import CamStroke
from polygon.problem.text.units import Units


class DividedStroke(NamedTuple):
    """A stroke that is not a dwell: its letter, its name in words, its pieces' records, and its divisions by number."""

    stroke: CamStroke
    letter: str
    name: str
    stretches: list[EnvelopeStretch]
    divisions: dict[str, Division]

    @property
    def construction(self) -> str:
        """Its law, or "blended" for uniform velocity with rounded corners."""
        return "blended" if self.stroke.law == "uniform velocity" and self.stroke.ramps[0] else self.stroke.law


class RatePeak(NamedTuple):
    """Where a rate is greatest in a stroke, and which quantities it gives. An infinite one has no division."""

    quantities: tuple[str, ...]
    division: Division | None


class FollowerMotion:
    """The displacement diagram is `width` by `height`, with `across` to a radian. `size` is about the cam's radius."""

    def __init__(self, inversion: Inversion, units: Units) -> None:
        self.inversion, self.board, self.cam, self.units = inversion, inversion.board, inversion.cam, units
        self.arm, self.swings = inversion.arm, bool(self.cam.follower.pivot)
        self.height = self.arm * max(one.levels[1] for one in self.cam.strokes)
        self.size = max(inversion.prime + self.height, 0.8 * math.hypot(*self.cam.follower.pivot or (0, 0)))
        self.width = units.length.size * round_up(2 * self.size / units.length.size, (1.2, 1.8, 2.4, 3.6, 4.8, 7.2, 12))
        self.across = self.width / math.tau
        own = [piece for one in self.cam.strokes for piece in pieces(one, self.across, self.arm, self.cam.divisions)]
        self.stretches = stretches(inversion, own, self.across)
        self.strokes = list(self._divided_strokes())

    def _divided_strokes(self) -> Iterator[DividedStroke]:
        strokes, count = [one for one in self.cam.strokes if one.law], 0
        for index, stroke in enumerate(strokes):
            alike = [one for one in strokes if (one.lift > 0) == (stroke.lift > 0)]
            letter, name = ("O", "rise") if stroke.lift > 0 else ("R", "return")
            if len(alike) > 1:
                number = alike.index(stroke) + 1
                letter, name = f"{letter}{number}", f"{name} {number}"
            else:
                name = f"the {name}"
            own = [one for one in self.stretches if one.piece and one.piece.stroke == stroke]
            divisions = [self.division(own[0], 0.0)]
            for stretch in own:
                assert stretch.piece is not None
                parts = stretch.piece.parts
                divisions += [self.division(stretch, part / parts) for part in range(1, parts + 1)]
            # Two strokes are numbered alike, with primes on the second. More are numbered right through.
            numbers = [f"{n}{'′' * index}" if len(strokes) == 2 else str(count + n) for n in range(len(divisions))]
            count += len(divisions)
            yield DividedStroke(stroke, letter, name, own, dict(zip(numbers, divisions, strict=True)))

    @property
    def is_smooth(self) -> bool:
        """Whether the follower's speed never jumps."""
        return all(stretch.piece for stretch in self.stretches)

    def division(self, stretch: EnvelopeStretch, share: float) -> Division:
        assert stretch.piece is not None
        return divide(self.board, stretch.piece, self.board.given(share), self.across)

    def point(self, x: float, y: float) -> Move[Point]:
        """A point on scrap paper, to hang a mark on."""
        with self.board.aside():
            return self.board.point(float(x), float(y))

    def peaks(self, divided: DividedStroke, order: int) -> list[RatePeak]:
        """Of the velocity for order 1, and the acceleration for 2. The retardation has its own only if it differs."""
        stretches, (gaining, slowing) = divided.stretches, divided.stroke.ramps
        if order == 1:
            return [RatePeak(("velocity",), self._greatest(divided, stretches[len(stretches) // 2], order))]
        if divided.construction == "uniform velocity":
            return [RatePeak(("acceleration", "retardation"), None)]
        if abs(gaining - slowing) > 1e-9:
            return [
                RatePeak(("acceleration",), self.division(stretches[0], 0.5)),
                RatePeak(("retardation",), self.division(stretches[-1], 0.5)),
            ]
        return [RatePeak(("acceleration", "retardation"), self._greatest(divided, stretches[0], order))]

    def _greatest(self, divided: DividedStroke, stretch: EnvelopeStretch, order: int) -> Division:
        way, rate = math.copysign(1, divided.stroke.lift), stretch.division.rate(order)
        # Along a level stretch the middle is taken, for the label.
        share = highest(lambda at: way * at[rate] * (1 - 1e-13 * abs(at.shares - 0.5))).share
        return self.division(stretch, share)
