"""The marks of graphs, and of a mechanism shown in many positions."""

from polygon.kernel.record import Mark
from polygon.sheet.canvas import Canvas
from polygon.sheet.display import LABEL, PENCIL, POINT, TINT, Dot, Pen
from polygon.sheet.style.palette import DARK, FAINT, FINE, GREY, PENCIL_PEN, tint
from polygon.sheet.text import typesetting


def grid(canvas: Canvas, mark: Mark) -> None:
    canvas.stroke(mark, Pen(tint(GREY, 0.4), 0.12), *map(canvas.at, mark.on), layer=TINT)


def ray(canvas: Canvas, mark: Mark) -> None:
    canvas.stroke(mark, PENCIL_PEN, *map(canvas.at, mark.on), layer=PENCIL)


def words(canvas: Canvas, mark: Mark) -> None:
    """Type at a set place. The label is its alignment, from 0 for left to 1 for right, and its words."""
    assert isinstance(mark.label, tuple)
    align, text = mark.label
    canvas.add(mark, typesetting.line(canvas.narrator.rich(text), 3.0, canvas.at(mark.on[0]) - 1j, align=align), LABEL)


def ghost(canvas: Canvas, mark: Mark, width: float = FINE) -> None:
    """A link in another position, or a ray."""
    corners = list(map(canvas.at, mark.on))
    pen = Pen(tint(canvas.colour(mark), 0.55), width) if mark.owner else Pen(GREY, FAINT)
    canvas.stroke(mark, pen, *corners, *corners[: len(corners) > 2], layer=PENCIL)


def station(canvas: Canvas, mark: Mark) -> None:
    """A numbered place."""
    place, colour = canvas.at(mark.on[0]), canvas.colour(mark) if mark.owner else DARK
    canvas.add(mark, Dot(place, 0.5, None, colour), POINT)
    others = [canvas.at(other.on[0]) for other in canvas.marks if other.kind == mark.kind and other.owner == mark.owner]
    near = sorted(others, key=lambda other: abs(other - place))[:7]
    canvas.label(mark, place, size=2.8, spare=True, side=place - sum(near) / len(near), colour=colour)
