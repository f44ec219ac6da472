"""The reactions of a chain of dyads, from its far end back to its drivers.

A dyad has two outer reactions. Each is brought down to one unknown size: by its being in a two-force member, by a
point of concurrency, or by taking moments for its part across the link. One polygon then gives both.
"""

import math
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from polygon.errors import MechanismError
from polygon.kernel import Line, Move, Point
from polygon.kernel.marks import MarkKind
from polygon.kernel.words import Name, Span, Symbol, phrase
from polygon.mechanism.force_order import Driven, Dyad, Joint, Member
from polygon.mechanism.model import FRAME, Slider
from polygon.methods.common.points_at_infinity import Plane, place, sine
from polygon.methods.common.rates import Rates
from polygon.methods.forces.body_loads import BodyLoads, Couple, Force, owner_of
from polygon.methods.forces.force_polygons import ForcePolygons, UnknownForce
from polygon.methods.forces.guide_reactions import Guides

REACTIONS, EFFORT = "Reactions", "Driving effort"
# A point of concurrency is only used within this many sizes of the mechanism's middle, and at a clear crossing.
_NEAR, _CLEAR = 1.1, 0.12
# The letter of a driving effort's opposite, which acts on the guide.
_ON_GUIDE = "P′"


class Reaction(NamedTuple):
    joint: Joint
    force: Force
    couple: Couple | None = None


class _End(NamedTuple):
    """An outer reaction's line of unknown size, and any part of it that is known."""

    wanted: UnknownForce
    across: Force | None = None


def _flipped(joint: Joint) -> Joint:
    return joint._replace(by=joint.on, on=joint.by)


