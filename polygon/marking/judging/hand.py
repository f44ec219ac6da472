"""How steady the hand is that drew a page, from how truly its strokes keep their directions."""

import cmath
import math
import statistics
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from polygon.marking.drawing import FREEHAND, RULED, Drawing
from polygon.marking.marker import drawing_error
from polygon.marking.marker.drawn import READING
from polygon.marking.marker.key import place
from polygon.marking.tracing.dimension_lines import count_dimensions
from polygon.marking.tracing.ink import Ink
from polygon.marking.tracing.readings import PolygonReading

# A drawing program's lines are true, and its lengths are only rounded.
_PROGRAM = 0.45
# A point is read to within so many millimetres, and this share of its strokes' width.
_FINEST, _OF_WIDTH = 0.1, 0.3
# In radians: the most that any of a program's lines seems to be out, and the least turn that is a mistake.
_TRUE, _MISTAKE = math.radians(0.4), math.radians(9)
# The fewest strokes that tell anything, and in millimetres the shortest.
_FEWEST, _SHORTEST = 5, 18.0
# So many dimension lines show that a program set the lengths out, even if its angles were taken by eye.
_DIMENSIONED = 2


class Hand(NamedTuple):
    """Its `errors` are a multiple of a careful hand's. Slack is any further doubt in its angles, in radians, and
    `reading` is how well a point can be read from its strokes, in millimetres."""

    errors: float
    slack: float
    reading: float = READING


def hand_seen(drawing: Drawing, ink: Ink, traces: Mapping[str, PolygonReading]) -> Hand:
    """Ruled pencil is always taken for a careful hand's."""
    turns = [abs(turn) for trace in traces.values() for turn in _turns(ink, trace) if abs(turn) < _MISTAKE]
    reading = _FINEST + _OF_WIDTH * drawing.ink_map.width if drawing.ink_map else READING * _PROGRAM**0.5
    if not drawing.is_bold or len(turns) < _FEWEST:
        return Hand(drawing.hand, drawing.slack, max(reading, READING))
    # The median of a normal error's size is about two thirds of its standard deviation.
    usual = 1.5 * statistics.median(turns)
    is_flat = drawing.hand == RULED and not drawing.slack
    if is_flat and (max(turns) < _TRUE or count_dimensions(drawing.segments) >= _DIMENSIONED):
        return Hand(_PROGRAM, max(turns) / 2, reading)
    return Hand(
        min(max(usual / drawing_error.SET_SQUARE, drawing.hand), 1.25 * FREEHAND), drawing.slack, max(reading, READING)
    )


def _turns(ink: Ink, trace: PolygonReading) -> Iterator[float]:
    """From the direction that each long vector should have to that of its stroke."""
    for goal, finding in trace.found:
        for (chain, number), tail, head in finding.strokes:
            if abs(head - tail) > _SHORTEST and (line := ink.joining(tail, head, 2.0)):
                due = place(trace.reading[goal.fix.chains[chain][number].term.line].direction)
                yield cmath.phase((line.way / due) ** 4) / 4
