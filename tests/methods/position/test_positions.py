"""Positions at which linkage programs have gone wrong."""

import cmath
import math
import re

import pytest

from polygon import PolygonError
from tests.support.files import assert_agree, engine, four_bar
from tests.support.oracle import Machine, Oracle
from tests.support.sweeps import quick


def four_bar_oracle(crank, coupler, rocker, frame, degrees, side=1, speed=10.0, acceleration=0.0, carried=None):
    """Side +1 has C on the left of the diagonal from B to D."""
    b, d = cmath.rect(crank, math.radians(degrees)), frame
    corner = math.acos((coupler**2 + abs(d - b) ** 2 - rocker**2) / (2 * coupler * abs(d - b)))
    c = b + cmath.rect(coupler, cmath.phase(d - b) + side * corner)
    extra = {"E": b + (c - b) / coupler * carried} if carried is not None else {}
    at = {name: place / 1000 + 0j for name, place in {"A": 0, "B": b, "C": c, "D": d, **extra}.items()}
    bodies = {"frame": ["A", "D"], "AB": ["A", "B"], "BC": ["B", "C", *extra], "DC": ["D", "C"]}
    return Oracle(Machine(at, bodies, [], [("AB", speed, acceleration)])).answers()


def engine_oracle(degrees, slant=0.0, offset=0.0, speed=10.0, acceleration=0.0):
    a, way = cmath.rect(0.1, math.radians(degrees)), cmath.rect(1, math.radians(slant))
    origin = 1j * way * offset / 1000
    local = (a - origin) / way
    b = origin + way * (local.real + math.sqrt(0.3**2 - local.imag**2))
    bodies = {"frame": ["O"], "OA": ["O", "A"], "AB": ["A", "B"]}
    sliders = [("B", None, "B", "frame", origin, way)]
    return Oracle(Machine({"O": 0j, "A": a, "B": b}, bodies, sliders, [("OA", speed, acceleration)])).answers()


@quick(6)
@pytest.mark.parametrize("offset", [0, 40])
@pytest.mark.parametrize("slant", [0, 90, 89.95, 90.05, 180, 270])
@pytest.mark.parametrize("angle", [0, 37, 90, 180, 270])
def test_level_upright_and_nearly_upright_guides_at_dead_centres_and_between(solve, angle, slant, offset):
    answers = solve(engine(angle, {"angle": slant, "offset": offset})).answers()
    assert_agree(answers, engine_oracle(angle, slant, offset))


def test_a_crank_at_rest_with_an_angular_acceleration(solve):
    solution = solve(engine(50, speed="0 rpm", acceleration="30 rad/s^2 cw"))
    assert_agree(solution.answers(), engine_oracle(50, speed=0, acceleration=-30))
    assert "v_B = 0 m/s" in str(solution)


def test_a_mechanism_wholly_at_rest(solve):
    answers = solve(four_bar(speed=0)).answers()
    assert {tuple(point[key]) for point in answers["points"].values() for key in ("velocity", "acceleration")} == {
        (0, 0)
    }


def test_the_coriolis_part_is_twice_omega_times_the_sliding_speed(solve):
    answers = solve("slider-on-turning-rod").answers()
    assert answers["sliders"][0]["coriolis"] == pytest.approx([0, 2 * 6 * 4])
    assert answers["points"]["P"]["acceleration"] == pytest.approx([10 - 6**2 * 1.5, 2 * 6 * 4 - 20 * 1.5])


def test_a_driven_slider_passing_over_its_links_pivot(solve):
    answers = solve("slider-on-turning-rod", position=0).answers()
    assert answers["points"]["P"]["acceleration"] == pytest.approx([10, 48])


@pytest.mark.parametrize(("distance", "angle"), [(70, 40), (70, -90), (-30, 0), (0, 0), (150, 0), (70, 180)])
def test_a_coupler_point_off_the_line_behind_it_or_on_a_pin(solve, distance, angle):
    point = {"E": {"on": "BC", "from": "B", "distance": distance, "angle": angle}}
    expected = four_bar_oracle(40, 150, 80, 150, 60, carried=cmath.rect(distance, math.radians(angle)))
    assert_agree(solve(four_bar() | {"points": point}).answers(), expected)


def test_a_coupler_point_given_by_two_distances_that_lie_in_line(solve):
    point = {"E": {"on": "BC", "BE": 40.1, "CE": 109.9}}
    assert_agree(solve(four_bar() | {"points": point}).answers(), four_bar_oracle(40, 150, 80, 150, 60, carried=40.1))


