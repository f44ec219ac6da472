import math

import pytest

from polygon import PolygonError
from tests.support.files import four_bar


@pytest.mark.parametrize(
    ("lengths", "kind"),
    [
        ((40, 150, 80, 150), "crank-rocker"),
        ((80, 150, 40, 150), "crank-rocker"),
        ((90, 110, 100, 40), "double-crank"),
        ((100, 40, 110, 90), "double-rocker"),
        ((30, 120, 30, 120), "change-point"),
        ((50, 66, 56, 100), "triple-rocker"),
    ],
)
def test_grashof_class_and_transmission_angle(solve, lengths, kind):
    a, b, c, d = lengths
    answers = solve(four_bar(*lengths, angle=70)).answers()
    diagonal_squared = a * a + d * d - 2 * a * d * math.cos(math.radians(70))
    assert answers["grashof"] == kind
    assert answers["transmission_angle"] == pytest.approx(math.acos((b * b + c * c - diagonal_squared) / (2 * b * c)))


@pytest.mark.parametrize(
    ("name", "count"),
    [
        ("four-bar", "3 × (4 − 1) − 2 × 4 = 1"),
        ("five-bar", "3 × (5 − 1) − 2 × 5 = 2"),
        ("vee-engine", "3 × (6 − 1) − 2 × 7 = 1"),
        ("jansen-leg", "3 × (8 − 1) − 2 × 10 = 1"),
        ("slider-on-turning-rod", "3 × (3 − 1) − 2 × 2 = 2"),
    ],
)
def test_kutzbach_counts_blocks_and_multiple_pins(solve, name, count):
    solution = solve(name)
    assert count in str(solution)
    assert solution.answers()["mobility"] == int(count[-1])
    assert (solution.answers()["grashof"] is None) == (name != "four-bar")


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"drivers.DC": {"angle": 80, "speed": "1 rpm"}}, "DC.speed is one rate too many, and contradicts"),
        ({"links.CE": 50}, "2 degrees of freedom, but .* 1 driver.*Nothing else is joined to E"),
        ({"links.AC": 170}, "it is a structure"),
        ({"links.AC": 170, "links.CE": 50}, "twice over"),
    ],
)
def test_drivers_that_do_not_match_the_freedoms_are_refused(solve, changes, message):
    with pytest.raises(PolygonError, match=message):
        solve(four_bar(), **changes)


def test_a_rate_cannot_be_asked_for_with_no_driver(solve):
    with pytest.raises(PolygonError, match=r"no speed is given. Add one under \[drivers\].* needed for v_C"):
        solve(four_bar() | {"drivers": {}, "ask": ["v_C"]})
