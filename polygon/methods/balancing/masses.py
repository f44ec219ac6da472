"""What is known of each mass, the sides that it gives the polygons, and the order in which those can be closed."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from polygon.errors import MechanismError, listed
from polygon.kernel import Board, Move
from polygon.kernel.arithmetic import bearing
from polygon.problem.balancing import Rotor, Shaft

# A polygon can be closed with this many unknowns. Each is a side's length or its direction.
UNKNOWNS_FIXED = 2


@dataclass
class RotatingMass:
    """What is known of a rotor so far. `product` is m r. A `couple` is kept until its mass or its plane is known."""

    rotor: Rotor
    product: Move[float] | None
    angle: Move[float] | None
    plane: Move[float] | None
    couple: Move[float] | None = None
    # The angle may yet be the opposite one, with the plane on the other side.
    either_way: bool = False

    @property
    def name(self) -> str:
        return self.rotor.name

    def unknowns(self, shaft: Shaft) -> int:
        values = [self.product, self.angle]
        if shaft.planes:
            values.append(self.plane)
        return values.count(None)


class PolygonSide(NamedTuple):
    """A mass's m r or m r l, if that is known."""

    mass: RotatingMass
    size: Move[float] | None

    @property
    def unknowns(self) -> int:
        return [self.size, self.mass.angle].count(None)


class PolygonOrder(NamedTuple):
    """The mass in the reference plane, if there are several planes, and whether the couple polygon comes first."""

    reference: RotatingMass | None
    couples_first: bool


class SolvedMass(NamedTuple):
    rotor: Rotor
    mass: Move[float]
    radius: Move[float]
    angle: Move[float]
    plane: Move[float] | None


def given_masses(board: Board, shaft: Shaft) -> list[RotatingMass]:
    def given(value: float | None) -> Move[float] | None:
        return None if value is None else board.given(value)

    masses = []
    for rotor in shaft.rotors:
        product = None if rotor.mass is None or rotor.radius is None else rotor.mass * rotor.radius
        masses.append(RotatingMass(rotor, given(product), given(rotor.angle), given(rotor.plane)))
    return masses


def counted_angle(shaft: Shaft, angle: float) -> float:
    """An anticlockwise angle as the problem counts it, from 0 up to a whole turn."""
    return bearing(-angle if shaft.clockwise else angle)


def polygon_sides(board: Board, masses: Sequence[RotatingMass], reference: RotatingMass | None) -> list[PolygonSide]:
    """Of the couple polygon about a mass's plane, or with no reference, of the force polygon."""
    if reference is None:
        return [PolygonSide(mass, mass.product) for mass in masses]
    assert reference.plane is not None
    sides = []
    for mass in masses:
        if mass.plane and math.isclose(mass.plane.value, reference.plane.value, abs_tol=1e-12):
            continue
        couple = None
        if mass.product and mass.plane:
            couple = board.calculate(lambda mr, z, z0: mr * (z - z0), mass.product, mass.plane, reference.plane)
        sides.append(PolygonSide(mass, couple))
    return sides


def polygon_order(board: Board, shaft: Shaft, masses: Sequence[RotatingMass]) -> PolygonOrder:
    """Begin with the polygon that fixes most, of those that can be closed as things stand."""

    def unknowns(reference: RotatingMass | None) -> int:
        return sum(side.unknowns for side in polygon_sides(board, masses, reference))

    def fixed(reference: RotatingMass | None) -> int:
        count = unknowns(reference)
        return count if count <= UNKNOWNS_FIXED else -1

    placed = [mass for mass in masses if mass.plane] if shaft.planes else []
    missing = sum(mass.unknowns(shaft) for mass in masses)
    most = 2 * UNKNOWNS_FIXED if placed else UNKNOWNS_FIXED
    first = max([None, *placed], key=fixed)
    if missing > most:
        why = f"there are {missing} unknowns, and balance fixes only {most}"
    elif unknowns(first) > UNKNOWNS_FIXED:
        why = "every polygon has more than two unknowns, whichever plane is taken as the reference"
    else:
        return PolygonOrder(first or next(iter(placed), None), couples_first=first is not None)
    raise MechanismError(f"the polygons cannot be closed: {why}. Give another mass, angle or plane.")


def check_all_fixed(shaft: Shaft, masses: Sequence[RotatingMass]) -> None:
    if unfixed := [mass.name for mass in masses if mass.unknowns(shaft)]:
        raise MechanismError(f"balance does not fix {listed(unfixed)}, as the masses stand. Give more of its data.")


def radius_of(board: Board, mass: RotatingMass) -> Move[float]:
    if mass.rotor.radius:
        return board.given(mass.rotor.radius)
    assert mass.product is not None
    assert mass.rotor.mass is not None
    return board.calculate(lambda mr, m: mr / m, mass.product, mass.rotor.mass)


def solved_masses(board: Board, masses: Sequence[RotatingMass]) -> list[SolvedMass]:
    """Part each m r into its mass and its radius."""
    solved = []
    for one in masses:
        assert one.product is not None
        assert one.angle is not None
        radius = radius_of(board, one)
        mass = board.calculate(lambda mr, r: mr / r, one.product, radius)
        solved.append(SolvedMass(one.rotor, mass, radius, one.angle, one.plane))
    return solved
