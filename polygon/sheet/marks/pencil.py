"""Construction lines, compass arcs and points, all derived from the moves that use them."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import Any

from polygon.kernel import Circle, Line, Move, Point
from polygon.kernel.record import Mark
from polygon.sheet.canvas import SMALL_SIZE, Canvas, LabelPiece, LabelRequest, arc_across, in_a_row
from polygon.sheet.display import PENCIL, POINT, Dot, Item, Pen, Shape, Stroke
from polygon.sheet.style.palette import BLACK, PENCIL_PEN, WHITE

OVERSHOOT = 4.5
# Points closer than this on paper are one point to the eye and to a ruler.
COINCIDENT = 0.02
# Marks that draw the line or circle that they are on.
_WHOLE = ("swing", "circle", "dashed-circle", "axis")


def _step(move: Move[Any]) -> int:
    return move.step.number if move.step else 0


def _rough(move: Move[Any]) -> bool:
    return bool(move.step and move.step.rough)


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
    centre, radius = canvas.at(move), move.value.radius / canvas.frame.scale.per_mm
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
    vectors = {
        (canvas.at(mark.on[0]), canvas.at(mark.on[1])) for mark in canvas.marks if mark.kind in ("vector", "component")
    }
    inked = {mark.on[0].index for mark in canvas.marks if mark.kind in _WHOLE}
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
                Item(shape, PENCIL, _step(move), canvas.group, passing=_rough(move), kind="construction")
                for shape in traces(canvas, move, points)
            ]


def _spots(canvas: Canvas) -> list[list[Move[Point]]]:
    """The drawn points, with those that coincide together."""
    spots: dict[tuple[int, int, int], list[Move[Point]]] = {}
    for move in canvas.moves:
        if isinstance(move.value, Point) and not move.inner:
            x, y = round(canvas.at(move).real / COINCIDENT * 2), round(canvas.at(move).imag / COINCIDENT * 2)
            own = _step(move) * _rough(move)
            near = (key for dx in (0, -1, 1) for dy in (0, -1, 1) if (key := (x + dx, y + dy, own)) in spots)
            spots.setdefault(next(near, (x, y, own)), []).append(move)
    return list(spots.values())


def draw_points(canvas: Canvas) -> None:
    """Pins and poles are open circles, other points dots. Coincident points share a circle and a label."""
    ringed: dict[int, Mark] = {mark.on[0].index: mark for mark in canvas.marks if mark.kind in ("pin", "pole")}
    for spot in _spots(canvas):
        centre = canvas.at(spot[0])
        ring = next((ringed[move.index] for move in spot if move.index in ringed), None)
        for number, moves in _by_step(spot):
            names = tuple(str(move.name) for move in moves if isinstance(move.name, str))
            dot = Dot(centre, 0.55 if names else 0.4, None, BLACK, names)
            if ring:
                dot = Dot(centre, 1.05 if ring.kind == "pin" else 0.85, Pen(BLACK, 0.35), WHITE, names)
            canvas.items.append(Item(dot, POINT, number, canvas.group, passing=_rough(spot[0])))
        labels = {canvas.narrator.label(move): _step(move) for move in reversed(spot)}
        texts = [text for text in dict.fromkeys(map(canvas.narrator.label, spot)) if text]
        pieces = in_a_row([LabelPiece(text, labels[text]) for text in texts])
        request = LabelRequest(pieces, (centre,), canvas.group, side=centre - canvas.middle)
        canvas.label_requests.append(
            request._replace(size=SMALL_SIZE, minor=True, passing=True) if _rough(spot[0]) else request
        )


def _by_step(spot: list[Move[Point]]) -> list[tuple[int, list[Move[Point]]]]:
    return [(number, [move for move in spot if _step(move) == number]) for number in dict.fromkeys(map(_step, spot))]
