"""The Python front door."""

import json
import os
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

from polygon.errors import PolygonError, ProblemError
from polygon.kernel import Board
from polygon.kernel.record import Formula
from polygon.methods import work
from polygon.methods.common.result import Product, Request, WorkedSolution, filled
from polygon.methods.registry import check_options, method_for
from polygon.problem import Problem, naming, read_problem
from polygon.problem.linkage.asks import read_points
from polygon.problem.text.entry import Entry
from polygon.sheet.options import Options
from polygon.sheet.scaled_board import ScaledBoard
from polygon.sheet.text.rich import plain
from polygon.writers import FORMATS, terminal
from polygon.writers.files import ending_in, save_all

if TYPE_CHECKING:
    from matplotlib.axes import Axes

    from polygon.sheet.pages.talk import Talk

JSON_FORMAT = 1
TIME_LIMIT = 30.0


@dataclass(frozen=True)
class Step:
    """One step: its narration, and the moves and marks that it puts on paper. Each has a `kind`."""

    number: int
    diagram: str
    text: str
    primitives: tuple[Any, ...]
    _solution: "Solution" = field(repr=False, compare=False)

    def _repr_mimebundle_(self, **_: object) -> dict[str, str]:
        return self._solution._shown(f"{self.number}. {self.text}", self.number)


class Solution:
    """A finished construction, ready to be read or drawn. `Solution(board)` wraps one of your own.

    Parameters:
        board: The recorded construction.
        options: Drawing options, as on the command line: notation, paper, portrait, scales, diagram, page, bw, compass,
            live_text, theme, question and until.
    """

    def __init__(self, board: Board, **options: Any) -> None:
        self.board = board
        self.notes: list[str] = []
        self._scaled = ScaledBoard(board, Options().changed(options))
        self._results: Any = {}
        self._exact: dict[str, Any] = {}
        self._formulas: list[Formula] = []
        self._inputs: list[Path] = []
        self._products: Mapping[str, Product] = {}

    @classmethod
    def _of(cls, worked: WorkedSolution, source: Path, options: dict[str, Any]) -> "Solution":
        solution = cls(worked.board, **options)
        solution.notes, solution._results, solution._inputs = list(worked.notes), worked.results, [source]
        solution._products = worked.products
        return solution

    @cached_property
    def steps(self) -> tuple[Step, ...]:
        return tuple(self._steps(self._scaled))

    def answers(self) -> dict[str, Any]:
        """The JSON answers: SI units and radians, anticlockwise positive, unrounded."""
        return self._answers(self.steps)

    def save(self, path: str | os.PathLike[str], steps: bool = False, **options: Any) -> list[Path]:
        """Write the sheet, or its steps, in the format that the extension names. Returns the files written.

        Parameters:
            path: The file to write.
            steps: Whether to write a page for each step, in place of the finished sheet.
            options: Drawing options, in place of the solution's own.
        """
        return self._save([path], steps, options)

    def draw(self, ax: "Axes", diagram: str | None = None, step: int | None = None, **options: Any) -> "Axes":
        """Draw a diagram, by default the first, into matplotlib's Axes in SI units: finished, or at a step.

        Parameters:
            ax: The Axes to draw into. They are returned.
            diagram: The name of a diagram, such as "velocity".
            step: The number of the step to stop at.
            options: Drawing options, in place of the solution's own.
        """
        from polygon.writers import axes

        name = diagram or self._scaled.options.diagram or next(iter(self.board.diagrams))
        return axes.draw(ax, self._bare(options | {"diagram": name}).one(step or 1, steps=step is not None), name)

    def _repr_mimebundle_(self, **_: object) -> dict[str, str]:
        return self._shown(str(self))

    def __str__(self) -> str:
        text = terminal.answers(self._scaled)
        if self._exact:
            text += "\n\n" + terminal.formulas(self._scaled, self._formulas, self._exact["exact"]["symbols"])
        return text

    def _answers(self, steps: Iterable[Step]) -> dict[str, Any]:
        narration = [{"diagram": step.diagram, "text": step.text} for step in steps]
        return {
            "format": JSON_FORMAT,
            "title": self.board.title,
            **filled(self._results),
            **self._exact,
            "steps": narration,
        }

    def _save(self, paths: Iterable[str | os.PathLike[str]], steps: bool, options: dict[str, Any]) -> list[Path]:
        targets = ending_in(paths, [*FORMATS, ".json", *self._products])
        return save_all(self._files(targets, self._rescaled(options), steps), self._inputs)

    def _files(self, paths: list[Path], scaled: ScaledBoard, steps: bool) -> Iterator[tuple[Path, bytes]]:
        exporter = None
        for path in paths:
            if path.suffix.lower() == ".json":
                yield path, (as_json(self._answers(self._steps(scaled))) + "\n").encode()
                continue
            if product := self._products.get(path.suffix.lower()):
                yield path, product.text.encode()
                continue
            from polygon.writers.export import Exporter

            exporter = exporter or Exporter(scaled)
            yield from exporter.files(path, steps=steps)
            self.notes += [note for note in dict.fromkeys(exporter.notes) if note not in self.notes]

    def _steps(self, scaled: ScaledBoard) -> Iterator[Step]:
        for step in scaled.board.steps:
            yield Step(step.number, step.diagram, plain(scaled.narrator.step(step)), (*step.moves, *step.marks), self)

    @cached_property
    def _talk(self) -> "Talk":
        return self._bare({})

    def _bare(self, options: dict[str, Any]) -> "Talk":
        from polygon.sheet.pages.sheet import Pages
        from polygon.sheet.pages.talk import Talk

        return Talk(Pages(self._rescaled(options)))

    def _rescaled(self, options: dict[str, Any]) -> ScaledBoard:
        return ScaledBoard(self.board, self._scaled.options.changed(options)) if options else self._scaled

    def _shown(self, text: str, step: int | None = None) -> dict[str, str]:
        """For a notebook. Any step can be shown, even one that the solution's own options leave out."""
        from polygon.writers import notebook

        shown = step is None or step in [one.number for one in self._talk.pages.shown_steps]
        talk = self._talk if shown else self._bare({"diagram": None, "until": None, "question": False})
        return notebook.bundle(talk.one(step or 1, steps=step is not None), text)


