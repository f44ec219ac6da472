"""A key of the whole file that was typed after a [table], and so became a key of that table."""

import re
import tomllib
from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

from polygon.errors import ProblemError
from polygon.problem.teaching import read_ranges
from polygon.problem.text.entry import POINT, Entry, spelling
from polygon.problem.text.keyboards import masked

_SETTINGS = ("format", "title", "unit", "ask", "method")
_OF_LINKAGES = ("point", "gravity", "efficiency")
_PAIRS = ("contacts", "rolling", "gears")
_LINKAGE = (
    *("fixed", "links", "pose", "points", "sliders", *_PAIRS, "drivers", "position", "assembly"),
    *("pins", "loads", "masses", "engine"),
)
# The tables of each other subject, by the one that marks it out.
_SUBJECTS = {
    "balancing": ("balancing",),
    "cam": ("cam", "follower"),
    "involute": ("involute",),
    "mesh": ("mesh",),
    "train": ("train", "speeds", "torques"),
    "synthesis": ("synthesis", "choices"),
}
_TEACHING = ("vary", "marking")


class _Statement(NamedTuple):
    """A header, which has no `key`, or an entry under the header of `table`."""

    line: int
    text: str
    table: tuple[str, ...]
    key: tuple[str, ...] = ()
    value: object = None


def check_places(text: str, tables: Mapping[str, Any]) -> None:
    """Refuse the first such key in valid TOML, and say where it goes."""
    subject = next((name for name in _SUBJECTS if name in tables), "")
    settings = (*_SETTINGS, *{"": _OF_LINKAGES, "balancing": ("speed",)}.get(subject, ()))
    own = (*_SUBJECTS.get(subject, _LINKAGE), *_TEACHING)
    if not any(_holds(table, {*settings, *own}) for table in tables.values()):
        return
    statements = list(_statements(text))
    for one in statements:
        if not (one.table and one.key):
            continue
        name, dotted = spelling(one.key[0]), len(one.key) > 1
        whole = dotted or isinstance(one.value, dict) or (name == "links" and isinstance(one.value, list))
        if ((name in settings and not dotted) or (name in own and whole)) and not _belongs(one, tables):
            shown = "".join(char if char.isprintable() else " " for char in one.text.partition("\n")[0][:200])
            raise ProblemError(
                f"line {one.line} comes after [{'.'.join(one.table)}], so it is read as a part of that table.\n"
                f"    {shown}\n{_cure(one, statements)}"
            )


def _holds(value: object, names: set[str]) -> bool:
    if isinstance(value, dict):
        return not names.isdisjoint(value) or any(_holds(item, names) for item in value.values())
    return isinstance(value, list) and any(_holds(item, names) for item in value)


def _path(key: str) -> tuple[str, ...]:
    path, table = [], tomllib.loads(f"{key} = 0")
    while isinstance(table, dict):
        [(name, table)] = table.items()
        path.append(name)
    return tuple(path)


def _statements(text: str) -> Iterator[_Statement]:
    mask, start, depth, line = masked(text) + "\n", 0, 0, 1
    table: tuple[str, ...] = ()
    for mark in re.finditer(r"[\[\]{}\n]", mask):
        depth += {"[": 1, "{": 1, "]": -1, "}": -1}.get(mark[0], 0)
        if mark[0] != "\n" or depth:
            continue
        typed, code = text[start : mark.start()], mask[start : mark.start()].rstrip()
        if code.lstrip().startswith("["):
            table = _path(typed[: len(code)].strip().strip("[]"))
            yield _Statement(line, typed[: len(code)].strip(), table)
        elif code:
            equals = code.index("=")
            value = tomllib.loads(f"value {typed[equals:]}\n")["value"]
            yield _Statement(line, typed.strip(), table, _path(typed[:equals]), value)
        start, line = mark.end(), line + typed.count("\n") + 1


def _belongs(one: _Statement, tables: Mapping[str, Any]) -> bool:
    """Some tables take names of the user's own, or the keys of the rest of the file."""
    inner = one.key[1:2] or (tuple(one.value) if isinstance(one.value, dict) else ())
    if one.table[0] == "vary":
        return _is_range(one, tables)
    if one.table == ("marking", "weights"):
        return isinstance(one.value, int | float) and not isinstance(one.value, bool)
    if one.table[0] in _PAIRS and len(one.table) == 1:
        return not {"first", "second", "phase", "side", "inside"}.isdisjoint(inner)
    if one.table[0] in _SUBJECTS["train"]:
        return _is_member(one.key[0], tables.get("train"))
    return False


def _is_range(one: _Statement, tables: Mapping[str, Any]) -> bool:
    """A faulty range counts, if the file has what it varies."""
    words = {"from", "to", "step", "choose"}
    given: Any = tables
    for key in (*one.table[1:], *one.key):
        given = given.get(key) if isinstance(given, dict) else None
    if given is not None or _holds(one.value, words) or not words.isdisjoint((*one.table, *one.key)):
        return True
    try:
        read_ranges(Entry({"key": one.value}))
    except ProblemError:
        return False
    return True


def _is_member(name: str, train: object) -> bool:
    teeth, arms = (train.get(key) if isinstance(train, dict) else None for key in ("teeth", "arms"))
    if not isinstance(teeth, dict):
        return False
    if name in teeth:
        return bool(re.fullmatch(r"\?|[\d.]+\s*(teeth)?", spelling(str(teeth[name])).lower()))
    if not isinstance(arms, dict) or name not in arms:
        return False
    carried = arms[name] if isinstance(arms[name], list) else [arms[name]]
    words = re.findall(r"[^\s,\-–]+", spelling(" ".join(map(str, carried))))
    gears = set(map(spelling, teeth))
    return all(word in gears or re.fullmatch(f"(?:{POINT})+", word) for word in words)


def _cure(one: _Statement, statements: list[_Statement]) -> str:
    headers = [other for other in statements if not other.key]
    count = one.text.count("\n")
    these = f"lines {one.line} to {one.line + count}" if count else "this line"
    for other in statements:
        path = (*other.table, *other.key)
        if path[: len(one.key)] == one.key and other is not one:
            return f"Line {other.line} already gives {'.'.join(one.key)}. Remove {these}, or merge the two."
    homes = [other for other in statements if (path := (*other.table, *other.key)) == one.key[: len(path)]]
    if not homes:
        return f"Move {these} up, above {headers[0].text} on line {headers[0].line}."
    home = max(homes, key=lambda other: len(other.table) + len(other.key))
    rest = one.key[len(home.table) + len(home.key) :]
    key = ".".join(part if re.fullmatch(r"[\w-]+", part) else f'"{part}"' for part in rest)
    mask = masked(one.text).rstrip()
    entry = f"{key} {one.text[mask.index('=') : len(mask)]}"
    where = f"inside the braces on line {home.line}" if home.key else f"under {home.text} on line {home.line}"
    return f"Remove {these}, and type this {where}:\n    {entry}"
