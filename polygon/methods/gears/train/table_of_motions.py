"""The tabular method: turn the gears on a fixed arm, then turn everything with the arm."""

from collections.abc import Hashable, Sequence
from fractions import Fraction
from typing import Any

from polygon.errors import MechanismError, listed
from polygon.kernel import Board, Move, Point
from polygon.kernel.marks import MarkKind
from polygon.kernel.record import Diagram, Table
from polygon.kernel.words import Name, Unit, figures, series
from polygon.methods.common.senses import turning
from polygon.methods.gears.train.arrangement import Arrangement, GearStage
from polygon.methods.gears.train.equations import Solved, alone, solve, total, worked_out

# Speeds that agree to this share are taken to be the same one, rounded.
_AGREE = 1e-3
# In millimetres of paper: a row, a character, and the most that a table on the sheet may take.
_ROW, _CHARACTER, _WIDEST, _TALLEST = 6.0, 1.55, 150.0, 100.0


def fraction(value: Fraction) -> str:
    return str(value).replace("-", "−")


def _times(value: Fraction, letter: str, lead: str = "") -> tuple[object, ...]:
    size = abs(value)
    sign = f" {'−+'[value > 0]} " if lead else "−" * (value < 0)
    return (
        Name(lead) if lead else "",
        sign,
        "" if size == 1 else f"{size} " if size.denominator == 1 else f"({size}) ",
        Name(letter),
    )


def _length(cell: object) -> int:
    return sum(map(_length, cell)) if isinstance(cell, tuple) else len(str(cell))