@pytest.mark.parametrize("angle", [1, 90, 179, 179.99, 180.01, 181, 270, 359])
def test_a_parallelogram_stays_one_on_both_sides_of_180_degrees(solve, angle):
    links = solve(four_bar(30, 120, 30, 120, angle, hint=None)).answers()["links"]
    assert links["DC"]["angle"] == pytest.approx(math.radians(angle))
    assert (links["DC"]["omega"], links["BC"]["omega"]) == pytest.approx((10, 0), abs=1e-5)


@pytest.mark.parametrize("angle", [20, 90, 150])
def test_a_near_rhombus(solve, angle):
    lengths = 45.6, 43.5, 43.9, 46.2
    if angle == 150:
        with pytest.raises(PolygonError, match="cannot meet"):
            solve(four_bar(*lengths, angle))
    else:
        assert_agree(solve(four_bar(*lengths, angle, hint=None)).answers(), four_bar_oracle(*lengths, angle))


LIMIT = math.degrees(math.acos((50**2 + 100**2 - 122**2) / (2 * 50 * 100)))


def test_huge_accelerations_close_to_a_rocking_inputs_limit(solve):
    answers = solve(four_bar(50, 66, 56, 100, LIMIT - 0.01)).answers()
    assert abs(answers["links"]["DC"]["alpha"]) > 1e6
    assert_agree(answers, four_bar_oracle(50, 66, 56, 100, LIMIT - 0.01))


@pytest.mark.parametrize(
    ("tables", "message"),
    [
        (four_bar(50, 66, 56, 100, LIMIT), "BC and DC are in line"),
        (four_bar(30, 120, 30, 120, 180), "BC and DC are in line"),
        (four_bar(50, 80, 80, 50, 0), "B lies on D"),
        (engine(90, rod=100), "AB is in line with the normal to the guide of B"),
        (engine() | {"drivers": {"B": {"position": 400, "speed": "1 m/s"}}}, "AB and OA are in line"),
    ],
)
def test_a_toggle_position_names_the_links_in_line(solve, tables, message):
    with pytest.raises(PolygonError, match=message) as error:
        solve(tables)
    assert "toggle position" in str(error.value)


def test_a_block_on_its_levers_pivot_is_a_toggle(solve):
    with pytest.raises(PolygonError, match="toggle position: P lies on A"):
        solve("slotted-lever", OP=250, angle=-90, RS=900)


def limits(error):
    return [float(number) for number in re.findall(r"(-?[\d.]+)°", str(error.value).partition("They can")[2])]


def test_links_that_cannot_meet_say_which_by_how_much_and_where_they_can(solve):
    with pytest.raises(PolygonError, match=r"BC and DC cannot meet at C: they fall 28\.0.mm short") as error:
        solve(four_bar(50, 66, 56, 100, 180))
    assert limits(error) == pytest.approx([-LIMIT, LIMIT], abs=0.051)


def test_a_link_too_long_to_fold(solve):
    with pytest.raises(PolygonError, match=r"one is 10\.0.mm too long") as error:
        solve(four_bar(40, 200, 80, 150, 0))
    least = math.degrees(math.acos((40**2 + 150**2 - 120**2) / (2 * 40 * 150)))
    assert limits(error) == pytest.approx([least, 360 - least], abs=0.051)


def test_a_rod_that_cannot_reach_its_guide(solve):
    with pytest.raises(PolygonError, match=r"AB cannot reach the guide of B at B: it falls 50\.0.mm short") as error:
        solve(engine(90, rod=50))
    assert limits(error) == pytest.approx([-30, 30, 150, 210], abs=0.051)


@pytest.mark.parametrize(
    ("source", "changes", "message"),
    [
        ("trammel", {"position": 600}, r"100.mm short.* A between −500.mm and 500.mm"),
        ("four-bar", {"BC": 10, "CD": 10}, "No angle of AB was found"),
        ("slotted-lever", {"sliders.P.offset": 330}, r"P is 17\.8.mm too close to A"),
        ("shaper-two-blocks", {"angle": 90, "sliders.S.1.angle": 90}, "AR and the guide of S are parallel"),
    ],
)
def test_other_loci_that_miss(solve, source, changes, message):
    with pytest.raises(PolygonError, match=message):
        solve(source, **changes)
