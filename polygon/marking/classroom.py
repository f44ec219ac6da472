"""Marking all that was handed in, and making one grade for each student from it."""

import hashlib
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from importlib.metadata import version
from pathlib import Path, PurePosixPath
from typing import NamedTuple

from polygon.errors import PolygonError, listed, quoted
from polygon.marking.corrections import FILE, IGNORE, Correction, Corrections
from polygon.marking.exports import Grade
from polygon.marking.job_cache import JobCache
from polygon.marking.jobs import FEW_PAGES, ClassEntry, Form, Job, MarkingSettings, Outcome
from polygon.marking.joining import Parts, is_complete, parts_of_one
from polygon.marking.judging.placed import PlacedPoints
from polygon.marking.judging.verdicts import REVIEW
from polygon.marking.page_pairs import pair_pages
from polygon.marking.people.students import CANVAS, MOODLE, Roster, Student
from polygon.marking.pool import Pool
from polygon.marking.readers.file_types import signature
from polygon.marking.readers.inbox import SubmittedFile
from polygon.marking.readers.senders import Sender
from polygon.marking.submissions import mark_job, unread

MISSING = "missing"
# Raised whenever the same work would get another mark, so that a folder's stored marks are made again.
_RULES = 2


class _Task(NamedTuple):
    job: Job
    # The hash of the file's bytes; the start of its submissions' ids; and its name in the cache.
    content: str
    stem: str
    entry: str


def _digest(*parts: object) -> str:
    return hashlib.sha256(repr(parts).encode()).hexdigest()


def _id(stem: str, part: str) -> str:
    return "-".join([stem, *part.lower().split()])


def _tasks(handed: Sequence[SubmittedFile], settings: MarkingSettings, corrections: Corrections) -> Iterator[_Task]:
    fingerprint, folders = (
        (version("polygon-kinematics"), _RULES, settings.fingerprint()),
        Counter(one.folder for one in handed),
    )
    stems = Counter[str]()
    for one in handed:
        content, pages = "", 0
        try:
            data = one.read()
            content = hashlib.sha256(data).hexdigest()
            if signature(data) in ("pdf", "picture"):
                from polygon.marking.readers.pictures import count_pages

                pages = count_pages(data)
        except PolygonError:
            # Its job will meet the same fault, and report it.
            pass
        # A letter comes first, so that no spreadsheet takes an id for a number.
        stem = "s" + _digest(content, PurePosixPath(one.name).name, one.sender.id, one.folder)[:7]
        stems[stem] += 1
        if stems[stem] > 1:
            stem += f"x{stems[stem]}"
        named, placed = _decided(corrections, stem)
        name = one.folder if one.folder and not one.sender.system and folders[one.folder] == 1 else one.sender.name
        groups = (
            [range(1, pages + 1)] if pages <= FEW_PAGES else [range(page, page + 1) for page in range(1, pages + 1)]
        )
        for group in groups:
            job = Job(one, name, tuple(group), len(groups) == 1, named, placed)
            decided = job.name, job.pages, job.whole, job.named, job.placed
            yield _Task(job, content, stem, _digest(fingerprint, content, one.sender, decided)[:24])


def _decided(corrections: Corrections, stem: str) -> tuple[dict[str, str], dict[str, PlacedPoints]]:
    """Whose a person has said that each part of a file is, and the points that they have placed on it."""
    own = {" ".join(name.split("-")[1:]): fix for name, fix in corrections.by_id.items() if name.split("-")[0] == stem}
    named = {part: fix.student for part, fix in own.items() if fix.student}
    return named, {part: fix.placed for part, fix in own.items() if fix.placed}


def _joint_task(parts: Parts, corrections: Corrections) -> _Task:
    first, *others = (entry.work for entry in parts.entries if entry.work)
    stem = "s" + _digest([entry.id for entry in parts.entries])[:7]
    named, placed = _decided(corrections, stem)
    name = first.name if parts.known else first.handed.folder or first.name
    job = Job(first.handed, name, (), True, named, placed, tuple(one.handed for one in others))
    content = _digest(sorted(entry.content for entry in parts.entries))
    return _Task(job, content, stem, _digest([entry.job for entry in parts.entries], name, named, placed)[:24])


def as_from(handed: SubmittedFile, student: str) -> SubmittedFile:
    return replace(handed, sender=Sender(student, stated=True))


def mark_class(
    handed: Sequence[SubmittedFile],
    settings: MarkingSettings,
    folder: Path | None,
    corrections: Corrections,
    pool: Pool,
) -> tuple[list[ClassEntry], list[str]]:
    """Every submission in the order of the files, and notes. With a folder, each is stored as soon as it is marked."""
    run = partial(
        _run, settings=settings, cache=JobCache(folder) if folder else None, corrections=corrections, pool=pool
    )
    entries, notes = run(list(_tasks(handed, settings, corrections)))
    pieces = list(parts_of_one(entries))
    tasks = [_joint_task(parts, corrections) for parts in pieces]
    joint = {entry.id: entry for entry in run(tasks)[0]} if tasks else {}
    for parts, task in zip(pieces, tasks, strict=True):
        whole = joint.get(task.stem)
        if whole and (parts.known or whole.is_corrected or is_complete(whole.marked)):
            first, *others = (entry.id for entry in parts.entries)
            whole = whole._replace(file=_together([entry.file for entry in parts.entries]))
            entries = [whole if entry.id == first else entry for entry in entries if entry.id not in others]
    if lost := corrections.by_id.keys() - {entry.id for entry in entries}:
        notes.append(
            f"{FILE} corrects {listed(map(quoted, sorted(lost)))}, which no file here is. Those rows are kept, and "
            "not used."
        )
    entries = pair_pages(entries, settings)
    covering = _covering_notes(entries)
    notes += [f"{one.name} is taken as a covering note. {one.marked.doubts[0]}" for one in covering]
    return [entry for entry in entries if not any(entry is one for one in covering)], notes


