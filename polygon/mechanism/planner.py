"""The order of solution, from the topology alone.

Two facts reduce every dyad, with any drivers, to four kinds of stage. Bodies joined by a driven slider
are rigid at an instant: they make one *part*. Bodies joined by any slider turn together: they share a
*heading*, which is known for all once it is known for one.
"""

from collections import deque
from collections.abc import Callable, Iterable
from typing import NamedTuple, TypeAlias

from polygon.errors import MechanismError, listed
from polygon.mechanism.mobility import check_drivers
from polygon.mechanism.model import FRAME, Mechanism, Slider


class Part(NamedTuple):
    """Bodies that are rigid together at an instant. Each body after the first slides on an earlier one."""

    bodies: tuple[str, ...]
    points: tuple[str, ...]


class Swing(NamedTuple):
    """A part is pinned at a known point, so its other points lie on circles."""

    part: Part
    pivot: str


class Rail(NamedTuple):
    """A part slides against a known body, so its points lie on lines."""

    part: Part
    slider: Slider


Hold: TypeAlias = Swing | Rail


class Setting(NamedTuple):
    """A part of known heading is pinned at a known point: a crank, or the block in a yoke."""

    part: Part
    pivot: str


class Bridge(NamedTuple):
    """A floating part of known heading, such as a driven coupler, and where the first hold meets it."""

    part: Part
    point: str


class Crossing(NamedTuple):
    """A pin lies where two loci cross: the RRR, RRP and PRP dyads."""

    point: str
    first: Hold
    second: Hold
    bridge: Bridge | None = None


class Swivel(NamedTuple):
    """Two pinned parts slide on each other: the RPR dyad."""

    slider: Slider
    guide: Swing
    rider: Swing


class Wedge(NamedTuple):
    """A part slides against two known bodies: with the setting before it, the RPP dyad."""

    first: Rail
    second: Rail


Stage: TypeAlias = Setting | Crossing | Swivel | Wedge


class Plan(NamedTuple):
    """The stages in order, each body's part, and the body that stands for each body's heading."""

    stages: tuple[Stage, ...]
    part: dict[str, Part]
    heading: dict[str, str]


def plan(mechanism: Mechanism) -> Plan:
    check_drivers(mechanism)
    return _Planner(mechanism).run()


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
    def __init__(self, mechanism: Mechanism) -> None:
        self.mechanism = mechanism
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
        self.known: set[str] = set()
        self.placed: set[str] = set()
        self.headed: set[str] = set()
        self.waiting: deque[Part] = deque()

    def run(self) -> Plan:
        cranks = [driver.name for driver in self.mechanism.drivers if driver.slider is None]
        for body in (FRAME, *cranks):
            if self.heading[body] in self.headed:
                raise _locked([body])
            self.headed.add(self.heading[body])
        self.waiting.extend(self.part[crank] for crank in cranks)
        self.settle(self.part[FRAME])
        stages = []
        while self.waiting:
            part = self.waiting.popleft()
            if part.bodies[0] not in self.placed and (stage := self.stage_for(part)):
                stages.append(stage)
        left = [link for link in self.mechanism.links if link not in self.placed]
        if len(self.placed) < len(self.part):
            raise MechanismError(
                f"{listed(left or self.part.keys() - self.placed)} cannot be placed two links at a time from "
                "the drivers. A group like this (a triad, or a larger one) is not yet supported. Driving "
                "another link often turns it into a chain of dyads."
            )
        return Plan(tuple(stages), self.part, self.heading)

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
        if len(holds) == 1 and not (isinstance(holds[0], Swing) and self.is_headed(part)):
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
            case [hold]:
                return self.dyad(hold)
            case []:
                return self.bridged(part) if self.is_headed(part) else None
        raise _locked(part.bodies)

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
        if len(held) < 2 or held[0][0] == held[1][0]:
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
        self.known.update(part.points)
        self.waiting.extend(touched)
