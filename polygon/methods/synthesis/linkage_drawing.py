"""The linkage that was found, drawn in its positions."""

import math
from collections.abc import Sequence

import numpy as np

from polygon.kernel import Move, Point
from polygon.kernel.marks import MarkKind
from polygon.kernel.record import Curve
from polygon.kernel.words import Name
from polygon.methods.synthesis.defects import DefectCheck, DefectFindings, LinkagePosition
from polygon.methods.synthesis.designer import CouplerPoints
from polygon.methods.synthesis.moves import ink_links, measure_coordinates, pivot

# With more positions than this, only some are lettered.
_LETTERED = 5


class LinkageDrawing:
    """It `carries` a point if its coupler has one that is not a pin. Each method inks in the open step."""

    def __init__(
        self, check: DefectCheck, findings: DefectFindings, poses: Sequence[LinkagePosition], *, carries: bool
    ) -> None:
        self.check, self.findings, self.poses, self.carries = check, findings, poses, carries
        self.designer, self.board, self.design = check.designer, check.board, check.design
        # Whether the construction has a diagram of its own, so that its points must be copied into this one.
        self.apart = self.designer.diagram is not self.designer.linkage
        self.a, self.d = self.design.a, self.design.d

    def first_position(self) -> None:
        board, guide = self.board, self.design.guide
        if self.apart:
            self.a = pivot(self.designer, self._copy(self.a, "A"))
            self.d = pivot(self.designer, self._copy(self.d, "D")) if self.d else None
        self.first = first = self._lettered(self.poses[0], 1)
        ink_links(board, self.a, first.b, first.c, self.d)
        for pin in (first.b, first.c):
            board.ink(MarkKind.PIN, pin)
        if first.e:
            board.ink(MarkKind.PLATE, first.b, first.c, first.e, owner="coupler")
        if guide:
            board.ink(MarkKind.BLOCK, first.c, guide, owner="rocker")
            board.ink(MarkKind.WAYS, first.c, guide)

    def other_positions(self) -> None:
        for number, pose in enumerate(self.poses[1:], 2):
            self._later_position(pose, number)
        self._branch_defect(self.first.b, 1)
        self._coupler_curve()

    def _copy(self, point: Move[Point], name: str | None) -> Move[Point]:
        """A point in the linkage's own diagram."""
        x, y = measure_coordinates(self.board, point)
        return self.board.point(x, y, name)

    def _lettered(self, pose: LinkagePosition, number: int) -> CouplerPoints:
        named = len(self.poses) <= _LETTERED or number in (1, len(self.poses))
        b = self._copy(pose.b, f"B{number}" if named else None)
        c = self._copy(pose.c, f"C{number}" if named else None)
        if pose.e is None:
            return CouplerPoints(b, c)
        # A construction that is in this diagram has lettered the path already.
        return CouplerPoints(b, c, self._copy(pose.e, f"E{number}" if named and self.carries and self.apart else None))

    def _later_position(self, pose: LinkagePosition, number: int) -> None:
        board = self.board
        if math.isnan(pose.c.value.x):
            return
        pins = self._lettered(pose, number)
        b, c, e = pins.b, pins.c, pins.e
        board.ink(MarkKind.PHANTOM, self.a, b, owner="crank")
        board.ink(MarkKind.PHANTOM, b, c, *filter(None, [e]), owner="coupler")
        if self.d:
            board.ink(MarkKind.PHANTOM, c, self.d, owner="rocker")
        else:
            board.ink(MarkKind.DIMENSION, self._copy(self.poses[0].c, None), c)
        self._branch_defect(b, number)

    def _branch_defect(self, b: Move[Point], number: int) -> None:
        board, design = self.board, self.design
        if not self.findings.same_branch[number - 1]:
            wanted = self._copy(design.cs[number - 1], None)
            for end in filter(None, (b, self.d)):
                board.ink(MarkKind.DASHED, end, wanted, owner="fault")
            board.ink(MarkKind.FLAW, wanted, label=("wanted ", Name(f"C{number}")), owner="fault")

    def _coupler_curve(self) -> None:
        """The coupler curve, over the travel."""
        if (point := self.check.general.e) is None:
            return
        turns = np.linspace(min(self.findings.turns), max(self.findings.turns), 181)
        with np.errstate(all="ignore"):
            places = self.check.read({}, self.check.angles[0].value + turns)[point]
        runs: list[list[Point]] = [[]]
        for x, y in zip(places.x.tolist(), places.y.tolist(), strict=True):
            if math.isnan(x):
                runs.append([])
            else:
                runs[-1].append(Point(x, y))
        self.board.ink(
            MarkKind.PITCH_CURVE,
            self.a,
            label=Curve(tuple(tuple(run) for run in runs if len(run) > 1), None),
            owner="path",
        )
