"""Textbook procedures. Each takes a problem and a request, and records its construction on a board."""

from collections.abc import Callable
from importlib import import_module

from polygon.errors import ProblemError, nearest, quoted
from polygon.methods.common.result import Request, WorkedSolution
from polygon.problem import Problem, naming

# The module of each method, which has `construct(problem, request)`. Only the one that is used is imported.
METHODS = {
    "polygons": "polygons.method",
    "centres": "centres",
    "klein": "klein",
    "hartmann": "curvature.hartmann",
    "bobillier": "curvature.bobillier",
    "euler-savary": "curvature.euler_savary",
    "cubic": "curvature.cubic",
    "forces": "forces",
    "engine": "forces.engine",
}
_SUBJECTS = {"cam": "cams", "involute": "gears.involute", "mesh": "gears.mesh", "train": "gears.train"}


def work(problem: Problem, method: str, request: Request) -> WorkedSolution:
    name = method.strip().lower().replace("centers", "centres")
    with naming(problem.source):
        if problem.kind and name != problem.kind:
            raise ProblemError(f"A problem of [{problem.kind}] has its own method. Leave out {quoted(method)}.")
        if not problem.kind and name not in METHODS:
            raise ProblemError(f"There is no method {quoted(method)}. {nearest(name, METHODS)}")
        if request.needed and name != "centres":
            raise ProblemError("--needed chooses among instant centres, so it goes with --method centres.")
        module = import_module(f"polygon.methods.{_SUBJECTS.get(problem.kind) or problem.kind or METHODS[name]}")
        construct: Callable[[Problem, Request], WorkedSolution] = module.construct
        return carried_out(problem, lambda one: construct(one, request), replay=name == "polygons")


def settled(problem: Problem) -> Problem:
    """A worded problem with its position found and its drivers chosen. Any other is already so."""
    if problem.statement is None:
        return problem
    from polygon.methods.worded.settling import settle

    return settle(problem)


def carried_out(problem: Problem, construct: Callable[[Problem], WorkedSolution], *, replay: bool) -> WorkedSolution:
    """A method's work, without the answers that rest on anything that the problem leaves open."""
    problem = settled(problem)
    worked = construct(problem)
    if problem.statement is None:
        return worked
    from polygon.methods.worded.open_data import without_open_data

    return without_open_data(problem, worked, construct, replay=replay)
