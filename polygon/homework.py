"""The front door for setting and marking homework."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable, Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeAlias

from polygon.errors import PolygonError, missing_extra, nearest, quoted
from polygon.problem import Problem
from polygon.sheet.options import Options

if TYPE_CHECKING:
    from concurrent.futures import Executor

    from polygon.marking.classroom import Standing
    from polygon.marking.jobs import ClassEntry, MarkingSettings

Place: TypeAlias = str | os.PathLike[str]
Progress: TypeAlias = Callable[[int, int], object]


class Marks:
    """The verdicts on all that was handed in, and notes on the class as a whole."""

    def __init__(
        self, entries: Sequence[ClassEntry], notes: list[str], settings: MarkingSettings, standings: Sequence[Standing]
    ) -> None:
        self.notes, self._entries, self._settings, self._standings = notes, entries, settings, standings

    def answers(self) -> dict[str, Any]:
        """What `polygon check --json` prints."""
        from polygon.marking.reports import as_json

        return as_json(self._entries, hints=self._settings.hints)

    def __str__(self) -> str:
        from polygon.marking.reports import as_text

        return as_text(self._entries, self._settings.problem.rubric.out_of, hints=self._settings.hints)


def assign(
    problem: Problem,
    roster: Place,
    folder: Place,
    *,
    seed: int = 0,
    paper: str = "a4",
    notation: str = "khurmi",
    scales: Mapping[str, float | str] | None = None,
    executor: Executor | None = None,
    workers: int | None = None,
    progress: Progress | None = None,
) -> list[str]:
    """Write a variant's worksheet and solution for each student on a roster. Returns notes.

    Parameters:
        problem: What `load` returned. Its [vary] table says what differs between students.
        roster: The path of a list of names, or of an export from Canvas or Moodle.
        folder: Where the assignment is written.
        seed: The same seed draws the same variants.
        paper: The size of the worksheets, such as "a4".
        notation: Whose lettering to use: khurmi, rattan or norton.
        scales: The scale to print for each diagram that is named.
        executor: Any concurrent.futures executor, to run the jobs on.
        workers: How many processes to use if there is no executor. By default, one for each core.
        progress: Called with the number of jobs done, and the total.
    """
    from polygon.marking.pool import Pool

    if not isinstance(problem, Problem):
        raise PolygonError("assign takes a problem: use polygon.assign(polygon.load(name), roster, folder).")
    try:
        from polygon.marking.assignments.assigning import assign as write
    except ImportError:
        raise PolygonError(missing_extra("Making worksheets", "photos")) from None
    options = Options().changed({"paper": paper, "notation": notation, "scales": scales or {}})
    return write(problem, Path(roster), Path(folder), seed, options, Pool(executor, workers, progress))


def check(
    against: Problem | Place,
    submissions: Place | Iterable[Place] = (),
    folder: Place | None = None,
    *,
    typed: Mapping[str, object] | None = None,
    student: str = "",
    roster: Place | None = None,
    hints: bool = False,
    tolerance: str | None = None,
    weights: Mapping[str, float] | None = None,
    out_of: float | None = None,
    scales: Mapping[str, float | str] | None = None,
    diagram: str | None = None,
    notation: str | None = None,
    executor: Executor | None = None,
    workers: int | None = None,
    progress: Progress | None = None,
) -> Marks:
    """Mark files, folders, zips and typed answers against a problem or an assignment's folder.

    With a folder, the reports are written there, and what it already holds is not marked again.

    Parameters:
        against: What `load` returned, or an assignment's folder.
        submissions: The path or paths of what was handed in.
        folder: Where the reports and the gradebook are written.
        typed: Answers by their asks, as in {"v_C": "0.38 m/s"}.
        student: Whose the files that are named, or the typed answers, are.
        roster: The path of the class's list, in place of the assignment's.
        hints: Whether to give hints and hold back the right answers.
        tolerance: A share of each value, such as "5%", in place of the usual tolerances.
        weights: Factors for whole polygons, and for single answers or points.
        out_of: The full mark.
        scales: The scale of each polygon that is named, where a drawing's is known.
        diagram: The one polygon to mark: velocity or acceleration.
        notation: Whose lettering the feedback uses.
        executor: Any concurrent.futures executor, to run the jobs on.
        workers: How many processes to use if there is no executor. By default, one for each core.
        progress: Called with the number of jobs done, and the total.
    """
    from polygon.marking import classroom, corrections, rerun
    from polygon.marking.exports import gradebook_notes
    from polygon.marking.folders import decoded, make_folder, save_into
    from polygon.marking.job_cache import JobCache
    from polygon.marking.jobs import ClassEntry
    from polygon.marking.pool import Pool
    from polygon.marking.readers.inbox import gather
    from polygon.marking.readers.typed import read_value
    from polygon.marking.reports import Reports
    from polygon.marking.submissions import mark_typed

    rubric = {"tolerance": tolerance, "out_of": out_of} | {f"weights.{k}": v for k, v in (weights or {}).items()}
    changes = {f"marking.{name}": value for name, value in rubric.items() if value is not None}
    settings = marking_settings(against, changes, roster, scales or {}, diagram, notation)._replace(
        hints=hints, pictures=bool(folder)
    )
    paths = [submissions] if isinstance(submissions, str | os.PathLike) else list(submissions)
    if not paths and not typed:
        raise PolygonError("There is nothing to check. Name a photo, a folder or a table, or type an answer: v_C=0.38.")
    output, full = Path(folder) if folder else None, settings.problem.rubric.out_of
    handed = gather(paths, output) if paths else []
    if output:
        make_folder(output)
    fixes = corrections.Corrections(output, full)
    student = decoded(student)
    if student and (len(handed) == 1 or (len(handed) == len(paths) and not typed)):
        handed = [classroom.as_from(one, student) for one in handed]
    entries, notes = classroom.mark_class(handed, settings, output, fixes, Pool(executor, workers, progress))
    if typed:
        values = [read_value(name, cell) for name, cell in typed.items()]
        entries.append(ClassEntry("typed", "", mark_typed(values, settings, student)))
    people = classroom.roster_of(entries, settings.roster)
    standings = classroom.standings(entries, people, hints=hints)
    # One student's own check is not a class from which all the others are missing.
    irregular = classroom.irregularities([one for one in standings if one.entries or len(entries) > 1], people)
    notes = [*settings.problem.notes, *(people.notes if roster else ()), *notes, *irregular]
    if output:
        notes += gradebook_notes(people, settings.problem.title, full)
        inputs = [settings.problem.path, *(one.source for one in handed), *([Path(roster)] if roster else [])]
        reports = Reports(settings.problem.title, full, hints, people, standings, notes, JobCache(output))
        written = save_into(output, reports.files(entries), inputs)
        reports.cache.replace_reports(path.relative_to(output).as_posix() for path in written)
        options: dict[str, Any] = {
            "typed": typed,
            "student": student,
            "roster": roster,
            "hints": hints,
            "tolerance": tolerance,
        }
        options |= {"weights": weights, "out_of": out_of, "scales": scales, "diagram": diagram, "notation": notation}
        subject = against if isinstance(against, Problem) else os.fspath(against)
        run = rerun.MarkingRun(Path.cwd(), subject, [os.fspath(path) for path in paths], options)
        save_into(output, [(rerun.FILE, run.as_bytes(output))], inputs)
        if rows := fixes.with_rows((entry.id, entry.name, why) for entry, why in reports.reviews()):
            save_into(output, [(corrections.FILE, rows)], inputs)
    return Marks(entries, notes, settings, standings)


def marking_settings(
    against: Problem | Place,
    changes: Mapping[str, object],
    roster: Place | None,
    scales: Mapping[str, float | str],
    diagram: str | None,
    notation: str | None,
) -> MarkingSettings:
    from polygon.marking.assignments.assignment import read_assignment, varied
    from polygon.marking.jobs import MarkingSettings
    from polygon.marking.judging.verdicts import weigh
    from polygon.marking.marker.key import Key, Standard
    from polygon.marking.people.roster import read_roster
    from polygon.sheet.layout.scales import set_scale

    assignment = None if isinstance(against, Problem) else read_assignment(against)
    original = assignment.problem if assignment else against
    assert isinstance(original, Problem)
    problem = varied(original, changes)
    # Whatever is wrong with the problem or its rubric is an error now, and not a review for every student.
    key = Key(varied(problem, assignment.variants[0].changes) if assignment and assignment.variants else problem)
    weigh(key, ())
    for name in filter(None, (*scales, diagram)):
        if name not in key.polygons:
            raise PolygonError(f"There is no polygon called {quoted(name)}. {nearest(name, key.polygons)}")
    words = Options().changed({"notation": notation or (assignment.notation if assignment else "khurmi")}).notation
    people = read_roster(roster) if roster else assignment.roster if assignment else None
    stated = {name: set_scale(key.polygons[name].diagram, wanted).per_mm for name, wanted in scales.items()}
    return MarkingSettings(problem, Standard(words, diagram), assignment, people, stated)
