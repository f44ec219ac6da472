"""The commands that set and mark homework."""

import os
import sys
from collections.abc import Callable
from typing import Any

import click

from polygon import api, homework
from polygon.cli.shared import pairs, problem_argument, read, report, scale_option
from polygon.errors import PolygonError, quoted
from polygon.problem.text.source import catalogue
from polygon.sheet.style.notations import NOTATIONS

_jobs = click.option(
    "-j", "--jobs", "workers", type=click.IntRange(1), metavar="N", help="How many cores to use. All by default."
)
_NOTATION = f"One of: {', '.join(NOTATIONS)}."


def _progress(doing: str) -> Callable[[int, int], None]:
    """One line that counts up on a terminal, and elsewhere a line for each tenth."""

    def show(done: int, total: int) -> None:
        if total > 1 and sys.stderr.isatty():
            click.echo(f"\r{doing} {done} of {total}", err=True, nl=done == total)
        elif total > 1 and 10 * done // total > 10 * (done - 1) // total:
            click.echo(f"{doing} {done} of {total}", err=True)

    return show


@click.command()
@problem_argument
@click.argument("changes", nargs=-1, metavar="[KEY=VALUE]...")
@click.option("--roster", required=True, metavar="FILE", help="A list of names, or an export from Canvas or Moodle.")
@click.option("-o", "--output", required=True, metavar="FOLDER", help="Where to write. Keep it, to mark against.")
@click.option("--seed", type=int, default=0, metavar="N", help="Another seed gives other variants.")
@click.option("--paper", default="a4", metavar="SIZE", help="One of: a4, letter, a3.")
@click.option("--notation", default="khurmi", metavar="NAME", help=_NOTATION)
@scale_option
@_jobs
def assign(problem: str, changes: tuple[str, ...], roster: str, output: str, **options: Any) -> None:
    """Make each student a variant of a problem, from the ranges in its [vary] table, with worksheets and solutions."""
    notes = homework.assign(read(problem, changes), roster, output, progress=_progress("drawn"), **options)
    report(notes, [], [os.path.join(output, name) for name in ("worksheets.pdf", "solutions", "moodle.xml")])


@click.command()
@problem_argument
@click.argument("given", nargs=-1, required=True, metavar="SUBMISSION...")
@click.option("-o", "--output", metavar="FOLDER", help="Write marked pictures, feedback and a gradebook here.")
@click.option("--json", "as_json", is_flag=True, help="Print the verdicts as JSON.")
@click.option("--hints", is_flag=True, help="Say what is wrong, and withhold the answers.")
@click.option("--roster", metavar="FILE", help="The class, if there is no assignment's folder, or it has changed.")
@click.option(
    "--student", default="", metavar="NAME", help="Whose the files that are named, or the typed answers, are."
)
@click.option("--tolerance", metavar="N%", help="In place of the tolerances of a shaky pencil.")
@click.option(
    "--weight", "weights", multiple=True, metavar="NAME=N", callback=pairs, help="As in acceleration=2 or v_C=3."
)
@click.option("--out-of", type=float, metavar="N", help="The full mark. 10 by default.")
@click.option("--diagram", metavar="NAME", help="Mark only this polygon: velocity or acceleration.")
@click.option("--notation", metavar="NAME", help=_NOTATION)
@scale_option
@_jobs
def check(
    problem: str, given: tuple[str, ...], output: str | None, as_json: bool, weights: dict[str, str], **options: Any
) -> None:
    """Mark homework against a problem, or against the folder that 'polygon assign' wrote.

    A SUBMISSION is a photo, a scan, an SVG, DXF or GeoGebra drawing, a table of answers, a folder or a zip of those,
    or a typed answer such as v_C=0.38. Any other KEY=VALUE changes the problem.
    """
    from polygon.marking.readers.headings import read_heading

    settings = [one for one in given if "=" in one and not os.path.exists(one)]
    typed = [one.split("=", 1) for one in settings if read_heading(one.partition("=")[0])]
    changes = tuple(one for one in settings if one.split("=", 1) not in typed)
    is_folder = os.path.isdir(problem) and (problem not in catalogue() or os.path.exists(f"{problem}/assignment.json"))
    if is_folder and changes:
        raise PolygonError(
            f"{quoted(changes[0])} is not an answer such as v_C=0.38, and an assignment cannot be changed."
        )
    if len(dict(typed)) < len(typed):
        raise PolygonError("An answer is typed twice. Keep one.")
    marks = homework.check(
        problem if is_folder else read(problem, changes),
        [one for one in given if one not in settings],
        output,
        typed=dict(typed),
        weights={name: _number(text) for name, text in weights.items()},
        progress=_progress("marked"),
        **options,
    )
    text = api.as_json(marks.answers()) if as_json else str(marks)
    waiting = output and any(one["reasons"] for one in marks.answers()["submissions"])
    report(
        marks.notes + ([f"To work through the pages that need review, run: polygon serve {output}"] if waiting else []),
        [text, "\n"],
        [os.path.join(output, name) for name in ("index.html", "gradebook.csv")] if output else [],
    )


def _number(text: str) -> float:
    try:
        return float(text)
    except ValueError:
        raise PolygonError(f"{quoted(text)} is not a weight. Write it like --weight acceleration=2.") from None
