"""Each linkage is saved as a problem file, and that file is turned in small steps by a solver of the test's own."""

import cmath
import math
import random
import tomllib

import numpy as np
import pytest

import polygon
from polygon.problem.text.entry import Entry
from polygon.problem.text.formula import read_formula
from tests.support.sweeps import quick


class Saved:
    """In millimetres and radians."""

    def __init__(self, solution, folder):
        (self.path,) = solution.save(folder / "found.toml")
        tables = tomllib.loads(self.path.read_text(encoding="utf-8"))
        self.links, self.point = tables["links"], tables.get("points", {}).get("E")
        self.a, self.d = (complex(*tables["fixed"].get(name, [0, 0])) for name in "AD")
        self.guide = tables["sliders"]["C"]["through"][1] if "sliders" in tables else None
        self.start, hint = math.radians(tables["drivers"]["AB"]["angle"]), complex(*tables["assembly"]["C"])
        self.side = min((1, -1), key=lambda side: abs(self.at(self.start, side)[1] - hint))

    def at(self, angle, side=None):
        """B, C and E, on one branch. NaN where it does not go together."""
        side, coupler = side or self.side, self.links["BC"]
        b = self.a + self.links["AB"] * np.exp(1j * angle)
        with np.errstate(invalid="ignore"):
            if self.guide is None:
                far = abs(self.d - b)
                turn = np.arccos((coupler**2 + far**2 - self.links["CD"] ** 2) / (2 * coupler * far))
                c = b + coupler * (self.d - b) / far * np.exp(1j * side * turn)
            else:
                c = b.real + side * np.sqrt(coupler**2 - (self.guide - b.imag) ** 2) + 1j * self.guide
        arm = cmath.rect(self.point["distance"], math.radians(self.point["angle"])) if self.point else 0
        return b, c, b + (c - b) / coupler * arm

    def turns_through(self, angles):
        return not np.isnan(self.at(np.linspace(min(angles), max(angles), 2000))[1]).any()


def drawn_from(seed, count, slider=False):
    """The input's angles, and B, C and E there, of a random linkage that can do it."""
    pick = random.Random(seed)
    one = Saved.__new__(Saved)
    one.links = {"AB": pick.uniform(25, 40), "BC": pick.uniform(90, 110), "CD": pick.uniform(70, 90)}
    one.a, one.d, one.side, one.guide = 0j, 100 + 0j, 1, pick.uniform(-25, 25) if slider else None
    one.point = {"distance": pick.uniform(40, 80), "angle": pick.uniform(20, 70)}
    first, way = pick.uniform(60, 110), pick.choice([1, -1])
    angles = np.radians([first + way * (25 * n + pick.uniform(-6, 6)) for n in range(count)])
    return one, angles, *one.at(angles)


def pairs(places):
    return [[float(z.real), float(z.imag)] for z in places]


def degrees(angles):
    return np.degrees(angles).tolist()


def assert_generates(saved, found, inputs, outputs):
    """A position that is said to be on the other branch is looked for there."""
    angles = saved.start + inputs - inputs[0]
    misses = [position["miss"] > 1e-9 for position in found["positions"]]
    cs = np.array(
        [saved.at(angle, -saved.side if miss else None)[1] for angle, miss in zip(angles, misses, strict=True)]
    )
    if saved.guide is None:
        assert (cs - saved.d) / (cs[0] - saved.d) == pytest.approx(np.exp(1j * (outputs - outputs[0])), abs=1e-9)
    else:
        assert (cs - cs[0]).real / 100 == pytest.approx((outputs - outputs[0]) / 100, abs=1e-9)
    wanted = ["branch"] * any(misses) + ["circuit"] * (not saved.turns_through(angles))
    assert found["linkage"]["defects"] == wanted


@quick(6)
@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize("slider", [False, True])
@pytest.mark.parametrize(
    ("by", "count"),
    [*((by, n) for by in ("poles", "inversion") for n in (2, 3)), ("inversion", 4), ("freudenstein", 3)],
)
def test_a_function_generator_passes_through_its_positions(solve, tmp_path, by, count, slider, seed):
    source, inputs, _, cs, _ = drawn_from(seed, count, slider)
    outputs = cs.real if slider else np.angle(cs - source.d)
    keys = {"slider": outputs.tolist()} if slider else {"output": degrees(outputs), "ground": 100}
    solution = solve({"synthesis": {"by": by, "input": degrees(inputs), **keys}})
    saved, found = Saved(solution, tmp_path), solution.answers()
    assert_generates(saved, found, inputs, outputs)
    assert count == 4 or found["linkage"]["defects"] == []
    if by == "freudenstein":
        assert saved.links == pytest.approx({name: source.links[name] for name in saved.links}, rel=1e-9)


