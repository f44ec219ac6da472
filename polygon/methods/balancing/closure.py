"""Closing a force polygon or a couple polygon, and reading from its last sides what was unknown of their masses."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from polygon.errors import MechanismError, listed
from polygon.kernel import Board, Move, Point
from polygon.kernel.instruments import Locus, NoCrossingError
from polygon.kernel.record import Diagram
from polygon.kernel.words import Symbol
from polygon.methods.balancing.masses import UNKNOWNS_FIXED, PolygonSide, RotatingMass
from polygon.methods.common.result import Vector

# Of the largest side: a polygon with one unknown, whose data are rounded, is taken to close within this.
_CLOSES = 0.005
# Of the largest side: a shorter gap is rounding.
_ROUNDING = 1e-9


class BalancePolygon(NamedTuple):
    """The couple polygon about the plane of a `reference` mass, or with none, the force polygon."""

    diagram: Diagram
    reference: RotatingMass | None
    known: list[PolygonSide]
    unknown: list[PolygonSide]

    @property
    def name(self) -> str:
        return self.diagram.caption.lower()

    @property
    def letter(self) -> str:
        return "C" if self.reference else "F"

    @property
    def longest(self) -> float:
        return max([abs(side.size.value) for side in (*self.known, *self.unknown) if side.size], default=0.0)

    def label(self, side: PolygonSide) -> tuple[Symbol, ...]:
        return tuple(Symbol(letter, side.mass.name) for letter in ("mrl" if self.reference else "mr"))


class SideDirection(NamedTuple):
    """The angle at which a side lies, and whether its couple is negative, so that its mass is `opposite`."""

    angle: float
    opposite: bool


class SideReading(NamedTuple):
    """What was unknown of a side. It is `reversed` if it shows that an angle found earlier is the opposite one."""

    direction: SideDirection | None
    size: Move[float] | None
    reversed: bool


class Unbalance(NamedTuple):
    """The gap in a polygon that does not close."""

    polygon: BalancePolygon
    gap: Vector
    size: float


def balance_polygon(diagram: Diagram, reference: RotatingMass | None, sides: Sequence[PolygonSide]) -> BalancePolygon:
    known, unknown = [side for side in sides if not side.unknowns], [side for side in sides if side.unknowns]
    polygon = BalancePolygon(diagram, reference, known, unknown)
    if sum(side.unknowns for side in unknown) > UNKNOWNS_FIXED or (len(unknown) == 1 and not known):
        raise MechanismError(f"the {polygon.name} cannot be closed: it has too few known sides. Give more of the data.")
    return polygon


def lay_off_known(board: Board, polygon: BalancePolygon) -> list[Move[Point]]:
    """The known sides, head to tail. Gives the corners."""
    corners = [board.point(0, 0)]
    for side in polygon.known:
        assert side.size is not None
        assert side.mass.angle is not None
        with board.aside():
            line = board.ray(corners[-1], side.mass.angle)
        corners.append(board.lay_off(line, side.size))
    return corners


def unbalance(board: Board, polygon: BalancePolygon, start: Move[Point], end: Move[Point]) -> Unbalance | None:
    size = board.measure(start, end).value
    return Unbalance(polygon, Vector(start, end), size) if size > _ROUNDING * polygon.longest else None


def last_corner(
    board: Board,
    polygon: BalancePolygon,
    sides: Sequence[PolygonSide],
    start: Move[Point],
    end: Move[Point],
    choices: Iterator[float],
) -> Move[Point]:
    """Where two unknown sides meet. One of known length ends on a circle, and one of known direction on a line."""

    def locus(side: PolygonSide, centre: Move[Point]) -> Locus:
        if side.size:
            return board.circle(centre, board.calculate(abs, side.size))
        return board.ray(centre, side.mass.angle or 0.0)

    first, second = sides
    loci = locus(first, end), locus(second, start)
    try:
        return board.meet(*loci, side=board.given(next(choices)) if first.size else None)
    except NoCrossingError:
        names = listed(side.mass.name for side in sides)
        why = "cannot reach across the gap that the others leave" if first.size else "lie along one line"
        raise MechanismError(
            f"the {polygon.name} cannot close: the sides of {names} {why}. Change a mass, a radius or a plane."
        ) from None


def read_side(
    board: Board,
    polygon: BalancePolygon,
    side: PolygonSide,
    tail: Move[Point],
    head: Move[Point],
    choices: Iterator[float],
) -> SideReading:
    """Measure a side, and give its mass the angle or the size that was unknown."""
    mass, reference = side.mass, polygon.reference
    arm = None
    if reference and reference.plane and mass.plane:
        arm = board.calculate(lambda z, z0: z - z0, mass.plane, reference.plane)
    length = board.measure(tail, head).value
    direction = None
    if mass.angle is None:
        if length < _ROUNDING * polygon.longest:
            raise MechanismError(
                f"the {polygon.name} closes without {mass.name}, so its angle is not fixed. Remove {mass.name}."
            )
        mass.either_way = reference is not None and arm is None
        opposite = _is_opposite(mass, arm, choices)
        turn = math.pi if opposite else 0.0
        with board.aside():
            mass.angle = board.calculate(lambda a, b: a + b, board.measure_angle(board.rule(tail, head)), turn)
        direction = SideDirection(mass.angle.value - turn, opposite)
    with board.aside():
        size = board.measure(tail, head, along=board.ray(tail, mass.angle))
    _check_closes(polygon, side, length, size.value)
    if side.size:
        return SideReading(direction, None, reversed=False)
    if reference and arm is None:
        mass.couple = size
        return SideReading(direction, size, reversed=False)
    product = board.calculate(lambda couple, distance: couple / distance, size, arm) if arm else size
    return SideReading(direction, size, reversed=_set_product(board, mass, product))


def _is_opposite(mass: RotatingMass, arm: Move[float] | None, choices: Iterator[float]) -> bool:
    """Whether a mass's couple is negative. Where its plane is unknown, either sign may give a solution."""
    if mass.either_way and mass.product:
        return next(choices) < 0
    return arm is not None and arm.value < 0


