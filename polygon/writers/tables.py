"""A cycle's numbers as CSV, XLSX and JSON. Each comes in pieces, so that a million rows need no second copy."""

import datetime
import io
import json
import zipfile
from collections.abc import Iterator, Mapping
from typing import Any, TypeAlias

import numpy as np

from polygon.errors import OutputError, missing_extra

# By heading: the values, and the size of their unit.
Columns: TypeAlias = Mapping[str, tuple[Any, float]]

_ROWS = 2000
_MOST_CELLS = 5_000_000


def _rows(columns: Columns) -> Iterator[list[list[float]]]:
    """What is only rounding, against the rest of its column, is written as zero."""
    noise = np.array([1e-14 * np.nanmax(np.abs(values / size), initial=0.0) for values, size in columns.values()])
    for start in range(0, len(next(iter(columns.values()))[0]), _ROWS):
        rows = np.array([values[start : start + _ROWS] / size for values, size in columns.values()]).T
        yield np.where(np.abs(rows) <= noise, 0.0, rows).tolist()


def as_csv(columns: Columns) -> Iterator[bytes]:
    yield (",".join(columns) + "\r\n").encode()
    row = ",".join(["%.12g"] * len(columns)) + "\r\n"
    for rows in _rows(columns):
        yield "".join([row % tuple(values) for values in rows]).replace("nan", "").encode()


def as_xlsx(columns: Columns, summary: str) -> Iterator[bytes]:
    try:
        import openpyxl
        from openpyxl.cell import WriteOnlyCell
        from openpyxl.styles import Font
        from openpyxl.utils import get_column_letter
        from openpyxl.writer.excel import ExcelWriter
    except ImportError:
        raise OutputError(missing_extra("XLSX", "office")) from None
    if len(columns) * len(next(iter(columns.values()))[0]) > _MOST_CELLS:
        raise OutputError(f"A workbook may have {_MOST_CELLS:,} cells. Use fewer positions, or save as .csv.")
    book = openpyxl.Workbook(write_only=True)
    sheet, words = book.create_sheet("Cycle"), book.create_sheet("Summary")

    def text(words: str, bold: bool) -> Any:
        cell = WriteOnlyCell(sheet, words)
        # Even if it starts as a formula does.
        cell.data_type, cell.font = "s", Font(bold=bold)
        return cell

    for number, heading in enumerate(columns, 1):
        sheet.column_dimensions[get_column_letter(number)].width = max(len(heading), 11) + 2
    sheet.freeze_panes = "B2"
    sheet.append([text(heading, True) for heading in columns])
    for rows in _rows(columns):
        for row in rows:
            sheet.append([value if value == value else None for value in row])
    for line in summary.splitlines():
        words.append([text(line.strip(), not line.startswith(" "))])
    book.properties.creator = "Polygon"
    book.properties.created = book.properties.modified = datetime.datetime(2000, 1, 1)
    dated, data = io.BytesIO(), io.BytesIO()
    ExcelWriter(book, zipfile.ZipFile(dated, "w")).save()
    # The parts are packed again without their times, so that the same input gives the same bytes.
    with zipfile.ZipFile(dated) as source, zipfile.ZipFile(data, "w") as target:
        for name in source.namelist():
            target.writestr(zipfile.ZipInfo(name), source.read(name), zipfile.ZIP_DEFLATED)
    yield data.getvalue()


def as_json(value: Any) -> Iterator[str]:
    """NaN is written as null."""
    if isinstance(value, np.ndarray):
        for start in range(0, len(value), _ROWS):
            part = value[start : start + _ROWS]
            numbers = json.dumps((part if part.dtype == bool else part + 0.0).tolist())
            yield ("," if start else "[") + numbers[1:-1].replace("NaN", "null")
        yield "]"
    elif isinstance(value, Mapping | list) and value:
        named = isinstance(value, Mapping)
        for index, (key, item) in enumerate(value.items() if isinstance(value, Mapping) else enumerate(value)):
            yield (",\n" if index else "{" if named else "[") + (json.dumps(key) + ": " if named else "")
            yield from as_json(item)
        yield "}" if named else "]"
    else:
        yield json.dumps(value, allow_nan=False)
