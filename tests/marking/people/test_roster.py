import json

import openpyxl
import pytest

from polygon import PolygonError
from polygon.marking.people.roster import Roster, read_roster

CANVAS = """Student,ID,SIS User ID,SIS Login ID,Section,Quiz (12),Current Score
,,,,,Manual Posting,
    Points Possible,,,,,10.00,(read only)
"One, Student",4101,00123,one@example.org,Group A,9.00,90
"Deux, Élève",4102,4101,deux,Group B,,
"Student, Test",4999,,0123456789abcdef0123456789abcdef01234567,Group A,,
"""
MOODLE = """"First name","Last name","ID number","Email address",Groups
Student,One,00123,one@example.org,A
Élève,Deux,,deux@example.org,B
"""
WORKSHEET = """Identifier,Full name,ID number,Status,Grade,Maximum Grade,Last modified (grade),Feedback comments
Participant 501,Student One,502,Submitted,,20.00,-,
Participant 502,Student One,,Submitted,,20.00,-,
"""


@pytest.fixture
def roster(write):
    return lambda content: read_roster(write(content, "roster.csv"))


def keyed(roster):
    return [(student.name, student.key) for student in roster.students]


def keys(students):
    return [student.key for student in students]


@pytest.mark.parametrize("heading", ["", "Name\n", "Students\n\n", "Mechanisms 2\nStudent name\n"])
def test_a_plain_list_has_one_name_a_line_commas_and_all(roster, heading):
    read = roster(heading + 'One, Student\n"Deux, Élève"\n\nStudent, Three\nstudent-07\n')
    assert read.system == ""
    assert keys(read.students) == ["One, Student", "Deux, Élève", "Student, Three", "student-07"]


@pytest.mark.parametrize(
    "content",
    [
        "name,id,email\nStudent One,007,one@example.org\nÉlève Deux,008,\n",
        "Class list;;\nRoll No.;Surname;Given name\n007;One;Student\n008;Deux;Élève\n".encode("cp1252"),
        'Student\tStudent ID\nStudent One\t="007"\nÉlève Deux\t008\n'.encode("utf-16"),
        "007,Student One,one@example.org\n008,Élève Deux,deux@example.org\n",
    ],
)
def test_a_simple_table_is_keyed_by_its_ids_with_their_zeros(roster, content):
    assert keyed(roster(content)) == [("Student One", "007"), ("Élève Deux", "008")]


def test_a_workbook_keeps_the_zeros_that_it_shows(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["name", "id"])
    book.active.append(["Student One", 7])
    book.active["B2"].number_format = "0000"
    book.save(tmp_path / "class.xlsx")
    assert keyed(read_roster(tmp_path / "class.xlsx")) == [("Student One", "0007")]


def test_a_canvas_export_gives_only_its_real_students(roster):
    read = roster(CANVAS)
    assert (read.system, keyed(read)) == ("canvas", [("One, Student", "4101"), ("Deux, Élève", "4102")])
    assert list(read.students[0].columns.values()) == ["One, Student", "4101", "00123", "one@example.org", "Group A"]
    assert read.notes == ("Canvas's test student, in row 6, is left out.",)


def test_a_canvas_export_is_known_after_a_spreadsheet_has_had_it(roster):
    read = roster("STUDENT;id;sis login id;section\nOne, Student;4101.0;one;A\nTotal;;;")
    assert [student.columns for student in read.students] == [
        {"Student": "One, Student", "ID": "4101", "SIS Login ID": "one", "Section": "A"}
    ]


def test_a_moodle_list_is_keyed_by_id_number_or_else_by_address(roster):
    read = roster(MOODLE)
    assert (read.system, keyed(read)) == ("moodle", [("Student One", "00123"), ("Élève Deux", "deux@example.org")])


def test_a_worksheet_is_known_in_german_too(roster):
    read = roster("ID,Vollständiger Name,Bewertung,Zuletzt geändert (Bewertung)\nTeilnehmer/in501,Student One,,-")
    assert read.system == "moodle-worksheet"
    assert read.find(participant="501") == list(read.students)


def test_namesakes_are_both_kept_and_a_repeated_row_once(roster):
    read = roster("name,id\nStudent One,1\nStudent One,2\nStudent One,1\n")
    assert keys(read.students) == ["1", "2"]
    assert "in row 2 and again in row 4" in read.notes[0]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("\n", "no students"),
        ("name,id\n", "no students"),
        ("name,id\nStudent One,1\nÉlève Deux,1", 'row 2 and row 3 differ, but both have "1"'),
        ("name,id\nOne, Student,1", "row 2 has more cells"),
        ("naam,nummer\nStudent One,1\nÉlève Deux,2", "headings .* are not known"),
    ],
)
def test_a_bad_roster_is_refused_with_its_cause(roster, content, cause):
    with pytest.raises(PolygonError, match=f"roster.csv: .*{cause}"):
        roster(content)


def test_a_roster_survives_json_even_with_sorted_keys(roster):
    read = roster(WORKSHEET)
    again = Roster.from_json(json.loads(json.dumps(read.as_json(), sort_keys=True)))
    assert again == read
    assert keys(again.find(participant="501")) == ["502"]


@pytest.mark.parametrize(
    ("clues", "found"),
    [
        (["00123"], ["00123"]),
        (["123"], ["00123"]),
        (["ONE@example.org"], ["00123"]),
        (["Élève Deux", "00123"], ["00123"]),
        (["deux, ELEVE"], ["20002"]),
        (["deuxeleve"], ["20002"]),
        (["hw3_eleve_deux"], ["20002"]),
        (["20002-page1"], ["20002"]),
        (["hw3_student_one_more"], ["30003"]),
        (["Student Twin"], ["4", "5"]),
        (["Student Twin", "5"], ["5"]),
        (["00123_eleve_deux"], ["00123", "20002"]),
        (["student-12-2"], ["60006"]),
        (["student-1-2"], []),
        (["page-4"], []),
        (["120002"], []),
        (["Eleve Duex"], []),
        (["Deux", ""], []),
    ],
)
def test_clues_point_to_whole_ids_and_names_only(roster, clues, found):
    read = roster(
        "name,id,email\nStudent One,00123,one@example.org\nÉlève Deux,20002\nStudent One More,30003\n"
        "Student Twin,4\nStudent Twin,5\nstudent-12,60006"
    )
    assert keys(read.find(*clues)) == found


def test_a_participant_number_is_not_an_id_number(roster):
    assert keys(roster(WORKSHEET).find("Student One", participant="502")) == ["Participant 502"]
    assert keys(roster(WORKSHEET).find("502")) == ["502"]
    assert keys(roster(MOODLE).find("Élève Deux", participant="00123")) == ["deux@example.org"]


def test_a_canvas_number_counts_only_when_it_is_given_as_one(roster):
    read = roster(CANVAS)
    assert keys(read.find("onestudent", canvas_id="4101")) == ["4101"]
    assert keys(read.find("4101")) == ["4102"]
    assert read.find("IMG_4102") == read.find("onestudent", canvas_id="7") == []
