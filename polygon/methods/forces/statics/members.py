"""The steps that put one member in equilibrium. Dyads and drivers are solved by these."""

from polygon.kernel import Line, Move, Point
from polygon.kernel.words import Span
from polygon.mechanism.force_order import Joint, Member
from polygon.methods.forces.body_loads import Force
from polygon.methods.forces.force_polygons import UnknownForce
from polygon.methods.forces.statics import drawing, equilibrium, narration
from polygon.methods.forces.statics.equilibrium import OuterReaction
from polygon.methods.forces.statics.reactions import Statics


def state_reaction(statics: Statics, joint: Joint, force: Force, *, measured: bool = False) -> Force:
    """In the open step, take a reaction as known. It is `measured` if it is a side of a polygon."""
    force = statics.add_reaction(joint, force)
    narration.reaction(statics, joint, force, measured=measured)
    drawing.friction_angle(statics, joint, force)
    return force


def state_zero(statics: Statics, *joints: Joint) -> None:
    for joint in joints:
        state_reaction(statics, joint, statics.zero_force(joint))


def measure_reaction(
    statics: Statics,
    joint: Joint,
    tail: Move[Point],
    head: Move[Point],
    line: Move[Line] | None = None,
    *,
    inked: bool = True,
) -> None:
    """In the open step, take a side of a polygon as a reaction."""
    side = statics.polygons.side(statics.symbol(joint), statics.at[joint.point], tail, head, line)
    force = state_reaction(statics, joint, side, measured=True)
    if inked:
        drawing.polygon_side(statics.board, force, tail, head)


def two_force_member(statics: Statics, member: Member, joint: Joint, inner: str) -> OuterReaction:
    pins = Span(statics.at[joint.point], statics.at[inner])
    with statics.board.step_in(statics.space.diagram, member):
        reaction = equilibrium.along_span(statics, joint, pins)
        drawing.focus(statics, joint.point, inner)
        narration.two_force_member(statics.loads, member, pins)
    return OuterReaction(reaction)


def three_force_member(
    statics: Statics, member: Member, joint: Joint, other: UnknownForce, through: str
) -> OuterReaction | None:
    """The line of a pin's reaction, if a point of concurrency gives it. The `other` force acts `through` a point."""
    three = equilibrium.three_forces(statics, member, joint, other, statics.at[through])
    if three is None:
        return None
    with statics.board.step_in(statics.space.diagram, member):
        concurrency = equilibrium.concurrency(statics, joint, three)
        drawing.lines_of_action(statics.board, concurrency)
        narration.three_force_member(statics.loads, member, three, concurrency)
    return OuterReaction(concurrency.reaction)


def resolve_reaction(statics: Statics, member: Member, joint: Joint, inner: str) -> OuterReaction:
    with statics.board.step_in(statics.space.diagram, member):
        resolved = equilibrium.resolve(statics, member, joint, inner)
        drawing.focus(statics, joint.point, inner)
        narration.resolved_reaction(statics.loads, member, statics.symbol(joint), resolved)
    return resolved.reaction


def close_with_one(statics: Statics, member: Member, joint: Joint) -> None:
    """The one force that is left on a member closes its polygon."""
    loads, board, forces = statics.loads, statics.board, statics.loads.on(member).forces
    if len(forces) > 1:
        corners = statics.polygons.begin(member, forces)
        with board.step_in(statics.polygons.diagram, member):
            narration.closing_side(loads, joint)
            measure_reaction(statics, joint, corners[-1], corners[0])
        return
    with board.step_in(statics.space.diagram, member):
        drawing.focus(statics, joint.point)
        if forces:
            (force,) = forces
            narration.equal_and_opposite(loads, member, joint, force)
            state_reaction(statics, joint, force._replace(size=loads.negative(force.size)))
        else:
            narration.no_other_force(loads, member)
            state_zero(statics, joint)


def close_with_two(statics: Statics, member: Member, unknowns: dict[Joint, UnknownForce]) -> None:
    """Two reactions whose lines are known close a member's polygon."""
    first, second = unknowns
    if not (forces := statics.loads.on(member).forces):
        with statics.board.step_in(statics.space.diagram, member):
            narration.no_other_force(statics.loads, member)
            drawing.focus(statics, first.point)
            state_zero(statics, first, second)
        return
    corners = statics.polygons.begin(member, forces)
    with statics.board.step_in(statics.polygons.diagram, member):
        crossing = statics.polygons.cross(corners, unknowns[first], unknowns[second])
        measure_reaction(statics, first, corners[-1], crossing, unknowns[first].line)
        measure_reaction(statics, second, crossing, corners[0], unknowns[second].line)


def guide_couple(statics: Statics, member: Member, joint: Joint) -> None:
    if found := statics.add_guide_couple(member, joint):
        with statics.board.step_in(statics.space.diagram, member):
            drawing.focus(statics, joint.point)
            narration.guide_couple(statics.loads, member, statics.at[joint.point], found)
