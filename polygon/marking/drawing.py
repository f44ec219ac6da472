"""A student's drawing as any reader gives it. Places are complex numbers, with y upwards."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

# Pixels to a millimetre, in a page that has been flattened from a photo.
FINENESS = 5


class Segment(NamedTuple):
    """A straight stroke. One that is faint beside the rest of its page has a weight under 1."""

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


class Drawing(NamedTuple):
    """Its places are true millimetres of paper if it is `measured`. Scales are in SI units to one of its own.

    One that is `upright` has the problem's x axis along its own. Slack is any further doubt in its angles, in radians.
    """

    segments: Sequence[Segment]
    letters: Sequence[Lettered] = ()
    scales: Mapping[str, float] = {}
    measured: bool = False
    upright: bool = True
    slack: float = 0.0
