"""The diagrams of a sheet, drawn once with their labels. Every page shows some of these same items."""

from collections.abc import Mapping
from functools import partial

from polygon.sheet.canvas import Canvas
from polygon.sheet.display import Item, bounds
from polygon.sheet.labels import enlarged_details
from polygon.sheet.labels.fast import FastLabels
from polygon.sheet.labels.obstacles import Obstacles
from polygon.sheet.labels.placement import place_labels
from polygon.sheet.layout import windows
from polygon.sheet.layout.viewport import Box, Viewport
from polygon.sheet.marks.base import SheetMark, bind
from polygon.sheet.marks.compass_arcs import draw_arcs
from polygon.sheet.marks.construction_lines import draw_construction
from polygon.sheet.marks.points import draw_points
from polygon.sheet.marks.vectors import draw_vectors
from polygon.sheet.options import Options
from polygon.sheet.pages import legends
from polygon.sheet.style import palette
from polygon.sheet.text.narration import Narrator

_MOST_DETAILS = 6
_MOST_KEYS = 4


class Figure:
    """`items` holds every step's marks; `keys` the Coriolis keys by step, and `placed_keys` those that found room."""

    def __init__(
        self,
        narrator: Narrator,
        frames: Mapping[str, Viewport],
        captions: Mapping[str, complex],
        field: Box,
        options: Options,
        fast_labels: FastLabels | None = None,
    ) -> None:
        """A figure with `fast_labels` is one of many in motion. It has no details or keys, and few labels."""
        self.narrator, self.compass, self.field, self.frames = narrator, options.compass, field, frames
        board, self.fast_labels = narrator.board, fast_labels
        self.colours = palette.colours(board)
        self.scales = {name: frame.scale.per_mm * board.diagrams[name].si for name, frame in frames.items()}
        canvases = [self._draw(name, frame, name, captions[name]) for name, frame in frames.items()]
        canvases += () if fast_labels else self._details(canvases)
        # Details are among these.
        self.groups = {canvas.group: canvas.frame for canvas in canvases}
        self.items = [item for canvas in canvases for item in canvas.items]
        requests = [
            request._replace(size=request.size * options.look.labels)
            for one in canvases
            for request in one.label_requests
        ]
        discs = {canvas.group: canvas.disc for canvas in canvases if canvas.disc}
        labels, self.unplaced = (
            (fast_labels.label(self.items, requests), [])
            if fast_labels
            else place_labels(self.items, requests, field, discs)
        )
        self.items += labels
        self.keys: dict[int, list[Item]] = {}
        self.placed_keys: list[Item] = []
        if not fast_labels:
            self._add_keys(canvases[: len(frames)])

    def _draw(self, name: str, frame: Viewport, group: str, caption: complex | None = None) -> Canvas:
        marks = [bind(mark) for step in self.narrator.board.steps for mark in step.marks if mark.diagram == name]
        canvas = Canvas(name, group, frame, self.narrator, self.colours, marks, moving=bool(self.fast_labels))
        if caption is not None:
            board = self.narrator.board
            first = next(step.number for step in board.steps if step.diagram == name)
            dimensioned = any(mark.states_length() for mark in canvas.marks_of(SheetMark))
            shapes = legends.caption(board.diagrams[name], frame.scale, caption, dimensioned=dimensioned)
            canvas.items += [Item(shape, step=first, group=f"{name} caption") for shape in shapes]
        draw_construction(canvas)
        if self.compass and group == name and self.narrator.board.diagrams[name].to_scale:
            draw_arcs(canvas)
        for mark in sorted(canvas.marks_of(SheetMark), key=lambda mark: mark.draw_order):
            mark.draw(canvas)
        draw_vectors(canvas)
        draw_points(canvas)
        if canvas.window:
            windows.clip(canvas, canvas.window)
        return canvas

    def _details(self, canvases: list[Canvas]) -> list[Canvas]:
        found: list[Canvas] = []
        for canvas, cluster in [(one, cluster) for one in canvases for cluster in enlarged_details.clusters(one)][
            :_MOST_DETAILS
        ]:
            items = [item for one in canvases + found for item in one.items]
            detail = enlarged_details.enlarge(
                canvas, cluster, len(found) + 1, items, self.field, partial(self._draw, canvas.name)
            )
            found += [detail] if detail else []
        return found

    def _add_keys(self, canvases: list[Canvas]) -> None:
        found = [
            (canvas, mark.step, key)
            for canvas in canvases
            for mark in canvas.marks_of(SheetMark)
            if (key := mark.legend(canvas))
        ]
        self.keys = {step: key for _, step, key in found}
        for canvas, step, _ in found[:_MOST_KEYS]:
            self._place_key(self.keys[step], canvas.middle)

    def _place_key(self, key: list[Item], near: complex) -> None:
        box = bounds(key)
        spot = Obstacles(self.items + self.placed_keys, tints=True).spot(
            complex(box.width, box.height) / 2, 5, self.field, near
        )
        if spot:
            self.placed_keys += [item.moved(spot) for item in key]
