"""The names of points, as other keyboards and books spell them: O₂, O_2, ＡＢ, and Cyrillic or Greek capitals."""

import re
from collections.abc import Mapping
from typing import Any

from polygon.errors import quoted
from polygon.problem.text.entry import NARROW, Entry, spelling

_LATIN = (
    NARROW
    | str.maketrans("АВСЕНІЈКМОРЅТХУ", "ABCEHIJKMOPSTXY")
    | str.maketrans("ΑΒΕΗΙΚΜΝΟΡΤΧΥΖ", "ABEHIKMNOPTXYZ")
    | str.maketrans("₀₁₂₃₄₅₆₇₈₉\u3000", "0123456789 ")
)
_POINTS = re.compile(r"(?:[A-Z](?:'*_(?=[0-9]))?[0-9']{0,8})+")
# A name may also end a phrase, as in "60 deg ccw from AD".
_PHRASE = re.compile(r"(.*\b(?:from|towards?)\s+)(\S+)\s*", re.IGNORECASE)
_TABLES = ("fixed", "links", "pose", "points", "sliders", "drivers", "position", "assembly", "pins", "loads", "masses")
_OF_OTHER_SUBJECTS = ("balancing", "cam", "follower", "train", "speeds", "torques")
# Each of these pairs has a name of the user's own.
_PAIRS = ("contacts", "rolling", "gears")


def latin(text: str) -> str:
    """With look-alike capitals, subscript digits and full-width characters as their plain ones."""
    return text.translate(_LATIN)


def plain_name(text: str) -> str:
    """The plain spelling of text that is wholly names of points. Any other text only goes through `spelling`."""
    return _of_points(text) or spelling(text)


def _of_points(text: str) -> str | None:
    name = spelling(latin(text))
    return name.replace("_", "") if _POINTS.fullmatch(name) else None


def with_plain_names(tables: Mapping[str, Any]) -> dict[str, Any]:
    """A file's tables, with points, masses and gears in plain spelling, and their words at the usual width."""
    found = dict(tables)
    for key, value in tables.items():
        table = spelling(key)
        if table == "point" and isinstance(value, str):
            found[key] = re.sub(r"[^\s,]+", lambda name: _of_points(name[0]) or name[0], value)
        elif table in (*_TABLES, *_OF_OTHER_SUBJECTS, "engine", "point", "method"):
            found[key] = _respelt(value, (table,))
        elif table in _PAIRS and isinstance(value, dict):
            found[key] = {name: _respelt(pair, (table, name)) for name, pair in value.items()}
    return found


def _respelt(value: object, path: tuple[str, ...]) -> object:
    if isinstance(value, str):
        # A train's text has no units, and lists its gears in several ways: "CE", "C-E" and "C, E".
        if path[0] == "train":
            return _of_points(value) or latin(value)
        value = value.translate(NARROW).replace("\u3000", " ")
        if phrase := _PHRASE.fullmatch(value) if len(value) <= 200 else None:
            return phrase[1] + (_of_points(phrase[2]) or phrase[2])
        return _of_points(value) or value
    if isinstance(value, list):
        return [_respelt(item, path) for item in value]
    if not isinstance(value, dict):
        return value
    typed: dict[str, str] = {}
    for key in value:
        name = _of_points(key) or key
        if typed.setdefault(name, key) != key:
            raise Entry(value, (*path, name)).error(
                f"this is given twice, as {quoted(typed[name])} and as {quoted(key)}, which are two ways to type "
                "one name. Remove one, or give it another letter."
            )
    return {name: _respelt(value[key], (*path, name)) for name, key in typed.items()}
