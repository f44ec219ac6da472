"""The order in which a position is drawn from any facts: what can be laid off, and then each loop with two unknowns.

A loop is a path of vectors from one known point to another. It gives two equations, so ruler and compass solve it if it
has two unknowns: two directions, two lengths, or one of each.
"""

import copy
import math
from collections.abc import Iterator
from typing import NamedTuple, TypeAlias

from polygon.errors import MechanismError, listed
from polygon.mechanism.constraints import ORIGIN, Constraints, LoopVector, RollingTie, TiedAxes
from polygon.mechanism.model import FRAME

# How many trial values a group may need at once.
_MOST_TRIALS = 2


class LoopUnknown(NamedTuple):
    """The direction of a family of axes, by its root; or else a length, by its name."""

    name: str
    is_direction: bool


class Side(NamedTuple):
    """A vector of a loop, which is followed forwards for sign +1. It has no unknowns, one, or both."""

    vector: LoopVector
    sign: int
    unknowns: tuple[LoopUnknown, ...] = ()

    @property
    def start(self) -> str:
        return self.vector.start if self.sign > 0 else self.vector.end

    @property
    def end(self) -> str:
        return self.vector.other(self.start)


class LayOff(NamedTuple):
    side: Side


class Loop(NamedTuple):
    """With only one unknown, it must just fit: it `closes` a group, or else only repeats the others."""

    sides: tuple[Side, ...]
    closes: bool = False

    @property
    def unknowns(self) -> tuple[LoopUnknown, ...]:
        return tuple(dict.fromkeys(unknown for side in self.sides for unknown in side.unknowns))

    @property
    def swivels(self) -> bool:
        """Whether one vector has neither its length nor its direction."""
        return any(len(side.unknowns) == 2 for side in self.sides)

    @property
    def crossing(self) -> str | None:
        """The point where the loci of its two unknowns cross, unless their vectors are mixed along the loop."""
        if self.swivels or len(self.unknowns) != 2:
            return None
        last = [side.unknowns == self.unknowns[1:] for side in self.sides]
        return self.sides[last.index(True)].start if all(last[last.index(True) :]) else None


class Rolling(NamedTuple):
    """Rolling settles the angle of an axis or a travel, or with no unknown it closes a group."""

    tie: RollingTie
    unknown: LoopUnknown | None


class TrialOf(NamedTuple):
    unknown: LoopUnknown


LoopStage: TypeAlias = LayOff | Loop | Rolling | TrialOf


class LoopPlan(NamedTuple):
    constraints: Constraints
    axes: TiedAxes
    stages: tuple[LoopStage, ...]


def plan_loops(constraints: Constraints, variant: int = 0) -> LoopPlan:
    """A group can often be opened in several ways, and the variant picks among them."""
    planner = _LoopPlanner(constraints)
    planner.advance()
    while planner.vectors:
        groups = (planner.groups(depth) for depth in range(1, _MOST_TRIALS + 1))
        if not (found := next(filter(None, groups), None)):
            left = [point for point in constraints.mechanism.carriers if point not in planner.known]
            raise MechanismError(
                f"the facts given do not lead to the place of {listed(left) or 'every link'}, even with "
                f"{_MOST_TRIALS} values found by trial. Give the angle of another link in place of one of them."
            )
        planner = found[variant % len(found)]
        planner.advance()
    return LoopPlan(constraints, planner.axes, tuple(planner.stages))


