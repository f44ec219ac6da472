"""The ways in which one point of a polygon may have been found on the page, from the points before it."""

import math
from collections.abc import Iterator, Mapping, Sequence
from functools import cache
from itertools import combinations, permutations, product
from typing import NamedTuple, TypeAlias

from polygon.marking.marker.mistakes import COMMON, IMAGES, RARE
from polygon.marking.tracing.ink import Ink, Ruled, cross, skew
from polygon.marking.tracing.strokes import ANYHOW, PRICKED, UNMARKED, Laid, Locus, Spot, Wanted, lay, loci

# No step is supposed to have more than two mistakes in it.
_MOST_MISTAKE_COST = 2 * ANYHOW + 0.5
_WRONG_START = RARE + 1
_KEPT = 9
# The cost of a vector from the pole that is not drawn, and how far out its end may be, as a share of its length.
_UNDRAWN, _UNDRAWN_ERROR = 4.0, 0.02
# How far past its two ends the line of an unknown vector is usually ruled, in millimetres.
_OVERSHOOT = 4.0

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


class _Path(NamedTuple):
    """Known vectors head to tail, each with its slot and the sign that it is drawn with."""

    end: Spot
    legs: tuple[tuple[Slot, int, Laid], ...] = ()
    cost: float = 0.0
    mistake_cost: float = 0.0
    heuristic: float = 0.0


def _paths(scene: Scene, start: _Path, order: Sequence[tuple[Slot, int]], last: Sequence[Wanted]) -> list[_Path]:
    paths = [start]
    wanted = [scene.chains[c][n] if sign > 0 else scene.chains[c][n].reversed() for (c, n), sign in order]
    for index, (slot, sign) in enumerate(order):
        onward = wanted[index + 1 : index + 2]
        # What follows a vector too short to see starts all but at this one's head.
        if not onward or abs(onward[0].length or 0.0) < 1.5:
            onward = [*wanted[index + 2 : index + 3], *last]
        paths = [
            _Path(
                one.head,
                (*path.legs, (slot, sign, one)),
                path.cost + one.cost,
                path.mistake_cost + one.mistake_cost,
                path.heuristic + one.heuristic,
            )
            for path in paths
            for one in lay(scene.ink, path.end, wanted[index], onward)
            if path.mistake_cost + one.mistake_cost < _MOST_MISTAKE_COST
            and not (start.mistake_cost and one.mistake_cost)
        ]
        paths = sorted(paths, key=lambda path: -path.heuristic)[: 2 * _KEPT]
    return paths


def _starts(scene: Scene, chain: int, *, astray: bool) -> list[_Path]:
    own = scene.starts[chain]
    others = [spot for spot in scene.others if astray and abs(spot.at - own.at) > 4]
    return [_Path(own), *(_Path(spot, (), _WRONG_START, _WRONG_START, -_WRONG_START) for spot in others)]


def _finding(ink: Ink, point: Spot, paths: Sequence[_Path], cost: float, mistake_cost: float) -> Finding:
    legs = [leg for path in paths for leg in path.legs]
    return Finding(
        point,
        cost + sum(ink.cost_of_lacking(one.lacking) for _, _, one in legs),
        mistake_cost,
        tuple((one.line, one.ink) for _, _, one in legs if one.line),
        tuple((slot, sign * one.vector) for slot, sign, one in legs if one.marked and abs(one.vector) > 6),
        sum(one.lacking for _, _, one in legs if one.lacking > 6),
        corners=tuple(one.head.at for _, _, one in legs),
        strokes=tuple((slot, *(one.tail, one.head.at)[::sign]) for slot, sign, one in legs),  # type: ignore[misc]
    )


def by_laying(scene: Scene) -> Iterator[Finding]:
    """Every vector is known, and they may be added in any order."""
    slots = [((0, number), 1) for number in range(len(scene.chains[0]))]
    for rank, order in enumerate(permutations(slots) if len(slots) < 5 else [slots]):
        for start in _starts(scene, 0, astray=not rank):
            for path in _paths(scene, start, order, scene.onward):
                found = _finding(scene.ink, path.end, [path], path.cost + 0.5 * bool(rank), path.mistake_cost)
                yield found._replace(seen=any(one.marked for _, _, one in path.legs[-1:]) and not found.lacking)
    yield from _by_arrowhead(scene)


