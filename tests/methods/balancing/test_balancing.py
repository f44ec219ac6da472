"""Balancing, against shafts that are balanced by arithmetic and then have some of their data hidden."""

import cmath
import math
import random

import numpy as np
import pytest

import polygon
from tests.support.homework import only
from tests.support.sweeps import quick

HIDDEN = [
    ("A.mass A.angle", False),
    ("A.mass B.radius", False),
    ("A.angle B.angle", False),
    ("A.angle B.mass", False),
    ("A.mass A.angle B.mass B.angle", True),
    ("A.mass A.angle C.angle D.angle", True),
    ("A.mass A.angle A.plane D.plane", True),
    ("A.mass D.mass D.angle D.plane", True),
    ("A.mass B.mass C.plane D.plane", True),
    ("A.radius A.angle B.plane C.angle", True),
]


@quick(10)
@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize(("hidden", "planes"), HIDDEN)
def test_what_is_hidden_of_a_balanced_shaft_is_found_again(solve, seed, hidden, planes):
    dice = random.Random(seed)
    places, products = (
        [dice.uniform(-1, 1) for _ in range(5)],
        [cmath.rect(dice.uniform(0.5, 2), dice.uniform(0, 7)) for _ in range(3)],
    )
    products += np.linalg.solve([[1, 1], places[3:]], [-sum(products), -np.dot(products, places[:3])]).tolist()
    true = {
        name: {"mass": abs(z) / 0.2, "radius": 0.2, "angle": cmath.phase(z) % math.tau, "plane": at if planes else None}
        for name, z, at in zip("ABCDE", products, places, strict=True)
    }
    units = {"mass": "kg", "radius": "m", "angle": "rad", "plane": "m"}
    rows = {
        name: {key: f"{value!r} {units[key]}" for key, value in own.items() if value and f"{name}.{key}" not in hidden}
        for name, own in true.items()
    }
    solutions = solve({"balancing": rows}).answers()["solutions"]
    assert any(all(one[name] == pytest.approx(true[name], abs=1e-9) for name in true) for one in solutions)
    for one in solutions:
        vectors = [(cmath.rect(own["mass"] * own["radius"], own["angle"]), own["plane"] or 0) for own in one.values()]
        assert (sum(z for z, _ in vectors), sum(z * at for z, at in vectors)) == pytest.approx((0, 0), abs=1e-9)


def test_the_catalogues_four_planes_have_two_mirror_images(solve):
    found = solve("balancing-planes").answers()["solutions"]
    assert [one["A"]["mass"] for one in found] == pytest.approx([10.296] * 2, abs=5e-4)
    angles = [math.degrees(one[name]["angle"]) for one in found for name in "CDA"]
    assert angles == pytest.approx([65.38, 214.62, 192.75, 294.62, 145.38, 167.25], abs=0.005)


def test_with_nothing_to_find_the_unbalance_is_given(solve):
    rows = {
        "1": {"mass": "3 kg", "radius": 100, "angle": 0, "plane": 0},
        "2": {"mass": "4 kg", "radius": 100, "angle": 90, "plane": 500},
    }
    solution = solve({"speed": "10 rad/s", "balancing": rows})
    assert np.ravel(list(solution.answers()["unbalance"].values())) == pytest.approx([0.3, 0.4, 0, 0.2])
    assert "F_U = 50.0 N" in str(solution)


@pytest.mark.parametrize(
    ("name", "changes", "words"),
    [
        (
            "balancing-planes",
            {"balancing.D.mass": "40 kg"},
            "couple polygon cannot close: the sides of C and D cannot reach",
        ),
        ("balancing-planes", {"balancing.C.mass": "?"}, "5 unknowns"),
        ("balancing-one-plane", {"balancing.E.angle": 100}, "does not have the direction of E"),
        ("balancing-one-plane", {"balancing.E.angle": 21.3}, "Turn E through 180°"),
        ("balancing-one-plane", {"balancing.E.radius": "?"}, "only the product"),
        ("balancing-one-plane", {"method": "klein"}, "has its own method"),
    ],
)
def test_a_polygon_that_cannot_close_is_refused_with_its_cause(solve, name, changes, words):
    with pytest.raises(polygon.PolygonError, match=words):
        solve(name, **changes)


def three_four_five(first, second):
    """With 0° and 90°, the third mass is 5 kg at 180° + atan(4/3) = 233.13°, in the same sense."""
    rows = {
        "A": {"mass": "3 kg", "radius": 100, "angle": first},
        "B": {"mass": "4 kg", "radius": 100, "angle": second},
    }
    return {"balancing": rows | {"X": {"radius": 100}}}


