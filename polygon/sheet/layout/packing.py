"""Where each diagram stands on the page, and at what scale.

Answers quote lengths on paper, so this runs even when nothing is drawn. It therefore uses no fonts and
no arrays: only the extent of each diagram's points, and a margin for what is drawn round them.
"""

import math
from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise, product
from typing import NamedTuple, TypeAlias

from polygon.errors import OutputError, listed, nearest, quoted
from polygon.kernel import Board, Point
from polygon.kernel.record import Curve, Diagram, Mark
from polygon.sheet.layout.scales import Scale, rank_within, round_scale, set_scale
from polygon.sheet.options import PAPERS, Options

EDGE = 8.0
TITLE = 8.5
LINE = 4.7
WIDE = 250.0
COLUMN = 91.0
_CAPTION_HEIGHT = 10.0
_LABELS = 6.0
_COMPASS_WORK = 12.0
# How far lines run on past a window, and the margin that it needs for them and their labels.
_BORDER, _WINDOW = 4.0, 8.5
# How far each symbol reaches, with its label, from the first of the moves that it is on and from the second.
_REACH = {
    "support": (9.0,),
    "ways": (11.0,),
    "block": (9.0,),
    "slot": (10.0, 1.0),
    "rod": (8.0, 1.0),
    "cylinder": (8.0, 1.0),
    "bearings": (7.0,),
    "angle": (12.0,),
    "speed": (12.0,),
    "path": (14.0,),
    "stroke": (3.0,),
    "dimension": (4.0,),
    "length": (1.0,),
    "cell": (4.5,),
    "equivalent-block": (10.0,),
    "flat": (10.0,),
    "arc-slot": (13.0,),
    "force": (15.0,),
    "couple": (11.0,),
    "grid": (1.0, 1.0),
    "ray": (1.0, 1.0),
    "chord": (1.0, 1.0),
    "tag": (7.0,),
    "numeral": (3.5,),
    "graduation": (3.5,),
}
_ROUND, _CURVED, _AROUND = (
    ("ring", "pitch-circle", "roller"),
    ("outline", "teeth", "trace", "pitch-curve", "pencil-curve"),
    2.5,
)
# What each counts as, in labels, when crowding is reckoned.
_BULK = {"support": 1, "slot": 4, "block": 3, "angle": 3, "bar": 0, "length": 0, "dimension": 0, "note": 0, "force": 2}
_GAP = 5.0
# How many round scales are tried for a diagram, down from one that fills the page.
_RANKS = 11
# With more diagrams than this, there are too many sets of scales to try them all.
_FEW = 3

_Way: TypeAlias = tuple[int, list[slice]]


class Box(NamedTuple):
    left: float
    bottom: float
    right: float
    top: float

    @property
    def width(self) -> float:
        return self.right - self.left

    @property
    def height(self) -> float:
        return self.top - self.bottom

    @property
    def centre(self) -> complex:
        return complex(self.left + self.right, self.bottom + self.top) / 2

    def grown(self, by: float) -> "Box":
        return Box(self.left - by, self.bottom - by, self.right + by, self.top + by)

    def around(self, other: "Box") -> "Box":
        return Box(*map(min, self[:2], other[:2]), *map(max, self[2:], other[2:]))

    def holds(self, place: complex) -> bool:
        return self.left <= place.real <= self.right and self.bottom <= place.imag <= self.top

    def cut(self, start: complex, end: complex) -> tuple[complex, complex] | None:
        """The part of a segment that is inside."""
        run, first, last = end - start, 0.0, 1.0
        for at, by, low, high in (start.real, run.real, *self[::2]), (start.imag, run.imag, *self[1::2]):
            if by:
                entry, leaving = sorted(((low - at) / by, (high - at) / by))
                first, last = max(first, entry), min(last, leaving)
            elif not low - 1e-6 <= at <= high + 1e-6:
                return None
        if first > last + 1e-9:
            return None
        return start + first * run, (end if last == 1 else start + last * run)


class Viewport(NamedTuple):
    """A diagram's place on paper: where its origin lies, its scale, and any window, in the board's numbers."""

    origin: complex
    scale: Scale
    window: Box | None = None

    def shows(self, point: Point) -> bool:
        return self.window is None or self.window.grown(_BORDER * self.scale.per_mm).holds(complex(*point))

    @property
    def paper(self) -> Box | None:
        """The paper that may be drawn on."""
        if self.window is None:
            return None
        low, high = self.place(Point(*self.window[:2])), self.place(Point(*self.window[2:]))
        return Box(low.real, low.imag, high.real, high.imag).grown(_BORDER)

    def place(self, point: Point) -> complex:
        return self.origin + complex(*point) / self.scale.per_mm


