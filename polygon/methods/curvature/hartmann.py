"""Hartmann's construction: a point's centre is where its ray meets the line through two tips, those of its own
velocity and of the pole's velocity across that ray."""

import math

from polygon.kernel import Line, Move, Point
from polygon.kernel.marks import MarkKind
from polygon.kernel.words import Name, ScaleIn, Span, Symbol, Unit, figures
from polygon.methods.common.points_at_infinity import finite, place
from polygon.methods.common.result import Request, Vector, WorkedSolution, filled
from polygon.methods.common.senses import sense_words, turning
from polygon.methods.curvature.coupler import ConjugatePair, Coupler
from polygon.methods.curvature.procedure import Procedure, work
from polygon.problem import Problem
from polygon.problem.text.units import RAD_S


class Hartmann(Procedure):
    """Each velocity is drawn `gauge` times as long as its point's distance from the pole."""

    caption = "Hartmann's construction"

    def __init__(self, coupler: Coupler) -> None:
        super().__init__(coupler)
        coupler.results["pole_velocity"] = None

    def find_inflection_circle(self) -> None:
        coupler, board = self.coupler, self.board
        with board.aside():
            omega = self._spin()
            self.gauge = board.given(math.copysign(self._gauge(), omega.value if omega else 1))
        tips = self._velocities(omega)
        parts = [self._part(pair, tip) for pair, tip in zip(coupler.pairs, tips, strict=True)]
        with board.step_in(self.space.diagram):
            lines = [board.parallel(pair.ray, part) for pair, part in zip(coupler.pairs, parts, strict=True)]
            self.tip = board.meet(lines[0], lines[1], self.plane.fresh("U"))
            board.ink(MarkKind.VECTOR, coupler.pole, self.tip, label=Name("u"), owner="pole velocity")
            for part in parts:
                board.ink(MarkKind.SQUARE, part, coupler.pole, self.tip)
            board.say(
                "From the tips of those two parts, draw parallels to their rays. They cross at {tip}. {i}{tip} is "
                "{u}, the velocity at which the pole changes its place.",
                tip=self.tip,
                i=coupler.pole,
                u=Name("u"),
            )
            if omega:
                self._measure(omega)
        coupler.wanted += [[place(point)] for point in (self.tip, *parts, *filter(None, tips))]
        with board.step_in(self.space.diagram):
            tangent = board.rule(coupler.pole, self.tip)
            coupler.set_axes(tangent, board.perpendicular(tangent, coupler.pole))
            reach = board.calculate(lambda u, gauge: -u / gauge, board.measure(coupler.pole, self.tip), self.gauge)
            coupler.inflection_pole = board.lay_off(coupler.normal, reach, self.plane.fresh("P"))
            board.say(
                "{u} lies along the pole tangent. On the normal, mark the inflection pole {p}: the point of the link "
                "whose own velocity is {u}, so that {i}{p} = {i}{tip} / {gauge}.",
                u=Name("u"),
                p=coupler.inflection_pole,
                i=coupler.pole,
                tip=self.tip,
                gauge=figures(abs(self.gauge.value), pad=False),
            )
            coupler.draw_inflection_circle()

    def _spin(self) -> Move[float] | None:
        """The coupler's angular velocity, if a driver moves one of its known points."""
        board, coupler = self.board, self.coupler
        drivers = self.space.mechanism.drivers if self.space.problem.finds else ()
        for driver in [driver for driver in drivers if not (driver.relative_to or driver.is_guessed)]:
            speed = self.space.shapes.given(f"{driver.key}.speed", driver.speed)
            if (
                not driver.slider
                and self.space.plan.turns_with[driver.name] == self.space.plan.turns_with[coupler.link]
            ):
                return speed
            for pair in coupler.pairs:
                if not finite(pair.point) or coupler.near(pair.point, coupler.pole, 1e-6):
                    continue
                arm = board.measure(coupler.pole, pair.point, along=pair.ray)
                if driver.slider and driver.slider == pair.hold.slider:
                    return board.calculate(lambda v, r: -v / r, speed, arm)
                if not driver.slider and driver.name == pair.hold.body and finite(pair.centre):
                    crank = board.measure(pair.centre, pair.point, along=pair.ray)
                    return board.calculate(lambda omega, crank, r: omega * crank / r, speed, crank, arm)
        return None

    def _gauge(self) -> float:
        """A round ratio at which the velocities are about half the mechanism's size, and the pole's not much more."""
        coupler, size = self.coupler, self.plane.size
        points = [pair.anchor for pair in coupler.pairs] + [self.space.at[name] for name in coupler.points]
        far = coupler.pole_from([coupler.inflection_point(pair, None) for pair in coupler.pairs], None)
        longest = max(abs(place(point) - place(coupler.pole)) for point in points)
        most = min(0.55 * size / longest, 1.0)
        most = max(0.4 * most, min(most, size / max(abs(place(far) - place(coupler.pole)), 1e-9 * size)))
        return max(
            t for k in (1, 1.5, 2, 3, 4, 5, 8) if (t := float(f"{k}e{math.floor(math.log10(most))}")) <= most * 1.001
        )

    def _velocity(self, name: str, ray: Move[Line]) -> Move[Point]:
        board, point = self.board, self.space.at[name]
        arm = board.measure(self.coupler.pole, point, along=ray)
        with board.aside():
            tip = board.lay_off(board.perpendicular(ray, point), board.calculate(lambda r, k: r * k, arm, self.gauge))
        board.ink(MarkKind.VECTOR, point, tip, label=Symbol("velocity", name), owner=self.coupler.link)
        board.ink(MarkKind.SQUARE, point, self.coupler.pole, tip)
        return board.same(tip)

    def _velocities(self, omega: Move[float] | None) -> list[Move[Point] | None]:
        board, coupler = self.board, self.coupler
        with board.step_in(self.space.diagram, [coupler.link]):
            tips = [self._velocity(pair.name, pair.ray) if finite(pair.point) else None for pair in coupler.pairs]
            board.say(
                "{link} turns about {i}, so each point's velocity is square to its ray, and in proportion to its "
                "distance from {i}. Any scale will do: draw each {gauge} times that distance.",
                link=Name(coupler.link),
                i=coupler.pole,
                gauge=figures(abs(self.gauge.value), pad=False),
            )
            if omega and abs(omega.value) > 1e-12:
                unit = self.space.units.velocity
                self.readings = (Unit(unit.symbol, unit.size * self.gauge.value / omega.value),)
                spin, scale = (
                    f"{RAD_S.measured(abs(omega.value))} {turning(omega.value)}",
                    ScaleIn(self.space.diagram.name, self.readings[0]),
                )
                board.say(
                    "From the driver, {omega} = {spin}, so {scale}.",
                    omega=Symbol("omega", coupler.link),
                    spin=spin,
                    scale=scale,
                )
        return tips

    def _part(self, pair: ConjugatePair, tip: Move[Point] | None) -> Move[Point]:
        """The pole's velocity across a known ray."""
        board, pole, symbol = self.board, self.coupler.pole, Symbol("pole velocity", pair.name)
        with board.step_in(self.space.diagram, [pair.hold.body]):
            if tip is None:
                with board.aside():
                    unit = board.lay_off(board.parallel(pair.ray, pole), 1)
                    slant = board.rule(pole, board.lay_off(board.perpendicular(pair.ray, unit), self.gauge))
                line = board.parallel(slant, pair.anchor)
                text = (
                    "The ray of {a} turns about {a} as fast as the link does. Through {a}, draw a line at that same "
                    "slope to the ray."
                )
            else:
                line = board.rule(tip, pair.centre) if finite(pair.centre) else board.parallel(pair.ray, tip)
                text = "The ray of {a} turns about {c}, and carries the pole with it. Join {c} to the tip of {v}."
                if not finite(pair.centre):
                    text = (
                        "The ray of {a} does not turn, so the pole crosses with it. From the tip of {v}, draw a "
                        "parallel to the ray."
                    )
            part = board.meet(line, board.perpendicular(pair.ray, pole))
            board.ink(MarkKind.COMPONENT, pole, part, label=symbol, owner="pole velocity")
            board.say(
                text + " On the line square to the ray at {i}, it cuts off {u}, the pole's velocity across that ray.",
                a=pair.anchor,
                c=pair.centre,
                v=Symbol("velocity", pair.name),
                i=pole,
                u=symbol,
            )
        return part

    def _measure(self, omega: Move[float]) -> None:
        coupler, times = self.coupler, self.board.calculate(lambda omega, gauge: omega / gauge, omega, self.gauge)
        coupler.results["pole_velocity"] = vector = Vector(coupler.pole, self.tip, times)
        x, y = filled(vector)
        speed, way = (
            self.space.units.velocity.measured(math.hypot(x, y)),
            sense_words(x, y, degrees=True) if x or y else "",
        )
        answer = coupler.answer(Name("u"), speed, way, Span(coupler.pole, self.tip))
        self.board.say("Measure {paper}, so it is {speed}.", paper=answer.measurement, speed=f"{speed} {way}".strip())

    def conjugate(self, name: str) -> Move[Point]:
        board, coupler, point = self.board, self.coupler, self.space.at[name]
        velocity, symbol = Symbol("velocity", name), Symbol("pole velocity", name)
        with board.step_in(self.space.diagram):
            ray = coupler.ray(name)
            tip = self._velocity(name, ray)
            part = board.meet(board.perpendicular(ray, coupler.pole), board.parallel(ray, self.tip))
            board.ink(MarkKind.COMPONENT, coupler.pole, part, label=symbol, owner="pole velocity")
            board.say(
                "Draw the ray {i}{e}, and {v} square to it, to the same scale. Through {tip}, draw a parallel to the "
                "ray, to find {u}: the pole's velocity across it.",
                i=coupler.pole,
                e=point,
                v=velocity,
                tip=self.tip,
                u=symbol,
            )
        with board.step_in(self.space.diagram):
            line = board.rule(tip, part)
            if not finite(centre := self.plane.cross(ray, line, self.plane.fresh(name + "'"))):
                return coupler.conjugate_by_equation(name)
            text = (
                "Join the tips of {v} and {u}. The ray turns about the point where this line cuts it: {c}, the "
                "centre of curvature."
            )
            board.say(text, v=velocity, u=symbol, c=centre)
        coupler.wanted[1:1] = [[place(tip)], [place(part)]]
        return centre


def construct(problem: Problem, request: Request) -> WorkedSolution:
    return work(problem, request, Hartmann)
