import cmath
import itertools
import math

import numpy as np
import pytest

import polygon
from tests.support.files import assert_agree, engine, four_bar
from tests.support.growing import grow
from tests.support.inspecting import driven, linkages
from tests.support.sweeps import quick


def row(answers, index):
    if isinstance(answers, dict):
        return {key: row(item, index) for key, item in answers.items() if key != "input"}
    if isinstance(answers, list):
        return [row(item, index) for item in answers]
    return answers[index].tolist() if isinstance(answers, np.ndarray) else answers


def assert_equals_solve(source, count):
    """Each regular position is solved afresh, with the cycle's places as its only hints."""
    problem = polygon.load(source)
    start = row(polygon.cycle(problem)._sweep.at(np.zeros(1)), 0)
    assert_agree(start, polygon.solve(problem, "polygons").answers(), alpha=problem.mechanism.drivers[0].speed ** 2)
    answers, drivers = polygon.cycle(problem, count).answers(), problem.mechanism.drivers
    lead = next(driver for driver in drivers if driver.name == answers["input"]["name"])
    regular = np.flatnonzero(~answers["singular"])
    assert len(regular) >= count - 2
    for index in regular:
        found, changes = row(answers, index), {}
        for driver in drivers:
            place = driver.place + (answers["input"]["values"][index] - lead.place) * driver.speed / lead.speed
            datum = f" from {''.join(driver.datum)}" if driver.datum else ""
            turned = f"{abs(place):.17f} rad {'cw' if place < 0 else 'ccw'}{datum}"
            changes[f"drivers.{driver.name}.{'position' if driver.slider else 'angle'}"] = (
                f"{place:.17f} m" if driver.slider else turned
            )
        for name, point in found["points"].items():
            if name not in problem.mechanism.fixed and not problem.mechanism.posed:
                changes[f"assembly.{name}"] = [f"{part:.17f} m" for part in point["position"]]
        expected = polygon.solve(polygon.load(source, **changes), "polygons").answers()
        assert_agree(found, expected, alpha=max(link["omega"] ** 2 for link in expected["links"].values()))
        assert (found["transmission_angle"], found["grashof"]) == (
            pytest.approx(expected["transmission_angle"]),
            expected["grashof"],
        )


@quick("four-bar", "slotted-lever", "hydraulic-boom", "rolling-wheel")
@pytest.mark.parametrize("name", driven())
def test_at_sampled_positions_a_cycle_equals_solve(name):
    assert_equals_solve(name, 7)


@pytest.mark.parametrize("name", [name for name in linkages() if name not in (*driven(), "free-link")])
def test_a_worded_problems_cycle_passes_through_its_answers_and_moves_as_their_rates_do(name):
    sweep, expected = polygon.cycle(polygon.load(name))._sweep, polygon.solve(polygon.load(name)).answers()
    assert_agree(row(sweep.at(np.zeros(1)), 0), expected)
    tick = 1e-4 * sweep.rate / sweep.driver.speed
    times = np.array([-tick, 0, tick])
    points = sweep.at((sweep.driver.speed * times + sweep.driver.acceleration * times**2 / 2) / sweep.rate)["points"]
    for label, point in expected["points"].items():
        before, now, after = points[label]["position"]
        assert (after - before) / (2 * tick) == pytest.approx(point["velocity"], rel=1e-5, abs=1e-6)
        assert (after - 2 * now + before) / tick**2 == pytest.approx(point["acceleration"], rel=1e-4, abs=1e-4)


@quick(3)
@pytest.mark.parametrize("seed", range(40))
def test_random_mechanisms_start_as_the_oracle_says_and_move_as_their_velocities_do(write, seed):
    groups = [None, None, ["crank", "triad"], ["crank", "loop"], ["crank", "geared"], ["crank", "rrr", "rpr"]][seed % 6]
    tables, oracle = grow(seed, groups)
    whole = polygon.cycle(polygon.load(write(tables)), 5)
    sweep, expected = whole._sweep, oracle.answers()
    assert_agree(row(sweep.at(np.zeros(1)), 0), expected)
    progress = np.linspace(sweep.low, sweep.high, 23)[1:-1]
    before, now, after = (sweep.at(progress + step) for step in (-1e-6, 0, 1e-6))
    rate = sweep.driver.speed / sweep.rate / 2e-6
    for name, point in now["points"].items():
        moved = (after["points"][name]["position"] - before["points"][name]["position"]) * rate
        assert moved == pytest.approx(point["velocity"], rel=1e-4, abs=1e-5)
    # Nothing jumps to another assembly on the way.
    steps = [np.diff(point["position"][5:-5] @ [1, 1j]) for point in sweep.at(sweep.finely(3000))["points"].values()]
    assert all((abs(step[1:-1]) <= 3 * (abs(step[:-2]) + abs(step[2:])) + 1e-9).all() for step in steps)


