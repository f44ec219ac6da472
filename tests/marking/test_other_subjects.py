"""Typed answers to cams, gears and synthesis. The right ones are as books print them."""

import pytest

import polygon
from tests.support.sweeps import quick


def marked(name, typed, **changes):
    (found,) = polygon.check(polygon.load(name, **changes), typed=typed).answers()["submissions"]
    return found


@quick(4)
@pytest.mark.parametrize(
    ("name", "right", "wrong"),
    [
        ("cam-offset-roller", {"v_O": "5 m/s", "a_O": 497.2, "a_R": "888 m/s^2", "phi_O": "41°"}, {"a_O": 250}),
        ("cam-flat-face", {"b_F": "3.2 cm"}, {"b_F": 16.4}),
        ("involute", {"l_P": 94}, {"l_P": 126}),
        ("gear-mesh", {"l_c": 52.3, "l_KP": 27.3, "s_c": "55.6 mm", "epsilon_c": 1.48, "T_min": 13}, {"l_c": 55.6}),
        ("gear-internal", {"v_max": "773 mm/s", "ε_c": 1.89}, {"v_max": 1.29}),
        ("epicyclic-compound", {"T_A": 64, "T_B": 62, "N_B": "4.2 rpm cw"}, {"N_B": "4.15 rpm ccw"}),
        ("epicyclic-compound", {"T_A": "64 teeth", "omega_B": "-0.434"}, {"T_A": 63}),
        ("epicyclic-sun-and-planet", {"N_C": 181.25, "M_A": "69.1 N m"}, {"M_A": 79}),
        ("freudenstein", {"l_AB": 156, "l_BC": 66, "l_CD": 133, "k_2": -0.751}, {"l_AB": 133}),
        ("freudenstein", {"k_2": -0.751}, {"k_2": "+0.751"}),
        ("synthesis-function", {"x_1": 1.2, "l_AB": 13.1, "l_BC": 26.8, "l_CD": 15.2}, {"x_1": 1}),
        ("synthesis-dyad", {"l_AB": 17.2, "l_CD": 28.5, "l_CE": 65.1}, {"l_CD": 65.1}),
        ("synthesis-poles", {"x_R12": -87, "y_R12": -50}, {"y_R12": 50}),
    ],
)
def test_right_answers_pass_and_a_wrong_one_does_not(name, right, wrong):
    assert marked(name, right)["verdict"] == "correct"
    found = marked(name, right | wrong)
    assert (found["verdict"], len(found["mistakes"])) == ("wrong", 1)


@pytest.mark.parametrize(("name", "typed"), [("synthesis-poles", {"l_AB": 55}), ("cam-knife-edge", {"a_O": 5})])
def test_an_answer_that_rests_on_a_free_choice_or_is_no_number_is_for_review(name, typed):
    found = marked(name, typed)
    assert (found["verdict"], "no one right number" in found["reasons"][0]) == ("review", True)


@pytest.mark.parametrize(
    ("name", "typed", "words"),
    [
        ("gear-mesh", {"l_a": 25.0}, "That is the value of l_r."),
        ("freudenstein", {"k_1": -0.64}, "wrong sense or sign. k_1 should be 0.640; yours is −0.64"),
        ("epicyclic-compound", {"T_A": 63}, "T_A should be 64; yours is 63."),
    ],
)
def test_a_mistake_is_told_in_the_subjects_own_terms(name, typed, words):
    assert words in marked(name, typed)["mistakes"][0]["message"]


def test_a_sense_that_the_problem_only_assumed_is_not_marked():
    assert marked("gear-train-compound", {"N_F": "375 cw"})["verdict"] == "wrong"
    assert marked("gear-train-compound", {"N_F": "375 ccw"}, **{"speeds.A": "100 rpm"})["verdict"] == "correct"
