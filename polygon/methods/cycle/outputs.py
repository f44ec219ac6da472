"""The sliders, links and points that a cycle reports on, each with its three quantities."""

import math
from collections.abc import Mapping
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from polygon.errors import ProblemError, nearest, quoted
from polygon.kernel.words import Name, Symbol, Unit, figures
from polygon.mechanism.model import FRAME
from polygon.methods.cycle.sweep import Sweep
from polygon.problem.text.entry import same_points, spelling
from polygon.problem.text.units import DEGREES, RAD_S, RAD_S2

Answers: TypeAlias = Mapping[str, Any]


class Series(NamedTuple):
    """One quantity through the cycle. Its owner and key are where it stands in the answers."""

    key: str
    symbol: Symbol
    unit: Unit
    owner: tuple[str, str | int]

    def read(self, answers: Answers) -> Any:
        return answers[self.owner[0]][self.owner[1]][self.key]


class Output(NamedTuple):
    name: str
    kind: str
    series: tuple[Series, Series, Series]

    @property
    def title(self) -> str:
        return self.name.replace("/", " on ")


def outputs(sweep: Sweep) -> list[Output]:
    """The sliders, then the links, then the moving points; none that is itself the input."""
    mechanism, units, found = sweep.mechanism, sweep.problem.units, []
    straight = (("position", units.length), ("velocity", units.velocity), ("acceleration", units.acceleration))

    angular = (("angle", DEGREES), ("omega", RAD_S), ("alpha", RAD_S2))

    def output(name: str, kind: str, index: str | int, *of: str) -> Output:
        first, second, third = (
            Series(key, Symbol(key, *of), unit, (kind + "s", index))
            for key, unit in (angular if kind == "link" else straight)
        )
        return Output(name, kind, (first, second, third))

    for index, slider in enumerate(mechanism.sliders):
        if slider != sweep.driver.slider:
            name = slider.name if slider.guide == FRAME else f"{slider.name}/{slider.guide}"
            found.append(output(name, "slider", index, slider.name, slider.guide, "on"))
    turning = [link for link in mechanism.links if sweep.record.space.plan.turns_with[link] != FRAME]
    found += [output(link, "link", link, link) for link in turning if link != sweep.driver.key]
    return found + [
        output(point, "point", point, point) for point in sorted(mechanism.carriers.keys() - mechanism.fixed.keys())
    ]


def chosen(sweep: Sweep, name: str | None) -> Output:
    """The output that is named, or else the first that is asked about, or else the one that ends the chain."""
    every, mechanism = outputs(sweep), sweep.mechanism
    if name:
        for one in every:
            if spelling(name) == one.name or (one.kind == "link" and same_points(name, one.name)):
                return one
        raise ProblemError(
            f"{quoted(name)} is not a slider, link or moving point that is driven here. "
            f"{nearest(name, [one.name for one in every])}"
        )
    order = [body for body in sweep.record.space.direction if body in mechanism.links]
    ends = [one for one in every if one.kind == "slider" and "/" not in one.name]
    ends += [
        one
        for link in order[::-1]
        for one in every
        if one.name == link and mechanism.fixed.keys() & mechanism.bodies[link]
    ]
    asked = [ask.of for ask in sweep.problem.asks]
    return min(ends or every, key=lambda one: one.name not in asked)


def input_series(sweep: Sweep) -> tuple[Symbol, Unit, float]:
    """The input's symbol and unit, and the sign of its place as the problem counts it."""
    driver = sweep.driver
    if driver.slider:
        return Symbol("position", driver.name), sweep.problem.units.length, 1.0
    return Symbol("angle", driver.name), DEGREES, driver.sense if isinstance(driver.datum, str) else 1.0


def input_words(sweep: Sweep, progress: float, wrap: bool = True) -> tuple[object, ...]:
    _, unit, sign = input_series(sweep)
    place = sign * sweep.place(progress)
    if sweep.driver.slider:
        return (
            Name(sweep.driver.name),
            " at ",
            unit.measured(place if abs(place) > 1e-9 * sweep.mechanism.size else 0.0),
        )
    degrees = round(math.degrees(place), 1)
    return Name(
        sweep.driver.name
    ), f" at {figures(degrees % 360 if wrap and sweep.turns_fully else degrees, 5, pad=False)}°"


def unwrapped(angles: Any) -> Any:
    """A link's angles with no jumps of a whole turn, and their middle between −90° and 270°."""
    known, result = ~np.isnan(angles), angles.copy()
    result[known] = np.unwrap(angles[known])
    middle = (result[known].min() + result[known].max()) / 2 if known.any() else 0.0
    return result - math.tau * math.floor(middle / math.tau + 0.25)
