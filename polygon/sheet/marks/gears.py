"""The marks of gears: teeth and pitch circles."""

from polygon.kernel.marks import MarkKind
from polygon.sheet.canvas import Canvas
from polygon.sheet.display import GROUND, Pen
from polygon.sheet.marks.circles import PartCircleMark
from polygon.sheet.marks.contacts import WheelMark
from polygon.sheet.marks.curves import OutlineMark
from polygon.sheet.style.palette import CHAIN_PEN, DARK, FINE


class TeethMark(OutlineMark):
    """The outline of a whole gear."""

    kind = MarkKind.TEETH
    width = FINE


class PitchCircleMark(PartCircleMark):
    """The pitch circle of a gear in a mesh or a train, as a chain line."""

    kind = MarkKind.PITCH_CIRCLE

    def draw(self, canvas: Canvas) -> None:
        self._draw_rim(canvas, Pen(canvas.colour(self, unowned=DARK), FINE, CHAIN_PEN.dash), GROUND)


class GearMark(WheelMark):
    """A gear in a linkage, drawn as its pitch circle."""

    kind = MarkKind.GEAR
    width = 0.35
    dash = CHAIN_PEN.dash
