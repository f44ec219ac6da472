"""Parts of a worksheet that were not read, as pictures for a web page."""

import base64
from collections.abc import Iterable, Iterator
from html import escape

from polygon.marking.job_cache import JobCache
from polygon.marking.jobs import Crop


def embedded(jpeg: bytes) -> str:
    return "data:image/jpeg;base64," + base64.b64encode(jpeg).decode()


def crop_images(crops: Iterable[Crop], cache: JobCache, *, fill_width: bool = False) -> Iterator[str]:
    """An HTML image for each crop whose page is in the cache."""
    for one in crops:
        # Typed answers are marked without the libraries that draw.
        from polygon.marking.overlay import crop

        if picture := cache.picture(one.job, one.number):
            width = ' width="100%"' if fill_width else ""
            yield f'<img alt="{escape(one.caption)}"{width} src="{embedded(crop(picture, one.box))}">'
