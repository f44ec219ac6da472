"""The loading, as the sheet states it."""

import math

from polygon.kernel.words import Name, Unit, figures
from polygon.mechanism.loading import Engine, Mass
from polygon.methods.common.senses import body_name, turning
from polygon.methods.forces.body_loads import BodyLoads
from polygon.problem.text.units import DEGREES


def state_loading(loads: BodyLoads) -> None:
    loading, data, length = loads.loading, loads.board.data, loads.space.units.length
    for load in loading.loads:
        if load.point:
            data.append((load.written, " at ", Name(load.point), f", at {DEGREES.stated(load.angle % math.tau)}"))
        else:
            data.append((load.written, f" {turning(load.size)} on ", Name(load.body)))
    data += [_mass(mass, length) for mass in loading.masses]
    if loading.engine:
        data += _engine(loading.engine, length, loading.force)
    for slider, mu in loading.friction.items():
        data.append((Name("μ"), f" = {figures(mu, pad=False)} at ", Name(slider.name)))
    if loading.gravity:
        data.append((Name("g"), f" = {figures(loading.gravity, 4, pad=False)}\u00a0m/s²"))
    if loading.efficiency < 1:
        data.append(f"efficiency {figures(100 * loading.efficiency, pad=False)}%")


def _mass(mass: Mass, length: Unit) -> object:
    centre = Name(mass.centre) if isinstance(mass.centre, str) else f"{length.stated(mass.centre)} along it"
    gyration = ""
    if mass.inertia and mass.mass:
        gyration = f", radius of gyration {length.measured(math.sqrt(mass.inertia / mass.mass))}"
    return body_name(mass.body), f" has {mass.written}", (" at ", centre, gyration) if " " not in mass.body else ""


def _engine(engine: Engine, length: Unit, force: Unit) -> list[str]:
    rod = f", piston rod {length.stated(engine.rod)}" if engine.rod else ""
    data = [f"bore {length.stated(engine.bore)}{rod}"]
    for name, pressure in (("pressure", engine.pressure), ("back pressure", engine.back)):
        if pressure:
            value = pressure.unit.stated(pressure.values[0]) if len(pressure.values) == 1 else "from a table"
            data.append(f"{name} {value}")
    if engine.resistance:
        data.append(f"resistance {force.stated(engine.resistance)}")
    return data
