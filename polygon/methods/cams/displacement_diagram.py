"""The follower's displacement diagram, with its velocity and acceleration under it."""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from polygon.kernel import Board, Move, Point
from polygon.kernel.marks import MarkKind
from polygon.kernel.record import Answer, Curve, Diagram
from polygon.kernel.words import OnPaper, ScaleOf, Symbol, Unit, series
from polygon.methods.cams.envelope import Division, EnvelopeStretch, Samples, divide, highest, points, runs
from polygon.methods.cams.inversion import Inversion
from polygon.methods.cams.laws import pieces
from polygon.methods.common.graphs import round_up
from polygon.methods.common.result import Result
from polygon.problem.cam import CamStroke
from polygon.problem.text.units import DEGREES, RAD_S, RAD_S2, Units

_HOW = {
    "uniform velocity": (
        "At uniform velocity the curve is the diagonal.",
        "Mark where it cuts each ordinate.",
    ),
    "blended": (
        "The velocity is uniform but for a parabola at each end, which rises half as fast as the straight part.",
        "Mark where the curve cuts each ordinate.",
    ),
    "simple harmonic": (
        "Draw a semicircle on the lift, and divide it into as many equal arcs.",
        "Project each mark on the semicircle across to its own ordinate, and join the points.",
    ),
    "uniform acceleration": (
        "Divide the ordinate at which the acceleration ends into as many equal parts, half of them for each parabola.",
        "Rule from each end of the stroke to the marks on its own side. Each line cuts its own ordinate on the curve.",
    ),
    "cycloidal": (
        "About its first corner, draw the circle that would roll once along the lift, and divide it into as many "
        "equal arcs.",
        "Project each mark across to the upright diameter, and from there parallel to the diagonal, to its own "
        "ordinate.",
    ),
}
_COARSE = np.linspace(0, 1, 61)


class Travel(NamedTuple):
    """A stroke that is not a dwell: its letter, its name in words, its pieces' records and its numbered divisions."""

    stroke: CamStroke
    letter: str
    name: str
    runs: list[EnvelopeStretch]
    divisions: list[tuple[str, Division]]


