"""Screenshots, crops and slides of polygons in bold ink."""

import cmath
import itertools
import math

import numpy as np
import pytest
from PIL import Image, ImageDraw, ImageOps

import polygon
from polygon.marking import debugging
from polygon.marking.drawing import InkMap, Segment
from polygon.marking.readers.photo import read_photo
from polygon.marking.readers.pictures import read_picture
from polygon.marking.tracing.bold_ink import BoldInk
from polygon.marking.tracing.dimension_lines import count_dimensions, without_dimensions
from tests.support import figures, homework, pupil
from tests.support.files import DATA
from tests.support.homework import kinds, only, saved
from tests.support.sweeps import quick, sweep

FOUR_BAR = polygon.load("four-bar")
RIGHT = figures.both(*figures.four_bar())
# The rocker's radial part is half as much again as what it should be, and the rest follows from it.
SLIPPED = figures.both(*figures.four_bar(rocker_part=1.5))


def on_slide(image):
    slide = Image.new("RGB", (image.width + 160, image.height + 260), (20, 45, 110))
    ImageDraw.Draw(slide).text((60, 30), "Acceleration: the solution", "white", font_size=60)
    slide.paste(image, (80, 170))
    return slide


def on_grid(image):
    pixels = np.array(image)
    pixels[::25], pixels[:, ::25] = np.minimum(pixels[::25], 205), np.minimum(pixels[:, ::25], 205)
    return Image.fromarray(pixels)


WAYS = {
    "thin": lambda vectors: figures.picture(vectors),
    "thick": lambda vectors: figures.picture(vectors, width=1.2, colours=figures.COLOURS),
    "small": lambda vectors: figures.picture(vectors, 1.9, 0.7, margin=4),
    "dimensioned": lambda vectors: figures.picture(vectors, width=0.3, dimensions=True),
    "16 colours": lambda vectors: figures.picture(vectors, width=0.3, dimensions=True).quantize(16),
    "slide": lambda vectors: on_slide(figures.picture(vectors)),
    "light on dark": lambda vectors: ImageOps.invert(figures.picture(vectors)),
    "grid": lambda vectors: on_grid(figures.picture(vectors, width=0.6)),
}


def checked(write, image, problem=FOUR_BAR):
    return only(polygon.check(problem, write(figures.png(image), "work.png")))


@quick("thick", "dimensioned", "slide")
@pytest.mark.parametrize("way", WAYS)
def test_a_slip_in_arithmetic_shows_however_it_is_drawn(write, way):
    assert checked(write, WAYS[way](RIGHT))["verdict"] == "correct"
    found = checked(write, WAYS[way](SLIPPED))
    assert [(one["kind"], one["about"]) for one in found["mistakes"]] == [("wrong-length", "a^r_CD")]


def test_a_slip_in_the_vector_that_would_set_the_scale_is_laid_to_that_vector(write):
    found = checked(write, figures.picture(figures.both(*figures.four_bar(crank_part=0.6))))
    assert [(one["kind"], one["about"]) for one in found["mistakes"]] == [("wrong-length", "a^r_BA")]


def test_with_only_two_lengths_to_compare_either_may_be_the_wrong_one(write):
    found = checked(write, figures.picture(figures.both(*figures.four_bar(crank_part=1.5))))
    assert kinds(found) == ["wrong-length"]
    assert "the slip may be in one of those" in " ".join(found["notes"])


def test_a_vector_is_not_run_on_over_blank_paper(write):
    velocity, acceleration = figures.four_bar()
    tail, head = acceleration[0]
    acceleration[0] = (tail, 0.6 * head)
    page = figures.picture(figures.both(velocity, acceleration), width=0.3, dimensions=True)
    assert checked(write, page)["verdict"] != "correct"


def test_a_dimension_is_left_out_and_the_vector_beside_it_is_kept():
    turn = cmath.rect(1, 0.4)
    vector = Segment(0j, 60 * turn, heads=(False, True))
    others = [Segment(60 * turn, 20 - 40j, heads=(False, True)), Segment(0j, 20 - 40j, heads=(False, True))]
    extensions = [Segment((at + 0.6j) * turn, (at + 9.5j) * turn) for at in (0, 60)]
    segments = [vector, *others, Segment(8j * turn, (60 + 8j) * turn, heads=(True, True)), *extensions]
    assert without_dimensions(segments) == [vector, *others]
    assert count_dimensions(segments) == 1


def test_a_short_thick_arrow_that_is_mostly_head_is_found_between_its_points():
    vectors = [(0j, 90 + 20j), (90 + 20j, 86 + 31j), (86 + 31j, 20 + 60j), (0j, 20 + 60j)]
    found = read_photo(read_picture(figures.png(figures.picture(vectors, width=1.4, colours=figures.COLOURS)), 1))
    longest = max(abs(head - tail) for tail, head in vectors)
    zoom = longest / max(abs(one.end - one.start) for one in found.drawing.segments)
    runs = [zoom * (one.end - one.start) * sense for one in found.drawing.segments for sense in (1, -1)]
    assert all(min(abs(head - tail - run) for run in runs) < 2.5 for tail, head in vectors)


