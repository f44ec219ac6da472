"""Marking one file, or one page of it: choosing its reader, and judging what that finds."""

from collections.abc import Iterator, Mapping, Sequence
from importlib import import_module
from typing import TYPE_CHECKING

from polygon.errors import PolygonError, SubmissionError, quoted
from polygon.marking.assignments.assignment import varied
from polygon.marking.drawing import Drawing
from polygon.marking.drawn_files import as_one_page, need_photos, wrapped_in
from polygon.marking.jobs import Form, Job, MarkingSettings, Outcome, ReviewPage, Submission
from polygon.marking.joining import is_begun, is_complete
from polygon.marking.judging.consensus import judge_readings
from polygon.marking.judging.placed import judge_placed
from polygon.marking.judging.points import Judged
from polygon.marking.judging.software import judge_software, page_sized
from polygon.marking.judging.values import Asked, judge_values
from polygon.marking.judging.verdicts import REVIEW, Marked, review
from polygon.marking.marker.key import Key
from polygon.marking.owners import Owner, Owners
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
    from polygon.marking.readers.pages import Photo

# In characters. More words than this may be the work itself.
_LONGEST_NOTE = 600
_TYPED = ("table", "html")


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
    return Outcome([marking.submission(part, marking.owners.sender(part), review(why))], lasting=False)


def mark_typed(values: Sequence[Value], settings: MarkingSettings, name: str) -> Submission:
    """Answers that are in no file."""
    marking = _Marking(Job(SubmittedFile("", settings.problem.path, Sender(name)), name), settings)
    return marking.row("", values, Asked.TYPED, (), marking.owners.sender(""))


