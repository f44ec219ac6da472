"""The constructions of one division, read at so many places that they give the whole profile, and its peaks."""

from collections.abc import Callable, Iterator, Sequence
from itertools import groupby
from typing import Any, NamedTuple

import numpy as np
import shapely

from polygon.kernel import Board, Move, Point, Reading
from polygon.kernel.arithmetic import Arrays
from polygon.methods.cams.inversion import FollowerPosition, Inversion
from polygon.methods.cams.laws import Ordinate, StrokePiece, ordinate

# In metres: how far a chord of the profile may stray from the true curve. Cams over a metre get that share of it.
_CHORD = 1.5e-7
# The share of a piece between two normals that are taken to cross at the centre of curvature.
NEAR = 1e-4


class Division(NamedTuple):
    """A place on the displacement diagram, and what is read from it. Rates are for a radian of the cam."""

    ordinate: Ordinate
    turn: Move[float]
    lift: Move[float]
    slope: Move[float]
    slope_rate: Move[float]

    def rate(self, order: int) -> Move[float]:
        return self.slope if order == 1 else self.slope_rate

    def follower_position(self, inversion: Inversion) -> FollowerPosition:
        return inversion.position(self.turn, self.lift, self.slope)


def divide(board: Board, piece: StrokePiece, share: Move[float], across: float) -> Division:
    found = ordinate(board, piece, share)
    with board.aside():
        base = board.ray(origin := board.point(0, 0), 0)
        turn = board.calculate(lambda x: x / across, board.measure(origin, found.foot, along=base))
        lift = board.measure(found.foot, found.top, along=board.perpendicular(base, origin))
    slope, slope_rate = (
        board.calculate(lambda v: v * across, found.slope),
        board.calculate(lambda a: a * across**2, found.slope_rate),
    )
    return Division(found, turn, lift, slope, slope_rate)


class Samples:
    """The record read with its share as an array."""

    def __init__(self, shares: Any) -> None:
        self.shares, self._reading = shares, Reading(Arrays(), {"share": shares})

    def __getitem__(self, move: Move[Any]) -> Any:
        """Points and directions are complex numbers."""
        value = self._reading[move]
        value = getattr(value, "direction", value)
        return np.broadcast_to(value.x + 1j * value.y if isinstance(value, Point) else value, self.shares.shape)


class PieceMaximum(NamedTuple):
    """The greatest value over a piece, and the share at which it comes."""

    height: float
    share: float


def highest(height: Callable[[Samples], Any]) -> PieceMaximum:
    low, high = 0.0, 1.0
    for _ in range(2):
        shares = np.linspace(low, high, 129)
        heights = height(Samples(shares))
        best = int(np.argmax(heights))
        low, high = shares[max(best - 1, 0)], shares[min(best + 1, 128)]
    return PieceMaximum(float(heights[best]), float(shares[best]))


def sharpness(position: FollowerPosition, samples: Samples, *, flat: bool) -> Any:
    """What grows as the profile bends more tightly: the pitch curve's curvature, or minus the radius under a flat
    face."""
    before, after = Samples(samples.shares - NEAR), Samples(samples.shares + NEAR)
    point = position.contact if flat else position.trace
    chord, turn = (
        ((after[point] - before[point]) / samples[position.normal]).imag,
        np.angle(after[position.normal] / before[position.normal]),
    )
    return -chord / turn if flat else turn / chord


class EnvelopeStretch(NamedTuple):
    """A stretch of the envelope that one record gives. At a corner of the pitch curve it has no piece."""

    piece: StrokePiece | None
    division: Division
    position: FollowerPosition


def stretches(inversion: Inversion, pieces: Sequence[StrokePiece], across: float) -> list[EnvelopeStretch]:
    """Where the speed jumps, the contact swings round the follower while the cam stands still."""
    board = inversion.board
    share = board.given(0.0, "share")
    general = [divide(board, piece, share, across) for piece in pieces]
    whole = Samples(np.linspace(0, 1, 9))
    slopes = [whole[one.slope] for one in general]
    inversion.check_speed((np.min(slopes), np.max(slopes)))
    found = []
    for index, (piece, one) in enumerate(zip(pieces, general, strict=True)):
        before, after = float(slopes[index - 1][-1]), float(slopes[index][0])
        if abs(after - before) > 1e-9 * inversion.prime:
            slope = board.calculate(lambda u, a, b: a + u * (b - a), share, before, after)
            corner = one._replace(turn=board.given(one.turn.value), lift=board.given(one.lift.value), slope=slope)
            found.append(EnvelopeStretch(None, corner, corner.follower_position(inversion)))
        found.append(EnvelopeStretch(piece, one, one.follower_position(inversion)))
    return found


def fine_samples(stretch: EnvelopeStretch, size: float) -> Samples:
    """Halve each chord of the profile and of the pitch curve, until it is close to its arc."""
    shares = np.linspace(0, 1, 33)
    for _ in range(14):
        both = np.sort(np.concatenate([shares, (shares[1:] + shares[:-1]) / 2]))
        samples, strays = Samples(both), 0.0
        for points in (samples[stretch.position.contact], samples[stretch.position.trace]):
            chords, halves = points[2::2] - points[:-2:2], points[1::2] - points[:-2:2]
            strays = np.maximum(strays, abs((halves * np.conj(chords)).imag) / np.maximum(abs(chords), 1e-300))
        if not np.any(coarse := strays > _CHORD * max(size, 1.0)):
            break
        middles = both[1::2]
        shares = np.sort(np.concatenate([shares, middles[np.flatnonzero(coarse)]]))
    return Samples(shares)


def points(places: Any) -> tuple[Point, ...]:
    return tuple(map(Point, places.real.tolist(), places.imag.tolist()))


class Undercut(NamedTuple):
    """A loop of the envelope that the follower itself cuts away, and the cam's angles at its ends."""

    loop: tuple[Point, ...]
    turns: tuple[float, float]


def trimmed(contacts: Any, turns: Any, size: float) -> tuple[tuple[Point, ...], list[Undercut]]:
    """The profile that can be made, closed. It is what the envelope leaves round the cam's centre."""
    apart = abs(contacts - np.roll(contacts, 1)) > 1e-12 * size
    ring, turns = points(contacts[apart]), turns[apart]
    line = shapely.linestrings([*ring, ring[0]])
    if shapely.is_simple(line):
        return (*ring, ring[0]), []
    faces = shapely.get_parts(shapely.polygonize([shapely.node(line)]))
    face = next(face for face in faces if shapely.contains_xy(face, 0, 0))
    kept = tuple(Point(x, y) for x, y in shapely.get_coordinates(face.exterior).tolist())
    return kept, list(_loops(ring, turns, set(kept)))


def _loops(ring: Sequence[Point], turns: Any, kept: set[Point]) -> Iterator[Undercut]:
    first = next(index for index, point in enumerate(ring) if point in kept)
    order = [(first + step) % len(ring) for step in range(len(ring))]
    for stays, group in groupby(order, key=lambda index: ring[index] in kept):
        if not stays:
            lost = list(group)
            loop = tuple(ring[index % len(ring)] for index in (lost[0] - 1, *lost, lost[-1] + 1))
            yield Undercut(loop, (float(turns[lost[0]]), float(turns[lost[-1]])))
