"""The straight or slightly bowed strokes of bold ink: pen, marker, a tablet's ink, or a program's lines.

Lengths here are in pixels, and most limits are in widths of the usual stroke.
"""

import cmath
import math
from collections.abc import Iterator
from typing import Any, NamedTuple

import cv2
import numpy as np

from polygon.marking.drawing import Segment
from polygon.marking.readers.arrowheads import has_head
from polygon.marking.readers.colours import by_colour
from polygon.marking.readers.junctions import joined_up
from polygon.marking.readers.skeleton import InkMask, chains, is_inked, longest_run

# A stroke may bow by this share of its length, and wander by this many widths.
_BOW, _WANDER = 0.028, 0.45
# A bowed stroke may leave an even arc by this share of its length.
_UNEVEN = 0.005
# If the long strokes usually bow by more than this share of their length, they were not ruled.
_BOWED = 0.004
# The shortest piece of a chain that has a direction, and the shortest stroke.
_SHORTEST_PIECE, _SHORTEST_STROKE = 2.0, 6.0
# A junction or an arrowhead hides the centre line for at most this far. The ink itself may break for less.
_LONGEST_BLOT, _LONGEST_BREAK = 16.0, 1.5
# The most that a piece may turn from the stroke that it carries on, in radians, besides the doubt in its direction.
_KINK = math.radians(7)
# A bend is a corner if it is this far off the chord, has legs of this length, and leaves this share of an arc's misfit.
_LEAST_KINK, _SHORTEST_LEG, _SHARPER = 0.6, 8.0, 0.8
# How many places are tried for one, and how near another stroke must pass.
_KINK_PLACES, _NEAR_KINK = 60, 5.0
# Ink that runs on until it is this far from the other leg is that of a stroke that crosses it.
_PARTED = 1.3
# Parts that are smaller than this share of the largest are words, unless they are dashes.
_WORDS = 0.12
_MOST_PIECES = 4000
# How far a dot of another colour may cover the end of a stroke.
_DOT = 2.5


class BoldStrokes(NamedTuple):
    """In the picture's pixels, with y downwards."""

    segments: list[Segment]
    width: float
    is_freehand: bool


class _Stroke(NamedTuple):
    start: complex
    end: complex
    bow: float
    heads: tuple[bool, bool]
    # Where it bends, if it is more like two straight strokes than one arc.
    kink: complex | None = None


def find_strokes(ink: InkMask, pixels: Any) -> BoldStrokes:
    """Those of each colour come first. The whole ink adds any that changes colour, or whose colour is too faint."""
    found = [one for mask in by_colour(pixels, ink.mask) for one in _strokes(ink._replace(mask=mask), ink)]
    found.sort(key=lambda one: -abs(one.end - one.start))
    strokes = list(_distinct([*found, *_strokes(ink, ink)], len(found), ink.width))
    longest = sorted(strokes, key=lambda one: -abs(one.end - one.start))[:10]
    is_freehand = float(np.median([one.bow for one in longest] or [0.0])) > _BOWED
    # A ruled stroke does not bend. One that seems to, where others meet it, is two vectors that lie almost in line.
    straight = []
    for one in strokes:
        if not is_freehand and one.kink is not None and _is_met(one, one.kink, strokes, ink.width):
            straight += _legs(one, one.kink, ink)
        else:
            straight.append(Segment(one.start, one.end, heads=one.heads))
    whole = joined_up(straight, ink, is_freehand=is_freehand)
    middle = 0.5 + 0.5j
    segments = [one._replace(start=(one.start + middle) / ink.zoom, end=(one.end + middle) / ink.zoom) for one in whole]
    return BoldStrokes(segments, ink.width / ink.zoom, is_freehand)


def _is_met(stroke: _Stroke, place: complex, strokes: list[_Stroke], width: float) -> bool:
    """Whether another stroke passes near a place on this one."""
    starts, ends = np.array([(one.start, one.end) for one in strokes if one is not stroke], complex).reshape(-1, 2).T
    nearest = starts + (ends - starts) * np.clip(((place - starts) / (ends - starts)).real, 0, 1)
    return bool((abs(nearest - place) < _NEAR_KINK * width).any())


def _legs(stroke: _Stroke, kink: complex, ink: InkMask) -> list[Segment]:
    """The two strokes that meet at a kink, or that cross there."""
    turn, legs = abs(cmath.phase((stroke.end - kink) / (kink - stroke.start))), []
    for end, has_tip in zip((stroke.start, stroke.end), stroke.heads, strict=True):
        beyond = _end_of_ink(ink, end, kink, abs(stroke.end - stroke.start) / ink.width)
        is_crossing = abs(beyond - kink) * turn > _PARTED * ink.width
        legs.append(Segment(end, beyond if is_crossing else kink, heads=(has_tip, False)))
    return legs


