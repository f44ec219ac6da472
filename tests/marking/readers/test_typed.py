import datetime
import io
import math
import zipfile

import openpyxl
import pytest

import polygon
from polygon.errors import SubmissionError
from polygon.marking.readers.typed import read_table, read_value

HALF = math.sqrt(0.5)
CLASS = "student,v_C (m/s),omega_CD (rad/s)\nStudent One,0.38,4.78 cw\nÉlève Deux,0.41,\n"
ANSWERS = [("Student One", {"v_C": 0.38, "omega_CD": 4.78}), ("Élève Deux", {"v_C": 0.41})]


def read(content, name="answers.csv"):
    return read_table(name, content.encode() if isinstance(content, str) else content)


def numbers(rows):
    return [("".join(row.names[:1]), {one.ask: one.fault or one.number for one in row.values}) for row in rows]


def workbook(**sheets):
    book, data = openpyxl.Workbook(), io.BytesIO()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        sheet.sheet_state = "hidden" if title == "hidden" else "visible"
        for row in rows:
            sheet.append(row)
    book.save(data)
    return data.getvalue()


def altered(data, change):
    result = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as source, zipfile.ZipFile(result, "w", zipfile.ZIP_DEFLATED) as target:
        for name in source.namelist():
            target.writestr(name, change(source.read(name)) if name.endswith("sheet1.xml") else source.read(name))
    return result.getvalue()


@pytest.mark.parametrize(
    ("ask", "spellings"),
    [
        ("v_C", ["v_C", "vC", "V_C", "vc", "VC", "v C", "|v_C|", "$v_{C}$", "Velocity of C", "Q1. v_C", "v_C/frame"]),
        ("omega_CD", ["ω_CD", "omega CD", "w_CD", "ωCD", r"\omega_{CD}", "Omega_cd", "?_CD (rad/s)"]),
        ("alpha_O2A", ["α_O2A", "alphaO₂A", "angular acceleration of link O2A"]),
        ("a_C", ["f_C", "A_C", "aC", "a_C [m/s²]", "a_C / m/s^2", "a_C in m/s2", "a_C, m/s2"]),
        ("a_CB", ["a_CB", "a_C/B", "f_cb"]),
        ("a_P/AR", ["a_P/AR", "a_P/AR (m/s²)"]),
        ("v_B'", ["v_B′"]),
        ("coriolis_P", ["coriolis_P", "Coriolis P", "a^c_P/AR", "f^cr_p"]),
    ],
)
def test_an_ask_is_known_however_it_is_spelt(ask, spellings):
    values = [read_value(spelling, "1") for spelling in spellings]
    assert [(value.ask, value.fault) for value in values] == [(ask, "")] * len(spellings)


@pytest.mark.parametrize("word", ["variant", "age", "AGE", "Week", "Al", "Vo", "a note", "AB", "at", "a^t_CB", "angle"])
def test_a_word_or_a_change_to_the_problem_is_no_ask(word):
    assert "not something that can be asked" in read_value(word, "1").fault


@pytest.mark.parametrize(
    ("cell", "number", "rounding", "signed"),
    [
        ("0.380", 0.38, 0.0005, False),
        (0.1 + 0.2, 0.3, 0.05, False),
        (380, 380, 0.5, False),
        ("−0,38", -0.38, 0.005, True),
        ("+.4", 0.4, 0.05, True),
        ("1,250.5", 1250.5, 0.05, False),
        ("1.250,5", 1250.5, 0.05, False),
        ("3.8E-2", 0.038, 0.0005, False),
        ("3.80 × 10⁻⁵ m/s", 3.8e-5, 5e-8, False),
        ("v_C = 0.38 m/s.", 0.38, 0.005, False),
        ("≈ 3/8", 0.375, 0, False),
    ],
)
def test_a_number_keeps_its_sign_and_its_last_digit(cell, number, rounding, signed):
    value = read_value("v_C", cell)
    assert (value.number, value.rounding, value.signed, value.fault) == (number, rounding, signed, "")


@pytest.mark.parametrize(
    ("cell", "number", "turning", "heading"),
    [("23.2 at 30° cw", 23.2, 0, 0.866 - 0.5j), ("23.2° cw", 23.2, -1, 0), ("1 080° ccw", 1080, 1, 0)],
)
def test_a_sense_belongs_to_the_angle_before_it(cell, number, turning, heading):
    value = read_value("U_F", cell)
    assert (value.number, value.turning, value.direction) == (number, turning, pytest.approx(heading, abs=1e-3))


def test_the_cells_unit_wins_over_the_headings():
    assert read_value("v_C (m/s)", "383 mm/s")[2:4] == (383, ("mm/s", 0.001))
    assert read_value("v_C (cm/s)", "38").unit == ("cm/s", 0.01)
    assert read_value("omega_CD (rad/s, ccw +)", "-4").unit == ("rad/s", 1)
    assert read_value("v_C", "38").unit is None


