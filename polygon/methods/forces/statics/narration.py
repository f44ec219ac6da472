"""What is said of a force analysis. Each function adds its sentences to the open step, and lists any answer."""

import math
from collections.abc import Sequence

from polygon.kernel import Move, Point
from polygon.kernel.words import Name, Span, Symbol, phrase
from polygon.mechanism.force_order import Joint, Member
from polygon.mechanism.model import Slider
from polygon.methods.forces.body_loads import BodyLoads, Couple, Force, MomentSum
from polygon.methods.forces.force_polygons import UnknownForce
from polygon.methods.forces.statics.equilibrium import (
    Concurrency,
    DyadMember,
    HeldLoad,
    ResolvedReaction,
    SliderMoments,
    ThreeForces,
)
from polygon.methods.forces.statics.reactions import GuideCouple, Statics

REACTIONS, EFFORT = "Reactions", "Driving effort"


def _force_found(statics: Statics, force: Force, topic: str, remark: object, *, measured: bool) -> None:
    diagram = statics.polygons.diagram if measured else statics.space.diagram
    statics.loads.announce(statics.loads.of_force(force, diagram.name, topic, remark, drawn=measured))


def reaction(statics: Statics, joint: Joint, force: Force, *, measured: bool) -> None:
    _force_found(statics, force, REACTIONS, ("at ", Name(joint.point)), measured=measured)


def driving_force(statics: Statics, force: Force, *, measured: bool) -> None:
    _force_found(statics, force, EFFORT, "", measured=measured)


def unloaded_dyad(loads: BodyLoads, bodies: Sequence[str]) -> None:
    loads.board.say("Nothing acts on {links}, so their joints carry no force.", links=loads.links(bodies))


def no_force_needed(loads: BodyLoads, bodies: Sequence[str]) -> None:
    loads.board.say("No force is needed to hold {links}.", links=loads.links(bodies))


def no_other_force(loads: BodyLoads, member: Member) -> None:
    loads.board.say("No other force acts on {links}.", links=loads.links(member))


def two_force_member(loads: BodyLoads, member: Member, pins: Span) -> None:
    loads.board.say(
        "Only the pins {a} and {b} act on {links}. In a two-force member, both forces lie along the line of the pins.",
        a=pins.start,
        b=pins.end,
        links=loads.links(member),
    )


def three_force_member(loads: BodyLoads, member: Member, three: ThreeForces, concurrency: Concurrency) -> None:
    loads.board.say(
        "Three forces act on {links}, so their lines meet at one point. That of {known} cuts that of the force at "
        "{through} at {point}, so {symbol} lies along {line}.",
        links=loads.links(member),
        known=three.known.symbol,
        through=three.through,
        point=concurrency.point,
        symbol=concurrency.reaction.symbol,
        line=Span(three.pin, concurrency.point),
    )


def resolved_reaction(loads: BodyLoads, member: Member, whole: Symbol, resolved: ResolvedReaction) -> None:
    loads.board.say(
        "Split {whole} into parts along and across {span}. About {pivot}, anticlockwise, the loads on {links} have "
        "the moment {working}. Only the part across can balance that, at an arm of {arm}: {part} = {size}.",
        whole=whole,
        span=resolved.span,
        pivot=resolved.span.end,
        links=loads.links(member),
        working=resolved.moment.working,
        arm=loads.space.units.length.measured(resolved.arm.value),
        part=resolved.across.symbol,
        size=loads.unit.measured(loads.clean(abs(resolved.across.size.value))),
    )


def member_closes(loads: BodyLoads, member: Member) -> None:
    loads.board.say("The forces on {links} close by themselves.", links=loads.links(member))


def closing_side(loads: BodyLoads, joint: Joint) -> None:
    loads.board.say("The closing side is the reaction at {point}.", point=Name(joint.point))


def equal_and_opposite(loads: BodyLoads, member: Member, joint: Joint, force: Force) -> None:
    loads.board.say(
        "One other force acts on {links}, so the reaction at {point} is equal and opposite to {force}.",
        links=loads.links(member),
        point=Name(joint.point),
        force=force.symbol,
    )


def guide_couple(loads: BodyLoads, member: Member, point: Move[Point], found: GuideCouple) -> None:
    loads.board.say(
        "About {point}, the other loads on {links} have the moment {working}. The guide holds that with a couple.",
        point=point,
        links=loads.links(member),
        working=found.moment.working,
    )
    loads.announce(loads.of_couple(found.couple, REACTIONS))


def slider_moments(
    loads: BodyLoads, lever: DyadMember, block: DyadMember, unknown: UnknownForce, moments: SliderMoments
) -> None:
    on_block: object = ""
    if loads.clean_torque(moments.block.total.value):
        on_block = phrase(
            ", and those on {links} have {working} about {pin}",
            links=loads.links(block.member),
            working=moments.block.working,
            pin=Name(block.outer.point),
        )
    loads.board.say(
        "About {pivot}, anticlockwise, the loads on {links} have the moment {working}{on_block}. The force at the "
        "slider is {way}, and balances that at an arm of {arm}.",
        pivot=Name(lever.outer.point),
        links=loads.links(lever.member),
        working=moments.lever.working,
        on_block=on_block,
        way=unknown.direction,
        arm=loads.space.units.length.measured(abs(moments.arm.value)),
    )


def lever_arm(loads: BodyLoads, pivot: Move[Point], foot: Move[Point], force: Force) -> None:
    loads.board.say(
        "The arm of {force} about {pivot} is {h} = {arm}.",
        force=force.symbol,
        pivot=pivot,
        h=Name("h"),
        arm=loads.space.units.length.measured(round(math.dist(pivot.value, foot.value), 12)),
    )


def driving_torque(loads: BodyLoads, body: str, pivot: Move[Point], moment: MomentSum, torque: Couple) -> None:
    loads.board.say(
        "About {pivot}, anticlockwise, all that acts on {links} has the moment {working}. The driver must balance it.",
        pivot=pivot,
        links=loads.links([body]),
        working=moment.working,
    )
    loads.announce(loads.of_couple(torque, EFFORT))


def reaction_and_effort(loads: BodyLoads, reaction: UnknownForce, effort: UnknownForce) -> None:
    loads.board.say(
        "Two forces are left: the reaction {reaction}, and the driving effort {effort}.",
        reaction=reaction.symbol,
        effort=effort.symbol,
    )


def held_load(loads: BodyLoads, body: str, held: HeldLoad, reaction: UnknownForce, effort: UnknownForce) -> None:
    if held.force is None:
        no_other_force(loads, (body,))
        return
    loads.board.say(
        "The one other force on {links} is {force}. It is {way}, so the {holder} alone holds it.",
        links=loads.links([body]),
        force=held.force.symbol,
        way=effort.direction if held.by_driver else reaction.direction,
        holder="driver" if held.by_driver else "guide",
    )


def effort_on_guide(loads: BodyLoads, slider: Slider, opposite: Force) -> None:
    loads.board.say(
        "That acts on {rider}, and the driver pushes back on {guide} with its opposite, {opposite}.",
        rider=loads.links([slider.rider]),
        guide=loads.links([slider.guide]),
        opposite=opposite.symbol,
    )
