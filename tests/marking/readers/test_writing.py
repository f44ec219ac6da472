"""Which way the writing on a page runs."""

import numpy as np
import pytest
from PIL import Image, ImageDraw

from polygon.marking.readers.writing import runs_sideways


@pytest.mark.parametrize(("turns", "expected"), [(0, False), (1, True), (2, False), (3, True)])
def test_writing_shows_a_quarter_turn(turns, expected):
    page = Image.new("RGB", (1050, 1485), (246, 246, 246))
    for row, line in enumerate(["w = 12.6 rad/s", "vB = 0.503 m/s", "aCB = v x v / BC", "velocity diagram"]):
        ImageDraw.Draw(page).text((100, 200 + 60 * row), " ".join(line), (60, 60, 60), font_size=24)
    assert runs_sideways(np.ascontiguousarray(np.rot90(np.asarray(page), turns))) is expected


def test_a_page_with_no_writing_is_not_sideways():
    assert not runs_sideways(np.full((500, 700, 3), 246, np.uint8))
