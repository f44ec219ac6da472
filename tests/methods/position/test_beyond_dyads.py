"""Groups that no dyad solves, higher pairs, redundant links, and mechanisms by coordinates."""

import math

import pytest

import polygon
from tests.support.files import assert_agree, four_bar, narration, real, velocities
from tests.support.growing import grow
from tests.support.sweeps import quick

GROUPS = ["triad", "loop", "rrr triad rrp", "triad triad", "cam", "slot", "wheel", "geared", "rrr wheel rpr"]


@quick(9)
@pytest.mark.parametrize("seed", range(14))
@pytest.mark.parametrize("groups", GROUPS)
def test_random_mechanisms_agree_with_an_independent_solver(write, groups, seed):
    tables, oracle = grow(seed, ["crank", *groups.split()])
    problem, expected = polygon.load(write(tables)), oracle.answers()
    answers = polygon.solve(problem).answers()
    assert_agree(real(answers, expected), expected)
    if seed < 5:
        assert_agree(real(polygon.solve(problem, "centres").answers(), expected), velocities(expected))
    for contact, (first, _, _, second, _, _, rolls) in zip(answers["contacts"], oracle.machine.contacts, strict=True):
        place = complex(*contact["position"])
        slip = abs(oracle.carried(first, place).v - oracle.carried(second, place).v)
        assert contact["sliding"] == pytest.approx(slip, abs=1e-8)
        assert not rolls or slip < 1e-8


def test_a_triad_says_what_is_numerical_and_constructs_the_rest(solve):
    text = narration(solve("stephenson-triad"))
    assert text.count("made numerically") == 1
    assert text.count("use the method of false position") == 2


def test_a_triad_lists_its_assemblies_and_each_can_be_had_by_a_hint(solve):
    free = solve("stephenson-triad", **{"assembly.B": "left", "assembly.C": "left", "assembly.D": "left"})
    hinted = solve("stephenson-triad").answers()["points"]
    assert free.answers()["points"]["C"]["position"][0] <= hinted["C"]["position"][0]
    tables, _ = grow(3, ["crank", "triad"])
    (note,) = solve(tables | {"assembly": {}}).notes
    key, place = note.partition("For another, put ")[2].partition("]")[0].split(" = [")
    place = [float(part) for part in place.split(",")]
    other = solve(tables | {"assembly": {key.strip('"'): place}}).answers()["points"][key.strip('"')]["position"]
    assert other == pytest.approx(place, abs=1e-3)


def test_a_triad_that_cannot_close_says_where_it_can(solve):
    with pytest.raises(polygon.PolygonError, match=r"cannot close in this position. They close with OA at"):
        solve("stephenson-triad", OA=90, angle=200)


def test_a_triad_has_no_exact_answers():
    with pytest.raises(polygon.PolygonError, match="found numerically"):
        polygon.solve(polygon.load("stephenson-triad"), exact=True)


def test_a_wheels_rim_traces_a_cycloid(solve):
    for degrees in (0, -100, -400):
        answers, turned = solve("rolling-wheel", angle=degrees).answers(), math.radians(degrees)
        place = [-0.3 * turned + 0.3 * math.cos(turned), 0.3 + 0.3 * math.sin(turned)]
        assert answers["points"]["P"]["position"] == pytest.approx(place)
        assert answers["points"]["P"]["velocity"] == pytest.approx([3 + 3 * math.sin(turned), -3 * math.cos(turned)])


def test_gears_by_their_teeth_and_a_rack(solve):
    links = solve("geared-five-bar", angle=70).answers()["links"]
    assert (links["ED"]["omega"], math.degrees(links["ED"]["angle"])) == pytest.approx((-10 * 40 / 20, 200 - 2 * 70))
    rack = {
        "fixed": {"O": [0, 0]},
        "links": {"OP": 50, "RS": 300},
        "sliders": {"RS": {"through": [-150, -50]}},
        "gears": {"rack": {"first": {"on": "OP", "centre": "O", "radius": 50}, "second": {"on": "RS"}}},
        "drivers": {"OP": {"angle": 90, "speed": "2 rad/s ccw", "acceleration": "3 rad/s2 ccw"}},
    }
    (slider,) = solve(rack).answers()["sliders"]
    assert [slider[key] for key in ("position", "velocity", "acceleration")] == pytest.approx(
        [0.025 * math.pi, 0.1, 0.15]
    )


@pytest.mark.parametrize(("height", "angle", "velocity"), [(50, 0, -0.5), (-50, 0, 0.5), (50, 180, -0.5)])
def test_a_rack_meshes_on_the_side_where_it_lies(solve, height, angle, velocity):
    rack = {
        "fixed": {"O": [0, 0]},
        "links": {"OP": 50, "RS": 300},
        "sliders": {"RS": {"through": [-150, height], "angle": angle}},
        "gears": {"rack": {"first": {"on": "OP", "centre": "O", "radius": 50}, "second": {"on": "RS"}}},
        "drivers": {"OP": {"angle": 30, "speed": "10 rad/s ccw"}},
    }
    answers = solve(rack).answers()
    assert answers["points"]["R"]["velocity"] == pytest.approx([velocity, 0])
    assert answers["contacts"][0]["position"] == pytest.approx([0, height / 1000])


