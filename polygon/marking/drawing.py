"""A student's drawing as any reader gives it. Places are complex numbers, with y upwards."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

# Pixels to a millimetre, in a page that has been flattened from a photo.
FINENESS = 5
# The errors of a hand, as multiples of those of a careful one with a ruler and a set square.
RULED, FREEHAND = 1.0, 2.4


class Segment(NamedTuple):
    """A straight stroke. One that is faint beside the rest of its page has a weight under 1.

    `heads` says whether an arrowhead was seen at its start, and at its end.
    """

    start: complex
    end: complex
    weight: float = 1.0
    heads: tuple[bool, bool] = (False, False)

    @property
    def ends(self) -> tuple[complex, complex]:
        return self.start, self.end


class Lettered(NamedTuple):
    """A point that the file itself names, as it spells it, and its diagram if the file says."""

    name: str
    at: complex
    diagram: str = ""


class InkMap(NamedTuple):
    """Which square millimetres of a page have ink in them, in rows from the bottom. `width` is the usual stroke's."""

    squares: Any
    width: float


class Drawing(NamedTuple):
    """Its places are true millimetres of paper if it is `measured`. Scales are in SI units to one of its own.

    One that is `upright` surely has the problem's x axis along its own. Any other is only presumed to, until its
    lines say otherwise. Slack is any further doubt in its angles, in radians. In one that `is_bold`, no ink is too
    faint to be seen.
    """

    segments: Sequence[Segment]
    letters: Sequence[Lettered] = ()
    scales: Mapping[str, float] = {}
    measured: bool = False
    upright: bool = True
    slack: float = 0.0
    hand: float = RULED
    is_bold: bool = False
    ink_map: InkMap | None = None
    # Whether its writing runs up or down the page.
    is_sideways: bool = False
