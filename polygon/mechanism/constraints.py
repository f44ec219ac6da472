"""A mechanism and its facts of position as vector loops: vectors between points, and ties between their directions.

Each vector lies along a named axis and has a named length, and each tie holds two axes a named angle apart. Whether
those quantities are given or to be found is all that tells one problem from another.
"""

import cmath
import math
from collections.abc import Collection, Sequence
from typing import NamedTuple

from polygon.errors import MechanismError
from polygon.mechanism.dimensions import dimensions, phase_name
from polygon.mechanism.model import FRAME, Apex, Contact, Link, Mechanism, Polar, Slider
from polygon.mechanism.statement import Fact

ORIGIN = "the origin"


class LoopVector(NamedTuple):
    """Its role is link, arm, travel, offset, coordinate, line or gap. Its owner is a link or a slider's key."""

    start: str
    end: str
    axis: str
    length: str
    role: str
    owner: str = ""
    positive: bool = False

    def other(self, point: str) -> str:
        return self.end if point == self.start else self.start


class AngleTie(NamedTuple):
    """An axis is turned from its datum by a named angle and a constant one, or as two points of a link lie on it."""

    axis: str
    datum: str
    angle: str | None = None
    constant: float = 0.0
    between: tuple[str, str] | None = None


class RollingTie(NamedTuple):
    """The sum of these axes' angles, and perhaps a travel, each times its factor, is settled by the phase."""

    contact: Contact
    factors: dict[str, float]
    travel: LoopVector | None = None
    line_of_centres: str | None = None


class Ahead(NamedTuple):
    """The second point must lie farther along an axis than the first; or, with a side, to that side of it."""

    start: str
    end: str
    axis: str
    side: int = 0


