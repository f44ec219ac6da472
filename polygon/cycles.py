"""The Python front door for whole cycles."""

import os
from collections.abc import Iterable, Iterator
from functools import cached_property
from itertools import chain
from pathlib import Path
from typing import TYPE_CHECKING, Any

from polygon.api import JSON_FORMAT, Solution
from polygon.errors import MechanismError, OutputError, PolygonError, nearest, quoted
from polygon.kernel import Board
from polygon.methods.registry import own_method
from polygon.problem import Problem, naming, read_problem
from polygon.sheet.options import Options
from polygon.sheet.scaled_board import ScaledBoard
from polygon.writers import FORMATS, terminal
from polygon.writers.files import Data, ending_in, save_all

if TYPE_CHECKING:
    from polygon.methods.cycle.effort import DrivingEffort
    from polygon.methods.cycle.events import Events
    from polygon.sheet.display import Page

MOST_FRAMES = 120
MOST_POSITIONS = 1_000_000
_MOST_NUMBERS = 250_000_000
FIGURES = ("plots", "paths", "positions", "centrodes", "hodographs", "turning-moment")
_TABLES = (".csv", ".xlsx", ".json")


class Cycle:
    """A mechanism's motion through the whole range of its input."""

    def __init__(self, problem: Problem, positions: int) -> None:
        from polygon.methods.cycle.sweep import Sweep

        with naming(problem.source):
            self._sweep = Sweep(problem)
        if (most := _MOST_NUMBERS // len(self._sweep.record.motion.outputs)) < positions:
            raise PolygonError(f"The answers would take over 2 GB. This mechanism may have {most:,} positions.")
        self._problem, self._progress = problem, self._sweep.evenly(positions)
        self.notes = [*problem.notes, *self._sweep.notes]
        self._effort: DrivingEffort | None = None
        if problem.loading.acts:
            from polygon.methods.cycle import effort

            with naming(problem.source):
                self._effort = effort.DrivingEffort(self._sweep)
            self.notes += self._effort.notes()

    def answers(self) -> dict[str, Any]:
        """A solution's JSON keys, holding arrays of shape (N,) or (N, 2). What is singular is NaN."""
        sweep = self._sweep
        limits = sorted(sweep.place(event.progress) for event in sweep.continuation.limits.values())
        driven = {"name": sweep.driver.name, "values": sweep.place(self._progress), "limits": limits or None}
        driven["change_points"] = [sweep.place(event.progress) for event in sweep.changes]
        efforts = {"driving_effort": self._effort.at(self._progress)} if self._effort else {}
        return {
            "format": JSON_FORMAT,
            "title": self._problem.title,
            "input": driven,
            **sweep.at(self._progress),
            **efforts,
        }

    def summary(self) -> dict[str, Any]:
        """Limit positions, strokes, time ratios, peaks and least transmission angles, whatever the positions."""
        return self._events.summary() | ({"turning_moment": self._effort.summary()} if self._effort else {})

    def save(
        self, path: str | os.PathLike[str], figure: str | None = None, of: str | None = None, **options: Any
    ) -> list[Path]:
        """Write a table or a figure, in the format that the extension names. Returns the files written.

        Parameters:
            path: The file to write.
            figure: One of plots, paths, positions, centrodes, hodographs and turning-moment.
            of: The slider, link or point that the figure is about.
            options: Drawing options, as for `solve`.
        """
        return self._save([path], figure, of, options)

    def __str__(self) -> str:
        return self._text(None)

    @cached_property
    def _events(self) -> "Events":
        from polygon.methods.cycle.events import Events

        return Events(self._sweep)

    def _text(self, of: str | None) -> str:
        from polygon.methods.cycle.figures import report

        with naming(self._problem.source):
            board = report(self._events, of)
            board.answers[:0] = self._effort.answers("space") if self._effort else ()
            return terminal.answers(ScaledBoard(board, Options()))

    def _json(self) -> Iterator[str]:
        from polygon.writers.tables import as_json

        return chain(as_json({**self.answers(), "summary": self.summary()}), "\n")

    def _save(
        self, paths: Iterable[str | os.PathLike[str]], figure: str | None, of: str | None, options: dict[str, Any]
    ) -> list[Path]:
        settings, targets = Options().changed(options), ending_in(paths, [*_TABLES, *FORMATS])
        if figure is not None and figure not in FIGURES:
            raise OutputError(f"There is no figure {quoted(figure)}. {nearest(str(figure), FIGURES)}")
        with naming(self._problem.source):
            return save_all(
                ((path, self._data(path.suffix.lower(), figure, of, settings)) for path in targets),
                [self._problem.path],
            )

    def _data(self, suffix: str, figure: str | None, of: str | None, options: Options) -> Data:
        from polygon.methods.cycle.columns import columns
        from polygon.writers import tables

        if suffix == ".json":
            return map(str.encode, self._json())
        if suffix in _TABLES:
            table = columns(self._sweep, self._progress, self.answers())
            return tables.as_csv(table) if suffix == ".csv" else tables.as_xlsx(table, self._text(of))
        from polygon.sheet.pages.sheet import Pages
        from polygon.sheet.pages.talk import Talk
        from polygon.writers.export import with_format_theme

        writer, pages = FORMATS[suffix], []
        options = with_format_theme(options, writer, steps=False)
        names = (FIGURES[-1], *FIGURES[:-1]) if self._effort else FIGURES[:-1]
        if writer.moving and not figure:
            return writer.write(self._film(options, bare=writer.bare), options)
        for board in self._boards([figure] if figure else names if writer.paged else names[:1], of):
            scales = {name: scale for name, scale in options.scales.items() if figure or name in board.diagrams}
            scaled = ScaledBoard(board, options._replace(scales=scales))
            drawn = Pages(scaled.full_size() if writer.full_size else scaled)
            self.notes += [note for note in drawn.notes() if note not in self.notes]
            pages.append(next((Talk(drawn) if writer.bare else drawn).sheet()))
        return writer.write(pages, options)

    def _film(self, options: Options, *, bare: bool) -> "Iterator[Page]":
        from polygon.methods.cycle.outputs import input_words
        from polygon.methods.cycle.positions import polygons_at, spread
        from polygon.sheet.pages.film import film

        sweep = self._sweep
        boards = polygons_at(sweep, spread(sweep, min(len(self._progress), MOST_FRAMES)))
        if not (frames := [(board, input_words(sweep, progress)) for progress, board in boards]):
            raise MechanismError("every one of those positions is singular. Use more of them.")
        return film(frames, options, bare=bare)

    def _boards(self, names: Any, of: str | None) -> Iterator[Board]:
        from polygon.methods.cycle.figures import draw

        for name in names:
            try:
                if name == FIGURES[-1] and not self._effort:
                    raise MechanismError("a turning-moment diagram needs [loads], [masses] or an [engine].")
                yield self._effort.diagram() if self._effort and name == FIGURES[-1] else draw(self._events, name, of)
            except MechanismError:
                if len(names) == 1:
                    raise


def _checked(problem: Problem, count: object, what: str, least: int, most: int) -> int:
    if not isinstance(problem, Problem):
        raise PolygonError("This takes a problem: use polygon.load(name) for it.")
    with naming(problem.source):
        own_method(problem).need_cycle("A cycle")
    if problem.unknowns:
        raise PolygonError(f"{problem.unknowns[0].symbol} is a symbol, and a cycle needs numbers.")
    if isinstance(count, bool) or not hasattr(count, "__index__") or not least <= count.__index__() <= most:
        raise PolygonError(f"{quoted(count)} is not a number of {what}. Give a whole number from {least} to {most:,}.")
    return int(count.__index__())


def cycle(problem: Problem, positions: int = 360) -> Cycle:
    """Run a problem's construction once round its input, or between the input's limits.

    Parameters:
        problem: What `load` returned. It must be a linkage.
        positions: How many equally spaced positions the answers have.
    """
    return Cycle(problem, _checked(problem, positions, "positions", 1, MOST_POSITIONS))


def is_table(source: object) -> bool:
    return isinstance(source, str | os.PathLike) and Path(source).suffix.lower() in (".csv", ".tsv", ".txt", ".xlsx")


def differentiate(
    source: Problem | str | os.PathLike[str],
    of: str | None = None,
    intervals: int = 12,
    speed: str | None = None,
    **options: Any,
) -> Solution:
    """The pole method, on a problem's cycle or on the displacement–time table in a CSV or XLSX file.

    Parameters:
        source: A problem, its path or catalogue name, or the path of a table.
        of: The slider, link or point to differentiate, or the table's column.
        intervals: How many equal intervals a problem's cycle is divided into.
        speed: The speed of the crank, for a table that has its angles in place of times.
        options: Drawing options, as for `solve`.
    """
    from polygon.methods.cycle import differentiation
    from polygon.problem import displacement_table

    if not isinstance(source, Problem) and is_table(source):
        with naming(os.fspath(source)):
            path, given = Path(source), displacement_table.read_displacement_table(Path(source), of, speed)
    else:
        from polygon.methods.cycle.figures import timed

        if speed is not None:
            raise PolygonError("speed is for a table of angles. Change a problem's speed when you load it.")
        problem = source if isinstance(source, Problem) else read_problem(source, {})
        count, whole = _checked(problem, intervals, "intervals", 2, displacement_table.MOST_ROWS - 1), cycle(problem)
        with naming(problem.source):
            path, given = problem.path, timed(whole._sweep, of, count)._replace(notes=whole.notes)
    return Solution._of(differentiation.differentiate(given), path, options)
