"""Layouts that no paper sets the size of: a slide, and a drawing at full size."""

from collections.abc import Mapping

from polygon.kernel import Board
from polygon.sheet.layout.extents import Extent
from polygon.sheet.layout.packing import EDGE, Layout, lay_out
from polygon.sheet.layout.scale_choice import sharing_scales
from polygon.sheet.layout.viewport import Box
from polygon.sheet.options import Options

# A slide fills the screen whatever its size, so the narrower it is, the larger its labels look.
SLIDE = 256.0
_GROWTH = (1.0, 1.0625, 1.125, 1.1875, 1.25, 1.375, 1.5, 1.75, 2.0, 3.0, 5.0)
_PANEL, _TITLE = 27.0, 12.0
# Past this, labels begin to need long leaders, and a wider slide is taken.
_CROWDED = 0.12


def on_slide(board: Board, options: Options, sizes: Mapping[str, Extent] = {}, panel: float = _PANEL) -> Layout:
    """The narrowest 16:9 page on which the diagrams fit without crowding."""
    for growth in _GROWTH:
        width, height = SLIDE * growth, SLIDE * growth * 9 / 16
        line = 3 + panel * growth
        field = Box(EDGE, line + 1.5, width - EDGE, height - _TITLE * growth)
        division = field, Box(EDGE, 3, width - EDGE, line)
        layout = lay_out(board, options, 0, sizes=sizes, divisions=[division], size=(width, height))
        if layout.fits and (layout.crowding < _CROWDED or options.scales or growth >= 2):
            break
    return layout


def at_full_size(board: Board, options: Options, usual: Layout) -> Layout:
    """Every other diagram keeps its usual scale, so the lengths in the answers still hold."""
    scales: dict[str, float | str] = {name: scale.per_division for name, scale in usual.scales.items()}
    for names in sharing_scales(board, list(scales), options):
        if any(board.diagrams[name].real for name in names) and not options.scales.keys() & set(names):
            scales |= dict.fromkeys(names, "1:1")
    options = options._replace(scales=scales)
    layout, (width, height) = usual._replace(fits=False), usual.size
    while not layout.fits:
        whole = Box(0, 0, width, height)
        layout = lay_out(board, options, 0, divisions=[(whole, whole)], size=(width, height))
        width, height = 1.15 * width, 1.15 * height
    return layout
