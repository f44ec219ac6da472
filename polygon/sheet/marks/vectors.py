"""The vectors of a polygon. Equal ones share an arrow, and those that would hide each other step aside."""

from dataclasses import dataclass, field

from polygon.kernel.record import Mark
from polygon.sheet.canvas import Canvas, LabelPiece, LabelRequest, arrow, unit
from polygon.sheet.display import INK, PENCIL, Pen
from polygon.sheet.marks.pencil import COINCIDENT
from polygon.sheet.style.palette import DARK, PENCIL_PEN, VECTOR
from polygon.sheet.text.rich import Atom

# The width and dashes of each kind.
KINDS = {"vector": (VECTOR, ()), "component": (0.35, (1.7, 0.8)), "absolute": (0.35, ())}
_LANE = 1.7
_SIZE = 3.5


@dataclass
class _Arrow:
    tail: complex
    tip: complex
    marks: list[Mark] = field(default_factory=list)
    shift: complex = 0j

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
        alike = self.marks[0].owner == other.marks[0].owner and "component" not in (
            self.marks[0].kind,
            other.marks[0].kind,
        )
        ratio = (self.tip - self.tail) / (other.tip - other.tail)
        return alike and abs(self.tail - other.tail) < COINCIDENT and ratio.real > 0 and abs(self.tip - other.tip) > 4


def draw_vectors(canvas: Canvas) -> None:
    arrows: list[_Arrow] = []
    for mark in sorted((mark for mark in canvas.marks if mark.kind in KINDS), key=lambda mark: mark.kind == "absolute"):
        tail, tip = map(canvas.at, mark.on)
        if abs(tip - tail) > COINCIDENT:
            same = (one for one in arrows if abs(one.tail - tail) < COINCIDENT and abs(one.tip - tip) < COINCIDENT)
            if (one := next(same, None)) is None:
                arrows.append(one := _Arrow(tail, tip))
            one.marks.append(mark)
    links = [_Arrow(canvas.at(mark.on[0]), canvas.at(mark.on[1])) for mark in canvas.marks if mark.kind == "bar"]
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
    colours = [canvas.colour(mark) if mark.owner else DARK for mark in marks]
    # A later mark on the same arrow only redraws it if it is firmer.
    firmest = 0.0
    for mark, colour in zip(marks, colours, strict=True):
        width, dash = KINDS[mark.kind]
        if width > firmest:
            firmest = width
            clear = 0.0 if one.shift else min(0.45, abs(tip - tail) / 10)
            for shape in arrow(
                tail, tip - clear * way, Pen(colour, width, dash), 3.4 if mark.kind == "vector" else 2.9
            ):
                canvas.add(mark, shape, INK)
    for end in (one.tail, one.tip) if one.shift else ():
        canvas.stroke(marks[0], PENCIL_PEN, end, end + one.shift + 0.7 * unit(one.shift), layer=PENCIL)

    pieces: dict[object, LabelPiece] = {}
    for mark, colour in zip(marks, colours, strict=True):
        if text := canvas.narrator.vector_label(mark.label):
            pieces.setdefault(text, LabelPiece((Atom(" = "), *text) if pieces else text, mark.step, colour, mark.owner))
    # The label of the longer of two nested vectors goes by the part that is its own.
    shared = [stretch[1] for other in nested if (stretch := one.overlap(other)) and stretch[1] < abs(tip - tail) - 1]
    if pieces:
        anchor = tail + max(shared, default=0.0) * way, tip
        canvas.label_requests.append(LabelRequest(tuple(pieces.values())[:4], anchor, canvas.group, _SIZE))
