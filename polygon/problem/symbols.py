"""Changes such as AB=r, which put a symbol in the exact answers. The file's number still sets the drawing."""

from dataclasses import replace
from typing import NamedTuple

from polygon.errors import ProblemError, listed, quoted
from polygon.mechanism.model import Apex, Link, Mechanism, Polar
from polygon.problem.entry import SYMBOL, same_points, spelling, two_points

_DRIVEN = {"angle": "place", "position": "place", "speed": "speed", "acceleration": "acceleration"}


class Unknown(NamedTuple):
    """A symbol, and the given number on the board that it stands for; or the two fixed points that it spaces out."""

    symbol: str
    given: str
    meaning: str
    between: tuple[str, str] | None = None


def is_symbol(key: str, value: object) -> bool:
    last = spelling(key).rpartition(".")[2]
    takes_one = last in _DRIVEN and key.count(".") == 2 * key.startswith("drivers.")
    takes_one = takes_one or (two_points(last) is not None and key.count(".") == key.startswith("links."))
    return takes_one and isinstance(value, str) and SYMBOL.fullmatch(value.strip()) is not None


def unknown(mechanism: Mechanism, key: str, symbol: str) -> Unknown:
    *path, last = spelling(key).split(".")
    if pair := two_points(last):
        if all(point in mechanism.fixed for point in pair) and mechanism.fixed[pair[0]] != mechanism.fixed[pair[1]]:
            return Unknown(symbol, last, f"the length {last}", pair)
        for name in (last, pair[1] + pair[0]):
            for link in mechanism.links.values():
                if name in (link.span, *_arms(link)):
                    return Unknown(symbol, link.name if name == link.span else name, f"the length {name}")
        raise ProblemError(f"{quoted(key)} is no length that this problem gives, so it cannot be a symbol.")
    drivers = [one for one in mechanism.drivers if not path or same_points(one.name, path[1])]
    drivers = [one for one in drivers if last != ("angle" if one.slider else "position")]
    if len(drivers) != 1:
        choices = listed(
            (f"drivers.{one.name}.{'position' if one.slider else 'angle'}" for one in mechanism.drivers), "or"
        )
        raise ProblemError(f"{quoted(key)}: say which driver's value is the symbol, as in {choices}.")
    sense = "along its guide" if drivers[0].slider else "anticlockwise"
    sense += f" from {''.join(drivers[0].datum or '+x')}" * (last == "angle")
    return Unknown(symbol, f"{drivers[0].key}.{last}", f"the {last} of {drivers[0].name}, {sense}")


def _arms(link: Link) -> list[str]:
    starts = ((point, [point.start] if isinstance(point, Polar) else link[1:3]) for point in link.carried)
    return [f"{start}{point.name}" for point, ends in starts for start in ends]


def disturbed(mechanism: Mechanism, unknowns: tuple[Unknown, ...], by: float) -> Mechanism:
    """The mechanism with each symbol's value changed a little, so that no step relies on a special position."""
    shares = {one.given: by * (1 + 0.37 * index) for index, one in enumerate(unknowns)}
    size = max((link.length for link in mechanism.links.values()), default=1.0)

    def moved(name: str, value: float, scale: float) -> float:
        return value + shares.get(name, 0.0) * scale

    def carried(link: Link, point: Polar | Apex) -> Polar | Apex:
        if isinstance(point, Polar):
            return point._replace(distance=moved(point.start + point.name, point.distance, link.length))
        first, second = (moved(end + point.name, arm, arm) for end, arm in zip(link[1:3], point[1:3], strict=True))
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
