"""Problems as books word them: any facts of position, rates on any member, and data that does not matter."""

import cmath
import json
import math

import numpy as np
import pytest

import polygon
from polygon import PolygonError
from tests.support.files import DATA, assert_agree, engine, four_bar, narration, real, velocities
from tests.support.growing import grow
from tests.support.inspecting import faults, pages_of
from tests.support.rewording import reworded
from tests.support.sweeps import quick, sweep

WORDED = DATA / "worded"
EXPECTED = json.loads((WORDED / "expected.json").read_text())


def case(name):
    return WORDED / f"{name}.toml"


def at(answers, name, key="position"):
    return complex(*answers["points"][name][key])


def piston(angle, omega=10.0, alpha=0.0, crank=0.1, rod=0.3):
    """The place, velocity and acceleration of an in-line engine's piston, by differentiating its closed form."""

    def place(time):
        theta = angle + omega * time + alpha * time**2 / 2
        return crank * math.cos(theta) + math.sqrt(rod**2 - (crank * math.sin(theta)) ** 2)

    step = 1e-5
    return place(0), (place(step) - place(-step)) / (2 * step), (place(step) - 2 * place(0) + place(-step)) / step**2


def moved(tables, position, drivers=None):
    return tables | {"position": position, "drivers": drivers or {"OA": {"speed": "10 rad/s ccw"}}}


@pytest.mark.parametrize("name", EXPECTED)
def test_each_worded_case_matches_its_independent_answers(solve, name):
    answers = solve(case(name)).answers()
    reactions = [one for one in answers.get("reactions", ()) if one["by"] == "frame"]
    answers["guide_reaction"] = {one["at"]: one["magnitude"] for one in reactions}
    for path, expected in EXPECTED[name].items():
        found = answers
        for key in path.split("."):
            found = found[key]
        assert found == (expected if isinstance(expected, str) else pytest.approx(expected, rel=1e-8, abs=1e-9))


@quick(2)
@pytest.mark.parametrize("name", EXPECTED)
def test_each_worded_case_has_a_sheet_and_steps_whose_labels_touch_nothing(solve, name, tmp_path):
    solution = solve(case(name))
    assert faults(next(pages_of(solution).sheet())) == []
    assert solution.save(tmp_path / "steps.pdf", steps=True)[0].stat().st_size
    assert "nan" not in f"{solution} {narration(solution)}".lower().split()


@quick(3)
@pytest.mark.parametrize("seed", range(60))
def test_a_reworded_random_mechanism_has_the_original_answers(solve, seed):
    tables, oracle = grow(seed)
    worded, _ = reworded(tables, oracle, seed, lambda own: solve(own).answers())
    solution = solve(worded)
    assert_agree(solution.answers(), oracle.answers())
    assert solution.notes == []


@quick(2)
@pytest.mark.parametrize("group", ["triad", "loop", "wheel", "geared", "cam", "slot"])
@pytest.mark.parametrize("seed", range(4))
def test_groups_and_higher_pairs_can_be_reworded_too(solve, group, seed):
    tables, oracle = grow(seed, ["crank", group])
    worded, has_unknown = reworded(tables, oracle, seed, lambda own: solve(own).answers())
    assert has_unknown
    assert_agree(real(solve(worded).answers(), oracle.answers()), oracle.answers())


@quick(1)
@pytest.mark.parametrize("seed", range(12))
def test_centres_and_cycles_agree_with_a_reworded_mechanism(solve, write, seed):
    tables, oracle = grow(seed, ["crank", "rrr", "rrp"])
    worded, expected = reworded(tables, oracle, seed, lambda own: solve(own).answers())[0], oracle.answers()
    assert_agree(solve(worded, method="centres").answers(), velocities(expected), 1e-8)
    start = polygon.cycle(polygon.load(write(worded)))._sweep.at(np.zeros(1))["points"]
    for name, point in expected["points"].items():
        for key, vector in point.items():
            assert start[name][key][0] == pytest.approx(vector, rel=1e-7, abs=1e-7)


