"""Directions as books give them: a number, a word, or an angle from a word, a line or a dead centre."""

import math
import re
from collections.abc import Collection
from typing import NamedTuple

from polygon.errors import quoted
from polygon.mechanism.statement import DIRECTIONS
from polygon.problem.text import quantities
from polygon.problem.text.entry import POINT, Entry, spelling
from polygon.problem.text.names import plain_name
from polygon.problem.text.units import DEGREES

TURNS = {"ccw": 1, "cw": -1}
_DEAD_CENTRES = {"I": "INNER", "O": "OUTER", "T": "TOP", "B": "BOTTOM"}
_SYNONYMS = {"level": "horizontal", "+x": "right", "x": "right", "-x": "left", "+y": "up", "y": "up", "-y": "down"}
_SIDES = {"above": "up", "below": "down", "left of": "left", "right of": "right"}
_JOINT = re.compile(r"(from|after|past|above|below|\b(?:to the )?(?:left|right) of\b|\b(?:to|with)\b)", re.IGNORECASE)


class Angle(NamedTuple):
    """Anticlockwise from its datum, or from +x if it is only `quoted_from` a word."""

    value: float
    datum: tuple[str, str] | str | None = None
    quoted_from: str = ""
    either_way: bool = False
    slack: float = 0.0
    has_sense: bool = True


def direction_word(text: str) -> str | None:
    """The direction that words such as "upwards" or "to the right" name."""
    word = re.sub(r"^(to )?(the )?|(wards?|ly|[ -]?axis)$", "", " ".join(spelling(text[:60]).lower().split()))
    word = re.sub(r"^(up|down)(wards?)? vertical$|^vertical(?:ly)? (up|down)$", r"\1\3", word)
    word = _SYNONYMS.get(word, word)
    return word if word in DIRECTIONS else None


def read_angle(entry: Entry, points: Collection[str] = ()) -> Angle:
    """A line that it is measured from must be of two of these points. With none, it can only be from a word."""
    text = spelling(entry.value) if isinstance(entry.value, str) else ""
    if word := direction_word(text):
        return Angle(DIRECTIONS[word], quoted_from=word, either_way=word in ("horizontal", "vertical"))
    if points and (centre := _dead_centre(text)):
        return Angle(0.0, centre)
    number, joint, datum = parts if len(parts := _JOINT.split(text, maxsplit=1)) == 3 else (entry.value, "", "")
    given = quantities.read(Entry(number, entry.path), "angle", DEGREES, tuple(TURNS))
    angle = Angle(given.value * TURNS.get(given.sense or "", 1), slack=given.slack)
    if not joint:
        return angle
    angle = angle._replace(has_sense=bool(given.sense or given.signed))
    side = _SIDES.get(joint.lower().removeprefix("to the "))
    if word := direction_word(datum):
        return _from_word(entry, angle, word, side)
    if side:
        raise entry.error(
            f'say which way it turns from {datum.strip()}, as in "{_size(angle)} cw from {datum.strip()}".'
        )
    if points and (centre := _dead_centre(datum)):
        return angle._replace(datum=centre, has_sense=bool(given.sense))
    name = plain_name(datum.strip().upper())[:400]
    ends = re.findall(POINT, name)
    if not points or "".join(ends) != name or len(ends) < 2 or ends[0] == ends[1]:
        lines = ', two points, as in "60 deg ccw from AD", or IDC, ODC, TDC or BDC' if points else ""
        raise entry.error(f"{quoted(datum.strip())} is not a line to measure from. Name horizontal or vertical{lines}.")
    start, end = (entry.point(points, "a point of the mechanism", name=point) for point in ends[:2])
    return angle._replace(datum=(start, end))


def _size(angle: Angle) -> str:
    return f"{math.degrees(abs(angle.value)):.6g} deg"


def need_sense(entry: Entry, angle: Angle, datum: str) -> None:
    if not angle.has_sense and abs(math.sin(angle.value)) > 1e-12:
        raise entry.error(
            f"{quoted(entry.value)} has no sense, so it is ambiguous. "
            f'Write "{_size(angle)} cw from {datum}" or "{_size(angle)} ccw from {datum}".'
        )


def _from_word(entry: Entry, angle: Angle, word: str, side: str | None) -> Angle:
    if side:
        towards = round(math.sin(DIRECTIONS[side] - DIRECTIONS[word]))
        if not towards or angle.has_sense:
            need_sense(entry, angle._replace(value=angle.value or 1.0, has_sense=False), word)
        angle = angle._replace(value=towards * angle.value, has_sense=True)
    need_sense(entry, angle, word)
    return angle._replace(value=DIRECTIONS[word] + angle.value, quoted_from=word)


def _dead_centre(text: str) -> str | None:
    letters = re.sub(r"[\s.-]|^\s*THE\b", "", text.upper())
    for initial, word in _DEAD_CENTRES.items():
        if re.fullmatch(f"{initial}DC|{word}DEADCENT(RE|ER)(POSITION)?", letters):
            return f"{initial}DC"
    return None
