"""Marks as Canvas, Moodle and Gradescope import them."""

import csv
import html
import io
import json
import math
import re
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from polygon.errors import listed, quoted
from polygon.marking.people.identity import role, words
from polygon.marking.people.students import CANVAS, MOODLE, WORKSHEET, Roster, Student
from polygon.marking.people.worksheet_columns import worksheet
from polygon.problem.text.entry import NARROW
from polygon.problem.text.spreadsheet import Cells

_FORMULA = re.compile(r"[\t\r]|\s*[-+=@]")
_HARMLESS = re.compile(r"-|[-+]?\d+(?:[.,]\d+)?(?:e[-+]?\d+)?")
# Canvas passes over a column whose title has one of these, in this case.
_CANVAS_TOTALS = re.compile("(?:Current|Final|Override) (?:Score|Points|Grade)")
_AWAITING = "This submission is awaiting review by a teacher. The score of 0 only holds its place until then."


class Grade(NamedTuple):
    """A score is from 0 to 1. There is none if nothing was handed in, or while it awaits review."""

    student: Student
    score: float | None
    status: str
    feedback: str


def as_csv(rows: Iterable[Cells]) -> bytes:
    """With the byte-order mark that Excel needs. Text that a spreadsheet would run is led by an apostrophe."""
    text = io.StringIO()
    csv.writer(text).writerows(map(_cell, row) for row in rows)
    return text.getvalue().encode("utf-8-sig", errors="replace")


def gradebook(roster: Roster, title: str, out_of: float, grades: Iterable[Grade]) -> bytes:
    """The file for the roster's own system, which would refuse or misplace a student who is not on the roster."""
    title, marked = " ".join(title.split()), list(grades)
    known = [grade for grade in marked if grade.student.columns]
    if roster.system == CANVAS:
        return as_csv(_canvas(roster, title, out_of, known))
    if roster.system == MOODLE:
        return as_csv(_moodle(roster, title, out_of, known))
    if roster.system == WORKSHEET:
        return as_csv(_worksheet(roster, out_of, known))
    return as_csv(_plain(roster, out_of, marked))


def gradebook_notes(roster: Roster, title: str, out_of: float) -> Iterator[str]:
    """Wherever the gradebook's marks are not simply out of the full mark, or may not go where the teacher expects."""
    if own := _canvas_assignment(roster, title):
        if own[1] != out_of:
            yield f"{quoted(own[0])} is out of {own[1]:g} in Canvas, so the gradebook's marks are too."
    elif roster.assignments:
        names = listed((quoted(heading.rpartition(" (")[0]) for heading, _ in roster.assignments), "or", 5)
        yield (
            f"No one assignment with points is called {quoted(title)} in Canvas, so the gradebook's marks are out of "
            f"{out_of:g}, and importing it may make a new one. To mark {names}, give the problem that title."
        )
    named = worksheet(_headings(roster)) if roster.system == WORKSHEET else None
    labels = roster.students[0].columns.get(named.scale, "").splitlines() if named else []
    if len(labels) > 1:
        steps = (
            f"{quoted(label)} from {(rank - 0.5) / (len(labels) - 1):.0%}" for rank, label in enumerate(labels) if rank
        )
        yield f"Moodle grades this by a scale, so the gradebook has {listed(steps)}. Less is {quoted(labels[0])}."


def gradescope(
    score: float | None, out_of: float, output: str, tests: Sequence[tuple[str, float, float, str]]
) -> bytes:
    """The score is from 0 to 1. Each test is a name, its points, the most that it could have had, and its output."""
    results = {
        # Gradescope needs a score, here or on every test.
        "score": _points(score, out_of) or 0,
        "output": output if score is not None else f"{_AWAITING}\n\n{output}".strip(),
        **dict.fromkeys(("output_format", "test_output_format", "test_name_format"), "text"),
        "tests": [
            {"name": name, "score": round(points, 4), "max_score": round(most, 4), "output": text}
            for name, points, most, text in tests
        ],
    }
    return (json.dumps(results, indent=2, allow_nan=False) + "\n").encode()