def as_json(answers: dict[str, Any]) -> str:
    return json.dumps(answers, indent=1, allow_nan=False)


def load(source: str | os.PathLike[str], /, **changes: object) -> Problem:
    """Read a problem from a path or a catalogue name, with changes such as AB=45 or angle=30.

    Parameters:
        source: The path of a problem file, or a name from the catalogue.
        changes: Values to change, by the keys that the command line takes.
    """
    return read_problem(source, changes)


def solve(
    problem: Problem,
    method: str | None = None,
    *,
    point: str | Sequence[str] | None = None,
    needed: bool = False,
    exact: bool = False,
    time_limit: float = TIME_LIMIT,
    **options: Any,
) -> Solution:
    """Construct a problem, by its own method or another. The drawing options set how it is narrated.

    Parameters:
        problem: What `load` returned.
        method: The name of a method. By default, the problem's own.
        point: The point or points that the method is to be about. By default, the problem's own.
        needed: Whether to find only the instant centres that the answers need.
        exact: Whether to give surds and formulas too.
        time_limit: The seconds that exact answers may take.
        options: Drawing options, as on the command line: notation, paper, portrait, scales, diagram, page, bw, compass,
            live_text, theme, question and until.
    """
    if not isinstance(problem, Problem):
        raise PolygonError("solve takes a problem: use polygon.solve(polygon.load(name)).")
    with naming(problem.source):
        points = read_points(Entry(point, ("point",)), problem.mechanism) if point else problem.points
        chosen, request = method_for(problem, str(method or problem.method)), Request(points, needed)
        check_options(chosen, request, exact=exact)
        if problem.unknowns and not exact:
            symbol = problem.unknowns[0].symbol
            raise ProblemError(
                f"{symbol} is a symbol, and only exact answers have those. Add --exact, or give a number."
            )
    solution = Solution._of(work(problem, chosen, request), problem.path, options)
    solution.notes[:0] = problem.notes
    if exact:
        from polygon.methods.exact.runner import exactly

        solution._exact["exact"], solution._formulas = exactly(problem, chosen, request, time_limit)
    return solution
