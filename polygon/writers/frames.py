"""Pages as the frames of a film."""

from collections.abc import Iterable, Iterator
from typing import Any

from polygon.sheet.display import Page
from polygon.sheet.options import Options
from polygon.sheet.text.rich import plain
from polygon.writers import pdf, png
from polygon.writers.animation import begun, cues

# Characters read in a second.
_READING = 28


def _timed(pages: Iterable[Page], rate: float) -> Iterator[tuple[Page, float]]:
    for page in pages:
        count = round(cues(page)[1] * rate) if page.caption.step else 0
        yield from ((begun(page, frame / count), 1 / rate) for frame in range(1, count))
        yield (
            page,
            page.caption.seconds or (1 + len(plain(page.caption.words)) / _READING if page.caption.step else 5.0),
        )
        if not (page.caption.seconds or page.caption.step):
            # Pages of type follow the finished figure.
            return


def frames(pages: Iterable[Page], size: tuple[int, int], rate: float) -> Iterator[tuple[Any, float]]:
    """Pictures no larger than a size, all alike, each with its seconds. Lines grow at a rate of frames a second."""
    from PIL import Image

    pixels: tuple[int, int] | None = None
    for page, seconds in _timed(pages, rate):
        # Video wants an even number of pixels each way.
        per_mm = min(size[0] / page.width, size[1] / page.height)
        pixels = pixels or (2 * round(page.width * per_mm / 2), 2 * round(page.height * per_mm / 2))
        with png.opened(pdf.write([page], Options())) as document:
            drawn = png.raster(document[0], 25.4 * min(pixels[0] / page.width, pixels[1] / page.height))
        picture = Image.new("RGB", pixels, page.paper)
        picture.paste(drawn, (max(0, pixels[0] - drawn.width) // 2, max(0, pixels[1] - drawn.height) // 2))
        yield picture, seconds
