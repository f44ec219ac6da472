"""Whole pages: the sheet and those that follow it, a page for each step, and a diagram alone."""

from collections.abc import Iterator, Sequence
from itertools import count

from polygon.errors import OutputError
from polygon.sheet import booklet, palette, typeset
from polygon.sheet.display import Item, Page, Text, bounds
from polygon.sheet.figure import Figure
from polygon.sheet.layout import Box, extents
from polygon.sheet.lettering import Lettering
from polygon.sheet.script import Script

_CROP = 3.0
# The most paper that a diagram alone may take, each way.
_LARGEST = 5000.0


class Pages:
    def __init__(self, script: Script) -> None:
        self.script, self.board, self.alone = script, script.board, script.options.diagram
        frames, field = script.layout.frames, script.layout.field
        field = Box(field.left - 3, field.bottom - 1, field.right + 3, field.top)
        if self.alone:
            # A diagram alone has free paper on three sides for its labels and details, and is cropped afterwards.
            frames = {self.alone: (frame := frames[self.alone])}
            extent = extents(self.board, script.options)[self.alone]
            extent.window = frame.window
            box = extent.box(frame.scale.per_mm)
            x, y = frame.origin.real, frame.origin.imag
            field = Box(x + box.left - 50, y + box.bottom - 10, x + box.right + 50, y + box.top + 45)
        if not self.alone or max(field.width, field.height) > _LARGEST:
            script.check_fit()
        self.figure = Figure(script.narrator, frames, script.layout.captions, field, compass=script.options.compass)
        self.lettering = Lettering(script)
        self.shown_steps = [step for step in self.board.steps if self.alone in (None, step.diagram)]

    def notes(self) -> list[str]:
        notes = []
        labels = [item.shape.plain for item in self.figure.items if isinstance(item.shape, Text)]
        words = [sentence.template for step in self.board.steps for sentence in step.sentences]
        if absent := typeset.missing("".join([self.board.title, *labels, *words])):
            codes = ", ".join(f"U+{ord(char):04X} {char}" for char in absent[:12]) + ", …" * (len(absent) > 12)
            notes.append(
                f"No font on this computer has {codes}, so each is drawn as a box. Install a font that has it."
            )
        if unplaced := len(self.figure.unplaced):
            notes.append(
                f"The drawing is too crowded for {unplaced} of its labels, which are left out. "
                "Use larger paper, or draw one diagram alone at a larger scale."
            )
        return notes

    def sheet(self) -> Iterator[Page]:
        """The figure with its data and answers, then any tables and the numbered steps."""
        drawing = [item for item in self.figure.items if not item.passing] + self.figure.placed_keys
        if self.alone:
            yield self._cropped(drawing, bounds(drawing))
            return
        panel, overflow = self.lettering.answers()
        yield self._page([*drawing, *self.lettering.furniture, *panel])
        yield from map(self._page, self.lettering.following(with_answers=overflow))

    def steps(self) -> Iterator[Page]:
        panel, box = self.script.layout.panel, bounds(self.figure.items)
        if self.alone:
            half = max(box.width, 150.0) / 2
            panel = Box(box.centre.real - half, box.bottom - 68, box.centre.real + half, box.bottom - 4)
        for step, items in zip(self.shown_steps, booklet.growing(self.figure, self.shown_steps), strict=True):
            items += booklet.narration(self.figure, step, panel)
            if self.alone:
                yield self._cropped(items, panel._replace(bottom=panel.bottom - 3, top=box.top))
            else:
                yield self._page([*items, *self.lettering.furniture])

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
        raise OutputError(f"There is no {'step' if steps else 'page'} {number}: they run from {seen[0]} to {seen[-1]}.")

    def _page(self, items: Sequence[Item], size: tuple[float, float] | None = None) -> Page:
        if self.script.options.bw:
            items = [item._replace(shape=palette.recoloured(item.shape, palette.grey)) for item in items]
        width, height = size or self.script.layout.size
        return Page(width, height, self.board.title, sorted(items, key=lambda item: item.layer), self.figure.scales)

    def _cropped(self, items: Sequence[Item], box: Box) -> Page:
        shift = complex(_CROP - box.left, _CROP - box.bottom)
        return self._page([item.moved(shift) for item in items], (box.width + 2 * _CROP, box.height + 2 * _CROP))
