"""The free choices that the user has left: many are tried at once on one record, and the best linkage is taken."""

import math
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from polygon.errors import ProblemError
from polygon.kernel import Board, Point
from polygon.kernel.words import Unit
from polygon.methods.synthesis import dyad_equation, freudenstein, function_generation, motion_generation
from polygon.methods.synthesis.defects import DefectCheck
from polygon.methods.synthesis.designer import Design, Designer
from polygon.problem.synthesis import Task

_TRIES = 2000
# Multiples of these, less their whole parts, spread evenly through a box.
_KRONECKER_STEPS = np.sqrt([2, 3, 5, 7, 11, 13, 17, 19])
# The books' own choice is kept unless another is better by this much.
_USUAL_BONUS = 0.3


class FreeChoice(NamedTuple):
    score: float
    solution: int
    free_pins: bool
    values: dict[str, float]


class SynthesisProcedure(NamedTuple):
    """A construction, and how many solutions it has for one set of choices."""

    construct: Callable[[Designer], Design]
    solutions: int


def procedure(task: Task) -> SynthesisProcedure:
    count = len(task.path or task.inputs)
    if task.by in ("freudenstein", "dyad"):
        if task.path:
            return SynthesisProcedure(dyad_equation.by_dyads, 4)
        return SynthesisProcedure(freudenstein.by_freudenstein, 1)
    if task.path:
        construct = motion_generation.generate_motion if task.angles else motion_generation.generate_path
        if count == 3:
            return SynthesisProcedure(construct, 1)
        return SynthesisProcedure(construct, 4 if task.angles or task.inputs else 2)
    if count == 4:
        return SynthesisProcedure(function_generation.by_reduction, len(function_generation.PAIRS))
    construct = function_generation.by_poles if task.by == "poles" else function_generation.by_inversion
    return SynthesisProcedure(construct, 2 if count == 2 else 1)


def choose(task: Task, unit: Unit, ends: tuple[float, ...]) -> FreeChoice:
    solutions = procedure(task).solutions
    numbers = [int(task.choices["solution"]) - 1] if "solution" in task.choices else range(solutions)
    if numbers[0] >= solutions > 1:
        raise ProblemError(f"[choices] solution: this construction has {solutions} solutions.")
    # A body that is given by two of its points has its pins there, unless that makes a poor linkage.
    ways = (False, True) if task.reach and task.by != "dyad" else (False,)
    with np.errstate(all="ignore"):
        return max(
            (_best(task, unit, ends, number, free_pins) for free_pins in ways for number in numbers),
            key=lambda one: one.score,
        )


def _best(task: Task, unit: Unit, ends: tuple[float, ...], solution: int, free_pins: bool) -> FreeChoice:
    board = Board()
    board.forgiving = True
    designer, construct = Designer(board, task, unit, solution, free_pins), procedure(task).construct
    check = DefectCheck(designer, construct(designer), ends)
    designer.check_choices(procedure(task).solutions)
    count = _TRIES if designer.ranges else 1
    choices = {}
    for increment, (key, limits) in zip(_KRONECKER_STEPS, designer.ranges.items(), strict=False):
        low, high, step = limits.low, limits.high, limits.step
        values = low + (high - low) * (np.arange(count)[:, None] * increment % 1)
        choices[key] = values if low == high else np.round(values / step) * step
    scores = np.nan_to_num(_scores(check, choices, count), nan=-1e6, neginf=-1e6)
    best = int(np.argmax(np.round(scores, 9)))
    usual = (construct is function_generation.by_reduction and not solution) or (bool(task.reach) and not free_pins)
    score = round(float(scores[best]), 9)
    return FreeChoice(
        score + _USUAL_BONUS if usual else score,
        solution,
        free_pins,
        {key: float(own[best, 0]) + 0.0 for key, own in choices.items()},
    )


def _scores(check: DefectCheck, choices: dict[str, Any], count: int) -> Any:
    """First no defects; then a good transmission angle, links of like size, and a figure that can be read."""
    findings, reading, designer = check.evaluate(choices, count), check.read(choices), check.designer

    def table(values: list[Any]) -> Any:
        return np.hstack([np.broadcast_to(value, (count, 1)) for value in values])

    lengths = table([reading[move] for move in check.lengths.values()])
    drawn = [move for move in designer.board.moves if move.step and move.name and isinstance(move.value, Point)]
    points = table(
        [reading[move].x + 1j * reading[move].y for move in (*drawn[:20], check.design.bs[0], check.design.cs[0])]
    )
    apart = abs(points[:, :, None] - points[:, None, :]).reshape(count, -1)
    extent = apart.max(axis=1)
    closest = np.where(apart > 1e-9 * designer.size, apart, np.inf).min(axis=1)
    sound = findings.same_branch.all(axis=1) & findings.reached.all(axis=1) & findings.in_order
    sine = np.minimum(np.sin(findings.least), np.sin(findings.most))
    flipped = sum(table([reading[move]])[:, 0] < 0 for move in check.design.signed.values())
    return (
        np.where(sound, 10.0, 0.0)
        + np.where(findings.covers_range, 1.0, 0.0)
        + np.minimum(sine, math.sin(math.radians(45)))
        + np.where(findings.turns_fully, 0.1, 0.0)
        - 0.25 * np.log(lengths.max(axis=1) / lengths.min(axis=1))
        - 0.2 * np.log(np.maximum(extent / designer.size, 2.0))
        + 2.0 * np.minimum(closest / extent, 0.08)
        - 0.5 * flipped
    )
