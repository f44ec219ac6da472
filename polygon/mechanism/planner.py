"""The order of solution, from the topology alone."""

import copy
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress

from polygon.errors import MechanismError, listed
from polygon.mechanism.mobility import check_drivers, kutzbach
from polygon.mechanism.model import FRAME, Mechanism, Slider
from polygon.mechanism.stages import (
    Bridge,
    Closing,
    Crossing,
    Gearing,
    Hold,
    Meshing,
    Part,
    Plan,
    Rail,
    Setting,
    Shift,
    Stage,
    Swing,
    Swivel,
    Trial,
    Wedge,
)


def plan(mechanism: Mechanism, variant: int = 0) -> Plan:
    """A group can often be opened in several ways, and the variant picks among them."""
    spare = len(mechanism.drivers) - kutzbach(mechanism).freedoms
    if spare > 0 and mechanism.drivers:
        with suppress(MechanismError):
            return _Planner(mechanism, spare).run(variant)
    check_drivers(mechanism)
    return _Planner(mechanism).run(variant)


def walk(mechanism: Mechanism, start: str, passable: Callable[[Slider], bool]) -> dict[str, Slider | None]:
    """The bodies reached from one across sliders, nearest first, each with the slider that led to it."""
    reached: dict[str, Slider | None] = {start: None}
    waiting = deque([start])
    while waiting:
        body = waiting.popleft()
        for slider in mechanism.sliders_of[body]:
            if passable(slider) and slider.across(body) not in reached:
                reached[slider.across(body)] = slider
                waiting.append(slider.across(body))
    return reached


def _locked(bodies: Iterable[str]) -> MechanismError:
    names = listed("the frame" if body == FRAME else body for body in bodies)
    return MechanismError(
        f"The joints and drivers fix the place of {names} twice over, so that part of the chain is locked "
        "while another is left free. Look there for a joint too many, or move a driver to the free part."
    )


