"""The problem itself at other places in its cycle, put together as it would be by moving there."""

import math
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import replace
from functools import cached_property

import numpy as np

from polygon.errors import ConstructionError, MechanismError
from polygon.kernel import Board
from polygon.methods import work
from polygon.methods.common.result import Request
from polygon.methods.cycle.sweep import Sweep
from polygon.methods.registry import POLYGONS
from polygon.problem import Problem


def moved(sweep: Sweep, progress: float) -> Problem:
    mechanism, places = sweep.mechanism, sweep.places(progress)
    points = sweep.at(np.array([progress]))["points"]
    hints = {
        name: tuple(point["position"][0].tolist()) for name, point in points.items() if name not in mechanism.fixed
    }
    hints = {name: place for name, place in hints.items() if all(map(math.isfinite, place))}
    drivers = tuple(driver._replace(place=places[driver.given]) for driver in mechanism.drivers)
    return replace(sweep.problem, mechanism=replace(mechanism, drivers=drivers, hints=hints, posed=()))


class DraggedInput:
    """An input that is moved either way by hand. A sweep only goes forwards, so going back is its reverse's."""

    def __init__(self, problem: Problem) -> None:
        self.sweep = Sweep(problem)

    @cached_property
    def _reverse(self) -> Sweep:
        drivers = tuple(one._replace(speed=-one.speed, sense=-one.sense) for one in self.sweep.mechanism.drivers)
        return Sweep(replace(self.sweep.problem, mechanism=replace(self.sweep.mechanism, drivers=drivers)))

    def reach(self) -> list[float]:
        """The least and greatest place of an input that cannot turn fully."""
        return sorted(self.sweep.place(progress) for progress in (self.sweep.low, self.sweep.high))

    def to(self, place: float) -> Problem:
        sweep = self.sweep
        progress = (place - sweep.driver.place) / sweep.rate
        if not sweep.turns_fully:
            return moved(sweep, min(max(progress, sweep.low), sweep.high))
        progress = math.fmod(progress, math.tau)
        if progress >= 0:
            return moved(sweep, progress)
        there = moved(self._reverse, -progress)
        pairs = zip(sweep.mechanism.drivers, there.mechanism.drivers, strict=True)
        drivers = tuple(own._replace(place=other.place) for own, other in pairs)
        return replace(there, mechanism=replace(there.mechanism, drivers=drivers))


def spread(sweep: Sweep, count: int, *, round_angles: bool = False) -> list[float]:
    """Equal steps of progress. They keep off an input's limits, where there are no polygons."""
    step = (sweep.high - sweep.low) / count
    start = step / 2 if not sweep.turns_fully else -sweep.driver.place / sweep.rate % step if round_angles else 0.0
    return [sweep.low + start + step * index for index in range(count)]


def polygons_at(sweep: Sweep, places: Iterable[float]) -> Iterator[tuple[float, Board]]:
    """A singular position is left out."""
    for progress in places:
        with suppress(MechanismError, ConstructionError):
            problem = moved(sweep, progress)
            asks = tuple(ask for ask in problem.asks if not problem.loading.acts)
            yield progress, work(replace(problem, asks=asks), POLYGONS, Request()).board
