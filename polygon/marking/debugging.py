"""A picture of what the reader saw on a page, for those who work on it.

    python -m polygon.marking.debugging PROBLEM PICTURE OUTPUT.png

Strokes are blue, with a red dot at each arrowhead. Those that were taken for dimensions are orange. Over them are the
space diagram in violet, and the best reading of each polygon: green where it lies on ink, and red where it does not.
"""

import sys
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import cv2
import numpy as np

from polygon.marking.drawing import FINENESS
from polygon.marking.drawn_files import as_one_page
from polygon.marking.marker.key import Key
from polygon.marking.readers.pages import Photo
from polygon.marking.tracing import PagePriors, PageReading, read_page
from polygon.marking.tracing.dimension_lines import without_dimensions
from polygon.problem import read_problem

_STROKE, _HEAD, _DIMENSION, _SPACE, _INKED = (40, 90, 220), (220, 30, 30), (240, 150, 0), (150, 60, 200), (0, 150, 70)


class _Tracing:
    """A pale copy of a page, drawn on in its own millimetres."""

    def __init__(self, page: Any) -> None:
        self.pixels = (0.4 * page + 150).astype(np.uint8)

    def _at(self, place: complex) -> tuple[int, int]:
        return round(place.real * FINENESS), round(len(self.pixels) - place.imag * FINENESS)

    def line(self, start: complex, end: complex, colour: tuple[int, int, int], width: int = 1) -> None:
        cv2.line(self.pixels, self._at(start), self._at(end), colour, width, cv2.LINE_AA)

    def dot(self, place: complex, colour: tuple[int, int, int], name: str = "") -> None:
        cv2.circle(self.pixels, self._at(place), 4, colour, -1, cv2.LINE_AA)
        cv2.putText(self.pixels, name, self._at(place + 1.5 + 1.5j), cv2.FONT_HERSHEY_SIMPLEX, 0.8, colour, 2)


def debugging_picture(key: Key, photo: Photo) -> Any:
    tracing, kept = _Tracing(photo.page), without_dimensions(photo.drawing.segments)
    for segment in photo.drawing.segments:
        tracing.line(segment.start, segment.end, _DIMENSION)
    for segment in kept:
        tracing.line(segment.start, segment.end, _STROKE, 2)
        for end in [end for end, has_head in zip(segment.ends, segment.heads, strict=True) if has_head]:
            tracing.dot(end, _HEAD)
    for page in read_page(key, photo.drawing, PagePriors())[:1]:
        _draw_reading(tracing, page)
    return tracing.pixels


def _draw_reading(tracing: _Tracing, page: PageReading) -> None:
    for number in page.space.claims if page.space else ():
        line = page.ink.lines[number]
        tracing.line(line.origin / page.turn, line.at(line.length) / page.turn, _SPACE, 3)
    for diagram, (best, *_) in page.traces.items():
        tracing.dot(best.pole.at / page.turn, _INKED, f"{diagram} {best.score:.0f}")
        for goal, finding in best.found:
            for _, tail, head in finding.strokes:
                colour = _INKED if page.ink.blank(tail, head, 2.0) < 5 else _HEAD
                tracing.line(tail / page.turn, head / page.turn, colour, 3)
            tracing.dot(finding.point.at / page.turn, _INKED if finding.seen else _HEAD, goal.name.lower())


def main(problem: str, pictures: Sequence[str], output: str) -> None:
    photo = as_one_page([(picture, Path(picture).read_bytes()) for picture in pictures])
    pixels = debugging_picture(Key(read_problem(problem, {})), photo)
    cv2.imwrite(output, cv2.cvtColor(pixels, cv2.COLOR_RGB2BGR))


if __name__ == "__main__":
    main(sys.argv[1], sys.argv[2:-1], sys.argv[-1])
