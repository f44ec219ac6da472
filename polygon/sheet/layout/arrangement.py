"""Diagrams in rows or columns: whether they fit a field, and where each then stands."""

from collections.abc import Iterator, Sequence
from itertools import pairwise, product
from typing import NamedTuple, TypeAlias

from polygon.sheet.layout.scales import Scale
from polygon.sheet.layout.viewport import Box

CAPTION_HEIGHT = 10.0
_GAP = 5.0

# The axis along which diagrams run, and which of them are in each row or column.
Arrangement: TypeAlias = tuple[int, list[slice]]


class Cell(NamedTuple):
    """The paper that a diagram takes at one scale, with its caption, and how crowded it then is."""

    size: tuple[float, float]
    scale: Scale
    crowding: float


def arrangements(count: int) -> Iterator[Arrangement]:
    """Every way to break the diagrams, in order, into rows (axis 0) or into columns (axis 1)."""
    for axis, breaks in product((0, 1), product((False, True), repeat=count - 1)):
        starts = [0, *(index for index, new in enumerate(breaks, 1) if new)]
        if axis == 0 or 1 < len(starts) < count:
            yield axis, [slice(*ends) for ends in pairwise([*starts, count])]


def _runs(cells: Sequence[Cell], way: Arrangement) -> list[tuple[float, float]]:
    """The length and the thickness of each row or column, without gaps."""
    axis, groups = way
    return [
        (sum([cell.size[axis] for cell in cells[group]]), max([cell.size[1 - axis] for cell in cells[group]]))
        for group in groups
    ]


def might_fit(cells: Sequence[Cell], field: Box) -> bool:
    """Whether each cell fits alone, and all have no more area than the field. No arrangement fits otherwise."""
    width, height, area = field.width, field.height, 0.0
    for cell in cells:
        if cell.size[0] > width or cell.size[1] > height:
            return False
        area += cell.size[0] * cell.size[1]
    return area <= width * height


def slack(cells: Sequence[Cell], way: Arrangement, field: Box) -> float:
    """The least spare paper in any direction; negative if the cells do not fit."""
    (axis, groups), room, runs = way, (field.width, field.height), _runs(cells, way)
    along = [room[axis] - run[0] - _GAP * (g.stop - g.start - 1) for run, g in zip(runs, groups, strict=True)]
    return min(room[1 - axis] - sum([run[1] for run in runs]) - _GAP * (len(runs) - 1), *along)


def caption_places(cells: Sequence[Cell], way: Arrangement, field: Box) -> Iterator[complex]:
    """Share out the spare paper, and give the top of each caption. Captions stand level along a row."""
    (axis, groups), room, runs = way, (field.width, field.height), _runs(cells, way)
    spare = (room[1 - axis] - sum(run[1] for run in runs)) / len(runs)
    across = spare / 2
    for group, (length, thickness) in zip(groups, runs, strict=True):
        gap = (room[axis] - length) / len(cells[group])
        along = gap / 2
        for width, height in (cell.size for cell in cells[group]):
            x, down = (across + thickness / 2, along + height) if axis else (along + width / 2, across + thickness)
            yield complex(field.left + x, field.top - down + CAPTION_HEIGHT)
            along += (width, height)[axis] + gap
        across += thickness + spare