def assert_guides(saved, found, path, turns=None, inputs=None):
    angles = np.array([position["input"] for position in found["positions"]])
    b, c, e = saved.at(angles)
    assert e / 100 == pytest.approx(path / 100, abs=1e-9)
    assert found["linkage"]["defects"] == []
    ways = [saved.start + way * (way * (angles - saved.start + 1e-12 * way) % math.tau) for way in (1, -1)]
    assert any(len(set(np.sign(np.diff(one)))) == 1 and saved.turns_through(one) for one in ways)
    for own, wanted in ((c - b, turns), (b - saved.a, inputs)):
        assert wanted is None or own / own[0] == pytest.approx(np.exp(1j * (wanted - wanted[0])), abs=1e-9)


GUIDING = [
    *((task, "inversion", n, pivots) for task in ("path", "timed", "motion") for n in (2, 3) for pivots in ("", "AD")),
    ("motion", "poles", 3, "A"),
    ("two points", "inversion", 3, ""),
    ("timed", "dyad", 3, ""),
    ("motion", "dyad", 3, ""),
]


@quick(8)
@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize(("task", "by", "count", "pivots"), GUIDING)
def test_a_coupler_is_guided_through_its_positions(solve, tmp_path, task, by, count, pivots, seed):
    _, inputs, bs, cs, es = drawn_from(seed, count)
    turns, shift = np.angle(es - bs), 20 + 15j
    keys = {
        "timed": {"input": degrees(inputs)},
        "motion": {"coupler": degrees(turns)},
        "two points": {"towards": pairs(cs + shift)},
    }
    choices = {name: place for name, place in (("A", [20, 15]), ("D", [120, 15])) if name in pivots}
    solution = solve({"synthesis": {"by": by, "path": pairs(es + shift), **keys.get(task, {})}, "choices": choices})
    saved = Saved(solution, tmp_path)
    assert_guides(
        saved,
        solution.answers(),
        es + shift,
        turns if task in ("motion", "two points") else None,
        inputs if task == "timed" else None,
    )
    assert pairs([saved.a, saved.d])[: len(pivots)] == list(choices.values())


@pytest.mark.parametrize("task", ["function", "timed", "motion"])
def test_least_squares_finds_the_linkage_that_its_positions_came_from(solve, task):
    source, inputs, bs, cs, es = drawn_from(3, 7)
    shift, choices = 20 + 15j, {}
    if task == "function":
        keys = {"input": degrees(inputs), "output": degrees(np.angle(cs - 100)), "ground": 100}
    else:
        keys = {"path": pairs(es + shift)} | (
            {"input": degrees(inputs)} if task == "timed" else {"coupler": degrees(np.angle(es - bs))}
        )
        choices = dict(
            zip(("gamma", "psi", "delta"), degrees(np.angle([shift, shift + 100, es[0] - cs[0]])), strict=True)
        )
    found = solve({"synthesis": keys, "choices": choices}).answers()
    assert {name: 1000 * found["linkage"]["lengths"][name] for name in source.links} == pytest.approx(
        source.links, rel=1e-6
    )


def lengths(solution):
    return [1000 * length for length in solution.answers()["linkage"]["lengths"].values()]


def test_the_catalogues_freudenstein(solve):
    assert lengths(solve("freudenstein")) == pytest.approx([156.27, 66.24, 133.07, 100], abs=0.005)


