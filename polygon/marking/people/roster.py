"""A class from a plain list of names, or from what Canvas or Moodle exports."""

import os
import re
import unicodedata
from collections.abc import Iterator, Mapping, Sequence
from itertools import dropwhile, takewhile
from pathlib import Path

from polygon.errors import ProblemError, quoted
from polygon.marking import limits
from polygon.marking.people.identity import full_name, identifying, is_summary, role, who_is_in, words
from polygon.marking.people.students import CANVAS, MOODLE, WORKSHEET, Roster, Student, ids, own_heading
from polygon.marking.people.worksheet_columns import worksheet
from polygon.problem import naming
from polygon.problem.text.source import read_bytes
from polygon.problem.text.spreadsheet import Limits, Rows, Sheet, read_sheets, text_at, text_of

__all__ = ["Roster", "Student", "read_roster"]

_TITLE_ROWS = 20
_CANVAS_COLUMNS = ("ID", "SIS User ID", "SIS Login ID", "Integration ID", "Root Account", "Section")
_MOODLE_COLUMNS = {"Email address", "ID number", "E-Mail-Adresse", "Adresse de courriel", "Dirección de correo"}
_GROUPING = re.compile("sections?|groups?|class|course|year|team|tutor|notes?|comments?|grade|score|marks?", re.I)
_EMAIL = re.compile(r"(?<!\S)<?([^\s<>@]+@[^\s<>@]+)>?$")
_ID = re.compile(r"[^\s\d]*\d\S*")


def read_roster(path: str | os.PathLike[str]) -> Roster:
    notes: list[str] = []
    with naming(os.fspath(path)):
        data = read_bytes(Path(path), limits.TEXT_BYTES, "a roster")
        sheets = list(read_sheets(os.fspath(path), data, notes, Limits(limits.ROWS, limits.TEXT_BYTES), _merit))
        shown = [sheet for sheet in sheets if sheet.rows and not sheet.hidden]
        used = [sheet for sheet in shown if _headings(sheet.rows)[1]] or shown[:1]
        systems = [_system(_headings(sheet.rows)[1]) for sheet in used]
        students: dict[str, tuple[str, Student]] = {}
        for sheet in sheets:
            if any(sheet is one and system == systems[0] for one, system in zip(used, systems, strict=True)):
                for where, student in _students(sheet, systems[0], notes):
                    _enrol(students, where, student, notes)
            elif sheet.rows:
                notes.append(f"The sheet {quoted(sheet.name)} is left out. If it lists students, head it as the rest.")
        if not students:
            raise ProblemError("there are no students in it. Give one name on each line, or a Canvas or Moodle export.")
    assignments = tuple(_assignments(used[0])) if systems[0] == CANVAS else ()
    return Roster(systems[0], tuple(student for _, student in students.values()), tuple(notes), assignments)


def _assignments(sheet: Sheet) -> Iterator[tuple[str, float]]:
    """Canvas heads each with its title and its number, and gives its maximum in the row of points."""
    headings = _headings(sheet.rows)[1]
    for row in [row for row in sheet.rows[: 2 * _TITLE_ROWS] if text_at(row, 0) == "Points Possible"]:
        for index, heading in enumerate(headings):
            if re.search(r" \(\d+\)$", heading) and re.fullmatch(r"\d+([.,]\d+)?", points := text_at(row, index)):
                yield heading, float(points.replace(",", "."))


def _enrol(students: dict[str, tuple[str, Student]], where: str, student: Student, notes: list[str]) -> None:
    if student.key not in students:
        students[student.key] = where, student
        return
    before, other = students[student.key]
    if sorted(words(other.name)) != sorted(words(student.name)) or ids("", other.columns) != ids("", student.columns):
        raise ProblemError(f"{before} and {where} differ, but both have {quoted(student.key)}. Correct one of them.")
    notes.append(
        f"{quoted(student.name)} is in {before} and again in {where}, and is kept once. "
        "If they are two students, give each an id of their own."
    )


def _headings(rows: Rows) -> tuple[int, list[str]]:
    """The number and the cells of the row of headings, if there is one."""
    top = [(number, row) for number, row in enumerate(rows, 1) if any(row)][:_TITLE_ROWS]
    found = [(number, cells) for number, row in top if _heads(cells := [text_of(cell) for cell in row])]
    start, headings = max(found, key=lambda one: len(identifying(one[1])), default=(0, []))
    # Canvas only takes its headings back in its own capitals.
    canvas = {heading.lower(): heading for heading in ("Student", *_CANVAS_COLUMNS)}
    if "sis login id" in map(str.lower, headings):
        headings = [canvas.get(heading.lower(), heading) for heading in headings]
    return start, headings


def _heads(cells: Sequence[str]) -> bool:
    known, others = identifying(cells), [cell for cell in cells if cell and not role(cell)]
    if len(known) != 1 or not others:
        return bool(known)
    if any(cell.isdecimal() or "@" in cell for cell in others):
        return False
    # These words may also be half of a name that is written "Last, First".
    doubtful = words(*known)[0] in ("student", "eleve", "first", "last", "sid") and len(words(*known)) == 1
    return not doubtful or len(others) > 1 or bool(_GROUPING.match(others[0]))


