"""The free choices that the user has left: many are tried at once on one record, and the best linkage is taken."""

import math
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from polygon.errors import ProblemError
from polygon.kernel import Board, Point
from polygon.kernel.words import Unit
from polygon.methods.synthesis import equations, function_generation, motion_generation
from polygon.methods.synthesis.defects import DefectCheck
from polygon.methods.synthesis.designer import Design, Designer
from polygon.problem.synthesis import Task

_TRIES = 2000
# Multiples of these, less their whole parts, spread evenly through a box.
_STRIDES = np.sqrt([2, 3, 5, 7, 11, 13, 17, 19])
# The books' own choice is kept unless another is better by this much.
_LOYALTY = 0.3


class FreeChoice(NamedTuple):
    merit: float
    solution: int
    freely: bool
    values: dict[str, float]


def procedure(task: Task) -> tuple[Callable[[Designer], Design], int]:
    """The construction, and how many solutions it has for one set of choices."""
    count = len(task.path or task.inputs)
    if task.by in ("freudenstein", "dyad"):
        return (equations.by_dyads, 4) if task.path else (equations.by_freudenstein, 1)
    if task.path:
        solutions = 1 if count == 3 else 4 if task.angles or task.inputs else 2
        return motion_generation.guiding_body if task.angles else motion_generation.through_path, solutions
    if count == 4:
        return function_generation.by_reduction, len(function_generation.PAIRS)
    return (
        function_generation.by_poles if task.by == "poles" else function_generation.by_inversion,
        2 if count == 2 else 1,
    )


def choose(task: Task, unit: Unit, ends: tuple[float, ...]) -> FreeChoice:
    solutions = procedure(task)[1]
    numbers = [int(task.choices["solution"]) - 1] if "solution" in task.choices else range(solutions)
    if numbers[0] >= solutions > 1:
        raise ProblemError(f"[choices] solution: this construction has {solutions} solutions.")
    # A body that is given by two of its points has its pins there, unless that makes a poor linkage.
    ways = (False, True) if task.reach and task.by != "dyad" else (False,)
    with np.errstate(all="ignore"):
        return max(
            (_best(task, unit, ends, number, freely) for freely in ways for number in numbers),
            key=lambda one: one.merit,
        )


def _best(task: Task, unit: Unit, ends: tuple[float, ...], solution: int, freely: bool) -> FreeChoice:
    board = Board()
    board.forgiving = True
    desk, (construct, solutions) = Designer(board, task, unit, solution, freely), procedure(task)
    runner = DefectCheck(desk, construct(desk), ends)
    desk.check_choices(solutions)
    count = _TRIES if desk.ranges else 1
    choices = {}
    for stride, (key, (low, high, step, _)) in zip(_STRIDES, desk.ranges.items(), strict=False):
        values = low + (high - low) * (np.arange(count)[:, None] * stride % 1)
        choices[key] = values if low == high else np.round(values / step) * step
    merits = np.nan_to_num(_merits(runner, choices, count), nan=-1e6, neginf=-1e6)
    best = int(np.argmax(np.round(merits, 9)))
    usual = (construct is function_generation.by_reduction and not solution) or (bool(task.reach) and not freely)
    return FreeChoice(
        round(float(merits[best]), 9) + _LOYALTY * usual,
        solution,
        freely,
        {key: float(own[best, 0]) + 0.0 for key, own in choices.items()},
    )


def _merits(runner: DefectCheck, choices: dict[str, Any], count: int) -> Any:
    """First no defects; then a good transmission angle, links of like size, and a figure that can be read."""
    verdict, reading, desk = runner.judge(choices, count), runner.read(choices), runner.desk

    def table(values: list[Any]) -> Any:
        return np.hstack([np.broadcast_to(value, (count, 1)) for value in values])

    lengths = table([reading[move] for move in runner.lengths.values()])
    drawn = [move for move in desk.board.moves if move.step and move.name and isinstance(move.value, Point)]
    points = table(
        [reading[move].x + 1j * reading[move].y for move in (*drawn[:20], runner.design.bs[0], runner.design.cs[0])]
    )
    apart = abs(points[:, :, None] - points[:, None, :]).reshape(count, -1)
    extent = apart.max(axis=1)
    closest = np.where(apart > 1e-9 * desk.size, apart, np.inf).min(axis=1)
    sound = verdict.same_branch.all(axis=1) & verdict.reached.all(axis=1) & verdict.in_order
    sine = np.minimum(np.sin(verdict.least), np.sin(verdict.most))
    flipped = sum(table([reading[move]])[:, 0] < 0 for _, move in runner.design.signed)
    return (
        10.0 * sound
        + 1.0 * verdict.covers_range
        + np.minimum(sine, math.sin(math.radians(45)))
        + 0.1 * verdict.turns_fully
        - 0.25 * np.log(lengths.max(axis=1) / lengths.min(axis=1))
        - 0.2 * np.log(np.maximum(extent / desk.size, 2.0))
        + 2.0 * np.minimum(closest / extent, 0.08)
        - 0.5 * flipped
    )
