import codecs
import math

import pytest

import polygon
from polygon import PolygonError
from tests.support.files import engine, four_bar

TEXT = """title = "Mécanisme"
[fixed]
A = [0, 0]
D = [150, 0]
[links]
AB = 40
BC = 150
CD = 80
[drivers]
AB = { angle = "60°", speed = "120 rpm cw", acceleration = "5 rad/s² cw" }
"""


@pytest.mark.parametrize(
    "saved",
    [
        codecs.BOM_UTF8 + TEXT.encode(),
        *(TEXT.encode(encoding) for encoding in ("utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252")),
        codecs.BOM_UTF16_BE + TEXT.encode("utf-16-be"),
        *(TEXT.replace("\n", end).encode() for end in ("\r\n", "\r", "\r\r\n")),
        TEXT.replace(" = ", "\u00a0=\u00a0").encode(),
        TEXT.replace("é", "e\u0301").encode(),
        TEXT.replace("120 rpm cw", "１２０ ｒｐｍ ｃｗ").encode(),
        f'format = "1"\n{TEXT}'.encode(),
        f"```toml\n{TEXT}\n```\n".encode(),
    ],
    ids=lambda saved: str(len(saved)),
)
def test_a_file_reads_the_same_however_it_was_saved(write, saved):
    problem = polygon.load(write(saved))
    assert problem.title == "Mécanisme"
    assert problem.mechanism.drivers[0][:4] == ("AB", pytest.approx(math.pi / 3), pytest.approx(-4 * math.pi), -5)


@pytest.mark.parametrize(
    ("title", "page"),
    [("Шарнирный четырёхзвенный механизм", "cp1251"), ("Механизм", "cp1251"), ("クランクとスライダの機構", "cp932")],
)
def test_a_code_page_is_recognised_and_noted(write, title, page):
    problem = polygon.load(write(TEXT.replace("Mécanisme", title).replace("²", "2").replace("°", "").encode(page)))
    assert problem.title == title
    assert page in problem.notes[0]


def test_one_stray_byte_does_not_spoil_the_rest_of_a_utf8_file(write):
    problem = polygon.load(write(TEXT.replace("Mécanisme", "Механизм").encode() + b"# \xb0\n"))
    assert problem.title == "Механизм"
    assert "stray bytes" in problem.notes[0]


@pytest.mark.parametrize(
    ("good", "slip", "line", "cure"),
    [
        ('"120 rpm cw"', "120 rpm cw", 10, 'speed = "120 rpm cw"'),
        ("AB = 40", "AB = 40 mm", 6, 'AB = "40 mm"'),
        ('"Mécanisme"', "Four bar", 1, 'title = "Four bar"'),
        ('"Mécanisme"', "“Four bar”", 1, "straight quotes"),
        ('"Mécanisme"', '"Four bar', 1, "closing quote"),
        ("AB = 40", "AB' = 40", 6, "prime needs quotes"),
        ("AB = 40", "AB: 40", 6, "equals sign"),
        ("AB = 40", "AB =", 6, "value is missing"),
        ("AB = 40", "AB = 40,5", 6, "decimals with a point"),
        ("AB = 40", "AB = .5", 6, "0.5"),
        ("BC = 150", "AB = 150", 7, "given twice"),
        ("[links]", "[links", 5, "closing bracket"),
        ("[0, 0]", "(0, 0)", 3, "square brackets"),
        ("[0, 0]", "[0 0]", 3, "comma is missing"),
        ("[0, 0]", "[0, 0", 3, "closing bracket"),
        ("[150, 0]", "[15 cm, 0]", 4, '"15 cm"'),
        ("[150, 0]", "[−150, 0]", 4, "plain hyphen"),
        ('°", speed', '°" speed', 10, "comma is missing"),
        (" }", "", 10, "closing brace"),
    ],
)
def test_a_toml_slip_gets_its_line_and_cure(write, good, slip, line, cure):
    with pytest.raises(PolygonError, match=rf"problem\.toml: line {line} ") as error:
        polygon.load(write(TEXT.replace(good, slip)))
    assert cure in str(error.value).splitlines()[-1]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "empty"),
        ("# only a comment\n", "empty"),
        ("#" * 1_000_001, "over 1 MB"),
        ("[links]\n" + "".join(f"A{n}B{n} = 1\n" for n in range(201)), "201, and a problem may have at most 200"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR\xff", "not a plain text file"),
        ("a = " + "[" * 5000, "nested too deeply"),
        ('title = "Nothing"', "no links"),
        ("format = 2", "reads format 1"),
        ('links = ["AB"]', "has a list of at most 200 links"),
    ],
    ids=lambda value: str(value)[:12],
)
def test_a_file_that_is_no_problem_is_refused(write, content, message):
    with pytest.raises(PolygonError, match=message):
        polygon.load(write(content))


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"link.AB": 1}, "link: this key is unknown. Did you mean links"),
        ({"drivers.AB.sped": 1}, r"\[drivers\] AB.sped: this key is unknown. Did you mean speed"),
        ({"drivers.AX": {}}, "neither a link nor a slider. Did you mean AB"),
        ({"drivers.AB": {"angle": 1}, "ask": ["v_C"]}, "speed is missing"),
        ({"assembly.c": "above"}, "not a moving point. Did you mean C"),
        ({"assembly.C": "abve"}, "Did you mean above"),
        ({"points.E": {"on": "BX", "from": "B", "distance": 1}}, 'no link "BX". Did you mean'),
        ({"points.E": {"on": "BC", "from": "A", "distance": 1}}, "not an end of BC"),
        ({"points.E": {"on": "BC", "BE": 10, "CE": 10, "side": "left"}}, "fall short of the longest by 130.mm"),
        ({"points.E": {"on": "BC", "BE": 100, "CE": 100}}, "side is missing"),
        ({"sliders.X": {}}, "not a point of any link"),
        ({"sliders.C": {"on": "BC"}}, "C belongs to BC"),
        ({"sliders.C": {"through": "B"}}, "not a point of the frame"),
        ({"sliders.C": {"coincident": "A"}}, "already names a point"),
        ({"links.ab": 5}, "named by its two points"),
        ({"links.AD": 140}, "fixed 150.mm apart, not 140.mm"),
        ({"fixed.a": [0, 0]}, "cannot name a point"),
        ({"fixed.A": [0]}, "two coordinates"),
        *(({"AB": bad}, "positive") for bad in (0, -4, "-4 cm")),
        *(({"AB": bad}, "finite") for bad in (math.inf, math.nan, "NaN")),
        ({"unit": "rpm"}, "not a unit of length"),
        ({"title": 5}, "text in quotes"),
        ({"ask": ["omga_BC"]}, "Did you mean omega"),
        ({"ask": ["v_X"]}, "not a point of the mechanism"),
        ({"ask": ["rubbing_C"]}, r"under \[pins\]"),
        ({"speed": "0 rpm", "acceleration": "5 rad/s2 retarding"}, "at rest cannot be retarding"),
        ({"spede": 1}, "Did you mean speed"),
        ({"links.AB.x": 1}, "has no such part"),
    ],
)
def test_a_wrong_key_or_value_is_refused_with_its_place_and_cure(solve, changes, message):
    with pytest.raises(PolygonError, match=message) as error:
        solve(four_bar(), **changes)
    assert "problem.toml: " in str(error.value)
    assert "nan" not in str(error.value).lower().partition("problem.toml")[2]


