"""Virtual work, by Zhukovsky's lever.

With the velocity polygon turned through 90°, a force at a point's image has a moment about the pole that is its power.
"""

from collections.abc import Mapping, Sequence
from contextlib import nullcontext
from typing import Any

from polygon.kernel import Move
from polygon.kernel.marks import MarkKind
from polygon.kernel.record import Answer
from polygon.kernel.words import Name, ScaleOf, Symbol, figures
from polygon.mechanism.model import Driver, Slider
from polygon.methods.common.points_at_infinity import Plane
from polygon.methods.common.result import Result
from polygon.methods.forces.applied_loads import AppliedLoad
from polygon.methods.forces.body_loads import BodyLoads, Couple, Force
from polygon.methods.forces.kinematics import Images, Kinematics
from polygon.methods.forces.statics.narration import EFFORT
from polygon.methods.polygons.vector_diagram import VectorDiagram
from polygon.problem.text.force_units import NUMBER
from polygon.problem.text.units import RAD_S


class ZhukovskyLever:
    """Only the first driver's is drawn. Where the reactions have been found, it is their `check`."""

    def __init__(
        self,
        loads: BodyLoads,
        kinematics: Kinematics,
        applied: Sequence[AppliedLoad],
        friction_forces: Mapping[Slider, Move[float]],
        *,
        check: bool,
    ) -> None:
        self.loads, self.board, self.applied, self.friction_forces, self.check = (
            loads,
            loads.board,
            applied,
            friction_forces,
            check,
        )
        self.diagram = kinematics.velocity.diagram._replace(name="lever", caption="Velocities turned 90°", noise=0.0)
        self.efforts: dict[Driver, Move[float]] = {}
        self.powers: dict[Driver, list[Move[float]]] = {}
        for index, (driver, polygon) in enumerate(kinematics.virtual.items()):
            self._balance(driver, polygon, drawn=not index)

    def _balance(self, driver: Driver, polygon: VectorDiagram, *, drawn: bool) -> None:
        loads, board = self.loads, self.board
        rate = polygon.slip[driver.slider] if driver.slider else polygon.spin_of(driver.name)
        if driver.relative_to:
            rate = board.calculate(lambda own, base: own - base, rate, polygon.spin_of(driver.relative_to))
        speed = (polygon.unit if driver.slider else RAD_S).measured(abs(rate.value))
        with nullcontext() if drawn else board.unseen():
            with board.step_in(self.diagram):
                images = Images(polygon, self.diagram, turned=True)
                board.say(
                    "{aim} virtual work. With {driver} moving at {speed}{alone}, draw the velocity polygon turned "
                    "through 90° "
                    "anticlockwise, to the scale {scale}. Each link's image is then parallel to the link.",
                    aim="Check by" if self.check else "This is not a chain of dyads, so use",
                    driver=Name(driver.name),
                    speed=speed,
                    alone=" and the other drivers held" if len(loads.mechanism.drivers) > 1 else "",
                    scale=ScaleOf(self.diagram.name),
                )
            with board.step_in(self.diagram):
                board.ink(MarkKind.FOCUS, images.pole, passing=True)
                terms = [self._term(one, images) for one in self.applied]
                terms += [(drag, polygon.slip[slider]) for slider, drag in self.friction_forces.items()]
                self.powers[driver] = [board.calculate(lambda a, b: a * b, size, arm) for size, arm in terms]
                board.say(
                    "Put each force at the image of its point, in its own direction. Its arm about the pole is "
                    "then its point's "
                    "speed along it, so its moment is its power.{torques}",
                    torques=" A couple's power is its size times its link's angular velocity."
                    if any(isinstance(one.load, Couple) for one in self.applied)
                    else "",
                )
        total = board.calculate(lambda *powers: sum(powers), *self.powers[driver], 0.0)
        effort = self.efforts[driver] = board.calculate(lambda power, own: -power / own, total, rate)
        with board.amending(board.steps[-1]):
            least = 1e-9 * max(
                [abs(power.value) for power in self.powers[driver]] + [1e-3 * loads.typical * polygon.typical]
            )
            watts = [figures(power.value) for power in self.powers[driver] if abs(power.value) > least]
            working = " + ".join(watts).replace("+ −", "− ") + " = " if len(watts) > 1 else ""
            text = "{lead}he loads give {working}{total} W. The driver, at {speed}, must cancel that."
            lead = "T" if drawn else ("With ", Name(driver.name), " moving alone, t")
            board.say(
                text,
                lead=lead,
                working=working,
                total=figures(total.value) if abs(total.value) > least else "0",
                speed=speed,
            )
            loads.announce(self.answer(driver, effort, "vw" if self.check else driver.name, "by virtual work"))

    def _term(self, applied: AppliedLoad, images: Images) -> tuple[Move[float], Move[float]]:
        board, body, load = self.board, applied.body, applied.load
        if isinstance(load, Couple):
            return load.size, images.polygon.spin_of(body)
        image = images.of(body, load.at)
        with board.aside():
            across = board.perpendicular(load.line, images.pole)
            foot = Plane(self.loads.space).foot(images.pole, board.parallel(load.line, image))
        if self.loads.clean(load.size.value):
            board.ink(MarkKind.FORCE, image, load.line, load.size, label=load.symbol)
            board.ink(MarkKind.ARM, images.pole, foot, image)
        return load.size, board.measure(images.pole, image, along=across)

    def answer(self, driver: Driver, effort: Move[float], name: str, remark: str) -> Answer:
        loads, space = self.loads, self.loads.space
        if driver.slider:
            force = Force(Symbol("P", name), space.at[driver.slider.point], space.guides[driver.slider], effort)
            return loads.of_force(force, space.diagram.name, EFFORT, remark)
        return loads.of_couple(Couple(Symbol("T", name), effort), EFFORT, remark)

    def results(self, kinematics: Kinematics, found: Mapping[str, Move[float]]) -> dict[str, Any]:
        """`found` has the efforts that the reactions gave. Losses add to an effort that drives, and help one that
        holds back."""
        board, share, needed = self.board, self.loads.loading.efficiency, {}
        for driver in kinematics.virtual:
            ideal = needed[driver.name] = found.get(driver.key, self.efforts[driver])
            if share < 1:
                drives = not driver.speed or ideal.value * driver.speed >= 0
                losses = self.loads.space.shapes.given(f"{driver.key}.losses", 1 / share if drives else share)
                needed[driver.name] = board.calculate(lambda a, b: a * b, ideal, losses)
                remark = f"at {figures(100 * share, pad=False)}% efficiency"
                board.answers.append(
                    self.answer(
                        driver,
                        needed[driver.name],
                        "eff" if len(kinematics.virtual) == 1 else f"eff{driver.name}",
                        remark,
                    )
                )
            advantage = self._advantage(driver, needed[driver.name]) if len(kinematics.virtual) == 1 else None
        virtual = {driver.name: effort for driver, effort in self.efforts.items()}
        return {"driving_effort": needed, "virtual_work": virtual, "mechanical_advantage": advantage}

    def _advantage(self, driver: Driver, effort: Move[float]) -> Move[float] | None:
        """One load over the effort. A torque against a force is taken as a force at the end of its link."""
        loads, loading = self.loads, self.loads.loading
        if (
            len(self.applied) != 1
            or not loading.loads
            or not loads.clean(effort.value / (1 if driver.slider else loads.space.size))
        ):
            return None
        body, load = self.applied[0].body, self.applied[0].load
        arm, how = 1.0, tuple[object, ...]()
        if isinstance(load, Couple) == bool(driver.slider):
            link = loads.mechanism.links[body if driver.slider else driver.name]
            arm, how = (
                1 / link.length if driver.slider else link.length,
                (", for a force square to the end of ", Name(link.name)),
            )
        ratio = self.board.calculate(lambda out, own, reach: abs(out * reach / own), load.size, effort, arm)
        words = "the mechanical advantage", how
        self.board.answers.append(
            Answer(
                loads.space.diagram.name,
                Symbol("A", "m"),
                figures(ratio.value),
                words,
                topic=EFFORT,
                result=Result(ratio, NUMBER),
            )
        )
        return ratio
