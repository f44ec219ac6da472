"""A point that is found where the lines of two unknown vectors cross. Lengths are in millimetres."""

import math
from collections.abc import Iterator, Sequence
from functools import cache
from itertools import permutations, product
from typing import NamedTuple, TypeAlias

from polygon.marking.marker.mistakes import RARE
from polygon.marking.tracing.findings import (
    MOST_MISTAKE_COST,
    Finding,
    HeadToTail,
    Scene,
    Slot,
    finding_of,
    laid_from,
    starts_of,
)
from polygon.marking.tracing.ink import ON_LINE, WIDE, Ink, Ruled, cross, skew
from polygon.marking.tracing.strokes import ANYHOW, LEGIBLE, MEASURING, SHORTEST_SEEN, UNMARKED, Locus, Spot, laid, loci

_KEPT = 9
# The costs of a Coriolis part, and of any other known vector, that is not where the book has it.
_CORIOLIS_MOVED, _MOVED = 0.5, 1.5
# Only in an equation with so few known vectors may any be moved, and only so few are tried in every order.
_FEW_KNOWN, _FEW_ORDERED = 2, 3
# Up to this length, a longer line is likelier to be an unknown's. Each millimetre adds so much to its rank.
_TELLING_LINE, _PER_MM = 32.0, 0.25
# How far past its two ends the line of an unknown vector is usually ruled, and the farthest that its point may be.
_OVERSHOOT, _FARTHEST = 4.0, 300.0
# An unknown's line may lack this length of ink, or this share of it. A point is not seen if its known vectors lack more
# than the third.
_MAY_LACK, _MAY_LACK_SHARE, _KNOWN_LACK = 8.0, 0.3, 15.0
# A line gives a direction once it is this long, and a better one until it is this long.
_SHORTEST_DIRECTION, _LONGEST_DIRECTION = 8.0, 40.0
# The doubt in where a vector between two unknowns ends, in a point that is summed, and in one that a line leads to.
_BETWEEN, _SUMMED, _LED_TO = 0.8, 0.9, 0.7
# A line that sums some parts is at least this long, and this share of it is inked.
_SUM, _SUM_INKED = 10.0, 0.8

_Order: TypeAlias = tuple[tuple[Slot, int], ...]


class _Side(NamedTuple):
    """One side of the equation: its known vectors, and the line of its unknown."""

    path: HeadToTail
    locus: Locus

    @property
    def mistake_cost(self) -> float:
        return self.path.mistake_cost + self.locus.mistake_cost

    @property
    def rank(self) -> float:
        length = min(self.locus.line.length, _TELLING_LINE) if self.locus.line else 0.0
        return self.locus.cost - self.path.heuristic - _PER_MM * length


class _Arrangement(NamedTuple):
    """The known vectors before each unknown, and those between the two. The book's own costs nothing."""

    first: _Order
    second: _Order
    between: _Order
    cost: float


def _arrangements(scene: Scene) -> Iterator[_Arrangement]:
    known = [(chain, number) for chain in (0, 1) for number in range(len(scene.chains[chain]) - 1)]
    long = [slot for slot in known if abs(scene.chains[slot[0]][slot[1]].length or 0) > SHORTEST_SEEN]
    free = scene.movable | set(long if len(known) <= _FEW_KNOWN else ())
    for places in product(*[("own", "other", "between") if slot in free else ("own",) for slot in known]):
        sides: list[list[tuple[Slot, int]]] = [[], [], []]
        for slot, where in zip(known, places, strict=True):
            if where == "between":
                sides[2].append((slot, -1 if slot[0] else 1))
            else:
                sides[slot[0] if where == "own" else 1 - slot[0]].append((slot, 1 if where == "own" else -1))
        moved = [slot for slot, where in zip(known, places, strict=True) if where != "own"]
        cost = sum(_CORIOLIS_MOVED if slot in scene.movable else _MOVED for slot in moved)
        orders = (permutations(side) if len(side) <= _FEW_ORDERED else [tuple(side)] for side in sides[:2])
        for first, second in product(*orders):
            yield _Arrangement(first, second, tuple(sides[2]), cost)


