"""The follower's velocity and acceleration, drawn under its displacement, with their peaks."""

from typing import NamedTuple, TypeAlias

import numpy as np

from polygon.kernel import Move, Point
from polygon.kernel.marks import MarkKind
from polygon.kernel.record import Answer, Curve
from polygon.kernel.words import Symbol, Unit, series
from polygon.methods.cams.displacement_diagram import COARSE, DisplacementDiagram
from polygon.methods.cams.envelope import Samples, points
from polygon.methods.cams.follower_motion import DividedStroke, FollowerMotion, RatePeak
from polygon.methods.common.result import Result
from polygon.problem.text.units import RAD_S, RAD_S2

# By each stroke's letter, its greatest velocity, acceleration and retardation. None is infinite, or needs a speed.
StrokePeaks: TypeAlias = dict[str, dict[str, Move[float] | None]]
# Of the cam's size: the height of each diagram, and the paper above it.
_BAND, _GAP = 0.5, 0.2


class _FollowerRate(NamedTuple):
    """`factor` turns a rate for a radian of the cam into this one."""

    order: int
    name: str
    letter: str
    unit: Unit
    factor: float


def draw_rates(displacement: DisplacementDiagram) -> StrokePeaks:
    motion = displacement.motion
    peaks: StrokePeaks = {divided.letter: {} for divided in motion.strokes}
    for rate in _rates(motion):
        _RateDiagram(displacement, rate, peaks).draw()
    return peaks


def _rates(motion: FollowerMotion) -> tuple[_FollowerRate, _FollowerRate]:
    """With no speed given, they are for each radian of the cam."""
    speed, units = motion.cam.speed, motion.units
    if speed:
        first, second = (RAD_S, RAD_S2) if motion.swings else (units.velocity, units.acceleration)
    else:
        base = Unit("rad", 1.0) if motion.swings else units.length
        first, second = Unit(f"{base.symbol}/rad", base.size), Unit(f"{base.symbol}/rad²", base.size)
        speed = 1.0
    return (
        _FollowerRate(1, "velocity", "omega" if motion.swings else "v", first, speed / motion.arm),
        _FollowerRate(2, "acceleration", "alpha" if motion.swings else "a", second, speed**2 / motion.arm),
    )


class _RateDiagram:
    """It adds the peaks that it finds to `peaks`."""

    def __init__(self, displacement: DisplacementDiagram, rate: _FollowerRate, peaks: StrokePeaks) -> None:
        self.displacement, self.rate, self.peaks = displacement, rate, peaks
        self.board, self.motion = displacement.board, displacement.motion
        samples, smooth = Samples(COARSE), [stretch for stretch in self.motion.stretches if stretch.piece]
        self.xs = np.concatenate([samples[stretch.division.ordinate.foot].real for stretch in smooth])
        self.ys = ys = np.concatenate([samples[stretch.division.rate(rate.order)] for stretch in smooth])
        low, high = (min(ys.min(), 0), max(ys.max(), 0)) if ys.any() else (-1.0, 1.0)
        band = _BAND * self.motion.size
        self.bottom = -rate.order * (_GAP * self.motion.size + band)
        self.top, self.scale = self.bottom + band, band / (high - low)
        self.zero = self.bottom - low * self.scale

    def draw(self) -> None:
        board, motion, rate = self.board, self.motion, self.rate
        with board.step_in(self.displacement.diagram):
            self._curve()
            if rate.order == 2:
                self._jumps()
            board.say(
                "The {name} is the {what}, {per}.",
                name=rate.name,
                what="slope of the displacement curve" if rate.order == 1 else "slope of the velocity curve",
                per="times the cam's speed" if motion.cam.speed else "for each radian of the cam, as no speed is given",
            )
            said = [self._peak(one, peak) for one in motion.strokes for peak in motion.peaks(one, rate.order)]
            board.say("At the peaks, {peaks}.", peaks=series(said))

    def _curve(self) -> None:
        board, motion, point, zero, owner = self.board, self.motion, self.motion.point, self.zero, self.rate.name
        board.ink(MarkKind.CHORD, point(0, zero), point(motion.width, zero))
        board.ink(MarkKind.TAG, point(motion.width, zero), point(0, zero), label=Symbol(self.rate.letter), owner=owner)
        for x in [*(motion.across * stroke.start for stroke in motion.cam.strokes), motion.width]:
            board.ink(MarkKind.GRID, point(x, self.bottom), point(x, self.top))
        curve = [Point(0.0, zero), *points(self.xs + 1j * (zero + self.scale * self.ys)), Point(motion.width, zero)]
        board.ink(MarkKind.AREA, point(0, zero), label=Curve((tuple(curve),), None), owner=owner)
        self.displacement.curve(curve, owner)

    def _jumps(self) -> None:
        """An arrow for the infinite acceleration wherever the speed jumps."""
        motion = self.motion
        for corner in [stretch for stretch in motion.stretches if not stretch.piece]:
            before, after = Samples(np.array([0.0, 1.0]))[corner.division.slope]
            x = motion.across * corner.division.turn.value
            ends = motion.point(x, self.zero), motion.point(x, self.top if after > before else self.bottom)
            self.board.ink(MarkKind.ABSOLUTE, *ends, label="∞", owner=self.rate.name)

    def _peak(self, divided: DividedStroke, peak: RatePeak) -> object:
        """Mark a peak, and list it as an answer. Gives its words."""
        board, rate, speed, point = self.board, self.rate, self.motion.cam.speed, self.motion.point
        symbol = Symbol("d" if peak.quantities == ("retardation",) else rate.letter, divided.letter)
        if peak.division is None:
            self.peaks[divided.letter] |= dict.fromkeys(peak.quantities)
            board.answers.append(Answer("motion", symbol, "∞", f"at each end of {divided.name}", topic="Peaks"))
            return symbol, " is infinite where the speed jumps"
        per_radian = peak.division.rate(rate.order)
        size = board.calculate(lambda own: abs(own) * rate.factor, per_radian)
        self.peaks[divided.letter] |= dict.fromkeys(peak.quantities, size if speed else None)
        value, where = rate.unit.measured(size.value), f"in {divided.name}"
        if rate.order == 2 and len(peak.quantities) == 1:
            where = f"{peak.quantities[0]} {where}"
        result = Result(size, rate.unit, signless=True) if speed else None
        board.answers.append(Answer("motion", symbol, value, where, topic="Peaks", result=result))
        x, y = peak.division.ordinate.foot.value.x, self.zero + self.scale * per_radian.value
        board.ink(MarkKind.TAG, point(x, y), point(x, self.zero), label=value, owner=rate.name)
        return symbol, " = ", value
