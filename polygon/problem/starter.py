"""A catalogue problem with its tables explained, for a user to edit."""

import json
import re

from polygon.errors import nearest, quoted
from polygon.problem import SUBJECTS, reader_of
from polygon.problem.text.source import catalogue

_OPENING = """\
# A Polygon problem. Edit it, then run: polygon solve FILE -o sheet.pdf
# Bare lengths are in mm unless you add, say, unit = "in". Bare angles are in degrees.
# Anything with a unit needs quotes: "40 cm", "120 rpm cw".

"""
# What each table is for, and a line to show where the problem does not use it.
_TABLES = {
    "fixed": ("Points of the frame, as [x, y]: x to the right, y up.", "O = [0, 0]"),
    "links": ("A link is named by its two points. Links that share a point are pinned there.", "AB = 40"),
    "points": (
        "Further points of a link: by distance (and angle) from one end, or by two distances and a side.",
        'E = { on = "BC", from = "B", distance = 40 }',
    ),
    "sliders": (
        'A block on a fixed guide, or with on = "AR" on a link. A link here slides along its own line.',
        "S = { through = [0, 0], angle = 0 }",
    ),
    "drivers": (
        'The given rates, on any link, slider or point. Optional: acceleration = "5 rad/s^2 retarding".',
        'AB = { angle = 60, speed = "120 rpm cw" }',
    ),
    "position": (
        'Other facts of position: an angle, a distance, a position, x or y. One more for each "?" above.',
        "BC = { angle = 0 }",
    ),
    "assembly": ('Which of its places a point takes: "above", "below", "left", "right" or near [x, y].', 'C = "above"'),
    "pins": ("Diameters of pins, for their rubbing speeds.", "B = { diameter = 20 }"),
    "loads": ("Forces at points, and torques on links, for the reactions.", 'C = { force = "2 kN", angle = 180 }'),
}


def _comment(lines: str) -> str:
    return "".join(f"# {line}\n" for line in lines.split("\n"))


def starter(name: str) -> tuple[str, str | None]:
    """The file's text, and a note if the name is not in the catalogue."""
    known, note = catalogue(), None
    text = known.get(name, known["four-bar"]).read_text(encoding="utf-8")
    if name not in known:
        title = json.dumps("".join(filter(str.isprintable, name)), ensure_ascii=False)
        text = re.sub(r"(?m)^title = .*", lambda line: f"title = {title}", text)
        note = f"{quoted(name)} is not in the catalogue, so this is a four-bar to start from. {nearest(name, known)}"
    kind = next((kind for kind in SUBJECTS if f"\n[{kind}]\n" in text), None)
    for table, (purpose, example) in (reader_of(kind).TABLES if kind else _TABLES).items():
        if f"\n[{table}]\n" in text:
            text = text.replace(f"\n[{table}]\n", f"\n{_comment(purpose)}[{table}]\n")
        else:
            text += "\n" + _comment(f"{purpose}\n[{table}]\n{example}")
    return _OPENING + text, note