@quick(1)
@pytest.mark.parametrize("order", list(itertools.permutations((0, 1))))
@pytest.mark.parametrize("form", ["PDF", "files"])
def test_polygons_on_separate_pages_are_joined(write, form, order):
    polygons = figures.four_bar(rocker_part=-1)
    pages = [figures.picture(polygons[number], width=1.0, colours=figures.COLOURS) for number in order]
    if form == "PDF":
        files = write(saved(pages[0], "PDF", save_all=True, append_images=pages[1:], quality=95), "work.pdf")
    else:
        files = [write(figures.png(page), f"{number}.png") for number, page in enumerate(pages)]
    assert kinds(only(polygon.check(FOUR_BAR, files, student="Student One"))) == ["radial-reversed"]


@quick("True")
@pytest.mark.parametrize("is_right", [True, False])
def test_a_small_polygon_for_each_equation_is_followed(is_right):
    found = homework.styled_trial("six-bar", "per-equation", 1, None if is_right else "radial-reversed")
    assert (found.verdict, found.kinds) == (("correct", []) if is_right else ("wrong", ["radial-reversed"]))


@sweep
@pytest.mark.parametrize("style", pupil.STYLES)
def test_a_few_simulated_pages_of_each_style(style):
    first = 2 * pupil.STYLES.index(style)
    families = [pupil.TUNING[number % len(pupil.TUNING)] for number in (first, first + 1)]
    counts = homework.tally([homework.styled_trial(family, style, 9100 + n) for n, family in enumerate(families)])
    assert counts["false"] == 0
    assert counts["verdicts"] >= 1


def test_the_debugging_picture_shows_the_reading_and_the_dimensions(write, tmp_path):
    page = write(figures.png(WAYS["dimensioned"](RIGHT)), "work.png")
    debugging.main(str(DATA / "format-1" / "four-bar.toml"), [str(page)], str(tmp_path / "seen.png"))
    pixels = np.asarray(Image.open(tmp_path / "seen.png").convert("RGB")).astype(int)
    for colour in ((0, 150, 70), (240, 150, 0)):
        assert np.count_nonzero(abs(pixels - colour).sum(axis=2) < 60) > 300


def test_a_drawing_of_thousands_of_long_lines_is_refused(write):
    ends = np.random.default_rng(1).uniform(0, 200, (1500, 4))
    lines = "".join('<path d="M{:.2f} {:.2f}L{:.2f} {:.2f}"/>'.format(*one) for one in ends)
    page = f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 200 200"><g stroke="black">{lines}</g></svg>'
    found = only(polygon.check(FOUR_BAR, write(page, "scribble.svg")))
    assert (found["verdict"], "too many" in found["reasons"][0]) == ("review", True)


@pytest.mark.parametrize("degrees", [4, -6])
def test_two_ruled_vectors_that_meet_almost_in_line_are_not_taken_for_one_bowed_stroke(degrees):
    onward = cmath.rect(35, math.radians(20 + degrees))
    back, aside = cmath.rect(-70, math.radians(20)), 10 - 50j
    vectors = [(0j, back), (0j, onward), (0j, aside), (back, aside), (aside, onward)]
    segments = read_photo(read_picture(figures.png(figures.picture(vectors, width=0.7)), 1)).drawing.segments
    angles = [math.degrees(cmath.phase(one.end - one.start)) % 180 for one in segments]
    assert all(min(abs(angle - wanted) for angle in angles) < 0.7 for wanted in (20, 20 + degrees))


def test_a_slip_of_a_fifth_in_a_long_vector_is_not_put_down_to_the_reading(write):
    found = checked(write, figures.picture(figures.both(*figures.four_bar(crank_part=0.78)), width=0.8))
    assert (found["verdict"], kinds(found)) == ("wrong", ["wrong-length"])


@sweep
def test_a_wrong_start_is_found_when_the_coriolis_part_is_on_the_other_side():
    found = homework.styled_trial("oscillating-cylinder", "slide", 27)
    assert (found.mistake, found.verdict, found.kinds) == ("wrong-start", "wrong", ["wrong-start"])


@pytest.mark.filterwarnings("error")
def test_a_place_that_is_far_off_the_page_is_not_on_ink():
    ink = BoldInk([], InkMap(np.ones((3, 3), bool), 1.0))
    assert ink.holds(np.array([1.5 + 1j, -0.5 + 1j, 1e30 + 1j, complex("nan")])).tolist() == [True, False, False, False]
