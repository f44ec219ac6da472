"""The lines of a problem file that change when its mechanism has been dragged to another position."""

import math
from collections.abc import Iterator, Mapping

from polygon.mechanism.model import Driver
from polygon.mechanism.statement import Fact
from polygon.methods.position.from_facts.fact_words import measured
from polygon.methods.worded.placed import PlacedProblem
from polygon.problem import Problem
from polygon.problem.overrides import spelt

Change = tuple[tuple[str, ...], object]


def changes(before: Problem, start: Problem, there: Problem, at: Mapping[str, complex]) -> Iterator[Change]:
    """`before` is the problem as it was settled. The others are its plain twin, before and after."""
    moved = [
        one for one, old in zip(there.mechanism.drivers, start.mechanism.drivers, strict=True) if one.place != old.place
    ]
    facts = [fact for fact in before.statement.facts if fact.kind != "coincident"] if before.statement else []
    places = (
        [gap for gap in before.placement.assumed if isinstance(gap, Fact)] if isinstance(before, PlacedProblem) else []
    )
    if not facts and not places:
        yield from ((("drivers", one.name, "position" if one.slider else "angle"), _place(one, there)) for one in moved)
    for fact in (*facts, *places) if moved else ():
        if isinstance(fact.datum, str):
            yield from ((fact.path, _place(one, there)) for one in moved if one.name == fact.subject)
        elif fact.path[:1] != ("links",):
            path = fact.path or ("position", fact.subject, fact.kind)
            yield path, _value(fact._replace(path=path), there, at)


def _degrees(angle: float, problem: Problem) -> float:
    """Gears and wheels count the turns."""
    degrees = round(math.degrees(angle), 4)
    degrees = degrees if any(contact.rolls for contact in problem.mechanism.contacts) else degrees % 360
    return int(degrees) if degrees.is_integer() else degrees


def _length(length: float, problem: Problem) -> str:
    return problem.units.length.stated(length).replace("\u00a0", " ").replace("−", "-")


def _place(driver: Driver, problem: Problem) -> object:
    """A driver's place, in the form in which the file gave it."""
    if driver.slider:
        return _length(driver.place, problem)
    if isinstance(driver.datum, str):
        return f"{_degrees(driver.place * driver.sense, problem):g} deg from {driver.datum}"
    degrees = _degrees(driver.place, problem)
    return f"{degrees:g} deg ccw from {''.join(driver.datum)}" if driver.datum else degrees


def _value(fact: Fact, problem: Problem, at: Mapping[str, complex]) -> object:
    value = measured(fact._replace(either="") if fact.either == "way" else fact, problem.mechanism, at)
    if fact.kind != "angle":
        return _length(round(value, 12), problem)
    table = problem.tables.get(fact.path[0], {})
    degrees, entry = _degrees(value, problem), table.get(spelt(table, fact.path[1]), {})
    if fact.datum is None or fact.either == "hand" or "relative_to" in entry:
        return degrees
    is_corner = fact.subject != fact.path[1] and len(fact.path[1]) > len(fact.subject)
    return f"{degrees:g} deg ccw" if is_corner else f"{degrees:g} deg ccw from {''.join(fact.datum)}"
