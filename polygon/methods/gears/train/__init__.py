"""Gear trains: missing teeth, the table of motions, velocity triangles, and holding torques."""

from polygon.kernel import Board, Move
from polygon.kernel.record import Answer
from polygon.kernel.words import Name, Symbol, joined, series
from polygon.methods.common.result import Request, Result, WorkedSolution, with_asks
from polygon.methods.common.senses import turning
from polygon.methods.gears.train.arrangement import Arrangement
from polygon.methods.gears.train.table_of_motions import TableOfMotions
from polygon.methods.gears.train.torques import torques
from polygon.methods.gears.train.velocity_triangles import Triangles
from polygon.problem import Problem
from polygon.problem.text.force_units import NUMBER
from polygon.problem.text.units import RAD_S, RPM
from polygon.problem.train import Train

# These answers are worked out, so they are only out by rounding.
_ROUNDING = 0.01


def _state(board: Board, train: Train, problem: Problem) -> None:
    def together(groups: tuple[tuple[str, ...], ...]) -> object:
        return joined(Name("–".join(group)) for group in groups)

    gears = [
        (Name(name), f" {count or '?'}", " (internal)" * (name in train.internal))
        for name, count in train.teeth.items()
    ]
    board.data += [("teeth ", joined(gears)), ("meshes ", together(train.meshes))]
    board.data += [
        (words, together(groups))
        for words, groups in (("on one shaft ", train.shafts), ("coaxial ", train.coaxial))
        if groups
    ]
    board.data += [("arm ", Name(arm), " carries ", series(map(Name, planets))) for arm, planets in train.arms.items()]
    sizes = {size: name for name, size in train.modules.items()}
    board.data += [
        (f"module {problem.units.length.stated(size)}", (" for ", Name(name)) * (len(sizes) > 1))
        for size, name in sizes.items()
    ]
    board.data += [
        (Name(name), f" at {train.speed_unit.stated(abs(speed))} {turning(speed)}" if speed else " fixed")
        for name, speed in train.speeds.items()
    ]
    board.data += [
        (
            f"{train.torque_unit.stated(abs(own))} {'driving' if name in train.driving else turning(own) + ' on'} ",
            Name(name),
        )
        for name, own in train.torques.items()
        if own
    ]
    board.data += [(f"{power / 1000:g}\u00a0kW into ", Name(name)) for name, power in train.powers.items()]


def _missing_teeth(board: Board, gearing: Arrangement, triangles: Triangles) -> None:
    train = gearing.train
    missing = [name for name, count in train.teeth.items() if not count]
    if not missing:
        return

    def span(pair: tuple[str, str]) -> object:
        first, second = sorted(pair, key=lambda gear: gear not in train.internal)
        words = Symbol("T", first), " − " if first in train.internal else " + ", Symbol("T", second)
        module = triangles.units.length.bare(gearing.module[first])
        return (f"{module} (", words, ")") if len(set(gearing.module.values())) > 1 else words

    with board.step_in(triangles.diagram, [gearing.shaft[name] for name in missing]):
        equations = [
            joined(map(span, pairs), " = ")
            for pairs in gearing.across()
            if len(pairs) > 1 and any(set(pair) & set(missing) for pair in pairs)
        ]
        triangles.rims(missing)
        for name in missing:
            result = Result(board.given(gearing.teeth[name]), NUMBER, whole=True)
            board.answers.append(
                Answer("train", Symbol("T", name), str(gearing.teeth[name]), "teeth", topic="Teeth", result=result)
            )
        found = [(Symbol("T", name), f" = {gearing.teeth[name]}") for name in missing]
        board.say(
            "Meshes between the same two axes have one distance between centres, so {equations}. That gives {found}.",
            equations=series(equations),
            found=series(found),
        )


def _torques(
    board: Board, gearing: Arrangement, speeds: TableOfMotions, triangles: Triangles
) -> dict[str, Move[float]]:
    train, unit = gearing.train, gearing.train.torque_unit
    with board.step_in(triangles.diagram):
        found, said = torques(board, gearing, speeds), []
        for name, torque in found.items():
            held = name == "frame" or not speeds.of[gearing.shaft[name]].value
            driving = not held and torque.value * speeds.of[gearing.shaft[name]].value > 0
            words = (
                f"{turning(torque.value)}, {'to hold it' if held else 'driving' if driving else 'from the load'}"
                * bool(torque.value)
            )
            symbol, result = (
                Symbol("M", name),
                Result(torque, unit, turning=train.sensed, signless=not train.sensed, leeway=_ROUNDING),
            )
            board.answers.append(
                Answer("train", symbol, unit.measured(abs(torque.value)), words, topic="Torques", result=result)
            )
            said.append((symbol, f" = {unit.measured(abs(torque.value))} {turning(torque.value)}".rstrip()))
        if train.powers:
            board.say("A torque is its power over its speed.")
        board.say(
            "With no losses, the powers add to zero. So do the torques, as the train turns steadily. They are "
            "{torques}.",
            torques=series(said),
        )
    return found


def construct(problem: Problem, request: Request) -> WorkedSolution:
    board, train = Board(problem.title), problem.subject
    _state(board, train, problem)
    gearing = Arrangement(train)
    speeds = TableOfMotions(board, gearing)
    triangles = Triangles(board, gearing, speeds, problem.units)
    triangles.circles()
    _missing_teeth(board, gearing, triangles)
    speeds.write(triangles.diagram)
    for stage in gearing.stages:
        triangles.stage(stage)
    unlisted: list[Answer] = []
    usual = "omega" if train.speed_unit.symbol == "rad/s" else "N"
    for name in gearing.members:
        speed = speeds.of[gearing.shaft[name]]
        for letter, unit in (("N", RPM), ("omega", RAD_S)):
            result = Result(speed, unit, turning=train.sensed, signless=not train.sensed, leeway=_ROUNDING)
            answer = Answer(
                "train",
                Symbol(letter, name),
                unit.measured(abs(speed.value)),
                turning(speed.value),
                topic="Speeds",
                result=result,
            )
            (
                board.answers
                if letter == usual and (name not in train.speeds or len(train.speeds) == len(gearing.members))
                else unlisted
            ).append(answer)
    board.answers += triangles.remarks()
    results = {
        "teeth": dict(gearing.teeth),
        "speeds": {name: speeds.of[gearing.shaft[name]] for name in gearing.members},
        "torques": _torques(board, gearing, speeds, triangles) if train.torques or train.powers else {},
    }
    return with_asks(WorkedSolution(board, results, gearing.misfits(), unlisted), problem.asks)