@pytest.mark.parametrize(
    ("position", "angle"),
    [
        ({"OA": {"angle": "up"}}, 90),
        ({"OA": {"angle": "30 deg cw from vertical"}}, 60),
        ({"OA": {"angle": "30° left of the vertical"}}, 120),
        ({"OA": {"angle": "30 deg above left"}}, 150),
        ({"AO": {"angle": "30 deg below horizontal"}}, 150),
        ({"OA": {"angle": "40 deg ccw from OB"}}, 40),
        ({"OA": {"angle": "120 deg from ODC"}}, 300 - 360),
        ({"A": {"y": 50}, "AB": {"angle": "?"}}, 30),
        ({"A": {"x": -50}}, 120),
        ({"OAB": {"angle": 90}}, math.degrees(math.atan(3))),
        ({"OAB": {"angle": "90 deg ccw"}}, math.degrees(math.atan(3))),
        ({"AB": {"angle": "90 deg cw from OA"}}, math.degrees(math.atan(3))),
        ({"B": {"position": "100√10"}}, math.degrees(math.atan(3))),
        ({"OB": {"distance": "100√10"}}, math.degrees(math.atan(3))),
        ({"AB": {"angle": "-asin(1/6)"}}, 30),
    ],
)
def test_any_fact_of_position_places_an_engine(solve, position, angle):
    pin = cmath.rect(100, math.radians(angle))
    answers = solve(moved(engine(), position) | {"assembly": {"A": [pin.real, pin.imag], "B": "right"}}).answers()
    found = [at(answers, "B", key).real for key in ("position", "velocity", "acceleration")]
    assert found == pytest.approx(piston(math.radians(angle)), rel=1e-5)


def test_words_choose_among_the_positions_that_a_corner_of_either_hand_allows(solve):
    tables = moved(engine(guide={"offset": 20}), {"OAB": {"angle": 90}})
    for up, way in [(1, 1), (1, -1), (-1, 1), (-1, -1)]:
        hints = {"A": "above" if up > 0 else "below", "B": "right" if way > 0 else "left"}
        solution = solve(tables | {"assembly": hints})
        a, b = (at(solution.answers(), name) for name in "AB")
        assert (np.sign(a.imag), np.sign(b.real), abs(b)) == (up, way, pytest.approx(math.sqrt(0.1)))
        assert solution.notes == []


def test_with_no_hint_a_note_lists_the_other_positions_and_each_line_of_it_works(solve):
    tables = moved(engine(), {"OAB": {"angle": 90}})
    first = solve(tables)
    (note,) = first.notes
    assert "The facts fit 4 positions" in note
    pins = [at(first.answers(), "A")]
    for line in note.split("put ")[1].removesuffix(" under [assembly].").split(", or "):
        hints = {part[0]: json.loads(part[4:]) for part in line.split(" and ")}
        other = solve(tables | {"assembly": hints})
        pins.append(at(other.answers(), "A"))
        assert other.notes == []
    x, y = 0.1 / math.sqrt(10), 0.3 / math.sqrt(10)
    assert pins == pytest.approx([complex(x, y), complex(x, -y), complex(-x, y), complex(-x, -y)])


def test_horizontal_lies_either_way_along(solve):
    tables = four_bar(frame=0) | {"position": {"BC": {"angle": "horizontal"}}, "fixed": {"A": [0, 0], "D": ["?", 0]}}
    for hint, way in (("right", 1), ("left", -1)):
        answers = solve(tables | {"assembly": {"C": hint, "D": "right"}}).answers()
        c = cmath.rect(0.04, math.pi / 3) + way * 0.15
        assert at(answers, "C") == pytest.approx(c)
        assert answers["found"] == pytest.approx({"D.x": c.real + math.sqrt(0.08**2 - c.imag**2)})


