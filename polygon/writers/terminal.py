"""Answers and steps as plain text."""

import textwrap
from collections.abc import Iterator, Mapping, Sequence

from polygon.kernel.record import Answer, Formula
from polygon.kernel.words import OnPaper, Phrase, figures
from polygon.sheet.scaled_board import ScaledBoard
from polygon.sheet.text.rich import as_latex, plain

_WIDTH = 100


def answers(scaled: ScaledBoard) -> str:
    """What was asked for is starred."""
    narrator, lines = scaled.narrator, [scaled.board.title]
    lines += textwrap.wrap(plain(narrator.data()), _WIDTH)
    for heading, found in scaled.answers().items():
        rows = [[plain(part) for part in narrator.answer(answer)] for answer in found]
        indent = max(len(row[0]) for row in rows)
        scales = _scales(scaled, found)
        lines += ["", f"{heading} ({scales})" if scales else heading]
        for answer, (lead, statement, sense) in zip(found, rows, strict=True):
            words = " ".join(filter(None, (lead and lead.rjust(indent), statement, sense)))
            lines.append(f"{'*' if answer.asked else ' '} {words}")
    return "\n".join(lines)


def _scales(scaled: ScaledBoard, found: Sequence[Answer]) -> str:
    """The scale of the diagram on which some answers' lengths were measured. If there are several, each is named."""
    names = dict.fromkeys(name for answer in found for name in _measured_on(answer.measurement))
    words = []
    for name in names:
        diagram = scaled.board.diagrams[name]
        scale = scaled.layout.scales[name].in_words(diagram)
        words.append(f"{diagram.caption}: {scale}" if len(names) > 1 else scale)
    return "; ".join(words).replace("\u00a0", " ")


def _measured_on(words: object) -> Iterator[str]:
    """The diagram of each length on paper that some words quote."""
    if isinstance(words, OnPaper):
        yield words.diagram
    elif isinstance(words, Phrase):
        yield from _measured_on(tuple(words.fields.values()))
    elif type(words) is tuple:
        for part in words:
            yield from _measured_on(part)


def formulas(scaled: ScaledBoard, found: Sequence[Formula], symbols: Mapping[str, str]) -> str:
    """Exact answers as text that SymPy can read, and again as LaTeX."""
    lines = ["Exact answers (x to the right, y up, anticlockwise positive)"]
    lines += [f"  {symbol} is {meaning}" for symbol, meaning in symbols.items()]
    if symbols:
        lines.append("  Symbols are in metres, radians and seconds. Formulas hold for this assembly.")
    latex = ["", "LaTeX"]
    for one in found:
        name = scaled.narrator.rich(one.symbol)
        value = "" if one.value is None else f" ≈ {figures(one.value, 6)}"
        lines.append(f"  {plain(name)}{one.axis and ', ' + one.axis} = {one.text} {one.unit}{value}")
        left = f"({as_latex(name)})_{one.axis}" if one.axis else as_latex(name)
        unit = one.unit.replace("²", "^2").replace("µ", r"\mu ")
        latex.append(rf"  {left} = {one.latex}\ \mathrm{{{unit}}}")
    return "\n".join(lines + latex)


def steps(scaled: ScaledBoard) -> str:
    """The numbered steps, each with its table if it has one."""
    narrator, lines = scaled.narrator, []
    for step in scaled.board.steps:
        text = plain(narrator.step(step))
        lines += textwrap.wrap(text, _WIDTH, initial_indent=f"{step.number:3}. ", subsequent_indent=" " * 5)
        if table := step.table:
            shown = len(table.columns) - table.later
            rows = [table.columns[:shown], *([narrator.plain(cell) for cell in row[:shown]] for row in table.rows)]
            widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
            lines += [(" " * 7 + "  ".join(map(str.ljust, row, widths))).rstrip() for row in rows]
    return "\n".join(lines)
