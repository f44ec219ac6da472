"""Messages about how a problem is stated. Each test follows the advice, and ends in a file that solves."""

import cmath
import math
import re
import tomllib

import pytest

from polygon import PolygonError
from tests.support.files import DATA, engine, four_bar


def refusal(solve, tables):
    with pytest.raises(PolygonError) as error:
        solve(tables)
    return str(error.value)


def line_under(table, message):
    """The line that a message says to put under a table."""
    return tomllib.loads(re.search(rf"(\w+ = (?:\{{[^{{}}]*\}}|\"[^\"]*\")) under \[{table}\]", message)[1])


def velocity(solution, name):
    return complex(*solution.answers()["points"][name]["velocity"])


def test_a_missing_place_is_named_with_a_line_that_gives_it(solve):
    tables = four_bar() | {"drivers": {"AB": {"speed": "10 rad/s ccw"}}}
    message = refusal(solve, tables)
    assert "too few facts: the answers depend on the angle of AB" in message
    line = line_under("position", message)
    assert velocity(solve(tables | {"position": line}), "B") == pytest.approx(
        0.4j * cmath.rect(1, math.radians(line["AB"]["angle"]))
    )


def test_an_unknown_length_with_no_fact_to_pay_for_it_is_named(solve):
    tables = four_bar(coupler="?") | {"ask": ["omega_DC"]}
    message = refusal(solve, tables)
    assert "omega_DC depends on the length BC" in message
    assert solve(tables | {"links": tables["links"] | line_under("links", message)}).notes == []


def test_a_contradiction_names_both_facts_and_a_length_that_could_give_way(solve):
    tables = four_bar() | {"position": {"DC": {"angle": "up"}}}
    message = refusal(solve, tables)
    assert "one fact too many, and contradicts the others" in message
    assert all(words in message for words in ("the angle of AB", "the angle of DC"))
    answers = solve(tables | {"links": tables["links"] | line_under("links", message)}).answers()
    assert [answers["links"][name]["angle"] for name in ("AB", "DC")] == pytest.approx([math.pi / 3, math.pi / 2])


def test_facts_that_no_position_fits_are_named(solve):
    tables = engine() | {"drivers": {"OA": {"speed": "1 rpm cw"}}, "position": {"OB": {"distance": 500}}}
    assert "cannot be put together with the distance OB at 500\u00a0mm. Check [position] OB.distance" in refusal(
        solve, tables
    )


def test_a_speed_too_few_is_named_with_a_line_that_gives_it(solve):
    tables = {"fixed": {"O": [0, 0]}, "links": {"OA": 1, "AB": 1}, "position": {"AB": {"angle": 0}}}
    tables["drivers"] = {"OA": {"angle": 90, "speed": "1 rad/s ccw"}}
    message = refusal(solve, tables)
    assert "2 degrees of freedom, but only the speed of OA is given" in message
    tables["drivers"] |= line_under("drivers", message)
    assert velocity(solve(tables), "B") == pytest.approx(-0.001 + 0.01j)


@pytest.mark.parametrize("angle", ["50 deg from vertical", "50 deg to the horizontal", "50 deg from OB"])
def test_an_angle_with_no_sense_is_shown_both_ways(solve, angle):
    spellings = re.search(r'Write "(.*)" or "(.*)"', refusal(solve, engine(angle, hint="right"))).groups()
    found = [solve(engine(one, hint="right")).answers()["links"]["OA"]["angle"] for one in spellings]
    datum = 90 if "vertical" in angle else 0
    assert found == pytest.approx([math.radians(datum + way) % math.tau for way in (-50, 50)])


@pytest.mark.parametrize("point", ["A", "B"])
def test_a_point_used_as_a_driver_is_told_its_link(solve, point):
    tables = four_bar()
    entry = tables["drivers"].pop("AB")
    link = re.search(rf"write (\w+) in place of {point}", refusal(solve, tables | {"drivers": {point: entry}}))[1]
    assert abs(velocity(solve(tables | {"drivers": {link: entry}}), "B")) == pytest.approx(0.4)


