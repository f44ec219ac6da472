"""Colours and pens. The hues follow the colour-blind-safe sets of Okabe and Ito and of Tol, darkened for type."""

from collections.abc import Callable, Sequence
from functools import cache
from itertools import cycle

from polygon.kernel import Board
from polygon.sheet.display import Dot, Item, Pen, Shape, Stroke, Text
from polygon.sheet.options import Options

BLACK, DARK, GREY, WHITE = "#000000", "#333333", "#808080", "#ffffff"
HIGHLIGHT = "#fff0a8"
_NIGHT = (20, 23, 28)
_COLOURS = ("#0072b2", "#d55e00", "#008060", "#aa4499", "#a67400", "#332288", "#882255", "#2b8fa3")
# Owners that are not links keep one colour from sheet to sheet.
_ROLES = {
    **dict.fromkeys(("velocity", "osculating"), _COLOURS[3]),
    **dict.fromkeys(("acceleration", "path", "found"), _COLOURS[5]),
    **dict.fromkeys(("pole velocity", "cubic", "angles"), _COLOURS[7]),
    "fault": _COLOURS[6],
    "inflection": _COLOURS[4],
    **dict(zip(("cam", "base", "follower"), _COLOURS, strict=False)),
    **dict(zip(("crank", "coupler", "rocker", "body"), _COLOURS, strict=False)),
}

LINK, VECTOR, FINE, FAINT = 0.7, 0.5, 0.25, 0.18
DASHES = (1.6, 0.9)
PENCIL_PEN = Pen(GREY, FAINT)
CHAIN_PEN = Pen(GREY, FAINT, (3.0, 0.8, 0.5, 0.8))
FRAME_PEN = Pen(DARK, 0.35)
HATCH_PEN = Pen(DARK, FAINT)


def colours(board: Board) -> dict[str, str]:
    """A colour for each owner of marks, in the order in which they are drawn."""
    owners = dict.fromkeys(mark.owner for step in board.steps for mark in step.marks if mark.owner)
    return dict(zip((owner for owner in owners if owner not in _ROLES), cycle(_COLOURS))) | _ROLES


@cache
def tint(colour: str, strength: float) -> str:
    """A colour thinned with white."""
    return "#" + "".join(f"{round(255 - strength * (255 - part)):02x}" for part in bytes.fromhex(colour[1:]))


@cache
def grey(colour: str) -> str:
    """Ink becomes black, and a tint the grey that is as light."""
    red, green, blue = bytes.fromhex(colour[1:])
    if red == green == blue:
        return colour
    light = round(0.3 * red + 0.59 * green + 0.11 * blue)
    return BLACK if colour in _COLOURS else f"#{light:02x}{light:02x}{light:02x}"


@cache
def on_dark(colour: str) -> str:
    """The same hue, as light as it was dark, between a dark slide's ground and its white."""
    parts = bytes.fromhex(colour[1:])
    turned = (part + 255 - max(parts) - min(parts) for part in parts)
    return "#" + "".join(
        f"{round(low + (246 - low) * part / 255):02x}" for low, part in zip(_NIGHT, turned, strict=True)
    )


def paper(options: Options) -> str:
    return on_dark(WHITE) if options.look.dark else WHITE


def themed(items: Sequence[Item], options: Options) -> Sequence[Item]:
    """Items in the colours and weights of line that some options ask for."""
    look = options.look
    if options.bw:
        items = [item._replace(shape=recoloured(item.shape, grey)) for item in items]
    if look.dark:
        items = [item._replace(shape=recoloured(item.shape, on_dark)) for item in items]
    return items if look.lines == 1 else [item._replace(shape=_heavier(item.shape, look.lines)) for item in items]


def _heavier(shape: Shape, times: float) -> Shape:
    """A highlighter's broad stroke stays as it is."""
    if isinstance(shape, Text) or shape.pen is None or shape.pen.width > 1:
        return shape
    return shape._replace(pen=shape.pen._replace(width=round(times * shape.pen.width, 2)))


def recoloured(shape: Shape, change: Callable[[str], str]) -> Shape:
    if isinstance(shape, Text):
        return shape._replace(colour=change(shape.colour))
    pen = shape.pen and shape.pen._replace(colour=change(shape.pen.colour))
    if isinstance(shape, Stroke | Dot):
        return shape._replace(pen=pen, fill=shape.fill and change(shape.fill))
    return shape._replace(pen=pen or shape.pen)
