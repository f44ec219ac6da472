"""Each move of a practice is checked. The sizes here are worked out by hand, from the catalogue's problems."""

import re

import pytest

from polygon.problem.text.source import catalogue
from polygon.studio.practice_board import practise
from polygon.studio.request_body import RequestBody
from tests.support.sweeps import quick


class Student:
    def __init__(self, name, **changes):
        self.text, self.moves = catalogue()[name].read_text(), []
        for old, new in changes.items():
            self.text = self.text.replace(old, new)
        self.state = practise(RequestBody({"text": self.text}))
        self.references = [one["name"] for one in self.state["sheet"]["references"]]

    def do(self, tool, **move):
        """Gives the reason for a refusal, if there is one."""
        reply = practise(RequestBody({"text": self.text, "moves": self.moves, "move": {"tool": tool, **move}}))
        if "refused" not in reply:
            self.state = reply
            self.moves.append({"tool": tool, **move})
        return reply.get("refused")

    def point(self, label):
        labels = [one["label"].replace("<i>", "").replace("</i>", "").split(", ") for one in self.state["points"]]
        return next(index for index, own in enumerate(labels) if label in own) if label else len(labels) - 1

    def rule(self, tool, reference, through=""):
        return self.do(tool, reference=self.references.index(reference), point=self.point(through))

    def lay(self, size, towards):
        """Along the last line, on the side of a direction with y upwards."""
        x, down = self.state["lines"][-1]["way"]
        return self.do(
            "length", line=len(self.state["lines"]) - 1, value=size if (towards / complex(x, -down)).real > 0 else -size
        )

    def cross(self):
        return self.do("cross", line=len(self.state["lines"]) - 2, other=len(self.state["lines"]) - 1)

    def skip_to(self, words):
        while words not in self.state["task"].replace("<i>", "").replace("</i>", ""):
            assert self.do("show") is None


def test_each_slip_in_a_velocity_polygon_is_refused_for_its_own_reason():
    student = Student("four-bar")
    assert "not in the right direction" in student.rule("parallel", "AB", "a")
    assert "not one that the next step needs" in student.rule("perpendicular", "BC", "a")
    assert student.rule("perpendicular", "AB", "a") is None
    assert "wrong sense" in student.lay(0.503, -1)
    assert "rpm" in student.lay(4.8, 1)
    assert "wrong length" in student.lay(0.6, 1)
    assert student.lay(0.5, 1) is None
    assert "is drawn from" in student.rule("perpendicular", "BC", "a")
    assert student.rule("perpendicular", "CD", "d") is None
    assert "A crossing finds" in student.lay(0.383, 1)
    assert (student.rule("perpendicular", "BC", "b"), student.cross()) == (None, None)
    assert "0.383" in student.state["said"]


def test_the_coriolis_part_is_checked_and_the_two_sides_may_be_drawn_in_either_order():
    student = Student("slotted-lever")
    student.skip_to("q′")
    assert (student.rule("parallel", "AR", "a′"), student.lay(0.656, -1j)) == (None, None)
    assert student.rule("perpendicular", "AR", "p′") is None
    assert "Coriolis part" in student.lay(1.26, -1)
    assert "half its size" in student.lay(0.63, 1)
    assert student.lay(1.26, 1) is None
    assert (student.rule("parallel", "AR", "x"), student.rule("perpendicular", "AR", "y"), student.cross()) == (
        None,
    ) * 3
    assert "You have found" in student.state["said"]


def test_a_tangential_part_may_come_before_the_radial_one():
    student = Student("four-bar", **{'"120 rpm cw"': '"120 rpm cw", acceleration = "100 rad/s^2 ccw"'})
    student.skip_to("b′")
    assert (student.rule("perpendicular", "AB", "a′"), student.lay(4.0, -1), student.rule("parallel", "AB")) == (
        None,
    ) * 3
    assert "radial part points towards" in student.lay(6.32, 1j)
    assert student.lay(6.32, -1j) is None
    assert "c′" in student.state["task"]


def test_an_image_is_laid_off_along_its_base():
    student = Student("slotted-lever")
    student.skip_to("Find r in")
    # v_Q is 0.453 m/s at 312 mm from A, so R at 400 mm has 0.580 m/s.
    student.state["lines"].append(line := next(one for one in student.state["lines"] if not one["spent"]))
    assert (
        student.do("length", line=student.state["lines"].index(line), value=0.58 * (1 if line["way"][0] > 0 else -1))
        is None
    )
    assert "Find <i>s</i>" in student.state["task"]


@quick(2)
@pytest.mark.parametrize(
    "name", ["four-bar-offset-points", "scotch-yoke", "stephenson-triad", "rolling-wheel", "oscillating-cylinder"]
)
def test_being_shown_each_move_finishes_the_construction_and_a_first_hint_has_no_size(name):
    student = Student(name)
    while student.state["task"]:
        assert not re.search(r"\d\.\d|mm", student.state["hints"][0])
        assert student.do("show") is None
    assert student.state["done"] == student.state["total"] > 0
