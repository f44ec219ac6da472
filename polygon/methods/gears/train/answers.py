"""A train's answers: the teeth that were missing, the speeds, and the torques."""

from collections.abc import Mapping

from polygon.kernel import Move
from polygon.kernel.record import Answer, Diagram
from polygon.kernel.words import Symbol, Unit, joined, series
from polygon.methods.common.result import Result
from polygon.methods.common.senses import turning
from polygon.methods.gears.train.pitch_circles import PitchCircles
from polygon.methods.gears.train.table_of_motions import TableOfMotions
from polygon.problem.text.force_units import NUMBER
from polygon.problem.text.units import RAD_S, RPM
from polygon.problem.train import Train

# These answers are worked out, so they are only out by rounding.
_ROUNDING = 0.01


def _result(train: Train, move: Move[float], unit: Unit) -> Result:
    return Result(move, unit, turning=train.sensed, signless=not train.sensed, leeway=_ROUNDING)


def missing_teeth(circles: PitchCircles, diagram: Diagram) -> None:
    board, arrangement, train = circles.board, circles.arrangement, circles.arrangement.train
    missing = [name for name, count in train.teeth.items() if not count]
    if not missing:
        return

    def span(pair: tuple[str, str]) -> object:
        first, second = sorted(pair, key=lambda gear: gear not in train.internal)
        words = Symbol("T", first), " − " if first in train.internal else " + ", Symbol("T", second)
        module = circles.units.length.bare(arrangement.module[first])
        return (f"{module} (", words, ")") if len(set(arrangement.module.values())) > 1 else words

    with board.step_in(diagram, [arrangement.shaft[name] for name in missing]):
        equations = [
            joined(map(span, pairs), " = ")
            for pairs in arrangement.meshes_by_axes()
            if len(pairs) > 1 and any(set(pair) & set(missing) for pair in pairs)
        ]
        circles.ink(missing)
        for name in missing:
            result = Result(board.given(arrangement.teeth[name]), NUMBER, whole=True)
            board.answers.append(
                Answer("train", Symbol("T", name), str(arrangement.teeth[name]), "teeth", topic="Teeth", result=result)
            )
        found = [(Symbol("T", name), f" = {arrangement.teeth[name]}") for name in missing]
        board.say(
            "Meshes between the same two axes have one distance between centres, so {equations}. That gives {found}.",
            equations=series(equations),
            found=series(found),
        )


def list_speeds(table: TableOfMotions) -> list[Answer]:
    """List those that were not given, in the problem's own unit. Gives the rest, which may still be asked for."""
    train, arrangement, unlisted = table.train, table.arrangement, []
    usual = RAD_S if train.speed_unit.symbol == "rad/s" else RPM
    all_given = len(train.speeds) == len(arrangement.members)
    for name in arrangement.members:
        speed = table.speeds[arrangement.shaft[name]]
        for letter, unit in (("N", RPM), ("omega", RAD_S)):
            value, result = unit.measured(abs(speed.value)), _result(train, speed, unit)
            result = result._replace(given=name in train.speeds and not all_given)
            answer = Answer("train", Symbol(letter, name), value, turning(speed.value), topic="Speeds", result=result)
            if unit == usual and (all_given or name not in train.speeds):
                table.board.answers.append(answer)
            else:
                unlisted.append(answer)
    return unlisted


def state_torques(table: TableOfMotions, torques: Mapping[str, Move[float]]) -> None:
    """In the open step."""
    board, train, unit, said = table.board, table.train, table.train.torque_unit, []
    for name, torque in torques.items():
        speed = 0.0 if name == "frame" else table.speeds[table.arrangement.shaft[name]].value
        symbol, value = Symbol("M", name), unit.measured(abs(torque.value))
        words, result = _torque_words(torque.value, speed), _result(train, torque, unit)
        board.answers.append(Answer("train", symbol, value, words, topic="Torques", result=result))
        said.append((symbol, f" = {value} {turning(torque.value)}".rstrip()))
    if train.powers:
        board.say("A torque is its power over its speed.")
    board.say(
        "With no losses, the powers add to zero. So do the torques, as the train turns steadily. They are {torques}.",
        torques=series(said),
    )


def _torque_words(torque: float, speed: float) -> str:
    if not torque:
        return ""
    if not speed:
        return f"{turning(torque)}, to hold it"
    return f"{turning(torque)}, {'driving' if torque * speed > 0 else 'from the load'}"
