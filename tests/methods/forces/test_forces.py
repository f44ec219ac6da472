"""Forces, against Newton's laws on the independent solver's motion, and against worked examples."""

import cmath
import math
import random
import re

import numpy as np
import pytest

import polygon
from polygon.methods import METHODS
from polygon.problem.text.source import catalogue
from polygon.sheet.display import Text
from tests.support.growing import DYADS, grow
from tests.support.homework import kinds, only
from tests.support.inspecting import faults, pages_of
from tests.support.sweeps import quick


def cross(a, b):
    return (a.conjugate() * b).imag


def loaded(seed, groups=None):
    """Tables with random loads and masses; and by link, the forces (place, force) and couples that act, with their
    power."""
    (tables, oracle), dice = grow(seed, groups), random.Random(seed)
    truth, tables = oracle.answers(), tables | {"loads": {}, "masses": {}, "gravity": dice.random() < 0.5}
    motion = {
        name: [complex(*one[key]) for key in ("position", "velocity", "acceleration")]
        for name, one in truth["points"].items()
    }
    acting, power, share = [], 0.0, dice.choice([0.25, 0.6])
    links = [name for name in tables["links"] if name in truth["links"]]
    for link in links:
        points, spin = oracle.machine.bodies[link], truth["links"][link]
        point = dice.choice(points)
        if (dice.random() < share or link == links[-1]) and point not in tables["fixed"]:
            force = cmath.rect(dice.uniform(50, 900), dice.uniform(0, math.tau))
            tables["loads"].setdefault(point, []).append(
                {"force": f"{abs(force)!r} N", "angle": math.degrees(cmath.phase(force)), "on": link}
            )
            acting.append((link, motion[point][0], force, 0.0))
            power += (force.conjugate() * motion[point][1]).real
        if dice.random() < share / 2 or not tables["loads"]:
            tables["loads"][link] = {"torque": f"{(torque := dice.uniform(-200, 200)):+.17g} N m"}
            acting.append((link, 0j, 0j, torque))
            power += torque * spin["omega"]
        if dice.random() < share / 2:
            mass, inertia = dice.uniform(1, 9), dice.uniform(0.1, 1)
            tables["masses"][link] = {"mass": f"{mass!r} kg", "centre": point, "inertia": f"{inertia!r} kg m^2"}
            force = -mass * (motion[point][2] + 9.81j * tables["gravity"])
            acting.append((link, motion[point][0], force, -inertia * spin["alpha"]))
            power += (force.conjugate() * motion[point][1]).real - inertia * spin["alpha"] * spin["omega"]
    return tables, acting, power


def driven_power(problem, efforts):
    return sum(efforts[driver.name] * driver.speed for driver in problem.mechanism.drivers)


def along_guide(found, slider):
    return cmath.rect(1, (found["links"][slider.guide]["angle"] if slider.guide != "frame" else 0) + slider.angle)


def on_rider(found, slider):
    """The guide's reaction on its rider, and where that acts."""
    (own,) = (
        one
        for one in found["reactions"]
        if {one["by"], one["on"]} == {slider.rider, slider.guide} and one["at"] == slider.point
    )
    assert own["magnitude"] == pytest.approx(math.hypot(*own["force"]), abs=1e-9)
    return complex(*own["force"]) * (1 if own["on"] == slider.rider else -1), complex(*own["position"])


def assert_in_equilibrium(problem, found, acting):
    acting = list(acting)
    for one in found["reactions"]:
        place, force = complex(*one["position"]), complex(*one["force"])
        acting += [(one["on"], place, force, one["couple"]), (one["by"], place, -force, -one["couple"])]
    acting += [(d.name, 0j, 0j, found["driving_effort"][d.name]) for d in problem.mechanism.drivers if not d.slider]
    for driver in [one for one in problem.mechanism.drivers if one.slider]:
        slider, place = driver.slider, on_rider(found, driver.slider)[1]
        push = found["driving_effort"][driver.name] * along_guide(found, slider)
        acting += [(slider.rider, place, push, 0.0), (slider.guide, place, -push, 0.0)]
    size = max(abs(force) + abs(couple) for _, _, force, couple in acting)
    for body in problem.mechanism.bodies.keys() - {"frame"}:
        own = [one[1:] for one in acting if one[0] == body]
        assert abs(sum(force for _, force, _ in own)) <= 1e-9 * size
        assert abs(sum(cross(place, force) + couple for place, force, couple in own)) <= 1e-9 * size
    return size


