"""The verdict on the fields of a worksheet's answer page."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from polygon.errors import listed
from polygon.kernel.words import Symbol
from polygon.marking.assignments.constructions import Radius
from polygon.marking.assignments.radius_marks import judge_radius
from polygon.marking.judging.values import Asked, judge_values
from polygon.marking.judging.verdicts import CORRECT, REVIEW, WRONG, Credit, Marked, tally, weigh
from polygon.marking.marker.diagnosis import Fault
from polygon.marking.marker.key import Key
from polygon.marking.marker.stated import Stated
from polygon.marking.readers.values import Value
from polygon.problem.linkage.asks import as_typed
from polygon.sheet.pages.answer_fields import AnswerField


class FieldReading(NamedTuple):
    """What a field's bubbles say, with a `number` in its own unit, or else `why` they were not read.

    With neither, the field is blank. `turning` is 1 for anticlockwise, -1 for clockwise, and 0 for no sense.
    """

    field: AnswerField
    number: float | None = None
    turning: int = 0
    why: str = ""

    def __str__(self) -> str:
        sense = {1: "ccw", -1: "cw", 0: ""}[self.turning]
        return f"{self.number:g} {self.field.unit} {sense}".strip()


def credit_name(ask: str) -> str:
    """An answer's credit is told from that of the point which it is measured to."""
    return f"the value of {ask}"


def judge_fields(key: Key, readings: Sequence[FieldReading], radii: Sequence[Radius] = ()) -> Marked:
    """A field that was not read has an `unseen` credit, and sends the page to review."""
    symbols, curved = {as_typed(symbol): symbol for symbol in key.answers}, {one.ask: one for one in radii}
    weights = {as_typed(symbol): weight for symbol, weight in weigh(key, key.answers).items()}
    own = [
        one
        for one in readings
        if one.field.ask in curved or key.standard.diagram in (None, key.answers[symbols[one.field.ask]].diagram)
    ]
    plain = [one for one in own if not one.why]
    marked = _judged(key, {symbols[one.field.ask]: one for one in plain if one.field.ask not in curved})
    for one in [one for one in plain if one.field.ask in curved]:
        marked = joined(marked, judge_radius(curved[one.field.ask], one.field.label, one.number, key.tolerance))
    unread = {one.field.ask: weights.get(one.field.ask, 1.0) for one in own if one.why}
    credits = [*marked.credits, *(Credit(ask, "unseen", weight) for ask, weight in unread.items())]
    doubts = [f"{one.field.label} was not read: {one.why}" for one in own if one.why]
    read = [f"{one.field.label} = {one}" for one in own if one.number is not None]
    total = total_weight(credits)
    return marked._replace(
        verdict=REVIEW if unread else marked.verdict,
        score=marked.score * (total - sum(unread.values())) / total if total else marked.score,
        credits=[one._replace(name=credit_name(one.name)) for one in credits],
        doubts=[*marked.doubts, *doubts],
        notes=[*marked.notes, *([f"The bubbles give {listed(read, most=len(read))}."] if read else [])],
    )


def _judged(key: Key, readings: dict[Symbol, FieldReading]) -> Marked:
    """Fields that were read or are blank, as if the problem asked for nothing else."""
    if values := [_value(one) for one in readings.values() if one.number is not None]:
        asks = tuple(ask for ask in key.problem.asks or readings if key.answered(ask) in readings)
        columns = [one.field.ask for one in readings.values()]
        return judge_values(replace(key.problem, asks=asks), values, columns, key.standard, Asked.PROBLEM)
    faults = [
        Fault("missing", key.answers[one].diagram, one, one, one, due=complex(Stated(key, one).due(key.true)[0]))
        for one in readings
    ]
    return tally(key, weigh(key, readings), faults, (), ()) if faults else Marked(CORRECT, 1.0)


def _value(reading: FieldReading) -> Value:
    """Three digits are finer than any drawing, so nothing is allowed for their rounding."""
    assert reading.number is not None
    return Value(reading.field.ask, str(reading), reading.number, turning=reading.turning)


def total_weight(credits: Sequence[Credit]) -> float:
    return sum(one.weight for one in credits)


def joined(first: Marked, second: Marked) -> Marked:
    """Two parts of one piece of work. Each credit keeps its weight."""
    parts = first, second
    verdict = next((one for one in (REVIEW, WRONG) if one in (first.verdict, second.verdict)), CORRECT)
    credits = [*first.credits, *second.credits]
    earned = sum(part.score * total_weight(part.credits) for part in parts)
    return Marked(
        verdict,
        earned / total_weight(credits) if total_weight(credits) else min(part.score for part in parts),
        [*first.mistakes, *second.mistakes],
        credits,
        [*first.doubts, *second.doubts],
        list(dict.fromkeys([*first.notes, *second.notes])),
    )
