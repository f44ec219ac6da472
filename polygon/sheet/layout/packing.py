"""The layout of a page: its field and panel, and where each diagram stands at the scale that is chosen for it.

Answers quote lengths on paper, so this runs even when nothing is drawn. It therefore uses no fonts and
no arrays: only the extent of each diagram's points, and a margin for what is drawn round them.
"""

import math
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from polygon.errors import OutputError, listed, nearest, quoted
from polygon.kernel import Board
from polygon.sheet.layout.arrangement import arrangements, caption_places, slack
from polygon.sheet.layout.extents import Extent, extents
from polygon.sheet.layout.scale_choice import cell_at, choose_scales, total_crowding
from polygon.sheet.layout.scales import Scale, set_scale
from polygon.sheet.layout.viewport import Box, Viewport
from polygon.sheet.options import PAPERS, Options

EDGE = 8.0
TITLE = 8.5
LINE = 4.7
WIDE = 250.0
COLUMN = 91.0


class Layout(NamedTuple):
    """Under the title and the given data lie the field of diagrams and, below or beside it, a panel of text."""

    size: tuple[float, float]
    field: Box
    panel: Box
    frames: dict[str, Viewport]
    captions: dict[str, complex]
    fits: bool
    crowding: float = 0.0

    @property
    def scales(self) -> dict[str, Scale]:
        return {name: frame.scale for name, frame in self.frames.items()}


def lay_out(
    board: Board,
    options: Options,
    data_length: int,
    *,
    sizes: Mapping[str, Extent] = {},
    divisions: Sequence[tuple[Box, Box]] = (),
    size: tuple[float, float] | None = None,
) -> Layout:
    """Choose the scales and arrangement that crowd the labels least. The data's length is in characters.

    A page that is not the usual sheet may size its own diagrams, and divide itself into its own field and panel.
    """
    for name in (*options.scales, *filter(None, [options.diagram])):
        if name not in board.diagrams:
            raise OutputError(f"There is no diagram called {quoted(name)}. {nearest(str(name), board.diagrams)}")
    sizes, size = sizes or extents(board, options), size or options.size
    divisions = divisions or _divisions(size, data_length, len(board.answers))
    cells, (field, panel), fits = choose_scales(board, sizes, options, size, divisions)
    ways = list(arrangements(len(sizes)))
    crowding = total_crowding([cell for name, cell in zip(sizes, cells, strict=True) if board.diagrams[name].to_scale])
    cells = list(cells)
    for index, (name, extent) in enumerate(sizes.items()):
        for low, high in board.diagrams[name].extras:
            window, cell = extent.window, cells[index]
            extent.window = window and window.around(Box(*low, *high))
            cells[index] = cell_at(extent, cell.scale)
            if extent.window != window and all(slack(cells, way, field) < 0 for way in ways):
                extent.window, cells[index] = window, cell
    way = max(ways, key=lambda way: slack(cells, way, field))
    frames, captions = {}, {}
    for name, cell, top in zip(sizes, cells, caption_places(cells, way, field), strict=True):
        box = sizes[name].box(cell.scale.per_mm)
        frames[name] = Viewport(top - complex(box.centre.real, box.bottom), cell.scale, sizes[name].window)
        captions[name] = top
    return Layout(size, field, panel, frames, captions, fits, crowding)


def too_large(board: Board, options: Options, data_length: int) -> OutputError:
    """The error for set scales that do not fit, naming a paper that would take them."""
    choices = (options._replace(paper=paper, portrait=portrait) for paper in PAPERS for portrait in (False, True))
    larger = next((choice for choice in choices if lay_out(board, choice, data_length).fits), None)
    cure = "No paper up to A0 is large enough: choose a smaller scale."
    if larger:
        paper, flags = larger.paper.title(), f"--paper {larger.paper}"
        if larger.portrait:
            paper, flags = f"{paper} portrait", f"{flags} --portrait"
        cure = f"They fit on {paper} ({flags})."
    scales = listed(f"{set_scale(board.diagrams[name], wanted)} ({name})" for name, wanted in options.scales.items())
    return OutputError(
        f"At {scales}, the diagrams do not fit on {options.paper.title()} paper. {cure}".replace("\u00a0", " ")
    )


def _divisions(size: tuple[float, float], data_length: int, answers: int) -> list[tuple[Box, Box]]:
    """The ways to share a page between field and panel: those that hold every answer, if any do."""
    width, height = size
    across = width - 2 * EDGE
    top = height - EDGE - TITLE - 1 - LINE * min(math.ceil(data_length * 1.42 / across), 4)
    # The bar that checks the printer stands beside the title, or on a narrow page at the foot.
    foot = EDGE if width > WIDE else EDGE + 7
    rows = math.ceil((answers + 4) / int(across // COLUMN))
    most = int(height / (21 if width > WIDE else 19))
    line = foot + max(min(rows, most) * LINE + 2, 33.0 if width > WIDE else 56.0)
    ways = {(Box(EDGE, line + 2, width - EDGE, top), Box(EDGE, foot, width - EDGE, line)): rows <= most}
    if width > WIDE:
        line = width - EDGE - COLUMN
        ways[Box(EDGE, foot, line - 6, top), Box(line, foot, width - EDGE, top)] = (answers + 5) * LINE < top - foot
    return [way for way, holds in ways.items() if holds] or list(ways)
