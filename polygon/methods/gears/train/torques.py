"""The torques on a train with no losses: in every motion that it can have, they do no work between them."""

from collections.abc import Hashable

from polygon.errors import MechanismError, listed
from polygon.kernel import Board, Move
from polygon.methods.gears.train.arrangement import Arrangement
from polygon.methods.gears.train.equations import alone, solve, total, worked_out
from polygon.methods.gears.train.table_of_motions import TableOfMotions


def _given(board: Board, arrangement: Arrangement, table: TableOfMotions) -> dict[Hashable, Move[float]]:
    known: dict[Hashable, Move[float]] = {
        name: board.given(own) for name, own in arrangement.train.torques.items() if own is not None
    }
    for name in sorted(arrangement.train.driving):
        if not (speed := table.speeds[arrangement.shaft[name]]).value:
            raise MechanismError(f"{name} stands still, so its torque needs a sense. Add cw or ccw.")
        known[name] = board.calculate(lambda torque, w: torque * w / abs(w), known[name], speed)
    for name, power in arrangement.train.powers.items():
        if not (speed := table.speeds[arrangement.shaft[name]]).value:
            raise MechanismError(
                f"{name} stands still, so it passes no power. Give its torque, or the power of another member."
            )
        known[name] = board.calculate(lambda p, w: p / w, power, speed)
    return known


def find_torques(board: Board, arrangement: Arrangement, table: TableOfMotions) -> dict[str, Move[float]]:
    """What is applied from outside: to members with a given speed, and to the output."""
    train, shaft, motions = arrangement.train, arrangement.shaft, table.motions
    known = _given(board, arrangement, table)
    loaded = {shaft[str(name)] for name in known}
    wanted = list({shaft[name]: name for name in [*train.speeds, *train.torques] if shaft[name] not in loaded}.values())
    if len(wanted) < len(motions.free):
        # The output is a shaft on a fixed axis that is at an end of the train.
        taken = loaded | {shaft[name] for name in wanted}
        uses = [shaft[gear] for pair in train.meshes for gear in pair] + [shaft[arm] for arm in train.arms]
        spare = [name for name in arrangement.members if shaft[name] not in taken and not arrangement.carrier[name]]
        ends = [name for name in spare if uses.count(shaft[name]) == 1] or spare
        if len(wanted) + len(ends) != len(motions.free):
            raise MechanismError(
                "say where the power leaves the train. Under [torques], mark "
                f'{listed(spare or arrangement.members, "or")} with "?".'
            )
        wanted += ends
    work = [
        total(*((motions.values[shaft[str(name)]].get(free, 0), alone(name)) for name in [*known, *wanted]))
        for free in motions.free
    ]
    solved = solve(work, wanted)
    if solved.free:
        lost = [name for name in wanted if solved.is_open(name)]
        raise MechanismError(
            f"the torques on {listed(lost)} are not fixed, as they can share the load in any way. Give one more "
            "torque, or one speed less."
        )
    for check in solved.checks:
        if abs(worked_out(board, check, known).value) > 1e-3 * max(
            abs(float(own) * known[key].value) for key, own in check.items()
        ):
            raise MechanismError(
                f'nothing balances the torque on {listed(map(str, check))}. Mark the member that takes it with "?".'
            )
    found = {str(name): move for name, move in known.items()} | {
        name: worked_out(board, solved.values[name], known) for name in wanted
    }
    frame = worked_out(board, total(*((-1, alone(name)) for name in found)), dict(found.items()))
    return found | ({"frame": frame} if frame.value else {})
