"""How steady the hand is that drew a page, from how truly its strokes keep their directions."""

import cmath
import math
import statistics
from collections.abc import Iterator, Mapping

from polygon.marking.drawing import FREEHAND, RULED, Drawing
from polygon.marking.marker import drawing_error
from polygon.marking.marker.key import place
from polygon.marking.tracing.beam_search import PolygonReading
from polygon.marking.tracing.ink import Ink

# A drawing program's lines are true, and its lengths are only rounded.
_PROGRAM = 0.45
# In radians: the most that any of a program's lines seems to be out, and the least turn that is a mistake.
_TRUE, _MISTAKE = math.radians(0.4), math.radians(9)
# The fewest strokes that tell anything, and in millimetres the shortest.
_FEWEST, _SHORTEST = 5, 18.0


def hand_seen(drawing: Drawing, ink: Ink, traces: Mapping[str, PolygonReading]) -> float:
    """As a multiple of a careful hand's errors. Ruled pencil is always given just those."""
    turns = [turn for trace in traces.values() for turn in _turns(ink, trace) if abs(turn) < _MISTAKE]
    if not drawing.is_bold or len(turns) < _FEWEST:
        return drawing.hand
    if max(map(abs, turns)) < _TRUE and drawing.hand == RULED and not drawing.slack:
        return _PROGRAM
    # The median of a normal error's size is about two thirds of its standard deviation.
    seen = 1.5 * statistics.median(map(abs, turns)) / drawing_error.SET_SQUARE
    return min(max(seen, drawing.hand), 1.25 * FREEHAND)


def _turns(ink: Ink, trace: PolygonReading) -> Iterator[float]:
    """From the direction that each long vector should have to that of its stroke."""
    for goal, finding in trace.found:
        for (chain, number), tail, head in finding.strokes:
            if abs(head - tail) > _SHORTEST and (line := ink.joining(tail, head, 2.0)):
                due = place(trace.reading[goal.fix.chains[chain][number].term.line].direction)
                yield cmath.phase((line.way / due) ** 4) / 4
