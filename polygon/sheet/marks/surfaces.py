"""The surfaces of higher pairs, and the equivalent links and blocks that stand in for them."""

import cmath

import shapely

from polygon.kernel.record import Mark
from polygon.sheet.canvas import Canvas, arc_across, unit
from polygon.sheet.display import FOOTING, GROUND, PENCIL, SLOT, TINT, Dot, Pen, Stroke
from polygon.sheet.marks.machine import hatched, rectangle
from polygon.sheet.style.palette import CHAIN_PEN, DARK, LINK, WHITE, tint

_DASHES = (2.0, 1.2)


def _colour(canvas: Canvas, mark: Mark) -> str:
    return canvas.colour(mark) if mark.owner else DARK


def equivalent(canvas: Canvas, mark: Mark) -> None:
    start, end = map(canvas.at, mark.on)
    canvas.stroke(mark, Pen(canvas.colour(mark), 0.5, _DASHES), start, end)
    canvas.label(mark, start, end)


def equivalent_block(canvas: Canvas, mark: Mark) -> None:
    centre, way = canvas.at(mark.on[0]), canvas.way(mark.on[1])
    corners = rectangle(centre, way, 3.4, 2.1)
    canvas.stroke(mark, Pen(canvas.colour(mark), 0.35, (1.0, 0.7)), *corners, corners[0], layer=GROUND)
    canvas.stroke(mark, CHAIN_PEN, centre - 9.5 * way, centre + 9.5 * way, layer=PENCIL)


def wheel(canvas: Canvas, mark: Mark, dash: tuple[float, ...] = ()) -> None:
    """A disc, or with dashes a pitch circle. One that is part of the frame is hatched behind its contact."""
    centre, touch, colour = canvas.at(mark.on[0]), canvas.at(mark.on[2]), _colour(canvas, mark)
    rim = Dot(centre, mark.on[1].value / canvas.frame.scale.per_mm, Pen(colour, 0.35 if dash else 0.5, dash), None)
    canvas.add(mark, rim, GROUND)
    others = [
        other for other in canvas.marks if other.kind == mark.kind and other.on[2] is mark.on[2] and other is not mark
    ]
    hollow = any(
        abs(canvas.at(other.on[0]) - centre) < rim.radius > other.on[1].value / canvas.frame.scale.per_mm
        for other in others
    )
    if mark.owner and not hollow:
        canvas.add(mark, Stroke(rim.outline(), None, tint(colour, 0.07)), TINT)
    for index in range(-5, 6) if not mark.owner and rim.radius > 4 else ():
        way = unit(touch - centre) * cmath.rect(1, 1.4 * index / rim.radius)
        foot = centre + rim.radius * way
        canvas.stroke(mark, Pen(DARK, 0.18), foot, foot + 1.3 * way * ((1 if hollow else -1) + 1j), layer=FOOTING)


def flat(canvas: Canvas, mark: Mark) -> None:
    """A straight face, from past its contact to where its link joins it."""
    touch, way, centre = canvas.at(mark.on[0]), canvas.way(mark.on[1]), canvas.at(mark.on[2])
    reach = max(9.0, 0.8 * abs(centre - touch))
    if not mark.owner:
        hatched(canvas, mark, touch - reach * way, touch + reach * way, unit(touch - centre))
        return
    pen, ends = Pen(canvas.colour(mark), LINK), [(canvas.at(end) - touch) / way for end in mark.on[3:]]
    near = min(ends, key=lambda end: (round(abs(end.imag), 2), abs(end.real)))
    canvas.stroke(mark, pen, touch + way * min(-reach, near.real), touch + way * max(reach, near.real), layer=GROUND)
    if abs(near.imag) > 0.02:
        canvas.stroke(mark, pen, touch + way * near.real, touch + way * near, layer=GROUND)


def arc_slot(canvas: Canvas, mark: Mark) -> None:
    """A slot round its pin, joined by a plate to the ends of the link that it is cut in."""
    pin, centre, *ends = map(canvas.at, mark.on)
    pen, way = Pen(_colour(canvas, mark), 0.5), unit(pin - centre)
    sweep = min(22 / abs(pin - centre), 2.0)
    inner, outer = (
        arc_across(centre, place, sweep * abs(place - centre), pen).outline()
        for place in (pin - 1.7 * way, pin + 1.7 * way)
    )
    canvas.stroke(mark, pen, *inner, *outer[::-1], inner[0], layer=SLOT)
    if ends:
        hull = shapely.MultiPoint([(z.real, z.imag) for z in (*outer, *inner, *ends)]).convex_hull
        corners = (complex(x, y) for x, y in shapely.get_coordinates(hull))
        canvas.stroke(mark, None, *corners, fill=tint(pen.colour, 0.08), layer=TINT)
        canvas.stroke(mark, None, *inner, *outer[::-1], fill=WHITE, layer=TINT)