def _cell(cell: object) -> str:
    if isinstance(cell, float):
        return f"{cell + 0.0:.12g}" if math.isfinite(cell) else ""
    text = "" if cell is None else str(cell).replace("\0", "")
    return "'" + text if _FORMULA.match(text.translate(NARROW)) and not _HARMLESS.fullmatch(text) else text


def _points(score: float | None, out_of: float) -> float | None:
    """Rounding must not pass the maximum, or Moodle skips the grade."""
    return None if score is None else min(round(score * out_of, 2), out_of)


def _headings(roster: Roster) -> list[str]:
    return list(dict.fromkeys(heading for student in roster.students for heading in student.columns))


def _under(headings: Iterable[str], student: Student) -> list[str]:
    return [student.columns.get(heading, "") for heading in headings]


def _as_html(text: str) -> str:
    return "<br>".join(html.escape(text, quote=False).splitlines())


def _plain(roster: Roster, out_of: float, grades: Sequence[Grade]) -> Iterator[Cells]:
    headings = [heading for heading in _headings(roster) if role(heading) not in ("name", "first", "last")]
    yield ["student", *headings, "score", "status", "feedback"]
    for student, score, status, feedback in grades:
        yield [student.name, *_under(headings, student), _points(score, out_of), status, feedback]


def _canvas_assignment(roster: Roster, title: str) -> tuple[str, float] | None:
    """The course's assignment of this title. Canvas keeps its maximum, whatever an import's row of points says."""
    found = [one for one in roster.assignments if words(one[0].rpartition(" (")[0]) == words(title)]
    return found[0] if len(found) == 1 and found[0][1] else None


def _canvas(roster: Roster, title: str, out_of: float, grades: Sequence[Grade]) -> Iterator[Cells]:
    """Canvas knows its columns by their places, and takes no comments. Not every site reads names in two columns."""
    present = set(_headings(roster))
    registry = ("SIS User ID", "SIS Login ID", "Integration ID", "Root Account")
    headings = ["ID", *(heading for heading in registry if heading in present), "Section"]
    column, out_of = _canvas_assignment(roster, title) or (
        _CANVAS_TOTALS.sub(lambda m: m[0].capitalize(), title),
        out_of,
    )
    yield ["Student", *headings, column]
    yield ["Points Possible", *[""] * len(headings), out_of]
    for student, score, _, _ in grades:
        yield [student.columns.get("Student", student.name), *_under(headings, student), _points(score, out_of)]


def _moodle(roster: Roster, title: str, out_of: float, grades: Sequence[Grade]) -> Iterator[Cells]:
    """A column with gaps is not offered to match students by, as Moodle cannot place a row that is blank in it."""
    headings = _headings(roster)
    keys = [heading for heading in headings if role(heading) in ("id", "email", "login")]
    gapped = [heading for heading in keys if not all(student.columns.get(heading) for student in roster.students)]
    headings = [heading for heading in headings if heading not in gapped or gapped == keys]
    yield [*headings, title, f"Feedback: {title}"]
    for student, score, _, feedback in grades:
        yield [*_under(headings, student), _points(score, out_of), _as_html(feedback)]


def _worksheet(roster: Roster, out_of: float, grades: Sequence[Grade]) -> Iterator[Cells]:
    """Scores are out of the worksheet's own maximum. Blank feedback would wipe what is there, so that is kept."""
    headings = _headings(roster)
    named = worksheet(headings)
    yield headings
    for student, score, _, feedback in grades:
        cells: dict[str, object] = dict(student.columns)
        if named:
            most = student.columns.get(named.maximum, "").replace(",", ".")
            cells[named.grade] = _points(score, float(most) if re.fullmatch(r"\d+(\.\d+)?", most) else out_of)
            if labels := student.columns.get(named.scale, "").splitlines():
                cells[named.grade] = None if score is None else labels[math.floor(score * (len(labels) - 1) + 0.5)]
            cells[named.feedback] = _as_html(feedback) or cells.get(named.feedback)
        yield [cells.get(heading) for heading in headings]
