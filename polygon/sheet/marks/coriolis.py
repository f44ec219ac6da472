"""The legend that shows how the Coriolis component gets its sense."""

import cmath
import math

from polygon.kernel import Move, Point
from polygon.kernel.marks import ALIGN_LEFT, MarkKind
from polygon.sheet.canvas import Canvas, arrow, curved_arrow, unit
from polygon.sheet.display import INK, Arc, Item, Pen, Shape, bounds
from polygon.sheet.marks.base import SheetMark
from polygon.sheet.style.palette import DARK, VECTOR


class QuarterTurnMark(SheetMark):
    """The sliding velocity being turned through 90° with its link. Its three labels are v, ω and the component."""

    kind = MarkKind.QUARTER_TURN
    coriolis_tail: Move[Point]
    coriolis_tip: Move[Point]
    sliding_tail: Move[Point]
    sliding_tip: Move[Point]

    def legend(self, canvas: Canvas) -> list[Item]:
        coriolis = unit(complex(*self.coriolis_tip.value) - complex(*self.coriolis_tail.value))
        sliding = unit(complex(*self.sliding_tip.value) - complex(*self.sliding_tail.value))
        sense, colour = math.copysign(1, (coriolis / sliding).imag), canvas.colour(self)
        arc = Arc(0j, 6.0, cmath.phase(sliding) + 0.12 * sense, (math.pi / 2 - 0.24) * sense, Pen(DARK, 0.3))
        assert isinstance(self.label, tuple)
        velocity, omega, component = self.label
        shapes = [
            *arrow(0j, 11 * sliding, Pen(DARK, 0.35), 2.9),
            *arrow(0j, 11 * coriolis, Pen(colour, VECTOR)),
            *curved_arrow(arc),
            _label_beyond(canvas, velocity, 11 * sliding, DARK),
            _label_beyond(canvas, omega, arc.at(0.5), DARK),
            _label_beyond(canvas, component, 11 * coriolis, colour),
        ]
        box = bounds([Item(shape) for shape in shapes])
        shapes.append(canvas.typeset("Coriolis sense", 2.9, complex(box.centre.real, box.bottom - 3.8)))
        items = [Item(shape, INK, self.step, "coriolis", self.owner) for shape in shapes]
        centre = bounds(items).centre
        return [item.moved(-centre) for item in items]


def _label_beyond(canvas: Canvas, words: object, place: complex, colour: str) -> Shape:
    """A label just past a place, on the line from the origin."""
    label, way = canvas.typeset(words, 3.5, 0j, colour, ALIGN_LEFT), unit(place)
    half = (abs(way.real) * label.ink.width + abs(way.imag) * label.ink.height) / 2
    return label.moved(place + way * (half + 0.9) - label.ink.centre)