@pytest.mark.parametrize(
    ("function", "ends", "inputs", "outputs", "spacing", "count"),
    [
        ("y = x²", [0, 2], [50, 150], [80, 160], "equal", 3),
        ("2 log10 x", [2, 4], [30, 70], [40, 100], "equal", 3),
        ("log x", [1, 8], [15, 120], [20, 150], "equal", 8),
        ("x^1.5", [1, 4], [30, 120], [60, 130], "chebyshev", 3),
    ],
)
def test_the_books_functions(solve, tmp_path, function, ends, inputs, outputs, spacing, count):
    own = {"y = x²": np.square, "2 log10 x": lambda x: 2 * np.log10(x), "log x": np.log, "x^1.5": lambda x: x**1.5}[
        function
    ]
    keys = {
        "function": function,
        "range": ends,
        "input": inputs,
        "output": outputs,
        "spacing": spacing,
        "points": count,
    }
    solution = solve({"synthesis": keys | {"ground": 30}})
    xs = (
        np.linspace(*ends, count)
        if spacing == "equal"
        else np.mean(ends) - 1.5 * np.cos(np.pi * np.array([1, 3, 5]) / 6)
    )

    def angles(x):
        return np.radians([np.interp(x, ends, inputs), np.interp(own(x), own(np.array(ends, float)), outputs)])

    (theta, phi), found = angles(xs), solution.answers()
    k = np.linalg.lstsq(np.column_stack([np.cos(phi), np.cos(theta), np.ones(count)]), np.cos(theta - phi))[0]
    assert found["precision_points"] == pytest.approx(xs)
    assert found["coefficients"] == pytest.approx(k, rel=1e-9)
    curve = np.array(found["structural_error"]["curve"], float)
    theta, phi = angles(curve[:, 0])
    saved = Saved(solution, tmp_path)
    rocker = np.sign(-k[1]) * (saved.at(theta + np.pi * (k[0] < 0))[1] - saved.d)
    errors = np.angle(rocker / np.exp(1j * phi)) * np.ptp(own(np.array(ends))) / np.ptp(np.radians(outputs))
    assert curve[:, 1] == pytest.approx(errors, abs=1e-7, nan_ok=True)
    assert found["structural_error"]["greatest"] == pytest.approx(np.nanmax(abs(errors)))


@pytest.mark.parametrize(
    ("by", "inputs", "keys"),
    [
        ("poles", [0, -60, -90], {"output": [0, -30, -50]}),
        ("poles", [0, -40, -120], {"slider": [0, 180, 300], "offset": 20}),
        ("inversion", [0, -35, -80], {"output": [0, -50, -80]}),
        ("inversion", [0, -30, -60], {"slider": [0, 40, 96], "offset": 20}),
        ("inversion", [0, -50, -80, -100], {"output": [0, -30, -80, -120]}),
    ],
)
def test_the_books_positions(solve, tmp_path, by, inputs, keys):
    solution = solve({"synthesis": {"by": by, "input": inputs, **keys}})
    saved, outputs = (
        Saved(solution, tmp_path),
        np.array(keys["slider"]) if "slider" in keys else np.radians(keys["output"]),
    )
    assert_generates(saved, solution.answers(), np.radians(inputs), outputs)
    assert saved.guide == keys.get("offset")
    assert len(inputs) == 4 or solution.notes == []


def test_the_books_paths(solve, tmp_path):
    path = np.array([cmath.rect(r, math.radians(angle)) for r, angle in ((55, 75), (70, 50), (75, 40))])
    solution = solve("synthesis-path")
    assert_guides(Saved(solution, tmp_path), solution.answers(), path, inputs=np.radians([0, -30, -70]))
    for number, printed in ((3, [17.2, 28.5, 39.4, 65.1]), (1, [17.2, 355.2, 39.4, 320.3])):
        crank, _, rocker, _, *arms = lengths(solve("synthesis-dyad", solution=number))
        assert [crank, rocker, *arms] == pytest.approx(printed, rel=0.002)


def test_a_pole_is_the_point_of_the_body_that_stays_where_it_is(solve):
    es, fs = np.array([60j, 35 + 75j, 70 + 65j]), np.array([50 + 60j, 83 + 61j, 100 + 25j])
    for name, pole in solve("synthesis-motion").answers()["poles"].items():
        one, other = ((1000 * complex(*pole) - es[int(n) - 1]) / (fs - es)[int(n) - 1] for n in name[1:])
        assert one == pytest.approx(other)
    still = {"path": [[0, 0], [30, 10]], "coupler": [20, 20]}
    assert solve({"synthesis": still}).answers()["poles"] == {"P12": None}