# Crank angle, then for the branch above the frame: the rocker's and the coupler's angle, ω and α. The scanned table
# reads 23.99 for 23.93, and has lost the sign of −2.51.
BOOK = [
    (0, 110.74, 52.51, -3.50, -3.50, 37.58, -18.56),
    (40, 103.82, 38.99, 0.07, -3.15, 56.46, 20.96),
    (80, 110.16, 29.87, 2.92, -1.62, 27.30, 22.42),
    (120, 123.49, 26.44, 3.77, -0.20, -0.66, 21.44),
    (160, 136.77, 28.52, 2.96, 1.32, -22.41, 23.93),
    (200, 144.69, 36.44, 1.12, 2.75, -29.94, 16.40),
    (240, 145.28, 48.22, -0.77, 3.20, -26.64, -4.54),
    (280, 139.02, 58.74, -2.51, 2.03, -26.17, -31.04),
    (320, 126.30, 61.47, -4.06, -0.83, -15.50, -50.99),
]


@pytest.mark.parametrize(("hint", "sign"), [("above", 1), ("below", -1)])
def test_the_textbooks_table_of_both_branches(write, hint, sign):
    """The book's lower branch is the mirror image of its upper one."""
    problem = polygon.load(write(four_bar(20, 66, 56, 80, 0, hint, speed="10.5 rad/s ccw")))
    links = polygon.cycle(problem, 9).answers()["links"]
    for angle, *printed in BOOK:
        index = sign * angle // 40
        found = [sign * math.degrees(math.remainder(links[link]["angle"][index], math.tau)) for link in ("DC", "BC")]
        found += [
            links[link][key][index] * own for key, own in (("omega", 1), ("alpha", sign)) for link in ("DC", "BC")
        ]
        assert found == pytest.approx(printed, abs=0.011)


def test_other_lengths_of_the_same_form_get_their_own_answers(write):
    for lengths, hint in (((20, 66, 56, 80), "above"), ((75, 100, 90, 30), "below"), ((50, 66, 56, 100), "below")):
        assert_equals_solve(write(four_bar(*lengths, hint=hint)), 4)
    with pytest.raises(polygon.PolygonError, match="BC and DC cannot meet at C"):
        polygon.cycle(polygon.load(write(four_bar(20, 10, 10, 80))))


def test_a_cycle_goes_the_drivers_way_in_equal_steps_with_the_end_left_out():
    answers = polygon.cycle(polygon.load("four-bar"), 4).answers()
    assert np.degrees(answers["links"]["AB"]["angle"]) == pytest.approx([60, 330, 240, 150])
    assert answers["points"]["A"]["velocity"].shape == answers["points"]["C"]["position"].shape == (4, 2)
    assert (answers["input"]["limits"], answers["grashof"]) == (None, "crank-rocker")


@pytest.mark.parametrize(
    ("angle", "sense"), [(50, "ccw"), (50, "cw"), (0, "ccw"), (0, "cw"), (180, "ccw"), (179.7, "ccw"), (0.4, "cw")]
)
@pytest.mark.parametrize("positions", [8, 360])
def test_a_parallelogram_stays_one_and_its_change_points_are_not_numbers(write, angle, sense, positions):
    problem = polygon.load(write(four_bar(40, 150, 40, 150, angle, speed=f"10 rad/s {sense}")))
    answers = polygon.cycle(problem, positions).answers()
    points, flat = answers["points"], np.abs(np.sin(answers["input"]["values"])) < 1e-9
    assert points["C"]["position"] - points["B"]["position"] == pytest.approx(np.tile([0.15, 0], (positions, 1)))
    assert (answers["singular"] == flat).all()
    assert np.isnan(points["C"]["velocity"][flat]).all()
    assert points["C"]["velocity"][~flat] == pytest.approx(points["B"]["velocity"][~flat], abs=1e-8)
    assert len(answers["input"]["change_points"]) == 2


def test_a_near_rhombus_keeps_its_side(write):
    points = polygon.cycle(polygon.load(write(four_bar(43.5, 45.6, 43.9, 45.9, 90))), 3600).answers()["points"]
    b, c, d = (points[name]["position"] @ [1, 1j] for name in "BCD")
    assert (((c - b) / (d - b)).imag > 0).all()


