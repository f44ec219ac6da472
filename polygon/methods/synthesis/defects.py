"""A linkage that has been found, put together from its lengths alone and turned through its positions."""

import math
from typing import Any, NamedTuple

import numpy as np

from polygon.kernel import Move, Point, Reading
from polygon.kernel.arithmetic import Arrays
from polygon.methods.synthesis.designer import Design, Designer
from polygon.methods.synthesis.moves import sign_of


class LinkagePosition(NamedTuple):
    b: Move[Point]
    c: Move[Point]
    e: Move[Point] | None
    transmission: Move[float]


class DefectFindings(NamedTuple):
    """Arrays with a row for each set of choices. `turns` are the input's from the first position, and the three that
    follow say of each position whether it is in the linkage's assembly, can be turned to, and is met in its order."""

    turns: Any
    same_branch: Any
    reached: Any
    in_order: Any
    covers_range: Any
    turns_fully: Any
    least: Any
    most: Any


class DefectCheck:
    """`ends` are the turns, from the first position, to the ends of a function's range."""

    def __init__(self, designer: Designer, design: Design, ends: tuple[float, ...] = ()) -> None:
        self.designer, self.board, self.design, self.ends = designer, designer.board, design, ends
        board, a, d, bs, cs = designer.board, design.a, design.d, design.bs, design.cs
        with board.aside():
            self.lengths = {"AB": board.measure(a, bs[0]), "BC": board.measure(design.coupler.b, design.coupler.c)}
            self.lengths |= {"CD": board.measure(cs[0], d), "AD": board.measure(a, d)} if d else {}
            self.angles = [board.measure_angle(board.rule(a, pin)) for pin in bs]
            self.ground = board.measure_angle(board.rule(a, d)) if d else board.given(0.0)
            ways = [board.perpendicular(board.rule(pin, d), pin) if d else design.guide for pin in bs]
            self.sides = [board.measure(b, c, along=way) for b, c, way in zip(bs, cs, ways, strict=True)]
            signs = [sign_of(designer, one) for one in self.sides]
            # A linkage that only comes near to its positions is put together as most of them ask.
            self.side = (
                signs[0] if designer.exact else sign_of(designer, board.calculate(lambda *own: sum(own), *signs))
            )
        self.general = self.pose(
            board.given(self.angles[0].value if math.isfinite(self.angles[0].value) else 0.0, "input")
        )

    def pose(self, angle: Move[float]) -> LinkagePosition:
        """On scrap paper, with NaN where the links cannot meet."""
        board, a, d, coupler = self.board, self.design.a, self.design.d, self.design.coupler
        before, board.forgiving = board.forgiving, True
        with board.aside():
            b = board.lay_off(board.ray(a, angle), self.lengths["AB"])
            locus: Any = board.circle(d, self.lengths["CD"]) if d else self.design.guide
            c = board.meet(board.circle(b, self.lengths["BC"]), locus, side=self.side)
            e = board.carry(coupler.e, board.rule(coupler.b, coupler.c), board.rule(b, c)) if coupler.e else None
            output = board.rule(c, d) if d else board.perpendicular(locus, c)
            transmission = board.calculate(abs, board.measure_angle(board.rule(c, b), output))
        board.forgiving = before
        return LinkagePosition(b, c, e, transmission)

    def read(self, choices: dict[str, Any], angles: Any = 0.0) -> Reading:
        return Reading(Arrays(), {**choices, "input": angles})

    def evaluate(self, choices: dict[str, Any], count: int) -> DefectFindings:
        """Each choice is a column of so many values.

        The diagonal from B changes one way between the crank's quarter turns from the fixed link. So those four
        angles, with the positions, show where the crank is stopped and what the transmission angle comes to.
        """
        reading, inputs = self.read(choices), self.designer.task.inputs

        def table(moves: list[Move[float]]) -> Any:
            return np.hstack([np.broadcast_to(reading[move], (count, 1)) for move in moves])

        angles, sides = table(self.angles), table(self.sides)
        first = angles[:, :1]
        quarters = (table([self.ground]) + np.arange(4) * math.pi / 2 - first) % math.tau
        stopped = np.isnan(self.read(choices, first + quarters)[self.general.transmission])
        up: Any = np.min(np.where(stopped, quarters, np.inf), axis=1, keepdims=True)
        down = np.max(np.where(stopped, quarters - math.tau, -np.inf), axis=1, keepdims=True)
        turns: Any
        if inputs:
            turns = np.broadcast_to(np.array(inputs) - inputs[0], angles.shape)
        else:
            ahead: Any = (angles - first) % math.tau
            back = np.where(ahead > 0, ahead - math.tau, 0.0)
            forwards, backwards = _ordered(ahead), _ordered(back)
            shorter: Any = np.where(forwards == backwards, ahead[:, -1] <= math.pi, forwards).reshape(-1, 1)
            turns = np.where(np.isinf(up), np.where(shorter, ahead, back), np.where(ahead < up, ahead, back))
        travel = np.hstack([turns, np.broadcast_to(np.array(self.ends), (count, len(self.ends)))])
        low, high = travel.min(axis=1, keepdims=True), travel.max(axis=1, keepdims=True)
        passed = np.clip(low + (quarters - low) % math.tau, low, high)
        transmission: Any = self.read(choices, first + np.hstack([travel, passed]))[self.general.transmission]
        free: Any = (down < travel) & (travel < up) & ~np.isnan(transmission[:, : travel.shape[1]])
        same = sides * table([self.side]) >= -1e-9 * self.designer.size
        least, most = np.fmin.reduce(transmission, axis=1), np.fmax.reduce(transmission, axis=1)
        return DefectFindings(
            turns, same, free[:, : turns.shape[1]], _ordered(turns), free.all(axis=1), ~stopped.any(axis=1), least, most
        )


def _ordered(turns: Any) -> Any:
    steps = np.diff(turns, axis=1)
    return (steps > 0).all(axis=1) | (steps < 0).all(axis=1)
