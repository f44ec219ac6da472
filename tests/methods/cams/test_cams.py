"""Each follower is rolled on its profile by brute force, and must recover the lift that the laws' formulas give."""

import cmath
import csv
import math
import random

import ezdxf
import numpy as np
import pytest
import shapely

import polygon
from tests.support.sweeps import quick

LAWS = ("uniform velocity", "simple harmonic", "uniform acceleration", "cycloidal")


def risen(law, u, ratio=1.0, blend=0.0):
    if law == "simple harmonic":
        return (1 - math.cos(math.pi * u)) / 2
    if law == "cycloidal":
        return u - math.sin(math.tau * u) / math.tau
    if law == "uniform acceleration":
        share = 1 / (1 + ratio)
        return u * u / share if u < share else 1 - (1 - u) ** 2 / (1 - share)
    if min(u, 1 - u) < blend:
        part = min(u, 1 - u) ** 2 / (2 * blend * (1 - blend))
        return part if u < 0.5 else 1 - part
    return (u - blend / 2) / (1 - blend)


def lift_at(cam, degrees):
    level = 0.0
    for stage in cam["motion"]:
        angle = stage.get("rise") or stage.get("dwell") or stage["return"]
        lift = stage.get("lift", cam["lift"] - level) if "rise" in stage else -level if "return" in stage else 0
        if degrees <= angle:
            law = stage.get("law", cam.get("law"))
            return level + lift * risen(law, degrees / angle, stage.get("ratio", 1), stage.get("blend", 0) / angle)
        level, degrees = level + lift, degrees - angle
    return level


def height(profile, follower):
    """Of a translating follower that is lowered on to the cam."""
    across, radius = profile.real - follower.get("offset", 0), follower.get("diameter", 0) / 2
    if follower["type"] == "flat":
        return profile.imag.max()
    sides = np.diff(profile)
    # It rests on a corner, or on a side that has been moved out by its radius.
    on_corners = [(profile.imag + np.sqrt(np.maximum(radius**2 - across**2, 0)))[abs(across) <= radius]]
    for way in (1j, -1j):
        starts = profile[:-1] + way * radius * sides / abs(sides)
        with np.errstate(all="ignore"):
            shares = (follower.get("offset", 0) - starts.real) / sides.real
        on_corners.append((starts + shares * sides).imag[(shares >= 0) & (shares <= 1)])
    return np.concatenate(on_corners).max()


def swing(profile, follower, side):
    """The angle of an arm from the line of centres, as it is let down on to the cam."""
    pivot = complex(*follower["pivot"])
    seen = (profile - pivot) / -pivot * abs(pivot)
    seen = seen if side > 0 else seen.conjugate()
    if follower["type"] == "flat":
        return (np.angle(seen) + np.arcsin(follower.get("offset", 0) / abs(seen))).max()
    cam, low, high = shapely.polygons(np.column_stack([seen.real, seen.imag])), 0.0, math.pi
    for _ in range(30):
        tip = cmath.rect(follower["arm"], middle := (low + high) / 2)
        touches = cam.distance(shapely.Point(tip.real, tip.imag)) <= follower.get("diameter", 0) / 2
        low, high = (middle, high) if touches else (low, middle)
    return low


def assert_rolls(tables, profile, side=1, count=41):
    """To a thousandth of a millimetre, which for an arm is at its end."""
    cam, follower = tables["cam"], tables["follower"]
    sense = -1 if "cw" in cam.get("sense", cam.get("speed")).split() else 1
    turned = [(angle, profile * cmath.rect(1, sense * math.radians(angle))) for angle in np.linspace(0, 359, count)]
    if "pivot" in follower:
        size = follower.get("arm", abs(complex(*follower["pivot"])))
        found = [size * swing(own, follower, side) for _, own in turned]
        wanted = [size * math.radians(lift_at(cam, angle)) for angle, _ in turned]
    else:
        found, wanted = [height(own, follower) for _, own in turned], [lift_at(cam, angle) for angle, _ in turned]
    assert np.array(found) - found[0] == pytest.approx(wanted, abs=0.001)
    assert abs(profile).min() == pytest.approx(cam["radius"], abs=0.001)


