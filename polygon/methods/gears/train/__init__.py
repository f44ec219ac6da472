"""Gear trains: missing teeth, the table of motions, velocity triangles, and holding torques."""

from polygon.kernel import Board
from polygon.methods.common.result import Request, WorkedSolution, with_asks
from polygon.methods.gears.train.answers import list_speeds, missing_teeth, state_torques
from polygon.methods.gears.train.arrangement import Arrangement
from polygon.methods.gears.train.check import check_table
from polygon.methods.gears.train.given import given_data
from polygon.methods.gears.train.pitch_circles import PitchCircles
from polygon.methods.gears.train.table_of_motions import TableOfMotions
from polygon.methods.gears.train.torques import find_torques
from polygon.methods.gears.train.velocity_triangles import VelocityTriangles
from polygon.problem import Problem


def construct(problem: Problem, request: Request) -> WorkedSolution:
    board, train = Board(problem.title), problem.subject
    board.data += given_data(train, problem.units.length)
    arrangement = Arrangement(train)
    table = TableOfMotions(board, arrangement)
    circles = PitchCircles(board, arrangement, problem.units)
    triangles = VelocityTriangles(circles, table)
    circles.draw(triangles.diagram)
    missing_teeth(circles, triangles.diagram)
    table.write(triangles.diagram)
    for stage in arrangement.stages:
        triangles.stage(stage)
    check_table(table, triangles.constructed)
    unlisted = list_speeds(table)
    board.answers += circles.remarks()
    torques = {}
    if train.torques or train.powers:
        with board.step_in(triangles.diagram):
            torques = find_torques(board, arrangement, table)
            state_torques(table, torques)
    speeds = {name: table.speeds[arrangement.shaft[name]] for name in arrangement.members}
    results = {"teeth": dict(arrangement.teeth), "speeds": speeds, "torques": torques}
    return with_asks(WorkedSolution(board, results, arrangement.misfits(), unlisted), problem.asks)
