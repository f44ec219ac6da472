"""Rubbing speeds, relative motion and points of no acceleration."""

import json

import pytest

from tests.support.files import DATA
from tests.support.growing import grow
from tests.support.sweeps import quick

EXPECTED = json.loads((DATA / "format-1" / "expected.json").read_text())


def vector(pair):
    return complex(*pair)


def test_rubbing_is_the_radius_times_the_relative_spin_of_each_pair_at_a_pin(solve):
    spin = {name: link["omega"] for name, link in EXPECTED["six-bar-slider"]["links"].items()}
    spin |= {"frame": 0, "block D": 0}
    answers = solve("six-bar-slider", **{"pins.B": 30, "pins.O": {"diameter": "3 cm"}, "pins.D": 30}).answers()
    assert [rub["pin"] for rub in answers["rubbing"]] == ["B", "B", "B", "D", "O"]
    for rub in answers["rubbing"]:
        assert rub["speed"] == pytest.approx(0.015 * abs(spin[rub["links"][0]] - spin[rub["links"][1]]))


def test_a_block_on_a_turning_guide_rubs_at_the_guides_spin(solve):
    spin = EXPECTED["slotted-lever"]["links"]
    speed = solve("slotted-lever", **{"pins.P": 20}).answers()["rubbing"][0]["speed"]
    assert speed == pytest.approx(0.01 * abs(spin["OP"]["omega"] - spin["AR"]["omega"]))


@pytest.mark.parametrize(
    ("name", "link"), [("four-bar", "BC"), ("four-bar", "CD"), ("slider-crank", "BA"), ("trammel", "AB")]
)
def test_the_point_of_no_acceleration_has_none(solve, name, link):
    rates, first = EXPECTED[name]["links"][link], EXPECTED[name]["points"][link[0]]
    arm = vector(solve(name, ask=[f"zero_{link}"]).answers()["zero_acceleration"][link]) - vector(first["position"])
    assert vector(first["acceleration"]) == pytest.approx(-complex(-(rates["omega"] ** 2), rates["alpha"]) * arm)


def test_a_link_that_only_translates_has_no_such_point(solve):
    solution = solve("coupled-wheels", ask="zero_BC")
    assert solution.answers()["zero_acceleration"] == {"BC": None}
    assert "Zero acceleration on BC: none" in str(solution)


@quick(5)
@pytest.mark.parametrize("seed", range(25))
def test_motion_relative_to_a_link_is_what_the_oracle_sees_from_it(solve, seed):
    tables, oracle = grow(seed)
    link = oracle.links[-1]
    sliding = [slider[0] for slider in oracle.machine.sliders if slider[3] == link]
    point = next(name for name in oracle.machine.at if name not in oracle.machine.bodies[link] + sliding)
    (found,) = solve(tables | {"ask": [f"v_{point}/{link}", f"a_{point}/{link}"]}).answers()["relative"]
    seen = oracle.seen_from(link, point)
    assert vector(found["velocity"]) == pytest.approx(seen.v, rel=1e-8, abs=1e-8)
    assert vector(found["acceleration"]) == pytest.approx(seen.a, rel=1e-8, abs=1e-8)
    assert vector(found["coriolis"]) == pytest.approx(2j * oracle.angle(link).v * seen.v, rel=1e-8, abs=1e-8)


def test_a_coincident_point_moves_with_its_guide(solve):
    case = EXPECTED["slotted-lever"]
    found = solve("slotted-lever").answers()["coincident"]["Q"]
    assert (found["on"], found["under"]) == ("AR", "P")
    assert vector(found["velocity"]) == pytest.approx(
        1j * case["links"]["AR"]["omega"] * vector(case["points"]["P"]["position"])
    )


@pytest.mark.parametrize(
    ("ask", "line"),
    [
        ("v_SR", "v_SR = 0.179 m/s"),
        ("v_Q", "v_Q = 0.453 m/s"),
        ("v_A", "v_A = 0 m/s"),
        ("v_RA", "v_R = 0.580 m/s"),
        ("omega_PO", "ω_OP = 6.28 rad/s clockwise"),
        ("alpha_OP", "α_OP = 0 rad/s²"),
        ("v_P/AR", "v_P/AR = 0.436 m/s"),
        ("v_R/AR", "v_R/AR = 0 m/s"),
        ("a_S/frame", "a_S = 1.67 m/s² to the left, slowing"),
        ("coriolis_P", "a^c_P/AR = 1.26 m/s²"),
        ("coriolis_S", "a^c_S = 0 m/s²"),
    ],
)
def test_what_is_asked_is_answered_once_and_starred(solve, ask, line):
    (starred,) = [row for row in str(solve("slotted-lever", ask=[ask])).splitlines() if row.startswith("*")]
    assert line in starred
