"""KEY=VALUE changes to a problem, made to its tables before they are read."""

import math
import tomllib
from collections.abc import Mapping
from typing import Any

from polygon.errors import ProblemError, listed, nearest, quoted
from polygon.kernel.words import Unit
from polygon.problem.linkage.parts import coordinates
from polygon.problem.text import quantities
from polygon.problem.text.entry import Entry, spelling, two_points
from polygon.problem.text.names import plain_name

_DRIVEN = ("angle", "position", "speed", "acceleration")
_PLACES = ("distance", "x", "y", "direction")
_TOP = ("title", "unit", "ask", "method", "point", "gravity", "efficiency")


def parse(argument: str) -> tuple[str, object]:
    """Split KEY=VALUE as typed on a command line. A value that is not TOML is text."""
    key, equals, text = argument.partition("=")
    if not equals or not key.strip():
        raise ProblemError(f"{quoted(argument)} is not a change. Write it as KEY=VALUE, such as AB=45.")
    try:
        value = tomllib.loads(f"value = {text}")["value"]
    except (ValueError, RecursionError):
        value = text
    return key.strip(), text if key.strip() == "title" and not isinstance(value, str) else value


def apply(tables: dict[str, Any], key: str, value: object, unit: Unit, subject: str = "") -> None:
    """`subject` is the main table of a problem that has no linkage."""
    key = key if subject else ".".join(plain_name(part) for part in key.split("."))
    key = spelling(key)
    fixed, pair = _table(tables, "fixed"), two_points(key)
    if pair and all(spelt(fixed, point) in fixed and "?" not in str(fixed[spelt(fixed, point)]) for point in pair):
        _space_out(fixed, pair, Entry(value, (key,)), unit)
        if spelt(_table(tables, "links"), key) not in _table(tables, "links"):
            return
    *parents, last = key.split(".") if "." in key else _path(tables, key, subject)
    table: Any = tables
    for part in parents:
        if isinstance(table, list) and part.isdecimal() and int(part) < len(table):
            table = table[int(part)]
        elif isinstance(table, dict):
            table = table.setdefault(spelt(table, part), {})
    if isinstance(table, list) and last.isdecimal() and int(last) < len(table):
        table[int(last)] = value
    elif isinstance(table, dict):
        table[spelt(table, last)] = value
    else:
        raise ProblemError(f"{quoted(key)} cannot be changed: {quoted('.'.join(parents))} has no such part.")


def _table(tables: Mapping[str, Any], name: str) -> dict[str, Any]:
    table = tables.get(name)
    return table if isinstance(table, dict) else {}


def spelt(table: Mapping[str, Any], name: str) -> str:
    """The table's own spelling of a name, which for a link may be the other way round."""
    pair = two_points(name)
    return next((key for key in table if spelling(key) in (name, pair and pair[1] + pair[0])), name)


def _path(tables: Mapping[str, Any], key: str, subject: str) -> list[str]:
    """Where a short key leads."""
    if key in _TOP or (key in tables and not isinstance(tables[key], dict)):
        return [key]
    # Any other key will do alone if only one table has it.
    owners = [name for name in tables if key in _table(tables, name) and name not in ("vary", "marking", "assembly")]
    if len(owners) == 1 and key.islower():
        return [owners[0], key]
    if subject and key.islower():
        return [subject, key]
    if subject:
        example = ".".join([subject, next(iter(_table(tables, subject)), "key")])
        raise ProblemError(
            f"{quoted(key)} is not a change or an answer. A change is a key of the file, or a path such as {example}. "
            "An answer has an underscore, as it has in the list of answers."
        )
    if key in (*_DRIVEN, *_PLACES):
        return _given(tables, key)
    paths = {spelling(name): [table, name] for table in ("fixed", "links") for name in _table(tables, table)}
    for point, entry in _table(tables, "points").items():
        if isinstance(entry, dict):
            paths |= {spelling(name): ["points", point, name] for name in entry if two_points(name)}
            if isinstance(entry.get("from"), str):
                paths[spelling(entry["from"] + point)] = ["points", point, "distance"]
    for name, entry in _table(tables, "position").items():
        if isinstance(entry, dict) and len(entry) == 1:
            paths.setdefault(spelling(name), ["position", name, *entry])
    if spelt(paths, key) not in paths:
        raise ProblemError(
            f"{quoted(key)} is nothing in this problem that can be changed. {nearest(key, [*paths, *_DRIVEN, *_TOP])}"
        )
    return paths[spelt(paths, key)]


def _given(tables: Mapping[str, Any], key: str) -> list[str]:
    """A place or a rate, on the one member that has it; or else on the one that has a speed."""
    entries = {
        (table, name): entry
        for table in ("drivers", "position")
        for name, entry in _table(tables, table).items()
        if isinstance(entry, dict)
    }
    drivers = [place for place in entries if place[0] == "drivers"]
    having = [place for place in drivers if key in entries[place]] or [
        place for place in entries if key in entries[place]
    ]
    moving = [place for place in drivers if "speed" in entries[place]]
    places = (moving if len(moving) > 1 and key not in _DRIVEN[:2] else having) or moving or drivers
    if len(places) != 1:
        choices = listed((f"{table}.{name}.{key}" for table, name in sorted(places) or [("drivers", "AB")]), "or")
        raise ProblemError(f"{key}: there are {len(places)} drivers, so say which one: {choices}.")
    return [*places[0], key]


def _space_out(fixed: dict[str, Any], pair: tuple[str, str], entry: Entry, unit: Unit) -> None:
    """Move the second of two fixed points along the line from the first."""
    (x, y), (x2, y2) = (coordinates(Entry(fixed[spelt(fixed, name)], ("fixed", name)), unit) for name in pair)
    apart = math.hypot(x2 - x, y2 - y)
    if not apart:
        raise entry.error(f"{pair[0]} and {pair[1]} coincide, so there is no line to move {pair[1]} along.")
    stretch = quantities.length(entry, unit).value / apart
    fixed[spelt(fixed, pair[1])] = [(x + (x2 - x) * stretch) / unit.size, (y + (y2 - y) * stretch) / unit.size]
