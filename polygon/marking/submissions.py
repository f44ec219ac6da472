"""Marking one file, or one page of it: choosing its reader, and finding whose it is and so which problem it answers."""

import hashlib
import json
from collections.abc import Iterator, Mapping, Sequence
from importlib import import_module
from typing import TYPE_CHECKING, Any, NamedTuple

from polygon.errors import PolygonError, SubmissionError, listed, missing_extra, quoted
from polygon.marking.assignments.assignment import Assignment, Variant, stored, varied
from polygon.marking.drawing import Drawing, Segment
from polygon.marking.judging.pages import judge_drawing
from polygon.marking.judging.placed import PlacedPoints, judge_placed
from polygon.marking.judging.points import Judged
from polygon.marking.judging.software import judge_software, page_sized
from polygon.marking.judging.values import Asked, judge_values
from polygon.marking.judging.verdicts import REVIEW, Marked, review
from polygon.marking.marker.key import USUAL, Key, Standard
from polygon.marking.people.students import MOODLE, Roster, Student
from polygon.marking.readers.file_types import kind
from polygon.marking.readers.inbox import SubmittedFile
from polygon.marking.readers.markup import decode
from polygon.marking.readers.online_text import is_covering_note, read_online_text
from polygon.marking.readers.senders import Sender
from polygon.marking.readers.typed import NoAnswersError, Row, Value, read_table
from polygon.marking.tracing import PagePriors
from polygon.methods.registry import Marking, own_method
from polygon.problem import Problem

if TYPE_CHECKING:
    from polygon.marking.readers.photo import Photo

# A PDF with no more pages than this may be one student's, with the diagrams on different pages.
FEW_PAGES = 4
# In characters. More words than this may be the work itself.
_LONGEST_NOTE = 600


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


class Submission(NamedTuple):
    """`part` is a page or a row of its file. `key` is the student's on the roster, and is empty if they are on none.

    One that `is_note` is only some words, such as "please see attached".
    """

    part: str
    student: str
    key: str
    marked: Marked
    variant: int | None = None
    picture: bytes = b""
    review_page: ReviewPage | None = None
    is_note: bool = False


class Job(NamedTuple):
    """`name` is whose the file seems to be. For each part of it, a person may have `named` whose it is, and `placed`
    its points."""

    handed: SubmittedFile
    name: str
    pages: Sequence[int] = ()
    whole: bool = True
    named: Mapping[str, str] = {}
    placed: Mapping[str, PlacedPoints] = {}


class Outcome(NamedTuple):
    """One that is not `lasting` may be different if it is tried again."""

    submissions: Sequence[Submission]
    notes: Sequence[str] = ()
    lasting: bool = True


class _Owner(NamedTuple):
    name: str
    student: Student | None = None
    variant: Variant | None = None
    doubt: str = ""


def mark_job(job: Job, settings: MarkingSettings) -> Outcome:
    """Whatever goes wrong with one file is that file's reason for review, and does not stop the class."""
    notes: list[str] = []
    try:
        found = list(_Marking(job, settings).submissions(notes))
        return Outcome(found, notes) if found else unread(job, settings, "there is nothing in this file to mark.")
    except PolygonError as error:
        return unread(job, settings, str(error))
    except Exception as error:
        return unread(job, settings, f"Polygon failed on this file ({type(error).__name__}: {quoted(error)}).")


def unread(job: Job, settings: MarkingSettings, why: str) -> Outcome:
    marking = _Marking(job, settings)
    part = "" if job.whole else f"page {job.pages[0]}"
    return Outcome([marking.submission(part, marking.sender(part), review(why))], lasting=False)


def mark_typed(values: Sequence[Value], settings: MarkingSettings, name: str) -> Submission:
    """Answers that are in no file."""
    marking = _Marking(Job(SubmittedFile("", settings.problem.path, Sender(name)), name), settings)
    return marking.row("", values, Asked.TYPED, (), marking.sender(""))


