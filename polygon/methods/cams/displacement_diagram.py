"""The follower's displacement diagram: each stroke's curve, by the construction for its law."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from polygon.kernel import Point
from polygon.kernel.marks import MarkKind
from polygon.kernel.record import Curve, Diagram
from polygon.kernel.words import OnPaper, ScaleOf, series
from polygon.methods.cams.envelope import Samples, points
from polygon.methods.cams.follower_motion import DividedStroke, FollowerMotion
from polygon.problem.text.units import DEGREES

# For each construction, what is drawn first, and how that gives the curve's points.
_PREPARE = {
    "uniform velocity": "At uniform velocity the curve is the diagonal.",
    "blended": (
        "The velocity is uniform but for a parabola at each end, which rises half as fast as the straight part."
    ),
    "simple harmonic": "Draw a semicircle on the lift, and divide it into as many equal arcs.",
    "uniform acceleration": (
        "Divide the ordinate at which the acceleration ends into as many equal parts, half of them for each parabola."
    ),
    "cycloidal": (
        "About its first corner, draw the circle that would roll once along the lift, and divide it into as many "
        "equal arcs."
    ),
}
_PROJECT = {
    "uniform velocity": "Mark where it cuts each ordinate.",
    "blended": "Mark where the curve cuts each ordinate.",
    "simple harmonic": "Project each mark on the semicircle across to its own ordinate, and join the points.",
    "uniform acceleration": (
        "Rule from each end of the stroke to the marks on its own side. Each line cuts its own ordinate on the curve."
    ),
    "cycloidal": (
        "Project each mark across to the upright diameter, and from there parallel to the diagonal, to its own "
        "ordinate."
    ),
}
# The shares of a piece at which a curve is read to draw it.
COARSE = np.linspace(0, 1, 61)


class DisplacementDiagram:
    def __init__(self, motion: FollowerMotion) -> None:
        self.motion, self.board, self.cam = motion, motion.board, motion.cam
        self.diagram = Diagram("motion", "Follower’s motion", motion.units.length, details=False)

    def draw(self) -> None:
        self._frame()
        for divided in self.motion.strokes:
            self._ordinates(divided)
            self._points(divided)

    def _frame(self) -> None:
        board, strokes, point = self.board, self.cam.strokes, self.motion.point
        with board.step_in(self.diagram):
            board.ink(MarkKind.CHORD, point(0, 0), point(self.motion.width, 0))
            board.ink(MarkKind.RAY, point(0, self.motion.height), point(self.motion.width, self.motion.height))
            edges = [*(self.motion.across * one.start for one in strokes), self.motion.width]
            for x in edges:
                board.ink(MarkKind.RAY, point(x, 0), point(x, self.motion.height))
            for stroke, (left, right) in zip(strokes, pairwise(edges), strict=True):
                middle = (left + right) / 2
                board.ink(
                    MarkKind.TAG,
                    point(middle, self.motion.height),
                    point(middle, 0),
                    label=DEGREES.stated(stroke.angle),
                )
                if not stroke.law:
                    level = self.motion.arm * stroke.levels[0]
                    self.curve([Point(left, level), Point(right, level)], "follower")
            lift = (
                DEGREES.stated(self.motion.height / self.motion.arm)
                if self.motion.swings
                else self.motion.units.length.stated(self.motion.height)
            )
            board.ink(
                MarkKind.TAG,
                point(self.motion.width, self.motion.height / 2),
                point(0, self.motion.height / 2),
                label=lift,
            )
            words = [
                (f"{DEGREES.stated(one.angle)} to ", "rise" if one.lift > 0 else "return" if one.law else "dwell")
                for one in strokes
            ]
            board.say(
                "Draw a base line {length} long on paper for one turn of the cam, and mark off {angles}.",
                length=OnPaper(self.motion.width, "motion"),
                angles=series(words),
            )
            if self.motion.swings:
                text = (
                    "The ordinates are the arcs through which the arm swings at {arm} from its pivot, which is {arc} "
                    "for the whole {lift}."
                )
                board.say(
                    text,
                    arm=self.motion.units.length.measured(self.motion.arm),
                    arc=self.motion.units.length.measured(self.motion.height),
                    lift=lift,
                )
            board.say(
                "To the scale {scale}, the lift is {paper} high.",
                scale=ScaleOf("motion"),
                paper=OnPaper(self.motion.height, "motion"),
            )
        board.stated = 1

    def curve(self, curve: Sequence[Point], owner: str) -> None:
        self.board.ink(MarkKind.TRACE, self.motion.point(0, 0), label=Curve((tuple(curve),), None), owner=owner)

    def _ordinates(self, divided: DividedStroke) -> None:
        board, stroke, point = self.board, divided.stroke, self.motion.point
        ordinates = [division.ordinate for division in divided.divisions.values()]
        with board.step_in(self.diagram):
            for name, one in zip(divided.divisions, ordinates, strict=True):
                x = one.foot.value.x
                board.ink(MarkKind.RAY, one.foot, point(x, self.motion.arm * max(stroke.levels)))
                board.ink(MarkKind.GRADUATION, one.foot, label=name)
                for mark in one.guides[:1] if one.circle else one.guides[1:]:
                    board.same(mark)
            if stroke.law == "cycloidal" and ordinates[0].circle:
                board.ink(MarkKind.RING, ordinates[0].circle)
                board.ink(MarkKind.RAY, ordinates[0].top, ordinates[-1].top)
            elif ordinates[0].circle:
                arc = points(Samples(COARSE)[divided.stretches[0].division.ordinate.guides[0]])
                board.ink(MarkKind.PENCIL_CURVE, point(0, 0), label=Curve((arc,), None))
            board.say(
                "In {name}, the motion is {law}.",
                name=divided.name,
                law=f"at {stroke.law}" if stroke.law.startswith("uniform") else stroke.law,
            )
            if (first := divided.stretches[0].piece) and (
                divided.construction == "blended" or abs(stroke.ramps[0] - stroke.ramps[1]) > 1e-9
            ):
                angle = DEGREES.measured(stroke.ramps[0] * stroke.angle)
                board.say(
                    "The follower gains speed for {angle}, and there it is {level} from its start on paper.",
                    angle=angle,
                    level=OnPaper(abs(first.end.y - first.start.y), "motion"),
                )
                board.say(
                    "Divide each of its parts equally, into {count} in all, and raise the ordinates.",
                    count=str(len(ordinates) - 1),
                )
            else:
                board.say(
                    "Divide its angle into {count} equal parts, and raise the ordinates.",
                    count=str(len(ordinates) - 1),
                )
            board.say(_PREPARE[divided.construction])

    def _points(self, divided: DividedStroke) -> None:
        board, ordinates = self.board, [division.ordinate for division in divided.divisions.values()]
        with board.step_in(self.diagram):
            for one in ordinates:
                for ends in pairwise(one.guides):
                    board.ink(MarkKind.RAY, *ends)
                board.same(one.top)
            samples = Samples(COARSE)
            self.curve(
                points(np.concatenate([samples[stretch.division.ordinate.top] for stretch in divided.stretches])),
                "follower",
            )
            board.say(_PROJECT[divided.construction])