class Layout(NamedTuple):
    """Under the title and the given data lie the field of diagrams and, below or beside it, a panel of text."""

    size: tuple[float, float]
    field: Box
    panel: Box
    frames: dict[str, Viewport]
    captions: dict[str, complex]
    fits: bool
    crowding: float = 0.0

    @property
    def scales(self) -> dict[str, Scale]:
        return {name: frame.scale for name, frame in self.frames.items()}


def caption_width(diagram: Diagram) -> float:
    return 66.0 + 24.0 * len(diagram.also) if diagram.to_scale else max(36.0, 1.7 * len(diagram.caption))


class Extent:
    """The bounds of a diagram's points, for each margin that some of them need."""

    def __init__(self, points: Sequence[tuple[Point, float]], labels: int, diagram: Diagram) -> None:
        self.labels, self.caption = labels, caption_width(diagram)
        self.window = diagram.window and Box(*diagram.window[0], *diagram.window[1])
        points = [found for found in points if not self.window or self.window.holds(complex(*found[0]))]
        self.bounds = []
        for margin in {margin for _, margin in points}:
            xs, ys = zip(*(point for point, own in points if own == margin), strict=True)
            self.bounds.append((min(xs), min(ys), max(xs), max(ys), margin))
        box = self.box(1.0, 0.0)
        self.span = span if (span := math.hypot(box.width, box.height)) > diagram.noise else 0.0

    def box(self, per_mm: float, margins: float = 1.0) -> Box:
        bounds = self.bounds + ([(*self.window, _WINDOW)] if self.window else [])
        low = [min(b[axis] / per_mm - margins * b[4] for b in bounds) for axis in (0, 1)]
        high = [max(b[axis] / per_mm + margins * b[4] for b in bounds) for axis in (2, 3)]
        return Box(*low, *high)


class _Cell(NamedTuple):
    """The paper that a diagram takes at one scale, with its caption, and how crowded it then is."""

    size: tuple[float, float]
    scale: Scale
    crowding: float


def _cell(extent: Extent, scale: Scale) -> _Cell:
    box = extent.box(scale.per_mm)
    crowding = (extent.labels + 6) ** 1.6 * (scale.per_mm / extent.span) ** 2 if extent.span else 0.0
    return _Cell((max(box.width, extent.caption), box.height + _CAPTION_HEIGHT), scale, crowding)


def _corners(mark: Mark) -> list[Point]:
    """Two opposite corners of a circle or a curve that must be seen whole."""
    if mark.kind in _ROUND:
        (x, y), radius = mark.on[0].value
        return [Point(x - radius, y - radius), Point(x + radius, y + radius)]
    if mark.kind in _CURVED and isinstance(mark.label, Curve) and any(mark.label.runs):
        xs, ys = zip(*(point for run in mark.label.runs for point in run), strict=True)
        return [Point(min(xs), min(ys)), Point(max(xs), max(ys))]
    return []


