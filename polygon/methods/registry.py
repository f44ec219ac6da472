"""Every method, with what it supports. The front doors, the marker and the studio ask here, and never test a name."""

from enum import Enum, auto
from importlib import import_module
from typing import NamedTuple

from polygon.errors import ProblemError, nearest, quoted
from polygon.methods.common.result import Request, WorkedSolution
from polygon.problem import Problem


class Marking(Enum):
    """What `check` can mark for a problem that is set by a method."""

    # Drawings and typed answers, against the velocity and acceleration polygons.
    DRAWINGS = auto()
    # Typed answers, against the same polygons, which can also name the mistake behind a wrong value.
    ANSWERS_BY_POLYGONS = auto()
    # Typed answers, against the method's own.
    OWN_ANSWERS = auto()


class Method(NamedTuple):
    """Its module in this package has `construct(problem, request)`, and is imported only when it is used."""

    name: str
    module: str
    marking: Marking = Marking.OWN_ANSWERS
    # Whether its record can be read on surds and symbols.
    exact: bool = False
    # Whether its problems have an input that can be taken through a cycle, or dragged.
    cycle: bool = False
    # Whether it records the same moves at every position, so that one record and one layout serve for all.
    same_moves: bool = False
    # Whether it takes the option `needed`, and whether it is about the path of the point that `point` names.
    takes_needed: bool = False
    about_a_path: bool = False
    # Its name on a worksheet, if it is set there to be drawn on the space diagram. Any other's sets the polygons.
    worksheet: str = ""

    def construct(self, problem: Problem, request: Request) -> WorkedSolution:
        worked: WorkedSolution = import_module(f"polygon.methods.{self.module}").construct(problem, request)
        return worked

    def need_cycle(self, what: str) -> None:
        if not self.cycle:
            raise ProblemError(f"{what} is for linkages, and this is a problem of [{self.name}].")


def _by_name(*methods: Method) -> dict[str, Method]:
    return {method.name: method for method in methods}


def _curvature(name: str, module: str, worksheet: str = "") -> Method:
    return Method(
        name, module, Marking.ANSWERS_BY_POLYGONS, exact=True, cycle=True, about_a_path=True, worksheet=worksheet
    )


POLYGONS = Method("polygons", "polygons.method", Marking.DRAWINGS, exact=True, cycle=True, same_moves=True)

# Any of these may be chosen for a linkage.
METHODS = _by_name(
    POLYGONS,
    Method(
        "centres",
        "centres",
        Marking.ANSWERS_BY_POLYGONS,
        exact=True,
        cycle=True,
        takes_needed=True,
        worksheet="the method of instant centres",
    ),
    Method("klein", "klein", Marking.ANSWERS_BY_POLYGONS, exact=True, cycle=True, worksheet="Klein's construction"),
    _curvature("hartmann", "curvature.hartmann", "Hartmann's construction"),
    _curvature("bobillier", "curvature.bobillier", "Bobillier's construction"),
    _curvature("euler-savary", "curvature.euler_savary"),
    _curvature("cubic", "curvature.cubic"),
    Method("forces", "forces", cycle=True),
    Method("engine", "forces.engine", cycle=True),
)

# A problem with no linkage has the one method of its subject.
SUBJECT_METHODS = _by_name(
    Method("balancing", "balancing"),
    Method("cam", "cams"),
    Method("involute", "gears.involute"),
    Method("mesh", "gears.mesh"),
    Method("train", "gears.train"),
    Method("synthesis", "synthesis"),
)


def _plain(name: str) -> str:
    return name.strip().lower().replace("centers", "centres")


def method_for(problem: Problem, name: str) -> Method:
    """The method that a user names, if the problem can have it."""
    plain = _plain(name)
    if problem.kind and plain != problem.kind:
        raise ProblemError(f"A problem of [{problem.kind}] has its own method. Leave out {quoted(name)}.")
    if problem.kind:
        return SUBJECT_METHODS[problem.kind]
    if plain not in METHODS:
        raise ProblemError(f"There is no method {quoted(name)}. {nearest(plain, METHODS)}")
    return METHODS[plain]


def own_method(problem: Problem) -> Method:
    """The method that a problem's file sets. A misspelt one is only refused when it is to be drawn."""
    return SUBJECT_METHODS[problem.kind] if problem.kind else METHODS.get(_plain(problem.method), POLYGONS)


def check_options(method: Method, request: Request, *, exact: bool) -> None:
    if exact and not method.exact:
        raise ProblemError("exact answers are for the methods that find a linkage's motion. Leave out --exact.")
    if request.needed and not method.takes_needed:
        takers = " or ".join(one.name for one in METHODS.values() if one.takes_needed)
        raise ProblemError(f"--needed chooses among instant centres, so it goes with --method {takers}.")
