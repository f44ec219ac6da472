"""Answers against independent solvers."""

import json
import math

import numpy as np
import pytest

import polygon
from tests.support.files import DATA, assert_agree
from tests.support.growing import DYADS, INPUTS, grow
from tests.support.inspecting import driven, positions
from tests.support.sweeps import quick

EXPECTED = json.loads((DATA / "format-1" / "expected.json").read_text())
CASES = list(EXPECTED)


@pytest.mark.parametrize("name", CASES)
def test_stored_problems_and_the_catalogue_match_the_reference_answers(solve, name):
    assert_agree(solve(DATA / "format-1" / f"{name}.toml").answers(), EXPECTED[name])
    assert_agree(solve(name).answers(), EXPECTED[name])


@quick(6)
@pytest.mark.parametrize(
    "name", sorted({path.stem for path in (DATA / "format-1").glob("*.toml")} - {*CASES, "every-key"})
)
def test_stored_problems_with_higher_pairs_a_pose_or_a_method_open_as_the_catalogues_do(solve, name):
    assert solve(DATA / "format-1" / f"{name}.toml").answers() == solve(name).answers()


def test_a_stored_problem_with_every_key_opens_whole(solve):
    answers = solve(DATA / "format-1" / "every-key.toml").answers()
    carried = {name: answers["points"].pop(name)["position"] for name in "EFG"}
    assert_agree(answers, EXPECTED["slotted-lever"])
    r, s = (complex(*EXPECTED["slotted-lever"]["points"][name]["position"]) for name in "RS")
    local = {name: (complex(*place) - r) / (s - r) * 150 for name, place in carried.items()}
    assert local["E"] == pytest.approx(60)
    assert local["F"] == pytest.approx(60 * np.exp(1j * math.radians(40)))
    assert (abs(local["G"]), abs(local["G"] - 150), local["G"].imag > 0) == pytest.approx((90, 110, True))
    assert [len(answers[key]) for key in ("rubbing", "zero_acceleration", "relative")] == [1, 1, 1]


@quick(5)
@pytest.mark.parametrize("dyad", DYADS)
@pytest.mark.parametrize("driver", INPUTS)
def test_each_dyad_after_each_kind_of_driver_matches_the_oracle(solve, driver, dyad):
    for seed in range(6):
        tables, oracle = grow(seed, [driver, dyad])
        assert_agree(solve(tables).answers(), oracle.answers())


@quick(12)
@pytest.mark.parametrize("seed", range(150))
def test_random_chains_match_the_oracle(solve, seed):
    tables, oracle = grow(seed)
    solution = solve(tables)
    assert_agree(solution.answers(), oracle.answers())
    assert solution.notes == []


@quick(2)
@pytest.mark.parametrize("seed", range(12))
def test_the_order_of_tables_and_keys_never_matters(solve, seed):
    def backwards(value):
        return {key: backwards(value[key]) for key in reversed(value)} if isinstance(value, dict) else value

    tables, _ = grow(seed)
    assert solve(backwards(tables)).answers() == solve(tables).answers()


# A replay does not find a group's trial value again. The cycle's tests difference those.
@quick("four-bar", "slotted-lever", "slider-crank")
@pytest.mark.parametrize("name", [name for name in driven() if name != "stephenson-triad"])
def test_the_polygons_give_the_rates_of_change_of_the_space_diagram(name):
    """Each driver is moved on and back by a short time, and the positions are differenced."""
    for problem in positions(name)[1::4]:
        solution = polygon.solve(problem, "polygons")
        points, drivers = solution.answers()["points"], problem.mechanism.drivers
        tick = 1e-4 / max(abs(driver.speed) / (abs(driver.place) if driver.slider else 1) for driver in drivers)
        times = np.array([-tick, 0, tick])
        moved = {
            f"{d.key}.{'position' if d.slider else 'angle'}": d.place + d.speed * times + d.acceleration * times**2 / 2
            for d in drivers
        }
        reading = polygon.replay(solution.board, "numpy", moved)
        largest = {key: max(np.hypot(*point[key]) for point in points.values()) for key in ("velocity", "acceleration")}
        for label, point in points.items():
            x, y = reading[solution._results["points"][label]["position"].head]
            before, now, after = np.broadcast_to(x + 1j * y, 3)
            velocity, acceleration = (after - before) / (2 * tick), (after - 2 * now + before) / tick**2
            assert abs(velocity - complex(*point["velocity"])) < 1e-4 * largest["velocity"]
            assert abs(acceleration - complex(*point["acceleration"])) < 1e-3 * largest["acceleration"]
