"""Arrows that software draws as shapes or strokes. A vector runs to the tip, wherever its shaft stops."""

from collections.abc import Iterator, Sequence
from itertools import chain, combinations, islice
from typing import NamedTuple

import numpy as np

from polygon.marking.drawing import Segment

MOST_CORNERS = 7

# These bound the work: heads of each kind in a drawing, and ends of lines at one head.
_MOST_HEADS = 1000
_MOST_MEETING = 20
# No letter has a stem as slender as this.
_SLENDER = 25
# Rounded coordinates leave a head this far from true, as a part of its length.
_TRUE = 0.04
# In lengths of a head: how far from its middle a shaft may stop, and how far behind it the shaft must start.
# An open head needs the longer shaft, since nothing else tells it from a corner of the drawing.
_REACH = 0.7
_FILLED_SHAFT = 0.5
_OPEN_SHAFT = 1.5
# Sines of the angle between a barb and its shaft, which programs draw at between 5° and just over 45°.
_NARROWEST = 0.08
_WIDEST = 0.75
# The longest that a barb then is, in lengths of its head.
_BARB = 1.6
# Ends that are closer than this part of a typical line are one point.
_SAME_POINT = 1e-4


class _Arrowhead(NamedTuple):
    back: complex
    tip: complex
    corners: Sequence[complex]
    least_shaft: float


def _axes(corners: Sequence[complex]) -> Iterator[tuple[complex, complex]]:
    """From back to tip, for each corner that leads a shape which is the same on either side."""
    for index, tip in enumerate(corners):
        ring = [*corners[index + 1 :], *corners[:index]]
        half = len(ring) // 2
        back = (ring[half - 1] + ring[-half]) / 2
        if tip != back:
            seen = [(corner - back) / (tip - back) for corner in ring]
            mirrored = all(abs(one - other.conjugate()) < _TRUE for one, other in zip(seen, seen[::-1], strict=True))
            if mirrored and all(corner.real < 0.999 for corner in seen):
                yield back, tip


def spine(corners: Sequence[complex], *, stroked: bool) -> Segment | None:
    """The middle line of a whole arrow drawn in outline, or of a stroke that was turned into a thin rectangle."""
    if len(corners) == MOST_CORNERS:
        for back, tip in _axes(corners):
            at = corners.index(tip)
            barb, neck, tail = ((corners[at - step] - back) / (tip - back) for step in (1, 2, 3))
            if abs(barb.imag) > 1.2 * abs(neck.imag) and abs(neck.imag) < 0.2 and abs(tail.imag) < 0.2:
                return Segment(back, tip, heads=(False, True))
    if len(corners) == 4 and not stroked:
        for a, b, c, d in (corners, [*corners[1:], corners[0]]):
            if _SLENDER * max(abs(a - b), abs(c - d)) < abs(c - b):
                return Segment((a + b) / 2, (c + d) / 2)
    return None


def with_heads(segments: Sequence[Segment], shapes: Sequence[Sequence[complex]]) -> list[Segment]:
    """Run each shaft to the tip of its head and mark that end. The strokes of the head itself are dropped.

    `shapes` are the corners of filled triangles and quadrilaterals. Open heads are found among the segments.
    """
    drawn = np.array([one.ends for one in segments], dtype=complex).reshape(-1, 2)
    ends, heads, kept = drawn.copy(), [list(one.heads) for one in segments], np.ones(len(segments), bool)
    for head in chain(islice(_filled_heads(shapes), _MOST_HEADS), islice(_open_heads(segments), _MOST_HEADS)):
        length = abs(head.tip - head.back)
        nearby = np.argwhere(np.abs(drawn - (head.back + head.tip) / 2) < _REACH * length)[:_MOST_MEETING].tolist()
        shafts = [(row, side) for row, side in nearby if _is_shaft(head, drawn[row, side], drawn[row, 1 - side])]
        if not shafts:
            continue
        for shaft in shafts:
            if ((drawn[shaft] - head.back) / (head.tip - head.back)).real < 1:
                ends[shaft] = head.tip
        # Of two lines that come in along its axis, the head belongs for certain only to one that stops short.
        owners = [shaft for shaft in shafts if abs(drawn[shaft] - head.tip) > _TRUE * length] or shafts
        if len(owners) == 1:
            heads[owners[0][0]][owners[0][1]] = True
        for row in np.flatnonzero(np.abs(drawn[:, 0] - head.tip) < _BARB * length)[: 2 * _MOST_MEETING]:
            if all(min(abs(end - corner) for corner in head.corners) < _TRUE * length for end in drawn[row]):
                kept[row] = False
    return [
        Segment(start, end, heads=(at_start, at_end))
        for (start, end), (at_start, at_end), keep in zip(ends.tolist(), heads, kept, strict=True)
        if keep
    ]


def _is_shaft(head: _Arrowhead, near: complex, far: complex) -> bool:
    """Whether a line runs into the back of a head, along its axis."""
    near, far = (complex(end - head.back) / (head.tip - head.back) for end in (near, far))
    aimed = abs(((1 - far) * (near - far).conjugate()).imag) < _TRUE * abs(near - far)
    return aimed and abs(near.imag) < _TRUE and far.real < -head.least_shaft


def _filled_heads(shapes: Sequence[Sequence[complex]]) -> Iterator[_Arrowhead]:
    for corners in shapes:
        for back, tip in _axes(corners):
            # A square or a diamond is as long behind its widest part as before it, and marks a point.
            if all(((corner - back) / (tip - back)).real > _TRUE - 1 for corner in corners):
                yield _Arrowhead(back, tip, corners, _FILLED_SHAFT)


def _open_heads(segments: Sequence[Segment]) -> Iterator[_Arrowhead]:
    """Pairs of equal strokes in a V. Two sides of a polygon are not one, since longer lines go on from their ends."""
    if not segments:
        return
    rounding = _SAME_POINT * float(np.median([abs(one.end - one.start) for one in segments]))

    def key(place: complex) -> tuple[int, int]:
        return round(place.real / rounding), round(place.imag / rounding)

    leaving: dict[tuple[int, int], list[tuple[complex, complex]]] = {}
    for one in segments:
        if not any(one.heads):
            leaving.setdefault(key(one.start), []).append((one.start, one.end))
            leaving.setdefault(key(one.end), []).append((one.end, one.start))
    arrow_ends = {key(end) for one in segments if any(one.heads) for end in one.ends}
    for strokes in leaving.values():
        for (tip, left), (_, right) in combinations(strokes, 2) if len(strokes) <= _MOST_MEETING else ():
            back, barb = (left + right) / 2, abs(left - tip)
            if abs(abs(right - tip) - barb) > _TRUE * barb or not _NARROWEST < abs(left - back) / barb < _WIDEST:
                continue
            onward = [*leaving[key(left)][:_MOST_MEETING], *leaving[key(right)][:_MOST_MEETING]]
            longest = (1 + _TRUE) * max(barb, abs(left - right))
            if all(abs(end - start) < longest for start, end in onward) and not {key(left), key(right)} & arrow_ends:
                yield _Arrowhead(back, tip, [left, right, *(end for _, end in onward)], _OPEN_SHAFT)
