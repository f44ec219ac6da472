"""What every page of a worksheet has round its edge: its title, its student, and marks for a camera to find.

Printed sheets are read back by where their marks and code are, so those places must never change.
"""

from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import NamedTuple, TypeAlias

from polygon.sheet.display import Item, Stroke
from polygon.sheet.layout.packing import EDGE
from polygon.sheet.layout.viewport import Box
from polygon.sheet.style.palette import BLACK, DARK
from polygon.sheet.text import panels, typesetting
from polygon.sheet.text.rich import Atom, Rich

# Rows of squares from the top, true where they are black.
Pattern: TypeAlias = Sequence[Sequence[bool]]

_MARK, _CODE, _CLEAR = 12.0, 22.0, 5.0
# The paper that is kept for words, at the top and at the bottom.
HEAD, FOOT = 38.0, 24.0
_WORDS_LEFT = EDGE + _MARK + _CLEAR


class WorksheetHeader(NamedTuple):
    """Whose sheet it is, and the patterns by which a camera knows it."""

    student: str
    variant: int
    marks: Sequence[Pattern]
    code: Pattern


def corner_boxes(size: tuple[float, float]) -> list[Box]:
    """Clockwise from the top left."""
    left, bottom, right, top = EDGE, EDGE, size[0] - EDGE - _MARK, size[1] - EDGE - _MARK
    return [Box(x, y, x + _MARK, y + _MARK) for x, y in ((left, top), (right, top), (right, bottom), (left, bottom))]


def code_box(size: tuple[float, float]) -> Box:
    right, top = size[0] - EDGE - _MARK - _CLEAR, size[1] - EDGE
    return Box(right - _CODE, top - _CODE, right, top)


def foot_box(size: tuple[float, float]) -> Box:
    """The strip between the lower corner marks, with a little of the page above it."""
    return Box(_WORDS_LEFT - 3, EDGE / 2, size[0] - _WORDS_LEFT + 3, FOOT + 6)


def margins(size: tuple[float, float], title: str, header: WorksheetHeader, above: Rich, below: Rich) -> Iterator[Item]:
    """The words `above` go under the title, and those `below` at the foot."""
    left, top = _WORDS_LEFT, size[1] - EDGE
    across = code_box(size).left - _CLEAR - left
    heading = typesetting.wrap((Atom(title[:200], "bold"),), 4.6, 0.55 * across) or [()]
    name = typesetting.wrap((Atom(header.student[:200]),), 4.0, 0.42 * across - 22) or [()]
    yield Item(typesetting.line(heading[0], 4.6, complex(left, top - 4)))
    yield Item(
        typesetting.line((*name[0], Atom(f"   No. {header.variant}")), 4.0, complex(left + across, top - 4), align=1)
    )
    letters = next((s for s in (3.1, 2.8) if len(typesetting.wrap(above, s, across - 3)) <= 4), typesetting.SMALLEST)
    yield from panels.paragraph(above, across, letters, most=6).at(complex(left, top - 6))
    yield from panels.paragraph(below, size[0] - 2 * left, most=3).at(complex(left, FOOT - 1))
    advice = "Print at actual size. Photograph the whole sheet, with its four corner marks."
    yield Item(typesetting.line((Atom(advice),), typesetting.SMALLEST, complex(size[0] / 2, EDGE - 1.5), DARK, 0.5))
    yield from _squares(header.code, code_box(size))
    for pattern, box in zip(header.marks, corner_boxes(size), strict=True):
        yield from _squares(pattern, box)


def _squares(pattern: Pattern, box: Box) -> Iterator[Item]:
    """Each run of black overlaps its neighbours by a hair, so that no white seam shows."""
    side, hair = box.width / len(pattern), 0.01
    for number, row in enumerate(pattern):
        top, bottom = box.top - number * side + hair, box.top - (number + 1) * side - hair
        for black, run in groupby(enumerate(row), lambda cell: cell[1]):
            if black:
                columns = [column for column, _ in run]
                left, right = box.left + columns[0] * side, box.left + (columns[-1] + 1) * side
                corners = (left, top), (right, top), (right, bottom), (left, bottom)
                yield Item(Stroke(tuple(complex(*corner) for corner in corners), None, BLACK))
