"""Worded problems are set and marked as any other is."""

import csv
import math
import tomllib

import pytest

import polygon
from polygon.problem.text.source import catalogue
from tests.support import examples, pupil
from tests.support.files import DATA
from tests.support.homework import kinds, only
from tests.support.sweeps import quick


def verdict(problem, **typed):
    return only(polygon.check(problem, typed=typed))["verdict"]


def changed(write, name, **tables):
    return polygon.load(write(tomllib.loads(catalogue()[name].read_text()) | tables))


def test_typed_answers_of_motion_and_of_position_are_marked():
    ladder, engine = polygon.load("ladder"), polygon.load("crank-square-to-rod")
    speed = 2 / math.tan(math.radians(60))
    assert [verdict(ladder, v_Q=f"{speed:.3g} {way}") for way in ("down", "up")] == ["correct", "wrong"]
    angle = math.degrees(math.atan(2.4))
    assert [verdict(engine, theta_OA=round(one)) for one in (angle, angle + 10)] == ["correct", "wrong"]
    assert [verdict(engine, l_OB=length) for length in (260, 340)] == ["correct", "wrong"]


def test_a_question_with_no_speed_is_marked(write):
    problem = changed(write, "ladder", drivers={"PQ": {"angle": 120}}, ask=["s_P"])
    assert [verdict(problem, s_P=place) for place in (2.5, 4.33)] == ["correct", "wrong"]


def test_a_reversed_speed_is_named_when_it_was_given_for_a_pin(write):
    problem = changed(write, "crank-square-to-rod", position={"OA": {"angle": 90}})
    found = only(polygon.check(problem, typed={"v_B": "3 left"}))
    assert (found["verdict"], kinds(found)) == ("wrong", ["sense-reversed"])


def test_an_answer_that_rests_on_open_data_is_not_marked():
    problem = polygon.load(DATA / "worded" / "parallel-cranks.toml")
    assert verdict(problem, v_C=3.1) == "correct"
    with pytest.raises(polygon.PolygonError, match="a_C depends on the x of D"):
        verdict(problem, a_C=21)


@quick(1)
@pytest.mark.parametrize("mistake", [None, "coriolis-reversed"])
def test_a_simulated_drawing_is_marked_against_a_reworded_problem(write, mistake):
    changes = {"drivers": {"P": {"speed": "0.2π m/s cw"}}, "position": {"P": {"y": 300}}}
    changes["assembly"] = {"P": "right", "R": "above", "S": "left"}
    photo = write(pupil.plain_page(examples.slotted_lever(), 4, mistake, examples.QUICK).jpeg, "page.jpg")
    found = only(polygon.check(changed(write, "slotted-lever", **changes), photo))
    assert (found["verdict"], kinds(found)[:1]) == (("wrong", [mistake]) if mistake else ("correct", []))


def test_each_student_gets_their_own_facts(write):
    ranges = {"angle": {"choose": [110, 120, 130, 140]}, "speed": {"choose": ["1 m/s right", "3 m/s right"]}}
    roster = write("Student One\nStudent Two\nStudent Three", "roster.txt")
    problem = changed(write, "ladder", vary=ranges, ask=["v_Q", "s_P"])
    polygon.assign(problem, roster, roster.parent / "out", workers=1)
    rows = list(csv.DictReader((roster.parent / "out" / "variants.csv").read_text("utf-8-sig").splitlines()))
    assert len(rows) == 3
    for row in rows:
        slope, speed = math.radians(180 - float(row["angle"])), float(row["speed"].split()[0])
        found = [float(row["v_Q (m/s)"]), float(row["s_P (m)"])]
        assert found == pytest.approx([speed / math.tan(slope), 5 * math.cos(slope)], rel=1e-3)
