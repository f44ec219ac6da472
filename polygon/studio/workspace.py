"""What the studio was started on, which is all that it may read or write."""

import hashlib
import os
from pathlib import Path
from typing import NamedTuple

from polygon.errors import PolygonError, quoted
from polygon.marking import rerun
from polygon.marking.assignments import assignment
from polygon.problem import naming
from polygon.problem.text.source import as_text, catalogue, locate, read_bytes
from polygon.writers.files import save_all


class Workspace(NamedTuple):
    """A problem's name and file; or the folder of an assignment, or of marks."""

    name: str = ""
    file: Path | None = None
    assignment: Path | None = None
    marks: Path | None = None

    @property
    def saves(self) -> bool:
        return self.file is not None and self.file not in [path.resolve() for path in catalogue().values()]

    @property
    def key(self) -> str:
        """What the browser keeps its work under, so that studios on different things do not share it."""
        return hashlib.sha256(ascii(self).encode()).hexdigest()[:12]

    def text(self) -> str:
        with naming(self.name):
            return as_text(read_bytes(self.file), []) if self.file else ""

    def save(self, text: str, was: str) -> None:
        """Only if the file still holds what the editor began from."""
        if not self.saves or self.file is None:
            raise PolygonError("The studio was not started on a file of your own. Download the problem file instead.")
        if self.file.exists() and self.text() != was:
            raise PolygonError(
                f"{self.name} was changed by another program, so it is not written over. Download your version, or "
                "choose Revert to load that one."
            )
        save_all([(self.file, text.encode(errors="replace"))])


def open_workspace(source: str | None) -> Workspace:
    if source is None:
        return Workspace()
    folder = Path(source).resolve()
    if (folder / rerun.FILE).is_file():
        rerun.read_run(folder)
        return Workspace(marks=folder, assignment=folder if (folder / assignment.FILE).is_file() else None)
    if (folder / assignment.FILE).is_file():
        assignment.read_assignment(source)
        return Workspace(assignment=folder)
    if os.path.isdir(source) and source not in catalogue():
        raise PolygonError(f"{quoted(source)} is a folder that neither 'polygon assign' nor 'polygon check' wrote.")
    with naming(source):
        subject = Workspace(Path(source).name, locate(source).resolve())
    subject.text()
    return subject
