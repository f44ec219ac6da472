"""The diagrams of a sheet, drawn once with their labels. Every page shows some of these same items."""

from collections.abc import Mapping
from functools import partial

from polygon.sheet import details, keys, palette
from polygon.sheet.canvas import Canvas
from polygon.sheet.display import Item, bounds
from polygon.sheet.labels import Labeller
from polygon.sheet.layout import Box, Frame
from polygon.sheet.narrator import Narrator
from polygon.sheet.pencil import draw_construction, draw_points
from polygon.sheet.room import Room
from polygon.sheet.symbols import LAST, SYMBOLS
from polygon.sheet.vectors import draw_vectors

_MOST_DETAILS = 6


class Figure:
    """`items` holds every step's marks; `keys` the Coriolis keys by step, and `placed_keys` those that found room."""

    def __init__(
        self,
        narrator: Narrator,
        frames: Mapping[str, Frame],
        captions: Mapping[str, complex],
        field: Box,
        *,
        compass: bool,
    ) -> None:
        self.narrator, self.compass, self.field = narrator, compass, field
        board = narrator.board
        self.colours = palette.colours(board)
        self.scales = {name: frame.scale.per_mm * board.diagrams[name].si for name, frame in frames.items()}
        canvases = [self._draw(name, frame, name) for name, frame in frames.items()]
        for canvas in canvases:
            first = next(step.number for step in board.steps if step.diagram == canvas.name)
            dimensioned = any(mark.kind == "bar" for mark in canvas.marks)
            shapes = keys.caption(
                board.diagrams[canvas.name],
                canvas.frame.scale,
                captions[canvas.name],
                dimensioned=dimensioned,
            )
            canvas.items += [Item(shape, step=first, group=f"{canvas.name} caption") for shape in shapes]
        self.unenlarged = 0
        canvases += self._details(canvases)
        self.items = [item for canvas in canvases for item in canvas.items]
        self.wishes = [wish for canvas in canvases for wish in canvas.wishes]
        labeller = Labeller(self.items, self.wishes, field)
        self.items += labeller.place_all()
        self.unplaced = labeller.unplaced
        turns = [
            mark for canvas in canvases[: len(frames)] for mark in canvas.marks if mark.kind == "quarter-turn"
        ]
        self.keys = {
            mark.step: keys.quarter_turn(mark, narrator, self.colours[mark.owner or ""]) for mark in turns
        }
        self.placed_keys: list[Item] = []
        for mark in turns[:4]:
            self._place_key(self.keys[mark.step], bounds(canvases[list(frames).index(mark.diagram)].items).centre)

    def _draw(self, name: str, frame: Frame, group: str) -> Canvas:
        canvas = Canvas(name, group, frame, self.narrator, self.colours)
        draw_construction(canvas, every_arc=self.compass and group == name)
        for mark in sorted(canvas.marks, key=lambda mark: LAST.index(mark.kind) if mark.kind in LAST else -1):
            if mark.kind in SYMBOLS:
                SYMBOLS[mark.kind](canvas, mark)
        draw_vectors(canvas)
        draw_points(canvas)
        return canvas

    def _details(self, canvases: list[Canvas]) -> list[Canvas]:
        found: list[Canvas] = []
        for canvas, knot in [(canvas, knot) for canvas in canvases for knot in details.knots(canvas)]:
            detail = None
            if len(found) + self.unenlarged < _MOST_DETAILS:
                room = Room([item for one in canvases + found for item in one.items], tints=True)
                detail = details.enlarge(
                    canvas, knot, len(found) + 1, room, self.field, partial(self._draw, canvas.name)
                )
            found += [detail] if detail else []
            self.unenlarged += not detail
        return found

    def _place_key(self, key: list[Item], near: complex) -> None:
        box = bounds(key)
        spot = Room(self.items + self.placed_keys, tints=True).spot(
            complex(box.width, box.height) / 2, 5, self.field, near
        )
        if spot:
            self.placed_keys += [item.moved(spot) for item in key]
