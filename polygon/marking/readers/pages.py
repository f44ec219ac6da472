"""A page that has been read, and several of them set side by side as one."""

from collections.abc import Callable, Sequence
from itertools import zip_longest
from typing import Any, NamedTuple

import cv2
import numpy as np

from polygon.marking.drawing import FINENESS, Drawing, InkMap
from polygon.marking.readers.paper import View

# Between pages that are set side by side, in pixels; and the least doubt in the angles of such photos, in radians.
_GUTTER, _ASKEW = 10 * FINENESS, 0.015
# In millimetres, round a drawing from software.
_MARGIN = 10


class Photo(NamedTuple):
    """The page at `FINENESS` pixels a millimetre. `code` is a worksheet's assignment and variant, if it was read."""

    page: Any
    drawing: Drawing
    is_worksheet: bool = False
    code: tuple[str, int] | None = None
    # What to blame if nothing is found on it.
    flaw: str = ""
    # For a worksheet: the picture as it was taken, and where the paper is in it, for reading fine marks.
    original: tuple[Any, View] | None = None
    # The same page with more or less taken for ink; and read in quite another way, for when those give no verdict.
    others: Sequence[Callable[[], Drawing]] = ()
    fallback: Callable[[], Drawing] | None = None


def as_page(drawing: Drawing) -> Photo:
    """A drawing from software on a page of its own, so that it can stand beside others."""
    ends = np.array([one.ends for one in drawing.segments] or [(0j, 0j)])
    corner = complex(ends.real.min(), ends.imag.min()) - _MARGIN * (1 + 1j)
    width, height = (round(FINENESS * (np.ptp(axis) + 2 * _MARGIN)) for axis in (ends.real, ends.imag))
    page = np.full((height, width, 3), 255, np.uint8)
    segments = [one._replace(start=one.start - corner, end=one.end - corner) for one in drawing.segments]
    for one in segments:
        first, last = ((round(end.real * FINENESS), round(height - end.imag * FINENESS)) for end in one.ends)
        cv2.line(page, first, last, (90, 90, 90), 2, cv2.LINE_AA)
    return Photo(page, Drawing(segments, upright=False, is_bold=True))


def side_by_side(photos: Sequence[Photo]) -> Photo:
    """Several pages as one, which presumes that they are the same way up."""
    if len(photos) == 1:
        return photos[0]
    height = max(photo.page.shape[0] for photo in photos)
    pages = [
        np.pad(photo.page, ((height - len(photo.page), 0), (0, _GUTTER), (0, 0)), constant_values=255)
        for photo in photos
    ]
    lefts = [float(left) for left in np.cumsum([0, *(page.shape[1] / FINENESS for page in pages[:-1])])]

    def joined(drawings: Sequence[Drawing]) -> Drawing:
        segments = [
            one._replace(start=one.start + left, end=one.end + left)
            for drawing, left in zip(drawings, lefts, strict=True)
            for one in drawing.segments
        ]
        # Photos are each a little askew in their own way.
        slack = max(max(one.slack, _ASKEW) if one.slack else 0.0 for one in drawings)
        measured, is_bold = all(one.measured for one in drawings), all(one.is_bold for one in drawings)
        hand = max(one.hand for one in drawings)
        ink_map = _joined_map([one.ink_map for one in drawings], lefts)
        is_sideways = any(one.is_sideways for one in drawings)
        return Drawing(segments, (), {}, measured, False, slack, hand, is_bold, ink_map, is_sideways)

    def other(readings: Sequence[Callable[[], Drawing] | None]) -> Callable[[], Drawing]:
        return lambda: joined([read() if read else one.drawing for read, one in zip(readings, photos, strict=True)])

    fallbacks = [photo.fallback for photo in photos]
    return Photo(
        np.hstack(pages),
        joined([photo.drawing for photo in photos]),
        flaw=photos[0].flaw if all(photo.flaw for photo in photos) else "",
        others=[other(readings) for readings in zip_longest(*(photo.others for photo in photos))],
        fallback=other(fallbacks) if any(fallbacks) else None,
    )


def _joined_map(maps: Sequence[InkMap | None], lefts: Sequence[float]) -> InkMap | None:
    placed = [(one, round(left)) for one, left in zip(maps, lefts, strict=True) if one]
    if len(placed) < len(maps):
        return None
    height = max(len(one.squares) for one, _ in placed)
    squares = np.zeros((height, max(left + one.squares.shape[1] for one, left in placed)), bool)
    for one, left in placed:
        squares[: len(one.squares), left : left + one.squares.shape[1]] |= one.squares
    return InkMap(squares, float(np.median([one.width for one, _ in placed])))
