"""Textbook procedures. Each takes a problem and a request, and records its construction on a board."""

from collections.abc import Callable

from polygon.methods.common.result import Request, WorkedSolution
from polygon.methods.registry import METHODS, Method
from polygon.problem import Problem, naming

__all__ = ["METHODS", "carried_out", "settled", "work"]


def work(problem: Problem, method: Method, request: Request) -> WorkedSolution:
    with naming(problem.source):
        return carried_out(problem, lambda one: method.construct(one, request), replay=method.same_moves)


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