class Constraints:
    """Quantities that are `released` are taken as unknown, though they have values. With `every_offset`, a guide
    that has no offset is given one of zero, so that it too can be released."""

    def __init__(
        self,
        mechanism: Mechanism,
        facts: Sequence[Fact] = (),
        released: Collection[str] = (),
        *,
        every_offset: bool = False,
    ) -> None:
        self.mechanism, self.facts, self._every_offset = mechanism, facts, every_offset
        stated = {one.name: one.value for one in dimensions(mechanism)} | {fact.name: fact.value for fact in facts}
        self.values = {name: value for name, value in stated.items() if not (math.isnan(value) or name in released)}
        self.vectors: list[LoopVector] = []
        self.ties: list[AngleTie] = []
        self.rolling: list[RollingTie] = []
        self.conditions: list[Ahead] = []
        # The points whose coordinates are given, with the start of those coordinates' names.
        self.anchors: dict[str, str] = {}
        # The angles that hold either "way" along their line, or in either "hand".
        self.either: dict[str, str] = {}
        # By each slider's key: its travel, which starts where its guide does.
        self.travels: dict[str, LoopVector] = {}
        self._lines: dict[tuple[str, str], str] = {}
        for name in mechanism.fixed:
            self._place(name, name)
        for link in mechanism.links.values():
            self._link(link)
        for slider in mechanism.sliders:
            if not slider.free:
                self._slider(slider)
        for bar in mechanism.square_bars:
            self.ties.append(AngleTie(bar.link, bar.first.key, constant=bar.angle))
        # A distance comes first, so that the direction of the same two points shares its vector.
        for fact in sorted(facts, key=lambda fact: fact.kind != "distance"):
            self._fact(fact)
        for contact in mechanism.contacts:
            if contact.rolls:
                self._rolling(contact)

    def is_known(self, tie: AngleTie) -> bool:
        return tie.angle is None or tie.angle in self.values

    def angle_of(self, tie: AngleTie) -> float:
        """The whole angle of a tie that is known."""
        if tie.between:
            start, end = map(self.mechanism.links[tie.datum].local, tie.between)
            return cmath.phase(end - start)
        return tie.constant + (self.values[tie.angle] if tie.angle else 0.0)

    def _place(self, point: str, name: str) -> None:
        if f"{name}.x" in self.values and f"{name}.y" in self.values:
            self.anchors[point] = name
        else:
            self._coordinates(point, f"{name}.x", f"{name}.y")

    def _coordinates(self, point: str, x: str, y: str) -> None:
        corner = f"the foot of {x}"
        self.vectors.append(LoopVector(ORIGIN, corner, FRAME, x, "coordinate"))
        self.vectors.append(LoopVector(corner, point, self._square_to(FRAME), y, "coordinate"))

    def _square_to(self, axis: str) -> str:
        if (tie := AngleTie(f"square to {axis}", axis, constant=math.pi / 2)) not in self.ties:
            self.ties.append(tie)
        return tie.axis

    def _link(self, link: Link) -> None:
        self.vectors.append(LoopVector(link.first, link.second, link.name, link.name, "link", link.name, True))
        self._lines[link.first, link.second] = link.name
        for point in link.carried:
            if isinstance(point, Polar):
                self._polar(link, point)
            else:
                self._apex(link, point)

    def _polar(self, link: Link, point: Polar) -> None:
        arm = point.start + point.name
        axis = f"the arm {arm}"
        angle = f"{point.name}.angle"
        self.ties.append(AngleTie(axis, link.name, angle, math.pi if point.start == link.second else 0.0))
        # With its angle to be found too, a distance backwards would only be the same point again.
        self.vectors.append(LoopVector(point.start, point.name, axis, arm, "arm", link.name, angle not in self.values))
        if point.distance:
            self._lines[(point.name, point.start) if point.distance < 0 else (point.start, point.name)] = axis

    def _apex(self, link: Link, point: Apex) -> None:
        shaped = self._is_shaped(link, point.name)
        for end in (link.first,) if shaped else (link.first, link.second):
            axis = self._lines[end, point.name] = f"the arm {end}{point.name}"
            self.vectors.append(LoopVector(end, point.name, axis, end + point.name, "arm", link.name, True))
            if shaped:
                self.ties.append(AngleTie(axis, link.name, between=(end, point.name)))
        if not shaped:
            self.conditions.append(Ahead(link.first, point.name, link.name, point.side))

    def _is_shaped(self, link: Link, name: str) -> bool:
        """Whether a point's place on its link is given."""
        point = next((point for point in link.carried if point.name == name), None)
        if isinstance(point, Apex):
            needed = [link.name, link.first + name, link.second + name]
        elif point:
            if not self._is_shaped(link, point.start):
                return False
            needed = [point.start + name, f"{name}.angle"]
        else:
            needed = [link.name] if name == link.second else []
        return all(one in self.values for one in needed)

    def _slider(self, slider: Slider) -> None:
        key, start = slider.key, slider.through
        self.ties.append(AngleTie(key, slider.guide, f"{key}.angle"))
        if not slider.is_block:
            self.ties.append(AngleTie(slider.rider, key))
        if not isinstance(start, str):
            self._place(start := f"the point of {key}", key)
        if self._every_offset or self.values.get(f"{key}.offset") != 0:
            foot = f"the start of {key}"
            self.vectors.append(LoopVector(start, foot, self._square_to(key), f"{key}.offset", "offset", key))
            start = foot
        self.travels[key] = LoopVector(start, slider.point, key, f"{key}.position", "travel", key)
        self.vectors.append(self.travels[key])

    def line(self, start: str, end: str) -> str:
        """The axis of the line from one point to another."""
        if (start, end) not in self._lines:
            axis = self._lines[start, end] = f"the line {start}{end}"
            links = [link for link in self.mechanism.links.values() if {start, end} <= set(link.points)]
            if (end, start) in self._lines:
                self.ties.append(AngleTie(axis, self._lines[end, start], constant=math.pi))
            elif links and self._is_shaped(links[0], start) and self._is_shaped(links[0], end):
                self.ties.append(AngleTie(axis, links[0].name, between=(start, end)))
            else:
                self.vectors.append(LoopVector(start, end, axis, f"the span {start}{end}", "line", positive=True))
        return self._lines[start, end]

    def _fact(self, fact: Fact) -> None:
        if fact.kind == "distance":
            start, end = fact.points
            axis = f"the line of {fact.name}"
            self.vectors.append(LoopVector(start, end, axis, fact.name, "line", positive=True))
            if (end, start) not in self._lines:
                self._lines.setdefault((start, end), axis)
        elif fact.kind == "coincident":
            self.vectors.append(LoopVector(fact.points[0], fact.subject, FRAME, fact.name, "gap"))
        elif fact.kind in ("x", "y"):
            x, y = (f"{fact.subject}.place.{axis}" for axis in "xy")
            if all(vector.length != x for vector in self.vectors):
                self._coordinates(fact.subject, x, y)
        elif isinstance(fact.datum, str):
            self._dead_centre(fact)
        elif fact.kind == "angle":
            datum = self.line(*fact.datum) if fact.datum else FRAME
            self.ties.append(AngleTie(self.line(*fact.points), datum, fact.name))
            if fact.either:
                self.either[fact.name] = fact.either

    def _dead_centre(self, fact: Fact) -> None:
        """In line with the stroke, the crank points at its piston at the inner dead centre, and away at the outer."""
        mechanism = self.mechanism
        crank = mechanism.links[fact.subject].points
        pivot = next((point for point in crank if point in mechanism.fixed), "")
        for slider in mechanism.sliders_of[FRAME] if pivot else ():
            rods = (mechanism.bodies[body] for body in mechanism.carriers[slider.point])
            pin = next((point for rod in rods for point in rod if point in crank and point != pivot), None)
            centre = (complex(*mechanism.fixed[pivot]) - mechanism.guide_origin(slider)) / cmath.exp(1j * slider.angle)
            if pin and abs(centre.imag) < 1e-9 * mechanism.size:
                stroke = f"the stroke of {fact.subject}"
                self.values[stroke], self.either[stroke] = 0.0, "way"
                self.ties.append(AngleTie(stroke, slider.key, stroke))
                self.conditions.append(Ahead(pivot, slider.point, stroke))
                turned = 0.0 if fact.datum in ("IDC", "TDC") else math.pi
                self.ties.append(AngleTie(self.line(pivot, pin), stroke, fact.name, turned))
                return
        raise MechanismError(
            f"[{fact.path[0]}] {fact.subject}: with other facts of position or unknown dimensions, {fact.datum} needs "
            "a rod and a piston whose line of stroke passes through the crank's pivot. Give the angle from +x."
        )

    def _rolling(self, contact: Contact) -> None:
        first, second, carrier = contact.first, contact.second, contact.carrier
        if isinstance(carrier, Slider):
            radius = self.mechanism.side_of_flat(contact) * first.radius * (1 if contact.flat == carrier.guide else -1)
            factors = {first.body: radius}
            factors[carrier.guide] = factors.get(carrier.guide, 0.0) - radius
            self.rolling.append(RollingTie(contact, factors, self.travels[carrier.key]))
            return
        assert second is not None
        near, far = (first.radius, second.radius) if first.radius and second.radius else (first.teeth, second.teeth)
        share, line = near / (near + contact.side * far), self.line(first.centre, second.centre)
        factors = {first.body: share, second.body: 1 - share}
        factors[line] = factors.get(line, 0.0) - 1
        self.rolling.append(RollingTie(contact, factors, line_of_centres=line))

    def is_phased(self, tie: RollingTie) -> bool:
        return phase_name(tie.contact) in self.values


