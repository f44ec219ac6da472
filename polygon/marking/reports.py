"""What is written after marking: a page for each student, and the class's gradebook, mistakes and reviews."""

import json
import re
import shlex
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from html import escape
from pathlib import PurePath
from typing import Any, NamedTuple

from polygon.errors import counted, listed
from polygon.marking import corrections
from polygon.marking.classroom import Standing
from polygon.marking.crops import crop_images, embedded
from polygon.marking.exports import as_csv, gradebook, gradescope
from polygon.marking.folders import slug
from polygon.marking.job_cache import JobCache
from polygon.marking.jobs import ClassEntry
from polygon.marking.judging.verdicts import CORRECT, REVIEW, WRONG, Marked
from polygon.marking.judging.wording import KINDS
from polygon.marking.people.students import Roster

JSON_FORMAT = 1

_STYLE = (
    "body{font:17px/1.5 Georgia,serif;max-width:62rem;margin:1.5rem auto;padding:0 1rem;color:#1a1a1a;background:#fff}"
    "img{max-width:100%;border:1px solid #bbb}table{border-collapse:collapse}h1{margin-bottom:0}"
    "td,th{text-align:left;padding:.15rem 1.2rem .15rem 0;border-bottom:1px solid #ddd;vertical-align:top}"
    ".correct,.right{color:#00704f}.wrong{color:#b81c08}.review,.unseen{color:#805900}.follows{color:#005f96}"
    "small,.note{color:#555}p,li,td{overflow-wrap:anywhere}"
)
_STANDINGS = {
    "right": "right",
    "follows": "follows from your slip, and keeps its marks",
    "wrong": "wrong",
    "unseen": "not found",
}
_SYMBOL = re.compile(r"(?<![\w.])([vafVAωα])(?:\^([a-z]+))?_([A-Za-z0-9′″/]+)")


def as_json(entries: Iterable[ClassEntry], *, hints: bool) -> dict[str, Any]:
    def row(entry: ClassEntry) -> dict[str, Any]:
        marked, submission = entry.marked, entry.submission
        mistakes = [
            {
                "kind": one.kind,
                "diagram": one.diagram,
                "about": one.about,
                "message": one.hint if hints else one.message,
            }
            for one in marked.mistakes
            if marked.verdict != REVIEW
        ]
        score = 0.0 if marked.verdict == REVIEW else marked.score
        found = {"file": entry.file, "student": submission.student, "verdict": marked.verdict, "score": score}
        more = {"id": entry.id, "part": submission.part, "variant": submission.variant}
        return found | {"mistakes": mistakes, "reasons": list(marked.doubts), "notes": list(marked.notes)} | more

    return {"format": JSON_FORMAT, "submissions": [row(entry) for entry in entries]}


def sentences(marked: Marked, *, hints: bool) -> list[str]:
    """Mistakes that await a review are not told, as they may be the reader's."""
    mistakes = [one.hint if hints else one.message for one in marked.mistakes if marked.verdict != REVIEW]
    return [*mistakes, *marked.doubts, *marked.notes]


def headline(marked: Marked, out_of: float) -> str:
    if marked.verdict == REVIEW:
        return REVIEW
    at_least = "at least " if marked.doubts else ""
    return f"{marked.verdict}, {at_least}{round(marked.score * out_of, 2):g} out of {out_of:g}"


def as_text(entries: Iterable[ClassEntry], out_of: float, *, hints: bool) -> str:
    lines = []
    for entry in entries:
        student = entry.submission.student
        name = entry.name + (f" ({student})" if student and student not in entry.name else "")
        ignored = entry.correction.verdict == corrections.IGNORE
        lines.append(f"{name or 'Typed answers'}: {'ignored' if ignored else headline(entry.marked, out_of)}")
        lines += [f"  {sentence}" for sentence in sentences(entry.marked, hints=hints) if not ignored]
    return "\n".join("".join(char if char.isprintable() else " " for char in line) for line in lines)


def with_symbols(text: str) -> str:
    """Text as HTML, with its symbols set as in a book."""
    return _SYMBOL.sub(lambda m: f"<i>{m[1]}</i>{f'<sup>{m[2]}</sup>' if m[2] else ''}<sub>{m[3]}</sub>", escape(text))


