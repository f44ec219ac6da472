"""PDF at true size, with searchable text and the same bytes every time."""

import io
import math
import threading
from collections.abc import Iterable
from functools import cache

from reportlab.lib.units import mm
from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.ttfonts import TTFont
from reportlab.pdfgen.canvas import Canvas

from polygon.sheet.display import Arc, Dot, Page, Pen, Shape, Stroke, Text, TextRun
from polygon.sheet.options import Options
from polygon.sheet.style.palette import WHITE
from polygon.sheet.text.fonts import Face, stix
from polygon.writers.glyph_outlines import outlines

# Every document reads its fonts through one shared cursor.
_FONTS = threading.RLock()


@cache
def _font(face: Face) -> str:
    name = f"polygon-{face.path.stem}"
    pdfmetrics.registerFont(TTFont(name, str(face.path)))
    return name


@cache
def _rgb(colour: str) -> str:
    return " ".join(f"{part / 255:.3g}" for part in bytes.fromhex(colour[1:]))


def _places(*places: complex) -> str:
    return " ".join(f"{place.real:.3f} {place.imag:.3f}" for place in places)


def _curve(arc: Arc) -> str:
    """An arc as cubic curves, each of an eighth of a turn at most."""
    pieces = max(1, math.ceil(abs(arc.sweep) / (math.pi / (4 if arc.radius > 3 else 2))))
    handle = 4j / 3 * math.tan(arc.sweep / pieces / 4)
    path = [f"{_places(arc.at(0))} m"]
    for index in range(pieces):
        start, end = arc.at(index / pieces), arc.at((index + 1) / pieces)
        path.append(f"{_places(start + handle * (start - arc.centre), end - handle * (end - arc.centre), end)} c")
    return " ".join(path)


def _painted(path: str, pen: Pen | None, fill: str | None) -> str:
    state = f"{_rgb(fill)} rg " if fill else ""
    if pen:
        state += f"{_rgb(pen.colour)} RG {pen.width} w [{' '.join(map(str, pen.dash))}] 0 d {0 if pen.dash else 1} J "
    return f"{state}{path} {('b' if pen else 'f') if fill else 'S'}"


def _outlines(run: TextRun, origin: complex) -> str:
    return " ".join(
        f"{_places(*points)} {letter.lower().replace('z', 'h')}" for letter, points in outlines([run], origin)
    )


def _text(canvas: Canvas, text: Text) -> str:
    code = [f"{_rgb(text.colour)} rg"]
    for run in text.runs:
        origin = text.origin + run.at
        setting = canvas.beginText(origin.real, origin.imag)
        setting.setFont(_font(run.face if run.face.simple else stix("upright")), run.size)
        if run.face.simple:
            setting.textOut(run.text)
            code.append(setting.getCode())
            continue
        # A shaped script is drawn as outlines, over an unseen character that stands for its text.
        setting.setTextRenderMode(3)
        setting.textOut("x")
        actual = ("\ufeff" + run.text).encode("utf-16-be").hex()
        code.append(f"{_outlines(run, text.origin)} f q /Span <</ActualText <{actual}>>> BDC {setting.getCode()} EMC Q")
    return " ".join(code)


def _code(canvas: Canvas, shape: Shape) -> str:
    match shape:
        case Stroke((first, *rest), pen, fill):
            return _painted(f"{_places(first)} m " + " ".join(f"{_places(point)} l" for point in rest), pen, fill)
        case Dot(centre, radius, pen, fill, _):
            return _painted(_curve(Arc(centre, radius, 0, math.tau, Pen("", 0))), pen, fill)
        case Arc():
            return _painted(_curve(shape), shape.pen, None)
        case Text():
            return _text(canvas, shape)
    raise ValueError("A stroke has no points.")


def write(pages: Iterable[Page], options: Options) -> bytes:
    with _FONTS:
        return _write(pages)


def _write(pages: Iterable[Page]) -> bytes:
    data = io.BytesIO()
    canvas = Canvas(data, invariant=True, pageCompression=1, initialFontName=_font(stix("upright")))  # type: ignore[arg-type]
    canvas.setCreator("Polygon")
    canvas.setAuthor("")
    canvas.setSubject("")
    canvas.setViewerPreference("PrintScaling", "None")
    # The pages of a booklet repeat most of their shapes.
    known: dict[Shape, str] = {}
    for page in pages:
        canvas.setTitle(page.title)
        canvas.setPageSize((page.width * mm, page.height * mm))
        canvas.scale(mm, mm)
        canvas.setLineJoin(1)
        shapes = [item.shape for item in page.items]
        if page.paper != WHITE:
            canvas.addLiteral(f"{_rgb(page.paper)} rg -1 -1 {page.width + 2:.3f} {page.height + 2:.3f} re f")
        canvas.addLiteral("\n".join(known.get(s) or known.setdefault(s, _code(canvas, s)) for s in shapes))
        canvas.showPage()
    canvas.save()
    return data.getvalue()
