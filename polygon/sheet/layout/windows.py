"""A diagram that has a window shows only what lies in it. A named point beyond it gets an arrow and its distance."""

import cmath
import math
from collections.abc import Iterator
from itertools import pairwise
from typing import Any

from polygon.kernel import Line, Move, Point
from polygon.sheet.canvas import SMALL_SIZE, Canvas, LabelPiece, LabelRequest, head, unit
from polygon.sheet.display import INK, PENCIL, Arc, Dot, Item, Shape, Stroke, Text
from polygon.sheet.layout.viewport import Box
from polygon.sheet.style.palette import BLACK, PENCIL_PEN

# Viewers lose the accuracy of an arc whose radius is more millimetres than this.
_FLATTEST = 2000.0


def clip(canvas: Canvas, window: Box) -> None:
    whole = canvas.narrator.board.diagrams[canvas.name].whole
    canvas.items = [
        item._replace(shape=part)
        for item in canvas.items
        for part in (_inside(item.shape, window) if item.group == canvas.group and item.step > whole else [item.shape])
    ]
    anchors = (
        request.anchor
        if request.pieces and request.pieces[0].step <= whole
        else window.cut(request.anchor[0], request.anchor[-1])
        for request in canvas.label_requests
    )
    canvas.label_requests = [
        request._replace(anchor=ends[: len(request.anchor)])
        for request, ends in zip(canvas.label_requests, anchors, strict=True)
        if ends
    ]
    named = [move for move in canvas.moves if isinstance(move.value, Point) and move.name and not move.inner]
    for point in named:
        if not window.holds(canvas.at(point)):
            _point_out(canvas, window, point, [move for move in named if window.holds(canvas.at(move))])


def _inside(shape: Shape, window: Box) -> list[Shape]:
    if isinstance(shape, Text) or (isinstance(shape, Dot) and shape.fill and window.holds(shape.centre)):
        return [shape]
    if isinstance(shape, Stroke):
        if all(map(window.holds, shape.points)):
            return [shape]
        return [] if shape.fill else [shape._replace(points=run) for run in _runs(shape.points, window)]
    if shape.pen is None or (isinstance(shape, Dot) and shape.fill):
        return []
    whole = shape if isinstance(shape, Arc) else Arc(shape.centre, shape.radius, 0.0, math.tau, shape.pen)
    arcs = list(_arcs(whole, window))
    if arcs == [whole] and whole.radius < _FLATTEST:
        return [shape]
    return [arc if arc.radius < _FLATTEST else Stroke(arc.outline(), arc.pen) for arc in arcs]


def _runs(points: tuple[complex, ...], window: Box) -> list[tuple[complex, ...]]:
    runs: list[list[complex]] = []
    for start, end in filter(None, (window.cut(*ends) for ends in pairwise(points))):
        if runs and abs(runs[-1][-1] - start) < 1e-6:
            runs[-1].append(end)
        else:
            runs.append([start, end])
    return [tuple(run) for run in runs]


def _arcs(arc: Arc, window: Box) -> Iterator[Arc]:
    x, y, turns = arc.centre.real, arc.centre.imag, [0.0, 1.0]
    for way, gap in ((1, window.left - x), (1, window.right - x), (1j, window.bottom - y), (1j, window.top - y)):
        if abs(gap) < arc.radius:
            for side in (1, -1):
                angle = cmath.phase(way) + side * math.acos(gap / arc.radius) - arc.start
                turns.append(angle * math.copysign(1, arc.sweep) % math.tau / abs(arc.sweep))
    for start, end in pairwise(sorted(turn for turn in turns if turn <= 1)):
        if end > start and window.holds(arc.at((start + end) / 2)):
            yield arc._replace(start=arc.start + start * arc.sweep, sweep=(end - start) * arc.sweep)


def _point_out(canvas: Canvas, window: Box, point: Move[Point], shown: list[Move[Point]]) -> None:
    """An arrow where each line that finds a point leaves the window. The first says how far off the point is."""
    place, step = canvas.at(point), point.step.number if point.step else 0
    lines: list[Move[Any]] = [parent for parent in point.parents[:2] if isinstance(parent.value, Line) and parent.step]
    exits = [(canvas.at(line), ends[1]) for line in lines if (ends := window.cut(canvas.at(line), place))]
    exits.sort(key=lambda one: not window.holds(one[0]))
    if not exits:
        _, tip = window.cut(window.centre, place) or (place, place)
        exits = [(tip - 8 * unit(place - tip), tip)]
        canvas.items.append(Item(Stroke(exits[0], PENCIL_PEN), PENCIL, step, canvas.group))
    for index, (start, tip) in enumerate(exits):
        canvas.items.append(Item(head(tip, unit(place - tip), 2.4, BLACK), INK, step, canvas.group))
        words: tuple[object, ...] = ("to ", point)
        if not index:
            origin = next((move for move in shown if abs(canvas.at(move) - start) < 0.02), None)
            distance = abs(place - (start if origin else tip)) * canvas.frame.scale.per_mm
            words = (
                point,
                ", ",
                canvas.frame.scale.unit.measured(distance),
                (" from ", origin) if origin else " farther",
            )
        piece = LabelPiece(canvas.narrator.rich(words), step)
        canvas.label_requests.append(
            LabelRequest((piece,), (tip,), canvas.group, SMALL_SIZE, spare=index > 0, side=place - tip, minor=True)
        )
