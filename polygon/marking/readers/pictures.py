"""Photos and scans as pixels. Nothing else in the file is kept, so no location can reach an output."""

import io
import math
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import islice
from typing import Any, NamedTuple

import numpy as np
import pypdfium2
from PIL import ExifTags, Image, ImageOps, ImageSequence, TiffImagePlugin

from polygon.errors import SubmissionError, missing_extra
from polygon.marking import limits
from polygon.marking.readers.file_types import signature
from polygon.writers import png

# More pixels than this show no more of a pencil line.
_ENOUGH = 13e6
_SCANNED_DPI = 220
# The bit by which a TIFF marks a frame as a small copy of another.
_PREVIEW = 1
_DAMAGED = "the picture is damaged or cut short, and cannot be opened. Hand it in again."


class Picture(NamedTuple):
    """Rows of red, green and blue. A scan knows how many of its pixels make a millimetre."""

    pixels: Any
    per_mm: float | None = None


@contextmanager
def _image(data: bytes) -> Iterator[Image.Image]:
    """Any failure in opening or decoding it becomes a reason that a student can act on."""
    if data[4:8] == b"ftyp":
        try:
            import pi_heif
        except ImportError:
            raise SubmissionError(missing_extra("Reading HEIC", "photos")) from None
        pi_heif.register_heif_opener()
    try:
        with warnings.catch_warnings(action="ignore"):
            yield Image.open(io.BytesIO(data))
    except SubmissionError:
        raise
    except Image.DecompressionBombError:
        raise SubmissionError(_too_large()) from None
    except Exception:
        raise SubmissionError(_DAMAGED) from None


def _too_large() -> str:
    return f"the picture has over {limits.PIXELS // 10**6} megapixels. Save it smaller."


def _pages_of(image: Image.Image) -> list[int]:
    """Only a TIFF has pages. The further frames of any other picture are previews, or depth maps."""
    if not isinstance(image, TiffImagePlugin.TiffImageFile):
        return [0]
    pages = []
    for number, frame in enumerate(islice(ImageSequence.Iterator(image), 2 * limits.PAGES + 1)):
        assert isinstance(frame, TiffImagePlugin.TiffImageFile)
        if not frame.tag_v2.get(ExifTags.Base.NewSubfileType, 0) & _PREVIEW:
            pages.append(number)
    return pages or [0]


def read_picture(data: bytes, number: int = 1) -> Picture:
    """A page of a PDF or a TIFF, or any other picture."""
    if signature(data) == "pdf":
        return _read_pdf_page(data, number)
    with _image(data) as image:
        image.seek(_pages_of(image)[number - 1])
        if image.width * image.height > limits.PIXELS:
            raise SubmissionError(_too_large())
        width, dpi = image.width, image.info.get("dpi", (0, 0))[0]
        shrink = math.ceil(math.sqrt(image.width * image.height / _ENOUGH))
        image.draft("RGB", (image.width // shrink, image.height // shrink))
        drafted = image.width / width
        # A copy that is laid on white would have lost the orientation.
        ImageOps.exif_transpose(image, in_place=True)
        shrink = math.ceil(math.sqrt(image.width * image.height / _ENOUGH))
        flat = _on_white(image).reduce(shrink) if shrink > 1 else _on_white(image)
        return Picture(np.asarray(flat), float(dpi) / 25.4 * drafted / shrink if dpi > 99 else None)


def _on_white(image: Image.Image) -> Image.Image:
    if image.mode.startswith("I"):
        image = Image.fromarray((np.asarray(image) >> 8).astype(np.uint8))
    if not image.has_transparency_data:
        return image if image.mode == "RGB" else image.convert("RGB")
    white, image = Image.new("RGB", image.size, "white"), image.convert("RGBA")
    white.paste(image, mask=image)
    return white


@contextmanager
def _opened(data: bytes) -> Iterator[Any]:
    try:
        with png.opened(data) as document:
            yield document
    except pypdfium2.PdfiumError as error:
        why = "has a password" if "password" in str(error).lower() else "is damaged or cut short"
        raise SubmissionError(f"the PDF {why}, and cannot be opened. Hand it in again.") from None


def count_pages(data: bytes) -> int:
    if signature(data) == "pdf":
        with _opened(data) as document:
            count = len(document)
    else:
        with _image(data) as image:
            count = len(_pages_of(image))
    if count > limits.PAGES:
        raise SubmissionError(f"the file has {count} pages, and the most is {limits.PAGES}. Split it.")
    return count


def _read_pdf_page(data: bytes, number: int) -> Picture:
    with _opened(data) as document:
        page = document[number - 1]
        for image in page.get_objects([pypdfium2.raw.FPDF_PAGEOBJ_IMAGE]):
            size = image.get_px_size() if hasattr(image, "get_px_size") else image.get_size()
            if math.prod(size) > limits.PIXELS:
                raise SubmissionError(f"the page has over {limits.PIXELS // 10**6} megapixels. Scan it at 300 dpi.")
        width, height = page.get_size()
        # A photo that was put into a PDF may be given any size, so a small page is not drawn coarsely.
        scale = min(max(_SCANNED_DPI / 72, 2400 / max(width, height)), math.sqrt(_ENOUGH / (width * height)))
        return Picture(np.asarray(png.raster(page, 72 * scale)), scale * 72 / 25.4)
