import json
from xml.etree import ElementTree

import pytest

from polygon import PolygonError
from polygon.marking.assignments.quiz import Question, QuizPart, moodle_quiz
from polygon.marking.exports import Grade, as_csv, gradebook, gradescope
from polygon.marking.people.roster import Student, read_roster

SPEED = QuizPart("v_C", 0.383, 0.01, "m/s", 1, (), "")
TURN = QuizPart("ω_CD", 4.78, 0.15, "rad/s", 0.5, ("anticlockwise", "clockwise"), "clockwise")


@pytest.fixture
def book(write):
    """The lines of a gradebook in which one student has two thirds, one has nothing, and a stranger has all."""

    def book(content, title="Four-bar"):
        roster = read_roster(write(content, "roster.csv"))
        one, two = roster.students
        grades = [
            Grade(one, 2 / 3, "wrong", "v < 1\nRedo it."),
            Grade(two, None, "missing", ""),
            Grade(Student("student-07", "student-07", {}), 1.0, "correct", ""),
        ]
        return gradebook(roster, title, 10, grades).decode("utf-8-sig").split("\r\n")[:-1]

    return book


def body(*parts, text=""):
    return ElementTree.fromstring(moodle_quiz("c", [Question("q", text, b"", parts)])).findtext(".//questiontext/text")


def test_formulas_are_defused_and_numbers_are_left_alone():
    row = ["=1+1", " @x", "+a", "-a", "＝1", -4.78, "-4.78", "007", "-", None, 3.0, "É, D"]
    assert as_csv([row]).decode() == "\ufeff'=1+1,' @x,'+a,'-a,'＝1,-4.78,-4.78,007,-,,3,\"É, D\"\r\n"


def test_a_plain_gradebook_has_everyone(book):
    assert book("name,id\nStudent One,007\nÉlève Deux,008") == [
        "student,id,score,status,feedback",
        'Student One,007,6.67,wrong,"v < 1\nRedo it."',
        "Élève Deux,008,,missing,",
        "student-07,,10,correct,",
    ]


def test_canvas_gets_its_columns_in_order_and_its_points(book):
    head = "Student,ID,SIS User ID,SIS Login ID,Section"
    assert book(f'{head},Old (5)\n"One, Student",41,007,one,A,3\n"Deux, Élève",42,,deux,B,4') == [
        f"{head},Four-bar",
        "Points Possible,,,,,10",
        '"One, Student",41,007,one,A,6.67',
        '"Deux, Élève",42,,deux,B,',
    ]


def test_canvas_gets_one_name_column_and_a_title_that_it_does_not_pass_over(book):
    lines = book(
        "LastName,FirstName,ID,SIS Login ID,Section\nOne,Student,41,one,A\nDeux,Élève,42,deux,B", "Final Score"
    )
    assert lines[::2] == ["Student,ID,SIS Login ID,Section,Final score", "Student One,41,one,A,6.67"]


def test_moodle_gets_feedback_and_only_the_ids_that_everyone_has(book):
    head = "First name,Surname,ID number,Email address,Course total (Real)"
    assert book(f"{head}\nStudent,One,007,one@example.org,-\nÉlève,Deux,,deux@example.org,-") == [
        "First name,Surname,Email address,Four-bar,Feedback: Four-bar",
        "Student,One,one@example.org,6.67,v &lt; 1<br>Redo it.",
        "Élève,Deux,deux@example.org,,",
    ]


def test_a_worksheet_is_marked_out_of_its_own_maximum_and_keeps_earlier_feedback(book):
    head = "Identifier,Full name,Grade,Maximum Grade,Last modified (grade),Feedback comments"
    assert book(f"{head}\nParticipant 5,Student One,,30.00,-,\nParticipant 6,Élève Deux,3.00,30.00,-,See me") == [
        head,
        "Participant 5,Student One,20,30.00,-,v &lt; 1<br>Redo it.",
        "Participant 6,Élève Deux,,30.00,-,See me",
    ]


def test_gradescope_gets_points_and_plain_text():
    assert json.loads(gradescope(0.75, 8, "<b>", [("v_C", 2, 4, "Too long.")])) == {
        "score": 6,
        "output": "<b>",
        "output_format": "text",
        "test_output_format": "text",
        "test_name_format": "text",
        "tests": [{"name": "v_C", "score": 2, "max_score": 4, "output": "Too long."}],
    }


def test_gradescope_is_told_when_a_score_awaits_review():
    results = json.loads(gradescope(None, 8, "It is blurred.", []))
    assert results["score"] == 0
    assert "awaiting review" in results["output"]
    assert results["output"].endswith("It is blurred.")


def test_a_quiz_has_its_category_and_a_cloze_question_with_its_figure():
    category, question = ElementTree.fromstring(moodle_quiz("A/B & C", [Question("<1>\0", "Find.", b"PNG", [SPEED])]))
    assert category.findtext("category/text") == "$course$/top/A//B & C"
    assert (question.get("type"), question.findtext("name/text")) == ("cloze", "<1> ")
    file = question.find("questiontext/file")
    assert (file.text, file.get("encoding")) == ("UE5H", "base64")
    assert f'src="@@PLUGINFILE@@/{file.get("name")}"' in question.findtext("questiontext/text")


def test_marks_are_whole_numbers_in_the_ratio_of_the_weights():
    assert body(SPEED, TURN).split("\n") == [
        "<p>v_C = {8:NUMERICAL:=0.383:0.01} m/s</p>",
        "<p>ω_CD = {3:NUMERICAL:=4.78:0.15} rad/s {1:MULTICHOICE:anticlockwise~=clockwise}</p>",
    ]


def test_a_users_text_cannot_become_markup_or_a_field():
    assert body(SPEED, text="<b>\n\n{1:SA:=x}").startswith("<p>&lt;b&gt;</p>\n<p>&#123;1:SA:=x&#125;</p>")
    assert "MULTICHOICE:&#61;a&#126;&#125;~=&#38;lt;&#35;}" in body(TURN._replace(senses=("=a~}", "<#"), sense="<#"))


def test_a_question_that_moodle_would_refuse_is_not_written():
    with pytest.raises(PolygonError, match="asks for nothing"):
        body()
    with pytest.raises(PolygonError, match="right one among them"):
        body(TURN._replace(sense="up"))
