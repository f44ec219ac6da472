"""Enlarged details, for points that lie too close together to read."""

from collections.abc import Callable
from itertools import combinations

import shapely

from polygon.sheet.canvas import COMMA, Canvas, LabelRequest, in_a_row, unit
from polygon.sheet.display import GLOW, LABEL, PENCIL, Arc, Dot, Item, Pen, Stroke
from polygon.sheet.labels.obstacles import Obstacles, lines
from polygon.sheet.layout.viewport import Box, Viewport
from polygon.sheet.style.palette import FAINT, GREY
from polygon.sheet.text import typesetting
from polygon.sheet.text.rich import Atom

_TOO_CLOSE = 2.8
# The radii to try, each with the fewest points that merit it.
_RADII = {30.0: 7, 22.0: 4, 16.0: 2, 12.5: 2, 10.0: 2}
_ENLARGEMENTS = (500, 250, 200, 100, 50, 40, 25, 20, 10, 5, 4, 2.5, 2)
_RING = Pen(GREY, FAINT)
_NAME_SIZE = 2.9


def clusters(canvas: Canvas) -> list[list[LabelRequest]]:
    """The labels of points that crowd each other, in groups."""
    if not canvas.narrator.board.diagrams[canvas.name].details:
        return []
    points = [request for request in canvas.label_requests if len(request.anchor) == 1 and not request.minor]
    groups = {request.anchor: [request] for request in points}
    for one, other in combinations(points, 2):
        if abs(one.anchor[0] - other.anchor[0]) < _TOO_CLOSE and groups[one.anchor] is not groups[other.anchor]:
            both = groups[one.anchor] + groups[other.anchor]
            groups |= {request.anchor: both for request in both}
    found = [group for anchor, group in groups.items() if len(group) > 1 and group[0].anchor == anchor]
    # Among construction lines, a point with no name is only a crossing on the way.
    return [group for group in found if not canvas.window or sum(bool(request.pieces) for request in group) > 1]


def enlarge(
    canvas: Canvas,
    cluster: list[LabelRequest],
    number: int,
    items: list[Item],
    field: Box,
    redraw: Callable[[Viewport, str], Canvas],
) -> Canvas | None:
    """Draw a cluster again, larger, in the nearest free space, and ring it on its own diagram."""
    places = [request.anchor[0] for request in cluster]
    xs, ys = [place.real for place in places], [place.imag for place in places]
    middle = Box(min(xs), min(ys), max(xs), max(ys)).centre
    spread = max(abs(place - middle) for place in places)
    obstacles, foreign = Obstacles(items, tints=True), Obstacles([item for item in items if item.group != canvas.group])
    for radius in (radius for radius, fewest in _RADII.items() if len(cluster) >= fewest):
        times = next((times for times in _ENLARGEMENTS if times * spread <= 0.58 * radius), None)
        spot = times and obstacles.spot(complex(radius, radius + 4), 4.5, field, middle, tie_clear_of=foreign)
        if times and spot:
            break
    else:
        return None
    centre, scale = spot, canvas.frame.scale
    larger = scale._replace(per_division=scale.per_division / times)
    frame = canvas.frame._replace(origin=centre + (canvas.frame.origin - middle) * times, scale=larger)
    detail = redraw(frame, f"detail {number}")
    step = sorted(min((piece.step for piece in request.pieces), default=0) for request in cluster)[1] or _first_step(
        canvas, places
    )
    _clip(detail, centre, radius, step)
    title = typesetting.line((Atom(f"Enlarged {times:g} times"),), _NAME_SIZE, centre - 1j * (radius + 3.4), align=0.5)
    ring, way = spread + 1.7, unit(centre - middle)
    if way.imag > 0.6:
        title = title.moved(1j * (2 * radius + 4.9))
    tie = Stroke((middle + ring * way, centre - radius * way), _RING)
    rings = Dot(middle, ring, _RING, None), Dot(centre, radius, _RING, None)
    detail.items += [Item(shape, PENCIL, step, detail.group) for shape in (*rings, tie)]
    detail.items.append(Item(title, LABEL, step, detail.group))
    detail.disc = rings[1]

    # On its own diagram the cluster has one label, and the vectors inside it have none.
    lesser = [request for request in canvas.label_requests if request.minor or len(request.anchor) == 2]
    inside = [request for request in lesser if max(abs(end - middle) for end in request.anchor) < ring]
    canvas.label_requests = [
        request for request in canvas.label_requests if request not in inside and request not in cluster
    ]
    pieces = sorted((piece for request in cluster for piece in request.pieces), key=lambda piece: piece.step)
    pieces = [piece._replace(text=piece.text[1:]) if piece.text[0] == COMMA else piece for piece in pieces]
    canvas.label_requests.append(cluster[0]._replace(pieces=in_a_row(pieces), anchor=(middle,), spread=spread))
    return detail


def _first_step(canvas: Canvas, places: list[complex]) -> int:
    return max(item.step for item in canvas.items if isinstance(item.shape, Dot) and item.shape.centre in places)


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
        elif isinstance(shape, Stroke | Arc) and outline.length:
            fill = shape.fill if isinstance(shape, Stroke) else None
            whole = shapely.make_valid(shapely.polygons(shapely.get_coordinates(outline))) if fill else outline
            for part in shapely.get_parts(shapely.intersection(whole, disc)):
                points = tuple(complex(x, y) for x, y in shapely.get_coordinates(part))
                if len(points) > (3 if fill else 1):
                    kept.append(item._replace(shape=Stroke(points, shape.pen, fill)))
    detail.items = kept
    detail.label_requests = [
        request._replace(pieces=tuple(piece._replace(step=max(piece.step, step)) for piece in request.pieces))
        for request in detail.label_requests
        if max(abs(end - centre) for end in request.anchor) < 0.8 * radius and not request.spare
    ]
