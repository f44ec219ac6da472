"""The ink that hangs from a polygon, and that a reading of it does not account for. Lengths are in millimetres."""

from collections.abc import Sequence

from polygon.marking.tracing.ink import REACH, WIDE, Ink, Ruled, log_likelihood, skew
from polygon.marking.tracing.readings import PolygonReading

# A line is firm if it has this weight and this length.
FIRM, _SHORTEST = 0.7, 10.0
# How near a line passes to a point that is on it, and how far past each end a line is often ruled.
_ON, _OVERSHOOT = 1.0, 20
# A line runs on if it has so much ink to spare, to an end that is so far from any point.
_SPARE, _LOOSE = 15, 12.0
# How far an arrowhead or a corner must be from every point to be left over.
_SPARE_TIP = 7.0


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


def loose_corners(ink: Ink, trace: PolygonReading) -> int:
    """How many corners a polygon has, at which no vector is read as ending.

    Pencil lines are ruled past their points, and may end together by chance. So there only the first vectors count,
    which set the scale.
    """
    points = trace.places()
    claimed = _claimed_lines(ink, trace) if ink.is_bold else [line for line, _ in trace.found[0][1].inked]
    firm = [line for line in ink.free if line.length > _SHORTEST and line.weight > FIRM]
    hanging = [line for line in firm if any(abs(end - at) < REACH for end in line.ends for at in points)]
    corners: list[complex] = []
    own = {*claimed, *hanging}
    for line in sorted(own if ink.is_bold else claimed, key=lambda line: line.number):
        for end in [end for end in line.ends if min(abs(end - at) for at in (*points, *corners)) > _SPARE_TIP]:
            others = [
                one for one in firm if one.number != line.number and min(abs(end - at) for at in one.ends) < REACH
            ]
            # A dimension stands square on its extension line, and touches no point.
            others = [one for one in others if one in own or skew(one.way, 1j * line.way) > WIDE]
            others = [one for one in others if not _measures(one, points)]
            if (
                others
                and not _measures(line, points)
                and (ink.tip_near(end) is not None or max(one.length for one in others) > 2 * _SHORTEST)
            ):
                corners.append(end)
    return len(corners)


def loose_ends(ink: Ink, trace: PolygonReading) -> int:
    """How many of the strokes that its vectors lie on go on past every point: to an arrowhead, or a long way."""
    points, ends = trace.places(), [end for line in _claimed_lines(ink, trace) for end in line.ends]
    gaps = ((min(abs(end - at) for at in points), ink.tip_near(end)) for end in ends)
    return sum(gap > (_OVERSHOOT + REACH if tip is None else _SPARE_TIP) for gap, tip in gaps)


def _measures(line: Ruled, points: Sequence[complex]) -> bool:
    """Whether it stands square off the join of two points, as a dimension that was not recognised would."""
    beside = [own for own in map(line.own, points) if abs(own.imag) > REACH]
    starts, ends = ([own for own in beside if abs(own.real - along) < REACH] for along in (0, line.length))
    return any(abs(start.imag - end.imag) < REACH for start in starts for end in ends)


def _claimed_lines(ink: Ink, trace: PolygonReading) -> list[Ruled]:
    return [ink.lines[number] for number, own in trace.claims.items() if own.bit_count() > _SPARE_TIP]
