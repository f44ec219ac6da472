"""What acts on the bodies from outside: the given loads, gas on a piston, and weights."""

import math
from bisect import bisect_right
from typing import NamedTuple

from polygon.kernel import Line, Move, Point
from polygon.kernel.marks import MarkKind
from polygon.kernel.words import Symbol, figures, joined
from polygon.mechanism.loading import Engine, Mass, Pressure
from polygon.mechanism.model import Slider
from polygon.methods.common.numbering import ring_numbers
from polygon.methods.common.points_at_infinity import Plane, place
from polygon.methods.common.rates import Rates
from polygon.methods.common.senses import sense_words, turning
from polygon.methods.forces.body_loads import BodyLoads, Couple, Force
from polygon.methods.forces.kinematics import Kinematics
from polygon.methods.position.state import SpaceDiagram


class AppliedLoad(NamedTuple):
    """A load as the lever takes it: at a point of its body, which for inertia is the centre of mass."""

    body: str
    load: Force | Couple


def pressure_at(pressure: Pressure, angle: float) -> float:
    """In a straight line between the table's values, and from its last round to its first."""
    angles, values = (*pressure.angles, pressure.angles[0] + pressure.period), (*pressure.values, pressure.values[0])
    angle = angles[0] + (angle - angles[0]) % pressure.period
    index = min(bisect_right(angles, angle), len(angles) - 1)
    share = (angle - angles[index - 1]) / ((angles[index] - angles[index - 1]) or 1.0)
    return values[index - 1] + share * (values[index] - values[index - 1])


def sliding_way(space: SpaceDiagram, rates: Rates, slider: Slider) -> Move[float]:
    """1 or −1 as a slider moves along its guide or back, and 0 at rest."""
    slip = rates.clean(rates.slip[slider].value)
    return space.shapes.given(f"{slider.key}.way", math.copysign(1.0 if slip else 0.0, slip))


def towards_crank(space: SpaceDiagram, piston: Slider) -> Move[Line]:
    board, guide, crank = space.board, space.guides[piston], space.mechanism.links[space.mechanism.drivers[0].name]
    pivot = next((point for point in crank.points if point in space.mechanism.fixed), crank.first)
    ahead = ((place(space.at[pivot]) - place(space.at[piston.point])) / complex(*guide.value.direction)).real > 0
    with board.aside():
        line = board.parallel(guide, space.at[piston.point])
        return line if ahead else board.turn(line, math.pi)


def gas_load(loads: BodyLoads, engine: Engine) -> tuple[Force, object]:
    """The net force of the gas on a piston, and its working."""
    space, driver = loads.space, loads.mechanism.drivers[0]
    sides = {"pressure": (engine.pressure, engine.bore**2)}
    sides |= {"back pressure": (engine.back, engine.rod**2 - engine.bore**2)} if engine.back else {}
    parts, words = [], []
    for name, (pressure, square) in sides.items():
        given = space.shapes.given(name, pressure_at(pressure, driver.place * driver.sense))
        parts.append(loads.board.calculate(lambda p, area: p * area, given, math.pi / 4 * square))
        words.append(f"{pressure.unit.measured(given.value)} × {figures(math.pi / 4 * abs(square))}\u00a0m²")
    size, piston = loads.board.calculate(lambda *own: sum(own), *parts), engine.piston
    return Force(Symbol("F", "L"), space.at[piston.point], towards_crank(space, piston), size), " − ".join(words)