def _page(title: str, body: Iterable[str]) -> bytes:
    policy = "default-src 'none'; img-src data: 'self'; style-src 'unsafe-inline'"
    head = f'<meta charset="utf-8"><meta http-equiv="Content-Security-Policy" content="{policy}">'
    head += f'<meta name="viewport" content="width=device-width"><title>{escape(title)}</title><style>{_STYLE}</style>'
    return "\n".join([f'<!doctype html>\n<html lang="en">{head}', *body, "</html>\n"]).encode(errors="replace")


def _table(headings: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    """The cells are HTML."""
    lines = ["".join(f"<th>{cell}</th>" for cell in headings), *("".join(f"<td>{c}</td>" for c in row) for row in rows)]
    return "<table>\n" + "".join(f"<tr>{line}</tr>\n" for line in lines) + "</table>"


def _feedback_heading(marked: Marked, out_of: float) -> str:
    """Work that has earned marks is headed by those, and by what went well."""
    sound = [one for one in marked.credits if one.standing in ("right", "follows")]
    if marked.verdict != WRONG or not marked.score:
        return f'<h2 class="{marked.verdict}">{escape(headline(marked, out_of).capitalize())}</h2>'
    score = headline(marked, out_of).removeprefix(f"{WRONG}, ").capitalize()
    right, follow = ([one.name for one in sound if one.standing == standing] for standing in ("right", "follows"))
    words = [f"You got {listed(right)} right."] if right else []
    if follow:
        words.append(f"You went on correctly to {listed(follow)}.")
    slips = sum(one.standing == "wrong" for one in marked.credits)
    heading = f"{score}, with {counted(slips, 'thing')} to put right" if slips else score
    return f"<h2>{escape(heading)}</h2>" + (f'<p class="right">{with_symbols(" ".join(words))}</p>' if words else "")


class Reports(NamedTuple):
    title: str
    out_of: float
    hints: bool
    roster: Roster
    standings: Sequence[Standing]
    notes: Sequence[str]
    cache: JobCache

    def reviews(self) -> list[tuple[ClassEntry, str]]:
        found = [
            (entry, " ".join(filter(None, (one.doubt, *entry.marked.doubts))))
            for one in self.standings
            for entry in one.entries
        ]
        return list({entry.id: (entry, why) for entry, why in found if why}.values())

    def files(self, entries: Sequence[ClassEntry]) -> Iterator[tuple[str, bytes]]:
        folders, taken = dict[str, str](), Counter[str]()
        for standing in [one for one in self.standings if one.entries]:
            taken[name := slug(standing.grade.student.name)] += 1
            folder = f"students/{name}" + (f"_{taken[name]}" if taken[name] > 1 else "")
            folders |= {entry.id: folder for entry in standing.entries}
            yield from ((f"{folder}/{name}", data) for name, data in self._students(standing))
        if len(graded := [one for one in self.standings if one.entries]) == 1:
            yield "results.json", self._gradescope(graded[0])
        yield "gradebook.csv", gradebook(self.roster, self.title, self.out_of, [one.grade for one in self.standings])
        yield "mistakes.csv", as_csv([("kind", "mistake", "where", "count", "students"), *self._commonest()])
        rows = [(entry.id, entry.name, entry.submission.student, why) for entry, why in self.reviews()]
        yield "review.csv", as_csv([("id", "file", "student", "reason"), *rows])
        yield "submissions.json", json.dumps(as_json(entries, hints=self.hints), indent=1).encode()
        yield "index.html", _page(self.title, self._class(folders))

    def _students(self, standing: Standing) -> Iterator[tuple[str, bytes]]:
        name = standing.grade.student.name
        body = [f"<h1>{escape(self.title)}</h1>", f"<p>{escape(name)}</p>"]
        for number, entry in enumerate(standing.entries, 1):
            marked, picture = entry.marked, self.cache.picture(entry.job, entry.number)
            body.append(_feedback_heading(marked, self.out_of))
            if marked.verdict == REVIEW:
                body.append("<p>This could not be marked with confidence, so a person needs to look at it.</p>")
            elif marked.verdict == CORRECT and marked.credits:
                body.append("<p>Every step that was checked is right, within the accuracy of a drawing.</p>")
            body += [f"<p>{with_symbols(sentence)}</p>" for sentence in sentences(marked, hints=self.hints)]
            # A picture shows the marker's verdict, which the teacher may have overruled.
            if picture and (
                marked.verdict == entry.submission.marked.verdict or entry.submission.marked.verdict == REVIEW
            ):
                yield f"marked-{number}.jpg" if number > 1 else "marked.jpg", picture
                body.append(f'<img alt="Your drawing, marked" src="{embedded(picture)}">')
            if (other := entry.submission.other_page) and (second := self.cache.picture(other.job, other.number)):
                body.append(f'<img alt="The other page of your worksheet" src="{embedded(second)}">')
            if marked.verdict != REVIEW and marked.credits:
                rows = [
                    (with_symbols(one.name), f'<span class="{one.standing}">{_STANDINGS[one.standing]}</span>')
                    for one in marked.credits
                ]
                body.append(_table(("Step", "Mark"), rows))
            body.append(f"<p><small>{escape(PurePath(entry.name).name)}</small></p>")
        yield "feedback.html", _page(f"{self.title}: {name}", body)
        yield "results.json", self._gradescope(standing)

    def _gradescope(self, standing: Standing) -> bytes:
        score, marked = standing.grade.score, standing.entries[0].marked
        credits = marked.credits if score is not None and score == marked.score else ()
        share = self.out_of / (sum(one.weight for one in credits) or 1)
        tests = [
            (
                one.name,
                share * one.weight if one.standing in ("right", "follows") else 0.0,
                share * one.weight,
                _STANDINGS[one.standing],
            )
            for one in credits
        ]
        words = standing.grade.feedback if score is not None else standing.doubt or " ".join(marked.doubts)
        return gradescope(score, self.out_of, words, tests)

    def _commonest(self) -> list[tuple[str, str, str, int, str]]:
        who: dict[tuple[str, str], list[str]] = {}
        for (student, *_), entries, _ in self.standings:
            mistakes = [one for entry in entries if entry.marked.verdict != REVIEW for one in entry.marked.mistakes]
            for name in dict.fromkeys((one.kind, one.about) for one in mistakes):
                who.setdefault(name, []).append(student.name)
        ranked = sorted(who.items(), key=lambda one: -len(one[1]))
        return [(kind, KINDS[kind][0], about, len(names), "; ".join(names)) for (kind, about), names in ranked]

    def _crops(self, entry: ClassEntry) -> str:
        return "".join(f"<br>{image}" for image in crop_images(entry.submission.crops, self.cache))

    def _class(self, folders: dict[str, str]) -> Iterator[str]:
        def link(entry: ClassEntry, words: str) -> str:
            return f'<a href="{escape(folders[entry.id])}/feedback.html">{escape(words)}</a>'

        counts = Counter(one.grade.status for one in self.standings)
        tally = ", ".join(f"{count} {status}" for status, count in counts.most_common())
        yield f"<h1>{escape(self.title)}</h1><p>{tally}</p>"
        if reviews := self.reviews():
            yield (
                "<h2>To review</h2><p>To go through these in the studio, run <code>polygon serve "
                f"{escape(shlex.quote(self.cache.folder.parent.name))}</code> in the folder that holds this one. Or "
                f"give your verdicts in {corrections.FILE}, and run the check again.</p>"
            )
            yield _table(
                ("Student", "Submission", "Why", "Id"),
                [
                    (
                        escape(one.submission.student),
                        link(one, one.name),
                        with_symbols(why) + self._crops(one),
                        escape(one.id),
                    )
                    for one, why in reviews
                ],
            )
        waiting = {entry.id for entry, _ in reviews}
        settled = [entry for one in self.standings for entry in one.entries if entry.id not in waiting]
        if unread := [entry for entry in settled if entry.submission.crops and entry.correction.score is None]:
            yield "<h2>Answers that were not read</h2>"
            yield "<p>These are not in the marks. To count them, correct the score.</p>"
            yield _table(
                ("Student", "Answers", "Id"),
                [(link(one, one.submission.student), self._crops(one), escape(one.id)) for one in unread],
            )
        if self.notes:
            yield "<h2>Notes</h2><ul>" + "".join(f"<li>{escape(note)}</li>" for note in self.notes) + "</ul>"
        if commonest := self._commonest():
            yield "<h2>Commonest mistakes</h2>"
            yield _table(
                ("Students", "Mistake", "In"),
                [(str(n), escape(words), with_symbols(about)) for _, words, about, n, _ in commonest],
            )
        yield "<h2>Marks</h2>"
        rows = [
            (
                link(entries[0], student.name) if entries else escape(student.name),
                f'<span class="{status}">{status}</span>',
                "" if score is None else f"{round(score * self.out_of, 2):g}",
            )
            for (student, score, status, _), entries, _ in self.standings
        ]
        yield _table(("Student", "Verdict", f"Out of {self.out_of:g}"), rows)
