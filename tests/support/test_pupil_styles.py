"""Simulated submissions open, repeat, and are wrong only where it shows."""

import base64
import io
import re

import pypdfium2
import pytest
from PIL import Image

from tests.support import pupil
from tests.support.pupil.answers import answer, figures

POLYGONS = ("velocity", "acceleration")


def pictures(name, data):
    if name.endswith(".pdf"):
        return [page.render().to_pil() for page in pypdfium2.PdfDocument(data)]
    if name.endswith(".svg"):
        data = base64.b64decode(re.search(rb'base64,([^"]+)', data)[1])
    return [Image.open(io.BytesIO(data))]


@pytest.mark.parametrize("style", pupil.STYLES)
def test_a_style_gives_files_that_open_and_repeat(style):
    problem = pupil.problem("slotted-lever", 1)
    first, again, other = (pupil.styled(problem, style, seed) for seed in (1, 1, 2))
    assert first == again
    assert first.files != other.files
    assert first.options == ({"diagram": "velocity"} if style == "velocity-alone" else {})
    for file in first.files + other.files:
        for picture in pictures(*file):
            darkest, lightest = picture.convert("L").getextrema()
            assert lightest - darkest > 80


def test_a_slip_in_arithmetic_is_reported_as_a_wrong_length():
    assert pupil.styled(pupil.problem("four-bar", 0), "crop", 0, "arithmetic").mistake == "wrong-length"


def test_a_slip_that_only_rescales_a_polygon_is_refused():
    problem = next(one for seed in range(9) if not (one := pupil.problem("scotch-yoke", seed)).steps[0].alpha)
    with pytest.raises(ValueError, match="arithmetic"):
        pupil.styled(problem, "crop", 0, "arithmetic")


def test_the_wrong_assembly_needs_a_space_diagram():
    with pytest.raises(ValueError, match="wrong-assembly"):
        pupil.styled(pupil.problem("four-bar", 0), "velocity-alone", 0, "wrong-assembly")


def test_a_point_that_no_answer_needs_is_left_out():
    problem = pupil.problem("coupler-point", 0)
    for asked, drawn in ((problem, True), (pupil.asking_less(problem), False)):
        assert ("E" in answer(asked, 0, None, POLYGONS, "exact", (60, 90)).sketches["velocity"].points) == drawn


def test_each_equation_redraws_the_vector_that_it_starts_from():
    work = answer(pupil.problem("six-bar", 0), 0, None, POLYGONS, "exact", (60, 90))
    drawn = figures(work, apart=True)
    assert [figure.name for figure in drawn] == ["velocity"] * 2 + ["acceleration"] * 2
    for figure in drawn[1::2]:
        assert figure.vectors[0] == (0, work.sketches[figure.name].points["C"])
