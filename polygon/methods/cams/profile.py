"""The cam's profile by inversion, with its pressure angle, the width of a flat face, and any undercut."""

import math
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from polygon.errors import listed
from polygon.kernel import Board, Move, Point
from polygon.kernel.arithmetic import bearing
from polygon.kernel.marks import MarkKind
from polygon.kernel.record import Answer, Curve, Diagram
from polygon.kernel.words import Name, OnPaper, ScaleOf, Symbol, series
from polygon.methods.cams.displacement_diagram import DisplacementDiagram, Travel
from polygon.methods.cams.envelope import NEAR, EnvelopeStretch, Samples, finely, highest, points, sharpness, trimmed
from polygon.methods.cams.inversion import Inversion, Seat
from polygon.methods.common.result import Result
from polygon.methods.common.senses import turning
from polygon.problem.text.units import DEGREES

# The peak of a pressure angle is found by eye on a drawing.
_BY_EYE = 0.08


class Profile:
    def __init__(self, board: Board, inversion: Inversion, motion: DisplacementDiagram) -> None:
        self.board, self.inversion, self.motion, self.cam = board, inversion, motion, inversion.cam
        self.follower, self.unit, self.centre = self.cam.follower, motion.units.length, inversion.centre
        self.diagram = Diagram("cam", "Cam profile", self.unit, real=True, tied=True, details=False)
        self.seats = {one.letter: [inversion.seat(*own[1:4]) for _, own in one.divisions] for one in motion.travels}
        self.fine = [(run, finely(run, motion.size)) for run in motion.runs]
        contacts = np.concatenate([samples[run.seat.contact] for run, samples in self.fine])
        turns = np.concatenate([samples[run.division.turn] for run, samples in self.fine])
        self.outline, self.undercuts = trimmed(contacts, turns, motion.size)
        self.results: dict[str, Any] = {"face_width": None, "least_curvature_radius": None}
        self.notes: list[str] = []

    def draw(self) -> None:
        self._circles()
        for travel in self.motion.travels:
            self._set_off(travel)
        self._envelope()
        if self.inversion.flat:
            self._width()
        if not self.inversion.flat or (self.follower.pivot and self.follower.offset):
            self._pressure()
        self._warn() if self.undercuts else self._curvature()

    def _paper(self, length: float) -> OnPaper:
        return OnPaper(abs(length), "cam")

    def _both(self, length: float) -> object:
        return f"{self.unit.measured(abs(length))}, or ", self._paper(length), " on paper"

    def _ring(self, radius: float, kind: MarkKind = MarkKind.RING) -> None:
        with self.board.aside():
            circle = self.board.circle(self.centre, abs(radius))
        self.board.ink(kind, circle)

    def _along(self, line: Any, length: float) -> Move[Point]:
        with self.board.aside():
            return self.board.lay_off(line, length)

    def _circles(self) -> None:
        board, cam, follower = self.board, self.cam, self.follower
        with board.step_in(self.diagram):
            board.ink(MarkKind.PIN, centre := board.same(self.centre, "O"))
            board.ink(MarkKind.COUPLE, centre, board.given(cam.sense), label=Name("ω"), owner="cam")
            self._ring(cam.radius)
            board.say(
                "To the scale {scale}, draw the base circle about {o}, of radius {r}.",
                scale=ScaleOf("cam"),
                o=centre,
                r=self._both(cam.radius),
            )
            if cam.shaft:
                self._ring(cam.shaft / 2, MarkKind.SHAFT)
            if follower.radius:
                self._ring(self.inversion.prime)
                board.say(
                    "The follower's centre starts from the prime circle, of radius {r}.",
                    r=self._both(self.inversion.prime),
                )
            if follower.pivot:
                board.say("The pivot will go round {o} at {r}.", o=centre, r=self._both(self.inversion.span.value))
                self._ring(self.inversion.span.value)
            elif follower.offset:
                self._ring(follower.offset)
                board.say(
                    "The follower's line will always touch the offset circle, of radius {r}.",
                    r=self._both(follower.offset),
                )
        with board.step_in(self.diagram, ["follower"]):
            self._follower(self.inversion.seat(*(board.given(0.0) for _ in range(3))))
            text = (
                "Draw the follower at its lowest. The cam turns {sense}, so hold it still, and take the follower "
                "round it {other}."
            )
            board.say(text, sense=turning(cam.sense), other=turning(-cam.sense))

    def _follower(self, seat: Seat) -> None:
        board, follower = self.board, self.follower
        if follower.pivot:
            board.ink(MarkKind.PIN, pivot := board.same(seat.root, "Q"))
            board.ink(MarkKind.SUPPORT, pivot)
            if not self.inversion.flat:
                board.ink(MarkKind.BAR, pivot, seat.trace, owner="follower")
        else:
            end = self._along(seat.travel, 0.5 * self.motion.size)
            board.ink(
                MarkKind.BAR,
                seat.contact if follower.face == "spherical" and not follower.offset else seat.trace,
                end,
                owner="follower",
            )
            board.ink(MarkKind.BEARINGS, seat.trace, seat.travel, end)
            board.ink(MarkKind.RAY, seat.root, end)
        if follower.face == "roller":
            with board.aside():
                circle = board.circle(seat.trace, follower.radius)
            board.ink(MarkKind.ROLLER, circle, owner="follower")
        elif follower.face == "spherical":
            board.ink(MarkKind.DOME, seat.trace, seat.contact, owner="follower")
            board.ink(MarkKind.BAR, seat.trace, seat.contact, owner="follower")
        elif follower.face == "knife":
            board.ink(MarkKind.KNIFE, seat.trace, seat.normal if follower.pivot else seat.travel, owner="follower")
        else:
            reaches = np.concatenate([samples[run.seat.reach] for run, samples in self.fine])
            ends = [self._along(seat.face, float(reach)) for reach in (min(reaches.min(), 0), max(reaches.max(), 0))]
            board.ink(MarkKind.BAR, *ends, owner="follower")
            board.ink(
                MarkKind.BAR, seat.root if follower.pivot else seat.trace, self._along(seat.face, 0), owner="follower"
            )

    def _set_off(self, travel: Travel) -> None:
        board, seats, follower = self.board, self.seats[travel.letter], self.follower
        start, end = (DEGREES.stated(travel.stroke.start + part * travel.stroke.angle) for part in (0, 1))
        with board.step_in(self.diagram):
            for (name, _), seat in zip(travel.divisions, seats, strict=True):
                if follower.pivot:
                    board.same(seat.root)
                    board.ink(MarkKind.NUMERAL, seat.root, self.centre, label=name)
                else:
                    board.ink(MarkKind.RAY, seat.root, seat.rest)
                    board.same(seat.rest)
            board.say(
                "Mark off {name}, from {start} to {end}, and divide it as on the displacement diagram.",
                name=travel.name,
                start=start,
                end=end,
            )
            if follower.pivot:
                board.say("The divisions are places of the pivot.")
            else:
                board.say(
                    "Through each division, rule the {line}.",
                    line="tangent to the offset circle" if follower.offset else "radius",
                )
        with board.step_in(self.diagram):
            for (name, _), seat in zip(travel.divisions, seats, strict=True):
                board.ink(MarkKind.RAY, seat.root if follower.pivot else seat.rest, seat.trace)
                trace = board.same(seat.trace)
                if not follower.pivot:
                    board.ink(MarkKind.NUMERAL, self._outside(seat), self.centre, label=name)
                elif not self.inversion.flat:
                    self._swing(seat, trace)
                    board.ink(MarkKind.NUMERAL, trace, self.centre, label=name)
            lifts = series(
                [
                    self._paper(max(own.lift.value, 0.0) if own.lift.value > 1e-12 else 0.0)
                    for _, own in travel.divisions
                ]
            )
            if follower.pivot:
                board.say(
                    "About each, swing the arm out from its lowest place through the arc that its ordinate gives. "
                    "On paper they are "
                    "{lifts}.",
                    lifts=lifts,
                )
            else:
                circle = "prime circle" if follower.radius else "base circle"
                board.say(
                    "Set off each ordinate along its own line, outwards from the {circle}. On paper they are {lifts}.",
                    circle=circle,
                    lifts=lifts,
                )

    def _outside(self, seat: Seat) -> Move[Point]:
        return self._along(seat.travel, self.follower.radius * (self.follower.face == "roller"))

    def _swing(self, seat: Seat, trace: Move[Point]) -> None:
        pivot, rest, end = (complex(*one.value) for one in (seat.root, seat.rest, trace))
        arc = pivot + (rest - pivot) * ((end - pivot) / (rest - pivot)) ** np.linspace(0, 1, 13)
        self.board.ink(MarkKind.PENCIL_CURVE, seat.root, label=Curve((points(arc),), None))

    def _envelope(self) -> None:
        board, face, seats = self.board, self.follower.face, [seat for own in self.seats.values() for seat in own]
        if self.follower.radius:
            with board.step_in(self.diagram):
                pitch = points(np.concatenate([samples[run.seat.trace] for run, samples in self.fine if run.piece]))
                board.ink(MarkKind.PITCH_CURVE, self.centre, label=Curve((pitch,), "pitch curve"), owner="follower")
                board.say("Join the points, with arcs about the centre for the dwells. This is the pitch curve.")
        if face != "knife":
            with board.step_in(self.diagram):
                for seat in seats:
                    self._face(seat)
                what = {"roller": "the roller about each point", "spherical": "the face about each point"}
                board.say("Draw {what}.", what=what.get(face, "the flat face in each position"))
            with board.step_in(self.diagram):
                for seat in seats:
                    board.ink(MarkKind.SPOT, seat.contact, owner="cam")
                shown = seats[len(self.seats[self.motion.travels[0].letter]) // 2]
                board.ink(MarkKind.DASHED, self.centre, shown.pole, passing=True)
                board.ink(MarkKind.DASHED, shown.pole, shown.contact, passing=True)
                board.ink(MarkKind.FOCUS, shown.contact, passing=True)
                if self.inversion.flat and self.follower.pivot:
                    board.say(
                        "Their instant centre divides the line of pivots as the speeds of cam and follower. Its "
                        "foot on the face is the contact."
                    )
                else:
                    board.say(
                        "To find a contact exactly, divide the follower's velocity by the cam's. Lay that off "
                        "from the centre, square to the follower's travel: here it is {length}.",
                        length=self._both(abs(complex(*shown.pole.value))),
                    )
                    board.say("The common normal passes through that point, and cuts the face at the contact.")
                board.say("Find it for each position.")
        with board.step_in(self.diagram, ["cam"]):
            board.ink(MarkKind.OUTLINE, self.centre, label=Curve((self.outline,), None), owner="cam")
            through = (
                "Join the points" if face == "knife" else "Draw the curve that touches the follower at each contact"
            )
            board.say(
                "{through}, with arcs about the centre for any dwells. This is the cam's profile.", through=through
            )

    def _face(self, seat: Seat) -> None:
        board = self.board
        if self.follower.face == "roller":
            with board.aside():
                circle = board.circle(seat.trace, self.follower.radius)
            board.ink(MarkKind.RING, circle)
        elif self.follower.face == "spherical":
            board.ink(MarkKind.DOME, seat.trace, seat.contact)
        else:
            past = 0.14 * self.motion.size
            ends = min(seat.reach.value, 0) - past, max(seat.reach.value, 0) + past
            board.ink(
                MarkKind.RAY,
                *(self._along(seat.face, end) for end in (0.0 if self.follower.pivot else ends[0], ends[1])),
            )

    def _peak(
        self, runs: Sequence[EnvelopeStretch], height: Callable[[Seat, Samples], Any]
    ) -> tuple[EnvelopeStretch, float]:
        found = [(*highest(lambda at, seat=run.seat: height(seat, at)), run) for run in runs if run.piece]  # type: ignore[misc]
        _, share, run = max(found, key=lambda one: one[0])
        return run, share

    def _seat(self, run: EnvelopeStretch, share: float) -> tuple[Seat, Move[float]]:
        division = self.motion.at(run, share)
        return self.inversion.seat(*division[1:4]), division.turn

    def _answer(self, symbol: Symbol, size: Move[float], words: str, *, angle: bool = False) -> None:
        unit = DEGREES if angle else self.unit
        result = Result(size, unit, signless=True, leeway=_BY_EYE)
        self.board.answers.append(
            Answer("cam", symbol, unit.measured(size.value), words, topic="Profile", result=result)
        )

    def _pressure(self) -> None:
        board, found = self.board, []
        for travel in self.motion.travels:
            seat, turn = self._seat(*self._peak(travel.runs, lambda seat, at: abs(at[seat.pressure])))
            size = board.calculate(abs, seat.pressure)
            self.motion.peaks[travel.letter] |= {"pressure_angle": size, "pressure_angle_at": turn}
            words = f"pressure angle in {travel.name}, at {DEGREES.measured(turn.value)}"
            self._answer(symbol := Symbol("phi", travel.letter), size, words, angle=True)
            found.append((size.value, symbol, seat, turn))
        with board.step_in(self.diagram):
            _, symbol, seat, turn = max(found, key=lambda one: one[0])
            at, reach = seat.contact if self.inversion.flat else seat.trace, 0.3 * self.motion.size
            with board.aside():
                travel_line, normal = board.parallel(seat.travel, at), board.parallel(seat.normal, at)
            board.ink(MarkKind.DASHED, seat.contact, self._along(normal, reach))
            board.ink(MarkKind.DASHED, at, self._along(travel_line, reach))
            board.ink(MarkKind.RAY, at, self._along(normal, reach))
            board.ink(MarkKind.ANGLE, at, travel_line, seat.pressure, label=symbol)
            board.say("The pressure angle lies between the common normal and the follower's travel.")
            peaks = [
                (symbol, " = ", DEGREES.measured(size), " at ", DEGREES.measured(turn.value))
                for size, symbol, _, turn in found
            ]
            board.say("It is greatest in each stroke with {peaks} of the cam.", peaks=series(peaks))

    def _width(self) -> None:
        board, runs = self.board, self.motion.runs
        ends = [self._seat(*self._peak(runs, lambda seat, at, way=way: way * at[seat.reach]))[0] for way in (-1, 1)]  # type: ignore[misc]
        width = self.results["face_width"] = board.calculate(lambda a, b: b - a, ends[0].reach, ends[1].reach)
        if self.follower.pivot:
            where = (
                f"from {self.unit.measured(ends[0].reach.value)} to {self.unit.measured(ends[1].reach.value)} along it "
                "from the pivot"
            )
        else:
            left, right = (
                f"{self.unit.measured(abs(one.reach.value))} {'left' if one.reach.value < 0 else 'right'}"
                for one in ends
            )
            where = f"from {left} to {right} of its line"
        self._answer(Symbol("b", "F"), width, f"of face, {where}")
        with board.step_in(self.diagram):
            for seat in ends:
                board.ink(MarkKind.CHORD, self._along(seat.face, 0), seat.contact, owner="follower")
                board.ink(MarkKind.SPOT, seat.contact, owner="follower")
            board.say(
                "The contact wanders {where}, so the face must be at least {width} wide.",
                where=where,
                width=self.unit.measured(width.value),
            )

    def _curvature(self) -> None:
        """Two neighbouring normals cross at the centre of curvature."""
        board, flat = self.board, self.inversion.flat
        if not all(run.piece for run in self.motion.runs):
            return
        run, share = self._peak(self.motion.runs, lambda seat, at: sharpness(seat, at, flat=flat))
        (before, _), (seat, turn), (after, _) = (self._seat(run, share + step) for step in (-NEAR, 0, NEAR))
        with board.aside():
            radius = board.measure(board.meet(before.normal, after.normal), seat.contact)
        self.results["least_curvature_radius"] = radius
        self._answer(Symbol("rho", "min"), radius, f"least radius of curvature, at {DEGREES.measured(turn.value)}")

    def _warn(self) -> None:
        board = self.board
        spans = [" to ".join(f"{math.degrees(bearing(turn)):.1f}°" for turn in one.turns) for one in self.undercuts]
        where = listed((f"from {span}" for span in spans), most=6)
        cure = "Raise the least radius" + ", or make the follower's radius less" * bool(self.follower.radius)
        if not all(run.piece for run in self.motion.runs):
            cure = "A stroke at uniform velocity needs its corners rounded, as with blend = 15"
        self.notes.append(
            f"The cam is undercut {where} of its turn, so the follower falls short of its lift there. {cure}."
        )
        board.answers.append(Answer("cam", "undercut", where, topic="Profile"))
        with board.step_in(self.diagram, ["fault"]):
            board.ink(
                MarkKind.LOST, self.centre, label=Curve(tuple(one.loop for one in self.undercuts), None), owner="fault"
            )
            for index, one in enumerate(self.undercuts):
                board.ink(
                    MarkKind.FLAW,
                    self.motion.spot(*one.loop[0]),
                    self.centre,
                    label="undercut" * (index < 3),
                    owner="fault",
                )
            text = (
                "The envelope crosses itself {where}: the follower in one position cuts away what it should touch in "
                "another. The cam is undercut."
            )
            board.say(text, where=where)
