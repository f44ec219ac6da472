"""Bare pages, for formats that set their own type: each has the figure alone, and its words in its caption."""

from collections.abc import Iterator
from functools import cached_property

from polygon.kernel.record import RecordedStep
from polygon.sheet.display import Caption, Item, Page, bounds
from polygon.sheet.layout.viewport import Box
from polygon.sheet.pages.sheet import Pages, numbered
from polygon.sheet.scaled_board import ScaledBoard, question_steps
from polygon.sheet.text.rich import Atom, Rich


class Talk:
    """It has the same methods as `Pages`. Every page of a booklet is cropped alike, so nothing moves."""

    def __init__(self, pages: Pages) -> None:
        self.pages, self.figure, self.scaled = pages, pages.figure, pages.scaled

    @cached_property
    def _keys(self) -> dict[int, list[Item]]:
        """Each Coriolis key, where it found room, or else to the right of the figure."""
        box, found = bounds(self.figure.items), {}
        for number, key in self.figure.keys.items():
            beside = complex(box.right + 4 - bounds(key).left, box.centre.imag)
            placed = [item for item in self.figure.placed_keys if item.step == number]
            found[number] = placed or [item.moved(beside) for item in key]
        return found

    @cached_property
    def box(self) -> Box:
        return bounds([*self.figure.items, *(item for key in self._keys.values() for item in key)])

    def sheet(self) -> Iterator[Page]:
        drawing = self.pages.drawing()
        if self.scaled.options.question and not self.pages.alone:
            begun = {item.group for item in drawing if not item.group.endswith("caption")}
            drawing = [item for item in drawing if item.group.removesuffix(" caption") in begun]
        whole = self.scaled.until and not self.scaled.options.question
        yield self.pages.cropped(drawing, self.box if whole else bounds(drawing), closing(self.scaled))

    def steps(self) -> Iterator[Page]:
        for step, items in self.pages.growing():
            yield self.pages.cropped([*items, *self._keys.get(step.number, ())], self.box, self._caption(step))

    def booklet(self) -> Iterator[Page]:
        """The question, each step, and the finished figure with its answers."""
        scaled = self.scaled
        if scaled.options.question:
            yield from self.sheet()
            return
        if scaled.board.data and not self.pages.alone:
            question = self.pages.drawing(question_steps(scaled.board), question=True)
            question = [item for item in question if item.step <= question_steps(scaled.board)]
            yield self.pages.cropped(question, self.box, opening(scaled))
        yield from self.steps()
        yield self.pages.cropped(self.pages.drawing(), self.box, closing(scaled))

    def one(self, number: int, *, steps: bool) -> Page:
        pages = ((page.caption.step or 1, page) for page in (self.steps() if steps else self.sheet()))
        return numbered(pages, number, steps=steps)

    def _caption(self, step: RecordedStep) -> Caption:
        narrator, rows = self.scaled.narrator, tuple[tuple[Rich, ...], ...]()
        if (table := step.table) and not table.drawn:
            shown = len(table.columns) - table.later
            rows = tuple(tuple(map(narrator.rich, row[:shown])) for row in (table.columns, *table.rows))
        heading = f"Step {step.number} of {len(self.scaled.board.steps)}"
        return Caption(step.number, heading, narrator.step(step), table=rows, diagram=step.diagram)


def opening(scaled: ScaledBoard) -> Caption:
    words = (*scaled.narrator.data(), Atom(" "), *scaled.narrator.task(scaled.asked()))
    return Caption(0, "The problem", words, diagram=scaled.board.steps[0].diagram)


def closing(scaled: ScaledBoard) -> Caption:
    """What was asked for, or with no asks every answer. An unfinished figure sets them as a task."""
    if scaled.options.question:
        return opening(scaled)
    if scaled.until:
        return Caption(0, "Your turn", (Atom("Complete the construction. "), *scaled.narrator.task(scaled.asked())))
    own = [one for one in scaled.board.answers if scaled.options.diagram in (None, one.diagram)]
    stated = (scaled.narrator.answer(one) for one in [one for one in own if one.asked] or own)
    lines = tuple((*statement, *([Atom(" "), *sense] if sense else ())) for _, statement, sense in stated)
    return Caption(0, "Answers" if lines else "The finished figure", lines=lines)
