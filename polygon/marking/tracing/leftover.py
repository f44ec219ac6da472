"""The ink that hangs from a polygon, and that a reading of it does not account for. Lengths are in millimetres."""

from collections.abc import Sequence

from polygon.marking.tracing.ink import REACH, Ink, log_likelihood
from polygon.marking.tracing.readings import PolygonReading

# A line is firm if it has this weight and this length.
FIRM, _SHORTEST = 0.7, 10.0
# How near a line passes to a point that is on it, and how far past each end a line is often ruled.
_ON, _OVERSHOOT = 1.0, 20
# A line runs on if it has so much ink to spare, to an end that is so far from any point.
_SPARE, _LOOSE = 15, 12.0
# How far an arrowhead must be from every point to be left over, and the shortest line that makes a corner with it.
_SPARE_TIP = 8.0


def leftover(ink: Ink, trace: PolygonReading, others: Sequence[PolygonReading]) -> float:
    """The firm ink that nothing accounts for, as a share of what is accounted for."""
    points = trace.places()
    firm = [line for line in ink.free if line.length > _SHORTEST and line.weight > FIRM]
    firm = [line for line in firm if not any(one.claims.get(line.number) for one in others)]
    total, loose = 0.0, []
    for line in firm:
        on = [at for at in points if abs(line.own(at).imag) < _ON and line.reaches(at)]
        own = trace.claims.get(line.number, 0)
        if on:
            own |= line.inked(on[0], max(on, key=lambda at: abs(at - on[0])))
        spare = (line.ink & ~own).bit_count() - (2 * _OVERSHOOT if own else 0)
        if (on or own) and spare > 0:
            total += float(log_likelihood(spare))
        if own and (line.ink & ~own).bit_count() > _SPARE:
            loose += [(line, end) for end in line.ends if min(abs(end - at) for at in points) > _LOOSE]
    # A line that runs on to where another starts is no mere overshoot.
    for line in [line for line in firm if line.number not in trace.claims]:
        if any(abs(tip - end) < REACH for other, tip in loose if other is not line for end in line.ends):
            total += 2 * float(log_likelihood(line.length))
    return total / max(ink.log_likelihood(trace.claims), 1.0)


def stops_short(ink: Ink, trace: PolygonReading) -> bool:
    """Whether the stroke of a vector goes on to an arrowhead at a corner, where no vector is read as ending."""
    points = trace.places()
    spare = [tip for tip in ink.tips if min(abs(tip - at) for at in points) > _SPARE_TIP]
    corners = [line for line in ink.free if line.length > _SPARE_TIP]
    spare = [tip for tip in spare if sum(abs(tip - end) < REACH for line in corners for end in line.ends) > 1]
    lines = [ink.lines[number] for number, own in trace.claims.items() if own.bit_count() > _SPARE_TIP]
    return any(abs(tip - end) < _ON for line in lines for end in line.ends for tip in spare)
