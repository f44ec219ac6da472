"""The marks of cams and gears: outlines, the circles and curves that lead to them, and followers."""

import math

import shapely

from polygon.kernel.record import Curve, Mark
from polygon.sheet.canvas import Canvas, arc_across
from polygon.sheet.display import BLOCK, GROUND, INK, LABEL, PENCIL, TINT, Dot, Pen, Stroke
from polygon.sheet.labels.obstacles import Obstacles, lines
from polygon.sheet.marks.loci import name_curve
from polygon.sheet.style.palette import CHAIN_PEN, DARK, FINE, PENCIL_PEN, VECTOR, tint
from polygon.sheet.text import typesetting

CHAIN = CHAIN_PEN.dash
# A curve is drawn through only enough of its points to keep within this many millimetres of paper.
_SMOOTH = 0.008


def _runs(canvas: Canvas, mark: Mark) -> list[tuple[tuple[complex, ...], tuple[complex, ...]]]:
    """Each stretch of a curve, thinned and whole. The curve is named too."""
    assert isinstance(mark.label, Curve)
    found = []
    for run in mark.label.runs:
        whole = tuple(map(canvas.frame.place, run))
        line = shapely.simplify(
            shapely.linestrings([(z.real, z.imag) for z in whole]), _SMOOTH, preserve_topology=False
        )
        found.append((tuple(complex(x, y) for x, y in shapely.get_coordinates(line)), whole))
    places = [place for thinned, _ in found for place in thinned]
    name_curve(canvas, mark, places[:: len(places) // 40 + 1], mark.label.name)
    return found


def outline(canvas: Canvas, mark: Mark, width: float = VECTOR) -> None:
    """The closed edge of a part. A second one is the outside of a ring, whose inside is the first."""
    runs, colour = _runs(canvas, mark), canvas.colour(mark)
    filled = runs[0][0] + (runs[1][0][::-1] if len(runs) > 1 else ())
    canvas.stroke(mark, None, *filled, fill=tint(colour, 0.1), layer=TINT)
    for thinned, whole in runs:
        canvas.add(mark, Stroke(thinned, Pen(colour, width), exact=whole), GROUND)


def trace(canvas: Canvas, mark: Mark, width: float = 0.45, dash: tuple[float, ...] = ()) -> None:
    for thinned, whole in _runs(canvas, mark):
        exact = () if canvas.window else whole
        canvas.add(mark, Stroke(thinned, Pen(canvas.colour(mark), width, dash), exact=exact), GROUND)


def pencil_curve(canvas: Canvas, mark: Mark) -> None:
    for thinned, _ in _runs(canvas, mark):
        canvas.stroke(mark, PENCIL_PEN, *thinned, layer=PENCIL)


def area(canvas: Canvas, mark: Mark) -> None:
    """Tint what a curve encloses, as far as the window lets it be seen."""
    for thinned, _ in _runs(canvas, mark):
        shapes = [shapely.polygons([(z.real, z.imag) for z in thinned])] if len(thinned) > 2 else []
        if canvas.window and shapes:
            shapes = list(shapely.get_parts(shapely.clip_by_rect(shapes[0], *canvas.window.grown(-1e-3))))
        for shape in shapes:
            corners = (complex(x, y) for x, y in shapely.get_coordinates(shape))
            canvas.stroke(mark, None, *corners, fill=tint(canvas.colour(mark), 0.1), layer=TINT)


def _circle(canvas: Canvas, mark: Mark, pen: Pen, layer: int, fill: str | None = None) -> None:
    rim = Dot(canvas.at(mark.on[0]), mark.on[0].value.radius / canvas.frame.scale.per_mm, pen, fill)
    canvas.add(mark, rim, layer)
    if mark.label:
        turns = range(0, 360, 1 if canvas.window else 10)
        places = [rim.centre + rim.radius * complex(math.cos(t := math.radians(turn)), math.sin(t)) for turn in turns]
        name_curve(canvas, mark, places, mark.label)


def ring(canvas: Canvas, mark: Mark) -> None:
    _circle(canvas, mark, PENCIL_PEN, PENCIL)


def pitch_circle(canvas: Canvas, mark: Mark) -> None:
    _circle(canvas, mark, Pen(canvas.colour(mark) if mark.owner else DARK, FINE, CHAIN), GROUND)


def shaft(canvas: Canvas, mark: Mark) -> None:
    _circle(canvas, mark, Pen(DARK, 0.35), GROUND)


def roller(canvas: Canvas, mark: Mark) -> None:
    _circle(canvas, mark, Pen(canvas.colour(mark), 0.45), BLOCK, tint(canvas.colour(mark), 0.22))


def dome(canvas: Canvas, mark: Mark) -> None:
    """A spherical face about a centre, through its contact. One with no owner is in pencil."""
    centre, contact = map(canvas.at, mark.on)
    pen = Pen(canvas.colour(mark), 0.7) if mark.owner else PENCIL_PEN
    canvas.add(mark, arc_across(centre, contact, 13.0, pen), INK if mark.owner else PENCIL)


def knife(canvas: Canvas, mark: Mark) -> None:
    """An edge at a point, with its back along a line."""
    tip, way, colour = canvas.at(mark.on[0]), canvas.way(mark.on[1]), canvas.colour(mark)
    corners = (tip + way * corner for corner in (0, 4 + 1.4j, 4 - 1.4j))
    canvas.stroke(mark, Pen(colour, 0.35), *corners, fill=colour, layer=BLOCK)


def _away(canvas: Canvas, mark: Mark) -> complex:
    """A label would best stand on the side that is away from the mark's second point."""
    return canvas.at(mark.on[0]) - (canvas.at(mark.on[1]) if len(mark.on) > 1 else canvas.middle)


def tag(canvas: Canvas, mark: Mark) -> None:
    canvas.label(mark, canvas.at(mark.on[0]), side=_away(canvas, mark))


def numeral(canvas: Canvas, mark: Mark) -> None:
    """One of a row, which is left out if it has no room."""
    canvas.label(mark, canvas.at(mark.on[0]), size=2.5, spare=True, side=_away(canvas, mark), colour=DARK)


def graduation(canvas: Canvas, mark: Mark) -> None:
    """A number straight under its point, so that it cannot be taken for another's. With no room there it is left
    out."""
    text = typesetting.line(canvas.narrator.rich(mark.label), 2.5, canvas.at(mark.on[0]) - 3j, DARK, align=0.5)
    near = [item for item in canvas.items if item.kind in ("graduation", "ring", "ray", "pencil-curve", "trace")]
    if Obstacles(near).clear(lines([text.outline()]), 0.55)[0]:
        canvas.add(mark, text, LABEL)


def flaw(canvas: Canvas, mark: Mark) -> None:
    """A ring round a place where something is wrong."""
    place = canvas.at(mark.on[0])
    canvas.add(mark, Dot(place, 2.6, Pen(canvas.colour(mark), 0.35), None), INK)
    canvas.label(mark, place, side=_away(canvas, mark))
