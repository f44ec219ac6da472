"""The involute of a circle, by its tangents."""

import math
from collections.abc import Callable

from polygon.kernel import Board, Move, Point, Reading
from polygon.kernel.marks import MarkKind
from polygon.kernel.record import Answer, Curve, Diagram
from polygon.kernel.words import OnPaper, ScaleOf, Symbol
from polygon.methods.common.result import Request, Result, WorkedSolution, with_asks
from polygon.problem import Problem
from polygon.problem.text.units import DEGREES


def unwind(
    board: Board, centre: Move[Point], radius: Move[float], angle: Move[float]
) -> tuple[Move[Point], Move[Point]]:
    """Where the string leaves the circle, and its end. It starts on +x, and unwinds anticlockwise."""
    with board.aside():
        radial = board.ray(centre, angle)
        touch = board.lay_off(radial, radius)
        return touch, board.lay_off(
            board.perpendicular(radial, touch), board.calculate(lambda r, t: -r * t, radius, angle)
        )


def tracer(board: Board, radius: Move[float]) -> Callable[[float], complex]:
    """The same construction about the origin, read at any angle."""
    with board.aside():
        end = unwind(board, board.point(0, 0), radius, board.given(0.0, "unwound"))[1]
    return lambda angle: complex(*Reading(given={"unwound": angle})[end])


def construct(problem: Problem, request: Request) -> WorkedSolution:
    board, given, unit = Board(problem.title), problem.subject, problem.units.length
    board.data += [f"base radius {unit.stated(given.radius)}", f"unwound through {DEGREES.stated(given.angle)}"]
    diagram, radius = Diagram("involute", "Involute", unit, real=True, details=False), board.given(given.radius)
    part = given.angle / given.divisions
    with board.step_in(diagram):
        board.ink(MarkKind.POLE, centre := board.point(0, 0, "O"))
        with board.aside():
            circle = board.circle(centre, radius)
        board.ink(MarkKind.CIRCLE, circle, start := board.point(radius, 0, "A"), owner="base")
        board.ink(MarkKind.RING, circle)
        text = "To the scale {scale}, draw the base circle about {o}. The string is wound on it, and ends at {a}."
        board.say(text, scale=ScaleOf("involute"), o=centre, a=start)
    board.stated = 1
    strings = [unwind(board, centre, radius, board.given(part * count)) for count in range(1, given.divisions + 1)]
    with board.step_in(diagram):
        for count, (touch, _) in enumerate(strings, 1):
            board.ink(MarkKind.RAY, centre, board.same(touch))
            board.ink(MarkKind.NUMERAL, touch, centre, label=str(count))
        text = "From {a}, mark off {count} equal arcs of {angle}. Each is {arc} long."
        board.say(
            text,
            a=start,
            count=str(given.divisions),
            angle=DEGREES.stated(part),
            arc=OnPaper(given.radius * part, "involute"),
        )
    with board.step_in(diagram):
        for touch, end in strings:
            board.ink(MarkKind.RAY, touch, last := board.same(end, "P" if end is strings[-1][1] else None))
        board.say(
            "Rule the tangent at each mark, back towards {a}. Step off one arc's length on the first, two on the "
            "second, and so on.",
            a=start,
        )
    with board.step_in(diagram, ["involute"]):
        trace, count = tracer(board, radius), math.ceil(given.angle / 0.004)
        curve = tuple(Point(z.real, z.imag) for z in (trace(given.angle * index / count) for index in range(count + 1)))
        board.ink(MarkKind.TRACE, centre, label=Curve((curve,), None), owner="involute")
        board.ink(MarkKind.SQUARE, touch, centre, last)
        board.ink(MarkKind.DASHED, centre, last)
        board.say("Join the ends. Each tangent is the curve's normal, and its length is the radius of curvature there.")
        with board.aside():
            string, reach = board.measure(board.same(touch), last), board.measure(centre, last)
            pressure = board.measure_angle(board.rule(centre, last), board.rule(centre, touch))
    polar = board.calculate(lambda whole, own: whole - own, given.angle, pressure)
    for letter, move, own, words in (
        ("l", string, unit, "of string"),
        ("r", reach, unit, "from the centre"),
        ("phi", pressure, DEGREES, "pressure angle"),
        ("theta", polar, DEGREES, "from A, about O"),
    ):
        board.answers.append(
            Answer(
                "involute",
                Symbol(letter, "P"),
                own.measured(move.value),
                words,
                result=Result(move, own, signless=True),
            )
        )
    results = {"string": string, "radius": reach, "pressure_angle": pressure, "polar_angle": polar}
    return with_asks(WorkedSolution(board, results, []), problem.asks)