def _merit(rows: Rows) -> tuple[int, int]:
    return len(identifying(_headings(rows)[1])), sum(len(row) > 1 for row in rows)


def _system(headings: Sequence[str]) -> str:
    roles = {role(heading) for heading in headings}
    if "ID" in headings and ("SIS Login ID" in headings or [*headings[:3]] == ["Student", "ID", "Section"]):
        return CANVAS
    if worksheet(headings) and (headings[0] == "ID" or role(headings[0]) == "participant"):
        return WORKSHEET
    return MOODLE if roles & {"first", "last"} and _MOODLE_COLUMNS & set(headings) else ""


def _students(sheet: Sheet, system: str, notes: list[str]) -> Iterator[tuple[str, Student]]:
    start, headings = _headings(sheet.rows)
    kept = identifying(headings)
    extra = {CANVAS: _CANVAS_COLUMNS, WORKSHEET: worksheet(headings)}.get(system) or ()
    kept |= {heading: headings.index(heading) for heading in extra if heading and heading in headings}
    kept = dict(sorted(kept.items(), key=lambda column: column[1]))
    listing = sum(map(bool, headings)) < 2 and all(role(heading) == "name" for heading in kept)
    if not headings:
        _check_unheaded(sheet.rows)
    elif not {role(heading) for heading in kept} & {"name", "first", "last"}:
        notes.append("No column is headed name or student, so the students go by their ids.")
    for number, row in enumerate(sheet.rows, 1):
        cells, where = [unicodedata.normalize("NFC", text_of(cell)) for cell in row], sheet.row(number)
        if (
            not any(cells)
            or number == start
            or cells == headings
            or (system == CANVAS and _is_about_assignments(cells, kept))
        ):
            continue
        if number > start and not listing and not sheet.name and any(cells[len(headings) :]):
            raise ProblemError(f"{where} has more cells than there are headings. Put quotes round a name with a comma.")
        columns = _unheaded(cells) if listing else who_is_in(row, kept)
        if system == WORKSHEET and (named := worksheet(headings)) and named.scale in kept:
            columns[named.scale] = _labels(row[kept[named.scale]] if kept[named.scale] < len(row) else "")
        own, numbers = columns.get(own_heading(system, columns), ""), ids(system, columns)
        name = full_name(columns) or next(iter(numbers), own)
        if number < start or not name or is_summary(name) or cells[0].startswith("# "):
            notes.append(f"There is no student in {where}, {quoted(' '.join(filter(None, cells)))}, so it is left out.")
        elif system == CANVAS and _is_test_student(name, columns):
            notes.append(f"Canvas's test student, in {where}, is left out.")
        else:
            keys = [own, *numbers] if system == CANVAS else [*numbers, own]
            yield where, Student(name, next(filter(None, keys), name), columns)


def _labels(cell: object) -> str:
    """A scale's labels stay on their own lines."""
    return "\n".join(filter(None, (line.strip() for line in str(cell or "").splitlines())))


def _check_unheaded(rows: Rows) -> None:
    """A row of words above rows that all have an id or an address is one of headings, and no student."""
    lines = [cells for row in rows if any(cells := [text_of(cell) for cell in row])]
    known = [bool({"id", "email"} & _unheaded(cells).keys()) for cells in lines]
    if len(lines) > 2 and sum(map(bool, lines[0])) >= max(len(lines[1]), 2) and not known[0] and all(known[1:]):
        raise ProblemError(
            f"the headings {quoted(', '.join(lines[0]))} are not known. "
            "Head the columns name, id and email, or export the class in English."
        )


def _unheaded(cells: Sequence[str]) -> dict[str, str]:
    """Addresses and ids are known by their looks. The first words among them are the name, commas and all."""
    cells = [part.strip() for cell in cells for part in _EMAIL.split(re.sub(r"^\d+[.)] ", "", cell)) if part.strip()]
    email = next((cell for cell in cells if _EMAIL.fullmatch(cell)), "")
    rest = [cell for cell in cells if cell != email]
    run = list(takewhile(lambda cell: not _ID.fullmatch(cell), dropwhile(_ID.fullmatch, rest)))
    run = run or [cell for cell in rest if not cell.isdecimal()][:1]
    number = max((cell for cell in rest if cell not in run and _ID.fullmatch(cell)), key=len, default="")
    columns = {"student": ", ".join(run), "id": number, "email": email}
    return {heading: cell for heading, cell in columns.items() if cell}


def _is_about_assignments(cells: Sequence[str], kept: Mapping[str, int]) -> bool:
    """The row of points, or the row that says which grades are held back."""
    return "Points Possible" in cells or not any(text_at(cells, index) for index in kept.values())


def _is_test_student(name: str, columns: Mapping[str, str]) -> bool:
    """A real student of that name would have a number from the registry."""
    return sorted(words(name)) == ["student", "test"] and not columns.get("SIS User ID")