@pytest.mark.parametrize(
    "drivers",
    [
        {"A": {"speed": "1 m/s ccw", "acceleration": "2 m/s^2 cw"}},
        {"OA": {"speed": "1 m/s ccw", "acceleration": "2 m/s^2 retarding"}},
        {"A": {"speed": "1 m/s left", "acceleration": "2 m/s^2 right"}},
        {"A": {"speed": "1 m/s", "direction": 150, "acceleration": "2 m/s^2 retarding"}},
        {"OA": {"speed": "10 rad/s ccw"}, "A": {"acceleration": "2 m/s^2 retarding"}},
        {"OA": {"acceleration": "20 rad/s^2 retarding"}, "B": {"speed": "{v} m/s towards O"}},
        {"OA": {"speed": "10 rad/s ccw"}, "B": {"acceleration": "{a} m/s^2 left"}},
        {"OA": {"speed": "10 rad/s ccw"}, "B": {"acceleration": "{a} m/s^2 accelerating"}},
        {"B": {"speed": "{v} m/s to the left", "acceleration": "-{a} m/s^2 away from O"}},
    ],
)
@pytest.mark.parametrize("method", ["polygons", "klein"])
def test_the_same_motion_may_be_given_on_any_member_with_its_sense_in_words(solve, drivers, method):
    _, v, a = piston(math.pi / 3, 10, -20)
    drivers = json.loads(json.dumps(drivers).replace("{v}", repr(-v)).replace("{a}", repr(-a)))
    answers = solve(moved(engine(hint="right"), {"OA": {"angle": 60}}, drivers), method=method).answers()
    assert [answers["links"]["OA"][key] for key in ("omega", "alpha")] == pytest.approx([10, -20], rel=1e-4)
    assert [at(answers, "B", key) for key in ("velocity", "acceleration")] == pytest.approx([v, a], rel=1e-4)


@pytest.mark.parametrize("method", ["polygons", "centres", "klein"])
def test_the_speed_may_be_that_of_a_point_on_a_coupler(solve, method):
    """The middle of the rod has the mean of its ends' velocities."""
    velocity = (1j * cmath.rect(1, math.pi / 3) + piston(math.pi / 3)[1]) / 2
    tables = moved(engine(hint="right"), {"OA": {"angle": 60}}, {"M": {"speed": f"{abs(velocity)} m/s left"}})
    solution = solve(tables | {"points": {"M": {"on": "AB", "from": "A", "distance": 150}}}, method=method)
    answers = solution.answers()
    assert answers["links"]["OA"]["omega"] == pytest.approx(10)
    assert "taken along the path of M, which is up and to the left" in solution.notes[0]
    if method != "centres":
        assert (at(answers, "M", "acceleration") / velocity).real == pytest.approx(0, abs=1e-7)


def test_each_polygon_starts_from_the_member_whose_rate_is_given(solve):
    drivers = {"B": {"speed": "1 m/s left"}, "OA": {"angle": 60, "acceleration": "5 rad/s^2 cw"}}
    steps = solve(engine(hint="right") | {"drivers": drivers}).steps
    velocity, acceleration = ([s.text for s in steps if s.diagram == name][1] for name in ("velocity", "acceleration"))
    assert "v_B = 1.00 m/s. From o, draw ob" in velocity.replace("\u00a0", " ")
    assert acceleration.startswith("Write the vector equation for A")


def test_the_sheet_states_what_was_given_and_brackets_what_was_found(solve):
    solution = solve(case("no-frame"))
    labels = [str(mark.label) for step in solution.board.steps for mark in step.marks if mark.label]
    assert {"60°", "90°", "(0.3)", "(0.07321)"} <= set(labels)
    given = str(solution).split("Mechanism")[0]
    assert "BC pointing to the right" in given
    assert "0.0732" not in given
    assert [step.text.split(" = ")[0] for step in solution.steps[1:4]] == [
        "From A, draw AB",
        "From B, draw BC",
        "Draw DC",
    ]
    assert "PQ = 100√2" in str(solve(case("surds")))


def test_a_position_that_ruler_and_compass_cannot_draw_says_so(solve):
    tables = four_bar() | {"points": {"E": {"on": "BC", "BE": 90, "CE": 90, "side": "left"}}}
    height = at(solve(tables).answers(), "E").imag
    tables |= {"position": {"E": {"y": f"{height} m"}}, "drivers": {"AB": {"speed": "10 rad/s ccw"}}}
    solution = solve(tables | {"assembly": {"B": [20, 35], "C": [163, 79]}})
    assert solution.answers()["links"]["AB"]["angle"] == pytest.approx(math.pi / 3)
    assert "ruler and compass alone cannot draw it" in narration(solution)
    assert "numerically" not in narration(solve(case("placed-by-piston")))