def _by_arrowhead(scene: Scene) -> Iterator[Finding]:
    """A point's own vector from the pole is sometimes left undrawn, when a chain of others ends at the point."""
    (start,), pole = scene.starts, scene.others[0]
    vector = sum((one.length or 0.0) * one.way for one in scene.chains[0])
    sigma = math.hypot(PRICKED, _UNDRAWN_ERROR * scene.chains[0][0].hand * abs(vector)) if scene.chains[0] else 0.0
    for tip in scene.ink.tips if sigma and start.at == pole.at and abs(vector) > 12 * PRICKED else ():
        if (error := abs(tip - start.at - vector) / sigma) < 3 and not scene.ink.joining(pole.at, tip):
            yield Finding(Spot(tip, 2 * PRICKED), _UNDRAWN + error**2 / 2, seen=True)


def _layouts(scene: Scene) -> Iterator[tuple[list[tuple[tuple[Slot, int], ...]], float]]:
    """The known vectors before each chain's unknown and those between the two unknowns, and what that layout costs."""
    known = [(chain, number) for chain in (0, 1) for number in range(len(scene.chains[chain]) - 1)]
    free = [
        slot in scene.movable or (len(known) < 3 and abs(scene.chains[slot[0]][slot[1]].length or 0) > 3)
        for slot in known
    ]
    for places in product(*[("own", "other", "between") if one else ("own",) for one in free]):
        sides: list[list[tuple[Slot, int]]] = [[], [], []]
        for slot, where in zip(known, places, strict=True):
            if where == "between":
                sides[2].append((slot, -1 if slot[0] else 1))
            else:
                sides[slot[0] if where == "own" else 1 - slot[0]].append((slot, 1 if where == "own" else -1))
        moved = [slot for slot, where in zip(known, places, strict=True) if where != "own"]
        cost = sum(0.5 if slot in scene.movable else 1.5 for slot in moved)
        for first, second in product(*(permutations(side) if len(side) < 4 else [tuple(side)] for side in sides[:2])):
            yield [first, second, tuple(sides[2])], cost


def by_crossing(scene: Scene) -> Iterator[Finding]:
    @cache
    def halves(chain: int, order: tuple[tuple[Slot, int], ...], usual: bool) -> list[tuple[_Path, Locus]]:
        unknown, found = scene.chains[chain][-1], []
        for start in _starts(scene, chain, astray=usual):
            for path in _paths(scene, start, order, [unknown]):
                found += [
                    (path, one) for one in loci(scene.ink, path.end, unknown, astray=usual and not path.mistake_cost)
                ]
                for spot in scene.others if usual and order and not path.mistake_cost and path.legs[-1][2].line else ():
                    strays = [one for one in loci(scene.ink, spot, unknown, astray=False) if one.line]
                    found += [(path, one._replace(cost=one.cost + ANYHOW, mistake_cost=ANYHOW)) for one in strays]
        found.sort(
            key=lambda half: half[1].cost - half[0].heuristic - (min(half[1].line.length / 4, 8) if half[1].line else 0)
        )
        faultless = [half for half in found[_KEPT:] if not half[0].mistake_cost + half[1].mistake_cost]
        return found[:_KEPT] + faultless[:1]

    for (first, second, between), cost in _layouts(scene):
        for one, other in product(halves(0, first, not cost), halves(1, second, not cost)):
            mistake_cost = one[0].mistake_cost + one[1].mistake_cost + other[0].mistake_cost + other[1].mistake_cost
            if mistake_cost < (ANYHOW + 0.1 if cost else _MOST_MISTAKE_COST) and (
                not cost or (one[1].line and other[1].line)
            ):
                yield from _crossed(scene, (one, other), between, cost, mistake_cost)


