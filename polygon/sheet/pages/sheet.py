"""Whole pages: the sheet and those that follow it, a page for each step, and a diagram alone."""

from collections.abc import Iterator, Sequence
from itertools import count

from polygon.errors import OutputError
from polygon.kernel.record import RecordedStep
from polygon.sheet.display import CONSTRUCTION, Caption, Item, Page, Text, bounds
from polygon.sheet.figure import Figure
from polygon.sheet.labels.fast import FastLabels
from polygon.sheet.layout.extents import extents
from polygon.sheet.layout.viewport import Box
from polygon.sheet.pages import booklet
from polygon.sheet.scaled_board import ScaledBoard
from polygon.sheet.style import palette
from polygon.sheet.text import typesetting
from polygon.sheet.text.sheet_text import SheetText

_CROP = 3.0
# The most paper that a diagram alone may take, each way.
_LARGEST = 5000.0


class Pages:
    def __init__(self, scaled: ScaledBoard, fast_labels: FastLabels | None = None) -> None:
        self.scaled, self.board, self.alone = scaled, scaled.board, scaled.options.diagram
        frames, field = scaled.layout.frames, scaled.layout.field
        field = Box(field.left - 3, field.bottom - 1, field.right + 3, field.top)
        if self.alone:
            # A diagram alone has free paper on three sides for its labels and details, and is cropped afterwards.
            frames = {self.alone: (frame := frames[self.alone])}
            extent = extents(self.board, scaled.options)[self.alone]
            extent.window = frame.window
            box = extent.box(frame.scale.per_mm)
            x, y = frame.origin.real, frame.origin.imag
            field = Box(x + box.left - 50, y + box.bottom - 10, x + box.right + 50, y + box.top + 45)
        if not self.alone or max(field.width, field.height) > _LARGEST:
            scaled.check_fit()
        self.figure = Figure(scaled.narrator, frames, scaled.layout.captions, field, scaled.options, fast_labels)
        self.text = SheetText(scaled)
        steps = self.board.steps[: scaled.until]
        self.shown_steps = [step for step in steps if self.alone in (None, step.diagram)]

    def notes(self) -> list[str]:
        notes = []
        labels = [item.shape.plain for item in self.figure.items if isinstance(item.shape, Text)]
        words = [sentence.template for step in self.board.steps for sentence in step.sentences]
        if absent := typesetting.missing("".join([self.board.title, *labels, *words])):
            codes = ", ".join(f"U+{ord(char):04X} {char}" for char in absent[:12])
            if len(absent) > 12:
                codes += ", …"
            notes.append(
                f"No font on this computer has {codes}, so each is drawn as a box. Install a font that has it."
            )
        if unplaced := len(self.figure.unplaced):
            notes.append(
                f"The drawing is too crowded for {unplaced} of its labels, which are left out. "
                "Use larger paper, or draw one diagram alone at a larger scale."
            )
        return notes

    def drawing(self, until: int | None = None, *, question: bool = False) -> list[Item]:
        """The figure as it stands after a step, or at the end. Every caption is there, to give a class its scales."""
        items = [item for item in self.figure.items if not item.passing] + self.figure.placed_keys
        if (until := until or self.scaled.until) is None:
            return items
        items = [item for item in items if item.step <= until or item.group.endswith("caption")]
        return [item for item in items if item.kind != CONSTRUCTION or not (question or self.scaled.options.question)]

    def growing(self) -> Iterator[tuple[RecordedStep, list[Item]]]:
        if not self.shown_steps:
            raise OutputError(f"The {self.alone} diagram has no steps before step {self.scaled.until}. Stop later.")
        return zip(self.shown_steps, booklet.growing(self.figure, self.shown_steps), strict=True)

    def sheet(self) -> Iterator[Page]:
        """The figure with its data and answers, then any tables and the numbered steps."""
        drawing = self.drawing()
        if self.alone:
            yield self.cropped(drawing, bounds(drawing))
        elif self.scaled.until:
            yield self.page([*drawing, *self.text.common_items, *self.text.blanks()])
        else:
            panel, overflow = self.text.answers()
            yield self.page([*drawing, *self.text.common_items, *panel])
            yield from map(self.page, self.text.following(with_answers=overflow))

    def steps(self) -> Iterator[Page]:
        panel, box, slide = self.scaled.layout.panel, bounds(self.figure.items), self.scaled.options.look.slide
        if self.alone:
            half = max(box.width, 150.0) / 2
            panel = Box(box.centre.real - half, box.bottom - 68, box.centre.real + half, box.bottom - 4)
        for step, items in self.growing():
            # A slide's panel is too shallow for the Coriolis key.
            placed = [item for item in self.figure.placed_keys if item.step == step.number and slide and not self.alone]
            zoom = 1.0 if self.alone else self.text.zoom
            items += [*placed, *booklet.narration(self.figure, step, panel, zoom, keyed=not placed)]
            caption = Caption(step.number, words=self.scaled.narrator.step(step))
            if self.alone:
                yield self.cropped(items, panel._replace(bottom=panel.bottom - 3, top=box.top), caption)
            else:
                yield self.page([*items, *self.text.common_items], caption=caption)

    def booklet(self) -> Iterator[Page]:
        yield from self.steps()
        yield from self.sheet()

    def one(self, number: int, *, steps: bool) -> Page:
        """A page of the sheet, or a step, by its number."""
        numbers = [step.number for step in self.shown_steps] if steps else count(1)
        return numbered(zip(numbers, self.steps() if steps else self.sheet(), strict=False), number, steps=steps)

    def page(self, items: Sequence[Item], box: Box | None = None, caption: Caption = Caption()) -> Page:  # noqa: B008
        """A page in the theme's colours, of the layout's size or else of just this box."""
        options, shift = self.scaled.options, -complex(box.left, box.bottom) if box else 0j
        shown = sorted(palette.themed(items, options), key=lambda item: item.layer)
        return Page(
            *((box.width, box.height) if box else self.scaled.layout.size),
            self.board.title,
            [item.moved(shift) for item in shown] if shift else shown,
            self.figure.scales,
            {name: frame.origin + shift for name, frame in self.figure.frames.items()},
            palette.paper(options),
            caption,
        )

    def cropped(self, items: Sequence[Item], box: Box, caption: Caption = Caption()) -> Page:  # noqa: B008
        return self.page(items, box.grown(_CROP), caption)


def numbered(pages: Iterator[tuple[int, Page]], number: int, *, steps: bool) -> Page:
    seen = []
    for own, page in pages:
        if own == number:
            return page
        seen.append(own)
    raise OutputError(f"There is no {'step' if steps else 'page'} {number}: they run from {seen[0]} to {seen[-1]}.")
