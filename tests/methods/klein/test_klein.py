import pytest

import polygon
from tests.support.files import assert_agree, engine, narration
from tests.support.growing import grow
from tests.support.sweeps import quick


def slider_cranks(count):
    """Random ones, with carried points, piston rods, slanted and offset guides, and accelerating cranks."""
    found, seed = [], 0
    while len(found) < count:
        tables, oracle = grow(seed := seed + 1, ["crank", "rrp"])
        (rod, *_) = [points for body, points in oracle.machine.bodies.items() if body != "frame"][1:]
        if oracle.machine.sliders[0][3] == "frame" and not set(rod) & set(tables["fixed"]):
            found.append((tables, oracle))
    return found


def test_random_slider_cranks_agree_with_an_independent_solver(solve):
    for tables, oracle in slider_cranks(80):
        assert_agree(solve(tables, method="klein").answers(), oracle.answers())


@quick(9)
@pytest.mark.parametrize("offset", [0, 40])
@pytest.mark.parametrize("angle", [0, 45, 89.999, 90, 90.1, 180, 270, "0 from IDC", "180 from IDC"])
@pytest.mark.parametrize(
    "rates", [{}, {"acceleration": "70 rad/s2 cw"}, {"speed": 0, "acceleration": "5 rad/s2 cw"}, {"speed": 0}], ids=str
)
def test_it_gives_the_polygons_answers_and_keys_at_awkward_positions(solve, offset, angle, rates):
    tables = engine(angle, {"offset": offset}, "right", **rates) | {"pins": {"A": 30}, "ask": ["v_BA", "a_DB"]}
    tables["points"] = {"D": {"on": "AB", "from": "A", "distance": 90, "angle": 25}}
    klein, polygons = (solve(tables, method=method) for method in ("klein", "polygons"))
    assert list(klein.answers()) == list(polygons.answers())
    assert_agree(klein.answers(), polygons.answers())
    assert [one["speed"] for one in klein.answers()["rubbing"]] == pytest.approx(
        [one["speed"] for one in polygons.answers()["rubbing"]]
    )
    assert klein.notes == []


def test_a_rod_too_short_for_the_circles_to_cross_is_still_solved(solve):
    tables = engine(150, {"offset": 120}, "right", crank=100, rod=110)
    solution = solve(tables, method="klein")
    assert "too long for them to cross" in narration(solution)
    assert_agree(solution.answers(), solve(tables).answers())


def test_it_is_drawn_on_the_space_diagram_alone_with_the_books_steps(solve):
    solution = solve("klein-engine")
    assert list(solution.board.diagrams) == ["space"]
    assert "They cross at K and L. Draw their common chord, which cuts the rod at Q." in narration(solution)
    assert "tangential part" not in narration(solution)
    assert "O′ takes the place of O" in narration(solve("klein-engine", acceleration="90 rad/s2 retarding"))


@pytest.mark.parametrize(
    ("name", "why"),
    [
        ("four-bar", "has no slider"),
        ("slotted-lever", "a guide moves with AR"),
        ("trammel", "driven by a slider"),
        ("six-bar-slider", "has 6 links"),
    ],
)
def test_another_mechanism_is_told_why_and_which_method_to_use(solve, name, why):
    with pytest.raises(polygon.PolygonError, match=f"{why}.*--method polygons"):
        solve(name, method="klein")


def test_a_rod_square_to_its_guide_is_a_toggle(solve):
    with pytest.raises(polygon.PolygonError, match="toggle"):
        solve(engine(90, rod=100), method="klein")