@quick(5)
@pytest.mark.parametrize("seed", range(70))
def test_every_link_is_in_equilibrium_and_the_effort_is_that_of_virtual_work(write, seed):
    dice = random.Random(seed)
    groups = [dice.choice(["crank", "crank", "ram", "cylinder"]), *dice.choices(DYADS, k=dice.randint(1, 3))]
    tables, acting, power = loaded(seed, groups)
    problem = polygon.load(write(tables))
    found = polygon.solve(problem).answers()
    size = assert_in_equilibrium(problem, found, acting)
    assert found["driving_effort"] == pytest.approx(found["virtual_work"], abs=1e-9 * size)
    assert driven_power(problem, found["driving_effort"]) == pytest.approx(-power, abs=1e-9 * size * 30)
    for slider in problem.mechanism.sliders:
        assert abs((on_rider(found, slider)[0] / along_guide(found, slider)).real) <= 1e-9 * size


@quick(3)
@pytest.mark.parametrize("mu", [0, 0.25])
@pytest.mark.parametrize("kind", ["ram", "cylinder", "driven_rod"])
@pytest.mark.parametrize("seed", range(10))
def test_a_driven_sliders_reaction_has_only_friction_along_its_guide(write, seed, kind, mu):
    tables, acting, power = loaded(seed, [*["crank"][: seed % 2], kind, "rrr"])
    for guides in tables["sliders"].values():
        guides[0]["friction"] = mu
    problem = polygon.load(write(tables))
    found = polygon.solve(problem).answers()
    size = assert_in_equilibrium(problem, found, acting)
    (driver,) = (one for one in problem.mechanism.drivers if one.slider)
    reaction = on_rider(found, driver.slider)[0] / along_guide(found, driver.slider)
    drag = -math.copysign(mu * reaction.imag, driver.speed)
    assert reaction.real == pytest.approx(drag, abs=1e-9 * size)
    assert driven_power(problem, found["driving_effort"]) == pytest.approx(
        -power - drag * driver.speed, abs=1e-9 * size * 30
    )


SLIDER_DRIVES = {
    "fixed": {"A": [0, 0]},
    "links": {"AB": 100, "BC": 300},
    "sliders": {"C": {"through": "A"}},
    "drivers": {"C": {"position": 337.2281323}},
    "assembly": {"B": "above"},
    "loads": {"AB": {"torque": "305.0343228 N m cw"}},
}
SLOPE = {
    "gravity": True,
    "sliders": {"P": {"through": [0, 0], "angle": 12, "friction": 0.097}},
    "drivers": {"P": {"position": 0, "speed": "1 m/s"}},
    "masses": {"P": {"weight": "3971 N"}},
}


def labels(solution, diagram, kind):
    """Of the marks of one kind in a diagram."""
    marks = [mark for step in solution.board.steps for mark in step.marks]
    return {"_".join(mark.label[:2]): mark for mark in marks if (mark.diagram, mark.kind) == (diagram, kind)}


@pytest.mark.parametrize(
    ("tables", "reaction", "effort", "printed", "forces"),
    [
        (SLIDER_DRIVES, 904.5340337j, -3000, "F_12 = 905 N upwards", {"F_32", "F_12", "P_C"}),
        (
            SLOPE,
            cmath.rect(3902.454672, math.radians(102) + math.atan(0.097)),
            cmath.rect(3971 * (math.sin(math.radians(12)) + 0.097 * math.cos(math.radians(12))), math.radians(12)),
            "F_12 = 3900 N up and to the left (108°)",
            {"W_2", "F_12", "P_P"},
        ),
    ],
    ids=["slider drives a load", "block on a slope"],
)
def test_a_driving_slider_has_a_triangle_of_load_reaction_and_effort(solve, tables, reaction, effort, printed, forces):
    solution, (name,) = solve(tables), tables["drivers"]
    (own,) = (one for one in solution.answers()["reactions"] if (one["by"], one["at"]) == ("frame", name))
    assert (own["magnitude"], complex(*own["force"])) == pytest.approx((abs(reaction), reaction), rel=1e-8)
    assert printed in str(solution)
    sides, arrows = labels(solution, "forces", "vector"), labels(solution, "bodies", "force")
    assert forces <= sides.keys() & arrows.keys()
    for symbol, due in (("F_12", reaction), (f"P_{name}", effort)):
        (tail, head), (_, line, size) = sides[symbol].on, arrows[symbol].on
        assert complex(*head.value) - complex(*tail.value) == pytest.approx(due, rel=1e-8)
        assert size.value * complex(*line.value.direction) == pytest.approx(due, rel=1e-8)
    assert "link 2 is a three-force member" in " ".join(step.text for step in solution.steps)
    assert not faults(next(pages_of(solution).sheet()))


