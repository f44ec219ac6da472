import json
import re
import xml.etree.ElementTree as ET

import numpy as np
import pypdfium2
import pytest
from PIL import Image

import polygon
from polygon import PolygonError
from tests.support.files import four_bar
from tests.support.sweeps import quick

SVG = "{http://www.w3.org/2000/svg}"


def text_of(page):
    return " ".join(page.get_textpage().get_text_range().split())


def test_a_booklet_has_a_page_for_each_step_and_then_the_sheet(solve, tmp_path):
    solution = solve("four-bar")
    count = len(solution.steps)
    booklet = pypdfium2.PdfDocument(solution.save(tmp_path / "steps.pdf", steps=True)[0])
    assert len(booklet) == count + 3
    assert all(f"Step {number} of {count}" in text_of(booklet[number - 1]) for number in range(1, count + 1))
    assert "Grashof crank-rocker" in text_of(booklet[count])


@pytest.mark.parametrize("suffix", ["svg", "png"])
def test_steps_are_numbered_files(solve, tmp_path, suffix):
    solution = solve("slider-crank")
    numbers = [step.number for step in solution.steps if step.diagram == "velocity"]
    written = solution.save(tmp_path / f"out.{suffix}", steps=True, diagram="velocity")
    assert written == sorted(tmp_path.iterdir()) == [tmp_path / f"out-{number:02}.{suffix}" for number in numbers]


def test_every_mark_in_an_svg_belongs_to_a_step(solve, tmp_path):
    solution = solve("slotted-lever")
    root = ET.parse(solution.save(tmp_path / "sheet.svg")[0]).getroot()
    assert all(mark.get("data-step") for group in root.findall(f"{SVG}g") for mark in group)
    steps = {int(mark.get("data-step")) for mark in root.find(".//*[@data-diagram='acceleration']")}
    assert steps <= {step.number for step in solution.steps if step.diagram == "acceleration"}
    assert root.find(f".//{SVG}text") is None


def test_black_and_white_has_no_colour_and_keeps_every_mark(solve, tmp_path):
    solution = solve("four-bar-offset-points")
    colour, grey = (solution.save(tmp_path / f"{bw}.svg", bw=bw)[0].read_text("utf-8") for bw in (False, True))
    paint = r'(?:fill|stroke)="#(..)(..)(..)"'
    assert all(red == green == blue for red, green, blue in re.findall(paint, grey))
    assert re.sub(paint, "", grey) == re.sub(paint, "", colour) != colour


def test_a_diagram_alone_is_cropped_to_its_ink(solve, tmp_path):
    image = Image.open(solve("four-bar").save(tmp_path / "one.png", diagram="velocity", scales={"velocity": 0.01})[0])
    inked = np.asarray(image.convert("L")) < 250
    for axis in (0, 1):
        used = np.flatnonzero(inked.any(axis=axis))
        assert np.array([used[0], inked.shape[1 - axis] - used[-1]]) * 25.4 / 200 == pytest.approx([3, 3], abs=0.6)
    assert image.width * 25.4 / 200 > 400


@quick(1)
@pytest.mark.parametrize(
    "title",
    ['<script>alert("&")</script> ]]> {a} $x^2$ \\n (%)', "Τετράπλευρο Четырёхзвенник", "آلية رباعية", "מנגנון 4"],
)
def test_a_title_stays_text(solve, tmp_path, title):
    solution = solve(four_bar(), title=title)
    root = ET.parse(solution.save(tmp_path / "a.svg")[0]).getroot()
    assert root.find(f"{SVG}title").text == title
    assert title in [element.get("aria-label") for element in root.iter()]
    live = ET.parse(solution.save(tmp_path / "b.svg", live_text=True)[0]).getroot()
    assert not [element for element in live.iter() if "script" in element.tag or element.tag == f"{SVG}use"]
    document = pypdfium2.PdfDocument(solution.save(tmp_path / "a.pdf")[0])
    assert document.get_metadata_value("Title") == title
    assert set(title) <= set(text_of(document[0]))
    assert solution.notes == []


def test_control_characters_in_a_title_are_dropped_and_one_that_no_font_has_is_reported(solve, tmp_path):
    solution = solve(four_bar(), title="a\x00b\x1b[0m\n\U0010fffd")
    assert ET.parse(solution.save(tmp_path / "a.svg")[0]).find(f"{SVG}title").text == "a b [0m \U0010fffd"
    assert "U+10FFFD" in solution.notes[0]


def test_json_can_be_saved(solve, tmp_path):
    solution = solve("four-bar")
    assert json.loads(solution.save(tmp_path / "a.json")[0].read_text()) == solution.answers()


def test_an_output_never_replaces_the_problem_file(write, tmp_path):
    source = write(four_bar(), "problem.json")
    (tmp_path / "alias.svg").symlink_to(source)
    before, solution = source.read_bytes(), polygon.solve(polygon.load(source))
    for target in (source, tmp_path / "alias.svg"):
        with pytest.raises(PolygonError, match="is the problem file"):
            solution.save(target)
    assert source.read_bytes() == before


def test_a_failure_part_way_leaves_no_file_and_keeps_the_old_one(solve, tmp_path):
    (tmp_path / "out-01.svg").write_text("old")
    (tmp_path / "out-03.svg").mkdir()
    with pytest.raises(PolygonError, match="is a folder"):
        solve("four-bar").save(tmp_path / "out.svg", steps=True)
    assert sorted(path.name for path in tmp_path.iterdir()) == ["out-01.svg", "out-03.svg"]
    assert (tmp_path / "out-01.svg").read_text() == "old"
