"""Force polygons, side by side in one diagram."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from polygon.errors import MechanismError
from polygon.kernel import Line, Move, Point
from polygon.kernel.instruments import NoCrossingError
from polygon.kernel.marks import MarkKind
from polygon.kernel.record import Diagram
from polygon.kernel.words import OnPaper, ScaleOf, Symbol, series
from polygon.methods.common.points_at_infinity import place
from polygon.methods.forces.body_loads import BodyLoads, Force

# The paper between two polygons, as a share of the largest.
_GAP = 0.38


class UnknownForce(NamedTuple):
    """A force of which only the direction is known, with the words for that."""

    symbol: Symbol
    line: Move[Line]
    direction: object


def packed(boxes: Sequence[tuple[complex, complex]], gap: float, aspect: float = 1.4) -> list[complex]:
    """How far to move each of some boxes, given by opposite corners, to stand in rows of about a shape."""
    best: tuple[float, list[complex]] = math.inf, []
    for count in range(1, len(boxes) + 1):
        shifts, top, width = list[complex](), 0.0, 0.0
        for row in (boxes[start : start + count] for start in range(0, len(boxes), count)):
            height, left = max((high - low).imag for low, high in row), 0.0
            for low, high in row:
                shifts.append(complex(left - low.real, top - height / 2 - (low + high).imag / 2))
                left += (high - low).real + gap
            top, width = top - height - gap, max(width, left)
        best = min(best, (max(width / aspect, -top), shifts), key=lambda one: one[0])
    return best[1]


def corners(places: Sequence[complex]) -> tuple[complex, complex]:
    xs, ys = [one.real for one in places], [one.imag for one in places]
    return complex(min(xs), min(ys)), complex(max(xs), max(ys))


class ForcePolygons:
    """How much room each needs is only known once it is closed, so `origins` come from a first pass."""

    def __init__(self, loads: BodyLoads, origins: Sequence[complex]) -> None:
        self.loads, self.board, self.origins = loads, loads.board, origins
        self.diagram = Diagram("forces", "Force polygons" if len(origins) > 1 else "Force polygon", loads.unit)
        self.drawn: list[list[Move[Point]]] = []

    def spread(self) -> list[complex]:
        boxes = [corners([place(point) - place(own[0]) for point in own]) for own in self.drawn]
        return packed(boxes, _GAP * max([abs(high - low) for low, high in boxes], default=0.0))

    def begin(self, bodies: Sequence[str], known: Sequence[Force]) -> list[Move[Point]]:
        """In a step of its own, lay known forces head to tail. Gives the corners."""
        board, count = self.board, len(self.drawn)
        with board.step_in(self.diagram, bodies):
            origin = self.origins[count] if count < len(self.origins) else 0j
            self.drawn.append(points := [board.point(origin.real, origin.imag)])
            for force in known:
                with board.aside():
                    line = board.parallel(force.line, points[-1])
                points.append(board.lay_off(line, force.size))
                board.ink(
                    MarkKind.COMPONENT if force.symbol.part else MarkKind.VECTOR,
                    *points[-2:],
                    label=force.symbol,
                    owner=force.owner,
                )
            laid = [(one.symbol, " (", OnPaper(abs(one.size.value), self.diagram.name), ")") for one in known]
            board.say(
                "The forces on {links} must close a polygon. {scale}Lay off {laid}{how}.",
                links=self.loads.links(bodies),
                scale=("Take the scale ", ScaleOf(self.diagram.name), ". ") if not count else "",
                laid=series(laid),
                how=", head to tail" if len(known) > 1 else "",
            )
        return list(points)

    def cross(self, points: Sequence[Move[Point]], first: UnknownForce, second: UnknownForce) -> Move[Point]:
        """In the open step, close the last polygon with two forces of known direction."""
        board = self.board
        lines = board.parallel(first.line, points[-1]), board.parallel(second.line, points[0])
        try:
            point = board.meet(*lines)
        except NoCrossingError:
            names = " and ".join(f"{one.symbol.quantity}_{one.symbol.of}" for one in (first, second))
            raise MechanismError(
                f"the force polygon cannot close: {names} lie along one line, so the mechanism is locked here. Move "
                "it a little, or lessen any friction."
            ) from None
        self.drawn[-1].append(point)
        text = "From the last tip draw a line {one}, and from the start one {other}. They cross, and close the polygon."
        board.say(text, one=first.direction, other=second.direction)
        return point

    def side(
        self, symbol: Symbol, at: Move[Point], tail: Move[Point], head: Move[Point], line: Move[Line] | None = None
    ) -> Force:
        """The force at a point that a side of a polygon stands for."""
        with self.board.aside():
            along = self.board.parallel(line or self.board.rule(tail, head), at)
        return Force(symbol, at, along, self.board.measure(tail, head, along=line))
