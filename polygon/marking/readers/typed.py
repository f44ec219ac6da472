"""Typed answers: a class's table with a row for each student, or one student's list with a line for each answer."""

import re
from collections.abc import Iterable, Iterator, Mapping
from itertools import pairwise
from typing import NamedTuple

from polygon.errors import ProblemError, SubmissionError, listed, quoted
from polygon.marking import limits
from polygon.marking.people.identity import full_name, identifying, in_role, is_summary, who_is_in
from polygon.marking.readers.headings import ColumnHeading, read_heading
from polygon.marking.readers.values import Value, read_value, value_under
from polygon.problem.text import units
from polygon.problem.text.spreadsheet import (
    Cells,
    Limits,
    Rows,
    Sheet,
    has_decimal_commas,
    read_sheets,
    text_at,
    text_of,
)

__all__ = ["NoAnswersError", "Row", "Value", "read_table", "read_value"]

_TITLE_ROWS = 50
_NUMBER = re.compile(r"[-+−≈~= ]*[.,]?\d")
_VARIANT = re.compile(r"variante?(?:[ _](?:no\.?|number|#))?", re.I)


class NoAnswersError(SubmissionError):
    """The file can be read, and nothing in it is an answer."""


class Row(NamedTuple):
    """One submission. Its `number` counts from the top of its `sheet`, which only a workbook names."""

    number: int
    names: tuple[str, ...]
    variant: int | None
    values: tuple[Value, ...]
    sheet: str = ""


def read_table(name: str, data: bytes) -> tuple[list[Row], list[str]]:
    """The rows of every sheet that has answers, and notes on all that was left out or taken for granted."""
    notes: list[str] = []
    try:
        sheets = list(read_sheets(name, data, notes, Limits(limits.ROWS, limits.TEXT_BYTES), _merit, _split))
    except ProblemError as error:
        raise SubmissionError(str(error)) from None
    answered = [sheet for sheet in sheets if not sheet.hidden and _merit(sheet.rows)]
    if not answered:
        raise NoAnswersError(
            "there are no answers under headings such as v_C (m/s) or omega_CD (rad/s). "
            "Head the columns so, or write one answer on each line, as in v_C = 0.38 m/s."
        )
    # Beside a class, a sheet that names nobody is working or a key.
    used = [sheet for sheet in answered if identifying(_headings(sheet.rows)[1])] or answered
    rows: list[Row] = []
    for sheet in sheets:
        if any(sheet is one for one in used):
            rows += _class(sheet, notes) if _headings(sheet.rows)[1] else [_own(sheet, notes)]
        elif sheet.rows:
            why = "is hidden" if sheet.hidden else "has no students' answers"
            notes.append(f"The sheet {quoted(sheet.name)} {why}, and is left out.")
    if not rows:
        raise SubmissionError("there are headings, but no answers under them. Add a row for each student.")
    return rows, list(dict.fromkeys(notes))


def _split(line: str) -> Cells:
    """A line such as v_C = 0.38, perhaps after the measurement that leads to it."""
    line = text_of(line[:1000]).rpartition(", so ")[2].lstrip("-*• ")
    return (
        re.split(r" ?[=:≈] ?", line, maxsplit=1)
        if re.search("[=:≈]", line)
        else re.split(r" (?=[-+−.]?\d)", line, maxsplit=1)
    )


def _filled(row: Cells) -> list[object]:
    return [cell for cell in row if text_of(cell).strip("-–—")]


def _listed_ask(row: Cells) -> ColumnHeading | None:
    cells = _filled(row)
    heading = read_heading(text_of(cells[0])) if len(cells) > 1 else None
    return heading if heading and not heading.part else None


def _headings(rows: Rows) -> tuple[int, list[str]]:
    """The number and the cells of the row that heads a table. A list of answers has none."""
    best: tuple[int, int, list[str]] = (0, 0, [])
    top = [(number, row) for number, row in enumerate(rows, 1) if any(row)][:_TITLE_ROWS]
    in_list = sum(bool(_listed_ask(row)) for _, row in top)
    for number, row in top:
        cells = [text_of(cell) for cell in row]
        asks = sum(bool(read_heading(cell)) for cell in cells)
        count = asks + len(identifying(cells))
        alone = in_list > 1 or any(_NUMBER.match(cell) and not read_heading(cell) for cell in cells)
        if asks and count > best[0] and (count > 1 or not alone):
            best = count, number, cells
    return best[1:]


def _merit(rows: Rows) -> int:
    headings = _headings(rows)[1]
    if headings:
        return sum(bool(read_heading(cell)) for cell in headings) + len(identifying(headings))
    # The best cut leaves each number whole.
    asks = [(ask, _filled(row)[1:]) for row in rows if (ask := _listed_ask(row))]
    return sum(2 if value_under(ask, _joined(cells)).fault else 3 for ask, cells in asks)


def _joined(cells: Cells) -> object:
    """Semicolons keep the numbers of two cells from reading as one."""
    return cells[0] if len(cells) == 1 else "; ".join(map(text_of, cells))


