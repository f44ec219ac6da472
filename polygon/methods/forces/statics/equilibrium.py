"""What a member's equilibrium gives before any polygon is drawn: the line of a reaction, or a size by moments."""

from typing import NamedTuple

from polygon.errors import MechanismError
from polygon.kernel import Line, Move, Point
from polygon.kernel.words import Span
from polygon.mechanism.force_order import Joint, Member
from polygon.methods.common.points_at_infinity import place, sine
from polygon.methods.forces.body_loads import BodyLoads, Force, MomentSum, owner_of
from polygon.methods.forces.force_polygons import UnknownForce
from polygon.methods.forces.statics.reactions import Statics

# A point of concurrency is only used within this many sizes of the mechanism's middle, and at a clear crossing.
_NEAR, _CLEAR = 1.1, 0.12
# Of the mechanism's size: a shorter length is rounding.
_ROUNDING = 1e-9


class OuterReaction(NamedTuple):
    """An outer reaction's line of unknown size, and any part of it that is known."""

    unknown: UnknownForce
    across: Force | None = None


class ThreeForces(NamedTuple):
    """A member's one known force, a force of known line `through` a point, and a pin. The two lines cross `where`."""

    known: Force
    through: Move[Point]
    pin: Move[Point]
    lines: tuple[Move[Line], Move[Line]]
    where: complex


class Concurrency(NamedTuple):
    """The point of concurrency, the points of application that are apart from it, and the reaction at the pin."""

    point: Move[Point]
    starts: list[Move[Point]]
    reaction: UnknownForce


class ResolvedReaction(NamedTuple):
    """A reaction at the start of a span. Moments about its end give the part `across`, with the span as its arm."""

    span: Span
    moment: MomentSum
    arm: Move[float]
    across: Force
    reaction: OuterReaction


class DyadMember(NamedTuple):
    """One member of a dyad, with its two joints as they act on it."""

    member: Member
    outer: Joint
    inner: Joint


class SliderMoments(NamedTuple):
    """The moments on a lever and its block, each about its own pin, and the force between them that balances both."""

    lever: MomentSum
    block: MomentSum
    arm: Move[float]
    force: Force


class HeldLoad(NamedTuple):
    """The one force on a driven slider, if any, and the sizes of the reaction and the effort. One of those is zero."""

    force: Force | None
    by_driver: bool
    reaction: Move[float]
    effort: Move[float]


def along_span(statics: Statics, joint: Joint, span: Span) -> UnknownForce:
    with statics.board.aside():
        line = statics.board.rule(span.start, span.end)
    return UnknownForce(statics.symbol(joint), line, ("parallel to ", span))


def three_forces(
    statics: Statics, member: Member, joint: Joint, other: UnknownForce, through: Move[Point]
) -> ThreeForces | None:
    """Only for a three-force member whose point of concurrency is near and clear."""
    board, pin, size = statics.board, statics.at[joint.point], statics.plane.size
    acting = statics.loads.on(member)
    if statics.loads.steady or acting.couples or len(acting.forces) != 1:
        return None
    (known,) = acting.forces
    if sine(known.line, other.line) < _CLEAR:
        return None
    with board.aside():
        lines = board.parallel(known.line, known.at), board.parallel(other.line, through)
        where = place(board.meet(*lines))
    beside = abs(((place(pin) - place(through)) / complex(*other.line.value.direction)).imag)
    if abs(where - statics.plane.middle) > _NEAR * size or min(abs(where - place(pin)), beside) < _CLEAR * size:
        return None
    return ThreeForces(known, through, pin, lines, where)


def concurrency(statics: Statics, joint: Joint, three: ThreeForces) -> Concurrency:
    """The point keeps any letter that it has already."""
    starts = [three.known.at, three.through, three.pin]
    apart = [start for start in starts if abs(place(start) - three.where) > _ROUNDING * statics.plane.size]
    lettered = next((start for start in starts if start not in apart and start.name), None)
    point = lettered or statics.board.meet(*three.lines, statics.plane.fresh("K"))
    return Concurrency(point, apart, along_span(statics, joint, Span(three.pin, point)))


def resolve(statics: Statics, member: Member, joint: Joint, inner: str) -> ResolvedReaction:
    """Moments about the inner pin give the part of the outer reaction that lies across the link."""
    loads, board, span = statics.loads, statics.board, Span(statics.at[joint.point], statics.at[inner])
    moment = loads.moment(span.end, loads.on(member))
    along = along_span(statics, joint, span)
    with board.aside():
        square = board.perpendicular(along.line, span.start)
    arm = board.measure(span.start, span.end)
    size = board.calculate(lambda m, d: m / d, moment.total, arm)
    across = Force(statics.symbol(joint, "tangential"), span.start, square, size, owner_of(joint.by))
    reaction = OuterReaction(along)
    if loads.steady or loads.clean(size.value):
        reaction = OuterReaction(along._replace(symbol=statics.symbol(joint, "radial")), across)
    return ResolvedReaction(span, moment, arm, across, reaction)


def slider_moments(statics: Statics, lever: DyadMember, block: DyadMember, unknown: UnknownForce) -> SliderMoments:
    """About its own pin, each member has no moment but that of its loads and of the force at the slider."""
    loads, fulcrum, pin = statics.loads, statics.at[lever.outer.point], statics.at[block.outer.point]
    on_lever, on_block = loads.moment(fulcrum, loads.on(lever.member)), loads.moment(pin, loads.on(block.member))
    arm = loads.arm(fulcrum, pin, unknown.line)
    if abs(arm.value) < _ROUNDING * statics.space.size:
        raise MechanismError(
            f"the force at {lever.inner.point} has no lever arm about {lever.outer.point}, so the mechanism is "
            "locked here."
        )
    size = statics.board.calculate(lambda a, b, reach: -(a + b) / reach, on_lever.total, on_block.total, arm)
    force = Force(unknown.symbol, statics.at[lever.inner.point], unknown.line, size)
    return SliderMoments(on_lever, on_block, arm, force)


def foot_of_arm(statics: Statics, pivot: Move[Point], force: Force) -> Move[Point]:
    with statics.board.aside():
        foot = statics.plane.foot(pivot, statics.board.parallel(force.line, force.at))
    return statics.board.same(foot)


def _lies_along(loads: BodyLoads, force: Force, unknown: UnknownForce) -> bool:
    """That rests on the position, so a steady record never takes it to."""
    return not (loads.steady or loads.clean(force.size.value * sine(force.line, unknown.line)))


def is_held_alone(loads: BodyLoads, body: str, reaction: UnknownForce, effort: UnknownForce) -> bool:
    """No polygon is needed at a driven slider if the reaction or the effort can hold the load alone."""
    forces = loads.on([body]).forces
    if len(forces) != 1:
        return not forces
    return _lies_along(loads, forces[0], reaction) or _lies_along(loads, forces[0], effort)


def held_load(loads: BodyLoads, body: str, reaction: UnknownForce, effort: UnknownForce, zero: Move[float]) -> HeldLoad:
    if not (forces := loads.on([body]).forces):
        return HeldLoad(None, by_driver=False, reaction=zero, effort=zero)
    (force,) = forces
    tip = loads.vector(force).head
    if _lies_along(loads, force, effort):
        size = loads.board.measure(tip, force.at, along=effort.line)
        return HeldLoad(force, by_driver=True, reaction=zero, effort=size)
    size = loads.board.measure(tip, force.at, along=reaction.line)
    return HeldLoad(force, by_driver=False, reaction=size, effort=zero)
