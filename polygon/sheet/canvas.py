"""One diagram as it is being drawn: its shapes so far, and the labels that still need a place."""

import cmath
from collections.abc import Mapping, Sequence
from typing import Any, ClassVar, NamedTuple, Protocol, TypeVar

from polygon.kernel import Line, Move, Point
from polygon.kernel.marks import ALIGN_CENTRE, MarkKind
from polygon.sheet.display import INK, PENCIL, Arc, Dot, Item, Pen, Shape, Stroke, Text
from polygon.sheet.layout.viewport import Viewport
from polygon.sheet.style.palette import BLACK
from polygon.sheet.text.narration import Narrator
from polygon.sheet.text.rich import Atom, Rich

LABEL_SIZE = 3.7
SMALL_SIZE = 3.0
COMMA = Atom(", ")
# Points closer than this on paper are one point to the eye and to a ruler.
COINCIDENT = 0.02


class DrawnMark(Protocol):
    """What a canvas needs to know of a mark."""

    kind: ClassVar[MarkKind]
    step: int
    owner: str | None
    label: Any
    passing: bool


_Kind = TypeVar("_Kind", bound=DrawnMark)


class LabelPiece(NamedTuple):
    """Part of a label. Points that coincide share one label, which grows as their steps come."""

    text: Rich
    step: int
    colour: str = BLACK
    owner: str | None = None


class LabelRequest(NamedTuple):
    """A label for a point, or for the segment between two. A spare one is left out if it has no room close by."""

    pieces: tuple[LabelPiece, ...]
    anchor: tuple[complex, ...]
    group: str
    size: float = LABEL_SIZE
    spare: bool = False
    # For a point: the side on which the label would best stand.
    side: complex = 0j
    # A label that is not a point's or a vector's own yields to those.
    minor: bool = False
    # For points too close to tell apart: how far they lie from the anchor.
    spread: float = 0.0
    # For a curve: other points of it that would do as well.
    elsewhere: tuple[complex, ...] = ()
    ringed: bool = False
    passing: bool = False


def in_a_row(pieces: Sequence[LabelPiece]) -> tuple[LabelPiece, ...]:
    """The names of points that share a label, cut short if they are many."""
    row = [piece._replace(text=(COMMA, *piece.text)) if index else piece for index, piece in enumerate(pieces)]
    return (*row[:8], row[8]._replace(text=(COMMA, Atom("…")))) if len(row) > 9 else tuple(row)


def unit(vector: complex) -> complex:
    return vector / abs(vector) if vector else 1 + 0j


def step_number(move: Move[Any]) -> int:
    return move.step.number if move.step else 0


def is_rough(move: Move[Any]) -> bool:
    return bool(move.step and move.step.rough)


