"""A class, and which of its students a name, a number or a file's name points to."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, Self

from polygon.errors import PolygonError
from polygon.marking.people.identity import in_role, squashed, words
from polygon.marking.people.worksheet_columns import worksheet

CANVAS, MOODLE, WORKSHEET = "canvas", "moodle", "moodle-worksheet"

_MOST_WORDS = 10
# In a file's name, a shorter number is as likely to count pages.
_SHORTEST_ID = 4


@dataclass(frozen=True)
class Student:
    """One who is not on the roster has no `columns`."""

    name: str
    key: str
    columns: Mapping[str, str] = field(default_factory=dict, hash=False)


def own_heading(system: str, columns: Mapping[str, str]) -> str:
    """The heading of the number that only the system itself knows a student by."""
    return "ID" if system == CANVAS else next(iter(columns), "") if system == WORKSHEET else ""


def ids(system: str, columns: Mapping[str, str]) -> list[str]:
    """The numbers and addresses that a student goes by, the most lasting first."""
    others = {heading: cell for heading, cell in columns.items() if heading != own_heading(system, columns)}
    return in_role(others, "id", "participant", "email", "login")


@dataclass(frozen=True)
class Roster:
    """An export from Canvas also has the heading of each of the course's `assignments`, with its points possible."""

    system: str
    students: tuple[Student, ...]
    notes: tuple[str, ...] = ()
    assignments: tuple[tuple[str, float], ...] = ()

    def as_json(self) -> dict[str, Any]:
        # Pairs keep the order of the columns, even if the keys are sorted on saving.
        students = [
            {"name": one.name, "key": one.key, "columns": [list(pair) for pair in one.columns.items()]}
            for one in self.students
        ]
        saved = {"system": self.system, "students": students, "notes": list(self.notes)}
        return saved | {"assignments": [list(one) for one in self.assignments]} if self.assignments else saved

    @classmethod
    def from_json(cls, saved: Mapping[str, Any]) -> Self:
        try:
            students = tuple(Student(one["name"], one["key"], dict(one["columns"])) for one in saved["students"])
            assignments = tuple((str(heading), float(points)) for heading, points in saved.get("assignments", ()))
            return cls(saved["system"], students, tuple(saved["notes"]), assignments)
        except (KeyError, TypeError, ValueError):
            raise PolygonError("the saved roster is damaged. Make the assignment again from the roster.") from None

    def find(self, *clues: str, participant: str = "", canvas_id: str = "") -> list[Student]:
        """The students that the firmest of the clues point to. More than one means that they are ambiguous."""
        if self.system == CANVAS and canvas_id:
            # In a quiz's download, a name that ends in a digit runs on into the number.
            whole = (squashed(words(clue)) + canvas_id for clue in clues)
            return self._students(self._under("own", [canvas_id]) or self._under("name and own", whole))
        # Moodle numbers participants afresh for each assignment, and groups apart from them, so the name must agree.
        numbered_as = self._students(self._under("own", [participant])) if self.system == WORKSHEET else []
        if agreeing := [student for student in numbered_as if _goes_by(student, clues)]:
            return agreeing
        texts = [" ".join(clue.split()) for clue in clues]
        parts = [words(text[:300]) for text in texts]
        numbered = self._under("id", (text.casefold() for text in texts))
        named = self._under("name", texts) or self._under("words", (form for one in parts for form in _forms(one)))
        # A spreadsheet drops the zeros before a number.
        unpadded = self._under("unpadded", (text.lstrip("0") for text in texts))
        found = numbered or named & unpadded or named or unpadded
        if not found:
            numbered, named = (
                {one for part in parts for one in self._within(kind, part)} for kind in ("in id", "words")
            )
            found = numbered & named or numbered | named
        return self._students(found)

    def members(self, group: str) -> list[Student]:
        """Those whom Moodle's worksheet puts in a group. A file's name has lost the punctuation of the group's."""
        named = worksheet(self.students[0].columns) if self.system == WORKSHEET and self.students else None
        if not (named and named.group and words(group)):
            return []
        wanted = "".join(words(group))
        found = [one for one in self.students if "".join(words(one.columns.get(named.group, ""))) == wanted]
        exact = [one for one in found if one.columns[named.group] == group]
        return exact or (found if len({one.columns[named.group] for one in found}) == 1 else [])

    @cached_property
    def _index(self) -> Mapping[tuple[str, str], set[int]]:
        index = defaultdict(set)
        for place, student in enumerate(self.students):
            for entry in self._entries(student):
                index[entry].add(place)
        return index

    def _entries(self, student: Student) -> Iterator[tuple[str, str]]:
        if own := re.search(r"\d+$", student.columns.get(own_heading(self.system, student.columns), "")):
            yield "own", own[0]
            yield "name and own", squashed(words(student.columns.get("Student", student.name))) + own[0]
        for number in ids(self.system, student.columns):
            yield "id", number.casefold()
            if number.isdecimal():
                yield "unpadded", number.lstrip("0")
            if len(number) >= _SHORTEST_ID:
                yield "in id", " ".join(words(number))
        yield "name", student.name
        parts = words(student.name)
        yield "words", " ".join(sorted(parts))
        for turn in range(min(len(parts), _MOST_WORDS)):
            yield "words", squashed(parts[turn:] + parts[:turn])

    def _under(self, kind: str, keys: Iterable[str]) -> set[int]:
        return {place for key in keys if key for place in self._index.get((kind, key), ())}

    def _within(self, kind: str, parts: Sequence[str]) -> set[int]:
        """Those whose name or id is a run of these words, unless it is only part of another's longer one."""
        runs = {
            (start, end): found
            for start in range(len(parts))
            for end in range(start + 1, min(start + _MOST_WORDS, len(parts)) + 1)
            if (
                found := self._under(
                    kind, _forms(parts[start:end]) if kind == "words" else [" ".join(parts[start:end])]
                )
            )
        }
        longest = (run for run in runs if not any(one != run and one[0] <= run[0] and run[1] <= one[1] for one in runs))
        return {place for run in longest for place in runs[run]}

    def _students(self, places: set[int]) -> list[Student]:
        return [self.students[place] for place in sorted(places)]


def _forms(parts: Sequence[str]) -> tuple[str, str]:
    return " ".join(sorted(parts)), squashed(parts)


def _goes_by(student: Student, names: Sequence[str]) -> bool:
    """Whether one name is all or part of the other. Under blind marking, both are only Participant and a number."""
    known = (student.name, student.columns.get(own_heading(WORKSHEET, student.columns), ""))
    own = [{word for word in words(name) if not word.isdecimal()} for name in known]
    others = [{word for word in words(name) if not word.isdecimal()} for name in names]
    return not any(others) or any(one <= other or other <= one for one in own for other in others if one and other)
