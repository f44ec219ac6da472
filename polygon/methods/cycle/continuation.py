"""How far an input can go, and what must change on the way for the mechanism to stay in one assembly.

Progress runs from the problem's own position in the driver's sense. A dyad's clearance falls through zero at a limit,
and only touches it at a change point, past which the smooth way on is the dyad's other side.
"""

import math
from collections.abc import Callable, Mapping
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from polygon.kernel.program import Bound
from polygon.methods.common.roots import least
from polygon.methods.cycle.record import Record

STEPS = 360
_TOUCHING = 1e-10
# A Newton step longer than this has left for another assembly.
_JUMP = 0.3
# So has a step over which the path's tangent turns by more than this many radians. Where equal links lie in line,
# another assembly may branch off at the very limit of this one.
_KINK = 0.15
# The condition number past which slopes that are taken by differences give no tangent.
_SINGULAR = 1e6


@lru_cache(maxsize=8)
def even(count: int) -> tuple[Any, Any, Any]:
    """Equal steps round a turn, with their cosines and sines."""
    angles = np.arange(float(count)) * (math.tau / count)
    found = angles, np.cos(angles), np.sin(angles)
    for array in found:
        array.flags.writeable = False
    return found


class Event(NamedTuple):
    """A limit or a change point, and the given numbers of the choices that are singular there."""

    progress: float
    givens: tuple[str, ...]


