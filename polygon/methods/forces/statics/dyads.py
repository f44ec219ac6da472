"""The reactions in each kind of dyad.

A dyad has two outer reactions. Each is brought down to one unknown size: by its being in a two-force member, by a
point of concurrency, or by taking moments for its part across the link. One polygon then gives both.
"""

from polygon.mechanism.force_order import Dyad
from polygon.methods.forces.statics import drawing, equilibrium, members, narration
from polygon.methods.forces.statics.equilibrium import DyadMember, OuterReaction
from polygon.methods.forces.statics.reactions import Statics, flipped


def solve_dyad(statics: Statics, dyad: Dyad) -> None:
    first = DyadMember(dyad.members[0], dyad.outer[0], dyad.inner)
    second = DyadMember(dyad.members[1], dyad.outer[1], flipped(dyad.inner))
    if not statics.loads.act_on(first.member + second.member):
        with statics.board.step_in(statics.space.diagram, first.member + second.member):
            narration.unloaded_dyad(statics.loads, first.member + second.member)
            _no_reactions(statics, first, second)
    elif not dyad.inner.slider:
        _pinned_together(statics, first, second)
    elif first.outer.slider:
        _yoke_and_block(statics, first, second)
    elif second.outer.slider:
        _yoke_and_block(statics, second, first)
    elif statics.loads.act_on(first.member):
        _lever_and_block(statics, first, second)
    else:
        _lever_and_block(statics, second, first)


def _no_reactions(statics: Statics, first: DyadMember, second: DyadMember) -> None:
    drawing.focus(statics, first.inner.point)
    members.state_zero(statics, first.outer, second.outer, first.inner)


def _pinned_together(statics: Statics, first: DyadMember, second: DyadMember) -> None:
    """An unloaded member is taken first, as the line of its force may give the other a point of concurrency."""
    loads, outer = statics.loads, dict[DyadMember, OuterReaction]()
    unloaded = None
    for one in sorted((first, second), key=lambda one: loads.act_on(one.member)):
        outer[one] = _outer_reaction(statics, one, unloaded)
        if not loads.act_on(one.member):
            unloaded = outer[one]
    _dyad_polygon(statics, first, second, outer[first], outer[second])
    for one in (first, second):
        if one.outer.slider:
            members.guide_couple(statics, one.member, one.outer)


def _outer_reaction(statics: Statics, one: DyadMember, unloaded: OuterReaction | None) -> OuterReaction:
    """`unloaded` is the other member's, if nothing acts on that but its joints."""
    inner = one.inner.point
    if one.outer.slider:
        return OuterReaction(statics.guides.reaction(one.outer))
    if not statics.loads.act_on(one.member):
        return members.two_force_member(statics, one.member, one.outer, inner)
    if unloaded and (found := members.three_force_member(statics, one.member, one.outer, unloaded.unknown, inner)):
        return found
    return members.resolve_reaction(statics, one.member, one.outer, inner)


def _dyad_polygon(
    statics: Statics, first: DyadMember, second: DyadMember, at_first: OuterReaction, at_second: OuterReaction
) -> None:
    """The second member's known forces are laid off, and then the first's. Each outer reaction's known part lies at
    its own end, next to its unknown part."""
    loads, board = statics.loads, statics.board
    on_first, on_second = loads.on(first.member).forces, loads.on(second.member).forces
    if at_first.across:
        on_first.append(at_first.across)
    if at_second.across:
        on_second.insert(0, at_second.across)
    loaded = [one for one in (first, second) if loads.act_on(one.member)]
    bodies = [body for one in loaded for body in one.member]
    if not on_first and not on_second:
        with board.step_in(statics.space.diagram, bodies):
            narration.no_force_needed(loads, bodies)
            _no_reactions(statics, first, second)
        return
    corners = statics.polygons.begin(bodies, on_second + on_first)
    with board.step_in(statics.polygons.diagram, first.member + second.member):
        crossing = statics.polygons.cross(corners, at_first.unknown, at_second.unknown)
        if at_first.across:
            drawing.part_along(board, first.outer, at_first.unknown, corners[-1], crossing)
            members.measure_reaction(statics, first.outer, corners[-2], crossing)
        else:
            members.measure_reaction(statics, first.outer, corners[-1], crossing, at_first.unknown.line)
        if at_second.across:
            drawing.part_along(board, second.outer, at_second.unknown, crossing, corners[0])
            members.measure_reaction(statics, second.outer, crossing, corners[1])
        else:
            members.measure_reaction(statics, second.outer, crossing, corners[0], at_second.unknown.line)
        if len(loaded) == 2:
            narration.member_closes(loads, first.member)
        # With no known force on one member, the inner reaction lies on a side that is inked already.
        inked = bool(on_first and on_second)
        members.measure_reaction(statics, first.inner, crossing, corners[len(on_second)], inked=inked)


def _yoke_and_block(statics: Statics, yoke: DyadMember, block: DyadMember) -> None:
    """One member slides against both the other and its own guide."""
    unknowns = {joint: statics.guides.reaction(joint) for joint in (yoke.inner, yoke.outer)}
    members.close_with_two(statics, yoke.member, unknowns)
    members.close_with_one(statics, block.member, block.outer)
    members.guide_couple(statics, block.member, block.inner)
    members.guide_couple(statics, yoke.member, yoke.outer)


def _lever_and_block(statics: Statics, lever: DyadMember, block: DyadMember) -> None:
    """Two pinned members slide on each other. The lever is one that is loaded."""
    at_slider, at_fulcrum = statics.guides.reaction(lever.inner), None
    if not statics.loads.act_on(block.member):
        at_fulcrum = members.three_force_member(statics, lever.member, lever.outer, at_slider, block.outer.point)
    if at_fulcrum:
        members.close_with_two(statics, lever.member, {lever.inner: at_slider, lever.outer: at_fulcrum.unknown})
    else:
        with statics.board.step_in(statics.space.diagram, lever.member + block.member):
            moments = equilibrium.slider_moments(statics, lever, block, at_slider)
            drawing.focus(statics, lever.outer.point, block.outer.point)
            narration.slider_moments(statics.loads, lever, block, at_slider, moments)
            members.state_reaction(statics, lever.inner, moments.force)
        members.close_with_one(statics, lever.member, lever.outer)
    members.close_with_one(statics, block.member, block.outer)
    members.guide_couple(statics, block.member, block.inner)
