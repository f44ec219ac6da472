"""The display list: all that a writer sees. Places are complex numbers, in millimetres, with y upwards."""

import cmath
import math
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, NamedTuple, Self, TypeAlias

from polygon.sheet.layout.viewport import Box
from polygon.sheet.text.rich import Rich

if TYPE_CHECKING:
    from polygon.sheet.text.fonts import Face


class Pen(NamedTuple):
    colour: str
    width: float
    dash: tuple[float, ...] = ()


class Stroke(NamedTuple):
    """A polyline; with a fill, a polygon. A curve that is to be machined also has all its `exact` points."""

    points: tuple[complex, ...]
    pen: Pen | None
    fill: str | None = None
    exact: tuple[complex, ...] = ()

    def moved(self, by: complex) -> "Stroke":
        return Stroke(tuple([z + by for z in self.points]), self.pen, self.fill, tuple([z + by for z in self.exact]))

    def outline(self) -> tuple[complex, ...]:
        return self.points + self.points[:1] if self.fill else self.points


class Arc(NamedTuple):
    """Less than a whole turn, in radians anticlockwise."""

    centre: complex
    radius: float
    start: float
    sweep: float
    pen: Pen

    def moved(self, by: complex) -> Self:
        return self._replace(centre=self.centre + by)

    def at(self, fraction: float) -> complex:
        return self.centre + cmath.rect(self.radius, self.start + fraction * self.sweep)

    def outline(self) -> tuple[complex, ...]:
        pieces = 2 + int(abs(self.sweep) * math.sqrt(self.radius) * 2.5)
        return tuple(self.at(index / pieces) for index in range(pieces + 1))


class Dot(NamedTuple):
    """A circle. Names are those of the construction's points that it marks."""

    centre: complex
    radius: float
    pen: Pen | None
    fill: str | None
    names: tuple[str, ...] = ()

    def moved(self, by: complex) -> Self:
        return self._replace(centre=self.centre + by)

    def outline(self) -> tuple[complex, ...]:
        return Arc(self.centre, self.radius, 0, math.tau, Pen("", 0)).outline()


class TextRun(NamedTuple):
    """Characters in one font and size, from a point that is relative to their text's origin."""

    face: "Face"
    size: float
    at: complex
    text: str


class Text(NamedTuple):
    """One line of type. Its ink is relative to its origin, the left end of its baseline."""

    origin: complex
    runs: tuple[TextRun, ...]
    plain: str
    advance: float
    ink: Box
    colour: str
    # For formats that set type themselves.
    rich: Rich = ()
    size: float = 0.0

    def moved(self, by: complex) -> Self:
        return self._replace(origin=self.origin + by)

    def outline(self) -> tuple[complex, ...]:
        left, bottom, right, top = self.ink
        corners = (left, bottom), (right, bottom), (right, top), (left, top), (left, bottom)
        return tuple(self.origin + complex(*corner) for corner in corners)


Shape: TypeAlias = Stroke | Arc | Dot | Text

# Layers, from the paper up.
GLOW, TINT, PENCIL, FOOTING, GROUND, SLOT, HOLLOW, BLOCK, INK, POINT, LABEL = range(11)
# The kind of an item that is a construction line or arc, which no mark inks.
CONSTRUCTION = "construction"


class Item(NamedTuple):
    """A shape and the step that draws it. Step 0 is the page's own title and text; a passing item has one step.

    Its kind is that of the mark that it draws, if it draws one.
    """

    shape: Shape
    layer: int = LABEL
    step: int = 0
    group: str = ""
    owner: str | None = None
    passing: bool = False
    kind: str = ""

    def moved(self, by: complex) -> Self:
        return self._replace(shape=self.shape.moved(by))


class Caption(NamedTuple):
    """What is said with a page: a paragraph, a list of lines, and a table whose first row is its header.

    A page of a moving picture is shown for some `seconds`. Any other waits for its reader.
    """

    step: int = 0
    heading: str = ""
    words: Rich = ()
    lines: tuple[Rich, ...] = ()
    table: tuple[tuple[Rich, ...], ...] = ()
    diagram: str = ""
    seconds: float = 0.0


class Page(NamedTuple):
    """Items are in painting order. Scales gives each diagram's SI units to a millimetre of paper, from its origin."""

    width: float
    height: float
    title: str
    items: Sequence[Item]
    scales: Mapping[str, float]
    origins: Mapping[str, complex] = {}
    paper: str = "#ffffff"
    caption: Caption = Caption()


def bounds(items: Sequence[Item]) -> Box:
    points = [point for item in items for point in item.shape.outline()]
    xs, ys = [point.real for point in points], [point.imag for point in points]
    return Box(min(xs), min(ys), max(xs), max(ys))