@pytest.mark.parametrize(
    ("cell", "turning"),
    [("4.78", 0), ("-4.78", 0), ("4.78cw", -1), ("4.78 rad/s (anti-clockwise)", 1), ("4.78 ↺", 1), ("-4.78 CW", -1)],
)
def test_a_turning_sense_is_only_what_was_said(cell, turning):
    value = read_value("omega_CD", cell)
    assert (value.turning, value.fault) == (turning, "")


@pytest.mark.parametrize(
    ("words", "heading", "exact"),
    [
        ("", 0, False),
        ("left", -1, False),
        ("m/s² to the right, speeding up", 1, False),
        ("m/s² to the left, slowing", -1, False),
        ("(upwards)", 1j, False),
        ("m/s2 down and to the left", -HALF - HALF * 1j, False),
        ("up-right", HALF + HALF * 1j, False),
        ("↘", HALF - HALF * 1j, False),
        ("at 30°", 0.866 + 0.5j, True),
        ("m/s^2∠210", -0.866 - 0.5j, True),
        ("@ -30 deg", 0.866 - 0.5j, True),
        ("at 30° cw", 0.866 - 0.5j, True),
        ("at 30cw", 0.866 - 0.5j, True),
        ("at -30° (clockwise)", 0.866 - 0.5j, True),
        ("m/s² at 30° clockwise from the x-axis", 0.866 - 0.5j, True),
        ("at 30° anti-clockwise", 0.866 + 0.5j, True),
        ("down and to the right (30° ↻)", 0.866 - 0.5j, True),
        ("m/s², 60° from the horizontal", 0.5 + 0.866j, True),
        ("m/s² down and to the right (344°)", 0.961 - 0.276j, True),
    ],
)
def test_a_direction_is_read_from_words_arrows_or_degrees(words, heading, exact):
    value = read_value("a_C", f"1.67 {words}")
    assert (value.number, value.exact_direction, value.fault) == (1.67, exact, "")
    assert value.direction == pytest.approx(heading, abs=1e-3)


@pytest.mark.parametrize(
    ("heading", "cell", "cause"),
    [
        ("v_C", "no idea", "does not start with a number"),
        ("v_C", "#DIV/0!", "does not start with a number"),
        ("v_C", True, "does not start with a number"),
        ("v_C", "1e999", "finite"),
        ("v_C", "0.38 or 0.41", "not a unit"),
        ("v_C", "4.8-5.0", "not a unit"),
        ("v_C", "0.38 + 0.02 m/s", "not a unit"),
        ("v_C", "4 rad/s", "unit of angular velocity"),
        ("v_C (m/s²)", "4", "not a unit of velocity"),
        ("omega_CD (cw positive)", "4", "the heading has"),
        ("v_C", "1,250", "ambiguous"),
        ("v_C", datetime.datetime(2020, 7, 4), "date"),
        ("v_C", "04.Jul", "date"),
        ("v_C", "Apr-78", "date"),
        ("v_C", "01.04.1978", "date"),
        ("v_C", "=B2*2", "formula"),
        ("v_C", "0.38 cw", "does not apply"),
        ("v_C", "0.38 left (10°)", "two directions"),
        ("v_C", "0.38 at 30° below the horizontal", "not a unit"),
        ("v_C", "0.38 at 0.5 rad", "not a unit"),
        ("v_C", "-0.38 at 30°", "both a sign and a sense"),
        ("omega_CD", "-4.78 ccw", "both a sign and a sense"),
    ],
)
def test_a_doubtful_cell_is_a_fault_and_never_a_guess(heading, cell, cause):
    assert cause in read_value(heading, cell).fault


@pytest.mark.parametrize(
    "content",
    [
        CLASS.encode("utf-8-sig"),
        CLASS.replace(",", "\t").encode("utf-16"),
        CLASS.replace(",", ";").replace(".", ",").replace("\n", "\r\n").encode("cp1252"),
        "sep=;\n" + CLASS.replace(",", ";"),
        "Homework 3, 2020,\n,,\n" + CLASS.replace("\n", "\n\n") + ",,\n",
        'Name,Comment,vC,ω_CD\nStudent One,"two\nlines, here",0.38,4.78\nÉlève Deux,,"0,41",-\n',
        CLASS + "Average,0.395,4.78",
        "student,v_C,omega_CD\n,m/s,rad/s\n" + CLASS.partition("\n")[2],
        workbook(Notes=[["Read me"]], Class=[["Homework"], [], *([None, *r.split(",")] for r in CLASS.split("\n"))]),
    ],
    ids=range(9),
)
def test_a_class_is_read_however_it_was_saved(content):
    assert numbers(read(content)[0]) == ANSWERS


def test_a_row_has_its_number_its_names_and_its_variant():
    rows, notes = read("Timestamp,Email,First name,Last name,ID,Variant,v_C\n\n9:00,a@example.org,Student,One,007,3,\n")
    assert rows[0][:4] == (3, ("Student One", "007", "a@example.org"), 3, ())
    assert notes == ['These columns name no answer, and are left out: "Timestamp".']


