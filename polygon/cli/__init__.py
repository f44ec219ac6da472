"""The command line."""

import io
import sys
from collections.abc import Callable
from functools import reduce
from typing import Any

import click

from polygon import api, cycles
from polygon.cli import homework
from polygon.cli.shared import problem_argument, read, report, scale_option
from polygon.errors import PolygonError, missing_extra
from polygon.methods import METHODS
from polygon.problem import overrides, read_problem
from polygon.problem.starter import starter
from polygon.problem.text.source import catalogue
from polygon.sheet.options import PAPERS
from polygon.sheet.style.notations import NOTATIONS
from polygon.sheet.style.themes import THEMES
from polygon.writers import FORMATS, terminal


class _Commands(click.Group):
    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except PolygonError as error:
            click.echo(f"error: {error}".replace("\u00a0", " "), err=True)
            ctx.exit(2)


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100})
@click.version_option(package_name="polygon-kinematics", prog_name="polygon")
def commands() -> None:
    """Velocity and acceleration polygons, constructed step by step and to scale."""


def _together(*decorators: Callable[[Any], Any]) -> Callable[[Any], Any]:
    return lambda command: reduce(lambda done, decorator: decorator(done), reversed(decorators), command)


_problem = _together(
    problem_argument,
    click.argument("changes", nargs=-1, metavar="[KEY=VALUE]..."),
    click.option("--json", "as_json", is_flag=True, help="Print the answers as JSON, in SI units."),
)
_drawing = _together(
    click.option("--notation", default="khurmi", metavar="NAME", help=f"One of: {', '.join(NOTATIONS)}."),
    click.option("--paper", default="a4", metavar="SIZE", help=f"One of: {', '.join(PAPERS)}. A4 by default."),
    click.option("--portrait", is_flag=True, help="Stand the paper upright."),
    scale_option,
    click.option("--diagram", metavar="NAME", help="Draw one diagram, such as velocity, alone, cropped."),
    click.option("--theme", metavar="NAME", help=f"One of: {', '.join(THEMES)}. Slides and films take projector."),
    click.option("--bw", is_flag=True, help="Black and white."),
    click.option("--live-text", is_flag=True, help="In SVG, keep labels as text in place of outlines."),
)
_stepped = _together(
    click.option(
        "-o", "--output", multiple=True, metavar="FILE", help=f"Save as {', '.join(FORMATS)} or .json. May be repeated."
    ),
    click.option("--steps", is_flag=True, help="A page for each step; with no -o, print the steps."),
    click.option("--page", type=int, metavar="N", help="Save only this page; with --steps, this step."),
    click.option("--question", is_flag=True, help="Draw what is given, and none of the solution."),
    click.option("--until", metavar="STEP", help="Stop drawing after this step or diagram, for a class to complete."),
    click.option("--compass", is_flag=True, help="Show every compass arc."),
)
_of = click.option(
    "--of", metavar="NAME", help="The slider, link or point to follow. By default the one that ends the chain."
)


def _deliver(solution: api.Solution, output: tuple[str, ...], steps: bool, as_json: bool) -> None:
    written = solution._save(output, steps, {})
    text = api.as_json(solution.answers()) if as_json else str(solution)
    if steps and not output and not as_json:
        text += f"\n\nSteps\n{terminal.steps(solution._scaled)}"
    report(solution.notes, [text, "\n"], written)


@commands.command()
@_problem
@_stepped
@click.option("--method", metavar="NAME", help=f"One of: {', '.join(METHODS)}. By default the file's, or polygons.")
@click.option("--point", metavar="P", help="The point of interest, or several with commas.")
@click.option("--needed", is_flag=True, help="Find only the instant centres that the asks or --point need.")
@click.option("--exact", is_flag=True, help="Also give surds, or formulas in symbols such as AB=r, as text and LaTeX.")
@click.option(
    "--time-limit", type=float, default=api.TIME_LIMIT, metavar="SECONDS", show_default=True, help="For --exact."
)
@_drawing
def solve(
    problem: str, changes: tuple[str, ...], output: tuple[str, ...], steps: bool, as_json: bool, **options: Any
) -> None:
    """Solve a problem file, or a problem from the catalogue.

    KEY=VALUE changes it: AB=45, angle=30, speed="200 rpm ccw", or a path such as assembly.C=below.
    """
    _deliver(api.solve(read(problem, changes), **options), output, steps, as_json)