class TiedAxes:
    """Axes that known ties hold at fixed angles to each other make a family, which turns as one.

    Each axis has the `root` of its family and its `angle` from that. `tree` has the tie by which each was reached.
    """

    def __init__(self, constraints: Constraints) -> None:
        ties: dict[str, list[AngleTie]] = {FRAME: [], **{link: [] for link in constraints.mechanism.links}}
        for vector in constraints.vectors:
            ties.setdefault(vector.axis, [])
        for tie in constraints.ties:
            for axis in (tie.axis, tie.datum):
                ties.setdefault(axis, []).extend([tie] if constraints.is_known(tie) else [])
        self.root: dict[str, str] = {}
        self.angle: dict[str, float] = {}
        self.tree: dict[str, AngleTie] = {}
        for root in [axis for axis in ties if axis not in self.root]:
            family = [] if root in self.root else [root]
            self.root.setdefault(root, root)
            self.angle.setdefault(root, 0.0)
            for axis in family:
                for tie in ties[axis]:
                    other, sign = (tie.axis, 1) if axis == tie.datum else (tie.datum, -1)
                    if other not in self.root:
                        self.root[other], self.tree[other] = root, tie
                        self.angle[other] = self.angle[axis] + sign * constraints.angle_of(tie)
                        family.append(other)
