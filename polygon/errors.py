"""The one family of errors, and the wording that they share."""

import json
from collections.abc import Iterable


class PolygonError(Exception):
    """Bad input of any kind. The message names the cause and, where there is one, the cure."""


class ProblemError(PolygonError):
    """The problem file cannot be read as a problem."""


class MechanismError(PolygonError):
    """The file reads well, but its mechanism cannot be assembled, moved or solved."""


class ToggleError(MechanismError):
    """The mechanism is at a toggle, where its drivers do not decide its motion. A position close by may do."""


class ConstructionError(PolygonError):
    """A move cannot be made on the drawing board."""


class OutputError(PolygonError):
    """A drawing cannot be made or saved as asked."""


class SubmissionError(PolygonError):
    """A student's file cannot be read. In a class, its message is the reason for a review."""


def quoted(value: object) -> str:
    """Show something that a user typed, cut short and with control characters spelt out."""
    text = str(value)
    text = json.dumps(text if len(text) <= 60 else text[:57] + "...", ensure_ascii=False)
    return "".join(char if char.isprintable() else ascii(char)[1:-1] for char in text)


def counted(count: int, noun: str) -> str:
    """As in '1 degree' and '2 degrees'."""
    return f"{count} {noun}" if count == 1 else f"{count} {noun}s"


def listed(words: Iterable[str], joint: str = "and", most: int = 12) -> str:
    """Join words as in 'A, B and C'."""
    items = list(words)
    if len(items) > most:
        items[most - 1 :] = [f"{len(items) - most + 1} others"]
    return f"{', '.join(items[:-1])} {joint} {items[-1]}" if len(items) > 1 else "".join(items)


def nearest(word: str, known: Iterable[str]) -> str:
    """A sentence that offers the known word closest to a mistyped one, or else all of them."""
    from difflib import get_close_matches

    folded = {name.lower(): name for name in known}
    if not folded:
        return "There are none."
    typed = word.lower()[:60]
    close = [name for name in folded if len(typed) > 2 and name.startswith(typed)]
    close = get_close_matches(typed, close or folded, n=1, cutoff=0.0 if close else 0.5)
    if close:
        return f"Did you mean {folded[close[0]]}?"
    return f"Use {listed(folded.values(), 'or', most=16)}."


def missing_extra(what: str, extra: str) -> str:
    return (
        f"{what} needs a library that is not installed. In the clone of Polygon, run: "
        f'python -m pip install ".[{extra}]" (or with pipx: pipx install --force ".[all]")'
    )
