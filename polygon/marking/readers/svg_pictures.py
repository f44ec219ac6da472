"""The raster pictures that an SVG embeds, each the way round that it is shown."""

import base64
import io
import math
import warnings
from collections.abc import Iterable
from typing import NamedTuple
from urllib.parse import unquote_to_bytes
from xml.etree.ElementTree import Element

from PIL import Image

from polygon.errors import SubmissionError
from polygon.marking.readers import pictures, svg_shapes
from polygon.marking.readers.file_types import signature
from polygon.marking.readers.strokes import sound
from polygon.marking.readers.svg_shapes import Affine

# Each may have to be decoded, and one student's work is never in more pictures than this.
_MOST_PICTURES = 10
# A turn or a stretch that moves an angle by less than about 0.1° is not worth resampling for.
_UNCHANGED = 0.002
# Turning or stretching a picture adds blank corners, and must not add them without limit.
_MOST_PIXELS = 26e6
_LONGEST_SIDE = 20_000
# In the page's units. A picture smaller than this has been scaled away to nothing.
_LEAST_AREA = 1e-12


class ShownImage(NamedTuple):
    """An `image` element, the map from its own axes to the page's (y upwards), and its size, or 0 where it has none."""

    element: Element
    to_page: Affine
    size: complex


def is_linked(element: Element) -> bool:
    """Whether an `image` names a picture that is kept outside the file."""
    start = svg_shapes.link(element)[:500].strip().lower()
    return bool(start) and not start.startswith("data:")


def embedded(images: Iterable[ShownImage]) -> list[bytes]:
    """Largest on the page first. A picture that is shown more than once is given once, as its largest copy."""
    contents: dict[Element, tuple[bytes, complex]] = {}
    found: list[tuple[float, bytes, ShownImage]] = []
    for image in images:
        if image.element not in contents:
            data = _contents(image.element)
            contents[image.element] = data, _pixel_size(data)
        data, pixels = contents[image.element]
        width, height = image.size.real or pixels.real, image.size.imag or pixels.imag
        area = width * height * _area(image.to_page)
        if data and area > _LEAST_AREA and all(map(sound, (*image.to_page, image.size))):
            found.append((area, data, image))
    largest: dict[bytes, ShownImage] = {}
    for _, data, image in sorted(found, key=lambda one: -one[0]):
        largest.setdefault(data, image)
    return [_as_shown(data, image) for data, image in list(largest.items())[:_MOST_PICTURES]]


def _contents(element: Element) -> bytes:
    """Nothing, unless it embeds a raster picture. The bytes decide that, since the media type is often wrong."""
    header, _, body = svg_shapes.link(element).partition(",")
    data = b"" if is_linked(element) else unquote_to_bytes(body)
    if header.rstrip().lower().endswith("base64"):
        try:
            # Some programs leave off the padding, and too much does no harm.
            data = base64.b64decode(data + b"==")
        except ValueError:
            return b""
    return data if signature(data) == "picture" else b""


def _pixel_size(data: bytes) -> complex:
    """From the header alone. A damaged picture is still passed on, so that its reader can say what is wrong."""
    try:
        with warnings.catch_warnings(action="ignore"), Image.open(io.BytesIO(data)) as picture:
            return complex(*picture.size)
    except Exception:
        return 1 + 1j


def _area(affine: Affine) -> float:
    return abs((affine.x.conjugate() * affine.y).imag)


def _is_unchanged(across: complex, down: complex) -> bool:
    return abs(across.imag) + abs(down - 1j * across) < _UNCHANGED * across.real


def _as_shown(data: bytes, image: ShownImage) -> bytes:
    # Where a step along a row and a step down a column go on the page, with y downwards as in a picture.
    across, down = image.to_page.x.conjugate(), image.to_page.y.conjugate()
    stretched = "none" in image.element.get("preserveAspectRatio", "") and image.size.real and image.size.imag
    if not stretched and _is_unchanged(across, down):
        return data
    try:
        picture = Image.fromarray(pictures.read_picture(data).pixels)
    except SubmissionError:
        return data
    if stretched:
        across, down = across * image.size.real / picture.width, down * image.size.imag / picture.height
    if _is_unchanged(across, down):
        return data
    file = io.BytesIO()
    _resampled(picture, across, down).save(file, "PNG", compress_level=1)
    return file.getvalue()


def _resampled(picture: Image.Image, across: complex, down: complex) -> Image.Image:
    """On white, with pixels of the same area as before."""
    top, side = picture.width * across, picture.height * down
    corner = complex(min(top.real, 0) + min(side.real, 0), min(top.imag, 0) + min(side.imag, 0))
    width, height = abs(top.real) + abs(side.real), abs(top.imag) + abs(side.imag)
    determinant = (across.conjugate() * down).imag
    pixel = max(math.sqrt(max(abs(determinant), width * height / _MOST_PIXELS)), max(width, height) / _LONGEST_SIDE)
    # Pillow wants the inverse map, from each new pixel to its column and row in the old picture.
    steps = pixel, 1j * pixel, corner
    inverse = [(step.conjugate() * axis).imag / determinant for axis in (down, -across) for step in steps]
    size = max(round(width / pixel), 1), max(round(height / pixel), 1)
    return picture.transform(size, Image.Transform.AFFINE, inverse, Image.Resampling.BILINEAR, fillcolor="white")