def test_what_depends_on_open_data_is_left_out_and_the_rest_is_answered(solve):
    solution = solve(case("parallel-cranks"), ask=[])
    answers = solution.answers()
    assert answers["links"]["DC"] == pytest.approx({"angle": math.pi / 2, "omega": -3.1 / 0.45})
    assert answers["points"]["C"].keys() == {"position", "velocity"}
    assert answers.keys() & {"grashof", "transmission_angle", "found"} == set()
    assert list(answers["assumed"]) == ["D.x"]
    assert "a_C" not in str(solution)
    assert "the x of D is taken as" in solution.notes[0]


@pytest.mark.parametrize("method", ["polygons", "centres"])
def test_an_ask_that_depends_on_open_data_is_refused_by_name(solve, method):
    with pytest.raises(PolygonError, match="v_C depends on the length BC, which the problem leaves open"):
        solve(case("peg-in-a-slot"), ask=["omega_BC", "v_C"], method=method)


def test_a_free_link_has_no_frame_and_no_accelerations_unless_they_are_given(solve):
    solution = solve(case("free-link"))
    kinds = {mark.kind for step in solution.board.steps for mark in step.marks}
    assert kinds & {"support", "ways", "block", "stroke"} == set()
    assert (solution.answers()["sliders"], list(solution.board.diagrams)) == ([], ["space", "velocity"])
    # Along the link, the ends' accelerations differ by ω² times its length.
    answers = solve(case("free-link"), **{"drivers.Q.acceleration": "3 m/s^2 up"}).answers()
    along, omega = cmath.rect(1, math.radians(20)), answers["links"]["PQ"]["omega"]
    assert at(answers, "Q", "acceleration") == pytest.approx(3j)
    assert at(answers, "P", "acceleration") == pytest.approx((3 * along.imag + 2 * omega**2) / along.real)


def test_a_free_link_may_have_one_velocity_and_its_turning(solve):
    drivers = {"PQ": {"angle": "right", "speed": "2 rad/s ccw"}, "P": {"speed": "3 m/s right"}}
    assert at(solve({"unit": "m", "links": {"PQ": 2}, "drivers": drivers}).answers(), "Q", "velocity") == pytest.approx(
        3 + 4j
    )


def test_a_relative_driver_has_its_angle_and_both_rates_from_the_other_link(solve):
    arm = {"angle": 30, "speed": "2 rad/s ccw", "acceleration": "1 rad/s^2 ccw"}
    hand = {"angle": 60, "speed": "5 rad/s cw", "acceleration": "3 rad/s^2 ccw", "relative_to": "OA"}
    tables = {"unit": "m", "fixed": {"O": [0, 0]}, "links": {"OA": 1, "AB": 1}, "drivers": {"OA": arm, "AB": hand}}
    assert solve(tables).answers()["links"]["AB"] == pytest.approx({"angle": math.pi / 2, "omega": -3, "alpha": 4})


def test_a_motor_at_a_pin_does_the_work_of_the_load_at_its_relative_speed(solve):
    answers = solve(case("motor-at-a-pin"), ask=[], **{"loads.AB": {"torque": "4 N m cw"}}).answers()
    assert answers["driving_effort"]["DC"] == pytest.approx(4 * 1.650023345 / (10 * math.tau / 60))


def test_forces_are_found_in_a_position_that_another_member_gives(solve):
    tables = moved(engine(hint="right"), {"OAB": {"angle": 90}}, {"OA": {}})
    tables |= {"loads": {"B": {"force": "1 kN", "angle": "left"}}, "assembly": {"A": "above", "B": "right"}}
    assert solve(tables).answers()["driving_effort"] == pytest.approx({"OA": -1000 * math.sqrt(10) / 3 * 0.1})


