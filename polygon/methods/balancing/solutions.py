"""The different solutions of one problem. Two loci may cross twice, and a plane may lie to either side."""

from itertools import product
from typing import NamedTuple

from polygon.errors import MechanismError
from polygon.kernel import Board
from polygon.kernel.arithmetic import bearing
from polygon.methods.balancing.masses import given_masses, solved_masses
from polygon.methods.balancing.steps import BalancedShaft, balance
from polygon.problem import Problem

# No solution makes more two-way choices than this.
_MOST_CHOICES = 3


class _SolutionRank(NamedTuple):
    """Two solutions that rank alike are the same one."""

    unbalances: int
    values: tuple[float, ...]


def distinct_choices(problem: Problem) -> list[tuple[float, ...]]:
    """The choices that give different solutions, best balanced only, and with the lesser angles first."""
    found: dict[_SolutionRank, tuple[float, ...]] = {}
    refusals = []
    for choices in product((1.0, -1.0), repeat=_MOST_CHOICES):
        board = Board()
        try:
            balanced = balance(board, problem, given_masses(board, problem.subject), choices)
        except MechanismError as error:
            refusals.append(error)
        else:
            found.setdefault(_rank(board, balanced), choices)
    if not found:
        raise refusals[0]
    fewest = min(found).unbalances
    return [found[rank] for rank in sorted(found) if rank.unbalances == fewest]


def _rank(board: Board, balanced: BalancedShaft) -> _SolutionRank:
    first, *others = solved_masses(board, balanced.masses)
    masses = [*others, first]
    values = [
        *(bearing(one.angle.value) for one in masses),
        *(one.mass.value for one in masses),
        *(one.radius.value for one in masses),
        *(one.plane.value if one.plane else 0.0 for one in masses),
    ]
    return _SolutionRank(len(balanced.unbalances), tuple(round(value, 9) for value in values))
