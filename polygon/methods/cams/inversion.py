"""The follower taken round a cam that is held still: where it stands, and where it touches."""

import math
from typing import NamedTuple

from polygon.errors import MechanismError
from polygon.kernel import Board, Line, Move, Point
from polygon.kernel.instruments import NoCrossingError
from polygon.kernel.words import Unit
from polygon.problem.cam import Cam
from polygon.problem.text.units import DEGREES

_TOWARDS = {"above": 1j, "below": -1j, "left": -1, "right": 1}


class FollowerPosition(NamedTuple):
    """One position. The follower's line starts at `root`, and with no lift its trace point would be at `rest`.

    The common normal runs from `pole` through the contact. `reach` is how far along a flat face the contact is.
    """

    root: Move[Point]
    rest: Move[Point]
    trace: Move[Point]
    travel: Move[Line]
    pole: Move[Point]
    normal: Move[Line]
    contact: Move[Point]
    pressure: Move[float]
    face: Move[Line]
    reach: Move[float]


class Inversion:
    """An oscillating follower's lift is the arc through which its trace point swings, at the end of its `arm`."""

    def __init__(self, board: Board, cam: Cam, unit: Unit) -> None:
        self.board, self.cam, self.follower, self.arm = board, cam, cam.follower, 1.0
        self.prime, self.flat = cam.radius + cam.follower.radius, cam.follower.face == "flat"
        with board.aside():
            self.centre = board.point(0, 0)
            if cam.follower.pivot:
                self._lowest_arm(board.point(*cam.follower.pivot), unit)

    def _lowest_arm(self, pivot: Move[Point], unit: Unit) -> None:
        """Find the arm's lowest place: its angle from the line of centres, and which way it opens."""
        board, follower = self.board, self.follower
        self.span = board.measure(self.centre, pivot)
        reach, arm = self.prime + follower.offset, follower.arm
        if self.flat and not (self.span.value > max(self.prime, reach) and reach > 0):
            raise MechanismError("the face cannot touch the base circle from that pivot. Move the pivot farther out.")
        length = math.sqrt(self.span.value**2 - reach**2) if self.flat else arm
        try:
            circles = board.circle(pivot, length), board.circle(self.centre, reach)
            places = [board.meet(*circles, side=side) for side in ("left", "right")]
        except NoCrossingError:
            least, most = (unit.measured(abs(self.span.value + side * self.prime)) for side in (-1, 1))
            raise MechanismError(
                f"the arm cannot reach the cam's least radius. Make it from {least} to {most} long."
            ) from None
        way = _TOWARDS.get(follower.side, 1j + 1e-6)
        rest = max(places, key=lambda place: (complex(*place.value) / way).real)
        self.lowest = board.measure_angle(board.rule(pivot, self.centre), board.rule(pivot, rest))
        self.opening, self.arm = math.copysign(1, self.lowest.value), arm or length or 1.0
        self.bearing = board.measure_angle(board.rule(self.centre, pivot))
        room = (math.pi / 2 if self.flat else math.pi) - abs(self.lowest.value)
        if abs(self.lowest.value) < 1e-3:
            raise MechanismError("the arm points straight at the cam's centre, so the cam cannot turn it. Lengthen it.")
        if max(one.levels[1] for one in self.cam.strokes) >= room - 1e-3:
            raise MechanismError(
                f"the arm can swing only {DEGREES.measured(room)} before it stops rising. Lessen the lift."
            )

    def check_speed(self, steepest: tuple[float, float]) -> None:
        """Given the least and the greatest lift a radian."""
        if (
            self.flat
            and self.follower.pivot
            and max(self.opening * self.cam.sense * one for one in steepest) > 0.95 * self.arm
        ):
            raise MechanismError(
                "the face would turn about as fast as the cam, so the contact runs off its end. Lessen the lift, "
                "or give that stroke more of the turn."
            )

    def position(self, turn: Move[float], lift: Move[float], slope: Move[float]) -> FollowerPosition:
        """After the cam has turned so far, with the follower rising by `slope` a radian. Nothing is drawn."""
        board, centre, sense, offset = self.board, self.centre, self.cam.sense, self.follower.offset
        with board.aside():
            if self.follower.pivot:
                root = board.lay_off(
                    board.ray(centre, board.calculate(lambda b, t: b - sense * t, self.bearing, turn)), self.span
                )
                lowest = board.turn(board.rule(root, centre), self.lowest)
                along = board.turn(lowest, board.calculate(lambda s: self.opening * s / self.arm, lift))
                rest, trace = board.lay_off(lowest, self.arm), board.lay_off(along, self.arm)
                travel = board.turn(board.parallel(along, trace), self.opening * math.pi / 2)
                speed = board.calculate(lambda v: v * sense * self.opening, slope)
                pole = board.lay_off(board.parallel(along, centre), speed)
                face = board.parallel(along, board.lay_off(board.parallel(travel, root), -offset))
            else:
                along = board.ray(centre, board.calculate(lambda t: -sense * t, turn))
                root = board.lay_off(along, offset)
                line = board.perpendicular(along, root)
                rest = (
                    board.lay_off(line, self.prime)
                    if self.flat
                    else board.meet(line, board.circle(centre, self.prime), side="ahead")
                )
                trace = board.lay_off(board.parallel(line, rest), lift)
                travel, face = board.parallel(line, trace), board.parallel(along, trace)
                pole = board.lay_off(along, speed := board.calculate(lambda v: v * sense, slope))
            if self.flat and self.follower.pivot:
                # The instant centre of cam and follower divides the line of their pivots as their speeds.
                pole = board.divide(centre, root, board.calculate(lambda v: v / (v - self.arm), speed))
            if self.flat:
                normal = board.parallel(travel, pole)
                contact = board.meet(normal, face)
                moving = (
                    board.turn(board.rule(root, contact), self.opening * math.pi / 2) if self.follower.pivot else travel
                )
            else:
                normal, moving = board.rule(pole, trace), travel
                contact = board.lay_off(board.parallel(normal, trace), -self.follower.radius)
            pressure = board.measure_angle(moving, normal)
            reach = board.measure(root, contact, along=along)
        return FollowerPosition(root, rest, trace, moving, pole, normal, contact, pressure, face, reach)
