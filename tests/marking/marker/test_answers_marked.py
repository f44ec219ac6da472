"""Typed answers, against values that books print and slips worked by hand."""

import math
import random

import pytest

import polygon
from tests.support.files import engine
from tests.support.homework import kinds, only
from tests.support.sweeps import sweep

# Measured from real hand drawings.
PRINTED = {
    "four-bar": "v_C=0.385 v_C=0.378 omega_CD=4.8 omega_CD=4.72",
    "four-bar-offset-points": "alpha_BC=34.09 alpha_DC=79.11 a_E=5.15 a_F=4.42 a_G=3.9",
    "slider-crank": "v_A=4 v_D=4.1 a_D=117 omega_BA=5.67 alpha_BA=171.67",
    "slider-crank-offset": "a_B=72 a_E=236 alpha_AB=104",
    "six-bar-slider": "v_D=1.6 omega_BD=36.96",
    "slotted-lever": "v_S=0.64 a_S=1.55",
    "whitworth": "v_S=0.8 v_P/QT=0.85 omega_RS=1.92",
    "scotch-yoke": "a_Y=20.5 a_P/YC=4.75",
    "slider-on-turning-rod": "a_P=47.5",
    "rotary-engine": "a_P/AR=390 alpha_OP=288.5",
}


def mark(name, typed, **options):
    problem = polygon.load(name) if isinstance(name, str) else name
    return only(polygon.check(problem, typed=typed, **options))


@pytest.mark.parametrize(("name", "value"), [(name, one) for name, values in PRINTED.items() for one in values.split()])
def test_what_books_measured_by_hand_passes(name, value):
    assert mark(name, dict([value.split("=")]))["verdict"] == "correct"


def test_the_books_misprint_fails():
    assert mark("whitworth", {"omega_RS": "0.92"})["verdict"] == "wrong"


def test_a_well_fixed_value_that_is_a_tenth_out_fails_and_is_not_given_a_name():
    assert kinds(mark("four-bar", {"v_C": 0.3828 * 1.1})) == ["wrong-value"]


# The rod has ω = 6, α = −20; the block is at 1.5, with v = 4 and a = 10. So along it 10 − 54, and across it 48 − 30.
@pytest.mark.parametrize(
    ("along", "across", "kind"),
    [
        (10 - 54, -30, "coriolis-omitted"),
        (10 - 54, 24 - 30, "coriolis-halved"),
        (10 - 54, -48 - 30, "coriolis-reversed"),
        (10, 48 - 30, "radial-omitted"),
        (10 + 54, 48 - 30, "radial-reversed"),
        (10 - 54, 48, "tangential-omitted"),
    ],
)
def test_a_part_that_is_wrong_is_named_from_the_sum(along, across, kind):
    typed = f"{math.hypot(along, across):.3g} m/s^2 at {math.degrees(math.atan2(across, along)):.0f} deg"
    assert kinds(mark("slider-on-turning-rod", {"a_P": typed})) == [kind]


def test_rpm_taken_for_rad_per_second_costs_once():
    k = 60 / math.tau
    found = mark("four-bar", {"v_C": 0.3828 * k, "omega_CD": 4.785 * k, "alpha_CD": 56.88 * k * k})
    assert (kinds(found), found["score"]) == (["rpm-as-rad"], pytest.approx(2 / 3))


def test_millimetres_taken_for_metres_cost_once():
    found = mark("slider-crank", {"v_A": 3931, "v_D": 3995, "a_D": 117300, "omega_BA": 5.64})
    assert (kinds(found), found["score"]) == (["unit-slip"], 0.75)


def test_what_follows_from_a_wrong_value_keeps_its_marks():
    followed = mark("four-bar", {"v_C": 0.29, "omega_CD": 0.29 / 0.08})
    unrelated = mark("four-bar", {"v_C": 0.29, "omega_CD": 6.4})
    assert (kinds(followed), followed["score"], unrelated["score"]) == (["wrong-value"], 0.5, 0)


def test_the_other_assembly_is_known_by_its_answers(write):
    # With the crank at 60°, the piston's speed is ωr sin θ (1 ± r cos θ / √(l² − r² sin² θ)).
    speed = math.sin(math.pi / 3) * (1 - 50 / math.sqrt(300**2 - 7500))
    assert kinds(mark(polygon.load(write(engine(hint="right"))), {"v_B": f"{speed:.3f}"})) == ["wrong-assembly"]


