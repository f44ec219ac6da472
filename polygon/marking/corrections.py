"""The teacher's own word on a submission. It is kept in a table that a run adds rows to, and never takes from."""

import re
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

from polygon.errors import PolygonError, ProblemError, listed, quoted
from polygon.marking import limits
from polygon.marking.exports import as_csv
from polygon.marking.judging.placed import PlacedPoints
from polygon.marking.judging.verdicts import CORRECT, REVIEW, WRONG, Marked
from polygon.problem.text.entry import NARROW
from polygon.problem.text.spreadsheet import Limits, read_sheets, text_of

FILE = "corrections.csv"
# A submission that is not to count, such as the earlier of two.
IGNORE = "ignore"
COLUMNS = ("id", "file", "reason", "student", "verdict", "score", "comment", "points")
_VERDICTS = (CORRECT, WRONG, REVIEW, IGNORE)


class Correction(NamedTuple):
    """The score is from 0 to 1. A student is whose the work is, and so which variant it is marked by."""

    student: str = ""
    verdict: str = ""
    score: float | None = None
    comment: str = ""
    placed: PlacedPoints | None = None

    def applied(self, marked: Marked) -> Marked:
        notes = [*marked.notes, *([f"Your teacher says: “{self.comment}”"] if self.comment else [])]
        if self.verdict == REVIEW:
            return marked._replace(verdict=REVIEW, doubts=["The teacher has held this back."], notes=notes)
        if self.verdict in ("", IGNORE) and self.score is None:
            return marked._replace(notes=notes)
        if self.verdict == WRONG and self.score is None and marked.verdict != WRONG:
            return Marked(WRONG, doubts=[f"The teacher has yet to give a score in {FILE}."], notes=notes)
        score = self.score if self.score is not None else 1.0 if self.verdict == CORRECT else marked.score
        verdict = self.verdict if self.verdict in (CORRECT, WRONG) else CORRECT if score == 1 else WRONG
        mistakes = marked.mistakes if verdict == marked.verdict else []
        return Marked(verdict, score, mistakes, [], [], [*notes, "This mark was given by your teacher."])


class Corrections:
    """Scores in the file are out of the full mark, as in the gradebook."""

    def __init__(self, folder: Path | None, out_of: float) -> None:
        self.path, self.out_of = folder and folder / FILE, out_of
        self.by_id: dict[str, Correction] = {}
        self._bytes = self.path.read_bytes() if self.path and self.path.is_file() else b""
        self._rows, self._headings = self._read()

    def _read(self) -> tuple[list[list[str]], list[str]]:
        if not self._bytes.strip():
            return [list(COLUMNS)], list(COLUMNS)

        def merit(rows: Sequence[Sequence[object]]) -> int:
            return max((sum(text_of(cell).lower() in COLUMNS for cell in row) for row in rows[:20]), default=0)

        try:
            sheet = next(iter(read_sheets(FILE, self._bytes, [], Limits(4 * limits.ROWS, limits.TEXT_BYTES), merit)))
        except ProblemError as error:
            raise PolygonError(f"{self.path}: {error}") from None
        rows = [[text_of(cell) for cell in row] for row in sheet.rows]
        top = next((number for number, row in enumerate(rows) if "id" in map(str.lower, row)), None)
        if top is None:
            raise PolygonError(f"{self.path} has lost its headings. Put back the row {','.join(COLUMNS)}.")
        headings = [heading.lower() for heading in rows[top]]
        for number, row in enumerate(rows[top + 1 :], top + 2):
            cells = dict(zip(headings, row, strict=False))
            correction = self._correction(cells, f"{self.path}, row {number}")
            name = cells.get("id", "").lower()
            if correction != Correction() and self.by_id.setdefault(name, correction) != correction:
                raise PolygonError(f"{self.path}, row {number}: {quoted(name)} is corrected twice. Remove one row.")
        return rows, headings

    def _correction(self, cells: dict[str, str], where: str) -> Correction:
        verdict, typed = (cells.get(name, "").translate(NARROW).lower().rstrip(".") for name in ("verdict", "score"))
        if verdict and verdict not in _VERDICTS:
            raise PolygonError(f"{where}: {quoted(verdict)} is not {listed(_VERDICTS, 'or')}.")
        score = None
        if typed:
            match = re.fullmatch(r"((?:\d+(?:[.,]\d*)?|[.,]\d+)(?:e[-+]?\d+)?) ?(%?)", typed)
            score = float(match[1].replace(",", ".")) / (100 if match[2] else self.out_of) if match else 2.0
            if score > 1:
                raise PolygonError(
                    f"{where}: {quoted(typed)} is not a score from 0 to {self.out_of:g}, or a percentage."
                )
        try:
            placed = PlacedPoints.read(cells["points"]) if cells.get("points") else None
        except PolygonError as error:
            raise PolygonError(f"{where}: {error}") from None
        return Correction(cells.get("student", ""), verdict, score, cells.get("comment", ""), placed)

    def amended(self, name: str, cells: Mapping[str, str]) -> bytes:
        """The file with these cells in the row for an id. Every other cell stays as the teacher left it."""
        self._correction(dict(cells), "This correction")
        rows, headings = [list(row) for row in self._rows], list(self._headings)
        top, place = next(n for n, row in enumerate(rows) if "id" in map(str.lower, row)), headings.index("id")
        rows[top] += [""] * (max(map(len, rows)) - len(headings))
        rows[top] += [heading for heading in cells if heading not in headings]
        own = [row for row in rows[top + 1 :] if len(row) > place and row[place].lower() == name]
        rows += [] if own else (own := [[*[""] * place, name]])
        for row in own:
            row += [""] * (len(rows[top]) - len(row))
            row[:] = [cells.get(heading.lower(), cell) for heading, cell in zip(rows[top], row, strict=True)]
        return as_csv(rows)

    def with_rows(self, wanted: Iterable[tuple[str, str, str]]) -> bytes | None:
        """The file with a row for each id, file and reason that has none. It is None if there is nothing to add, or
        if the teacher has saved it since it was read."""
        place = self._headings.index("id")
        present = {row[place].lower() for row in self._rows if len(row) > place}
        fresh = [dict(zip(COLUMNS, one, strict=False)) for one in wanted if one[0] not in present]
        now = self.path.read_bytes() if self.path and self.path.is_file() else b""
        if now != self._bytes or (self._bytes.strip() and not fresh):
            return None
        return as_csv([*self._rows, *([one.get(heading, "") for heading in self._headings] for one in fresh)])