class Continuation:
    """The state is each lifted root and trial value, and then each winding. `table` holds it along the way."""

    def __init__(
        self, record: Record, given: Mapping[str, float], places: Callable[..., dict[str, Any]], size: float
    ) -> None:
        self.record, self.places, self.size = record, places, size
        self.probe: Bound = record.probe.bound({**given, **dict.fromkeys(record.inner, 1.0)})
        self.unknowns = [
            *(f"{side}.root" for side in record.inner),
            *(str(choice.side.name) for choice in record.trials),
        ]
        self.names = [*self.unknowns, *record.space.windings]
        self.given = given
        self.sides = {f"{joint}.side": given[f"{joint}.side"] for joint, _ in record.meetings if joint}
        self.table: dict[float, list[float]] = {}
        self.tangents: dict[float, Any] = {}
        self.changes: list[Event] = []
        self.limits: dict[int, Event] = {}
        self.start = 0.0

    def is_plain(self) -> bool:
        """Whether every dyad stays well clear of a toggle all the way round, which settles most cycles at once."""
        if self.names or not self.record.meetings:
            return not self.names
        found = self.probe.arrays(self.places(*even(STEPS)), np.empty((len(self.record.meetings), STEPS)))
        ends = zip(found.min(axis=1).tolist(), found.max(axis=1).tolist(), strict=True)
        return all(least > 0.01 * most > 0 or most < 0.01 * least < 0 for least, most in ends)

    def begin(self, start: float) -> list[float] | None:
        self.start, state = start, [self.given.get(name, 0.0) for name in self.names]
        for index, side in enumerate(self.record.inner):
            square = -self._outputs(start, state, self.sides)[index]
            state[index] = math.copysign(math.sqrt(max(square, 0.0)), self.given[side])
        self.table = {start: state}
        self.scales, self.units = self.record.scales(self.size), np.array(self.record.units(self.size))
        found = self._at(start, self.sides, [start])
        for index, (joint, _) in enumerate(self.record.meetings if found else ()):
            if found and joint is None and found[index] < 0:
                self.scales[index], found[index] = -1.0, -found[index]
        return found

    def _outputs(self, progress: float, state: list[float], sides: Mapping[str, float]) -> list[float]:
        return self.probe.floats({**self.places(progress), **sides, **dict(zip(self.names, state, strict=True))})

    def _at(
        self, progress: float, sides: Mapping[str, float], path: list[float], *, in_doubt: bool = True
    ) -> list[float] | None:
        """The clearances, with the state carried on from the end of a path. None if a group cannot close."""
        state, count = list(self.table[path[-1]]), len(self.unknowns)
        if len(path) > 1 and abs(progress - path[-1]) <= 1.01 * abs(path[-1] - path[-2]):
            share = (progress - path[-1]) / (path[-1] - path[-2])
            state = [now + share * (now - before) for now, before in zip(state, self.table[path[-2]], strict=True)]
        outputs, guess = self._outputs(progress, state, sides), np.array(state[:count])
        before = math.inf
        while count:
            nudged = (
                [value + 1e-7 * self.units[i] if i == k and i < count else value for i, value in enumerate(state)]
                for k in range(count)
            )
            slopes = (
                np.array([self._outputs(progress, one, sides)[:count] for one in nudged]) - outputs[:count]
            ).T / 1e-7
            if not np.isfinite(slopes).all() or not np.linalg.det(slopes):
                return None
            step = np.linalg.solve(slopes, outputs[:count])
            state[:count] = (state[:count] - step * self.units).tolist()
            outputs = self._outputs(progress, state, sides)
            if (length := np.abs(step).max()) < 1e-9:
                break
            if length > 0.8 * before or np.abs((state[:count] - guess) / self.units).max() > _JUMP:
                return None
            before = length
        if count and in_doubt and not self._is_smooth(progress, state, sides, slopes, outputs, path[-1]):
            return None
        state[count:] = outputs[count : len(self.names)]
        clearances = [value * scale for value, scale in zip(outputs[len(self.names) :], self.scales, strict=True)]
        if not any(map(math.isnan, state)):
            self.table[progress] = state
        return clearances if progress in self.table else None

    def _is_smooth(
        self,
        progress: float,
        state: list[float],
        sides: Mapping[str, float],
        slopes: Any,
        outputs: list[float],
        last: float,
    ) -> bool:
        """Whether a group's path runs on from the last place without a kink. Its tangent is kept if so."""
        count, before = len(self.unknowns), self.tangents.get(last)
        drift = (np.array(self._outputs(progress + 1e-7, state, sides)[:count]) - outputs[:count]) / 1e-7
        tangent: Any = np.append(-np.linalg.solve(slopes, drift), 1.0)
        if not np.isfinite(tangent).all() or np.linalg.cond(slopes / np.abs(slopes).max(axis=1)[:, None]) > _SINGULAR:
            # Where assemblies cross there is no one tangent, and the way that the path came stands in for it.
            tangent = np.append(np.subtract(state[:count], self.table[last][:count]) / self.units, progress - last)
        tangent = tangent / length if (length := np.linalg.norm(tangent)) else None
        if before is not None and tangent is not None and abs(tangent @ before) < math.cos(_KINK):
            return False
        self.tangents[progress] = tangent
        return True

    def march(self, end: float, step: float) -> None:
        """Go from the start towards an end, until a limit."""
        way, sides, path = (1 if end > self.start else -1), dict(self.sides), [self.start]
        seen = [
            (at, found) for at in (self.start - way * step, self.start) if _clear(found := self._at(at, sides, path))
        ]
        while way * (end - path[-1]) > -step:
            ahead = path[-1] + way * step
            found = self._at(ahead, sides, path)
            if not _clear(found):
                if self._close_in(ahead, sides, path, way):
                    return
                found = self._at(ahead, sides, path)
            path.append(ahead)
            seen = [*seen[-2:], (ahead, found)]
            if len(seen) < 3 or (dip := self._dip(seen, sides, path, way)) is None:
                continue
            behind = [at for at in path if way * (dip - at) > 0]
            if not _clear(found := self._at(dip, sides, behind, in_doubt=False)):
                self._close_in(dip, sides, behind, way)
                return
            touching = self._givens(index for index, value in enumerate(found or ()) if value < 10 * _TOUCHING)
            sides |= {side: -sides[side] for side in touching}
            self.changes.append(Event(dip, touching))
            path, seen = [*behind, dip], []

    def _givens(self, meetings: Any) -> tuple[str, ...]:
        return tuple(f"{joint}.side" for index in meetings if (joint := self.record.meetings[index][0]))

    def _dip(
        self, seen: list[tuple[float, Any]], sides: Mapping[str, float], path: list[float], way: int
    ) -> float | None:
        """The place between three samples at which a clearance comes down to zero, if one does."""
        for index, (before, middle, after) in enumerate(zip(*(found for _, found in seen), strict=True)):
            if middle <= before and middle < after and middle < before + after - 2 * middle:

                def clearance(at: float, index: int = index) -> float:
                    return (self._at(at, sides, path[:-1], in_doubt=False) or [math.nan] * (index + 1))[index]

                dip = least(clearance, *sorted((seen[0][0], seen[2][0])))
                if way * (dip - self.start) > 0 and clearance(dip) < _TOUCHING:
                    return dip
        return None

    def _close_in(self, beyond: float, sides: Mapping[str, float], path: list[float], way: int) -> bool:
        """Halve the way to a place that failed. It is a limit, unless shorter steps get there after all."""
        goal, failed = beyond, self._at(beyond, sides, path)
        while (middle := (path[-1] + beyond) / 2) not in (path[-1], beyond):
            if self.unknowns and failed is None and abs(beyond - middle) < 1e-12:
                break
            found = self._at(middle, sides, path)
            if _clear(found, 0.0):
                path.append(middle)
                if self.unknowns and abs(beyond - middle) > 1e-9 and _clear(self._at(beyond, sides, path)):
                    if beyond == goal:
                        return False
                    path.append(beyond)
                    beyond = goal
            else:
                beyond, failed = middle, found
        lowest = [index for index, value in enumerate(failed or ()) if value < 0][:1]
        trials = tuple(str(choice.side.name) for choice in self.record.trials)
        self.limits[way] = Event(path[-1], self._givens(lowest) if lowest else trials)
        return True

    def inputs(self, progress: Any, *waves: Any) -> dict[str, Any]:
        """The varying numbers at an array of places."""
        inputs = self.places(progress, *waves)
        for at, givens in self.changes:
            past = progress > at if at > self.start else progress < at
            inputs |= {side: np.where(past, -1, 1) * inputs.get(side, self.sides[side]) for side in givens}
        if self.names:
            known = sorted(self.table)
            columns = zip(*(self.table[at] for at in known), strict=True)
            inputs |= {
                name: np.interp(progress, known, column) for name, column in zip(self.names, columns, strict=True)
            }
        if self.unknowns:
            self._refine(inputs, len(progress))
            inputs |= {side: np.where(inputs[f"{side}.root"] < 0, -1.0, 1.0) for side in self.record.inner}
        return inputs

    def _refine(self, inputs: dict[str, Any], length: int) -> None:
        """Newton's method at every place at once, from the table's values."""
        count = len(self.unknowns)

        def residuals(changes: dict[str, Any]) -> Any:
            return self.probe.arrays(inputs | changes, np.empty((len(self.record.probe.outputs), length)))[:count]

        for _ in range(12):
            now = residuals({})
            nudged = [
                residuals({name: inputs[name] + 1e-7 * unit})
                for name, unit in zip(self.unknowns, self.units, strict=True)
            ]
            slopes = np.nan_to_num((np.array(nudged) - now).T / 1e-7)
            slopes[np.linalg.det(slopes) == 0] = np.eye(count)
            steps = np.linalg.solve(slopes, now.T[..., None])[..., 0]
            # At a limit the slopes vanish, and the table's own value is the best there is.
            steps[~(np.abs(steps).max(axis=1) < _JUMP) | (np.abs(now).max(axis=0) < 1e-16 * self.size)] = 0
            for name, step, unit in zip(self.unknowns, steps.T, self.units, strict=True):
                inputs[name] = inputs[name] - step * unit
            if np.abs(steps).max() < 1e-11:
                break
        loose = ~(np.abs(residuals({})).max(axis=0) < 1e-9 * max(self.size, 1.0))
        for name in self.unknowns:
            inputs[name][loose] = np.nan


def _clear(clearances: list[float] | None, slack: float = _TOUCHING) -> bool:
    return clearances is not None and all(value >= -slack for value in clearances)
