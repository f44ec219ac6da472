"""Which way the writing on a page runs. No letter is read: the letters of a word lie beside each other."""

from typing import Any

import cv2
import numpy as np

from polygon.marking.drawing import FINENESS

# In millimetres: the least and the greatest size of a letter, and how far the next letter of a word may be.
_SMALLEST, _LARGEST, _NEXT = 1.5, 9.0, 7.0
# Ink is darker than the paper round it by this much, out of 255.
_INK = 16
_FEWEST_LETTERS, _MOST_LETTERS = 25, 1500
# The share of the letters whose neighbour must be above or below them.
_SIDEWAYS = 0.65


def runs_sideways(page: Any) -> bool:
    """Whether the words on an evenly lit page run up or down it."""
    grey = cv2.blur(cv2.cvtColor(page, cv2.COLOR_RGB2GRAY), (3, 3))
    ink = (grey < np.median(grey[::7, ::7]) - _INK).astype(np.uint8)
    _, _, stats, middles = cv2.connectedComponentsWithStats(ink)
    sizes = np.maximum(stats[:, cv2.CC_STAT_WIDTH], stats[:, cv2.CC_STAT_HEIGHT]) / FINENESS
    letters = (middles @ np.array([1, 1j]) / FINENESS)[(sizes > _SMALLEST) & (sizes < _LARGEST)]
    if not _FEWEST_LETTERS <= len(letters) <= _MOST_LETTERS:
        return False
    runs = letters[:, None] - letters
    np.fill_diagonal(runs, np.inf)
    nearest = runs[np.arange(len(letters)), np.argmin(abs(runs), axis=1)]
    nearest = nearest[abs(nearest) < _NEXT]
    return len(nearest) >= _FEWEST_LETTERS and bool(np.mean(abs(nearest.imag) > abs(nearest.real)) > _SIDEWAYS)
