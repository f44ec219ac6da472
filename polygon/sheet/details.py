"""Enlarged details, for points that lie too close together to read."""

from collections.abc import Callable
from itertools import combinations

import shapely

from polygon.sheet import typeset
from polygon.sheet.canvas import Canvas, Piece, Wish
from polygon.sheet.display import GLOW, LABEL, PENCIL, Arc, Dot, Item, Pen, Stroke
from polygon.sheet.layout import Box, Frame
from polygon.sheet.palette import FAINT, GREY
from polygon.sheet.rich import Atom
from polygon.sheet.room import Room, lines

_TOO_CLOSE = 2.8
_RADII = (17.0, 13.5)
_ENLARGEMENTS = (500, 250, 200, 100, 50, 40, 25, 20, 10, 5, 4, 2.5, 2)
_RING = Pen(GREY, FAINT)
_NAME_SIZE = 2.9


def knots(canvas: Canvas) -> list[list[Wish]]:
    """The labels of points that crowd each other, in groups."""
    points = [wish for wish in canvas.wishes if len(wish.anchor) == 1 and not wish.minor]
    groups = {wish.anchor: [wish] for wish in points}
    for one, other in combinations(points, 2):
        if (
            abs(one.anchor[0] - other.anchor[0]) < _TOO_CLOSE
            and groups[one.anchor] is not groups[other.anchor]
        ):
            both = groups[one.anchor] + groups[other.anchor]
            groups |= {wish.anchor: both for wish in both}
    return [group for anchor, group in groups.items() if len(group) > 1 and group[0].anchor == anchor]


def enlarge(
    canvas: Canvas,
    knot: list[Wish],
    number: int,
    room: Room,
    field: Box,
    redraw: Callable[[Frame, str], Canvas],
) -> Canvas | None:
    """Draw a knot again, larger, in the nearest free space, and ring it on its own diagram."""
    places = [wish.anchor[0] for wish in knot]
    xs, ys = [place.real for place in places], [place.imag for place in places]
    middle = Box(min(xs), min(ys), max(xs), max(ys)).centre
    spread = max(abs(place - middle) for place in places)
    for radius in _RADII:
        times = next((times for times in _ENLARGEMENTS if times * spread <= 0.58 * radius), None)
        spot = times and room.spot(complex(radius, radius + 2), 3.5, field, middle)
        if times and spot:
            break
    else:
        return None
    centre, scale = spot + 2j, canvas.frame.scale
    frame = Frame(
        centre + (canvas.frame.origin - middle) * times,
        scale._replace(per_division=scale.per_division / times),
    )
    detail = redraw(frame, f"detail {number}")
    step = sorted(min((piece.step for piece in wish.pieces), default=0) for wish in knot)[1] or _first_step(
        canvas, places
    )
    _clip(detail, centre, radius, step)
    name = f"Detail {number}"
    title = typeset.line(
        (Atom(f"{name}, enlarged {times:g} times"),), _NAME_SIZE, centre - 1j * (radius + 3.4), align=0.5
    )
    detail.items += [
        Item(Dot(centre, radius, _RING, None), PENCIL, step, detail.group),
        Item(title, LABEL, step, detail.group),
    ]

    # The vectors inside the knot are named in the detail alone.
    ring = spread + 1.7
    canvas.wishes = [
        w for w in canvas.wishes if len(w.anchor) == 1 or max(abs(end - middle) for end in w.anchor) > ring
    ]
    canvas.items.append(Item(Dot(middle, ring, _RING, None), PENCIL, step, canvas.group))
    way = (centre - middle) / abs(centre - middle)
    piece = Piece((Atom(name.lower()),), step, GREY)
    canvas.wishes.append(Wish((piece,), (middle + ring * way,), canvas.group, 2.6, side=way, minor=True))
    return detail


def _first_step(canvas: Canvas, places: list[complex]) -> int:
    return max(
        item.step for item in canvas.items if isinstance(item.shape, Dot) and item.shape.centre in places
    )


def _clip(detail: Canvas, centre: complex, radius: float, step: int) -> None:
    """Keep what lies inside the detail's circle. Nothing shows before the detail itself does."""
    disc = shapely.Point(centre.real, centre.imag).buffer(radius, quad_segs=24)
    items = [item for item in detail.items if not item.passing and item.layer != GLOW]
    outlines = lines([item.shape.outline() for item in items])
    kept = []
    for item, outline in zip(items, outlines, strict=True):
        shape, item = item.shape, item._replace(step=max(item.step, step))
        if disc.contains(outline):
            kept.append(item._replace(shape=shape._replace(names=()) if isinstance(shape, Dot) else shape))
        elif isinstance(shape, Stroke | Arc):
            fill = shape.fill if isinstance(shape, Stroke) else None
            whole = (
                shapely.make_valid(shapely.polygons(shapely.get_coordinates(outline))) if fill else outline
            )
            for part in shapely.get_parts(shapely.intersection(whole, disc)):
                points = tuple(complex(x, y) for x, y in shapely.get_coordinates(part))
                if len(points) > (3 if fill else 1):
                    kept.append(item._replace(shape=Stroke(points, shape.pen, fill)))
    detail.items = kept
    detail.wishes = [
        wish._replace(pieces=tuple(piece._replace(step=max(piece.step, step)) for piece in wish.pieces))
        for wish in detail.wishes
        if max(abs(end - centre) for end in wish.anchor) < 0.8 * radius and not wish.spare
    ]