def test_an_unknown_problem_gets_the_nearest_name():
    with pytest.raises(PolygonError, match="Did you mean slotted-lever"):
        polygon.load("sloted-lever")


def test_changes_by_short_name_and_by_path():
    mechanism = polygon.load(
        "four-bar-offset-points", BA=45, AD="12 cm", BE=30, FB=50, **{"assembly.C": "below"}
    ).mechanism
    assert (mechanism.links["AB"].length, mechanism.fixed["D"][0]) == pytest.approx((0.045, 0.12))
    assert (mechanism.links["BC"].carried[0].distance, mechanism.links["BC"].carried[1].from_first) == (0.03, 0.05)
    assert mechanism.hints == {"C": "below"}


def test_a_short_change_must_say_which_of_two_drivers():
    with pytest.raises(PolygonError, match=r"drivers\.AB\.angle or drivers\.ED\.angle"):
        polygon.load("five-bar", angle=10)
    assert polygon.load("slider-on-turning-rod", angle=90).mechanism.drivers[0].place == math.pi / 2


@pytest.mark.parametrize(
    ("speed", "acceleration", "rates", "noted"),
    [
        ("2 rad/s cw", "3 rad/s2 accelerating", (-2, -3), 0),
        ("2 rad/s cw", "3 rad/s2 retarding", (-2, 3), 0),
        ("-2 rad/s", "-3 rad/s2", (-2, -3), 0),
        ("+2 rad/s", "3 rad/s2 cw", (2, -3), 0),
        ("0 rad/s cw", "3 rad/s2 accelerating", (0, -3), 0),
        ("2 rad/s", "3 rad/s2", (2, 3), 2),
    ],
)
def test_senses_of_a_crank(solve, speed, acceleration, rates, noted):
    solution = solve(engine(hint="right", speed=speed, acceleration=acceleration))
    crank = solution.answers()["links"]["OA"]
    assert (crank["omega"], crank["alpha"]) == rates
    assert len([note for note in solution.notes if "anticlockwise" in note]) == noted


def test_the_frame_may_be_listed_as_a_link_and_a_link_named_either_way_round(solve):
    tables = four_bar() | {"drivers": {"BA": four_bar()["drivers"]["AB"]}}
    tables["links"]["DA"] = 150
    solution = solve(tables)
    assert solution.answers()["points"] == solve(four_bar()).answers()["points"]
    assert len(solution.notes) == 2


def test_names_with_digits_and_primes(solve):
    tables = {
        "fixed": {"O2": [0, 0], "O4": [150, 0]},
        "links": {"O2A": 40, "AB′": 150, "O4B'": 80},
        "drivers": {"O2A": {"angle": 60, "speed": "10 rad/s ccw"}},
    }
    assert solve(tables).answers()["points"]["B'"] == solve(four_bar()).answers()["points"]["C"]
