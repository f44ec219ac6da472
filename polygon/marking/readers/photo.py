"""From a photo or a scan to a flat page, and the lines that are ruled on it."""

import math
from collections.abc import Sequence
from functools import partial
from typing import Any

import cv2
import numpy as np

from polygon.errors import SubmissionError
from polygon.marking.drawing import FINENESS, Drawing
from polygon.marking.readers.corners import find_worksheet, flattened, read_code
from polygon.marking.readers.inked_pictures import OTHER_THRESHOLDS, InkedPicture, read_inked
from polygon.marking.readers.lines import find_lines, pencil
from polygon.marking.readers.pages import Photo
from polygon.marking.readers.paper import View, find_paper, mapped, shrunk
from polygon.marking.readers.pictures import Picture
from polygon.marking.readers.skeleton import Threshold
from polygon.marking.readers.writing import runs_sideways

# With fewer pixels to a millimetre of paper, a pencil line is lost.
_COARSEST = 1.9
# The edge of the paper is not a line of the drawing.
_BORDER = 2 * FINENESS
_MARKS = 32 * FINENESS
# In pixels: the least that a picture's shorter and longer sides may be, and the most that bold ink is read at.
_FEWEST, _LONGEST = (60, 200), 2600
# A picture with fewer pixels than this, or that is so many times as long as it is wide, is not of a whole page.
_SMALL, _STRIP = 0.9e6, 2.4
# The share of its pixels that are the same as their neighbours, in a picture that a program drew; and its white.
_EVEN, _WHITE = 0.8, 252
# In millimetres: a stroke that is wider than this is no pencil's.
_THICK = 0.9
_LARGEST_PAGE = 40e6
# The share of a screenshot that is all of one colour.
_ONE_COLOUR = 0.25
_TOO_DARK = "the picture is too dark. Take it again in better light."


def read_photo(picture: Picture) -> Photo:
    cv2.setNumThreads(1)
    pixels = picture.pixels
    if min(pixels.shape[:2]) < _FEWEST[0] or max(pixels.shape[:2]) < _FEWEST[1]:
        raise SubmissionError(
            f"the picture is {pixels.shape[1]} by {pixels.shape[0]} pixels, too few to show a drawing."
        )
    if worksheet := find_worksheet(pixels):
        return _worksheet(pixels, worksheet)
    is_small = pixels.shape[0] * pixels.shape[1] < _SMALL or max(pixels.shape[:2]) > _STRIP * min(pixels.shape[:2])
    if (is_small or _is_screenshot(pixels)) and (photo := _as_it_is(picture, any_ink=is_small)):
        return photo
    if is_small:
        return Photo(shrunk(pixels, 1400)[0], Drawing([]), flaw="the picture is blank, or too faint to read.")
    return _photographed(picture)


def _is_screenshot(pixels: Any) -> bool:
    """No camera gives so many pixels that are just the same as the next."""
    rows = pixels[::7]
    # A grid, or a JPEG's ripples, leave fewer. But no camera gives pure white.
    even = _EVEN / 2 if np.median(rows[:, ::7]) >= _WHITE else _EVEN
    return bool(np.mean((rows[:, 1:] == rows[:, :-1]).all(axis=2)) > even and np.mean(rows[1:] == rows[:-1]) > even / 2)


def _as_it_is(picture: Picture, *, any_ink: bool) -> Photo | None:
    """A crop or a screenshot, which has no perspective, and no paper to give its size."""
    pixels, by = shrunk(picture.pixels, _LONGEST)
    is_sized = bool(picture.per_mm and 150 < max(picture.pixels.shape[:2]) / picture.per_mm < 450)
    presumed = picture.per_mm / by if picture.per_mm and is_sized else max(pixels.shape[:2]) / 297
    if (inked := read_inked(pixels, presumed, any_ink=any_ink, is_sized=is_sized)) is None:
        return None
    photo = _inked(pixels, inked, measured=is_sized and inked.per_mm == presumed, slack=0.0)
    # The pencil's reader sees no arrowheads, and so could not tell a dimension line from a vector.
    if any_ink or inked.per_mm != presumed or any(all(one.heads) for one in photo.drawing.segments):
        return photo
    return photo._replace(fallback=lambda: _pencil_lines(photo.page, photo.drawing))


