"""The drawing of a pair of gears: the whole of it, and the path and arc of contact enlarged."""

import math
from collections.abc import Sequence
from typing import Any

from polygon.errors import MechanismError
from polygon.kernel import Board, Line, Move, Point
from polygon.kernel.marks import MarkKind
from polygon.kernel.record import Answer, Curve, Diagram
from polygon.kernel.words import Name, OnPaper, ScaleOf, Span, Symbol, Unit, figures, series
from polygon.methods.common.result import Result
from polygon.methods.gears.mesh.line_of_action import LineOfAction, by_trial, choose_teeth
from polygon.problem import Problem
from polygon.problem.text.force_units import NUMBER
from polygon.problem.text.units import DEGREES

_PARTS = (("a", "approach"), ("r", "recess"), ("c", "contact"))


class MeshDrawing:
    def __init__(self, problem: Problem) -> None:
        self.board, self.units, self.unit = Board(problem.title), problem.units, problem.units.length
        self.mesh = by_trial(problem.subject)
        self.action = LineOfAction(self.board, self.mesh, self.mesh.pinion or choose_teeth(self.mesh))
        self.names = "pinion", {"external": "wheel", "internal": "annulus", "rack": "rack"}[self.mesh.kind]
        self.whole = Diagram("pair", "The pair", self.unit, real=True, details=False)
        self.enlarged = Diagram("mesh", "The mesh, enlarged", self.unit, details=False)
        self.results: dict[str, Any] = {"teeth": self.action.teeth, "pressure_angle": self.mesh.pressure}
        self.notes: list[str] = []
        self.unlisted: list[Answer] = []

    def answer(
        self,
        symbol: Symbol,
        move: Move[float],
        unit: Unit,
        words: str,
        topic: str,
        span: Span | None = None,
        *,
        whole: bool = False,
    ) -> tuple[object, ...]:
        value = f"{move.value:g}" if whole else unit.measured(move.value).strip()
        result = Result(move, unit, signless=True, whole=whole, leeway=0.02)
        paper = (span, " is ", OnPaper(move.value, "mesh"), " on paper") if span else None
        self.board.answers.append(Answer("mesh", symbol, value, words, paper, topic=topic, result=result))
        return symbol, " = ", value

    def circle(self, gear: int, height: Move[float] | float, kind: MarkKind, label: str = "") -> Move[Any]:
        board, locus = self.board, self.action.tips(gear, height)
        if isinstance(locus.value, Line):
            half = 1.2 * max(self.action.radii[0].value, 4 * self.mesh.module)
            run = tuple(Point(x, locus.value.origin.y) for x in (-half, half))
            board.ink(
                MarkKind.PITCH_CURVE if kind == MarkKind.PITCH_CIRCLE else MarkKind.PENCIL_CURVE,
                locus,
                label=Curve((run,), None),
                owner=self.names[1],
            )
        else:
            board.ink(kind, locus, label=label, owner=self.names[gear])
        return locus

    def pitch_circles(self) -> None:
        board, action, mesh = self.board, self.action, self.mesh
        if not mesh.pinion:
            with board.step_in(self.whole):
                board.ink(MarkKind.POLE, board.same(action.pitch, "P"))
                board.say("Mark the pitch point {p}.", p=Name("P"))
        with board.step_in(self.whole, self.names):
            if not mesh.pinion:
                text = (
                    "On a trial drawing, the greatest addendum without interference is in proportion to the teeth. "
                    "For this addendum the pinion needs {least} teeth, so take {counts}."
                )
                counts = [
                    self.answer(
                        Symbol("T", letter),
                        board.given(count),
                        NUMBER,
                        f"teeth on the {name}",
                        "Teeth",
                        whole=True,
                    )
                    for letter, name, count in zip("pg", self.names, action.teeth, strict=False)
                ]
                board.say(text, least=figures(action.fewest(mesh.addenda).value, 4), counts=series(counts))
            centres = [board.same(centre, f"O{number}") for number, centre in enumerate(action.centres, 1)]
            pitch = board.same(action.pitch, "P")
            for gear in (0, 1):
                self.circle(gear, 0.0, MarkKind.PITCH_CIRCLE)
            for gear, centre in enumerate(centres):
                board.ink(MarkKind.PIN, centre)
                board.ink(MarkKind.RAY, centre, pitch)
                sense = action.sense * (-1 if gear and not action.internal else 1)
                board.ink(MarkKind.COUPLE, centre, board.given(sense), owner=self.names[gear])
            text = (
                "A pitch radius is half the module times the teeth: {radii}. To the scale {scale}, draw {what}, "
                "touching at {p}."
            )
            radii = series([self.unit.stated(radius.value) for radius in action.radii])
            board.say(
                text,
                radii=radii,
                scale=ScaleOf("pair"),
                what="the pitch circle and the rack's pitch line" if action.rack else "the pitch circles",
                p=pitch,
            )
        board.stated = 1
        self._base_circles(centres, pitch)

    def _base_circles(self, centres: Sequence[Move[Point]], pitch: Move[Point]) -> None:
        board, action, mesh = self.board, self.action, self.mesh
        with board.step_in(self.whole):
            if mesh.least_pressure:
                found = self.answer(
                    Symbol("phi", "min"), board.given(mesh.pressure), DEGREES, "pressure angle", "Teeth"
                )
                board.say("By trial, the tips just reach the end of the line of action with {found}.", found=found)
            feet = [board.same(foot, name) for foot, name in zip(action.feet, "MN", strict=False)]
            for centre, foot, base in zip(centres, feet, action.bases, strict=True):
                with board.aside():
                    circle = board.circle(centre, base)
                board.ink(MarkKind.RING, circle)
                board.ink(MarkKind.RAY, centre, foot)
                board.ink(MarkKind.CHORD, foot, pitch)
                board.ink(MarkKind.SQUARE, foot, centre, pitch)
            text = (
                "Rule the line of action through {p}, at {angle} to the common tangent. The perpendicular from each "
                "centre is that gear's base radius: {bases}."
            )
            bases = [
                (Span(centre, foot), " = ", self.unit.measured(base.value))
                for centre, foot, base in zip(centres, feet, action.bases, strict=True)
            ]
            board.say(
                text,
                p=pitch,
                angle=(DEGREES.measured if mesh.least_pressure else DEGREES.stated)(mesh.pressure),
                bases=series(bases),
            )

    def path_of_contact(self) -> None:
        board, action, mesh = self.board, self.action, self.mesh
        with board.step_in(self.enlarged):
            self.p = board.same(action.pitch, "P")
            self.line = board.parallel(action.line, self.p)
            with board.aside():
                stations = [board.measure(action.pitch, foot, along=action.line) for foot in action.feet]
                level = board.ray(self.p, 0 if action.hand > 0 else math.pi)
            self.feet = [board.lay_off(self.line, station, name) for station, name in zip(stations, "MN", strict=False)]
            for gear in (0, 1):
                self.circle(gear, 0.0, MarkKind.PITCH_CIRCLE, "" if gear else "pitch circle")
            board.say("Draw the part round {p} again, to the scale {scale}.", p=self.p, scale=ScaleOf("mesh"))
        self.level = level
        with board.step_in(self.enlarged):
            found = [self.tip(gear) for gear in (0, 1)]
            self.addenda, self.ends = (found[0][0], found[1][0]), (found[1 - mesh.driver][1], found[mesh.driver][1])
            board.ink(MarkKind.JOIN, *self.ends)
            spans = Span(self.ends[0], self.p), Span(self.p, self.ends[1]), Span(*self.ends)
            paths = [board.measure(span.start, span.end) for span in spans]
            for (letter, name), span, path in zip(_PARTS, spans, paths, strict=True):
                self.answer(Symbol("l", letter), path, self.unit, f"path of {name}", "Contact", span)
            text = (
                "Contact begins at {k}, on the driven teeth's tips, and ends at {l}, on the driver's. The path of "
                "contact is {span} = {length}."
            )
            board.say(text, k=self.ends[0], l=self.ends[1], span=spans[2], length=self.unit.measured(paths[2].value))
        self.paths = paths
        # They also go by the letters at their ends.
        self.unlisted += [
            one._replace(symbol=Symbol("l", ends))
            for one, ends in zip(board.answers[-3:], ("KP", "PL", "KL"), strict=True)
        ]
        self.results |= {
            "addenda": list(self.addenda),
            "path": {name: path for (_, name), path in zip(_PARTS, paths, strict=True)},
        }

    def tip(self, gear: int) -> tuple[Move[float], Move[Point]]:
        """A gear's addendum, and the end of the path that its tips give."""
        board, action, share, name = self.board, self.action, self.mesh.shares[gear], self.names[gear]
        letter, symbol = "L" if gear == self.mesh.driver else "K", Symbol("h", "pg"[gear])
        if share:
            foot = self.feet[1 - gear]
            with board.aside():
                length = board.calculate(lambda far: share * far, board.measure(self.p, foot, along=self.line))
            end = board.lay_off(self.line, length, letter)
            addendum = action.addendum(gear, end)
            self.circle(gear, addendum, MarkKind.RING)
            found = self.answer(symbol, addendum, self.unit, f"addendum of the {name}", "Teeth")
            board.say(
                "Mark {end} at {share} of {span}. The {name}'s tips pass through it, so {found}.",
                end=end,
                share=f"{share:g}",
                span=Span(self.p, foot),
                name=name,
                found=found,
            )
            return addendum, end
        addendum = board.given(self.mesh.addenda[gear])
        if gear and action.internal and action.radii[1].value - addendum.value < action.bases[1].value:
            room = self.unit.measured(action.radii[1].value - action.bases[1].value)
            raise MechanismError(
                "the annulus's tips lie inside its base circle, where there is no involute. Keep its addendum "
                f"under {room}, or give it more teeth."
            )
        if self.mesh.contact_ratio:
            found = self.answer(symbol, addendum, self.unit, f"addendum of the {name}", "Teeth")
            if not gear:
                board.say("By trial, that contact ratio needs {found}.", found=found)
        locus = self.circle(gear, addendum, MarkKind.RING, "" if gear else "addendum circle")
        side = None if isinstance(locus.value, Line) else action.side(gear)
        end = board.meet(self.line, locus, letter, side=side)
        text = "The {name}'s addendum {locus}, {height} from its pitch {locus}, cuts the line of action at {end}."
        board.say(
            text, name=name, locus="circle" if side else "line", height=self.unit.measured(addendum.value), end=end
        )
        return addendum, end

    def arc_of_contact(self) -> None:
        board, action = self.board, self.action
        with board.step_in(self.enlarged):
            with board.aside():
                crossings = [board.meet(self.level, board.perpendicular(self.line, end)) for end in self.ends]
            g, h = (board.same(one, name) for one, name in zip(crossings, "GH", strict=True))
            board.ink(MarkKind.CHORD, g, h)
            for end, corner in zip(self.ends, (g, h), strict=True):
                board.ink(MarkKind.RAY, end, corner)
            spans = Span(g, self.p), Span(self.p, h), Span(g, h)
            arcs = [board.measure(span.start, span.end) for span in spans]
            for (letter, name), span, arc in zip(_PARTS, spans, arcs, strict=True):
                self.answer(Symbol("s", letter), arc, self.unit, f"arc of {name}", "Contact", span)
            ratio = board.calculate(lambda arc, m: arc / (math.pi * m), arcs[2], self.mesh.module)
            turns = [board.calculate(lambda arc, r: arc / r, arcs[2], radius) for radius in action.radii]
            found = self.answer(Symbol("epsilon", "c"), ratio, NUMBER, "contact ratio", "Contact")
            for letter, name, turn in zip("pg", self.names, turns, strict=False):
                self.answer(Symbol("theta", letter), turn, DEGREES, f"turned by the {name} in one contact", "Contact")
            text = (
                "Square to the line of action, project {k} and {l} on to the common tangent. {span} is how far "
                "the pitch circles roll during the contact: "
                "the arc of contact, {arc}. Over the circular pitch of {pitch}, it gives the contact ratio {found}."
            )
            board.say(
                text,
                k=self.ends[0],
                l=self.ends[1],
                span=spans[2],
                arc=self.unit.measured(arcs[2].value),
                pitch=self.unit.measured(math.pi * self.mesh.module),
                found=found,
            )
        if ratio.value < 1:
            self.notes.append(
                "The contact ratio is under 1, so one pair of teeth parts before the next meets. Raise the addendum."
            )
        self.results |= {
            "arc": {name: arc for (_, name), arc in zip(_PARTS, arcs, strict=True)},
            "contact_ratio": ratio,
            "turned": turns,
        }
        xs, module = [point.value.x for point in (g, h)], self.mesh.module
        high = max(one.value for one in self.addenda) + 0.9 * module
        window = Point(min(xs) - module, -high), Point(max(xs) + module, high)
        board.diagrams["mesh"] = self.enlarged._replace(window=window)
