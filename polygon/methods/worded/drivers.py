"""From given rates to drivers: which members drive, what each sense in words comes to, and what is repeated."""

import cmath
import math
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

from polygon.errors import MechanismError, counted, listed
from polygon.mechanism.determinacy import inputs
from polygon.mechanism.mobility import check_drivers, expected_freedoms, point_on_link
from polygon.mechanism.model import FRAME, Driver, Mechanism
from polygon.mechanism.planner import plan
from polygon.mechanism.rank import Jacobian, guided, row_of
from polygon.mechanism.stages import ClosingPart, Plan, Trial
from polygon.mechanism.statement import Rate, Sense, as_key, where
from polygon.methods.common.given import GivenRate
from polygon.methods.common.result import filled
from polygon.methods.common.senses import sense_words
from polygon.methods.polygons.acceleration import AccelerationPolygon
from polygon.methods.polygons.point_rates import at_rest
from polygon.methods.polygons.steps import draw_polygon
from polygon.methods.polygons.vector_diagram import VectorDiagram
from polygon.methods.polygons.vector_equations import VectorEquations
from polygon.methods.polygons.velocity import VelocityPolygon
from polygon.methods.position.from_drivers import choose_assembly
from polygon.methods.position.from_facts.placement import as_driver
from polygon.methods.position.joint_check import direction_of, on_guide
from polygon.methods.position.wheel_phases import rephased
from polygon.methods.worded.free_link import given_rates
from polygon.methods.worded.placed import Drive, PlacedProblem, draw_placed

# A direction that is given agrees with a path within this angle. A word such as "down" only has to lean its way.
_ALONG = math.radians(0.5)
# A rate that repeats others is held to half a unit in its last figure, but within these shares of it.
_RATE_SLACK = 0.005, 0.02
# A stand-in driver is near a toggle if it makes any point move this many times as fast as its own size would suggest.
_FAST = 20


