import itertools
import math
import re

import pytest

import polygon
from benchmarks.run import chain
from polygon import PolygonError
from polygon.sheet.display import GLOW, Arc, Text
from tests.support.files import engine
from tests.support.inspecting import linkages, pages_of
from tests.support.sweeps import quick, sweep

ROUND = [1, 2, 2.5, 4, 5, 10]


def words(page):
    return " ".join(item.shape.plain for item in page.items if isinstance(item.shape, Text))


@quick(8)
@pytest.mark.parametrize("name", linkages())
def test_scales_are_round_and_none_could_be_larger(solve, name):
    solution = solve(name)
    scales = {diagram: scale.per_division for diagram, scale in solution._scaled.layout.scales.items()}
    scales = {diagram: scale for diagram, scale in scales.items() if solution.board.diagrams[diagram].to_scale}
    for diagram, scale in scales.items():
        power = 10 ** math.floor(math.log10(scale) - 1e-9)
        place = [pytest.approx(number) for number in ROUND].index(scale / power)
        with pytest.raises(PolygonError, match="do not fit"):
            pages_of(solution, scales=scales | {diagram: ROUND[place - 1] * power})


def test_a_set_scale_that_does_not_fit_names_a_paper_that_does(solve):
    solution = solve("four-bar")
    with pytest.raises(PolygonError, match=r"1 cm = 0\.02 m/s .* do not fit on A4 paper.* \(--paper a3\)"):
        pages_of(solution, scales={"velocity": 0.02})
    page = next(pages_of(solution, scales={"velocity": 0.02}, paper="A3").sheet())
    assert (page.width, page.height, page.scales["velocity"]) == pytest.approx((420, 297, 0.002))


@pytest.mark.parametrize("scale", [20, "20", "20 mm", "1 cm = 20 mm", "1:2"])
def test_a_scale_may_be_given_as_the_caption_shows_it_or_as_a_ratio(solve, scale):
    assert pages_of(solve("four-bar"), scales={"space": scale}).figure.scales["space"] == pytest.approx(0.002)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"scales": {"velocity": 0}}, "not a scale"),
        ({"scales": {"velocity": "1:2"}}, "not a scale"),
        ({"scales": {"velocty": 1}}, "Did you mean velocity"),
        ({"scales": {"space": 1e-9}, "diagram": "space"}, "No paper"),
        ({"diagram": "accel"}, "Did you mean acceleration"),
        ({"notation": "nortn"}, "Did you mean norton"),
        ({"paper": "b5"}, "not a known paper"),
        ({"colour": True}, "not a drawing option"),
    ],
)
def test_a_wrong_option_is_refused(solve, options, message):
    with pytest.raises(PolygonError, match=message):
        pages_of(solve("four-bar"), **options)


def test_the_sheet_has_data_and_answers_and_is_followed_by_the_table_and_steps(solve):
    solution = solve("slotted-lever")
    sheet, table, steps = map(words, pages_of(solution).sheet())
    for expected in ("Crank and slotted lever", "AR = 400 mm", "v_S = 0.636 m/s", "1 cm = 0.1 m/s", "100 mm long"):
        assert expected in sheet
    for expected in ("Magnitude", "Direction", "Sense", "a_Q = a_P + a^c_QP + a^s_QP = a^r_QA + a^t_QA", "towards A"):
        assert expected in table
    assert all(f"{step.number}. {step.text}" in steps for step in solution.steps)


def test_nothing_moves_between_steps_and_the_last_holds_the_whole_figure(solve):
    solution = solve("slotted-lever")
    pages = pages_of(solution)

    def drawn(page):
        lasting = [item for item in page.items if item.group in page.scales and not item.passing and item.layer != GLOW]
        return {(item.step, item.shape.outline()) for item in lasting}

    figures = [drawn(page) for page in pages.steps()]
    assert len(figures) == len(solution.steps)
    assert all(earlier <= later for earlier, later in itertools.pairwise(figures))
    assert all(max(step for step, _ in figure) <= number for number, figure in enumerate(figures, 1))
    assert figures[-1] == drawn(next(pages.sheet()))


def test_a_step_shows_its_words_lights_its_link_and_lets_the_rest_recede(solve):
    solution = solve("slotted-lever")
    step = next(step for step in solution.steps if "For its sense" in step.text)
    pages = pages_of(solution)
    page, sheet = pages.one(step.number, steps=True), next(pages.sheet())

    def colours(page, owner):
        items = [item for item in page.items if (item.group, item.owner) == ("space", owner) and item.layer != GLOW]
        return {item.shape.pen.colour for item in items if getattr(item.shape, "pen", None) and not item.passing}

    assert step.text in words(page)
    assert "Coriolis sense" in words(page)
    assert colours(page, "AR") == colours(sheet, "AR")
    assert not colours(page, "RS") & colours(sheet, "RS")
    assert {item.owner for item in page.items if item.layer == GLOW and item.group == "space"} == {"AR", "block P"}


def test_a_link_has_one_colour_in_all_three_diagrams(solve):
    items = [
        item for item in next(pages_of(solve("four-bar")).sheet()).items if item.owner and isinstance(item.shape, Text)
    ]
    assert len({(item.owner, item.shape.colour) for item in items}) == len({item.shape.colour for item in items}) == 3
    assert len({(item.owner, item.group) for item in items}) == 9


def test_the_compass_option_adds_arcs_to_each_perpendicular_and_image(solve):
    solution = solve("four-bar-offset-points")
    plain, full = (next(pages_of(solution, compass=compass).sheet()) for compass in (False, True))
    wanted = {step.number for step in solution.steps if re.search("draw .*(perpendicular|parallel)|image", step.text)}

    def steps_with_arcs(page):
        return {
            item.step
            for item in page.items
            if isinstance(item.shape, Arc) and item.group in ("velocity", "acceleration")
        }

    assert steps_with_arcs(plain) == set()
    assert steps_with_arcs(full) == wanted


def test_a_polygon_that_is_only_rounding_is_not_blown_up(solve):
    tables = engine() | {"fixed": {}, "links": {"AB": 300}}
    tables["sliders"] = {"A": {"angle": 33}, "B": {"angle": 33, "offset": 70}}
    tables["drivers"] = {"A": {"position": 50, "speed": "1 m/s"}}
    assert pages_of(solve(tables)).figure.scales["acceleration"] == pytest.approx(0.1)


@sweep
def test_answers_that_overflow_the_sheet_follow_it(write):
    solution = polygon.solve(polygon.load(write(chain(24)), ask="v_B11"))
    sheet, more = map(words, itertools.islice(pages_of(solution).sheet(), 2))
    assert "v_B11 =" in sheet
    assert "next page" in sheet
    assert all(f"α_A{n}B{n} =" in more for n in range(1, 12))
