"""Where on the page one vector may have been drawn: rightly, with a known mistake, or anyhow."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from polygon.marking.marker.mistakes import COMMON
from polygon.marking.tracing.ink import REACH, Ink, Ruled, cost_of, log_likelihood, skew, unit

# In millimetres: how well a crossing is placed.
PRICKED = 0.5
# The costs of a length or direction that no known mistake gives, and of a head that nothing on the page marks.
ANYHOW, UNMARKED = 6.5, 1.2
# In bold ink, every vector that can be seen at all ends at an arrowhead or a crossing.
_UNMARKED_IN_BOLD = 8.5
_SIGMAS, _WIDEST = 3.2, 4.5
_KEPT = 7


class Spot(NamedTuple):
    at: complex
    sigma: float = PRICKED


class Wanted(NamedTuple):
    """A vector's direction and the doubt in that. A known one also has its length, and what mistakes multiply it by."""

    way: complex
    turn: float
    length: float | None = None
    factors: tuple[tuple[float, float], ...] = ()
    hand: float = 1.0

    def reversed(self) -> "Wanted":
        return self._replace(way=-self.way)


class Laid(NamedTuple):
    """A known vector as it may lie. `mistake_cost` is the part of its cost that is for a mistake."""

    tail: complex
    head: Spot
    cost: float
    mistake_cost: float
    line: Ruled | None = None
    # Whether something on the page marks its head.
    marked: bool = False
    # Whether it is too short to show as a line, and lies on ink.
    hidden: bool = False

    @property
    def vector(self) -> complex:
        return self.head.at - self.tail

    @property
    def ink(self) -> int:
        return self.line.inked(self.tail, self.head.at) if self.line else 0

    @property
    def lacking(self) -> float:
        return 0.0 if self.hidden else max(abs(self.vector) - self.ink.bit_count(), 0.0)

    @property
    def heuristic(self) -> float:
        gain = self.line.weight * float(log_likelihood(self.ink.bit_count())) if self.line else 0.0
        return gain - self.cost - cost_of(self.lacking)


class Locus(NamedTuple):
    """The line of an unknown vector. With no ruled line, it is where one should have been."""

    tail: complex
    way: complex
    cost: float
    mistake_cost: float
    line: Ruled | None = None

    @property
    def origin(self) -> complex:
        return self.line.origin if self.line else self.tail


def _through(ink: Ink, tail: Spot, wanted: Wanted) -> Iterator[tuple[Ruled, float, bool]]:
    """The lines through a spot, each with the cost of its misfit, and whether it is in the wanted direction."""
    for line in ink.near(tail.at):
        if (off := abs(line.own(tail.at).imag) / math.hypot(tail.sigma, 0.25)) < _SIGMAS:
            turn = skew(line.way, wanted.way) / math.hypot(wanted.turn, 0.3 / line.length)
            if turn < _WIDEST:
                yield line, (off**2 + min(turn**2, 2.5 * turn)) / 2.5, True
            elif off < 2.2 and line.length > 9 and line.reaches(tail.at):
                yield line, off**2 / 2.5, False


def loci(ink: Ink, tail: Spot, wanted: Wanted, *, astray: bool) -> list[Locus]:
    found = [Locus(tail.at, wanted.way, 0.5, 0.0)]
    for line, cost, right in _through(ink, tail, wanted):
        mistake_cost = (
            0.0 if right else COMMON + 1.5 if skew(line.way, 1j * wanted.way) < 2.5 * wanted.turn else ANYHOW + 0.5
        )
        if right or astray:
            found.append(Locus(tail.at, line.way, cost + mistake_cost, mistake_cost, line))
    return found


def lay(ink: Ink, tail: Spot, wanted: Wanted, onward: Sequence[Wanted]) -> list[Laid]:
    """`onward` are the vectors that may be drawn from its head, and so mark it."""
    assert wanted.length is not None
    lengths = [(factor * wanted.length, mistake_cost) for factor, mistake_cost in ((1.0, 0.0), *wanted.factors)]
    sizes = [
        (size, mistake_cost, 0.5 + 0.025 * math.sqrt(wanted.hand) * abs(size))
        for size, mistake_cost in lengths
        if not mistake_cost or abs(size - wanted.length) > 2
    ]
    found = [
        Laid(
            tail.at,
            Spot(tail.at + size * wanted.way, math.hypot(tail.sigma, sigma * bool(size))),
            mistake_cost,
            mistake_cost,
        )
        for size, mistake_cost, sigma in sizes
    ]
    if ink.bold:
        found = [one._replace(hidden=ink.bold.hides(one.tail, one.head.at)) for one in found]
    for line, cost, right in _through(ink, tail, wanted):
        way = line.way * math.copysign(1, (line.way / wanted.way).real)
        foot = line.at(line.own(tail.at).real)
        for size, mistake_cost, sigma in sizes if right else ():
            if abs(size) > 3:
                head = Spot(foot + size * way, math.hypot(tail.sigma, sigma))
                unmarked = _UNMARKED_IN_BOLD if ink.is_bold and abs(size) > 6 else UNMARKED
                found.append(Laid(tail.at, head, cost + mistake_cost + unmarked, mistake_cost, line))
        for at, crossing in ink.stations(line):
            length = ((at - foot) / way).real
            leads = crossing and any(skew(crossing.way, one.way) < _SIGMAS * one.turn for one in onward)
            leads = leads or (right and bool(crossing) and any(abs(tip - at) < REACH for tip in ink.tips))
            if right:
                fits = [
                    (((length - size) / math.hypot(sigma, tail.sigma)) ** 2 / 2, mistake_cost)
                    for size, mistake_cost, sigma in sizes
                    if size
                ]
            else:
                fits = [(((abs(length) - abs(wanted.length)) / (1.5 * sizes[0][2])) ** 2 / 2, ANYHOW + 0.5)]
            if right and abs(length) > 5 and (leads or not onward):
                fits.append((0.0 if length * wanted.length > 0 else 2.0, ANYHOW))
            misfit, mistake_cost = min(fits, key=sum, default=(math.inf, 0.0))
            if abs(length) > 3 and misfit < 4.5 and (leads or (right and (not crossing or crossing.length > 8))):
                spot = Spot(at, PRICKED if leads else 1.0)
                found.append(
                    Laid(
                        tail.at,
                        spot,
                        cost + misfit + mistake_cost + 0.8 * (not leads),
                        mistake_cost,
                        line,
                        bool(leads) or not onward,
                    )
                )
    kept: list[Laid] = []
    for one in sorted(found, key=lambda one: -one.heuristic):
        if len(kept) < _KEPT and all(abs(one.head.at - other.head.at) > 0.6 for other in kept):
            kept.append(one)
    # The right vector is always in the running, drawn or not.
    return kept if any(not one.mistake_cost for one in kept) else [*kept, found[0]]


def towards(start: complex, end: complex) -> Wanted:
    return Wanted(unit(end - start), math.radians(1.5))
