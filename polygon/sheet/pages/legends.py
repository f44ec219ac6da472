"""What explains a diagram: its caption and scale bar, and the quarter turn that gives Coriolis its sense."""

import cmath
import math

from polygon.kernel.record import Diagram, Mark
from polygon.sheet.canvas import arrow, curved_arrow, unit
from polygon.sheet.display import INK, Arc, Item, Pen, Shape, Stroke, bounds
from polygon.sheet.layout.packing import caption_width
from polygon.sheet.layout.scales import Scale
from polygon.sheet.style.palette import BLACK, DARK, FAINT, VECTOR, WHITE
from polygon.sheet.text import typesetting
from polygon.sheet.text.narration import Narrator
from polygon.sheet.text.rich import Atom, Rich

_SPELT = {"in": "inches", "ft": "feet"}


def scale_bar(start: complex, division: float, count: int) -> list[Shape]:
    return [
        Stroke(
            tuple(start + division * (index + x) + 0.9j * y for x, y in ((0, 0), (1, 0), (1, 1), (0, 1))),
            Pen(DARK, FAINT),
            WHITE if index % 2 else DARK,
        )
        for index in range(count)
    ]


def caption(diagram: Diagram, scale: Scale, top: complex, *, dimensioned: bool) -> list[Shape]:
    """The diagram's name and scale in words, over a bar. The point is the middle of the top edge."""
    if not diagram.to_scale:
        return [typesetting.line((Atom(diagram.caption, "bold"),), 3.4, top - 4.2j, align=0.5)]
    words = (Atom(diagram.caption, "bold"), Atom(f"   {scale.in_words(diagram)}"))
    size = min(3.4, 3.4 * caption_width(diagram) / typesetting.width(words, 3.4))
    divisions = 2 if scale.ruler.symbol == "cm" else 1
    length = divisions * scale.ruler.size
    reading = scale.reading(divisions) + (
        f"    lengths in {_SPELT.get(diagram.unit.symbol, diagram.unit.symbol)}" if dimensioned else ""
    )
    start = top - (length + typesetting.width((Atom(reading),), 2.7) - 1.3) / 2 - 8.2j
    return [
        typesetting.line(words, max(size, typesetting.SMALLEST), top - 4.2j, align=0.5),
        *scale_bar(start, length / 2, 2),
        typesetting.line((Atom("0"),), 2.7, start - 1.2 - 0.4j, DARK, align=1),
        typesetting.line((Atom(reading),), 2.7, start + length + 1.2 - 0.4j, DARK),
    ]


def quarter_turn(mark: Mark, narrator: Narrator, colour: str) -> list[Item]:
    """The sliding velocity being turned through 90° with the link, centred on the origin."""
    tail, tip, start, end = (complex(*move.value) for move in mark.on)
    coriolis, sliding = unit(tip - tail), unit(end - start)
    sense = math.copysign(1, (coriolis / sliding).imag)
    arc = Arc(0j, 6.0, cmath.phase(sliding) + 0.12 * sense, (math.pi / 2 - 0.24) * sense, Pen(DARK, 0.3))
    shapes = [
        *arrow(0j, 11 * sliding, Pen(DARK, 0.35), 2.9),
        *arrow(0j, 11 * coriolis, Pen(colour, VECTOR)),
        *curved_arrow(arc),
    ]
    assert isinstance(mark.label, tuple)
    places = (11 * sliding, DARK), (arc.at(0.5), DARK), (11 * coriolis, colour)
    shapes += [
        _beyond(narrator.rich(label), place, ink) for label, (place, ink) in zip(mark.label, places, strict=True)
    ]
    box = bounds([Item(shape) for shape in shapes])
    shapes.append(
        typesetting.line((Atom("Coriolis sense"),), 2.9, complex(box.centre.real, box.bottom - 3.8), BLACK, 0.5)
    )
    items = [Item(shape, INK, mark.step, "coriolis", mark.owner) for shape in shapes]
    centre = bounds(items).centre
    return [item.moved(-centre) for item in items]


def _beyond(text: Rich, place: complex, colour: str) -> Shape:
    """A label just past a place, on the line from the origin."""
    label, way = typesetting.line(text, 3.5, colour=colour), unit(place)
    reach = (abs(way.real) * label.ink.width + abs(way.imag) * label.ink.height) / 2
    return label.moved(place + way * (reach + 0.9) - label.ink.centre)
