"""Construction lines, compass arcs and points, all derived from the moves that use them."""

import math
from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import Any

from polygon.kernel import Board, Circle, Line, Move, Point, compass
from polygon.kernel.record import Mark
from polygon.sheet.canvas import Canvas, Piece, Wish, arc_across
from polygon.sheet.display import PENCIL, POINT, Dot, Item, Pen, Shape, Stroke
from polygon.sheet.palette import BLACK, PENCIL_PEN, WHITE
from polygon.sheet.rich import Atom

OVERSHOOT = 4.5
# Points closer than this on paper are one point to the eye and to a ruler.
COINCIDENT = 0.02
_ARC = 13.0
_COMPASS = 9.0


def _step(move: Move[Any]) -> int:
    return move.step.number if move.step else 0


def _found_on(moves: Iterable[Move[Any]]) -> dict[int, list[Move[Point]]]:
    """The points that each locus is used to find."""
    found = defaultdict(list)
    for move in moves:
        for parent in move.parents[: {"meet": 2, "lay_off": 1}.get(move.kind, 0)]:
            found[parent.index].append(move)
    return found


def _traces(canvas: Canvas, move: Move[Any], found: Sequence[Move[Point]], arc: float) -> list[Shape]:
    """A line from end to end of its use, or a short arc round each point that a circle finds."""
    if isinstance(move.value, Circle):
        centre, radius = canvas.at(move), move.value.radius / canvas.frame.scale.per_mm
        if radius < COINCIDENT:
            return []
        arcs: list[Shape] = [arc_across(centre, canvas.at(point), arc, PENCIL_PEN) for point in found]
        return arcs or [Dot(centre, radius, PENCIL_PEN, None)]
    origin, way = canvas.at(move), canvas.way(move)
    through = [parent for parent in move.parents[: 2 if move.kind == "rule" else 1] if parent.step]
    stations = [((canvas.at(point) - origin) / way).real for point in through]
    for point in found:
        station = ((canvas.at(point) - origin) / way).real
        stations += [station - OVERSHOOT, station + OVERSHOOT] if point.kind == "meet" else [station]
    if not found and len(stations) < 2:
        stations = [-3 * OVERSHOOT, 3 * OVERSHOOT]
    start, end = origin + min(stations) * way, origin + max(stations) * way
    # The far end is the one beyond the crossing.
    canvas.ruled[move.index] = (start, end) if abs(end - origin) >= abs(start - origin) else (end, start)
    return [Stroke((start, end), PENCIL_PEN)] if abs(end - start) > COINCIDENT else []


def draw_construction(canvas: Canvas, *, every_arc: bool) -> None:
    found = _found_on(canvas.moves)
    inked = {
        (canvas.at(mark.on[0]), canvas.at(mark.on[1]))
        for mark in canvas.marks
        if mark.kind in ("vector", "component")
    }
    for move in canvas.moves:
        # A compound move's own lines show only on request, and then only those that find a point.
        shown = not move.inner or (every_arc and any(point.kind == "meet" for point in found[move.index]))
        if isinstance(move.value, Line | Circle) and shown:
            for shape in _traces(canvas, move, found[move.index], _ARC):
                if not any(
                    point.kind == "lay_off" and (canvas.at(move), canvas.at(point)) in inked
                    for point in found[move.index]
                ):
                    canvas.items.append(Item(shape, PENCIL, _step(move), canvas.group))
    if every_arc:
        _draw_compass_work(canvas)


def _draw_compass_work(canvas: Canvas) -> None:
    """Redo with compass alone each move that used a set square, a protractor or a calculated length."""
    board, per_mm = canvas.narrator.board, canvas.frame.scale.per_mm
    reach = _COMPASS * per_mm
    for step in board.steps:
        scrap = Board()
        with scrap.step():
            for move in step.moves:
                here = move.diagram == canvas.name
                if move.kind in ("parallel", "perpendicular"):
                    _square_work(canvas, scrap, move, reach)
                elif move.kind == "copy_angle":
                    onto, first, second = move.parents
                    _copy(canvas, scrap, (first.value, second.value), first.diagram, onto.value, move.diagram)
                elif move.kind == "lay_off" and here and not move.inner:
                    with scrap.aside():
                        start = scrap.point(*move.parents[0].value.origin)
                        line = scrap.rule(start, scrap.point(*move.value))
                    scrap.meet(line, scrap.circle(start, abs(move.parents[1].value)), side="ahead")
            for start, end, point in board.divisions:
                if point.step is step and point.diagram == canvas.name:
                    length = math.dist(start.value, end.value)
                    ratio = point.parents[1].value / length if length > 2 * per_mm else 0.0
                    if abs(ratio) > 1e-3 and abs(ratio - 1) > 1e-3:
                        compass.divide(scrap, start.value, end.value, ratio, min(reach, length / 4))
        found = _found_on(scrap.steps[0].moves)
        for move in scrap.steps[0].moves:
            if isinstance(move.value, Line | Circle) and (found[move.index] or isinstance(move.value, Line)):
                ruled = dict(canvas.ruled)
                shapes = _traces(canvas, move, found[move.index], _ARC / 2.5)
                canvas.items += [Item(shape, PENCIL, step.number, canvas.group) for shape in shapes]
                canvas.ruled = ruled


