"""PNG, rendered from the PDF so that the two cannot differ."""

import io
import math
from collections.abc import Iterable

import pypdfium2

from polygon.sheet.display import Page
from polygon.sheet.options import Options
from polygon.writers import pdf

DPI = 200
_MOST_PIXELS = 40e6


def write(pages: Iterable[Page], options: Options) -> bytes:
    (page,) = pages
    dpi = min(DPI, math.floor(25.4 * math.sqrt(_MOST_PIXELS / (page.width * page.height))))
    document = pypdfium2.PdfDocument(pdf.write([page], options))
    data = io.BytesIO()
    try:
        document[0].render(scale=dpi / 72).to_pil().save(data, "PNG", dpi=(dpi, dpi))
    finally:
        document.close()
    return data.getvalue()