def _crossed(
    scene: Scene,
    halves: Sequence[tuple[_Path, Locus]],
    between: Sequence[tuple[Slot, int]],
    cost: float,
    mistake_cost: float,
) -> Iterator[Finding]:
    (_, first), (_, second) = halves
    wanted = [scene.chains[chain][number] for (chain, number), _ in between]
    for factors in product(*[((1.0, 0.0), *(() if mistake_cost else one.factors)) for one in wanted]):
        vectors = [
            sign * f * (one.length or 0.0) * one.way
            for (_, sign), one, (f, _) in zip(between, wanted, factors, strict=True)
        ]
        own = sum(price for _, price in factors)
        corner = cross(first.origin, first.way, second.origin - sum(vectors), second.way)
        if corner is None or own > RARE or not all(f for f, _ in factors) or abs(corner - first.tail) > 300:
            continue
        middle, ends = _Path(Spot(corner)), [corner, corner + sum(vectors)]
        for (slot, sign), vector in zip(between, vectors, strict=True):
            head, sigma = middle.end.at + vector, 0.8 + 0.025 * abs(vector)
            laid = Laid(middle.end.at, Spot(head, sigma), 0.0, 0.0, scene.ink.joining(middle.end.at, head, 1.5 * sigma))
            middle = _Path(laid.head, (*middle.legs, (slot, sign, laid)))
        if any(one.lacking > 6 for _, _, one in middle.legs):
            continue
        paths = [halves[0][0], halves[1][0], middle]
        moved = [(slot, one) for side, path in enumerate(paths) for slot, _, one in path.legs if slot[0] != side]
        hidden = any(slot not in scene.movable and one.line in (None, first.line, second.line) for slot, one in moved)
        found = _finding(
            scene.ink,
            Spot(corner),
            paths,
            cost + own + UNMARKED * len(between) + sum(p.cost + one.cost for p, one in halves),
            mistake_cost + own,
        )
        unseen = found.lacking
        for chain, ((_, locus), end) in enumerate(zip(halves, ends, strict=True)):
            found = _with_unknown(scene.ink, found, (chain, len(scene.chains[chain]) - 1), locus, end)
        found = found._replace(
            seen=found.lacking == unseen < 15 and bool(first.line or second.line), corners=(*found.corners, *ends)
        )
        if cost:
            found = _summed(scene, found, paths)
        elif not found.seen and not mistake_cost and unseen < 15 and _is_met(scene, corner, (first, second)):
            found = found._replace(seen=True, lacking=unseen)
        # Only a Coriolis part is believed to be out of its usual place with no line to show it, or to show its sum.
        if not hidden or _is_led_to(scene, found.point.at, (first.line, second.line)):
            yield found


def _is_met(scene: Scene, point: complex, loci: Sequence[Locus]) -> bool:
    """One locus may be lost in the paper's rulings, if the other and a line that sums some parts meet at the point."""
    drawn = [one for one in loci if one.line and one.line is scene.ink.joining(one.tail, point)]
    sums = [scene.ink.joining(start.at, point) for start in scene.starts if abs(start.at - point) > 10]
    return any(line and skew(line.way, one.way) > 0.15 and line.reaches(point) for one in drawn for line in sums)


def _is_led_to(scene: Scene, point: complex, besides: Sequence[Ruled | None]) -> bool:
    line = scene.ink.joining(pole := scene.others[0].at, point)
    return (
        line is not None and line not in besides and line.inked(pole, point).bit_count() > 0.8 * abs(point - pole) > 8
    )


def _with_unknown(ink: Ink, found: Finding, slot: Slot, locus: Locus, end: complex) -> Finding:
    line, length = locus.line, abs(end - locus.tail)
    lacking = length - (line.inked(locus.tail, end).bit_count() if line else 0)
    lacking = lacking if lacking > max(8.0, 0.3 * length) else 0.0
    if lacking and ink.bold and ink.bold.hides(locus.tail, end):
        lacking = 0.0
    # Of two lines that all but coincide, either may be this one.
    if line and lacking and (twin := ink.joining(locus.tail, end)):
        lacking = min(lacking, length - twin.inked(locus.tail, end).bit_count())
        lacking *= lacking > 8
    found = found._replace(
        cost=found.cost + ink.cost_of_lacking(lacking),
        lacking=found.lacking + lacking,
        strokes=(*found.strokes, (slot, locus.tail, end)),
    )
    if line is None:
        return found
    past = _OVERSHOOT * line.way * math.copysign(1, ((end - locus.tail) / line.way).real)
    parts = ((slot, line.way * min(line.length, 40.0)),) if line.length > 8 else ()
    return found._replace(
        inked=(*found.inked, (line, line.inked(locus.tail - past, end + past))), parts=found.parts + parts
    )