class Statics:
    """`pressing` is the sign that the normal force on each slider with friction is taken to have."""

    def __init__(
        self, bench: BodyLoads, polygons: ForcePolygons, moving: Rates, pressing: Mapping[Slider, float]
    ) -> None:
        self.bench, self.polygons, self.guides = bench, polygons, Guides(bench, moving, pressing)
        self.board, self.space, self.at, self.plane = bench.board, bench.space, bench.space.at, Plane(bench.space)
        self.reactions: dict[Joint, Reaction] = {}
        # With friction, the normal force on each rider in a dyad, and the friction on any; and each driver's effort.
        self.normals: dict[Slider, Move[float]] = {}
        self.rubbing: dict[Slider, Move[float]] = {}
        self.efforts: dict[str, Move[float]] = {}

    def solve(self, group: Dyad | Driven) -> None:
        if isinstance(group, Driven):
            self._driven(group.joint)
        elif not any(self.bench.loads(group.members[0] + group.members[1])):
            self._idle(group)
        elif not group.inner.slider:
            self._pinned(group)
        elif any(joint.slider for joint in group.outer):
            self._wedged(group)
        else:
            self._swivelled(group)

    def symbol(self, joint: Joint, part: str = "", letter: str = "F") -> Symbol:
        return self.bench.symbol(letter, joint.by, joint.on)._replace(part=part)

    def settle(self, joint: Joint, force: Force, *, drawn: bool = False) -> Force:
        """In the open step, take a reaction as known. Its opposite acts on the other body."""
        bench, force = (
            self.bench,
            force._replace(symbol=self.symbol(joint), at=self.at[joint.point], owner=owner_of(joint.by)),
        )
        self.reactions[joint] = Reaction(joint, force)
        bench.put(joint.on, force)
        bench.put(
            joint.by, Force(self.symbol(_flipped(joint)), force.at, force.line, bench.negative(force.size), joint.on)
        )
        diagram = self.polygons.diagram.name if drawn else self.space.diagram.name
        bench.announce(bench.of_force(force, diagram, REACTIONS, ("at ", Name(joint.point)), drawn=drawn))
        if (slider := joint.slider) and slider in bench.loading.friction:
            on_rider = force.size if joint.on == slider.rider else bench.negative(force.size)
            with self.board.aside():
                along = self.board.measure(
                    force.at, self.board.lay_off(force.line, on_rider), along=self.space.guides[slider]
                )
            self.rubbing[slider] = along
            if slider not in bench.mechanism.driven:
                self.normals[slider] = on_rider
            if bench.clean(along.value):
                normal = self.guides.normal(slider)
                self.board.ink(MarkKind.FRICTION, force.at, normal, force.line, force.size, label=Name("φ"))
        return force

    def _idle(self, dyad: Dyad) -> None:
        with self.board.step_in(self.space.diagram, bodies := dyad.members[0] + dyad.members[1]):
            self.board.say("Nothing acts on {links}, so their joints carry no force.", links=self.bench.links(bodies))
            self.board.ink(MarkKind.FOCUS, self.at[dyad.inner.point], passing=True)
            for joint in (*dyad.outer, dyad.inner):
                self._nothing(joint)

    def _nothing(self, joint: Joint) -> None:
        with self.board.aside():
            line = self.guides.reaction(joint).line if joint.slider else self.board.ray(self.at[joint.point], 0)
        self.settle(joint, Force(self.symbol(joint), self.at[joint.point], line, self.board.given(0.0)))

    def _strut(self, member: Member, joint: Joint, inner: str) -> _End:
        """The outer reaction of a member whose only other force is at its inner pin, or that slides."""
        if joint.slider:
            return _End(self.guides.reaction(joint))
        board, ends = self.board, (self.at[joint.point], self.at[inner])
        with board.step_in(self.space.diagram, member):
            with board.aside():
                line = board.rule(*ends)
            board.ink(MarkKind.FOCUS, *ends, passing=True)
            text = (
                "Only the pins {a} and {b} act on {links}. In a two-force member, both forces lie along the line of "
                "the pins."
            )
            board.say(text, a=ends[0], b=ends[1], links=self.bench.links(member))
        return _End(UnknownForce(self.symbol(joint), line, ("parallel to ", Span(*ends))))

    def _concurrent(self, member: Member, joint: Joint, other: UnknownForce, through: Move[Point]) -> _End | None:
        """The line of a pin's reaction in a three-force member, if its point of concurrency is near and clear."""
        bench, board, pin, size = self.bench, self.board, self.at[joint.point], self.plane.size
        forces, couples = bench.loads(member)
        if bench.steady or couples or len(forces) != 1 or sine(forces[0].line, other.line) < _CLEAR:
            return None
        with board.aside():
            lines = board.parallel(forces[0].line, forces[0].at), board.parallel(other.line, through)
            where = place(board.meet(*lines))
        beside = abs(((place(pin) - place(through)) / complex(*other.line.value.direction)).imag)
        if abs(where - self.plane.middle) > _NEAR * size or min(abs(where - place(pin)), beside) < _CLEAR * size:
            return None
        with board.step_in(self.space.diagram, member):
            own = next(
                (one for one in (forces[0].at, through) if abs(place(one) - where) < 1e-9 * size and one.name), None
            )
            point = own or board.meet(*lines, self.plane.fresh("K"))
            for start in (forces[0].at, through, pin):
                if abs(place(start) - where) > 1e-9 * size:
                    board.ink(MarkKind.ACTION, start, point)
            with board.aside():
                line = board.rule(pin, point)
            board.say(
                "Three forces act on {links}, so their lines meet at one point. That of {known} cuts that of the "
                "force at "
                "{through} at {point}, so {symbol} lies along {line}.",
                links=bench.links(member),
                known=forces[0].symbol,
                through=through,
                point=point,
                symbol=self.symbol(joint),
                line=Span(pin, point),
            )
        return _End(UnknownForce(self.symbol(joint), line, ("parallel to ", Span(pin, point))))

    def _split(self, member: Member, joint: Joint, inner: str) -> _End:
        """Moments about the inner pin give the part of the outer reaction that lies across the link."""
        bench, board, ends = self.bench, self.board, (self.at[joint.point], self.at[inner])
        with board.step_in(self.space.diagram, member):
            moment, working = bench.moment(ends[1], *bench.loads(member))
            with board.aside():
                line = board.rule(*ends)
                across = board.perpendicular(line, ends[0])
            length = board.measure(*ends)
            part = Force(
                self.symbol(joint, "tangential"),
                ends[0],
                across,
                board.calculate(lambda m, d: m / d, moment, length),
                owner_of(joint.by),
            )
            board.ink(MarkKind.FOCUS, *ends, passing=True)
            board.say(
                "Split {whole} into parts along and across {span}. About {pivot}, anticlockwise, the loads on "
                "{links} have "
                "the moment {working}. Only the part across can balance that, at an arm of {arm}: {part} = {size}.",
                whole=self.symbol(joint),
                span=Span(*ends),
                pivot=ends[1],
                links=bench.links(member),
                working=working,
                arm=self.space.units.length.measured(length.value),
                part=part.symbol,
                size=bench.unit.measured(bench.clean(abs(part.size.value))),
            )
        known = part if bench.steady or bench.clean(part.size.value) else None
        return _End(
            UnknownForce(self.symbol(joint, "radial" * bool(known)), line, ("parallel to ", Span(*ends))), known
        )

    def _pinned(self, dyad: Dyad) -> None:
        """Two members that are pinned together."""
        bench, board, polygons, inner = self.bench, self.board, self.polygons, dyad.inner.point
        loads = [bench.loads(member) for member in dyad.members]
        ends: dict[int, _End] = {}
        for side in sorted((0, 1), key=lambda side: any(loads[side])):
            member, joint = dyad.members[side], dyad.outer[side]
            if joint.slider or not any(loads[side]):
                ends[side] = self._strut(member, joint, inner)
                continue
            meeting = not any(loads[1 - side]) and self._concurrent(
                member, joint, ends[1 - side].wanted, self.at[inner]
            )
            ends[side] = meeting or self._split(member, joint, inner)
        first, second = ends[0], ends[1]
        before, after = ([one] if one else [] for one in (second.across, first.across))
        bodies = [body for member, own in zip(dyad.members, loads, strict=True) if any(own) for body in member]
        if not (known := [*before, *loads[1][0], *loads[0][0], *after]):
            with board.step_in(self.space.diagram, bodies):
                board.say("No force is needed to hold {links}.", links=bench.links(bodies))
                board.ink(MarkKind.FOCUS, self.at[inner], passing=True)
                for joint in (*dyad.outer, dyad.inner):
                    self._nothing(joint)
        else:
            points = polygons.begin(bodies, known)
            with board.step_in(polygons.diagram, dyad.members[0] + dyad.members[1]):
                corner = polygons.cross(points, first.wanted, second.wanted)
                sides = (
                    (points[-1], corner, points[-1 - len(after)], corner),
                    (corner, points[0], corner, points[len(before)]),
                )
                for joint, end, (tail, head, *whole) in zip(dyad.outer, (first, second), sides, strict=True):
                    if end.across:
                        board.ink(MarkKind.COMPONENT, tail, head, label=end.wanted.symbol, owner=owner_of(joint.by))
                    self._measure(joint, whole[0], whole[1], None if end.across else end.wanted.line)
                middle = points[len(before) + len(loads[1][0])]
                if all(map(any, loads)):
                    board.say("The forces on {links} close by themselves.", links=bench.links(dyad.members[0]))
                self._measure(
                    dyad.inner,
                    corner,
                    middle,
                    inked=all(own[0] or end.across for own, end in zip(loads, (first, second), strict=True)),
                )
        for member, joint in zip(dyad.members, dyad.outer, strict=True):
            if joint.slider:
                self._guiding(member, joint)

    def _measure(
        self, joint: Joint, tail: Move[Point], head: Move[Point], line: Move[Line] | None = None, *, inked: bool = True
    ) -> None:
        force = self.settle(
            joint, self.polygons.side(self.symbol(joint), self.at[joint.point], tail, head, line), drawn=True
        )
        if inked:
            self.board.ink(MarkKind.VECTOR, tail, head, label=force.symbol, owner=force.owner)

    def _guiding(self, member: Member, joint: Joint) -> None:
        """The couple that a guide must add, if the other forces do not pass through the slider's point."""
        bench, point = self.bench, self.at[joint.point]
        moment, working = bench.moment(point, *bench.loads(member))
        couple = Couple(self.symbol(joint, letter="M"), bench.negative(moment))
        key = joint if joint in self.reactions else _flipped(joint)
        own = couple if key is joint else Couple(self.symbol(key, letter="M"), moment)
        self.reactions[key] = self.reactions[key]._replace(couple=own)
        if bench.put(joint.on, couple):
            bench.put(joint.by, Couple(self.symbol(_flipped(joint), letter="M"), moment))
            with self.board.step_in(self.space.diagram, member):
                self.board.ink(MarkKind.FOCUS, point, passing=True)
                text = (
                    "About {point}, the other loads on {links} have the moment {working}. The guide holds that with "
                    "a couple."
                )
                self.board.say(text, point=point, links=bench.links(member), working=working)
                bench.announce(bench.of_couple(own, REACTIONS))

    def _closed(self, member: Member, joint: Joint) -> None:
        """The one force that is left on a member closes its polygon."""
        bench, board = self.bench, self.board
        if len(forces := bench.loads(member)[0]) > 1:
            points = self.polygons.begin(member, forces)
            with board.step_in(self.polygons.diagram, member):
                board.say("The closing side is the reaction at {point}.", point=Name(joint.point))
                self._measure(joint, points[-1], points[0])
            return
        with board.step_in(self.space.diagram, member):
            board.ink(MarkKind.FOCUS, self.at[joint.point], passing=True)
            if forces:
                text = "One other force acts on {links}, so the reaction at {point} is equal and opposite to {force}."
                board.say(text, links=bench.links(member), point=Name(joint.point), force=forces[0].symbol)
                self.settle(joint, forces[0]._replace(size=bench.negative(forces[0].size)))
            else:
                board.say("No other force acts on {links}.", links=bench.links(member))
                self._nothing(joint)

    def _two_lines(self, member: Member, first: tuple[Joint, UnknownForce], second: tuple[Joint, UnknownForce]) -> None:
        if not (forces := self.bench.loads(member)[0]):
            with self.board.step_in(self.space.diagram, member):
                self.board.say("No other force acts on {links}.", links=self.bench.links(member))
                self.board.ink(MarkKind.FOCUS, self.at[first[0].point], passing=True)
                self._nothing(first[0])
                self._nothing(second[0])
            return
        points = self.polygons.begin(member, forces)
        with self.board.step_in(self.polygons.diagram, member):
            corner = self.polygons.cross(points, first[1], second[1])
            self._measure(first[0], points[-1], corner, first[1].line)
            self._measure(second[0], corner, points[0], second[1].line)

    def _inners(self, dyad: Dyad) -> Sequence[Joint]:
        """The inner joint, as it acts on each member."""
        return dyad.inner, _flipped(dyad.inner)

    def _wedged(self, dyad: Dyad) -> None:
        """One member slides against two others, as a yoke does."""
        side = 0 if dyad.outer[0].slider else 1
        joints = [self._inners(dyad)[side], dyad.outer[side]]
        self._two_lines(dyad.members[side], *((joint, self.guides.reaction(joint)) for joint in joints))
        self._closed(dyad.members[1 - side], dyad.outer[1 - side])
        self._guiding(dyad.members[1 - side], self._inners(dyad)[1 - side])
        self._guiding(dyad.members[side], dyad.outer[side])

    def _swivelled(self, dyad: Dyad) -> None:
        """Two pinned members slide on each other. About its own pin, each has no moment but the loads' and the
        other's."""
        bench, board, point = self.bench, self.board, self.at[dyad.inner.point]
        side = max((0, 1), key=lambda side: any(bench.loads(dyad.members[side])))
        lever, block, fulcrum, pin = dyad.members[side], dyad.members[1 - side], dyad.outer[side], dyad.outer[1 - side]
        joint = self._inners(dyad)[side]
        wanted = self.guides.reaction(joint)
        end = not any(bench.loads(block)) and self._concurrent(lever, fulcrum, wanted, self.at[pin.point])
        if end:
            self._two_lines(lever, (joint, wanted), (fulcrum, end.wanted))
        else:
            with board.step_in(self.space.diagram, lever + block):
                moments = [
                    bench.moment(self.at[one.point], *bench.loads(own)) for own, one in ((lever, fulcrum), (block, pin))
                ]
                arm = bench.arm(self.at[fulcrum.point], self.at[pin.point], wanted.line)
                if abs(arm.value) < 1e-9 * self.space.size:
                    raise MechanismError(
                        f"the force at {joint.point} has no lever arm about {fulcrum.point}, so the mechanism is "
                        "locked here."
                    )
                size = board.calculate(lambda a, b, reach: -(a + b) / reach, moments[0][0], moments[1][0], arm)
                other = phrase(
                    ", and those on {links} have {working} about {pin}",
                    links=bench.links(block),
                    working=moments[1][1],
                    pin=Name(pin.point),
                )
                board.ink(MarkKind.FOCUS, self.at[fulcrum.point], self.at[pin.point], passing=True)
                board.say(
                    "About {pivot}, anticlockwise, the loads on {links} have the moment {working}{other}. The "
                    "force at the slider "
                    "is {way}, and balances that at an arm of {arm}.",
                    pivot=Name(fulcrum.point),
                    links=bench.links(lever),
                    working=moments[0][1],
                    other=other if bench.clean_torque(moments[1][0].value) else "",
                    way=wanted.direction,
                    arm=self.space.units.length.measured(abs(arm.value)),
                )
                self.settle(joint, Force(wanted.symbol, point, wanted.line, size))
            self._closed(lever, fulcrum)
        self._closed(block, pin)
        self._guiding(block, _flipped(joint))

    def _driven(self, joint: Joint) -> None:
        bench, board, body, pivot = self.bench, self.board, joint.on, self.at[joint.point]
        if slider := joint.slider:
            self._pushing(joint, slider)
            self._guiding((body,), joint)
            return
        forces, couples = bench.loads([body])
        self._closed((body,), joint)
        with board.step_in(self.space.diagram, [body]):
            moment, working = bench.moment(pivot, forces, couples)
            self.efforts[body] = effort = bench.negative(moment)
            board.ink(MarkKind.FOCUS, pivot, passing=True)
            if len(forces) == 1 and not bench.steady:
                with board.aside():
                    foot = self.plane.foot(pivot, board.parallel(forces[0].line, forces[0].at))
                board.ink(MarkKind.ARM, pivot, board.same(foot), forces[0].at, label=Name("h"))
                arm = self.space.units.length.measured(round(math.dist(pivot.value, foot.value), 12))
                board.say(
                    "The arm of {force} about {pivot} is {h} = {arm}.",
                    force=forces[0].symbol,
                    pivot=pivot,
                    h=Name("h"),
                    arm=arm,
                )
            text = (
                "About {pivot}, anticlockwise, all that acts on {links} has the moment {working}. The driver must "
                "balance it."
            )
            board.say(text, pivot=pivot, links=bench.links([body]), working=working)
            couple = Couple(Symbol("T", body), effort)
            bench.announce(bench.of_couple(couple, EFFORT))
            if bench.put(body, couple):
                board.ink(MarkKind.COUPLE, pivot, effort, label=couple.symbol, owner=body)

    def _pushing(self, joint: Joint, slider: Slider) -> None:
        """Two forces pass between a driven slider and its guide: the reaction, and the effort along the guide."""
        bench, board, polygons, point = self.bench, self.board, self.polygons, self.at[joint.point]
        member, forces = (joint.on,), bench.loads([joint.on])[0]
        symbol = Symbol("P" if joint.on == slider.rider else _ON_GUIDE, slider.name)
        reaction, effort = (
            self.guides.reaction(joint),
            UnknownForce(symbol, self.space.guides[slider], "along the guide"),
        )
        if not forces or (len(forces) == 1 and (self._along(forces[0], reaction) or self._along(forces[0], effort))):
            self._opposed(joint, slider, reaction, effort)
            return
        points = polygons.begin(member, forces)
        with board.step_in(polygons.diagram, member):
            board.say(
                "Two forces are left: the reaction {reaction}, and the driving effort {effort}.",
                reaction=reaction.symbol,
                effort=symbol,
            )
            corner = polygons.cross(points, reaction, effort)
            borne = bool(bench.clean(math.dist(points[-1].value, corner.value)))
            self._measure(joint, points[-1], corner, reaction.line, inked=borne)
            size = polygons.side(symbol, point, corner, points[0], effort.line).size
            if bench.clean(size.value):
                board.ink(MarkKind.VECTOR, corner, points[0], label=symbol, owner=slider.rider)
            self._settle_effort(joint, slider, size, drawn=True)

    def _along(self, force: Force, wanted: UnknownForce) -> bool:
        """Whether a force lies along a line. That rests on the position, so a steady record never takes it to."""
        return not (self.bench.steady or self.bench.clean(force.size.value * sine(force.line, wanted.line)))

    def _opposed(self, joint: Joint, slider: Slider, reaction: UnknownForce, effort: UnknownForce) -> None:
        """No polygon is needed at a driven slider if the reaction or the effort can hold the load alone."""
        bench, board, point = self.bench, self.board, self.at[joint.point]
        forces, links = bench.loads([joint.on])[0], bench.links([joint.on])
        borne = pushed = board.given(0.0)
        with board.step_in(self.space.diagram, [joint.on]):
            board.ink(MarkKind.FOCUS, point, passing=True)
            if not forces:
                board.say("No other force acts on {links}.", links=links)
            else:
                (force,) = forces
                tip = bench.vector(force).head
                if self._along(force, effort):
                    way, holder, pushed = effort.direction, "driver", board.measure(tip, force.at, along=effort.line)
                else:
                    way, holder, borne = reaction.direction, "guide", board.measure(tip, force.at, along=reaction.line)
                text = "The one other force on {links} is {force}. It is {way}, so the {holder} alone holds it."
                board.say(text, links=links, force=force.symbol, way=way, holder=holder)
            self.settle(joint, Force(reaction.symbol, point, reaction.line, borne))
            self._settle_effort(joint, slider, pushed)

    def _settle_effort(self, joint: Joint, slider: Slider, size: Move[float], *, drawn: bool = False) -> None:
        """In the open step, take as known the effort on a joint's body. It acts on the rider, and back on the guide."""
        bench, board, point, guide = self.bench, self.board, self.at[joint.point], self.space.guides[slider]
        self.efforts[slider.key] = effort = size if joint.on == slider.rider else bench.negative(size)
        force = Force(Symbol("P", slider.name), point, guide, effort, slider.rider)
        opposite = force._replace(symbol=Symbol(_ON_GUIDE, slider.name), size=bench.negative(effort))
        bench.put(slider.rider, force)
        bench.put(slider.guide, opposite)
        diagram = self.polygons.diagram if drawn else self.space.diagram
        bench.announce(bench.of_force(force, diagram.name, EFFORT, drawn=drawn))
        if not bench.clean(effort.value):
            return
        board.ink(MarkKind.FORCE, point, guide, effort, label=force.symbol, owner=slider.rider)
        if slider.guide != FRAME:
            board.say(
                "That acts on {rider}, and the driver pushes back on {guide} with its opposite, {opposite}.",
                rider=bench.links([slider.rider]),
                guide=bench.links([slider.guide]),
                opposite=opposite.symbol,
            )