class DisplacementDiagram:
    def __init__(self, board: Board, inversion: Inversion, units: Units) -> None:
        self.board, self.cam, self.units, self.arm = board, inversion.cam, units, inversion.arm
        self.swings, self.diagram = (
            bool(self.cam.follower.pivot),
            Diagram("motion", "Follower’s motion", units.length, details=False),
        )
        self.height = self.arm * max(one.levels[1] for one in self.cam.strokes)
        self.size = max(inversion.prime + self.height, 0.8 * math.hypot(*self.cam.follower.pivot or (0, 0)))
        self.width = units.length.size * round_up(2 * self.size / units.length.size, (1.2, 1.8, 2.4, 3.6, 4.8, 7.2, 12))
        self.across = self.width / math.tau
        own = [piece for one in self.cam.strokes for piece in pieces(one, self.across, self.arm, self.cam.divisions)]
        self.runs = runs(inversion, own, self.across)
        self.travels = list(self._travels())
        self.peaks: dict[str, dict[str, Any]] = {one.letter: {} for one in self.travels}

    def _travels(self) -> Iterator[Travel]:
        strokes, count = [one for one in self.cam.strokes if one.law], 0
        for index, stroke in enumerate(strokes):
            alike = [one for one in strokes if (one.lift > 0) == (stroke.lift > 0)]
            letter, name = ("O", "rise") if stroke.lift > 0 else ("R", "return")
            number = str(alike.index(stroke) + 1) * (len(alike) > 1)
            own = [run for run in self.runs if run.piece and run.piece.stroke == stroke]
            places = [
                (run, part / run.piece.parts) for run in own if run.piece for part in range(1, run.piece.parts + 1)
            ]
            divisions = [self.at(run, share) for run, share in ((own[0], 0.0), *places)]
            # Two strokes are numbered alike, with primes on the second. More are numbered right through.
            names = [f"{n}{'′' * index}" if len(strokes) == 2 else str(count + n) for n in range(len(divisions))]
            count += len(divisions)
            yield Travel(
                stroke,
                letter + number,
                f"{name} {number}" if number else f"the {name}",
                own,
                list(zip(names, divisions, strict=True)),
            )

    def at(self, run: EnvelopeStretch, share: float) -> Division:
        assert run.piece is not None
        return divide(self.board, run.piece, self.board.given(share), self.across)

    def spot(self, x: float, y: float) -> Move[Point]:
        with self.board.aside():
            return self.board.point(float(x), float(y))

    def draw(self) -> None:
        self._frame()
        for travel in self.travels:
            self._stroke(travel)
        gap, band = 0.2 * self.size, 0.5 * self.size
        for order in (1, 2):
            self._rates(order, -order * (gap + band), band)

    def _frame(self) -> None:
        board, strokes, spot = self.board, self.cam.strokes, self.spot
        with board.step_in(self.diagram):
            board.ink(MarkKind.CHORD, spot(0, 0), spot(self.width, 0))
            board.ink(MarkKind.RAY, spot(0, self.height), spot(self.width, self.height))
            edges = [*(self.across * one.start for one in strokes), self.width]
            for x in edges:
                board.ink(MarkKind.RAY, spot(x, 0), spot(x, self.height))
            for stroke, (left, right) in zip(strokes, pairwise(edges), strict=True):
                middle = (left + right) / 2
                board.ink(MarkKind.TAG, spot(middle, self.height), spot(middle, 0), label=DEGREES.stated(stroke.angle))
                if not stroke.law:
                    level = self.arm * stroke.levels[0]
                    self._curve([Point(left, level), Point(right, level)], "follower")
            lift = DEGREES.stated(self.height / self.arm) if self.swings else self.units.length.stated(self.height)
            board.ink(MarkKind.TAG, spot(self.width, self.height / 2), spot(0, self.height / 2), label=lift)
            words = [
                (f"{DEGREES.stated(one.angle)} to ", "rise" if one.lift > 0 else "return" if one.law else "dwell")
                for one in strokes
            ]
            board.say(
                "Draw a base line {length} long on paper for one turn of the cam, and mark off {angles}.",
                length=OnPaper(self.width, "motion"),
                angles=series(words),
            )
            if self.swings:
                text = (
                    "The ordinates are the arcs through which the arm swings at {arm} from its pivot, which is {arc} "
                    "for the whole {lift}."
                )
                board.say(
                    text,
                    arm=self.units.length.measured(self.arm),
                    arc=self.units.length.measured(self.height),
                    lift=lift,
                )
            board.say(
                "To the scale {scale}, the lift is {paper} high.",
                scale=ScaleOf("motion"),
                paper=OnPaper(self.height, "motion"),
            )
        board.stated = 1

    def _curve(self, run: Sequence[Point], owner: str) -> None:
        self.board.ink(MarkKind.TRACE, self.spot(0, 0), label=Curve((tuple(run),), None), owner=owner)

    def _stroke(self, travel: Travel) -> None:
        board, stroke, spot = self.board, travel.stroke, self.spot
        ordinates = [division.ordinate for _, division in travel.divisions]
        blended = stroke.law == "uniform velocity" and bool(stroke.ramps[0])
        prepare, project = _HOW["blended" if blended else stroke.law]
        with board.step_in(self.diagram):
            for (name, _), one in zip(travel.divisions, ordinates, strict=True):
                x = one.foot.value.x
                board.ink(MarkKind.RAY, one.foot, spot(x, self.arm * max(stroke.levels)))
                board.ink(MarkKind.GRADUATION, one.foot, label=name)
                for mark in one.guides[:1] if one.circle else one.guides[1:]:
                    board.same(mark)
            if stroke.law == "cycloidal" and ordinates[0].circle:
                board.ink(MarkKind.RING, ordinates[0].circle)
                board.ink(MarkKind.RAY, ordinates[0].top, ordinates[-1].top)
            elif ordinates[0].circle:
                arc = points(Samples(_COARSE)[travel.runs[0].division.ordinate.guides[0]])
                board.ink(MarkKind.PENCIL_CURVE, spot(0, 0), label=Curve((arc,), None))
            board.say(
                "In {name}, the motion is {law}.",
                name=travel.name,
                law="at " * stroke.law.startswith("uniform") + stroke.law,
            )
            if (first := travel.runs[0].piece) and (blended or abs(stroke.ramps[0] - stroke.ramps[1]) > 1e-9):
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
            board.say(prepare)
        with board.step_in(self.diagram):
            for one in ordinates:
                for ends in pairwise(one.guides):
                    board.ink(MarkKind.RAY, *ends)
                board.same(one.top)
            samples = Samples(_COARSE)
            self._curve(points(np.concatenate([samples[run.division.ordinate.top] for run in travel.runs])), "follower")
            board.say(project)

    def _rate(self, order: int) -> tuple[Symbol, Unit, float]:
        """The symbol and unit of velocity or acceleration, and what turns a rate for a radian into it."""
        letter = ("omega", "alpha")[order - 1] if self.swings else "va"[order - 1]
        if not self.cam.speed:
            base = "rad" if self.swings else self.units.length.symbol
            return (
                Symbol(letter),
                Unit(f"{base}/rad{'²' * (order - 1)}", 1.0 if self.swings else self.units.length.size),
                1 / self.arm,
            )
        unit = (RAD_S, RAD_S2)[order - 1] if self.swings else self.units[order]
        return Symbol(letter), unit, self.cam.speed**order / self.arm

    def _rates(self, order: int, bottom: float, band: float) -> None:
        board, spot, owner = self.board, self.spot, ("velocity", "acceleration")[order - 1]
        samples, (symbol, unit, factor) = Samples(_COARSE), self._rate(order)
        smooth = [run for run in self.runs if run.piece]
        xs = np.concatenate([samples[run.division.ordinate.foot].real for run in smooth])
        ys = np.concatenate([samples[run.division.rate(order)] for run in smooth])
        low, high = (min(ys.min(), 0), max(ys.max(), 0)) if ys.any() else (-1.0, 1.0)
        per = band / (high - low)
        zero = bottom - low * per
        jumps = [run for run in self.runs if not run.piece] if order == 2 else []
        with board.step_in(self.diagram):
            board.ink(MarkKind.CHORD, spot(0, zero), spot(self.width, zero))
            board.ink(MarkKind.TAG, spot(self.width, zero), spot(0, zero), label=symbol, owner=owner)
            for x in [*(self.across * one.start for one in self.cam.strokes), self.width]:
                board.ink(MarkKind.GRID, spot(x, bottom), spot(x, bottom + band))
            curve = [Point(0.0, zero), *points(xs + 1j * (zero + per * ys)), Point(self.width, zero)]
            board.ink(MarkKind.AREA, spot(0, zero), label=Curve((tuple(curve),), None), owner=owner)
            self._curve(curve, owner)
            for run in jumps:
                slopes, x = Samples(np.array([0.0, 1.0]))[run.division.slope], self.across * run.division.turn.value
                board.ink(
                    MarkKind.ABSOLUTE,
                    spot(x, zero),
                    spot(x, bottom + band * (slopes[1] > slopes[0])),
                    label="∞",
                    owner=owner,
                )
            what = "slope of the displacement curve" if order == 1 else "slope of the velocity curve"
            rate = "times the cam's speed" if self.cam.speed else "for each radian of the cam, as no speed is given"
            board.say("The {owner} is the {what}, {rate}.", owner=owner, what=what, rate=rate)
            said: list[object] = []
            for travel in self.travels:
                for letter, kind, place in self._peaks(travel, order, symbol):
                    name = Symbol(letter, travel.letter)
                    if place is None:
                        self.peaks[travel.letter] |= {"acceleration": None, "retardation": None}
                        board.answers.append(
                            Answer("motion", name, "∞", f"at each end of {travel.name}", topic="Peaks")
                        )
                        said.append((name, " is infinite where the speed jumps"))
                        continue
                    size = board.calculate(lambda rate: abs(rate) * factor, own := place.rate(order))
                    keys = ("acceleration", "retardation") if kind == "both" else (kind,)
                    self.peaks[travel.letter] |= dict.fromkeys(keys, size if self.cam.speed else None)
                    words = f"{'' if kind in ('both', 'velocity') else kind + ' '}in {travel.name}"
                    result = Result(size, unit, signless=True) if self.cam.speed else None
                    board.answers.append(
                        Answer("motion", name, unit.measured(size.value), words, topic="Peaks", result=result)
                    )
                    x = place.ordinate.foot.value.x
                    board.ink(
                        MarkKind.TAG,
                        spot(x, zero + per * own.value),
                        spot(x, zero),
                        label=unit.measured(size.value),
                        owner=owner,
                    )
                    said.append((name, " = ", unit.measured(size.value)))
            board.say("At the peaks, {peaks}.", peaks=series(said))

    def _peaks(self, travel: Travel, order: int, symbol: Symbol) -> list[tuple[str, str, Division | None]]:
        """Each with its letter and its kind. The retardation has its own only where it differs."""
        gaining, slowing = travel.stroke.ramps
        if order == 2 and travel.stroke.law == "uniform velocity" and not gaining:
            return [(symbol.quantity, "both", None)]
        if order == 2 and abs(gaining - slowing) > 1e-9:
            return [
                (symbol.quantity, "acceleration", self.at(travel.runs[0], 0.5)),
                ("d", "retardation", self.at(travel.runs[-1], 0.5)),
            ]
        run = travel.runs[0 if order == 2 else len(travel.runs) // 2]
        way, move = math.copysign(1, travel.stroke.lift), run.division.rate(order)
        # Along a level stretch the middle is taken, for the label.
        share = highest(lambda at: way * at[move] * (1 - 1e-13 * abs(at.shares - 0.5)))[1]
        return [(symbol.quantity, "both" if order == 2 else "velocity", self.at(run, share))]
