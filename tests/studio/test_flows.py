"""Each of the studio's flows, in a real browser."""

import csv
import re
import shutil

import pytest
from PIL import Image, ImageDraw
from playwright.sync_api import expect

import polygon
from polygon.problem.text.source import catalogue
from tests.support import examples
from tests.support.files import DATA
from tests.support.homework import saved
from tests.support.serving import served
from tests.support.sweeps import quick, sweep

FOUR_BAR = catalogue()["four-bar"].read_text()
# The four-bar's velocity polygon on an upright A4 page, in millimetres from the top left.
POLYGON = {"pole": (50, 97), "B": (137.0, 147.3), "C": (125.5, 109.8)}


def drawn(page):
    expect(page.locator("#figure")).to_have_attribute("aria-busy", "false")
    return page.locator("#figure .words section:visible")


def centre(locator):
    box = locator.bounding_box()
    return complex(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2)


def drag(page, start, end, *, release=True):
    page.mouse.move(start.real, start.imag)
    page.mouse.down()
    page.mouse.move(end.real, end.imag, steps=3)
    if release:
        page.mouse.up()


@sweep
def test_a_problem_is_picked_changed_in_the_form_and_the_text_and_survives_a_reload(visit, studio):
    page = visit(studio)
    page.get_by_role("searchbox").fill("four-bar chain")
    card = page.locator("[data-name=four-bar]")
    page.wait_for_function("(image) => image.naturalWidth > 0", arg=card.locator("img").element_handle())
    card.click()
    expect(drawn(page)).to_contain_text("0.383 m/s")
    page.get_by_label("AB speed").fill("240 rpm cw")
    page.keyboard.press("Enter")
    expect(drawn(page)).to_contain_text("0.766 m/s")
    page.get_by_label("BC", exact=True).fill("20")
    page.keyboard.press("Enter")
    expect(page.locator('label:has([name="links.BC"]) + #error')).to_contain_text("cannot meet")
    page.get_by_role("button", name="Text").click()
    broken = FOUR_BAR.replace("Four-bar chain", "<img src=x onerror=alert(1)>").replace("CD = 80", "CD = 80 mm")
    page.get_by_role("textbox", name="The problem file").fill(broken)
    page.reload()
    expect(page.locator("#error")).to_contain_text('CD = "80 mm"')
    expect(page.locator("#gutter mark")).to_have_text(str(broken.splitlines().index("CD = 80 mm") + 1))
    expect(page.get_by_role("textbox", name="The problem file")).to_have_value(broken)
    page.get_by_role("textbox", name="The problem file").fill(broken.replace("80 mm", "80"))
    expect(page.locator("#title")).to_have_text("<img src=x onerror=alert(1)>")


def test_the_crank_is_dragged_and_the_figure_is_measured_stepped_through_and_downloaded(visit, studio):
    page = visit(f"{studio}#construct")
    drawn(page)
    pole, tip = (centre(page.locator(f"#figure [data-point~={name}]:visible").nth(1)) for name in "AC")
    page.get_by_role("button", name="Ruler").click()
    drag(page, pole + 3, tip - 3j)
    expect(page.locator("#reading")).to_contain_text("= 0.383 m/s, at 350.")
    page.get_by_role("button", name="Ruler").click()
    pivot = centre(page.locator("#figure [data-point~=A]:visible").first)
    drag(page, centre(page.locator(".grip")), pivot - 150, release=False)
    # With the crank along the frame, the coupler turns about D, so the rocker has 40/190 of the crank's speed.
    expect(page.locator("#figure .words section:visible")).to_contain_text("2.65 rad/s")
    assert page.locator(".moving [data-point~=C]").count() == 3
    page.mouse.up()
    expect(page.get_by_label("AB angle")).to_have_value("180")
    page.get_by_label("Method").select_option("centres")
    expect(page.locator('#figure [aria-label^="Circle diagram"]:visible')).to_be_attached()
    page.get_by_role("button", name="Previous step").click()
    expect(drawn(page)).to_contain_text(re.compile(r"Step (\d+) of \1"))
    page.get_by_role("button", name="Download…").click()
    for what, ending, start in (("sheet", ".pdf", b"%PDF"), ("steps", ".pptx", b"PK"), ("problem", ".toml", b"title")):
        page.get_by_label("What").select_option(what)
        page.locator("[name=ending]").select_option(ending)
        with page.expect_download() as download:
            page.get_by_role("button", name="Download", exact=True).click()
        assert download.value.suggested_filename.endswith(ending)
        assert download.value.path().read_bytes().startswith(start)