def profile_of(solution):
    return 1000 * np.array([complex(*point) for point in solution.answers()["profile"]])


def random_cam(seed):
    pick = random.Random(seed)
    face, swings = ("knife", "roller", "flat", "spherical")[seed % 4], seed // 4 % 2
    cam = {"radius": pick.uniform(60, 90), "lift": pick.uniform(5, 9) if swings else pick.uniform(8, 18)}
    cam["sense"] = pick.choice(["cw", "ccw"])
    cam["motion"] = [
        {"rise": pick.uniform(115, 150)},
        {"dwell": pick.uniform(5, 40)},
        {"return": pick.uniform(115, 150)},
    ]
    for stage in cam["motion"][::2]:
        stage["law"] = pick.choice(LAWS)
        stage |= {"ratio": pick.uniform(0.6, 1.6)} if stage["law"] == "uniform acceleration" else {}
        stage |= {"blend": pick.uniform(30, 50)} if stage["law"] == "uniform velocity" else {}
    follower = {"type": face} | ({"diameter": pick.uniform(8, 30 if face == "roller" else 120)} if seed % 2 else {})
    if not swings:
        return {"cam": cam, "follower": follower | {"offset": pick.choice([0, pick.uniform(-25, 25)])}}, 1
    prime = cam["radius"] + follower.get("diameter", 0) / 2
    x, side = pick.choice([-1, 1]) * pick.uniform(1.6, 2) * prime, pick.choice(["above", "below"])
    follower |= {"pivot": [x, pick.uniform(-20, 20)], "side": side}
    follower |= {"offset": pick.uniform(-5, 10)} if face == "flat" else {"arm": abs(x) * pick.uniform(0.8, 1)}
    return {"cam": cam, "follower": follower}, 1 if (x < 0) == (side == "above") else -1


@quick(4)
@pytest.mark.parametrize("seed", range(48))
def test_every_follower_recovers_its_lift_from_the_profile(solve, seed):
    tables, side = random_cam(seed)
    solution = solve(tables)
    assert solution.notes == []
    assert_rolls(tables, profile_of(solution), side, count=23)


def book(radius, lift, angles, laws, follower, **others):
    motion = [dict([pair]) for pair in zip(("rise", "dwell", "return"), angles, strict=True)]
    motion[0]["law"], motion[2]["law"] = (LAWS[index] for index in laws)
    turning = {} if "speed" in others else {"sense": "cw"}
    return {"cam": {"radius": radius, "lift": lift, "motion": motion, **turning, **others}, "follower": follower}


def roller(diameter, offset=0):
    return {"type": "roller", "diameter": diameter, "offset": offset}


KNIFE, OFFSET_KNIFE = {"type": "knife"}, {"type": "knife", "offset": 20}
BOOKS = [
    *(book(50, 40, (60, 30, 60), (0, 0), one) for one in (KNIFE, OFFSET_KNIFE)),
    *(book(25, 50, (120, 30, 60), (1, 1), roller(20, one), speed="100 rpm cw", shaft=25) for one in (0, 15)),
    book(50, 50, (120, 60, 90), (2, 2), roller(10, 20), speed="1000 rpm cw"),
    book(25, 40, (120, 45, 150), (1, 2), roller(25, 12.5), shaft=40),
    book(50, 20, (90, 45, 75), (1, 2), {"type": "roller", "diameter": 20, "pivot": [-70, 60], "arm": 70}),
    *(book(40, 40, (90, 30, 60), (1, 1), one, speed="200 rpm cw") for one in (KNIFE, OFFSET_KNIFE)),
    *(book(45, 30, (120, 60, 90), (1, 1), roller(20, one)) for one in (0, 15)),
]


@quick(3)
@pytest.mark.parametrize("tables", BOOKS)
def test_so_do_the_books_cams(solve, tables):
    assert_rolls(tables, profile_of(solve(tables)))


def test_a_rise_may_be_in_parts_and_dwells_may_share_what_is_left(solve):
    motion = [{"rise": 70, "lift": 8}, {"dwell": 20}, {"rise": 90}, {"dwell": 20}, {"return": 140}]
    cam = {"radius": 60, "lift": 20, "law": "cycloidal", "sense": "ccw", "motion": motion}
    shared = [{"dwell": "?"} if "dwell" in stage else stage for stage in (*motion, {"dwell": 0})]
    solution = solve({"cam": cam | {"motion": shared}, "follower": roller(12)})
    assert_rolls({"cam": cam, "follower": roller(12)}, profile_of(solution))
    assert "v_O2 = " in str(solution)


