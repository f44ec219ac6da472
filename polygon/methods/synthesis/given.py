"""A task of synthesis as the sheet states it, and the choices that were made for it."""

import cmath
from typing import Any

from polygon.kernel import Board
from polygon.kernel.record import Answer
from polygon.kernel.words import Name, Symbol, Unit, figures, joined
from polygon.methods.synthesis.designer import Designer
from polygon.methods.synthesis.free_choices import FreeChoice
from polygon.problem.synthesis import Task
from polygon.problem.text.units import DEGREES


def state_task(board: Board, task: Task, unit: Unit) -> None:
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
        if places:
            board.data.append((Name(name), " at ", joined(f"({pair})" for pair in pairs), f"\u00a0{unit.symbol}"))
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
    board.data += [f"{key} {value}" for key, value in choices_as_typed(task.choices, task, unit).items()]


def choices_as_typed(choices: Any, task: Task, unit: Unit) -> dict[str, str]:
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


def state_choices(designer: Designer, choice: FreeChoice, first_answer: int) -> dict[str, float]:
    """List and give what was chosen on the user's behalf. The answers from the first one named may rest on that."""
    board, task, chosen = designer.board, designer.task, dict(choice.values)
    for key, point in designer.assumed.items():
        chosen |= {f"{key}x": point.x, f"{key}y": point.y}
    if designer.solutions > 1 and "solution" not in task.choices:
        chosen["solution"] = choice.solution + 1
    if chosen:
        _leave_unmarked(board, first_answer, chosen)
        typed = choices_as_typed(chosen, task, designer.unit)
        words = joined((Name(key) if key.isupper() else key, " = ", value) for key, value in typed.items())
        board.answers.append(Answer("linkage", "chosen", words, topic="Linkage"))
    return chosen


def _leave_unmarked(board: Board, first: int, chosen: dict[str, float]) -> None:
    """An answer that rests on a choice which the problem leaves open has no one right value."""
    for index, answer in enumerate(board.answers[first:], first):
        symbol = answer.symbol
        scale_free = chosen.keys() == {"ground"} and answer.topic in ("Working", "Running it")
        pole = answer.topic == "Poles" and isinstance(symbol, Symbol) and "ground" not in chosen
        if not (scale_free or pole):
            board.answers[index] = answer._replace(result=None)
