"""The vectors and images of a polygon. Equal vectors share an arrow, and those that would overlap step aside."""

from typing import ClassVar

from polygon.kernel import Move, Point
from polygon.kernel.marks import MarkKind
from polygon.sheet.canvas import COINCIDENT, SMALL_SIZE, Canvas, LabelPiece, LabelRequest, arrow, unit
from polygon.sheet.display import GROUND, INK, PENCIL, Pen
from polygon.sheet.marks.base import SheetMark
from polygon.sheet.marks.links import BarMark, PlateMark
from polygon.sheet.style.palette import DARK, PENCIL_PEN, VECTOR
from polygon.sheet.text.rich import Atom

_LANE = 1.7
_SIZE = 3.5


class ArrowMark(SheetMark):
    """A vector. Those of a diagram are drawn all together, by `draw_vectors`."""

    tail: Move[Point]
    tip: Move[Point]
    width: ClassVar[float] = 0.35
    dash: ClassVar[tuple[float, ...]] = ()
    head_length: ClassVar[float] = 2.9
    # Whether it may lie on another vector of its link that has the same tail.
    can_nest: ClassVar[bool] = True

    def covered_segment(self) -> tuple[Move[Point], Move[Point]] | None:
        return self.tail, self.tip


class VectorMark(ArrowMark):
    """A side of a polygon, as a firm arrow."""

    kind = MarkKind.VECTOR
    names_colour = True
    width = VECTOR
    head_length = 3.4


class ComponentMark(ArrowMark):
    """A component of a vector, as a dashed arrow."""

    kind = MarkKind.COMPONENT
    dash = (1.7, 0.8)
    can_nest = False


class AbsoluteMark(ArrowMark):
    """A resultant that is read off a finished polygon, as a light arrow which steps aside for the others."""

    kind = MarkKind.ABSOLUTE
    draw_order = 1

    def covered_segment(self) -> None:
        return None


class JoinMark(SheetMark):
    """A firm line between two points, with no arrowhead."""

    kind = MarkKind.JOIN
    start: Move[Point]
    end: Move[Point]

    def draw(self, canvas: Canvas) -> None:
        start, end = canvas.at(self.start), canvas.at(self.end)
        if abs(end - start) > COINCIDENT:
            canvas.stroke(self, Pen(canvas.colour(self), VECTOR), start, end, layer=GROUND if self.owner else INK)
            canvas.label(self, start, end, size=_SIZE if self.owner else SMALL_SIZE)


class ImageMark(PlateMark):
    """The velocity or acceleration image of a link."""

    kind = MarkKind.IMAGE
    width = 0.35


class _Arrow:
    """The marks that share an arrow, and how far it has stepped aside."""

    def __init__(self, tail: complex, tip: complex) -> None:
        self.tail, self.tip, self.shift = tail, tip, 0j
        self.marks: list[ArrowMark] = []

    def overlap(self, other: "_Arrow") -> tuple[float, float] | None:
        """The stretch of this arrow, measured from its tail, that another lies on."""
        way = unit(self.tip - self.tail)
        ends = [(end + other.shift - self.tail - self.shift) / way for end in (other.tail, other.tip)]
        low, high = sorted(end.real for end in ends)
        low, high = max(low, 0.0), min(high, abs(self.tip - self.tail))
        if high - low < 1.2:
            return None
        slope = (ends[1].imag - ends[0].imag) / (ends[1].real - ends[0].real)
        heights = [ends[0].imag + slope * (station - ends[0].real) for station in (low, high)]
        return (low, high) if max(map(abs, heights)) < 0.6 else None

    def nests(self, other: "_Arrow") -> bool:
        """Two vectors of one link from one point are told apart by their heads, as on a lever."""
        own, others = self.marks[0], other.marks[0]
        alike = own.owner == others.owner and own.can_nest and others.can_nest
        ratio = (self.tip - self.tail) / (other.tip - other.tail)
        return alike and abs(self.tail - other.tail) < COINCIDENT and ratio.real > 0 and abs(self.tip - other.tip) > 4


def draw_vectors(canvas: Canvas) -> None:
    arrows: list[_Arrow] = []
    for mark in sorted(canvas.marks_of(ArrowMark), key=lambda mark: mark.draw_order):
        tail, tip = canvas.at(mark.tail), canvas.at(mark.tip)
        if abs(tip - tail) > COINCIDENT:
            same = (one for one in arrows if abs(one.tail - tail) < COINCIDENT and abs(one.tip - tip) < COINCIDENT)
            if (one := next(same, None)) is None:
                arrows.append(one := _Arrow(tail, tip))
            one.marks.append(mark)
    links = [_Arrow(canvas.at(bar.start), canvas.at(bar.end)) for bar in canvas.marks_of(BarMark)]
    for index, one in enumerate(arrows):
        across = 1j * unit(one.tip - one.tail)
        outwards = across if (((one.tail + one.tip) / 2 - canvas.middle) / across).real >= -1e-6 else -across
        for lane in (0, 1, -1, 2, -2, 3, -3):
            one.shift = lane * _LANE * outwards
            if not any(map(one.overlap, links + [other for other in arrows[:index] if not one.nests(other)])):
                break
    for one in arrows:
        _draw(canvas, one, [other for other in arrows if other is not one and one.nests(other)])


def _draw(canvas: Canvas, one: _Arrow, nested: list[_Arrow]) -> None:
    marks = sorted(one.marks, key=lambda mark: mark.step)
    tail, tip, way = one.tail + one.shift, one.tip + one.shift, unit(one.tip - one.tail)
    colours = [canvas.colour(mark, unowned=DARK) for mark in marks]
    # A later mark on the same arrow only redraws it if it is firmer.
    firmest = 0.0
    for mark, colour in zip(marks, colours, strict=True):
        if mark.width > firmest:
            firmest = mark.width
            clear = 0.0 if one.shift else min(0.45, abs(tip - tail) / 10)
            for shape in arrow(tail, tip - clear * way, Pen(colour, mark.width, mark.dash), mark.head_length):
                canvas.add(mark, shape, INK)
    if one.shift:
        for end in (one.tail, one.tip):
            canvas.stroke(marks[0], PENCIL_PEN, end, end + one.shift + 0.7 * unit(one.shift), layer=PENCIL)

    pieces: dict[object, LabelPiece] = {}
    for mark, colour in zip(marks, colours, strict=True):
        if text := canvas.narrator.vector_label(mark.label):
            pieces.setdefault(text, LabelPiece((Atom(" = "), *text) if pieces else text, mark.step, colour, mark.owner))
    # The label of the longer of two nested vectors goes by the part that is its own.
    shared = [high for _, high in filter(None, map(one.overlap, nested)) if high < abs(tip - tail) - 1]
    if pieces:
        anchor = tail + max(shared, default=0.0) * way, tip
        canvas.label_requests.append(LabelRequest(tuple(pieces.values())[:4], anchor, canvas.group, _SIZE))
