"""A worksheet's four corner marks and its QR code: making them, and finding them in a photo."""

import re
from typing import Any

import cv2
import numpy as np

from polygon.errors import SubmissionError
from polygon.marking.readers.paper import View, shrunk
from polygon.sheet.options import PAPERS
from polygon.sheet.pages.worksheet_margins import Pattern, code_box, corner_boxes

# Each paper has its own four marks, so that they alone give true millimetres. Printed sheets rely on these numbers.
FIRST_MARK = {"a4": 0, "letter": 4, "a3": 8}
DRAWING_PAGE, ANSWER_PAGE = 1, 2
# So has each page, so that it is known even if its code cannot be read.
_PAGE_OFFSETS = {DRAWING_PAGE: 0, ANSWER_PAGE: 12}
_DICTIONARY = cv2.aruco.getPredefinedDictionary(cv2.aruco.DICT_5X5_50)
_CODE = re.compile(r"POLYGON [12] ([0-9A-F]{6}) (\d{1,5})")


def _pattern(image: Any) -> Pattern:
    rows, columns = np.nonzero(image < 128)
    return [
        [bool(cell) for cell in row]
        for row in image[rows.min() : rows.max() + 1, columns.min() : columns.max() + 1] < 128
    ]


def marks(paper: str, page: int = DRAWING_PAGE) -> list[Pattern]:
    first = FIRST_MARK[paper] + _PAGE_OFFSETS[page]
    return [_pattern(cv2.aruco.generateImageMarker(_DICTIONARY, first + corner, 7)) for corner in range(4)]


def code(assignment: str, variant: int, version: int = 1) -> Pattern:
    settings = cv2.QRCodeEncoder.Params()
    settings.correction_level = cv2.QRCodeEncoder_CORRECT_LEVEL_Q
    return _pattern(cv2.QRCodeEncoder.create(settings).encode(f"POLYGON {version} {assignment} {variant}"))


def find_worksheet(pixels: Any) -> View | None:
    """The view that a worksheet's marks give, or None if there are none. With only two, it is not `measured`."""
    small, by = shrunk(pixels, 2000)
    grey = cv2.cvtColor(small, cv2.COLOR_RGB2GRAY)
    settings = cv2.aruco.DetectorParameters()
    settings.cornerRefinementMethod = cv2.aruco.CORNER_REFINE_SUBPIX
    settings.minMarkerPerimeterRate = 0.04
    settings.adaptiveThreshWinSizeMin, settings.adaptiveThreshWinSizeMax, settings.adaptiveThreshWinSizeStep = (
        13,
        43,
        30,
    )
    outlines, numbers, _ = cv2.aruco.ArucoDetector(_DICTIONARY, settings).detectMarkers(grey)
    seen = [] if numbers is None else [int(number) for number in np.ravel(numbers)]
    sets = [(paper, first + offset) for offset in _PAGE_OFFSETS.values() for paper, first in FIRST_MARK.items()]
    counts = {one: sum(0 <= number - one[1] < 4 for number in seen) for one in sets}
    paper, first = max(counts, key=counts.__getitem__)
    found = {number - first: outline for number, outline in zip(seen, outlines, strict=True) if 0 <= number - first < 4}
    if len(found) < 2:
        return None
    if len(found) < counts[paper, first] or sum(count > 2 for count in counts.values()) > 1:
        raise SubmissionError("there is more than one worksheet in the picture. Photograph one page at a time.")
    size = PAPERS[paper]
    boxes = [corner_boxes(size)[corner] for corner in found]
    page = [
        (x, size[1] - y)
        for b in boxes
        for x, y in ((b.left, b.top), (b.right, b.top), (b.right, b.bottom), (b.left, b.bottom))
    ]
    photo = (np.concatenate([np.reshape(outline, (4, 2)) for outline in found.values()]) + 0.5) * by
    to_photo = cv2.findHomography(np.array(page), photo.astype(float))[0]
    return View(to_photo, size, len(found) > 2, 0.0 if len(found) == 4 else 0.004)


def flattened(
    pixels: Any, to_photo: Any, corner: tuple[float, float], size: tuple[float, float], fineness: float
) -> Any:
    """Part of the paper, seen square on. Pixels count from their own middles, and views from their corners."""
    step = 1 / fineness
    onto = np.array([[step, 0, corner[0] + step / 2], [0, step, corner[1] + step / 2], [0, 0, 1]])
    matrix = np.array([[1, 0, -0.5], [0, 1, -0.5], [0, 0, 1]]) @ to_photo @ onto
    shape = round(size[0] * fineness), round(size[1] * fineness)
    return cv2.warpPerspective(
        pixels, matrix, shape, flags=cv2.INTER_LINEAR | cv2.WARP_INVERSE_MAP, borderMode=cv2.BORDER_REPLICATE
    )


def which_page(pixels: Any, view: View) -> int:
    """The page whose corner marks are most like those in the picture."""
    paper = next(name for name in FIRST_MARK if PAPERS[name] == view.size)
    seen = []
    for box in corner_boxes(view.size):
        patch = flattened(pixels, view.to_photo, (box.left, view.size[1] - box.top), (box.width, box.height), 7)
        squares = cv2.resize(cv2.cvtColor(patch, cv2.COLOR_RGB2GRAY), (7, 7), interpolation=cv2.INTER_AREA)
        seen.append(squares.mean() - squares)
    return max(_PAGE_OFFSETS, key=lambda page: float(np.array(seen)[np.array(marks(paper, page))].mean()))


def read_code(pixels: Any, view: View) -> tuple[str, int] | None:
    """The assignment and the variant."""
    box = code_box(view.size).grown(3)
    for fineness in (8, 5, 12):
        patch = flattened(pixels, view.to_photo, (box.left, view.size[1] - box.top), (box.width, box.height), fineness)
        grey = cv2.cvtColor(patch, cv2.COLOR_RGB2GRAY)
        light = cv2.blur(cv2.dilate(grey, np.ones((6 * fineness,) * 2, np.uint8)), (6 * fineness,) * 2)
        even = cv2.copyMakeBorder(cv2.divide(grey, light, scale=255), 20, 20, 20, 20, cv2.BORDER_CONSTANT, value=255)
        for detector in (cv2.QRCodeDetector(), cv2.QRCodeDetectorAruco()):
            if match := _CODE.fullmatch(detector.detectAndDecode(even)[0]):
                return match[1], int(match[2])
    return None
