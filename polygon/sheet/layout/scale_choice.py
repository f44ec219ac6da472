"""Choosing each diagram's scale: the round ones that fit the page and crowd the labels least."""

import math
from collections.abc import Mapping, Sequence
from itertools import product

from polygon.kernel import Board
from polygon.sheet.layout.arrangement import CAPTION_HEIGHT, Arrangement, Cell, arrangements, might_fit, slack
from polygon.sheet.layout.extents import Extent
from polygon.sheet.layout.scales import Scale, rank_within, round_scale, set_scale
from polygon.sheet.layout.viewport import Box
from polygon.sheet.options import Options

# How many round scales are tried for a diagram, down from one that fills the page.
_RANKS = 11
# With more diagrams than this, there are too many sets of scales to try them all.
_FEW = 3


def choose_scales(
    board: Board,
    sizes: Mapping[str, Extent],
    options: Options,
    page: tuple[float, float],
    divisions: Sequence[tuple[Box, Box]],
) -> tuple[Sequence[Cell], tuple[Box, Box], bool]:
    """Each diagram's cell, the division of the page into field and panel that suits them best, and whether they fit."""
    groups = sharing_scales(board, list(sizes), options)
    choices = [_choices(board, {name: sizes[name] for name in names}, options, page) for names in groups]
    ranked = sorted((sum(cells, ()) for cells in product(*choices)), key=total_crowding) if len(choices) <= _FEW else []
    ways = list(arrangements(len(sizes)))
    found: list[tuple[bool, float, int, Sequence[Cell], Box, Box]] = []
    for field, panel in divisions:
        tried = ranked or sorted((_grown(choices, way, field) for way in ways), key=total_crowding)
        fitting = (
            (cells, way) for cells in tried if might_fit(cells, field) for way in ways if slack(cells, way, field) >= 0
        )
        best, fit = next(fitting, (tried[-1], None))
        found.append((fit is None, total_crowding(best), len(found), best, field, panel))
    misfit, _, _, cells, field, panel = min(found)
    return cells, (field, panel), not misfit


def sharing_scales(board: Board, names: Sequence[str], options: Options) -> list[list[str]]:
    """Diagrams in runs that have one scale. Two that are tied are parted only if each has its own set."""
    groups: list[list[str]] = []
    for name in names:
        if groups and board.diagrams[name].tied and not options.scales.keys() >= {groups[-1][-1], name}:
            groups[-1].append(name)
        else:
            groups.append([name])
    return groups


def _choices(
    board: Board, sizes: Mapping[str, Extent], options: Options, page: tuple[float, float]
) -> list[tuple[Cell, ...]]:
    """The cells of diagrams that share a scale, at each scale worth trying, from the largest."""
    diagram, span = board.diagrams[next(iter(sizes))], max(extent.span for extent in sizes.values())
    scales = [set_scale(board.diagrams[name], options.scales[name]) for name in sizes if name in options.scales]
    if not diagram.to_scale:
        scales = [Scale(diagram.unit, 10.0)]
    elif span and not scales:
        largest = rank_within(diagram.unit, span, math.hypot(*page))
        scales = [round_scale(diagram.unit, largest + rank) for rank in range(_RANKS)]
    *larger, least = (
        tuple(cell_at(extent, scale) for extent in sizes.values()) for scale in scales or [round_scale(diagram.unit, 0)]
    )
    return [
        *(cells for cells in larger if all(one.size[0] < page[0] and one.size[1] < page[1] for one in cells)),
        least,
    ]


def cell_at(extent: Extent, scale: Scale) -> Cell:
    box = extent.box(scale.per_mm)
    crowding = (extent.labels + 6) ** 1.6 * (scale.per_mm / extent.span) ** 2 if extent.span else 0.0
    return Cell((max(box.width, extent.caption), box.height + CAPTION_HEIGHT), scale, crowding)


def _grown(choices: Sequence[Sequence[tuple[Cell, ...]]], way: Arrangement, field: Box) -> tuple[Cell, ...]:
    """From the smallest scales, enlarge the most crowded diagram that still fits, until none does."""
    left = [list(one) for one in choices]
    cells = [one.pop() for one in left]
    while growing := [index for index, one in enumerate(left) if one]:
        index = max(growing, key=lambda index: total_crowding(cells[index]))
        before, cells[index] = cells[index], left[index].pop()
        if slack(sum(cells, ()), way, field) < 0:
            cells[index], left[index] = before, []
    return sum(cells, ())


def total_crowding(cells: Sequence[Cell]) -> float:
    return sum([cell.crowding for cell in cells])
