"""The compass work that a set square or a scale stands in for.

Each function redoes one move with ruler and compass alone, on a board of its own, and returns the
result. The compass is opened to `reach`, which only the sheet can choose.
"""

import math

from polygon.kernel.board import Board
from polygon.kernel.geometry import Line, Point
from polygon.kernel.record import Move


def _edge(board: Board, line: Line) -> tuple[Move[Point], Move[Line]]:
    """A line that is already on the paper."""
    origin = board.point(*line.origin)
    with board.aside():
        return origin, board.ray(origin, math.atan2(line.direction.y, line.direction.x))


def _cuts(board: Board, first: Line, second: Line, reach: float) -> tuple[Move[Point], Move[Point]]:
    """Where an arc about the vertex of an angle cuts its arms."""
    vertex, arm = _edge(board, first)
    other = _edge(board, Line(first.origin, second.direction))[1]
    arc = board.circle(vertex, reach)
    return board.meet(arm, arc, side="ahead"), board.meet(other, arc, side="ahead")


def take_angle(board: Board, first: Line, second: Line, reach: float) -> float:
    """Set the compass to the chord of an angle. The chord is negative for a clockwise one."""
    chord = board.measure(*_cuts(board, first, second, reach)).value
    (ux, uy), (vx, vy) = first.direction, second.direction
    return math.copysign(chord, ux * vy - uy * vx)


def set_angle(board: Board, onto: Line, chord: float, reach: float) -> Line:
    """Step a chord round an arc from a line."""
    vertex, arm = _edge(board, onto)
    arc = board.circle(vertex, reach)
    start = board.meet(arm, arc, side="ahead")
    end = board.meet(arc, board.circle(start, abs(chord)), side="left" if chord > 0 else "right")
    return board.rule(vertex, end).value


def parallel(board: Board, line: Line, through: Point, reach: float) -> Line:
    """Complete a parallelogram on a stretch of the line."""
    (start, edge), point = _edge(board, line), board.point(*through)
    end = board.meet(edge, board.circle(start, reach), side="ahead")
    left = (through.y - line.origin.y) * line.direction.x > (through.x - line.origin.x) * line.direction.y
    arcs = board.circle(point, reach), board.circle(end, board.measure(start, point))
    return board.rule(point, board.meet(*arcs, side="left" if left else "right")).value


def perpendicular(board: Board, line: Line, through: Point, reach: float) -> Line:
    """Cut the line twice from the point, and cross two equal arcs from the cuts."""
    edge = _edge(board, line)[1]
    point = board.point(*through)
    with board.aside():
        foot = board.meet(edge, board.perpendicular(edge, through=point))
        height = board.measure(foot, point, along=board.perpendicular(edge, through=foot)).value
    arc = board.circle(point, math.hypot(height, reach))
    cuts = board.meet(edge, arc, side="behind"), board.meet(edge, arc, side="ahead")
    arcs = board.circle(cuts[0], 1.5 * reach), board.circle(cuts[1], 1.5 * reach)
    if height > reach / 2:
        return board.rule(board.meet(*arcs, side="right"), point).value
    return board.rule(point, board.meet(*arcs, side="left")).value


def divide(board: Board, start: Point, end: Point, ratio: float, reach: float, side: int = 1) -> Point:
    """Step the two lengths along a spare line, join one to the end, and draw the parallel through the other.

    The spare line lies to the left for side +1.
    """
    first, last = board.point(*start), board.point(*end)
    with board.aside():
        base = board.rule(first, last)
        length = 0.6 * board.measure(first, last).value
    spare = board.turn(base, side * math.pi / 9)
    whole = board.meet(spare, board.circle(first, length), side="ahead")
    part = board.meet(spare, board.circle(first, length * abs(ratio)), side="ahead" if ratio > 0 else "behind")
    across = parallel(board, board.rule(whole, last).value, part.value, reach)
    return board.meet(board.ray(part, math.atan2(across.direction.y, across.direction.x)), base).value