class DriverChoice:
    """The problem's drivers are still to be chosen. `notes` gathers what is worth saying of the choice."""

    def __init__(self, problem: PlacedProblem) -> None:
        assert problem.statement is not None
        self.problem, self.at = problem, problem.placement.at
        given = given_rates(problem.mechanism, problem.statement, self.at)
        self.mechanism, self.speeds, self.accelerations, self.unmoved = given
        self.facts = problem.statement.facts
        self.notes: list[str] = []
        # For a point that is on no crank or guide: the member that drives in its place, and the point's velocity then.
        self._stand_ins: dict[str, tuple[Driver, complex]] = {}

    def driven(self) -> PlacedProblem:
        if not self.speeds:
            return self._without_speeds()
        driving = self._driving_speeds()
        rates = [self._signed(rate, "speed") for rate in driving]
        problem = self._with([self._driver(rate) for rate in rates])
        velocity = None
        if any(rate not in driving for rate in self.speeds) or any(
            self._needs_speed(rate, rates) for rate in self.accelerations
        ):
            velocity = _velocity_polygon(problem)
            rates += [self._checked(rate, velocity, driving) for rate in self.speeds if rate not in driving]
        problem, later = self._accelerated(problem, rates, velocity)
        asked = any(ask.quantity in ("acceleration", "alpha", "coriolis", "zero") for ask in problem.asks)
        free = [slider.name for slider in self.mechanism.sliders if slider.free]
        finds = ("velocity",) if free and not (later or asked or problem.loading.acts) else ("velocity", "acceleration")
        accelerated = {rate.subject for rate in self.accelerations}
        if (straight := [name for name in free if name not in accelerated]) and "acceleration" in finds:
            self.notes.append(
                f"The accelerations take the path of {listed(straight)} to be straight, as no curved one is given."
            )
        given = tuple(rate for rate in (*rates, *later) if rate.written and not math.isnan(rate.value))
        return replace(problem, finds=finds, drive=problem.drive._replace(rates=given, unmoved=self.unmoved))

    def _jacobian(self) -> Jacobian:
        jacobian = Jacobian(guided(self.mechanism))
        jacobian.hold_dimensions()
        return jacobian

    def _without_speeds(self) -> PlacedProblem:
        """Centres and curvature only need the mechanism to be able to move, so it is given drivers at unit speed."""
        placing = [driver for fact in self.facts if (driver := as_driver(fact, self.mechanism))]
        members, jacobian = [*placing, *inputs(self.mechanism)], self._jacobian()
        chosen = [one for one in members if jacobian.freedoms and jacobian.add(row_of(one)) is None] or members[:1]
        with suppress(MechanismError):
            return replace(self._with([self._placed(one)._replace(speed=1.0) for one in chosen]), finds=())
        return replace(self.problem, finds=())

    def _driving_speeds(self) -> list[Rate]:
        given = [rate for rate in self.speeds if not math.isnan(rate.value)]
        # Of speeds that repeat each other, the one that comes with a place is likeliest to be the book's own.
        placed = [fact.path[:2] for fact in self.facts]
        own = sorted((rate for rate in given if rate.member.name), key=lambda rate: rate.path[:2] not in placed)
        if len(own) == len(given) == expected_freedoms(self.mechanism) == len({rate.member.key for rate in own}):
            return own
        jacobian = self._jacobian()
        freedoms = jacobian.freedoms
        # Accelerations are the same whatever steady velocity is added, so a point that has none is taken at rest.
        resting = [rate for rate in self.accelerations if rate.member.slider and rate.subject in self.unmoved]
        own += [Rate(rate.member, 0.0) for rate in resting]
        if freedoms <= 1 and given:
            return next(([rate] for rate in own if not jacobian.settles(row_of(rate.member))), (own or given)[:1])
        driving = [rate for rate in own if jacobian.add(row_of(rate.member)) is None]
        if not jacobian.freedoms:
            return driving
        raise self._too_few_speeds(jacobian, freedoms, given)

    def _too_few_speeds(self, jacobian: Jacobian, freedoms: int, given: Sequence[Rate]) -> MechanismError:
        spare = next((one for one in inputs(self.mechanism) if not jacobian.settles(row_of(one))), None)
        if spare:
            name, example = spare.name, '"1 m/s"' if spare.slider else '"10 rad/s ccw"'
        else:
            taken = {*self.mechanism.fixed, *(rate.subject for rate in given)}
            name, example = min(self.mechanism.carriers, key=lambda point: point in taken), '"1 m/s right"'
        given_for = f"only the speed of {listed(rate.subject for rate in given)} is given" if given else "no speed"
        return MechanismError(
            f"The chain has {counted(freedoms, 'degree')} of freedom, but {given_for}. Add a driver, as in "
            f"{as_key(name)} = {{ speed = {example} }} under [drivers], or look for a missing link, pin or "
            f"slider.{point_on_link(self.mechanism)}"
        )

    def _placed(self, member: Driver) -> Driver:
        """With its place as it was given, or else as it is measured."""
        for fact in self.facts if not member.relative_to else ():
            if isinstance(fact.datum, str) and (own := as_driver(fact, self.mechanism)) and own.key == member.key:
                return member._replace(place=own.place, datum=own.datum)
        if member.slider:
            return member._replace(place=on_guide(self.mechanism, self.at, member.key).real)
        way, base = (direction_of(self.mechanism, self.at, str(body)) for body in member.coordinates)
        return member._replace(place=cmath.phase(way / base) % math.tau, datum=None, quoted_from="")

    def _driver(self, rate: GivenRate, driver: Driver | None = None) -> Driver:
        """A point's rate comes to its driver's own by the point's speed when that moves at unit speed."""
        member, value = rate.member, rate.value
        driver = driver or self._placed(member)
        if member.by_point and driver.by_point:
            driver = driver._replace(by_point=driver.by_point.with_rate(rate.key, value))
            value = (value - self._of_pivot(rate)) / abs(self._unit_velocity(member))
        if rate.key == "acceleration":
            return driver._replace(acceleration=value)
        written = "" if member.by_point else rate.written
        return driver._replace(
            speed=value, sense=-1 if value < 0 else member.sense if not value else 1, written=written
        )

    def _of_pivot(self, rate: GivenRate) -> float:
        """How much of a point's rate it shares with the point that it turns about, if that one is moving too."""
        pivot = rate.member.by_point and rate.member.by_point.pivot
        for own in self.speeds if rate.key == "speed" else self.accelerations:
            if own.member.slider and own.member.slider.free and own.subject == pivot:
                shared = self._signed(self._turned(own), rate.key)
                return shared.value * ((shared.way or 0j) / (rate.way or 1)).real
        return 0.0

    def _with(self, drivers: Sequence[Driver]) -> PlacedProblem:
        mechanism = rephased(replace(self.mechanism, drivers=tuple(drivers)), self.at)
        return replace(self.problem, mechanism=mechanism, drive=Drive(self._plan(mechanism)))

    def _plan(self, mechanism: Mechanism) -> Plan:
        """A group or a redundant link is tried in this position, to find a plan that is sound here."""
        order = plan(mechanism)
        if any(isinstance(stage, Trial | ClosingPart) for stage in order.stages):
            placing = replace(mechanism, drivers=tuple(one._replace(by_point=None) for one in mechanism.drivers))
            assembler = choose_assembly(replace(self.problem, mechanism=placing))[0]
            if not assembler.sound and assembler.space.redundant:
                check_drivers(mechanism)
            return assembler.space.plan
        return order

    def _stand_in(self, rate: Rate) -> Driver:
        """The member whose rate is found by false position from a point's."""
        point = rate.subject
        if point not in self._stand_ins:
            if self._jacobian().freedoms > 1:
                raise MechanismError(
                    f"{where(rate.path)}: with several degrees of freedom, the path of {point} is not known. Give "
                    "this rate on a link or a slider."
                )
            tried = []
            for member in inputs(self.mechanism):
                with suppress(MechanismError):
                    polygon = _velocity_polygon(self._with([self._placed(member)._replace(speed=1.0)]))
                    fastest = max(abs(complex(*corner.value)) for corner in polygon.at.values()) / polygon.typical
                    velocity = _vector(polygon, point)
                    tried.append((fastest, member, velocity if polygon.clean(abs(velocity)) else 0j))
                    if fastest < _FAST:
                        break
            if not tried or not (best := min(tried, key=lambda one: one[0]))[2]:
                raise at_rest(point)
            self._stand_ins[point] = best[1:]
        return self._stand_ins[point][0]._replace(by_point=rate.member.by_point)

    def _unit_velocity(self, member: Driver) -> complex:
        """The velocity of a slider along its guide, or of a point, when its member moves at unit speed."""
        if slider := member.slider if not member.by_point else None:
            return direction_of(self.mechanism, self.at, slider.guide) * cmath.exp(1j * slider.angle)
        assert member.by_point is not None
        point, pivot = member.by_point.point, member.by_point.pivot
        return 1j * (self.at[point] - self.at[pivot]) if pivot else self._stand_ins[point][1]

    def _signed(self, rate: Rate, key: str, speed: float = 0.0) -> GivenRate:
        member = rate.member if rate.member.name else self._stand_in(rate)
        way = self._unit_velocity(member) if member.slider or member.by_point else None
        way = way and way / abs(way)
        sign = self._sign(rate, rate.sense, way or 0j, speed) if rate.sense and rate.value else 1.0
        return GivenRate(member, key, rate.value * sign, rate.written, way)

    def _sign(self, rate: Rate, sense: Sense, way: complex, speed: float) -> float:
        if sense.kind in ("accelerating", "retarding"):
            if not speed and sense.kind == "retarding":
                raise MechanismError(f"{where(rate.path)}: {rate.subject} is at rest, so it cannot be retarding.")
            return math.copysign(1, speed or rate.member.sense) * (1 if sense.kind == "accelerating" else -1)
        point = rate.member.slider.point if rate.member.slider else rate.subject
        wanted, words = (
            cmath.exp(1j * sense.angle),
            sense_words(math.cos(sense.angle), math.sin(sense.angle), degrees=True),
        )
        if sense.point:
            wanted = (self.at[sense.point] - self.at[point]) * (1 if sense.kind == "towards" else -1)
            words = f"{sense.kind} {sense.point}"
        leaning = abs(cmath.phase(wanted / way)) if abs(wanted) > 1e-9 * self.mechanism.size else math.pi / 2
        sign, off = (1.0, leaning) if leaning < math.pi / 2 else (-1.0, math.pi - leaning)
        ways = [sense_words(one.real, one.imag, degrees=True) for one in (sign * way, -sign * way)]
        if off > (_ALONG if sense.kind == "direction" else math.pi / 2 - _ALONG):
            cure = "Remove its direction, and give its sense in a word" if sense.kind == "direction" else "Say which"
            raise MechanismError(
                f"{where(rate.path)}: {rate.subject} can only move {ways[0]} or {ways[1]} here, and not {words}. "
                f'{cure}, as in "{rate.written or "1 m/s"} {_word(sign * way)}".'.replace("\u00a0", " ")
            )
        if off > _ALONG and not sense.point:
            is_part = rate.path[-1] == "acceleration" and not rate.member.slider
            how = "as the tangential part only, along" if is_part else "along"
            self.notes.append(f"{where(rate.path)} is taken {how} the path of {rate.subject}, which is {ways[0]}.")
        return sign

    def _needs_speed(self, rate: Rate, speeds: Sequence[GivenRate]) -> bool:
        """Whether an acceleration is said to gain or lose a speed that is not given."""
        gains = rate.sense is not None and rate.sense.kind in ("accelerating", "retarding")
        return gains and not any(one.member.key == rate.member.key for one in speeds)

    def _measured(self, rate: GivenRate, polygon: VectorDiagram) -> float:
        """The rate that a member has in a polygon."""
        member = rate.member
        if rate.way is None:
            return polygon.clean_spin(member.name) - polygon.clean_spin(member.relative_to or FRAME)
        if member.slider in polygon.slip and not member.by_point:
            return polygon.clean(polygon.slip[member.slider].value)
        point = member.by_point.point if member.by_point else self.mechanism.bodies[member.slider.rider][0]  # type: ignore[union-attr]
        return polygon.clean((_vector(polygon, point) / rate.way).real)

    def _checked(self, rate: Rate, polygon: VectorDiagram, driving: Sequence[Rate], speed: float = 0.0) -> GivenRate:
        """A rate that only repeats others."""
        given = self._signed(rate, polygon.key, speed)._replace(drives=False)
        true, what = self._measured(given, polygon), "direction" if math.isnan(rate.value) else polygon.key
        others = f"the {polygon.key} of {listed(one.subject for one in driving)}" if what != "direction" else "its path"
        least, most = (share * abs(true) for share in _RATE_SLACK)
        if abs(true - given.value) > min(max(rate.slack, least), most):
            unit = polygon.angular_unit if given.way is None else polygon.unit
            sense = (
                ("anticlockwise" if true > 0 else "clockwise")
                if given.way is None
                else sense_words(*_parts(given.way * true))
            )
            raise MechanismError(
                f"{where(rate.path)} is one rate too many, and contradicts the others: by {others}, that of "
                f"{rate.subject} is {unit.measured(abs(true))}{' ' + sense if true else ''}. Remove one of them."
            )
        self.notes.append(
            f"{where(rate.path)} is not needed: the {what} of {rate.subject} follows from {others}. It agrees to the "
            "figures given."
        )
        return given

    def _accelerated(
        self, problem: PlacedProblem, speeds: Sequence[GivenRate], velocity: VectorDiagram | None
    ) -> tuple[PlacedProblem, list[GivenRate]]:
        """Members that have a speed move steadily, as far as the accelerations that are given leave them free to."""

        def speed_of(rate: Rate) -> float:
            if velocity:
                return self._measured(self._signed(rate._replace(sense=None), "speed"), velocity)
            return next((one.value for one in speeds if one.member.key == rate.member.key), 0.0)

        drivers = problem.mechanism.drivers
        given = {rate: self._signed(self._turned(rate), "acceleration", speed_of(rate)) for rate in self.accelerations}
        own = [next((one for one in given.values() if _same(one.member, driver)), None) for driver in drivers]
        if sum(map(bool, own)) == len(given):
            drivers = tuple(self._driver(rate, one) if rate else one for rate, one in zip(own, drivers, strict=True))
            return replace(problem, mechanism=replace(problem.mechanism, drivers=drivers)), list(given.values())
        jacobian = self._jacobian()
        driving = [rate for rate, one in given.items() if jacobian.add(row_of(one.member)) is None] or list(given)[:1]
        steady = [one._replace(by_point=None) for one in drivers if not jacobian.settles(row_of(one))]
        if len(steady) > jacobian.freedoms:
            raise MechanismError(
                f"the acceleration of {listed(rate.subject for rate in driving)} does not say which of "
                f"{listed((one.name for one in steady), 'and')} moves steadily. Give that one acceleration = 0."
            )
        drivers = (*(self._driver(given[rate]) for rate in driving), *steady)
        turned = {one.key: one for driver in drivers if (one := driver.slider)}
        sliders = tuple(turned.get(one.key, one) for one in self.mechanism.sliders)
        mechanism = rephased(replace(self.mechanism, drivers=drivers, sliders=sliders), self.at)
        problem = replace(problem, drive=problem.drive._replace(accelerated=(mechanism, self._plan(mechanism))))
        rates = [given[rate] for rate in driving]
        if len(driving) < len(given):
            polygon = AccelerationPolygon(
                speeds_drawn := _velocity_polygon(problem), speeds_drawn.acceleration_equations()
            )
            draw_polygon(polygon)
            rates += [self._checked(rate, polygon, driving, speed_of(rate)) for rate in given if rate not in driving]
        return problem, rates

    def _turned(self, rate: Rate) -> Rate:
        """A free point may be accelerating in another direction than it is moving."""
        slider, sense = rate.member.slider, rate.sense
        if (
            slider
            and slider.free
            and sense
            and sense.kind == "side"
            and abs(math.sin(sense.angle - slider.angle)) > 1e-9
        ):
            return rate._replace(member=rate.member._replace(slider=slider._replace(angle=sense.angle)))
        return rate


def _same(member: Driver, driver: Driver) -> bool:
    """Whether two rates are of one thing, and not, say, of a crank and of its pin."""
    points = [one.by_point and one.by_point.point for one in (member, driver)]
    return (member.key, member.slider, member.relative_to, points[0]) == (
        driver.key,
        driver.slider,
        driver.relative_to,
        points[1],
    )


def _velocity_polygon(problem: PlacedProblem) -> VelocityPolygon:
    space = draw_placed(problem)
    polygon = VelocityPolygon(space, VectorEquations(space.mechanism, space.plan))
    draw_polygon(polygon)
    return polygon


def _vector(polygon: VectorDiagram, point: str) -> complex:
    return complex(*filled(polygon.vector(point)))


def _parts(vector: complex) -> tuple[float, float]:
    return vector.real, vector.imag


def _word(way: complex) -> str:
    return ("right", "up", "left", "down")[round(cmath.phase(way) / (math.pi / 2)) % 4]