def test_a_question_with_no_speed_is_answered_by_each_method_that_needs_none(solve, write):
    tables = four_bar(crank=100, coupler=100, rocker=100, frame=200) | {"drivers": {"AB": {"angle": 60}}}
    solution = solve(tables | {"ask": ["theta_DC", "l_AC", "mobility"]})
    assert "velocity" not in solution.answers()["points"]["C"]
    assert solution.answers()["distances"] == pytest.approx({"AC": 0.1 * math.sqrt(3)})
    assert "* θ_DC = 120° anticlockwise" in str(solution)
    centres = {tuple(one["links"]): one["position"] for one in solve(tables, method="centres").answers()["centres"]}
    assert centres["frame", "BC"] == pytest.approx([0.1, 0.1 * math.sqrt(3)])
    assert solve(tables, method="hartmann", point="B").answers()["curvature"]["B"]["radius"] == pytest.approx(0.1)
    path = polygon.cycle(polygon.load(write(tables)), 12).answers()["points"]["C"]["position"]
    assert np.hypot(path[:, 0] - 0.2, path[:, 1]) == pytest.approx(np.full(12, 0.1))


def test_a_cycles_input_is_the_member_with_the_speed():
    answers = polygon.cycle(polygon.load(case("ladder")), 9).answers()
    assert (answers["input"]["name"], answers["input"]["limits"]) == ("P", pytest.approx([-1, 1], abs=1e-6))
    x = answers["input"]["values"][1:-1]
    assert answers["points"]["Q"]["velocity"][1:-1, 1] == pytest.approx(-5 * x / np.sqrt(1 - x**2))


def test_a_fact_or_a_rate_that_repeats_the_others_is_accepted_with_a_note(solve):
    x, v, _ = piston(math.pi / 3)
    tables = engine(hint=None) | {"position": {"B": {"position": round(1000 * x)}}}
    tables["drivers"]["B"] = {"speed": f"{-v:.3g} m/s left"}
    solution = solve(tables)
    assert at(solution.answers(), "B") == pytest.approx(x)
    assert [note.split(":")[0] for note in solution.notes] == [
        "[position] B.position is not needed",
        "[drivers] B.speed is not needed",
    ]


DOUBLED = {
    "fixed": {"A": [0, 0], "D": [100, 0], "F": [50, 0]},
    "links": {"AB": 40, "BC": 100, "DC": 40, "FE": 40},
    "points": {"E": {"on": "BC", "from": "B", "distance": 50}},
    "drivers": {"E": {"speed": "1 m/s cw"}},
    "assembly": {"B": [35, 20], "C": [135, 20]},
}


def test_a_doubled_parallelogram_may_be_placed_by_any_fact(solve):
    for position in ({"DC": {"angle": 30}}, {"C": {"y": 20}}):
        answers = solve(DOUBLED | {"position": position}).answers()
        assert at(answers, "B", "velocity") == pytest.approx(cmath.rect(1, -math.pi / 3))
        assert (answers["mobility"], answers["true_mobility"]) == (0, 1)


def test_a_point_is_set_off_from_any_other_point_of_its_link(solve):
    points = {
        "C": {"on": "OA", "from": "D", "distance": 10, "angle": 90},
        "D": {"on": "OA", "from": "A", "distance": 40},
    }
    answers = solve(engine(hint="right") | {"points": points}).answers()
    place = (0.06 + 0.01j) * cmath.rect(1, math.pi / 3)
    assert [at(answers, "C"), at(answers, "C", "velocity")] == pytest.approx([place, 10j * place])


def test_a_coincident_point_is_the_one_that_the_polygons_letter(solve):
    lever = {
        "fixed": {"A": [0, 0], "O": [0, 250]},
        "links": {"OP": 100, "AR": 400},
        "drivers": {"OP": {"angle": 30, "speed": "6 rad/s ccw"}},
        "sliders": {"P": {"on": "AR"}},
        "points": {"Q": {"on": "AR", "coincident": "P"}},
        "assembly": {"R": "above"},
    }
    solution = solve(lever | {"ask": ["v_Q", "a_PQ"]})
    answers, crank = solution.answers(), cmath.rect(0.1, math.pi / 6)
    arm = 0.25j + crank
    assert at(answers, "Q", "velocity") == pytest.approx(1j * arm * (6j * crank / arm).imag)
    assert list(answers["coincident"]) == ["Q"]
    assert answers["found"] == pytest.approx({"AQ": abs(arm)})
    assert solution.notes == []


