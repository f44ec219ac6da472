"""What is reported of the linkage that was found: its lengths, its class and its defects."""

import math
from typing import Any

import numpy as np

from polygon.errors import MechanismError, listed
from polygon.kernel.arithmetic import bearing
from polygon.kernel.record import Answer
from polygon.kernel.words import Name, ScaleOf, Symbol, series
from polygon.mechanism.mobility import grashof
from polygon.methods.common.result import Bearing, Vector
from polygon.methods.position.classification import CLASSES
from polygon.methods.synthesis.defects import DefectCheck, DefectFindings
from polygon.methods.synthesis.designer import LINKS
from polygon.methods.synthesis.linkage_drawing import LinkageDrawing
from polygon.methods.synthesis.moves import coordinates
from polygon.problem.text.units import DEGREES

_LINK_NAMES = {"AB": "crank", "BC": "coupler", "CD": "rocker", "AD": "fixed link"}


class LinkageReport:
    def __init__(self, check: DefectCheck) -> None:
        self.check, self.designer, self.board, self.design = check, check.designer, check.board, check.design
        for name, length in check.lengths.items():
            if not 1e-6 < length.value / self.designer.size < 1e6:
                what = "no" if length.value < self.designer.size else "an endless"
                raise MechanismError(
                    f"the {_LINK_NAMES[name]} comes out with {what} length. Change a position, or a free choice."
                )
        with np.errstate(all="ignore"):
            self.findings = DefectFindings(*(one[0].tolist() for one in check.evaluate({}, 1)))
        self.poses = [check.pose(angle) for angle in check.angles]
        if math.isnan(self.poses[0].c.value.x):
            raise MechanismError(
                "the linkage that fits best cannot be put together in the first position. Change the positions, "
                "or a free choice."
            )
        # Whether the coupler has a point that is not one of its pins.
        coupler, self.carries = self.design.coupler, False
        if coupler.e:
            nearest = min(math.dist(pin.value, coupler.e.value) for pin in (coupler.b, coupler.c))
            self.carries = nearest > 1e-9 * self.designer.size
        self.grashof = grashof(*(check.lengths[name].value for name in _LINK_NAMES)) if self.design.d else None
        self.notes: list[str] = []
        self.defects: list[str] = []

    def draw(self) -> None:
        designer, board = self.designer, self.board
        drawing = LinkageDrawing(self.check, self.findings, self.poses, carries=self.carries)
        with board.step_in(designer.linkage, LINKS):
            drawing.first_position()
            text = (
                "To the scale {scale}, put the linkage together from its lengths alone: {lengths}. The crank starts "
                "at {angle}."
            )
            lengths = self._lengths()
            board.say(
                text,
                scale=ScaleOf("linkage"),
                lengths=series(lengths),
                angle=DEGREES.measured(bearing(self.check.angles[0].value)),
            )
        with board.step_in(designer.linkage):
            drawing.other_positions()
            self._state_defects()

    def _lengths(self) -> list[object]:
        designer, board, design = self.designer, self.board, self.design
        self.lengths = dict(self.check.lengths)
        with board.aside():
            if e := design.coupler.e:
                self.lengths |= {"BE": board.measure(design.coupler.b, e), "CE": board.measure(design.coupler.c, e)}
            self.offset = None
            if design.guide:
                self.offset = board.measure(design.a, design.cs[0], along=board.ray(design.a, math.pi / 2))
        turned = {name for name, length in design.signed.items() if length.value < 0}
        words = _LINK_NAMES | self._side_links()
        words |= {
            name: f"{words[name]}, opposite to its given angles" for name in _LINK_NAMES if _LINK_NAMES[name] in turned
        }
        listed_ = [name for name in self.lengths if self.carries or "E" not in name]
        found = [
            designer.answer(Symbol("l", name), self.lengths[name], designer.unit, "Linkage", words.get(name, ""))
            for name in listed_
        ]
        if self.offset:
            designer.answer(Symbol("y", "C"), self.offset, designer.unit, "Linkage", "offset of the guide", signed=True)
        for name, pin in (("A", design.a), ("D", design.d)):
            if pin and design.es and f"{name}x" not in designer.used:
                coordinates(designer, pin, name, "Linkage")
        for name, length in design.signed.items():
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

    def _state_defects(self) -> None:
        designer, board, findings, count = self.designer, self.board, self.findings, len(self.poses)

        def where(flags: list[bool]) -> str:
            numbers = [str(n) for n, good in enumerate(flags, 1) if not good]
            if not numbers:
                return ""
            return f"{'positions' if len(numbers) > 1 else 'position'} {listed(numbers)}"

        defects = {}
        if wrong := where(findings.same_branch):
            defects["branch"] = f"the linkage must be taken apart and put together the other way for {wrong}"
        if wrong := where(findings.reached):
            defects["circuit"] = f"the crank is stopped before it can turn to {wrong}"
        elif not findings.in_order:
            order = sorted(range(count), key=lambda n: findings.turns[n])
            defects["order"] = f"the crank meets the positions in the order {', '.join(str(n + 1) for n in order)}"
        if all(findings.reached) and not findings.covers_range:
            defects["range"] = "the crank is stopped before it covers the function's whole range"
        self.defects = list(defects)
        cure = (
            "Try other free choices." if designer.used - {"ground"} or designer.solutions > 1 else "Change a position."
        )
        self.notes += [
            f"There is {'an' if kind == 'order' else 'a'} {kind} defect: {why}. {cure}" for kind, why in defects.items()
        ]
        board.say(
            "Turn the crank to each position, and find {c} by an arc of the coupler's length, on the same side "
            "as before.",
            c=Name("C"),
        )
        for kind, why in defects.items():
            board.say("{why}: that is {a} {kind} defect.", why=why, a="an" if kind == "order" else "a", kind=kind)
        if not designer.exact:
            miss = designer.length(max(filter(None, self.errors()), default=0.0))
            board.answers.append(
                Answer(
                    "linkage", "greatest miss", miss, ("at ", Name("E" if self.design.es else "C")), topic="Running it"
                )
            )
            board.say("It misses a position by at most {miss}.", miss=miss)
        elif not defects:
            board.say("It passes through all of them, in order.")
        angles = f"{DEGREES.measured(findings.least)} to {DEGREES.measured(findings.most)}"
        if not all(findings.reached) or not findings.covers_range:
            angles = "it comes to a toggle"
        board.answers += [
            Answer("linkage", "defects", listed(defects) or "none", topic="Running it"),
            Answer("linkage", "class", self._class(), topic="Running it"),
            Answer("linkage", "transmission angle", angles, "over the travel", topic="Running it"),
        ]

    def _class(self) -> str:
        """It is named input first, so a crank-rocker that is driven by its rocker is a rocker-crank."""
        if self.findings.turns_fully:
            return f"{CLASSES[self.grashof] if self.grashof else 'slider-crank'}; the input turns fully"
        if self.grashof == "crank-rocker":
            return "Grashof rocker-crank; the input only rocks, and the output turns fully"
        return f"{CLASSES[self.grashof] if self.grashof else 'slider-rocker'}; the input only rocks"

    def _side_links(self) -> dict[str, str]:
        """The input and the output, each as a crank if it turns fully, and else as a rocker."""
        words = {"AB": "crank" if self.findings.turns_fully else "input rocker"}
        if self.grashof:
            lengths = {name: self.check.lengths[name].value for name in _LINK_NAMES}
            # By Grashof's law, the shortest link turns fully against each of its neighbours.
            shortest = math.isclose(min(lengths["CD"], lengths["AD"]), min(lengths.values()), rel_tol=1e-9)
            words["CD"] = "output crank" if shortest and self.grashof != "triple-rocker" else "rocker"
        return words

    def results(self) -> dict[str, Any]:
        design, findings = self.design, self.findings
        positions = [
            {"input": Bearing(angle), "miss": miss}
            | {
                name: Vector(None, point) if miss is not None else None
                for name, point in (("B", pose.b), ("C", pose.c), ("E", pose.e))
                if point
            }
            for angle, pose, miss in zip(self.check.angles, self.poses, self.errors(), strict=True)
        ]
        return {
            "linkage": {
                "fixed": {name: Vector(None, point) for name, point in (("A", design.a), ("D", design.d)) if point},
                "lengths": self.lengths,
                "offset": self.offset,
                "grashof": self.grashof,
                "turns_fully": findings.turns_fully,
                "transmission_angle": [findings.least, findings.most] if findings.covers_range else [0.0, math.pi],
                "defects": self.defects,
            },
            "positions": positions,
        }
