"""Bold ink as centre lines: it is told from the paper, thinned to one pixel, and cut into chains at its junctions."""

from collections.abc import Iterator
from functools import cache
from typing import Any, NamedTuple

import cv2
import numpy as np

# The paper is whatever is left when marks narrower than this share of the picture, or so many pixels, are wiped off.
_WIDEST_MARK, _LEAST_WIPE = 0.03, 17
# Out of 255: a ground that is darker than this may carry light ink, and two grounds that differ by this are not one.
_DARK_GROUND, _OTHER_GROUND = 110, 50
# A ruling runs along this share of the picture, and ink that lies on it is so many times as dark.
_RULING, _ABOVE_RULING = 0.9, 2.0
# A frame is at least this share of the picture's width or height.
_FRAME = 0.5
# Less darkness than this is grain, show-through or a highlighter.
_FAINTEST = 0.13
# In pixels: thinner strokes are enlarged, since a skeleton is only true to half a pixel, and thicker ones reduced.
_THIN, _THICK, _WORKING_WIDTH = 2.6, 7.0, 4.0
_MOST_PIXELS = 7e6
# The eight neighbours, clockwise from the north, as rows and columns.
_AROUND = ((-1, 0), (-1, 1), (0, 1), (1, 1), (1, 0), (1, -1), (0, -1), (-1, -1))


class Threshold(NamedTuple):
    """A pixel is ink if it has one of these shares of the darkness: of the darkest ink beside it, or the usual ink."""

    of_darkest: float
    of_usual: float


class InkMask(NamedTuple):
    """It has `zoom` pixels to one of the picture's. `width` is the usual stroke's, in its own pixels."""

    mask: Any
    width: float
    zoom: float


