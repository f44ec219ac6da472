"""The ink of balancing: the shaft from its end and from its side, and the sides of the polygons."""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from polygon.kernel import Board, Move, Point
from polygon.kernel.arithmetic import bearing
from polygon.kernel.marks import MarkKind
from polygon.kernel.record import Diagram
from polygon.kernel.words import Symbol, Unit
from polygon.methods.balancing.closure import BalancePolygon, Unbalance
from polygon.methods.balancing.masses import PolygonSide, RotatingMass, radius_of
from polygon.problem.balancing import Shaft
from polygon.problem.text import force_units
from polygon.problem.text.units import DEGREES, LENGTHS


class BalanceDiagrams(NamedTuple):
    """`arm` is the unit of length within m r and m r l."""

    angles: Diagram
    planes: Diagram
    forces: Diagram
    couples: Diagram
    arm: Unit


def balance_diagrams(shaft: Shaft, length: Unit) -> BalanceDiagrams:
    arm = length if length.symbol in ("in", "ft") else LENGTHS["m"]
    return BalanceDiagrams(
        Diagram("angles", "Angles of the masses", length),
        Diagram("planes", "Planes of the masses", length),
        Diagram("forces", "Force polygon", force_units.times(shaft.mass_unit, arm, 1)),
        Diagram("couples", "Couple polygon", force_units.times(shaft.mass_unit, arm, 2)),
        arm,
    )


def known_sides(board: Board, polygon: BalancePolygon, corners: Sequence[Move[Point]]) -> None:
    board.ink(MarkKind.POLE, corners[0])
    for side, ends in zip(polygon.known, pairwise(corners), strict=True):
        board.ink(MarkKind.VECTOR, *ends, label=polygon.label(side), owner=side.mass.name)


def closing_side(
    board: Board, polygon: BalancePolygon, side: PolygonSide, tail: Move[Point], head: Move[Point]
) -> None:
    board.ink(MarkKind.COMPONENT, tail, head, label=polygon.label(side), owner=side.mass.name)


def gap(board: Board, start: Move[Point], end: Move[Point], unbalance: Unbalance | None) -> None:
    board.ink(MarkKind.FOCUS, start, end, passing=True)
    if unbalance:
        board.ink(MarkKind.ABSOLUTE, start, end, label=Symbol("U", unbalance.polygon.letter))


class EndView:
    """Each mass at its radius and its angle."""

    name = "end"

    def __init__(self, board: Board, shaft: Shaft, diagram: Diagram, masses: Sequence[RotatingMass]) -> None:
        self.board, self.shaft, self.diagram, self.masses = board, shaft, diagram, masses
        self.origin: Move[Point] | None = None
        self._drawn: set[str] = set()

    def undrawn(self) -> list[RotatingMass]:
        ready = [mass for mass in self.masses if mass.angle and (mass.rotor.radius or mass.product)]
        return [mass for mass in ready if mass.name not in self._drawn]

    def begin(self, masses: Sequence[RotatingMass]) -> None:
        self.origin = self.board.point(0, 0)
        for mass in masses:
            self._mass(mass, found=False)
        self.board.ink(MarkKind.POLE, self.origin)

    def add(self, masses: Sequence[RotatingMass]) -> None:
        for mass in masses:
            self._mass(mass, found=True)

    def focus(self) -> None:
        assert self.origin is not None
        self.board.ink(MarkKind.FOCUS, self.origin, passing=True)

    def _mass(self, mass: RotatingMass, *, found: bool) -> None:
        assert mass.angle is not None
        assert self.origin is not None
        board = self.board
        with board.aside():
            line = board.ray(self.origin, mass.angle)
        centre = board.lay_off(line, radius_of(board, mass), mass.name)
        clockwise = self.shaft.clockwise or mass.rotor.sense == "cw"
        angle = bearing(-mass.angle.value if clockwise else mass.angle.value)
        label = DEGREES.measured(angle) if found else DEGREES.stated(angle)
        if clockwise and angle:
            label += "\u00a0cw"
        board.ink(MarkKind.MASS, self.origin, centre, found=found, label=label, owner=mass.name)
        self._drawn.add(mass.name)


class SideView:
    """Each mass's plane along the shaft, with the distances between them once all are known."""

    name = "side"

    def __init__(
        self, board: Board, diagram: Diagram, masses: Sequence[RotatingMass], reference: RotatingMass | None
    ) -> None:
        self.board, self.diagram, self.masses, self.reference = board, diagram, masses, reference
        self.origin: Move[Point] | None = None
        self._height = 0.0
        self._drawn: set[str] = set()

    def undrawn(self) -> list[RotatingMass]:
        return [mass for mass in self.masses if mass.plane and mass.name not in self._drawn]

    def begin(self, masses: Sequence[RotatingMass]) -> None:
        places = self._places()
        self.origin = self.board.point(places[0], 0)
        self._height = max(max(places) - min(places), *(mass.rotor.radius or 0 for mass in self.masses)) / 4
        for mass in masses:
            self._plane(mass, MarkKind.CHORD)
        self.board.ink(MarkKind.FOCUS, self.origin, passing=True)
        self._dimensions()

    def add(self, masses: Sequence[RotatingMass]) -> None:
        for mass in masses:
            self._plane(mass, MarkKind.DASHED)
        self._dimensions()

    def _places(self) -> list[float]:
        return [mass.plane.value for mass in self.masses if mass.plane]

    def _plane(self, mass: RotatingMass, kind: MarkKind) -> None:
        assert mass.plane is not None
        assert self.origin is not None
        board = self.board
        top = board.point(mass.plane, self._height, mass.name)
        with board.aside():
            foot, bottom = board.point(mass.plane, 0), board.point(mass.plane, -self._height)
        board.ink(kind, top, bottom, owner=mass.name, label="reference" if mass is self.reference else "")
        board.ink(MarkKind.BAR, self.origin, foot)
        self._drawn.add(mass.name)

    def _dimensions(self) -> None:
        if len(places := self._places()) < len(self.masses):
            return
        for near, far in pairwise(sorted(set(places))):
            ends = [self.board.point(place, -self._height) for place in (near, far)]
            self.board.ink(MarkKind.DIMENSION, *ends, label=self.diagram.unit.bare(float(f"{far - near:.4g}")))
