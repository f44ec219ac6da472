"""The reaction and the driving effort on each driven body: a torque on a crank, or a force on a slider."""

import math

from polygon.kernel import Move
from polygon.mechanism.force_order import Driven, Joint
from polygon.mechanism.model import FRAME, Slider
from polygon.methods.forces.body_loads import Force
from polygon.methods.forces.force_polygons import UnknownForce
from polygon.methods.forces.statics import drawing, equilibrium, members, narration
from polygon.methods.forces.statics.reactions import Statics, effort_symbol


def solve_driven(statics: Statics, driven: Driven) -> None:
    if slider := driven.joint.slider:
        _slider(statics, driven.joint, slider)
    else:
        _crank(statics, driven.joint)


def _crank(statics: Statics, joint: Joint) -> None:
    loads, board, body, pivot = statics.loads, statics.board, joint.on, statics.at[joint.point]
    acting = loads.on([body])
    members.close_with_one(statics, (body,), joint)
    with board.step_in(statics.space.diagram, [body]):
        moment = loads.moment(pivot, acting)
        torque = statics.add_driving_torque(body, moment)
        drawing.focus(statics, joint.point)
        if len(acting.forces) == 1 and not loads.steady:
            (force,) = acting.forces
            foot = equilibrium.foot_of_arm(statics, pivot, force)
            drawing.lever_arm(board, pivot, foot, force)
            narration.lever_arm(loads, pivot, foot, force)
        narration.driving_torque(loads, body, pivot, moment, torque)
        if loads.add(body, torque):
            drawing.driving_torque(board, body, pivot, torque)


def _slider(statics: Statics, joint: Joint, slider: Slider) -> None:
    """Two forces pass between a driven slider and its guide: the reaction, and the effort along the guide."""
    reaction = statics.guides.reaction(joint)
    effort = UnknownForce(effort_symbol(slider, joint.on), statics.space.guides[slider], "along the guide")
    if equilibrium.is_held_alone(statics.loads, joint.on, reaction, effort):
        _without_polygon(statics, joint, slider, reaction, effort)
    else:
        _by_polygon(statics, joint, slider, reaction, effort)
    members.guide_couple(statics, (joint.on,), joint)


def _by_polygon(statics: Statics, joint: Joint, slider: Slider, reaction: UnknownForce, effort: UnknownForce) -> None:
    loads, polygons, member = statics.loads, statics.polygons, (joint.on,)
    corners = polygons.begin(member, loads.on(member).forces)
    with statics.board.step_in(polygons.diagram, member):
        narration.reaction_and_effort(loads, reaction, effort)
        crossing = polygons.cross(corners, reaction, effort)
        inked = bool(loads.clean(math.dist(corners[-1].value, crossing.value)))
        members.measure_reaction(statics, joint, corners[-1], crossing, reaction.line, inked=inked)
        force = polygons.side(effort.symbol, statics.at[joint.point], crossing, corners[0], effort.line)
        if loads.clean(force.size.value):
            drawing.polygon_side(statics.board, force._replace(owner=slider.rider), crossing, corners[0])
        _state_effort(statics, joint, slider, force.size, measured=True)


def _without_polygon(
    statics: Statics, joint: Joint, slider: Slider, reaction: UnknownForce, effort: UnknownForce
) -> None:
    zero = statics.board.given(0.0)
    with statics.board.step_in(statics.space.diagram, [joint.on]):
        held = equilibrium.held_load(statics.loads, joint.on, reaction, effort, zero)
        drawing.focus(statics, joint.point)
        narration.held_load(statics.loads, joint.on, held, reaction, effort)
        force = Force(reaction.symbol, statics.at[joint.point], reaction.line, held.reaction)
        members.state_reaction(statics, joint, force)
        _state_effort(statics, joint, slider, held.effort, measured=False)


def _state_effort(statics: Statics, joint: Joint, slider: Slider, size: Move[float], *, measured: bool) -> None:
    effort = statics.add_driving_force(joint, slider, size)
    narration.driving_force(statics, effort.on_rider, measured=measured)
    if statics.loads.clean(effort.on_rider.size.value):
        drawing.driving_force(statics.board, effort.on_rider)
        if slider.guide != FRAME:
            narration.effort_on_guide(statics.loads, slider, effort.on_guide)