@quick(6)
@pytest.mark.parametrize("mu", [0, 0.097, 0.5])
@pytest.mark.parametrize("speed", [1, 0, -1])
@pytest.mark.parametrize("slope", [0, 12, 90, 168, 200, math.degrees(math.atan(0.5))])
def test_a_block_on_any_slope_is_the_books(solve, slope, speed, mu):
    changes = {"sliders.P.angle": slope, "sliders.P.friction": mu, "speed": f"{speed:+} m/s"}
    found, guide = solve(SLOPE, **changes).answers(), cmath.rect(1, math.radians(slope))
    normal = 3971 * guide.real
    # From rest, the block is about to move forwards.
    drag = -math.copysign(mu * normal, speed)
    assert complex(*found["reactions"][0]["force"]) == pytest.approx(complex(drag, normal) * guide, abs=1e-8)
    assert found["driving_effort"]["P"] == pytest.approx(3971 * guide.imag - drag, abs=1e-8)
    assert found["virtual_work"] == pytest.approx(found["driving_effort"], abs=1e-8)


@pytest.mark.parametrize("mu", [0, 0.2])
def test_a_cylinder_pushes_on_its_ram_and_back_on_its_barrel(solve, mu):
    solution = solve("hydraulic-boom", **{"loads.T": {"force": "5 kN", "angle": "down"}, "sliders.P.friction": mu})
    found = solution.answers()
    p, c, t = (complex(*found["points"][name]["position"]) for name in "PCT")
    # By moments about the boom's pivot. Nothing presses the ram sideways, so it has no friction either.
    thrust = -cross(t, -5000j) / cross(p, (p - c) / abs(p - c))
    (guide,) = (one for one in found["reactions"] if {one["by"], one["on"]} == {"CE", "block P"})
    assert (guide["magnitude"], found["driving_effort"]["P"]) == pytest.approx((0, thrust), abs=1e-7)
    arrows = labels(solution, "bodies", "force")
    assert (arrows["P_P"].on[2].value, arrows["P′_P"].on[2].value) == pytest.approx((thrust, -thrust))


def test_a_driven_slider_that_nothing_loads_has_no_reaction_and_no_effort(solve):
    found = solve(SLIDER_DRIVES, **{"loads.AB.torque": "0 N m", "sliders.C.friction": 0.2}).answers()
    assert [one["magnitude"] for one in found["reactions"]] + [found["driving_effort"]["C"]] == [0] * 5


@pytest.mark.parametrize("mu", [0, 0.3])
@pytest.mark.parametrize("speed", [1, 0, -1])
@pytest.mark.parametrize("start", [337, 250])
def test_a_driving_sliders_effort_is_right_through_its_stroke(write, start, speed, mu):
    # The side thrust changes sign on the way, as the rod's part of it outgrows the load on the block.
    changes = {"drivers.C.position": start, "speed": f"{speed:+} m/s", "sliders.C.friction": mu}
    changes["loads.C"] = {"force": "1100 N", "angle": "up"}
    found = polygon.cycle(polygon.load(write(SLIDER_DRIVES), **changes), 21).answers()
    b, c = (np.array(found["points"][name]["position"])[1:-1] @ [1, 1j] for name in "BC")
    on_block = -305.0343228 * (c - b) / cross(b, c - b)
    normal = on_block.imag + 1100
    assert normal.min() < 0 < normal.max()
    due = -on_block.real + math.copysign(mu, speed) * abs(normal)
    assert found["driving_effort"]["C"][1:-1] == pytest.approx(due, rel=1e-8)


