"""Synthesis of four-bars and slider-cranks, for a function, a path or the motion of a body."""

from polygon.kernel import Board
from polygon.methods.common.result import Product, Request, WorkedSolution, with_asks
from polygon.methods.synthesis.defects import DefectCheck
from polygon.methods.synthesis.designer import Designer
from polygon.methods.synthesis.free_choices import choose, procedure
from polygon.methods.synthesis.given import state_choices, state_task
from polygon.methods.synthesis.precision_points import ScaledFunction
from polygon.methods.synthesis.problem_file import problem_file
from polygon.methods.synthesis.report import LinkageReport
from polygon.problem import Problem


def construct(problem: Problem, request: Request) -> WorkedSolution:
    board, unit, task = Board(problem.title), problem.units.length, problem.subject
    state_task(board, task, unit)
    function = ScaledFunction(task, task.function, unit) if task.function else None
    ends: tuple[float, ...] = ()
    if function:
        task, ends = function.draw_points(board), function.ends
    choice, method = choose(task, unit, ends), procedure(task)
    first_answer = len(board.answers)
    designer = Designer(board, task, unit, choice.solution, choice.free_pins, choice.values)
    designer.solutions = method.solutions
    check = DefectCheck(designer, method.construct(designer), ends)
    report = LinkageReport(check)
    report.draw()
    results = report.results() | designer.results
    if function:
        results |= {"precision_points": function.xs, **function.plot_error(check)}
    results["choices"] = dict(task.choices) | state_choices(designer, choice, first_answer)
    saved = Product("The linkage, as a problem", problem_file(report, problem.title))
    return with_asks(WorkedSolution(board, results, report.notes, products={".toml": saved}), problem.asks)