class AppliedLoads:
    def __init__(self, loads: BodyLoads, kinematics: Kinematics) -> None:
        self.loads, self.kinematics, self.space, self.board = loads, kinematics, loads.space, loads.board
        self.all: list[AppliedLoad] = []
        loading, plane = loads.loading, Plane(self.space)
        self.fresh = plane.fresh
        weights = (one.mass * (loading.gravity + kinematics.acceleration.typical) for one in loading.masses)
        gas = [max(map(abs, loading.engine.pressure.values)) * loading.engine.bore**2] if loading.engine else []
        sizes = (abs(one.size) / (1 if one.point else self.space.size) for one in loading.loads)
        loads.typical = max([*sizes, *weights, *gas])

    def apply(self, body: str, load: Force | Couple, drawn: Force | None = None) -> None:
        """`drawn` is a force at its offset, which stands for this force and the couple that follows it."""
        self.all.append(AppliedLoad(body, load))
        if not self.loads.add(body, shown := drawn or load):
            return
        if isinstance(shown, Force):
            self.board.ink(MarkKind.FORCE, shown.at, shown.line, shown.size, label=shown.symbol)
        else:
            points, fixed = self.loads.mechanism.bodies[body], self.loads.mechanism.fixed
            self.board.ink(
                MarkKind.COUPLE,
                self.space.at[min(points, key=lambda one: one not in fixed)],
                shown.size,
                label=shown.symbol,
            )

    def add_given(self) -> None:
        loads, board, space, words = self.loads, self.board, self.space, list[object]()
        with board.step_in(space.diagram):
            for index, given_load in enumerate(loads.loading.loads):
                body, point, size, angle = given_load.body, given_load.point, given_load.size, given_load.angle
                before = sum((one.point or one.body) == (point or body) for one in loads.loading.loads[:index])
                symbol, given = Symbol("F" if point else "T", (point or body) + "'" * before), board.given(size)
                with board.aside():
                    load = (
                        Force(symbol, space.at[point], board.ray(space.at[point], angle), given)
                        if point
                        else Couple(symbol, given)
                    )
                self.apply(body, load)
                way = sense_words(math.cos(angle), math.sin(angle), degrees=True) if point else turning(size)
                words.append((symbol, f" = {given_load.written} {way}"))
            if engine := loads.loading.engine:
                force, working = gas_load(loads, engine)
                self.apply(engine.piston.rider, force)
                words.append(("the gas's ", force.symbol, " = ", working, " = ", loads.unit.measured(force.size.value)))
                board.answers.append(loads.of_force(force, space.diagram.name, "Loads", "the gas load"))
            if engine and engine.resistance:
                way_ = sliding_way(space, self.kinematics.moving, engine.piston)
                drag = board.calculate(lambda sign, size: -sign * size, way_, engine.resistance)
                self.apply(engine.piston.rider, Force(Symbol("R", "F"), force.at, space.guides[engine.piston], drag))
                words.append((Symbol("R", "F"), " against the piston's motion"))
            if words:
                board.stated = len(board.steps)
            board.say("Number the links: {names}.", names=ring_numbers(space, dict(enumerate(loads.numbers, 1))))
            board.say("{loads}", loads=("Draw the loads: ", joined(words, "; "), ".") if words else "")

    def add_weights(self) -> list[Move[Point]]:
        """Mark the centres of mass, with any weights at them. Gives the centres."""
        loads, board, masses = self.loads, self.board, self.loads.loading.masses
        with board.step_in(self.space.diagram, [one.body for one in masses]):
            centres = [self._centre(one) for one in masses]
            board.say("Mark each centre of mass: {names}.", names=joined(dict.fromkeys(centres)))
            if loads.loading.gravity:
                for mass, centre in zip(masses, centres, strict=True):
                    self._weight(mass, centre)
        return centres

    def _weight(self, mass: Mass, centre: Move[Point]) -> None:
        loads, board = self.loads, self.board
        with board.aside():
            down = board.ray(centre, -math.pi / 2)
        weight = Force(self.symbol("W", mass), centre, down, board.given(mass.mass * loads.loading.gravity))
        self.apply(mass.body, weight)
        board.say("The weight {w} is {size}.", w=weight.symbol, size=loads.unit.measured(weight.size.value))

    def symbol(self, letter: str, mass: Mass, lead: str = "") -> Symbol:
        """It has a prime for each earlier mass on the same body."""
        masses = self.loads.loading.masses
        before = [one.body for one in masses[: masses.index(mass)]].count(mass.body)
        return Symbol(letter, f"{lead}{self.loads.numbers[mass.body]}" + "'" * before)

    def _centre(self, mass: Mass) -> Move[Point]:
        board, at = self.board, self.space.at
        if isinstance(mass.centre, str):
            centre = at[mass.centre]
        else:
            link = self.loads.mechanism.links[mass.body]
            with board.aside():
                line = board.rule(at[link.first], at[link.second])
            centre = board.lay_off(line, mass.centre, self.fresh(f"G{self.loads.numbers[mass.body]}"))
        if len(self.loads.mechanism.carriers.get(str(centre.name), ())) < 2:
            board.ink(MarkKind.CENTROID, centre)
        return centre
