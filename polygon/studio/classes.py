"""A class's pages, for a teacher to review. Each decision goes into corrections.csv, and the class is marked again."""

from collections.abc import Iterator
from contextlib import chdir, contextmanager
from pathlib import Path
from typing import Any

from polygon import homework
from polygon.errors import PolygonError
from polygon.homework import Marks
from polygon.marking import corrections
from polygon.marking.crops import crop_images
from polygon.marking.folders import save_into
from polygon.marking.job_cache import JobCache
from polygon.marking.jobs import ClassEntry
from polygon.marking.page_pairs import whole_mark
from polygon.marking.reports import headline
from polygon.marking.rerun import read_run
from polygon.marking.submissions import mark_job
from polygon.studio import drawing_check
from polygon.studio.request_body import RequestBody

# Each folder's marks as they were last made.
_MARKED: dict[Path, Marks] = {}


@contextmanager
def _marks(folder: Path, *, afresh: bool = False) -> Iterator[Marks]:
    """A submission's path is from the directory in which it was first checked."""
    run = read_run(folder)
    with chdir(run.directory):
        if afresh or folder not in _MARKED:
            _MARKED[folder] = homework.check(run.against, run.submissions, folder, workers=1, **run.options)
        yield _MARKED[folder]


def _entry(marks: Marks, asked: RequestBody) -> ClassEntry:
    entry = next((one for one in marks._entries if one.id == asked.text("id", None) and one.work), None)
    if entry is None:
        raise PolygonError("That submission is no longer among the marks. Reload the page.")
    return entry


def listing(folder: Path, asked: RequestBody) -> dict[str, Any]:
    with _marks(folder, afresh=True) as marks:
        doubts, settings = {entry.id: one.doubt for one in marks._standings for entry in one.entries}, marks._settings
        rows = [
            {
                "id": entry.id,
                "file": entry.name,
                "student": entry.submission.student,
                "verdict": entry.marked.verdict,
                "headline": headline(entry.marked, settings.problem.rubric.out_of) if entry.id in doubts else "ignored",
                "why": " ".join(filter(None, (doubts[entry.id], *entry.marked.doubts))) if entry.id in doubts else "",
                "comment": entry.correction.comment,
            }
            for entry in marks._entries
            if entry.work
        ]
        students = [student.name for student in settings.roster.students] if settings.roster else []
        return {
            "title": settings.problem.title,
            "outOf": settings.problem.rubric.out_of,
            "rows": rows,
            "students": students,
        }


def page(folder: Path, asked: RequestBody) -> dict[str, Any]:
    """One submission, by the points that are asked about or were saved. Nothing is written."""
    with _marks(folder) as marks:
        entry = _entry(marks, asked)
        job, part = entry.work, entry.submission.part
        assert job is not None
        placed = drawing_check.placed_in(asked) or job.placed.get(part)
        job = job._replace(placed={**job.placed, part: placed}) if placed else job
        settings = marks._settings._replace(pictures=False, review_pages=True, hints=False)
        found = mark_job(job, settings).submissions
        own = next((one for one in found if one.part == part), found[0])
        own = own._replace(marked=whole_mark(own.marked, entry.submission.other_page, settings, own.variant))
        own = own if drawing_check.placed_in(asked) else own._replace(marked=entry.correction.applied(own.marked))
        shown = drawing_check.shown(own, settings, placed)
        shown["sentences"] += crop_images(entry.submission.crops, JobCache(folder), fill_width=True)
        return shown


def correct(folder: Path, asked: RequestBody) -> dict[str, Any]:
    """Only the cells that are sent are changed."""
    with _marks(folder) as marks:
        entry, out_of = _entry(marks, asked), marks._settings.problem.rubric.out_of
    cells = {
        name: asked.text(name).strip() for name in ("student", "verdict", "score", "comment") if name in asked.data
    }
    cells |= {"points": str(placed)} if (placed := drawing_check.placed_in(asked)) else {}
    table = corrections.Corrections(folder, out_of).amended(entry.id, {"file": entry.name, **cells})
    save_into(folder, [(corrections.FILE, table)])
    return listing(folder, asked)
