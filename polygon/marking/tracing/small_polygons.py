"""Where a student may have gone on with a polygon, if they draw a small one for each equation."""

from collections.abc import Iterator
from itertools import permutations
from typing import NamedTuple

from polygon.marking.marker.key import Goal, place
from polygon.marking.tracing.ink import REACH, Ink, Ruled, unit
from polygon.marking.tracing.readings import PolygonReading, SmallPolygon
from polygon.marking.tracing.strokes import Spot

# The costs of going back to an earlier figure, of starting a new one, and of giving that another scale.
_RETURN, _NEW, _NEW_SCALE = 0.5, 3.0, 4.0
# Scales that differ by less than the first share are one. None is more than so many times another.
_SAME_SCALE, _MOST_ZOOM = 0.06, 2.6
# In millimetres: the shortest vector that can start a figure, and the least distance from its pole to another figure.
_SHORTEST, _APART = 8.0, 10.0
# The share of a vector that must be inked.
_INKED = 0.8
_MOST_FIGURES = 5


class NextFigure(NamedTuple):
    """A figure to go on in, the cost of that, and the ink of the vector that starts it."""

    figure: SmallPolygon
    cost: float
    inked: tuple[tuple[Ruled, int], ...] = ()


def next_figures(ink: Ink, trace: PolygonReading, goal: Goal, turn: float) -> list[NextFigure]:
    """Besides the figure that was last drawn in. `turn` is the doubt in a line's direction."""
    earlier = {id(figure): figure for figure in trace.figures if figure is not trace.figure}
    fresh = sorted(_fresh(ink, trace, goal, turn), key=lambda one: one.cost)[:_MOST_FIGURES]
    return [*(NextFigure(figure, _RETURN) for figure in earlier.values()), *fresh]


def _fresh(ink: Ink, trace: PolygonReading, goal: Goal, turn: float) -> Iterator[NextFigure]:
    """A new figure starts with the vector of the point that the equation is written from."""
    starts = goal.fix.base or [chain[0].tail for chain in goal.fix.chains]
    base = max(starts, key=lambda start: abs(place(trace.reading[start])))
    vector, taken = place(trace.reading[base]), trace.places()
    if not abs(vector) / trace.per_mm > _SHORTEST:
        return
    for line in ink.along(unit(vector), 3 * turn):
        ends = line.origin, line.at(line.length)
        found: list[tuple[complex, complex]] = []
        for pole, head in permutations(ink.places(line), 2) if line.length > _SHORTEST else ():
            length = ((head - pole) / unit(vector)).real
            zoom = length * trace.per_mm / abs(vector)
            is_same = abs(zoom - 1) < _SAME_SCALE
            is_whole = all(min(abs(at - end) for end in ends) < REACH for at in (pole, head))
            if not (is_same or (is_whole and 1 / _MOST_ZOOM < zoom < _MOST_ZOOM)):
                continue
            inked = line.inked(pole, head)
            is_free = min(abs(pole - at) for at in taken) > _APART and not inked & trace.claims.get(line.number, 0)
            is_new = all(abs(pole - one) + abs(head - other) > REACH for one, other in found)
            if is_free and is_new and inked.bit_count() > _INKED * length:
                found.append((pole, head))
                figure = SmallPolygon(Spot(pole), abs(vector) / length, {base.index: Spot(head)})
                cost = _NEW + (abs(zoom - 1) / _SAME_SCALE if is_same else _NEW_SCALE) + (0.0 if is_whole else _RETURN)
                yield NextFigure(figure, cost, ((line, inked),))
