"""The construction of one point of the displacement diagram, for each law of motion."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from polygon.kernel import Board, Circle, Move, Point
from polygon.problem.cam import CamStroke


class StrokePiece(NamedTuple):
    """A smooth part of a stroke, between two corners of the diagram, and the number of parts to divide it into."""

    stroke: CamStroke
    kind: str
    start: Point
    end: Point
    parts: int


class Ordinate(NamedTuple):
    """A point of the curve, with its slope and the slope's rate. `guides` are the lines that find it."""

    foot: Move[Point]
    top: Move[Point]
    slope: Move[float]
    slope_rate: Move[float]
    guides: tuple[Move[Point], ...] = ()
    circle: Move[Circle] | None = None


def pieces(stroke: CamStroke, across: float, up: float, parts: int) -> Iterator[StrokePiece]:
    """`across` is the length of a radian of the cam on the diagram, and `up` that of a unit of lift."""

    def corner(share: float, risen: float) -> Point:
        return Point(across * (stroke.start + share * stroke.angle), up * (stroke.levels[0] + risen * stroke.lift))

    if not stroke.law.startswith("uniform"):
        yield StrokePiece(stroke, stroke.law or "steady", corner(0, 0), corner(1, 1), parts if stroke.law else 1)
        return
    gaining, slowing = stroke.ramps
    peak, straight = 1 / (1 - (gaining + slowing) / 2), 1 - gaining - slowing > 1e-9
    first, second = corner(gaining, peak * gaining / 2), corner(1 - slowing, 1 - peak * slowing / 2)
    if gaining:
        yield StrokePiece(stroke, "gaining", corner(0, 0), first, 1 if straight else parts // 2)
    if straight:
        yield StrokePiece(stroke, "steady", first, second, max(parts - 2, 1) if gaining else parts)
    if slowing:
        yield StrokePiece(stroke, "slowing", second, corner(1, 1), 1 if straight else parts // 2)


def ordinate(board: Board, piece: StrokePiece, share: Move[float]) -> Ordinate:
    """The point at a share of the way through a piece. Nothing is drawn."""
    (x0, y0), (x1, y1) = piece.start, piece.end
    width, height = x1 - x0, y1 - y0
    with board.aside():
        start, end, base = board.point(x0, y0), board.point(x1, y1), board.ray(board.point(x0, 0), 0)
        foot = board.lay_off(base, board.calculate(lambda u: u * width, share))
        upright, diagonal = board.perpendicular(base, foot), board.rule(start, end)
        if piece.kind == "steady":
            return Ordinate(foot, board.meet(upright, diagonal), board.given(height / width), board.given(0.0))
        if piece.kind in ("gaining", "slowing"):
            vertex, far, way = (start, end, 1) if piece.kind == "gaining" else (end, start, -1)
            level = board.point(far.value.x, vertex.value.y)
            mark = board.divide(level, far, board.calculate(lambda u: (1 - way) / 2 + way * u, share))
            # A parabola's tangent is twice as steep as its chord from the vertex.
            slope = board.calculate(lambda rise: 2 * way * rise / width, board.measure(vertex, mark, along=upright))
            top = board.meet(upright, board.rule(vertex, mark))
            return Ordinate(foot, top, slope, board.given(2 * way * height / width**2), (vertex, mark))
        sign, harmonic = math.copysign(1, height), piece.kind == "simple harmonic"
        centre = board.point(x0 if height > 0 else x1, (y0 + y1) / 2) if harmonic else start
        radius = abs(height) / (2 if harmonic else math.tau)
        first, sweep = (-sign * math.pi / 2, -math.pi) if harmonic else (math.pi, sign * math.tau)
        rim = board.lay_off(board.ray(centre, board.calculate(lambda u: first + u * sweep, share)), radius)
        # The rim point turns steadily, so its two distances from the centre give the slope and its rate.
        aside, above = board.measure(rim, centre, along=base), board.measure(centre, rim, along=upright)
        slope_rate = board.calculate(lambda y: -y * (sweep / width) ** 2, above)
        circle, level_line = board.circle(centre, radius), board.parallel(base, rim)
        if harmonic:
            top, slope = board.meet(upright, level_line), board.calculate(lambda x: x * math.pi / width, aside)
            return Ordinate(foot, top, slope, slope_rate, (rim, top), circle)
        across = board.meet(level_line, board.parallel(upright, centre))
        top = board.meet(upright, board.parallel(diagonal, across))
        slope = board.calculate(lambda x: height / width * (1 - x / radius), aside)
        return Ordinate(foot, top, slope, slope_rate, (rim, across, top), circle)
