"""Graphical differentiation by the pole method.

A chord of a smooth curve is parallel to its tangent near the chord's middle. The parallel to it through a pole cuts
the upright axis at a height in proportion to that slope, and this is carried across to the middle of the interval.
"""

from itertools import pairwise
from typing import NamedTuple

from polygon.kernel import Board, Move, Point
from polygon.kernel.marks import MarkKind
from polygon.kernel.record import Answer, Curve
from polygon.kernel.words import Name, Unit, figures
from polygon.methods.common import graphs
from polygon.methods.common.result import WorkedSolution
from polygon.problem.displacement_table import DisplacementTable

_SECONDS = Unit("s", 1.0)
# How many intervals of each curve have a step of their own.
_IN_FULL = 2
_FARTHEST = 27.0


class _Stage(NamedTuple):
    graph: graphs.Graph
    points: list[Move[Point]]


class _Differentiation:
    def __init__(self, motion: DisplacementTable) -> None:
        self.motion, self.board = motion, Board(motion.title)
        self.diagram = graphs.diagram("graphs", "Graphical differentiation")
        span = motion.times[-1] - motion.times[0]
        per_mm = graphs.round_up(span / 106, (1, 1.25, 1.5, 2, 2.5, 3, 4, 5, 6, 8, 10))
        self.across, self.width = graphs.Axis(-motion.times[0] / per_mm, per_mm), span / per_mm
        step = graphs.round_up(14 * per_mm, (1, 2, 5, 10))
        times = graphs.multiples(step, motion.times[0], motion.times[-1])
        self.ticks = [(time, figures(time, 6, pad=False)) for time in times]

    def _rule(self, graph: graphs.Graph) -> str:
        """Draw a row's axes, and give its scale in words."""
        symbol, unit = self.motion.symbols[graph.row], self.motion.units[graph.row]
        under = (Name("t"), " (s)") if graph.row == 2 else None
        # The first row has its own times, so that it can stand alone as the question.
        ticks = (
            self.ticks
            if graph.row
            else [(time, (f"{name}\u00a0s" if index else "")) for index, (time, name) in enumerate(self.ticks)]
        )
        graph.rule((symbol, f" ({unit.symbol})"), ticks, self.width, under, on_right=True, numbered=not graph.row)
        scale = f"1\u00a0mm = {figures(graph.up.per_mm, 4, pad=False)}\u00a0{unit.symbol}"
        self.board.answers.append(Answer(self.diagram.name, ("scale of ", symbol), scale, topic="Scales"))
        return scale

    def displacement(self) -> _Stage:
        board, motion = self.board, self.motion
        values = [place / motion.units[0].size for place in motion.places]
        graph = graphs.Graph(board, 0, self.across, graphs.upright(0, min(values), max(values)))
        with board.step_in(self.diagram):
            time = f"1\u00a0mm = {_SECONDS.stated(self.across.per_mm)}"
            board.answers.append(Answer(self.diagram.name, ("scale of ", Name("t")), time, topic="Scales"))
            scale = self._rule(graph)
            points = [
                graph.spot(self.across(time), graph.up(value)) for time, value in zip(motion.times, values, strict=True)
            ]
            self._join(graph, points)
            board.say(
                "Plot {symbol} against time, with {time} across and {scale} upwards. Join the points by chords.",
                symbol=motion.symbols[0],
                time=time,
                scale=scale,
            )
        return _Stage(graph, points)

    def _join(self, graph: graphs.Graph, points: list[Move[Point]]) -> None:
        for point in points:
            self.board.ink(MarkKind.SPOT, point, owner="path", diagram=self.diagram.name)
        self.board.ink(
            MarkKind.CURVE, graph.spot(0, 0), label=Curve((tuple(point.value for point in points),), None), owner="path"
        )
        if self.motion.true and graph.row:
            times, values = self.motion.true[0], self.motion.true[graph.row]
            graph.curve(
                times,
                [value / self.motion.units[graph.row].size for value in values],
                "osculating",
                MarkKind.DASHED_CURVE,
            )

    def derive(self, above: _Stage) -> _Stage:
        board, motion, row = self.board, self.motion, above.graph.row + 1
        slopes = [(b.value.y - a.value.y) / (b.value.x - a.value.x) for a, b in pairwise(above.points)]
        low, high = min(0.0, *slopes), max(0.0, *slopes)
        # The pole distance is the longest that fits and gives a round scale.
        rate = above.graph.up.per_mm * motion.units[row - 1].size / motion.units[row].size / self.across.per_mm
        per_mm = graphs.round_up(rate / min(_FARTHEST, (graphs.HEIGHT - 1) / max(high - low, 1e-9)))
        distance = rate / per_mm
        graph = graphs.Graph(board, row, self.across, graphs.upright(row, low * rate, high * rate, per_mm))
        with board.step_in(self.diagram):
            scale = self._rule(graph)
            with board.aside():
                origin = graph.spot(0, graph.up.zero)
                level = board.ray(origin, 0)
                axis = board.perpendicular(level, origin)
            pole = board.lay_off(board.parallel(level, origin), -distance, f"P{row}")
            board.say(
                "Take a pole {pole} on the new axis of time, {distance} mm to the left. The scale of {symbol} is "
                "then that of {before}, over that of time and the pole distance: {scale}.",
                pole=pole,
                distance=figures(distance),
                symbol=motion.symbols[row],
                before=motion.symbols[row - 1],
                scale=scale,
            )
            board.answers.append(
                Answer(self.diagram.name, ("pole distance of ", pole), f"{figures(distance)}\u00a0mm", topic="Scales")
            )

        def carry(first: Move[Point], second: Move[Point]) -> Move[Point]:
            with board.aside():
                chord, middle = board.rule(first, second), board.divide(first, second, 0.5)
                cut = board.meet(board.parallel(chord, pole), axis)
                point = board.meet(board.parallel(level, cut), board.perpendicular(level, middle))
            for ends in ((pole, cut), (cut, point)):
                board.ink(MarkKind.RAY, *ends, diagram=self.diagram.name)
            board.ink(MarkKind.RAY, middle, point, diagram=self.diagram.name, passing=True)
            return point

        chords, points = list(pairwise(above.points)), []
        for number, ends in enumerate(chords[:_IN_FULL], 1):
            with board.step_in(self.diagram):
                points.append(carry(*ends))
                board.ink(MarkKind.FOCUS, *ends, passing=True, diagram=self.diagram.name)
                board.ink(MarkKind.FOCUS, points[-1], passing=True, diagram=self.diagram.name)
                height = points[-1].value.y - graph.up.zero
                board.say(
                    "Through {pole}, draw a parallel to chord {number}. It cuts the upright axis at {height} mm, so "
                    "{symbol} = {value}. Carry that height across to under the middle of the chord.",
                    pole=pole,
                    number=str(number),
                    height=figures(round(height, 6)),
                    symbol=motion.symbols[row],
                    value=motion.units[row].measured(round(height, 6) * per_mm * motion.units[row].size),
                )
        with board.step_in(self.diagram):
            points += [carry(*ends) for ends in chords[_IN_FULL:]]
            self._join(graph, points)
            board.say("Do the same for the other chords, and join the points.")
            if motion.true:
                board.say("The dashed curve is what the polygons give.")
        return _Stage(graph, points)

    def read(self, stage: _Stage) -> list[dict[str, Move[float]]]:
        """Measure each point of a row."""
        board, row, found = self.board, stage.graph.row, []
        unit, zero = self.motion.units[row], stage.graph.spot(self.across.zero, stage.graph.up.zero)
        with board.aside():
            level = board.ray(zero, 0)
            scales = (level, self.across.per_mm), (board.perpendicular(level, zero), stage.graph.up.per_mm * unit.size)
            for point in stage.points:
                time, value = (
                    board.calculate(lambda a, b: a * b, board.measure(zero, point, along=line), k) for line, k in scales
                )
                found.append({"time": time, "value": value})
        for word, pick in (("greatest ", max), ("least ", min)):
            peak = pick(found, key=lambda one: round(one["value"].value / scales[1][1], 6))
            size = peak["value"].value if abs(peak["value"].value) > 1e-6 * scales[1][1] else 0.0
            when = ("at ", Name("t"), f" = {_SECONDS.measured(peak['time'].value)}")
            board.answers.append(
                Answer(self.diagram.name, (word, self.motion.symbols[row]), unit.measured(size), when, topic="Measured")
            )
        return found


def differentiate(motion: DisplacementTable) -> WorkedSolution:
    work = _Differentiation(motion)
    work.board.data += motion.data
    velocity = work.derive(work.displacement())
    acceleration = work.derive(velocity)
    return WorkedSolution(
        work.board, {"velocity": work.read(velocity), "acceleration": work.read(acceleration)}, list(motion.notes)
    )
