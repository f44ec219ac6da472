import math
import random

import numpy as np
import pytest
import shapely

import polygon
from tests.support.sweeps import quick


def mesh(solve, **keys):
    return solve({"mesh": keys}).answers()


def test_the_catalogues_pair():
    found = polygon.solve(polygon.load("gear-mesh")).answers()
    assert found["path"]["contact"] == pytest.approx(0.052258, abs=5e-7)
    assert found["contact_ratio"] == pytest.approx(1.4752, abs=5e-5)


@pytest.mark.parametrize(
    ("keys", "printed"),
    [
        ({"pinion": 20, "wheel": 40, "module": 5, "speed": "2000 rpm"}, {"sliding": [3.974, 3.609]}),
        ({"pinion": 20, "ratio": 2, "module": 5, "speed": "1.2 m/s"}, {"turned": [0.514, 0.257], "sliding": [0.4554]}),
        (
            {"pinion": 20, "ratio": 2, "module": 12, "speed": "250 rpm", "approach": 0.5, "recess": "1/2"},
            {"addenda": [0.0195, 0.00777], "sliding": [0.8052, 1.612]},
        ),
        ({"type": "internal", "pinion": 20, "wheel": 80, "module": 10}, {"path": [0.0328, 0.023, 0.0558]}),
        ({"ratio": "3 to 1", "module": 6, "addendum": "1 module"}, {"teeth": [15, 45]}),
        ({"ratio": 3, "module": 6, "speed": "90 rpm"}, {"path": [0.01537, 0.01312], "sliding": [0.193]}),
        (
            {"pinion": 16, "ratio": 1.75, "module": 6, "speed": "240 rpm", "approach": 1, "recess": 1},
            {"addenda": [0.01582, 0.006936], "sliding": [0.6484, 1.1346]},
        ),
    ],
)
def test_the_books_pairs(solve, keys, printed):
    found = mesh(solve, **keys)
    for key, values in printed.items():
        own = list(found[key].values()) if isinstance(found[key], dict) else found[key]
        assert own[: len(values)] == pytest.approx(values, rel=0.003)


def random_pair(seed):
    pick, kind = random.Random(seed), ("external", "internal", "rack")[seed % 3]
    keys = {
        "type": kind,
        "pinion": pick.randint(12, 40),
        "module": pick.uniform(1, 12),
        "pressure_angle": pick.uniform(18, 25),
    }
    keys |= {} if kind == "rack" else {"wheel": keys["pinion"] + pick.randint(0 if kind == "external" else 35, 70)}
    keys["addendum"] = [keys["module"] * pick.uniform(0.7, 1) for _ in range(2)]
    return keys | {"driver": pick.choice(["pinion", "wheel"]), "speed": f"2 m/s {pick.choice(['cw', 'ccw'])}"}


def by_formula(keys, teeth):
    """The paths that the wheel's and the pinion's tips give, and the most that each may be."""
    angle, (own, other) = math.radians(keys["pressure_angle"]), keys["addendum"]
    r, sin, cos = keys["module"] * teeth / 2, math.sin(angle), math.cos(angle)
    big = r * keys.get("wheel", 0) / keys["pinion"]
    first = other / sin
    if keys["type"] != "rack":
        way = 1 if keys["type"] == "external" else -1
        square = (big + way * other) ** 2 - (big * cos) ** 2
        first = way * (math.sqrt(square) - big * sin) if square > 0 else math.inf
    paths = first, math.sqrt((r + own) ** 2 - (r * cos) ** 2) - r * sin
    return paths, (r * sin, big * sin if keys["type"] == "external" else math.inf)