def test_a_slider_that_passes_over_its_levers_pivot_leaves_the_lever_turning_at_half_speed(solve):
    answers = polygon.cycle(polygon.load("slotted-lever", OP=250, RS=900), 12).answers()
    assert answers["singular"].sum() == 1
    assert answers["links"]["AR"]["omega"][~answers["singular"]] == pytest.approx(-math.pi)


def test_an_input_that_rocks_goes_between_its_limits_which_are_singular(write):
    answers = polygon.cycle(polygon.load(write(four_bar(50, 66, 56, 100))), 50).answers()
    limit = math.acos((50**2 + 100**2 - 122**2) / (2 * 50 * 100))
    assert answers["input"]["limits"] == pytest.approx([-limit, limit], abs=1e-12)
    assert answers["input"]["values"] == pytest.approx(np.linspace(-limit, limit, 50))
    assert np.flatnonzero(answers["singular"]).tolist() == [0, 49]
    assert np.isfinite(answers["points"]["C"]["position"]).all()
    assert np.isnan(answers["links"]["DC"]["alpha"][[0, -1]]).all()


def test_a_gap_narrower_than_a_step_is_still_a_limit(write):
    answers = polygon.cycle(polygon.load(write(four_bar(40, 99.9999, 90, 150, 60.5))), 360).answers()
    limit = math.acos((40**2 + 150**2 - 189.9999**2) / (2 * 40 * 150))
    assert answers["input"]["limits"] == pytest.approx([-limit, limit])


def test_a_slider_goes_between_its_limits():
    assert polygon.cycle(polygon.load("trammel")).answers()["input"]["limits"] == pytest.approx([-0.5, 0.5])


def test_at_a_triads_limits_the_lines_of_its_three_links_meet():
    answers = polygon.cycle(polygon.load("stephenson-triad"), 9).answers()
    for index in (0, -1):
        at = {name: np.array([*point["position"][index], 1]) for name, point in answers["points"].items()}
        lines = [np.cross(at[first], at[second]) for first, second in ("AB", "PC", "QD")]
        assert np.linalg.det([line / np.hypot(*line[:2]) for line in lines]) == pytest.approx(0, abs=1e-5)
    assert np.flatnonzero(answers["singular"]).tolist() == [0, 8]


def test_a_gear_on_a_measured_link_counts_its_whole_turns(write):
    tables = four_bar(75, 100, 90, 30, 60, "right") | {"fixed": {"A": [0, 0], "D": [30, 0], "E": [130, 0]}}
    tables["links"]["EF"] = 20
    tables["gears"] = {
        "pair": {"first": {"on": "DC", "centre": "D", "teeth": 30}, "second": {"on": "EF", "centre": "E", "teeth": 47}}
    }
    links = polygon.cycle(polygon.load(write(tables)), 90).answers()["links"]
    steps = [np.diff(np.unwrap(links[name]["angle"])) for name in ("DC", "EF")]
    assert steps[1] == pytest.approx(-30 / 47 * steps[0])


@pytest.mark.parametrize(
    ("name", "changes", "ratio"),
    [
        ("slotted-lever", {"AO": 240, "OP": 120}, 2),
        ("whitworth", {"QO": 50, "OP": 75}, 2.7352),
        ("slider-crank", {}, 1),
    ],
)
def test_time_ratios(name, changes, ratio):
    sliders = polygon.cycle(polygon.load(name, **changes), 7).summary()["sliders"]
    assert sliders["A" if name == "slider-crank" else "S"]["time_ratio"] == pytest.approx(
        ratio, abs=1e-6 if ratio <= 2 else 5e-5
    )


def test_stroke_limit_positions_and_peaks_are_refined_between_samples(write):
    summary = polygon.cycle(polygon.load(write(engine(13.7, {"offset": 40}, "right"))), 5).summary()
    piston, far, near = summary["sliders"]["B"], math.sqrt(0.4**2 - 0.04**2), math.sqrt(0.2**2 - 0.04**2)
    assert piston["stroke"] == pytest.approx(far - near, abs=1e-12)
    assert piston["position"]["greatest"]["input"] % math.tau == pytest.approx(math.asin(0.1), abs=1e-6)
    theta = np.linspace(0, math.tau, 2_000_001)
    height = 0.1 * np.sin(theta) - 0.04
    speeds = -np.sin(theta) - height * np.cos(theta) / np.sqrt(0.09 - height**2)
    assert piston["velocity"]["greatest"]["value"] == pytest.approx(speeds.max(), abs=1e-10)
    assert piston["velocity"]["greatest"]["input"] == pytest.approx(theta[speeds.argmax()], abs=1e-5)
    assert summary["least_transmission_angles"]["B"]["value"] == pytest.approx(math.acos(140 / 300))


