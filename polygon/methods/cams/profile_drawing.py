"""The ink of a cam's profile: its circles, the follower in each position, and the envelope."""

from collections.abc import Sequence

import numpy as np

from polygon.kernel import Line, Move, Point
from polygon.kernel.marks import MarkKind
from polygon.kernel.record import Curve
from polygon.kernel.words import Name
from polygon.methods.cams.envelope import points
from polygon.methods.cams.inversion import FollowerPosition
from polygon.methods.cams.profile import (
    CamProfile,
    FaceWidth,
    PressurePeak,
)

# No more undercuts than this are labelled.
_LABELLED = 3


class ProfileDrawing:
    """Each method inks in the open step."""

    def __init__(self, profile: CamProfile) -> None:
        self.profile, self.motion, self.inversion = profile, profile.motion, profile.motion.inversion
        self.board, self.cam, self.follower = self.motion.board, self.motion.cam, self.inversion.follower
        self.centre = self.inversion.centre

    def _ring(self, centre: Move[Point], radius: float, kind: MarkKind, owner: str | None = None) -> None:
        with self.board.aside():
            circle = self.board.circle(centre, abs(radius))
        self.board.ink(kind, circle, owner=owner)

    def _along(self, line: Move[Line], length: float) -> Move[Point]:
        with self.board.aside():
            return self.board.lay_off(line, length)

    def circles(self) -> Move[Point]:
        """Gives the cam's centre, lettered."""
        board, cam, follower = self.board, self.cam, self.follower
        board.ink(MarkKind.PIN, centre := board.same(self.centre, "O"))
        board.ink(MarkKind.COUPLE, centre, board.given(cam.sense), label=Name("ω"), owner="cam")
        self._ring(self.centre, cam.radius, MarkKind.RING)
        if cam.shaft:
            self._ring(self.centre, cam.shaft / 2, MarkKind.SHAFT)
        if follower.radius:
            self._ring(self.centre, self.inversion.prime, MarkKind.RING)
        if follower.pivot:
            self._ring(self.centre, self.inversion.span.value, MarkKind.RING)
        elif follower.offset:
            self._ring(self.centre, follower.offset, MarkKind.RING)
        return centre

    def whole_follower(self, position: FollowerPosition) -> None:
        board, follower = self.board, self.follower
        if follower.pivot:
            self._arm(position)
        else:
            self._stem(position)
        if follower.face == "roller":
            self._ring(position.trace, follower.radius, MarkKind.ROLLER, "follower")
        elif follower.face == "spherical":
            board.ink(MarkKind.DOME, position.trace, position.contact, owner="follower")
            board.ink(MarkKind.BAR, position.trace, position.contact, owner="follower")
        elif follower.face == "knife":
            line = position.normal if follower.pivot else position.travel
            board.ink(MarkKind.KNIFE, position.trace, line, owner="follower")
        else:
            ends = [self._along(position.face, reach) for reach in self.profile.face_ends()]
            board.ink(MarkKind.BAR, *ends, owner="follower")
            start = position.root if follower.pivot else position.trace
            board.ink(MarkKind.BAR, start, self._along(position.face, 0), owner="follower")

    def _arm(self, position: FollowerPosition) -> None:
        self.board.ink(MarkKind.PIN, pivot := self.board.same(position.root, "Q"))
        self.board.ink(MarkKind.SUPPORT, pivot)
        if not self.inversion.flat:
            self.board.ink(MarkKind.BAR, pivot, position.trace, owner="follower")

    def _stem(self, position: FollowerPosition) -> None:
        start = position.contact if self.follower.face == "spherical" and not self.follower.offset else position.trace
        end = self._along(position.travel, 0.5 * self.motion.size)
        self.board.ink(MarkKind.BAR, start, end, owner="follower")
        self.board.ink(MarkKind.BEARINGS, position.trace, position.travel, end)
        self.board.ink(MarkKind.RAY, position.root, end)

    def division(self, number: str, position: FollowerPosition) -> None:
        """The pivot's place, or the follower's line."""
        if self.follower.pivot:
            self.board.same(position.root)
            self.board.ink(MarkKind.NUMERAL, position.root, self.centre, label=number)
        else:
            self.board.ink(MarkKind.RAY, position.root, position.rest)
            self.board.same(position.rest)

    def lift(self, number: str, position: FollowerPosition) -> None:
        board, follower = self.board, self.follower
        board.ink(MarkKind.RAY, position.root if follower.pivot else position.rest, position.trace)
        trace = board.same(position.trace)
        if not follower.pivot:
            outside = self._along(position.travel, follower.radius if follower.face == "roller" else 0.0)
            board.ink(MarkKind.NUMERAL, outside, self.centre, label=number)
        elif not self.inversion.flat:
            pivot, rest, end = (complex(*one.value) for one in (position.root, position.rest, trace))
            arc = pivot + (rest - pivot) * ((end - pivot) / (rest - pivot)) ** np.linspace(0, 1, 13)
            board.ink(MarkKind.PENCIL_CURVE, position.root, label=Curve((points(arc),), None))
            board.ink(MarkKind.NUMERAL, trace, self.centre, label=number)

    def pitch_curve(self) -> None:
        curve = Curve((self.profile.pitch_curve(),), "pitch curve")
        self.board.ink(MarkKind.PITCH_CURVE, self.centre, label=curve, owner="follower")

    def face(self, position: FollowerPosition) -> None:
        if self.follower.face == "roller":
            self._ring(position.trace, self.follower.radius, MarkKind.RING)
        elif self.follower.face == "spherical":
            self.board.ink(MarkKind.DOME, position.trace, position.contact)
        else:
            overshoot = 0.14 * self.motion.size
            start = 0.0 if self.follower.pivot else min(position.reach.value, 0) - overshoot
            end = max(position.reach.value, 0) + overshoot
            self.board.ink(MarkKind.RAY, self._along(position.face, start), self._along(position.face, end))

    def contacts(self, positions: Sequence[FollowerPosition], example: FollowerPosition) -> None:
        """With the lines that find one of them."""
        for position in positions:
            self.board.ink(MarkKind.SPOT, position.contact, owner="cam")
        self.board.ink(MarkKind.DASHED, self.centre, example.pole, passing=True)
        self.board.ink(MarkKind.DASHED, example.pole, example.contact, passing=True)
        self.board.ink(MarkKind.FOCUS, example.contact, passing=True)

    def outline(self) -> None:
        self.board.ink(MarkKind.OUTLINE, self.centre, label=Curve((self.profile.outline,), None), owner="cam")

    def face_width(self, found: FaceWidth) -> None:
        for position in found.ends:
            self.board.ink(MarkKind.CHORD, self._along(position.face, 0), position.contact, owner="follower")
            self.board.ink(MarkKind.SPOT, position.contact, owner="follower")

    def pressure_angle(self, peak: PressurePeak) -> None:
        board, position, reach = self.board, peak.position, 0.3 * self.motion.size
        vertex = position.contact if self.inversion.flat else position.trace
        with board.aside():
            travel, normal = board.parallel(position.travel, vertex), board.parallel(position.normal, vertex)
        board.ink(MarkKind.DASHED, position.contact, self._along(normal, reach))
        board.ink(MarkKind.DASHED, vertex, self._along(travel, reach))
        board.ink(MarkKind.RAY, vertex, self._along(normal, reach))
        board.ink(MarkKind.ANGLE, vertex, travel, position.pressure, label=peak.symbol)

    def undercuts(self) -> None:
        loops = tuple(undercut.loop for undercut in self.profile.undercuts)
        self.board.ink(MarkKind.LOST, self.centre, label=Curve(loops, None), owner="fault")
        for index, loop in enumerate(loops):
            label = "undercut" if index < _LABELLED else ""
            self.board.ink(MarkKind.FLAW, self.motion.point(*loop[0]), self.centre, label=label, owner="fault")