def test_a_sense_may_have_a_column_of_its_own():
    (row,), _ = read("student,v_C,v_C angle (deg),omega_CD,omega_CD sense\nstudent-07,0.38,90,4.78,cw")
    assert (row.values[0].direction, row.values[1].turning) == (pytest.approx(1j), -1)


def test_a_comma_before_three_digits_is_decimal_only_among_decimal_commas():
    rows, notes = read("student;v_C;a_C\nstudent-07;0,38;4,910\nstudent-08;0,38;4.910")
    assert rows[0].values[1].number == 4.91
    assert "4,910" in notes[0]
    assert "ambiguous" in rows[1].values[1].fault
    assert "ambiguous" in read("student;v_C;a_C\nstudent-07;0.38;4,910")[0][0].values[1].fault


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("student,v_C,a_C\nstudent-07,0,38,4,9", "more cells"),
        ("student,v_C,a_C\nstudent-07,0,38,", "more cells"),
        ("student,variant,v_C\nstudent-07,2 or 3,0.38", "variant"),
        ("student,v_C,vC\nstudent-07,0.38,0.41", "twice"),
        (workbook(Class=[["student", "v_C"], ["student-07", "=0.19*2"]]), "formula"),
        ("v_C,1,250", "not a unit"),
    ],
    ids=range(6),
)
def test_a_row_that_could_be_misread_has_faults(content, cause):
    assert cause in read(content)[0][0].values[0].fault


def test_every_sheet_of_students_is_read_and_the_rest_are_named():
    head = ["student", "v_C"]
    rows, notes = read(workbook(A=[head, ["One", 1]], key=[["v_C", 2]], B=[head, ["Two", 3]], hidden=[head, ["X", 4]]))
    assert [(row.sheet, row.number, row.names) for row in rows] == [("A", 2, ("One",)), ("B", 2, ("Two",))]
    assert [note.split('"')[1] for note in notes] == ["key", "hidden"]


@pytest.mark.parametrize(
    "content",
    [
        "v_C = 0.38 m/s\nω_CD = 4.78 rad/s cw",
        "My answers\n\nv_C: 0,38\nomega CD: 4,78",
        "v_C 0.38\nomega_CD = 4.78",
        "quantity,value,unit\nv_C,0.38,m/s\nomega_CD,4.78,rad/s",
        "v_C (m/s);0,38\nomega_CD;4,78",
        "v_C,omega_CD\n0.38,4.78",
        workbook(Mine=[["v_C", 0.38], ["omega_CD", 4.78]]),
    ],
    ids=range(7),
)
def test_one_students_own_file_is_one_row_with_no_names(content):
    assert numbers(read(content, "mine.txt")[0]) == [("", {"v_C": 0.38, "omega_CD": 4.78})]


def test_what_solve_prints_is_read_back():
    solution = polygon.solve(polygon.load("slotted-lever"))
    (row,), _ = read(str(solution), "mine.txt")
    values = {value.ask: value for value in row.values}
    assert not [value for value in row.values if value.fault]
    assert {"v_P/AR", "a_P/AR", "coriolis_P", "alpha_RS", "a_S"} <= values.keys()
    velocity = complex(*solution.answers()["points"]["P"]["velocity"])
    assert values["v_P"].number * values["v_P"].direction == pytest.approx(velocity, rel=0.01)


SMALL = workbook(Class=[["student", "v_C"], ["student-07", 0.38]])
ENTITY = '<!DOCTYPE worksheet [<!ENTITY who "x">]>'


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("", "there are no answers"),
        ("student,comment\nstudent-07,hello", "there are no answers"),
        ("student,v_C\n", "no answers under them"),
        ('student,v_C\n"student-07,1\nstudent-08,2', "row 2 opens a quotation mark"),
        ("student,v_C\n" + "student-07,1\n" * 5001, "more than 5,000 rows"),
        (b"\x89PNG\0\0\1", "not a plain text file"),
        (SMALL[:900], "not a workbook"),
        (altered(SMALL, lambda xml: xml + b" " * 21_000_000), "over 20 MB"),
        (altered(SMALL, lambda xml: ENTITY.encode() + xml), "XML entities"),
        (altered(SMALL, lambda xml: (ENTITY + xml.decode()).encode("utf-16")), "XML entities"),
    ],
    ids=range(10),
)
def test_a_bad_file_is_refused_with_its_cause(content, cause):
    with pytest.raises(SubmissionError, match=cause):
        read(content)


def test_a_sheet_that_understates_its_size_is_not_cut_short():
    assert numbers(read(altered(SMALL, lambda xml: xml.replace(b"A1:B2", b"A1:A1")))[0]) == [
        ("student-07", {"v_C": 0.38})
    ]
