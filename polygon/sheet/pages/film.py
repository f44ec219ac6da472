"""One construction at many positions, with each diagram at one scale and in one place throughout."""

from collections.abc import Iterator, Sequence

from polygon.kernel import Board
from polygon.sheet.display import Caption, Page, bounds
from polygon.sheet.labels.fast import FastLabels
from polygon.sheet.layout.moving_input import swept_extents
from polygon.sheet.layout.packing import Layout, lay_out
from polygon.sheet.layout.slides import on_slide
from polygon.sheet.layout.viewport import Box
from polygon.sheet.options import Options
from polygon.sheet.pages.sheet import Pages
from polygon.sheet.scaled_board import ScaledBoard
from polygon.sheet.text.rich import Atom, bold

# In millimetres, the panel for one position's answers; and in characters, the room for the data.
_PANEL, _DATA = 14.0, 350
_SECONDS = 6.0


def _layout(boards: Sequence[Board], options: Options, *, bare: bool) -> Layout:
    sizes, whole = swept_extents(boards, options), Box(0, 0, options.size[0], options.size[0] / 2)
    if options.look.slide:
        return on_slide(boards[0], options, sizes, _PANEL)
    return lay_out(boards[0], options, _DATA, sizes=sizes, divisions=[(whole, whole)] if bare else [])


def film(frames: Sequence[tuple[Board, object]], options: Options, *, bare: bool) -> Iterator[Page]:
    """A page for each board, with the words that say where it is, and what was asked for there."""
    layout, fast_labels = _layout([board for board, _ in frames], options, bare=bare), FastLabels()
    drawn = [Pages(ScaledBoard(board, options, layout), fast_labels) for board, _ in frames]
    figures = [pages.drawing() for pages in drawn]
    box = bounds([item for figure in figures for item in figure]) if bare or options.diagram else None
    for pages, figure, (_, place) in zip(drawn, figures, frames, strict=True):
        words = bold(pages.scaled.narrator.rich(place))
        results = pages.text.results(pages.scaled.asked(), heavy=False)
        caption = Caption(
            words=(*words, *([Atom(":\u2003 "), *results] if results else ())), seconds=_SECONDS / len(frames)
        )
        if box:
            yield pages.cropped(figure, box, caption)
        else:
            yield pages.page([*figure, *pages.text.common_items, *pages.text.say(caption.words, 4.3)], None, caption)
