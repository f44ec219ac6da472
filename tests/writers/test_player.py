"""The HTML player, in a real browser."""

import math

import pytest
from playwright.sync_api import expect

import polygon
from tests.support.sweeps import quick

TITLE = '</title></script><img src=x onerror="alert(1)"> & <b>x'
HALF_DRAWN = """() => [...document.querySelectorAll('%s')].some((mark) => {
    const drawn = parseFloat(mark.style.strokeDasharray);
    return drawn > 0 && drawn < mark.getTotalLength();
})"""


@pytest.fixture(scope="module")
def talk(tmp_path_factory):
    solution = polygon.solve(polygon.load("four-bar", title=TITLE))
    (path,) = solution.save(tmp_path_factory.mktemp("talk") / "talk.html")
    return path.as_uri(), solution


def heading(page):
    return page.locator(".words section:visible h2")


def test_keys_clickers_the_scrubber_and_links_all_move_through_the_steps(visit, talk):
    address, solution = talk
    page, count = visit(address), len(solution.steps)
    assert (page.title(), page.inner_text("h1"), page.locator("img").count()) == (TITLE, TITLE, 0)
    expect(heading(page)).to_have_text("The problem")
    for key, step in (("ArrowRight", 1), ("PageDown", 2), (" ", 3), ("PageUp", 2), ("ArrowLeft", 1)):
        page.keyboard.press(key)
        expect(heading(page)).to_have_text(f"Step {step} of {count}")
    page.get_by_role("slider", name="Step").fill("7")
    assert page.url.endswith("#step-7")
    page.get_by_role("link", name="9", exact=True).click()
    page.reload()
    expect(heading(page)).to_have_text(f"Step 9 of {count}")
    page.keyboard.press("b")
    expect(page.locator(".stage")).to_be_hidden()
    page.keyboard.press("End")
    expect(page.locator(".words section:visible")).to_contain_text("0.383 m/s")
    page.get_by_role("button", name="Full screen").click()
    page.wait_for_function("() => document.fullscreenElement")


def test_a_point_appears_at_the_step_that_finds_it(visit, talk):
    address, solution = talk
    found = next(step.number for step in solution.steps if "at c." in step.text)
    page = visit(f"{address}#step-{found - 1}")
    assert page.locator("[data-point=C]:visible").count() == 1
    page.keyboard.press("ArrowRight")
    assert page.locator("[data-point=C]:visible").count() == 2


@quick(1)
@pytest.mark.parametrize(("motion", "moves"), [("no-preference", True), ("reduce", False)])
def test_arcs_swing_and_lines_grow_unless_motion_is_to_be_reduced(visit, talk, motion, moves):
    address, solution = talk
    swung = next(step.number for step in solution.steps if "circle" in [one.kind for one in step.primitives])
    page = visit(f"{address}#step-{swung - 1}", reduced_motion=motion)
    page.clock.install()
    page.clock.pause_at(2e9)
    page.keyboard.press("ArrowRight")
    seen = []
    for _ in range(12):
        page.clock.run_for(200)
        seen.append([page.evaluate(HALF_DRAWN % kind) for kind in ("path[data-centre]", "polyline[data-cue]")])
    assert list(map(any, zip(*seen, strict=True))) == [moves, moves]
    assert seen[-1] == [False, False]


def test_a_phone_gets_each_diagram_enlarged_and_a_screen_reader_the_words(visit, talk):
    address, solution = talk
    page = visit(f"{address}#step-5", viewport={"width": 360, "height": 740}, has_touch=True, is_mobile=True)
    assert page.evaluate("document.documentElement.scrollWidth") <= 360
    buttons = [button.bounding_box() for button in page.get_by_role("button").all()]
    assert [(box["height"] >= 44, box["y"] + box["height"] <= 740) for box in buttons] == [(True, True)] * 5
    assert page.locator('[aria-label="b"]:visible').bounding_box()["height"] > 7
    page.get_by_role("button", name="Next step").tap()
    spoken = page.locator("main").aria_snapshot()
    assert "Step 6 of" in page.locator("[aria-live=polite]").inner_text()
    assert solution.steps[5].text[-18:] in " ".join(page.locator("[aria-live]").inner_text().split())
    assert (spoken.count("the drawing. The words beside it"), "Step 5" in spoken) == (1, False)


def test_without_scripts_there_is_the_whole_figure_and_every_step(visit, talk):
    page = visit(talk[0], java_script_enabled=False)
    assert page.locator("[data-point=C]:visible").count() == 3
    assert heading(page).count() == len(talk[1].steps) + 2


def test_a_cycle_plays_by_itself_with_the_crank_pins_velocity_at_one_length(visit, tmp_path):
    (path,) = polygon.cycle(polygon.load("four-bar"), 12).save(tmp_path / "turn.html")
    page = visit(path.as_uri())
    expect(page.locator("#position-2")).to_be_attached()
    page.wait_for_function("() => document.querySelector('.controls input').value > 0")
    page.get_by_role("button", name="Pause").click()
    poles, lengths = set(), []
    for position in range(12):
        page.get_by_role("slider").fill(str(position))
        expect(page.locator(".words section:visible")).to_contain_text(f"at {(60 - 30 * position) % 360}°")
        centres = "marks => marks.map((mark) => [mark.cx.baseVal.value, mark.cy.baseVal.value])"
        starts, ends = (page.locator(f"[data-point~={name}]:visible").evaluate_all(centres) for name in "AB")
        poles.add(str(sorted(starts)))
        lengths.append([min(math.dist(start, end) for start in starts) for end in ends])
    assert len(poles) == 1
    assert all(sorted(own) == pytest.approx(sorted(lengths[0]), abs=0.01) for own in lengths)