def _inked(pixels: Any, inked: InkedPicture, *, measured: bool, slack: float) -> Photo:
    zoom = FINENESS / inked.per_mm
    if zoom**2 * pixels.shape[0] * pixels.shape[1] > _LARGEST_PAGE:
        raise SubmissionError("its lines are too small beside the rest of the picture. Crop it to the drawing.")
    page = cv2.resize(pixels, None, fx=zoom, fy=zoom, interpolation=cv2.INTER_AREA if zoom < 1 else cv2.INTER_CUBIC)
    drawing = inked.drawing()._replace(measured=measured, slack=slack, is_sideways=runs_sideways(page))

    def read_at(threshold: Threshold) -> Drawing:
        return drawing._replace(segments=inked.read_at(threshold).segments)

    return Photo(page, drawing, others=[partial(read_at, threshold) for threshold in OTHER_THRESHOLDS])


def _pencil_lines(page: Any, like: Drawing) -> Drawing:
    return like._replace(segments=find_lines(pencil(page)), is_bold=False, ink_map=None)


def _photographed(picture: Picture) -> Photo:
    """Ruled pencil is followed along its ridges. Freehand or thick pen has none that are straight and narrow."""
    pixels, view = picture.pixels, find_paper(picture)
    page, fineness = _flat(pixels, view)
    shown, even = _shown(pixels.shape, view, page.shape[:2]), _evened(page)
    within = np.where(shown[:, :, None], even, np.uint8(246))
    inked = read_inked(within, FINENESS, any_ink=False, is_sized=view.measured)
    if inked and (inked.strokes.is_freehand or inked.strokes.width > _THICK * FINENESS):
        photo = _inked(even, inked, measured=view.measured and inked.per_mm == FINENESS, slack=view.slack)
        return photo._replace(flaw=_TOO_DARK) if _is_too_dark(page) else photo
    dark = pencil(page) * shown
    drawing = Drawing(
        find_lines(dark), measured=view.measured, upright=False, slack=view.slack, is_sideways=runs_sideways(even)
    )
    photo = Photo(even, drawing, flaw=_flaw(page, dark, fineness, is_held=_is_from_a_camera(pixels)))

    def as_bold() -> Drawing:
        """Faint ink is only read in this way if it is freehand, as then it has no fainter lines of construction."""
        own = inked or read_inked(within, FINENESS, any_ink=True, is_sized=True)
        if not (own and (inked or own.strokes.is_freehand)):
            return Drawing([])
        bold = own._replace(per_mm=FINENESS).drawing()
        return bold._replace(measured=view.measured, slack=view.slack, is_sideways=drawing.is_sideways)

    return photo._replace(fallback=as_bold)


def _worksheet(pixels: Any, view: View) -> Photo:
    if not view.measured:
        flaw = "only two of the worksheet's four corner marks can be seen. Photograph the whole sheet."
        return Photo(shrunk(pixels, 1400)[0], Drawing([]), True, read_code(pixels, view), flaw)
    page, fineness = _flat(pixels, view)
    dark = pencil(page) * _shown(pixels.shape, view, page.shape[:2])
    drawing = Drawing(find_lines(dark), measured=True, slack=view.slack)
    # Its solid corner marks and code would pass for blurred lines.
    flaw = _flaw(page[_MARKS:-_MARKS], dark[_MARKS:-_MARKS], fineness, is_held=_is_from_a_camera(pixels))
    return Photo(_evened(page), drawing, True, read_code(pixels, view), flaw, (pixels, view))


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


def _is_too_dark(page: Any) -> bool:
    return bool(np.quantile(page[::9, ::9], 0.9) < 40)


def _is_from_a_camera(pixels: Any) -> bool:
    """A screen has much of just one colour. A blurred photo is as even, but its light is not."""
    colours = pixels[::11, ::11].reshape(-1, 3).astype(int) @ [1, 256, 256**2]
    return bool(np.unique(colours, return_counts=True)[1].max() < _ONE_COLOUR * len(colours))


def _flaw(page: Any, dark: Any, fineness: float, *, is_held: bool) -> str:
    if _is_too_dark(page):
        return _TOO_DARK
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
        return "the picture is blurred. Take it again, holding the camera still." if is_held else ""
    return ""
