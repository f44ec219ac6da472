"""Synthesis of four-bars and slider-cranks, for a function, a path or the motion of a body."""

import cmath
from typing import Any

from polygon.kernel import Board
from polygon.kernel.record import Answer
from polygon.kernel.words import Name, Symbol, Unit, figures, joined
from polygon.methods.common.result import Product, Request, WorkedSolution, with_asks
from polygon.methods.synthesis.defects import DefectCheck
from polygon.methods.synthesis.designer import Designer
from polygon.methods.synthesis.free_choices import choose, procedure
from polygon.methods.synthesis.precision_points import Scaled
from polygon.methods.synthesis.report import Report
from polygon.problem import Problem
from polygon.problem.synthesis import Task
from polygon.problem.text.units import DEGREES


def _state(board: Board, task: Task, unit: Unit) -> None:
    def row(values: tuple[float, ...], own: Unit) -> str:
        return (" to " if task.function else ", ").join(own.stated(round(value, 13)) for value in values)

    if function := task.function:
        low, high = (function.unit.stated(x).strip() for x in function.range)
        board.data.append((Name("y"), f" = {function.text}, for ", Name("x"), f" from {low} to {high}"))
    ends = (
        [z + cmath.rect(task.reach, angle) for z, angle in zip(task.path, task.angles, strict=False)]
        if task.reach
        else []
    )
    for name, places in (("E", task.path), ("F", ends)):
        pairs = (
            ", ".join(figures(round(part / unit.size, 9), 4, pad=False) for part in (z.real, z.imag)) for z in places
        )
        board.data += [(Name(name), " at ", joined(f"({pair})" for pair in pairs), f"\u00a0{unit.symbol}")] * bool(
            places
        )
    lists = (
        ("input", task.inputs, DEGREES),
        ("slider" if task.slider else "output", task.outputs, unit if task.slider else DEGREES),
        ("body", () if ends else task.angles, DEGREES),
    )
    board.data += [
        f"{name} at {row(values, own)}" if not function else f"{name} from {row(values, own)}"
        for name, values, own in lists
        if values
    ]
    board.data += [f"{key} {value}" for key, value in _typed(task.choices, task, unit).items()]


def _typed(choices: Any, task: Task, unit: Unit) -> dict[str, str]:
    """Choices as they would be set in the file."""
    found = {}
    for key, value in choices.items():
        if key[0].isupper():
            found[key[0]] = (
                f"({', '.join(unit.bare(round(choices[key[0] + axis], 12)) for axis in 'xy')})\u00a0{unit.symbol}"
            )
        else:
            angle = key in ("gamma", "psi", "delta") or (key == "start" and not task.slider)
            found[key] = str(value) if key == "solution" else (DEGREES if angle else unit).stated(value)
    return found


def construct(problem: Problem, request: Request) -> WorkedSolution:
    board, unit, task = Board(problem.title), problem.units.length, problem.subject
    _state(board, task, unit)
    scaled = task.function and Scaled(task, task.function, unit)
    task, ends = (scaled.space(board), scaled.ends) if scaled else (task, ())
    choice, (draw, solutions) = choose(task, unit, ends), procedure(task)
    certain = len(board.answers)
    desk = Designer(board, task, unit, choice.solution, choice.freely, choice.values)
    desk.solutions = solutions
    runner = DefectCheck(desk, draw(desk), ends)
    report = Report(runner)
    report.draw()
    results = report.results() | desk.results
    if scaled:
        results |= {"precision_points": scaled.xs, **scaled.plot(runner)}
    chosen: dict[str, float] = choice.values | {
        f"{key}{axis}": part for key, point in desk.assumed.items() for axis, part in zip("xy", point, strict=True)
    }
    chosen |= {"solution": choice.solution + 1} if solutions > 1 and "solution" not in task.choices else {}
    if chosen:
        _leave_unmarked(board, certain, chosen)
        words = joined(
            (Name(key) if key.isupper() else key, " = ", value) for key, value in _typed(chosen, task, unit).items()
        )
        board.answers.append(Answer("linkage", "chosen", words, topic="Linkage"))
    results["choices"] = dict(task.choices) | chosen
    saved = Product("The linkage, as a problem", report.problem_file(problem.title))
    return with_asks(WorkedSolution(board, results, report.notes, products={".toml": saved}), problem.asks)


def _leave_unmarked(board: Board, first: int, chosen: dict[str, float]) -> None:
    """An answer that rests on a choice which the problem leaves open has no one right value."""
    for index, answer in enumerate(board.answers[first:], first):
        symbol = answer.symbol
        scale_free = chosen.keys() == {"ground"} and answer.topic in ("Working", "Running it")
        pole = answer.topic == "Poles" and isinstance(symbol, Symbol) and "ground" not in chosen
        if not (scale_free or pole):
            board.answers[index] = answer._replace(result=None)
