"""The cam's profile by inversion, worked out on scrap paper, with its pressure angle, face width and curvature."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from polygon.kernel import Move, Point
from polygon.kernel.words import Symbol
from polygon.methods.cams.envelope import (
    NEAR,
    EnvelopeStretch,
    Samples,
    Undercut,
    fine_samples,
    highest,
    points,
    sharpness,
    trimmed,
)
from polygon.methods.cams.follower_motion import DividedStroke, FollowerMotion
from polygon.methods.cams.inversion import FollowerPosition


class SampledStretch(NamedTuple):
    stretch: EnvelopeStretch
    samples: Samples


class CamProfile(NamedTuple):
    """`positions` are the follower's at each stroke's divisions, by the stroke's letter and the division's number."""

    motion: FollowerMotion
    positions: dict[str, dict[str, FollowerPosition]]
    sampled: list[SampledStretch]
    outline: tuple[Point, ...]
    undercuts: list[Undercut]

    def pitch_curve(self) -> tuple[Point, ...]:
        smooth = [one for one in self.sampled if one.stretch.piece]
        return points(np.concatenate([one.samples[one.stretch.position.trace] for one in smooth]))

    def face_ends(self) -> tuple[float, float]:
        """How far a flat face must reach each way from the follower's line."""
        reaches = np.concatenate([one.samples[one.stretch.position.reach] for one in self.sampled])
        return float(min(reaches.min(), 0)), float(max(reaches.max(), 0))


class TurnedPosition(NamedTuple):
    """The follower's position after the cam has turned so far."""

    position: FollowerPosition
    turn: Move[float]


class PressurePeak(NamedTuple):
    """The greatest pressure angle in one stroke."""

    stroke: DividedStroke
    angle: Move[float]
    position: FollowerPosition
    turn: Move[float]

    @property
    def symbol(self) -> Symbol:
        return Symbol("phi", self.stroke.letter)


class FaceWidth(NamedTuple):
    """The least width of a flat face, and the positions in which the contact is at each of its ends."""

    width: Move[float]
    ends: tuple[FollowerPosition, FollowerPosition]


class LeastCurvature(NamedTuple):
    radius: Move[float]
    turn: Move[float]


def find_profile(motion: FollowerMotion) -> CamProfile:
    positions = {
        stroke.letter: {number: one.follower_position(motion.inversion) for number, one in stroke.divisions.items()}
        for stroke in motion.strokes
    }
    sampled = [SampledStretch(stretch, fine_samples(stretch, motion.size)) for stretch in motion.stretches]
    contacts = np.concatenate([one.samples[one.stretch.position.contact] for one in sampled])
    turns = np.concatenate([one.samples[one.stretch.division.turn] for one in sampled])
    outline, undercuts = trimmed(contacts, turns, motion.size)
    return CamProfile(motion, positions, sampled, outline, undercuts)


def pressure_peak(motion: FollowerMotion, stroke: DividedStroke) -> PressurePeak:
    stretch, share = _peak(stroke.stretches, lambda position, at: abs(at[position.pressure]))
    found = _position_at(motion, stretch, share)
    return PressurePeak(stroke, motion.board.calculate(abs, found.position.pressure), found.position, found.turn)


def face_width(motion: FollowerMotion) -> FaceWidth:
    def farthest(way: int) -> FollowerPosition:
        stretch, share = _peak(motion.stretches, lambda position, at: way * at[position.reach])
        return _position_at(motion, stretch, share).position

    first, last = farthest(-1), farthest(1)
    return FaceWidth(motion.board.calculate(lambda a, b: b - a, first.reach, last.reach), (first, last))


def least_curvature(motion: FollowerMotion) -> LeastCurvature:
    """Two neighbouring normals cross at the centre of curvature."""
    board, flat = motion.board, motion.inversion.flat
    stretch, share = _peak(motion.stretches, lambda position, at: sharpness(position, at, flat=flat))
    before, sharpest, after = (_position_at(motion, stretch, share + step) for step in (-NEAR, 0, NEAR))
    with board.aside():
        centre = board.meet(before.position.normal, after.position.normal)
        return LeastCurvature(board.measure(centre, sharpest.position.contact), sharpest.turn)


def _peak(
    stretches: Sequence[EnvelopeStretch], height: Callable[[FollowerPosition, Samples], Any]
) -> tuple[EnvelopeStretch, float]:
    """The smooth stretch in which something is greatest, and the share of the way through it."""
    found = [(highest(partial(height, stretch.position)), stretch) for stretch in stretches if stretch.piece]
    greatest, stretch = max(found, key=lambda one: one[0].height)
    return stretch, greatest.share


def _position_at(motion: FollowerMotion, stretch: EnvelopeStretch, share: float) -> TurnedPosition:
    division = motion.division(stretch, share)
    return TurnedPosition(division.follower_position(motion.inversion), division.turn)