@quick(8)
@pytest.mark.parametrize("seed", range(45))
def test_a_random_pair_follows_the_formulas_and_its_teeth_touch_without_overlapping(solve, seed):
    keys = random_pair(seed)
    solution = solve({"mesh": keys})
    found, cos = solution.answers(), math.cos(math.radians(keys["pressure_angle"]))
    paths = np.array(by_formula(keys, keys["pinion"])[0][:: 1 if keys["driver"] == "pinion" else -1])
    assert list(found["path"].values()) == pytest.approx([*paths / 1000, sum(paths) / 1000], rel=1e-9)
    assert list(found["arc"].values()) == pytest.approx([*paths / cos / 1000, sum(paths) / cos / 1000], rel=1e-9)
    assert found["contact_ratio"] == pytest.approx(sum(paths) / cos / math.pi / keys["module"], rel=1e-9)
    other = {"external": 1, "internal": -1, "rack": 0}[keys["type"]] / keys.get("wheel", 1)
    assert list(found["sliding"].values()) == pytest.approx(paths * 4 / keys["module"] * (1 / keys["pinion"] + other))
    fewest = next(teeth for teeth in range(4, 99) if all(np.less_equal(*by_formula(keys, teeth))))
    assert (found["fewest_teeth"], found["interference"]) == (fewest, keys["pinion"] < fewest)

    marks = [mark for step in solution.board.steps for mark in step.marks if mark.kind == "teeth"]
    pinion, wheel = (shapely.Polygon(mark.label.runs[-1], mark.label.runs[:-1]) for mark in marks)
    start = shapely.Point(next(move.value for move in solution.board.moves if move.name == "K"))
    module = keys["module"] / 1000
    assert max(start.distance(one.boundary) for one in (pinion, wheel)) < 0.005 * module
    assert found["interference"] or shapely.intersection(pinion, wheel).area < 1e-4 * module**2


def test_what_is_wrong_with_a_pair_is_said(solve):
    assert "wheel's tips interfere" in solve("gear-mesh", pinion=12, addendum=12).notes[0]
    assert "under 1" in solve("gear-mesh", addendum=5).notes[0]
    assert "come to a point" in solve("gear-mesh", addendum=[24, 10]).notes[0]
    assert solve("gear-rack").answers()["teeth"] == [18]
    assert mesh(solve, ratio="3:2", diametral_pitch=8)["teeth"] == [14, 21]


def test_a_pressure_angle_or_an_addendum_that_is_asked_for_is_found(solve):
    # The wheel's tips pass through the pinion's interference point: 26² = 25² + 6.5 × 56.5 × sin² φ.
    found = mesh(solve, pinion=13, wheel=50, module=10, pressure_angle="?")
    assert (found["pressure_angle"], found["interference"]) == (
        pytest.approx(math.asin(math.sqrt(51 / 6.5 / 56.5))),
        False,
    )
    # Each of two like gears gives half of the path.
    half, angle = 1.75 * math.pi * 6 * math.cos(math.radians(20)) / 2, math.radians(20)
    addendum = math.hypot(half + 120 * math.sin(angle), 120 * math.cos(angle)) - 120
    assert mesh(solve, pinion=40, wheel=40, module=6, contact_ratio=1.75)["addenda"] == pytest.approx(
        [addendum / 1000] * 2
    )
    assert mesh(solve, ratio=3)["teeth"] == [15, 45]


def test_the_involute_has_its_polar_equation(solve):
    found, unwound = solve("involute").answers(), math.radians(270)
    assert found["radius"] == pytest.approx(0.02 * math.hypot(1, unwound))
    assert found["pressure_angle"] == pytest.approx(math.atan(unwound))
    assert found["polar_angle"] == pytest.approx(unwound - math.atan(unwound))


def train(teeth, meshes, speeds, **others):
    tables = {"train": {"teeth": teeth, "meshes": meshes.split(), **others}}
    return tables | {"speeds": {name: f"{speed:+} rpm" for name, speed in speeds.items()}}


def rpm(solution):
    return {name: speed * 30 / math.pi for name, speed in solution.answers()["speeds"].items()}


PAIR = {"teeth": {"A": 36, "B": 45}, "meshes": "AB", "arms": {"C": ["B"]}}
REVERTED = {"teeth": {"B": 75, "C": 30, "D": 90, "E": "?"}, "meshes": "BE CD", "shafts": ["DE"], "arms": {"A": ["D"]}}
PARADOX = {"teeth": {"A": 48, "B": 24, "C": 50}, "meshes": "AB BC", "arms": {"D": "B"}}


