"""Setting an assignment: a variant for each student, and the folder of all that is handed out."""

import hashlib
import io
import json
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

from polygon.errors import PolygonError, listed
from polygon.marking.assignments.assignment import FILE, FORMAT, Assignment, Variant, read_assignment, stored
from polygon.marking.assignments.constructions import construction_of
from polygon.marking.assignments.fields import fields_left_out
from polygon.marking.assignments.handouts import Handout, hand_out
from polygon.marking.assignments.names import printed_name, unprintable
from polygon.marking.assignments.quiz import moodle_quiz
from polygon.marking.assignments.variants import SHORTEST, draw_variant, too_short, worksheet_plan
from polygon.marking.exports import as_csv
from polygon.marking.folders import save_into, slug
from polygon.marking.judging.verdicts import weigh
from polygon.marking.marker.key import Key
from polygon.marking.people.roster import read_roster
from polygon.marking.pool import Pool
from polygon.marking.readers.corners import FIRST_MARK
from polygon.problem import Problem
from polygon.sheet.options import Options
from polygon.writers import png


def assign(problem: Problem, roster: Path, folder: Path, seed: int, options: Options, pool: Pool) -> list[str]:
    """Write the folder, and return notes. In one that is there already, every student keeps their variant."""
    if options.paper not in FIRST_MARK:
        raise PolygonError(f"Worksheets are printed on {listed(FIRST_MARK, 'or')} paper.")
    students, key = read_roster(roster), Key(problem)
    weigh(key, ())
    notes = [*problem.notes, *students.notes]
    given = json.dumps([FORMAT, stored(problem), seed, options.paper, [student.key for student in students.students]])
    code = hashlib.sha256(given.encode()).hexdigest()[:6].upper()
    assignment = Assignment(code, problem, students, [], seed, options.paper, options.notation)
    if (folder / FILE).exists():
        assignment = _continued(read_assignment(folder), assignment, folder)
    construction = construction_of(problem, assignment.format)
    if not construction:
        key.need_polygons("A worksheet")
    if not problem.ranges:
        notes.append("The problem has no [vary] table, so every student has the same numbers.")
        if not construction and (short := too_short(key, worksheet_plan(key, options))):
            notes.append(
                f"{short} is under {SHORTEST:g} mm on the worksheet, and will be hard to draw. Try --paper a3."
            )
    if assignment.has_answer_page:
        notes += fields_left_out(key, construction, options.size)
    variants = list(assignment.variants)
    taken = {repr(dict(variant.changes)) for variant in variants}
    for student in [student for student in students.students if not assignment.variant_of(student)]:
        changes = draw_variant(problem, f"{seed} {student.key}", options, taken, assignment.format)
        variants.append(Variant(len(variants) + 1, student.key, changes))
        taken.add(repr(changes))
    if problem.ranges and len(taken) < len(variants):
        notes.append(f"The ranges gave only {len(taken)} different variants for {len(variants)} students.")
    people = [(assignment.student_of(variant), variant.number) for variant in variants]
    names = [student.name for student, _ in people]
    notes += unprintable(people)
    jobs = [
        partial(hand_out, problem, one, printed_name(*person), assignment.code, options, assignment.format)
        for one, person in zip(variants, people, strict=True)
    ]
    handouts = [handout for _, handout in sorted(pool.run(jobs), key=lambda done: done[0])]
    for old, new in zip(assignment.variants, handouts, strict=False):
        if _has_moved(old, new.variant):
            raise PolygonError(
                f"The worksheets in {folder} were laid out another way, and may be in use. Choose a new folder."
            )
    assignment = replace(assignment, variants=[handout.variant for handout in handouts])
    save_into(folder, _files(assignment, names, handouts), [problem.path, roster])
    return notes


def _has_moved(old: Variant, new: Variant) -> bool:
    """Whether a sheet that was printed before would be misread by the record of this printing."""
    if [one._replace(label="") for one in old.fields] != [one._replace(label="") for one in new.fields]:
        return True
    return any(abs(pole - new.poles.get(name, 0)) > 0.05 for name, pole in old.poles.items())


def _continued(old: Assignment, new: Assignment, folder: Path) -> Assignment:
    def question(assignment: Assignment) -> object:
        return {**stored(assignment.problem), "marking": None}, assignment.seed, assignment.paper

    if question(old) != question(new):
        raise PolygonError(
            f"{folder} holds another assignment, whose worksheets could not be marked without it. Choose a new "
            "folder, or remove that one if it was never handed out."
        )
    return replace(new, code=old.code, variants=old.variants, format=old.format)


def _files(assignment: Assignment, names: Sequence[str], handouts: Sequence[Handout]) -> Iterator[tuple[str, bytes]]:
    rows: list[list[object]] = []
    for name, (variant, worksheet, solution, question) in zip(names, handouts, strict=True):
        file = f"{variant.number:03}-{slug(name)}.pdf"
        yield f"worksheets/{file}", worksheet
        yield f"solutions/{file}", solution
        answers = [f"{part.value:.4g} {part.sense}".strip() for part in question.parts]
        rows.append([variant.number, name, *variant.changes.values(), *answers])
    yield "worksheets.pdf", _bound([handout.worksheet for handout in handouts])
    headings = [f"{part.label} ({part.unit})" for part in handouts[0].question.parts]
    yield "variants.csv", as_csv([["variant", "student", *assignment.problem.ranges, *headings], *rows])
    questions = {repr(one.variant.changes): one.question for one in reversed(handouts) if one.question.parts}
    yield "moodle.xml", moodle_quiz(assignment.problem.title, list(questions.values())[::-1])
    yield FILE, json.dumps(assignment.as_json(), ensure_ascii=True).encode()


def _bound(sheets: Sequence[bytes]) -> bytes:
    data = io.BytesIO()
    with png.opened() as together:
        for sheet in sheets:
            with png.opened(sheet) as one:
                together.import_pages(one)
        together.save(data)
    return data.getvalue()
