"""The [balancing] table: masses that rotate with one shaft. Whatever is left out, or is "?", is to be found."""

import re
from collections.abc import Mapping
from typing import NamedTuple

from polygon.kernel.words import Unit
from polygon.problem.text import force_units, quantities
from polygon.problem.text.entry import Entry
from polygon.problem.text.units import DEGREES

KEYS = ("balancing", "speed")
_EXAMPLE = '{ mass = "9 kg", radius = 150, angle = 0, plane = 500 }'
TABLES = {
    "balancing": (
        "Each mass, with its radius, its angle and any plane along the shaft. Leave out what is to be found.",
        f"B = {_EXAMPLE}",
    )
}
_MOST = 24


class Rotor(NamedTuple):
    """One mass. Its angle is anticlockwise, and its plane is a distance along the shaft.

    `sense` is the "cw" or "ccw" that its angle was typed with, if any.
    """

    name: str
    mass: float | None
    radius: float | None
    angle: float | None
    plane: float | None
    sense: str | None = None


class Shaft(NamedTuple):
    """With no `planes`, all the masses are in one."""

    rotors: tuple[Rotor, ...]
    planes: bool
    speed: float
    mass_unit: Unit

    @property
    def clockwise(self) -> bool:
        """Whether the problem counts its angles clockwise: some say so, and any other is a bare zero."""
        return {one.sense for one in self.rotors if one.sense or one.angle} == {"cw"}


def read(tables: Mapping[str, Entry], unit: Unit, notes: list[str]) -> Shaft:
    table, rotors, units, planes = tables["balancing"], [], [], False
    for name, entry in table.table(f"[balancing] followed by B = {_EXAMPLE}").items():
        if not re.fullmatch(r"[A-Z][0-9']{0,3}|[0-9]{1,2}", name):
            raise entry.error("name a mass by a capital letter or a number, such as A or 1.")
        every = entry.table(_EXAMPLE, ("mass", "radius", "angle", "plane"))
        keys = {key: one for key, one in every.items() if not one.unknown}
        if not keys.keys() & {"mass", "radius"}:
            raise entry.error("balance fixes only the product of mass and radius. Give one of the two.")
        mass = quantities.positive(keys["mass"], "mass") if "mass" in keys else None
        units += [mass.unit] if mass and mass.value else []
        if mass and not mass.value:
            raise keys["mass"].error("a mass must be more than zero.")
        rotors.append(
            Rotor(
                name,
                mass and mass.value,
                quantities.length(keys["radius"], unit).value if "radius" in keys else None,
                quantities.turning(keys["angle"], "angle", DEGREES) if "angle" in keys else None,
                quantities.read(keys["plane"], "length", unit).value if "plane" in keys else None,
                quantities.read(keys["angle"], "angle", DEGREES, ("cw", "ccw")).sense if "angle" in keys else None,
            )
        )
        planes |= "plane" in every
    known = [index for index, one in enumerate(rotors) if one.mass and one.radius]
    if not known or len(rotors) > _MOST:
        raise table.error(f"give up to {_MOST} masses, of which at least one has both its mass and its radius.")
    if all(one.angle is None for one in rotors):
        rotors[known[0]] = rotors[known[0]]._replace(angle=0.0)
        notes.append(f"No angle is given, so angles are measured anticlockwise from {rotors[known[0]].name}.")
    if planes and all(one.plane is None for one in rotors):
        raise table.error("no plane is known. Give at least two of them.")
    speed = quantities.read(tables["speed"], "angular velocity", None, ("cw", "ccw")).value if "speed" in tables else 0
    return Shaft(tuple(rotors), planes, abs(speed), next(iter(units), force_units.KILOGRAM))
