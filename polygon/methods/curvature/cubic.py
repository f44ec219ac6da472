"""The cubic of stationary curvature, point by point, and Ball's point.

The line square to a ray at a point of the cubic cuts the pole tangent and normal. The far corner of the rectangle on
those two cuts always lies on one auxiliary line.
"""

import math

from polygon.errors import MechanismError
from polygon.kernel import Line, Move, Point
from polygon.kernel.marks import MarkKind
from polygon.kernel.record import Curve
from polygon.kernel.words import series
from polygon.methods.common.points_at_infinity import Spot, finite, place, sine
from polygon.methods.common.result import Request, Vector, WorkedSolution
from polygon.methods.common.traced_curves import Tracer
from polygon.methods.curvature.bobillier import CollineationAxis
from polygon.methods.curvature.coupler import ConjugatePair, Coupler
from polygon.methods.curvature.procedure import Procedure, work
from polygon.problem import Problem

_POINTS = 24
# A sine below this is taken for none.
_ALONG = 1e-8


class Cubic(Procedure):
    caption, checked, needs_point = "Cubic of stationary curvature", False, False

    def __init__(self, coupler: Coupler) -> None:
        super().__init__(coupler)
        coupler.results |= {"cubic": [], "ball_point": None}

    def without_pole(self, why: str) -> None:
        with self.board.step_in(self.space.diagram):
            self.board.say(
                "The cubic is drawn from the pole tangent and normal. Here {why}, so it has no such form.", why=why
            )
            self.coupler.answer("cubic", "not drawn", f"as {why}")

    def find_inflection_circle(self) -> None:
        coupler, board = self.coupler, self.board
        if unsteady := [pair.name for pair in coupler.pairs if not pair.steady]:
            raise MechanismError(
                f"The cubic needs two points of {coupler.link} that move on true circles or lines, and {unsteady[0]} "
                "does not. --method bobillier gives the curvature of its points."
            )
        CollineationAxis(coupler).set_tangent()
        with board.step_in(self.space.diagram):
            board.say("Ball's point will need the inflection circle, so find that by the Euler–Savary equation.")
            points = coupler.inflection_points()
        coupler.find_inflection_pole(points)
        corners = [self._corner(pair) for pair in coupler.pairs]
        with board.step_in(self.space.diagram):
            line = self.plane.join(*corners)
            if line is None:
                far = coupler.inflection_pole
                board.say("Both corners are at infinity, so the cubic has broken up into the pole tangent and normal.")
                board.say("Ball's point, where it crosses the inflection circle, is then {p}.", p=far)
                board.ink(MarkKind.FOCUS, far, passing=True)
                coupler.answer("cubic", "the pole tangent and normal")
                coupler.answer(("Ball's point ", far), coupler.where(far))
                coupler.results["ball_point"] = Vector(None, far)
                return
            board.ink(MarkKind.AXIS, line, label="auxiliary line")
            board.say(
                "Draw the auxiliary line through those two corners. Each of its points leads back to a point of the "
                "cubic."
            )
        self._points(line, corners)
        self._ball(line)

    def _corner(self, pair: ConjugatePair) -> Spot:
        coupler, board = self.coupler, self.board
        with board.step_in(self.space.diagram, [pair.hold.body]):
            if not finite(pair.point):
                board.say(
                    "The point at infinity on the ray of {a} is on the cubic, and its corner is at infinity too.",
                    a=pair.anchor,
                )
                with board.aside():
                    return board.copy_angle(pair.ray, coupler.normal, onto=coupler.tangent)
            board.ink(MarkKind.FOCUS, pair.point, passing=True)
            board.say("{a} moves on a true circle or line, so it is on the cubic.", a=pair.point)
            if coupler.near(pair.point, coupler.pole, _ALONG):
                board.say("It is at the pole, and in that limit its corner is {p}.", p=coupler.inflection_pole)
                return coupler.inflection_pole
            for axis, other in ((coupler.tangent, coupler.normal), (coupler.normal, coupler.tangent)):
                if sine(pair.ray, axis) < _ALONG:
                    board.say("It lies on the pole tangent or normal, so its corner is at infinity along the other.")
                    return other
            across = board.perpendicular(pair.ray, pair.point)
            cuts = board.meet(across, coupler.tangent), board.meet(across, coupler.normal)
            sides = board.parallel(coupler.normal, cuts[0]), board.parallel(coupler.tangent, cuts[1])
            corner = board.meet(*sides, self.plane.fresh(pair.name[0] + "1"))
            board.ink(MarkKind.SQUARE, pair.point, coupler.pole, cuts[0])
            board.say(
                "Through it, draw a line square to its ray, to cut the pole tangent and normal. Complete the "
                "rectangle on those cuts and {i}: its far corner is {corner}.",
                i=coupler.pole,
                corner=corner,
            )
        coupler.wanted.append([place(corner)])
        return corner

    def _back(self, corner: Move[Point], name: str | None = None) -> Move[Point]:
        """From a point of the auxiliary line to the foot of the perpendicular on its rectangle's diagonal."""
        coupler = self.coupler
        cuts = self.plane.foot(corner, coupler.tangent), self.plane.foot(corner, coupler.normal)
        return self.plane.foot(coupler.pole, self.board.rule(*cuts), name)

    def _points(self, line: Move[Line], corners: list[Spot]) -> None:
        coupler, board = self.coupler, self.board
        found: list[tuple[Move[Point], Move[Point], Move[float]]] = []
        with board.aside():
            for index in range(_POINTS):
                angle = board.given(math.pi * (2 * index + 1) / (2 * _POINTS), "cubic.angle" if not found else None)
                if finite(corner := self.plane.cross(board.turn(coupler.tangent, angle), line)):
                    found.append((corner, self._back(corner), angle))
            taken = [*corners, self.plane.cross(board.parallel(coupler.tangent, coupler.inflection_pole), line)]

        def clearance(corner: Move[Point], point: Move[Point]) -> float:
            """The point that is shown in full should be clear of the others, and on the paper."""
            gaps = [abs(place(corner) - place(other)) for other in taken if finite(other)]
            gap = min(2 * abs(place(point) - place(coupler.pole)), self.plane.size / 2, *gaps)
            return gap - max(0.0, abs(place(corner) - self.plane.middle) - self.plane.size)

        shown = max(found, key=lambda one: round(clearance(*one[:2]) / self.plane.size, 6))
        with board.step_in(self.space.diagram):
            name = self.plane.fresh("G")
            corner = board.same(shown[0], self.plane.fresh(name[0] + "1"))
            point = self._back(corner, name)
            board.say(
                "Take any point {corner} of it, and drop perpendiculars from there to the pole tangent and normal. "
                "Join their feet, and drop a perpendicular from {i} to that line. Its foot {point} is on the cubic.",
                corner=corner,
                i=coupler.pole,
                point=point,
            )
        with board.step_in(self.space.diagram):
            for _, one, _ in found:
                board.ink(MarkKind.SPOT, one, owner="cubic")
            runs = tuple(filter(None, Tracer(self.plane, found[0][1], found[0][2]).runs(0.0, math.pi)))
            board.ink(MarkKind.CURVE, coupler.pole, label=Curve(runs, "cubic"), owner="cubic")
            board.say(
                "Do the same from other points of the line, and draw the curve through the results. It passes "
                "through {known}. The path of each of its points has a curvature that is steady for the moment.",
                known=series(
                    [*(pair.point for pair in coupler.pairs if finite(pair.point)), ("twice through ", coupler.pole)]
                ),
            )
            for axis, other, words in ((coupler.tangent, "normal", "tangent"), (coupler.normal, "tangent", "normal")):
                if sine(line, axis) < _ALONG:
                    board.say(
                        "The auxiliary line is parallel to the pole {words}, so the cubic is this circle and the "
                        "pole {other}.",
                        words=words,
                        other=other,
                    )
        coupler.results["cubic"] = [Vector(None, one) for _, one, _ in found]
        coupler.wanted[1:1] = [[place(point)], [place(corner)]]
        coupler.wanted += [
            [place(one)] for _, one, _ in found if abs(place(one) - place(coupler.pole)) < self.plane.size
        ]

    def _ball(self, line: Move[Line]) -> None:
        coupler, board, far = self.coupler, self.board, self.coupler.inflection_pole
        with board.step_in(self.space.diagram):
            board.say(
                "Ball's point is where the cubic crosses the inflection circle, so its path is straight for longest."
            )
            if sine(line, coupler.tangent) > _ALONG:
                corner = board.meet(board.parallel(coupler.tangent, far), line)
                ball = self._back(corner, self.plane.fresh("U"))
                text = (
                    "Its corner is where the auxiliary line meets the parallel to the tangent through {p}. Go back "
                    "from there to find it, at {ball}."
                )
                board.say(text, p=far, ball=ball)
                if coupler.near(ball, coupler.pole):
                    board.say("In this position it has come to the pole, where no path is straight.")
            else:
                with board.aside():
                    foot = self.plane.foot(far, line)
                if coupler.near(foot, far, _ALONG):
                    board.say("Here the inflection circle is part of the cubic, so all its points are Ball's points.")
                    board.ink(MarkKind.FOCUS, far, passing=True)
                    coupler.answer("Ball's point", "any point of the inflection circle")
                    return
                ball = far
                board.say("Here that is the inflection pole {p}.", p=far)
            board.ink(MarkKind.FOCUS, ball, passing=True)
            coupler.trace(ball)
            coupler.answer(("Ball's point ", ball), coupler.where(ball))
            board.answers[-1] = board.answers[-1]._replace(asked=True)
        coupler.results["ball_point"] = Vector(None, ball)
        coupler.wanted.insert(1, [place(ball)])


def construct(problem: Problem, request: Request) -> WorkedSolution:
    return work(problem, request, Cubic)
