"""A problem file as a form: its fields, changes that keep its comments, and the place of an error in it."""

import re
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import tomlkit
from tomlkit.exceptions import TOMLKitError

from polygon.errors import PolygonError, ProblemError
from polygon.problem import overrides
from polygon.problem.text.entry import POINT
from polygon.problem.text.keyboards import mended
from polygon.problem.text.names import plain_name
from polygon.problem.text.source import as_text, as_toml
from polygon.studio.request_body import SOURCE, MalformedError, RequestBody, tables_of

_HEADINGS = {
    "drivers": "Input",
    "position": "Position",
    "links": "Lengths",
    "fixed": "Fixed points",
    "points": "Points on links",
}
_NOT_THE_MECHANISM = ("vary", "marking", "ask")
_MOST_FIELDS = 150
_PLACES = re.compile(f"{POINT}|through|centre|pivot|path|towards")

Path = Sequence[str | int]


def _leaves(value: object, path: Path) -> Iterator[tuple[Path, object]]:
    if isinstance(value, Mapping | list):
        for key, item in value.items() if isinstance(value, Mapping) else enumerate(value):
            yield from _leaves(item, (*path, key))
    elif not (isinstance(value, str) and re.fullmatch(f"({POINT})+|frame", value)):
        yield path, value


def _word(tables: Any, path: Path, index: int) -> str:
    """A place in a list is x or y in a pair of coordinates, and otherwise counts from one."""
    for part in path[:index]:
        tables = tables[part]
    if isinstance(part := path[index], str):
        return part.replace("_", " ")
    name = str(next(key for key in path[index::-1] if isinstance(key, str)))
    pair = (
        len(tables) == 2
        and index == len(path) - 1
        and not isinstance(tables[0], list | Mapping)
        and _PLACES.fullmatch(name)
    )
    return "xy"[part] if pair else str(part + 1)


def fields(tables: Mapping[str, Any]) -> list[dict[str, Any]]:
    """Every value in the tables but the names of points and links."""
    found = []
    for table in dict.fromkeys([*_HEADINGS, *tables]):
        if isinstance(tables.get(table), Mapping | list) and table not in _NOT_THE_MECHANISM:
            for path, value in _leaves(tables[table], (table,)):
                label = " ".join(_word(tables, path, index) for index in range(1, len(path)))
                heading = _HEADINGS.get(table, table.capitalize())
                found.append({"path": path, "heading": heading, "label": label, "value": str(value)})
    return found[:_MOST_FIELDS]


def _key(table: Mapping[str, Any], name: str) -> str:
    """The key under which the text has a name, however it spells its points."""
    if name in table:
        return name
    typed = {plain_name(key): key for key in table}
    return typed.get(overrides.spelt(typed, name), name)


def changed(text: str, changes: Sequence[tuple[Path, object]]) -> str:
    try:
        document = tomlkit.parse(as_toml(text)[0])
        for (*parents, last), value in changes:
            table: Any = document
            for part in parents:
                table = table[part] if isinstance(part, int) else table.setdefault(_key(table, part), {})
            table[last if isinstance(last, int) else _key(table, last)] = value
        return tomlkit.dumps(document)
    except (ProblemError, RecursionError, TOMLKitError, LookupError, TypeError, AttributeError, ValueError):
        raise PolygonError("The text cannot be changed from here as it stands. Change it in the Text tab.") from None


def read(asked: RequestBody) -> dict[str, str]:
    """The text of a file, however it was saved."""
    return {"text": as_text(asked.file("data"), [])}


def edit(asked: RequestBody) -> dict[str, str]:
    path, text = asked.items("path", 8), asked.text("text", None)
    if tuple(path) not in [tuple(field["path"]) for field in fields(tables_of(text))]:
        raise MalformedError("The text has no such field.")
    value = overrides.parse(f"value={asked.text('value', None)}")[1]
    # A field must stay a field, so that a slip in it can be typed over.
    plain = isinstance(value, int | float) and not isinstance(value, bool)
    return {"text": changed(text, [(path, value if plain else asked.text("value").strip().strip('"'))])}


def in_the_studio(words: str) -> str:
    """Advice on the command line's options, as advice on the page's."""
    words = re.sub(r"(?<=\. )--method", "The method", words).replace("--method", "the method")
    return re.sub(r"--point(?: [A-Z]\b)?", "the Point box", words)


def message(error: PolygonError) -> str:
    words = in_the_studio(str(error).removeprefix(f"{SOURCE}: "))
    return words[:1].upper() + words[1:] if words.split(" ")[0] in ("line", "the", "this", "there") else words


def located(error: PolygonError, text: str) -> dict[str, Any]:
    """An error, with its line if that can be told, and the start of its field's path."""
    words = message(error)
    if line := re.match(r"Line (\d+) ", words):
        return {"error": words, "line": int(line[1])}
    where = re.match(r"(?:\[(\w+)\] ?)?([\w'.]*):", words)
    if not where:
        return {"error": words}
    table, keys, within = where[1] or "", where[2].split("."), ""
    found: dict[str, Any] = {"error": words, "path": [table, *keys]}
    for number, row in enumerate(mended(text).split("\n"), 1):
        if header := re.match(r"\s*\[+\s*([^\]]*?)\s*\]", row):
            within = header[1]
            found |= {"line": number} if within in (table or keys[0], f"{table}.{keys[0]}") else {}
        elif within == table and plain_name(re.split("[.=]", row)[0].strip().strip('"')) == keys[0]:
            return found | {"line": number}
    return found
