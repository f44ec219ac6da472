"""Where on the page one vector may have been drawn: rightly, with a known mistake, or anyhow.

Lengths are in millimetres.
"""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from polygon.marking.marker.mistakes import COMMON
from polygon.marking.tracing.ink import Ink, Ruled, Station, cost_of, skew, worth

# How well a crossing is placed, how well any other head is, and how well a line's middle and its ends are.
PRICKED, _LOOSELY, _LINE, _LINE_ENDS = 0.5, 1.0, 0.25, 0.3
# The doubt in a length that is measured off, as a share of it.
MEASURING = 0.025
# The shortest vector that shows as a line, that can be measured, and that may be taken to point the wrong way.
SHORTEST_SEEN, LEGIBLE, FIRM_LENGTH = 3.0, 6.0, 9.0
# The shortest vector that may have any length, and the shortest line whose crossing may end one by itself.
_SHORTEST_ASTRAY, _SHORTEST_CROSSING = 5.0, 8.0
# Heads that are nearer than the first are one, and a mistake that moves one by less than the second is not tried.
_SAME_HEAD, _LEAST_MISTAKE = 0.6, 2.0
# The costs of a length that no known mistake gives, and of a head that nothing on the page marks.
ANYHOW, UNMARKED = 6.5, 1.2
# The costs of a line in any wrong direction, of one that is a quarter turn out, and of one that is not drawn.
_ASTRAY, _SQUARE, _UNDRAWN = ANYHOW + 0.5, COMMON + 1.5, 0.5
# The further costs of a wrong length that is also reversed, and of a head that no later vector starts from.
_ALSO_REVERSED, _NOT_LED_ON = 2.0, 0.8
# In bold ink, every vector that can be seen at all ends at an arrowhead or a crossing.
_UNMARKED_IN_BOLD = 8.5
# In standard deviations: how far a line may pass from a point, or a wrong one may; and how far it may turn.
_SIGMAS, _ASTRAY_SIGMAS, _WIDEST = 3.2, 2.2, 4.5
# Errors have longer tails than a normal distribution's. Past this many standard deviations, their cost grows evenly.
_TAIL = 2.5
# The greatest cost of a length that does not fit, and in standard deviations how near a mark must be to be a head.
_WORST_MISFIT, _NEAR_MARK = 4.5, 1.6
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
    line: Ruled | None
    # Whether something on the page marks its head.
    marked: bool
    # Its line's ink from tail to head, and the length that has none.
    ink: int
    lacking: float
    heuristic: float

    @property
    def vector(self) -> complex:
        return self.head.at - self.tail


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


class _Length(NamedTuple):
    """A length that a known vector may have been given."""

    size: float
    mistake_cost: float
    sigma: float


def laid(
    tail: complex,
    head: Spot,
    cost: float,
    mistake_cost: float,
    line: Ruled | None = None,
    *,
    marked: bool = False,
    hidden: bool = False,
) -> Laid:
    """One that is `hidden` is too short to show as a line, and lies on ink."""
    ink = line.inked(tail, head.at) if line else 0
    lacking = 0.0 if hidden else max(abs(head.at - tail) - ink.bit_count(), 0.0)
    gain = line.weight * worth(ink) if line else 0.0
    return Laid(tail, head, cost, mistake_cost, line, marked, ink, lacking, gain - cost - cost_of(lacking))


def misfit(sigmas: float) -> float:
    """The cost of an error of so many standard deviations."""
    return sigmas**2 / _TAIL


def _through(ink: Ink, tail: Spot, wanted: Wanted) -> Iterator[tuple[Ruled, float, bool]]:
    """The lines through a spot, each with the cost of its misfit, and whether it is in the wanted direction."""
    sigma = math.hypot(tail.sigma, _LINE)
    for line in ink.near(tail.at):
        if (off := abs(line.own(tail.at).imag) / sigma) < _SIGMAS:
            turn = skew(line.way, wanted.way) / math.hypot(wanted.turn, _LINE_ENDS / line.length)
            if turn < _WIDEST:
                yield line, misfit(off) + min(misfit(turn), turn), True
            elif off < _ASTRAY_SIGMAS and line.length > FIRM_LENGTH and line.reaches(tail.at):
                yield line, misfit(off), False


def loci(ink: Ink, tail: Spot, wanted: Wanted, *, astray: bool) -> list[Locus]:
    found = [Locus(tail.at, wanted.way, _UNDRAWN, 0.0)]
    for line, cost, is_right in _through(ink, tail, wanted):
        if is_right:
            found.append(Locus(tail.at, line.way, cost, 0.0, line))
        elif astray:
            mistake_cost = _SQUARE if skew(line.way, 1j * wanted.way) < _TAIL * wanted.turn else _ASTRAY
            found.append(Locus(tail.at, line.way, cost + mistake_cost, mistake_cost, line))
    return found


