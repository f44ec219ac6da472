"""Where each diagram stands on the page, and at what scale.

Answers quote lengths on paper, so this runs even when nothing is drawn. It therefore uses no fonts and
no arrays: only the extent of each diagram's points, and a margin for what is drawn round them.
"""

import math
from collections.abc import Iterator, Sequence
from itertools import product
from typing import NamedTuple

from polygon.errors import OutputError, listed, nearest, quoted
from polygon.kernel import Board, Point
from polygon.sheet.options import PAPERS, Options
from polygon.sheet.scales import Scale, rank_within, round_scale, set_scale

EDGE = 8.0
TITLE = 8.5
LINE = 4.4
WIDE = 250.0
COLUMN = 91.0
CAPTION = (66.0, 10.0)
_LABELS = 6.0
# How far from its point each bulky symbol reaches, with its label.
_REACH = {"support": 9.0, "ways": 12.0, "slot": 10.0, "block": 9.0, "angle": 12.0, "bearings": 7.0}
_GAP = 3.0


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


class Frame(NamedTuple):
    """A diagram's place on paper: where its origin lies, and its scale."""

    origin: complex
    scale: Scale

    def place(self, point: Point) -> complex:
        return self.origin + complex(*point) / self.scale.per_mm


class Layout(NamedTuple):
    """The page from the top: title, given data, the field of diagrams, a panel of text, and the foot."""

    size: tuple[float, float]
    field: Box
    panel: Box
    frames: dict[str, Frame]
    captions: dict[str, complex]
    fits: bool

    @property
    def scales(self) -> dict[str, Scale]:
        return {name: frame.scale for name, frame in self.frames.items()}


class Extent:
    """The bounds of a diagram's points, for each margin that some of them need."""

    def __init__(self, points: Sequence[tuple[Point, float]]) -> None:
        self.bounds = []
        for margin in {margin for _, margin in points}:
            xs, ys = zip(*(point for point, own in points if own == margin), strict=True)
            self.bounds.append((min(xs), min(ys), max(xs), max(ys), margin))
        self.span = self.box(1.0, 0.0)
        self._boxes: dict[float, Box] = {}

    def box(self, per_mm: float, margins: float = 1.0) -> Box:
        low = [min(b[axis] / per_mm - margins * b[4] for b in self.bounds) for axis in (0, 1)]
        high = [max(b[axis] / per_mm + margins * b[4] for b in self.bounds) for axis in (2, 3)]
        return Box(*low, *high)

    def cell(self, scale: Scale) -> tuple[float, float]:
        """The paper that the diagram takes with its caption."""
        per_mm = scale.per_mm
        box = self._boxes.get(per_mm) or self._boxes.setdefault(per_mm, self.box(per_mm))
        return max(box.width, CAPTION[0]), box.height + CAPTION[1]


def extents(board: Board) -> dict[str, Extent]:
    points: dict[str, list[tuple[Point, float]]] = {name: [] for name in board.diagrams}
    for step in board.steps:
        for move in step.moves:
            if isinstance(move.value, Point) and move.diagram and (not move.inner or move.kind == "meet"):
                points[move.diagram].append((move.value, _LABELS))
        for mark in step.marks:
            if mark.kind in _REACH or mark.kind == "dimension":
                points[mark.diagram] += [(mark.on[0].value, _REACH.get(mark.kind, _LABELS))]
    if not any(points.values()):
        raise OutputError("There is nothing to draw: the board has no points in any step.")
    return {name: Extent(found or [(Point(0, 0), _LABELS)]) for name, found in points.items()}


