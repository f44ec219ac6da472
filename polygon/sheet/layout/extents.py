"""How much paper each diagram needs: the bounds of its points, and a margin for what is drawn round them."""

import math
from collections.abc import Sequence

from polygon.errors import OutputError
from polygon.kernel import Board, Point
from polygon.kernel.record import Diagram
from polygon.sheet.layout.viewport import Box
from polygon.sheet.marks.base import bind
from polygon.sheet.options import Options

# The margin round each point, for its label or for every compass arc.
_LABELS, _COMPASS_WORK = 6.0, 12.0
# The margin round a window, for the lines that run on past it and their labels.
_WINDOW = 8.5


def caption_width(diagram: Diagram) -> float:
    return 66.0 + 24.0 * len(diagram.also) if diagram.to_scale else max(36.0, 1.7 * len(diagram.caption))


class Extent:
    """The bounds of a diagram's points, for each margin that some of them need."""

    def __init__(self, points: Sequence[tuple[Point, float]], labels: int, diagram: Diagram) -> None:
        self.labels, self.caption = labels, caption_width(diagram)
        self.window = diagram.window and Box(*diagram.window[0], *diagram.window[1])
        points = [found for found in points if not self.window or self.window.holds(complex(*found[0]))]
        self.bounds: list[tuple[Box, float]] = []
        for margin in {margin for _, margin in points}:
            xs, ys = zip(*(point for point, own in points if own == margin), strict=True)
            self.bounds.append((Box(min(xs), min(ys), max(xs), max(ys)), margin))
        box = self.box(1.0, 0.0)
        self.span = span if (span := math.hypot(box.width, box.height)) > diagram.noise else 0.0

    def box(self, per_mm: float, margins: float = 1.0) -> Box:
        bounds = self.bounds + ([(self.window, _WINDOW)] if self.window else [])
        return Box(
            min(box.left / per_mm - margins * margin for box, margin in bounds),
            min(box.bottom / per_mm - margins * margin for box, margin in bounds),
            max(box.right / per_mm + margins * margin for box, margin in bounds),
            max(box.top / per_mm + margins * margin for box, margin in bounds),
        )


def extents(board: Board, options: Options) -> dict[str, Extent]:
    points: dict[str, list[tuple[Point, float]]] = {name: [] for name in board.diagrams}
    labels = dict.fromkeys(board.diagrams, 0)
    for step in board.steps:
        for move in step.moves:
            if isinstance(move.value, Point) and move.diagram and (not move.inner or move.kind == "meet"):
                points[move.diagram].append((move.value, _COMPASS_WORK if options.compass else _LABELS))
                if move.name is not None:
                    labels[move.diagram] += 1
        for mark in step.marks:
            bound = bind(mark)
            points[mark.diagram] += bound.reach()
            labels[mark.diagram] += bound.label_count()
    if not any(points.values()) and not any(diagram.window for diagram in board.diagrams.values()):
        raise OutputError("There is nothing to draw: the board has no points in any step.")
    return {
        name: Extent(found or [(Point(0, 0), _LABELS)], labels[name], board.diagrams[name])
        for name, found in points.items()
    }
