"""Bobillier's construction: the collineation axis gives the pole tangent, the inflection circle and any centre."""

import math

from polygon.kernel import Line, Move, Point
from polygon.kernel.marks import MarkKind
from polygon.kernel.words import Span
from polygon.methods.common.points_at_infinity import Spot, finite, place, sine
from polygon.methods.common.result import Request, WorkedSolution
from polygon.methods.curvature.coupler import FINE, Coupler
from polygon.methods.curvature.procedure import Procedure, work
from polygon.problem import Problem


class CollineationAxis:
    """The collineation axis of the two known rays. `meeting` is where the line of points meets the line of centres."""

    def __init__(self, coupler: Coupler) -> None:
        self.coupler, self.board, self.plane = coupler, coupler.board, coupler.plane
        (first, second), board, pole = coupler.pairs, self.board, coupler.pole
        with board.step_in(coupler.space.diagram, [coupler.link]):
            self.points = self.plane.join(first.point, second.point)
            self.centres = self.plane.join(first.centre, second.centre)
            self.meeting: Spot = self.plane.cross(self.points, self.centres, self.plane.fresh("Q"))
            line = self.plane.join(pole, self.meeting)
            assert line is not None
            self.line = line
            board.ink(MarkKind.AXIS, line, label="collineation axis")
            names = {
                "points": self._words(first.point, second.point),
                "centres": self._words(first.centre, second.centre),
            }
            if finite(self.meeting):
                text = (
                    "Produce the line of the points, {points}, and the line of their centres, {centres}, to meet at "
                    "{q}. {i}{q} is the collineation axis."
                )
                coupler.wanted.append([place(self.meeting)])
            else:
                text = (
                    "The line of the points, {points}, and the line of their centres, {centres}, meet only at "
                    "infinity. So the collineation axis is the parallel through {i}."
                )
            board.say(text, q=self.meeting, i=pole, **names)

    def _words(self, first: Spot, second: Spot) -> object:
        near = [spot for spot in (first, second) if finite(spot)]
        if len(near) == 2:
            return Span(first, second)
        return ("through ", near[0], " and parallel to the other ray") if near else "at infinity"

    def set_tangent(self) -> None:
        """By Bobillier's theorem."""
        coupler, board = self.coupler, self.board
        with board.step_in(coupler.space.diagram):
            with board.aside():
                first, second = (self._outwards(pair.ray, pair.anchor) for pair in coupler.pairs)
                axis = self.line
                if abs(board.measure_angle(axis, first).value) > math.pi / 2:
                    axis = board.turn(axis, math.pi)
                angle = board.measure_angle(axis, first)
            tangent = board.copy_angle(axis, first, onto=second)
            coupler.set_axes(tangent, board.perpendicular(tangent, coupler.pole))
            board.ink(MarkKind.WEDGE, coupler.pole, axis, angle, label=1, owner="angles")
            board.ink(MarkKind.WEDGE, coupler.pole, second, angle, label=2, owner="angles")
            board.say(
                "By Bobillier's theorem, the angle from the axis to the ray of {a} equals that from the ray of {b} "
                "to the pole tangent, in the same sense. Copy it at {i} to draw the tangent, and draw the pole "
                "normal square to that.",
                a=coupler.pairs[0].anchor,
                b=coupler.pairs[1].anchor,
                i=coupler.pole,
            )

    def _outwards(self, ray: Move[Line], anchor: Move[Point]) -> Move[Line]:
        """A ray as it leaves the pole towards its point."""
        pole = self.coupler.pole
        return (
            self.board.parallel(ray, pole) if self.coupler.near(pole, anchor, FINE) else self.board.rule(pole, anchor)
        )

    def inflection_points(self) -> list[Move[Point]]:
        coupler, board, pole = self.coupler, self.board, self.coupler.pole
        with board.step_in(coupler.space.diagram):
            points, centres, meeting = self.points, self.centres, self.meeting
            if not (points and centres and sine(points, centres) > FINE):
                why = "With those two lines parallel, the construction's next point is at infinity too."
            elif min(sine(pair.ray, self.line) for pair in coupler.pairs) < FINE or (
                finite(meeting) and coupler.near(meeting, pole, FINE)
            ):
                why = "The axis lies along a ray, so no parallel to it cuts that ray."
            else:
                corner = board.meet(board.parallel(centres, pole), points, self.plane.fresh("J"))
                across = board.parallel(self.line, corner)
                found = [board.meet(pair.ray, across, self.plane.fresh(pair.name + "''")) for pair in coupler.pairs]
                board.say(
                    "Through {i}, draw a parallel to the line of centres, to cut the line of points at {j}. Through "
                    "{j}, draw a parallel to the axis. It cuts the rays at {a} and {b}, which are on the inflection "
                    "circle.",
                    i=pole,
                    j=corner,
                    a=found[0],
                    b=found[1],
                )
                coupler.wanted.append([place(corner)])
                return found
            board.say("{why} Use the Euler–Savary equation in its place.", why=why)
            return coupler.inflection_points()


class Bobillier(Procedure):
    caption = "Bobillier's construction"

    def find_inflection_circle(self) -> None:
        axis = CollineationAxis(self.coupler)
        axis.set_tangent()
        self.coupler.find_inflection_pole(axis.inflection_points())

    def conjugate(self, name: str) -> Move[Point]:
        coupler, board, point = self.coupler, self.board, self.space.at[name]
        with board.step_in(self.space.diagram):
            ray, far = coupler.ray(name), coupler.inflection_pole
            with board.aside():
                awkward = (
                    sine(ray, coupler.normal) < FINE
                    or sine(board.perpendicular(ray, point), board.rule(point, far)) < FINE
                )
            if awkward:
                board.say(
                    "{e} is on the pole normal, or close to the inflection circle, so the construction's lines do "
                    "not cross.",
                    e=point,
                )
                return coupler.conjugate_by_equation(name)
            axis = board.perpendicular(ray, coupler.pole)
            meeting = board.meet(board.rule(point, far), axis, self.plane.fresh("Q"))
            centre = board.meet(ray, board.parallel(coupler.normal, meeting), self.plane.fresh(name + "'"))
            board.ink(MarkKind.SQUARE, coupler.pole, point, meeting)
            board.say(
                "Now pair {e} with {p}, whose centre is at infinity. Their collineation axis is square to {i}{e} at "
                "{i}, and {p}{e} cuts it at {q}. Through {q}, draw a parallel to the pole normal. It cuts {i}{e} at "
                "{c}, the centre of curvature.",
                e=point,
                p=far,
                i=coupler.pole,
                q=meeting,
                c=centre,
            )
        coupler.wanted.insert(1, [place(meeting)])
        return centre


def construct(problem: Problem, request: Request) -> WorkedSolution:
    return work(problem, request, Bobillier)
