"""One value of a problem file, which knows where it stands so that errors can say so."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping
from typing import NamedTuple

from polygon.errors import ProblemError, listed, nearest, quoted

POINT = r"[A-Z][0-9']{0,8}"
_GREEK = "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi rho sigma tau phi chi psi omega"
SYMBOL = re.compile(
    rf"(?:{_GREEK.replace(' ', '|')}|Omega|Theta|Phi|[A-Za-zα-ορ-ωΩ])(?:[0-9]{{1,3}}|_[A-Za-z0-9]{{1,6}})?"
)
# East Asian keyboards type letters and digits at full width.
NARROW = {code + 0xFEE0: chr(code) for code in range(0x21, 0x7F)}
_PLAIN = NARROW | str.maketrans({"′": "'", "’": "'", "″": "''"})


def spelling(name: str) -> str:
    """A name as it is kept: primes of any kind become apostrophes."""
    return name.strip().translate(_PLAIN)


def two_points(name: str) -> tuple[str, str] | None:
    match = re.fullmatch(f"({POINT})({POINT})", spelling(name))
    return (match[1], match[2]) if match else None


def same_points(first: str, second: str) -> bool:
    """Whether two names are of the same points, in any order. O2A3 is A3O2, and is not O3A2."""
    one, other = (sorted(re.split(f"({POINT})", spelling(name)[:400])) for name in (first, second))
    return one == other


def in_order(name: str) -> list[object]:
    """Sort names so that O2 comes before O10."""
    return [int(part[:9]) if index % 2 else part for index, part in enumerate(re.split("([0-9]+)", name))]


class Entry(NamedTuple):
    value: object
    path: tuple[str, ...] = ()

    @property
    def key(self) -> str:
        return self.path[-1]

    @property
    def where(self) -> str:
        parts = [part if re.fullmatch(r"[\w']{1,40}", part) else quoted(part) for part in self.path]
        return f"[{parts[0]}] {'.'.join(parts[1:])}" if len(parts) > 1 else "".join(parts)

    def error(self, message: str) -> ProblemError:
        return ProblemError(f"{self.where}: {message}" if self.path else message)

    def table(self, example: str, keys: Iterable[str] | None = None) -> dict[str, Entry]:
        """The entries of a table, in an order that does not depend on the file's."""
        if not isinstance(self.value, Mapping):
            raise self.error(f"this should be a table, such as {example}.")
        entries: dict[str, Entry] = {}
        for key in sorted(self.value, key=lambda key: in_order(spelling(key))):
            entry = Entry(self.value[key], (*self.path, spelling(key)))
            if entry.key in entries:
                raise entry.error("this is given twice. Remove one.")
            entries[entry.key] = entry
        if keys is not None:
            known = list(keys)
            for key, entry in entries.items():
                if key not in known:
                    raise entry.error(f"this key is unknown. {nearest(key, known)}")
        return entries

    def need(self, entries: Mapping[str, Entry], key: str, example: str) -> Entry:
        if key not in entries:
            raise self.error(f"{key} is missing. Add it, as in {key} = {example}.")
        return entries[key]

    def text(self, example: str) -> str:
        if not isinstance(self.value, str):
            raise self.error(f"this should be text in quotes, such as {example}.")
        return self.value

    def items(self, example: str, least: int, most: int) -> list[Entry]:
        """The entries of a list, each under its place in it, as a change would name it."""
        if not isinstance(self.value, list | tuple) or not least <= len(self.value) <= most:
            count = f"{least} to {most}" if least < most else least
            raise self.error(f"this should be a list of {count}, such as {example}.")
        return [Entry(value, (*self.path, str(index))) for index, value in enumerate(self.value)]

    def whole(self, least: int, most: int) -> int:
        text = spelling(str(self.value)).lower().removesuffix("teeth").strip().removesuffix(".0")
        if not (re.fullmatch("[0-9]{1,9}", text) and least <= int(text) <= most):
            raise self.error(f"this should be a whole number from {least} to {most}, and it is {quoted(self.value)}.")
        return int(text)

    @property
    def unknown(self) -> bool:
        """A question mark stands for what is to be found."""
        return isinstance(self.value, str) and spelling(self.value) == "?"

    def word(self, choices: Iterable[str]) -> str:
        known = list(choices)
        word = spelling(self.text(f'"{known[0]}"')).lower()
        if word not in known:
            raise self.error(f"{quoted(self.value)} is not {listed(known, 'or')}. {nearest(word, known)}")
        return word

    def point(self, known: Iterable[str], of: str, *, name: str | None = None) -> str:
        """The name of a known point, taken from the value unless one is given."""
        name, points = name or spelling(self.text('"A"')), list(known)
        if name not in points:
            raise self.error(f"{quoted(name)} is not {of}. {nearest(name, points)}")
        return name

    def new_point(self, name: str) -> str:
        if not re.fullmatch(POINT, name):
            raise self.error(
                f"{quoted(name)} cannot name a point. Use a capital letter, then any digits or primes: A, O2, B'."
            )
        return name