class _LoopPlanner:
    def __init__(self, constraints: Constraints) -> None:
        self.constraints, self.axes = constraints, TiedAxes(constraints)
        self.known = dict.fromkeys([*constraints.anchors, ORIGIN])
        self.solved = {LoopUnknown(FRAME, is_direction=True)}
        # A link is drawn before the points that it carries.
        self.vectors = sorted(constraints.vectors, key=lambda vector: vector.role == "arm")
        self.rolling = [tie for tie in constraints.rolling if constraints.is_phased(tie)]
        self.stages: list[LoopStage] = []
        self.trials = 0

    def advance(self) -> None:
        """Draw all that can be drawn, or in a group, all up to its closing."""
        depth = self.trials
        while self.trials >= depth and (self.lay_off() or self.roll() or self.solve_loop()):
            pass

    def unknowns(self, vector: LoopVector) -> tuple[LoopUnknown, ...]:
        found = [LoopUnknown(self.axes.root[vector.axis], is_direction=True)]
        if vector.length not in self.constraints.values:
            found.append(LoopUnknown(vector.length, is_direction=False))
        return tuple(one for one in found if one not in self.solved)

    def lay_off(self) -> bool:
        for vector in self.vectors:
            if not self.unknowns(vector) and (vector.start in self.known or vector.end in self.known):
                self.vectors.remove(vector)
                side = Side(vector, 1 if vector.start in self.known else -1)
                if side.end not in self.known:
                    self.known[side.end] = None
                    self.stages.append(LayOff(side))
                return True
        return False

    def roll(self) -> bool:
        for tie in self.rolling:
            turning = [axis for axis in tie.factors if LoopUnknown(self.axes.root[axis], True) not in self.solved]
            unknown = [LoopUnknown(axis, is_direction=True) for axis in turning]
            unknown += [one for one in (self.unknowns(tie.travel) if tie.travel else ()) if not one.is_direction]
            if len(unknown) == 1:
                self.solved.add(LoopUnknown(self.axes.root[turning[0]], True) if turning else unknown[0])
            elif unknown or not self.trials:
                continue
            else:
                self.trials -= 1
            self.rolling.remove(tie)
            self.stages.append(Rolling(tie, unknown[0] if unknown else None))
            return True
        return False

    def solve_loop(self) -> bool:
        loops = (Loop(sides) for point in reversed(self.known) for sides in self.paths(point, ()))
        loops = (loop for loop in loops if loop.unknowns and not self.is_parallel(loop))
        if (loop := min(loops, key=self.preference, default=None)) is None:
            return False
        if len(loop.unknowns) == 1 and self.trials:
            loop, self.trials = loop._replace(closes=True), self.trials - 1
        self.stages.append(loop)
        self.solved.update(loop.unknowns)
        if loop.crossing:
            self.known[loop.crossing] = None
        return True

    def paths(self, point: str, sides: tuple[Side, ...]) -> Iterator[tuple[Side, ...]]:
        """Every way on to a known point that gathers at most two unknowns."""
        for vector in self.vectors:
            if point in (vector.start, vector.end) and all(vector != side.vector for side in sides):
                longer = (*sides, Side(vector, 1 if point == vector.start else -1, self.unknowns(vector)))
                end = longer[-1].end
                if len(Loop(longer).unknowns) > 2:
                    continue
                if end in self.known:
                    yield longer
                elif all(end != side.end for side in sides):
                    yield from self.paths(end, longer)

    def is_parallel(self, loop: Loop) -> bool:
        """Two unknown lengths along one line cannot be told apart."""
        axes = [side.vector.axis for side in loop.sides if any(not one.is_direction for one in side.unknowns)]
        if len(axes) < 2 or self.axes.root[axes[0]] != self.axes.root[axes[1]]:
            return False
        return abs(math.sin(self.axes.angle[axes[0]] - self.axes.angle[axes[1]])) < 1e-12

    def preference(self, loop: Loop) -> tuple[int, int, bool, bool]:
        """As a book goes: the shortest loop, crossing at a real point, with its arc before its line."""
        real = loop.swivels or loop.crossing in self.constraints.mechanism.carriers
        return len(loop.unknowns), len(loop.sides), not real, not loop.unknowns[0].is_direction

    def groups(self, depth: int) -> list["_LoopPlanner"]:
        """Each way to go on by so many trials, shortest first, as a planner that has got as far as its closing."""
        reached = [vector for vector in self.vectors if vector.start in self.known or vector.end in self.known]
        openings = dict.fromkeys(one for vector in (*reached, *self.vectors) for one in self.unknowns(vector)[:1])
        found = filter(None, (self.opened(unknown, depth) for unknown in openings))
        return sorted(found, key=lambda planner: sum(isinstance(stage, Loop) for stage in planner.stages))

    def opened(self, unknown: LoopUnknown, depth: int) -> "_LoopPlanner | None":
        other = copy.copy(self)
        other.known, other.solved = dict(self.known), {*self.solved, unknown}
        other.vectors, other.rolling = list(self.vectors), list(self.rolling)
        other.stages, other.trials = [*self.stages, TrialOf(unknown)], self.trials + 1
        other.advance()
        if other.trials == self.trials:
            return other
        for inner in other.groups(depth - 1) if depth > 1 else ():
            inner.advance()
            if inner.trials == self.trials:
                return inner
        return None
