import re

import pytest

import polygon
from polygon.problem.text.source import catalogue
from tests.support.inspecting import positions, solved
from tests.support.sweeps import quick


def story(name, **options):
    return " ".join(step.text for step in polygon.solve(polygon.load(name), **options).steps)


def test_a_step_says_what_to_draw_from_where_how_long_and_why():
    text = story("four-bar", scales={"acceleration": 0.5})
    assert "v_CB² / BC = 0.196² / 0.150 = 0.257 m/s². From b′, draw b′x parallel to BC, towards B, 5.1 mm long." in text


def test_an_answer_shows_its_measurement_and_sense():
    text = str(polygon.solve(polygon.load("four-bar"), scales={"velocity": 0.05}))
    assert "dc = 76.6 mm, so v_C = 0.383 m/s" in text
    assert "ω_CD = 4.78 rad/s clockwise" in text


@pytest.mark.parametrize(
    ("notation", "present", "absent"),
    [
        ("khurmi", ["v_QP", "p′x", "a^r_QA", "a^t_QA", "a^c_QP", "radial"], ["f^", "V_", "₁"]),
        ("rattan", ["v_qp", "p₁q_p", "f^c_qa", "f^t_qa", "f^cr_qp", "f^s_qp", "centripetal"], ["a^", "′", "radial"]),
        ("norton", ["V_QP", "A_P", "A^n_QA", "A^t_QA", "A^cor_QP", "A^slip_QP", "normal"], ["v_", "′", "radial"]),
    ],
)
def test_a_notation_changes_the_whole_narration(notation, present, absent):
    text = story("slotted-lever", notation=notation)
    assert [word for word in present if word not in text] == []
    assert [word for word in absent if word in text] == []


def test_the_coriolis_step_turns_the_sliding_velocity_with_the_link():
    assert "turn v_PQ through 90° anticlockwise, as OR turns" in story("slider-on-turning-rod")


def test_an_inch_problem_is_answered_in_inches(solve):
    text = str(solve("four-bar", unit="in", AB=4, BC=15, CD=8, AD=15))
    assert re.search(r"dc = [\d.]+ in, so v_C = 38\.3 in/s", text)
    assert re.search(r"Velocities \(1 in = (10|20|25) in/s\)", text)


def test_a_link_that_only_slides_is_answered_too(solve):
    assert "ω_YC = 0 rad/s" in str(solve("scotch-yoke"))


@quick(
    "four-bar",
    "slotted-lever",
    "slider-crank",
    "free-link",
    "cam-flat-face",
    "gear-mesh",
    "epicyclic-compound",
    "balancing-planes",
    "synthesis-motion",
)
@pytest.mark.parametrize("name", catalogue())
def test_every_step_has_words_and_marks_and_no_noise_is_printed(name):
    for problem in positions(name)[::3]:
        solution = solved(problem)
        assert all(step.text.endswith(".") and step.primitives for step in solution.steps)
        diagrams = [*dict.fromkeys(step.diagram for step in solution.steps)]
        expected = ["space", "velocity"] if name == "free-link" else ["space", "velocity", "acceleration"]
        assert problem.method != "polygons" or diagrams == expected
        text = " ".join([str(solution), *(step.text for step in solution.steps)])
        assert not re.search(r"\bnan\b|\binf\b|None|[{}]|× 10⁻[¹²³][⁰-⁹¹²³]|−0\b(?!\.)", text)
