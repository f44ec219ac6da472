"""Reading an answer field's bubbles from a photo. Whatever is not plain is left for a person.

Darkness is the share of the paper's light that is lost, from 0 to 1. Places in a patch are in its pixels, y downwards.
"""

from collections.abc import Sequence
from typing import Any

import cv2
import numpy as np

from polygon.marking.assignments.field_marks import FieldReading
from polygon.marking.readers.corners import flattened
from polygon.marking.readers.paper import View
from polygon.sheet.layout.viewport import Box
from polygon.sheet.pages.answer_fields import RADIUS, ROW_NAMES, SENSES, AnswerField

# Pixels to a millimetre, in a field's patch.
_FINENESS = 8
# In millimetres: how far curled paper may move a field from where the corner marks put it, and one bubble within it.
_FIELD_DRIFT, _BUBBLE_DRIFT = 4.0, 0.9
# A bubble is judged within this radius, which keeps clear of its blurred ring.
_INSIDE = RADIUS - 0.65
# A thin tick covers this share of that disc.
_TICK = 0.15
# Paper's grain and a clean erasure are under the first darkness, and the lightest pencil is over the second.
_CLEAN, _MARKED = 0.065, 0.11
# A mark that is lighter than this share of the field's usual one may be what a rubber left.
_OF_THE_OTHERS = 0.4
# A printed ring is darker than the paper beside it by this much, unless it is blurred, covered or not there.
_RING = 0.03
# In square millimetres. A handwritten digit has more ink than this, and a speck has less.
_WRITING = 0.6
# Paper that has less than this share of the brightest light in its field is covered by something, or in deep shadow.
_LIT = 0.35

_TURNINGS = {"cw": -1, "ccw": 1}


def read_field(pixels: Any, view: View, field: AnswerField) -> FieldReading:
    """Read one field from the picture as it was taken, in which `view` finds the page."""
    patch = _Patch(pixels, view, field)
    if not patch.is_clear():
        return FieldReading(field, why="its bubbles cannot be seen clearly. The page may be blurred, bent or covered.")
    rows = [np.array([patch.ink_in(middle) for middle in row]) for row in patch.rows]
    # Most bubbles are empty, and show how much of a ring is blurred into its middle.
    empty = np.median(np.concatenate(rows))
    rows = [row - empty for row in rows]
    if max(row.max() for row in rows) < _CLEAN:
        return FieldReading(field, why="it has writing, but no bubble is filled." if patch.has_writing() else "")
    usual = float(np.median([row.max() for row in rows]))
    faults = [_fault(row, usual) for row in rows]
    first, second, third, power, *sense = (int(row.argmax()) for row in rows)
    if (first, second, third) == (0, 0, 0) and not any(faults[:3]):
        # Zero has no power of ten, and no sense.
        return FieldReading(field, 0.0)
    if any(faults):
        name, fault = next(one for one in zip(ROW_NAMES, faults, strict=False) if one[1])
        return FieldReading(field, why=f"the row for its {name.lower()} {fault}.")
    number = float(f"{first}.{second}{third}e{field.lowest_power + power}")
    return FieldReading(field, number, _TURNINGS[SENSES[sense[0]]] if sense else 0)


def _fault(row: Any, usual: float) -> str:
    """Why a row does not have just one plain mark, if it does not."""
    *_, runner_up, darkest = np.sort(row)
    if darkest < _CLEAN:
        return "has no bubble filled"
    if runner_up >= _CLEAN:
        return "has more than one mark, or one that is not fully rubbed out"
    if darkest < max(_MARKED, _OF_THE_OTHERS * usual):
        return "has a mark that is faint, or rubbed out"
    return ""