def _own(sheet: Sheet, notes: list[str]) -> Row:
    answers, first = [], 0
    for number, row in enumerate(sheet.rows, 1):
        cells = _filled(row)
        if not _listed_ask(row) and len(cells) == 1:
            cells = _filled(_split(text_of(cells[0])))
        if ask := _listed_ask(cells):
            answers.append((ask, _joined(cells[1:])))
            first = first or number
        elif cells:
            notes.append(f"There is no answer in {sheet.row(number)}, {quoted(_joined(cells))}, so it is left out.")
    return Row(first, (), None, _values(answers, _commas([cell for _, cell in answers], notes)), sheet.name)


def _class(sheet: Sheet, notes: list[str]) -> Iterator[Row]:
    start, headings = _headings(sheet.rows)
    who = identifying(headings)
    columns = {index: column for index, cell in enumerate(headings) if (column := read_heading(cell))}
    variant = next((index for index, cell in enumerate(headings) if _VARIANT.fullmatch(cell)), None)
    body = [(number, row) for number, row in enumerate(sheet.rows[start:], start + 1) if _filled(row)]
    body = [(number, row) for number, row in body if [text_of(cell) for cell in row] != headings]
    if body and (below := _units(body[0][1], columns, who)):
        columns |= {index: columns[index]._replace(unit=unit) for index, unit in below.items()}
        del body[0]
    answers = {column.ask for column in columns.values() if not column.part}
    columns = {index: column for index, column in columns.items() if column.ask in answers}
    filled = {index for _, row in body for index, cell in enumerate(row) if text_of(cell)}
    if others := sorted(filled - {*columns, *who.values(), variant}):
        names = (quoted(text_at(headings, index)) if text_at(headings, index) else str(index + 1) for index in others)
        notes.append(f"These columns name no answer, and are left out: {listed(names)}.")
    commas = _commas([text_at(row, index) for _, row in body for index in columns], notes)
    for number, row in body:
        cells = who_is_in(row, who)
        known = (full_name(cells), *in_role(cells, "name", "id", "email", "login", "participant"))
        values = _values(_answers(row, columns), commas)
        typed = "" if variant is None else text_at(row, variant)
        which = re.fullmatch(r"(?:v|variant|#)? ?(\d{1,9})(?:[.,]0+)?", typed, re.I)
        fault = ""
        if not sheet.name and _spills(row, len(headings)):
            fault = "the row has more cells than there are headings. Put quotes round any cell that holds a comma."
        elif typed and not which:
            fault = f"the variant {quoted(typed)} is not a whole number. Copy it from the worksheet."
        if fault:
            values = tuple(Value(value.ask, value.typed, fault=fault) for value in values)
        if is_summary(known[0]):
            notes.append(f"{quoted(known[0])}, in {sheet.row(number)}, is no student, and is left out.")
        elif any(known) or values:
            yield Row(number, tuple(dict.fromkeys(filter(None, known))), which and int(which[1]), values, sheet.name)
        else:
            notes.append(f"There is no student and no answer in {sheet.row(number)}, so it is left out.")


def _units(row: Cells, columns: Mapping[int, ColumnHeading], who: Mapping[str, int]) -> dict[int, str]:
    """The units in a row that has nothing else, by column."""
    cells = {index: text_at(row, index).strip("()[]") for index in columns if text_at(row, index)}
    named = any(text_at(row, index).strip("()[]-").lower() not in ("", "unit", "units") for index in who.values())
    return {} if named or not all(units.parse(cell.lower().replace(" ", "")) for cell in cells.values()) else cells


def _spills(row: Cells, width: int) -> bool:
    """Whether a comma in a name or a number has pushed the cells after it out of their columns."""
    split = any(re.fullmatch(r"[-+]?\d+,\d+( .*)?", f"{one},{other}") for one, other in pairwise(row))
    return len(row) > width and (split or bool(_filled(row[width:])))


def _answers(row: Cells, columns: Mapping[int, ColumnHeading]) -> Iterator[tuple[ColumnHeading, object]]:
    """Each answer, with any unit, sense or angle that has a column of its own."""
    cells = [(column, row[index]) for index, column in columns.items() if _filled(row[index : index + 1])]
    parts = sorted((one for one in cells if one[0].part), key=lambda one: not one[0].part.startswith("unit"))
    for column, cell in cells:
        if not column.part:
            more = [_part(other, text_of(text)) for other, text in parts if other.ask == column.ask]
            yield column, " ".join([text_of(cell), *more]) if more else cell


def _part(column: ColumnHeading, text: str) -> str:
    return f"at {text} {column.unit}".strip() if _NUMBER.match(text) else text


def _commas(cells: Cells, notes: list[str]) -> bool:
    """Whether all the numbers that can only be read one way have decimal commas."""
    text = " ".join(map(text_of, cells))
    commas = has_decimal_commas(text) and not has_decimal_commas(text.replace(",", " ").replace(".", ","))
    if commas and (doubtful := re.search(r"\b[1-9]\d{0,2},\d{3}\b", text)):
        notes.append(f"The other answers have decimal commas, so the comma in {doubtful[0]} is taken as one.")
    return commas


def _values(answers: Iterable[tuple[ColumnHeading, object]], commas: bool) -> tuple[Value, ...]:
    values: dict[str, Value] = {}
    for column, cell in answers:
        value = value_under(column, cell, commas)
        if (earlier := values.setdefault(value.ask, value)) != value:
            fault = f"it is answered twice, as {quoted(earlier.typed)} and {quoted(value.typed)}. Keep one."
            values[value.ask] = Value(value.ask, earlier.typed, fault=fault)
    return tuple(values.values())