class TableOfMotions:
    """`motions` are the speeds that the meshes allow, in terms of those that are free."""

    def __init__(self, board: Board, gearing: Arrangement) -> None:
        self.board, self.gearing, self.train = board, gearing, gearing.train
        self.unit, shaft = self.train.speed_unit, gearing.shaft
        self.shafts = list(dict.fromkeys(shaft.values()))
        unknowns: list[Hashable] = [*range(len(gearing.stages)), *self.shafts]
        meshing = [
            total((1, alone(own)), (-turns, alone(index)), (-1, alone(shaft[stage.arm]) if stage.arm else {}))
            for index, stage in enumerate(gearing.stages)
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
        self._check(solved, known)
        self.of = {key: worked_out(board, solved.values[key], known) for key in unknowns}

    def _check(self, solved: Solved, known: dict[Hashable, Move[float]]) -> None:
        for check in solved.checks:
            terms = {
                key[1]: float(factor) * known[key].value for key, factor in check.items() if isinstance(key, tuple)
            }
            if abs(sum(terms.values())) > _AGREE * max(map(abs, terms.values())):
                *others, last = (name for name in self.train.speeds if name in terms)
                due = -sum(terms[name] for name in others) / float(check["given", last])
                cause = (
                    f"the speeds of {listed([*others, last])} conflict: with {listed(others)} as given"
                    if others
                    else f"the speed of {last} conflicts with the meshes, by which"
                )
                raise MechanismError(f"{cause}, {last} {self.in_words(due)}. Remove one speed.".replace("\u00a0", " "))
        if solved.free:
            lost = [name for name in self.gearing.members if solved.is_open(self.gearing.shaft[name])]
            more = len(solved.free)
            raise MechanismError(
                f"too few speeds are given to fix {listed(lost)}. Under [speeds], give {more} more of those, as in "
                f'{lost[0]} = "fixed" or {lost[-1]} = "100 rpm cw".'
            )

    def in_words(self, speed: float) -> str:
        return f"turns at {self.unit.measured(abs(speed))} {turning(speed)}" if speed else "stands still"

    def _signed(self, speed: float) -> str:
        return figures(speed / self.unit.size, 4, pad=False)

    def _grid(self, index: int, stage: GearStage) -> list[list[Any]]:
        """The header, and then a row for each condition of motion."""
        mark = str(index + 1) * (len(self.gearing.stages) > 1)
        x, y = f"x{mark}", f"y{mark}"
        turns = stage.turns.items()
        names = [Name(self.gearing.name(one)) for one in stage.turns]
        speeds = [self._signed(self.of[one].value) for one in stage.turns]
        once, times = [("+" * (own > 0)) + fraction(own) for _, own in turns], [_times(own, x) for _, own in turns]
        if not stage.arm:
            return [["", *names], ["One turn", *once], [("Times ", Name(x)), *times], [self.unit.symbol, *speeds]]
        return [
            ["", ("Arm ", Name(self.gearing.name(stage.arm))), *names],
            ["Arm fixed", "0", *once],
            [("Times ", Name(x)), "0", *times],
            [("Add ", Name(y)), Name(y), *(_times(own, x, y) for _, own in turns)],
            [self.unit.symbol, self._signed(self.of[self.gearing.shaft[stage.arm]].value), *speeds],
        ]

    def write(self, beside: Diagram) -> None:
        """The table is drawn on the sheet if it fits there, turned on its side if need be."""
        board, stages = self.board, self.gearing.stages
        grids = [self._grid(index, stage) for index, stage in enumerate(stages)]
        sheet = _Sheet(board, grids)
        diagram = sheet.diagram or beside
        for index, (stage, grid) in enumerate(zip(stages, grids, strict=True)):
            x, y = (Name(letter + str(index + 1) * (len(stages) > 1)) for letter in "xy")
            with board.step_in(diagram):
                sheet.show(index, 0, 1)
                first = Name(self.gearing.name(next(iter(stage.turns))))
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
                self._settle(index, stage, grid)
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
        gearing, (first, second) = self.gearing, pair
        before, after = (stage.turns[gearing.shaft[gear]] for gear in pair)
        ratio = f"{gearing.teeth[first]}/{gearing.teeth[second]}"
        working = f"{'−' * (after < 0)}{f'{abs(before)} × ' * (abs(before) != 1)}{ratio}"
        return (
            Name(first),
            " turns ",
            Name(second),
            " by ",
            working + f" = {fraction(after)}" * (working != fraction(after)),
        )

    def _settle(self, index: int, stage: GearStage, grid: Sequence[Sequence[Any]]) -> None:
        shaft, many = self.gearing.shaft, len(self.gearing.stages) > 1
        own = [*([shaft[stage.arm]] if stage.arm else []), *stage.turns]
        given = [
            (grid[-2][1 + own.index(shaft[name])], f" = {self._signed(speed)} for ", Name(name))
            for name, speed in self.train.speeds.items()
            if shaft[name] in own
        ]
        found = [(grid[2][1 + bool(stage.arm)], " = ", self._signed(self.of[index].value))]
        found += [(grid[3][1], " = ", self._signed(self.of[own[0]].value))] if stage.arm else []
        if not stage.arm and [one[0] for one in given] == [found[0][0]]:
            self.board.say("The speed of {name} is {x}, which gives the last row.", name=given[0][2], x=found[0][0])
            return
        causes = series([*given, *["the shafts that the stages share"] * many])
        self.board.say(
            "From {causes}, {found} {unit}. Those give the last row.",
            causes=causes,
            found=series(found),
            unit=self.unit.symbol,
        )


class _Sheet:
    """Tables as marks, one under another."""

    def __init__(self, board: Board, grids: Sequence[list[list[Any]]]) -> None:
        self.board, self.diagram = board, None
        for self.turned in (False, True):
            self.grids = [[list(row) for row in zip(*grid, strict=True)] if self.turned else grid for grid in grids]
            self.widths = [
                [4 + _CHARACTER * max(map(_length, column)) for column in zip(*grid, strict=True)]
                for grid in self.grids
            ]
            self.tops = [-_ROW * sum(len(grid) + 1 for grid in self.grids[:index]) for index in range(len(grids) + 1)]
            width, height = max(map(sum, self.widths)), -self.tops[-1] - _ROW
            if width <= _WIDEST and height <= _TALLEST:
                window = Point(4, 4 - height), Point(width - 4, -3)
                self.diagram = Diagram(
                    "table",
                    "Table of motions (+ anticlockwise)",
                    Unit("mm", 1.0),
                    si=0.001,
                    window=window,
                    to_scale=False,
                )
                return

    def show(self, index: int, *rows: int) -> None:
        board, grid, widths, top = self.board, self.grids[index], self.widths[index], self.tops[index]
        with board.aside():
            if not self.diagram:
                board.ink(MarkKind.FOCUS, board.point(0, 0), passing=True)
                return
            for down, line in enumerate(grid):
                for along, cell in enumerate(line):
                    if (along if self.turned else down) in rows and cell:
                        x = sum(widths[:along]) + (widths[along] / 2 if along else 0.5)
                        board.ink(
                            MarkKind.WORDS, board.point(x, top - _ROW * (down + 0.5)), label=(0.5 * bool(along), cell)
                        )
            for down in range(1, len(grid) + 1) if 0 in rows else ():
                board.ink(
                    MarkKind.CHORD if down == 1 else MarkKind.GRID,
                    *(board.point(x, top - _ROW * down) for x in (0, sum(widths))),
                )
