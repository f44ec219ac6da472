"""A method that is drawn on the space diagram, as a worksheet sets it."""

from collections.abc import Mapping
from typing import NamedTuple

from polygon.kernel.words import Symbol, Unit
from polygon.marking.assignments.assignment import ONE_PAGE_FORMAT
from polygon.methods import work
from polygon.methods.common.result import Request, WorkedSolution, filled
from polygon.methods.registry import own_method
from polygon.problem import Problem


class Radius(NamedTuple):
    """The radius of curvature of a point's path, in metres, and the unit that it is asked in."""

    point: str
    value: float
    unit: Unit

    @property
    def symbol(self) -> Symbol:
        return Symbol("radius", self.point)

    @property
    def ask(self) -> str:
        return f"rho_{self.point}"


class Construction(NamedTuple):
    """`name` is the method's, as a sentence has it."""

    name: str
    worked: WorkedSolution

    @property
    def radii(self) -> list[Radius]:
        """A path that is straight, or at a cusp, has no radius to measure."""
        paths, unit = self.worked.results.get("curvature"), self.worked.board.diagrams["space"].unit
        found = filled(paths) if isinstance(paths, Mapping) else {}
        return [Radius(point, path["radius"], unit) for point, path in found.items() if path["radius"]]


def is_constructed(problem: Problem, version: int) -> bool:
    """Whether worksheets in this format set the problem's own method, and not the polygons."""
    return version != ONE_PAGE_FORMAT and bool(own_method(problem).worksheet)


def construction_of(problem: Problem, version: int) -> Construction | None:
    if not is_constructed(problem, version):
        return None
    method = own_method(problem)
    return Construction(method.worksheet, work(problem, method, Request(problem.points)))