def lay_out(board: Board, options: Options, data_length: int) -> Layout:
    """Choose the scales and the arrangement. The data's length, in characters, sets the room left for it."""
    for name in (*options.scales, *filter(None, [options.diagram])):
        if name not in board.diagrams:
            raise OutputError(
                f"There is no diagram called {quoted(name)}. {nearest(str(name), board.diagrams)}"
            )
    width, height = options.size
    across = width - 2 * EDGE
    # The bar that checks the printer stands beside the title, or on a narrow page at the foot.
    foot = EDGE if width > WIDE else EDGE + 7
    data_lines = min(math.ceil(data_length * 1.42 / across), 4)
    rows = min(math.ceil((len(board.answers) + 3) / int(across // COLUMN)), int(height / 21))
    panel = Box(
        EDGE, foot, width - EDGE, foot + max(rows * LINE + 2, 33.0 if width > WIDE else 56.0)
    )
    field = Box(EDGE, panel.top + 2, width - EDGE, height - EDGE - TITLE - data_lines * LINE - 1)
    sizes = extents(board)
    fixed = {name: set_scale(board.diagrams[name], wish) for name, wish in options.scales.items()}
    trials = [_Trial(board, sizes, fixed, field, groups, rows) for groups, rows in _arrangements(list(sizes))]
    best = max(trials, key=lambda trial: trial.score())
    return Layout((width, height), field, panel, *best.frames(), best.fits())


def too_large(board: Board, options: Options, data_length: int) -> OutputError:
    """The error for set scales that do not fit, naming a paper that would take them."""
    choices = (
        options._replace(paper=paper, portrait=portrait) for paper in PAPERS for portrait in (False, True)
    )
    larger = next((choice for choice in choices if lay_out(board, choice, data_length).fits), None)
    cure = "No paper up to A0 is large enough: choose a smaller scale."
    if larger:
        flags = f"--paper {larger.paper}" + " --portrait" * larger.portrait
        cure = f"They fit on {larger.paper.title()}{' portrait' * larger.portrait} ({flags})."
    scales = listed(
        f"{set_scale(board.diagrams[name], wish)} ({name})" for name, wish in options.scales.items()
    )
    return OutputError(
        f"At {scales}, the diagrams do not fit on {options.paper.title()} paper. {cure}".replace(
            "\u00a0", " "
        )
    )


def _arrangements(names: list[str]) -> Iterator[tuple[list[list[str]], bool]]:
    """Every way to break the diagrams, in order, into rows or into columns."""
    for rows, breaks in product((True, False), product((False, True), repeat=len(names) - 1)):
        groups = [[names[0]]]
        for name, new in zip(names[1:], breaks, strict=True):
            groups.append([name]) if new else groups[-1].append(name)
        if rows or 1 < len(groups) < len(names):
            yield groups, rows


class _Trial:
    """One arrangement, with its scales raised in turn, the smallest diagram first, until none can grow."""

    def __init__(
        self,
        board: Board,
        sizes: dict[str, Extent],
        fixed: dict[str, Scale],
        field: Box,
        groups: list[list[str]],
        rows: bool,
    ) -> None:
        self.sizes, self.field, self.groups, self.axis = sizes, field, groups, 0 if rows else 1
        self.spans = {name: math.hypot(size.span.width, size.span.height) for name, size in sizes.items()}
        units = {name: board.diagrams[name].unit for name in sizes}
        ranks = {
            name: rank_within(units[name], span, 20)
            for name, span in self.spans.items()
            if span and name not in fixed
        }
        self.scales = {
            name: fixed.get(name) or round_scale(units[name], ranks.get(name, 0)) for name in sizes
        }
        while ranks:
            name = min(ranks, key=self.drawn_size)
            before, ranks[name] = self.scales[name], ranks[name] - 1
            self.scales[name] = round_scale(units[name], ranks[name])
            if not self.fits():
                self.scales[name] = before
                del ranks[name]

    def drawn_size(self, name: str) -> float:
        """A space diagram counts for less than its size, since its symbols need room."""
        return self.spans[name] / self.scales[name].per_mm * (0.7 if name == "space" else 1)

    def runs(self) -> list[tuple[float, float]]:
        """The length and the thickness of each row or column."""
        found = []
        for group in self.groups:
            cells = [self.sizes[name].cell(self.scales[name]) for name in group]
            length = sum(cell[self.axis] + _GAP for cell in cells) - _GAP
            found.append((length, max(cell[1 - self.axis] for cell in cells)))
        return found

    def fits(self) -> bool:
        room, runs = (self.field.width, self.field.height), self.runs()
        thickness = sum(run[1] + _GAP for run in runs) - _GAP
        return thickness <= room[1 - self.axis] and all(run[0] <= room[self.axis] for run in runs)

    def score(self) -> tuple[bool, float]:
        sizes = [self.drawn_size(name) for name, span in self.spans.items() if span] or [1.0]
        return self.fits(), round(sum(map(math.log, sizes)) + math.log(min(sizes)), 9)

    def frames(self) -> tuple[dict[str, Frame], dict[str, complex]]:
        """Share out the spare paper. Captions stand level along a row."""
        room, runs = (self.field.width, self.field.height), self.runs()
        frames, captions = {}, {}
        spare = (room[1 - self.axis] - sum(run[1] for run in runs)) / len(runs)
        across = spare / 2
        for group, (length, thickness) in zip(self.groups, runs, strict=True):
            gap = (room[self.axis] - length + _GAP * (len(group) - 1)) / len(group)
            along = gap / 2
            for name in group:
                scale = self.scales[name]
                width, height = self.sizes[name].cell(scale)
                x, down = (
                    (along + width / 2, across + thickness)
                    if self.axis == 0
                    else (across + thickness / 2, along + height)
                )
                captions[name] = complex(self.field.left + x, self.field.top - down + CAPTION[1])
                box = self.sizes[name].box(scale.per_mm)
                frames[name] = Frame(captions[name] - complex(box.centre.real, box.bottom), scale)
                along += (width, height)[self.axis] + gap
            across += thickness + spare
        return {name: frames[name] for name in self.sizes}, captions
