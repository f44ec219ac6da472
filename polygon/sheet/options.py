"""How a construction is to be put on paper."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from polygon.errors import OutputError, nearest, quoted
from polygon.sheet.style.notations import NOTATIONS
from polygon.sheet.style.themes import THEMES, Theme

# Landscape, in millimetres, smallest first.
PAPERS = {
    "letter": (279.4, 215.9),
    "a4": (297.0, 210.0),
    "a3": (420.0, 297.0),
    "a2": (594.0, 420.0),
    "a1": (841.0, 594.0),
    "a0": (1189.0, 841.0),
}


class Options(NamedTuple):
    notation: str = "khurmi"
    paper: str = "a4"
    portrait: bool = False
    scales: Mapping[str, float | str] = {}
    diagram: str | None = None
    page: int | None = None
    bw: bool = False
    compass: bool = False
    live_text: bool = False
    # With none, each format takes its own.
    theme: str | None = None
    question: bool = False
    until: int | str | None = None

    def changed(self, changes: Mapping[str, Any]) -> "Options":
        """These options with some replaced, and checked."""
        for key in sorted(changes.keys() - set(self._fields)):
            raise OutputError(f"{quoted(key)} is not a drawing option. {nearest(key, self._fields)}")
        options = self._replace(**changes)
        options = options._replace(notation=str(options.notation).lower(), paper=str(options.paper).lower())
        options = options._replace(theme=None if options.theme is None else str(options.theme).lower())
        for what, known in (("notation", NOTATIONS), ("paper", PAPERS), ("theme", THEMES)):
            if (name := getattr(options, what)) is not None and name not in known:
                raise OutputError(f"{quoted(name)} is not a known {what}. {nearest(name, known)}")
        if not isinstance(options.scales, Mapping):
            raise OutputError("Give the scales by diagram, as in scales={'velocity': 0.05}.")
        if options.question and options.until is not None:
            raise OutputError("A question has none of the solution, so it takes no step to stop at. Choose one.")
        return options

    @property
    def look(self) -> Theme:
        return THEMES[self.theme or "print"]

    @property
    def size(self) -> tuple[float, float]:
        width, height = PAPERS[self.paper]
        return (height, width) if self.portrait else (width, height)
