"""The junctions at which bold strokes end, and the strokes between them that the skeleton lost.

A polygon's vectors run from point to point. So a stroke that is buried in arrowheads, or that lies under another, can
still be found by asking whether the way between two junctions is inked. Limits are in widths of the usual stroke.
"""

from collections.abc import Sequence
from itertools import combinations
from typing import Any

import numpy as np

from polygon.marking.drawing import Segment
from polygon.marking.readers.skeleton import InkMask, is_inked, longest_run

# How far a stroke may run past its junction, and how far it may stop short of it.
_PAST, _SHORT_OF = 3.0, 3.0
# A stroke of this length has its own direction. How far such a one, and any shorter one, may pass beside its junction.
_LONG, _BESIDE_LONG, _BESIDE_SHORT = 22.0, 0.8, 1.5
# The sine of the narrowest angle at which two strokes fix a point.
_CROSSING = 0.17
# How much the place of a stroke's end says of its junction, beside what its line says.
_END_WEIGHT = 0.04
# Strokes that meet at a narrower angle than that of this sine may only have run together on the way to their point.
_SHARP = 0.45
# The least that the strokes at a junction may weigh, where a long one weighs 1.
_LEAST_WEIGHT = 0.25
_MOST_STROKES = 90
# The shortest stroke between two junctions, the longest break in its ink, and the least ink that must be its own.
_SHORTEST, _BREAK, _OWN = 3.0, 1.0, 1.5
# A stroke reaches this far on each side of its centre line.
_BODY = 0.75
# The sags, as shares of its length, with which a freehand stroke is looked for.
_SAGS = (0.0, 0.007, -0.007, 0.014, -0.014, 0.021, -0.021)
# The weight of a stroke that is mostly made of others' ink, and the share that is most.
_SHARED, _MOSTLY = 0.6, 0.7


def joined_up(strokes: Sequence[Segment], ink: InkMask, *, is_freehand: bool) -> list[Segment]:
    """The strokes with their ends moved to their junctions, and any that are wanting between those."""
    ordered = sorted(strokes, key=lambda one: -abs(one.end - one.start))
    main, rest = ordered[:_MOST_STROKES], ordered[_MOST_STROKES:]
    if not main:
        return []
    ends = np.array([end for one in main for end in one.ends])
    moved, junctions, sharp = _snapped(ends, ink.width, is_freehand=is_freehand)
    main = [one._replace(start=complex(moved[2 * n]), end=complex(moved[2 * n + 1])) for n, one in enumerate(main)]
    return (
        _with_lost([one for one in main if one.start != one.end], junctions, sharp, ink, is_freehand=is_freehand) + rest
    )


def _snapped(ends: Any, width: float, *, is_freehand: bool) -> tuple[Any, list[complex], list[complex]]:
    """The ends as they are moved, the junctions, and those of them at which strokes meet at a wide angle.

    Each stroke's two ends stand together. The junction at which most ink ends is settled first.
    """
    runs = ends - ends.reshape(-1, 2)[:, ::-1].ravel()
    lengths, ways = abs(runs), runs / abs(runs)
    keeps_line = (lengths > _LONG * width) & (not is_freehand)
    beside = width * np.where(keeps_line, _BESIDE_LONG, _BESIDE_SHORT)
    weights = np.minimum(lengths / (_LONG * width), 1.0) ** 2
    places = np.concatenate([_crossings(ends, ways, width), ends])
    own = (places[:, None] - ends) / ways
    meets = (abs(own.imag) < beside) & (own.real < _SHORT_OF * width)
    meets &= -own.real < np.minimum(_PAST * width, lengths / 3)
    votes = meets * weights * (2 - abs(own.imag) / beside - abs(own.real) / (4 * _PAST * width))
    moved, free, junctions, sharp = ends.copy(), np.ones(len(ends), bool), [], []
    while free.any():
        members = meets[np.argmax(votes @ free)] & free
        at = _nearest_to(ends[members], ways[members], weights[members])
        feet = ends + ways * ((at - ends) / ways).real
        moved[members] = np.where(keeps_line, feet, at)[members]
        free &= ~members
        if weights[members].sum() > _LEAST_WEIGHT:
            junctions.append(at)
        if abs((ways[members, None] / ways[members]).imag).max() > _SHARP:
            sharp.append(at)
    return moved, junctions, sharp


