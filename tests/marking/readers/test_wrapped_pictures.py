import base64
import io
from urllib.parse import quote

import numpy as np
import pytest
from PIL import Image

from polygon.errors import SubmissionError
from polygon.marking.readers import svg

PIXELS = np.array([[0, 40, 80], [120, 160, 200]], np.uint8)


def saved(pixels, form="PNG"):
    Image.fromarray(pixels).save(file := io.BytesIO(), form)
    return file.getvalue()


PNG, JPEG = saved(PIXELS), saved(PIXELS, "JPEG")


def image(data=PNG, more='width="30" height="20"'):
    return f'<image {more} xlink:href="data:image/png;base64,{base64.encodebytes(data).decode()}"/>'


def page(body):
    return f'<svg viewBox="0 0 100 100">{body}</svg>'.encode()


def shown(body):
    (data,) = svg.wrapped_pictures(page(body))
    picture = Image.open(io.BytesIO(data))
    assert picture.format == "PNG"
    return np.asarray(picture.convert("L"))


def test_pictures_come_unaltered_once_each_and_largest_on_the_page_first():
    used = image(JPEG, 'id="a"')
    body = f'{image()}<defs>{used}</defs><use href="#a"/><use href="#a" transform="scale(20)"/>'
    assert svg.wrapped_pictures(page(body)) == [JPEG, PNG]


def test_a_picture_may_be_percent_encoded():
    assert svg.wrapped_pictures(page(f'<image href="data:image/png,{quote(PNG)}"/>')) == [PNG]


@pytest.mark.parametrize(
    ("transform", "expected"),
    [
        ("scale(1 -1)", [[120, 160, 200], [0, 40, 80]]),
        ("scale(-2 2)", [[80, 40, 0], [200, 160, 120]]),
        ("rotate(90)", [[120, 0], [160, 40], [200, 80]]),
        ("rotate(180)", [[200, 160, 120], [80, 40, 0]]),
    ],
)
def test_a_picture_is_flipped_or_turned_as_it_is_shown(transform, expected):
    assert shown(f'<g transform="{transform}">{image()}</g>') == pytest.approx(np.array(expected), abs=1)


def test_a_slanting_picture_is_whole_and_on_white():
    pixels = shown(image(saved(np.zeros((100, 100), np.uint8)), 'transform="rotate(45)"'))
    assert (pixels.shape, pixels[0, 0], pixels[70, 70]) == ((141, 141), 255, 0)


def test_a_stretched_picture_has_the_shape_that_is_shown():
    square = saved(np.zeros((20, 20), np.uint8))
    assert shown(image(square, 'width="80" height="20" preserveAspectRatio="none"')).shape == (10, 40)


@pytest.mark.parametrize(
    "body",
    [
        f"<defs>{image()}</defs>",
        f'<g display="none">{image()}</g>',
        f"<mask>{image()}</mask>",
        image(more='width="0" height="20"'),
        image(more='transform="scale(0)"'),
        image(b"<svg/>"),
        '<image href="data:image/png;base64,A"/>',
        image() + "<g>",
    ],
    ids=["unused", "hidden", "mask", "no width", "no size", "not raster", "bad base64", "damaged file"],
)
def test_only_raster_pictures_that_show_are_given(body):
    assert svg.wrapped_pictures(page(body)) == []


def test_a_linked_picture_is_not_opened_and_the_reason_says_so(tmp_path):
    (tmp_path / "work.png").write_bytes(PNG)
    data = page(f'<image width="30" height="20" href="{tmp_path / "work.png"}"/>')
    assert svg.wrapped_pictures(data) == []
    with pytest.raises(SubmissionError, match="linked, and is not in the file"):
        svg.read(data)
