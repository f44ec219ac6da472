"""The reactions and efforts that have been found so far. Each acts on one body, and its opposite on another."""

from collections.abc import Mapping
from typing import NamedTuple

from polygon.kernel import Move
from polygon.kernel.words import Symbol
from polygon.mechanism.force_order import Joint, Member
from polygon.mechanism.model import Slider
from polygon.methods.common.points_at_infinity import Plane
from polygon.methods.common.rates import Rates
from polygon.methods.forces.body_loads import BodyLoads, Couple, Force, MomentSum, owner_of
from polygon.methods.forces.force_polygons import ForcePolygons
from polygon.methods.forces.guide_reactions import Guides

# The letter of a driving effort's opposite, which acts on the guide.
_ON_GUIDE = "P′"


class Reaction(NamedTuple):
    joint: Joint
    force: Force
    couple: Couple | None = None


class GuideCouple(NamedTuple):
    """The couple with which a guide holds the moment of a member's other loads."""

    couple: Couple
    moment: MomentSum


class DrivingForce(NamedTuple):
    """A driven slider's effort."""

    on_rider: Force
    on_guide: Force


def flipped(joint: Joint) -> Joint:
    return joint._replace(by=joint.on, on=joint.by)


def effort_symbol(slider: Slider, body: str) -> Symbol:
    """Of a driven slider's effort, as it acts on its rider or on its guide."""
    return Symbol("P" if body == slider.rider else _ON_GUIDE, slider.name)


class Statics:
    """`pressing` is the sign that the normal force on each slider with friction is taken to have."""

    def __init__(
        self, loads: BodyLoads, polygons: ForcePolygons, moving: Rates, pressing: Mapping[Slider, float]
    ) -> None:
        self.loads, self.polygons, self.guides = loads, polygons, Guides(loads, moving, pressing)
        self.board, self.space, self.at, self.plane = loads.board, loads.space, loads.space.at, Plane(loads.space)
        self.reactions: dict[Joint, Reaction] = {}
        # With friction, the normal force on each rider in a dyad, and the friction on any; and each driver's effort.
        self.normals: dict[Slider, Move[float]] = {}
        self.friction_forces: dict[Slider, Move[float]] = {}
        self.efforts: dict[str, Move[float]] = {}

    def symbol(self, joint: Joint, part: str = "", letter: str = "F") -> Symbol:
        return self.loads.symbol(letter, joint.by, joint.on)._replace(part=part)

    def zero_force(self, joint: Joint) -> Force:
        point = self.at[joint.point]
        with self.board.aside():
            line = self.guides.reaction(joint).line if joint.slider else self.board.ray(point, 0)
        return Force(self.symbol(joint), point, line, self.board.given(0.0))

    def add_reaction(self, joint: Joint, force: Force) -> Force:
        """Take a force as the reaction at a joint, and give it back with that joint's symbol and point."""
        loads = self.loads
        force = force._replace(symbol=self.symbol(joint), at=self.at[joint.point], owner=owner_of(joint.by))
        self.reactions[joint] = Reaction(joint, force)
        opposite = Force(self.symbol(flipped(joint)), force.at, force.line, loads.negative(force.size), joint.on)
        loads.add(joint.on, force)
        loads.add(joint.by, opposite)
        if (slider := joint.slider) and slider in loads.loading.friction:
            on_rider = force.size if joint.on == slider.rider else loads.negative(force.size)
            with self.board.aside():
                tip = self.board.lay_off(force.line, on_rider)
                self.friction_forces[slider] = self.board.measure(force.at, tip, along=self.space.guides[slider])
            if slider not in loads.mechanism.driven:
                self.normals[slider] = on_rider
        return force

    def add_guide_couple(self, member: Member, joint: Joint) -> GuideCouple | None:
        """There is none if the other forces on the member pass through the slider's point."""
        loads = self.loads
        moment = loads.moment(self.at[joint.point], loads.on(member))
        couple = Couple(self.symbol(joint, letter="M"), loads.negative(moment.total))
        opposite = Couple(self.symbol(flipped(joint), letter="M"), moment.total)
        # It is listed the same way round as the force at that joint.
        listed_joint, listed_couple = (joint, couple) if joint in self.reactions else (flipped(joint), opposite)
        self.reactions[listed_joint] = self.reactions[listed_joint]._replace(couple=listed_couple)
        if not loads.add(joint.on, couple):
            return None
        loads.add(joint.by, opposite)
        return GuideCouple(listed_couple, moment)

    def add_driving_torque(self, body: str, moment: MomentSum) -> Couple:
        """The torque that balances the moment of all else on a crank."""
        self.efforts[body] = self.loads.negative(moment.total)
        return Couple(Symbol("T", body), self.efforts[body])

    def add_driving_force(self, joint: Joint, slider: Slider, size: Move[float]) -> DrivingForce:
        """`size` is of the effort on the joint's own body, which may be the rider or the guide."""
        loads, guide = self.loads, self.space.guides[slider]
        self.efforts[slider.key] = effort = size if joint.on == slider.rider else loads.negative(size)
        on_rider = Force(effort_symbol(slider, slider.rider), self.at[joint.point], guide, effort, slider.rider)
        on_guide = on_rider._replace(symbol=effort_symbol(slider, slider.guide), size=loads.negative(effort))
        loads.add(slider.rider, on_rider)
        loads.add(slider.guide, on_guide)
        return DrivingForce(on_rider, on_guide)
