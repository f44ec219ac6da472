"""Speeds from the centres: each link turns about its centre with the frame, and hands on a velocity to the next."""

import math
from collections.abc import Callable
from typing import NamedTuple

from polygon.kernel import Line, Move, Point
from polygon.kernel.marks import MarkKind
from polygon.kernel.record import RecordedStep
from polygon.kernel.words import Name, ScaleIn, Span, Symbol, Unit, figures, measurement, phrase
from polygon.mechanism.model import FRAME, Driver, Slider
from polygon.methods.centres.circle_diagram import Pair, pair
from polygon.methods.centres.kennedy import Centres
from polygon.methods.common.points_at_infinity import Spot, finite, place
from polygon.methods.common.rates import Rates
from polygon.methods.common.result import Vector
from polygon.methods.common.senses import body_name, turning
from polygon.methods.polygons.point_rates import of_crank

# A radius shorter than this, as a share of the mechanism, is too short to divide by.
_SHORTEST = 1e-4


class Velocity(NamedTuple):
    """A signed speed along a line from the point that has it."""

    line: Move[Line]
    speed: Move[float]


class VelocityTransfer(NamedTuple):
    """How a body's motion is found: from a known body, through a driven slider, or with neither, from the polygon.
    A body that is its own source has a known angular velocity."""

    body: str
    source: str | None = None
    ram: Slider | None = None


