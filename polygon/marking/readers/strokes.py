"""What the readers of drawings from software share: the lines found so far, and the limits on finding more."""

import cmath
from collections.abc import Iterable, Sequence
from itertools import pairwise

from polygon.errors import SubmissionError
from polygon.marking import limits
from polygon.marking.drawing import Segment
from polygon.marking.readers import arrows, background

NO_LINES = "the drawing has no straight lines that show. Draw the vectors as lines, and unhide their layers."
ONLY_BACKGROUND = "the drawing has only a grid or hatching. Draw the vectors as lines, and unhide their layers."

_MOST_WORK = 300_000
_MOST_DEPTH = 100
_FARTHEST = 1e12
_MARGIN = 0.1
# The most that a stroke may stray from its chord, as a part of that chord, and still be straight.
BOW = 0.002


def sound(place: complex) -> bool:
    return cmath.isfinite(place) and abs(place.real) < _FARTHEST and abs(place.imag) < _FARTHEST


def straight(points: Sequence[complex]) -> bool:
    """Whether a curve's control points lie along its chord."""
    if not all(map(sound, points)) or not (chord := points[-1] - points[0]):
        return False
    along = ((point - points[0]) / chord for point in points)
    return all(abs(part.imag) <= BOW and -BOW <= part.real <= 1 + BOW for part in along)


class Strokes:
    """Collects segments, possible arrowheads, and lines without end that are cut when the extent is known."""

    def __init__(self) -> None:
        self.segments: list[Segment] = []
        self.endless: list[tuple[complex, complex, bool]] = []
        self.shapes: list[list[complex]] = []
        self.work = 0

    def spend(self, work: int = 1, depth: int = 0) -> None:
        """A small file can copy a group into itself, or into a million places."""
        self.work += work
        if depth > _MOST_DEPTH:
            raise SubmissionError("the drawing has groups nested too deeply, or inside themselves. Ungroup them.")
        if self.work > _MOST_WORK:
            raise SubmissionError("the drawing has too many parts to mark. Save the diagrams alone in a new file.")

    def add(self, start: complex, end: complex, heads: tuple[bool, bool] = (False, False)) -> None:
        if sound(start) and sound(end) and abs(end - start) > 1 / _FARTHEST:
            self.segments.append(Segment(start, end, heads=heads))
            self._count()

    def join(self, points: Iterable[complex], *, head_first: bool = False) -> None:
        for index, (start, end) in enumerate(pairwise(points)):
            self.add(start, end, (head_first and index == 0, False))

    def fill(self, corners: list[complex]) -> None:
        if len(corners) in (3, 4) and all(map(sound, corners)):
            self.shapes.append(corners)

    def rule(self, through: complex, way: complex, *, ray: bool) -> None:
        if sound(through) and sound(way) and way:
            self.endless.append((through, way / abs(way), ray))
            self._count()

    def finished(self, points: Iterable[complex] = ()) -> list[Segment]:
        """The segments that may be the student's work, with their arrowheads."""
        self._cut_endless(points)
        return arrows.with_heads(background.removed(self.segments), self.shapes)

    def _cut_endless(self, points: Iterable[complex]) -> None:
        """Lines and rays run a little past the box that holds the segments and these points."""
        places = [*filter(sound, points), *(end for one in self.segments for end in (one.start, one.end))]
        endless, self.endless = self.endless, []
        if not (places and endless):
            return
        xs, ys = [place.real for place in places], [place.imag for place in places]
        margin = _MARGIN * max(max(xs) - min(xs), max(ys) - min(ys)) or 1.0
        sides = (min(xs) - margin, max(xs) + margin), (min(ys) - margin, max(ys) + margin)
        for through, way, ray in endless:
            first, last = 0.0 if ray else -_FARTHEST, _FARTHEST
            for (low, high), at, rate in zip(sides, (through.real, through.imag), (way.real, way.imag), strict=True):
                if rate:
                    enters, leaves = sorted(((low - at) / rate, (high - at) / rate))
                    first, last = max(first, enters), min(last, leaves)
                elif not low <= at <= high:
                    last = first
            if first < last:
                self.add(through + first * way, through + last * way)

    def _count(self) -> None:
        if len(self.segments) + len(self.endless) > limits.SEGMENTS:
            raise SubmissionError(
                f"the drawing has more than {limits.SEGMENTS:,} lines. Save the diagrams alone in a new file."
            )
