"""Downloads and rosters in the forms that Canvas and Moodle write, and the grades that go back to them."""

import csv
import zipfile

import pytest
from PIL import Image, ImageOps

import polygon
from tests.support import figures
from tests.support.homework import kinds, only, saved

FOUR_BAR = polygon.load("four-bar")
RIGHT = "v_C = 0.38 m/s\nomega_CD = 4.8 rad/s\nalpha_CD = 57 rad/s^2\n"
WRONG = "v_C = 0.9 m/s\nomega_CD = 9.1 rad/s\nalpha_CD = 11 rad/s^2\n"
CANVAS = """Student,ID,SIS User ID,SIS Login ID,Section,Four-bar chain (88123),Assignments Current Score,Current Score
,,,,,Manual Posting,,
    Points Possible,,,,,50.00,(read only),(read only)
"One, Student",41231,S001,s1,ME 201,,,
"Two, Student",41232,S002,s2,ME 201,,,
"""
MOODLE = """Identifier,"Full name","Email address",Status,Group,Grade,"Maximum grade","Grade can be changed",\
"Last modified (submission)","Last modified (grade)","Feedback comments"
"Participant 11","Student One",s1@example.edu,"Submitted for grading","Team A",,100.00,Yes,-,-,
"Participant 12","Student Two",s2@example.edu,"Submitted for grading","Team A",,100.00,Yes,-,-,
"Participant 13","Student Three",s3@example.edu,"Submitted for grading","Team B",,100.00,Yes,-,-,
"Participant 14","Student Four",s4@example.edu,"Submitted for grading","Team B",,100.00,Yes,-,-,
"""
SCALE = """Identifier,"Full name","Email address",Status,Grade,Scale,"Grade can be changed",\
"Last modified (submission)","Last modified (grade)","Feedback comments"
"Participant 11","Student One",s1@example.edu,Submitted,,"Not yet competent\nCompetent",Yes,-,-,
"Participant 12","Student Two",s2@example.edu,Submitted,,"Not yet competent\nCompetent",Yes,-,-,
"""
ONLINE = "<!DOCTYPE html><html><head><title>Week 5: Student One</title></head><body>{}</body></html>"
WITH_NOTE = {
    "Student One_11_assignsubmission_file/answers.txt": RIGHT,
    "Student One_11_assignsubmission_onlinetext/onlinetext.html": ONLINE.format("<p>Please see attached.</p>"),
    "Student Two_12_assignsubmission_file/answers.txt": WRONG,
}
DOWNLOADS = {
    "a given value, and one answer of three": (
        CANVAS,
        {
            "onestudent_41231_9912001_answers.txt": "omega_AB = 120 rpm cw",
            "twostudent_41232_9912002_a.txt": "v_C = 0.38",
        },
        ["0", "16.67"],
    ),
    "out of Canvas's maximum": (
        CANVAS,
        {"onestudent_41231_9912001_answers.txt": RIGHT, "twostudent_LATE_41232_9912002_my answers-1.txt": WRONG},
        ["50", "0"],
    ),
    "a quiz's uploads": (
        CANVAS,
        {
            "one_student41231_question_770015_9912001_answers.txt": RIGHT,
            "two_student41232_question_770015_9912002_answers.txt": WRONG,
        },
        ["50", "0"],
    ),
    "online text": (
        CANVAS,
        {
            "onestudent_41231_text.html": ONLINE.format(
                "<h1>Week 5: Student One</h1><div>" + "".join(f"<p>{one}</p>" for one in RIGHT.splitlines()) + "</div>"
            )
        },
        ["50", ""],
    ),
    "answers in two files": (
        CANVAS,
        {"onestudent_41231_1_a.txt": RIGHT.split("alpha")[0], "onestudent_41231_2_b.txt": "alpha_CD = 57"},
        ["50", ""],
    ),
    "groups whose ids are also participants'": (
        MOODLE,
        {"Team A_13_assignsubmission_file/answers.txt": RIGHT, "Team B_12_assignsubmission_file/answers.txt": WRONG},
        ["100", "100", "0", "0"],
    ),
    "a covering note": (MOODLE, WITH_NOTE, ["100", "0", "", ""]),
    "a scale": (SCALE, WITH_NOTE, ["Competent", "Not yet competent"]),
}


def grades(tmp_path, write, roster, files):
    with zipfile.ZipFile(tmp_path / "class.zip", "w") as archive:
        for name, data in files.items():
            archive.writestr(name, data)
    polygon.check(FOUR_BAR, tmp_path / "class.zip", tmp_path / "out", roster=write(roster, "roster.csv"), workers=1)
    with (tmp_path / "out/gradebook.csv").open(encoding="utf-8-sig", newline="") as file:
        rows = list(csv.DictReader(file))
    if roster is CANVAS:
        return [row["Four-bar chain (88123)"] for row in rows if row["ID"]]
    return [row["Grade"] for row in rows]


@pytest.mark.parametrize("name", DOWNLOADS)
def test_each_student_gets_their_own_grade(tmp_path, write, name):
    roster, files, expected = DOWNLOADS[name]
    assert grades(tmp_path, write, roster, files) == expected


def test_one_students_polygons_in_two_files_are_one_piece_of_work(tmp_path, write):
    velocity, acceleration = (figures.png(figures.picture(one)) for one in figures.four_bar())
    files = {"onestudent_41231_1_a.png": acceleration, "onestudent_41231_2_b.png": velocity}
    assert grades(tmp_path, write, CANVAS, files) == ["50", ""]


def test_a_check_says_how_many_of_the_asks_were_typed():
    found = only(polygon.check(FOUR_BAR, typed={"v_C": "0.38"}))
    assert (found["verdict"], found["score"]) == ("correct", 1)
    assert "1 of the 3" in " ".join(found["notes"])


@pytest.mark.parametrize("given", [{"omega_AB": "120 rpm cw"}, {"alpha_AB": "0"}, {"N_AB": "120"}])
def test_a_given_value_earns_nothing(given):
    assert only(polygon.check(FOUR_BAR, typed=given))["score"] == 0


def test_every_page_of_a_tiff_is_marked(write):
    pages = [figures.picture(figures.both(*figures.four_bar(rocker_part=part))) for part in (1, -1)]
    pile = write(saved(pages[0], "TIFF", save_all=True, append_images=pages[1:]), "pile.tif")
    found = polygon.check(FOUR_BAR, pile).answers()["submissions"]
    assert [(one["part"], one["verdict"]) for one in found] == [("page 1", "correct"), ("page 2", "wrong")]


def test_a_picture_with_transparency_keeps_its_orientation(write):
    page = ImageOps.mirror(figures.picture(figures.both(*figures.four_bar())))
    clear = Image.new("RGBA", page.size, "black")
    clear.putalpha(ImageOps.invert(page.convert("L")))
    (exif := Image.Exif())[0x0112] = 2
    found = only(polygon.check(FOUR_BAR, write(figures.png(clear, exif=exif), "mirrored.png")))
    assert (found["verdict"], kinds(found)) == ("correct", [])