@pytest.mark.parametrize(
    ("source", "changes", "wanted"),
    [
        (train(**PAIR, speeds={"A": 0, "C": 150}), {}, {"B": 270}),
        (train(**PAIR, speeds={"A": -300, "C": 150}), {}, {"B": 510}),
        (train(**REVERTED, speeds={"B": 0, "A": -100}), {}, {"C": 400}),
        ("epicyclic-compound", {}, {"B": -4.147}),
        ("epicyclic-compound", {"speeds.A": "10 rpm ccw"}, {"B": 5.438}),
        ("epicyclic-sun-and-planet", {}, {"C": 181.25}),
        ("gear-train-compound", {}, {"F": 375}),
        # As the book has it, C turns the same way as A on a fixed arm.
        (train(**PARADOX, speeds={"A": 0, "D": -400}), {}, {"C": -16}),
        (train(**PARADOX, speeds={"C": 0, "D": -400}), {}, {"A": 16.667}),
    ],
)
def test_the_books_trains(solve, source, changes, wanted):
    found = rpm(solve(source, **changes))
    assert {name: found[name] for name in wanted} == pytest.approx(wanted, abs=0.0005)


def test_missing_teeth_come_from_the_geometry(solve):
    assert solve("epicyclic-compound").answers()["teeth"].items() >= {"A": 64, "B": 62}.items()
    reverted = train({"A": 28, "B": 100, "C": 36, "D": "?"}, "AB CD", {"A": 1}, shafts=["BC"], coaxial=["AD"])
    assert solve(reverted).answers()["teeth"]["D"] == 92
    assert solve(reverted, **{"train.module": {"A": 3.125, "C": 2.5}}).answers()["teeth"]["D"] == 124


def test_the_holding_torque(solve):
    torque = 1500 / (1450 * math.pi / 30)
    wanted = {"S": torque, "A": 7 * torque, "C": -8 * torque}
    assert solve("epicyclic-sun-and-planet").answers()["torques"] == pytest.approx(wanted)
    found = solve("gear-train-compound", **{"torques.A": "30 N m cw"}).answers()["torques"]
    assert found == pytest.approx({"A": -30, "F": -8, "frame": 38})


def test_members_may_have_words_for_names_and_a_torque_with_no_sense_drives(solve):
    tables = train(
        {"sun": 16, "planet": 24, "ring": "?"},
        "sun-planet planet-ring",
        {"sun": -500, "ring": 0},
        internal="ring",
        arms={"EF": "planet"},
    )
    assert solve(tables | {"torques": {"sun": "100 N-m"}}).answers()["torques"] == pytest.approx(
        {"sun": -100, "ring": -400, "EF": 500}
    )


def test_an_annulus_that_was_not_named_gets_a_note(solve):
    tables = train({"A": 72, "B": 20, "C": 32}, "AB BC", {"A": 0, "G": 18}, arms={"G": "B"})
    assert "list it as internal" in solve(tables).notes[0]
    assert solve(tables, **{"train.internal": "A"}).notes == []


def random_train(seed):
    """Stages of every kind in a row, and Willis's equation for each mesh."""
    pick, names = random.Random(seed), iter("ABCDEFGHIJKLMNOPQRSTUVWXYZ")
    teeth, meshes, speeds, keys = {}, [], {}, {"internal": [], "shafts": [], "arms": {}}
    equations, last = [], None

    def gear(internal=False):
        teeth[name := next(names)] = pick.randint(90, 140) if internal else pick.randint(12, 40)
        keys["internal"] += [name] * internal
        return name

    def fix(first, second):
        keys["shafts"].append(first + second)
        equations.append({first: 1, second: -1})

    def engage(first, second, arm=None):
        meshes.append(pick.choice([first + second, f"{second}-{first}"]))
        other = teeth[second] * (-1 if second in keys["internal"] else 1)
        equations.append({first: teeth[first], second: other} | ({arm: -teeth[first] - other} if arm else {}))
        return second

    for _ in range(pick.randint(1, 3)):
        start, kind = gear(), pick.choice(["fixed", "simple", "stepped", "double"])
        fix(last, start) if last else speeds.update({start: pick.uniform(-900, 900)})
        if kind == "fixed":
            last = engage(start, gear(pick.random() < 0.3))
            continue
        last = next(names)
        planets = keys["arms"][last] = [engage(start, gear(), last)]
        if kind != "simple":
            planets.append(gear())
            fix(*planets) if kind == "stepped" else engage(*planets, last)
        speeds[engage(planets[-1], gear(internal=True), last)] = pick.choice([0, pick.uniform(-90, 90)])
    pick.shuffle(meshes)
    return train(teeth, " ".join(meshes), speeds, **keys), equations, speeds, last