class Delayed:
    """Holds back the page's requests to one of the studio's routes, until they are let through."""

    def __init__(self, page, route):
        self.page, self.route, self.held, self.holding = page, route, [], True
        # A reply is counted once the page has done all that it does at once about it.
        page.evaluate("""() => {
            if (window.replies) return;
            window.replies = [];
            const { json } = Response.prototype;
            Response.prototype.json = function () {
                return json.call(this).finally(() => setTimeout(() => window.replies.push(this.url)));
            };
        }""")
        page.route(f"**/api/{route}", lambda one: self.held.append(one) if self.holding else one.continue_())

    def wait(self):
        for _ in range(3000):
            if self.held:
                return
            self.page.wait_for_timeout(10)
        pytest.fail(f"the page never asked for {self.route}")

    def let_through(self, *, for_good=False):
        """The oldest request gets its reply, and the page takes that in."""
        self.wait()
        self.holding, one = not for_good, self.held.pop(0)
        count = "(url) => window.replies.filter((one) => one === url).length"
        before = self.page.evaluate(count, one.request.url)
        one.continue_()
        self.page.wait_for_function(f"(url) => ({count})(url) > {before}", arg=one.request.url)


def test_while_the_crank_moves_only_the_newest_answers_are_shown(visit, studio):
    page = visit(f"{studio}#construct")
    drawn(page)
    moves, words = Delayed(page, "move"), page.locator("#figure .words section:visible")
    page.locator(".grip").hover()
    pivot = centre(page.locator("#figure [data-point~=A]:visible").first)
    page.mouse.down()
    page.mouse.move(pivot.real - 150, pivot.imag)
    moves.let_through()
    page.mouse.move(pivot.real, pivot.imag - 150)
    moves.wait()
    assert ["2.65" in text for text in words.all_inner_texts()] == [True]
    page.keyboard.press("ArrowLeft")
    assert ["2.65" in text for text in words.all_inner_texts()] == [True]


def turned_and_not_yet_settled(page):
    drawn(page)
    settling = Delayed(page, "settle")
    page.get_by_role("slider", name="Angle of AB").fill("180")
    settling.wait()
    return settling


@quick(1)
@pytest.mark.parametrize(("order", "angle"), [("edit settle", "60"), ("settle edit", "180")])
def test_a_change_in_the_form_outlasts_a_crank_that_is_slow_to_settle(visit, studio, order, angle):
    page = visit(f"{studio}#construct")
    delayed = {"settle": turned_and_not_yet_settled(page), "edit": Delayed(page, "edit")}
    page.get_by_label("AB speed").fill("240 rpm cw")
    page.keyboard.press("Enter")
    delayed["edit"].wait()
    for route in order.split():
        delayed[route].let_through(for_good=True)
    expect(page.locator("#text")).to_have_value(re.compile(f'angle = {angle}, speed = "240 rpm cw"'))
    expect(drawn(page)).to_contain_text({"60": "0.766 m/s", "180": "5.29 rad/s"}[angle])


@sweep
def test_another_problem_is_drawn_though_the_last_ones_crank_has_not_settled(visit, studio):
    page = visit(f"{studio}#construct")
    settling = turned_and_not_yet_settled(page)
    page.evaluate("location.hash = 'problems'")
    page.locator("[data-name=slider-crank]").click()
    expect(page.locator("#title")).to_have_text(polygon.load("slider-crank").title)
    settling.let_through()
    assert page.locator("#text").input_value() == catalogue()["slider-crank"].read_text()


