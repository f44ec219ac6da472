"""The [involute] table: a string unwound from a circle."""

import math
from collections.abc import Mapping
from typing import NamedTuple

from polygon.kernel.words import Unit
from polygon.problem.text import quantities
from polygon.problem.text.entry import Entry
from polygon.problem.text.units import DEGREES

KEYS = ("involute",)
TABLES = {
    "involute": ("The radius of the base circle, and the angle through which the string is unwound.", "radius = 40")
}


class Involute(NamedTuple):
    radius: float
    angle: float
    divisions: int


def read(tables: Mapping[str, Entry], unit: Unit, notes: list[str]) -> Involute:
    table = tables["involute"]
    keys = table.table("[involute] followed by radius = 40", ("radius", "angle", "divisions"))
    angle = quantities.read(keys["angle"], "angle", DEGREES).value if "angle" in keys else math.tau
    if not math.radians(1) <= angle <= 2 * math.tau:
        raise keys["angle"].error("the string is unwound through 1° to 720°.")
    divisions = keys["divisions"].whole(2, 48) if "divisions" in keys else 12 if angle > math.pi else 6
    return Involute(quantities.length(table.need(keys, "radius", "40"), unit).value, angle, divisions)