def test_the_dxf_and_the_table_hold_the_true_profile_at_full_size(tmp_path):
    solution = polygon.solve(polygon.load("cam-offset-roller"))
    drawing = ezdxf.readfile(solution.save(tmp_path / "cam.dxf")[0]).modelspace()
    (outline,) = drawing.query('LWPOLYLINE[layer=="CAM-OUTLINE"]')
    centre = min(drawing.query('CIRCLE[layer=="CAM-POINT"]'), key=lambda circle: -circle.dxf.radius).dxf.center
    corners = [complex(x - centre.x, y - centre.y) for x, y, *_ in outline]
    assert outline.closed
    assert_rolls(BOOKS[4], np.array([*corners, corners[0]]))
    header, *rows = csv.reader(solution.save(tmp_path / "cam.csv")[0].read_text().splitlines())
    assert header == ["x (mm)", "y (mm)"]
    assert_rolls(BOOKS[4], np.array([complex(float(x), float(y)) for x, y in rows]))


def test_the_question_states_all_that_the_answers_rest_on(solve):
    motion = [{"outstroke": 90, "law": "uniform velocity", "blend": 15}, {"return": 90, "ratio": "3/5"}]
    given = " ".join(str(solve("cam-offset-roller", motion=motion)).split())
    assert "uniform velocity with blends of 15°" in given
    assert "uniform acceleration that is 0.6 of the retardation" in given


def peaks(solution, key):
    return [stroke[key] for stroke in solution.answers()["strokes"]]


def test_the_peaks_are_the_books(solve):
    assert peaks(solve("cam-offset-roller"), "acceleration") == pytest.approx([500.0, 888.9], abs=0.05)
    assert peaks(solve(BOOKS[7]), "velocity") == pytest.approx([0.838, 1.257], abs=0.001)
    assert peaks(solve(BOOKS[7]), "acceleration") == pytest.approx([35.09, 78.96], abs=0.01)


@pytest.mark.parametrize(
    ("stage", "factors"),
    [
        ({"law": "S.H.M."}, (math.pi / 2, math.pi**2 / 2, math.pi**2 / 2)),
        ({"law": "Cycloidal motion"}, (2, math.tau, math.tau)),
        ({"law": "uniform acceleration and retardation", "ratio": "2/3"}, (2, 2 / 0.6, 2 / 0.4)),
        ({"law": "uniform velocity", "blend": "0.02 s"}, (1.25, 6.25, 6.25)),
        ({"law": "constant velocity"}, (1, None, None)),
    ],
)
def test_each_law_has_its_own_peaks(solve, stage, factors):
    motion = [{"rise": "100 ms"} | stage, {"return": 90, "law": "shm"}]
    stroke = solve({"cam": {"radius": 40, "lift": 30, "speed": "150 rpm cw", "motion": motion}}).answers()["strokes"][0]
    wanted = [factor and factor * 0.03 / 0.1**power for factor, power in zip(factors, (1, 2, 2), strict=True)]
    found = [stroke[key] for key in ("velocity", "acceleration", "retardation")]
    assert found == [one and pytest.approx(one, rel=1e-9) for one in wanted]


@quick(2)
@pytest.mark.parametrize("seed", [0, 1, 2, 3, 9, 10, 17, 18, 26])
def test_the_pressure_angle_the_face_and_the_curvature_follow_their_formulas(solve, seed):
    tables = random_cam(seed)[0]
    cam, follower, found = tables["cam"], tables["follower"], solve(tables).answers()
    step = math.radians(0.01)
    lifts = np.array([lift_at(cam, angle) for angle in np.arange(0, 360, 0.01)])
    slopes = np.gradient(lifts, step)
    bends, radius = np.gradient(slopes, step), follower.get("diameter", 0) / 2
    if follower["type"] == "flat":
        assert found["face_width"] * 1000 == pytest.approx(np.ptp(slopes), abs=0.01)
        assert found["least_curvature_radius"] * 1000 == pytest.approx((cam["radius"] + lifts + bends).min(), abs=0.02)
        return
    offset = follower["offset"] * (1 if cam["sense"] == "ccw" else -1)
    up, along = math.sqrt((cam["radius"] + radius) ** 2 - offset**2) + lifts, slopes - offset
    greatest = max(stroke["pressure_angle"] for stroke in found["strokes"])
    assert greatest == pytest.approx(abs(np.arctan(along / up)).max(), abs=1e-4)
    curvatures = (up**2 + along * (2 * slopes - offset) - up * bends) / (up**2 + along**2) ** 1.5
    assert found["least_curvature_radius"] * 1000 == pytest.approx(1 / curvatures.max() - radius, abs=0.02)