def _check_closes(polygon: BalancePolygon, side: PolygonSide, length: float, along: float) -> None:
    """`along` is the part of the side's length that lies along its mass's radius."""
    expected = side.size.value if side.size else along
    across = math.sqrt(max(length**2 - along**2, 0))
    if math.hypot(along - expected, across) > _CLOSES * polygon.longest:
        raise MechanismError(
            f"the {polygon.name} cannot close: the side that is left does not have the "
            f"{'length' if side.size else 'direction'} of {side.mass.name}. Leave both its mass and its angle unknown."
        )


def _set_product(board: Board, mass: RotatingMass, product: Move[float]) -> bool:
    """Give a mass its m r, and tell whether it had to be turned through 180° for that to be positive."""
    turned = False
    if product.value < 0 and mass.either_way and mass.couple and mass.angle:
        mass.angle = board.calculate(lambda angle: angle + math.pi, mass.angle)
        product, mass.couple = (board.calculate(lambda value: -value, one) for one in (product, mass.couple))
        turned = True
    if product.value <= 0:
        raise MechanismError(
            f"the polygon cannot close with {mass.name} at that angle: its mass would not be positive. Turn "
            f"{mass.name} through 180°."
        )
    mass.product = product
    return turned


def find_plane(board: Board, mass: RotatingMass, reference: RotatingMass | None) -> None:
    """Once a mass has both its m r l and its m r, their ratio is its distance from the reference plane."""
    if mass.couple and mass.product and reference and reference.plane:
        mass.plane = board.calculate(lambda z0, c, mr: z0 + c / mr, reference.plane, mass.couple, mass.product)
