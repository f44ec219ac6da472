"""Photos and scans of simulated pencil work."""

import io
import struct
import zlib

import cv2
import numpy as np
import pytest
from PIL import Image, ImageDraw, ImageFilter

import polygon
from polygon.marking.readers.corners import find_worksheet
from polygon.marking.readers.paper import mapped
from tests.support import examples, homework, pupil
from tests.support.files import DATA
from tests.support.homework import kinds, only, saved
from tests.support.sweeps import quick, sweep

LEVER = polygon.load("slotted-lever")
ASSIGNMENT = DATA / "format-1" / "assignment"


@pytest.fixture(scope="module")
def photo():
    return Image.open(io.BytesIO(examples.photo()))


@sweep
@pytest.mark.parametrize("worksheet", [False, True], ids=["plain", "worksheets"])
def test_a_quick_subset_of_the_simulated_pages(worksheet):
    families = pupil.TUNING + pupil.TUNING[:2]
    trials = [homework.trial(family, 9000 + n, worksheet, size=examples.QUICK) for n, family in enumerate(families)]
    counts = homework.tally(trials)
    assert counts["false"] == 0
    assert counts["verdicts"] >= 9
    assert counts["named"] >= counts["found"] - 1 > 0


@quick("upside-down.png-<lambda>")
@pytest.mark.parametrize(
    ("name", "change"),
    [
        ("upside-down.png", lambda image: saved(image.rotate(180), "PNG", compress_level=1)),
        (
            "askew.jpg",
            lambda image: saved(image.rotate(37, Image.Resampling.BICUBIC, True, fillcolor="#403020"), "JPEG"),
        ),
        ("grey.tif", lambda image: saved(image.convert("L"), "TIFF")),
        ("misnamed.pdf", lambda image: saved(image, "JPEG")),
        ("photo.pdf", lambda image: saved(image, "PDF")),
    ],
)
def test_a_page_is_read_any_way_up_and_however_it_was_saved(write, photo, name, change):
    assert kinds(only(polygon.check(LEVER, write(change(photo), name)))) == ["coriolis-reversed"]


def test_heic_is_read():
    assert kinds(only(polygon.check(LEVER, DATA / "simulated.heic"))) == ["coriolis-reversed"]


def test_the_marked_picture_carries_nothing_of_the_photos_file(write, photo, tmp_path):
    exif = Image.Exif()
    exif[0x010F], exif[0x0112] = "SecretCamera", 6
    exif.get_ifd(0x8825).update({1: "N", 2: (51.0, 30.0, 0.0)})
    data = saved(photo, "JPEG", exif=exif, comment="SecretPlace")
    assert kinds(only(polygon.check(LEVER, path := write(data, "mine.jpg"), tmp_path / "out"))) == ["coriolis-reversed"]
    assert path.read_bytes() == data
    assert not [file for file in (tmp_path / "out").rglob("*.*") if b"Secret" in file.read_bytes()]
    picture = Image.open(tmp_path / "out/students/mine/marked.jpg")
    assert not picture.getexif()
    red, green, blue = np.moveaxis(np.asarray(picture).astype(int), 2, 0)
    assert np.sum((red > 170) & (green < 80) & (blue < 70)) > 500
    assert np.sum((red > 130) & (green < 80) & (blue > 120)) > 500


@sweep
def test_hints_leave_the_right_construction_off_the_picture(write, photo, tmp_path):
    work = write(saved(photo, "JPEG"), "mine.jpg")
    for hints in (False, True):
        polygon.check(LEVER, work, tmp_path / "out", hints=hints)
    red, green, blue = np.moveaxis(np.asarray(Image.open(tmp_path / "out/students/mine/marked.jpg")).astype(int), 2, 0)
    assert np.sum((red > 130) & (green < 80) & (blue > 120)) < 20
    texts = [file.read_text() for file in (tmp_path / "out").glob("[!m]*/*/*") if file.suffix != ".jpg"]
    assert len(texts) == 2
    assert not [text for text in texts if "should be" in text]


def scribbles():
    image, dice = Image.new("RGB", (1500, 2000), "#e8e4dc"), np.random.default_rng(3)
    for line in dice.uniform(100, 1400, (25, 4)):
        ImageDraw.Draw(image).line(tuple(line), "#555555", 3)
    return image


def huge_png():
    header = b"IHDR" + struct.pack(">IIBBBBB", 11000, 11000, 8, 0, 0, 0, 0)
    chunks = (struct.pack(">I", len(one) - 4) + one + struct.pack(">I", zlib.crc32(one)) for one in (header, b"IDAT"))
    return b"\x89PNG\r\n\x1a\n" + b"".join(chunks)


