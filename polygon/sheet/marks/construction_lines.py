"""Construction lines and the short arcs at their crossings, all derived from the moves that use them."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import Any

from polygon.kernel import Circle, Line, Move, Point
from polygon.sheet.canvas import COINCIDENT, Canvas, arc_across, is_rough, step_number
from polygon.sheet.display import CONSTRUCTION, PENCIL, Dot, Item, Shape, Stroke
from polygon.sheet.marks.base import SheetMark
from polygon.sheet.style.palette import PENCIL_PEN

OVERSHOOT = 4.5


def found_on(moves: Iterable[Move[Any]]) -> dict[int, list[Move[Point]]]:
    """The points that each locus is used to find."""
    found = defaultdict(list)
    for move in moves:
        for parent in move.parents[: {"meet": 2, "lay_off": 1}.get(move.kind, 0)]:
            found[parent.index].append(move)
    return found


def traces(canvas: Canvas, move: Move[Any], found: Sequence[Move[Point]], reach: float = OVERSHOOT) -> list[Shape]:
    """A line from end to end of its use, or a short arc round each point that a circle finds."""
    if isinstance(move.value, Line):
        start, end = _stretch(canvas, move, found, reach)
        return [Stroke((start, end), PENCIL_PEN)] if abs(end - start) > COINCIDENT else []
    centre, radius = canvas.at(move), canvas.millimetres(move.value.radius)
    if radius < COINCIDENT:
        return []
    arcs: list[Shape] = [arc_across(centre, canvas.at(point), 3 * reach, PENCIL_PEN) for point in found]
    return arcs or [Dot(centre, radius, PENCIL_PEN, None)]


def _stretch(canvas: Canvas, line: Move[Line], found: Sequence[Move[Point]], reach: float) -> tuple[complex, complex]:
    """The ends of a line. The second is the one beyond its crossing."""
    origin, way = canvas.at(line), canvas.way(line)
    through = [parent for parent in line.parents[: 2 if line.kind == "rule" else 1] if parent.step]
    stations = [((canvas.at(point) - origin) / way).real for point in through]
    for point in found:
        station = ((canvas.at(point) - origin) / way).real
        stations += [station - reach, station + reach] if point.kind == "meet" else [station]
    if len(stations) < 2:
        stations = [sum(stations) - reach, sum(stations) + reach]
    near, far = sorted((min(stations), max(stations)), key=abs)
    return origin + near * way, origin + far * way


def draw_construction(canvas: Canvas) -> None:
    found = found_on(canvas.moves)
    segments = filter(None, (mark.covered_segment() for mark in canvas.marks_of(SheetMark)))
    vectors = {(canvas.at(start), canvas.at(end)) for start, end in segments}
    inked = {locus.index for mark in canvas.marks_of(SheetMark) if (locus := mark.drawn_locus())}
    for move in canvas.moves:
        points = found[move.index]
        if move.inner or not isinstance(move.value, Line | Circle):
            continue
        if isinstance(move.value, Line):
            canvas.ruled[move.index] = _stretch(canvas, move, points, OVERSHOOT)
        if move.index in inked:
            continue
        # A line that only carries a vector of known length is hidden by that vector.
        if not any(point.kind == "lay_off" and (canvas.at(move), canvas.at(point)) in vectors for point in points):
            canvas.items += [
                Item(shape, PENCIL, step_number(move), canvas.group, passing=is_rough(move), kind=CONSTRUCTION)
                for shape in traces(canvas, move, points)
            ]
