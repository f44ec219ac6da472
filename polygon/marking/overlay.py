"""The student's own page, turned upright, with their vectors marked and the right construction laid over them."""

import io
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from PIL import Image

from polygon.marking.drawing import FINENESS, Drawing
from polygon.marking.judging.points import Judged, Outline
from polygon.marking.judging.verdicts import REVIEW
from polygon.marking.marker import drawing_error
from polygon.marking.marker.diagnosis import Diagnosis
from polygon.marking.marker.key import Key, place
from polygon.sheet.canvas import LabelPiece, LabelRequest, arrow
from polygon.sheet.display import INK, Dot, Item, Page, Pen, Shape, Stroke, bounds
from polygon.sheet.labels.placement import place_labels
from polygon.sheet.layout.viewport import Box
from polygon.sheet.options import Options
from polygon.sheet.style.palette import DARK, GREY, WHITE
from polygon.sheet.text import typesetting
from polygon.sheet.text.rich import Atom
from polygon.writers import pdf, png

_FINENESS = 6
_MARGIN, _KEY = 14.0, 9.0
_PENS = {
    "right": Pen("#009e73", 0.45),
    "follows": Pen("#0072b2", 0.45),
    "wrong": Pen("#d5200a", 0.9),
    "unseen": Pen("#a67400", 0.45),
}
_TRUE = Pen("#a0189a", 0.42, (1.8, 1.0))
_LEGEND = {"right": "right", "follows": "follows from your slip", "wrong": "wrong", "unseen": "not sure"}


class Backdrop(NamedTuple):
    """A flattened photo of the page, or else the lines of a drawing from software."""

    drawing: Drawing
    pixels: Any = None


def _true(key: Key, diagnosis: Diagnosis, outline: Outline) -> tuple[list[Shape], list[LabelRequest]]:
    """The right polygon, from the student's own pole and at their scale, with letters where theirs is elsewhere."""
    scale = float(drawing_error.drawings(diagnosis.reading[key.scales[outline.diagram]])[0]) * outline.zoom
    shapes: list[Shape] = []
    requests = []
    for goal in [goal for goal in key.goals_of(outline.diagram) if goal in key.needed or goal.name in outline.points]:
        for ends in [(one.tail, one.head) for one in goal.drawn] + [(end, goal.fix.point) for end in goal.fix.base]:
            tail, head = (outline.pole + place(end.value) / scale for end in ends)
            shapes += arrow(tail, head, _TRUE, 2.4)[: 2 if goal.drawn else 1] if abs(head - tail) > 0.5 else ()
        at = outline.pole + place(goal.fix.point.value) / scale
        if goal.name not in outline.points or abs(at - outline.points[goal.name]) > 3:
            requests.append(
                LabelRequest((LabelPiece(key.narrator.label(goal.fix.point), 0, _TRUE.colour),), (at,), "", 4.4)
            )
    return shapes, requests


def _own(key: Key, judged: Judged, outline: Outline) -> Iterator[Shape]:
    """A wrong point is crossed, so that it shows without colour."""
    sure = judged.marked.verdict != REVIEW
    faults = judged.diagnosis.faults if judged.diagnosis and sure else ()
    faulted = [goal for goal in key.goals if any(fault.item == goal.symbol for fault in faults)]
    blamed = {symbol for fault in faults for symbol in (fault.about, fault.seen)}
    for goal in [goal for goal in key.goals_of(outline.diagram) if goal.name in outline.points]:
        at = outline.drawn_at.get(goal.name, outline.points[goal.name])
        strokes, wrong = outline.strokes[goal.name], goal in faulted
        spoilt = any(key.follows(goal, one) for one in faulted if one is not goal)
        usual = _PENS["unseen" if not sure else "follows" if spoilt else "right"]
        for symbol, tail, head in strokes:
            yield Stroke((tail, head), _PENS["wrong"] if wrong and symbol in blamed else usual)
        yield Dot(at, 2.4 if wrong else 1.2, _PENS["wrong"] if wrong else usual, None)
        for way in (1 + 1j, 1 - 1j) if wrong else ():
            yield Stroke((at - 1.6 * way, at + 1.6 * way), _PENS["wrong"]._replace(width=0.5))


def _legend(width: float, standings: Sequence[tuple[str, Pen]]) -> Iterator[Shape]:
    yield Stroke((0j, complex(width), complex(width, _KEY), _KEY * 1j), None, WHITE)
    x = 4.0
    for words, pen in standings:
        yield Stroke((complex(x, 4.5), complex(x + 7, 4.5)), pen)
        yield (text := typesetting.line((Atom(words),), 3.6, complex(x + 8.5, 3.4), DARK))
        x += 14 + text.advance