def test_a_guide_whose_normal_force_never_changes_has_a_cycle():
    # Nothing loads the yoke, so the slot has no friction, and the crank has only its own torque to overcome.
    problem = polygon.load("scotch-yoke", **{"loads.OP": {"torque": "100 N m cw"}, "sliders.P.friction": 0.2})
    assert polygon.cycle(problem, 8).answers()["driving_effort"]["OP"] == pytest.approx([100] * 8)


def quoted_lengths(solution):
    """Each printed length on paper in ruler divisions, with its heading's scales and its answer's value and unit."""
    for group in str(solution).split("\n\n")[1:]:
        heading, _, lines = group.partition("\n")
        scales = {
            unit: float(size) for size, unit in re.findall(r"(?:=|,|or) ([\d.]+) ([^,;)]+?)(?= or|[,;)])", heading)
        }
        rows = re.findall(r"([\d.]+) (mm|in)(?: on paper)?, so .*? (?:=|is) −?([\d.]+) ?([^\s,]*)", lines)
        assert bool(scales) == bool(rows), heading
        for paper, ruler, value, unit in rows:
            yield float(paper) / (10 if ruler == "mm" else 1), scales, float(value), unit


@quick("slider-crank", "four-bar-forces", "cam-flat-face", "balancing-planes")
@pytest.mark.parametrize("name", catalogue())
def test_a_headings_scale_turns_the_lengths_under_it_into_what_they_stand_for(name):
    problem = polygon.load(name)
    for method in [None] if problem.kind else METHODS:
        try:
            solution = polygon.solve(problem, method)
        except polygon.PolygonError:
            continue
        measured = [one for own in solution._scaled.answers().values() for one in own if one.measurement]
        for answer, (divisions, scales, value, unit) in zip(measured, quoted_lengths(solution), strict=True):
            if method == "centres" or unit.startswith("rad/") or not (value or unit in scales):
                # A radius, a length that is divided by one, or one that has no speed to scale it, is only a distance.
                span, own = answer.measurement.fields["span"], solution.board.diagrams[answer.diagram].unit
                scale, due = scales[own.symbol], math.dist(span.start.value, span.end.value) / own.size
            else:
                scale, due = scales[unit], value
            assert divisions * scale == pytest.approx(due, rel=0.01, abs=0.006 * scale), (method, answer.symbol)


def test_the_engines_forces_are_headed_by_the_scale_of_the_force_polygon():
    solution = polygon.solve(polygon.load("engine-forces"), scales={"forces": 5000})
    text, sheet = str(solution), next(pages_of(solution).sheet())
    words = [" ".join(item.shape.plain.split()) for item in sheet.items if isinstance(item.shape, Text)]
    assert {"Force polygon 1 cm = 5000 N", "Engine forces"} <= set(words)
    assert "Engine forces (1 cm = 5000 N)" in text
    assert "101.3 mm, so F_Q = 50600 N" in text


@quick(3)
@pytest.mark.parametrize(
    "groups",
    [["crank", "triad"], ["coupler"], ["crank", "geared"], ["crank", "rrr", "crank", "rrr"], ["crank", "cam"]],
    ids=str,
)
@pytest.mark.parametrize("seed", range(3))
def test_virtual_work_serves_any_mechanism(write, seed, groups):
    tables, _, power = loaded(seed, groups)
    problem = polygon.load(write(tables))
    assert driven_power(problem, polygon.solve(problem).answers()["driving_effort"]) == pytest.approx(
        -power, rel=1e-8, abs=1e-7
    )


def test_the_books_slider_crank(solve):
    found = solve("slider-crank-forces").answers()
    sizes = {(one["by"], one["on"]): one["magnitude"] for one in found["reactions"]}
    assert (sizes["AB", "BC"], sizes["frame", "block C"]) == pytest.approx((3133, 904.5), abs=0.41)
    assert found["driving_effort"]["AB"] == pytest.approx(-305.0, abs=0.05)


