"""The frame: the pedestals of fixed pins, and its hatching."""

from polygon.kernel import Move, Point
from polygon.kernel.marks import MarkKind
from polygon.sheet.canvas import Canvas, unit
from polygon.sheet.display import FOOTING
from polygon.sheet.marks.base import Reach, SheetMark, around
from polygon.sheet.marks.sliders import BlockMark
from polygon.sheet.style.palette import DARK, FRAME_PEN, HATCH_PEN, tint


def draw_hatched(canvas: Canvas, mark: SheetMark, start: complex, end: complex, outwards: complex) -> None:
    canvas.stroke(mark, FRAME_PEN, start, end, layer=FOOTING)
    count = max(2, round(abs(end - start) / 1.4))
    for index in range(count):
        foot = start + (end - start) * (index + 0.9) / count
        canvas.stroke(mark, HATCH_PEN, foot, foot + 1.3 * (outwards - unit(end - start)), layer=FOOTING)


class SupportMark(SheetMark):
    """A pedestal below a fixed pin, or on whichever side the links leave free."""

    kind = MarkKind.SUPPORT
    pin: Move[Point]
    draw_order = 1
    label_weight = 1

    def reach(self) -> Reach:
        return around(self.pin, 9.0)

    def draw(self, canvas: Canvas) -> None:
        pin, sides = canvas.at(self.pin), (-1j, 1j, -1, 1)
        height = 6.4 if any(block.point is self.pin for block in canvas.marks_of(BlockMark)) else 4.2
        bases = [(pin + side * complex(height, -4), pin + side * complex(height, 4)) for side in sides]
        best = canvas.clearest(bases, 0.8)
        feet = (pin + sides[best] * complex(height, y) for y in (-2.4, 2.4))
        canvas.stroke(self, FRAME_PEN, pin, *feet, fill=tint(DARK, 0.1), layer=FOOTING)
        draw_hatched(canvas, self, *bases[best], sides[best])