@quick("<lambda>-damaged0", "<lambda>-damaged1", "<lambda>-too few", "<lambda>-110 megapixels", "<lambda>-501 pages")
@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda photo: saved(photo, "JPEG")[:9000], "damaged"),
        (lambda photo: b"%PDF-1.4 and no more", "damaged"),
        (lambda photo: saved(Image.new("RGB", (1500, 2000), "#e8e4dc"), "JPEG"), "blank"),
        (lambda photo: saved(photo.filter(ImageFilter.GaussianBlur(11)), "JPEG"), "blurred"),
        (lambda photo: saved(photo.point(lambda level: level // 70), "JPEG"), "too dark"),
        (lambda photo: saved(photo.resize((160, 120)), "JPEG"), "too few"),
        (lambda photo: saved(scribbles(), "JPEG"), ""),
        (lambda photo: huge_png(), "110 megapixels"),
        (
            lambda photo: saved((dot := Image.new("L", (9, 9))), "PDF", save_all=True, append_images=[dot] * 500),
            "501 pages",
        ),
        (lambda photo: (ASSIGNMENT / "simulated.jpg").read_bytes(), "assignment's folder"),
    ],
)
def test_a_bad_file_is_for_review_with_its_cause(write, photo, make, cause):
    found = only(polygon.check(LEVER, write(make(photo), "work.jpg")))
    assert (found["verdict"], found["mistakes"]) == ("review", [])
    assert cause in found["reasons"][0]
    assert "Polygon failed" not in found["reasons"][0]


def scan(segments):
    image = Image.new("L", (1680, 2376), 250)
    for ends in segments:
        ImageDraw.Draw(image).line([(8 * z.real, 2376 - 8 * z.imag) for z in ends], 90, 3)
    return image


def test_a_velocity_polygon_alone_is_upright_unless_it_fits_upside_down(write):
    # The four-bar's: 100.5 mm at 330°, and 76.6 mm at 350°.
    a, b, c = 50 + 200j, 137.0 + 149.7j, 125.5 + 187.2j
    page, problem = scan([(a, b), (b, c), (a, c)]), polygon.load("four-bar", ask="v_C")
    found = only(polygon.check(problem, write(saved(page, "PNG"), "v.png")))
    assert found["verdict"] == "correct"
    assert "The page was taken to be upright." in found["notes"]
    found = only(polygon.check(problem, write(saved(page.rotate(180), "PNG"), "v.png")))
    assert found["verdict"] == "review"
    assert "Which way up" in found["reasons"][0]


@sweep
def test_a_photo_of_64_megapixels_is_read(write, photo):
    size = (6936, 9248) if photo.height > photo.width else (9248, 6936)
    found = only(polygon.check(LEVER, write(saved(photo.resize(size), "JPEG"), "large.jpg")))
    assert kinds(found) == ["coriolis-reversed"]


@sweep
def test_one_students_diagrams_may_be_on_two_pages_and_a_pile_is_a_submission_a_page(write, photo):
    work = pupil.plain_work(examples.slotted_lever(), 4, "coriolis-halved")
    assert work.paper == (210, 297)
    lines = [(complex(one.path[0]), complex(one.path[1])) for one in work.strokes if one.ruled]
    points = list(work.points["acceleration"].values())
    others = [*work.points["space"].values(), *work.points["velocity"].values()]
    second = [line for line in lines if min(abs(line[0] - z) for z in points) < min(abs(line[0] - z) for z in others)]
    pages = [scan([line for line in lines if line not in second]), scan(second)]
    both = write(saved(pages[0], "PDF", save_all=True, append_images=pages[1:], resolution=203.2), "two.pdf")
    assert kinds(only(polygon.check(LEVER, both))) == ["coriolis-halved"]
    pile = write(saved(scan(lines), "PDF", save_all=True, append_images=[photo]), "pile.pdf")
    found = polygon.check(LEVER, pile).answers()["submissions"]
    assert [(one["part"], kinds(one)) for one in found] == [
        ("page 1", ["coriolis-halved"]),
        ("page 2", ["coriolis-reversed"]),
    ]


@pytest.fixture(scope="module")
def worksheet(tmp_path_factory):
    folder = tmp_path_factory.mktemp("worksheet")
    return folder, *homework.prepare(folder, "four-bar", 1, True, mistake=None, size=examples.QUICK)


def test_four_corner_marks_give_true_millimetres(worksheet):
    folder, _, page = worksheet
    view = find_worksheet(np.asarray(Image.open(folder / "page.jpg")))
    places = np.array([40 + 40j, 150 + 100j, 260 + 160j])
    found = mapped(np.linalg.inv(view.to_photo), mapped(page.homography, places))
    assert abs(found.conjugate() + 210j - places).max() < 0.5


@quick(1)
@pytest.mark.parametrize(
    ("hidden", "verdict", "reason"),
    [
        ([14 + 14j], "correct", ""),
        ([14 + 14j, 283 + 14j], "review", "corner marks"),
        ([261 + 191j], "review", "QR code"),
    ],
)
def test_three_marks_will_do_and_two_will_not(worksheet, write, hidden, verdict, reason):
    folder, assignment, page = worksheet
    image = cv2.imread(str(folder / "page.jpg"))
    for place in hidden:
        middle, edge = mapped(page.homography, place + np.array([0, 9.5]))
        cv2.circle(image, (int(middle.real), int(middle.imag)), int(abs(edge - middle)), (190, 190, 190), -1)
    found = only(polygon.check(assignment, write(cv2.imencode(".jpg", image)[1].tobytes(), "covered.jpg")))
    assert found["verdict"] == verdict
    assert reason in "".join(found["reasons"])
    assert (found["student"] == "Student One") == (reason != "QR code")


def test_a_worksheet_of_another_assignment_is_for_review(worksheet):
    assert only(polygon.check(ASSIGNMENT, worksheet[0] / "page.jpg"))["reasons"] == [
        "This worksheet is from another assignment."
    ]
