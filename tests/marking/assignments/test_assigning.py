"""Setting an assignment."""

import csv
import json
import math
import re
from xml.etree import ElementTree

import pypdfium2
import pytest

import polygon
from tests.support.files import DATA, engine, four_bar
from tests.support.homework import kinds, only
from tests.support.sweeps import sweep

NAMES = ["Student One", "Élève Deux", '=HYPERLINK("x") <b>&{1}', "../../Four"]
RANGES = {
    "OA": {"from": 80, "to": 120, "step": 5},
    "angle": [20, 70],
    "speed": {"choose": ["10 rad/s ccw", "20 rad/s cw"]},
}


def assign(write, tables, names=NAMES, folder="out", **options):
    roster = write("\n".join(names), "roster.txt")
    notes = polygon.assign(polygon.load(write(tables)), roster, roster.parent / folder, workers=1, **options)
    return roster.parent / folder, notes


def changes(folder):
    return {one["student"]: one["changes"] for one in json.loads((folder / "assignment.json").read_text())["variants"]}


def piston(OA, angle, speed):
    sine, cosine, omega = math.sin(math.radians(angle)), math.cos(math.radians(angle)), float(speed.split()[0])
    return omega * OA / 1000 * sine * (1 + OA * cosine / math.sqrt(300**2 - (OA * sine) ** 2))


ENGINE = engine(hint="right") | {"ask": ["v_B", "omega_AB"], "vary": RANGES}


def test_each_student_has_their_own_variant_and_its_answers(write):
    folder, notes = assign(write, ENGINE)
    variants = list(changes(folder).values())
    assert (notes, len({json.dumps(one) for one in variants})) == ([], 4)
    assert all(one["OA"] in range(80, 121, 5) and one["angle"] in range(20, 71, 10) for one in variants)
    rows = list(csv.DictReader((folder / "variants.csv").read_text("utf-8-sig").splitlines()))
    assert [float(row["v_B (m/s)"]) for row in rows] == pytest.approx([piston(**one) for one in variants], rel=1e-3)
    assert rows[2]["student"] == "'" + NAMES[2]
    pages = [page.get_textpage().get_text_range() for page in pypdfium2.PdfDocument(folder / "worksheets.pdf")]
    texts = [front + back for front, back in zip(pages[::2], pages[1::2], strict=True)]
    assert all(text.count(name) == 2 for name, text in zip(NAMES, texts, strict=True))
    assert all("Use a ruler" in text and "Working" in text for text in texts)
    assert not [text for text, one in zip(texts, variants, strict=True) if f"{piston(**one):.3g}" in text]
    assert [len(list((folder / kind).iterdir())) for kind in ("worksheets", "solutions")] == [4, 4]
    solution = pypdfium2.PdfDocument(folder / "solutions/001-student-one.pdf")[0].get_textpage().get_text_range()
    assert f"{piston(**variants[0]):#.3g}" in solution
    questions = ElementTree.parse(folder / "moodle.xml").findall("question[@type='cloze']/questiontext")
    asked = [float(re.search(r"NUMERICAL:=([\d.]+)", one.findtext("text"))[1]) for one in questions]
    assert asked == pytest.approx([piston(**one) for one in variants], rel=1e-5)
    assert all(one.findtext("file").startswith("iVBORw0KGgo") for one in questions)


def test_typed_answers_are_marked_by_each_students_own_variant(write):
    folder, _ = assign(write, ENGINE | {"ask": ["v_B"]}, NAMES[:2])
    first, second = (piston(**one) for one in changes(folder).values())
    rows = f"student,v_B\nstudent one,{first:.3f}\nEleve Deux,{first:.3f}\nNobody,{second:.3f}\n"
    marks = polygon.check(folder, write(rows, "answers.csv"))
    assert [one["verdict"] for one in marks.answers()["submissions"]] == ["correct", "wrong", "review"]
    assert any("Nobody is not on the roster" in note for note in marks.notes)
    assert only(polygon.check(folder, typed={"v_B": second}, student="Élève Deux"))["verdict"] == "correct"


@sweep
def test_variants_are_seeded_and_survive_a_longer_roster(write):
    before = changes(assign(write, ENGINE, NAMES[:2])[0])
    assert changes(assign(write, ENGINE, NAMES[:2], "again")[0]) == before
    assert changes(assign(write, ENGINE, NAMES[:2], "other", seed=1)[0]) != before
    after = changes(assign(write, ENGINE, ["Late Comer", *NAMES[:2]])[0])
    assert list(after.items())[:2] == list(before.items())
    with pytest.raises(polygon.PolygonError, match="holds another assignment"):
        assign(write, ENGINE, seed=1)


def test_variants_that_do_not_assemble_or_have_a_short_vector_are_turned_down(write):
    # A rod of 50 cannot reach the guide, and at 1° the piston all but stands still.
    tables = ENGINE | {"vary": {"AB": {"choose": [50, 300]}, "angle": {"choose": [1, 60]}}}
    folder, notes = assign(write, tables, NAMES[:2])
    assert list(changes(folder).values()) == [{"AB": 300, "angle": 60}] * 2
    assert notes == ["The ranges gave only 1 different variants for 2 students."]


@pytest.mark.parametrize(
    ("vary", "words"),
    [
        ({"BC": [10, 20]}, "300 could not be put together"),
        ({"XY": [10, 20]}, "XY.* is nothing in this problem"),
        ({"AB": [50, 40]}, "runs backwards"),
        ({"AB": {"from": "4 cm", "to": "50 mm"}}, "same unit"),
        ({"AB": {"from": 40, "to": 50, "stp": 1}}, "Did you mean step"),
        ({"AB": {"from": 40, "to": 50, "step": 0}}, "a positive number"),
        ({"AB": {"choose": []}}, "lists the values"),
    ],
)
def test_ranges_that_cannot_work_are_refused_and_nothing_is_written(write, tmp_path, vary, words):
    with pytest.raises(polygon.PolygonError, match=words):
        assign(write, four_bar() | {"vary": vary})
    assert not (tmp_path / "out").exists()


@sweep
def test_a_stored_assignment_and_its_printed_sheet_are_still_marked(tmp_path):
    stored = DATA / "format-1" / "assignment"
    found = only(polygon.check(stored, stored / "simulated.jpg"))
    assert (found["student"], found["variant"], kinds(found)) == ("Student Two", 2, ["coriolis-omitted"])
    # Of four velocities and four accelerations at twice the weight, one acceleration is lost.
    assert found["score"] == pytest.approx(10 / 12)
    (tmp_path / "corrections.csv").write_bytes((stored / "corrections.csv").read_bytes())
    assert only(polygon.check(stored, stored / "simulated.jpg", tmp_path))["score"] == 0.9
    assert polygon.load(stored / "problem.toml").title == "Week 5: slotted lever"


@pytest.mark.parametrize(("text", "words"), [("{", "damaged"), ('{"format": 3}', "reads format 1 or 2")])
def test_an_assignment_that_cannot_be_read_is_an_error(write, text, words):
    with pytest.raises(polygon.PolygonError, match=words):
        polygon.check(write(text, "assignment.json").parent, typed={"v_B": 1})