class _Planner:
    def __init__(self, mechanism: Mechanism, spare: int = 0) -> None:
        self.mechanism, self.spare = mechanism, spare
        self.part: dict[str, Part] = {}
        self.heading: dict[str, str] = {}
        self.turning_together: dict[str, list[str]] = {}
        for body in mechanism.bodies:
            if body not in self.part:
                bodies = tuple(walk(mechanism, body, mechanism.driven.__contains__))
                points = [point for member in bodies for point in mechanism.bodies[member]]
                if len(set(points)) < len(points):
                    raise _locked(bodies)
                self.part |= dict.fromkeys(bodies, Part(bodies, tuple(points)))
            if body not in self.heading:
                self.turning_together[body] = list(walk(mechanism, body, lambda slider: True))
                self.heading |= dict.fromkeys(self.turning_together[body], body)
        self.known: dict[str, None] = {}
        self.placed: set[str] = set()
        self.headed: set[str] = set()
        self.waiting: deque[Part] = deque()
        self.rolling = [contact for contact in mechanism.contacts if contact.rolls]
        self.stages: list[Stage] = []
        # While a group is open: its trial, and the parts that it is to do without.
        self.trial: Trial | None = None
        self.barred: set[Part] = set()

    def run(self, variant: int) -> Plan:
        cranks = [driver.name for driver in self.mechanism.drivers if driver.slider is None]
        for body in (FRAME, *cranks):
            if self.heading[body] in self.headed:
                raise _locked([body])
            self.headed.add(self.heading[body])
        self.waiting.extend(self.part[crank] for crank in cranks)
        self.settle(self.part[FRAME])
        self.advance()
        while len(self.placed) < len(self.part):
            # A wheel's place is tried in preference to its angle, of which one turn would not cover every place.
            carriers, done = [contact.carrier for contact in self.rolling], len(self.stages)
            groups = sorted(self.groups(), key=lambda group: (group.stages[done][0] not in carriers, len(group.stages)))
            if not groups:
                left = [link for link in self.mechanism.links if link not in self.placed]
                raise MechanismError(
                    f"{listed(left or self.part.keys() - self.placed)} cannot be placed two links at a time, even with "
                    "one angle or travel found by trial. A group as tightly knit as this is not supported. Driving "
                    "another link often opens it."
                )
            vars(self).update(vars(groups[variant % len(groups)]))
            self.barred = set()
            self.waiting.extend(self.part.values())
            self.advance()
        if self.rolling:
            raise _locked([self.rolling[0].first.body])
        return Plan(tuple(self.stages), self.part, self.heading)

    def advance(self) -> None:
        """Place all that can be placed, or in a group, all up to its closing."""
        in_group = self.trial is not None
        while self.trial or not in_group:
            # In a group, rolling comes first: a dyad might otherwise take the freedom that it is to settle.
            if (in_group or not self.waiting) and self.roll():
                continue
            if not self.waiting:
                return
            part = self.waiting.popleft()
            if part.bodies[0] not in self.placed and part not in self.barred and (stage := self.stage_for(part)):
                self.stages.append(stage)

    def roll(self) -> bool:
        """Use a rolling contact that has just one unknown left, or that has none and so closes a group."""
        for contact in self.rolling:
            unknown = [one for one in contact.coordinates if not self.is_known(one)]
            if len(unknown) == 1 and (isinstance(unknown[0], str) or self.rail(unknown[0])):
                self.rolling.remove(contact)
                self.stages.append(Gearing(contact, unknown[0]))
                self.take_as_known(unknown[0])
                return True
            if not unknown and self.trial and all(self.is_placed(one) for one in contact.coordinates):
                self.rolling.remove(contact)
                self.stages.append(Meshing(contact, self.trial))
                self.trial = None
                return True
        return False

    def is_known(self, what: str | Slider) -> bool:
        if isinstance(what, str):
            return self.heading[what] in self.headed
        return what in self.mechanism.driven or {what.rider, what.guide} <= self.placed

    def is_placed(self, what: str | Slider) -> bool:
        return what in self.placed or not isinstance(what, str)

    def rail(self, slider: Slider) -> Rail | None:
        loose = [body for body in (slider.rider, slider.guide) if body not in self.placed]
        return Rail(self.part[loose[0]], slider) if len(loose) == 1 else None

    def take_as_known(self, what: str | Slider) -> None:
        if isinstance(what, str):
            self.headed.add(self.heading[what])
            self.waiting.extend(self.part[body] for body in self.turning_together[self.heading[what]])
        elif rail := self.rail(what):
            self.settle(rail.part, what)
            self.stages.append(Shift(rail))

    def groups(self) -> Iterator["_Planner"]:
        """Each way to go on by one trial, as a planner that has got just as far as its closing."""
        holds = [
            hold
            for part in dict.fromkeys(self.part.values())
            if part.bodies[0] not in self.placed and (hold := self.locus(part))
        ]
        for hold in sorted(holds, key=self.rank):
            links = [body for body in hold.part.bodies if body in self.mechanism.links]
            if isinstance(hold, Swing) and not links:
                links = [
                    body
                    for body in self.turning_together[self.heading[hold.part.bodies[0]]]
                    if body in self.mechanism.links
                ]
            group = self.opened(trial := Trial(hold.slider if isinstance(hold, Rail) else links[0]), set())
            if group:
                for part in [
                    part for body, part in self.part.items() if body in group.placed and body not in self.placed
                ]:
                    group = self.opened(trial, group.barred | {part}) or group
                yield group

    def opened(self, trial: Trial, barred: set[Part]) -> "_Planner | None":
        other = copy.copy(self)
        for name in ("known", "placed", "headed", "waiting", "rolling", "stages"):
            setattr(other, name, copy.copy(getattr(self, name)))
        other.trial, other.barred = trial, barred
        other.stages.append(trial)
        try:
            other.take_as_known(trial.unknown)
            other.advance()
        except MechanismError:
            return None
        return None if other.trial else other

    def is_headed(self, part: Part) -> bool:
        return self.heading[part.bodies[0]] in self.headed

    def free_sliders(self, part: Part) -> list[tuple[Slider, str]]:
        """Each slider that joins a part to another, and the body on its far side."""
        pairs = [(s, s.across(body)) for body in part.bodies for s in self.mechanism.sliders_of[body]]
        return [(slider, body) for slider, body in pairs if slider not in self.mechanism.driven]

    def holds(self, part: Part) -> list[Hold]:
        pins: list[Hold] = [Swing(part, point) for point in part.points if point in self.known]
        return pins + [Rail(part, slider) for slider, body in self.free_sliders(part) if body in self.placed]

    def neighbours(self, part: Part) -> list[tuple[str, Part]]:
        """The unplaced parts pinned to this one at points not yet known."""
        return [
            (point, self.part[body])
            for point in part.points
            if point not in self.known
            for body in self.mechanism.carriers[point]
            if body not in part.bodies
        ]

    def locus(self, part: Part) -> Hold | None:
        """The one hold that leaves a part a single freedom, if it has just that."""
        holds = self.holds(part)
        if len(holds) == 1 and part not in self.barred and not (isinstance(holds[0], Swing) and self.is_headed(part)):
            return holds[0]
        return None

    def stage_for(self, part: Part) -> Stage | None:
        match self.holds(part):
            case [Swing(_, pivot)] if self.is_headed(part):
                self.settle(part, pivot)
                return Setting(part, pivot)
            case [Rail() as first, Rail() as second]:
                self.settle(part, first.slider, second.slider)
                return Wedge(first, second)
            case [Swing(_, point), other] if (self.trial or self.spare) and (
                isinstance(other, Rail) or not self.is_headed(part)
            ):
                # The closing part is drawn from the end that was known first.
                if isinstance(other, Swing) and self.is_older(point, other.pivot):
                    point, other = other.pivot, Swing(part, point)
                self.settle(part, point, other[1])
                closing = Closing(other, point, self.trial)
                self.spare, self.trial = self.spare - (self.trial is None), None
                return closing
            case [hold]:
                return self.dyad(hold)
            case []:
                return self.bridged(part) if self.is_headed(part) else None
        raise _locked(part.bodies)

    def is_older(self, point: str, other: str) -> bool:
        order = list(self.known)
        return order.index(point) < order.index(other)

    def dyad(self, hold: Hold) -> Stage | None:
        for point, part in self.neighbours(hold.part):
            if other := self.locus(part):
                # The book starts from the moving end of a dyad, and closes it on the frame.
                first, second = sorted((hold, other), key=self.rank)
                self.settle(first.part, first[1])
                self.settle(second.part, second[1], point)
                return Crossing(point, first, second)
            if self.is_headed(part) and not self.holds(part):
                self.waiting.append(part)
        if isinstance(hold, Swing):
            for slider, body in self.free_sliders(hold.part):
                if isinstance(other := self.locus(self.part[body]), Swing):
                    guide, rider = (other, hold) if body == slider.guide else (hold, other)
                    self.settle(guide.part, guide.pivot)
                    self.settle(rider.part, rider.pivot, slider)
                    return Swivel(slider, guide, rider)
        return None

    def bridged(self, part: Part) -> Stage | None:
        held = [(point, hold) for point, other in self.neighbours(part) if (hold := self.locus(other))]
        if part in self.barred or len(held) < 2 or held[0][0] == held[1][0]:
            return None
        (start, first), (point, second) = held[:2]
        self.settle(second.part, second[1])
        self.settle(part, point)
        self.settle(first.part, first[1], start)
        return Crossing(point, first, second, Bridge(part, start))

    def rank(self, hold: Hold) -> tuple[bool, bool]:
        if isinstance(hold, Swing):
            return False, hold.pivot in self.mechanism.fixed
        return True, hold.slider.guide == FRAME

    def settle(self, part: Part, *used: str | Slider) -> None:
        """Take a part as placed by these joints, and look again at every part that this may help."""
        if part.bodies[0] in self.placed or any(hold[1] not in used for hold in self.holds(part)):
            raise _locked(part.bodies)
        touched = [other for _, other in self.neighbours(part)]
        touched += [self.part[body] for _, body in self.free_sliders(part)]
        heading = self.heading[part.bodies[0]]
        if heading not in self.headed:
            touched += [self.part[body] for body in self.turning_together[heading]]
        self.headed.add(heading)
        self.placed.update(part.bodies)
        self.known.update(dict.fromkeys(part.points))
        self.waiting.extend(touched)
