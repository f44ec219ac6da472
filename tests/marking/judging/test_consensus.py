"""Which of several readings of a picture gives the verdict."""

import pytest

from polygon.kernel.words import Symbol
from polygon.marking.drawing import Drawing
from polygon.marking.judging import consensus
from polygon.marking.judging.points import Judged
from polygon.marking.judging.verdicts import review
from polygon.marking.marker.diagnosis import Diagnosis, Fault


def reading(verdict, explained, wrong_at=None):
    point = Symbol("acceleration", wrong_at)
    faults = (Fault("radial-reversed", "acceleration", point, point, point),) if wrong_at else ()
    marked = review("it is not sure.")
    marked = marked if verdict == "review" else marked._replace(verdict=verdict, doubts=[])
    return Judged(marked, Diagnosis(None, faults=faults), explained=explained)


def decide(monkeypatch, *readings):
    """The verdict, and how many readings it took."""
    waiting = list(readings)
    monkeypatch.setattr(consensus, "judge_drawing", lambda *_: waiting.pop(0))
    others = [lambda: Drawing([])] * (len(readings) - 1)
    return consensus.judge_readings(None, Drawing([]), None, others, None).marked.verdict, len(readings) - len(waiting)


def test_two_readings_that_agree_are_enough(monkeypatch):
    right, wrong = reading("correct", 80), reading("wrong", 80, "C")
    assert decide(monkeypatch, right, reading("correct", 78), wrong) == ("correct", 2)
    assert decide(monkeypatch, wrong, reading("wrong", 78, "C"), right) == ("wrong", 2)


@pytest.mark.parametrize("order", [1, -1])
@pytest.mark.parametrize(
    ("readings", "verdict"),
    [
        pytest.param([("wrong", 60, "C"), ("correct", 95)], "correct", id="the far fuller one is right"),
        pytest.param([("wrong", 95, "C"), ("correct", 60)], "wrong", id="the far fuller one is wrong"),
        pytest.param([("wrong", 92, "C"), ("correct", 95)], "review", id="they are about as full"),
        pytest.param([("review", 110, "C"), ("correct", 95)], "review", id="a fuller one has doubts"),
        pytest.param([("wrong", 80, "C"), ("review", 79, "C")], "wrong", id="the same point is at fault"),
        pytest.param([("wrong", 80, "C"), ("review", 79, "E")], "review", id="other points are at fault"),
    ],
)
def test_the_reading_that_accounts_for_most_ink_decides(monkeypatch, readings, verdict, order):
    assert decide(monkeypatch, *(reading(*one) for one in readings[::order]))[0] == verdict


def test_two_verdicts_of_wrong_do_not_outweigh_a_reading_as_full_that_finds_no_mistake(monkeypatch):
    readings = reading("review", 60), reading("wrong", 63, "B"), reading("wrong", 52, "B")
    assert decide(monkeypatch, *readings) == ("review", 3)
