"""The marks of cams: the shaft, the followers, the pitch curve and undercuts. The profile is an `OutlineMark`."""

from polygon.kernel import Line, Move, Point
from polygon.kernel.marks import MarkKind
from polygon.sheet.canvas import Canvas, arc_across
from polygon.sheet.display import BLOCK, GROUND, INK, PENCIL, Pen
from polygon.sheet.marks.base import Reach, SheetMark
from polygon.sheet.marks.circles import PartCircleMark
from polygon.sheet.marks.curves import TraceMark
from polygon.sheet.style.palette import CHAIN_PEN, DARK, FINE, PENCIL_PEN, tint


class ShaftMark(PartCircleMark):
    """A cam's shaft, which lies inside the cam and so needs no paper of its own."""

    kind = MarkKind.SHAFT

    def reach(self) -> Reach:
        return []

    def draw(self, canvas: Canvas) -> None:
        self._draw_rim(canvas, Pen(DARK, 0.35), GROUND)


class RollerMark(PartCircleMark):
    """The roller of a follower."""

    kind = MarkKind.ROLLER

    def draw(self, canvas: Canvas) -> None:
        colour = canvas.colour(self)
        self._draw_rim(canvas, Pen(colour, 0.45), BLOCK, tint(colour, 0.22))


class DomeMark(SheetMark):
    """The spherical face of a follower. One with no owner is in pencil."""

    kind = MarkKind.DOME
    centre: Move[Point]
    contact: Move[Point]

    def draw(self, canvas: Canvas) -> None:
        pen, layer = (Pen(canvas.colour(self), 0.7), INK) if self.owner else (PENCIL_PEN, PENCIL)
        canvas.add(self, arc_across(canvas.at(self.centre), canvas.at(self.contact), 13.0, pen), layer)


class KnifeMark(SheetMark):
    """The knife edge of a follower, with its back along a line."""

    kind = MarkKind.KNIFE
    tip: Move[Point]
    axis: Move[Line]

    def draw(self, canvas: Canvas) -> None:
        tip, way, colour = canvas.at(self.tip), canvas.way(self.axis), canvas.colour(self)
        corners = (tip + way * corner for corner in (0, 4 + 1.4j, 4 - 1.4j))
        canvas.stroke(self, Pen(colour, 0.35), *corners, fill=colour, layer=BLOCK)


class PitchCurveMark(TraceMark):
    """The path of a trace point, or part of a pitch circle, as a chain line."""

    kind = MarkKind.PITCH_CURVE
    displaces_graduations = False
    width = FINE
    dash = CHAIN_PEN.dash


class LostMark(TraceMark):
    """A dashed profile that is not on the part as drawn: an undercut's loop, or a flank in another position."""

    kind = MarkKind.LOST
    displaces_graduations = False
    seen_whole = False
    width = 0.3
    dash = (0.9, 0.6)
