"""One problem's cycle: its range, and its motion at any places within that."""

import math
from dataclasses import replace
from typing import Any

import numpy as np

from polygon.errors import MechanismError, ToggleError
from polygon.kernel import Point
from polygon.mechanism.mobility import check_drivers, grashof
from polygon.mechanism.model import Mechanism
from polygon.methods import settled
from polygon.methods.cycle.continuation import STEPS, Continuation, Event, even
from polygon.methods.cycle.record import Rows, record_of
from polygon.methods.polygons.method import assemble
from polygon.methods.position.assembly import Way, hint_misfit, nearest_to_hints
from polygon.problem import Problem

# So many positions at a time keep the working arrays in the processor's cache.
_CHUNK = 4096
# Within this much progress of a change point, rounding swamps the accelerations.
_SWAMPED = 2e-4


class Sweep:
    """The input is the first crank that moves, or else the first slider. Other drivers keep pace by their speeds.

    Progress is in radians for a crank, and in lengths of the longest link for a slider. It runs from `low` to `high`.
    """

    def __init__(self, problem: Problem) -> None:
        self.stated, remarks = settled(problem), list[str]()
        if (problem := self.stated).statement:
            from polygon.methods.cycle.plain_problem import plain_twin

            problem, remarks = plain_twin(problem)
        self.problem, self.mechanism, self.record = problem, problem.mechanism, record_of(problem)
        drivers = self.mechanism.drivers
        self.driver = lead = min(drivers, key=lambda driver: (not driver.speed, driver.slider is not None))
        self.rate = math.copysign(self.mechanism.size if lead.slider else 1.0, lead.speed or lead.sense)
        self._paces = [(one, self.rate * (1 if one is lead else one.speed / (lead.speed or 1))) for one in drivers]
        self.low, self.high = 0.0, math.tau
        self.continuation = self._assemble(0.0, self.mechanism)
        self.changes: list[Event] = []
        if lead.slider or not self.continuation.is_plain():
            self._explore()
        self._motion = self.record.motion.bound(self.continuation.given)
        if self.stated.statement:
            self.notes[:0] = remarks
            self._check_start()

    def _check_start(self) -> None:
        """The drivers of a worded problem must put it where its facts do."""
        points = self.at(np.zeros(1))["points"]
        for name, place in self.mechanism.hints.items():
            if math.dist(points[name]["position"][0], place) > 1e-5 * self.mechanism.size:  # type: ignore[arg-type]
                raise MechanismError(
                    f"{self.driver.name} cannot start a cycle from this position, as it does not fix the place of "
                    f"{name} here. Give the speed of another member, or move the mechanism a little."
                )

    def places(self, progress: Any, cos: Any = None, sin: Any = None) -> dict[str, Any]:
        """Where each driver is. With the cosine and sine of the progress, a crank's own come by a few products."""
        places = {}
        for driver, pace in self._paces:
            name = driver.given
            place = places[name] = driver.place + pace * progress
            if cos is not None and abs(pace) == 1:
                c, s = math.cos(driver.place), math.sin(driver.place)
                places[f"{name}.cos"], places[f"{name}.sin"] = c * cos - pace * s * sin, s * cos + pace * c * sin
            elif not driver.slider:
                own: Any = math if isinstance(place, float) else np
                places[f"{name}.cos"], places[f"{name}.sin"] = own.cos(place), own.sin(place)
        return places

    def _by_hints(self, given: dict[str, float]) -> dict[str, float] | None:
        """The sides, if each dyad's own pin has a hint that plainly decides. It saves the assembler's search."""
        record, hints, sides = self.record, self.mechanism.hints, dict[str, float]()
        if record.places is None or self.mechanism.posed or not hints.keys() >= set(record.joints):
            return None
        places, found = record.places.bound(given), list[float]()
        for index, joint in enumerate(record.joints):
            tried: dict[Way, list[float]] = {
                (side,): places.floats({**sides, f"{joint}.side": side}) for side in (1, -1)
            }
            pins = {way: Point(values[2 * index], values[2 * index + 1]) for way, values in tried.items()}
            best = nearest_to_hints(
                {way: hint_misfit(hints[joint], pin) for way, pin in pins.items()}, self.mechanism.size
            )
            if len(best) > 1:
                return None
            (sides[f"{joint}.side"],), found = best[0], tried[best[0]]
        return sides if found and all(abs(clearance) > 1e-9 for clearance in found[2 * len(sides) :]) else None

    def _assemble(self, progress: float, mechanism: Mechanism) -> Continuation:
        given, self.notes = self.record.given(mechanism) | self.places(progress), list[str]()
        if not progress and (sides := self._by_hints(given)):
            return Continuation(self.record, given | sides, self.places, mechanism.size)
        assembler = self.record.assembler.again(mechanism, given)
        chosen, self.notes = assembler.choose()
        if assembler.space.redundant and not progress and not assembler.moves_freely():
            check_drivers(mechanism)
        if not assembler.sound:
            if not progress:
                assemble(self.problem)
            raise ToggleError("this is a toggle position, from which the mechanism cannot be moved either way.")
        return Continuation(self.record, given | chosen, self.places, mechanism.size)

    def _explore(self) -> None:
        found = self.continuation.begin(0.0)
        if found is None or min(found, default=1.0) < 1e-9:
            self._step_off([index for index, value in enumerate(found or ()) if value < 1e-9])
        continuation, slides = self.continuation, self.driver.slider is not None
        reach = (
            2 * sum(link.length for link in self.mechanism.links.values()) / self.mechanism.size + 2
            if slides
            else math.tau
        )
        continuation.march(reach, step := (2 * reach if slides else reach) / STEPS)
        if continuation.limits and continuation.limits[1].progress > reach:
            continuation.limits.clear()
        if slides or continuation.limits:
            continuation.march(-reach, step)
            self.low, self.high = (
                continuation.limits[way].progress if way in continuation.limits else way * reach for way in (-1, 1)
            )
            if len(continuation.limits) < 2:
                self.notes.append(
                    f"Nothing stops {self.driver.name} in one direction or both, so its range is cut short."
                )
        changes = {round(event.progress, 5) + 0.0: event for event in (*self.changes, *continuation.changes)}
        self.changes = [event for at, event in sorted(changes.items()) if self.low - 1e-5 <= at < self.high - 1e-5]

    def _step_off(self, touching: list[int]) -> None:
        """A start at a toggle has both assemblies in one, so no hint decides there. Take the open one, close by."""
        joints = [self.record.meetings[index][0] for index in touching]
        assembler = self.record.assembler
        levels = [level for level, choice in enumerate(assembler.choices, 1) if choice.joint in joints]
        moot = {name for level in levels for name in assembler.points[level]}
        open_way = replace(
            self.mechanism, hints={k: v for k, v in self.mechanism.hints.items() if k not in moot}, posed=()
        )
        surveys = []
        for progress, mechanism in ((0.01, self.mechanism), (-0.01, self.mechanism), (0.01, open_way)):
            try:
                surveys.append((progress, self._assemble(progress, mechanism)))
            except MechanismError as error:
                if progress < 0 and not surveys:
                    raise error from None
        progress, self.continuation = surveys[-1] if len(surveys) == 3 else surveys[0]
        self.continuation.begin(progress)
        if len(surveys) == 3:
            self.changes.append(Event(0.0, tuple(f"{joint}.side" for joint in joints if joint)))

    @property
    def turns_fully(self) -> bool:
        return not self.driver.slider and not self.continuation.limits

    def evenly(self, count: int) -> Any:
        if self.turns_fully:
            return even(count)[0] if count <= _CHUNK else np.arange(float(count)) * (math.tau / count)
        return np.linspace(self.low, self.high, count)

    def finely(self, count: int = 1440) -> Any:
        """With both ends, and closer together near limits, where the mechanism moves fast for its input."""
        shares = np.linspace(0, 1, count + 1)
        return self.low + (self.high - self.low) * (shares if self.turns_fully else (1 - np.cos(np.pi * shares)) / 2)

    def place(self, progress: Any) -> Any:
        return self.driver.place + self.rate * progress

    def at(self, progress: Any, speed: float | None = None) -> dict[str, Any]:
        """The answers, holding arrays, with NaN for what is singular. An input at rest may be given a speed."""
        motion = self._motion
        if speed is not None:
            motion = self.record.motion.bound({**self.continuation.given, f"{self.driver.key}.speed": speed})
        block = np.empty((len(self.record.motion.outputs), len(progress)))
        singular = np.zeros(len(progress), dtype=bool)
        # Only the equal steps that `even` keeps are read-only.
        waves = () if progress.flags.writeable else even(len(progress))[1:]
        for start in range(0, len(progress), _CHUNK):
            part = slice(start, start + _CHUNK)
            motion.arrays(self.continuation.inputs(progress[part], *waves), block[:, part])
            if self.continuation.table:
                self._mask(block[:, part], progress[part])
                singular[part] = np.isnan(block[:, part]).any(axis=0)
        answers: dict[str, Any] = _taken(self.record.layout, block)
        if pins := self.record.pins:
            ends = [answers["points"][pin]["position"][0].tolist() for pin in pins]
            answers["grashof"] = grashof(*map(math.dist, ends, ends[1:] + ends[:1]))
        return answers | {"singular": singular}

    def _mask(self, block: Any, progress: Any) -> None:
        block[np.isinf(block)] = np.nan
        swivels = {f"{slider.key}.side" for slider in self.mechanism.sliders}
        for event in (*self.changes, *self.continuation.limits.values()):
            apart = np.abs(progress - event.progress)
            if event in self.changes:
                apart = np.minimum(apart, np.abs(apart - math.tau)) if self.turns_fully else apart
            near = np.flatnonzero(apart < (_SWAMPED if event in self.changes else 1e-11))
            for given in event.givens if len(near) else ():
                # A slider that passes over its link's pivot leaves the link with no direction.
                rates_only = not (given in swivels and event in self.changes)
                for row in self.record.rows_after(given, rates_only=rates_only):
                    block[row, near] = np.nan


def _taken(layout: Any, block: Any) -> Any:
    kind = type(layout)
    if kind is Rows:
        return block[layout.start] if layout.length == 1 else block[layout.start : layout.start + 2].T
    if kind is dict:
        return {key: _taken(item, block) for key, item in layout.items()}
    return [_taken(item, block) for item in layout] if kind is list else layout