def darkness(pixels: Any) -> Any:
    """How much darker each pixel is than the paper round it, from 0 to 1.

    A slide may have both light and dark grounds. Light ink counts instead if it makes the larger figures.
    """
    grey = cv2.transform(pixels, np.full((1, 3), 1 / 3))
    wipe = max(_LEAST_WIPE, round(_WIDEST_MARK * min(max(grey.shape), 2 * min(grey.shape)))) | 1
    step = max(wipe // 6, 1)
    ground = cv2.medianBlur(np.ascontiguousarray(grey[::step, ::step]), 2 * (2 * wipe // step) + 1)
    has_dark_ground = np.mean(ground < _DARK_GROUND) > 0.3
    ground = cv2.resize(ground, grey.shape[::-1], interpolation=cv2.INTER_NEAREST)
    dark = _against(grey, ground, wipe)
    if has_dark_ground:
        within = cv2.dilate(ground, np.ones((2 * wipe + 1,) * 2, np.uint8)) < _DARK_GROUND
        return max(dark, np.where(within, _against(255 - grey, 255 - ground, wipe), 0), key=_largest_figure)
    return dark


def _against(grey: Any, ground: Any, wipe: int) -> Any:
    """Without the lines of a grid or a frame, and without what only lies between the strokes of light letters.

    Arrowheads that run together are too wide to be wiped off, so they too are seen against the wider ground.
    """
    padded = cv2.copyMakeBorder(cv2.blur(grey, (3, 3)), wipe, wipe, wipe, wipe, cv2.BORDER_REPLICATE)
    paper = cv2.morphologyEx(padded, cv2.MORPH_CLOSE, np.ones((wipe, wipe), np.uint8))[wipe:-wipe, wipe:-wipe]
    paper = np.where(cv2.absdiff(paper, ground) > _OTHER_GROUND, ground, paper)
    dark = cv2.divide(cv2.subtract(paper, grey), cv2.max(paper, np.full_like(paper, 40)), dtype=cv2.CV_32F)
    rows, columns = np.quantile(dark[:, ::9], 1 - _RULING, axis=1), np.quantile(dark[::9], 1 - _RULING, axis=0)
    ruling = np.maximum(rows[:, None], columns).astype(np.float32)
    dark[dark < _ABOVE_RULING * ruling] = 0
    return _without_frames(dark)


def _without_frames(dark: Any) -> Any:
    """A frame is a large mark that has only level and upright strokes."""
    marked = (dark > _FAINTEST).astype(np.uint8)
    _, labels, stats, _ = cv2.connectedComponentsWithStats(marked)
    height, width = dark.shape
    for number in np.flatnonzero((stats[:, 2] > _FRAME * width) | (stats[:, 3] > _FRAME * height)):
        own = (labels == number).astype(np.uint8)
        bars = (np.ones(shape, np.uint8) for shape in ((1, width // 10 | 1), (height // 10 | 1, 1)))
        square = cv2.bitwise_or(*(cv2.morphologyEx(own, cv2.MORPH_OPEN, bar) for bar in bars)) if number else 0 * own
        if np.count_nonzero(square) > 0.93 * stats[number, cv2.CC_STAT_AREA]:
            dark[own > 0] = 0
    return dark


def _largest_figure(dark: Any) -> float:
    stats = cv2.connectedComponentsWithStats((dark > 2 * _FAINTEST).astype(np.uint8))[2][1:]
    return float(np.minimum(stats[:, cv2.CC_STAT_WIDTH], stats[:, cv2.CC_STAT_HEIGHT]).max(initial=0))


def ink_level(dark: Any) -> float:
    """The darkness of the middle of the usual stroke, or zero if there is no ink."""
    marked = dark[dark > _FAINTEST]
    return float(np.quantile(marked, 0.9)) if marked.size > 50 else 0.0


def ink_mask(dark: Any, threshold: Threshold) -> InkMask | None:
    if not (level := ink_level(dark)):
        return None
    width = _usual_width(_inked(dark, level, threshold, 7))
    zoom = 1.0 if _THIN <= width <= _THICK else _WORKING_WIDTH / width
    zoom = min(zoom, (_MOST_PIXELS / dark.size) ** 0.5)
    if zoom != 1:
        dark = cv2.resize(dark, None, fx=zoom, fy=zoom, interpolation=cv2.INTER_CUBIC if zoom > 1 else cv2.INTER_AREA)
    mask = _inked(cv2.GaussianBlur(dark, (0, 0), 0.6), level, threshold, 2 * round(width * zoom) + 1)
    return InkMask(mask, max(_usual_width(mask), 2.0), zoom)


def _inked(dark: Any, level: float, threshold: Threshold, beside: int) -> Any:
    darkest = cv2.dilate(dark, np.ones((beside, beside), np.uint8))
    # A thin line is fainter than its own solid arrowhead, and must not break there.
    least = np.minimum(threshold.of_darkest * darkest, threshold.of_usual * level)
    return ((dark > least) & (darkest > max(_FAINTEST, 0.3 * level))).astype(np.uint8)


def _usual_width(mask: Any) -> float:
    """Twice the area over the perimeter, of the larger connected parts, which are the drawings and not the words."""
    _, labels, stats, _ = cv2.connectedComponentsWithStats(mask)
    spans = np.hypot(stats[:, cv2.CC_STAT_WIDTH], stats[:, cv2.CC_STAT_HEIGHT])
    spans[0] = 0
    large = np.flatnonzero(spans >= 0.3 * spans.max())
    outline = cv2.morphologyEx(mask, cv2.MORPH_GRADIENT, cv2.getStructuringElement(cv2.MORPH_CROSS, (3, 3)))
    grown = cv2.dilate(labels.astype(np.float32), np.ones((3, 3), np.uint8)).astype(np.int32)
    # The outline is two pixels deep, on each of a stroke's two sides.
    lengths = np.bincount(grown[outline > 0], minlength=len(spans))[large] / 3.6
    widths = stats[large, cv2.CC_STAT_AREA] / np.maximum(lengths, 1)
    return max(float(np.median(widths)), 1.0)


@cache
def _removable() -> tuple[Any, Any]:
    """For Guo and Hall's two passes: whether a pixel may go, by the bits of its neighbours."""
    tables = np.zeros((2, 256), bool)
    for code in range(256):
        n, ne, e, se, s, sw, w, nw = (bool(code >> bit & 1) for bit in range(8))
        crossings = sum([not n and (ne or e), not e and (se or s), not s and (sw or w), not w and (nw or n)])
        pairs = min(sum([nw or n, ne or e, se or s, sw or w]), sum([n or ne, e or se, s or sw, w or nw]))
        if crossings == 1 and 2 <= pairs <= 3:
            tables[:, code] = not ((s or sw or not nw) and w), not ((n or ne or not se) and e)
    return tables[0], tables[1]


def thinned(mask: Any) -> Any:
    """The skeleton, with a blank border of one pixel added."""
    image = np.pad(mask, 1)
    flat, steps = image.reshape(-1), np.array([row * image.shape[1] + column for row, column in _AROUND])
    places, bits = np.flatnonzero(flat), 1 << np.arange(8)
    count = -1
    while count != len(places):
        count = len(places)
        for table in _removable():
            going = table[flat[places[:, None] + steps] @ bits]
            flat[places[going]] = 0
            places = places[~going]
    return image


def chains(mask: Any) -> Iterator[Any]:
    """The pixels of each run of the skeleton between its junctions and ends, in order, as complex numbers."""
    skeleton = thinned(mask)
    neighbours = cv2.boxFilter(skeleton, -1, (3, 3), normalize=False)
    runs = np.where(neighbours > 3, 0, skeleton).astype(np.uint8)
    for contour in cv2.findContours(runs, cv2.RETR_LIST, cv2.CHAIN_APPROX_NONE)[0]:
        points = contour[:, 0, 0] - 1 + 1j * (contour[:, 0, 1] - 1)
        # The contour of an open run goes out to one end, and comes back from it.
        turns = np.flatnonzero(np.roll(points, 1) == np.roll(points, -1))
        if len(points) > 4:
            yield points[turns[0] : turns[1] + 1] if len(turns) > 1 else points


def is_inked(ink: InkMask, places: Any) -> Any:
    rows, columns = np.round(places.imag).astype(int), np.round(places.real).astype(int)
    inside = (rows >= 0) & (rows < ink.mask.shape[0]) & (columns >= 0) & (columns < ink.mask.shape[1])
    return inside & (ink.mask[np.where(inside, rows, 0), np.where(inside, columns, 0)] > 0)


def longest_run(flags: Any) -> int:
    edges = np.flatnonzero(np.diff(np.concatenate([[0], flags, [0]])))
    return int((edges[1::2] - edges[::2]).max(initial=0))