def _sides(scene: Scene, chain: int, order: _Order, *, is_usual: bool, is_common: bool) -> list[_Side]:
    """Only in the book's arrangement may a side's line go astray. It may start from the wrong point in a common one."""
    unknown, found = scene.chains[chain][-1], []
    strays = [one for spot in scene.others for one in loci(scene.ink, spot, unknown, astray=False) if one.line]
    strays = [one._replace(cost=one.cost + ANYHOW, mistake_cost=ANYHOW) for one in strays if is_usual and order]
    for start in starts_of(scene, chain, astray=is_common):
        for path in laid_from(scene, start, order, [unknown]):
            own = loci(scene.ink, path.end, unknown, astray=is_usual and not path.mistake_cost)
            found += [_Side(path, one) for one in own]
            if strays and not path.mistake_cost and path.legs[-1][2].line:
                found += [_Side(path, one) for one in strays]
    found.sort(key=lambda side: side.rank)
    return found[:_KEPT] + [side for side in found[_KEPT:] if not side.mistake_cost][:1]


def by_crossing(scene: Scene) -> Iterator[Finding]:
    @cache
    def sides(chain: int, order: _Order, is_usual: bool, is_common: bool) -> list[_Side]:
        found = _sides(scene, chain, order, is_usual=is_usual, is_common=is_common)
        return found if is_usual else [one for one in found if one.locus.line]

    for arrangement in _arrangements(scene):
        is_usual, is_common = not arrangement.cost, arrangement.cost <= _CORIOLIS_MOVED
        both = (
            sides(chain, order, is_usual, is_common)
            for chain, order in enumerate((arrangement.first, arrangement.second))
        )
        for pair in product(*both):
            mistake_cost = pair[0].mistake_cost + pair[1].mistake_cost
            if mistake_cost < MOST_MISTAKE_COST if is_usual else mistake_cost <= ANYHOW:
                yield from _crossed(scene, pair, arrangement, mistake_cost)


def _crossed(scene: Scene, sides: Sequence[_Side], arrangement: _Arrangement, mistake_cost: float) -> Iterator[Finding]:
    """One for each way in which the vectors between the two unknowns may have been drawn."""
    first, second = sides[0].locus, sides[1].locus
    wanted = [scene.chains[chain][number] for (chain, number), _ in arrangement.between]
    for factors in product(*[((1.0, 0.0), *(() if mistake_cost else one.factors)) for one in wanted]):
        vectors = [
            sign * factor * (one.length or 0.0) * one.way
            for (_, sign), one, (factor, _) in zip(arrangement.between, wanted, factors, strict=True)
        ]
        own = sum(cost for _, cost in factors)
        corner = cross(first.origin, first.way, second.origin - sum(vectors), second.way)
        if corner is None or own > RARE or not all(f for f, _ in factors) or abs(corner - first.tail) > _FARTHEST:
            continue
        if (middle := _between(scene.ink, corner, arrangement.between, vectors)) is None:
            continue
        cost = arrangement.cost + own + UNMARKED * len(vectors) + sum(one.path.cost + one.locus.cost for one in sides)
        paths = [sides[0].path, sides[1].path, middle]
        found = _with_unknowns(
            scene, finding_of(scene.ink, Spot(corner), paths, cost, mistake_cost + own), sides, middle
        )
        if not arrangement.cost:
            yield found
            continue
        found = _summed(scene, found, paths)
        moved = [(slot, one) for side, path in enumerate(paths) for slot, _, one in path.legs if slot[0] != side]
        hidden = any(slot not in scene.movable and one.line in (None, first.line, second.line) for slot, one in moved)
        # Only a Coriolis part is believed to be out of its usual place with no line to show it, or to show its sum.
        if not hidden or _is_led_to(scene, found.point.at, (first.line, second.line)):
            yield found


def _between(ink: Ink, corner: complex, order: _Order, vectors: Sequence[complex]) -> HeadToTail | None:
    """The vectors that lead from one unknown's line to the other's, if they are all drawn."""
    middle = HeadToTail(Spot(corner))
    for (slot, sign), vector in zip(order, vectors, strict=True):
        tail, sigma = middle.end.at, _BETWEEN + MEASURING * abs(vector)
        one = laid(tail, Spot(tail + vector, sigma), 0.0, 0.0, ink.joining(tail, tail + vector, 1.5 * sigma))
        if one.lacking > LEGIBLE:
            return None
        middle = HeadToTail(one.head, (*middle.legs, (slot, sign, one)))
    return middle


