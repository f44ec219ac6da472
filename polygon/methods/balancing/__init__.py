"""Balancing of rotating masses: the table, the couple polygon and the force polygon."""

from polygon.kernel import Board
from polygon.kernel.record import Answer
from polygon.methods.balancing import narration
from polygon.methods.balancing.answers import balance_answers, mass_results, unbalance_results
from polygon.methods.balancing.masses import given_masses
from polygon.methods.balancing.solutions import distinct_choices
from polygon.methods.balancing.steps import balance
from polygon.methods.common.result import Request, WorkedSolution, with_asks
from polygon.problem import Problem

_LATER_SOLUTIONS = ("Second solution", "Third solution", "Fourth solution")


def construct(problem: Problem, request: Request) -> WorkedSolution:
    """The first solution is drawn. Any others are constructed on scrap paper, and only their answers are given."""
    board, shaft = Board(problem.title), problem.subject
    board.data += narration.given_data(shaft, problem.units.length)
    (masses, choices), *others = [(given_masses(board, shaft), choices) for choices in distinct_choices(problem)]
    drawn = balance(board, problem, masses, choices)
    answers = balance_answers(board, problem, drawn, "First solution" if others else "Answers")
    board.answers += answers or [Answer("angles", "balance", "complete")]
    solutions, other_answers = [drawn], []
    for (masses, choices), topic in zip(others, _LATER_SOLUTIONS, strict=False):
        with board.unseen():
            solutions.append(balance(board, problem, masses, choices))
        answers = balance_answers(board, problem, solutions[-1], topic)
        other_answers.append([answer._replace(measurement=None) for answer in answers])
        board.answers += other_answers[-1]
    if others:
        with board.amending(board.steps[-1]):
            narration.other_solutions(board, len(others))
    results = {"solutions": [mass_results(board, one) for one in solutions], "unbalance": unbalance_results(drawn)}
    notes = []
    if drawn.unbalances and any(None in (rotor.mass, rotor.radius, rotor.angle) for rotor in shaft.rotors):
        notes.append(narration.TOO_FEW_UNKNOWNS)
    return with_asks(WorkedSolution(board, results, notes, others=other_answers), problem.asks)