class Canvas:
    """Every file of marks imports this one, so it loads fonts and shapely only when they are used."""

    def __init__(
        self,
        name: str,
        group: str,
        frame: Viewport,
        narrator: Narrator,
        colours: Mapping[str, str],
        marks: Sequence[DrawnMark],
        *,
        moving: bool,
    ) -> None:
        self.moving = moving
        self.name, self.group, self.frame, self.narrator, self.colours = name, group, frame, narrator, colours
        self._marks = marks
        self.moves = [move for step in narrator.board.steps for move in step.moves if move.diagram == name]
        self.window = frame.paper
        places = [self.at(move) for move in self.moves if isinstance(move.value, Point) and not move.inner]
        places = list(filter(self.shows, places))
        self.middle = sum(places, 0j) / max(len(places), 1)
        self.items: list[Item] = []
        self.label_requests: list[LabelRequest] = []
        # The circle that an enlarged detail fills.
        self.disc: Dot | None = None
        # The drawn stretch of each construction line, by its move.
        self.ruled: dict[int, tuple[complex, complex]] = {}

    def marks_of(self, kind: type[_Kind]) -> list[_Kind]:
        return [mark for mark in self._marks if isinstance(mark, kind)]

    def millimetres(self, length: float) -> float:
        return length / self.frame.scale.per_mm

    def at(self, move: Move[Any]) -> complex:
        """Where a point, or a line's origin, lies on paper."""
        return self.frame.place(move.value if isinstance(move.value, Point) else move.value[0])

    def shows(self, place: complex) -> bool:
        return self.window is None or self.window.holds(place)

    def way(self, line: Move[Line]) -> complex:
        return complex(*line.value.direction)

    def colour(self, mark: DrawnMark, unowned: str = BLACK) -> str:
        return self.colours.get(mark.owner, BLACK) if mark.owner else unowned

    def add(self, mark: DrawnMark, shape: Shape, layer: int = INK) -> None:
        self.items.append(Item(shape, layer, mark.step, self.group, mark.owner, mark.passing, mark.kind))

    def stroke(
        self, mark: DrawnMark, pen: Pen | None, *points: complex, fill: str | None = None, layer: int = INK
    ) -> None:
        self.add(mark, Stroke(points, pen, fill), layer)

    def label(
        self,
        mark: DrawnMark,
        *anchor: complex,
        size: float = SMALL_SIZE,
        spare: bool = False,
        side: complex = 0j,
        colour: str | None = None,
    ) -> None:
        if text := self.narrator.rich(mark.label):
            piece = LabelPiece(text, mark.step, colour or self.colour(mark), mark.owner)
            self.label_requests.append(LabelRequest((piece,), anchor, self.group, size, spare, side, minor=True))

    def label_along(self, mark: DrawnMark, places: Sequence[complex], words: object) -> None:
        """A curve may be labelled anywhere along it, and best far from the rest of the figure."""
        shown = sorted(filter(self.shows, places), key=lambda place: -abs(place - self.middle))
        if shown and (text := self.narrator.rich(words)):
            piece, side = LabelPiece(text, mark.step, self.colour(mark), mark.owner), shown[0] - self.middle
            request = LabelRequest(
                (piece,), (shown[0],), self.group, SMALL_SIZE, side=side, minor=True, elsewhere=(*shown[1:],)
            )
            self.label_requests.append(request)

    def typeset(
        self, words: object, size: float, at: complex, colour: str = BLACK, align: float = ALIGN_CENTRE
    ) -> Text:
        """Words that have a set place, where a label would look for one."""
        from polygon.sheet.text import typesetting

        return typesetting.line(self.narrator.rich(words), size, at, colour, align)

    def clearest(self, paths: Sequence[Sequence[complex]], enough: float) -> int:
        """Which path keeps farthest from what is drawn; the first, of those that keep far enough.

        In a figure that moves, a symbol stays where it is.
        """
        from polygon.sheet.labels.obstacles import Obstacles, lines

        if self.moving:
            return 0
        obstacles = Obstacles([item for item in self.items if not item.passing and item.layer != PENCIL])
        gaps = obstacles.gaps(lines(paths), enough)
        return max(range(len(paths)), key=lambda index: round(float(gaps[index]), 2))


def head(tip: complex, way: complex, length: float, colour: str) -> Stroke:
    """A slim filled arrowhead."""
    corners = (tip - way * length * complex(1, side) for side in (0.19, -0.19))
    return Stroke((tip, *corners), None, colour)


def arrow(tail: complex, tip: complex, pen: Pen, longest: float = 3.4) -> list[Shape]:
    """The head shrinks on a short vector."""
    way, length = unit(tip - tail), min(longest, 0.5 * abs(tip - tail))
    return [Stroke((tail, tip - 0.8 * length * way), pen), head(tip, way, length, pen.colour)]


def curved_arrow(arc: Arc, length: float = 2.3) -> list[Shape]:
    part = min(0.5, length / abs(arc.radius * arc.sweep))
    way = arc.at(1) - arc.at(1 - part)
    return [arc._replace(sweep=arc.sweep * (1 - 0.8 * part)), head(arc.at(1), unit(way), abs(way), arc.pen.colour)]


def arc_across(centre: complex, through: complex, length: float, pen: Pen) -> Arc:
    """An arc of a given length that is halved by a point; a negative length runs clockwise."""
    radius, middle = cmath.polar(through - centre)
    sweep = max(-2.6, min(2.6, length / radius))
    return Arc(centre, radius, middle - sweep / 2, sweep, pen)