@pytest.mark.parametrize(
    ("typed", "expected"),
    [
        ({"omega_CD": "4.8"}, []),
        ({"omega_DC": "4.8 cw"}, []),
        ({"omega_CD": "-4.8"}, []),
        ({"omega_CD": "45.7 rpm"}, []),
        ({"omega_CD": "+4.8"}, ["sense-reversed"]),
        ({"omega_CD": "4.8 anticlockwise"}, ["sense-reversed"]),
        ({"v_C": "383 mm/s to the right"}, []),
        ({"v_C": "0.383 at 350°"}, []),
        ({"v_C": "0.383 to the left"}, ["sense-reversed"]),
        ({"v_C": "0.383 at 80°"}, ["wrong-direction"]),
        ({"v_C": "0"}, ["wrong-value"]),
        ({"v_A": "0"}, []),
    ],
)
def test_units_and_senses_are_marked_when_they_are_given(typed, expected):
    found = mark("four-bar", typed)
    assert (found["verdict"], kinds(found)) == ("wrong" if expected else "correct", expected)


@pytest.mark.parametrize("typed", [{"v_C": "fast"}, {"v_C": "0.38 rad/s"}, {"v_Z": "1"}, {"v_C": "1,250"}])
def test_an_answer_that_cannot_be_read_is_for_review(typed):
    found = mark("four-bar", typed)
    assert found["verdict"] == "review"
    assert next(iter(typed)) in found["reasons"][0]


def test_a_shallow_crossing_earns_more_room(write):
    def verdict(rod):
        problem = polygon.load(write(engine(82, rod=rod, hint="right")))
        sine, cosine = math.sin(math.radians(82)), math.cos(math.radians(82))
        return mark(problem, {"v_B": 1.08 * sine * (1 + 100 * cosine / math.sqrt(rod**2 - (100 * sine) ** 2))})[
            "verdict"
        ]

    assert (verdict(400), verdict(101)) == ("wrong", "correct")


def test_a_teacher_can_set_the_tolerance_and_the_weights():
    typed = {"v_C": 0.3828 * 1.03, "alpha_CD": 56.88}
    assert mark("four-bar", typed)["verdict"] == "correct"
    assert mark("four-bar", typed, tolerance="2%")["score"] == 0.5
    assert mark("four-bar", typed, tolerance="2%", weights={"acceleration": 3})["score"] == 0.75
    assert mark("four-bar", typed, tolerance="2%", weights={"v_C": 4})["score"] == 0.2
    assert mark("four-bar", {"v_C": 0.3828 * 1.18}, tolerance="20%")["verdict"] == "correct"


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"tolerance": "5"}, "percentage"),
        ({"weights": {"v_Z": 1}}, '"Z" is not a point'),
        ({"weights": {"velocity": -1}}, "a weight should be"),
        ({"diagram": "speed"}, "no polygon called"),
    ],
)
def test_a_bad_rubric_is_an_error_and_not_a_review(options, words):
    with pytest.raises(polygon.PolygonError, match=words):
        mark("four-bar", {"v_C": 1}, **options)


@sweep
def test_values_that_are_wrong_at_random_are_seldom_given_a_name():
    dice, exact = random.Random(5), {"v_S": 0.6356, "a_S": 1.671, "alpha_RS": 2.80}
    problem, named = polygon.load("slotted-lever"), []
    for name in [*exact] * 10:
        factor = dice.choice([dice.uniform(0.3, 0.7), dice.uniform(1.4, 3)])
        found = mark(problem, {**exact, name: f"{exact[name] * factor:.3g}"})
        assert found["verdict"] != "correct"
        named += [kind for kind in kinds(found) if kind != "wrong-value"]
    assert len(named) <= 3


def test_hints_withhold_the_answer():
    plain, hinted = (mark("four-bar", {"v_C": 0.2}, hints=hints)["mistakes"][0]["message"] for hints in (False, True))
    assert "0.383" in plain
    assert plain.startswith(hinted)
    assert "0.38" not in hinted
