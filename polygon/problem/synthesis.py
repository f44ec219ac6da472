"""The [synthesis] table: what a four-bar or a slider-crank must do, and any choices that are left to the designer."""

import cmath
import re
from collections.abc import Mapping
from itertools import combinations
from typing import NamedTuple

from polygon.errors import listed
from polygon.kernel.words import Unit
from polygon.problem.linkage.parts import coordinates
from polygon.problem.text import quantities
from polygon.problem.text.entry import Entry
from polygon.problem.text.force_units import NUMBER
from polygon.problem.text.formula import Formula, read_formula, undefined
from polygon.problem.text.units import DEGREES

KEYS = ("synthesis", "choices")
TABLES = {
    "synthesis": (
        "The positions to pass through, with angles anticlockwise: an input with an output or a slider, or else "
        "a path.\n"
        'Solve by "poles", "inversion", "freudenstein" or "dyad".',
        "input = [20, 35, 50]",
    ),
    "choices": (
        "Anything that the method leaves free. What is not set here is chosen, and is listed with the answers.",
        "solution = 1",
    ),
}
_MOST = 50
_OF_FUNCTIONS = ("output", "slider", "function", "range", "points", "spacing", "ground", "offset")
_OF_PATHS = ("path", "coupler", "towards")
# The fewest and the most positions that each way takes, for each task.
_COUNTS = {
    "function": {"poles": (2, 4), "inversion": (2, 4), "freudenstein": (3, _MOST)},
    "path": {"inversion": (2, 3), "dyad": (3, _MOST)},
    "motion": {"poles": (2, 3), "inversion": (2, 3), "dyad": (3, _MOST)},
}
_POINTS, _LENGTHS, _ANGLES = ("A", "B", "C", "D"), ("crank", "rocker"), ("gamma", "psi", "delta")


class Function(NamedTuple):
    """y = f(x) over a range, with the unit that x was typed in."""

    text: str
    formula: Formula
    range: tuple[float, float]
    unit: Unit
    points: int
    chebyshev: bool


class Task(NamedTuple):
    """With a function, `inputs` and `outputs` are the ends of their ranges. A slider's outputs are lengths.

    A body to be guided has a point on its `path`, and a line from that at `angles`, which may be `reach` long.
    A choice of a point is two numbers, under its name with x and y.
    """

    kind: str
    by: str
    inputs: tuple[float, ...]
    outputs: tuple[float, ...]
    slider: bool
    function: Function | None
    path: tuple[complex, ...]
    angles: tuple[float, ...]
    reach: float
    choices: Mapping[str, float]


def _place(entry: Entry, unit: Unit) -> complex:
    if not isinstance(entry.value, Mapping):
        return complex(*coordinates(entry, unit))
    keys = entry.table("{ r = 55, angle = 75 }", ("r", "angle"))
    radius = quantities.read(entry.need(keys, "r", "55"), "length", unit).value
    return cmath.rect(radius, _angle(entry.need(keys, "angle", "75")))


def _angle(entry: Entry) -> float:
    return quantities.turning(entry, "angle", DEGREES)


def _angles(entry: Entry, least: int = 2, most: int = _MOST) -> tuple[float, ...]:
    return tuple(map(_angle, entry.items("[20, 35, 50]" if most > 2 else "[30, 120]", least, most)))


def read(tables: Mapping[str, Entry], unit: Unit, notes: list[str]) -> Task:
    table = tables["synthesis"]
    keys = table.table("[synthesis] followed by input = [20, 35, 50]", ("by", "input", *_OF_FUNCTIONS, *_OF_PATHS))
    task = _guidance(table, keys, unit) if keys.keys() & set(_OF_PATHS) else _coordination(table, keys, unit)
    if (
        (own := task.function)
        and own.unit is NUMBER
        and re.search(r"(?<![ac])(sin|cos|tan)(?!h)", own.text.lower())
        and max(map(abs, own.range)) > 7
    ):
        notes.append('x is taken in radians. For degrees, write the range like [0, "90 deg"].')
    count = task.function.points if task.function else len(task.path or task.inputs)
    if count > 2 and task.kind == "function":
        # Angles that both count from zero are only turns, with the first position left free.
        usual = "inversion" if count < 5 and not (task.inputs[0] or task.outputs[0]) else "freudenstein"
    else:
        usual = "inversion" if count < 4 else "dyad"
    ways = _COUNTS[task.kind]
    by = _way(keys["by"]).word(ways) if "by" in keys else usual
    if not ways[by][0] <= count <= ways[by][1]:
        others = listed((f'"{way}"' for way, (least, most) in ways.items() if least <= count <= most), "or")
        raise table.error(
            f'"{by}" takes {ways[by][0]} to {ways[by][1]} positions, and there are {count}. Solve by = {others}.'
        )
    if by == "dyad" and task.kind == "path" and not task.inputs:
        raise table.error(
            "a dyad through a path needs the input's angle at each point. Give those, or use at most three "
            "points, by inversion."
        )
    choices = _choices(tables.get("choices", Entry({}, ("choices",))), unit, slider=task.slider)
    return task._replace(by=by, choices={**task.choices, **choices})


def _way(entry: Entry) -> Entry:
    """Without the words that books put round a method's name."""
    words = r"relative |analytic(al)? |(['’]s)? (equation|method)$|(?<=dyad)s"
    return Entry(re.sub(words, "", entry.text('"poles"').lower()), entry.path)


