"""The order of solution, from the topology alone."""

import copy
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from dataclasses import replace

from polygon.errors import MechanismError, listed
from polygon.mechanism.mobility import check_drivers, expected_freedoms
from polygon.mechanism.model import FRAME, Contact, Mechanism, Slider
from polygon.mechanism.rank import Repeats, repeats
from polygon.mechanism.stages import (
    ClosingCoupling,
    ClosingPart,
    Constraint,
    CoupledMotion,
    Coupling,
    FloatingPart,
    KnownTravel,
    Part,
    PinConstraint,
    PinDyad,
    PinnedPart,
    Plan,
    RPPDyad,
    RPRDyad,
    SliderConstraint,
    Stage,
    Trial,
)

# How many trial values a group may need at once.
_MOST_TRIALS = 3


def plan(mechanism: Mechanism, variant: int = 0) -> Plan:
    """A group can often be opened in several ways, and the variant picks among them."""
    spare = len(mechanism.drivers) - expected_freedoms(mechanism) + len(mechanism.square_bars)
    if spare > 0 and mechanism.drivers:
        repeated = repeats(mechanism)
        spare -= len(repeated.sliders) + len(repeated.contacts)
        if spare < 0:
            check_drivers(mechanism, repeated.mobility)
        with suppress(MechanismError):
            return _DyadPlanner(mechanism, spare, repeated).run(variant)
    check_drivers(mechanism)
    return _DyadPlanner(mechanism).run(variant)


def unplanned(mechanism: Mechanism) -> Plan:
    """For a mechanism that is not placed from drivers: each body is a part by itself."""
    parts = {body: Part((body,), points) for body, points in mechanism.bodies.items()}
    return Plan((), parts, _DyadPlanner(replace(mechanism, drivers=())).turns_with)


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


def turning_together(mechanism: Mechanism, start: str) -> list[str]:
    """The bodies that cannot turn against one: those on its guides, and any bar that lies square between two."""
    found = list(walk(mechanism, start, lambda slider: True))
    for body in found:
        for bar in mechanism.square_bars:
            other = {bar.link: bar.first.guide, bar.first.guide: bar.link}.get(body)
            if other and other not in found:
                found += walk(mechanism, other, lambda slider: True)
    return found


def _locked(bodies: Iterable[str]) -> MechanismError:
    names = listed("the frame" if body == FRAME else body for body in bodies)
    return MechanismError(
        f"The joints and drivers fix the place of {names} twice over, so that part of the chain is locked "
        "while another is left free. Look there for a joint too many, or move a driver to the free part."
    )