def guided(links, angles, sides):
    """A body that a known linkage puts in some positions, with that linkage's own pivots given."""
    one = Saved.__new__(Saved)
    one.links, one.a, one.d, one.guide = dict(zip(("AB", "BC", "CD"), links, strict=True)), 0j, 100 + 0j, None
    one.point = {"distance": 50, "angle": 30}
    bs, cs, es = np.array([one.at(math.radians(angle), side) for angle, side in zip(angles, sides, strict=True)]).T
    return {
        "synthesis": {"path": pairs(es), "coupler": degrees(np.angle(cs - bs))},
        "choices": {"A": [0, 0], "D": [100, 0]},
    }


@pytest.mark.parametrize(
    ("links", "angles", "sides", "defects", "kind", "words"),
    [
        ((30, 100, 80), (40, 200, 100), (1, 1, 1), [], "crank-rocker", ""),
        ((30, 100, 80), (40, 100, 160), (1, 1, -1), ["branch"], "crank-rocker", "other way for position 3"),
        ((70, 60, 65), (10, 70, 40), (1, 1, 1), ["order"], "triple-rocker", "order 1, 3, 2"),
        ((80, 30, 85), (45, 65, -55), (1, 1, 1), ["circuit"], "double-rocker", "before it can turn to position 3"),
    ],
)
def test_a_defect_is_reported_with_the_class(solve, links, angles, sides, defects, kind, words):
    solution = solve(guided(links, angles, sides))
    found = solution.answers()["linkage"]
    assert lengths(solution)[:3] == pytest.approx(links)
    assert (found["defects"], found["grashof"], len(solution.notes)) == (defects, kind, len(defects))
    assert words in " ".join(solution.notes)


@pytest.mark.parametrize(
    ("links", "kind", "printed", "sides"),
    [
        ((30, 100, 80), "crank-rocker", "Grashof crank-rocker; the input turns fully", ("crank", "rocker")),
        (
            (80, 100, 30),
            "crank-rocker",
            "Grashof rocker-crank; the input only rocks, and the output turns fully",
            ("input rocker", "output crank"),
        ),
        ((150, 160, 170), "double-crank", "Grashof double crank; the input turns fully", ("crank", "output crank")),
        ((80, 30, 85), "double-rocker", "Grashof double rocker; the input only rocks", ("input rocker", "rocker")),
        ((70, 60, 65), "triple-rocker", "non-Grashof triple rocker; the input only rocks", ("input rocker", "rocker")),
        ((40, 80, 60), "change-point", "change-point chain; the input turns fully", ("crank", "rocker")),
        ((60, 80, 40), "change-point", "change-point chain; the input only rocks", ("input rocker", "output crank")),
        ((60, 40, 80), "change-point", "change-point chain; the input only rocks", ("input rocker", "rocker")),
        ((50, 100, 50), "change-point", "change-point chain; the input turns fully", ("crank", "output crank")),
    ],
)
def test_the_printed_class_agrees_with_how_the_input_moves(solve, links, kind, printed, sides):
    solution = solve(guided(links, (55, 62, 70), (1, 1, 1)))
    found, lines = solution.answers()["linkage"], [line.strip() for line in str(solution).splitlines()]
    assert (found["grashof"], found["turns_fully"]) == (kind, sides[0] == "crank")
    assert f"Class: {printed}" in lines
    assert tuple(line.partition(" mm ")[2] for line in lines if line.startswith(("l_AB", "l_CD"))) == sides


@pytest.mark.parametrize(
    ("rod", "printed"), [(150, "slider-crank; the input turns fully"), (45, "slider-rocker; the input only rocks")]
)
def test_a_slider_is_driven_by_a_crank_only_if_the_rod_is_long_enough(solve, rod, printed):
    angles = np.radians([10, 25, 40])
    places = 60 * np.cos(angles) + np.sqrt(rod**2 - (60 * np.sin(angles)) ** 2)
    task = {"input": [10, 25, 40], "slider": places.tolist()}
    solution = solve({"synthesis": task | {"by": "freudenstein"}})
    assert lengths(solution)[:2] == pytest.approx([60, rod])
    assert f"Class: {printed}" in str(solution)


def test_what_is_odd_about_a_function_generator_is_on_its_sheet(solve):
    found = solve("synthesis-function", function="log10 x", range=[1, 10], input=[45, 105], output=[135, 225])
    assert found.answers()["linkage"]["defects"] == ["range"]
    assert "opposite to its given angles" in str(found)
    assert "radians" in solve("synthesis-function", function="sin x", range=[0, 90]).notes[0]


