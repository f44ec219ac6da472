"""How a folder of marks was made, so that the studio can mark it again after each correction."""

import json
import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any, NamedTuple

from polygon.errors import PolygonError, quoted
from polygon.marking.assignments.assignment import stored
from polygon.marking.job_cache import FOLDER
from polygon.problem import Problem, from_tables

FORMAT = 1
FILE = f"{FOLDER}/run.json"
_OPTIONS = ("typed", "student", "roster", "hints", "tolerance", "weights", "out_of", "scales", "diagram", "notation")


class MarkingRun(NamedTuple):
    """The arguments of `check`. Its paths are from the directory in which it was called."""

    directory: Path
    against: Problem | str
    submissions: list[str]
    options: Mapping[str, Any]

    def as_bytes(self, folder: Path) -> bytes:
        """The directory is stored from the folder, so that the two can be moved together."""
        try:
            directory = os.path.relpath(self.directory, folder.resolve())
        except ValueError:
            directory = str(self.directory)
        problem = self.against
        against = {"source": problem.source, "tables": stored(problem)} if isinstance(problem, Problem) else problem
        data = {"directory": directory, "against": against, "submissions": self.submissions, "options": self.options}
        return json.dumps({"format": FORMAT, **data}, indent=1, default=str).encode()


def read_run(folder: Path) -> MarkingRun:
    path = folder / FILE
    try:
        data = json.loads(path.read_bytes())
        if data["format"] != FORMAT:
            raise PolygonError(f"{path}: this version of Polygon reads format {FORMAT}, not {quoted(data['format'])}.")
        directory, against = (folder.resolve() / data["directory"]).resolve(), data["against"]
        if not isinstance(against, str):
            against = from_tables(against["tables"], {}, against["source"], directory / against["source"])
        options = {name: value for name, value in data["options"].items() if name in _OPTIONS}
        run = MarkingRun(directory, against, list(map(os.fspath, data["submissions"])), options)
    except (OSError, ValueError, KeyError, TypeError, AttributeError, RecursionError):
        raise PolygonError(f"{path} is damaged. Run 'polygon check' again, which writes it.") from None
    if lost := [one for one in run.submissions if not (directory / one).exists()]:
        raise PolygonError(f"{directory / lost[0]} was marked, and is no longer there. Run 'polygon check' again.")
    return run
