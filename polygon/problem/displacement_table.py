"""A displacement–time table, from CSV or XLSX as spreadsheets save them."""

import re
from collections.abc import Sequence
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

from polygon.errors import ProblemError, nearest, quoted
from polygon.kernel.words import Symbol, Unit
from polygon.problem.text import quantities, units
from polygon.problem.text.entry import Entry
from polygon.problem.text.source import read_bytes
from polygon.problem.text.spreadsheet import Limits, Rows, blank, has_decimal_commas, read_sheets

MOST_ROWS = 60
_LIMITS = Limits(rows=100_000, size=20_000_000)
_SPACED = re.compile(r"\S+(?: *[(\[].*?[)\]])?")
_TIMES = {"ms": 0.001, "msec": 0.001, "s": 1.0, "sec": 1.0, "secs": 1.0, "second": 1.0, "seconds": 1.0, "min": 60.0}
_NUMBER = re.compile(r"\s*[-+−]?\s*[.,]?\d")
_TIME_COLUMN = re.compile(r"\W*(t|time)\b", re.I)


class DisplacementTable(NamedTuple):
    """Places at times, in SI units, and the symbols and units of the place and its two rates. From a cycle, `true`
    has finer times and the two rates at those."""

    title: str
    times: Sequence[float]
    places: Sequence[float]
    symbols: Sequence[Symbol]
    units: Sequence[Unit]
    data: Sequence[object] = ()
    notes: Sequence[str] = ()
    true: Sequence[Sequence[float]] = ()


def _rows(path: Path, notes: list[str]) -> Rows:
    sheets = read_sheets(path.name, read_bytes(path), notes, _LIMITS, _data_rows, _SPACED.findall)
    return next((sheet.rows for sheet in sheets if _data_rows(sheet.rows)), [])


def _data_rows(rows: Rows) -> int:
    return sum(map(_is_data, rows))


def _is_number(cell: object) -> bool:
    return (
        bool(_NUMBER.match(cell))
        if isinstance(cell, str)
        else isinstance(cell, int | float) and not isinstance(cell, bool)
    )


def _is_data(row: Sequence[object]) -> bool:
    return sum(map(_is_number, row)) > 1


def _unit(heading: str) -> str:
    """The unit in a heading such as 's (mm)', 'time [s]' or 'x / cm'."""
    match = re.search(r"[(\[]\s*(.*?)\s*[)\]]", heading) or re.search(r"[/,_\s]\s*([^\s/,_]+)\s*$", heading)
    return match[1].lower().rstrip(".") if match else ""