@quick(10)
@pytest.mark.parametrize("seed", range(40))
def test_a_random_train_obeys_willis_in_its_table_its_triangles_and_its_torques(solve, seed):
    tables, equations, given, output = random_train(seed)
    solution = solve(tables | {"torques": {"A": "20 N m ccw", output: "?"}})
    speeds, torques = rpm(solution), solution.answers()["torques"]
    assert [sum(factor * speeds[name] for name, factor in one.items()) for one in equations] == pytest.approx(
        [0] * len(equations), abs=1e-7
    )
    assert {name: speeds[name] for name in given} == pytest.approx(given)
    assert sum(torques.values()) == pytest.approx(0, abs=1e-9)
    assert sum(torque * speeds.get(name, 0) for name, torque in torques.items()) == pytest.approx(0, abs=1e-6)
    size = solution.board.diagrams["train"].also[0].size
    lines = [mark for step in solution.board.steps for mark in step.marks if mark.kind == "chord" and mark.owner]
    slopes = [(run := complex(*mark.on[1].value) - complex(*mark.on[0].value)).imag / run.real / size for mark in lines]
    assert np.array(slopes) * 30 / math.pi == pytest.approx([speeds[mark.owner] for mark in lines], abs=1e-6)
    assert {mark.owner for mark in lines} >= {
        "A",
        min(output, *(name for name in speeds if speeds[name] == speeds[output])),
    }


@pytest.mark.parametrize(
    ("source", "changes", "words"),
    [
        ("epicyclic-compound", {"speeds.A": "?"}, "too few speeds .* A, B, C, D, E and F. .* 1 more"),
        (
            "epicyclic-compound",
            {"speeds.B": "5 rpm cw"},
            "speeds of A, B and G conflict: with A and B as given, G turns at 121 rpm",
        ),
        ("epicyclic-compound", {"train.teeth.C": "?"}, "does not fix the teeth of A and C"),
        ("epicyclic-compound", {"train.internal": ["A", "E"]}, "both internal"),
        ("epicyclic-compound", {"train.meshes.0": "CX"}, '"X" is not a gear'),
        ("epicyclic-compound", {"torques.G": "5 N m cw", "speeds.B": "4.147 rpm cw", "torques.C": "?"}, "not fixed"),
        ("epicyclic-sun-and-planet", {"train.teeth.A": 104, "train.teeth.P": "?"}, "44.5 teeth"),
        ("epicyclic-sun-and-planet", {"torques.A": "1 kW"}, "A stands still"),
        ("gear-train-compound", {"train.meshes": ["AB", "BC", "DE", "EF"]}, "have one axis"),
        (train({"A": 20, "B": 30, "C": 40}, "AB BC CA", {"A": 1}), {}, "locked"),
        ("gear-mesh", {"wheel": 20}, "pinion is the smaller"),
        ("gear-mesh", {"mesh.ratio": 2.5}, "75 teeth"),
        ("gear-mesh", {"pinion": 30.5}, "whole number"),
        ("gear-mesh", {"mesh.circular_pitch": 30}, "Keep one"),
        ("gear-mesh", {"addendum": "?"}, "say what fixes it"),
        ("gear-mesh", {"module": "?"}, "cannot be found"),
        ("gear-mesh", {"KL": 52}, "not a change or an answer"),
        ("gear-internal", {"wheel": 30}, "inside its base circle"),
        ("gear-rack", {"mesh.recess": 0.5}, "sets no limit"),
    ],
)
def test_gears_that_cannot_be_are_refused_by_name(solve, source, changes, words):
    with pytest.raises(polygon.PolygonError, match=words):
        solve(source, **changes)