def extents(board: Board, options: Options) -> dict[str, Extent]:
    points: dict[str, list[tuple[Point, float]]] = {name: [] for name in board.diagrams}
    labels = dict.fromkeys(board.diagrams, 0)
    for step in board.steps:
        for move in step.moves:
            if isinstance(move.value, Point) and move.diagram and (not move.inner or move.kind == "meet"):
                points[move.diagram].append((move.value, _COMPASS_WORK if options.compass else _LABELS))
                labels[move.diagram] += move.name is not None
        for mark in step.marks:
            if mark.kind in ("wheel", "gear"):
                (x, y), radius = mark.on[0].value, mark.on[1].value
                points[mark.diagram] += [(Point(x + side * radius, y + side * radius), 3.0) for side in (1, -1)]
            points[mark.diagram] += [(corner, _AROUND) for corner in _corners(mark)]
            labels[mark.diagram] += _BULK.get(mark.kind, mark.label is not None)
            for move, reach in zip(mark.on, _REACH.get(mark.kind, ()), strict=False):
                points[mark.diagram].append((move.value if isinstance(move.value, Point) else move.value.origin, reach))
    if not any(points.values()) and not any(diagram.window for diagram in board.diagrams.values()):
        raise OutputError("There is nothing to draw: the board has no points in any step.")
    return {
        name: Extent(found or [(Point(0, 0), _LABELS)], labels[name], board.diagrams[name])
        for name, found in points.items()
    }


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
) -> list[tuple[_Cell, ...]]:
    """The cells of diagrams that share a scale, at each scale worth trying, from the largest."""
    diagram, span = board.diagrams[next(iter(sizes))], max(extent.span for extent in sizes.values())
    scales = [set_scale(board.diagrams[name], options.scales[name]) for name in sizes if name in options.scales]
    if not diagram.to_scale:
        scales = [Scale(diagram.unit, 10.0)]
    elif span and not scales:
        largest = rank_within(diagram.unit, span, math.hypot(*page))
        scales = [round_scale(diagram.unit, largest + rank) for rank in range(_RANKS)]
    *larger, least = (
        tuple(_cell(extent, scale) for extent in sizes.values()) for scale in scales or [round_scale(diagram.unit, 0)]
    )
    return [
        *(cells for cells in larger if all(one.size[0] < page[0] and one.size[1] < page[1] for one in cells)),
        least,
    ]


def lay_out(
    board: Board,
    options: Options,
    data_length: int,
    *,
    sizes: Mapping[str, Extent] = {},
    divisions: Sequence[tuple[Box, Box]] = (),
    size: tuple[float, float] | None = None,
) -> Layout:
    """Choose the scales and arrangement that crowd the labels least. The data's length is in characters.

    A page that is not the usual sheet may size its own diagrams, and divide itself into its own field and panel.
    """
    for name in (*options.scales, *filter(None, [options.diagram])):
        if name not in board.diagrams:
            raise OutputError(f"There is no diagram called {quoted(name)}. {nearest(str(name), board.diagrams)}")
    sizes, size = sizes or extents(board, options), size or options.size
    groups = sharing_scales(board, list(sizes), options)
    choices = [_choices(board, {name: sizes[name] for name in names}, options, size) for names in groups]
    ranked = sorted((sum(cells, ()) for cells in product(*choices)), key=_crowding) if len(choices) <= _FEW else []
    ways = list(_arrangements(len(sizes)))
    found: list[tuple[bool, float, int, Sequence[_Cell], Box, Box]] = []
    for field, panel in divisions or _divisions(size, data_length, len(board.answers)):
        tried = ranked or sorted((_grown(choices, way, field) for way in ways), key=_crowding)
        fitting = ((cells, way) for cells in tried for way in ways if _slack(cells, way, field) >= 0)
        best, fit = next(fitting, (tried[-1], None))
        found.append((fit is None, _crowding(best), len(found), best, field, panel))
    misfit, _, _, cells, field, panel = min(found)
    crowding = _crowding([cell for name, cell in zip(sizes, cells, strict=True) if board.diagrams[name].to_scale])
    cells = list(cells)
    for index, (name, extent) in enumerate(sizes.items()):
        for low, high in board.diagrams[name].extras:
            window, cell = extent.window, cells[index]
            extent.window = window and window.around(Box(*low, *high))
            cells[index] = _cell(extent, cell.scale)
            if extent.window != window and all(_slack(cells, way, field) < 0 for way in ways):
                extent.window, cells[index] = window, cell
    way = max(ways, key=lambda way: _slack(cells, way, field))
    frames, captions = {}, {}
    for name, cell, top in zip(sizes, cells, _captions(cells, way, field), strict=True):
        box = sizes[name].box(cell.scale.per_mm)
        frames[name] = Viewport(top - complex(box.centre.real, box.bottom), cell.scale, sizes[name].window)
        captions[name] = top
    return Layout(size, field, panel, frames, captions, not misfit, crowding)


def too_large(board: Board, options: Options, data_length: int) -> OutputError:
    """The error for set scales that do not fit, naming a paper that would take them."""
    choices = (options._replace(paper=paper, portrait=portrait) for paper in PAPERS for portrait in (False, True))
    larger = next((choice for choice in choices if lay_out(board, choice, data_length).fits), None)
    cure = "No paper up to A0 is large enough: choose a smaller scale."
    if larger:
        flags = f"--paper {larger.paper}" + " --portrait" * larger.portrait
        cure = f"They fit on {larger.paper.title()}{' portrait' * larger.portrait} ({flags})."
    scales = listed(f"{set_scale(board.diagrams[name], wanted)} ({name})" for name, wanted in options.scales.items())
    return OutputError(
        f"At {scales}, the diagrams do not fit on {options.paper.title()} paper. {cure}".replace("\u00a0", " ")
    )


