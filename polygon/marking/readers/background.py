"""Drops what only slows the tracer: grids, hatching, and lines that are drawn twice.

Each line is linked to its neighbour, the parallel line beside it whose ends are nearest to its own. A chain of links
with a repeated spacing is background. Dashes, dots and the sides of squares make such chains just as whole lines do.
A vector along a grid line is in no chain, because that grid line matches the next one better than the vector does.
"""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from polygon.marking.drawing import Segment

# No construction has this many like lines at even steps, and fewer are no trouble to the tracer.
_LEAST_LINES = 6
# Rounded coordinates turn a short line by up to this many degrees, and change a spacing by up to this part of it.
_PARALLEL = 1.5
_EVEN = 0.05
# Other lines may lie between two neighbours, as nine fine rulings lie between two bold ones.
_ROWS_SEARCHED = 12
# In spacings, how far the ends of hatching move from line to line, against an edge that it meets at 11° or more.
_MOST_STAGGER = 5.0
# Places that differ by less than this part of the drawing's size differ only by rounding.
_SAME_PLACE = 1e-6

_Indices = NDArray[np.intp]
_Reals = NDArray[np.float64]
_Places = NDArray[np.complex128]


class _Parallels(NamedTuple):
    """Lines of one direction: where each starts and stops along it, its offset, and the rank of that offset."""

    low: _Reals
    high: _Reals
    offset: _Reals
    row: _Indices


def removed(segments: Sequence[Segment]) -> list[Segment]:
    """The segments in their order, without grids, hatching or repeats. One with an arrowhead is never background."""
    if not segments:
        return []
    places = np.array([one.ends for one in segments], dtype=complex)
    # The median is not moved by a stray line far from the rest.
    centre = complex(np.median(places.real), np.median(places.imag))
    rounding = _SAME_PLACE * float(np.median(np.abs(places - centre).max(axis=1)))
    distinct = _distinct(segments, rounding)
    ends = np.array([one.ends for one in distinct], dtype=complex) - centre
    kept = np.ones(len(distinct), bool)
    for members, way in _directions(ends[:, 1] - ends[:, 0]):
        lines = _parallels(ends[members] / way, rounding)
        for chain in _chains(lines):
            kept[members[chain[_evenly_spaced(lines.offset[chain])]]] = False
    return [one for one, keep in zip(distinct, kept, strict=True) if keep or any(one.heads)]


def _distinct(segments: Sequence[Segment], rounding: float) -> list[Segment]:
    """An arrow takes the place of a plain line under it. Two opposite arrows are two vectors."""
    found: dict[tuple[complex, ...], dict[tuple[bool, ...], Segment]] = {}
    for one in segments:
        start, end = ((round(at.real / rounding), round(at.imag / rounding)) for at in one.ends)
        place = complex(*min(start, end)), complex(*max(start, end))
        found.setdefault(place, {}).setdefault(one.heads if start < end else one.heads[::-1], one)
    return [one for copies in found.values() for one in copies.values() if any(one.heads) or len(copies) == 1]


def _directions(runs: _Places) -> Iterator[tuple[_Indices, complex]]:
    """Each set of parallel lines, commonest first, and a unit vector along it."""
    angles = np.degrees(np.angle(runs))
    counts = np.bincount(np.rint(angles).astype(int) % 180, minlength=180)
    free = np.ones(len(runs), bool)
    for degree in np.argsort(-counts, kind="stable")[: np.count_nonzero(counts)]:
        turns = (angles - degree + 90) % 180 - 90
        members = np.flatnonzero(free & (np.abs(turns) <= _PARALLEL))
        if len(members) >= _LEAST_LINES:
            free[members] = False
            # The middle half leaves out any vector that is only nearly parallel.
            quarter = len(members) // 4
            angle = math.radians(degree + np.sort(turns[members])[quarter:-quarter].mean())
            yield members, complex(math.cos(angle), math.sin(angle))


def _parallels(ends: _Places, rounding: float) -> _Parallels:
    """From lines that have been turned to lie along x. How far they are from level shows how they were rounded."""
    offset = ends.imag.mean(axis=1)
    noise = rounding + 2 * np.median(np.abs(ends[:, 1].imag - ends[:, 0].imag))
    ranked = np.sort(offset)
    row = np.searchsorted(ranked[1:][np.diff(ranked) > noise], offset, side="right")
    return _Parallels(ends.real.min(axis=1), ends.real.max(axis=1), offset, row)


def _neighbours(lines: _Parallels, side: int) -> _Indices:
    """For each line, the one on this side (1 or −1) whose ends are nearest to its own, or −1 if there is none."""
    low, high, offset, row = lines
    # One number sorts the lines by row, and then along the row.
    key = row + ((low + high) / 2 - low.min()) / (2 * (high.max() - low.min()) or 1.0)
    order = np.argsort(key)
    ranked, best, least = key[order], np.full(len(row), -1), np.full(len(row), np.inf)
    for step in range(1, _ROWS_SEARCHED + 1):
        at = np.searchsorted(ranked, key + side * step)
        # Two either way, since the nearest may be a vector that lies on the row.
        for shift in (-2, -1, 0, 1):
            other = order[np.clip(at + shift, 0, len(row) - 1)]
            gap = side * (offset[other] - offset)
            first, last = np.abs(low[other] - low), np.abs(high[other] - high)
            distance = np.hypot(first, gap) + np.hypot(last, gap)
            beside = (side * (row[other] - row) > 0) & (np.maximum(first, last) <= _MOST_STAGGER * gap)
            better = beside & (distance < least)
            best[better], least[better] = other[better], distance[better]
    return best


def _chains(lines: _Parallels) -> Iterator[_Indices]:
    """Long sequences of lines, in which each line and the next choose one another as neighbours."""
    above, below = _neighbours(lines, 1), _neighbours(lines, -1)
    linked = (above >= 0) & (below[above] == np.arange(len(above)))
    for first in np.setdiff1d(np.flatnonzero(linked), above[linked]):
        chain = [first]
        while linked[chain[-1]]:
            chain.append(above[chain[-1]])
        if len(chain) >= _LEAST_LINES:
            yield np.array(chain)


def _evenly_spaced(offsets: _Reals) -> NDArray[np.bool_]:
    """Which lines of a chain are next to a gap that it repeats. Squares with space between them repeat two gaps."""
    gaps = np.diff(offsets)
    ranked = np.sort(gaps)
    alike = np.searchsorted(ranked, gaps * (1 + _EVEN)) - np.searchsorted(ranked, gaps * (1 - _EVEN))
    repeated = alike >= _LEAST_LINES - 1
    beside: NDArray[np.bool_] = np.append(repeated, False) | np.append(False, repeated)
    return beside
