"""A point that is found as the image of a point on a link. Lengths are in millimetres."""

import math
from collections.abc import Iterator, Sequence
from itertools import combinations, product

import numpy as np

from polygon.marking.marker.mistakes import COMMON, IMAGES
from polygon.marking.tracing.bold_ink import BoldInk
from polygon.marking.tracing.findings import APART, Finding, Scene
from polygon.marking.tracing.ink import ON_LINE, Ruled, cross, skew, unit
from polygon.marking.tracing.strokes import ANYHOW, FIRM_LENGTH, PRICKED, SHORTEST_SEEN, Spot, misfit

# The doubt in an image: in one that cannot be told from its base's ends, in any other, and in that as a share of its
# distance along the base; and in a mark that shows it.
_TINY, _SETTING_OUT, _PROPORTION, _MARKED = 1.5, 0.6, 0.015, 0.7
# How many standard deviations a mark may be from where the image is due.
_SIGMAS = 2.8
# The costs of an image in a known wrong place; of one that nothing marks, with and without vectors drawn from it; and
# of one that only the end of a line marks.
_MISPLACED, _UNMARKED, _UNMARKED_LAST, _AT_AN_END = COMMON + 0.5, 1.0, 4.0, 0.6
# The shortest line that can mark a point, how far short of an earlier point it may stop, and the sine of the narrowest
# crossing that does.
_SHORTEST_MARK, _SHORT_OF, _NARROWEST = 5.0, 6.0, 0.12
_MOST_LINES, _SAMPLES = 6, 10


def by_image(scene: Scene, share: complex | None) -> Iterator[Finding]:
    """The starts are the ends of its base. It has no share of a base that has shrunk to a point."""
    start, end = scene.starts
    base = end.at - start.at
    if share is None or abs(base) * max(abs(share), abs(1 - share)) < APART:
        yield Finding(Spot(start.at + (share or 0) * base, _TINY), seen=True)
        return
    due, anchors = start.at + share * base, [scene.others[0].at, start.at, end.at]
    wrong = dict.fromkeys(start.at + misplaced(share) * base for misplaced in IMAGES)
    for at, mistake_cost in [(due, 0.0), *((at, _MISPLACED) for at in wrong if abs(at - due) > SHORTEST_SEEN)]:
        own = _SETTING_OUT + _PROPORTION * scene.hand**0.5 * abs(at - start.at)
        sigma = math.hypot(own, abs(share) * end.sigma, abs(1 - share) * start.sigma)
        # A point that nothing is drawn from has to be marked in some way.
        yield Finding(Spot(at, sigma), mistake_cost + (_UNMARKED if scene.onward else _UNMARKED_LAST), mistake_cost)
        for place, extra in _marks(scene, at, _SIGMAS * sigma, anchors):
            cost = mistake_cost + extra + misfit(abs(place - at) / sigma)
            yield Finding(Spot(place, _MARKED), cost, mistake_cost, seen=True, corners=(start.at, end.at))
    for at in _elsewhere(scene, share):
        if min(abs(at - one) for one in anchors) > APART:
            yield Finding(Spot(at), ANYHOW, ANYHOW, seen=True, corners=(start.at, end.at))


def _elsewhere(scene: Scene, share: complex) -> Iterator[complex]:
    """Any other place along an image's base that a line leads to, or any other triangle on that base."""
    (start, end), ink = scene.starts, scene.ink
    if abs(share.imag) < 1e-6:
        line = ink.joining(start.at, end.at)
        for at, crossing in ink.stations(line) if line else ():
            if crossing and crossing.length > FIRM_LENGTH and _leads(scene, crossing, [scene.others[0].at]):
                yield at
        yield from _short_of(scene, line) if line else ()
        return
    sides = [
        [line for line in ink.near(one.at) if line.length > FIRM_LENGTH and line.passes(one.at)] for one in (start, end)
    ]
    for first, second in product(*sides):
        apex = cross(first.origin, first.way, second.origin, second.way)
        if apex is not None and first.reaches(apex) and second.reaches(apex):
            yield apex


def _short_of(scene: Scene, base: Ruled) -> Iterator[complex]:
    """Where a stroke from the pole would meet the base, if its end is lost in its own arrowhead."""
    ink, pole = scene.ink, scene.others[0].at
    for line in [line for line in ink.near(pole) if line.length > FIRM_LENGTH and line.passes(pole)]:
        at = cross(line.origin, line.way, base.origin, base.way)
        if at is None or not base.reaches(at) or line.reaches(at) or not line.reaches(at, _SHORT_OF):
            continue
        if ink.bold and ink.bold.hides(min(line.ends, key=lambda end: abs(end - at)), at):
            yield at


def _leads(scene: Scene, line: Ruled, anchors: Sequence[complex]) -> bool:
    """Whether a line comes from an earlier point, or goes on as a later vector would."""
    comes = any(abs(line.own(anchor).imag) < ON_LINE and line.reaches(anchor, _SHORT_OF) for anchor in anchors)
    if scene.ink.bold and not comes:
        comes = any(_merges_towards(scene.ink.bold, line, anchor) for anchor in anchors)
    return comes or any(skew(line.way, one.way) < 3 * one.turn for one in scene.onward)


def _merges_towards(ink: BoldInk, line: Ruled, anchor: complex) -> bool:
    """Whether a stroke is lost among others on its way to a point, as in a narrow fan."""
    near = min(line.ends, key=lambda end: abs(end - anchor))
    if not 0 < abs(anchor - near) < line.length or skew(line.way, unit(anchor - near)) > _NARROWEST:
        return False
    return bool(ink.holds(np.linspace(near, anchor, _SAMPLES)).all())


def _marks(scene: Scene, near: complex, within: float, anchors: Sequence[complex]) -> Iterator[tuple[complex, float]]:
    """Crossings and ends of lines that could mark a point, with a cost for the less telling."""
    lines = [
        line for line in scene.ink.near(near) if abs(line.own(near).imag) < within and line.length > _SHORTEST_MARK
    ]
    lines = [line for line in lines if line.reaches(near, within + 1) and _leads(scene, line, anchors)][:_MOST_LINES]
    for first, second in combinations(lines, 2):
        at = cross(first.origin, first.way, second.origin, second.way)
        is_sharp = at is not None and skew(first.way, second.way) > _NARROWEST and abs(at - near) < within
        if at is not None and is_sharp and min(abs(at - anchor) for anchor in anchors) > 3 * PRICKED:
            yield at, 0.0
    for at in (end for line in lines for end in line.ends):
        if abs(at - near) < within and min(abs(at - anchor) for anchor in anchors) > APART:
            yield at, _AT_AN_END
