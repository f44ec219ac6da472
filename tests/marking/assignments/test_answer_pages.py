"""A worksheet's answer page: reading its bubbles, and marking it with the drawing. Every page is simulated."""

import base64
import io
import json
import re
import shutil

import cv2
import numpy as np
import pypdfium2
import pytest
from PIL import Image

import polygon
from polygon.studio import classes
from polygon.studio.request_body import RequestBody
from tests.support import answer_pages, examples
from tests.support.answer_pages import Entry, answer_page, outcome, readings
from tests.support.files import DATA
from tests.support.homework import kinds, only, saved

# The catalogue's slotted lever, as the manual answers it.
RIGHT = {"v_S": Entry(0.636), "a_S": Entry(1.67), "alpha_RS": Entry(2.8, "cw")}
# The drawing has four points in each polygon, and there are three answers.
SHARE = 1 / 11


@pytest.fixture(scope="module")
def week(tmp_path_factory):
    folder = tmp_path_factory.mktemp("week")
    (folder / "roster.txt").write_text("Student One\nStudent Two\n")
    polygon.assign(polygon.load("slotted-lever"), folder / "roster.txt", folder, workers=1)
    return folder


@pytest.fixture(scope="module")
def drawings(week):
    """The first student's is right, and the second's has no Coriolis component."""
    return examples.worksheets(week, [None, "coriolis-omitted"])


def check(week, folder, **files):
    (folder / "in").mkdir(exist_ok=True)
    for name, data in files.items():
        (folder / "in" / f"{name}.{'pdf' if data.startswith(b'%PDF') else 'jpg'}").write_bytes(data)
    return polygon.check(week, folder / "in", folder / "marks", workers=1)


def as_pdf(*jpegs):
    first, *rest = (Image.open(io.BytesIO(jpeg)) for jpeg in jpegs)
    return saved(first, "PDF", save_all=True, append_images=rest, resolution=300, quality=90)


def pictures(html):
    return [Image.open(io.BytesIO(base64.b64decode(data))) for data in re.findall(r'base64,([^"]+)', html)]


def test_filled_ticked_and_crossed_bubbles_are_read_and_spoilt_ones_are_not_misread():
    counts = answer_pages.measure(range(3))
    assert not [kind for kind, result in counts if result == "misread"]
    assert all(counts[style, "right"] >= 3 for style in answer_pages.STYLES)


@pytest.mark.parametrize("flaws", [("double", "erased", "only-written"), ("row-empty", "circled", "crossed-out")])
def test_a_spoilt_field_is_not_read(week, flaws):
    entries = {ask: entry._replace(flaw=flaw) for (ask, entry), flaw in zip(RIGHT.items(), flaws, strict=True)}
    found = readings(week, answer_page(week, 1, entries, 5))
    assert [outcome(entries[ask], found[ask]) for ask in entries] == ["not read"] * 3


def test_a_blurred_page_is_not_taken_for_a_blank_one(week):
    image, paper = answer_pages.printed_page(week, 1, 2)
    image[250:700] = cv2.GaussianBlur(image[250:700], (0, 0), 9)
    assert all(one.why for one in readings(week, answer_pages.photographed(image, paper, [], 1)).values())


def test_an_answer_ten_times_too_large_and_a_wrong_sense_lose_their_shares(week, drawings, tmp_path):
    entries = RIGHT | {"v_S": Entry(6.36), "alpha_RS": Entry(2.8, "ccw")}
    found = only(check(week, tmp_path, a=answer_page(week, 1, entries), b=drawings[0]))
    assert (found["student"], found["verdict"], kinds(found)[0]) == ("Student One", "wrong", "unit-slip")
    assert found["score"] == pytest.approx(1 - 2 * SHARE)


def test_a_shuffled_pile_is_paired_and_blank_fields_are_missing(week, drawings, tmp_path):
    pile = as_pdf(answer_page(week, 2, {}), drawings[0], drawings[1], answer_page(week, 1, RIGHT, 1, "tick"))
    marks = check(week, tmp_path, pile=pile)
    first, second = marks.answers()["submissions"]
    assert (first["student"], first["verdict"], first["score"]) == ("Student One", "correct", 1)
    assert (second["student"], kinds(second)) == ("Student Two", ["coriolis-omitted", *["missing"] * 3])
    assert second["score"] == pytest.approx(1 - 4 * SHARE)
    assert not [note for note in marks.notes if "submissions" in note]


