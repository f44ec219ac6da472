import math

import mpmath
import pytest

import polygon
from polygon.methods.curvature.conjugates import couplers
from polygon.sheet.display import Arc, Dot, Stroke
from tests.support.files import engine, four_bar, narration
from tests.support.growing import grow
from tests.support.inspecting import pages_of, positions, solved
from tests.support.sweeps import quick

METHODS = ("hartmann", "bobillier", "euler-savary", "cubic")


def bend(velocity, acceleration):
    """The curvature of a path as a vector towards its centre."""
    return 1j * velocity * (acceleration * velocity.conjugate()).imag / abs(velocity) ** 4


def found_bend(answers, point):
    curvature, place = answers["curvature"][point], complex(*answers["points"][point]["position"])
    if curvature["centre"] is None:
        assert curvature["radius"] is None
        return 0j
    assert curvature["radius"] == pytest.approx(abs(complex(*curvature["centre"]) - place))
    return 1 / (complex(*curvature["centre"]) - place).conjugate()


def assert_fits(answers, expected, point):
    motion = expected["points"][point]
    wanted = bend(complex(*motion["velocity"]), complex(*motion["acceleration"]))
    assert found_bend(answers, point) == pytest.approx(wanted, rel=1e-9, abs=1e-9)


@quick("crank rpr-hartmann")
@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("groups", ["crank rrr", "crank rrp", "crank rpr", "ram", "crank rrr rrr", "crank rrr rrp"])
def test_random_couplers_agree_with_the_curvature_of_the_differentiated_path(write, method, groups):
    checked = 0
    for seed in range(40):
        tables, oracle = grow(seed, groups.split())
        problem, expected = polygon.load(write(tables)), oracle.answers()
        for link, holds in couplers(problem.mechanism).items():
            moving = [
                p for p in problem.mechanism.bodies[link] if math.hypot(*expected["points"][p]["velocity"]) > 0.01
            ]
            if len(moving) < len(problem.mechanism.bodies[link]) or (
                method == "cubic" and not all(h.pivot or h.slider for h in holds)
            ):
                continue
            answers = polygon.solve(problem, method, point=moving).answers()
            for point in moving:
                assert_fits(answers, expected, point)
                checked += point not in [hold.point for hold in holds]
    assert checked >= 4


def with_point(tables, link, distance=55, angle=35):
    return tables | {"points": {"E": {"on": link, "from": link[0], "distance": distance, "angle": angle}}}


AWKWARD = {
    "dead centre": with_point(engine(0, hint="right"), "AB"),
    "other dead centre": with_point(engine(180, hint="right"), "AB"),
    "on the pole normal": with_point(engine(0, hint="right"), "AB", angle=0),
    "pole at infinity": with_point(engine(90, hint="right"), "AB"),
    "on the rod with the pole at infinity": with_point(engine(270, {"offset": 30}, "right"), "AB", angle=0),
    "pole far off": with_point(engine(89.99, hint="right"), "AB"),
    "parallelogram": with_point(four_bar(40, 150, 40, 150), "BC"),
    "coupler parallel to frame": with_point(four_bar(50, 60, 50, 110), "BC"),
    "rocker at its limit": with_point(four_bar(30, 80, 70, 80, 240), "BC"),
    "crank along the frame": with_point(four_bar(angle=180), "BC"),
}


@quick(10)
@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("case", AWKWARD)
def test_awkward_positions_get_the_right_limit(solve, method, case):
    assert_fits(solve(AWKWARD[case], method=method, point="E").answers(), solve(AWKWARD[case]).answers(), "E")


@quick("trammel-euler-savary", "trammel-bobillier", "trammel-cubic")
@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("name", ["trammel", "oscillating-cylinder", "oldham-coupling", "watt-linkage", "four-bar"])
def test_every_moving_point_of_the_catalogues_couplers_all_the_way_round(method, name):
    for problem in positions(name)[::2]:
        expected = solved(problem).answers()
        for point, motion in expected["points"].items():
            if math.hypot(*motion["velocity"]) > 1e-6:
                assert_fits(polygon.solve(problem, method, point=point).answers(), expected, point)


@pytest.mark.parametrize("method", METHODS)
def test_the_published_figures(solve, method):
    answers = solve("four-bar-offset-points", method=method, point="E,F").answers()
    found = [*answers["pole"], answers["inflection_circle"]["diameter"]]
    found += [value for point in answers["curvature"].values() for value in (*point["centre"], point["radius"])]
    published = [75.969, 131.581, 319.370, 58.967, 12.786, 38.043, 64.251, -31.983, 65.802]
    assert [1000 * value for value in found] == pytest.approx(published, abs=5e-4)
    answers = solve("euler-savary-slider-crank", method=method).answers()
    assert answers["inflection_circle"]["diameter"] == pytest.approx(0.062065, abs=5e-7)


@pytest.mark.parametrize("method", METHODS)
def test_a_point_on_the_inflection_circle_goes_straight_and_one_at_the_pole_has_a_cusp(solve, method):
    tables = four_bar(50, 66, 56, 100)
    answers = solve(tables, method=method).answers()
    b, c = (complex(*answers["points"][name]["position"]) for name in "BC")
    circle, pole = answers["inflection_circle"], complex(*answers["pole"])
    for place, radius, words in (
        (complex(*circle["centre"]) + circle["diameter"] / 2, None, "E is on the inflection circle"),
        (pole, 0, "cusp"),
    ):
        local = (place - b) / (c - b)
        point = with_point(tables, "BC", 66 * abs(local), math.degrees(math.atan2(local.imag, local.real)))
        solution = solve(point, method=method, point="E")
        assert solution.answers()["curvature"]["E"]["radius"] == radius
        assert words in narration(solution)


