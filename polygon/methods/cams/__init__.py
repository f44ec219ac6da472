"""Disc cams: the displacement diagram, and the profile that gives it."""

from polygon.kernel import Board
from polygon.methods.cams.displacement_diagram import DisplacementDiagram
from polygon.methods.cams.follower_motion import FollowerMotion
from polygon.methods.cams.given import given_data
from polygon.methods.cams.inversion import Inversion
from polygon.methods.cams.profile import find_profile
from polygon.methods.cams.profile_steps import check_profile, draw_profile
from polygon.methods.cams.rate_diagrams import draw_rates
from polygon.methods.cams.results import cam_results, profile_file
from polygon.methods.common.result import Request, WorkedSolution, with_asks
from polygon.problem import Problem


def construct(problem: Problem, request: Request) -> WorkedSolution:
    board, cam, unit = Board(problem.title), problem.subject, problem.units.length
    board.data += given_data(cam, unit)
    motion = FollowerMotion(Inversion(board, cam, unit), problem.units)
    profile = find_profile(motion)
    displacement = DisplacementDiagram(motion)
    displacement.draw()
    peaks = draw_rates(displacement)
    draw_profile(profile)
    checks = check_profile(profile)
    results, products = cam_results(profile, peaks, checks), {".csv": profile_file(profile)}
    return with_asks(WorkedSolution(board, results, checks.notes, products=products), problem.asks)
