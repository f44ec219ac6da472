"""From a photo or a scan to a flat page, and the lines that are ruled on it."""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

import cv2
import numpy as np

from polygon.errors import SubmissionError
from polygon.marking.drawing import FINENESS, Drawing, Segment
from polygon.marking.readers.corners import find_worksheet, flattened, read_code
from polygon.marking.readers.lines import find_lines, pencil
from polygon.marking.readers.paper import View, find_paper, mapped, shrunk
from polygon.marking.readers.pictures import Picture

# With fewer pixels to a millimetre of paper, a pencil line is lost.
_COARSEST = 1.9
# The edge of the paper is not a line of the drawing.
_BORDER = 2 * FINENESS
_MARKS = 32 * FINENESS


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


def read_photo(picture: Picture) -> Photo:
    cv2.setNumThreads(1)
    pixels = picture.pixels
    if min(pixels.shape[:2]) < 300 or max(pixels.shape[:2]) > 6 * min(pixels.shape[:2]):
        raise SubmissionError(f"the picture is {pixels.shape[1]} by {pixels.shape[0]} pixels, too few to show a page.")
    worksheet = find_worksheet(pixels)
    if worksheet and not worksheet.measured:
        flaw = "only two of the worksheet's four corner marks can be seen. Photograph the whole sheet."
        return Photo(shrunk(pixels, 1400)[0], Drawing([]), True, read_code(pixels, worksheet), flaw)
    view = worksheet or find_paper(picture)
    page, fineness = _flat(pixels, view)
    dark = pencil(page)
    dark *= _shown(pixels.shape, view, dark.shape)
    drawing = Drawing(find_lines(dark), measured=view.measured, upright=bool(worksheet), slack=view.slack)
    # A worksheet's solid corner marks and code would pass for blurred lines.
    middle = slice(_MARKS, -_MARKS) if worksheet else slice(None)
    code, flaw = worksheet and read_code(pixels, worksheet), _flaw(page[middle], dark[middle], fineness)
    return Photo(_evened(page), drawing, bool(worksheet), code, flaw, (pixels, worksheet) if worksheet else None)


def side_by_side(photos: Sequence[Photo]) -> Photo:
    """Several pages as one, which presumes that they are the same way up."""
    height = max(photo.page.shape[0] for photo in photos)
    pages = [
        np.pad(photo.page, ((height - len(photo.page), 0), (0, 0), (0, 0)), constant_values=255) for photo in photos
    ]
    lefts = np.cumsum([0, *(page.shape[1] / FINENESS for page in pages[:-1])])
    segments = [
        Segment(one.start + float(left), one.end + float(left), one.weight)
        for photo, left in zip(photos, lefts, strict=True)
        for one in photo.drawing.segments
    ]
    measured, slack = all(photo.drawing.measured for photo in photos), max(photo.drawing.slack for photo in photos)
    drawing = Drawing(segments, measured=measured, upright=False, slack=max(slack, 0.015))
    return Photo(np.hstack(pages), drawing, flaw=photos[0].flaw if all(photo.flaw for photo in photos) else "")


def _flat(pixels: Any, view: View) -> tuple[Any, float]:
    """The page, and how many of the photo's pixels there were to a millimetre."""
    middle, across, down = mapped(view.to_photo, complex(*view.size) / 2 + np.array([0, 1, 1j]))
    fineness = math.sqrt(abs(((across - middle).conjugate() * (down - middle)).imag))
    if fineness > 1.3 * FINENESS:
        pixels = cv2.GaussianBlur(pixels, (0, 0), 0.3 * fineness / FINENESS)
    return flattened(pixels, view.to_photo, (0, 0), view.size, FINENESS), fineness


def _evened(page: Any) -> Any:
    """The page as if it were white, and had no shadows."""
    small = cv2.resize(page, None, fx=0.125, fy=0.125, interpolation=cv2.INTER_AREA)
    light = cv2.blur(cv2.morphologyEx(small, cv2.MORPH_CLOSE, np.ones((15, 15), np.uint8)), (3, 3))
    return cv2.divide(page, cv2.resize(light, page.shape[1::-1], interpolation=cv2.INTER_LINEAR), scale=246)


def _shown(shape: Sequence[int], view: View, size: Sequence[int]) -> Any:
    """True where the page is in the photo, and clear of its own edge."""
    corners = mapped(
        np.linalg.inv(view.to_photo), shape[1] * np.array([0, 1, 1, 0]) + 1j * shape[0] * np.array([0, 0, 1, 1])
    )
    outline = np.clip(np.array([corners.real, corners.imag]).T * FINENESS, -30000, 30000).astype(np.int32)
    shown = cv2.fillConvexPoly(np.zeros(size, np.uint8), outline, (1,))
    return cv2.erode(shown, np.ones((2 * _BORDER + 1,) * 2, np.uint8), borderValue=(0,))


def _flaw(page: Any, dark: Any, fineness: float) -> str:
    if np.quantile(page[::9, ::9], 0.9) < 40:
        return "the picture is too dark. Take it again in better light."
    if fineness < _COARSEST:
        return "the page is too small in the picture. Take it again, closer, and send it at full size."
    fine, broad = (cv2.GaussianBlur(dark, (0, 0), sigma) for sigma in (0.8, 2.5))
    grey = cv2.resize(cv2.cvtColor(page, cv2.COLOR_RGB2GRAY), None, fx=0.25, fy=0.25, interpolation=cv2.INTER_AREA)
    smudges = cv2.morphologyEx(cv2.GaussianBlur(grey, (0, 0), 1), cv2.MORPH_BLACKHAT, np.ones((15, 15), np.uint8))[
        8:-8, 8:-8
    ]
    if np.quantile(fine, 0.9995) < 0.04 and np.quantile(smudges, 0.998) < 0.012 * np.median(grey):
        return "the page is blank, or too faint to read."
    if np.quantile(fine, 0.999) < 1.33 * np.quantile(broad, 0.999) or np.quantile(fine, 0.9995) < 0.04:
        return "the picture is blurred. Take it again, holding the camera still."
    return ""
