"""The linkage in its positions, with its lengths, its class and its defects, and as a problem file."""

import json
import math
from typing import Any

import numpy as np

from polygon.errors import MechanismError, listed
from polygon.kernel import Point
from polygon.kernel.arithmetic import bearing
from polygon.kernel.marks import MarkKind
from polygon.kernel.record import Answer, Curve
from polygon.kernel.words import Name, ScaleOf, Symbol, series
from polygon.mechanism.mobility import grashof
from polygon.methods.common.result import Bearing, Vector
from polygon.methods.position.classification import CLASSES
from polygon.methods.synthesis.defects import DefectCheck, LinkagePosition, Verdict
from polygon.methods.synthesis.designer import LINKS
from polygon.methods.synthesis.function_generation import coordinates, pivot
from polygon.problem.text.units import DEGREES

_WHAT = {"AB": "crank", "BC": "coupler", "CD": "rocker", "AD": "fixed link"}
# With more positions than this, only some are lettered.
_LETTERED = 5


class Report:
    def __init__(self, runner: DefectCheck) -> None:
        self.runner, self.desk, self.board, self.design = runner, runner.desk, runner.board, runner.design
        for name, length in runner.lengths.items():
            if not 1e-6 < length.value / self.desk.size < 1e6:
                raise MechanismError(
                    f"the {_WHAT[name]} comes out with {'no' if length.value < self.desk.size else 'an endless'} "
                    "length. Change a position, or a free choice."
                )
        with np.errstate(all="ignore"):
            self.verdict = Verdict(*(one[0].tolist() for one in runner.judge({}, 1)))
        self.poses = [runner.pose(angle) for angle in runner.angles]
        if math.isnan(self.poses[0].c.value.x):
            raise MechanismError(
                "the linkage that fits best cannot be put together in the first position. Change the positions, "
                "or a free choice."
            )
        # Whether the coupler has a point that is not one of its pins.
        body = [pin.value for pin in self.design.body]
        self.carries = len(body) > 2 and min(math.dist(pin, body[2]) for pin in body[:2]) > 1e-9 * self.desk.size
        self.grashof = grashof(*(runner.lengths[name].value for name in _WHAT)) if self.design.d else None
        self.notes: list[str] = []
        self.defects: list[str] = []

    def draw(self) -> None:
        desk, board, design, first = self.desk, self.board, self.design, self.poses[0]
        apart = desk.diagram is not desk.linkage
        with board.step_in(desk.linkage, LINKS):
            self.a = pivot(desk, self._again(design.a, "A")) if apart else design.a
            self.d = pivot(desk, self._again(design.d, "D")) if apart and design.d else design.d
            b, c, e = self._letter(first, 1)
            for name, ends in (
                ("crank", (self.a, b)),
                ("coupler", (b, c)),
                *([("rocker", (c, self.d))] if self.d else []),
            ):
                board.ink(MarkKind.BAR, *ends, owner=name)
            for pin in (b, c):
                board.ink(MarkKind.PIN, pin)
            if e:
                board.ink(MarkKind.PLATE, b, c, e, owner="coupler")
            if design.guide:
                board.ink(MarkKind.BLOCK, c, design.guide, owner="rocker")
                board.ink(MarkKind.WAYS, c, design.guide)
            text = (
                "To the scale {scale}, put the linkage together from its lengths alone: {lengths}. The crank starts "
                "at {angle}."
            )
            lengths = self._lengths()
            board.say(
                text,
                scale=ScaleOf("linkage"),
                lengths=series(lengths),
                angle=DEGREES.measured(bearing(self.runner.angles[0].value)),
            )
        with board.step_in(desk.linkage):
            for number, pose in enumerate(self.poses[1:], 2):
                self._ghost(pose, number)
            self._fault(b, 1)
            self._path()
            self._judge()

    def _again(self, point: Any, name: str | None) -> Any:
        """A point in the linkage's own diagram."""
        with self.board.aside():
            origin = self.board.point(0, 0)
            x, y = (
                self.board.measure(origin, point, along=self.board.ray(origin, angle)) for angle in (0, math.pi / 2)
            )
        return self.board.point(x, y, name)

    def _letter(self, pose: LinkagePosition, number: int) -> list[Any]:
        named = len(self.poses) <= _LETTERED or number in (1, len(self.poses))
        # A construction that is in this diagram has lettered the path already.
        letters = "BC" + "E" * (self.carries and self.desk.diagram is not self.desk.linkage)
        return [
            point and self._again(point, f"{letter}{number}" if named and letter in letters else None)
            for point, letter in zip(pose[:3], "BCE", strict=True)
        ]

    def _ghost(self, pose: LinkagePosition, number: int) -> None:
        board = self.board
        if math.isnan(pose.c.value.x):
            return
        b, c, e = self._letter(pose, number)
        board.ink(MarkKind.PHANTOM, self.a, b, owner="crank")
        board.ink(MarkKind.PHANTOM, b, c, *filter(None, [e]), owner="coupler")
        if self.d:
            board.ink(MarkKind.PHANTOM, c, self.d, owner="rocker")
        else:
            board.ink(MarkKind.DIMENSION, self._again(self.poses[0].c, None), c)
        self._fault(b, number)

    def _fault(self, b: Any, number: int) -> None:
        board, design = self.board, self.design
        if not self.verdict.same_branch[number - 1]:
            wanted = self._again(design.cs[number - 1], None)
            for end in filter(None, (b, self.d)):
                board.ink(MarkKind.DASHED, end, wanted, owner="fault")
            board.ink(MarkKind.FLAW, wanted, label=("wanted ", Name(f"C{number}")), owner="fault")

    def _path(self) -> None:
        """The coupler curve, over the travel."""
        if (point := self.runner.general.e) is None:
            return
        turns = np.linspace(min(self.verdict.turns), max(self.verdict.turns), 181)
        with np.errstate(all="ignore"):
            places = self.runner.read({}, self.runner.angles[0].value + turns)[point]
        runs: list[list[Point]] = [[]]
        for x, y in zip(places.x.tolist(), places.y.tolist(), strict=True):
            runs.append([]) if math.isnan(x) else runs[-1].append(Point(x, y))
        self.board.ink(
            MarkKind.PITCH_CURVE,
            self.a,
            label=Curve(tuple(tuple(run) for run in runs if len(run) > 1), None),
            owner="path",
        )

    def _lengths(self) -> list[object]:
        desk, board, design = self.desk, self.board, self.design
        self.lengths = dict(self.runner.lengths)
        with board.aside():
            if len(design.body) > 2:
                self.lengths |= {
                    f"{name}E": board.measure(pin, design.body[2]) for name, pin in zip("BC", design.body, strict=False)
                }
            self.offset = design.guide and board.measure(design.a, design.cs[0], along=board.ray(design.a, math.pi / 2))
        turned = {name for name, length in design.signed if length.value < 0}
        words = _WHAT | self._side_links()
        words |= {name: f"{words[name]}, opposite to its given angles" for name in _WHAT if _WHAT[name] in turned}
        listed_ = [name for name in self.lengths if self.carries or "E" not in name]
        found = [
            desk.answer(Symbol("l", name), self.lengths[name], desk.unit, "Linkage", words.get(name, ""))
            for name in listed_
        ]
        if self.offset:
            desk.answer(Symbol("y", "C"), self.offset, desk.unit, "Linkage", "offset of the guide", signed=True)
        for name, pin in (("A", design.a), ("D", design.d)):
            if pin and design.es and f"{name}x" not in desk.used:
                coordinates(desk, pin, name, "Linkage")
        for name, length in design.signed:
            if length.value < 0:
                self.notes.append(f"The {name} comes out negative, so it points opposite to the angles given for it.")
        return list(found)

    def errors(self) -> list[float | None]:
        """How far each position is missed by: at the coupler's point if it has one, and else at C."""
        wanted = self.design.es or self.design.cs
        gaps = [
            math.dist((pose.e or pose.c).value, point.value) for pose, point in zip(self.poses, wanted, strict=True)
        ]
        return [None if math.isnan(gap) else gap for gap in gaps]

    def _judge(self) -> None:
        desk, board, verdict, count = self.desk, self.board, self.verdict, len(self.poses)

        def where(flags: list[bool]) -> str:
            numbers = [str(n) for n, good in enumerate(flags, 1) if not good]
            return f"position{'s' * (len(numbers) > 1)} {listed(numbers)}" if numbers else ""

        faults = {}
        if wrong := where(verdict.same_branch):
            faults["branch"] = f"the linkage must be taken apart and put together the other way for {wrong}"
        if wrong := where(verdict.reached):
            faults["circuit"] = f"the crank is stopped before it can turn to {wrong}"
        elif not verdict.in_order:
            order = sorted(range(count), key=lambda n: verdict.turns[n])
            faults["order"] = f"the crank meets the positions in the order {', '.join(str(n + 1) for n in order)}"
        if all(verdict.reached) and not verdict.covers_range:
            faults["range"] = "the crank is stopped before it covers the function's whole range"
        self.defects = list(faults)
        cure = "Try other free choices." if desk.used - {"ground"} or desk.solutions > 1 else "Change a position."
        self.notes += [
            f"There is {'an' if kind == 'order' else 'a'} {kind} defect: {why}. {cure}" for kind, why in faults.items()
        ]
        board.say(
            "Turn the crank to each position, and find {c} by an arc of the coupler's length, on the same side "
            "as before.",
            c=Name("C"),
        )
        for kind, why in faults.items():
            board.say("{why}: that is {a} {kind} defect.", why=why, a="an" if kind == "order" else "a", kind=kind)
        if not desk.exact:
            miss = desk.length(max(filter(None, self.errors()), default=0.0))
            board.answers.append(
                Answer(
                    "linkage", "greatest miss", miss, ("at ", Name("E" if self.design.es else "C")), topic="Running it"
                )
            )
            board.say("It misses a position by at most {miss}.", miss=miss)
        elif not faults:
            board.say("It passes through all of them, in order.")
        angles = f"{DEGREES.measured(verdict.least)} to {DEGREES.measured(verdict.most)}"
        if not all(verdict.reached) or not verdict.covers_range:
            angles = "it comes to a toggle"
        board.answers += [
            Answer("linkage", "defects", listed(faults) or "none", topic="Running it"),
            Answer("linkage", "class", self._class(), topic="Running it"),
            Answer("linkage", "transmission angle", angles, "over the travel", topic="Running it"),
        ]

    def _class(self) -> str:
        """It is named input first, so a crank-rocker that is driven by its rocker is a rocker-crank."""
        if self.verdict.turns_fully:
            return f"{CLASSES[self.grashof] if self.grashof else 'slider-crank'}; the input turns fully"
        if self.grashof == "crank-rocker":
            return "Grashof rocker-crank; the input only rocks, and the output turns fully"
        return f"{CLASSES[self.grashof] if self.grashof else 'slider-rocker'}; the input only rocks"

    def _side_links(self) -> dict[str, str]:
        """The input and the output, each as a crank if it turns fully, and else as a rocker."""
        words = {"AB": "crank" if self.verdict.turns_fully else "input rocker"}
        if self.grashof:
            lengths = {name: self.runner.lengths[name].value for name in _WHAT}
            # By Grashof's law, the shortest link turns fully against each of its neighbours.
            shortest = math.isclose(min(lengths["CD"], lengths["AD"]), min(lengths.values()), rel_tol=1e-9)
            words["CD"] = "output crank" if shortest and self.grashof != "triple-rocker" else "rocker"
        return words

    def results(self) -> dict[str, Any]:
        design, verdict = self.design, self.verdict
        positions = [
            {"input": Bearing(angle), "miss": miss}
            | {
                name: Vector(None, point) if miss is not None else None
                for name, point in zip("BCE", pose[:3], strict=True)
                if point
            }
            for angle, pose, miss in zip(self.runner.angles, self.poses, self.errors(), strict=True)
        ]
        return {
            "linkage": {
                "fixed": {name: Vector(None, point) for name, point in (("A", design.a), ("D", design.d)) if point},
                "lengths": self.lengths,
                "offset": self.offset,
                "grashof": self.grashof,
                "turns_fully": verdict.turns_fully,
                "transmission_angle": [verdict.least, verdict.most] if verdict.covers_range else [0.0, math.pi],
                "defects": self.defects,
            },
            "positions": positions,
        }

    def problem_file(self, title: str) -> str:
        """The linkage in its first position, turning towards the second."""
        design, unit, (b, c, e, _) = self.design, self.desk.unit, self.poses[0]

        def number(value: float, size: float = unit.size) -> str:
            return repr(float(f"{round(value / size, 13):.14g}") + 0.0)

        def place(point: Any) -> str:
            return f"[{number(point.value.x)}, {number(point.value.y)}]"

        lines = [
            "format = 1",
            f"title = {json.dumps(title, ensure_ascii=False)}",
            f'unit = "{unit.symbol}"',
            "",
            "[fixed]",
            f"A = {place(design.a)}",
        ]
        lines += [f"D = {place(design.d)}"] if design.d else []
        lines += [
            "",
            "[links]",
            *(f"{name} = {number(self.lengths[name].value)}" for name in ("AB", "BC", "CD") if name in self.lengths),
        ]
        if e and self.carries:
            arm = (complex(*e.value) - complex(*b.value)) / (complex(*c.value) - complex(*b.value))
            angle = number(math.atan2(arm.imag, arm.real), DEGREES.size)
            far = number(self.lengths["BE"].value)
            lines += ["", "[points]", f'E = {{ on = "BC", from = "B", distance = {far}, angle = {angle} }}']
        if self.offset:
            lines += ["", "[sliders]", f"C = {{ through = [0, {number(self.offset.value)}], angle = 0 }}"]
        angles = [self.runner.angles[0].value + turn for turn in self.verdict.turns]
        lines += [
            "",
            "[drivers]",
            f"# The positions are at {', '.join(f'{math.degrees(one):.3f}' for one in angles)} degrees.",
        ]
        sense = "ccw" if angles[1] > angles[0] else "cw"
        lines.append(f'AB = {{ angle = {number(angles[0], DEGREES.size)}, speed = "10 rpm {sense}" }}')
        return "\n".join([*lines, "", "[assembly]", f"C = {place(c)}", ""])