class _DyadPlanner:
    def __init__(self, mechanism: Mechanism, spare: int = 0, repeated: Repeats | None = None) -> None:
        """`spare` parts may close with no trial. What is `repeated` holds nothing, and is only checked."""
        self.mechanism, self.spare = mechanism, spare
        self.idle = list(repeated.sliders if repeated else ())
        self.unchecked = list(self.idle)
        self.part: dict[str, Part] = {}
        self.turns_with: dict[str, str] = {}
        self.turning_together: dict[str, list[str]] = {}
        for body in mechanism.bodies:
            if body not in self.part:
                bodies = tuple(walk(mechanism, body, mechanism.driven.__contains__))
                points = [point for member in bodies for point in mechanism.bodies[member]]
                if len(set(points)) < len(points):
                    raise _locked(bodies)
                self.part |= dict.fromkeys(bodies, Part(bodies, tuple(points)))
            if body not in self.turns_with:
                self.turning_together[body] = turning_together(mechanism, body)
                self.turns_with |= dict.fromkeys(self.turning_together[body], body)
        self.known: dict[str, None] = {}
        self.placed: set[str] = set()
        self.angle_known: set[str] = set()
        self.waiting: deque[Part] = deque()
        rolling = [one for one in mechanism.contacts if one.rolls and not (repeated and one in repeated.contacts)]
        self.couplings: list[Coupling] = [*(one for one in mechanism.drivers if one.relative_to), *rolling]
        self.stages: list[Stage] = []
        # While groups are open: their trials, the innermost last, and the parts that they are to do without.
        self.trials: list[Trial] = []
        self.barred: set[Part] = set()

    def run(self, variant: int) -> Plan:
        cranks = [driver.name for driver in self.mechanism.drivers if driver.is_crank]
        for body in (FRAME, *cranks):
            if self.turns_with[body] in self.angle_known:
                raise _locked([body])
            self.angle_known.add(self.turns_with[body])
            if body != FRAME:
                self.waiting.append(self.part[body])
        self.settle(self.part[FRAME])
        self.advance()
        while len(self.placed) < len(self.part):
            groups = next(filter(None, (self.groups(depth) for depth in range(1, _MOST_TRIALS + 1))), None)
            if not groups:
                left = [link for link in self.mechanism.links if link not in self.placed]
                raise MechanismError(
                    f"{listed(left or self.part.keys() - self.placed)} cannot be placed two links at a time, even with "
                    f"{_MOST_TRIALS} angles or travels found by trial. A group as tightly knit as this is not "
                    "supported. Driving another link often opens it."
                )
            vars(self).update(vars(groups[variant % len(groups)]))
            self.go_on()
        if self.couplings:
            raise _locked([str(self.couplings[0].coordinates[0])])
        return Plan(tuple(self.stages), self.part, self.turns_with, tuple(self.idle))

    def go_on(self) -> None:
        """From the closing of a group."""
        self.barred = set()
        self.waiting.extend(self.part.values())
        self.advance()

    def advance(self) -> None:
        """Place all that can be placed, or in a group, all up to its closing."""
        depth = len(self.trials)
        while len(self.trials) >= depth:
            # In a group, couplings come first: a dyad might otherwise take the freedom that one is to settle.
            if self.check() or ((depth or not self.waiting) and self.couple()):
                continue
            if not self.waiting:
                return
            part = self.waiting.popleft()
            if part.bodies[0] not in self.placed and part not in self.barred and (stage := self.stage_for(part)):
                self.stages.append(stage)

    def check(self) -> bool:
        """Check a guide that holds nothing, once both its bodies are placed."""
        for slider in self.unchecked:
            if {slider.rider, slider.guide} <= self.placed:
                self.unchecked.remove(slider)
                self.stages.append(ClosingPart(SliderConstraint(self.part[slider.rider], slider), slider.point, None))
                return True
        return False

    def couple(self) -> bool:
        """Use a coupling that has just one unknown left, or that has none and so closes a group."""
        for coupling in self.couplings:
            unknown = [one for one in coupling.coordinates if not self.is_known(one)]
            if len(unknown) == 1 and (isinstance(unknown[0], str) or self.slider_constraint(unknown[0])):
                self.couplings.remove(coupling)
                self.stages.append(CoupledMotion(coupling, unknown[0]))
                self.take_as_known(unknown[0])
                return True
            if not unknown and self.trials and all(self.is_placed(one) for one in coupling.coordinates):
                self.couplings.remove(coupling)
                self.stages.append(ClosingCoupling(coupling, self.trials.pop()))
                return True
        return False

    def is_known(self, what: str | Slider) -> bool:
        if isinstance(what, str):
            return self.turns_with[what] in self.angle_known
        return what in self.mechanism.driven or {what.rider, what.guide} <= self.placed

    def is_placed(self, what: str | Slider) -> bool:
        return what in self.placed or not isinstance(what, str)

    def slider_constraint(self, slider: Slider) -> SliderConstraint | None:
        loose = [body for body in (slider.rider, slider.guide) if body not in self.placed]
        return SliderConstraint(self.part[loose[0]], slider) if len(loose) == 1 and slider not in self.idle else None

    def take_as_known(self, what: str | Slider) -> None:
        if isinstance(what, str):
            self.angle_known.add(self.turns_with[what])
            self.waiting.extend(self.part[body] for body in self.turning_together[self.turns_with[what]])
        elif sliding := self.slider_constraint(what):
            self.settle(sliding.part, what)
            self.stages.append(KnownTravel(sliding))

    def groups(self, depth: int) -> list["_DyadPlanner"]:
        """Each way to go on by so many trials, best first, as a planner that has got just as far as its closing."""
        found = []
        for trial in self.openings():
            if group := self.opened(trial, set(), depth):
                placed = [part for body, part in self.part.items() if body in group.placed and body not in self.placed]
                for part in placed if depth == 1 else ():
                    group = self.opened(trial, group.barred | {part}, depth) or group
                found.append((trial, group))
        # A wheel's place is tried in preference to its angle, of which one turn would not cover every place.
        preferred: list[str | Slider] = []
        for coupling in self.couplings:
            preferred += [coupling.carrier] if isinstance(coupling, Contact) else coupling.coordinates
        found.sort(key=lambda pair: (pair[0].unknown not in preferred, len(pair[1].stages)))
        return [group for _, group in found]

    def openings(self) -> Iterator[Trial]:
        """The angle or travel of each part that has one freedom."""
        parts = [part for part in dict.fromkeys(self.part.values()) if part.bodies[0] not in self.placed]
        for constraint in sorted(filter(None, map(self.locus, parts)), key=self.rank):
            bodies = (*constraint.part.bodies, *self.turning_together[self.turns_with[constraint.part.bodies[0]]])
            yield Trial(
                constraint.slider
                if isinstance(constraint, SliderConstraint)
                else next(filter(self.mechanism.links.get, bodies))
            )

    def opened(self, trial: Trial, barred: set[Part], depth: int) -> "_DyadPlanner | None":
        other = copy.copy(self)
        for name in ("known", "placed", "angle_known", "waiting", "couplings", "unchecked", "stages"):
            setattr(other, name, copy.copy(getattr(self, name)))
        other.trials, other.barred = [*self.trials, trial], barred
        other.stages.append(trial)
        try:
            other.take_as_known(trial.unknown)
            other.advance()
        except MechanismError:
            return None
        if trial not in other.trials:
            return other
        for inner in other.groups(depth - 1) if depth > 1 else ():
            with suppress(MechanismError):
                inner.go_on()
                if trial not in inner.trials:
                    return inner
        return None

    def has_known_angle(self, part: Part) -> bool:
        return self.turns_with[part.bodies[0]] in self.angle_known

    def free_sliders(self, part: Part) -> list[tuple[Slider, str]]:
        """Each slider that joins a part to another, and the body on its far side."""
        pairs = [(s, s.across(body)) for body in part.bodies for s in self.mechanism.sliders_of[body]]
        return [
            (slider, body) for slider, body in pairs if slider not in self.mechanism.driven and slider not in self.idle
        ]

    def constraints_on(self, part: Part) -> list[Constraint]:
        pins: list[Constraint] = [PinConstraint(part, point) for point in part.points if point in self.known]
        return pins + [
            SliderConstraint(part, slider) for slider, body in self.free_sliders(part) if body in self.placed
        ]

    def neighbours(self, part: Part) -> list[tuple[str, Part]]:
        """The unplaced parts pinned to this one at points not yet known."""
        return [
            (point, self.part[body])
            for point in part.points
            if point not in self.known
            for body in self.mechanism.carriers[point]
            if body not in part.bodies
        ]

    def locus(self, part: Part) -> Constraint | None:
        """The one constraint that leaves a part a single freedom, if it has just that."""
        holds = self.constraints_on(part)
        if (
            len(holds) == 1
            and part not in self.barred
            and not (isinstance(holds[0], PinConstraint) and self.has_known_angle(part))
        ):
            return holds[0]
        return None

    def stage_for(self, part: Part) -> Stage | None:
        match self.constraints_on(part):
            case [PinConstraint(_, pivot)] if self.has_known_angle(part):
                self.settle(part, pivot)
                return PinnedPart(part, pivot)
            case [SliderConstraint() as first, SliderConstraint() as second]:
                self.settle(part, first.slider, second.slider)
                return RPPDyad(first, second)
            case [PinConstraint(_, point), other] if (self.trials or self.spare) and (
                isinstance(other, SliderConstraint) or not self.has_known_angle(part)
            ):
                # The closing part is drawn from the end that was known first.
                if isinstance(other, PinConstraint) and self.is_older(point, other.pivot):
                    point, other = other.pivot, PinConstraint(part, point)
                self.settle(part, point, other[1])
                if self.trials:
                    return ClosingPart(other, point, self.trials.pop())
                self.spare -= 1
                return ClosingPart(other, point, None)
            case [constraint]:
                return self.dyad(constraint)
            case []:
                return self.floating_dyad(part) if self.has_known_angle(part) else None
        raise _locked(part.bodies)

    def is_older(self, point: str, other: str) -> bool:
        order = list(self.known)
        return order.index(point) < order.index(other)

    def dyad(self, constraint: Constraint) -> Stage | None:
        for point, part in self.neighbours(constraint.part):
            if other := self.locus(part):
                # The book starts from the moving end of a dyad, and closes it on the frame.
                first, second = sorted((constraint, other), key=self.rank)
                self.settle(first.part, first.joint)
                self.settle(second.part, second.joint, point)
                return PinDyad(point, first, second)
            if self.has_known_angle(part) and not self.constraints_on(part):
                self.waiting.append(part)
        if isinstance(constraint, PinConstraint):
            for slider, body in self.free_sliders(constraint.part):
                if isinstance(other := self.locus(self.part[body]), PinConstraint):
                    guide, rider = (other, constraint) if body == slider.guide else (constraint, other)
                    self.settle(guide.part, guide.pivot)
                    self.settle(rider.part, rider.pivot, slider)
                    return RPRDyad(slider, guide, rider)
        return None

    def floating_dyad(self, part: Part) -> Stage | None:
        held = [(point, constraint) for point, other in self.neighbours(part) if (constraint := self.locus(other))]
        if part in self.barred or len(held) < 2 or held[0][0] == held[1][0]:
            return None
        (start, first), (point, second) = held[:2]
        self.settle(second.part, second.joint)
        self.settle(part, point)
        self.settle(first.part, first.joint, start)
        return PinDyad(point, first, second, FloatingPart(part, start))

    def rank(self, constraint: Constraint) -> tuple[bool, bool]:
        if isinstance(constraint, PinConstraint):
            return False, constraint.pivot in self.mechanism.fixed
        return True, constraint.slider.guide == FRAME

    def settle(self, part: Part, *used: str | Slider) -> None:
        """Take a part as placed by these joints, and look again at every part that this may help."""
        if part.bodies[0] in self.placed or any(
            constraint.joint not in used for constraint in self.constraints_on(part)
        ):
            raise _locked(part.bodies)
        touched = [other for _, other in self.neighbours(part)]
        touched += [self.part[body] for _, body in self.free_sliders(part)]
        first = self.turns_with[part.bodies[0]]
        if first not in self.angle_known:
            touched += [self.part[body] for body in self.turning_together[first]]
        self.angle_known.add(first)
        self.placed.update(part.bodies)
        self.known.update(dict.fromkeys(part.points))
        self.waiting.extend(touched)
