"""A worksheet: the question, the space diagram, a pole and a scale for each polygon, and marks for a camera to find.

Printed sheets are read back by where their marks and code are, so those places must never change.
"""

from collections.abc import Iterator, Mapping, Sequence
from itertools import groupby, pairwise
from typing import NamedTuple, TypeAlias

from polygon.errors import OutputError
from polygon.kernel import Board, Point
from polygon.kernel.words import Pole
from polygon.sheet.display import Dot, Item, Page, Stroke, bounds
from polygon.sheet.figure import Figure
from polygon.sheet.layout.extents import Extent, extents
from polygon.sheet.layout.packing import EDGE, Layout, lay_out
from polygon.sheet.layout.viewport import Box
from polygon.sheet.options import Options
from polygon.sheet.pages import legends
from polygon.sheet.style.notations import NOTATIONS
from polygon.sheet.style.palette import BLACK, DARK
from polygon.sheet.text import panels, typesetting
from polygon.sheet.text.narration import Narrator
from polygon.sheet.text.rich import Atom, Rich

# Rows of squares from the top, true where they are black.
Pattern: TypeAlias = Sequence[Sequence[bool]]

_MARK, _CODE, _CLEAR = 12.0, 22.0, 5.0
_HEAD, _FOOT, _ROOM = 38.0, 24.0, 6.0


class WorksheetHeader(NamedTuple):
    """Whose sheet it is, and the patterns by which a camera knows it."""

    student: str
    variant: int
    marks: Sequence[Pattern]
    code: Pattern


def corner_boxes(size: tuple[float, float]) -> list[Box]:
    """Clockwise from the top left."""
    left, bottom, right, top = EDGE, EDGE, size[0] - EDGE - _MARK, size[1] - EDGE - _MARK
    return [Box(x, y, x + _MARK, y + _MARK) for x, y in ((left, top), (right, top), (right, bottom), (left, bottom))]


def code_box(size: tuple[float, float]) -> Box:
    right, top = size[0] - EDGE - _MARK - _CLEAR, size[1] - EDGE
    return Box(right - _CODE, top - _CODE, right, top)


def plan(board: Board, options: Options, wanted: Mapping[str, Sequence[Point]]) -> Layout:
    """Scales and places that leave room for the points that are wanted in each polygon.

    A pencil needs more room than print does, so each polygon counts for twice as many labels as the space diagram.
    """
    sizes = {"space": extents(board, options)["space"]}
    for name, points in wanted.items():
        sizes[name] = Extent([(point, _ROOM) for point in points], 2 * sizes["space"].labels, board.diagrams[name])
    width, height = options.size
    field, foot = Box(EDGE, _FOOT, width - EDGE, height - _HEAD), Box(EDGE, EDGE, width - EDGE, _FOOT)
    return lay_out(board, options, 0, sizes=sizes, divisions=[(field, foot)])


def _squares(pattern: Pattern, box: Box) -> Iterator[Item]:
    """Each run of black overlaps its neighbours by a hair, so that no white seam shows."""
    side, hair = box.width / len(pattern), 0.01
    for number, row in enumerate(pattern):
        top, bottom = box.top - number * side + hair, box.top - (number + 1) * side - hair
        for black, run in groupby(enumerate(row), lambda cell: cell[1]):
            if black:
                columns = [column for column, _ in run]
                left, right = box.left + columns[0] * side, box.left + (columns[-1] + 1) * side
                corners = (left, top), (right, top), (right, bottom), (left, bottom)
                yield Item(Stroke(tuple(complex(*corner) for corner in corners), None, BLACK))


