"""A picture in bold ink as a drawing. Its working scale comes from its strokes, as it may show any part of a page."""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

import cv2
import numpy as np

from polygon.marking.drawing import FREEHAND, RULED, Drawing, InkMap, Segment
from polygon.marking.readers import skeleton
from polygon.marking.readers.bold_strokes import BoldStrokes, find_strokes

# What is first taken for ink, and then for other opinions: thinner, thinner still, and thicker.
_THRESHOLD = skeleton.Threshold(0.5, 0.35)
OTHER_THRESHOLDS = skeleton.Threshold(0.72, 0.5), skeleton.Threshold(0.82, 0.7), skeleton.Threshold(0.36, 0.25)
# Fainter ink than this, from 0 to 1, is pencil.
_BOLD = 0.42
# In millimetres: the lengths that the long strokes of a drawing usually have, and what any others are brought to.
_USUAL, _WORKING = (40.0, 130.0), 80.0
# In millimetres: thicker strokes than this are taken to be enlarged, unless the size of the paper is known.
_THICKEST = 1.2
# A stroke that runs along this share of a picture's side, square to it, is a frame or a banner.
_FRAME = 0.85


class InkedPicture(NamedTuple):
    """`per_mm` is how many of the picture's pixels make a millimetre of its drawing."""

    pixels: Any
    dark: Any
    mask: Any
    strokes: BoldStrokes
    per_mm: float

    def drawing(self) -> Drawing:
        return self._drawing(self.strokes)

    def read_at(self, threshold: skeleton.Threshold) -> Drawing:
        """With other pixels taken for ink, as saving the picture another way would make them."""
        ink = skeleton.ink_mask(self.dark, threshold)
        return self._drawing(find_strokes(ink, self.pixels)) if ink else Drawing([])

    def _drawing(self, strokes: BoldStrokes) -> Drawing:
        height = self.dark.shape[0]

        def on_page(place: complex) -> complex:
            return complex(place.real, height - place.imag) / self.per_mm

        own = _unframed(strokes.segments, self.dark.shape)
        segments = [one._replace(start=on_page(one.start), end=on_page(one.end)) for one in own]
        size = [max(round(side / self.per_mm), 1) for side in self.dark.shape[::-1]]
        squares = cv2.resize(self.mask * np.uint8(255), size, interpolation=cv2.INTER_AREA)[::-1] > 0
        hand, ink_map = FREEHAND if self.strokes.is_freehand else RULED, InkMap(squares, strokes.width / self.per_mm)
        return Drawing(segments, upright=False, hand=hand, is_bold=True, ink_map=ink_map)


def read_inked(pixels: Any, per_mm: float, *, any_ink: bool, is_sized: bool) -> InkedPicture | None:
    """The presumed scale is kept if the strokes are of a usual length at it. Pencil is left alone, unless `any_ink`."""
    dark = skeleton.darkness(pixels)
    if not any_ink and skeleton.ink_level(dark) < _BOLD:
        return None
    ink = skeleton.ink_mask(dark, _THRESHOLD)
    if ink is None or not (strokes := find_strokes(ink, pixels)).segments:
        return None
    length = long_stroke(_unframed(strokes.segments, dark.shape))
    if length and not _USUAL[0] < length / per_mm < _USUAL[1]:
        per_mm, is_sized = length / _WORKING, False
    if length and not is_sized:
        per_mm = max(per_mm, min(strokes.width / _THICKEST, length / (1.4 * _USUAL[0])))
    return InkedPicture(pixels, dark, ink.mask, strokes, per_mm)


def long_stroke(segments: Sequence[Segment]) -> float:
    """The length of a drawing's longer strokes."""
    lengths = sorted((abs(one.end - one.start) for one in segments), reverse=True)
    return float(np.median([length for length in lengths[:5] if length > lengths[0] / 4])) if lengths else 0.0


def _unframed(segments: Sequence[Segment], shape: Sequence[int]) -> list[Segment]:
    def is_frame(one: Segment) -> bool:
        run = one.end - one.start
        is_square = min(abs(run.real), abs(run.imag)) < math.radians(0.5) * abs(run)
        return is_square and not any(one.heads) and max(abs(run.real) / shape[1], abs(run.imag) / shape[0]) > _FRAME

    return [one for one in segments if not is_frame(one)]
