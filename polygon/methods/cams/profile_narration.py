"""What is said of a cam's profile, and the answers that are listed with it."""

import math
from collections.abc import Sequence

from polygon.errors import listed
from polygon.kernel import Move, Point
from polygon.kernel.arithmetic import bearing
from polygon.kernel.record import Answer
from polygon.kernel.words import OnPaper, ScaleOf, Symbol, Unit, series
from polygon.methods.cams.envelope import (
    Undercut,
)
from polygon.methods.cams.follower_motion import DividedStroke, FollowerMotion
from polygon.methods.cams.inversion import FollowerPosition
from polygon.methods.cams.profile import (
    CamProfile,
    FaceWidth,
    LeastCurvature,
    PressurePeak,
)
from polygon.methods.common.result import Result
from polygon.methods.common.senses import turning
from polygon.problem.text.units import DEGREES

# The peak of a pressure angle is found by eye on a drawing.
_BY_EYE = 0.08
_FACES_DRAWN = {
    "roller": "the roller about each point",
    "spherical": "the face about each point",
    "flat": "the flat face in each position",
}


class ProfileNarration:
    """Each method speaks in the open step."""

    def __init__(self, motion: FollowerMotion) -> None:
        self.motion, self.inversion, self.board, self.cam = motion, motion.inversion, motion.board, motion.cam
        self.follower, self.unit = motion.cam.follower, motion.units.length

    def _true_and_drawn(self, length: float) -> object:
        return f"{self.unit.measured(abs(length))}, or ", OnPaper(abs(length), "cam"), " on paper"

    def _answer(self, symbol: Symbol, size: Move[float], unit: Unit, words: str) -> None:
        result = Result(size, unit, signless=True, leeway=_BY_EYE)
        self.board.answers.append(
            Answer("cam", symbol, unit.measured(size.value), words, topic="Profile", result=result)
        )

    def circles(self, centre: Move[Point]) -> None:
        say, follower, length = self.board.say, self.follower, self._true_and_drawn
        text = "To the scale {scale}, draw the base circle about {o}, of radius {r}."
        say(text, scale=ScaleOf("cam"), o=centre, r=length(self.cam.radius))
        if follower.radius:
            say("The follower's centre starts from the prime circle, of radius {r}.", r=length(self.inversion.prime))
        if follower.pivot:
            say("The pivot will go round {o} at {r}.", o=centre, r=length(self.inversion.span.value))
        elif follower.offset:
            say("The follower's line will always touch the offset circle, of radius {r}.", r=length(follower.offset))

    def inversion_begun(self) -> None:
        self.board.say(
            "Draw the follower at its lowest. The cam turns {sense}, so hold it still, and take the follower round it "
            "{other}.",
            sense=turning(self.cam.sense),
            other=turning(-self.cam.sense),
        )

    def divisions(self, divided: DividedStroke) -> None:
        self.board.say(
            "Mark off {name}, from {start} to {end}, and divide it as on the displacement diagram.",
            name=divided.name,
            start=DEGREES.stated(divided.stroke.start),
            end=DEGREES.stated(divided.stroke.start + divided.stroke.angle),
        )
        if self.follower.pivot:
            self.board.say("The divisions are places of the pivot.")
        else:
            line = "tangent to the offset circle" if self.follower.offset else "radius"
            self.board.say("Through each division, rule the {line}.", line=line)

    def lifts(self, divided: DividedStroke) -> None:
        lifts = [division.lift.value for division in divided.divisions.values()]
        on_paper = series([OnPaper(lift if lift > 1e-12 else 0.0, "cam") for lift in lifts])
        if self.follower.pivot:
            self.board.say(
                "About each, swing the arm out from its lowest place through the arc that its ordinate gives. On "
                "paper they are {lifts}.",
                lifts=on_paper,
            )
        else:
            self.board.say(
                "Set off each ordinate along its own line, outwards from the {circle}. On paper they are {lifts}.",
                circle="prime circle" if self.follower.radius else "base circle",
                lifts=on_paper,
            )

    def pitch_curve(self) -> None:
        self.board.say("Join the points, with arcs about the centre for the dwells. This is the pitch curve.")

    def faces(self) -> None:
        self.board.say("Draw {what}.", what=_FACES_DRAWN[self.follower.face])

    def contacts(self, example: FollowerPosition) -> None:
        if self.inversion.flat and self.follower.pivot:
            self.board.say(
                "Their instant centre divides the line of pivots as the speeds of cam and follower. Its foot on the "
                "face is the contact."
            )
        else:
            self.board.say(
                "To find a contact exactly, divide the follower's velocity by the cam's. Lay that off from the "
                "centre, square to the follower's travel: here it is {length}.",
                length=self._true_and_drawn(abs(complex(*example.pole.value))),
            )
            self.board.say("The common normal passes through that point, and cuts the face at the contact.")
        self.board.say("Find it for each position.")

    def outline(self) -> None:
        knife = self.follower.face == "knife"
        self.board.say(
            "{through}, with arcs about the centre for any dwells. This is the cam's profile.",
            through="Join the points" if knife else "Draw the curve that touches the follower at each contact",
        )

    def face_width(self, found: FaceWidth) -> None:
        measured, reaches = self.unit.measured, [position.reach.value for position in found.ends]
        if self.follower.pivot:
            near, far = map(measured, reaches)
            where = f"from {near} to {far} along it from the pivot"
        else:
            left, right = (f"{measured(abs(reach))} {'left' if reach < 0 else 'right'}" for reach in reaches)
            where = f"from {left} to {right} of its line"
        self._answer(Symbol("b", "F"), found.width, self.unit, f"of face, {where}")
        text = "The contact wanders {where}, so the face must be at least {width} wide."
        self.board.say(text, where=where, width=measured(found.width.value))

    def pressure_angles(self, peaks: Sequence[PressurePeak]) -> None:
        said = []
        for peak in peaks:
            turn = DEGREES.measured(peak.turn.value)
            self._answer(peak.symbol, peak.angle, DEGREES, f"pressure angle in {peak.stroke.name}, at {turn}")
            said.append((peak.symbol, " = ", DEGREES.measured(peak.angle.value), " at ", turn))
        self.board.say("The pressure angle lies between the common normal and the follower's travel.")
        self.board.say("It is greatest in each stroke with {peaks} of the cam.", peaks=series(said))

    def least_curvature(self, found: LeastCurvature) -> None:
        """It is only an answer, and needs no step."""
        words = f"least radius of curvature, at {DEGREES.measured(found.turn.value)}"
        self._answer(Symbol("rho", "min"), found.radius, self.unit, words)

    def undercuts(self, undercuts: Sequence[Undercut]) -> None:
        self.board.answers.append(Answer("cam", "undercut", _where(undercuts), topic="Profile"))
        self.board.say(
            "The envelope crosses itself {where}: the follower in one position cuts away what it should touch in "
            "another. The cam is undercut.",
            where=_where(undercuts),
        )


def undercut_note(profile: CamProfile) -> str:
    if not profile.motion.is_smooth:
        cure = "A stroke at uniform velocity needs its corners rounded, as with blend = 15"
    elif profile.motion.cam.follower.radius:
        cure = "Raise the least radius, or make the follower's radius less"
    else:
        cure = "Raise the least radius"
    where = _where(profile.undercuts)
    return f"The cam is undercut {where} of its turn, so the follower falls short of its lift there. {cure}."


def _where(undercuts: Sequence[Undercut]) -> str:
    spans = [" to ".join(f"{math.degrees(bearing(turn)):.1f}°" for turn in one.turns) for one in undercuts]
    return listed((f"from {span}" for span in spans), most=6)
