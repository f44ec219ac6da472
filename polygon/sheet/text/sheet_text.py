"""The type on a sheet round its diagrams, and the pages of type that follow it."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import groupby

from polygon.kernel.record import Answer
from polygon.sheet.display import Item
from polygon.sheet.layout.packing import COLUMN, EDGE, LINE, TITLE, WIDE
from polygon.sheet.layout.slides import SLIDE
from polygon.sheet.pages import legends
from polygon.sheet.scaled_board import ScaledBoard
from polygon.sheet.style import palette
from polygon.sheet.text import panels, typesetting
from polygon.sheet.text.panels import Block
from polygon.sheet.text.rich import Atom, Rich, bold, in_a_line


def _small(text: str, at: complex, align: float = 0.0) -> Item:
    return Item(typesetting.line((Atom(text),), 2.7, at, palette.DARK, align))


def _side_by_side(columns: list[Block], corner: complex, pitch: float) -> list[Item]:
    return [item for index, column in enumerate(columns) for item in column.at(corner + index * pitch)]


class SheetText:
    def __init__(self, scaled: ScaledBoard) -> None:
        self.scaled, self.board, self.narrator, self.layout = scaled, scaled.board, scaled.narrator, scaled.layout
        self.width, self.height = scaled.layout.size
        self.across, self.top = self.width - 2 * EDGE, self.height - EDGE - TITLE
        self.slide = scaled.options.look.slide
        # A slide is as large as the screen, so type on a wider one is set larger to look the same.
        self.zoom = self.width / SLIDE if self.slide else 1.0
        self.data_lines = 0 if self.slide else max(1, round((self.top - 1 - self.layout.field.top) / LINE))

    @cached_property
    def title(self) -> Item:
        """A long title is set smaller, and then cut short."""
        title: Rich = (Atom(self.board.title[:400], "bold"),)
        room, most = (
            self.across - (104 if self.width > WIDE and not self.slide else 0),
            6.4 * self.zoom if self.slide else 5.2,
        )
        size = max(3.4, min(most, most * (room - 5) / max(typesetting.width(title, most), 1.0)))
        if typesetting.width(title, size) > room:
            title = (*typesetting.wrap(title, size, room - 5)[0], Atom("…"))
        return Item(
            typesetting.line(title, size, complex(EDGE, self.height - (9.5 * self.zoom if self.slide else EDGE + 4.6)))
        )

    @cached_property
    def common_items(self) -> list[Item]:
        """What every page with the figure on it has: title, data, and the bar that checks the printer."""
        panel = self.layout.panel
        if self.slide:
            return [self.title, panels.rule(complex(panel.left, panel.top), panel.width)]
        start = complex(self.width - EDGE - 100, self.height - EDGE - 4.6 if self.width > WIDE else EDGE)
        data = panels.paragraph(self.narrator.data(), self.across + 3, most=self.data_lines)
        return [
            self.title,
            *data.at(complex(EDGE, self.top + 0.8)),
            panels.rule(complex(panel.left, panel.top), panel.width),
            *map(Item, legends.scale_bar(start, 10, 10)),
            _small("Print at actual size: this bar is 100 mm long", start + 100 + 2j, align=1),
        ]

    def blanks(self) -> list[Item]:
        """The panel of a figure that is left to a class: the task, and a blank for each answer that is asked for."""
        words: Rich = () if self.scaled.options.question else (Atom("Complete the construction. "),)
        words += (*self.narrator.data(), Atom(" ")) if self.slide else ()
        blank = Atom("\u00a0=\u00a0" + "_" * 10 + "\u2003 ")
        asked = [atom for one in self.scaled.asked() for atom in (*self.narrator.rich(one.symbol), blank)]
        return self.say((*words, Atom("Find:\u2003 "), *asked) if asked else words)

    def say(self, words: Rich, largest: float = 5.0) -> list[Item]:
        """A paragraph that fills the panel, as large as it can be."""
        panel = self.layout.panel
        for size in (largest * self.zoom, 4.3 * self.zoom, 3.7 * self.zoom, 3.1)[0 if self.slide else 2 :]:
            rows = int((panel.height - 1) / (LINE * size / panels.SIZE))
            if len(typesetting.wrap(words, size, panel.width - 3)) <= rows:
                break
        return panels.paragraph(words, panel.width, size, most=rows).at(complex(panel.left, panel.top - 1.5))

    def results(self, answers: Sequence[Answer], *, heavy: bool = True) -> Rich:
        """Some answers in a row, without their measurements."""
        stated = [self.narrator.answer(answer) for answer in answers]
        rows = [
            (*(bold(statement) if heavy else statement), *([Atom(" "), *sense] if sense else ()))
            for _, statement, sense in stated
        ]
        return in_a_line(rows)

    def answers(self) -> tuple[list[Item], bool]:
        """The panel of answers, and whether they overflow it. Then it shows what was asked, or else the first."""
        panel = self.layout.panel
        if self.slide:
            return self.say(self.results(self.scaled.asked() or self.board.answers)), True
        count = max(1, int(panel.width // COLUMN))
        pitch, height = (panel.width + 2) / count, panel.height + 0.5
        groups, items = self._answer_groups(pitch - 2), []
        columns = [column for group in groups for column in panels.columns(group, height)]
        if len(columns) > count:
            columns = panels.columns([block for group in groups for block in group], height)
        if overflow := len(columns) > count:
            groups = self._answer_groups(pitch - 2, asked_only=True) or groups
            columns = panels.columns([block for group in groups for block in group], height - LINE)[:count]
            items.append(_small("All the answers follow on the next page.", complex(panel.left, panel.bottom)))
        return items + _side_by_side(columns, complex(panel.left, panel.top - 1.2), pitch), overflow

    def _answer_groups(self, width: float, *, asked_only: bool = False) -> list[list[Block]]:
        groups = []
        for title, answers in self.scaled.answers().items():
            if answers := [answer for answer in answers if answer.asked or not asked_only]:
                groups.append([Block([], 1.3), panels.heading(title), *panels.answers(self.narrator, answers, width)])
        return groups

    def following(self, *, with_answers: bool) -> Iterator[list[Item]]:
        """Pages of answers and data that overflowed the sheet, of the vector table, and of the numbered steps."""
        count = max(1, int(self.across // 130))
        pitch, corner, room = (self.across + 6) / count, complex(EDGE, self.top), self.top - EDGE - 3
        wide: list[Block] = []
        if len(rows := typesetting.wrap(self.narrator.data(), panels.SIZE, self.across)) > self.data_lines:
            wide += [panels.paragraph(row, self.across + 4) for row in rows]
        tables = [step.table for step in self.board.steps if step.table and not step.table.drawn]
        for headings, alike in groupby(tables, key=lambda table: table.columns):
            wide.append(panels.heading("Vector table" if "Vector" in headings else "Table", 3.8))
            wide += panels.table(self.narrator, list(alike), self.across, finished=True, pitch=5.6)
        answers = [block for group in self._answer_groups(pitch - 6) for block in group] if with_answers else []
        steps = [panels.numbered(step.number, self.narrator.step(step), pitch - 6) for step in self.board.steps]
        pages = []
        for blocks, across in ((answers, count), (wide, 1), ([panels.heading("Steps", 3.8), *steps], count)):
            columns = panels.columns(blocks, room)
            pages += [columns[start : start + across] for start in range(0, len(columns), across)]
        for number, columns in enumerate(pages, 2):
            folio = _small(str(number), complex(self.width / 2, EDGE - 2), 0.5)
            yield [self.title, *_side_by_side(columns, corner, pitch), folio]
