"""What goes to the process that marks a file, and what comes back."""

import hashlib
import json
from collections.abc import Mapping, Sequence
from enum import StrEnum
from typing import Any, NamedTuple

from polygon.marking.assignments.assignment import Assignment, stored
from polygon.marking.corrections import Correction
from polygon.marking.drawing import Drawing
from polygon.marking.judging.placed import PlacedPoints
from polygon.marking.judging.points import Judged
from polygon.marking.judging.verdicts import Marked
from polygon.marking.marker.key import USUAL, Key, Standard
from polygon.marking.people.students import Roster
from polygon.marking.readers.inbox import SubmittedFile
from polygon.problem import Problem
from polygon.sheet.layout.viewport import Box

# A PDF with no more pages than this may be one student's, with the diagrams on different pages.
FEW_PAGES = 4


class MarkingSettings(NamedTuple):
    """How a class is to be marked. Scales are in SI units to a millimetre, for work on the student's own paper."""

    problem: Problem
    standard: Standard = USUAL
    assignment: Assignment | None = None
    roster: Roster | None = None
    scales: Mapping[str, float] = {}
    hints: bool = False
    pictures: bool = False
    review_pages: bool = False

    def fingerprint(self) -> str:
        """It changes with anything that could change a mark or its picture."""
        people = (
            self.roster and self.roster.as_json(),
            self.assignment and [one.as_json() for one in self.assignment.variants],
        )
        decisive = [stored(self.problem), self.standard, people, self.scales, self.hints, self.pictures]
        return hashlib.sha256(json.dumps(decisive, sort_keys=True).encode()).hexdigest()


class ReviewPage(NamedTuple):
    """A drawing laid out for a person to look over: its page's pixels if it has any, and what was made of it."""

    key: Key | None
    judged: Judged
    drawing: Drawing
    pixels: Any = None
    poles: Mapping[str, complex] = {}


class Crop(NamedTuple):
    """Part of a worksheet for a person to read. `job` and `number` say where the cache has the page's picture."""

    caption: str
    box: Box
    job: str
    number: int


class OtherPage(NamedTuple):
    """The page of a worksheet that was joined to a submission, with its own marks and its picture's place."""

    name: str
    marked: Marked
    job: str
    number: int


class Form(StrEnum):
    """What a submission turned out to be. A note is only some words, such as "please see attached"."""

    TYPED = "typed"
    DRAWN = "drawn"
    WORKSHEET = "worksheet"
    NOTE = "note"
    UNREAD = "unread"


class Submission(NamedTuple):
    """`part` is a page or a row of its file. `key` is the student's on the roster, and is empty if they are on none."""

    part: str
    student: str
    key: str
    marked: Marked
    variant: int | None = None
    picture: bytes = b""
    review_page: ReviewPage | None = None
    form: Form = Form.UNREAD
    # These are filled in once the whole class is marked, and a worksheet's pages are brought together.
    other_page: OtherPage | None = None
    crops: Sequence[Crop] = ()


class Job(NamedTuple):
    """`name` is whose the file seems to be. For each part of it, a person may have `named` whose it is, and `placed`
    its points."""

    handed: SubmittedFile
    name: str
    pages: Sequence[int] = ()
    whole: bool = True
    named: Mapping[str, str] = {}
    placed: Mapping[str, PlacedPoints] = {}
    # Further files of the same piece of work.
    more: Sequence[SubmittedFile] = ()


class Outcome(NamedTuple):
    """One that is not `lasting` may be different if it is tried again."""

    submissions: Sequence[Submission]
    notes: Sequence[str] = ()
    lasting: bool = True


class ClassEntry(NamedTuple):
    """A submission with its place in the class. Its id stays the same for as long as its file does."""

    id: str
    file: str
    submission: Submission
    # Where the cache has its picture.
    job: str = ""
    number: int = 0
    content: str = ""
    canvas_id: str = ""
    correction: Correction = Correction()
    work: Job | None = None
    # The keys of all the students whose mark it is, if a group handed it in.
    members: tuple[str, ...] = ()

    @property
    def marked(self) -> Marked:
        return self.correction.applied(self.submission.marked)

    @property
    def name(self) -> str:
        return ", ".join(filter(None, (self.file, self.submission.part)))

    @property
    def is_corrected(self) -> bool:
        return self.correction != Correction()

    @property
    def owner(self) -> object:
        """It is equal for all that one student, or one group, handed in."""
        return self.members or self.submission.key or self.canvas_id or self.submission.student.casefold()