def _crossings(ends: Any, ways: Any, width: float) -> Any:
    first, second = np.nonzero(np.triu(abs(ends[:, None] - ends) < (_PAST + _SHORT_OF) * width, 1))
    sines = (ways[second] / ways[first]).imag
    first, second, sines = (one[abs(sines) > _CROSSING] for one in (first, second, sines))
    return ends[first] + ways[first] * (ways[second] * (ends[second] - ends[first]).conjugate()).imag / sines


def _nearest_to(ends: Any, ways: Any, weights: Any) -> complex:
    """By least squares: the point that is nearest to some strokes' lines, and not far from their ends."""
    axes = np.concatenate([1j * ways, _END_WEIGHT**0.5 * ways]) * np.tile(weights, 2) ** 0.5
    offsets = (np.tile(ends, 2) * axes.conjugate()).real
    return complex(*np.linalg.lstsq(np.column_stack([axes.real, axes.imag]), offsets, rcond=None)[0])


def _with_lost(
    strokes: list[Segment], junctions: Sequence[complex], sharp: Sequence[complex], ink: InkMask, *, is_freehand: bool
) -> list[Segment]:
    pairs = np.array(sorted(combinations(junctions, 2), key=lambda pair: abs(pair[1] - pair[0]))).reshape(-1, 2)
    pairs = pairs[abs(pairs[:, 1] - pairs[:, 0]) > _SHORTEST * ink.width]
    sags = _SAGS if is_freehand else _SAGS[:1]
    # Nearly every pair is ruled out by a few places along it.
    likely = np.any([is_inked(ink, _paths(pairs, sag, 12)).mean(axis=1) > 0.8 for sag in sags], axis=0)
    for pair in pairs[likely]:
        count = int(abs(pair[1] - pair[0])) + 1
        inked = [is_inked(ink, _paths(pair[None], sag, count)[0]) for sag in sags]
        if any(longest_run(~one) <= _BREAK * ink.width and one.mean() > 0.9 for one in inked):
            strokes = _with_stroke(
                strokes, Segment(complex(pair[0]), complex(pair[1])), sharp, ink.width * (2 if is_freehand else 1)
            )
    return strokes


def _paths(pairs: Any, sag: float, count: int) -> Any:
    along = np.linspace(0, 1, count)
    return pairs[:, :1] + (pairs[:, 1:] - pairs[:, :1]) * (along + 4j * sag * along * (1 - along))


def _with_stroke(strokes: list[Segment], new: Segment, sharp: Sequence[complex], width: float) -> list[Segment]:
    """It is added if it has ink of its own, or carries on a stroke that ran into others. It replaces its own pieces."""
    length = abs(new.end - new.start)
    starts, ends = np.array([one.ends for one in strokes]).T
    own = (np.linspace(new.start, new.end, int(length) + 1)[:, None] - starts) / (ends - starts) * abs(ends - starts)
    covers = (abs(own.imag) < _BODY * width) & (own.real > -width) & (own.real < abs(ends - starts) + width)
    seen = (np.array([starts, ends]) - new.start) / (new.end - new.start) * length
    is_piece = ((abs(seen.imag) < width) & (seen.real > -width) & (seen.real < length + width)).all(axis=0)
    pieces = [one for one, own_piece in zip(strokes, is_piece, strict=True) if own_piece]
    has_own_ink = np.count_nonzero(~covers.any(axis=1)) >= _OWN * width
    if not (has_own_ink or any(_carries_on(new, one, sharp, width) for one in pieces)):
        return strokes
    tips = [end for one in pieces for end, has_head in zip(one.ends, one.heads, strict=True) if has_head]
    first, last = (any(abs(tip - end) < _PAST * width for tip in tips) for end in new.ends)
    weight = _SHARED if covers[:, ~is_piece].any(axis=1).mean() > _MOSTLY else 1.0
    return [*(one for one in strokes if one not in pieces), new._replace(weight=weight, heads=(first, last))]


def _carries_on(whole: Segment, piece: Segment, sharp: Sequence[complex], width: float) -> bool:
    """Whether a piece is most of a stroke, and stops short of its ends only where it has run into others."""
    inner = [end for end in piece.ends if min(abs(end - at) for at in whole.ends) > _SHORT_OF * width]
    is_most = abs(piece.end - piece.start) > _MOSTLY**2 * abs(whole.end - whole.start)
    return is_most and bool(inner) and not any(abs(end - at) < 2 * width for end in inner for at in sharp)
