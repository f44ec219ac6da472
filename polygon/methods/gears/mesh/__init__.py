"""A pair of involute gears in mesh: the path and arc of contact, sliding, and interference."""

from polygon.methods.common.result import Request, WorkedSolution, with_asks
from polygon.methods.gears.mesh.drawing import MeshDrawing
from polygon.methods.gears.mesh.flanks import flanks
from polygon.methods.gears.mesh.given import given_data
from polygon.methods.gears.mesh.limits import interference, sliding
from polygon.problem import Problem


def construct(problem: Problem, request: Request) -> WorkedSolution:
    drawing = MeshDrawing(problem)
    drawing.board.data += given_data(drawing.mesh, drawing.names, drawing.action.teeth, problem.units)
    drawing.pitch_circles()
    drawing.path_of_contact()
    drawing.arc_of_contact()
    flanks(drawing)
    sliding(drawing)
    interference(drawing)
    return with_asks(WorkedSolution(drawing.board, drawing.results, drawing.notes, drawing.unlisted), problem.asks)