def _strokes(ink: InkMask, whole: InkMask) -> list[_Stroke]:
    """The longest first. The ink may be one colour of the whole, and pass under the others."""
    found = []
    for points, is_dashed in _joined(whole, *_pieces(ink)):
        start, end, bow = _chord(points, ink.width)
        if abs(end - start) < (_SHORTEST_STROKE / 2) * ink.width:
            continue
        heads = False, False
        if not is_dashed:
            start, end = _end_of_ink(ink, end, start), _end_of_ink(ink, start, end)
            heads = has_head(ink, end, start), has_head(ink, start, end)
        if ink is not whole:
            start, end = _end_of_ink(whole, end, start, _DOT), _end_of_ink(whole, start, end, _DOT)
        if abs(end - start) >= _SHORTEST_STROKE * ink.width:
            found.append(_Stroke(start, end, bow, heads, None if is_dashed else _kink(points, ink.width)))
    return sorted(found, key=lambda one: -abs(one.end - one.start))


def _pieces(ink: InkMask) -> tuple[list[Any], Any]:
    """The straight pieces of every chain, the longest first, and which of those stand alone as dashes do."""
    _, labels, stats, _ = cv2.connectedComponentsWithStats(ink.mask)
    spans = np.hypot(stats[:, cv2.CC_STAT_WIDTH], stats[:, cv2.CC_STAT_HEIGHT])
    # A frame round the picture says nothing of how large its drawings are.
    largest = min(spans[1:].max(initial=0), 0.8 * min(ink.mask.shape))
    found = []
    for chain in chains(ink.mask):
        part = labels[int(chain[0].imag), int(chain[0].real)]
        is_small = spans[part] < min(_WORDS * largest, 25 * ink.width)
        for piece in _straight(chain, ink.width):
            length = abs(piece[-1] - piece[0])
            is_dash = stats[part, cv2.CC_STAT_AREA] < 1.4 * ink.width * spans[part]
            if is_small and is_dash and length > max(spans[part] - 2.2 * ink.width, 1.2 * ink.width):
                found.append((length, piece, True))
            elif not is_small and length >= _SHORTEST_PIECE * ink.width:
                found.append((length, piece, False))
    found = sorted(found, key=lambda one: -one[0])[:_MOST_PIECES]
    return [piece for _, piece, _ in found], np.array([is_dash for _, _, is_dash in found], bool)


def _straight(chain: Any, width: float) -> Iterator[Any]:
    """Douglas and Peucker's splitting, at whichever point is farthest from the chord."""
    waiting = [chain]
    while waiting:
        points = waiting.pop()
        chord = points[-1] - points[0]
        aside = abs(((points - points[0]) / chord).imag * chord) if abs(chord) > 2 else abs(points - points[0])
        corner = int(np.argmax(aside))
        if aside[corner] <= max(_WANDER * width, 0.5 * _BOW * abs(chord)) or len(points) < 4:
            yield points
        elif 0 < corner < len(points) - 1:
            waiting += [points[: corner + 1], points[corner:]]


def _joined(ink: InkMask, pieces: list[Any], dashes: Any) -> Iterator[tuple[Any, bool]]:
    """Each piece, from the longest, is carried on at both ends by those that lie on one gentle arc with it."""
    if not pieces:
        return
    firsts, lasts = (np.array([piece[end] for piece in pieces]) for end in (0, -1))
    free = np.ones(len(pieces), bool)
    for seed in range(len(pieces)):
        if not free[seed]:
            continue
        free[seed], points, members = False, pieces[seed], [seed]
        for _ in range(2):
            while (found := _next_piece(ink, points, pieces, firsts, lasts, free, dashes, members[-1])) is not None:
                free[found[0]], points = False, found[1]
                members.append(found[0])
            points, members = points[::-1], members[::-1]
        count = int(dashes[members].sum())
        if count >= 3 or count < len(members):
            yield points, count == len(members)


def _next_piece(
    ink: InkMask, points: Any, pieces: list[Any], firsts: Any, lasts: Any, free: Any, dashes: Any, last: int
) -> tuple[int, Any] | None:
    """The nearest piece that carries a stroke on from its end, and the stroke with it."""
    length, width = abs(points[-1] - points[0]), ink.width
    way = (points[-1] - points[0]) / length
    one, other = (firsts - points[-1]) / way, (lasts - points[-1]) / way
    near, far = np.where(one.real < other.real, one, other), np.where(one.real < other.real, other, one)
    runs = far - near
    doubt = width / abs(runs) + width / length
    fits = free & (near.real > -width) & (near.real < _LONGEST_BLOT * width) & (abs(np.angle(runs)) < _KINK + doubt)
    fits &= abs(near.imag) < 1.2 * width + (_KINK / 2 + width / length) * abs(near.real)
    for index in sorted(np.flatnonzero(fits), key=lambda index: near[index].real):
        piece = pieces[index] if one[index].real < other[index].real else pieces[index][::-1]
        gap = abs(piece[0] - points[-1])
        is_dashed = (dashes[index] or dashes[last]) and gap < 1.3 * abs(runs[index]) + 2.5 * width
        is_dashed = is_dashed and abs(near[index].imag) < 0.6 * width
        if not (is_dashed or _longest_break(ink, points[-1], piece[0]) <= _LONGEST_BREAK * width):
            continue
        longer = np.concatenate([points, piece])
        if abs(longer[-1] - longer[0]) <= length:
            continue
        along, aside, arc = _arc(longer)
        sag = abs(arc[0]) * (along[-1] / 2) ** 2
        if sag < _BOW * along[-1] + 0.3 * width and np.quantile(abs(aside - np.polyval(arc, along)), 0.93) < (
            _WANDER * width + _UNEVEN * along[-1]
        ):
            return int(index), longer
    return None