@pytest.mark.parametrize("whole", [{}, {"CB": 49}, {"BC": 49}])
@pytest.mark.parametrize("further", [False, True])
def test_a_point_typed_as_two_links_is_offered_its_line(solve, whole, further):
    tables = {
        "fixed": {"A": [0, 0], "D": [60, 0]},
        "links": {"AC": 20, "CE": 30, "EB": 19, "DB": 40, **whole, **({"EF": 70} if further else {})},
        "sliders": {"F": {}} if further else {},
        "drivers": {"AC": {"angle": 60, "speed": "1 rad/s cw"}},
        "assembly": {"B": "above"},
    }
    message = refusal(solve, tables)
    del tables["links"]["CE"], tables["links"]["EB"]
    if not whole:
        tables["links"] |= tomllib.loads(re.search(r'replace CE and EB with (\w+ = ".*?")', message)[1])
    points = solve(tables | {"points": line_under("points", message)}).answers()["points"]
    assert [math.dist(points["E"]["position"], points[end]["position"]) for end in "CB"] == pytest.approx([0.03, 0.019])


def test_a_sense_across_a_points_path_is_refused_with_one_along_it(solve):
    tables = engine(hint="right") | {"drivers": {"OA": {"angle": 60}, "B": {"speed": "2 m/s up"}}}
    tables["drivers"]["B"]["speed"] = re.search(r'as in "(.*)"', refusal(solve, tables))[1]
    assert abs(velocity(solve(tables), "B").real) == pytest.approx(2)


def test_a_wheels_angle_with_no_phase_keeps_its_meaning_and_offers_the_other(solve):
    tables = tomllib.loads((DATA / "format-1" / "rolling-wheel.toml").read_text())
    rolled = solve(tables)
    assert rolled.answers()["points"]["C"]["position"] == pytest.approx([0.3 * math.radians(40), 0.3])
    (note,) = rolled.notes
    assert 'add phase = "?" to the pair' in note
    tables["rolling"]["tyre"]["phase"] = "?"
    stood = solve(tables | {"position": line_under("position", note)})
    assert (stood.answers()["points"]["C"]["position"], stood.notes) == (pytest.approx([0, 0.3]), [])
    assert velocity(stood, "P") == pytest.approx(velocity(rolled, "P"))


def test_a_guide_on_two_points_of_a_plate_keeps_its_meaning_and_offers_the_other(solve):
    tables = tomllib.loads((DATA / "worded" / "bent-lever.toml").read_text()) | {"sliders": {"B": {"on": "DE"}}}
    parallel = solve(tables)
    # B moves down at 30 mm/s, 30 mm to the left of C, and only that is square to a level guide.
    assert parallel.answers()["links"]["CDE"]["omega"] == pytest.approx(1)
    (note,) = parallel.notes
    guide = tomllib.loads(f"B = {{ {note.split('write ')[1].rstrip('.')} }}")
    assert solve(tables | {"sliders": guide}).answers()["links"]["CDE"]["omega"] == pytest.approx(-1)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"position.AB.angle": 60}, r"this is given twice: \[drivers\] AB.angle says it too"),
        ({"position.BC.speed": "1 rpm"}, r"Put the speed of BC under \[drivers\]"),
        ({"position.BC": {}}, "say what is known of it"),
        ({"position.BX.angle": 1}, '"X" is not a point of the mechanism'),
        ({"position.B.distance": 1}, "a distance is between two points"),
        ({"position.B.position": 1}, "B has no guide"),
        ({"position.D.x": 1}, r"under \[fixed\]"),
        ({"position.BC.angle": "5 deg cw from CB"}, "cannot be measured from itself"),
        ({"position.BC.angle": "5 deg above vertical"}, "has no sense"),
        ({"position.ABC.angle": -5}, "from 0 to 180"),
        ({"drivers.AB.relative_to": "BA"}, "against itself"),
        ({"drivers.AB.speed": "3 rad/s up"}, "a turning is cw or ccw"),
        ({"drivers.BC.speed": "3 m/s"}, "BC is not a crank"),
        ({"drivers.AB": {"angle": 60, "acceleration": "1 rad/s^2"}}, "speed is missing.*say speed = 0"),
        ({"drivers.C": {"direction": 45}}, "C can only move"),
        ({"ask": ["s_C"]}, "not a slider"),
        ({"ask": ["l_C"]}, "not a line"),
        (
            {
                "points.E": {"on": "BC", "from": "F", "distance": 1},
                "points.F": {"on": "BC", "from": "E", "distance": 1},
            },
            "from each other",
        ),
        ({"points.E": {"on": "BC", "coincident": "C"}}, "not a point of another link"),
    ],
)
def test_a_misplaced_fact_or_rate_is_refused_with_its_cause(solve, changes, message):
    with pytest.raises(PolygonError, match=message):
        solve(four_bar(), **changes)
