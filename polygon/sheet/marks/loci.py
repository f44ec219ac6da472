"""The marks of the classical constructions: whole circles, axes, traced curves, and the circle diagram's keeping."""

import cmath
import math

from polygon.kernel.record import Curve, Mark
from polygon.sheet.canvas import SMALL_SIZE, Canvas, LabelPiece, LabelRequest, head, unit
from polygon.sheet.display import GROUND, LABEL, PENCIL, POINT, TINT, Arc, Dot, Pen
from polygon.sheet.style.palette import BLACK, DARK, FAINT, FINE, PENCIL_PEN, tint
from polygon.sheet.text import typesetting

_AXIS = 24.0
_TO_INFINITY = 17.0
DASHES = (1.6, 0.9)
_CELL = complex(3.9, 2.1)


def _round(canvas: Canvas, mark: Mark, pen: Pen, layer: int) -> Dot:
    circle = Dot(canvas.at(mark.on[0]), mark.on[0].value.radius / canvas.frame.scale.per_mm, pen, None)
    if circle.radius > 0.02:
        canvas.add(mark, circle, layer)
    return circle


def swing(canvas: Canvas, mark: Mark) -> None:
    """A construction circle, swung right round, or only to a little more than a given distance from a point."""
    if len(mark.on) == 1:
        _round(canvas, mark, PENCIL_PEN, PENCIL)
        return
    centre, through = canvas.at(mark.on[0]), canvas.at(mark.on[1])
    radius, start = cmath.polar(through - centre)
    half = min(2 * math.asin(min(mark.on[2].value / mark.on[0].value.radius / 2, 1)) + 9 / radius, 3.1)
    canvas.add(mark, Arc(centre, radius, start - half, 2 * half, PENCIL_PEN), PENCIL)


def circle(canvas: Canvas, mark: Mark, dash: tuple[float, ...] = ()) -> None:
    """A circle that is a result, through the point that is its second move."""
    drawn = _round(canvas, mark, Pen(canvas.colour(mark), 0.35, dash), GROUND)
    start, sweep = cmath.phase(canvas.at(mark.on[1]) - drawn.centre), min(math.pi, 150 / max(drawn.radius, 1))
    rim = Arc(drawn.centre, drawn.radius, start - sweep, 2 * sweep, PENCIL_PEN)
    if drawn.radius > 2:
        name_curve(canvas, mark, [rim.at(index / 48) for index in range(49)], mark.label)


def name_curve(canvas: Canvas, mark: Mark, places: list[complex], label: object) -> None:
    """A curve may be labelled anywhere along it, and best far from the rest of the figure."""
    shown = sorted(filter(canvas.shows, places), key=lambda place: -abs(place - canvas.middle))
    if shown and (text := canvas.narrator.rich(label)):
        piece, side = LabelPiece(text, mark.step, canvas.colour(mark), mark.owner), shown[0] - canvas.middle
        request = LabelRequest(
            (piece,), (shown[0],), canvas.group, SMALL_SIZE, side=side, minor=True, elsewhere=(*shown[1:],)
        )
        canvas.label_requests.append(request)


