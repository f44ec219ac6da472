"""The known mistakes, each as a change to one step. A new one is an entry here, and its words in `wording`.

A cost is minus the logarithm of how often a mistake is made at any one step.
"""

import math
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

from polygon.kernel import Line, Move, Point
from polygon.kernel.perturbation import Changes, Replacement
from polygon.kernel.words import Symbol
from polygon.marking.marker.key import Goal, Key, place, point_at
from polygon.methods.polygons.terms import DrawnTerm

COMMON, RARE = 4.0, 5.5
# Of a slip of no known kind.
UNKNOWN = 4.5

# By the part of a vector: what its size may have been multiplied by.
FACTORS: dict[str, dict[float, tuple[str, float]]] = {
    "": {-1: ("sense-reversed", COMMON)},
    "radial": {-1: ("radial-reversed", COMMON), 0: ("radial-omitted", COMMON)},
    "tangential": {-1: ("sense-reversed", COMMON), 0: ("tangential-omitted", COMMON)},
    "sliding": {-1: ("sense-reversed", COMMON), 0: ("sliding-omitted", RARE)},
    "coriolis": {-1: ("coriolis-reversed", COMMON), 0: ("coriolis-omitted", COMMON), 0.5: ("coriolis-halved", COMMON)},
}

# Where an image may be put, as a share of its base, in place of the right share: reflected in the base, measured
# from its other end or both, or on the wrong side of its first end.
IMAGES: tuple[Callable[[Any], Any], ...] = (
    lambda share: share.conjugate(),
    lambda share: 1 - share.conjugate(),
    lambda share: 1 - share,
    lambda share: -share,
)

RPM = 60 / math.tau
# What a typed value alone may have been multiplied by.
SLIPS: dict[float, tuple[str, float]] = {
    -1: ("sense-reversed", COMMON - 1),
    **dict.fromkeys((1000.0, 0.001), ("unit-slip", COMMON)),
    **dict.fromkeys((100.0, 0.01, 10.0, 0.1, 1e6), ("unit-slip", RARE)),
    **dict.fromkeys((2.0, 0.5), ("scale", RARE + 1)),
}


class KnownMistake(NamedTuple):
    """`about` is the vector that it spoils. A mistake with a wrong start names that point as its `other`."""

    kind: str
    diagram: str
    about: Symbol
    changes: Changes
    cost: float
    other: Move[Point] | None = None

    @property
    def touched(self) -> int:
        return sum(1 << move.index for move in self.changes)


def times(move: Move[float], factor: float) -> Replacement:
    return Replacement(lambda value: factor * value, (move,))


def speed_of(key: Key, driver: str) -> Move[float]:
    return key.space.shapes.given(f"{driver}.speed", 0.0)


def share_of(goal: Goal) -> complex:
    """Where an image lies, as a complex share of its base."""
    start, end, point = (complex(*move.value) for move in (*goal.fix.base, goal.fix.point))
    return (point - start) / (end - start)


def has_shape(key: Key, goal: Goal) -> bool:
    """An image whose base has shrunk to a point cannot be put the wrong way."""
    return bool(goal.fix.base and key.polygons[goal.diagram].clean(math.dist(*(end.value for end in goal.fix.base))))


def is_triangle(key: Key, goal: Goal) -> bool:
    return has_shape(key, goal) and abs(share_of(goal).imag) > 1e-6


def known_mistakes(key: Key) -> list[KnownMistake]:
    if not key.polygons:
        speeds = [move for move in key.board.moves if str(move.name).endswith(".speed") and move.value]
        rpm = [one for one in key.problem.mechanism.drivers if "rpm" in one.written]
        changes: Changes = {move: times(move, RPM) for move in speeds if any(move.value == one.speed for one in rpm)}
        return [
            KnownMistake("rpm-as-rad", "velocity", Symbol("omega", one.name), changes, COMMON - 1) for one in rpm[:1]
        ]
    found = [*_of_drivers(key), *_of_every_radial(key)]
    for joints, changes in key.assemblies:
        found.append(
            KnownMistake("wrong-assembly", "space", Symbol("position", joints[0]), changes, COMMON + len(joints) - 1)
        )
    for goal in key.goals:
        if has_shape(key, goal):
            found += _of_image(goal)
        for chain in goal.fix.chains:
            found += [mistake for drawn in chain for mistake in (*_of_vector(goal, drawn), *_of_start(goal, drawn))]
    return found