def _with_unknowns(scene: Scene, found: Finding, sides: Sequence[_Side], middle: HeadToTail) -> Finding:
    known, ends, both = found.lacking, (found.point.at, middle.end.at), [side.locus for side in sides]
    for chain, (locus, end) in enumerate(zip(both, ends, strict=True)):
        found = _with_unknown(scene.ink, found, (chain, len(scene.chains[chain]) - 1), locus, end)
    is_seen = found.lacking == known < _KNOWN_LACK and any(locus.line for locus in both)
    is_usual = not middle.legs and all(slot[0] == n for n, side in enumerate(sides) for slot, _, _ in side.path.legs)
    if is_usual and not is_seen and not found.mistake_cost and known < _KNOWN_LACK and _is_met(scene, ends[0], both):
        return found._replace(seen=True, lacking=known, corners=(*found.corners, *ends))
    return found._replace(seen=is_seen, corners=(*found.corners, *ends))


def _is_met(scene: Scene, point: complex, loci: Sequence[Locus]) -> bool:
    """One locus may be lost in the paper's rulings, if the other and a line that sums some parts meet at the point."""
    drawn = [one for one in loci if one.line and one.line is scene.ink.joining(one.tail, point)]
    sums = [scene.ink.joining(start.at, point) for start in scene.starts if drawn and abs(start.at - point) > _SUM]
    return any(line and skew(line.way, one.way) > WIDE and line.reaches(point) for one in drawn for line in sums)


def _is_led_to(scene: Scene, point: complex, besides: Sequence[Ruled | None]) -> bool:
    line = scene.ink.joining(pole := scene.others[0].at, point)
    if line is None or line in besides or abs(point - pole) <= _SUM:
        return False
    return line.inked(pole, point).bit_count() > _SUM_INKED * abs(point - pole)


def _with_unknown(ink: Ink, found: Finding, slot: Slot, locus: Locus, end: complex) -> Finding:
    line, lacking = locus.line, _lacking(ink, locus, end)
    inked, parts = found.inked, found.parts
    if line:
        past = _OVERSHOOT * line.way * math.copysign(1, ((end - locus.tail) / line.way).real)
        inked += ((line, line.inked(locus.tail - past, end + past)),)
        if line.length > _SHORTEST_DIRECTION:
            parts += ((slot, line.way * min(line.length, _LONGEST_DIRECTION)),)
    cost, strokes = found.cost + ink.cost_of_lacking(lacking), (*found.strokes, (slot, locus.tail, end))
    return found._replace(cost=cost, lacking=found.lacking + lacking, strokes=strokes, inked=inked, parts=parts)


def _lacking(ink: Ink, locus: Locus, end: complex) -> float:
    """How much of an unknown vector has no ink, if that is more than a pencil may skip."""
    line, length = locus.line, abs(end - locus.tail)
    lacking = length - (line.inked(locus.tail, end).bit_count() if line else 0)
    if lacking <= max(_MAY_LACK, _MAY_LACK_SHARE * length) or (ink.bold and ink.bold.hides(locus.tail, end)):
        return 0.0
    # Of two lines that all but coincide, either may be this one.
    if line and (twin := ink.joining(locus.tail, end)):
        lacking = min(lacking, length - twin.inked(locus.tail, end).bit_count())
    return lacking if lacking > _MAY_LACK else 0.0


def _summed(scene: Scene, found: Finding, paths: Sequence[HeadToTail]) -> Finding:
    """With its vectors in another order, the point is not at the crossing. A line from the pole may show where it
    is."""
    point = scene.starts[0].at + sum(head - tail for slot, tail, head in found.strokes if slot[0] == 0)
    unmarked = [one for path in paths for _, _, one in path.legs if not one.marked and abs(one.vector) > SHORTEST_SEEN]
    if not unmarked:
        return found._replace(point=Spot(point, _SUMMED))
    loosest = max(unmarked, key=lambda one: one.head.sigma)
    sigma, way = loosest.head.sigma, loosest.vector / abs(loosest.vector)
    for start in (scene.others[0], *scene.starts):
        line = scene.ink.joining(start.at, point, 2 * sigma)
        telling = line and skew(line.way, way) > WIDE and abs(line.own(start.at).imag) < ON_LINE
        met = cross(line.origin, line.way, point, way) if line and telling else None
        if met is not None and abs(met - point) < 2.5 * sigma:
            return found._replace(point=Spot(met, _LED_TO))
    return found._replace(point=Spot(point, sigma))
