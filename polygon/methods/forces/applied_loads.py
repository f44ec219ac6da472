"""What acts on the bodies from outside: the given loads, gas on a piston, weights, and by D'Alembert, inertia."""

import math
from bisect import bisect_right
from typing import Any, NamedTuple

from polygon.kernel import Line, Move, Point
from polygon.kernel.marks import MarkKind
from polygon.kernel.record import Answer
from polygon.kernel.words import Name, OnPaper, ScaleOf, Symbol, figures, joined, phrase
from polygon.mechanism.loading import Engine, Mass, Pressure
from polygon.mechanism.model import Slider
from polygon.methods.common.numbering import ring_numbers
from polygon.methods.common.points_at_infinity import Plane, place
from polygon.methods.common.rates import Rates
from polygon.methods.common.result import Result, Vector
from polygon.methods.common.senses import body_name, sense_words, turning
from polygon.methods.forces.body_loads import BodyLoads, Couple, Force, stated
from polygon.methods.forces.kinematics import Images, Kinematics
from polygon.methods.position.state import SpaceDiagram
from polygon.problem.text.force_units import JOULE, KILOGRAM
from polygon.problem.text.units import DEGREES

INERTIA = "Inertia"


class Applied(NamedTuple):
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
    return space.shapes.given(f"{slider.key}.way", math.copysign(bool(slip), slip))


def towards_crank(space: SpaceDiagram, piston: Slider) -> Move[Line]:
    board, guide, crank = space.board, space.guides[piston], space.mechanism.links[space.mechanism.drivers[0].name]
    pivot = next((point for point in crank.points if point in space.mechanism.fixed), crank.first)
    ahead = ((place(space.at[pivot]) - place(space.at[piston.point])) / complex(*guide.value.direction)).real > 0
    with board.aside():
        line = board.parallel(guide, space.at[piston.point])
        return line if ahead else board.turn(line, math.pi)


def gas_load(bench: BodyLoads, engine: Engine) -> tuple[Force, object]:
    """The net force of the gas on a piston, and its working."""
    space, driver = bench.space, bench.mechanism.drivers[0]
    sides = {"pressure": (engine.pressure, engine.bore**2)}
    sides |= {"back pressure": (engine.back, engine.rod**2 - engine.bore**2)} if engine.back else {}
    parts, words = [], []
    for name, (pressure, square) in sides.items():
        given = space.shapes.given(name, pressure_at(pressure, driver.place * driver.sense))
        parts.append(bench.board.calculate(lambda p, area: p * area, given, math.pi / 4 * square))
        words.append(f"{pressure.unit.measured(given.value)} × {figures(math.pi / 4 * abs(square))}\u00a0m²")
    size, piston = bench.board.calculate(lambda *own: sum(own), *parts), engine.piston
    return Force(Symbol("F", "L"), space.at[piston.point], towards_crank(space, piston), size), " − ".join(words)


def state_loading(bench: BodyLoads) -> None:
    loading, data, length = bench.loading, bench.board.data, bench.space.units.length
    for body, point, size, angle, written in loading.loads:
        along = (
            (" at ", Name(point), f", at {DEGREES.stated(angle % math.tau)}")
            if point
            else (f" {turning(size)} on ", Name(body))
        )
        data.append((written, along))
    for mass in loading.masses:
        centre = Name(mass.centre) if isinstance(mass.centre, str) else f"{length.stated(mass.centre)} along it"
        spread = (
            f", radius of gyration {length.measured(math.sqrt(mass.inertia / mass.mass))}"
            if mass.inertia and mass.mass
            else ""
        )
        data.append(
            (body_name(mass.body), f" has {mass.written}", (" at ", centre, spread) if " " not in mass.body else "")
        )
    if engine := loading.engine:
        data.append(
            f"bore {length.stated(engine.bore)}" + f", piston rod {length.stated(engine.rod)}" * bool(engine.rod)
        )
        for name, one in (("pressure", engine.pressure), ("back pressure", engine.back)):
            data += (
                [f"{name} {one.unit.stated(one.values[0]) if len(one.values) == 1 else 'from a table'}"] if one else []
            )
        data += [f"resistance {loading.force.stated(engine.resistance)}"] * bool(engine.resistance)
    data += [
        (Name("μ"), f" = {figures(mu, pad=False)} at ", Name(slider.name)) for slider, mu in loading.friction.items()
    ]
    data += [(Name("g"), f" = {figures(loading.gravity, 4, pad=False)}\u00a0m/s²")] * bool(loading.gravity)
    data += [f"efficiency {figures(100 * loading.efficiency, pad=False)}%"] * (loading.efficiency < 1)


