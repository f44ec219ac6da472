"""One recorded construction, read on arrays and on symbols."""

import numpy as np
import pytest
import sympy

import polygon
from polygon.methods.common.result import filled
from tests.support.files import engine, four_bar


def read(solution, on, given):
    reading = polygon.replay(solution.board, on, given)
    return lambda part: filled(part, reading.__getitem__)


def test_arrays_give_the_pistons_motion_all_the_way_round_and_through_the_dead_centres(solve):
    solution, theta, r, rod = solve(engine(angle=0, hint="right")), np.radians(np.arange(360)), 0.1, 0.3
    piston = read(solution, "numpy", {"OA.angle": theta})(solution._results["sliders"][0])
    root = np.sqrt(rod**2 - (r * np.sin(theta)) ** 2)
    slope = -r * np.sin(theta) - r**2 * np.sin(2 * theta) / (2 * root)
    bend = -r * np.cos(theta) - r**2 * np.cos(2 * theta) / root - r**4 * np.sin(2 * theta) ** 2 / (4 * root**3)
    assert piston["position"] == pytest.approx(r * np.cos(theta) + root, abs=1e-12)
    assert piston["velocity"] == pytest.approx(10 * slope, abs=1e-12)
    assert piston["acceleration"] == pytest.approx(100 * bend, abs=1e-11)


@pytest.mark.parametrize("name", ["slotted-lever", "scotch-yoke", "oldham-coupling", "jansen-leg", "two-crank-engine"])
def test_arrays_agree_with_a_fresh_construction_at_each_position(solve, name):
    solution, degrees = solve(name), [40, 65, 90]
    driver = polygon.load(name).mechanism.drivers[0].name
    points = read(solution, "numpy", {f"{driver}.angle": np.radians(degrees)})(solution._results["points"])
    for index, angle in enumerate(degrees):
        for point, expected in solve(name, angle=angle).answers()["points"].items():
            found = [np.broadcast_to(part, 3)[index] for part in points[point]["acceleration"]]
            assert found == pytest.approx(expected["acceleration"], abs=1e-9)


def test_arrays_hold_nan_where_the_links_cannot_meet(solve):
    solution = solve(four_bar(50, 66, 56, 100))
    omega = read(solution, "numpy", {"AB.angle": np.radians([60, 180])})(solution._results["links"]["DC"]["omega"])
    assert np.isnan(omega).tolist() == [False, True]


def test_exact_numbers_give_surds(solve):
    solution = solve(engine(angle=90, hint="right"))
    piston = read(solution, "sympy", {})(solution._results["sliders"][0])
    assert (piston["position"], piston["velocity"], piston["acceleration"]) == (
        sympy.sqrt(2) / 5,
        -1,
        5 / sympy.sqrt(2),
    )


def test_an_unknown_given_number_is_refused_with_the_nearest(solve):
    with pytest.raises(polygon.PolygonError, match=r"Did you mean AB\.angle"):
        polygon.replay(solve("four-bar").board, "floats", {"AB.angel": 1})
