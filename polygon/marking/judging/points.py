"""The verdict on a student's points, however they were found."""

import cmath
import math
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from polygon.errors import listed
from polygon.kernel.words import Symbol
from polygon.marking.judging.verdicts import CORRECT, REVIEW, Marked, tally, weigh
from polygon.marking.marker.diagnosis import Diagnosis, Fault
from polygon.marking.marker.drawn import Work, mark_work
from polygon.marking.marker.key import Key

ONLY_VELOCITY = "Only the velocity polygon was found, and marked."
SLIGHT = "A vector is just outside the tolerance, which may come from the reading of the page."
# A slip of no known kind that is out by less than this many tolerances may be the reader's own.
_CLEARLY = 1.4
# But no reader is out by both so many millimetres and this share, in a vector that it sees on its own.
_PLAIN_LENGTH, _PLAIN_SHARE = 6.0, 0.15
# The reader may be to blame for one that is out by less than this share, however fine the drawing is.
_SMALL = 0.05
# A line that is out by less than this may be true to a space diagram that was itself set out carelessly.
_ASKEW = math.radians(7)


class Outline(NamedTuple):
    """Where a polygon lies on the upright page: its points, and for each the vectors that lead to it.

    `zoom` is the marker's millimetres to one of the page's. Points are gathered as if all were in one figure, so
    one that is in a small polygon of its own is `drawn_at` another place.
    """

    diagram: str
    pole: complex
    points: Mapping[str, complex]
    strokes: Mapping[str, Sequence[tuple[Symbol, complex, complex]]]
    zoom: float = 1.0
    drawn_at: Mapping[str, complex] = {}


class Judged(NamedTuple):
    """A verdict on a drawing, and what it rests on. Multiplied by `turn`, the drawing's places are upright."""

    marked: Marked
    diagnosis: Diagnosis | None = None
    outlines: Sequence[Outline] = ()
    turn: complex = 1
    # The log-likelihood of the ink that the polygons account for.
    explained: float = 0.0
    # Whether the lines fit a mistake best, even if the points are all within the tolerance.
    is_suspect: bool = False


def is_slight(fault: Fault) -> bool:
    askew = fault.kind == "wrong-direction" and fault.due and abs(cmath.phase(fault.found / fault.due)) < _ASKEW
    is_small = fault.kind != "wrong-direction" and abs(fault.found - fault.due) < _SMALL * abs(fault.due)
    is_plain = fault.on_paper > _PLAIN_LENGTH and abs(fault.found - fault.due) > _PLAIN_SHARE * abs(fault.due)
    return fault.kind == fault.vague and ((fault.error < _CLEARLY and not is_plain) or is_small or bool(askew))


def judge_work(key: Key, work: Work, *, inferred: bool) -> tuple[Marked, Diagnosis]:
    """A needed point that is not among the student's is a doubt, unless it may be `inferred` from a later one."""
    polygons = {name: polygon for name, polygon in work.polygons.items() if key.standard.diagram in (None, name)}
    diagnosis = mark_work(key, work._replace(polygons=polygons))
    # Beside a clear mistake, a slight one is left to the teacher and not charged.
    clear = [fault for fault in diagnosis.faults if not is_slight(fault)]
    doubts = [SLIGHT] if 0 < len(clear) < len(diagnosis.faults) else []
    diagnosis = diagnosis._replace(faults=tuple(clear) or diagnosis.faults)
    # With no asks, a velocity polygon may stand alone.
    needed = [goal for goal in key.needed if key.asks or goal.diagram in (*polygons, key.needed[0].diagram)]
    shown = [goal for goal in key.goals if goal.diagram in polygons and goal.name in polygons[goal.diagram].points]
    unseen = [
        goal
        for goal in needed
        if goal not in shown
        and not (inferred and any(key.follows(one, goal) for one in shown if one.diagram == goal.diagram))
    ]
    faulted = [goal for goal in key.goals if any(fault.item == goal.symbol for fault in diagnosis.faults)]
    goals = [goal for goal in key.goals if goal in needed or goal in faulted]
    follows = [goal.symbol for goal in goals if any(key.follows(goal, one) for one in faulted)]
    weights = weigh(key, [goal.symbol for goal in goals])
    marked = tally(key, weights, diagnosis.faults, follows, [goal.symbol for goal in unseen])
    for diagram in dict.fromkeys(goal.diagram for goal in unseen):
        points = listed(key.narrator.plain(goal.fix.point) for goal in unseen if goal.diagram == diagram)
        lost = f"{points} could not be found in the {diagram} polygon."
        doubts.append(lost if diagram in polygons else f"No {diagram} polygon was found.")
    notes = [ONLY_VELOCITY] if len(needed) < len(key.needed) else []
    if unscaled := [name for name, polygon in polygons.items() if not polygon.stated]:
        what = f"the {unscaled[0]} polygon" if len(unscaled) == 1 else "the polygons"
        notes.append(f"No scale is known for {what}, so shapes were checked and magnitudes were not.")
        if any(fault.kind == "wrong-length" and fault.diagram in unscaled for fault in diagnosis.faults):
            notes.append("A length is judged by its ratio to the others, so the slip may be in one of those instead.")
    verdict = REVIEW if doubts and marked.verdict == CORRECT else marked.verdict
    return marked._replace(verdict=verdict, doubts=doubts, notes=notes), diagnosis
