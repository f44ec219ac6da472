"""Blocks of type: headings, paragraphs, answers and tables. Each hangs down and to the right from the origin."""

from collections.abc import Sequence
from typing import NamedTuple

from polygon.kernel.record import Answer, Table
from polygon.sheet.display import GLOW, Item, Pen, Stroke
from polygon.sheet.layout.packing import LINE
from polygon.sheet.style.palette import DARK, FAINT, GREY, HIGHLIGHT
from polygon.sheet.text import typesetting
from polygon.sheet.text.narration import Narrator
from polygon.sheet.text.rich import Atom, Rich, bold

SIZE = 3.1


class Block(NamedTuple):
    """A block that `leads` stays with the one after it."""

    items: list[Item]
    height: float
    leads: bool = False

    def at(self, corner: complex) -> list[Item]:
        return [item.moved(corner) for item in self.items]


def rule(start: complex, length: float, width: float = FAINT) -> Item:
    return Item(Stroke((start, start + length), Pen(GREY, width)))


def paragraph(text: Rich, width: float, size: float = SIZE, indent: float = 0.0, most: int | None = None) -> Block:
    """Text that is longer than `most` lines is cut short, with an ellipsis."""
    pitch, rows = LINE * size / SIZE, typesetting.wrap(text, size, width - indent - 3)
    if most is not None and len(rows) > most:
        rows[most - 1 :] = [(*rows[most - 1], Atom("…"))]
    items = [
        Item(typesetting.line(row, size, complex(indent, -(index + 0.7) * pitch))) for index, row in enumerate(rows)
    ]
    return Block(items, len(rows) * pitch)


def heading(text: str, size: float = SIZE, space: float = 0.0) -> Block:
    pitch = LINE * size / SIZE
    return Block(
        [Item(typesetting.line((Atom(text, "bold"),), size, -1j * (space + 0.7 * pitch)))], space + pitch, True
    )


def numbered(number: int, text: Rich, width: float) -> Block:
    block = paragraph(text, width, 3.3, indent=8.0)
    label = typesetting.line((Atom(f"{number}.", "bold"),), 3.3, 6.3 - 0.7j * LINE * 3.3 / SIZE, align=1)
    return Block([item._replace(step=number) for item in (Item(label), *block.items)], block.height + 1.3)


def answers(narrator: Narrator, found: Sequence[Answer], width: float) -> list[Block]:
    """A line each, with the results in one column. What was asked for is bold, and highlighted."""
    rows = [narrator.answer(answer) for answer in found]
    indent = max((typesetting.width(lead, SIZE) + 1.0 for lead, _, _ in rows if lead), default=0.0)
    blocks = []
    for answer, (lead, statement, sense) in zip(found, rows, strict=True):
        statement, start = bold(statement) if answer.asked else statement, indent if lead else 0.0
        block = paragraph((*statement, Atom("\u2009 " if answer.asked else " "), *sense), width + 3, indent=start)
        if lead:
            block.items.insert(0, Item(typesetting.line(lead, SIZE, indent - 1.0 - 0.7j * LINE, DARK, align=1)))
        if answer.asked:
            right = min(start + typesetting.width(statement, SIZE) + 0.4, width)
            corners = ((start - 0.6, -0.3), (right, -0.3), (right, 0.1 - LINE), (start - 0.6, 0.1 - LINE))
            block.items.insert(0, Item(Stroke(tuple(complex(*c) for c in corners), None, HIGHLIGHT), GLOW))
        blocks.append(block)
    return blocks


def table(
    narrator: Narrator, tables: Sequence[Table], width: float, *, finished: bool, pitch: float = 5.0
) -> list[Block]:
    """The header and then each table's rows, under its heading if it is finished. Long cells wrap."""
    columns = tables[0].columns[: len(tables[0].columns) - (0 if finished else tables[0].later)]
    header: list[Rich] = [(Atom(column, "bold"),) for column in columns]
    bodies = [[[narrator.rich(cell) for cell in row[: len(columns)]] for row in one.rows] for one in tables]
    rows = [header, *(row for body in bodies for row in body)]
    widths = [max(typesetting.width(row[column], SIZE) for row in rows) + 4.5 for column in range(len(columns))]
    if sum(widths) > width or finished:
        # Spare room is shared evenly, and a shortage falls on the widest columns.
        weights = [1.0 if sum(widths) <= width else own**2 for own in widths]
        widths = [
            own + (width - sum(widths)) * weight / sum(weights) for own, weight in zip(widths, weights, strict=True)
        ]

    def line(cells: Sequence[Rich]) -> Block:
        blocks = [paragraph(cell, own) for cell, own in zip(cells, widths, strict=True)]
        items = [
            item for index, block in enumerate(blocks) for item in block.at(sum(widths[:index]) - 0.5j * (pitch - LINE))
        ]
        return Block(items, max(LINE, *(block.height for block in blocks)) + pitch - LINE)

    top = line(header)
    blocks = [Block([*top.items, rule(-1j * top.height, sum(widths), 0.3)], top.height + 0.4, True)]
    for one, body in zip(tables, bodies, strict=True):
        if finished:
            title = paragraph(narrator.rich(one.heading), width, 3.4)
            blocks.append(Block(title.at(-1.2j), title.height + 1.8, True))
        blocks += map(line, body)
        blocks.append(Block([rule(-0.6j, sum(widths))], 0.8))
    return blocks


def working_table(narrator: Narrator, one: Table, width: float, height: float) -> Block:
    """A table as it stands before its steps are drawn. In a narrow panel each row becomes a paragraph."""
    if width > 120:
        pitch = max(LINE, min(5.0, (height - 2) / (len(one.rows) + 1)))
        return stacked(table(narrator, [one], width, finished=False, pitch=pitch))
    blocks = []
    for name, *cells in one.rows:
        named = zip(one.columns[1 : len(one.columns) - one.later], cells, strict=False)
        lines = [paragraph(narrator.rich((f"{column}: ", cell)), width, indent=4) for column, cell in named if cell]
        blocks += [Block([rule(-0.8j, width)], 1.3), paragraph(narrator.rich(name), width, 3.4), *lines]
    return stacked(blocks)


def stacked(blocks: Sequence[Block]) -> Block:
    items, height = [], 0.0
    for block in blocks:
        items += block.at(-1j * height)
        height += block.height
    return Block(items, height)


def columns(blocks: Sequence[Block], height: float) -> list[Block]:
    """Run blocks into as many columns of a height as they need."""
    found: list[list[Block]] = [[]]
    used = 0.0
    for index, block in enumerate(blocks):
        need, ahead = block.height, index
        while blocks[ahead].leads and ahead + 1 < len(blocks):
            ahead += 1
            need += blocks[ahead].height
        if used + need > height + 1e-6 and found[-1] and not found[-1][-1].leads:
            found.append([])
            used = 0.0
        if block.items or found[-1]:
            found[-1].append(block)
            used += block.height
    return [stacked(column) for column in found if column]
