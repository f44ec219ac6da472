"""The space diagram of a mechanism that its drivers place: first its assembly, and then its steps."""

import math
from collections.abc import Mapping
from dataclasses import replace

from polygon.errors import ToggleError
from polygon.kernel import Board
from polygon.mechanism.mobility import check_drivers
from polygon.mechanism.model import Mechanism
from polygon.mechanism.planner import plan
from polygon.mechanism.stages import Trial
from polygon.methods.position.assembly import Assembler
from polygon.methods.position.joint_check import check_joints
from polygon.methods.position.refusals import cannot_close, cannot_meet
from polygon.methods.position.space_diagram import UnreachableError, draw_space
from polygon.methods.position.state import SpaceDiagram
from polygon.problem import Problem

# A group's own dyads must be this clear of their toggles, and its points this near to their hinted coordinates, for no
# other way of opening it to be tried.
_CLEAR, NEAR = 0.01, 0.05
# A hint is a rough sketch, but one that misses by this many sizes describes another position.
_FAR = 0.5


def choose_assembly(problem: Problem) -> tuple[Assembler, dict[str, float], list[str]]:
    """Where a group can be opened in several ways, take one that finds the hinted assembly and is well conditioned."""
    tried: list[tuple[Assembler, dict[str, float], list[str], float, float]] = []
    for variant in range(3):
        order = plan(problem.mechanism, variant)
        if any(order.stages == other[0].space.plan.stages for other in tried):
            break
        assembler = Assembler(problem, order)
        chosen, notes = assembler.choose()
        if assembler.space.redundant and not assembler.moves_freely():
            check_drivers(problem.mechanism)
        if not any(isinstance(stage, Trial) for stage in order.stages):
            return assembler, chosen, notes
        assembler.restore(chosen)
        miss, clearance = math.inf, 0.0
        if assembler.sound:
            miss, clearance = (
                distance_from_hints(assembler.places(), replace(problem.mechanism, hints=assembler.hints)),
                assembler.clearance(),
            )
        tried.append((assembler, chosen, notes, miss, clearance))
        if miss < NEAR and clearance > _CLEAR:
            break
    nearest = min(one[3] for one in tried)
    alike = [one for one in tried if one[3] <= 2 * nearest + 1e-6]
    assembler, chosen, notes, *_ = next((one for one in alike if one[4] > _CLEAR), max(alike, key=lambda one: one[4]))
    if assembler.stuck and assembler.stuck.misfit:
        raise cannot_close(problem, assembler, assembler.stuck.joint)
    if assembler.sound and not problem.mechanism.posed:
        notes += far_from_hints(assembler.places(), problem)
    return assembler, chosen, notes


def _misses(at: Mapping[str, complex], mechanism: Mechanism) -> dict[str, float]:
    spots = {name: complex(*hint) for name, hint in mechanism.hints.items() if not isinstance(hint, str)}
    return {name: abs(spot - at[name]) / mechanism.size for name, spot in spots.items()}


def distance_from_hints(at: Mapping[str, complex], mechanism: Mechanism) -> float:
    """How far a point is at most from its hinted coordinates, as a share of the mechanism's size."""
    return max(_misses(at, mechanism).values(), default=0.0)


def far_from_hints(at: Mapping[str, complex], problem: Problem) -> list[str]:
    """A note, if even the nearest position is not what the hinted coordinates describe."""
    misses = _misses(at, problem.mechanism)
    name = max(misses, key=misses.__getitem__, default=None)
    if name is None or misses[name] < _FAR:
        return []
    x, y = (round(part / problem.units.length.size, 9) + 0.0 for part in (at[name].real, at[name].imag))
    return [f"No position was found with {name} near its hint. It is drawn at [{x:.4g}, {y:.4g}]: check the data."]


def draw_assembly(problem: Problem, assembler: Assembler, chosen: dict[str, float]) -> SpaceDiagram:
    space = SpaceDiagram(Board(problem.title), problem, assembler.space.plan, chosen)
    try:
        draw_space(space)
    except UnreachableError as error:
        raise cannot_meet(problem, assembler, error) from None
    check_position(space)
    return space


def check_position(space: SpaceDiagram) -> None:
    """A position that breaks a joint, or is not the pose that it should be, is refused."""
    mechanism, at = space.mechanism, {name: complex(*point.value) for name, point in space.at.items()}
    check_joints(mechanism, at)
    if mechanism.posed and mechanism.posed == tuple(driver.place for driver in mechanism.drivers):
        for name, hint in mechanism.hints.items():
            if not isinstance(hint, str) and abs(at[name] - complex(*hint)) > NEAR * mechanism.size:
                raise ToggleError(
                    f"the drivers do not fix the place of {name} in this pose, so it is at a toggle. Move the pose "
                    "a little, or drive another link."
                )