@pytest.mark.parametrize(
    ("first", "second", "given", "answer", "step", "label"),
    [
        (0, "90 cw", "angle 90° clockwise", "233.1° clockwise", "233° clockwise.", "233° cw"),
        ("0 cw", "90 deg clockwise", "angle 0° clockwise", "233.1° clockwise", "233° clockwise.", "233° cw"),
        (0, -90, "angle −90°", "126.9° anticlockwise", "127°.", "127°"),
        (0, "270 ccw", "angle 270° anticlockwise", "126.9° anticlockwise", "127°.", "127°"),
        ("360 ccw", "90 cw", "angle 90° clockwise", "126.9° anticlockwise", "127°.", "127°"),
    ],
)
def test_angles_are_found_in_the_sense_that_they_were_given_in(solve, first, second, given, answer, step, label):
    solution = solve(three_four_five(first, second))
    text = " ".join(str(solution).split())
    assert given in text
    assert f"θ_X = {answer}" in text
    assert f"The side of X lies at {step}" in " ".join(one.text for one in solution.steps)
    bobs = {mark.owner: mark for one in solution.board.steps for mark in one.marks if mark.kind == "mass"}
    assert bobs["X"].label.replace("\u00a0", " ") == label
    assert tuple(bobs["X"].on[1].value) == pytest.approx((-0.06, 0.08))
    assert solution.answers()["solutions"][0]["X"]["angle"] == pytest.approx(math.atan2(4, -3))


@pytest.mark.parametrize(("first", "column", "cell"), [(0, "Angle (° clockwise)", "90"), (10, "Angle (°)", "90 cw")])
def test_the_table_has_each_angle_as_it_was_typed(solve, first, column, cell):
    (table,) = (step.table for step in solve(three_four_five(first, "90 cw")).board.steps if step.table)
    assert (table.columns[-1], [row[-1] for row in table.rows]) == (column, [str(first), cell, "?"])


def test_both_solutions_and_what_is_out_of_balance_are_clockwise_too(solve):
    text = str(solve("balancing-planes", **{"balancing.B.angle": "0 cw"}))
    assert "anticlockwise" not in text
    assert all(f"θ_D = {angle}° clockwise" in text for angle in (145.4, 214.6))
    tables = three_four_five(0, "90 cw")
    del tables["balancing"]["X"]
    assert "down and to the right (53.1° clockwise)" in str(solve(tables))


@pytest.mark.parametrize("second", ["90 cw", 270])
@pytest.mark.parametrize(
    ("typed", "verdict"),
    [
        ("233 cw", "correct"),
        ("233.1° clockwise", "correct"),
        ("4.07 rad cw", "correct"),
        ("127 ccw", "correct"),
        ("126.9° anticlockwise", "correct"),
        ("-233 cw", "correct"),
        ("-127 cw", "wrong"),
        ("127 cw", "wrong"),
        ("233 ccw", "wrong"),
    ],
)
def test_a_typed_angle_is_marked_in_the_sense_that_it_says(write, second, typed, verdict):
    problem = polygon.load(write(three_four_five(0, second)))
    assert only(polygon.check(problem, typed={"theta_X": typed}))["verdict"] == verdict


@pytest.mark.parametrize(
    ("second", "right", "wrong", "feedback"),
    [
        ("90 cw", ["233", "233°", "-127"], "127", "should be 233° clockwise; yours is 127° clockwise."),
        ("90 cw", ["593"], "200 ccw", "should be 233° clockwise; yours is 160° clockwise."),
        (270, ["127", "127°", "-233"], "233", "should be 127° anticlockwise; yours is 233° anticlockwise."),
    ],
)
def test_an_angle_with_no_sense_is_counted_as_the_problem_counts(write, second, right, wrong, feedback):
    problem = polygon.load(write(three_four_five(0, second)))
    *passed, failed = (only(polygon.check(problem, typed={"theta_X": typed})) for typed in (*right, wrong))
    assert [one["verdict"] for one in passed] == ["correct"] * len(right)
    assert feedback in failed["mistakes"][0]["message"]


@pytest.mark.parametrize(
    ("second", "right", "wrong", "feedback"),
    [("90 cw", "at 53", "at 307", "(53.1° clockwise)"), (270, "at 307", "at 53", "(307°)")],
)
def test_the_direction_of_what_is_out_of_balance_is_marked_in_either_sense(write, second, right, wrong, feedback):
    # 0.3 kg m to the right and 0.4 kg m down leave 0.5 kg m at atan(4/3) = 53.13° clockwise.
    tables = three_four_five(0, second)
    del tables["balancing"]["X"]
    problem = polygon.load(write(tables))

    def marked(way):
        return only(polygon.check(problem, typed={"U_F": f"0.5 {way}"}))

    either = ["at 53.1° cw", "at 307° ccw", "kg m down and to the right (53.1° clockwise)", "down right (307°)"]
    assert [marked(way)["verdict"] for way in (right, *either)] == ["correct"] * 5
    assert [marked(way)["verdict"] for way in (wrong, "at 53° ccw", "at 307° cw")] == ["wrong"] * 3
    assert f"should be 0.500 kg m down and to the right {feedback}" in " ".join(
        marked(wrong)["mistakes"][0]["message"].split()
    )


def test_a_shaft_has_no_cycle():
    with pytest.raises(polygon.PolygonError, match="for linkages"):
        polygon.cycle(polygon.load("balancing-planes"))
