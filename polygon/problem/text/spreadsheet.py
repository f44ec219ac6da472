"""The rows of a CSV, TSV or XLSX file, as spreadsheets save them."""

import csv
import io
import re
import warnings
import zipfile
from collections.abc import Callable, Iterator, Sequence
from contextlib import closing
from typing import Any, NamedTuple, TypeAlias

from polygon.errors import ProblemError, missing_extra
from polygon.problem.text.source import as_text

Cells: TypeAlias = Sequence[object]
Rows: TypeAlias = Sequence[Cells]

# Empty ones count, since a workbook can name a far-off cell in a few bytes.
_MOST_CELLS = 3_000_000
_NOT_A_WORKBOOK = "this is not a workbook that can be read. Save it again as XLSX or CSV."


class Limits(NamedTuple):
    """The most rows that are not blank, and the most bytes once unpacked."""

    rows: int
    size: int


class Sheet(NamedTuple):
    """Blank rows keep their places, so that rows are numbered as in the file. A text file's sheet has no name."""

    rows: Rows
    name: str = ""
    hidden: bool = False

    def row(self, number: int) -> str:
        return f"row {number} of the sheet {self.name!r}" if self.name else f"row {number}"


def read_sheets(
    name: str,
    data: bytes,
    notes: list[str],
    limits: Limits,
    merit: Callable[[Rows], Any],
    split: Callable[[str], Cells] | None = None,
) -> Iterator[Sheet]:
    """A workbook's sheets, or text cut at the separator of most merit. `split` is a further way to cut its lines."""
    if data.startswith((b"PK\3\4", b"\xd0\xcf\x11\xe0")) or name.lower().endswith(".xlsx"):
        yield from _workbook(data, limits)
        return
    _check_size(len(data), limits)
    text = as_text(data, notes, "table")
    marks = "\t;,|"
    if declared := re.match(r'"?sep=(.)"?[\t;,]*(?=\n)', text, re.I):
        text, marks, split = text[declared.end() :], declared[1], None
    lines = text.split("\n")
    # A cell may hold a few lines, and a sheet may end in thousands of rows of bare separators.
    if len(lines) > _MOST_CELLS // 2 or sum(map(text.count, marks)) > _MOST_CELLS:
        raise _too_many_cells()
    _check_rows(sum(bool(line.strip('\t;,|" ')) for line in lines) // 10, limits)
    ways = [(mark, _cut(lines, mark)) for mark in marks]
    if split:
        ways.append(("", [split(line) for line in lines]))
    mark, rows = max(ways, key=lambda way: merit(way[1]))
    _check_rows(sum(not all(map(blank, row)) for row in rows), limits)
    if mark:
        _check_quotes(lines, mark, rows)
    yield Sheet(rows)


def blank(cell: object) -> bool:
    return cell is None or not str(cell).strip()


def text_of(cell: object) -> str:
    """A cell on one line, without the wrapping that keeps a spreadsheet from taking it for a number or formula."""
    text = "" if cell is None else f"{cell:.15g}" if isinstance(cell, float) else str(cell)
    text = " ".join(re.sub("[\0-\x08\x0e-\x1b\x7f\u200b\u200e\u200f\u2060\ufeff]", "", text).split())
    return re.sub(r"""^="(.*)"$|^'(?=[-+=@\d])""", r"\1", text)


def text_at(row: Cells, column: int) -> str:
    return text_of(row[column]) if column < len(row) else ""


def has_decimal_commas(numbers: str) -> bool:
    """Whether some comma in these numbers cannot be one that marks thousands."""
    return bool(re.search(r"\b0,\d|,(\d{1,2}|\d{4,})\b", numbers))


def _reader(lines: Sequence[str], mark: str, strict: bool = False) -> Iterator[list[str]]:
    return csv.reader((line + "\n" for line in lines), delimiter=mark, skipinitialspace=mark != " ", strict=strict)


def _cut(lines: Sequence[str], mark: str) -> Rows:
    try:
        return list(_reader(lines, mark))
    except (csv.Error, ValueError) as error:
        raise ProblemError(f"this is not a table that can be read: {error}.") from None


def _check_quotes(lines: Sequence[str], mark: str, rows: Rows) -> None:
    """A stray quotation mark would take the rows after it into one cell."""
    start = 0
    for number, row in enumerate(rows, 1):
        breaks = sum(str(cell).count("\n") for cell in row)
        try:
            if breaks:
                list(_reader(lines[start : start + breaks + 1], mark, strict=True))
        except csv.Error:
            raise ProblemError(f"row {number} opens a quotation mark that it does not close. Remove it.") from None
        start += breaks + 1


def _check_size(size: int, limits: Limits) -> None:
    if size > limits.size:
        raise ProblemError(
            f"the table is over {limits.size / 1e6:g} MB when unpacked. Save only the cells that are needed, as CSV."
        )


def _check_rows(count: int, limits: Limits) -> None:
    if count > limits.rows:
        raise ProblemError(f"there are more than {limits.rows:,} rows. Split the table into smaller files.")


def _too_many_cells() -> ProblemError:
    return ProblemError(f"the table spans over {_MOST_CELLS:,} cells. Copy those that are needed to a new file.")


def _check_parts(data: bytes, limits: Limits) -> None:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        _check_size(sum(part.file_size for part in archive.infolist()), limits)
        for part in archive.infolist():
            # Only these can be unpacked a little at a time, so that a part which understates its size fails early.
            if part.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
                raise ProblemError(_NOT_A_WORKBOOK)
            with archive.open(part) as file:
                # Without its zero bytes, markup in UTF-16 reads as it does in UTF-8.
                if b"<!ENTITY" in file.read(part.file_size + 1).replace(b"\0", b""):
                    raise ProblemError("the workbook declares XML entities, which are not read. Save it again as CSV.")


def _workbook(data: bytes, limits: Limits) -> list[Sheet]:
    try:
        from openpyxl import load_workbook
    except ImportError:
        raise ProblemError(missing_extra("Reading XLSX", "office")) from None
    try:
        _check_parts(data, limits)
        with (
            warnings.catch_warnings(action="ignore"),
            closing(load_workbook(io.BytesIO(data), read_only=True, data_only=True)) as values,
            closing(load_workbook(io.BytesIO(data), read_only=True)) as formulas,
        ):
            return list(_sheets(values, formulas, limits))
    except ProblemError:
        raise
    except Exception:
        raise ProblemError(_NOT_A_WORKBOOK) from None


def _sheets(values: Any, formulas: Any, limits: Limits) -> Iterator[Sheet]:
    spanned = 0
    for sheet, written in zip(values.worksheets, formulas.worksheets, strict=True):
        # Some programs state a smaller size than the sheet has.
        sheet.reset_dimensions()
        written.reset_dimensions()
        rows: list[Cells] = []
        filled = 0
        for row, sources in zip(sheet.iter_rows(), written.iter_rows(), strict=True):
            spanned += len(row) + 1
            if spanned > _MOST_CELLS:
                raise _too_many_cells()
            cells = tuple(map(_value, row, sources))
            if all(map(blank, cells)):
                rows.append(())
                continue
            filled += 1
            _check_rows(filled, limits)
            rows.append(cells)
        while rows and not rows[-1]:
            rows.pop()
        yield Sheet(rows, sheet.title, sheet.sheet_state != "visible")


def _value(cell: Any, source: Any) -> object:
    """A formula that was never worked out stays as its text, and a number keeps the zeros that are shown before it."""
    if cell.value is None and source.data_type == "f" and cell.data_type != "str":
        return str(getattr(source.value, "text", source.value))
    if type(cell.value) is int and re.fullmatch("00+", cell.number_format):
        return str(cell.value).zfill(len(cell.number_format))
    return cell.value