def curve(canvas: Canvas, mark: Mark, dash: tuple[float, ...] = ()) -> None:
    assert isinstance(mark.label, Curve)
    runs = [[canvas.frame.place(point) for point in run] for run in mark.label.runs]
    for run in runs:
        canvas.stroke(mark, Pen(canvas.colour(mark), 0.35, dash), *run, layer=GROUND)
    places = [place for run in runs for place in run if canvas.shows(place)]
    name_curve(canvas, mark, places[:: len(places) // 40 + 1], mark.label.name)


def axis(canvas: Canvas, mark: Mark) -> None:
    """A named line, as far as it is used and some way to each side of its origin."""
    origin, way = canvas.at(mark.on[0]), canvas.way(mark.on[0])
    used = [((end - origin) / way).real for end in canvas.ruled.get(mark.on[0].index, ())]
    start, end = origin + min([-_AXIS, *used]) * way, origin + max([_AXIS, *used]) * way
    if ends := canvas.window.cut(start, end) if canvas.window else (start, end):
        canvas.stroke(mark, Pen(DARK, FINE, (4.0, 0.8, 0.6, 0.8)), *ends, layer=GROUND)
        name_curve(
            canvas, mark, [ends[0] + (ends[1] - ends[0]) * index / 10 for index in (0, 1, 2, 8, 9, 10)], mark.label
        )


def infinity(canvas: Canvas, mark: Mark) -> None:
    """An arrow along a line, to a point that is infinitely far off. It takes the side that has more room."""
    origin, way = canvas.at(mark.on[0]), canvas.way(mark.on[0])
    ends = [origin + side * _TO_INFINITY * way for side in (1, -1)]
    if window := canvas.window:
        origin = origin if window.holds(origin) else window.centre
        ends = [(window.cut(origin, origin + side * _TO_INFINITY * way) or (origin,))[-1] for side in (1, -1)]
    tip = max(ends, key=lambda end: (min(round(abs(end - origin)), 11), round(abs(end - canvas.middle), 3)))
    canvas.stroke(mark, Pen(DARK, FAINT, DASHES), origin, tip, layer=GROUND)
    canvas.add(mark, head(tip, unit(tip - origin), 2.4, BLACK))
    canvas.label(mark, tip, size=3.3, side=tip - origin, colour=BLACK)


def shade(canvas: Canvas, mark: Mark) -> None:
    canvas.stroke(mark, None, *map(canvas.at, mark.on), fill=tint(canvas.colour(mark), 0.13), layer=TINT)


def wedge(canvas: Canvas, mark: Mark) -> None:
    """An angle at a point, from a line. Its label is its place among equal ones, which stand at different radii."""
    centre, sweep, colour = canvas.at(mark.on[0]), mark.on[2].value, canvas.colour(mark)
    arc = Arc(centre, 7.0 if mark.label == 1 else 9.5, cmath.phase(canvas.way(mark.on[1])), sweep, Pen(colour, FINE))
    if abs(sweep) > 1e-3:
        canvas.stroke(mark, None, centre, *arc.outline(), fill=tint(colour, 0.2), layer=TINT)
        canvas.add(mark, arc, GROUND)


def spot(canvas: Canvas, mark: Mark) -> None:
    """One of many points that are all found in the same way."""
    canvas.add(mark, Dot(canvas.at(mark.on[0]), 0.5, None, canvas.colour(mark)), POINT)


def chord(canvas: Canvas, mark: Mark, dash: tuple[float, ...] = ()) -> None:
    start, end = map(canvas.at, mark.on)
    canvas.stroke(mark, Pen(canvas.colour(mark), FINE if dash else 0.4, dash), start, end)
    canvas.label(mark, start, end, size=2.6, spare=True)


def dashed(canvas: Canvas, mark: Mark) -> None:
    chord(canvas, mark, DASHES)


def number(canvas: Canvas, mark: Mark) -> None:
    """A link's number, in a ring."""
    piece = LabelPiece(canvas.narrator.rich(mark.label), mark.step, canvas.colour(mark), mark.owner)
    anchor = tuple(map(canvas.at, mark.on))
    side = anchor[0] - canvas.middle
    canvas.label_requests.append(LabelRequest((piece,), anchor, canvas.group, 2.8, side=side, minor=True, ringed=True))


def cell(canvas: Canvas, mark: Mark) -> None:
    """An entry of a table that is drawn on the sheet."""
    canvas.add(
        mark, typesetting.line(canvas.narrator.rich(mark.label), 3.1, canvas.at(mark.on[0]) - 1j, align=0.5), LABEL
    )


def tick(canvas: Canvas, mark: Mark) -> None:
    """A box round an entry that has been dealt with; a dashed one for a mark that has an owner."""
    centre, (x, y) = canvas.at(mark.on[0]), (_CELL.real, _CELL.imag)
    corners = (centre + corner for corner in (complex(-x, -y), complex(x, -y), complex(x, y), complex(-x, y)))
    pen = Pen(canvas.colour(mark), FINE, (0.9, 0.6) if mark.owner else ())
    canvas.stroke(mark, pen, *corners, fill=tint(canvas.colour(mark), 0.08), layer=TINT)