def test_a_posed_mechanism_takes_from_its_pose_what_no_fact_gives(solve):
    pose = {"links": ["OA", "AB"], "fixed": {"O": [0, 0]}, "pose": {"A": [0, 30], "B": [40, 0]}, "sliders": {"B": {}}}
    assert at(solve(pose | {"drivers": {"A": {"speed": "2 m/s cw"}}}).answers(), "B", "velocity") == pytest.approx(2)
    answers = solve(pose | {"drivers": {"OA": {"speed": "1 rpm"}}, "position": {"A": {"y": 15}}}).answers()
    assert (at(answers, "A").imag, at(answers, "B").real > 0) == (pytest.approx(0.015), True)


@pytest.mark.parametrize(
    ("ask", "starred"),
    [
        ("Vb", "v_B"),
        ("V_B", "v_B"),
        ("v_В", "v_B"),
        ("ω_AB", "ω_AB"),
        ("w_ab", "ω_AB"),
        ("s_B", "s_B"),
        ("θ_BA", "θ_BA"),
    ],
)
def test_an_ask_is_read_as_books_write_it(solve, ask, starred):
    (line,) = [line for line in str(solve(engine(hint="right"), ask=[ask])).splitlines() if line.startswith("*")]
    assert f" {starred} = " in line


@sweep
def test_exact_answers_follow_the_facts_and_the_found_dimensions():
    exact = polygon.solve(polygon.load(case("no-frame")), exact=True).answers()["exact"]
    assert exact["links"]["DC"]["omega"]["text"] == "-30*sqrt(3)"
    assert "θ_PQ = pi/4 rad" in str(polygon.solve(polygon.load(case("surds")), exact=True))
    ladder = polygon.load(case("ladder"), angle="theta", speed="v")
    text = polygon.solve(ladder, exact=True).answers()["exact"]["points"]["Q"]["velocity"][1]["text"]
    assert eval(text, {"sin": math.sin, "cos": math.cos, "tan": math.tan, "v": 3, "theta": 2}) == pytest.approx(
        3 / math.tan(2)
    )


def test_short_changes_reach_the_member_that_has_that_value(solve):
    assert at(solve(case("ladder"), angle=150, speed="2 m/s left").answers(), "Q", "velocity") == pytest.approx(
        2j * math.sqrt(3)
    )
    answers = solve(case("placed-by-piston"), AQ=240).answers()
    assert abs(at(answers, "A") - 0.25) == pytest.approx(0.24)
    assert solve(case("typed-by-hand"), АВ=45).answers()["points"]["B"]["position"][0] == pytest.approx(0.0225)


def test_a_doubled_parallelogram_with_no_place_given_is_not_taken_for_a_structure(solve):
    assert solve(DOUBLED).answers()["links"]["DC"]["omega"] == pytest.approx(-25)
    assert solve(DOUBLED, ask=["v_B"]).answers()["magnitudes"]["v_B"] == pytest.approx(25 * 0.04)
    with pytest.raises(PolygonError, match="too few facts"):
        solve(DOUBLED, ask=["l_BD"])
    assert solve(DOUBLED | {"drivers": {}, "ask": ["mobility"]}).answers()["true_mobility"] == 1
    skewed = DOUBLED | {"drivers": {}, "ask": ["mobility"], "fixed": DOUBLED["fixed"] | {"F": [40, 5]}}
    assert solve(skewed).answers()["true_mobility"] == 0


def free_bar(length, ask=(), **drivers):
    points = {"C": {"on": "AB", "from": "A", "distance": length / 2}}
    return {"unit": "m", "ask": list(ask), "links": {"AB": length}, "points": points, "drivers": drivers}


def test_two_parallel_velocities_square_to_a_link_give_its_turning(solve):
    answers = solve(free_bar(1, AB={"angle": 0}, A={"speed": "2 m/s up"}, B={"speed": "6 m/s down"})).answers()
    assert answers["links"]["AB"]["omega"] == pytest.approx(-8)
    assert at(answers, "C", "velocity") == pytest.approx(-2j)