def _summed(scene: Scene, found: Finding, paths: Sequence[_Path]) -> Finding:
    """With its vectors in another order, the point is not at the crossing. A line from the pole may show where it
    is."""
    point = scene.starts[0].at + sum(head - tail for slot, tail, head in found.strokes if slot[0] == 0)
    unmarked = [one for path in paths for _, _, one in path.legs if not one.marked and abs(one.vector) > 3]
    if not unmarked:
        return found._replace(point=Spot(point, 0.9))
    loosest = max(unmarked, key=lambda one: one.head.sigma)
    sigma, way = loosest.head.sigma, loosest.vector / abs(loosest.vector)
    for start in (scene.others[0], *scene.starts):
        line = scene.ink.joining(start.at, point, 2 * sigma)
        telling = line and skew(line.way, way) > 0.15 and abs(line.own(start.at).imag) < 1.3
        met = cross(line.origin, line.way, point, way) if line and telling else None
        if met is not None and abs(met - point) < 2.5 * sigma:
            return found._replace(point=Spot(met, 0.7))
    return found._replace(point=Spot(point, sigma))


def by_image(scene: Scene, share: complex | None) -> Iterator[Finding]:
    """The starts are the ends of its base. It has no share of a base that has shrunk to a point."""
    start, end = scene.starts
    if share is None or abs(end.at - start.at) * max(abs(share), abs(1 - share)) < 4:
        yield Finding(Spot(start.at + (share or 0) * (end.at - start.at), 1.5), seen=True)
        return
    base, due = end.at - start.at, start.at + share * (end.at - start.at)
    places: Mapping[complex, float] = {start.at + wrong(share) * base: COMMON + 0.5 for wrong in IMAGES}
    anchors = [scene.others[0].at, start.at, end.at]
    for at, mistake_cost in [
        (due, 0.0),
        *((at, mistake_cost) for at, mistake_cost in places.items() if abs(at - due) > 3),
    ]:
        sigma = math.hypot(0.6 + 0.015 * scene.hand**0.5 * abs(at - start.at), abs(share) * end.sigma, abs(1 - share) * start.sigma)
        # A point that nothing is drawn from has to be marked in some way.
        yield Finding(Spot(at, sigma), mistake_cost + (1.0 if scene.onward else 4.0), mistake_cost)
        for place, extra in _marks(scene, at, 2.8 * sigma, anchors):
            yield Finding(
                Spot(place, 0.7), mistake_cost + extra + abs((place - at) / sigma) ** 2 / 2.5, mistake_cost, seen=True
            )
    for at in _elsewhere(scene, share):
        if min(abs(at - one) for one in anchors) > 4:
            yield Finding(Spot(at), ANYHOW, ANYHOW, seen=True)


def _elsewhere(scene: Scene, share: complex) -> Iterator[complex]:
    """Any other place along an image's base that a line leads to, or any other triangle on that base."""
    (start, end), ink = scene.starts, scene.ink
    if abs(share.imag) < 1e-6:
        line = ink.joining(start.at, end.at)
        for at, crossing in ink.stations(line) if line else ():
            if crossing and crossing.length > 9 and _leads(scene, crossing, [scene.others[0].at]):
                yield at
        return
    sides = [
        [
            line
            for line in ink.near(one.at)
            if line.length > 9 and abs(line.own(one.at).imag) < 1.3 and line.reaches(one.at)
        ]
        for one in (start, end)
    ]
    for first, second in product(*sides):
        apex = cross(first.origin, first.way, second.origin, second.way)
        if apex is not None and first.reaches(apex) and second.reaches(apex):
            yield apex


def _leads(scene: Scene, line: Ruled, anchors: Sequence[complex]) -> bool:
    """Whether a line comes from an earlier point, or goes on as a later vector would."""
    comes = any(abs(line.own(anchor).imag) < 1.3 and line.reaches(anchor, 6.0) for anchor in anchors)
    return comes or any(skew(line.way, one.way) < 3 * one.turn for one in scene.onward)


def _marks(scene: Scene, near: complex, within: float, anchors: Sequence[complex]) -> Iterator[tuple[complex, float]]:
    """Crossings and ends of lines that could mark a point, with a cost for the less telling."""
    lines = [line for line in scene.ink.near(near) if abs(line.own(near).imag) < within and line.length > 5]
    lines = [line for line in lines if line.reaches(near, within + 1) and _leads(scene, line, anchors)]
    for first, second in combinations(lines[:6], 2):
        at = cross(first.origin, first.way, second.origin, second.way)
        sharp = at is not None and skew(first.way, second.way) > 0.12 and abs(at - near) < within
        if at is not None and sharp and min(abs(at - anchor) for anchor in anchors) > 3 * PRICKED:
            yield at, 0.0
    for line in lines[:6]:
        for at in (line.origin, line.at(line.length)):
            if abs(at - near) < within and min(abs(at - anchor) for anchor in anchors) > 4:
                yield at, 0.6
