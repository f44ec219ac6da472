"""The path that a point of a link really traces, from the mechanism's cycle."""

from functools import cached_property
from typing import Any

import numpy as np

from polygon.errors import MechanismError
from polygon.kernel import Point
from polygon.methods.cycle.curves import runs
from polygon.methods.cycle.sweep import Sweep
from polygon.problem import Problem


class Paths:
    def __init__(self, problem: Problem, link: str) -> None:
        self.problem, self.link = problem, link

    @cached_property
    def _poses(self) -> tuple[Any, Any] | None:
        """The place and the direction of the link through the cycle, and last at this instant."""
        try:
            sweep = Sweep(self.problem)
        except MechanismError:
            return None
        answers = sweep.at(np.append(sweep.finely(), 0.0))
        first = answers["points"][self.problem.mechanism.bodies[self.link][0]]["position"] @ [1, 1j]
        return first, np.exp(1j * answers["links"].get(self.link, {"angle": np.zeros(len(first))})["angle"])

    def through(self, place: complex, size: float) -> tuple[tuple[Point, ...], ...]:
        if self._poses is None:
            return ()
        first, way = self._poses
        return runs((first + way * (place - first[-1]) / way[-1])[:-1], size)
