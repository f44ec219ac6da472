"""The table of masses, radii and distances that the polygons are drawn from."""

from collections.abc import Sequence
from typing import NamedTuple

from polygon.kernel.record import Table
from polygon.kernel.words import Name, Unit, figures
from polygon.methods.balancing.drawing import BalanceDiagrams
from polygon.methods.balancing.masses import RotatingMass
from polygon.problem.balancing import Rotor, Shaft
from polygon.problem.text.units import DEGREES


class _TableColumn(NamedTuple):
    heading: str
    unit: Unit
    values: Sequence[float | None]


def balancing_table(
    shaft: Shaft, diagrams: BalanceDiagrams, masses: Sequence[RotatingMass], reference: RotatingMass | None
) -> Table:
    columns = [
        _TableColumn("m", shaft.mass_unit, [mass.rotor.mass for mass in masses]),
        _TableColumn("r", diagrams.arm, [mass.rotor.radius for mass in masses]),
        _TableColumn("m r", diagrams.forces.unit, [mass.product.value if mass.product else None for mass in masses]),
    ]
    if reference:
        columns += [
            _TableColumn("l", diagrams.arm, [_distance(mass, reference) for mass in masses]),
            _TableColumn("m r l", diagrams.couples.unit, [_couple(mass, reference) for mass in masses]),
        ]
    rows = tuple(
        (Name(mass.name), *(_cell(column.values[row], column.unit) for column in columns), _angle(shaft, mass.rotor))
        for row, mass in enumerate(masses)
    )
    headings = [f"{column.heading} ({column.unit.symbol})" for column in columns]
    return Table("Balancing", ("Mass", *headings, "Angle (° clockwise)" if shaft.clockwise else "Angle (°)"), rows)


def _distance(mass: RotatingMass, reference: RotatingMass) -> float | None:
    return mass.plane.value - reference.plane.value if mass.plane and reference.plane else None


def _couple(mass: RotatingMass, reference: RotatingMass) -> float | None:
    distance = _distance(mass, reference)
    if distance == 0:
        return 0.0
    return mass.product.value * distance if mass.product and distance else None


def _cell(value: float | None, unit: Unit) -> str:
    return "?" if value is None else figures(value / unit.size, 4, pad=False)


def _angle(shaft: Shaft, rotor: Rotor) -> str:
    if rotor.angle and rotor.sense == "cw":
        return _cell(-rotor.angle, DEGREES) + ("" if shaft.clockwise else " cw")
    return _cell(rotor.angle, DEGREES)