class Worksheet:
    def __init__(self, board: Board, options: Options, layout: Layout) -> None:
        self.board, self.layout = board, layout
        self.narrator = Narrator(board, NOTATIONS[options.notation])
        self.narrator.frames = layout.frames
        space = {"space": layout.frames["space"]}
        self.figure = Figure(self.narrator, space, layout.captions, layout.field, Options())
        self.question = [item for item in self.figure.items if not item.passing]

    def page(self, header: WorksheetHeader) -> Page:
        size = self.layout.size
        items = [*self.question, *self._poles(), *self._words(header), *_squares(header.code, code_box(size))]
        for pattern, box in zip(header.marks, corner_boxes(size), strict=True):
            items += _squares(pattern, box)
        return Page(*size, self.board.title, sorted(items, key=lambda item: item.layer), self.figure.scales)

    def cropped(self) -> Page:
        """The space diagram alone."""
        box = bounds(self.question).grown(3)
        items = sorted(
            (item.moved(-complex(box.left, box.bottom)) for item in self.question), key=lambda item: item.layer
        )
        return Page(box.width, box.height, self.board.title, items, self.figure.scales)

    def printed(self) -> list[tuple[complex, complex]]:
        """The longer straight lines among the diagrams, which are not the student's."""
        strokes = [item.shape.outline() for item in (*self.question, *self._poles()) if isinstance(item.shape, Stroke)]
        return [(a, b) for points in strokes for a, b in pairwise(points) if abs(b - a) > 6]

    def _poles(self) -> Iterator[Item]:
        for name, frame in list(self.layout.frames.items())[1:]:
            yield from map(
                Item,
                legends.caption(self.board.diagrams[name], frame.scale, self.layout.captions[name], dimensioned=False),
            )
            moves = [move for step in self.board.steps for move in step.moves if move.diagram == name]
            names = dict.fromkeys(self.narrator.label(move) for move in moves if isinstance(move.name, Pole))
            label = tuple(atom for one in names for atom in (Atom(", "), *one))[1:]
            yield Item(Dot(frame.origin, 0.55, None, BLACK))
            yield Item(typesetting.line(label, 3.4, frame.origin - 1.5 + 1.6j, align=1))

    def _words(self, header: WorksheetHeader) -> Iterator[Item]:
        size = self.layout.size
        left, top = EDGE + _MARK + _CLEAR, size[1] - EDGE
        across = code_box(size).left - _CLEAR - left
        title = typesetting.wrap((Atom(self.board.title[:200], "bold"),), 4.6, 0.55 * across) or [()]
        name = typesetting.wrap((Atom(header.student[:200]),), 4.0, 0.42 * across - 22) or [()]
        yield Item(typesetting.line(title[0], 4.6, complex(left, top - 4)))
        yield Item(
            typesetting.line(
                (*name[0], Atom(f"   No. {header.variant}")), 4.0, complex(left + across, top - 4), align=1
            )
        )
        data = self.narrator.data()
        letters = next((s for s in (3.1, 2.8) if len(typesetting.wrap(data, s, across - 3)) <= 4), typesetting.SMALLEST)
        yield from panels.paragraph(data, across, letters, most=6).at(complex(left, top - 6))
        asked: list[Rich] = [
            (*self.narrator.rich(answer.symbol), Atom("\u00a0=\u00a0" + "_" * 10))
            for answer in self.board.answers
            if answer.asked
        ]
        task = "Draw each polygon in pencil from its pole, to its scale" + (", and measure: " if asked else ".")
        words = (Atom(task), *(atom for one in asked for atom in (*one, Atom("\u2003 "))))
        yield from panels.paragraph(words, size[0] - 2 * left, most=3).at(complex(left, _FOOT - 1))
        advice = "Print at actual size. Photograph the whole sheet, with its four corner marks."
        yield Item(typesetting.line((Atom(advice),), typesetting.SMALLEST, complex(size[0] / 2, EDGE - 1.5), DARK, 0.5))


def too_large_for(options: Options) -> OutputError:
    return OutputError(
        f"At the scales that are set, the diagrams do not fit a worksheet on {options.paper.title()} paper. Choose "
        "smaller ones, or larger paper."
    )