def test_a_four_bars_swing_and_least_transmission_angle(write):
    whole = polygon.cycle(polygon.load(write(four_bar(20, 66, 56, 80))))
    ends = [math.acos((80**2 + 56**2 - reach**2) / (2 * 80 * 56)) for reach in (86, 46)]
    assert whole.summary()["links"]["DC"]["stroke"] == pytest.approx(ends[0] - ends[1])
    assert whole.summary()["least_transmission_angles"]["C"]["value"] == pytest.approx(
        math.acos((66**2 + 56**2 - 60**2) / (2 * 66 * 56))
    )
    assert "Least transmission angle at C: 58.2°, with AB at 0°" in str(whole)


def test_a_parallelograms_coupler_has_no_swing():
    assert polygon.cycle(polygon.load("coupled-wheels")).summary()["links"]["BC"]["stroke"] is None


def test_rates_at_a_limit_are_reported_as_unbounded(write):
    whole = polygon.cycle(polygon.load(write(four_bar(50, 66, 56, 100))))
    assert whole.summary()["links"]["DC"]["omega"]["greatest"]["value"] is None
    assert "Limits: AB at −103.8° and AB at 103.8°" in str(whole)


@pytest.mark.parametrize("positions", [0, -3, 1_000_001, 2.5, "9", True])
def test_a_bad_count_is_refused(positions):
    with pytest.raises(polygon.PolygonError, match="from 1 to 1,000,000"):
        polygon.cycle(polygon.load("four-bar"), positions)


def test_many_positions_are_the_same_as_few():
    few, many = (polygon.cycle(polygon.load("whitworth"), count).answers()["points"]["S"] for count in (10, 10_000))
    assert all(np.allclose(few[key], many[key][::1000], rtol=0, atol=1e-12) for key in few)


def curves(board):
    return {
        mark.owner: [complex(*p) for run in mark.label.runs for p in run]
        for step in board.steps
        for mark in step.marks
        if mark.kind == "curve"
    }


def test_a_trammels_centrodes_are_cardans_circles_and_its_path_is_an_ellipse():
    whole = polygon.cycle(polygon.load("trammel"))
    paths, centrodes = map(curves, whole._boards(["paths", "centrodes"], None))
    assert [abs(z) for z in centrodes["path"]] == pytest.approx([0.5] * len(centrodes["path"]))
    assert [abs(z - 0.15 - 0.2j) for z in centrodes["osculating"]] == pytest.approx(
        [0.25] * len(centrodes["osculating"])
    )
    assert [abs(complex(z.real / 0.35, z.imag / 0.15)) for z in paths["path"]] == pytest.approx(
        [1] * len(paths["path"])
    )
    assert max(abs(b - a) for a, b in itertools.pairwise(paths["path"])) < 0.02


def test_a_crank_pins_hodographs_are_circles():
    (board,) = polygon.cycle(polygon.load("slider-crank"))._boards(["hodographs"], "B")
    for step, radius in zip(board.steps[-2:], (0.15 * 10 * math.pi, 0.15 * (10 * math.pi) ** 2), strict=True):
        (run,) = next(mark.label.runs for mark in step.marks if mark.kind == "curve")
        assert {round(cmath.polar(complex(*point))[0] / radius, 9) for point in run} == {1}


def test_a_name_is_matched_by_its_points_and_not_by_its_characters(write):
    path = write(
        {
            "fixed": {"O2": [0, 0], "O3": [150, 0]},
            "links": {"O2A3": 40, "A3A2": 150, "O3A2": 80},
            "drivers": {"O2A3": {"angle": 60, "speed": "120 rpm cw"}},
        }
    )
    assert "Link O3A2" in polygon.cycle(polygon.load(path))._text("A2O3")
    with pytest.raises(polygon.PolygonError, match="is not a slider, link or moving point"):
        polygon.cycle(polygon.load(path))._text("O2A3")
    assert polygon.load(path, **{"drivers.A3O2.angle": "theta"}).unknowns[0].given == "O2A3.angle"
    with pytest.raises(polygon.PolygonError, match="say which driver"):
        polygon.load(path, **{"drivers.O3A2.angle": "theta"})