def test_a_late_verdict_is_not_shown_for_the_file_that_was_chosen_after_it(visit, studio, write):
    page = visit(f"{studio}#construct")
    drawn(page)
    checking, verdict = Delayed(page, "check"), page.locator("#check-view .verdict")
    page.get_by_role("link", name="Check my drawing").click()
    page.locator("#photo").set_input_files(write("v_C = 0.383", "answers.txt"))
    checking.wait()
    page.locator("#photo").set_input_files(write(bytes(40_000_001), "huge.jpg"))
    expect(verdict).to_contain_text("huge.jpg is over 40 MB")
    checking.let_through()
    assert "huge.jpg is over 40 MB" in verdict.inner_text()


@sweep
def test_a_linkage_is_synthesised_in_the_form_and_downloaded_as_a_problem(visit, studio):
    page = visit(studio)
    page.locator("[data-name=freudenstein]").click()
    expect(drawn(page)).to_contain_text("156 mm")
    page.get_by_label("ground").fill("200")
    page.keyboard.press("Enter")
    expect(drawn(page)).to_contain_text("313 mm")
    page.get_by_role("button", name="Download…").click()
    page.locator("[name=ending]").select_option(".toml")
    with page.expect_download() as download:
        page.get_by_role("button", name="Download", exact=True).click()
    assert download.value.suggested_filename == "freudenstein-result.toml"
    assert "AB = 312.5" in download.value.path().read_text()


@sweep
def test_on_a_phone_nothing_runs_off_the_side_and_the_slider_turns_the_crank(visit, studio):
    page = visit(f"{studio}#construct", viewport={"width": 360, "height": 740}, has_touch=True, is_mobile=True)
    drawn(page)
    page.get_by_role("slider", name="Angle of AB").fill("180")
    expect(page.get_by_label("AB angle")).to_have_value("180")
    for name in ("Check my drawing", "Practise", "Problems", "Construct"):
        page.get_by_role("link", name=name).tap()
        expect(page.get_by_role("region", name=name, exact=True)).to_be_visible()
        assert page.evaluate("document.documentElement.scrollWidth") <= 360


def scan():
    """A velocity polygon alone and upside down, which could be that of the crank turned the other way."""
    image = Image.new("L", (1260, 1782), 250)
    corners = [(6 * x, 6 * y) for x, y in POLYGON.values()]
    ImageDraw.Draw(image).line(corners + corners[:1], 90, 2)
    return saved(image.rotate(180), "PDF", resolution=152.4)


def place(page, points):
    page.get_by_label("degrees").locator("visible=true").fill("180")
    page.keyboard.press("Tab")
    box = page.locator(".board image:visible").bounding_box()
    for name, (x, y) in points.items():
        ring = page.locator(f'[data-point="velocity {name}"] circle:visible')
        drag(page, centre(ring), complex(box["x"] + x * box["width"] / 210, box["y"] + y * box["height"] / 297))
    page.get_by_role("button", name="Check these points").click()


@sweep
def test_a_photo_gets_its_verdict_and_points_that_are_dragged_into_place_get_theirs(visit, write):
    with served(write(FOUR_BAR.replace('"omega_CD", "alpha_CD"', ""))) as address:
        page = visit(f"{address}#check")
        verdict = page.locator("#check-view .verdict")
        page.locator("#photo").set_input_files(write(scan(), "scan.pdf"))
        expect(verdict).to_contain_text("Which way up")
        place(page, POLYGON)
        expect(verdict).to_contain_text("Correct, 10 out of 10")
        page.get_by_role("button", name="Move the points").click()
        place(page, {"C": (125.5, 80)})
        expect(verdict).to_contain_text("Wrong, 5 out of 10")
        page.get_by_label("Your answers").fill("v_C = 3.66")
        page.get_by_role("button", name="Check my answers").click()
        expect(verdict).to_contain_text("in rpm as if")
        page.get_by_role("link", name="Problems").click()
        page.locator("[data-name=slotted-lever]").click()
        page.get_by_role("link", name="Check my drawing").click()
        page.locator("#photo").set_input_files(write(examples.photo(), "<b>photo.jpg"))
        expect(verdict).to_contain_text("The Coriolis part")
        assert page.locator('.board [stroke="#d5200a"]').count() > 0
        page.close()