def read_displacement_table(path: Path, of: str | None = None, speed: object = None) -> DisplacementTable:
    """`of` starts the heading of the displacement. With a speed, the angle of a crank or cam stands for the time."""
    notes: list[str] = []
    rows = _rows(path, notes)
    start = next((index for index, row in enumerate(rows) if _is_data(row)), None)
    if start is None:
        raise ProblemError(
            "there are no rows of two numbers. Give a column of times and one of displacements, under headings such "
            "as t (s) and s (mm)."
        )
    used = [index for index, cell in enumerate(rows[start]) if _is_number(cell)]
    # A first row with one bad cell is data, and no heading.
    while start and any(
        re.fullmatch(r"\s*-?[\d.,]+\s*", str(rows[start - 1][index])) for index in used if index < len(rows[start - 1])
    ):
        start -= 1
    above = [row for row in rows[max(start - 3, 0) : start] if sum(not blank(cell) for cell in row) > 1]
    headings = {
        index: " ".join(str(row[index]) for row in above if index < len(row) and not blank(row[index]))
        for index in used
    }
    when = next(
        (index for index in used if _TIME_COLUMN.match(headings[index]) or _unit(headings[index]) in _TIMES), used[0]
    )
    angles = [index for index in used if _unit(headings[index]) in units.ANGLES]
    if speed is not None and not angles:
        raise ProblemError("a speed needs a column of angles, headed as in angle (deg).")
    when = when if speed is None else angles[0]
    others = [index for index in used if index != when]
    if of:
        named = [
            index
            for index in others
            if re.match(rf"{re.escape(of.strip().replace('/', ' on '))}(?!\w)", headings[index].strip())
        ]
        if not named:
            raise ProblemError(
                f"no column's heading starts with {quoted(of)}. {nearest(of, [headings[index] for index in others])}"
            )
        others = named
    where = next((index for index in others if _unit(headings[index]) in units.LENGTHS), None)
    where = (
        next((index for index in others if _unit(headings[index]) in units.ANGLES), others[0])
        if where is None
        else where
    )
    if len(others) > 1:
        notes.append(f"Column {where + 1} {quoted(headings[where])} is taken as the displacement.")
    second = _TIMES.get(_unit(headings[when]))
    if when in angles:
        if speed is None:
            raise ProblemError(
                f'{quoted(headings[when])} is an angle. Give its speed, as in speed="100 rpm", or a column of times.'
            )
        given = Entry(speed, ("speed",))
        if not (rate := abs(quantities.read(given, "angular velocity", None, ("cw", "ccw")).value)):
            raise given.error("a crank at rest gives no times.")
        second = units.ANGLES[_unit(headings[when])].size / rate
    kind = "angle" if _unit(headings[where]) in units.ANGLES else "length"
    unit = {**units.LENGTHS, **units.ANGLES}.get(_unit(headings[where]))
    for index, known, taken in ((when, second, "seconds"), (where, unit, "mm")):
        if not known and re.search(r"[(\[]", headings[index]):
            raise ProblemError(
                f"{quoted(headings[index])} has a unit that is not known. Head the columns as in t (s) and s (mm)."
            )
        if not known and not re.search("[a-z°]$", str(rows[start][index]).strip()):
            notes.append(f"Column {index + 1} has no unit in its heading, so it is taken in {taken}.")
    readings = []
    for number, row in enumerate(rows[start:], start + 1):
        cells = [row[index] if index < len(row) else None for index in (when, where)]
        if all(map(blank, cells)):
            continue
        if not any(map(_is_number, cells)):
            notes.append(f"Row {number} has no numbers, and is left out.")
            continue
        if any(map(blank, cells)):
            raise ProblemError(f"row {number} needs both a time and a displacement. Fill it in, or remove it.")
        time, place = (Entry(_plain(cell, rows), (f"row_{number}",)) for cell in cells)
        readings.append((_seconds(time, second or 1.0), quantities.read(place, kind, unit or units.LENGTHS["mm"])))
    readings.sort(key=lambda reading: reading[0])
    if not 3 <= len(readings) <= MOST_ROWS:
        raise ProblemError(
            f"there are {len(readings)} rows of numbers, and the construction needs from 3 to {MOST_ROWS}."
        )
    for (time_a, _), (time_b, _) in pairwise(readings):
        if time_b - time_a <= 1e-6 * (readings[-1][0] - readings[0][0]):
            raise ProblemError(f"two rows have the time {time_b:g} s. Remove one.")
    shown = unit or readings[-1][1].unit
    own = (shown, units.RAD_S, units.RAD_S2) if kind == "angle" else tuple(units.units_for(shown, None))
    symbols = [
        Symbol(key)
        for key in (("angle", "omega", "alpha") if kind == "angle" else ("position", "velocity", "acceleration"))
    ]
    times, places = [time for time, _ in readings], [place.value for _, place in readings]
    return DisplacementTable("".join(filter(str.isprintable, path.stem)), times, places, symbols, own, notes=notes)


def _plain(cell: object, rows: Rows) -> object:
    """A comma before three digits is a decimal comma in a table that has others and no decimal points."""
    if isinstance(cell, str) and re.fullmatch(r"\s*-?\d{1,3}(\.\d{3})+,\d+\s*", cell):
        return cell.replace(".", "").replace(",", ".")
    if not isinstance(cell, str) or not re.fullmatch(r"\s*-?\d+,\d{3}\s*", cell):
        return cell
    text = " ".join(str(one) for row in rows if _is_data(row) for one in row)
    return cell.replace(",", ".") if has_decimal_commas(text) and not re.search(r"\d\.\d", text) else cell


def _seconds(entry: Entry, size: float) -> float:
    if isinstance(entry.value, str) and (
        match := re.fullmatch(rf"(.*\d)\s*({'|'.join(_TIMES)})\s*", entry.value.lower())
    ):
        entry, size = entry._replace(value=match[1]), _TIMES[match[2]]
    return quantities.read(entry, "time", Unit("s", size)).value
