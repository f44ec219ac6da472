import cmath
import itertools
import math

import pytest

import polygon
from tests.support.files import assert_agree, engine, four_bar, narration, velocities
from tests.support.growing import grow
from tests.support.inspecting import linkages, pages_of, positions, solved
from tests.support.sweeps import quick


def twists(answers, mechanism):
    """Each body's angular velocity, and the velocity of its point at the origin."""
    found = {"frame": (0.0, 0j)}
    guides = {slider.rider: slider.guide for slider in mechanism.sliders}
    for body, points in list(mechanism.bodies.items())[1:]:
        link = body if body in answers["links"] else guides[body]
        omega, point = answers["links"].get(link, {"omega": 0.0})["omega"], answers["points"][points[0]]
        found[body] = omega, complex(*point["velocity"]) - 1j * omega * complex(*point["position"])
    return found


def assert_are_centres(centres, expected, mechanism):
    """At its centre two links have one velocity; at infinity, they slide square to its direction."""
    moving = twists(expected, mechanism)
    size = max(math.hypot(*point["position"]) for point in expected["points"].values())
    fastest = max(abs(omega) * size + abs(velocity) for omega, velocity in moving.values())
    for centre in centres:
        (first, one), (second, other) = (moving[link] for link in centre["links"])
        omega, velocity = second - first, other - one
        if centre["position"]:
            place = complex(*centre["position"])
            error = abs(velocity + 1j * omega * place) / max(1, abs(place) / size)
        elif centre["direction"]:
            error = abs(omega) * size + abs((velocity / complex(*centre["direction"])).real)
        else:
            error = abs(omega) * size + abs(velocity)
        assert error <= 1e-9 * fastest, centre


@quick(8)
@pytest.mark.parametrize("seed", range(120))
def test_random_mechanisms_have_the_centres_and_speeds_of_an_independent_solver(write, seed):
    tables, oracle = grow(seed)
    problem = polygon.load(write(tables))
    answers, count = polygon.solve(problem, "centres").answers(), len(problem.mechanism.bodies)
    assert len({frozenset(centre["links"]) for centre in answers["centres"]}) == count * (count - 1) // 2
    assert_are_centres(answers["centres"], oracle.answers(), problem.mechanism)
    assert_agree(answers, velocities(oracle.answers()))


@quick("four-bar", "slotted-lever")
@pytest.mark.parametrize("name", linkages())
def test_the_catalogue_agrees_with_its_polygons_all_the_way_round(name):
    for problem in positions(name):
        answers, expected = (solved(problem, method).answers() for method in ("centres", "polygons"))
        assert_are_centres(answers["centres"], expected, problem.mechanism)
        assert_agree(answers, velocities(expected))


@quick(2)
@pytest.mark.parametrize("seed", range(30))
def test_the_needed_centres_alone_give_the_same_velocity(write, seed):
    tables, oracle = grow(seed)
    problem = polygon.load(write(tables))
    for point, expected in list(oracle.answers()["points"].items())[::2]:
        found = polygon.solve(problem, "centres", point=point, needed=True).answers()["points"][point]
        assert found["velocity"] == pytest.approx(expected["velocity"], rel=1e-9, abs=1e-9)


def test_the_books_four_bar(solve):
    solution = solve("centres-four-bar")
    assert abs(solution.answers()["links"]["BC"]["omega"]) == pytest.approx(6.3034, abs=5e-5)
    assert "4 × 3 / 2 = 6" in narration(solution)
    assert "the line 13 closes the triangles 123 and 134" in narration(solution)
    assert set(solution.board.diagrams) == {"space", "table", "circle"}


def test_six_links_show_fifteen_centres_on_the_drawing_in_the_table_and_in_the_circle(solve):
    solution = solve("six-bar-slider", method="centres")
    page, names = next(pages_of(solution).sheet()), ["".join(pair) for pair in itertools.combinations("123456", 2)]
    texts = {
        group: " ".join(getattr(item.shape, "plain", "") for item in page.items if item.group == group)
        for group in ("space", "table")
    }
    assert [name for name in names if f"I{name}" not in texts["space"] or name not in texts["table"]] == []
    chords = [item.shape for item in page.items if item.group == "circle" and hasattr(item.shape, "points")]
    assert sorted(bool(chord.pen.dash) for chord in chords) == [False] * 8 + [True] * 7


def test_a_slider_has_its_centre_at_infinity_and_is_called_a_block(solve):
    centres = {tuple(centre["links"]): centre for centre in solve(engine(), method="centres").answers()["centres"]}
    assert centres["frame", "block B"]["position"] is None
    assert [abs(part) for part in centres["frame", "block B"]["direction"]] == pytest.approx([0, 1])


def test_only_the_centres_that_an_answer_needs_are_found():
    problem = polygon.load("six-bar-slider", ask="omega_AB")
    centres = polygon.solve(problem, "centres", needed=True).answers()["centres"]
    assert len(centres) == 8 + 1  # Three links share the pin B.
    assert ["frame", "AB"] in [centre["links"] for centre in centres]


def test_needed_is_refused_with_another_method():
    with pytest.raises(polygon.PolygonError, match="--method centres"):
        polygon.solve(polygon.load("four-bar"), needed=True)


def test_where_kennedy_stalls_it_says_so_and_draws_the_polygon(solve):
    solution = solve("five-bar", method="centres")
    assert "Kennedy's theorem stalls" in narration(solution)
    assert "velocity" in solution.board.diagrams


def test_a_crank_at_rest_still_has_its_centres(solve):
    moving, still = (solve(four_bar(), method="centres", speed=speed).answers() for speed in ("1 rad/s", 0))
    assert still["centres"] == moving["centres"]
    assert still["points"]["C"]["velocity"] == [0, 0]


def test_a_far_centre_gets_an_arrow_and_its_distance_and_leaves_the_mechanism_large(solve):
    solution = solve(engine(angle=89, hint="right"), method="centres")
    page = next(pages_of(solution).sheet())
    pin = cmath.rect(100, math.radians(89))
    reach = (pin.real + math.sqrt(300**2 - pin.imag**2)) / math.cos(math.radians(89))
    assert f"I13, {round(reach - 100, -2):.0f} mm from A" in [getattr(item.shape, "plain", "") for item in page.items]
    assert "I13 is off the paper" in narration(solution)
    assert 0.3 / page.scales["space"] >= 100


def test_a_long_chain_finds_only_what_it_needs(solve):
    tables = {
        "fixed": {f"A{n}": [100 * n, 3 * (n % 2)] for n in range(20)},
        "links": {"A0B0": 20}
        | {name: size for n in range(1, 20) for name, size in ((f"B{n - 1}B{n}", 100), (f"A{n}B{n}", 60 + n % 3))},
        "drivers": {"A0B0": {"angle": 70, "speed": "60 rpm cw"}},
        "assembly": {f"B{n}": "above" for n in range(1, 20)},
    }
    solution = solve(tables, method="centres")
    assert solution.notes == ["There are 780 centres, so only those that the answers need are found."]
    assert_agree(solution.answers(), velocities(solve(tables).answers()))


def test_a_wheel_is_drawn_whole_and_its_contact_is_a_centre(solve):
    solution = solve("rolling-wheel", method="centres")
    items = next(pages_of(solution).sheet()).items
    assert any(type(item.shape).__name__ == "Dot" and item.owner == "CP" and item.shape.radius > 20 for item in items)
    (centre,) = [one["position"] for one in solution.answers()["centres"] if one["links"] == ["frame", "CP"]]
    assert centre == pytest.approx([0.3 * math.radians(40), 0])