@sweep
def test_a_teacher_works_through_the_reviews_and_the_gradebook_follows(visit, write, tmp_path, monkeypatch):
    def grades():
        rows = csv.DictReader((tmp_path / "marks/gradebook.csv").read_text("utf-8-sig").splitlines())
        return [row["score"] for row in rows]

    monkeypatch.chdir(tmp_path)
    (tmp_path / "class").mkdir()
    write(scan(), "class/one.pdf")
    write(b"\xff\xd8\xff\xe0 cut short", "class/two.jpg")
    problem = polygon.load("four-bar", ask="v_C")
    polygon.check(problem, "class", "marks", out_of=20, workers=1)
    assert grades() == ["", ""]
    with served(tmp_path / "marks", cwd=tmp_path.parent) as address:
        page = visit(address)
        expect(page.locator("#review-view .verdict")).to_contain_text("Which way up")
        page.get_by_role("button", name="Save this verdict").click()
        expect(page.locator("#decided")).to_contain_text("no verdict yet")
        place(page, POLYGON)
        expect(page.locator("#review-view .verdict")).to_contain_text("Correct, 20 out of 20")
        page.get_by_role("button", name="Save this verdict").click()
        expect(page.locator("#review-view .verdict")).to_contain_text("damaged")
        assert grades() == ["20", ""]
        for score, words in (("21", "from 0 to 20"), ("7,5", "The gradebook is updated")):
            page.get_by_label("Or a score").fill(score)
            page.keyboard.press("Enter")
            expect(page.locator("#decided")).to_contain_text(words)
        expect(page.locator("#waiting")).to_have_text("Nothing is left to review")
    polygon.check(problem, "class", "marks", out_of=20, hints=True, workers=1)
    assert grades() == ["20", "7.5"]


@sweep
def test_a_stored_folder_of_marks_opens_with_its_placed_points(visit, tmp_path):
    shutil.copytree(DATA / "format-1/review", tmp_path / "moved")
    with served(tmp_path / "moved/marks") as address:
        page = visit(address)
        page.get_by_label("Show all").check()
        expect(page.locator("#queue option")).to_have_text([re.compile("one: correct, 20 out of 20")])
        expect(page.locator("#review-view .verdict")).to_contain_text("put in place by hand")


@quick("mouse")
@pytest.mark.parametrize("by", ["mouse", "keyboard"])
def test_a_polygon_is_practised_with_a_slip_and_a_hint(visit, studio, by):
    def pick(name):
        target = page.get_by_role("button", name=re.compile(name)).and_(page.locator(".target")).first
        expect(target).to_be_attached()
        if by == "keyboard":
            target.focus()
            page.keyboard.press("Enter")
        else:
            page.mouse.click(centre(target).real, centre(target).imag)

    def rule(link, point):
        page.get_by_role("button", name="⊥ Perpendicular").click()
        pick(f"^{link}$")
        pick(f"^{point}.* velocity")
        expect(page.locator("#practice")).to_have_attribute("aria-busy", "false")

    page = visit(f"{studio}#practise")
    expect(page.locator("#task")).to_have_text("Find b in the velocity polygon.")
    rule("AB", "a")
    page.get_by_role("button", name="Hint").click()
    expect(page.locator("#hints")).to_contain_text("Work out the size")
    for end, words in (("150", "wrong sense"), ("330", "You have found b")):
        page.get_by_role("button", name="Scaled length").click()
        pick("perpendicular to (AB|BA)")
        page.get_by_label("Value").fill("0,503")
        pick(f"the end at {end}")
        expect(page.locator("#said")).to_contain_text(words)
    page.reload()
    rule("BC", "b")
    rule("CD", "a")
    page.get_by_role("button", name="Crossing").click()
    pick("perpendicular to (BC|CB)")
    pick("perpendicular to (CD|DC)")
    expect(page.locator("#said")).to_contain_text("0.383 m/s")
    page.get_by_role("button", name="Undo").click()
    expect(page.locator("#task")).to_have_text("Find c in the velocity polygon.")
