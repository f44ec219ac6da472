"""The precision points of a function, by Chebyshev's circle or at equal steps, and the error that is left between
them."""

import math
from typing import Any

import numpy as np

from polygon.errors import MechanismError
from polygon.kernel import Board, Point
from polygon.kernel.board import FIGURE
from polygon.kernel.marks import MarkKind
from polygon.kernel.record import Answer, Table
from polygon.kernel.words import Name, Symbol, Unit, figures, series
from polygon.methods.common import graphs
from polygon.methods.common.result import Result
from polygon.methods.synthesis.defects import DefectCheck
from polygon.problem.synthesis import Function, Task
from polygon.problem.text.force_units import NUMBER
from polygon.problem.text.units import DEGREES

# In millimetres of paper.
_RADIUS, _WIDTH, _HEIGHT = 19.0, 62.0, 34.0


class ScaledFunction:
    """A function with x spread over the input's range, and y over the output's."""

    def __init__(self, task: Task, function: Function, unit: Unit) -> None:
        self.task, self.function, self.unit = task, function, unit if task.slider else DEGREES
        self.ys = [function.formula(x) for x in function.range]
        self.shares: list[float] = []

    def x(self, share: float) -> float:
        return self.function.range[0] + share * (self.function.range[1] - self.function.range[0])

    def input(self, share: float) -> float:
        return self.task.inputs[0] + share * (self.task.inputs[1] - self.task.inputs[0])

    def output(self, share: float) -> float:
        part = (self.function.formula(self.x(share)) - self.ys[0]) / (self.ys[1] - self.ys[0])
        return self.task.outputs[0] + part * (self.task.outputs[1] - self.task.outputs[0])

    def draw_points(self, board: Board) -> Task:
        """Draw the precision points, and give the task of passing through them."""
        function, count = self.function, self.function.points
        depth = _RADIUS if function.chebyshev else 3.0
        diagram = FIGURE._replace(name="spacing", caption="Precision points", to_scale=False, details=False)
        with board.step_in(diagram):
            ends = [board.point(x, 0) for x in (-_RADIUS, _RADIUS)]
            board.ink(MarkKind.CHORD, *ends)
            with board.aside():
                base, centre = board.rule(*ends), board.point(0, 0)
                circle, above = board.circle(centre, _RADIUS), board.point(0, depth)
            for end, limit in zip(ends, function.range, strict=True):
                board.ink(MarkKind.TAG, end, centre, label=function.unit.stated(limit).strip())
            board.say("Rule a line for the range of {x}.", x=Name("x"))
        board.stated = 1
        with board.step_in(diagram):
            if function.chebyshev:
                board.ink(MarkKind.RING, circle)
                with board.aside():
                    corners = [
                        board.lay_off(board.ray(centre, math.pi * (1 - (n + 0.5) / count)), _RADIUS)
                        for n in range(2 * count)
                    ]
                    feet = [board.meet(base, board.perpendicular(base, corner)) for corner in corners[:count]]
                board.ink(MarkKind.GHOST, *corners, owner="path")
                for corner, foot in zip(corners, feet, strict=False):
                    board.ink(MarkKind.DASHED, board.same(corner), foot)
                board.say(
                    "Draw the circle on it, and in that a regular polygon of {sides} sides, with two of them "
                    "upright. Drop its corners on to the line.",
                    sides=str(2 * count),
                )
            else:
                with board.aside():
                    feet = [board.divide(ends[0], ends[1], n / (count - 1)) for n in range(count)]
                board.say("Divide it into {parts} equal parts.", parts=str(count - 1))
            shares = []
            for n, foot in enumerate(feet, 1):
                board.ink(MarkKind.SPOT, foot)
                board.ink(MarkKind.NUMERAL, foot, above, label=Symbol("x", str(n)))
                shares.append(board.calculate(lambda far: far / (2 * _RADIUS), board.measure(ends[0], foot)))
            self.xs = [board.calculate(self.x, share) for share in shares]
            self.shares = [share.value for share in shares]
            found = [(Symbol("x", str(n)), " = ", self._x(x.value)) for n, x in enumerate(self.xs, 1)]
            board.say("The precision points are {found}.", found=series(found if count < 9 else [*found[:2], "so on"]))
        for n, x in enumerate(self.xs if function.chebyshev and count < 7 else (), 1):
            result = Result(x, function.unit, leeway=0.02)
            board.answers.append(
                Answer("spacing", Symbol("x", str(n)), self._x(x.value), topic="Working", result=result)
            )
        inputs, outputs = tuple(map(self.input, self.shares)), tuple(map(self.output, self.shares))
        if any(map(math.isnan, outputs)):
            raise MechanismError("the function has no value at one of its precision points. Change the range.")
        with board.step_in(diagram) as step:
            board.ink(MarkKind.FOCUS, *ends, passing=True)
            board.say(
                "Spread {x} evenly over the input's range, and {y} over the output's, to find each position.",
                x=Name("x"),
                y=Name("y"),
            )
            rows = [
                (
                    str(n),
                    self._x(x.value),
                    figures(round(function.formula(x.value), 12), 4),
                    DEGREES.measured(one),
                    self.unit.measured(round(other, 12)),
                )
                for n, (x, one, other) in enumerate(zip(self.xs, inputs, outputs, strict=True), 1)
            ]
            step.table = Table("Precision points", ("Position", "x", "y", "Input", "Output"), tuple(rows))
        return self.task._replace(inputs=inputs, outputs=outputs)

    def _x(self, x: float) -> str:
        unit = self.function.unit
        return figures(round(x / unit.size, 12), 4) + unit.symbol

    @property
    def ends(self) -> tuple[float, ...]:
        return tuple(self.input(share) - self.input(self.shares[0]) for share in (0, 1))

    def plot_error(self, check: DefectCheck) -> dict[str, Any]:
        """The output that the linkage gives, less the one that is wanted, in terms of y."""
        board, design, function = check.board, check.design, self.function
        shares, first = np.linspace(0, 1, 241), self.shares[0]
        turns, moves = (
            np.array([own(share) - own(first) for share in shares.tolist()]) for own in (self.input, self.output)
        )
        with np.errstate(all="ignore"):
            pins = check.read({}, check.angles[0].value + turns)[check.general.c]
            places, start = pins.x + 1j * pins.y, complex(*design.cs[0].value)
            hub = complex(*design.d.value) if design.d else 0j
            errors = (
                np.angle((places - hub) / (start - hub) / np.exp(1j * moves))
                if design.d
                else (places - start).real - moves
            )
        errors = errors * (self.ys[1] - self.ys[0]) / (self.task.outputs[1] - self.task.outputs[0])
        xs, met = [self.x(share) for share in shares.tolist()], np.isfinite(errors)
        if not met.any():
            return {"structural_error": None}
        worst = int(np.nanargmax(abs(errors)))
        size, low, high = (
            float(abs(errors[worst])),
            min(0.0, float(np.nanmin(errors))),
            max(0.0, float(np.nanmax(errors))),
        )
        percent = 100 * size / abs(self.ys[1] - self.ys[0])
        window = Point(-9, -5), Point(_WIDTH - 2, _HEIGHT + 1)
        diagram = FIGURE._replace(name="error", caption="Structural error", to_scale=False, window=window)
        left, right = (one / function.unit.size for one in sorted(function.range))
        across = graphs.Axis(-left * _WIDTH / (right - left), (right - left) / _WIDTH)
        up = graphs.upright(2, low, high if high - low > 1e-9 * abs(self.ys[1] - self.ys[0]) else 1.0, height=_HEIGHT)
        graph = graphs.Graph(board, 2, across, up, _HEIGHT)
        with board.step_in(diagram):
            ticks = graphs.multiples(graphs.round_up((right - left) / 6, (1, 2, 5, 10)), left, right)
            graph.rule(
                ("error in ", Name("y")),
                [(tick, figures(tick, 6, pad=False)) for tick in ticks],
                _WIDTH,
                (Name("x"), " (°)" if function.unit is DEGREES else ""),
            )
            graph.curve([x / function.unit.size for x in xs], errors.tolist(), "path")
            for x in self.xs if check.designer.exact else ():
                board.ink(MarkKind.SPOT, graph.spot(across(x.value / function.unit.size), up(0)))
            words = f"at x = {self._x(xs[worst])}, or {figures(percent)}% of the range of y" if percent > 1e-7 else ""
            if not met.all():
                words += ", as far as it turns"
            value = figures(size) if percent > 1e-7 else "0"
            board.answers.append(
                Answer(
                    "error",
                    Symbol("epsilon", "max"),
                    value,
                    words,
                    topic="Running it",
                    result=Result(board.given(size), NUMBER, signless=True, leeway=0.1),
                )
            )
            board.say(
                "Turn the linkage through the whole range, and plot its {y} less the function's. The greatest "
                "error is {error}.",
                y=Name("y"),
                error=f"{value} {words}".strip(),
            )
        rows = [[x, float(error) if good else None] for x, error, good in zip(xs, errors, met, strict=True)]
        return {"structural_error": {"greatest": size, "at": xs[worst], "curve": rows}}
