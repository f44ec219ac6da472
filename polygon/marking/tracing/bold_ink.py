"""What bold ink shows besides its lines: its arrowheads, and blots in which a short vector is lost."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from polygon.marking.drawing import InkMap, Segment

_MOST_TIPS = 200
# A vector that is shorter than so many widths of a stroke may be all dot and arrowhead, with no line to be seen.
_BLOT = 14.0
# The doubt in the middle of a stroke, as a share of its width.
_BLUR = 0.2
# The places along such a vector that are looked at. All but one must be inked.
_ALONG = np.linspace(0, 1, 8)


class BoldInk(NamedTuple):
    """Multiplied by `turn`, the map's places are those of the tips."""

    tips: Sequence[complex]
    ink_map: InkMap | None = None
    turn: complex = 1

    @classmethod
    def of(cls, segments: Sequence[Segment], ink_map: InkMap | None) -> "BoldInk":
        longest = sorted(segments, key=lambda one: -abs(one.end - one.start))
        tips = [end for one in longest for end, has_head in zip(one.ends, one.heads, strict=True) if has_head]
        return cls(tips[:_MOST_TIPS], ink_map)

    @property
    def longest_blot(self) -> float:
        return _BLOT * self.ink_map.width if self.ink_map else 0.0

    @property
    def blur(self) -> float:
        """How far out the middle of a stroke may be, in millimetres."""
        return _BLUR * self.ink_map.width if self.ink_map else 0.0

    def turned(self, turn: complex) -> "BoldInk":
        return BoldInk([tip * turn for tip in self.tips], self.ink_map, self.turn * turn)

    def holds(self, places: Any) -> Any:
        """Whether each of some places is on ink."""
        if self.ink_map is None:
            return np.zeros(len(places), bool)
        squares, own = self.ink_map.squares, places / self.turn
        inside = (own.imag >= 0) & (own.imag < squares.shape[0]) & (own.real >= 0) & (own.real < squares.shape[1])
        own = np.where(inside, own, 0j)
        return inside & squares[own.imag.astype(int), own.real.astype(int)]

    def hides(self, start: complex, end: complex) -> bool:
        """Whether a short vector lies wholly on ink."""
        if not abs(end - start) < self.longest_blot:
            return False
        return bool(np.count_nonzero(self.holds(start + (end - start) * _ALONG)) >= len(_ALONG) - 1)
