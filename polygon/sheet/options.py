"""How a construction is to be put on paper."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from polygon.errors import OutputError, nearest, quoted
from polygon.sheet.notation import NOTATIONS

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

    def changed(self, changes: Mapping[str, Any]) -> "Options":
        """These options with some replaced, and checked."""
        for key in sorted(changes.keys() - set(self._fields)):
            raise OutputError(f"{quoted(key)} is not a drawing option. {nearest(key, self._fields)}")
        options = self._replace(**changes)
        options = options._replace(notation=str(options.notation).lower(), paper=str(options.paper).lower())
        for what, name, known in (("notation", options.notation, NOTATIONS), ("paper", options.paper, PAPERS)):
            if name not in known:
                raise OutputError(f"{quoted(name)} is not a known {what}. {nearest(name, known)}")
        if not isinstance(options.scales, Mapping):
            raise OutputError("Give the scales by diagram, as in scales={'velocity': 0.05}.")
        return options

    @property
    def size(self) -> tuple[float, float]:
        width, height = PAPERS[self.paper]
        return (height, width) if self.portrait else (width, height)
