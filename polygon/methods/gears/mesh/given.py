"""A pair of gears, as the sheet states it."""

from collections.abc import Sequence

from polygon.kernel.words import Unit
from polygon.problem.mesh import Mesh
from polygon.problem.text.units import DEGREES, RPM, Units


def given_data(mesh: Mesh, names: Sequence[str], teeth: Sequence[int], units: Units) -> list[str]:
    """`names` and `teeth` are the pinion's and then the other's. A rack has no count of teeth."""
    if mesh.pinion:
        data = [f"{name} of {count} teeth" for name, count in zip(names, teeth, strict=False)]
        if mesh.kind == "rack":
            data.append("a rack")
    else:
        ratio = f", ratio {float(mesh.ratio):g}" if mesh.ratio else ""
        data = [f"pinion and {names[1]}{ratio}"]
    data.append(f"module {units.length.stated(mesh.module)}")
    data.append(
        "just free of interference" if mesh.least_pressure else f"pressure angle {DEGREES.stated(mesh.pressure)}"
    )
    data += _addenda(mesh, names, units.length)
    drives = f"the {names[mesh.driver]} drives"
    if mesh.speed and mesh.linear:
        drives += f" at {units.velocity.stated(mesh.speed)} along the pitch line"
    elif mesh.speed:
        drives += f" at {RPM.stated(mesh.speed)}"
    return [*data, drives]


def _addenda(mesh: Mesh, names: Sequence[str], length: Unit) -> list[str]:
    if mesh.contact_ratio:
        return [f"contact ratio {mesh.contact_ratio:g}, with equal addenda"]
    if not any(mesh.shares) and mesh.addenda[0] == mesh.addenda[1]:
        return [f"addendum {length.stated(mesh.addenda[0])}"]
    data = []
    for gear, name in enumerate(names):
        if share := mesh.shares[gear]:
            data.append(f"{'recess' if gear == mesh.driver else 'approach'} {share:g} of the longest")
        else:
            data.append(f"{name}'s addendum {length.stated(mesh.addenda[gear])}")
    return data