class CentreSpeeds(Rates):
    def __init__(self, centres: Centres) -> None:
        super().__init__(centres.space)
        self.centres, self.circle_diagram, self.plane = centres, centres.circle_diagram, centres.plane
        self.transfers: dict[str, VelocityTransfer] = {}
        # The velocity of each body that is not turning about a point; for the others, None.
        self.drift: dict[str, Velocity | None] = {}
        self.found: dict[str, tuple[Velocity, RecordedStep | None]] = {}
        self.home: dict[str, str] = {}
        with self.board.aside():
            self.drift[FRAME] = Velocity(self.space.direction[FRAME], self.spin[FRAME])
            for name in self.mechanism.fixed:
                self.found[name], self.home[name] = (self.velocity(FRAME, self.space.at[name]), None), FRAME
        for driver in self.mechanism.drivers:
            if driver.is_guessed:
                self._from_point(driver)
            elif driver.by_point:
                of_crank(self, driver)

    def _from_point(self, driver: Driver) -> None:
        """The given speed of a point turns its link about that link's centre with the frame."""
        assert driver.by_point is not None
        board, name = self.board, driver.by_point.point
        self.slip.clear()
        self.spin = {FRAME: self.spin[FRAME]}
        links = [body for body in self.mechanism.carriers[name] if body in self.mechanism.links]
        body = next((body for body in links if finite(self.centre(body))), None)
        if body is None or not finite(centre := self.centre(body)):
            return
        point, given = self.space.at[name], self.space.shapes.given(f"{name}.speed", driver.by_point.speed)
        with board.step_in(self.diagram, [body]):
            text = "{symbol} is given, and {link} turns about {centre}."
            board.say(
                text, symbol=self.symbol(name), link=Name(body), centre=self.circle_diagram.name(self.links(body))
            )
            with board.aside():
                across = board.perpendicular(board.rule(centre, point), point)
                speed = self.part(Velocity(self.space.paths[name], given), across)
            self._turn(body, speed, (centre, point), self.symbol(name))

    def links(self, first: str, second: str = FRAME) -> Pair:
        return pair(self.circle_diagram.numbers[first], self.circle_diagram.numbers[second])

    def centre(self, first: str, second: str = FRAME) -> Spot | None:
        return None if first == second else self.centres.at.get(self.links(first, second))

    def uses(self, transfer: VelocityTransfer) -> list[Pair]:
        body, source, ram = transfer
        others = [FRAME] if source in (None, body) else [FRAME, source]
        return [self.links(body, other) for other in others] + (
            [self.links(source)] if ram and source and source != FRAME else []
        )

    def ways(self, body: str) -> list[VelocityTransfer]:
        """The transfers that would fix a body's motion now, the book's first."""
        own, found = self.centre(body), []
        if finite(own) and self.space.plan.turns_with[body] in self.spin:
            return [VelocityTransfer(body, body)]
        for slider in self.mechanism.sliders_of[body]:
            other = slider.across(body)
            theirs = self.centre(other)
            turns = finite(own) and finite(theirs) and self.plane.apart(own, theirs) > _SHORTEST
            if slider in self.mechanism.driven and slider in self.slip and (turns or other == FRAME):
                found.append(VelocityTransfer(body, other, slider))
        for source in self.drift:
            common = self.centre(body, source)
            if finite(common) and source != FRAME and own and self.plane.apart(own, common) > _SHORTEST:
                found.append(VelocityTransfer(body, source))
        return sorted(
            found, key=lambda way: not way.ram and self.links(body, way.source or FRAME) not in self.centres.primary
        )

    def find_all(self) -> None:
        """Work along the pins while that serves, and then through any common centre."""
        waiting = [body for body in self.circle_diagram.bodies.values() if body != FRAME]
        while waiting:
            best = self._next(waiting) or VelocityTransfer(waiting[0])
            self.take(best, lambda point: True)
            waiting.remove(best.body)

    def _next(self, waiting: list[str]) -> VelocityTransfer | None:
        distant = None
        for way in (way for body in waiting for way in self.ways(body)[:1]):
            if way.ram or way.source == way.body or self.links(way.body, way.source or FRAME) in self.centres.primary:
                return way
            distant = distant or way
        return distant

    def velocity(self, body: str, point: Move[Point]) -> Velocity:
        """The velocity of whichever point of a body lies here."""
        board, drift, centre = self.board, self.drift[body], self.centre(body)
        if drift:
            return Velocity(board.parallel(drift.line, point), drift.speed)
        assert finite(centre)
        speed = board.calculate(lambda omega, r: omega * r, self.spin_of(body), board.measure(centre, point))
        return Velocity(board.perpendicular(board.rule(centre, point), point), speed)

    def part(self, velocity: Velocity, along: Move[Line]) -> Move[float]:
        return self.board.measure(*self._ends(velocity), along=along)

    def _ends(self, velocity: Velocity) -> tuple[Move[Point], Move[Point]]:
        with self.board.aside():
            line = self.board.parallel(velocity.line, self.board.point(0, 0))
            return self.board.lay_off(line, 0), self.board.lay_off(line, velocity.speed)

    def vector(self, point: str) -> Vector | None:
        return Vector(*self._ends(self.found[point][0])) if point in self.found else None

    def relative(self, asked: Symbol) -> None:
        with self.board.step_in(self.diagram):
            own = [self.symbol(point) for point in (asked.of, asked.relative_to)]
            self.board.say("Take {second} from {first}, as vectors.", first=own[0], second=own[1])
            tail, head = (self._ends(self.found[point][0])[1] for point in (asked.relative_to, asked.of))
            self.announce(self.of_vector(asked, Vector(tail, head)))

    def take(self, transfer: VelocityTransfer, wanted: Callable[[str], bool]) -> None:
        """Find a body's motion in one step, and in another the velocities of its points."""
        board, (body, source, ram) = self.board, transfer
        self.transfers[body], self.drift[body] = transfer, None
        if source is None:
            self._from_polygon(body)
        elif source != body:
            with board.step_in(self.diagram, [source, body]):
                self._by_ram(body, source, ram) if ram else self._by_common_centre(body, source)
        if points := [point for point in self.mechanism.bodies[body] if point not in self.found and wanted(point)]:
            with board.step_in(self.diagram, [body]) as step:
                self._say_motion(body)
                for name in points:
                    self._point(body, name, step)

    def _say_motion(self, body: str) -> None:
        text = "{link} turns about {centre} at {spin}, so each of its points moves square to its radius from there."
        if self.drift[body]:
            text = "{link} is not turning, so all its points move alike."
        spin = self.angular_unit.measured(abs(self.clean_spin(body)))
        self.board.say(text, link=body_name(body), centre=self.circle_diagram.name(self.links(body)), spin=spin)

    def _point(self, body: str, name: str, step: RecordedStep) -> None:
        board, point, centre = self.board, self.space.at[name], self.centre(body)
        with board.aside():
            self.found[name], self.home[name] = (self.velocity(body, point), step), body
        vector = self.vector(name)
        assert vector is not None
        if self.drift[body] or not finite(centre):
            self.announce(self.of_vector(self.symbol(name), vector))
            return
        radius = self._radius(centre, point, body)
        answer = self.of_vector(self.symbol(name), vector, measurement(Span(centre, point), radius, self.diagram.name))
        board.answers.append(answer)
        board.say(
            "Measure {paper}: {symbol} = {omega} × {span} = {working} = {value}.",
            paper=answer.measurement,
            symbol=answer.symbol,
            omega=self._omega(body),
            span=Span(centre, point),
            working=f"{figures(abs(self.clean_spin(body)))} × {self.number(radius)}",
            value=(answer.value, " " if answer.sense else "", answer.sense),
        )

    def _omega(self, body: str) -> Symbol:
        """A block turns with its guide."""
        guides = (slider.guide for slider in self.mechanism.sliders_of[body])
        return Symbol("omega", body if body in self.mechanism.links else next(guides))

    def _radius(self, centre: Move[Point], point: Move[Point], body: str) -> float:
        """Show a radius that is measured, and give its length."""
        self.board.ink(MarkKind.FOCUS, centre, point, passing=True)
        if self.links(body) not in self.centres.primary:
            self.board.ink(MarkKind.DASHED, centre, point, owner=body)
        length: float = self.board.measure(centre, point).value
        return length if length > 1e-10 * self.space.size else 0.0

    def _by_common_centre(self, body: str, source: str) -> None:
        board, own, common = self.board, self.centre(body), self.centre(body, source)
        assert finite(common)
        with board.aside():
            velocity = self.velocity(source, common)
        pin = next((name for name in self.mechanism.bodies[body] if name in self.mechanism.bodies[source]), None)
        point = self.space.at[pin] if pin else common
        speed = (Symbol("velocity", pin) if pin else Name("v"), self.clean(velocity.speed.value))
        board.ink(MarkKind.FOCUS, point, passing=True)
        names = {"point": point, "source": body_name(source), "body": body_name(body)}
        text = "{point} has the same velocity on {source} as on {body}: {symbol} = {speed}."
        board.say(text, symbol=speed[0], speed=self.unit.measured(abs(speed[1])), **names)
        if not finite(own):
            self.drift[body] = velocity
            self.spin.setdefault(self.space.plan.turns_with[body], self.spin[FRAME])
            text = "{centre} is at infinity, so {body} is not turning, and moves with that point."
            board.say(text, centre=self.circle_diagram.name(self.links(body)), **names)
            return
        with board.aside():
            across = self.part(velocity, board.perpendicular(board.rule(own, point), point))
        self._turn(body, across, (own, point), speed[0])

    def _turn(self, body: str, speed: Move[float], ends: tuple[Move[Point], Move[Point]], symbol: object) -> None:
        """A body's angular velocity, from a speed square to a radius."""
        board, radius = self.board, self._radius(*ends, body)
        spin = self.spin[self.space.plan.turns_with[body]] = board.calculate(
            lambda v, r: v / r, speed, board.measure(*ends)
        )
        answer = self.of_link(link := self._omega(body).of, measurement(Span(*ends), radius, self.diagram.name))
        board.answers.append(answer)
        if link != body:
            board.say("The block turns with {link}.", link=Name(link))
        board.say(
            "Measure {paper}. Then {omega} = {symbol} / {span} = {working}.",
            paper=answer.measurement,
            omega=self._omega(body),
            symbol=symbol,
            span=Span(*ends),
            working=(
                f"{self.number(self.clean(speed.value))} / {self.number(radius)} = {answer.value} {answer.sense}"
            ).strip(),
        )
        if answer.sense:
            board.ink(MarkKind.SENSE, *ends, spin, owner=body, passing=True)

    def _by_ram(self, body: str, source: str, ram: Slider) -> None:
        board, guide, given = self.board, self.space.guides[ram], self.unit.measured(abs(self.slip[ram].value))
        board.say("{name} is driven along its guide at {speed}.", name=Name(ram.name), speed=given)
        board.ink(MarkKind.FOCUS, self.space.at[ram.point], passing=True)
        if source == FRAME:
            self.drift[body] = Velocity(guide, self.slip[ram])
            return
        ends = self.centre(ram.rider), self.centre(ram.guide)
        assert finite(ends[0])
        assert finite(ends[1])
        board.say(
            "The two turn alike about their own centres, so that is their angular speed times the distance between "
            "those."
        )
        with board.aside():
            across = self.part(
                Velocity(guide, self.slip[ram]), board.perpendicular(board.rule(ends[0], ends[1]), ends[0])
            )
        self._turn(ram.guide, across, (ends[0], ends[1]), Symbol("velocity", ram.name, ram.guide, "on"))

    def _from_polygon(self, body: str) -> None:
        why = phrase("No centre hands on a velocity to {body} in this position.", body=body_name(body))
        polygon, board = self.centres.polygon(why), self.board
        with board.step_in(self.diagram, [body]):
            self.spin[self.space.plan.turns_with[body]] = polygon.spin_of(body)
            text = "From the polygon, {body} turns at {spin}."
            rate = f"{self.angular_unit.measured(abs(self.clean_spin(body)))} {turning(self.clean_spin(body))}".strip()
            board.say(text, body=body_name(body), spin=rate)
            if not finite(self.centre(body)):
                ends = polygon.pole, polygon.at[self.mechanism.bodies[body][0]]
                with board.aside():
                    self.drift[body] = Velocity(board.rule(*ends), board.measure(*ends))

    def slide(self, slider: Slider) -> None:
        """The sliding speed: what is left of a slider's velocity when that of the guide under it is taken away."""
        board, guide, point = self.board, self.space.guides[slider], self.space.at[slider.point]
        with board.aside():
            own, under = (self.velocity(body, point) for body in (slider.rider, slider.guide))
            self.slip[slider] = board.calculate(lambda a, b: a - b, self.part(own, guide), self.part(under, guide))
        if slider.coincident:
            self.found[slider.coincident] = under, None
        if slider.guide != FRAME:
            with board.step_in(self.diagram, [slider.guide, slider.rider]):
                board.ink(MarkKind.FOCUS, point, passing=True)
                if slider.coincident and slider.coincident not in self.space.at:
                    self.space.at[slider.coincident] = board.same(point, slider.coincident)
                board.say(
                    "The point of {guide} under {point} moves at {speed}. What {point} has besides is its sliding.",
                    guide=Name(slider.guide),
                    point=Name(slider.point),
                    speed=self.unit.measured(abs(self.clean(under.speed.value))),
                )
                if vector := slider.coincident and self.vector(slider.coincident):
                    board.answers.append(self.of_vector(self.symbol(slider.coincident or ""), vector))
                self.announce(self.of_slider(slider))

    def draw_arrows(self) -> tuple[list[list[complex]], tuple[Unit, ...]]:
        """Each velocity at its point, as the way that it would go in a round time. Gives the tips and their unit."""
        board, drawn = self.board, {name: found for name, found in self.found.items() if found[1]}
        fastest = self.clean(max((abs(velocity.speed.value) for velocity, _ in drawn.values()), default=0.0))
        if not fastest:
            return [], ()
        most = 0.42 * self.plane.size / fastest
        time = max(t for k in (1, 2, 4, 5) if (t := k * 10.0 ** math.floor(math.log10(most))) <= most * 1.001)
        reading, tips = Unit(self.unit.symbol, self.unit.size * time), []
        for index, (name, (velocity, step)) in enumerate(drawn.items()):
            assert step is not None
            with board.amending(step):
                with board.aside():
                    tip = board.lay_off(velocity.line, board.calculate(lambda speed: speed * time, velocity.speed))
                board.ink(MarkKind.VECTOR, self.space.at[name], tip, label=self.symbol(name))
                if not index:
                    board.say("Draw the velocities to the scale {scale}.", scale=ScaleIn(self.diagram.name, reading))
            tips.append([place(tip)])
        return tips, (reading,)
