"""Inertia forces and couples, by D'Alembert's principle, from the images of the centres of mass."""

from collections.abc import Sequence
from typing import Any

from polygon.kernel import Move, Point
from polygon.kernel.marks import MarkKind
from polygon.kernel.record import Answer
from polygon.kernel.words import OnPaper, ScaleOf, Symbol, phrase
from polygon.mechanism.loading import Mass
from polygon.methods.common.result import Result, Vector
from polygon.methods.common.senses import turning
from polygon.methods.forces.applied_loads import AppliedLoad, AppliedLoads
from polygon.methods.forces.body_loads import Couple, Force, stated
from polygon.methods.forces.kinematics import Images, Kinematics
from polygon.problem.text.force_units import JOULE, KILOGRAM

INERTIA = "Inertia"


class InertiaLoads:
    def __init__(self, applied: AppliedLoads, kinematics: Kinematics) -> None:
        self.applied, self.kinematics = applied, kinematics
        self.loads, self.space, self.board = applied.loads, applied.space, applied.board

    def add(self, centres: Sequence[Move[Point]]) -> dict[str, Any]:
        """Apply each mass's inertia at its centre, and give the results. Nothing is added if nothing accelerates."""
        board, polygon = self.board, self.kinematics.acceleration
        if not polygon.typical:
            return {}
        diagram = polygon.diagram._replace(caption="Acceleration images")
        with board.step_in(diagram):
            images = Images(polygon, diagram, turned=False)
            board.say(
                "Construct the velocity and acceleration polygons, as the method of polygons does. This is the "
                "second, to the scale {scale}, with the image of each link.",
                scale=ScaleOf(diagram.name),
            )
        forces, results = [], []
        for mass, centre in zip(self.loads.loading.masses, centres, strict=True):
            forces.append(force := self._force(mass, centre, images))
            results.append(self._apply(mass, force))
        return {"inertia": results, **self._totals(centres, forces)}

    def _force(self, mass: Mass, centre: Move[Point], images: Images) -> Force:
        loads, board, polygon = self.loads, self.board, self.kinematics.acceleration
        with board.step_in(images.diagram, [mass.body]):
            image, rate = images.of(mass.body, centre), Symbol("acceleration", str(centre.name))
            board.ink(MarkKind.ABSOLUTE, images.pole, image, label=rate, owner=mass.body)
            acceleration = board.measure(images.pole, image)
            with board.aside():
                line = board.parallel(board.rule(image, images.pole), centre)
            size = board.calculate(lambda m, a: m * a, mass.mass, acceleration)
            force = Force(self.applied.symbol("F", mass, "i"), centre, line, size)
            board.answers.append(answer := loads.of_force(force, self.space.diagram.name, INERTIA))
            board.say(
                "On the image, {image} is {paper} from the pole, so {rate} = {value}. The inertia force of {link} is "
                "its mass of {mass} times that, the other way: {answer}.",
                image=image,
                paper=OnPaper(polygon.clean(acceleration.value), images.diagram.name),
                rate=rate,
                value=polygon.unit.measured(polygon.clean(acceleration.value)),
                link=loads.links([mass.body]),
                mass=KILOGRAM.measured(mass.mass),
                answer=stated(answer),
            )
        return force

    def _apply(self, mass: Mass, force: Force) -> dict[str, Any]:
        """The force stands for the couple too, if its offset is within the mechanism's size."""
        loads, board, polygon = self.loads, self.board, self.kinematics.acceleration
        with board.step_in(self.space.diagram, [mass.body]):
            torque = board.calculate(lambda i, alpha: -i * alpha, mass.inertia, polygon.spin_of(mass.body))
            couple, offset = Couple(self.applied.symbol("C", mass, "i"), torque), None
            turns = bool(mass.inertia and (loads.steady or loads.clean_torque(torque.value)))
            if turns:
                board.answers.append(answer := loads.of_couple(couple, INERTIA))
                spin = (Symbol("alpha", mass.body), " = ", polygon.of_link(mass.body).value)
                board.say("The inertia couple opposes {spin}: {answer}.", spin=spin, answer=stated(answer))
            if turns and not loads.steady and abs(torque.value) < self.space.size * loads.clean(force.size.value):
                offset = self._at_offset(mass, force, couple)
            else:
                self._at_centre(mass, force, couple if turns else None)
        return {
            "link": mass.body,
            "centre": Vector(None, force.at),
            "force": loads.vector(force),
            "couple": torque,
            "offset": board.calculate(abs, offset) if offset else None,
        }

    def _at_offset(self, mass: Mass, force: Force, couple: Couple) -> Move[float]:
        board, length, arm = self.board, self.space.units.length, self.applied.symbol("h", mass)
        offset = board.calculate(lambda c, f: -c / f, couple.size, force.size)
        with board.aside():
            across = board.perpendicular(force.line, force.at)
        foot = board.lay_off(across, offset)
        board.ink(MarkKind.ARM, force.at, foot, foot, label=arm)
        self.applied.apply(mass.body, force, force._replace(at=foot))
        self.applied.all.append(AppliedLoad(mass.body, couple))
        reach = board.calculate(abs, offset)
        value, result = length.measured(reach.value), Result(reach, length)
        board.answers.append(Answer(self.space.diagram.name, arm, value, topic=INERTIA, result=result))
        board.say(
            "The force alone does for both, if it is drawn {arm} = {c} / {f} = {reach} from {g}, on the side that "
            "turns it {way}.",
            arm=arm,
            c=couple.symbol,
            f=force.symbol,
            reach=self.space.sized(reach.value),
            g=force.at,
            way=turning(couple.size.value),
        )
        return offset

    def _at_centre(self, mass: Mass, force: Force, couple: Couple | None) -> None:
        self.applied.apply(mass.body, force)
        if couple:
            self.applied.apply(mass.body, couple)
        self.board.ink(MarkKind.FOCUS, force.at, passing=True)
        if self.loads.clean(force.size.value):
            also = ", and the couple beside it" if couple else ""
            self.board.say("Draw {force} through {g}{also}.", force=force.symbol, g=force.at, also=also)
        else:
            self.board.say("There is no force to draw at {g}.", g=force.at)

    def _totals(self, centres: Sequence[Move[Point]], forces: list[Force]) -> dict[str, Any]:
        """The kinetic energy, and the sum of the inertia forces, which the frame must bear."""
        loads, board, velocity = self.loads, self.board, self.kinematics.velocity
        with board.unseen(), board.step_in(velocity.diagram):
            images, parts = Images(velocity, velocity.diagram, turned=False), []
            for mass, centre in zip(loads.loading.masses, centres, strict=True):
                rates = board.measure(images.pole, images.of(mass.body, centre)), velocity.spin_of(mass.body)
                parts.append(
                    board.calculate(lambda m, i, v, w: (m * v * v + i * w * w) / 2, mass.mass, mass.inertia, *rates)
                )
            start = end = board.point(0, 0)
            for force in forces:
                end = board.lay_off(board.parallel(force.line, end), force.size)
            shaking = Force(Symbol("F", "sh"), start, board.rule(start, end), board.measure(start, end))
        energy, unit = board.calculate(lambda *own: sum(own), *parts), loads.torque_unit
        unit = JOULE if unit.size == 1 else unit
        name, result = self.space.diagram.name, Result(energy, unit)
        board.answers.append(
            Answer(
                name, Symbol("E", "k"), unit.measured(energy.value), "of kinetic energy", topic=INERTIA, result=result
            )
        )
        board.answers.append(loads.of_force(shaking, name, INERTIA, phrase("shaking the frame")))
        return {"kinetic_energy": energy, "shaking_force": loads.vector(shaking)}
