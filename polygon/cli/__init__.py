"""The command line."""

import io
import sys
from typing import Any

import click

from polygon import api
from polygon.errors import PolygonError
from polygon.methods import METHODS
from polygon.problem import overrides, read_problem
from polygon.problem.source import catalogue
from polygon.problem.starter import starter
from polygon.sheet.notation import NOTATIONS
from polygon.sheet.options import PAPERS
from polygon.writers import terminal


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


@commands.command()
@click.argument("problem", shell_complete=lambda ctx, param, start: [n for n in catalogue() if n.startswith(start)])
@click.argument("changes", nargs=-1, metavar="[KEY=VALUE]...")
@click.option(
    "-o", "--output", multiple=True, metavar="FILE", help="Save as .pdf, .svg, .png or .json. May be repeated."
)
@click.option("--steps", is_flag=True, help="A page for each step; with no -o, print the steps.")
@click.option("--json", "as_json", is_flag=True, help="Print the answers as JSON, in SI units.")
@click.option("--method", metavar="NAME", help=f"One of: {', '.join(METHODS)}. By default the file's, or polygons.")
@click.option("--point", metavar="P", help="The point of interest, or several with commas.")
@click.option("--needed", is_flag=True, help="Find only the instant centres that the asks or --point need.")
@click.option("--exact", is_flag=True, help="Also give surds, or formulas in symbols such as AB=r, as text and LaTeX.")
@click.option(
    "--time-limit", type=float, default=api.TIME_LIMIT, metavar="SECONDS", show_default=True, help="For --exact."
)
@click.option("--notation", default="khurmi", metavar="NAME", help=f"One of: {', '.join(NOTATIONS)}.")
@click.option("--paper", default="a4", metavar="SIZE", help=f"One of: {', '.join(PAPERS)}. A4 by default.")
@click.option("--portrait", is_flag=True, help="Stand the paper upright.")
@click.option(
    "--scale", "scales", multiple=True, metavar="DIAGRAM=N", help="What 1 cm stands for, as in velocity=0.05."
)
@click.option("--diagram", metavar="NAME", help="Draw one diagram, such as velocity, alone, cropped.")
@click.option("--page", type=int, metavar="N", help="Save only this page; with --steps, this step.")
@click.option("--bw", is_flag=True, help="Black and white.")
@click.option("--compass", is_flag=True, help="Show every compass arc.")
@click.option("--live-text", is_flag=True, help="In SVG, keep labels as text in place of outlines.")
def solve(
    problem: str, changes: tuple[str, ...], output: tuple[str, ...], steps: bool, as_json: bool, **options: Any
) -> None:
    """Solve a problem file, or a problem from the catalogue.

    KEY=VALUE changes it: AB=45, angle=30, speed="200 rpm ccw", or a path such as assembly.C=below.
    """
    options["scales"] = dict(scale.partition("=")[::2] for scale in options["scales"])
    solution = api.solve(read_problem(problem, dict(map(overrides.parse, changes))), **options)
    written = solution._save(output, steps, {})
    for note in solution.notes:
        click.echo(f"note: {note}", err=True)
    if as_json:
        click.echo(api.as_json(solution.answers()))
    else:
        click.echo(f"{solution}\n\nSteps\n{terminal.steps(solution._script)}" if steps and not output else solution)
    if written:
        names = [str(path) for path in written]
        click.echo(f"wrote {', '.join(names if len(names) < 5 else [names[0], '...', names[-1]])}", err=True)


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
