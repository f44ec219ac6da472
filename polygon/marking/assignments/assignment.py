"""An assignment as it is stored: the problem, the class, and each student's variant as it was printed."""

import json
import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

from polygon.errors import PolygonError, quoted
from polygon.marking.people.students import Roster, Student
from polygon.problem import Problem, from_tables
from polygon.sheet.pages.answer_fields import AnswerField

# In the first format, a worksheet is one page with blanks for its answers. In the second, it has a page of fields.
ONE_PAGE_FORMAT, FORMAT = 1, 2
FILE = "assignment.json"


class Variant(NamedTuple):
    """`student` is a key on the roster. The rest is of its worksheet, in millimetres from the bottom left, and is
    stored so that a sheet is still read rightly after the layout of new ones has changed."""

    number: int
    student: str
    changes: Mapping[str, object]
    scales: Mapping[str, float] = {}
    poles: Mapping[str, complex] = {}
    printed: Sequence[tuple[complex, complex]] = ()
    fields: Sequence[AnswerField] = ()

    def as_json(self) -> dict[str, Any]:
        poles = {name: [pole.real, pole.imag] for name, pole in self.poles.items()}
        printed = [[round(part, 1) for end in line for part in (end.real, end.imag)] for line in self.printed]
        fields = [one._asdict() | {"corner": [one.corner.real, one.corner.imag]} for one in self.fields]
        return self._asdict() | {"poles": poles, "printed": printed, "fields": fields}

    @classmethod
    def from_json(cls, data: Mapping[str, Any]) -> "Variant":
        poles = {name: complex(*pole) for name, pole in data["poles"].items()}
        printed = [(complex(*line[:2]), complex(*line[2:])) for line in data["printed"]]
        fields = [AnswerField(**one | {"corner": complex(*one["corner"])}) for one in data.get("fields", ())]
        return cls(data["number"], data["student"], data["changes"], data["scales"], poles, printed, fields)


@dataclass(frozen=True)
class Assignment:
    """Its `code` is in the QR code of each of its worksheets."""

    code: str
    problem: Problem
    roster: Roster
    variants: Sequence[Variant]
    seed: int
    paper: str
    notation: str
    format: int = FORMAT

    @property
    def has_answer_page(self) -> bool:
        return self.format != ONE_PAGE_FORMAT

    def as_json(self) -> dict[str, Any]:
        settings = {name: getattr(self, name) for name in ("code", "seed", "paper", "notation")}
        variants = [variant.as_json() for variant in self.variants]
        return {
            "format": self.format,
            **settings,
            "problem": stored(self.problem),
            "roster": self.roster.as_json(),
            "variants": variants,
        }

    def variant_of(self, student: Student) -> Variant | None:
        return next((variant for variant in self.variants if variant.student == student.key), None)

    def numbered(self, number: int) -> Variant | None:
        return next((variant for variant in self.variants if variant.number == number), None)

    def student_of(self, variant: Variant) -> Student:
        """One who has since left the roster goes by their key."""
        found = (student for student in self.roster.students if student.key == variant.student)
        return next(found, Student(variant.student, variant.student))


def stored(problem: Problem) -> dict[str, Any]:
    """A problem's tables, with the title that it may have taken from its file's name."""
    tables: dict[str, Any] = json.loads(json.dumps({"title": problem.title, **problem.tables}, default=float))
    return tables


def varied(problem: Problem, changes: Mapping[str, object]) -> Problem:
    return from_tables(stored(problem), changes, problem.source, problem.path) if changes else problem


def read_assignment(folder: str | os.PathLike[str]) -> Assignment:
    path = Path(folder) / FILE
    if not path.is_file():
        raise PolygonError(f"{quoted(folder)} is a folder with no {FILE}. Name the one that 'polygon assign' wrote.")
    try:
        data = json.loads(path.read_bytes())
        if data["format"] not in (ONE_PAGE_FORMAT, FORMAT):
            known = f"{ONE_PAGE_FORMAT} or {FORMAT}"
            raise PolygonError(f"{path}: this version of Polygon reads format {known}, not {quoted(data['format'])}.")
        problem = from_tables(data["problem"], {}, str(path), path)
        variants = [Variant.from_json(one) for one in data["variants"]]
        settings = int(data["seed"]), str(data["paper"]), str(data["notation"]), int(data["format"])
        return Assignment(data["code"], problem, Roster.from_json(data["roster"]), variants, *settings)
    except (OSError, ValueError, KeyError, TypeError, AttributeError, RecursionError):
        raise PolygonError(f"{path} is damaged, and cannot be read. Put back a copy of it.") from None
