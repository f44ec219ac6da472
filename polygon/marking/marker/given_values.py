"""The answers that a problem states itself. Typing one back earns nothing."""

import math
from collections.abc import Iterator

from polygon.kernel.words import Symbol
from polygon.mechanism.model import FRAME, Driver, Slider
from polygon.methods import settled
from polygon.methods.worded.placed import PlacedProblem
from polygon.problem import Problem


def given_symbols(problem: Problem) -> set[Symbol]:
    """A linkage's given rates, places and lengths. A member that has only a speed is given as moving steadily."""
    found = set(_lengths(problem))
    drawn = settled(problem)
    if isinstance(drawn, PlacedProblem) and problem.statement:
        steady = drawn.drive.accelerated[0] if drawn.drive.accelerated else drawn.mechanism
        rates = [(rate.member, rate.key) for rate in drawn.drive.rates]
        rates += [(one, "acceleration") for one in steady.drivers if not one.acceleration and not one.by_point]
        for fact in problem.statement.facts:
            found |= {*_of_slider("position", fact.slider)} if fact.slider else {Symbol(fact.kind, fact.subject)}
    else:
        rates = [(one, key) for one in drawn.mechanism.drivers for key in ("speed", "acceleration")]
        found |= {symbol for one in drawn.mechanism.drivers for symbol in _places(one)}
    return found | {symbol for member, key in rates for symbol in _rates(member, key)}


def _lengths(problem: Problem) -> Iterator[Symbol]:
    for link in problem.mechanism.links.values():
        if not math.isnan(link.length):
            yield from (Symbol("distance", link.first + link.second), Symbol("distance", link.second + link.first))


def _rates(member: Driver, key: str) -> Iterator[Symbol]:
    quantity, angular = ("velocity", "omega") if key == "speed" else ("acceleration", "alpha")
    if member.by_point:
        # Only the tangential part of a point's acceleration is given.
        if key == "speed":
            yield Symbol(quantity, member.by_point.point)
    elif member.slider:
        yield from _of_slider(quantity, member.slider)
    elif not member.relative_to:
        yield Symbol(angular, member.name)


def _places(driver: Driver) -> Iterator[Symbol]:
    if driver.slider:
        yield from _of_slider("position", driver.slider)
    else:
        yield Symbol("angle", driver.name)


def _of_slider(quantity: str, slider: Slider) -> Iterator[Symbol]:
    yield Symbol(quantity, slider.name, slider.guide, "on")
    if slider.guide == FRAME:
        yield from (Symbol(quantity, slider.name), Symbol(quantity, slider.point))
