"""The line of action of a pair of gears, and how far their teeth may reach along it.

The pitch point is the origin, with the pinion below it. The line runs towards the end that the pinion's tips reach.
"""

import math
from typing import Any

from polygon.errors import MechanismError
from polygon.kernel import Board, Move, Point
from polygon.methods.common.roots import roots
from polygon.problem.mesh import FEWEST, MOST, Mesh


class LineOfAction:
    """All on scrap paper. Each list has the pinion's and then the wheel's, and a rack has none."""

    def __init__(self, board: Board, mesh: Mesh, teeth: int) -> None:
        self.board, self.mesh, self.rack, self.internal = board, mesh, mesh.kind == "rack", mesh.kind == "internal"
        self.teeth = [teeth] if self.rack else [teeth, round(teeth * mesh.ratio)]
        # The pinion's sense, and whether the figure is drawn as for a pinion that drives clockwise.
        self.sense = mesh.sense * (-1 if mesh.driver and not self.internal else 1)
        self.hand = self.sense * (1 if mesh.driver else -1)
        with board.aside():
            self.pitch = board.point(0, 0)
            self.tangent, self.upright = board.ray(self.pitch, 0), board.ray(self.pitch, math.pi / 2)
            self.line = board.turn(self.upright, -self.hand * (math.pi / 2 - mesh.pressure))
            self.radii = [board.calculate(lambda m, t: m * t / 2, mesh.module, count) for count in self.teeth]
            self.centres = [
                board.lay_off(self.upright, board.calculate(lambda r, side: r * side, radius, side))
                for radius, side in zip(self.radii, (-1, -1 if self.internal else 1), strict=False)
            ]
            self.feet = [board.meet(self.line, board.perpendicular(self.line, centre)) for centre in self.centres]
            self.bases = [board.measure(*ends) for ends in zip(self.centres, self.feet, strict=True)]
            # A gear's tips must not pass the point where the line touches the other's base circle.
            self.limits = {gear: self.feet[1 - gear] for gear in ((0, 1) if mesh.kind == "external" else (1,))}
            self.greatest = {gear: self.addendum(gear, foot) for gear, foot in self.limits.items()}

    def addendum(self, gear: int, point: Move[Point]) -> Move[float]:
        """The addendum with which a gear's tips pass through a point."""
        board = self.board
        if gear and self.rack:
            return board.measure(point, self.pitch, along=self.upright)
        way = -1 if gear and self.internal else 1
        return board.calculate(
            lambda far, r: way * (far - r), board.measure(self.centres[gear], point), self.radii[gear]
        )

    def tips(self, gear: int, addendum: Move[float] | float) -> Move[Any]:
        """The circle at some height towards a gear's tips from its pitch circle. A rack's is a line."""
        board = self.board
        with board.aside():
            if gear and self.rack:
                return board.parallel(
                    self.tangent, board.lay_off(self.upright, board.calculate(lambda h: -h, addendum))
                )
            way = -1 if gear and self.internal else 1
            return board.circle(
                self.centres[gear], board.calculate(lambda r, h: abs(r + way * h), self.radii[gear], addendum)
            )

    def side(self, gear: int) -> str:
        """Which crossing with the line of action is the end of the path."""
        return "behind" if gear and not self.internal else "ahead"

    def fewest(self, addenda: tuple[Move[float] | float, Move[float] | float]) -> Move[float]:
        """At one ratio the figure grows with the teeth, and so does the greatest addendum."""
        counts = [
            self.board.calculate(lambda own, most, teeth: teeth * own / most, addenda[gear], most, self.teeth[0])
            for gear, most in self.greatest.items()
        ]
        return max(counts, key=lambda count: count.value)


def whole_teeth(least: float, step: int = 1) -> int:
    return step * math.ceil(max(least, FEWEST) / step - 1e-7)


def choose_teeth(mesh: Mesh) -> int:
    """The fewest on the pinion that avoid interference, and give the wheel a whole number."""
    teeth = whole_teeth(
        LineOfAction(Board(), mesh, mesh.ratio.denominator).fewest(mesh.addenda).value, mesh.ratio.denominator
    )
    if teeth * max(1.0, float(mesh.ratio)) > MOST:
        raise MechanismError(
            f"avoiding interference would take more than {MOST} teeth. Lessen the ratio or the addendum."
        )
    return teeth


def by_trial(mesh: Mesh) -> Mesh:
    """With the pressure angle or the addendum that was asked for, found by drawing the pair again and again."""
    teeth = mesh.pinion or 0

    def spare_teeth(pressure: float) -> float:
        return teeth - LineOfAction(Board(), mesh._replace(pressure=pressure), teeth).fewest(mesh.addenda).value

    def spare_path(addendum: float) -> float:
        action = LineOfAction(board := Board(), mesh, teeth)
        board.forgiving = True
        with board.aside():
            first, last = (
                board.meet(action.line, action.tips(gear, addendum), side=action.side(gear)) for gear in (0, 1)
            )
            return (
                board.measure(first, last).value / math.cos(mesh.pressure) - mesh.contact_ratio * math.pi * mesh.module
            )

    if mesh.least_pressure:
        if (found := next(roots(spare_teeth, math.radians(5), math.radians(40), 7), None)) is None:
            raise MechanismError(
                f"these teeth {'never' if spare_teeth(0.1) > 0 else 'always'} interfere, at pressure angles from "
                "5° to 40°."
            )
        return mesh._replace(pressure=found)
    if mesh.contact_ratio:
        if (found := next(roots(spare_path, 0.01 * mesh.module, min(10, teeth / 2) * mesh.module, 20), None)) is None:
            raise MechanismError("no addendum gives that contact ratio. Lessen it, or use more teeth.")
        return mesh._replace(addenda=(found, found))
    return mesh
