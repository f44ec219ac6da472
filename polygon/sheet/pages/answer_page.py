"""A worksheet's second page: a field for each answer, and room for working."""

from collections.abc import Iterator, Mapping

from polygon.sheet.display import Item, Page, Pen, Shape
from polygon.sheet.layout.packing import EDGE
from polygon.sheet.layout.viewport import Box
from polygon.sheet.pages.answer_fields import HEIGHT, WIDTH, AnswerField, draw_example, draw_field, outline
from polygon.sheet.pages.worksheet_margins import FOOT, WorksheetHeader, margins
from polygon.sheet.style.palette import DARK, FAINT, GREY
from polygon.sheet.text import typesetting
from polygon.sheet.text.rich import Atom, Rich

# In millimetres: the paper above the fields, which clears the code; and the least height that is left for working.
_ABOVE, _LEAST_WORKING = 33.0, 12.0
_GAP = 2.0
_HOW = (
    Atom("Page 2: answers. ", "bold"),
    Atom(
        "Write each answer in its box, in the unit that is printed there. Then put it in the form 4.72 × 10",
        sup="−1",
    ),
    Atom(
        ", with three digits and a power of ten, and fill one bubble in every row. For 4.72 itself the power is 0, and "
        "for 47.2 it is 1. Only the bubbles are read. Press firmly, and rub out any mistake completely."
    ),
)


def field_corners(size: tuple[float, float]) -> list[complex]:
    """The top left corner of each place for a field, in reading order. The example has the place before them."""
    across, top = size[0] - 2 * EDGE, size[1] - _ABOVE
    columns, rows = int(across // WIDTH), int((top - FOOT - _LEAST_WORKING) // (HEIGHT + _GAP))
    pitch = (across - WIDTH) / (columns - 1)
    return [
        complex(round(EDGE + pitch * column, 1), round(top - (HEIGHT + _GAP) * row, 1))
        for row in range(rows)
        for column in range(columns)
    ][1:]


def answer_page(
    size: tuple[float, float], title: str, header: WorksheetHeader, fields: Mapping[AnswerField, Rich]
) -> Page:
    """`fields` has each field's symbol. With none, the whole page is for working."""
    shapes = [shape for field, symbol in fields.items() for shape in draw_field(field, (*symbol, Atom(" =")))]
    top = size[1] - _ABOVE
    above: Rich = (Atom("Page 2: working. ", "bold"), Atom("Only page 1 is marked by machine."))
    below: Rich = ()
    if fields:
        shapes += draw_example(complex(EDGE, top))
        top = min(field.box.bottom for field in fields) - _GAP
        above, below = _HOW, (Atom("Hand in both pages. Photograph each one by itself."),)
    shapes += _working(Box(EDGE, FOOT, size[0] - EDGE, top))
    return Page(*size, title, [*map(Item, shapes), *margins(size, title, header, above, below)], {})


def _working(box: Box) -> Iterator[Shape]:
    yield outline(box, Pen(GREY, FAINT))
    yield typesetting.line((Atom("Working", "bold"),), 3.4, complex(box.left + 2, box.top - 4.5), DARK)