def test_with_the_pole_at_infinity_the_inflection_circle_is_a_line_through_the_piston(solve):
    solution = solve(AWKWARD["pole at infinity"], method="bobillier")
    line = solution.answers()["inflection_circle"]
    assert (solution.answers()["pole"], line["centre"], line["diameter"]) == (None, None, None)
    assert (line["through"][0], line["direction"][0]) == pytest.approx((math.sqrt(0.08), 0))
    assert "the pole is at infinity" in narration(solution)


def test_the_poles_velocity_is_the_rate_at_which_it_moves(solve):
    def pole(angle):
        return complex(*solve(four_bar(angle=angle), method="euler-savary").answers()["pole"])

    moved = (pole(30.0001) - pole(29.9999)) / math.radians(0.0002) * 10
    assert complex(*solve(four_bar(angle=30), method="hartmann").answers()["pole_velocity"]) == pytest.approx(
        moved, rel=1e-7
    )


def coupler_at(theta, lengths, side):
    """The ends of the coupler of a four-bar, or with no rocker, of a slider-crank."""
    crank, coupler, rocker, frame = (mpmath.mpf(length or 0) / 1000 for length in lengths)
    b = crank * mpmath.expj(theta)
    if not rocker:
        return b, mpmath.mpc(b.real + mpmath.sqrt(coupler**2 - b.imag**2))
    apart = abs(frame - b)
    opening = mpmath.acos((coupler**2 + apart**2 - rocker**2) / (2 * coupler * apart))
    return b, b + coupler * (frame - b) / apart * mpmath.expj(side * opening)


def curvature_and_its_rate(place, degrees, lengths):
    theta = mpmath.radians(degrees)
    b, c = coupler_at(theta, lengths, 1)
    local = (mpmath.mpc(*place) - b) / (c - b)

    def path(angle):
        b, c = coupler_at(angle, lengths, 1)
        return b + local * (c - b)

    _, v, a, j = mpmath.diffs(path, theta, 3)
    cross, speed = (a * v.conjugate()).imag, abs(v)
    terms = (j * v.conjugate()).imag / speed**3, 3 * cross * (a * v.conjugate()).real / speed**5
    return float(cross / speed**3), float((terms[0] - terms[1]) / (abs(j) / speed**2 + abs(terms[1])))


@quick(3)
@pytest.mark.parametrize(
    ("lengths", "degrees"),
    [
        *(((40, 150, 80, 150), degrees) for degrees in (0, 20, 60, 180, 250)),
        *(((100, 300, None, None), degrees) for degrees in (0, 30, 130)),
        ((50, 66, 56, 100), 60),
        ((50, 60, 50, 110), 60),
        ((30, 80, 70, 80), 240),
    ],
)
def test_points_of_the_cubic_have_stationary_curvature_and_balls_point_has_none(solve, lengths, degrees):
    tables = four_bar(*lengths, degrees) if lengths[2] else engine(degrees, hint="right")
    answers = solve(tables, method="cubic").answers()
    points = [place for place in answers["cubic"] if math.dist(place, answers["pole"]) > 1e-4]
    assert len(points) >= 20
    assert max(abs(curvature_and_its_rate(place, degrees, lengths)[1]) for place in points) < 1e-9
    # With no one Ball's point, every point of the circle is one.
    ball = answers["ball_point"] or points[5]
    if math.dist(ball, answers["pole"]) > 1e-4:
        assert curvature_and_its_rate(ball, degrees, lengths) == pytest.approx((0, 0), abs=1e-9)
    assert abs(curvature_and_its_rate([points[3][0] + 0.01, points[3][1]], degrees, lengths)[1]) > 1e-5


def test_a_trammels_whole_inflection_circle_is_of_balls_points(solve):
    assert "all its points are Ball's points" in narration(solve("trammel", method="cubic"))


@pytest.mark.parametrize("method", ["hartmann", "bobillier"])
def test_both_forms_of_the_equation_stand_beside_the_construction(solve, method):
    text = str(solve("four-bar-offset-points", method=method, point="F"))
    assert "First form: (1/98.2 − 1/164) sin 130° = 1/319" in text
    assert "Second form: FF′ = 98.2² / 146 = 65.8 mm" in text


def test_the_osculating_circle_is_drawn_on_the_real_path(solve):
    items = next(pages_of(solve("bobillier-four-bar")).sheet()).items
    (point,) = [item.shape.centre for item in items if "E" in getattr(item.shape, "names", ())]
    circle = next(item.shape for item in items if item.owner == "osculating" and isinstance(item.shape, Dot | Arc))
    path = [z for item in items if item.owner == "path" and isinstance(item.shape, Stroke) for z in item.shape.points]
    near = [z for z in path if abs(z - point) < 4]
    assert len(near) > 3
    assert max(abs(abs(z - circle.centre) - circle.radius) for z in near) < 0.05
    assert max(abs(abs(z - circle.centre) - circle.radius) for z in path) > 2


@pytest.mark.parametrize(
    ("name", "point", "message"),
    [
        ("four-bar", "A", "A is fixed"),
        ("four-bar", "Z", "not a point of the mechanism"),
        ("four-bar-offset-points", "E,G", "not on one link"),
        ("five-bar", "C", "there are not two"),
        ("scotch-yoke", None, "needs a coupler"),
    ],
)
def test_what_cannot_be_constructed_is_explained(name, point, message):
    with pytest.raises(polygon.PolygonError, match=message):
        polygon.solve(polygon.load(name), "hartmann", point=point)
