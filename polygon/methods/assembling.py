"""The space diagram of a mechanism that its drivers place: first its assembly, and then its steps."""

from polygon.errors import MechanismError
from polygon.kernel import Board
from polygon.mechanism.mobility import check_drivers
from polygon.mechanism.planner import plan
from polygon.mechanism.stages import Trial
from polygon.methods.assembly import Assembler
from polygon.methods.placing import Space
from polygon.methods.position.check import check_joints
from polygon.methods.refusals import cannot_close, cannot_meet
from polygon.methods.space import UnreachableError, draw_space
from polygon.problem import Problem

# A group's own dyads must be this clear of their toggles, and its points this near to their hinted coordinates, for no
# other way of opening it to be tried.
_CLEAR, _NEAR = 0.01, 0.05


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
        astray, clearance = (assembler.astray(), assembler.clearance()) if assembler.sound else (float("inf"), 0.0)
        tried.append((assembler, chosen, notes, astray, clearance))
        if astray < _NEAR and clearance > _CLEAR:
            break
    nearest = min(one[3] for one in tried)
    alike = [one for one in tried if one[3] <= 2 * nearest + 1e-6]
    assembler, chosen, notes, *_ = next((one for one in alike if one[4] > _CLEAR), max(alike, key=lambda one: one[4]))
    if assembler.stuck and assembler.stuck.misfit:
        raise cannot_close(problem, assembler, assembler.stuck.joint)
    return assembler, chosen, notes


def draw_assembly(problem: Problem, assembler: Assembler, chosen: dict[str, float]) -> Space:
    space = Space(Board(problem.title), problem, assembler.space.plan, chosen)
    try:
        draw_space(space)
    except UnreachableError as error:
        raise cannot_meet(problem, assembler, error) from None
    check_position(space)
    return space


def check_position(space: Space) -> None:
    """A position that breaks a joint, or is not the pose that it should be, is refused."""
    mechanism, at = space.mechanism, {name: complex(*point.value) for name, point in space.at.items()}
    check_joints(mechanism, at)
    if mechanism.posed and mechanism.posed == tuple(driver.place for driver in mechanism.drivers):
        for name, hint in mechanism.hints.items():
            if not isinstance(hint, str) and abs(at[name] - complex(*hint)) > _NEAR * mechanism.size:
                raise MechanismError(
                    f"the drivers do not fix the place of {name} in this pose, so it is at a toggle. Move the pose "
                    "a little, or drive another link."
                )