def _divisions(size: tuple[float, float], data_length: int, answers: int) -> list[tuple[Box, Box]]:
    """The ways to share a page between field and panel: those that hold every answer, if any do."""
    width, height = size
    across = width - 2 * EDGE
    top = height - EDGE - TITLE - 1 - LINE * min(math.ceil(data_length * 1.42 / across), 4)
    # The bar that checks the printer stands beside the title, or on a narrow page at the foot.
    foot = EDGE if width > WIDE else EDGE + 7
    rows = math.ceil((answers + 4) / int(across // COLUMN))
    most = int(height / (21 if width > WIDE else 19))
    line = foot + max(min(rows, most) * LINE + 2, 33.0 if width > WIDE else 56.0)
    ways = {(Box(EDGE, line + 2, width - EDGE, top), Box(EDGE, foot, width - EDGE, line)): rows <= most}
    if width > WIDE:
        line = width - EDGE - COLUMN
        ways[Box(EDGE, foot, line - 6, top), Box(line, foot, width - EDGE, top)] = (answers + 5) * LINE < top - foot
    return [way for way, holds in ways.items() if holds] or list(ways)


def _grown(choices: Sequence[Sequence[tuple[_Cell, ...]]], way: _Way, field: Box) -> tuple[_Cell, ...]:
    """From the smallest scales, enlarge the most crowded diagram that still fits, until none does."""
    left = [list(one) for one in choices]
    cells = [one.pop() for one in left]
    while growing := [index for index, one in enumerate(left) if one]:
        index = max(growing, key=lambda index: _crowding(cells[index]))
        before, cells[index] = cells[index], left[index].pop()
        if _slack(sum(cells, ()), way, field) < 0:
            cells[index], left[index] = before, []
    return sum(cells, ())


def _crowding(cells: Sequence[_Cell]) -> float:
    return sum([cell.crowding for cell in cells])


def _arrangements(count: int) -> Iterator[_Way]:
    """Every way to break the diagrams, in order, into rows (axis 0) or into columns (axis 1)."""
    for axis, breaks in product((0, 1), product((False, True), repeat=count - 1)):
        starts = [0, *(index for index, new in enumerate(breaks, 1) if new)]
        if axis == 0 or 1 < len(starts) < count:
            yield axis, [slice(*ends) for ends in pairwise([*starts, count])]


def _runs(cells: Sequence[_Cell], way: _Way) -> list[tuple[float, float]]:
    """The length and the thickness of each row or column, without gaps."""
    axis, groups = way
    return [
        (sum([cell.size[axis] for cell in cells[group]]), max([cell.size[1 - axis] for cell in cells[group]]))
        for group in groups
    ]


def _slack(cells: Sequence[_Cell], way: _Way, field: Box) -> float:
    """The least spare paper in any direction; negative if the cells do not fit."""
    (axis, groups), room, runs = way, (field.width, field.height), _runs(cells, way)
    along = [room[axis] - run[0] - _GAP * (g.stop - g.start - 1) for run, g in zip(runs, groups, strict=True)]
    return min(room[1 - axis] - sum([run[1] for run in runs]) - _GAP * (len(runs) - 1), *along)


def _captions(cells: Sequence[_Cell], way: _Way, field: Box) -> Iterator[complex]:
    """Share out the spare paper, and give the top of each caption. Captions stand level along a row."""
    (axis, groups), room, runs = way, (field.width, field.height), _runs(cells, way)
    spare = (room[1 - axis] - sum(run[1] for run in runs)) / len(runs)
    across = spare / 2
    for group, (length, thickness) in zip(groups, runs, strict=True):
        gap = (room[axis] - length) / len(cells[group])
        along = gap / 2
        for width, height in (cell.size for cell in cells[group]):
            x, down = (across + thickness / 2, along + height) if axis else (along + width / 2, across + thickness)
            yield complex(field.left + x, field.top - down + _CAPTION_HEIGHT)
            along += (width, height)[axis] + gap
        across += thickness + spare