@pytest.mark.parametrize(("angle", "speed"), [(60, 1), (60, -1), (250, 1), (250, -1)])
def test_friction_opposes_the_sliding_whichever_way_the_piston_presses(solve, angle, speed):
    changes = {"angle": angle, "speed": f"{speed:+} rad/s", "sliders.C.friction": 0.3}
    found = solve("slider-crank-forces", **changes).answers()
    lean = math.asin(math.sin(math.radians(angle)) / 3)
    # The rod's thrust R balances the load and friction of 0.3 R sin φ against the piston's motion.
    thrust = 3000 / (math.cos(lean) + 0.3 * abs(math.sin(lean)) * math.copysign(1, speed * lean))
    torque = -thrust * 0.1 * math.sin(math.radians(angle) + lean)
    assert (found["driving_effort"]["AB"], found["virtual_work"]["AB"]) == pytest.approx((torque, torque), rel=1e-9)
    assert polygon.cycle(polygon.load("slider-crank-forces", **changes), 4).answers()["driving_effort"]["AB"][
        0
    ] == pytest.approx(torque)


def test_efficiency_and_mechanical_advantage(solve):
    found = solve("slider-crank-forces", efficiency="80%").answers()
    assert (found["driving_effort"]["AB"], found["mechanical_advantage"]) == pytest.approx(
        (-305.03 / 0.8, 0.8 * 300 / 305.03), rel=1e-4
    )


def test_inertia_of_a_steady_crank_and_its_offset_on_a_rocker(solve):
    found = solve("four-bar-inertia", **{"masses.AB": {"mass": "2 kg", "gyration": 30}}).answers()
    crank, _, rocker = found["inertia"]
    assert complex(*crank["force"]) == pytest.approx(cmath.rect(2 * 0.05 * (10 * math.pi) ** 2, math.pi / 3))
    # A link that turns about a fixed pin has its inertia force through its centre of percussion, k²/r beyond G.
    radius = complex(*rocker["centre"]) - 0.3
    assert abs(cross(0.07**2 / radius.conjugate(), complex(*rocker["force"]))) == pytest.approx(
        rocker["offset"] * math.hypot(*rocker["force"])
    )
    speeds = [
        abs(complex(*found["points"]["B"]["velocity"]) + complex(*found["points"]["C"]["velocity"])) / 2,
        *(found["links"][name]["omega"] for name in ("AB", "BC", "CD")),
    ]
    masses = [4, 2 * (0.05**2 + 0.03**2), 4 * 0.11**2, 3 * (0.1**2 + 0.07**2)]
    assert found["kinetic_energy"] == pytest.approx(np.dot(masses, np.square(speeds)) / 2)
    assert found["shaking_force"] == pytest.approx(np.sum([one["force"] for one in found["inertia"]], axis=0))


@pytest.mark.parametrize("changes", [{}, {"assembly.P": "right"}, {"speed": "250 rpm ccw"}], ids=str)
def test_the_catalogues_engine_by_either_method(solve, changes):
    found = solve("engine-forces", **changes).answers()
    engine = found["engine"]
    assert [engine[key] for key in ("side_thrust", "rod_thrust", "turning_moment")] == pytest.approx(
        [10964, 50641, 14489.5], abs=0.5
    )
    assert engine["series"]["inertia_force"] == pytest.approx(-250 * (250 * math.pi / 30) ** 2 * 0.3 * (0.5 - 0.5 / 4))
    assert engine["bearing_load"] == pytest.approx(50641 * math.cos(math.radians(72.504)), rel=1e-4)
    general = polygon.solve(polygon.load("engine-forces", ask=[], **changes), "forces").answers()
    assert found["driving_effort"] == pytest.approx(found["virtual_work"]) == general["driving_effort"]


def test_a_vertical_engine_has_its_pistons_weight(solve):
    # A textbook's example, whose answers are from the series: 2256.8 N, 2265 N and 185.5 N.
    series = solve("four-stroke-engine", angle="20 deg from TDC", pressure="700 kN/m^2").answers()["engine"]["series"]
    assert [series[key] for key in ("piston_effort", "rod_thrust", "side_thrust")] == pytest.approx(
        [2256.8, 2265, 185.5], rel=3e-3
    )