def test_the_transmission_angle_is_over_the_whole_travel(solve):
    found = solve(guided((30, 100, 80), (-40, 60, 150), (1, 1, 1))).answers()["linkage"]
    far = [70**2, 30**2 + 100**2 - 6000 * math.cos(math.radians(150))]
    assert found["transmission_angle"] == pytest.approx([math.acos((100**2 + 80**2 - one) / 16000) for one in far])


@pytest.mark.parametrize("name", ["freudenstein", "synthesis-slider", "synthesis-path", "synthesis-motion"])
def test_the_saved_file_is_a_problem_that_polygon_solves(solve, tmp_path, name):
    solution = solve(name, title='A "quoted" \\ title')
    (path,) = solution.save(tmp_path / "found.toml")
    for position in solution.answers()["positions"][:2]:
        found = solve(path, angle=math.degrees(position["input"]))
        assert found.answers()["points"]["C"]["position"] == pytest.approx(position["C"], abs=1e-12)
    assert found.answers()["title"] == 'A "quoted" \\ title'


def test_the_choices_that_are_listed_give_the_same_linkage_when_they_are_set(solve):
    first = solve("synthesis-poles")
    chosen = first.answers()["choices"]
    changes = {"choices.start": math.degrees(chosen["start"]), "choices.rocker": 1000 * chosen["rocker"]}
    assert lengths(solve("synthesis-poles", **changes)) == pytest.approx(lengths(first))
    assert lengths(solve("synthesis-poles", **changes | {"choices.rocker": 75}))[2] == pytest.approx(75)


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("y = 2x^2 − 3x + 1", 3),
        ("-x**2", -4),
        ("2^-x", 0.25),
        ("x^3^2", 512),
        ("1/x/4", 0.125),
        ("sin 2x", math.sin(4)),
        ("sin(x)^2 + cos(x)²", 1),
        ("2log_10 x", 2 * math.log10(2)),
        ("√x·π", math.sqrt(2) * math.pi),
        ("e^x (x+1)", 3 * math.exp(2)),
        ("f(x) = LN X", math.log(2)),
        ("1.5e1x", 30),
    ],
)
def test_a_function_is_read_as_it_is_written(text, value):
    assert read_formula(Entry(text))(2) == pytest.approx(value)


@pytest.mark.parametrize(
    ("name", "changes", "words"),
    [
        ("synthesis-function", {"function": "__import__('os').getcwd()"}, "is not understood"),
        ("synthesis-function", {"function": "x.real"}, "is not understood"),
        ("synthesis-function", {"function": "(x"}, "not closed"),
        ("synthesis-function", {"function": "x +"}, "at its end"),
        ("synthesis-function", {"function": "(" * 500 + "x"}, "120 characters"),
        ("synthesis-function", {"function": "9^9^9^9 x"}, "no value at x = 1"),
        ("synthesis-function", {"function": "log x", "range": [0, 8]}, "no value at x = 0"),
        ("synthesis-function", {"function": "1/(x - 2.001)"}, "no value"),
        ("synthesis-function", {"function": "x^2", "range": [-1, 1]}, "one value at both ends"),
        ("freudenstein", {"output": [20, 35, 50]}, "not independent"),
        ("freudenstein", {"output": [35, 45]}, "list of 3"),
        ("freudenstein", {"input": [20, 380, 50]}, "1 and 2 are the same"),
        ("freudenstein", {"choices.crank": 50}, "crank is not free"),
        ("synthesis-poles", {"output": [0, -60, -70]}, "at infinity"),
        ("synthesis-four-positions", {"input": [0, 1, 2, 3, 4], "output": [0, 1, 2, 3, 5]}, 'by = "freudenstein"'),
        ("synthesis-motion", {"synthesis.towards.1": [99, 61]}, "keep one length"),
        ("synthesis-motion", {"choices.A": [0, 0], "choices.B": [5, 5]}, "B is not free"),
        ("synthesis-dyad", {"solution": 5}, "has 4 solutions"),
    ],
)
def test_a_task_that_cannot_be_done_is_refused_with_its_cause(solve, name, changes, words):
    with pytest.raises(polygon.PolygonError, match=words):
        solve(name, **changes)