class _Patch:
    """A field seen square on, and where its bubbles really are."""

    def __init__(self, pixels: Any, view: View, field: AnswerField) -> None:
        self.field, self.box = field, field.box.grown(_FIELD_DRIFT + 1)
        corner, size = (self.box.left, view.size[1] - self.box.top), (self.box.width, self.box.height)
        # The darkest channel shows ink of any colour.
        grey = flattened(pixels, view.to_photo, corner, size, _FINENESS).min(axis=2).astype(np.float32)
        grey = cv2.GaussianBlur(grey, (0, 0), 0.8)
        # Closing removes whatever is narrower than a bubble that is filled over its edge, and keeps a shadow's outline.
        self.light = cv2.morphologyEx(cv2.blur(grey, (5, 5)), cv2.MORPH_CLOSE, np.ones((7 * _FINENESS + 1,) * 2))
        self.dark = np.clip(1 - grey / np.maximum(self.light, 1), 0, 1)
        self.rings = cv2.filter2D(self.dark, -1, _ring_kernel())
        printed = [[self._placed(middle) for middle in row] for row in field.rows]
        self.map = self._registered([middle for row in printed for middle in row])
        self.rows = [[self._found(middle) for middle in row] for row in field.rows]

    def _placed(self, at: complex) -> complex:
        return complex(at.real - self.box.left, self.box.top - at.imag) * _FINENESS - (0.5 + 0.5j)

    def _found(self, at: complex) -> complex:
        placed = self._placed(at)
        return complex(*(np.array([placed.real, placed.imag, 1]) @ self.map))

    def _registered(self, middles: Sequence[complex]) -> Any:
        """The affine map that puts the bubbles on their rings: first all together, and then fitted to each."""
        shift = _peak(sum(_around(self.rings, middle, _FIELD_DRIFT) for middle in middles))
        start = [_rounded(middle + shift) for middle in middles]
        found = np.array([middle + _peak(_around(self.rings, middle, _BUBBLE_DRIFT)) for middle in start])
        source = np.column_stack([np.real(middles), np.imag(middles), np.ones(len(middles))])
        target = np.column_stack([found.real, found.imag])
        misfit = np.linalg.norm(source @ np.linalg.lstsq(source, target, rcond=None)[0] - target, axis=1)
        # A filled bubble hides its ring, so the worst quarter are left out.
        good = misfit <= np.quantile(misfit, 0.75)
        return np.linalg.lstsq(source[good], target[good], rcond=None)[0]

    def is_clear(self) -> bool:
        """Whether every bubble shows either its ring or a mark, in fair light."""
        for middle in (middle for row in self.rows for middle in row):
            has_ring = _around(self.rings, middle, 0.25).max() > _RING
            if _around(self.light, middle, 0).min() < _LIT * self.light.max():
                return False
            if not has_ring and self.ink_in(middle) < _MARKED:
                return False
        return True

    def ink_in(self, middle: complex) -> float:
        """The darkness of the darkest part of a bubble, which is much the same for a tick, a cross and a fill."""
        square = _around(self.dark, middle, _INSIDE)
        inside = np.sort(square[_radii(len(square)) <= _INSIDE])
        return float(inside[-round(_TICK * len(inside)) :].mean())

    def has_writing(self) -> bool:
        """Whether there is ink in the writing box, or among the bubbles, as when one is circled."""
        searched = np.zeros(self.dark.shape, np.uint8)
        rows = self.field.rows
        areas = [self.field.writing_box.grown(-1.0)]
        areas += [Box(row[0].real, row[0].imag, row[-1].real, row[0].imag).grown(RADIUS) for row in rows[:4]]
        for box in areas:
            low, high = (_rounded(self._found(complex(*corner))) for corner in box.corners)
            searched[int(high.imag) : int(low.imag), int(low.real) : int(high.real)] = 1
        for middle in (_rounded(middle) for row in self.rows for middle in row):
            cv2.circle(searched, (int(middle.real), int(middle.imag)), round((RADIUS + 0.7) * _FINENESS), (0,), -1)
        paper = self.dark[searched > 0]
        return bool(np.count_nonzero(paper > np.median(paper) + _CLEAN) > _WRITING * _FINENESS**2)


def _rounded(at: complex) -> complex:
    return complex(round(at.real), round(at.imag))


def _around(image: Any, middle: complex, reach: float) -> Any:
    """The square of pixels within so many millimetres of a place."""
    side, at = 2 * round(reach * _FINENESS) + 1, _rounded(middle)
    return cv2.getRectSubPix(image, (side, side), (at.real, at.imag))


def _peak(square: Any) -> complex:
    """Where a square is greatest, from its middle."""
    row, column = np.unravel_index(square.argmax(), square.shape)
    return complex(column - len(square) // 2, row - len(square) // 2)


def _radii(side: int) -> Any:
    """Each pixel's distance from the middle of a square, in millimetres."""
    steps = (np.arange(side) - side // 2) / _FINENESS
    return np.hypot(*np.meshgrid(steps, steps))


def _ring_kernel() -> Any:
    """It gives the darkness on a bubble's ring, less that just inside and outside it."""
    off_ring = np.abs(_radii(2 * round((RADIUS + 0.8) * _FINENESS) + 1) - RADIUS)
    on, beside = off_ring < 0.2, (off_ring > 0.4) & (off_ring < 0.75)
    return (on / on.sum() - beside / beside.sum()).astype(np.float32)