def _run(
    tasks: Sequence[_Task], settings: MarkingSettings, cache: JobCache | None, corrections: Corrections, pool: Pool
) -> tuple[list[ClassEntry], list[str]]:
    outcomes = {task.entry: found for task in tasks if cache and (found := cache.find(task.entry))}
    notes = [f"{len(outcomes)} of {len(tasks)} were marked before, and are not marked again."] if outcomes else []
    waiting = list({task.entry: task for task in tasks if task.entry not in outcomes}.values())

    def crashed(number: int) -> Outcome:
        return unread(waiting[number].job, settings, "reading this file brought its reader down. It may be damaged.")

    for number, outcome in pool.run([partial(mark_job, task.job, settings) for task in waiting], crashed):
        outcomes[waiting[number].entry] = cache.enter(waiting[number].entry, outcome) if cache else outcome
    entries = []
    for job, content, stem, entry in tasks:
        notes += [f"{job.handed.name}: {note}" for note in outcomes[entry].notes]
        sender = job.handed.sender
        canvas_id = sender.id if sender.system == CANVAS else ""
        group = settings.roster.members(sender.name) if settings.roster and sender.system == MOODLE else []
        members = tuple(student.key for student in group)
        for number, one in enumerate(outcomes[entry].submissions):
            name = _id(stem, one.part)
            correction = corrections.by_id.get(name, Correction())
            entries.append(
                ClassEntry(name, job.handed.name, one, entry, number, content, canvas_id, correction, job, members)
            )
    return entries, notes


def _together(files: Sequence[str]) -> str:
    """Several files' names as one, with a folder that they share given once."""
    folder = PurePosixPath(files[0]).parent
    others = (path.name if (path := PurePosixPath(file)).parent == folder else file for file in files[1:])
    return " + ".join([files[0], *others])


def _covering_notes(entries: Sequence[ClassEntry]) -> list[ClassEntry]:
    """Words with no answers in them, from someone who also handed in work."""
    working = {entry.owner for entry in entries if entry.submission.form is not Form.NOTE}
    notes = [entry for entry in entries if entry.submission.form is Form.NOTE and not entry.is_corrected]
    return [entry for entry in notes if entry.owner in working]


class Standing(NamedTuple):
    """A student's grade, and the submissions that it comes from. A doubt is about the student, not about one of
    those."""

    grade: Grade
    entries: Sequence[ClassEntry]
    doubt: str = ""


def roster_of(entries: Sequence[ClassEntry], roster: Roster | None) -> Roster:
    """With no roster, a download from Canvas still has all that Canvas needs to take its marks back."""
    if roster or not (entries and all(entry.canvas_id.isdecimal() and not entry.submission.part for entry in entries)):
        return roster or Roster("", ())
    names = {entry.canvas_id: entry.submission.student for entry in entries}
    return Roster(
        CANVAS, tuple(Student(name, number, {"Student": name, "ID": number}) for number, name in names.items())
    )


def standings(entries: Sequence[ClassEntry], roster: Roster, *, hints: bool) -> list[Standing]:
    """Everyone on the roster, and then everyone who is not."""
    enrolled = {student.key: student for student in roster.students}
    own: dict[Student, list[ClassEntry]] = defaultdict(list, {student: [] for student in roster.students})
    for entry in [entry for entry in entries if entry.correction.verdict != IGNORE]:
        name = entry.submission.student
        for key in entry.members or [entry.submission.key or entry.canvas_id]:
            own[enrolled.get(key) or Student(name, name.casefold())].append(entry)
    return [_standing(student, found, hints) for student, found in own.items()]


def _standing(student: Student, entries: Sequence[ClassEntry], hints: bool) -> Standing:
    if not entries:
        return Standing(Grade(student, None, MISSING, ""), entries)
    corrected = [
        one for one in entries if one.correction.verdict or one.correction.placed or one.correction.score is not None
    ]
    marks = [one.marked for one in corrected or entries]
    if len({(one.verdict, round(one.score, 3)) for one in marks}) > 1:
        doubt = (
            f"There are {len(entries)} submissions, with different marks. Correct one, or mark the others as {IGNORE}."
        )
        return Standing(Grade(student, None, REVIEW, ""), entries, doubt)
    marked = marks[0]
    if marked.verdict == REVIEW or marked.doubts:
        return Standing(Grade(student, None, REVIEW, ""), entries)
    words = [one.hint if hints else one.message for one in marked.mistakes] + list(marked.notes)
    return Standing(Grade(student, marked.score, marked.verdict, " ".join(words)), entries)


def irregularities(found: Sequence[Standing], roster: Roster) -> Iterator[str]:
    """Who is missing, unknown or here twice, and which files are copies of another student's."""
    if absent := [one.grade.student.name for one in found if not one.entries]:
        yield f"Nothing was handed in by {listed(absent, most=40)}."
    copies: dict[tuple[str, str], dict[object, str]] = defaultdict(dict)
    for standing in found:
        student, entries = standing.grade.student, standing.entries
        files = listed(entry.name for entry in entries)
        if roster.students and entries and student not in roster.students:
            yield f"{student.name} is not on the roster ({files})."
        if len(entries) > 1:
            yield f"{student.name} has {len(entries)} submissions: {files}."
        for entry in [entry for entry in entries if entry.content]:
            name = entry.submission.student if entry.members else student.name
            copies[entry.content, entry.submission.part][entry.owner] = name
    for names in [names for names in copies.values() if len(names) > 1]:
        yield f"{listed(names.values())} handed in the very same file."
