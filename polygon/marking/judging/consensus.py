"""One verdict from several readings of a picture, which differ in what they take for ink.

Thin ink parts strokes that run together, and thick ink mends broken ones. The reading that accounts for the most ink is
nearly always the right one. So it decides, unless one that is about as full says otherwise.
"""

from collections.abc import Callable, Sequence
from enum import Enum, auto
from typing import TypeAlias

from polygon.marking.drawing import Drawing
from polygon.marking.judging.pages import judge_drawing
from polygon.marking.judging.points import Judged, is_slight
from polygon.marking.judging.verdicts import REVIEW
from polygon.marking.marker.key import Key
from polygon.marking.tracing import PagePriors

# A reading accounts for as much ink as another if its log-likelihood is less than this behind.
_AS_FULL = 6.0
_UNSTEADY = "The verdict changes when the picture is read a little differently."

Reader: TypeAlias = Callable[[], Drawing]


class _Finds(Enum):
    """What a reading finds, whether or not it is sure enough for a verdict."""

    NO_POLYGON = auto()
    NO_MISTAKE = auto()
    A_SLIGHT_MISTAKE = auto()
    A_MISTAKE = auto()


def judge_readings(
    key: Key, drawing: Drawing, priors: PagePriors, others: Sequence[Reader], fallback: Reader | None
) -> Judged:
    """The `others` are read until they agree. If they give no verdict, the `fallback` reader may find one."""
    readings = [judge_drawing(key, drawing, priors)]
    for read in others:
        readings.append(judge_drawing(key, read(), priors))
        if _are_agreed(readings):
            break
    judged = _consensus(readings)
    if not fallback or (judged.marked.verdict != REVIEW and (drawing.is_bold or not judged.marked.doubts)):
        return judged
    other = judge_drawing(key, fallback(), priors)
    if judged.marked.verdict != REVIEW:
        return other if _is_fuller(other, judged) else judged
    # Pencil is read with fewer checks than bold ink, so it may only add to what that reading has found.
    is_at_odds = drawing.is_bold and _finds(judged) not in (_Finds.NO_POLYGON, _finds(other))
    return judged if other.marked.verdict == REVIEW or is_at_odds or _overturns(judged, other) else other


def _finds(judged: Judged) -> _Finds:
    if judged.diagnosis is None:
        return _Finds.NO_POLYGON
    if not all(map(is_slight, judged.diagnosis.faults)):
        return _Finds.A_MISTAKE
    return _Finds.A_SLIGHT_MISTAKE if judged.diagnosis.faults or judged.is_suspect else _Finds.NO_MISTAKE


def _are_agreed(readings: Sequence[Judged]) -> bool:
    """Whether all find the same, and there is a sure verdict. It takes two to be sure of a mistake."""
    found, best = set(map(_finds, readings)), _consensus(readings).marked
    if found == {_Finds.A_MISTAKE} and sum(one.marked.verdict != REVIEW for one in readings) < 2:
        return False
    return found == {_Finds.NO_POLYGON} or (len(found) == 1 and best.verdict != REVIEW and not best.doubts)


def _consensus(readings: Sequence[Judged]) -> Judged:
    fullest = sorted(readings, key=lambda one: -one.explained)
    decided = [one for one in fullest if one.marked.verdict != REVIEW]
    standing = [one for one in decided if _stands(one, [other for other in readings if other is not one])]
    if standing:
        sure = [one for one in standing if not one.marked.doubts and not _is_fuller(standing[0], one)]
        return (sure or standing)[0]
    best = fullest[0]
    if best.marked.verdict == REVIEW:
        return best
    return best._replace(marked=best.marked._replace(verdict=REVIEW, doubts=[_UNSTEADY]))


def _stands(verdict: Judged, others: Sequence[Judged]) -> bool:
    """Nothing overturns it, and either another reading bears it out or no other is nearly as full."""
    agreeing = [other for other in others if _bears_out(other, verdict)]
    # Work is seldom found right by chance. So twice outweighs a reading that is not sure, unless that is fuller.
    if _finds(verdict) is _Finds.NO_MISTAKE and any(other.marked.verdict != REVIEW for other in agreeing):
        others = [one for one in others if one.marked.verdict != REVIEW or _is_fuller(one, verdict)]
    if any(_overturns(other, verdict) for other in others):
        return False
    if all(_is_fuller(verdict, other) for other in others):
        return True
    return bool(agreeing) and all(_bears_out(other, verdict) for other in others if _is_fuller(other, verdict))


def _is_fuller(one: Judged, other: Judged) -> bool:
    return one.explained > other.explained + _AS_FULL


def _bears_out(other: Judged, verdict: Judged) -> bool:
    """A misread page always seems to have mistakes, so it must be the same point that is at fault."""
    if _finds(verdict) is _Finds.NO_MISTAKE:
        return _finds(other) is _Finds.NO_MISTAKE
    first, second = (
        {fault.item for fault in one.diagnosis.faults} if one.diagnosis else set() for one in (other, verdict)
    )
    return _finds(other) is _Finds.A_MISTAKE and bool(first & second)


def _overturns(other: Judged, verdict: Judged) -> bool:
    """A reading that has lost much of the drawing says nothing against another."""
    if _finds(other) in (_Finds.NO_POLYGON, _finds(verdict)):
        return False
    if _finds(other) is _Finds.A_SLIGHT_MISTAKE:
        return _finds(verdict) is _Finds.NO_MISTAKE and other.explained > verdict.explained
    return not _is_fuller(verdict, other)
