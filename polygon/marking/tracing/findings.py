"""One equation on the page, and how its known vectors may have been laid head to tail. Lengths are in millimetres."""

import math
from collections.abc import Iterator, Sequence
from itertools import permutations
from typing import NamedTuple, TypeAlias

from polygon.marking.marker.mistakes import RARE
from polygon.marking.tracing.ink import Ink, Ruled
from polygon.marking.tracing.strokes import ANYHOW, LEGIBLE, PRICKED, Laid, Spot, Wanted, lay

# No step is supposed to have more than two mistakes in it.
MOST_MISTAKE_COST = 2 * ANYHOW + 0.5
# The costs of a vector from the wrong point, and of adding vectors in another order than the book's.
_WRONG_START, _OTHER_ORDER = RARE + 1, 0.5
_KEPT = 18
# More vectors than this are only tried in the book's order.
_FEW = 4
# Points that are nearer than the first are not told apart, and a vector that is shorter than the second is not seen.
APART, _UNSEEN = 4.0, 1.5
# The cost of a vector from the pole that is not drawn, and how far out its end may be, as a share of its length.
_UNDRAWN, _UNDRAWN_ERROR = 4.0, 0.02
# A vector has been begun if this share of it is drawn.
_BEGUN = 0.3

# A vector, by its chain and its place in that.
Slot: TypeAlias = tuple[int, int]


class Finding(NamedTuple):
    """`parts` are the vectors that could be seen on their own. `corners` are the other points that were drawn."""

    point: Spot
    cost: float = 0.0
    mistake_cost: float = 0.0
    inked: tuple[tuple[Ruled, int], ...] = ()
    parts: tuple[tuple[Slot, complex], ...] = ()
    lacking: float = 0.0
    seen: bool = False
    corners: tuple[complex, ...] = ()
    strokes: tuple[tuple[Slot, complex, complex], ...] = ()


class Scene(NamedTuple):
    """One equation on the page: each chain's start and vectors, other points so far, and what is drawn from it next."""

    ink: Ink
    starts: Sequence[Spot]
    chains: Sequence[Sequence[Wanted]]
    others: Sequence[Spot]
    onward: Sequence[Wanted]
    # The Coriolis parts, which are often written on the other side of the equation.
    movable: frozenset[Slot]
    hand: float


class HeadToTail(NamedTuple):
    """Known vectors one after another, each with its slot and the sign that it is drawn with."""

    end: Spot
    legs: tuple[tuple[Slot, int, Laid], ...] = ()
    cost: float = 0.0
    mistake_cost: float = 0.0
    heuristic: float = 0.0


def laid_from(
    scene: Scene, start: HeadToTail, order: Sequence[tuple[Slot, int]], last: Sequence[Wanted]
) -> list[HeadToTail]:
    """The likeliest ways in which some known vectors lie, with any of the `last` drawn from their end."""
    paths = [start]
    wanted = [scene.chains[c][n] if sign > 0 else scene.chains[c][n].reversed() for (c, n), sign in order]
    for index, (slot, sign) in enumerate(order):
        onward = wanted[index + 1 : index + 2]
        # What follows a vector too short to see starts all but at this one's head.
        if not onward or abs(onward[0].length or 0.0) < _UNSEEN:
            onward = [*wanted[index + 2 : index + 3], *last]
        paths = [
            HeadToTail(
                one.head,
                (*path.legs, (slot, sign, one)),
                path.cost + one.cost,
                path.mistake_cost + one.mistake_cost,
                path.heuristic + one.heuristic,
            )
            for path in paths
            for one in lay(scene.ink, path.end, wanted[index], tuple(onward))
            if path.mistake_cost + one.mistake_cost < MOST_MISTAKE_COST
            and not (start.mistake_cost and one.mistake_cost)
        ]
        paths = sorted(paths, key=lambda path: -path.heuristic)[:_KEPT]
    return paths


def starts_of(scene: Scene, chain: int, *, astray: bool) -> list[HeadToTail]:
    """A chain's own start, and if it may be `astray`, the other points."""
    own = scene.starts[chain]
    others = [spot for spot in scene.others if astray and abs(spot.at - own.at) > APART]
    return [HeadToTail(own), *(HeadToTail(spot, (), _WRONG_START, _WRONG_START, -_WRONG_START) for spot in others)]


def finding_of(ink: Ink, point: Spot, paths: Sequence[HeadToTail], cost: float, mistake_cost: float) -> Finding:
    inked, parts, corners, strokes, lacking = [], [], [], [], 0.0
    for slot, sign, one in (leg for path in paths for leg in path.legs):
        cost += ink.cost_of_lacking(one.lacking)
        lacking += one.lacking if one.lacking > LEGIBLE else 0.0
        corners.append(one.head.at)
        strokes.append((slot, one.tail, one.head.at) if sign > 0 else (slot, one.head.at, one.tail))
        if one.line:
            inked.append((one.line, one.ink))
        if one.marked and abs(one.vector) > LEGIBLE:
            parts.append((slot, sign * one.vector))
    return Finding(point, cost, mistake_cost, tuple(inked), tuple(parts), lacking, False, (*corners,), (*strokes,))


def by_laying(scene: Scene) -> Iterator[Finding]:
    """Every vector is known, and they may be added in any order."""
    slots = [((0, number), 1) for number in range(len(scene.chains[0]))]
    for rank, order in enumerate(permutations(slots) if len(slots) <= _FEW else [slots]):
        for start in starts_of(scene, 0, astray=not rank):
            for path in laid_from(scene, start, order, scene.onward):
                cost = path.cost + (_OTHER_ORDER if rank else 0.0)
                found = finding_of(scene.ink, path.end, [path], cost, path.mistake_cost)
                yield found._replace(seen=any(one.marked for _, _, one in path.legs[-1:]) and not found.lacking)
    yield from _by_arrowhead(scene)


def _by_arrowhead(scene: Scene) -> Iterator[Finding]:
    """A point's own vector from the pole is sometimes left undrawn, when a chain of others ends at the point."""
    (start,), pole = scene.starts, scene.others[0]
    vector = sum((one.length or 0.0) * one.way for one in scene.chains[0])
    sigma = math.hypot(PRICKED, _UNDRAWN_ERROR * scene.hand * abs(vector))
    if start.at != pole.at or abs(vector) <= LEGIBLE or not scene.ink.tips:
        return
    # If a stroke does leave the pole that way, it is the vector, wherever it ends.
    if scene.ink.joining(pole.at, pole.at + _BEGUN * vector):
        return
    for tip in scene.ink.tips:
        if (error := abs(tip - start.at - vector) / sigma) < 3 and not scene.ink.joining(pole.at, tip):
            yield Finding(Spot(tip, 2 * PRICKED), _UNDRAWN + error**2 / 2, seen=True)
