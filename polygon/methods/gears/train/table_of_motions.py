"""The tabular method: turn the gears on a fixed arm, then turn everything with the arm."""

from collections.abc import Hashable
from fractions import Fraction
from typing import Any

from polygon.errors import MechanismError, listed
from polygon.kernel import Board, Move
from polygon.kernel.record import Diagram, Table
from polygon.kernel.words import Name, figures, series
from polygon.methods.common.senses import turning
from polygon.methods.gears.train.arrangement import Arrangement, GearStage
from polygon.methods.gears.train.drawn_tables import DrawnTables
from polygon.methods.gears.train.equations import Solved, alone, solve, total, worked_out

# Speeds that agree to this share are taken to be the same one, rounded.
_AGREE = 1e-3


def fraction(value: Fraction) -> str:
    return str(value).replace("-", "−")


def _times(value: Fraction, letter: str, lead: str = "") -> tuple[object, ...]:
    size = abs(value)
    sign = "−" if value < 0 else ""
    if lead:
        sign = " + " if value > 0 else " − "
    return (
        Name(lead) if lead else "",
        sign,
        "" if size == 1 else f"{size} " if size.denominator == 1 else f"({size}) ",
        Name(letter),
    )


class TableOfMotions:
    """`motions` are the speeds that the meshes allow, in terms of those that are free.

    `speeds` are each shaft's, and by its index each stage's x. They are worked out from the `inputs`, which are the
    given speeds without any that the earlier ones fix already.
    """

    def __init__(self, board: Board, arrangement: Arrangement) -> None:
        self.board, self.arrangement, self.train = board, arrangement, arrangement.train
        self.unit, shaft = self.train.speed_unit, arrangement.shaft
        self.shafts = list(dict.fromkeys(shaft.values()))
        unknowns: list[Hashable] = [*range(len(arrangement.stages)), *self.shafts]
        meshing = [
            total((1, alone(own)), (-turns, alone(index)), (-1, alone(shaft[stage.arm]) if stage.arm else {}))
            for index, stage in enumerate(arrangement.stages)
            for own, turns in stage.turns.items()
        ]
        self.motions = solve(meshing, unknowns)
        if not self.motions.free:
            raise MechanismError("the train is locked: its meshes and shafts leave nothing free to turn.")
        known: dict[Hashable, Move[float]] = {
            ("given", name): board.given(speed) for name, speed in self.train.speeds.items()
        }
        solved = solve(
            [*meshing, *(total((1, alone(shaft[name])), (-1, alone(("given", name)))) for name in self.train.speeds)],
            unknowns,
        )
        surplus = self._check(solved, known)
        self.inputs = {name: speed for name, speed in self.train.speeds.items() if name not in surplus}
        self.speeds = {key: worked_out(board, solved.values[key], known) for key in unknowns}

    def _check(self, solved: Solved, known: dict[Hashable, Move[float]]) -> set[str]:
        """Refuse too few speeds, or some that conflict. Gives the members whose speeds are surplus."""
        surplus = set()
        for check in solved.checks:
            terms = {
                key[1]: float(factor) * known[key].value for key, factor in check.items() if isinstance(key, tuple)
            }
            *others, last = (name for name in self.train.speeds if name in terms)
            surplus.add(last)
            if abs(sum(terms.values())) > _AGREE * max(map(abs, terms.values())):
                due = -sum(terms[name] for name in others) / float(check["given", last])
                cause = (
                    f"the speeds of {listed([*others, last])} conflict: with {listed(others)} as given"
                    if others
                    else f"the speed of {last} conflicts with the meshes, by which"
                )
                raise MechanismError(f"{cause}, {last} {self.in_words(due)}. Remove one speed.".replace("\u00a0", " "))
        if solved.free:
            lost = [name for name in self.arrangement.members if solved.is_open(self.arrangement.shaft[name])]
            more = len(solved.free)
            raise MechanismError(
                f"too few speeds are given to fix {listed(lost)}. Under [speeds], give {more} more of those, as in "
                f'{lost[0]} = "fixed" or {lost[-1]} = "100 rpm cw".'
            )
        return surplus

    def in_words(self, speed: float) -> str:
        return f"turns at {self.unit.measured(abs(speed))} {turning(speed)}" if speed else "stands still"

    def _signed(self, speed: float) -> str:
        return figures(speed / self.unit.size, 4, pad=False)

    def _letters(self, index: int) -> tuple[str, str]:
        """A stage's x and y, which are numbered if there are several stages."""
        number = str(index + 1) if len(self.arrangement.stages) > 1 else ""
        return f"x{number}", f"y{number}"

    def _grid(self, index: int, stage: GearStage) -> list[list[Any]]:
        """The header, and then a row for each condition of motion."""
        x, y = self._letters(index)
        turns = stage.turns.items()
        names = [Name(self.arrangement.name(one)) for one in stage.turns]
        speeds = [self._signed(self.speeds[one].value) for one in stage.turns]
        once = [f"+{own}" if own > 0 else fraction(own) for _, own in turns]
        times = [_times(own, x) for _, own in turns]
        if not stage.arm:
            return [["", *names], ["One turn", *once], [("Times ", Name(x)), *times], [self.unit.symbol, *speeds]]
        return [
            ["", ("Arm ", Name(self.arrangement.name(stage.arm))), *names],
            ["Arm fixed", "0", *once],
            [("Times ", Name(x)), "0", *times],
            [("Add ", Name(y)), Name(y), *(_times(own, x, y) for _, own in turns)],
            [self.unit.symbol, self._signed(self.speeds[self.arrangement.shaft[stage.arm]].value), *speeds],
        ]

    def write(self, beside: Diagram) -> None:
        """The table is drawn on the sheet if it fits there, turned on its side if need be."""
        board, stages = self.board, self.arrangement.stages
        grids = [self._grid(index, stage) for index, stage in enumerate(stages)]
        sheet = DrawnTables(board, grids)
        diagram = sheet.diagram or beside
        for index, (stage, grid) in enumerate(zip(stages, grids, strict=True)):
            x, y = map(Name, self._letters(index))
            with board.step_in(diagram):
                sheet.show(index, 0, 1)
                first = Name(self.arrangement.name(next(iter(stage.turns))))
                board.say(
                    "{start} {first} one turn anticlockwise, which is +1.",
                    start=("Hold the arm ", Name(stage.arm), ", and give") if stage.arm else "Give",
                    first=first,
                )
                board.say(
                    "Each mesh passes that on in the ratio of the teeth, and an external one reverses it: {turns}.",
                    turns=series([self._passed(stage, pair) for pair in stage.meshes]),
                )
            with board.step_in(diagram):
                sheet.show(index, *range(2, len(grid) - 1))
                board.say("Multiply the row by {x}.", x=x)
                if stage.arm:
                    board.say(
                        "Then lock the gears to the arm, and turn them all {y} times. The sum is every motion "
                        "that they can have.",
                        y=y,
                    )
        for index, (stage, grid) in enumerate(zip(stages, grids, strict=True)):
            with board.step_in(diagram) as step:
                sheet.show(index, len(grid) - 1)
                self._say_speeds(index, stage)
                columns = (
                    "Motion",
                    *("".join(map(str, one)) if isinstance(one, tuple) else str(one) for one in grid[0][1:]),
                )
                step.table = Table(
                    "Revolutions, anticlockwise positive",
                    columns,
                    tuple(map(tuple, grid[1:])),
                    drawn=bool(sheet.diagram),
                )

    def _passed(self, stage: GearStage, pair: tuple[str, str]) -> object:
        arrangement, (first, second) = self.arrangement, pair
        before, after = (stage.turns[arrangement.shaft[gear]] for gear in pair)
        ratio = f"{arrangement.teeth[first]}/{arrangement.teeth[second]}"
        working = ratio if abs(before) == 1 else f"{abs(before)} × {ratio}"
        if after < 0:
            working = f"−{working}"
        if working != fraction(after):
            working += f" = {fraction(after)}"
        return Name(first), " turns ", Name(second), " by ", working

    def _say_speeds(self, index: int, stage: GearStage) -> None:
        """How the given speeds fix a stage's x and y."""
        shaft, (x, y) = self.arrangement.shaft, self._letters(index)
        general: dict[str, object] = {
            own: _times(turns, x, y if stage.arm else "") for own, turns in stage.turns.items()
        }
        first = _times(Fraction(1), x)
        found: list[object] = [(first, " = ", self._signed(self.speeds[index].value))]
        if stage.arm:
            general[shaft[stage.arm]] = Name(y)
            found.append((Name(y), " = ", self._signed(self.speeds[shaft[stage.arm]].value)))
        given = {name: speed for name, speed in self.train.speeds.items() if shaft[name] in general}
        if not stage.arm and [general[shaft[name]] for name in given] == [first]:
            (name,) = given
            self.board.say("The speed of {name} is {x}, which gives the last row.", name=Name(name), x=first)
            return
        causes: list[object] = [
            (general[shaft[name]], f" = {self._signed(speed)} for ", Name(name)) for name, speed in given.items()
        ]
        if len(self.arrangement.stages) > 1:
            causes.append("the shafts that the stages share")
        self.board.say(
            "From {causes}, {found} {unit}. Those give the last row.",
            causes=series(causes),
            found=series(found),
            unit=self.unit.symbol,
        )
