"""What explains a diagram: its caption and its scale bar."""

from polygon.kernel.record import Diagram
from polygon.sheet.display import Pen, Shape, Stroke
from polygon.sheet.layout.extents import caption_width
from polygon.sheet.layout.scales import Scale
from polygon.sheet.style.palette import DARK, FAINT, WHITE
from polygon.sheet.text import typesetting
from polygon.sheet.text.rich import Atom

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