def test_a_beam_at_rest_on_two_cables_turns_by_their_accelerations(solve):
    ends = {"A": "2 m/s^2 up", "B": "3 m/s^2 down"}
    cables = {name: {"speed": "0 m/s", "acceleration": rate} for name, rate in ends.items()}
    answers = solve(free_bar(10, AB={"angle": 0}, **cables)).answers()
    assert answers["links"]["AB"]["alpha"] == pytest.approx(-0.5)
    assert at(answers, "C", "acceleration") == pytest.approx(-0.5j)


@pytest.mark.parametrize(("sense", "given"), [("right", 2), ("towards B", cmath.rect(2, math.pi / 6))])
@pytest.mark.parametrize("speed", [{}, {"speed": "1 m/s up"}])
def test_a_free_link_takes_an_acceleration_in_any_direction_and_needs_no_velocity(solve, sense, given, speed):
    link = {"angle": 30, "speed": "2 rad/s ccw", "acceleration": "3 rad/s^2 cw"}
    answers = solve(free_bar(2, AB=link, A={"acceleration": f"2 m/s^2 {sense}", **speed})).answers()
    assert at(answers, "B", "acceleration") == pytest.approx(given + (-4 - 3j) * cmath.rect(2, math.pi / 6))
    assert ("velocity" in answers["points"]["B"]) == bool(speed)


def test_a_velocity_that_only_accelerations_were_given_for_is_refused(solve):
    link = {"angle": 30, "speed": "2 rad/s ccw"}
    with pytest.raises(PolygonError, match="v_B depends on the velocity of A"):
        solve(free_bar(2, ["v_B"], AB=link, A={"acceleration": "2 m/s^2 right"}))


def test_the_way_that_a_point_accelerates_never_decides_a_velocity(solve):
    with pytest.raises(PolygonError, match="the path of B is not known"):
        solve(free_bar(2, AB={"angle": 30}, A={"speed": "1 m/s up"}, B={"acceleration": "2 m/s^2 right"}))


def test_a_direction_may_count_from_the_link(solve):
    own = {"A": {"speed": "1 m/s", "direction": "30 deg ccw from AB"}, "B": {"direction": "60 deg cw from AB"}}
    answers = solve(free_bar(2, AB={"angle": 20}, **own)).answers()
    # Both ends have the same velocity along the link: cos 30° = v cos 60°.
    assert at(answers, "B", "velocity") == pytest.approx(cmath.rect(math.sqrt(3), math.radians(-40)))


def test_a_vector_that_only_turns_with_an_open_angle_keeps_its_size(solve):
    disc = {"ask": ["v_A"], "fixed": {"O": [0, 0]}, "links": {"OA": 200}, "drivers": {"OA": {"speed": "5 rad/s cw"}}}
    answers = solve(disc).answers()
    assert answers["magnitudes"] == pytest.approx({"v_A": 1.0, "a_A": 5.0})
    assert "velocity" not in answers["points"]["A"]


def test_a_wheel_finds_which_side_of_a_rack_it_is_on(solve, write):
    text = case("wheel-between-racks").read_text().replace(', side = "right"', "")
    assert at(solve(write(text)).answers(), "R", "velocity") == pytest.approx(1.2 * 0.25 / 0.15)


def test_a_changing_distance_is_offered_as_a_cylinder_that_solves(solve):
    boom = {"fixed": {"O": [0, 0], "A": [300, 0]}, "links": {"OB": 400}}
    with pytest.raises(PolygonError, match=r'AZ = "\?" under \[links\].*B = \{ on = "AZ" \}'):
        solve(boom | {"drivers": {"AB": {"distance": 500, "speed": "0.1 m/s"}}})
    mended = {"links": {"OB": 400, "AZ": "?"}, "sliders": {"B": {"on": "AZ"}}, "assembly": {"B": "above"}}
    answers = solve(boom | mended | {"drivers": {"B": {"position": 500, "speed": "0.1 m/s"}}}).answers()
    # By the cosine rule, with the boom upright: 500 × 0.1 = 300 × 400 × ω, in millimetres.
    assert answers["links"]["OB"]["omega"] == pytest.approx(500 * 100 / (300 * 400))