def _square_work(canvas: Canvas, scrap: Board, move: Move[Line], reach: float) -> None:
    through, line = move.parents
    given: Line = line.value
    if line.diagram != move.diagram:
        # From one diagram to another, a direction is carried as its angle to the horizontal.
        level = Point(math.copysign(1.0, given.direction.x), 0.0)
        onto = Line(through.value, level)
        _copy(canvas, scrap, (Line(given.origin, level), given), line.diagram, onto, move.diagram)
        given = Line(through.value, given.direction)
    if move.diagram == canvas.name and move.kind == "perpendicular":
        compass.perpendicular(scrap, given, through.value, 0.6 * reach)
    elif move.diagram == canvas.name:
        away = (complex(*through.value) - complex(*given.origin)) / complex(*given.direction)
        if abs(away.imag) > 0.1 * reach:
            compass.parallel(scrap, given, through.value, reach)


def _copy(
    canvas: Canvas, scrap: Board, angle: tuple[Line, Line], source: str | None, onto: Line, target: str | None
) -> None:
    """Draw whichever half of the copying of an angle belongs to this diagram."""
    reach, aside = _COMPASS * canvas.frame.scale.per_mm, Board()
    if abs((complex(*angle[1].direction) / complex(*angle[0].direction)).imag) < 1e-3:
        return
    with aside.step():
        chord = compass.take_angle(scrap if source == canvas.name else aside, *angle, reach)
    if target == canvas.name:
        compass.set_angle(scrap, onto, chord, reach)


def _spots(canvas: Canvas) -> list[list[Move[Point]]]:
    """The drawn points, with those that coincide together."""
    spots: dict[tuple[int, int], list[Move[Point]]] = {}
    for move in canvas.moves:
        if isinstance(move.value, Point) and not move.inner and move.name is not None:
            x, y = round(canvas.at(move).real / COINCIDENT * 2), round(canvas.at(move).imag / COINCIDENT * 2)
            near = (key for dx in (0, -1, 1) for dy in (0, -1, 1) if (key := (x + dx, y + dy)) in spots)
            spots.setdefault(next(near, (x, y)), []).append(move)
    return list(spots.values())


def draw_points(canvas: Canvas) -> None:
    """Pins and poles are open circles, other points dots. Coincident points share a circle and a label."""
    ringed: dict[int, Mark] = {
        mark.on[0].index: mark for mark in canvas.marks if mark.kind in ("pin", "pole")
    }
    spots = _spots(canvas)
    middle = sum((canvas.at(spot[0]) for spot in spots), 0j) / max(len(spots), 1)
    for spot in spots:
        centre = canvas.at(spot[0])
        ring = next((ringed[move.index] for move in spot if move.index in ringed), None)
        for number, moves in _by_step(spot):
            names = tuple(str(move.name) for move in moves if isinstance(move.name, str))
            dot = Dot(centre, 0.55 if names else 0.4, None, BLACK, names)
            if ring:
                dot = Dot(centre, 1.05 if ring.kind == "pin" else 0.85, Pen(BLACK, 0.35), WHITE, names)
            canvas.items.append(Item(dot, POINT, number, canvas.group))
        labels = {canvas.narrator.label(move): _step(move) for move in reversed(spot)}
        texts = [text for text in dict.fromkeys(map(canvas.narrator.label, spot)) if text]
        pieces = [
            Piece((Atom(", "), *text) if index else text, labels[text]) for index, text in enumerate(texts)
        ]
        if len(pieces) > 9:
            pieces[8:] = [Piece((Atom(", …"),), pieces[8].step)]
        canvas.wishes.append(Wish(tuple(pieces), (centre,), canvas.group, side=centre - middle))


def _by_step(spot: list[Move[Point]]) -> list[tuple[int, list[Move[Point]]]]:
    return [
        (number, [move for move in spot if _step(move) == number])
        for number in dict.fromkeys(map(_step, spot))
    ]
