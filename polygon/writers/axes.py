"""A diagram in matplotlib's Axes, in SI units. Labels are outlines that keep their places at any size."""

from typing import Any

from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.patches import Circle, PathPatch, Polygon
from matplotlib.path import Path

from polygon.errors import OutputError
from polygon.sheet.display import Arc, Dot, Page, Pen, Text, bounds
from polygon.writers.glyph_outlines import outlines

_POINTS = 72 / 25.4
_CODES = {"M": [Path.MOVETO], "L": [Path.LINETO], "C": [Path.CURVE4] * 3, "Z": [Path.CLOSEPOLY]}


def _edge(pen: Pen | None) -> dict[str, Any]:
    style = (0, tuple(dash / pen.width for dash in pen.dash)) if pen and pen.dash else "-"
    return {"linewidth": pen.width * _POINTS if pen else 0, "linestyle": style}


def draw(ax: Axes, page: Page, diagram: str) -> Axes:
    """Each artist's gid is a named point's name, a label's text, or else its kind of mark."""
    if not isinstance(ax, Axes):
        raise OutputError("draw takes matplotlib's Axes first, as from plt.subplots().")
    origin, scale = page.origins[diagram], page.scales[diagram]

    def xy(place: complex) -> tuple[float, float]:
        return (place - origin).real * scale, (place - origin).imag * scale

    items = [item for item in page.items if not item.group.endswith("caption")]
    for item in items:
        shape = item.shape
        common: dict[str, Any] = {"zorder": 2 + item.layer / 100, "gid": item.kind or None}
        if isinstance(shape, Text):
            if path := list(outlines(shape.runs, shape.origin)):
                vertices = [xy(point) for _, points in path for point in points or (shape.origin,)]
                letters = Path(vertices, [code for letter, _ in path for code in _CODES[letter]])
                ax.add_artist(PathPatch(letters, color=shape.colour, linewidth=0, **common | {"gid": shape.plain}))
        elif isinstance(shape, Arc) or not (shape.fill or isinstance(shape, Dot)):
            assert shape.pen is not None
            xs, ys = zip(*map(xy, shape.outline()), strict=True)
            ax.add_line(Line2D(xs, ys, color=shape.pen.colour, solid_capstyle="round", **_edge(shape.pen), **common))
        else:
            paint = {"facecolor": shape.fill or "none", "edgecolor": shape.pen and shape.pen.colour, **_edge(shape.pen)}
            if isinstance(shape, Dot):
                common |= {"gid": " ".join(shape.names) or None}
                ax.add_artist(Circle(xy(shape.centre), shape.radius * scale, **paint, **common))
            else:
                ax.add_artist(Polygon(list(map(xy, shape.points)), **paint, **common))
    box = bounds(items)
    ax.update_datalim([xy(complex(*corner)) for corner in box.corners])
    ax.autoscale_view()
    ax.set_aspect("equal")
    return ax