def test_the_turning_moment_does_the_gass_work_and_inertia_alone_swings_the_kinetic_energy(solve):
    whole = polygon.cycle(polygon.load("four-stroke-engine"), 8)
    table = polygon.load("four-stroke-engine").tables["engine"]["pressure"]
    angles = np.radians(np.linspace(0, 720, 20001))
    travel = -0.06 * np.cos(angles) - np.sqrt(0.25**2 - (0.06 * np.sin(angles)) ** 2)
    pressure = 1e5 * np.interp(
        np.degrees(angles), [row[0] for row in table], [float(row[1].split()[0]) for row in table]
    )
    assert whole.summary()["turning_moment"]["work"] == pytest.approx(
        np.sum((pressure[1:] + pressure[:-1]) / 2 * np.diff(travel)) * math.pi * 0.05**2, rel=1e-4
    )
    assert whole.answers()["driving_effort"]["OC"][2] == pytest.approx(
        solve("four-stroke-engine", angle="120 deg from TDC").answers()["driving_effort"]["OC"]
    )
    idle = polygon.cycle(polygon.load("engine-forces", pressure=0), 3600)
    energy = 125 * max(idle.answers()["sliders"][0]["velocity"] ** 2)
    assert (
        idle.summary()["turning_moment"]["fluctuation_of_energy"],
        idle.summary()["turning_moment"]["mean"],
    ) == pytest.approx((energy, 0), rel=1e-5)


@pytest.mark.parametrize(
    ("typed", "newtons"),
    [("3 kN", 3000), ("100 kgf", 980.665), ("100 lbf", 444.822), ("100 lb", 444.822), ("1,5 KN", 1500)],
)
def test_forces_are_read_in_the_books_units(solve, typed, newtons):
    assert solve("slider-crank-forces", **{"loads.C.force": typed}).answers()["driving_effort"]["AB"] == pytest.approx(
        -0.101676 * newtons, rel=1e-4
    )


@pytest.mark.parametrize("typed", ["3.5 bar", "0.35 N/mm²", "350 kPa", "50.7632 psi", "3.56901 kgf/cm^2"])
def test_and_so_are_pressures(solve, typed):
    assert solve("engine-forces", pressure=typed).answers()["engine"]["gas_load"] == pytest.approx(68722.3, rel=1e-5)


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"loads.Z": {"force": "1 N", "angle": 0}}, '"Z" is not a point or a link'),
        ({"loads.A": {"force": "1 N", "angle": 0}}, "straight into the frame"),
        ({"loads.C.force": "3 kg"}, "unit of mass"),
        ({"loads.C.force": 3000}, "no unit"),
        ({"BC": 100, "angle": 90}, "locked"),
        ({"BC": 105, "angle": 88, "sliders.C.friction": 0.9, "speed": "1 rad/s cw"}, "friction locks"),
        ({"ask": "F_99"}, "not among the answers"),
        ({"efficiency": 85}, "at most 1"),
    ],
)
def test_what_cannot_be_solved_is_refused_with_its_cause(solve, changes, words):
    with pytest.raises(polygon.PolygonError, match=words):
        solve("slider-crank-forces", **changes)


@pytest.mark.parametrize(
    ("name", "typed", "expected"),
    [
        # What the textbook prints from its own drawings and sums.
        ("slider-crank-forces", {"F_34": "3200", "F_43": "3.2 kN", "F_B": 3200}, []),
        ("engine-forces", {"F_N": "10.96 kN", "F_Q": 50620, "T_OC": "14.484 kN m", "a_P": 77}, []),
        ("balancing-planes", {"m_A": 10.12, "θ_A": "165°", "theta_D": 145}, []),
        ("balancing-planes", {"theta_C": "65 cw", "theta_D": "-215"}, []),
        ("balancing-planes", {"theta_C": 65, "theta_D": 145}, ["wrong-value"]),
        ("slider-crank-forces", {"T_AB": "305 N m ccw"}, ["sense-reversed"]),
        ("slider-crank-forces", {"T_AB": 305000, "F_14": 905}, ["unit-slip"]),
        ("engine-forces", {"F_I": 29000, "F_P": 39700, "F_N": 8800}, ["wrong-value"]),
    ],
)
def test_typed_answers_are_marked_and_a_slip_costs_once(name, typed, expected):
    found = only(polygon.check(polygon.load(name), typed=typed))
    assert (found["verdict"], kinds(found)) == ("wrong" if expected else "correct", expected)


@pytest.mark.parametrize(("typed", "words"), [({"F_N": "3 kg"}, "unit such as N"), ({"F_X": 3}, "not among")])
def test_an_answer_that_cannot_be_matched_is_for_review(typed, words):
    assert words in " ".join(only(polygon.check(polygon.load("engine-forces"), typed=typed))["reasons"])
