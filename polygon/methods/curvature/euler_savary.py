"""The Euler–Savary equation as its own route: to the inflection circle, and from there to any point's centre."""

from polygon.kernel.words import Name
from polygon.methods.common.result import Request, WorkedSolution
from polygon.methods.curvature.procedure import Procedure, work
from polygon.problem import Problem


class EulerSavary(Procedure):
    caption, checked = "Euler–Savary construction", False

    def find_inflection_circle(self) -> None:
        with self.board.step_in(self.space.diagram):
            self.board.say(
                "Each ray meets the inflection circle at {i} and at one more point. By the Euler–Savary equation, "
                "that is as far from the moving point as the square of its distance to {i}, over its path's radius.",
                i=Name(str(self.coupler.pole.name)),
            )
            points = self.coupler.inflection_points()
        self.coupler.find_inflection_pole(points)
        self.coupler.axes_from_circle()


def construct(problem: Problem, request: Request) -> WorkedSolution:
    return work(problem, request, EulerSavary)
