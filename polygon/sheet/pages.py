"""Whole pages: the sheet with the pages that follow it, a page for each step, and a diagram alone."""

from collections.abc import Iterator, Sequence
from functools import cached_property, partial
from itertools import count

from polygon.errors import OutputError
from polygon.kernel.record import Step
from polygon.sheet import keys, palette, panels, typeset
from polygon.sheet.display import GLOW, GROUND, INK, LABEL, PENCIL, Item, Page, Pen, Stroke, bounds
from polygon.sheet.figure import Figure
from polygon.sheet.layout import COLUMN, EDGE, LINE, TITLE, WIDE, Box, extents
from polygon.sheet.panels import Block
from polygon.sheet.rich import Atom
from polygon.sheet.script import Script

_RECEDED = 0.42
_CROP = 3.0
# The most paper that a diagram alone may take, each way.
_LARGEST = 5000.0


class Pages:
    def __init__(self, script: Script) -> None:
        self.script, self.board, self.narrator = script, script.board, script.narrator
        self.layout, self.alone = script.layout, script.options.diagram
        self.width, self.height = self.layout.size
        frames, captions, field = self.layout.frames, self.layout.captions, self.layout.field
        field = Box(field.left - 3, field.bottom - 1, field.right + 3, field.top)
        if self.alone:
            frames = {self.alone: frames[self.alone]}
            box, origin = (
                extents(self.board)[self.alone].box(frames[self.alone].scale.per_mm),
                frames[self.alone].origin,
            )
            field = Box(
                origin.real + box.left - 50,
                origin.imag + box.bottom - 10,
                origin.real + box.right + 50,
                origin.imag + box.top + 45,
            )
        if not self.alone or max(field.width, field.height) > _LARGEST:
            script.check_fit()
        self.figure = Figure(self.narrator, frames, captions, field, compass=script.options.compass)
        self.shown_steps = [step for step in self.board.steps if self.alone in (None, step.diagram)]

    def notes(self) -> list[str]:
        notes = []
        texts = [
            self.board.title,
            *(
                self.narrator.plain(step.sentences and tuple(step.sentences))
                for step in self.board.steps
                if not self.board.data
            ),
        ]
        if absent := typeset.missing("".join(texts)):
            codes = ", ".join(f"U+{ord(char):04X} {char}" for char in absent[:8])
            notes.append(
                f"No font on this computer has {codes}, so a box is drawn for each. Install a font that does."
            )
        if self.figure.unplaced:
            notes.append(
                f"{len(self.figure.unplaced)} labels found no room and are left out. Use larger paper, or draw one diagram alone."
            )
        return notes

    def sheet(self) -> Iterator[Page]:
        """The figure with its data and answers, then any tables and the numbered steps."""
        drawing = [item for item in self.figure.items if not item.passing] + self.figure.placed_keys
        if self.alone:
            yield self._cropped(drawing, bounds(drawing))
            return
        panel, overflow = self._answers()
        yield self._page([*drawing, *self._furniture, *panel])
        yield from self._following(overflow)

    def steps(self) -> Iterator[Page]:
        """The same figure growing: new marks stand out, and earlier ones recede."""
        items = self.figure.items
        receded = [
            item._replace(
                shape=palette.recoloured(
                    item.shape,
                    partial(
                        palette.tint, strength=_RECEDED if item.layer != PENCIL and item.layer != LABEL else 0.6
                    ),
                )
            )
            for item in items
        ]
        box = bounds(items)
        panel = self.layout.panel
        if self.alone:
            width = max(box.width, 150.0)
            panel = Box(
                box.centre.real - width / 2, box.bottom - 62, box.centre.real + width / 2, box.bottom - 4
            )
        for step in self.shown_steps:
            shown = []
            for item, faint in zip(items, receded, strict=True):
                if item.step == step.number:
                    shown += [item, *_glow(item)] if item.layer == PENCIL else [item]
                elif item.step < step.number and not item.passing:
                    lit = item.group == "space" and item.owner in step.about
                    shown += (
                        [item, *_glow(item)] if lit else [item if item.group.endswith("caption") else faint]
                    )
            shown += self._narration(step, panel)
            if self.alone:
                yield self._cropped(shown, Box(panel.left, panel.bottom, panel.right, box.top))
            else:
                yield self._page([*shown, *self._furniture])

    def booklet(self) -> Iterator[Page]:
        yield from self.steps()
        yield from self.sheet()

    def one(self, number: int, *, steps: bool) -> Page:
        """A page of the sheet, or a step, by its number."""
        numbers = [step.number for step in self.shown_steps] if steps else count(1)
        seen = []
        for own, page in zip(numbers, self.steps() if steps else self.sheet(), strict=False):
            if own == number:
                return page
            seen.append(own)
        what = "step" if steps else "page"
        raise OutputError(f"There is no {what} {number}: they run from {seen[0]} to {seen[-1]}.")

    def _page(self, items: Sequence[Item], size: tuple[float, float] | None = None) -> Page:
        if self.script.options.bw:
            items = [item._replace(shape=palette.recoloured(item.shape, palette.grey)) for item in items]
        scales = {
            name: scale
            for name, scale in self.figure.scales.items()
            if any(item.group == name for item in items)
        }
        return Page(
            *(size or self.layout.size), self.board.title, sorted(items, key=lambda item: item.layer), scales
        )

    def _cropped(self, items: Sequence[Item], box: Box) -> Page:
        shift = complex(_CROP - box.left, _CROP - box.bottom)
        return self._page(
            [item.moved(shift) for item in items], (box.width + 2 * _CROP, box.height + 2 * _CROP)
        )

    def _title(self) -> list[Item]:
        """A long title is set smaller, and then cut short."""
        title, room = (Atom(self.board.title[:400], "bold"),), self.width - 2 * EDGE
        room -= 104 if self.width > WIDE else 0
        size = max(3.4, min(5.2, 5.2 * (room - 5) / max(typeset.width(title, 5.2), 1.0)))
        if typeset.width(title, size) > room:
            title = (*typeset.wrap(title, size, room - 5)[0], Atom("…"))
        return [Item(typeset.line(title, size, complex(EDGE, self.height - EDGE - 4.6)))]

    @cached_property
    def _data(self) -> tuple[Block, bool]:
        """The given data, and whether it had to be cut short."""
        data, room = self.narrator.data(), self.width - 2 * EDGE + 3
        most = max(1, round((self.height - EDGE - TITLE - 1 - self.layout.field.top) / LINE))
        return panels.paragraph(data, room, most=most), len(typeset.wrap(data, panels.SIZE, room - 3)) > most

    @cached_property
    def _furniture(self) -> list[Item]:
        start = complex(self.width - EDGE - 100, self.height - EDGE - 4.6 if self.width > WIDE else EDGE)
        check = (Atom("Print at actual size: this bar is 100 mm long"),)
        return [
            *self._title(),
            *self._data[0].at(complex(EDGE, self.height - EDGE - TITLE + 0.8)),
            panels.rule(complex(EDGE, self.layout.panel.top), self.layout.panel.width),
            *map(Item, keys.scale_bar(start, 10, 10)),
            Item(typeset.line(check, 2.7, start + 100 + 2j, palette.DARK, align=1)),
        ]

    def _answer_blocks(self, width: float, *, asked_only: bool = False) -> list[list[Block]]:
        groups = []
        for title, answers in self.script.answers().items():
            if answers := [answer for answer in answers if answer.asked or not asked_only]:
                groups.append([panels.heading(title), *panels.answers(self.narrator, answers, width)])
        return groups

    def _answers(self) -> tuple[list[Item], bool]:
        """The panel of answers, and whether they overflow it. Then it shows what was asked, or the first."""
        panel = self.layout.panel
        across = int(panel.width // COLUMN)
        pitch, height = (panel.width + 2) / across, panel.height - 2
        groups = self._answer_blocks(pitch - 2)
        columns = [column for group in groups for column in panels.columns(group, height)]
        if len(columns) > across:
            columns = panels.columns([block for group in groups for block in group], height)
        items = []
        if overflow := len(columns) > across:
            groups = self._answer_blocks(pitch - 2, asked_only=True) or groups
            columns = panels.columns([block for group in groups for block in group], height)[:across]
            more = (Atom("All the answers are on the next page.", "italic"),)
            items.append(Item(typeset.line(more, 2.7, complex(EDGE, panel.bottom - 2), palette.DARK)))
        for index, column in enumerate(columns):
            items += column.at(complex(panel.left + index * pitch, panel.top - 1.5))
        return items, overflow

    def _following(self, overflow: bool) -> Iterator[Page]:
        """Wide blocks run across the page, and the numbered steps down columns after them."""
        width, top = self.width - 2 * EDGE, self.height - EDGE - TITLE
        across = max(1, int(width // 130))
        pitch = (width + 6) / across
        wide: list[Block] = []
        if self._data[1]:
            rows = typeset.wrap(self.narrator.data(), panels.SIZE, width - 3)
            wide += [panels.paragraph(row, width + 3) for row in rows]
        if tables := [step.table for step in self.board.steps if step.table]:
            wide += [
                panels.heading("Vector table", 3.8),
                *panels.table(self.narrator, tables, width, finished=True),
            ]
        narrow = [block for group in self._answer_blocks(pitch - 6) for block in group] if overflow else []
        narrow.append(panels.heading("Steps", 3.8, 2.0 if narrow else 0.0))
        narrow += [
            panels.numbered(step.number, self.narrator.step(step), pitch - 6) for step in self.board.steps
        ]
        room = top - EDGE - 3
        sheets = [column.at(complex(EDGE, top)) for column in panels.columns(wide, room)]
        columns = panels.columns(narrow, room)
        runs = [
            [
                item
                for index, column in enumerate(columns[start : start + across])
                for item in column.at(complex(EDGE + index * pitch, top))
            ]
            for start in range(0, len(columns), across)
        ]
        for number, items in enumerate(runs + sheets if overflow else sheets + runs, 2):
            folio = typeset.line(
                (Atom(str(number)),), 2.7, complex(self.width / 2, EDGE - 2), palette.DARK, 0.5
            )
            yield self._page([*self._title(), *items, Item(folio)])

    def _narration(self, step: Step, panel: Box) -> list[Item]:
        """The words of a step, beside its table or its Coriolis key, or over them on a narrow page."""
        width, corner = panel.width, complex(panel.left, panel.top - 1.5)
        items, below = [], Block([], 0.0)
        if key := self.figure.keys.get(step.number):
            box = bounds(key)
            items = [
                item.moved(complex(panel.right - box.right - 8, panel.top - 1.5 - box.top)) for item in key
            ]
            width -= box.width + 16
        elif step.table:
            room = min(panel.width, 175.0)
            pitch = max(LINE, min(5.0, (panel.height - 2) / (len(step.table.rows) + 1)))
            table = panels.stacked(
                panels.table(self.narrator, [step.table], room, finished=False, pitch=pitch)
            )
            wide = bounds(table.items).width
            if panel.width - wide < 90:
                below = table
            elif table.height <= panel.height + 1:
                items, width = table.at(complex(panel.right - wide, panel.top - 1)), panel.width - wide - 6
        title = panels.heading(f"Step {step.number} of {len(self.board.steps)}", 3.6)
        for size in (4.3, 3.9, 3.5, 3.1, 2.7):
            words = panels.paragraph(self.narrator.step(step), min(width, 245.0), size)
            if title.height + words.height + below.height <= panel.height:
                break
        blocks = (
            [title, words, below]
            if title.height + words.height + below.height <= panel.height
            else [title, words]
        )
        return [item._replace(step=step.number) for item in (*items, *panels.stacked(blocks).at(corner))]


def _glow(item: Item) -> list[Item]:
    """A highlighter's stroke under a line."""
    shape = item.shape
    if item.layer not in (INK, GROUND, PENCIL) and not (isinstance(shape, Stroke) and shape.fill):
        return []
    pen = getattr(shape, "pen", None)
    if pen is None or (pen.width < 0.45 and item.layer != PENCIL) or pen.width < palette.FAINT:
        return []
    glow = Pen(palette.HIGHLIGHT, 1.3 if item.layer == PENCIL else 2.8)
    return [item._replace(shape=Stroke(shape.outline(), glow), layer=GLOW)]
