"""Points: pins, poles and plain dots. Those that coincide are drawn as one."""

from typing import ClassVar

from polygon.kernel import Move, Point
from polygon.kernel.marks import MarkKind
from polygon.sheet.canvas import (
    COINCIDENT,
    SMALL_SIZE,
    Canvas,
    LabelPiece,
    LabelRequest,
    in_a_row,
    is_rough,
    step_number,
)
from polygon.sheet.display import POINT, Dot, Item, Pen
from polygon.sheet.marks.base import SheetMark
from polygon.sheet.style.palette import BLACK, DARK, WHITE


class RingedPointMark(SheetMark):
    """A point that `draw_points` shows as an open circle, in place of a dot."""

    point: Move[Point]
    radius: ClassVar[float]


class PinMark(RingedPointMark):
    """A pin joint."""

    kind = MarkKind.PIN
    radius = 1.05


class PoleMark(RingedPointMark):
    """The pole of a polygon, or another point that a figure starts from."""

    kind = MarkKind.POLE
    radius = 0.85


class SpotMark(SheetMark):
    """One of many points that are all found in the same way."""

    kind = MarkKind.SPOT
    point: Move[Point]

    def draw(self, canvas: Canvas) -> None:
        canvas.add(self, Dot(canvas.at(self.point), 0.5, None, canvas.colour(self)), POINT)


class StationMark(SheetMark):
    """A numbered place on a path."""

    kind = MarkKind.STATION
    point: Move[Point]

    def draw(self, canvas: Canvas) -> None:
        place, colour = canvas.at(self.point), canvas.colour(self, unowned=DARK)
        canvas.add(self, Dot(place, 0.5, None, colour), POINT)
        others = [canvas.at(other.point) for other in canvas.marks_of(StationMark) if other.owner == self.owner]
        near = sorted(others, key=lambda other: abs(other - place))[:7]
        canvas.label(self, place, size=2.8, spare=True, side=place - sum(near) / len(near), colour=colour)


def draw_points(canvas: Canvas) -> None:
    """Pins and poles are open circles, other points dots. Coincident points share a circle and a label."""
    ringed = {mark.point.index: mark for mark in canvas.marks_of(RingedPointMark)}
    for points in _coincident(canvas):
        centre, rough = canvas.at(points[0]), is_rough(points[0])
        ring = next((ringed[move.index] for move in points if move.index in ringed), None)
        for number in dict.fromkeys(map(step_number, points)):
            names = tuple(
                str(move.name) for move in points if step_number(move) == number and isinstance(move.name, str)
            )
            if ring:
                dot = Dot(centre, ring.radius, Pen(BLACK, 0.35), WHITE, names)
            else:
                dot = Dot(centre, 0.55 if names else 0.4, None, BLACK, names)
            canvas.items.append(Item(dot, POINT, number, canvas.group, passing=rough))
        labels = {canvas.narrator.label(move): step_number(move) for move in reversed(points)}
        texts = [text for text in dict.fromkeys(map(canvas.narrator.label, points)) if text]
        pieces = in_a_row([LabelPiece(text, labels[text]) for text in texts])
        request = LabelRequest(pieces, (centre,), canvas.group, side=centre - canvas.middle)
        canvas.label_requests.append(request._replace(size=SMALL_SIZE, minor=True, passing=True) if rough else request)


def _coincident(canvas: Canvas) -> list[list[Move[Point]]]:
    """The drawn points, with those that coincide together. A rough step's points are kept apart from all others."""
    groups: dict[tuple[int, int, int], list[Move[Point]]] = {}
    for move in canvas.moves:
        if isinstance(move.value, Point) and not move.inner:
            x, y = round(canvas.at(move).real / COINCIDENT * 2), round(canvas.at(move).imag / COINCIDENT * 2)
            rough_step = step_number(move) if is_rough(move) else 0
            near = (key for dx in (0, -1, 1) for dy in (0, -1, 1) if (key := (x + dx, y + dy, rough_step)) in groups)
            groups.setdefault(next(near, (x, y, rough_step)), []).append(move)
    return list(groups.values())