def test_a_missing_page_is_a_review_until_it_comes(week, drawings, tmp_path):
    first, second = check(week, tmp_path, a=drawings[0], b=answer_page(week, 2, RIGHT)).answers()["submissions"]
    assert [first["verdict"], second["verdict"]] == ["review", "review"]
    assert "Page 2" in first["reasons"][0]
    assert "Page 1" in second["reasons"][0]
    assert not re.search(r",\s*\d", (tmp_path / "marks/gradebook.csv").read_text("utf-8-sig"))
    late = check(week, tmp_path, c=answer_page(week, 1, RIGHT, 2, "cross")).answers()["submissions"]
    assert [one["verdict"] for one in late] == ["correct", "review"]


def test_a_mistake_in_the_drawing_is_not_paid_for_again_in_the_answers(week, drawings, tmp_path):
    page = examples.pupil.worksheet_page(
        examples.slotted_lever(), examples.homework.blank_sheet(week, 2), 1, "coriolis-omitted", examples.QUICK
    )
    points = page.points["acceleration"]
    drawn = abs(points["S"] - points["A"]) * page.scales["acceleration"]
    assert drawn != pytest.approx(1.67, rel=0.2)
    found = only(
        check(week, tmp_path, a=drawings[1], b=answer_page(week, 2, {"v_S": RIGHT["v_S"], "a_S": Entry(drawn)}))
    )
    assert kinds(found) == ["coriolis-omitted", "missing"]
    assert found["score"] == pytest.approx(1 - 2 * SHARE)


def test_the_teacher_is_shown_a_field_that_was_not_read_and_gives_the_score(week, drawings, tmp_path):
    entries = RIGHT | {"a_S": Entry(1.67, flaw="only-written")}
    found = only(check(week, tmp_path, a=drawings[0], b=answer_page(week, 1, entries)))
    assert found["verdict"] == "review"
    assert "a_S was not read" in found["reasons"][0]
    assert "9.09 out of 10" in found["reasons"][1]
    (crop,) = pictures((tmp_path / "marks/index.html").read_text("utf-8"))
    assert crop.width / crop.height == pytest.approx(70 / 50, rel=0.02)
    shown = classes.page(tmp_path / "marks", RequestBody({"id": found["id"]}))
    assert (shown["verdict"], len(pictures("".join(shown["sentences"])))) == ("review", 1)
    (row,) = classes.correct(tmp_path / "marks", RequestBody({"id": found["id"], "score": "10"}))["rows"]
    assert (row["headline"], row["why"]) == ("correct, 10 out of 10", "")


def test_two_pages_in_one_picture_are_refused(week, tmp_path):
    both = np.vstack([answer_pages.printed_page(week, 1, page)[0] for page in (1, 2)])
    found = only(check(week, tmp_path, both=cv2.imencode(".jpg", both[::2, ::2])[1].tobytes()))
    assert "one page at a time" in found["reasons"][0]


def test_an_old_sheets_blanks_are_shown_to_the_teacher(tmp_path):
    stored = DATA / "format-1" / "assignment"
    found = only(polygon.check(stored, stored / "simulated.jpg", tmp_path))
    assert found["verdict"] == "wrong"
    assert any("handwriting is not read" in note for note in found["notes"])
    assert len(pictures((tmp_path / "index.html").read_text("utf-8"))) == 1


def test_a_student_added_to_an_old_assignment_gets_an_old_sheet(tmp_path):
    folder = shutil.copytree(DATA / "format-1" / "assignment", tmp_path / "week")
    before = json.loads((folder / "assignment.json").read_text())
    names = [*(student["name"] for student in before["roster"]["students"]), "Student Late"]
    (tmp_path / "roster.txt").write_text("\n".join(names))
    polygon.assign(
        polygon.load(folder / "problem.toml"), tmp_path / "roster.txt", folder, seed=before["seed"], workers=1
    )
    after = json.loads((folder / "assignment.json").read_text())
    assert (after["format"], after["code"]) == (1, before["code"])
    texts = [page.get_textpage().get_text_range() for page in pypdfium2.PdfDocument(folder / "worksheets.pdf")]
    assert ["____" in text for text in texts] == [True] * len(names)


def test_a_stored_assignment_in_format_2_and_its_answer_page_are_still_read():
    stored = DATA / "format-2" / "assignment"
    found = only(polygon.check(stored, stored / "simulated-answers.jpg"))
    assert found["student"] == "Student One"
    assert "v_S = 0.636 m/s, a_S = 1.55 m/s² and α_RS = 2.71 rad/s² cw" in found["notes"][-1]
