"""Every compass arc, on request: the insides of compound moves, and of those made with other instruments."""

import math
from collections.abc import Sequence
from typing import Any

from polygon.kernel import Board, Circle, Line, Move, Point, compass
from polygon.kernel.record import RecordedStep
from polygon.sheet.canvas import Canvas
from polygon.sheet.display import CONSTRUCTION, PENCIL, Item
from polygon.sheet.marks.construction_lines import found_on, traces

# How far the compass is opened where the construction leaves that free, and how far marks overshoot.
_OPENING = 8.0
_REACH = 1.6


def draw_arcs(canvas: Canvas) -> None:
    board, found = canvas.narrator.board, found_on(canvas.moves)
    middle = (canvas.middle - canvas.frame.origin) * canvas.frame.scale.per_mm
    inner = [move for move in canvas.moves if move.inner and any(p.kind == "meet" for p in found[move.index])]
    for step in board.steps:
        scrap = _Scrap(canvas)
        with scrap.board.step():
            for move in step.moves:
                if _shown(canvas, move):
                    scrap.redo(move)
            for start, end, point in board.divisions:
                if point.step is step and point.diagram == canvas.name and _shown(canvas, point):
                    scrap.divide(start.value, end.value, point.parents[1].value, middle)
        moves = scrap.board.steps[0].moves
        _trace(canvas, step, moves, found_on(moves))
        _trace(canvas, step, [move for move in inner if move.step is step], found)


def _shown(canvas: Canvas, move: Move[Any]) -> bool:
    """A compass cannot stand off the paper."""
    places = [one for one in (move, *move.parents) if isinstance(one.value, tuple) and one.diagram == canvas.name]
    return all(canvas.shows(canvas.at(one)) for one in places)


def _trace(canvas: Canvas, step: RecordedStep, moves: Sequence[Move[Any]], found: dict[int, list[Move[Point]]]) -> None:
    for move in moves:
        if isinstance(move.value, Line) or (isinstance(move.value, Circle) and found[move.index]):
            shapes = traces(canvas, move, found[move.index], _REACH)
            canvas.items += [
                Item(shape, PENCIL, step.number, canvas.group, passing=step.rough, kind=CONSTRUCTION)
                for shape in shapes
            ]


class _Scrap:
    """A board for the compass work that one step adds to one diagram."""

    def __init__(self, canvas: Canvas) -> None:
        self.board, self.name, self.per_mm = Board(), canvas.name, canvas.frame.scale.per_mm
        self.opening = _OPENING * self.per_mm

    def redo(self, move: Move[Any]) -> None:
        board = self.board
        if move.kind in ("parallel", "perpendicular"):
            self.square(move)
        elif move.kind == "copy_angle":
            onto, first, second = move.parents
            self.copy((first.value, second.value), first.diagram, onto.value, move.diagram)
        elif move.kind == "lay_off" and move.diagram == self.name and not move.inner:
            line, length = move.parents
            with board.aside():
                start = board.point(*line.value.origin)
                edge = board.rule(start, board.point(*move.value))
            if abs(length.value) > 0.5 * self.per_mm:
                board.meet(edge, board.circle(start, abs(length.value)), side="ahead")

    def divide(self, start: Point, end: Point, part: float, middle: complex) -> None:
        """The spare line is taken towards the middle of the diagram, where there is room."""
        whole = complex(*end) - complex(*start)
        if min(abs(whole), abs(part), abs(abs(whole) - part)) > 0.5 * self.per_mm:
            side = 1 if ((middle - complex(*start)) / whole).imag * part > 0 else -1
            compass.divide(self.board, start, end, part / abs(whole), min(self.opening, abs(whole) / 4), side)

    def square(self, move: Move[Line]) -> None:
        through, line = move.parents
        given: Line = line.value
        if line.diagram != move.diagram:
            # From one diagram to another, a direction is carried as its angle to the horizontal.
            level = Point(math.copysign(1.0, given.direction.x), 0.0)
            self.copy((Line(given.origin, level), given), line.diagram, Line(through.value, level), move.diagram)
            given = Line(through.value, given.direction)
        away = (complex(*through.value) - complex(*given.origin)) / complex(*given.direction)
        if move.diagram == self.name and move.kind == "perpendicular":
            compass.perpendicular(self.board, given, through.value, 0.7 * self.opening)
        elif move.diagram == self.name and abs(away.imag) > self.per_mm:
            compass.parallel(self.board, given, through.value, self.opening)

    def copy(self, angle: tuple[Line, Line], source: str | None, onto: Line, target: str | None) -> None:
        """Draw whichever half of the copying of an angle belongs to this diagram."""
        if abs((complex(*angle[1].direction) / complex(*angle[0].direction)).imag) < 1e-3:
            return
        elsewhere = Board()
        with elsewhere.step():
            chord = compass.take_angle(self.board if source == self.name else elsewhere, *angle, self.opening)
        if target == self.name:
            compass.set_angle(self.board, onto, chord, self.opening)
