"""Which way a mechanism is put together, and where its driver's angle counts from."""

import math

import pytest

from polygon import PolygonError
from tests.support.files import engine, four_bar

# With B at (0, 30) and D at (40, 0), links of 40 and 30 put C at one of these.
OPEN, CROSSED = [0.04, 0.03], [0.0112, -0.0084]


def place(solution, name):
    return pytest.approx(solution.answers()["points"][name]["position"])


@pytest.mark.parametrize(
    ("hint", "expected"),
    [("above", OPEN), ("Right", OPEN), ("below", CROSSED), ("left", CROSSED), ([0, 0], CROSSED), ([99, 9], OPEN)],
)
def test_a_hint_picks_one_of_two_places(solve, hint, expected):
    solution = solve(four_bar(30, 40, 30, 40, 90, hint))
    assert place(solution, "C") == expected
    assert solution.notes == []


def test_with_no_hint_the_open_assembly_is_taken_and_the_note_gives_the_other(solve):
    solution = solve(four_bar(30, 40, 30, 40, 90, None))
    assert place(solution, "C") == OPEN
    assert solution.notes == [
        'C has no assembly hint, so the open assembly is drawn. For the other, put C = "below" under [assembly].'
    ]


def test_a_hint_that_fits_both_places_is_noted(solve):
    assert "fits both" in solve(engine(hint="above")).notes[0]


def test_a_hint_on_a_carried_point_places_its_link(solve):
    tables = four_bar(30, 40, 30, 40, 90) | {"points": {"E": {"on": "DC", "from": "D", "distance": -10}}}
    assert place(solve(tables | {"assembly": {"E": "above"}}), "C") == CROSSED


def test_an_unhinted_dyad_turns_over_so_that_later_links_can_meet(solve):
    later = {"links.CE": 10, "links.FE": 10, "fixed.F": [10, -20], "assembly.E": "left"}
    solution = solve(four_bar(30, 40, 30, 40, 90, None), **later)
    assert place(solution, "C") == CROSSED
    assert "suits the links after it" in solution.notes[0]
    with pytest.raises(PolygonError, match="CE and FE cannot meet"):
        solve(four_bar(30, 40, 30, 40, 90, "above"), **later)


def test_coordinates_of_a_later_point_choose_among_all_its_places(solve):
    later = {"links.CE": 50, "sliders.E": {"through": [0, 0]}, "assembly.E": [-38, 0]}
    assert place(solve(four_bar(30, 40, 30, 40, 90, None), **later), "C") == CROSSED


def test_a_lever_with_no_hint_reaches_towards_its_block_whichever_way_it_is_named(solve):
    for name in ("AR", "RA"):
        tables = {
            "fixed": {"A": [0, 0], "O": [0, 250]},
            "links": {"OP": 100, name: 400},
            "sliders": {"P": {"on": "AR"}},
            "drivers": {"OP": {"angle": 90, "speed": "1 rpm cw"}},
        }
        assert place(solve(tables), "R") == [0, 0.4]


OFFSET_IDC, OFFSET_ODC = math.degrees(math.asin(50 / 400)), 180 + math.degrees(math.asin(50 / 200))


@pytest.mark.parametrize(
    ("angle", "sense", "guide", "hint", "degrees"),
    [
        ("45 deg from IDC", "ccw", {}, "right", 45),
        ("45 deg from IDC", "cw", {}, "right", 315),
        ("45° from I.D.C.", "cw", {}, "left", 135),
        ("45 from odc", "ccw", {}, "right", 225),
        ("30 deg past top dead centre", "cw", {"angle": 90}, "above", 60),
        ("30 deg from BDC", "cw", {"angle": 90}, "below", 60),
        ("30 deg ccw from IDC", "cw", {}, "right", 30),
        ("IDC", "cw", {"offset": 50}, "right", OFFSET_IDC),
        ("10 deg from ODC", "ccw", {"offset": 50}, "right", OFFSET_ODC + 10),
    ],
)
def test_an_angle_from_a_dead_centre(solve, angle, sense, guide, hint, degrees):
    answers = solve(engine(angle, guide, hint, speed=f"60 rpm {sense}")).answers()
    assert math.degrees(answers["links"]["OA"]["angle"]) == pytest.approx(degrees)


@pytest.mark.parametrize(("guide", "slot", "degrees"), [(0, 90, 30), (180, 90, 210), (0, -90, 30), (0, 60, 0)])
def test_a_yoke_has_dead_centres_too(solve, guide, slot, degrees):
    answers = solve("scotch-yoke", angle="30 deg from IDC", **{"sliders.YC.angle": guide, "sliders.P.angle": slot})
    assert math.degrees(answers.answers()["links"]["OP"]["angle"]) == pytest.approx(degrees, abs=1e-9)


@pytest.mark.parametrize(("angle", "degrees"), [("120 deg ccw from OA", 30), ("60° clockwise from ao", 30)])
def test_an_angle_from_two_fixed_points(solve, angle, degrees):
    assert math.degrees(solve("slotted-lever", angle=angle).answers()["links"]["OP"]["angle"]) == pytest.approx(degrees)


def test_a_dead_centre_needs_a_piston(solve):
    with pytest.raises(PolygonError, match="IDC needs a piston"):
        solve("four-bar", angle="30 deg from IDC")