class Loader:
    def __init__(self, bench: BodyLoads, motion: Kinematics) -> None:
        self.bench, self.motion, self.space, self.board = bench, motion, bench.space, bench.board
        self.applied: list[Applied] = []
        self.results: dict[str, Any] = {}
        loading, plane = bench.loading, Plane(self.space)
        self.fresh = plane.fresh
        weights = (one.mass * (loading.gravity + motion.acceleration.typical) for one in loading.masses)
        gas = [max(map(abs, loading.engine.pressure.values)) * loading.engine.bore**2] if loading.engine else []
        sizes = (abs(one.size) / (1 if one.point else self.space.size) for one in loading.loads)
        bench.typical = max([*sizes, *weights, *gas])

    def apply(self, body: str, load: Force | Couple, drawn: Force | None = None) -> None:
        """`drawn` is a force at its offset, which stands for this force and the couple that follows it."""
        self.applied.append(Applied(body, load))
        if not self.bench.put(body, shown := drawn or load):
            return
        if isinstance(shown, Force):
            self.board.ink(MarkKind.FORCE, shown.at, shown.line, shown.size, label=shown.symbol)
        else:
            points, fixed = self.bench.mechanism.bodies[body], self.bench.mechanism.fixed
            self.board.ink(
                MarkKind.COUPLE,
                self.space.at[min(points, key=lambda one: one not in fixed)],
                shown.size,
                label=shown.symbol,
            )

    def given(self) -> None:
        bench, board, space, words = self.bench, self.board, self.space, list[object]()
        with board.step_in(space.diagram):
            for index, (body, point, size, angle, written) in enumerate(bench.loading.loads):
                before = sum((one.point or one.body) == (point or body) for one in bench.loading.loads[:index])
                symbol, given = Symbol("F" if point else "T", (point or body) + "'" * before), board.given(size)
                with board.aside():
                    load = (
                        Force(symbol, space.at[point], board.ray(space.at[point], angle), given)
                        if point
                        else Couple(symbol, given)
                    )
                self.apply(body, load)
                way = sense_words(math.cos(angle), math.sin(angle), degrees=True) if point else turning(size)
                words.append((symbol, f" = {written} {way}"))
            if engine := bench.loading.engine:
                force, working = gas_load(bench, engine)
                self.apply(engine.piston.rider, force)
                words.append(("the gas's ", force.symbol, " = ", working, " = ", bench.unit.measured(force.size.value)))
                board.answers.append(bench.of_force(force, space.diagram.name, "Loads", "the gas load"))
            if engine and engine.resistance:
                way_ = sliding_way(space, self.motion.moving, engine.piston)
                drag = board.calculate(lambda sign, size: -sign * size, way_, engine.resistance)
                self.apply(engine.piston.rider, Force(Symbol("R", "F"), force.at, space.guides[engine.piston], drag))
                words.append((Symbol("R", "F"), " against the piston's motion"))
            board.stated = len(board.steps) if words else board.stated
            board.say("Number the links: {names}.", names=ring_numbers(space, dict(enumerate(bench.numbers, 1))))
            board.say("{loads}", loads=("Draw the loads: ", joined(words, "; "), ".") if words else "")

    def masses(self) -> None:
        bench, board, masses = self.bench, self.board, self.bench.loading.masses
        if not masses:
            return
        with board.step_in(self.space.diagram, [one.body for one in masses]):
            centres = [self._centre(one) for one in masses]
            board.say("Mark each centre of mass: {names}.", names=joined(dict.fromkeys(centres)))
            for mass, centre in zip(masses, centres, strict=True) if bench.loading.gravity else ():
                with board.aside():
                    down = board.ray(centre, -math.pi / 2)
                weight = Force(self._symbol("W", mass), centre, down, board.given(mass.mass * bench.loading.gravity))
                self.apply(mass.body, weight)
                board.say("The weight {w} is {size}.", w=weight.symbol, size=bench.unit.measured(weight.size.value))
        polygon = self.motion.acceleration
        if polygon.typical:
            diagram = polygon.diagram._replace(caption="Acceleration images")
            with board.step_in(diagram):
                images = Images(polygon, diagram, turned=False)
                board.say(
                    "Construct the velocity and acceleration polygons, as the method of polygons does. This is the "
                    "second, to the scale {scale}, with the image of each link.",
                    scale=ScaleOf(diagram.name),
                )
            found = [self._inertia(mass, centre, images) for mass, centre in zip(masses, centres, strict=True)]
            self._totals(centres, found)

    def _symbol(self, letter: str, mass: Mass, lead: str = "") -> Symbol:
        before = [one.body for one in self.bench.loading.masses[: self.bench.loading.masses.index(mass)]].count(
            mass.body
        )
        return Symbol(letter, f"{lead}{self.bench.numbers[mass.body]}" + "'" * before)

    def _centre(self, mass: Mass) -> Move[Point]:
        board, at = self.board, self.space.at
        if isinstance(mass.centre, str):
            centre = at[mass.centre]
        else:
            link = self.bench.mechanism.links[mass.body]
            with board.aside():
                line = board.rule(at[link.first], at[link.second])
            centre = board.lay_off(line, mass.centre, self.fresh(f"G{self.bench.numbers[mass.body]}"))
        if len(self.bench.mechanism.carriers.get(str(centre.name), ())) < 2:
            board.ink(MarkKind.CENTROID, centre)
        return centre

    def _inertia(self, mass: Mass, centre: Move[Point], images: Images) -> Force:
        bench, board, polygon, length = self.bench, self.board, self.motion.acceleration, self.space.units.length
        with board.step_in(images.diagram, [mass.body]):
            image, rate = images.of(mass.body, centre), Symbol("acceleration", str(centre.name))
            board.ink(MarkKind.ABSOLUTE, images.pole, image, label=rate, owner=mass.body)
            size = board.measure(images.pole, image)
            with board.aside():
                line = board.parallel(board.rule(image, images.pole), centre)
            force = Force(
                self._symbol("F", mass, "i"), centre, line, board.calculate(lambda m, a: m * a, mass.mass, size)
            )
            answer = bench.of_force(force, self.space.diagram.name, INERTIA)
            board.answers.append(answer)
            board.say(
                "On the image, {image} is {paper} from the pole, so {rate} = {value}. The inertia force of "
                "{link} is its "
                "mass of {mass} times that, the other way: {answer}.",
                image=image,
                paper=OnPaper(polygon.clean(size.value), images.diagram.name),
                rate=rate,
                value=polygon.unit.measured(polygon.clean(size.value)),
                link=bench.links([mass.body]),
                mass=KILOGRAM.measured(mass.mass),
                answer=stated(answer),
            )
        with board.step_in(self.space.diagram, [mass.body]):
            torque = board.calculate(lambda i, alpha: -i * alpha, mass.inertia, polygon.spin_of(mass.body))
            couple, offset = Couple(self._symbol("C", mass, "i"), torque), None
            turns = bool(mass.inertia and (bench.steady or bench.clean_torque(torque.value)))
            if turns:
                board.answers.append(answer := bench.of_couple(couple, INERTIA))
                spin = (Symbol("alpha", mass.body), " = ", polygon.of_link(mass.body).value)
                board.say("The inertia couple opposes {spin}: {answer}.", spin=spin, answer=stated(answer))
            if turns and not bench.steady and abs(torque.value) < self.space.size * bench.clean(force.size.value):
                offset = board.calculate(lambda c, f: -c / f, torque, force.size)
                with board.aside():
                    across = board.perpendicular(line, centre)
                foot, arm = board.lay_off(across, offset), self._symbol("h", mass)
                board.ink(MarkKind.ARM, centre, foot, foot, label=arm)
                self.apply(mass.body, force, force._replace(at=foot))
                self.applied.append(Applied(mass.body, couple))
                reach = board.calculate(abs, offset)
                board.answers.append(
                    Answer(
                        self.space.diagram.name,
                        arm,
                        length.measured(reach.value),
                        topic=INERTIA,
                        result=Result(reach, length),
                    )
                )
                text = (
                    "The force alone does for both, if it is drawn {arm} = {c} / {f} = {reach} from {g}, on the side "
                    "that turns it {way}."
                )
                board.say(
                    text,
                    arm=arm,
                    c=couple.symbol,
                    f=force.symbol,
                    reach=self.space.sized(reach.value),
                    g=centre,
                    way=turning(torque.value),
                )
            else:
                self.apply(mass.body, force)
                if turns:
                    self.apply(mass.body, couple)
                board.ink(MarkKind.FOCUS, centre, passing=True)
                text = (
                    "Draw {force} through {g}{also}."
                    if bench.clean(force.size.value)
                    else "There is no force to draw at {g}."
                )
                board.say(text, force=force.symbol, g=centre, also=", and the couple beside it" * turns)
        found = {"link": mass.body, "centre": Vector(None, centre), "force": bench.vector(force), "couple": torque}
        self.results.setdefault("inertia", []).append(found | {"offset": offset and board.calculate(abs, offset)})
        return force

    def _totals(self, centres: list[Move[Point]], forces: list[Force]) -> None:
        """The kinetic energy, and the sum of the inertia forces, which the frame must bear."""
        bench, board, velocity = self.bench, self.board, self.motion.velocity
        with board.unseen(), board.step_in(velocity.diagram):
            images, parts = Images(velocity, velocity.diagram, turned=False), []
            for mass, centre in zip(bench.loading.masses, centres, strict=True):
                rates = board.measure(images.pole, images.of(mass.body, centre)), velocity.spin_of(mass.body)
                parts.append(
                    board.calculate(lambda m, i, v, w: (m * v * v + i * w * w) / 2, mass.mass, mass.inertia, *rates)
                )
            start = end = board.point(0, 0)
            for force in forces:
                end = board.lay_off(board.parallel(force.line, end), force.size)
            shaking = Force(Symbol("F", "sh"), start, board.rule(start, end), board.measure(start, end))
        energy, unit = board.calculate(lambda *own: sum(own), *parts), bench.torque_unit
        unit = JOULE if unit.size == 1 else unit
        name, result = self.space.diagram.name, Result(energy, unit)
        board.answers.append(
            Answer(
                name, Symbol("E", "k"), unit.measured(energy.value), "of kinetic energy", topic=INERTIA, result=result
            )
        )
        board.answers.append(bench.of_force(shaking, name, INERTIA, phrase("shaking the frame")))
        self.results |= {"kinetic_energy": energy, "shaking_force": bench.vector(shaking)}