def _distinct(entry: Entry, places: list[tuple[complex, ...]]) -> None:
    for (first, one), (second, other) in combinations(enumerate(places, 1), 2):
        if all(abs(a - b) < 1e-9 for a, b in zip(one, other, strict=True)):
            raise entry.error(f"positions {first} and {second} are the same. Remove one.")


def _coordination(table: Entry, keys: Mapping[str, Entry], unit: Unit) -> Task:
    slider, count = "slider" in keys, (2, 2) if "function" in keys else (2, _MOST)
    for key in ("output", "ground") if slider else ("offset",):
        if key in keys:
            raise keys[key].error(f"a {'slider-crank' if slider else 'four-bar'} has no {key}. Remove it.")
    inputs = _angles(table.need(keys, "input", "[20, 35, 50]"), *count)
    entry = keys["slider"] if slider else table.need(keys, "output", "[35, 45, 60]")
    items = entry.items("[0, 40, 96]" if slider else "[35, 45, 60]", len(inputs), len(inputs))
    outputs = tuple(quantities.read(one, "length", unit).value if slider else _angle(one) for one in items)
    _distinct(keys["input"], [(cmath.rect(1, one) if "function" not in keys else one,) for one in inputs])
    if max(outputs) - min(outputs) < 1e-9:
        raise entry.error("the output never moves. Give it different positions.")
    if keys.keys() & {"range", "points", "spacing"}:
        table.need(keys, "function", '"x^1.5"')
    choices = {"ground": quantities.length(keys["ground"], unit).value} if "ground" in keys else {}
    choices |= {"offset": quantities.read(keys["offset"], "length", unit).value} if "offset" in keys else {}
    function = _function(table, keys) if "function" in keys else None
    return Task("function", "", inputs, outputs, slider, function, (), (), 0.0, choices)


def _function(table: Entry, keys: Mapping[str, Entry]) -> Function:
    formula, entry = read_formula(keys["function"]), table.need(keys, "range", "[1, 4]")
    ends = [quantities.read(one, "", NUMBER) for one in entry.items("[1, 4]", 2, 2)]
    unit = next((one.unit for one in ends if one.kind == "angle"), NUMBER)
    low, high = (one.value * (1 if one.kind else unit.size) for one in ends)
    if any(one.kind not in ("", "angle") for one in ends) or abs(high - low) < 1e-9 * max(abs(low), 1):
        raise entry.error('this should be two different values of x, such as [1, 4] or [0, "90 deg"].')
    if (gap := undefined(formula, low, high)) is not None:
        raise keys["function"].error(f"this has no value at x = {unit.stated(gap).strip()}. Change the range.")
    if abs(formula(high) - formula(low)) <= 1e-9 * max(abs(formula(x)) for x in (low, (low + high) / 2, high)):
        raise keys["function"].error(
            "this has one value at both ends of the range, so the output's range cannot stand for it. Change the range."
        )
    chebyshev = "spacing" not in keys or keys["spacing"].word(("chebyshev", "chebychev", "equal")) != "equal"
    text = " ".join(str(keys["function"].value).rpartition("=")[2].split())
    return Function(
        text, formula, (low, high), unit, keys["points"].whole(2, _MOST) if "points" in keys else 3, chebyshev
    )


def _guidance(table: Entry, keys: Mapping[str, Entry], unit: Unit) -> Task:
    for key in [key for key in _OF_FUNCTIONS if key in keys]:
        raise keys[key].error("this is for an output that follows an input, and does not go with a path. Remove it.")
    if len(extra := [keys[key] for key in ("input", "coupler", "towards") if key in keys]) > 1:
        raise extra[1].error(
            f"a path goes with one of input, coupler and towards, and this has {extra[0].key} too. Remove one."
        )
    example = "[[0, 50], [30, 60], [60, 55]]"
    entry = table.need(keys, "path", example)
    path = tuple(_place(one, unit) for one in entry.items(example, 2, _MOST))
    count, reach = len(path), 0.0
    inputs, angles = (_angles(keys[key], count, count) if key in keys else () for key in ("input", "coupler"))
    if "towards" in keys:
        lines = [
            _place(one, unit) - start
            for one, start in zip(keys["towards"].items(example, count, count), path, strict=True)
        ]
        angles, reach = tuple(map(cmath.phase, lines)), abs(lines[0])
        if reach < 1e-9 or any(abs(abs(line) / reach - 1) > 0.02 for line in lines):
            lengths = listed(unit.measured(abs(line)) for line in lines)
            raise keys["towards"].error(
                f"the body must keep one length between its two points, and here they are {lengths} apart."
            )
    _distinct(entry, [(place, cmath.rect(1, angles[index]) if angles else 0j) for index, place in enumerate(path)])
    if inputs:
        _distinct(keys["input"], [(cmath.rect(1, one),) for one in inputs])
    return Task("motion" if angles else "path", "", inputs, (), False, None, path, angles, reach, {})


def _choices(table: Entry, unit: Unit, *, slider: bool) -> dict[str, float]:
    found: dict[str, float] = {}
    for key, entry in table.table(
        "[choices] followed by A = [0, 0]", (*_POINTS, *_LENGTHS, *_ANGLES, "start", "solution")
    ).items():
        if key in _POINTS:
            found[f"{key}x"], found[f"{key}y"] = (place := _place(entry, unit)).real, place.imag
        elif key in _LENGTHS:
            found[key] = quantities.length(entry, unit).value
        elif key == "solution":
            found[key] = entry.whole(1, 6)
        else:
            found[key] = quantities.read(entry, "length", unit).value if slider and key == "start" else _angle(entry)
    return found
