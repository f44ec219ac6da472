"""The surfaces of higher pairs in a linkage: wheels, flat faces and curved slots."""

import cmath
from typing import ClassVar

from polygon.kernel import Line, Move, Point
from polygon.kernel.marks import MarkKind
from polygon.sheet.canvas import Canvas, arc_across, unit
from polygon.sheet.display import FOOTING, GROUND, SLOT, TINT, Dot, Pen, Stroke
from polygon.sheet.marks.base import Reach, SheetMark, around, around_circle
from polygon.sheet.marks.supports import draw_hatched
from polygon.sheet.style.palette import DARK, HATCH_PEN, LINK, WHITE, tint


class WheelMark(SheetMark):
    """A disc. One that is part of the frame is hatched behind its contact."""

    kind = MarkKind.WHEEL
    centre: Move[Point]
    radius: Move[float]
    contact: Move[Point]
    width = 0.5
    dash: ClassVar[tuple[float, ...]] = ()

    def reach(self) -> Reach:
        return around_circle(self.centre.value, self.radius.value, 3.0)

    def draw(self, canvas: Canvas) -> None:
        centre, colour = canvas.at(self.centre), canvas.colour(self, unowned=DARK)
        rim = Dot(centre, canvas.millimetres(self.radius.value), Pen(colour, self.width, self.dash), None)
        canvas.add(self, rim, GROUND)
        hollow = any(
            abs(canvas.at(mate.centre) - centre) < rim.radius and canvas.millimetres(mate.radius.value) < rim.radius
            for mate in canvas.marks_of(WheelMark)
            if mate.kind == self.kind and mate.contact is self.contact and mate is not self
        )
        if self.owner and not hollow:
            canvas.add(self, Stroke(rim.outline(), None, tint(colour, 0.07)), TINT)
        if not self.owner and rim.radius > 4:
            for index in range(-5, 6):
                way = unit(canvas.at(self.contact) - centre) * cmath.rect(1, 1.4 * index / rim.radius)
                foot = centre + rim.radius * way
                canvas.stroke(self, HATCH_PEN, foot, foot + 1.3 * way * ((1 if hollow else -1) + 1j), layer=FOOTING)


class FlatMark(SheetMark):
    """A straight face that a circle touches, from past its contact to where its link joins it."""

    kind = MarkKind.FLAT
    contact: Move[Point]
    face: Move[Line]
    circle_centre: Move[Point]
    link_ends: tuple[Move[Point], ...]

    def reach(self) -> Reach:
        return around(self.contact, 10.0)

    def draw(self, canvas: Canvas) -> None:
        touch, way, centre = canvas.at(self.contact), canvas.way(self.face), canvas.at(self.circle_centre)
        half = max(9.0, 0.8 * abs(centre - touch))
        if not self.owner:
            draw_hatched(canvas, self, touch - half * way, touch + half * way, unit(touch - centre))
            return
        pen, ends = Pen(canvas.colour(self), LINK), [(canvas.at(end) - touch) / way for end in self.link_ends]
        near = min(ends, key=lambda end: (round(abs(end.imag), 2), abs(end.real)))
        canvas.stroke(self, pen, touch + way * min(-half, near.real), touch + way * max(half, near.real), layer=GROUND)
        if abs(near.imag) > 0.02:
            canvas.stroke(self, pen, touch + way * near.real, touch + way * near, layer=GROUND)


class ArcSlotMark(SheetMark):
    """A curved slot round its pin, joined by a plate to the ends of the link that it is cut in."""

    kind = MarkKind.ARC_SLOT
    pin: Move[Point]
    centre: Move[Point]
    link_ends: tuple[Move[Point], ...]

    def reach(self) -> Reach:
        return around(self.pin, 13.0)

    def draw(self, canvas: Canvas) -> None:
        import shapely

        pin, centre = canvas.at(self.pin), canvas.at(self.centre)
        pen, way = Pen(canvas.colour(self, unowned=DARK), 0.5), unit(pin - centre)
        sweep = min(22 / abs(pin - centre), 2.0)
        inner, outer = (
            arc_across(centre, place, sweep * abs(place - centre), pen).outline()
            for place in (pin - 1.7 * way, pin + 1.7 * way)
        )
        canvas.stroke(self, pen, *inner, *outer[::-1], inner[0], layer=SLOT)
        if self.link_ends:
            places = *outer, *inner, *map(canvas.at, self.link_ends)
            hull = shapely.MultiPoint([(z.real, z.imag) for z in places]).convex_hull
            corners = (complex(x, y) for x, y in shapely.get_coordinates(hull))
            canvas.stroke(self, None, *corners, fill=tint(pen.colour, 0.08), layer=TINT)
            canvas.stroke(self, None, *inner, *outer[::-1], fill=WHITE, layer=TINT)
