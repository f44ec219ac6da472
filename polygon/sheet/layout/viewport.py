"""Boxes on paper, and the viewport that places a diagram's points there."""

from typing import NamedTuple

from polygon.kernel import Point
from polygon.sheet.layout.scales import Scale

# How far lines run on past a window.
_BORDER = 4.0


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

    @property
    def corners(self) -> tuple[Point, Point]:
        """The bottom left and the top right."""
        return Point(self.left, self.bottom), Point(self.right, self.top)

    def grown(self, by: float) -> "Box":
        return Box(self.left - by, self.bottom - by, self.right + by, self.top + by)

    def around(self, other: "Box") -> "Box":
        return Box(
            min(self.left, other.left),
            min(self.bottom, other.bottom),
            max(self.right, other.right),
            max(self.top, other.top),
        )

    def holds(self, place: complex) -> bool:
        return self.left <= place.real <= self.right and self.bottom <= place.imag <= self.top

    def cut(self, start: complex, end: complex) -> tuple[complex, complex] | None:
        """The part of a segment that is inside."""
        run, first, last = end - start, 0.0, 1.0
        for at, by, low, high in (
            (start.real, run.real, self.left, self.right),
            (start.imag, run.imag, self.bottom, self.top),
        ):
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
        low, high = map(self.place, self.window.corners)
        return Box(low.real, low.imag, high.real, high.imag).grown(_BORDER)

    def place(self, point: Point) -> complex:
        return self.origin + complex(*point) / self.scale.per_mm
