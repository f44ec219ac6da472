"""The body of a request, whose parts are checked as they are taken."""

import base64
import math
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from polygon.errors import PolygonError
from polygon.problem import Problem, from_tables, naming
from polygon.problem.text.source import MOST_BYTES, as_text, parse_tables

# What errors call the text in the editor.
SOURCE = "problem"


class MalformedError(PolygonError):
    """The request is not one that the studio's page would send."""


class RequestBody:
    def __init__(self, data: object) -> None:
        if not isinstance(data, Mapping):
            raise MalformedError("The request should be a JSON object.")
        self.data = data

    def _taken(self, key: str, kind: type | tuple[type, ...], what: str, default: object = None) -> Any:
        value = default if self.data.get(key) is None else self.data[key]
        if not isinstance(value, kind):
            raise MalformedError(f"In the request, {key} should be {what}.")
        return value

    def text(self, key: str, default: str | None = "") -> str:
        """Half of a surrogate pair, which JSON allows, is no character."""
        return str(self._taken(key, str, "text", default)).encode(errors="replace").decode()

    def file(self, key: str) -> bytes:
        try:
            return base64.b64decode(self.text(key, None), validate=True)
        except ValueError:
            raise MalformedError(f"In the request, {key} should be a file in base 64.") from None

    def flag(self, key: str) -> bool:
        return bool(self._taken(key, bool, "true or false", False))

    def number(self, key: str, default: float | None = None) -> float:
        value = self._taken(key, (int, float), "a number", default)
        if not abs(value) < 1e15 or not math.isfinite(value):
            raise MalformedError(f"In the request, {key} should be a finite number.")
        return float(value)

    def items(self, key: str, most: int = 1000) -> list[Any]:
        items: list[Any] = self._taken(key, list, "a list", [])
        if len(items) > most:
            raise MalformedError(f"In the request, {key} should have {most} items at most.")
        return items

    def parts(self, key: str) -> list["RequestBody"]:
        return list(map(RequestBody, self.items(key)))


def tables_of(text: str) -> dict[str, Any]:
    if len(data := text.encode()) > MOST_BYTES:
        raise PolygonError(f"The text is over {MOST_BYTES / 1e6:g} MB, which is too large for a problem file.")
    with naming(SOURCE):
        return parse_tables(as_text(data, []))


def problem_of(text: str) -> Problem:
    return from_tables(tables_of(text), {}, SOURCE, Path("Problem"))