def marks_on(key: Key | None, judged: Judged, *, hints: bool) -> list[Shape]:
    """What is drawn over the upright page. With hints, the right construction is left out."""
    shapes: list[Shape] = []
    requests: list[LabelRequest] = []
    for outline in judged.outlines:
        assert key is not None
        if judged.diagnosis and not hints and judged.marked.verdict != REVIEW:
            lines, letters = _true(key, judged.diagnosis, outline)
            shapes, requests = shapes + lines, requests + letters
        shapes += _own(key, judged, outline)
    if requests:
        items = [Item(shape, INK) for shape in shapes]
        shapes += [item.shape for item in place_labels(items, requests, bounds(items).grown(15), {})[0]]
    return sorted(shapes, key=lambda shape: _pen(shape).colour == _PENS["wrong"].colour)


def pens_used(shapes: Sequence[Shape]) -> list[tuple[str, Pen]]:
    """What each pen means."""
    used = [(words, _PENS[name]) for name, words in _LEGEND.items() if _PENS[name] in map(_pen, shapes)]
    return used + ([("the right construction", _TRUE)] if _TRUE in map(_pen, shapes) else [])


def draw_overlay(key: Key | None, judged: Judged, backdrop: Backdrop, *, hints: bool) -> bytes:
    """A JPEG with nothing of the photo's file in it."""
    shapes = marks_on(key, judged, hints=hints)
    ruled = [(one.start * judged.turn, one.end * judged.turn) for one in backdrop.drawing.segments]
    if backdrop.pixels is None:
        places = [end for line in ruled for end in line] or [0j]
        shapes[:0] = [Stroke(line, Pen(GREY, 0.25)) for line in ruled]
    else:
        size = complex(*backdrop.pixels.shape[1::-1]) / FINENESS
        places = [corner * judged.turn for corner in (0, size.real, size, size.imag * 1j)]
    paper = _around(places).grown(0 if backdrop.pixels is not None else _MARGIN)
    drawn = [at for shape in shapes for at in shape.outline() if paper.grown(60).holds(at)]
    # A worksheet's picture starts at the paper's own corner, so that `crop` can find any part of it.
    is_worksheet = backdrop.pixels is not None and backdrop.drawing.upright
    box = paper.around(_around(drawn).grown(4)) if drawn and not is_worksheet else paper
    box = box._replace(right=max(box.right, box.left + 150), bottom=box.bottom - _KEY)
    corner = complex(box.left, box.bottom)
    items = [*(Item(shape.moved(-corner)) for shape in shapes), *map(Item, _legend(box.width, pens_used(shapes)))]
    with png.opened(pdf.write([Page(box.width, box.height, "", items, {})], Options())) as document:
        ink = png.raster(document[0], _FINENESS * 25.4, clear=True)
    picture = Image.new("RGB", ink.size, "white")
    if backdrop.pixels is not None:
        # From the picture's pixels, y downwards, to the upright page, and back through the turn to the photo's.
        back, top = FINENESS / judged.turn, complex(box.left, box.top)
        across, down, origin = back / _FINENESS, -1j * back / _FINENESS, back * top
        matrix = (across.real, down.real, origin.real, -across.imag, -down.imag, backdrop.pixels.shape[0] - origin.imag)
        photo = Image.fromarray(backdrop.pixels)
        picture = photo.transform(
            ink.size, Image.Transform.AFFINE, matrix, Image.Resampling.BILINEAR, fillcolor="white"
        )
    picture.paste(ink, mask=ink)
    data = io.BytesIO()
    picture.save(data, "JPEG", quality=82)
    return data.getvalue()


def crop(picture: bytes, box: Box) -> bytes:
    """Part of a worksheet's marked picture, as a JPEG. The box is in the page's millimetres."""
    with Image.open(io.BytesIO(picture)) as whole:
        top = whole.height / _FINENESS - _KEY
        left, upper, right, lower = (
            round(_FINENESS * side) for side in (box.left, top - box.top, box.right, top - box.bottom)
        )
        data = io.BytesIO()
        whole.crop((left, upper, right, lower)).save(data, "JPEG", quality=85)
    return data.getvalue()


def _pen(shape: Shape) -> Pen:
    return getattr(shape, "pen", None) or Pen("", 0)


def _around(places: Sequence[complex]) -> Box:
    xs, ys = [place.real for place in places], [place.imag for place in places]
    return Box(min(xs), min(ys), max(xs), max(ys))
