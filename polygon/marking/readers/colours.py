"""Ink of several colours, parted by hue, so that strokes which run together can be followed one at a time."""

from typing import Any

import cv2
import numpy as np

# Out of 255: ink whose channels differ by less than this is black or grey.
_GREY = 45
# A drawing is in colour if this share of its ink is. A colour needs the second share to be one of its own.
_COLOURED, _OWN = 0.3, 0.02
# OpenCV has 180 hues. Two colours are one if their peaks are nearer than this.
_HUES, _APART = 180, 7


def by_colour(pixels: Any, mask: Any) -> list[Any]:
    """A mask for each colour, and one for black and grey. There are none if the ink is all alike."""
    colours = cv2.resize(pixels, mask.shape[::-1], interpolation=cv2.INTER_LINEAR)
    rows, columns = np.nonzero(mask)
    ink = colours[rows, columns]
    is_coloured = np.ptp(ink, axis=1) > _GREY
    if is_coloured.mean() < _COLOURED:
        return []
    hues = cv2.cvtColor(ink[None], cv2.COLOR_RGB2HSV)[0, :, 0].astype(int) % _HUES
    counts = np.bincount(hues[is_coloured], minlength=_HUES)
    counts = np.sum([np.roll(counts, shift) for shift in range(-2, 3)], axis=0)
    peaks: list[int] = []
    for hue in np.argsort(-counts):
        if counts[hue] > _OWN * len(ink) and all(_between(hue, peak) >= _APART for peak in peaks):
            peaks.append(int(hue))
    if len(peaks) < 2:
        return []
    nearest = np.where(is_coloured, np.argmin(_between(hues[:, None], np.array(peaks)), axis=1), len(peaks))
    masks = []
    for number in range(len(peaks) + 1):
        own = np.zeros_like(mask)
        own[rows[nearest == number], columns[nearest == number]] = 1
        # The fringe where one colour fades into another, or into the paper, is of neither.
        masks.append(cv2.medianBlur(own, 3))
    return masks


def _between(first: Any, second: Any) -> Any:
    return abs((first - second + _HUES // 2) % _HUES - _HUES // 2)