def _of_drivers(key: Key) -> Iterator[KnownMistake]:
    for driver in key.space.mechanism.drivers:
        speed, about = speed_of(key, driver.key), key.polygons["velocity"].symbol_of(driver.slider or driver.name)
        yield KnownMistake("sense-reversed", "velocity", about, {speed: times(speed, -1)}, COMMON - 0.5)
        if "rpm" in driver.written:
            yield KnownMistake("rpm-as-rad", "velocity", about, {speed: times(speed, RPM)}, COMMON - 1)


def _of_every_radial(key: Key) -> Iterator[KnownMistake]:
    """A wrong idea of the radial part spoils them all: those of the driven links, and perhaps the driver's too."""
    radials = [one for goal in key.goals for one in goal.drawn if one.term.symbol.part == "radial"]
    for some in (radials, [one for one in radials if one.term.leg.unknown]):
        for factor, (kind, cost) in FACTORS["radial"].items() if len(some) > 1 else ():
            changes = {one.size: times(one.size, factor) for one in some}
            yield KnownMistake(kind, "acceleration", some[0].term.symbol, changes, cost + 0.5)


def _of_vector(goal: Goal, drawn: DrawnTerm) -> Iterator[KnownMistake]:
    term, locus = drawn.term, drawn.locus
    for factor, (kind, cost) in FACTORS[term.symbol.part].items() if term.size else ():
        yield KnownMistake(kind, goal.diagram, term.symbol, {drawn.size: times(drawn.size, factor)}, cost)
    for turn in (1j, -1j) if term.size else (1j,):

        def turned(line: Line, turn: complex = turn) -> Line:
            return Line(line.origin, point_at(turn * place(line.direction)))

        yield KnownMistake(
            "wrong-direction",
            goal.diagram,
            term.symbol,
            {locus: Replacement(turned, (locus,))},
            RARE + 2 if term.size else RARE,
        )
    if term.symbol.part == "tangential" and not term.size:
        short = Replacement(lambda tail: tail, (drawn.tail,))
        yield KnownMistake("tangential-omitted", goal.diagram, term.symbol, {goal.fix.point: short}, RARE)


def whole_length(drawn: DrawnTerm) -> Replacement:
    """An unknown's size as a ruler gives it between its two lettered points, even if they are not along its line."""

    def measured(along: Any, tail: Point, head: Point) -> Any:
        return abs(place(head) - place(tail)) * (2 * (along >= 0) - 1)

    return Replacement(measured, (drawn.size, drawn.tail, drawn.head))


def _of_start(goal: Goal, drawn: DrawnTerm) -> Iterator[KnownMistake]:
    remeasured = {one.size: whole_length(one) for one in goal.drawn if not one.term.size}
    cost = RARE if any(drawn is chain[0] for chain in goal.fix.chains) else RARE + 2
    for other in goal.earlier[:1] + goal.earlier[1:][-5:]:
        if other.value != drawn.tail.value:
            moved = Replacement(lambda line, start: Line(start, line.direction), (drawn.locus, other))
            yield KnownMistake(
                "wrong-start", goal.diagram, drawn.term.symbol, {drawn.locus: moved, **remeasured}, cost, other
            )


def _of_image(goal: Goal) -> Iterator[KnownMistake]:
    share = share_of(goal)
    for wrong in dict.fromkeys(complex(round(z.real, 9), round(z.imag, 9)) for z in (f(share) for f in IMAGES)):

        def misplaced(point: Point, start: Point, end: Point, by: complex = wrong - share) -> Point:
            return point_at(place(point) + by * (place(end) - place(start)))

        changes = {goal.fix.point: Replacement(misplaced, (goal.fix.point, *goal.fix.base))}
        yield KnownMistake("image-mirrored", goal.diagram, goal.symbol, changes, COMMON + 0.5)
