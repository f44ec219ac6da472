"""A pair of involute gears in mesh: the path and arc of contact, sliding, and interference."""

from polygon.methods.common.result import Request, WorkedSolution, with_asks
from polygon.methods.gears.mesh.drawing import MeshDrawing
from polygon.methods.gears.mesh.limits import interference, sliding
from polygon.problem import Problem


def construct(problem: Problem, request: Request) -> WorkedSolution:
    pair = MeshDrawing(problem)
    for part in (
        MeshDrawing.state,
        MeshDrawing.pair,
        MeshDrawing.path,
        MeshDrawing.arcs,
        MeshDrawing.flanks,
        sliding,
        interference,
    ):
        part(pair)
    return with_asks(WorkedSolution(pair.board, pair.results, pair.notes, pair.unlisted), problem.asks)
