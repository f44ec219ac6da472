import math

import openpyxl
import pytest

import polygon
from tests.support.files import narration

TIMES = [0, 0.5, 1, 2, 2.5]


def table(heading="t (s),s (mm)", mark=",", scale=1):
    return "\n".join([heading, *(f"{t}{mark}{(3 * t * t + 2 * t) * scale:g}" for t in TIMES)]) + "\n"


def assert_parabola(solution):
    """A parabola's chord is parallel to its tangent at the middle, so the construction is exact."""
    answers = solution.answers()
    assert [one["time"] for one in answers["velocity"]] == pytest.approx([0.25, 0.75, 1.5, 2.25])
    assert [one["value"] for one in answers["velocity"]] == pytest.approx([0.0035, 0.0065, 0.011, 0.0155])
    assert [one["value"] for one in answers["acceleration"]] == pytest.approx([0.006] * 3)


@pytest.mark.parametrize(
    "content",
    [
        table(),
        table("Time [s]\tx / cm", "\t", 0.1).encode("utf-16"),
        ("Zeit (s);Weg (mm)\r\n" + table("", ";").replace(".", ",").replace("\n", "\r\n") + ";\r\n").encode("cp1252"),
        "\ufeffMy results,\n\n" + table('"time, s","displacement, mm"'),
        "t,s\ns,mm" + table(""),
        "t (s) s (mm)" + table("", "   "),
        "no,s (mm),t (ms)\n" + "\n".join(f"{n},{3 * t * t + 2 * t},{1000 * t}" for n, t in enumerate(TIMES[::-1])),
        "t,s\n" + "\n".join(f"{t} s,{3 * t * t + 2 * t} mm" for t in TIMES),
    ],
)
def test_a_table_is_read_however_it_was_saved(write, content):
    assert_parabola(polygon.differentiate(write(content, "motion.csv")))


def test_a_workbook_is_read(tmp_path):
    book = openpyxl.Workbook()
    for row in [["Cam test"], [], [None, "t (s)", "s (mm)"], *([None, t, 3 * t * t + 2 * t] for t in TIMES)]:
        book.active.append(row)
    book.save(tmp_path / "motion.xlsx")
    assert_parabola(polygon.differentiate(tmp_path / "motion.xlsx"))


def test_angles_at_a_speed_stand_for_times_and_a_column_can_be_named(write):
    rows = [f"{60 * t},{t},{3 * t * t + 2 * t}" for t in TIMES]
    path = write("\n".join(["cam angle (deg),gap (mm),lift (mm)", *rows]), "cam.csv")
    assert_parabola(polygon.differentiate(path, of="lift", speed="10 rpm"))
    with pytest.raises(polygon.PolygonError, match="no column's heading starts with"):
        polygon.differentiate(path, of="lit", speed="10 rpm")


def test_a_table_with_no_units_says_what_it_takes(write):
    solution = polygon.differentiate(write(table(""), "motion.csv"))
    assert_parabola(solution)
    assert [note.split()[-1] for note in solution.notes] == ["seconds.", "mm."]


@pytest.mark.parametrize(
    ("content", "name", "message"),
    [
        ("", "a.csv", "no rows of two numbers"),
        ("t,s\n0,1\n1,2", "a.csv", "needs from 3 to 60"),
        (table() + "1,7", "a.csv", "two rows have the time 1 s"),
        (table().replace("\n0,0", "\nn/a,0"), "a.csv", "row_2.*does not start with a number"),
        (table() + "3,", "a.csv", "row 7 needs both"),
        (table() + "3,4 kg", "a.csv", "row_7.*kg is a unit of mass"),
        (table() + "3,4 rods", "a.csv", "row_7.*not a unit"),
        (table("t (s),s (furlong)"), "a.csv", "unit that is not known"),
        (table("angle (deg),s (mm)"), "a.csv", "is an angle"),
        (table(), "a.xlsx", "not a workbook"),
    ],
)
def test_a_bad_table_is_refused_with_its_cause(write, content, name, message):
    with pytest.raises(polygon.PolygonError, match=f"{name}: .*{message}"):
        polygon.differentiate(write(content, name))


def test_a_cycles_chords_give_the_sampled_derivatives_of_a_cosine():
    solution = polygon.differentiate(polygon.load("scotch-yoke", acceleration=0), intervals=24)
    shrink = math.sin(math.pi / 24) / (math.pi / 24)
    for key, size, wave in (("velocity", -2 * shrink, math.sin), ("acceleration", -20 * shrink**2, math.cos)):
        points = solution.answers()[key]
        expected = [size * wave(math.radians(30) + 10 * point["time"]) for point in points]
        assert [point["value"] for point in points] == pytest.approx(expected, abs=1e-9)


def test_the_derived_scales_follow_from_the_pole_distance():
    solution = polygon.differentiate("slider-crank")
    assert "with 1 mm = 0.002 s across and 1 mm = 10 mm upwards" in narration(solution)
    assert "Take a pole P1 on the new axis of time, 12.5 mm to the left" in narration(solution)
    assert f"Scale of v_A: 1 mm = {0.010 / (0.002 * 12.5):g} m/s" in str(solution)


def test_a_driver_that_is_not_steady_has_no_time_curve():
    with pytest.raises(polygon.PolygonError, match="steady speed"):
        polygon.differentiate("scotch-yoke")