class _Marking:
    def __init__(self, job: Job, settings: MarkingSettings) -> None:
        self.job, self.settings, self.owners = job, settings, Owners(job, settings)

    def submissions(self, notes: list[str]) -> Iterator[Submission]:
        name, data = self.job.handed.name, self.job.handed.read()
        form = kind(name, data)
        if self.job.more:
            yield self._joined([self.job.handed, *self.job.more])
        elif form in _TYPED:
            yield from self._typed(*_as_table(name, data), notes)
        elif form in ("picture", "pdf"):
            yield from self._pictures(data)
        else:
            yield self._software(form, data)

    def _joined(self, files: Sequence[SubmittedFile]) -> Submission:
        """They are all typed, or all drawn."""
        contents = [(one.name, one.read()) for one in files]
        if kind(*contents[0]) in _TYPED:
            rows = [row for content in contents for row in read_table(*_as_table(*content))[0]]
            values = [value for row in rows for value in row.values]
            return self.row("", values, Asked.PROBLEM, (), self.owners.sender("", rows[0].variant))
        return self._photo("", as_one_page(contents))

    def _software(self, form: str, data: bytes) -> Submission:
        """An SVG whose own lines give no verdict may only be the wrapping of a picture."""
        try:
            found = self._lines(import_module(f"polygon.marking.readers.{form}").read(data))
        except SubmissionError:
            if not (pictures := wrapped_in(form, data)):
                raise
        else:
            if found.marked.verdict != REVIEW or not (pictures := wrapped_in(form, data)):
                return found
        return self._photo("", as_one_page([("", one) for one in pictures]))

    def _lines(self, drawing: Drawing) -> Submission:
        if (owner := self.owners.sender("")).doubt:
            return self.submission("", owner, review(owner.doubt))
        key, (drawing, scales) = self._key(owner), page_sized(drawing, self.settings.scales)
        judged = self._by_hand("", key, drawing._replace(upright=False), scales) or judge_software(key, drawing, scales)
        return self._drawn("", owner, ReviewPage(key, judged, drawing))

    def _typed(self, name: str, data: bytes, notes: list[str]) -> Iterator[Submission]:
        try:
            rows, remarks = read_table(name, data)
        except NoAnswersError as error:
            text = "" if data.startswith(b"PK") else decode(data)
            is_note = not data.startswith(b"PK") and len(text) < _LONGEST_NOTE and is_covering_note(text)
            why = f"there are no answers in it, only {quoted(' '.join(text.split()))}." if is_note else str(error)
            yield self.submission("", self.owners.sender(""), review(why))._replace(
                form=Form.NOTE if is_note else Form.UNREAD
            )
            return
        notes += remarks
        yield from self._rows(rows)

    def submission(self, part: str, owner: Owner, marked: Marked) -> Submission:
        key, number = owner.student.key if owner.student else "", owner.variant.number if owner.variant else None
        return Submission(part, owner.name, key, marked, number)

    def _problem(self, owner: Owner) -> Problem:
        return varied(self.settings.problem, owner.variant.changes if owner.variant else {})

    def _key(self, owner: Owner) -> Key:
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
                self.owners.named(clues[0] if clues else part, *clues, variant=row.variant)
                if part
                else self.owners.sender("", row.variant)
            )
            asked = Asked.PROBLEM_AND_COLUMNS if len(rows) > 1 else Asked.PROBLEM
            yield self.row(part, row.values, asked, list(dict.fromkeys(columns)), owner)

    def row(self, part: str, values: Sequence[Value], asked: Asked, columns: Sequence[str], owner: Owner) -> Submission:
        if owner.doubt:
            return self.submission(part, owner, review(owner.doubt))
        marked = judge_values(self._problem(owner), values, columns, self.settings.standard, asked)
        return self.submission(part, owner, marked)._replace(form=Form.TYPED)

    def _pictures(self, data: bytes) -> Iterator[Submission]:
        need_photos()
        from polygon.marking.readers.pages import side_by_side
        from polygon.marking.readers.photo import read_photo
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
                yield self.submission(f"page {number}", self.owners.sender(f"page {number}"), review(str(error)))
        # Pages are one student's work unless they are worksheets, or each has a first polygon of its own.
        plain = [photo for photo in photos.values() if not photo.is_worksheet]
        if len(plain) == len(photos) and plain:
            # Points are only ever placed on the pages side by side, since one that is complete needs no review.
            alone = [] if "" in self.job.placed else [self._photo("", photo) for photo in plain]
            if len(begun := [one for one in alone if is_begun(one.marked)]) < 2:
                complete = [one for one in begun if is_complete(one.marked)]
                yield complete[0] if complete else self._photo("", side_by_side(plain))
                return
        yield from (self._photo(part, photo) for part, photo in photos.items())

    def _photo(self, part: str, photo: "Photo") -> Submission:
        if photo.is_worksheet:
            from polygon.marking.worksheets import mark_worksheet

            return self._drawn(part, *mark_worksheet(photo, part, self.owners))._replace(form=Form.WORKSHEET)
        owner, drawing = self.owners.sender(part), photo.drawing
        if owner.doubt:
            return self._drawn(
                part, owner, ReviewPage(None, Judged(review(photo.flaw or owner.doubt)), drawing, photo.page)
            )
        key, priors = self._key(owner), PagePriors(self.settings.scales if drawing.measured else {})
        judged = self._by_hand(part, key, drawing, priors.scales) or judge_readings(
            key, drawing, priors, photo.others, photo.fallback
        )
        if photo.flaw and judged.marked.verdict == REVIEW and part not in self.job.placed:
            judged = judged._replace(marked=review(photo.flaw))
        return self._drawn(part, owner, ReviewPage(key, judged, drawing, photo.page))

    def _by_hand(self, part: str, key: Key, drawing: Drawing, scales: Mapping[str, float]) -> Judged | None:
        return judge_placed(key, drawing, scales, self.job.placed[part]) if part in self.job.placed else None

    def _drawn(self, part: str, owner: Owner, review_page: ReviewPage) -> Submission:
        found = self.submission(part, owner, review_page.judged.marked)._replace(
            review_page=review_page if self.settings.review_pages else None, form=Form.DRAWN
        )
        if not self.settings.pictures:
            return found
        from polygon.marking.overlay import Backdrop, draw_overlay

        backdrop = Backdrop(review_page.drawing, review_page.pixels)
        return found._replace(
            picture=draw_overlay(review_page.key, review_page.judged, backdrop, hints=self.settings.hints)
        )


def _as_table(name: str, data: bytes) -> tuple[str, bytes]:
    return ("answers.txt", read_online_text(data).encode()) if kind(name, data) == "html" else (name, data)
