"""A line that is written as in a book or a program, typed again as TOML."""

import json
import re
import tomllib
from enum import Enum
from typing import NamedTuple

from polygon.problem.text.keyboards import HIDDEN, masked

_LONGEST, _MOST_BRACKETS = 500, 60
# While a line is retyped, each of its strings is one character from the private use area.
_STRING = "[\ue000-\ue1ff]"
_KEY = rf"(?:[^\W\d]|{_STRING})(?:[\w'.]|{_STRING})*"
_CLOSERS = {"[": "]", "{": "}", "(": ")"}
# These have cures of their own: 40,5 and .5 and −150, and 0 0 in a list.
_BAD_NUMBERS = re.compile(r"[-+−–]?[\d.,]+(?:\s+[-−–]?[\d.,]+)*")


class TypingSlip(Enum):
    ENDING = "Each entry has a line of its own, with no semicolon or comma after it."
    SEMICOLON = "Inside brackets, values are separated by commas."
    CHAIN = "Each name needs its own equals sign and value."
    COMMENT = "A comment starts with #."
    TRUTH = "The words true and false are in lower case."
    UNKNOWN = "A question mark needs quotes."
    UNQUOTED = "Text, arithmetic and values with units need quotes."


class Retyped(NamedTuple):
    slips: list[TypingSlip]
    lines: list[str]


def retyped(line: str, *, in_list: bool) -> Retyped | None:
    """None if the line has none of these slips. `in_list` says that an earlier line left a list open."""
    mask = masked(line).rstrip()
    if len(line) > _LONGEST or sum(map(mask.count, _CLOSERS)) > _MOST_BRACKETS:
        return None
    strings: list[str] = []
    comment = line[len(mask) :]

    def hide(found: re.Match[str]) -> str:
        strings.append(line[found.start() : found.end()])
        return chr(ord(HIDDEN) + len(strings) - 1)

    typist, code = _Typist(), re.sub(f"{HIDDEN}+", hide, mask)
    if re.search(_STRING, line):
        return None
    lines = [typist.items(code)] if in_list else typist.statement(code)
    if not typist.slips or not lines:
        return None
    lines = [re.sub(_STRING, lambda found: strings[ord(found[0]) - ord(HIDDEN)], one) for one in lines]
    return Retyped([slip for slip in TypingSlip if slip in typist.slips], [*lines[:-1], lines[-1] + comment])


def _outside_brackets(text: str) -> str:
    """Text of the same length, with all that is inside brackets filled in."""
    depth, kept = 0, []
    for char in text:
        if char in _CLOSERS.values():
            depth -= 1
        kept.append("~" if depth > 0 else char)
        if char in _CLOSERS:
            depth += 1
    return "".join(kept)


def _split(text: str, separator: str) -> list[str]:
    pieces, done = [], 0
    for found in re.finditer(separator, _outside_brackets(text)):
        pieces.append(text[done : found.start()].strip())
        done = found.end()
    return [*pieces, text[done:].strip()]


def _is_toml(value: str) -> bool:
    try:
        tomllib.loads("value = " + re.sub(_STRING, '""', value))
    except ValueError:
        return False
    return True


class _Typist:
    """Whatever is not understood is left as it is."""

    def __init__(self) -> None:
        self.slips: set[TypingSlip] = set()

    def statement(self, code: str) -> list[str]:
        comment = ""
        remark = re.fullmatch(r"([^=]*=[^;]*?)\s*(?:(?<!:)//(.*)|;([^=]*[^=;\s]))", code)
        if remark and ("//" in code or _is_toml(remark[1].partition("=")[2])):
            self.slips.add(TypingSlip.COMMENT)
            code, comment = remark[1], "  # " + (remark[2] or remark[3] or "").strip()
        pieces = _split(code, rf"[;,][;,\s]*(?=$|{_KEY}\s*=)|(?:(?<=[\d\]}}])|(?<={_STRING}))\s+(?={_KEY}\s*=)")
        if len(pieces) > 1:
            self.slips.add(TypingSlip.ENDING)
        lines = [line for piece in pieces if piece for line in self.entries(piece)]
        return [*lines[:-1], lines[-1] + comment] if lines else []

    def entries(self, text: str) -> list[str]:
        *keys, value = _split(text, "=")
        if not keys or not all(re.fullmatch(rf"{_KEY}|\d+", key) for key in keys):
            return [text]
        if keys[1:] == ["y"]:
            return [f"{keys[0]} = {self.value('y ' + text[text.rindex('=') :].strip(), equation=True)}"]
        if len(keys) > 1:
            self.slips.add(TypingSlip.CHAIN)
        # In links.BC = AD = 150, the second name is in the table of the first.
        table = keys[0][: keys[0].rfind(".") + 1]
        return [f"{key if '.' in key else table + key} = {self.value(value)}" for key in keys]

    def items(self, text: str) -> str:
        if len(items := _split(text, ";")) > 1:
            self.slips.add(TypingSlip.SEMICOLON)
        # Semicolons are used where commas mark decimals.
        if len(items) > 1 and items[-1]:
            items = [re.sub(r"^(-?\d+),(\d+)$", r"\1.\2", item) for item in items]
        else:
            items = _split(",".join(items), ",")
        return ", ".join(map(self.value, items)).rstrip()

    def value(self, text: str, *, equation: bool = False) -> str:
        if not text or _is_toml(text):
            return text
        outside = _outside_brackets(text)
        if re.fullmatch(r"\{~*\}", outside):
            if len(_split(text[1:-1], ";")) > 1:
                self.slips.add(TypingSlip.SEMICOLON)
            pieces = _split(text[1:-1], r";|,(?!\d)|,(?=\d+\s*=)")
            return "{ " + ", ".join(entry for piece in pieces if piece for entry in self.entries(piece)) + " }"
        if re.fullmatch(r"\[~*\]", outside):
            inside = text[1:-1]
            # Square brackets round one sum are not a list.
            if re.search("[√*/^+(]", inside) and not re.search(rf"[,;_{{]|{_STRING}", inside):
                return self.value(inside.strip())
            return f"[{self.items(inside)}]"
        if re.fullmatch(r"\[~*", outside):
            return "[" + self.items(text[1:])
        if text.lower() in ("true", "false"):
            self.slips.add(TypingSlip.TRUTH)
            return text.lower()
        coordinates = re.fullmatch(r"\(~*\)", outside) and len(_split(text[1:-1], r";|,(?!\d+\s*[^\d\s.])")) > 1
        unbalanced = any(text.count(opener) != text.count(_CLOSERS[opener]) for opener in "[{")
        if coordinates or unbalanced or _BAD_NUMBERS.fullmatch(text) or re.search(_STRING, text):
            return text
        if "=" in text and not equation:
            return text
        self.slips.add(TypingSlip.UNKNOWN if text == "?" else TypingSlip.UNQUOTED)
        return json.dumps(text, ensure_ascii=False)
