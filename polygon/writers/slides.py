"""PowerPoint: a 16:9 slide for each page, of shapes that can be edited, with its words beneath and in the notes."""

import io
from collections.abc import Iterable, Sequence
from typing import Any
from zipfile import ZIP_DEFLATED, ZipFile, ZipInfo

from pptx import Presentation
from pptx.dml.color import RGBColor
from pptx.enum.text import MSO_ANCHOR, PP_ALIGN
from pptx.oxml import parse_xml
from pptx.oxml.ns import nsdecls
from pptx.util import Emu, Pt

from polygon.sheet.display import Caption, Page
from polygon.sheet.layout.viewport import Box
from polygon.sheet.options import Options
from polygon.sheet.style import palette
from polygon.sheet.text import typesetting
from polygon.sheet.text.rich import Atom, Rich, in_a_line, plain
from polygon.writers import drawingml
from polygon.writers.arrows import with_heads
from polygon.writers.drawingml import EMU

# In millimetres from the top left, so that a box's `bottom` is its upper edge.
_SLIDE = Box(0, 0, 12192000 / EMU, 6858000 / EMU)
_TITLE, _FIGURE, _WORDS = Box(9, 3, 330, 18), Box(6, 18, 333, 149), Box(9, 150, 330, 188)
_TITLE_ONLY = 5
_PLAIN_TABLE = "{2D5ABB26-0587-4C30-8999-92F81FD0307C}"


def _emu(box: Box) -> list[Emu]:
    return [Emu(round(EMU * one)) for one in (box.left, box.bottom, box.width, box.height)]


def _parsed(markup: str) -> list[Any]:
    return list(parse_xml(f"<p:spTree {nsdecls('a', 'p')}>{markup}</p:spTree>"))


def _deck(page: Page) -> tuple[Any, Any]:
    """The library's template is 4:3, so its one layout that is kept is set out again."""
    deck: Any = Presentation()
    _, _, deck.slide_width, deck.slide_height = _emu(_SLIDE)
    deck.core_properties.title, deck.core_properties.comments = _printable(page.title)[:250], ""
    deck.core_properties.author = deck.core_properties.last_modified_by = ""
    layout = deck.slide_layouts[_TITLE_ONLY]
    for other in [one for one in deck.slide_layouts if one.name != layout.name]:
        deck.slide_layouts.remove(other)
    for shape in deck.slide_master.placeholders:
        shape.left, shape.top, shape.width, shape.height = (
            shape.left * 4 // 3,
            shape.top,
            shape.width * 4 // 3,
            shape.height,
        )
    title = layout.placeholders[0]
    title.left, title.top, title.width, title.height = _emu(_TITLE)
    deck.slide_master.background.fill.solid()
    deck.slide_master.background.fill.fore_color.rgb = RGBColor.from_string(page.paper[1:])  # type: ignore[no-untyped-call]
    return deck, layout


def _printable(text: str) -> str:
    return "".join(char if char.isprintable() else " " for char in text)


def _fill(frame: Any, rich: Rich, size: float, ink: str) -> None:
    frame.margin_left = frame.margin_right = frame.margin_top = frame.margin_bottom = 0
    frame.word_wrap, frame.paragraphs[0].alignment = True, PP_ALIGN.LEFT
    frame.paragraphs[0]._p.extend(_parsed(drawingml.runs(rich, size, ink)))


def _fitted(rich: Rich, box: Box, largest: float) -> float:
    sizes = [largest * 0.93**step for step in range(14)]
    return next(
        (s for s in sizes if 1.3 * s * len(typesetting.wrap(rich, s, 0.96 * box.width)) <= box.height), sizes[-1]
    )


def _table(slide: Any, rows: Sequence[Sequence[Rich]], box: Box, ink: str) -> None:
    widths = [max(typesetting.width(cell, 1.0) for cell in column) + 1.6 for column in zip(*rows, strict=True)]
    size = min(5.0, box.width / sum(widths), box.height / len(rows) / 1.3)
    table = slide.shapes.add_table(
        len(rows), len(widths), *_emu(box._replace(top=box.bottom + 1.3 * size * len(rows)))
    ).table
    table._tbl.tblPr[0].text = _PLAIN_TABLE
    for column, width in zip(table.columns, widths, strict=True):
        column.width = round(EMU * box.width * width / sum(widths))
    for number, row in enumerate(rows):
        for column, words in enumerate(row):
            cell = table.cell(number, column)
            cell.margin_left = cell.margin_right = cell.margin_top = cell.margin_bottom = 0
            heavy = tuple(atom._replace(style="bold") for atom in words)
            _fill(cell.text_frame, (words if number else heavy) or (Atom(" "),), size, ink)


def _say(slide: Any, caption: Caption, ink: str) -> None:
    words, box = (Atom(f"{caption.heading}. ", "bold"), *caption.words, *in_a_line(caption.lines)), _WORDS
    if caption.table:
        box = _WORDS._replace(right=_WORDS.left + 0.4 * _WORDS.width)
        _table(slide, caption.table, _WORDS._replace(left=box.right + 6), ink)
    shape = slide.shapes.add_textbox(*_emu(box))
    shape.name = "Narration"
    _fill(shape.text_frame, words, _fitted(words, box, 7.0), ink)
    lines = [
        caption.words,
        *caption.lines,
        *(tuple(a for cell in row for a in (*cell, Atom("  "))) for row in caption.table),
    ]
    slide.notes_slide.notes_text_frame.text = "\n".join(_printable(plain(line)).strip() for line in lines if line)


def write(pages: Iterable[Page], options: Options) -> bytes:
    pages, data = list(pages), io.BytesIO()
    ink = palette.on_dark(palette.BLACK) if options.look.dark else palette.BLACK
    deck, layout = _deck(pages[0])
    for page in pages:
        slide, title = deck.slides.add_slide(layout), (Atom(page.title[:400], "bold"),)
        _fill(slide.shapes.title.text_frame, title, _fitted(title, _TITLE, Pt(28) / EMU), ink)
        slide.shapes.title.text_frame.vertical_anchor = MSO_ANCHOR.MIDDLE
        _say(slide, page.caption, ink)
        zoom = min(_FIGURE.width / page.width, _FIGURE.height / page.height, 2.0)
        shapes = drawingml.SlideShapes(_FIGURE.centre - zoom * complex(page.width, page.height) / 2, page.height, zoom)
        markup = (shapes.markup(*tipped, number) for number, tipped in enumerate(with_heads(page.items), 100))
        slide.shapes._spTree.extend(_parsed("".join(markup)))
    deck.save(data)
    return _undated(data)


def _undated(archive: io.BytesIO) -> bytes:
    """So that the same slides give the same bytes."""
    data = io.BytesIO()
    with ZipFile(archive) as old, ZipFile(data, "w") as new:
        for name in old.namelist():
            new.writestr(ZipInfo(name), old.read(name), ZIP_DEFLATED)
    return data.getvalue()
