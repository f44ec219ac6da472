"""A worksheet's first page: the question, the space diagram, and a pole and a scale for each polygon."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise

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
from polygon.sheet.pages.worksheet_margins import FOOT, HEAD, WorksheetHeader, margins
from polygon.sheet.style.notations import NOTATIONS
from polygon.sheet.style.palette import BLACK
from polygon.sheet.text import typesetting
from polygon.sheet.text.narration import Narrator
from polygon.sheet.text.rich import Atom, Rich

# In millimetres, round each point that is to be drawn.
_ROOM = 6.0


def plan(board: Board, options: Options, wanted: Mapping[str, Sequence[Point]]) -> Layout:
    """Scales and places that leave room for the points that are wanted in each polygon.

    A pencil needs more room than print does, so each polygon counts for twice as many labels as the space diagram.
    """
    sizes = {"space": extents(board, options)["space"]}
    for name, points in wanted.items():
        sizes[name] = Extent([(point, _ROOM) for point in points], 2 * sizes["space"].labels, board.diagrams[name])
    return lay_out(board, options, 0, sizes=sizes, divisions=[division(options.size)])


def division(size: tuple[float, float]) -> tuple[Box, Box]:
    """The field for the diagrams, and the foot of the page."""
    width, height = size
    return Box(EDGE, FOOT, width - EDGE, height - HEAD), Box(EDGE, EDGE, width - EDGE, FOOT)


class Worksheet:
    def __init__(self, board: Board, options: Options, layout: Layout) -> None:
        self.board, self.layout = board, layout
        self.narrator = Narrator(board, NOTATIONS[options.notation])
        self.narrator.frames = layout.frames
        space = {"space": layout.frames["space"]}
        self.figure = Figure(self.narrator, space, layout.captions, layout.field, Options())
        self.question = [item for item in self.figure.items if not item.passing]

    def page(self, header: WorksheetHeader, task: Rich) -> Page:
        size = self.layout.size
        items = [*self.question, *self._poles(), *margins(size, self.board.title, header, self.narrator.data(), task)]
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

    def task(self, *, has_fields: bool) -> Rich:
        """What to do on this page, when there is a second."""
        after = ", and give your answers there. Hand in both pages." if has_fields else "."
        return (
            Atom("Use a ruler for every line. ", "bold"),
            Atom(f"Draw each polygon in pencil from its pole, to its scale. Show your working on page 2{after}"),
        )

    def task_with_blanks(self) -> Rich:
        """What to do on a worksheet of one page, whose answers go in blanks that only a person can read."""
        asked: list[Rich] = [
            (*self.narrator.rich(answer.symbol), Atom("\u00a0=\u00a0" + "_" * 10))
            for answer in self.board.answers
            if answer.asked
        ]
        task = "Draw each polygon in pencil from its pole, to its scale" + (", and measure: " if asked else ".")
        return (Atom(task), *(atom for one in asked for atom in (*one, Atom("\u2003 "))))


def too_large_for(options: Options) -> OutputError:
    return OutputError(
        f"At the scales that are set, the diagrams do not fit a worksheet on {options.paper.title()} paper. Choose "
        "smaller ones, or larger paper."
    )
