"""Slider blocks, and the slots, rods and cylinders that guide sliders on moving links."""

import cmath
import math
from typing import ClassVar

from polygon.kernel import Line, Move, Point
from polygon.kernel.marks import MarkKind
from polygon.sheet.canvas import Canvas
from polygon.sheet.display import BLOCK, GROUND, HOLLOW, PENCIL, SLOT, Pen
from polygon.sheet.marks.base import Reach, SheetMark, around
from polygon.sheet.style.palette import CHAIN_PEN, LINK, WHITE, tint

_HALF_LENGTH, _HALF_WIDTH = 3.4, 2.1
# From the centre line of a guide to the face that its block runs on.
HALF_GAP = _HALF_WIDTH + 0.45
# How far the centre line of a guide is drawn to each side of what slides on it.
CENTRE_LINE = 9.5


def _rectangle(centre: complex, way: complex, half_length: float, half_width: float) -> list[complex]:
    return [centre + way * complex(x * half_length, y * half_width) for x, y in ((-1, -1), (1, -1), (1, 1), (-1, 1))]


class SlidingPairMark(SheetMark):
    """Part of a sliding pair, at the point that slides."""

    point: Move[Point]
    guide: Move[Line]
    # Whether it stands round its point, so that an angle there needs a larger arc.
    surrounds_point: ClassVar[bool] = False
    # Whether the line of stroke of its guide is drawn on past it.
    extends_stroke: ClassVar[bool] = False
    # Whether its owner carries a block, and must be drawn under it.
    carries_block: ClassVar[bool] = False


class BlockMark(SlidingPairMark):
    """A slider block."""

    kind = MarkKind.BLOCK
    label_weight = 3
    names_colour = True
    surrounds_point = True

    def reach(self) -> Reach:
        return around(self.point, 9.0)

    def draw(self, canvas: Canvas) -> None:
        corners = _rectangle(canvas.at(self.point), canvas.way(self.guide), _HALF_LENGTH, _HALF_WIDTH)
        colour = canvas.colour(self)
        canvas.stroke(self, Pen(colour, 0.45), *corners, fill=tint(colour, 0.22), layer=BLOCK)


class EquivalentBlockMark(SlidingPairMark):
    """A dashed block that stands in for a higher pair."""

    kind = MarkKind.EQUIVALENT_BLOCK
    surrounds_point = True
    extends_stroke = True

    def reach(self) -> Reach:
        return around(self.point, 10.0)

    def draw(self, canvas: Canvas) -> None:
        centre, way = canvas.at(self.point), canvas.way(self.guide)
        corners = _rectangle(centre, way, _HALF_LENGTH, _HALF_WIDTH)
        canvas.stroke(self, Pen(canvas.colour(self), 0.35, (1.0, 0.7)), *corners, corners[0], layer=GROUND)
        canvas.stroke(self, CHAIN_PEN, centre - CENTRE_LINE * way, centre + CENTRE_LINE * way, layer=PENCIL)


class MovingGuideMark(SlidingPairMark):
    """A guide on a link, which it is drawn as part of. It is set off from the link's point `through`."""

    link_start: Move[Point]
    link_end: Move[Point]
    through: Move[Point]

    def reach(self) -> Reach:
        return around(self.point, 8.0) + around(self.guide, 1.0)

    def _stations(self, canvas: Canvas) -> list[float]:
        """How far along its guide the link reaches by itself."""
        origin, way = canvas.at(self.guide), canvas.way(self.guide)
        ends = [(canvas.at(end) - origin) / way for end in (self.link_start, self.link_end)]
        return [end.real for end in ends] if all(abs(end.imag) < 0.02 for end in ends) else [0.0]

    def _extend_link(self, canvas: Canvas, place: complex, beyond: float) -> None:
        """Carry the link on as far as its slider needs, with an arm to a guide that is off its line."""
        origin, through, way = canvas.at(self.guide), canvas.at(self.through), canvas.way(self.guide)
        pen, stations, station = Pen(canvas.colour(self), LINK), self._stations(canvas), ((place - origin) / way).real
        if abs(origin - through) > 0.02:
            canvas.stroke(self, pen, through, origin, layer=GROUND)
        if station > max(stations):
            canvas.stroke(self, pen, origin + max(stations) * way, place + beyond * way, layer=GROUND)
        elif station < min(stations):
            canvas.stroke(self, pen, origin + min(stations) * way, place - beyond * way, layer=GROUND)


class RodMark(MovingGuideMark):
    """A link that runs through a swivelling block."""

    kind = MarkKind.ROD
    carries_block = True

    def draw(self, canvas: Canvas) -> None:
        self._extend_link(canvas, canvas.at(self.point), 7.0)


class SlotMark(MovingGuideMark):
    """A slot with round ends, cut in a link round its block."""

    kind = MarkKind.SLOT
    label_weight = 4
    carries_block = True

    def reach(self) -> Reach:
        return around(self.point, 10.0) + around(self.guide, 1.0)

    def draw(self, canvas: Canvas) -> None:
        centre, way = canvas.at(self.point), canvas.way(self.guide)
        self._extend_link(canvas, centre, 0.0)
        # It stops short of the link's own pins, where there is room.
        pins = [(canvas.at(pin) - centre) / way for pin in (self.link_start, self.link_end, self.through)]
        outline = []
        for sign in (1, -1):
            stops = [sign * pin.real - HALF_GAP - 2.0 for pin in pins if abs(pin.imag) < HALF_GAP]
            half = max(_HALF_LENGTH - 0.4, min([5.0, *(stop for stop in stops if stop > 0)]))
            outline += [
                centre + sign * way * (half + cmath.rect(HALF_GAP, math.pi * (k / 12 - 0.5))) for k in range(13)
            ]
        canvas.stroke(self, Pen(canvas.colour(self), 1.0), *outline, outline[0], layer=SLOT)
        # Its hollow is painted over every slot's edge, so that slots merge.
        canvas.stroke(self, None, *outline, fill=WHITE, layer=HOLLOW)


class CylinderMark(MovingGuideMark):
    """The sleeve on one link that another slides through, on the rod and as near to its own link as may be."""

    kind = MarkKind.CYLINDER
    # The second point of the link that slides.
    rider_end: Move[Point]

    def draw(self, canvas: Canvas) -> None:
        origin, way = canvas.at(self.guide), canvas.way(self.guide)
        low, high = sorted(((canvas.at(end) - origin) / way).real for end in (self.point, self.rider_end))
        half = min(5.0, (high - low) / 3)
        mouth = min(self._stations(canvas), key=lambda station: abs(station - (low + high) / 2))
        centre = origin + way * max(low + half / 2, min(mouth, high - half / 2))
        self._extend_link(canvas, centre, 0.0)
        colour, corners = canvas.colour(self), _rectangle(centre, way, half, 1.8)
        canvas.stroke(self, Pen(colour, 0.55), *corners, fill=tint(colour, 0.13), layer=BLOCK)
