"""An answer's field on a worksheet: a box to write the value in, and bubbles that give it to a camera.

Printed sheets are read back by the places of the box and the bubbles in a field, so those must never change.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from polygon.sheet.display import Dot, Pen, Shape, Stroke
from polygon.sheet.layout.viewport import Box
from polygon.sheet.style.palette import DARK, FAINT, FINE, GREY
from polygon.sheet.text import typesetting
from polygon.sheet.text.rich import Atom, Rich

# In millimetres. Four fields fit across Letter paper.
WIDTH, HEIGHT = 64.0, 44.0
RADIUS, PITCH = 1.85, 5.0
SENSES = ("cw", "ccw")
# The powers of ten start here, unless an answer is too large or too small for that.
USUAL_LOWEST_POWER = -4
CHOICES = 10

# From a field's top left corner, the middle of the first bubble in each row.
_DIGITS, _POWER, _SENSE = (15.5 - 15.5j, 15.5 - 20.5j, 15.5 - 25.5j), 15.5 - 34.5j, 15.5 - 40.3j
_SENSE_PITCH = 4 * PITCH
ROW_NAMES = ("1st digit", "2nd digit", "3rd digit", "Power", "Sense")
_SENSE_NAMES = ("clockwise", "anticlockwise")
_SYMBOL_WIDTH, _UNIT_WIDTH = 16.0, 13.0


class AnswerField(NamedTuple):
    """`ask` is as it would be typed, and `label` as it is shown. The corner is the top left one, on the page."""

    ask: str
    label: str
    unit: str
    corner: complex
    has_sense: bool = False
    lowest_power: int = USUAL_LOWEST_POWER

    @property
    def box(self) -> Box:
        return Box(self.corner.real, self.corner.imag - HEIGHT, self.corner.real + WIDTH, self.corner.imag)

    @property
    def writing_box(self) -> Box:
        box = self.box
        return Box(box.left + _SYMBOL_WIDTH, box.top - 9.5, box.right - _UNIT_WIDTH, box.top - 1.5)

    @property
    def rows(self) -> list[list[complex]]:
        """The middles of the bubbles for the three digits, the power of ten, and any sense."""
        rows = [[self.corner + first + PITCH * column for column in range(CHOICES)] for first in (*_DIGITS, _POWER)]
        if self.has_sense:
            rows.append([self.corner + _SENSE + _SENSE_PITCH * column for column in range(len(SENSES))])
        return rows


def outline(box: Box, pen: Pen) -> Stroke:
    corners = (box.left, box.top), (box.right, box.top), (box.right, box.bottom), (box.left, box.bottom)
    return Stroke(tuple(complex(*corner) for corner in (*corners, corners[0])), pen)


def draw_field(field: AnswerField, heading: Rich) -> Iterator[Shape]:
    writing = field.writing_box
    yield outline(field.box, Pen(GREY, FAINT))
    yield outline(writing, Pen(DARK, FINE))
    yield _fitted(heading, _SYMBOL_WIDTH - 2, complex(writing.left - 1, writing.bottom + 2.8), align=1)
    yield _fitted((Atom(field.unit),), _UNIT_WIDTH - 2, complex(writing.right + 1, writing.bottom + 2.8), align=0)
    rows = field.rows
    for name, row in zip(ROW_NAMES, rows, strict=False):
        yield _small(name, row[0] - 3.2 - 0.8j, align=1)
        yield from (Dot(middle, RADIUS, Pen(DARK, FINE), None) for middle in row)
    # The numbers stand above the bubbles, since a tick could not be told from print inside one.
    for column, (digit, power) in enumerate(zip(rows[0], rows[len(_DIGITS)], strict=True)):
        yield _small(str(column), digit + 2.8j, align=0.5)
        yield _small(str(field.lowest_power + column).replace("-", "−"), power + 2.8j, align=0.5)
    if field.has_sense:
        yield from (_small(name, at + 3 - 0.8j, align=0) for name, at in zip(_SENSE_NAMES, rows[-1], strict=True))


def draw_example(corner: complex) -> Iterator[Shape]:
    """A field that is filled in with 0.472 rad/s clockwise."""
    field = AnswerField("", "", "rad/s", corner, has_sense=True)
    yield from draw_field(field, (Atom("Example", "bold"),))
    written = (Atom("0.472 = 4.72 × 10", sup="−1"),)
    yield typesetting.line(written, 3.2, field.writing_box.centre - 1.2j, align=0.5)
    chosen: Sequence[int] = (4, 7, 2, -1 - field.lowest_power, SENSES.index("cw"))
    yield from (Dot(row[column], RADIUS, None, DARK) for row, column in zip(field.rows, chosen, strict=True))


def _small(words: str, at: complex, align: float) -> Shape:
    return typesetting.line((Atom(words),), 2.8, at, align=align)


def _fitted(words: Rich, most: float, at: complex, align: float) -> Shape:
    size = min(4.0, 4.0 * most / max(typesetting.width(words, 4.0), most))
    return typesetting.line(words, max(size, typesetting.SMALLEST), at, align=align)
