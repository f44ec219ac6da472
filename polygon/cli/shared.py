"""What the commands have in common: their problem, and how they report."""

from collections.abc import Iterable, Sequence

import click

from polygon.problem import Problem, overrides, read_problem
from polygon.problem.text.source import catalogue

problem_argument = click.argument(
    "problem", shell_complete=lambda ctx, param, start: [name for name in catalogue() if name.startswith(start)]
)


def pairs(ctx: click.Context, param: click.Parameter, given: Sequence[str]) -> dict[str, str]:
    """An option that is repeated as NAME=VALUE."""
    return dict(one.partition("=")[::2] for one in given)


scale_option = click.option(
    "--scale",
    "scales",
    multiple=True,
    metavar="DIAGRAM=N",
    callback=pairs,
    help="What 1 cm stands for, as in velocity=0.05.",
)


def read(problem: str, changes: tuple[str, ...]) -> Problem:
    return read_problem(problem, dict(map(overrides.parse, changes)))


def report(notes: list[str], text: Iterable[str], written: Sequence[object]) -> None:
    for note in notes:
        click.echo("note: " + "".join(char if char.isprintable() else " " for char in note), err=True)
    for piece in text:
        click.echo(piece, nl=False)
    if written:
        names = [str(path) for path in written]
        click.echo(f"wrote {', '.join(names if len(names) < 5 else [names[0], '...', names[-1]])}", err=True)
