"""Writing problem files, and comparing answers."""

import json
import math
from pathlib import Path

DATA = Path(__file__).parents[1] / "data"


def toml(value, top=True):
    if isinstance(value, dict):
        pairs = [f"{json.dumps(key)} = {toml(item, top=False)}" for key, item in value.items()]
        return "\n".join(pairs) if top else "{ " + ", ".join(pairs) + " }"
    if isinstance(value, list):
        return "[" + ", ".join(toml(item, top=False) for item in value) + "]"
    return json.dumps(value, ensure_ascii=False)


def by_kind(answers):
    """Every number of some answers, under its kind and its owner."""
    sliders = {(slider["name"], slider["on"]): slider for slider in answers["sliders"]}
    kinds = {}
    for owners in (answers["points"], answers["links"], sliders):
        for owner, values in owners.items():
            for kind in values.keys() - {"name", "on"}:
                numbers = values[kind] if isinstance(values[kind], list) else [values[kind]]
                for axis, number in enumerate(numbers):
                    kinds.setdefault(kind.replace("coriolis", "acceleration"), {})[owner, kind, len(numbers), axis] = (
                        number
                    )
    return kinds


def velocities(answers):
    """The answers without their accelerations."""
    if isinstance(answers, dict):
        return {
            key: velocities(item) for key, item in answers.items() if key not in ("acceleration", "alpha", "coriolis")
        }
    return [velocities(item) for item in answers] if isinstance(answers, list) else answers


def real(answers, expected):
    """The answers without their equivalent links and blocks."""
    guides = [(slider["name"], slider["on"]) for slider in expected["sliders"]]
    return answers | {
        "links": {name: answers["links"][name] for name in expected["links"]},
        "sliders": [slider for slider in answers["sliders"] if (slider["name"], slider["on"]) in guides],
    }


def narration(solution):
    return " ".join(step.text for step in solution.steps)


def assert_agree(answers, expected, tolerance=1e-9, alpha=0.0):
    """Each value is within the tolerance, as a share of the largest value of its kind. Where every α is truly
    zero, its own largest is only rounding, and a size for it may be given."""
    found, wanted = by_kind(answers), by_kind(expected)
    assert found.keys() == wanted.keys()
    for kind, values in wanted.items():
        assert found[kind].keys() == values.keys()
        largest = max(alpha * (kind == "alpha"), *map(abs, values.values()))
        for key, value in values.items():
            error = found[kind][key] - value
            if kind == "angle":
                error, largest = math.remainder(error, math.tau), math.pi
            assert abs(error) <= tolerance * max(largest, 1e-3), f"{key}: {found[kind][key]} is not {value}"


def four_bar(crank=40, coupler=150, rocker=80, frame=150, angle=60, hint="above", **driver):
    return {
        "fixed": {"A": [0, 0], "D": [frame, 0]},
        "links": {"AB": crank, "BC": coupler, "DC": rocker},
        "drivers": {"AB": {"angle": angle, "speed": "10 rad/s ccw", **driver}},
        "assembly": {"C": hint} if hint else {},
    }


def engine(angle=60, guide=None, hint=None, crank=100, rod=300, **driver):
    return {
        "fixed": {"O": [0, 0]},
        "links": {"OA": crank, "AB": rod},
        "sliders": {"B": {"through": "O", **(guide or {})}},
        "drivers": {"OA": {"angle": angle, "speed": "10 rad/s ccw", **driver}},
        "assembly": {"B": hint} if hint else {},
    }