def lay(ink: Ink, tail: Spot, wanted: Wanted, onward: tuple[Wanted, ...]) -> list[Laid]:
    """The likeliest ways for a known vector to lie. `onward` are those that may start at its head, and so mark it."""
    if (name := (tail, wanted, onward)) not in ink.laid:
        lengths = _lengths(wanted)
        found = [_undrawn(ink, tail, wanted, length) for length in lengths]
        for line, cost, is_right in _through(ink, tail, wanted):
            found += _OnLine(ink, tail, wanted, onward, line, cost).laid(lengths, is_right=is_right)
        kept: list[Laid] = []
        for one in sorted(found, key=lambda one: -one.heuristic):
            if len(kept) < _KEPT and all(abs(one.head.at - other.head.at) > _SAME_HEAD for other in kept):
                kept.append(one)
        # The right vector is always in the running, drawn or not.
        ink.laid[name] = kept if any(not one.mistake_cost for one in kept) else [*kept, found[0]]
    return list(ink.laid[name])


def _lengths(wanted: Wanted) -> list[_Length]:
    """The right one comes first."""
    assert wanted.length is not None
    wrong = [(factor * wanted.length, cost) for factor, cost in wanted.factors]
    sizes = [(wanted.length, 0.0), *(one for one in wrong if abs(one[0] - wanted.length) > _LEAST_MISTAKE)]
    return [_Length(size, cost, PRICKED + MEASURING * math.sqrt(wanted.hand) * abs(size)) for size, cost in sizes]


def _undrawn(ink: Ink, tail: Spot, wanted: Wanted, length: _Length) -> Laid:
    head = Spot(tail.at + length.size * wanted.way, math.hypot(tail.sigma, length.sigma if length.size else 0.0))
    hidden = ink.bold is not None and ink.bold.hides(tail.at, head.at)
    return laid(tail.at, head, length.mistake_cost, length.mistake_cost, hidden=hidden)


class _OnLine:
    """A known vector on one line through its tail, at the cost of that line's misfit."""

    def __init__(
        self, ink: Ink, tail: Spot, wanted: Wanted, onward: Sequence[Wanted], line: Ruled, cost: float
    ) -> None:
        self.ink, self.tail, self.onward, self.line, self.cost = ink, tail, onward, line, cost
        self.way = line.way * math.copysign(1, (line.way / wanted.way).real)
        self.foot = line.at(line.own(tail.at).real)

    def laid(self, lengths: Sequence[_Length], *, is_right: bool) -> Iterator[Laid]:
        """Its line `is_right` if that has the wanted direction."""
        found = []
        for station in self.ink.stations(self.line):
            length = ((station.at - self.foot) / self.way).real
            if abs(length) > SHORTEST_SEEN:
                found.append(
                    self._along(station, length, lengths) if is_right else self._astray(station, length, lengths)
                )
        yield from filter(None, found)
        marked = [one for one in found if one and one.head.sigma == PRICKED]
        for size, mistake_cost, sigma in lengths if is_right else ():
            head = Spot(self.foot + size * self.way, math.hypot(self.tail.sigma, sigma))
            # Where a later vector plainly starts, this one does not end vaguely near by.
            is_vague = any(
                one.mistake_cost == mistake_cost and abs(one.head.at - head.at) < _NEAR_MARK * sigma for one in marked
            )
            if abs(size) > SHORTEST_SEEN and not is_vague:
                unmarked = _UNMARKED_IN_BOLD if self.ink.is_bold and abs(size) > LEGIBLE else UNMARKED
                yield laid(self.tail.at, head, self.cost + mistake_cost + unmarked, mistake_cost, self.line)

    def _is_led_on(self, station: Station) -> bool:
        crossing = station.crossing
        return crossing is not None and any(skew(crossing.way, one.way) < _SIGMAS * one.turn for one in self.onward)

    def _astray(self, station: Station, length: float, lengths: Sequence[_Length]) -> Laid | None:
        """In a wrong direction it must have the right length, and a later vector must start from it."""
        cost = ((abs(length) - abs(lengths[0].size)) / (1.5 * lengths[0].sigma)) ** 2 / 2
        if cost >= _WORST_MISFIT or not self._is_led_on(station):
            return None
        return laid(self.tail.at, Spot(station.at), self.cost + cost + _ASTRAY, _ASTRAY, self.line, marked=True)

    def _along(self, station: Station, length: float, lengths: Sequence[_Length]) -> Laid | None:
        at, crossing = station
        has_tip = self.ink.tip_near(at) is not None
        leads = has_tip or self._is_led_on(station) or (crossing is None and self.ink.is_junction(at))
        if not leads and crossing and crossing.length <= _SHORTEST_CROSSING:
            return None
        fits = [
            (((length - size) / math.hypot(sigma, self.tail.sigma)) ** 2 / 2, mistake_cost)
            for size, mistake_cost, sigma in lengths
            if size
        ]
        is_marked = leads or not self.onward
        if abs(length) > _SHORTEST_ASTRAY and is_marked:
            fits.append((0.0 if length * lengths[0].size > 0 else _ALSO_REVERSED, ANYHOW))
        cost, mistake_cost = min(fits, key=sum, default=(math.inf, 0.0))
        if cost >= _WORST_MISFIT:
            return None
        cost += self.cost + mistake_cost + (0.0 if leads else _NOT_LED_ON)
        head = Spot(at, PRICKED if leads else _LOOSELY)
        return laid(self.tail.at, head, cost, mistake_cost, self.line, marked=is_marked)
