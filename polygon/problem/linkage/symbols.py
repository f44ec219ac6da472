"""Changes such as AB=r, which put a symbol in the exact answers. The file's number still sets the drawing."""

import math
from dataclasses import replace
from typing import NamedTuple

from polygon.errors import ProblemError, listed, quoted
from polygon.mechanism.dimensions import dimensions
from polygon.mechanism.model import Apex, Link, Mechanism, Polar
from polygon.mechanism.statement import Rate, Statement
from polygon.problem.text.entry import SYMBOL, same_points, spelling, two_points
from polygon.problem.text.names import plain_name

_DRIVEN = {"angle": "place", "position": "place", "speed": "speed", "acceleration": "acceleration"}


class SymbolicValue(NamedTuple):
    """A symbol, and the given number on the board that it stands for; or the two fixed points that it spaces out."""

    symbol: str
    given: str
    meaning: str
    between: tuple[str, str] | None = None


def is_symbol(key: str, value: object) -> bool:
    last = spelling(key).rpartition(".")[2]
    depth = key.count(".")
    is_driven = last in (*_DRIVEN, "distance", "x", "y") and depth == (
        2 if key.startswith(("drivers.", "position.")) else 0
    )
    is_length = two_points(plain_name(last)) is not None and depth == (1 if key.startswith("links.") else 0)
    return (is_driven or is_length) and isinstance(value, str) and SYMBOL.fullmatch(value.strip()) is not None


def unknown(mechanism: Mechanism, statement: Statement | None, key: str, symbol: str) -> SymbolicValue:
    *path, last = (plain_name(part) for part in key.split("."))
    if pair := two_points(last):
        apart = math.dist(*(mechanism.fixed.get(point, (math.nan, math.nan)) for point in pair))
        if apart > 0:
            return SymbolicValue(symbol, last, f"the length {last}", pair)
        given = {one.name for one in dimensions(mechanism) if not math.isnan(one.value)}
        for name in (last, pair[1] + pair[0]):
            for link in mechanism.links.values():
                if name in (link.span, *_arms(link)) and (own := link.name if name == link.span else name) in given:
                    return SymbolicValue(symbol, own, f"the length {name}")
        raise ProblemError(f"{quoted(key)} is no length that this problem gives, so it cannot be a symbol.")
    values = _stated(statement) if statement and not statement.complete else _of_drivers(mechanism)
    found = [one for place, one in values if place[2] == last and (not path or same_points(place[1], path[1]))]
    if len(found) != 1:
        choices = listed(
            (".".join(place) for place, _ in values if place[2] not in ("speed", "acceleration") or place[2] == last),
            "or",
        )
        raise ProblemError(f"{quoted(key)}: say which driver's value is the symbol, as in {choices}.")
    return found[0]._replace(symbol=symbol)


def _of_drivers(mechanism: Mechanism) -> list[tuple[tuple[str, ...], SymbolicValue]]:
    """Each value that could be a symbol, by its place in the file."""
    found = []
    for driver in mechanism.drivers:
        for key in ("position" if driver.slider else "angle", "speed", "acceleration"):
            sense = "along its guide" if driver.slider else "anticlockwise"
            sense += f" from {''.join(driver.datum or '+x')}" if key == "angle" else ""
            meaning = f"the {key} of {driver.name}, {sense}"
            found.append((("drivers", driver.name, key), SymbolicValue("", f"{driver.key}.{key}", meaning)))
    return [(tuple(place), one) for place, one in found]


def _stated(statement: Statement) -> list[tuple[tuple[str, ...], SymbolicValue]]:
    found = []
    for fact in [fact for fact in statement.facts if len(fact.path) == 3]:
        sense = (
            f", anticlockwise from {''.join(fact.datum or '+x')}" if fact.kind == "angle" and not fact.either else ""
        )
        found.append((fact.path, SymbolicValue("", fact.name, f"the {fact.kind} of {fact.subject}{sense}")))
    for key, rates in (("speed", statement.speeds), ("acceleration", statement.accelerations)):
        for rate in rates:
            sense = (
                "along its guide" if rate.member.slider else "anticlockwise" if rate.member.name else "along its path"
            )
            sense += f" relative to {rate.member.relative_to}" if rate.member.relative_to else ""
            found.append((rate.path, SymbolicValue("", _name_of(rate, key), f"the {key} of {rate.subject}, {sense}")))
    return found


def _name_of(rate: Rate, key: str) -> str:
    return f"{rate.subject if rate.member.by_point else rate.member.key}.{key}"


def _arms(link: Link) -> list[str]:
    starts = ((point, [point.start] if isinstance(point, Polar) else link.ends) for point in link.carried)
    return [f"{start}{point.name}" for point, ends in starts for start in ends]


def _shares(unknowns: tuple[SymbolicValue, ...], by: float) -> dict[str, float]:
    return {one.given: by * (1 + 0.37 * index) for index, one in enumerate(unknowns)}


def disturbed_statement(statement: Statement, size: float, unknowns: tuple[SymbolicValue, ...], by: float) -> Statement:
    """As `disturbed`, for facts and rates."""
    shares = _shares(unknowns, by)

    def moved(rates: tuple[Rate, ...], key: str) -> tuple[Rate, ...]:
        return tuple(rate._replace(value=rate.value + shares.get(_name_of(rate, key), 0.0)) for rate in rates)

    facts = (
        fact._replace(value=fact.value + shares.get(fact.name, 0.0) * (1.0 if fact.kind == "angle" else size))
        for fact in statement.facts
    )
    speeds, accelerations = moved(statement.speeds, "speed"), moved(statement.accelerations, "acceleration")
    return statement._replace(facts=tuple(facts), speeds=speeds, accelerations=accelerations)


def disturbed(mechanism: Mechanism, unknowns: tuple[SymbolicValue, ...], by: float) -> Mechanism:
    """The mechanism with each symbol's value changed a little, so that no step relies on a special position."""
    shares, size = _shares(unknowns, by), mechanism.size

    def moved(name: str, value: float, scale: float) -> float:
        return value + shares[name] * (size if math.isnan(scale) else scale) if name in shares else value

    def carried(link: Link, point: Polar | Apex) -> Polar | Apex:
        if isinstance(point, Polar):
            return point._replace(distance=moved(point.start + point.name, point.distance, link.length))
        first, second = (
            moved(end + point.name, arm, arm)
            for end, arm in zip(link.ends, (point.from_first, point.from_second), strict=True)
        )
        return point._replace(from_first=first, from_second=second)

    links = {
        name: link._replace(
            length=moved(name, link.length, link.length), carried=tuple(carried(link, p) for p in link.carried)
        )
        for name, link in mechanism.links.items()
    }
    drivers = list(mechanism.drivers)
    for index, driver in enumerate(drivers):
        for key, field in _DRIVEN.items():
            value = moved(f"{driver.key}.{key}", getattr(drivers[index], field), size if driver.slider else 1.0)
            drivers[index] = drivers[index]._replace(**{field: value})  # type: ignore[arg-type]
    fixed = dict(mechanism.fixed)
    for one in unknowns:
        if one.between:
            start, end = (fixed[point] for point in one.between)
            fixed[one.between[1]] = (
                moved(one.given, end[0], end[0] - start[0]),
                moved(one.given, end[1], end[1] - start[1]),
            )
    return replace(mechanism, fixed=fixed, links=links, drivers=tuple(drivers))