@commands.command()
@_problem
@click.option(
    "-o",
    "--output",
    multiple=True,
    metavar="FILE",
    help=f"Save as .csv, .xlsx, .json, {', '.join(FORMATS)}. May be repeated. HTML, GIF and MP4 show it turning.",
)
@click.option(
    "--positions", type=int, default=360, show_default=True, metavar="N", help="How many, for tables and films."
)
@click.option("--figure", metavar="NAME", help=f"One of: {', '.join(cycles.FIGURES)}. A PDF has them all by default.")
@_of
@_drawing
def cycle(
    problem: str,
    changes: tuple[str, ...],
    output: tuple[str, ...],
    as_json: bool,
    positions: int,
    figure: str | None,
    of: str | None,
    **options: Any,
) -> None:
    """Take a mechanism once round its input, or between the input's limits."""
    whole = cycles.cycle(read(problem, changes), positions)
    text = whole._json() if as_json else [whole._text(of), "\n"]
    written = whole._save(output, figure, of, options)
    report(whole.notes, text, written)


@commands.command()
@_problem
@_stepped
@_of
@click.option("--intervals", type=int, default=12, show_default=True, metavar="N", help="How many, for a cycle.")
@_drawing
def differentiate(
    problem: str, changes: tuple[str, ...], output: tuple[str, ...], steps: bool, as_json: bool, **options: Any
) -> None:
    """Graphical differentiation, of a problem's cycle or of a displacement–time table in CSV or XLSX."""
    if not cycles.is_table(problem):
        _deliver(cycles.differentiate(read(problem, changes), **options), output, steps, as_json)
        return
    given: dict[str, Any] = dict(map(overrides.parse, changes))
    if given.keys() - {"speed"}:
        raise PolygonError('A table takes only one change: the speed of its angle, as in speed="100 rpm".')
    _deliver(cycles.differentiate(problem, **given, **options), output, steps, as_json)


commands.add_command(homework.assign)
commands.add_command(homework.check)


@commands.command()
@click.argument("problem", required=False)
@click.option("--port", type=click.IntRange(0, 65535), metavar="N", help="8642 by default, or any that is free.")
@click.option("--host", default="127.0.0.1", metavar="ADDRESS", help="Listen here in place of this computer alone.")
@click.option("--no-browser", is_flag=True, help="Print the address, and do not open it.")
@click.option(
    "--time-limit",
    type=click.FloatRange(0, min_open=True),
    default=20.0,
    metavar="SECONDS",
    show_default=True,
    help="For each drawing.",
)
def serve(problem: str | None, port: int | None, host: str, no_browser: bool, time_limit: float) -> None:
    """Open the studio in a web browser: to construct, to check a drawing, and to practise.

    PROBLEM is a file to edit, a name from the catalogue, an assignment's folder, or a folder of marks to review.
    """
    try:
        from polygon.studio.server import serve
    except ImportError:
        raise PolygonError(missing_extra("The studio", "studio")) from None
    serve(problem, host, port, time_limit, click.echo, browse=not no_browser)


@commands.command("list")
def list_catalogue() -> None:
    """List the problems in the catalogue."""
    titles = {name: read_problem(path, {}).title for name, path in catalogue().items()}
    for name, title in titles.items():
        click.echo(f"{name:{max(map(len, titles))}}  {title}")


@commands.command()
@click.argument("name", default="four-bar")
def new(name: str) -> None:
    """Print a commented problem file to start from: the catalogue's NAME, or else a four-bar of that title."""
    text, note = starter(name)
    click.echo(text, nl=False)
    if note:
        click.echo(f"note: {note}", err=True)


def main() -> None:
    # Answers hold Greek letters and primes, which a redirected stream's own code page may lack.
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")
    commands(prog_name="polygon")