def _arc(points: Any) -> tuple[Any, Any, Any]:
    """Places along and beside the chord, and the parabola that fits them."""
    chord = points[-1] - points[0]
    own = (points - points[0]) / chord * abs(chord)
    powers = np.vander(own.real / abs(chord), 3)
    fit = np.linalg.solve(powers.T @ powers + 1e-9 * np.eye(3), powers.T @ own.imag)
    return own.real, own.imag, fit / [abs(chord) ** 2, abs(chord), 1]


def _chord(points: Any, width: float) -> tuple[complex, complex, float]:
    """A stroke's ends and its bow. A freehand one is meant as its chord, and a ruled one as its best straight line."""
    along, aside, arc = _arc(points)
    length, way = along[-1], (points[-1] - points[0]) / abs(points[-1] - points[0])
    # The skeleton bends where it runs into a junction.
    inner = (along > min(1.5 * width, length / 4)) & (along < length - min(1.5 * width, length / 4))
    if inner.sum() > 5:
        along, aside = along[inner], aside[inner]
        arc = np.polyfit(along, aside, 2) if np.ptp(along) > 8 * width else np.zeros(3)
    sag = abs(arc[0]) * (length / 2) ** 2
    if sag < 0.3 * width or inner.sum() <= 5:
        arc, sag = np.polyfit(along, aside, 1) if np.ptp(along) > 1 else np.zeros(2), 0.0
    start, end = (complex(points[0] + way * complex(at, np.polyval(arc, at))) for at in (0.0, length))
    return start, end, float(sag / length)


def _kink(points: Any, width: float) -> complex | None:
    """The corner of the two straight lines that fit a stroke, if they fit it much better than an arc does."""
    along, aside, arc = _arc(points)
    if along[-1] < 2 * _SHORTEST_LEG * width or abs(arc[0]) * (along[-1] / 2) ** 2 < _LEAST_KINK * width / 2:
        return None
    corners = np.linspace(_SHORTEST_LEG * width, along[-1] - _SHORTEST_LEG * width, _KINK_PLACES)
    terms = np.stack(np.broadcast_arrays(1.0, along, abs(along - corners[:, None])), axis=2)
    fits = np.linalg.pinv(terms) @ aside
    misfits = np.std((terms @ fits[:, :, None])[:, :, 0] - aside, axis=1)
    best = int(np.argmin(misfits))
    (level, slope, bend), corner = fits[best], corners[best]
    depth = 2 * abs(bend) * corner * (1 - corner / along[-1])
    if depth < _LEAST_KINK * width or misfits[best] > _SHARPER * np.std(aside - np.polyval(arc, along)):
        return None
    way = (points[-1] - points[0]) / abs(points[-1] - points[0])
    return complex(points[0] + way * complex(corner, level + slope * corner))


def _longest_break(ink: InkMask, start: complex, end: complex) -> int:
    return longest_run(~is_inked(ink, np.linspace(start, end, int(abs(end - start)) + 2)))


def _end_of_ink(ink: InkMask, start: complex, end: complex, most: float = _LONGEST_BLOT) -> complex:
    """A stroke runs on through its arrowhead or its junction, where the skeleton was lost."""
    way = (end - start) / abs(end - start)
    inked = is_inked(ink, end + way * np.arange(int(most * ink.width)))
    run = len(inked) if inked.all() else int(np.argmin(inked))
    return end + way * max(run - ink.width / 2, 0.0)


def _distinct(strokes: list[_Stroke], coloured: int, width: float) -> Iterator[_Stroke]:
    """Without those that lie along an earlier one, as the barb of a narrow arrowhead does.

    The first so many are coloured, and any later one that is mostly made of those is left out too.
    """
    places = np.linspace([one.start for one in strokes], [one.end for one in strokes], 20, axis=1).reshape(-1, 20)
    covered = np.zeros(places.shape, bool)
    free = np.ones(len(strokes), bool)
    for index, stroke in enumerate(strokes):
        if free[index] and not (index >= coloured and covered[index].mean() > 0.6):
            length = abs(stroke.end - stroke.start)
            own = (places - stroke.start) / (stroke.end - stroke.start) * length
            beside = (own.real > -width) & (own.real < length + width)
            free &= ~(beside & (abs(own.imag) < width)).all(axis=1)
            if index < coloured:
                covered |= beside & (abs(own.imag) < 1.5 * width)
            yield stroke