class _Marking:
    def __init__(self, job: Job, settings: MarkingSettings) -> None:
        self.job, self.settings = job, settings

    def submissions(self, notes: list[str]) -> Iterator[Submission]:
        name, data = self.job.handed.name, self.job.handed.read()
        form = kind(name, data)
        if form == "html":
            yield from self._typed("answers.txt", read_online_text(data).encode(), notes)
        elif form == "table":
            yield from self._typed(name, data, notes)
        elif form in ("picture", "pdf"):
            yield from self._pictures(data)
        else:
            drawing = import_module(f"polygon.marking.readers.{form}").read(data)
            if not (owner := self.sender("")).doubt:
                key, (drawing, scales) = self._key(owner), page_sized(drawing, self.settings.scales)
                judged = self._by_hand("", key, drawing._replace(upright=False), scales) or judge_software(
                    key, drawing, scales
                )
                yield self._drawn("", owner, ReviewPage(key, judged, drawing))
            else:
                yield self.submission("", owner, review(owner.doubt))

    def _typed(self, name: str, data: bytes, notes: list[str]) -> Iterator[Submission]:
        try:
            rows, remarks = read_table(name, data)
        except NoAnswersError as error:
            text = "" if data.startswith(b"PK") else decode(data)
            is_note = not data.startswith(b"PK") and len(text) < _LONGEST_NOTE and is_covering_note(text)
            why = f"there are no answers in it, only {quoted(' '.join(text.split()))}." if is_note else str(error)
            yield self.submission("", self.sender(""), review(why))._replace(is_note=is_note)
            return
        notes += remarks
        yield from self._rows(rows)

    def owner(self, name: str, *clues: str, variant: int | None = None, **numbers: str) -> _Owner:
        roster, assignment = self.settings.roster, self.settings.assignment
        found = roster.find(*filter(None, clues), **numbers) if roster else []
        student = found[0] if len(found) == 1 else None
        own = assignment and student and assignment.variant_of(student)
        if assignment and variant is not None and (stated := assignment.numbered(variant)) != own:
            if stated is None or own:
                whose = "is not in this assignment" if stated is None else f"is {assignment.student_of(stated).name}'s"
                return _Owner(
                    student.name if student else name,
                    student,
                    None,
                    f"variant {variant} {whose}. Check whose work this is.",
                )
            own, student = stated, assignment.student_of(stated)
        doubt = ""
        if assignment and not own and self.settings.problem.ranges:
            who = f"could be {listed((one.name for one in found), 'or')}" if found else "is not on the roster"
            doubt = f"{quoted(name)} {who}, so the variant is not known. Say whose work this is in corrections.csv."
        return _Owner(student.name if student else name, student, own or None, doubt)

    def sender(self, part: str, variant: int | None = None) -> _Owner:
        sender, job = self.job.handed.sender, self.job
        if name := job.named.get(part):
            owner = self.owner(name, name)
            return owner if variant is None else self._lent(owner, variant)
        numbers = {{"canvas": "canvas_id", "moodle": "participant"}[sender.system]: sender.id} if sender.system else {}
        if sender.system == MOODLE and (roster := self.settings.roster) and roster.members(sender.name):
            return self._group(sender.name, variant)
        if part.startswith("page") and not sender.system:
            return self.owner(f"{job.name}, {part}", variant=variant)
        return self.owner(job.name, sender.name, sender.folder, variant=variant, **numbers)

    def _group(self, name: str, variant: int | None) -> _Owner:
        """A group's work is marked by the variant that it shows, whichever member's that is."""
        if self.settings.assignment and variant is not None:
            return self._lent(_Owner(name), variant)
        if self.settings.assignment and self.settings.problem.ranges:
            return _Owner(name, doubt=f"{quoted(name)} is a group. Say whose variant it used in corrections.csv.")
        return _Owner(name)

    def _lent(self, owner: _Owner, variant: int) -> _Owner:
        """A teacher has said whose work this is, and it is marked by the sheet that it is on."""
        assert self.settings.assignment is not None
        return owner._replace(variant=self.settings.assignment.numbered(variant), doubt="")

    def submission(self, part: str, owner: _Owner, marked: Marked) -> Submission:
        key, number = owner.student.key if owner.student else "", owner.variant.number if owner.variant else None
        return Submission(part, owner.name, key, marked, number)

    def _problem(self, owner: _Owner) -> Problem:
        return varied(self.settings.problem, owner.variant.changes if owner.variant else {})

    def _key(self, owner: _Owner) -> Key:
        if own_method(self.settings.problem).marking is not Marking.DRAWINGS:
            method = quoted(self.settings.problem.method)
            raise SubmissionError(f"only polygons are read from drawings, and not {method}. Type the answers instead.")
        return Key(self._problem(owner), self.settings.standard)

    def _rows(self, rows: Sequence[Row]) -> Iterator[Submission]:
        for row in rows:
            columns = [value.ask for other in rows if other.sheet == row.sheet for value in other.values]
            part = f"{row.sheet} row {row.number}".strip() if row.names or len(rows) > 1 else ""
            clues = [self.job.named[part]] if part in self.job.named else row.names
            owner = (
                self.owner(clues[0] if clues else part, *clues, variant=row.variant)
                if part
                else self.sender("", row.variant)
            )
            asked = Asked.PROBLEM_AND_COLUMNS if len(rows) > 1 else Asked.PROBLEM
            yield self.row(part, row.values, asked, list(dict.fromkeys(columns)), owner)

    def row(
        self, part: str, values: Sequence[Value], asked: Asked, columns: Sequence[str], owner: _Owner
    ) -> Submission:
        if owner.doubt:
            return self.submission(part, owner, review(owner.doubt))
        return self.submission(
            part, owner, judge_values(self._problem(owner), values, columns, self.settings.standard, asked)
        )

    def _pictures(self, data: bytes) -> Iterator[Submission]:
        try:
            from polygon.marking.readers.photo import read_photo, side_by_side
        except ImportError:
            raise SubmissionError(missing_extra("Reading photos", "photos")) from None
        from polygon.marking.readers.pictures import count_pages, read_picture

        if not count_pages(data):
            raise SubmissionError("the PDF has no pages.")
        if len(self.job.pages) < 2:
            number = self.job.pages[0] if self.job.pages else 1
            yield self._photo("" if self.job.whole else f"page {number}", read_photo(read_picture(data, number)))
            return
        photos: dict[str, Photo] = {}
        for number in self.job.pages:
            try:
                photos[f"page {number}"] = read_photo(read_picture(data, number))
            except SubmissionError as error:
                yield self.submission(f"page {number}", self.sender(f"page {number}"), review(str(error)))
        # Pages are one student's work unless they are worksheets, or each has a first polygon of its own.
        plain = [photo for photo in photos.values() if not photo.is_worksheet]
        if len(plain) == len(photos) and plain:
            # Points are only ever placed on the pages side by side, since one that is whole needs no review.
            if "" in self.job.placed:
                yield self._photo("", side_by_side(plain))
                return
            alone = [self._photo("", photo) for photo in plain]
            begun = [one for one in alone if _is_begun(one.marked)]
            if len(begun) < 2:
                whole = [one for one in begun if one.marked.verdict != REVIEW and not one.marked.doubts]
                yield whole[0] if whole else self._photo("", side_by_side(plain))
                return
        yield from (self._photo(part, photo) for part, photo in photos.items())

    def _photo(self, part: str, photo: "Photo") -> Submission:
        assignment, drawing, key = self.settings.assignment, photo.drawing, None
        setting = PagePriors(self.settings.scales if drawing.measured else {})
        ours = assignment and photo.code and photo.code[0] == assignment.code
        owner = self.sender(part, photo.code[1] if ours and photo.code else None)
        if photo.is_worksheet and not assignment:
            judged = Judged(
                review("this is a worksheet. Check it against its assignment's folder, and not the problem.")
            )
        elif photo.code and not ours:
            judged = Judged(review("this worksheet is from another assignment."))
        elif photo.is_worksheet and not owner.variant and not photo.code:
            judged = Judged(review(photo.flaw or "its QR code cannot be read. Say whose it is in corrections.csv."))
        elif owner.doubt:
            judged = Judged(review(photo.flaw or owner.doubt))
        else:
            if photo.is_worksheet and owner.variant:
                setting = PagePriors(owner.variant.scales, owner.variant.poles)
                drawing = drawing._replace(
                    segments=[one for one in drawing.segments if not _is_printed(one, owner.variant)]
                )
            key = self._key(owner)
            judged = self._by_hand(part, key, drawing, setting.scales) or judge_drawing(key, drawing, setting)
            if photo.flaw and judged.marked.verdict == REVIEW and part not in self.job.placed:
                judged = judged._replace(marked=review(photo.flaw))
        return self._drawn(part, owner, ReviewPage(key, judged, drawing, photo.page, setting.poles))

    def _by_hand(self, part: str, key: Key, drawing: Drawing, scales: Mapping[str, float]) -> Judged | None:
        return judge_placed(key, drawing, scales, self.job.placed[part]) if part in self.job.placed else None

    def _drawn(self, part: str, owner: _Owner, review_page: ReviewPage) -> Submission:
        found = self.submission(part, owner, review_page.judged.marked)._replace(
            review_page=review_page if self.settings.review_pages else None
        )
        if not self.settings.pictures:
            return found
        from polygon.marking.overlay import Backdrop, draw_overlay

        backdrop = Backdrop(review_page.drawing, review_page.pixels)
        return found._replace(
            picture=draw_overlay(review_page.key, review_page.judged, backdrop, hints=self.settings.hints)
        )


def _is_begun(marked: Marked) -> bool:
    """Whether a page has a velocity polygon. Any other lines may pass for one that starts wrongly."""
    return marked.verdict != REVIEW or any(one.standing == "right" for one in marked.credits[:1])


def _is_printed(segment: Segment, variant: Variant) -> bool:
    for start, end in variant.printed:
        length = abs(end - start)
        ends = [(one - start) * length / (end - start) for one in segment.ends]
        if all(abs(one.imag) < 0.9 and -2 < one.real < length + 2 for one in ends):
            return True
    return False