@pytest.mark.parametrize(("track", "omega"), [(0, -20), (100, 20)])
def test_a_wheel_on_a_guided_axle_rolls_on_the_side_where_its_track_lies(solve, track, omega):
    wheel = {
        "links": {"CP": 50},
        "sliders": {"C": {"through": [0, 50]}},
        "rolling": {"tyre": {"first": {"on": "CP", "centre": "C", "radius": 50}, "second": {"through": [0, track]}}},
        "drivers": {"C": {"position": 10, "speed": "1 m/s"}},
    }
    assert solve(wheel).answers()["links"]["CP"]["omega"] == pytest.approx(omega)


@pytest.mark.parametrize(("rod", "hint", "x"), [(250, "right", 275.79), (250, "left", -174.77), (400, "right", 376.3)])
def test_a_pushed_wheel_is_found_however_many_turns_it_has_rolled(solve, rod, hint, x):
    wheel = {
        "fixed": {"O": [0, 100]},
        "links": {"OA": 50, "AP": rod, "CP": 40},
        "rolling": {"tyre": {"first": {"on": "CP", "centre": "C", "radius": 60}, "second": {"through": [0, 0]}}},
        "drivers": {"OA": {"angle": 60, "speed": "10 rad/s ccw"}},
        "assembly": {"C": hint},
    }
    assert 1000 * solve(wheel).answers()["points"]["C"]["position"][0] == pytest.approx(x, abs=0.05)


def test_an_eccentric_gives_a_flat_follower_simple_harmonic_motion(solve):
    answers, angle = solve("eccentric-cam").answers(), math.radians(40)
    follower = answers["points"]["Y"]
    found = [follower[key][1] for key in ("position", "velocity", "acceleration")]
    assert found == pytest.approx([0.05 + 0.025 * math.sin(angle), 0.25 * math.cos(angle), -2.5 * math.sin(angle)])
    assert answers["contacts"][0]["sliding"] == pytest.approx(10 * (0.05 + 0.025 * math.sin(angle)))


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"gears.pair.first.centre": "B2"}, "not a point of AB"),
        ({"gears.pair.first.teeth": 2.5}, "whole number"),
        (
            {"gears.pair.first.radius": 10, "gears.pair.second.radius": 10},
            "apart, but circles of those radii touch at 20",
        ),
        ({"gears.pair.second.on": "AB", "gears.pair.second.centre": "B"}, "different links"),
        ({"gears.pair.first.radius": 150, "gears.pair.second.radius": 30}, "would touch with inside = true"),
        ({"gears.first": {"on": "AB"}}, r"Head it \[gears.pair\]"),
        ({"gears.pair.inside": "yes"}, "true or false"),
    ],
)
def test_a_bad_pair_is_refused_with_its_cause(solve, changes, message):
    with pytest.raises(polygon.PolygonError, match=message):
        solve("geared-five-bar", **changes)


@pytest.mark.parametrize("angle", [50, 200, 310])
def test_a_redundant_parallelogram_moves_and_says_why(solve, angle):
    solution = solve("locomotive-wheels", angle=angle)
    answers = solution.answers()
    assert [link["omega"] for name, link in answers["links"].items() if name != "BC"] == pytest.approx(
        [-8 * math.pi] * 3
    )
    assert answers["mobility"] == 0
    assert "It is redundant, which Kutzbach's count cannot know" in narration(solution)


def test_a_third_crank_that_fits_only_at_this_instant_makes_a_structure(solve):
    with pytest.raises(polygon.PolygonError, match="structure"):
        solve("locomotive-wheels", FE=500, angle=90, **{"fixed.F": [600, -200]})


@quick(4)
@pytest.mark.parametrize("seed", range(25))
def test_a_mechanism_by_coordinates_has_the_same_motion(solve, seed):
    tables, oracle = grow(seed)
    machine, expected = oracle.machine, oracle.answers()
    names = {link: "".join(points) for link, points in machine.bodies.items() if link != "frame"}
    posed = {
        "unit": "m",
        "links": list(names.values()),
        "fixed": tables["fixed"],
        "pose": tables["assembly"],
        "sliders": {names.get(name, name): guides for name, guides in tables["sliders"].items()},
        "drivers": {
            names.get(name, name): {key: value for key, value in driver.items() if key not in ("angle", "position")}
            for name, driver in tables["drivers"].items()
        },
    }
    expected["links"] = {names[link]: values for link, values in expected["links"].items()}
    for slider in expected["sliders"]:
        slider |= {key: names.get(slider[key], slider[key]) for key in ("name", "on")}
    solution = solve(posed)
    assert_agree(solution.answers(), expected)


def test_a_pose_keeps_its_assembly_at_another_angle(solve):
    drag = four_bar(75, 100, 90, 30, 60, "right")
    points = {name: [1000 * x for x in point["position"]] for name, point in solve(drag).answers()["points"].items()}
    posed = drag | {"links": ["AB", "BC", "DC"], "pose": {name: points[name] for name in "BC"}}
    del posed["assembly"], posed["drivers"]["AB"]["angle"]
    for angle in (60, 150, 240, 330):
        b, c, d = (complex(*solve(posed, angle=angle).answers()["points"][name]["position"]) for name in "BCD")
        assert (((c - b) / (d - b)).imag > 0) == (
            ((complex(*points["C"]) - complex(*points["B"])) / (30 - complex(*points["B"]))).imag > 0
        )


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"pose.Z": [1, 2]}, "Z is in no link"),
        ({"sliders.E.through": [0, 40]}, "E is .* off its fixed guide"),
        ({"assembly.B": "above"}, "pose takes the place"),
        ({"pose.B": [15, 30]}, "coincide"),
    ],
)
def test_a_pose_that_does_not_fit_is_refused(solve, changes, message):
    with pytest.raises(polygon.PolygonError, match=message):
        solve("by-coordinates", **changes)