@pytest.mark.parametrize(("radius", "cut"), [(69, True), (71, False)])
def test_a_flat_face_undercuts_where_the_radius_of_curvature_would_be_negative(solve, radius, cut):
    # At the top of a harmonic rise of 20 in 60°, it is the least radius + 20 − 90.
    solution = solve(book(radius, 20, (60, 60, 180), (1, 1), {"type": "flat"}))
    assert len(solution.answers()["undercut"]) == cut
    assert ("undercut from" in " ".join(solution.notes)) == cut
    assert any(mark.kind == "flaw" for step in solution.steps for mark in step.primitives) == cut


def test_an_undercut_cam_is_one_that_can_be_made_and_never_lifts_too_far(solve):
    tables = book(40, 30, (60, 60, 60), (0, 0), roller(24))
    solution = solve(tables)
    profile = profile_of(solution)
    assert shapely.is_valid(shapely.polygons(np.column_stack([profile.real, profile.imag])))
    short = [
        52 + lift_at(tables["cam"], a) - height(profile * cmath.rect(1, -math.radians(a)), roller(24))
        for a in range(360)
    ]
    assert min(short) > -0.001
    assert [angle for angle in range(360) if short[angle] > 0.001 and min(abs(angle - 60), abs(angle - 120)) > 6] == []
    assert short[60] > 0.1
    assert np.degrees(solution.answers()["undercut"]).mean(axis=1) == pytest.approx([60, 120], abs=2)
    assert "blend" in solution.notes[0]


@pytest.mark.parametrize(
    ("name", "changes", "words"),
    [
        ("cam-offset-roller", {"motion": [{"rise": 200}, {"return": 170}]}, "add to 370°"),
        ("cam-offset-roller", {"motion": [{"rise": 90}, {"return": 90}, {"dwell": 90}]}, "add to 270°.*last dwell"),
        ("cam-offset-roller", {"motion": [{"rise": 90}, {"dwell": 270}]}, "ends 50.mm from where it began"),
        ("cam-offset-roller", {"motion": [{"return": 90}, {"rise": 90}]}, "below its lowest"),
        ("cam-offset-roller", {"motion": [{"rise": 90, "dwell": 9}, {"return": 90}]}, "one of rise, dwell and return"),
        ("cam-offset-roller", {"law": "cycloidial"}, "Did you mean cycloidal"),
        ("cam-offset-roller", {"offset": 55}, "misses the cam"),
        ("cam-offset-roller", {"type": "flat"}, "has no diameter"),
        ("cam-offset-roller", {"divisions": 7}, "even number"),
        ("cam-offset-roller", {"cam.sense": "ccw"}, "other way"),
        ("cam-knife-edge", {"cam.motion.0.rise": "0.1 s"}, "needs the cam's speed"),
        ("cam-knife-edge", {"cam.motion.0.ratio": 2}, "goes with uniform acceleration"),
        ("cam-oscillating", {"arm": 20}, "cannot reach.*32.2"),
        ("cam-oscillating", {"lift": 150}, "can swing only"),
        ("cam-flat-face", {"follower.pivot": [-20, 0]}, "cannot touch the base circle"),
        ("cam-flat-face", {"follower.pivot": 200, "lift": 75}, "runs off its end"),
    ],
)
def test_a_cam_that_cannot_be_is_refused_with_its_cause(solve, name, changes, words):
    with pytest.raises(polygon.PolygonError, match=words):
        solve(name, **changes)
