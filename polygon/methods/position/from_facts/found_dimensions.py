"""What is measured from the finished space diagram: dimensions that were to be found, and places that are asked for."""

import math
from collections.abc import Sequence

from polygon.kernel import Move, Point
from polygon.kernel.marks import MarkKind
from polygon.kernel.record import Answer
from polygon.kernel.words import Name, Span, Symbol, measurement
from polygon.mechanism.dimensions import Dimension
from polygon.mechanism.model import FRAME
from polygon.methods.common.result import Result
from polygon.methods.common.senses import guide_name
from polygon.methods.position.state import SpaceDiagram
from polygon.problem.text.entry import two_points
from polygon.problem.text.units import DEGREES


def measure_found(space: SpaceDiagram, found: Sequence[Dimension]) -> None:
    """A dimension that was found is written in brackets, as a reference dimension is on an engineering drawing."""
    under = space.mechanism.coincident
    found = [one for one in found if not (one.is_angle and one.path[1] in under)]
    space.measured = [one.name for one in found]
    if not found:
        return
    with space.board.step_in(space.diagram):
        space.board.say("Measure what was to be found.")
        for one in found:
            _announce(space, _dimension(space, one))


def _announce(space: SpaceDiagram, answer: Answer) -> None:
    space.board.answers.append(answer)
    verb = " = " if isinstance(answer.symbol, Symbol) else " is "
    lead = (answer.measurement, ", so ") if answer.measurement else ""
    space.board.say(
        "{words}.", words=(lead, answer.symbol, verb, answer.value, " " if answer.sense else "", answer.sense)
    )


def _length(space: SpaceDiagram, value: float) -> str:
    return space.units.length.measured(value if abs(value) > 1e-9 * space.size else 0.0)


def _bracketed(space: SpaceDiagram, kind: MarkKind, start: Move[Point], end: Move[Point], name: str = "") -> None:
    if (length := math.dist(start.value, end.value)) > 1e-9 * space.size:
        number = f"({space.dimension(float(f'{length:.4g}'))})"
        space.board.ink(kind, start, end, label=(Name(name), " = ", number) if name else number)


def _distance(space: SpaceDiagram, name: str, ends: Sequence[str], move: Move[float]) -> Answer:
    paper = measurement(Span(space.at[ends[0]], space.at[ends[1]]), move.value, space.diagram.name)
    result = Result(move, space.units.length, signless=True)
    return Answer(
        space.diagram.name, Symbol("distance", name), _length(space, abs(move.value)), "", paper, result=result
    )


def _angle(space: SpaceDiagram, symbol: object, move: Move[float], how: object) -> Answer:
    value = move.value % math.tau
    size = DEGREES.measured(value if 1e-9 < value < math.tau - 1e-9 else 0.0)
    return Answer(space.diagram.name, symbol, size, how, result=Result(move, DEGREES, turning=True, bearing=True))


def _dimension(space: SpaceDiagram, one: Dimension) -> Answer:
    move, (table, owner, *_) = space.found[one.name], one.path
    if one.is_angle:
        return _angle(space, one.words, move, "anticlockwise")
    if ends := two_points(one.name):
        _bracketed(space, MarkKind.LENGTH, space.at[ends[0]], space.at[ends[1]], one.name if table == "points" else "")
        return _distance(space, one.name, ends, move)
    result = Result(move, space.units.length, signed=True)
    if table == "fixed":
        _coordinate(space, owner, one.name[-1])
        return Answer(space.diagram.name, Symbol(one.name[-1], owner), _length(space, move.value), result=result)
    slider = next(slider for slider in space.mechanism.sliders if one.name.startswith(f"{slider.key}."))
    if slider.guide == FRAME and space.mechanism.fixed:
        point, guide = space.at[next(iter(space.mechanism.fixed))], space.guides[slider]
        with space.board.aside():
            foot = space.board.meet(guide, space.board.perpendicular(guide, point))
        _bracketed(space, MarkKind.DIMENSION, point, foot)
        space.board.ink(MarkKind.STROKE, foot, guide)
    return Answer(space.diagram.name, one.words, _length(space, move.value), result=result)


def _coordinate(space: SpaceDiagram, name: str, axis: str) -> None:
    """Dimension a fixed point from the first other one."""
    board, level, point = space.board, space.direction[FRAME], space.at[name]
    if other := next((space.at[other] for other in space.mechanism.fixed if other != name), None):
        with board.aside():
            corner = board.meet(board.parallel(level, other), board.perpendicular(level, point))
        _bracketed(space, MarkKind.DIMENSION, *((other, corner) if axis == "x" else (corner, point)))


def answer_places(space: SpaceDiagram) -> dict[str, Move[float]]:
    """Measure the angles, positions and distances that are asked for. Gives those distances by name."""
    board, answered = space.board, {answer.symbol: answer for answer in space.board.answers}
    asks = [ask for ask in space.problem.asks if ask.quantity in ("angle", "position", "distance")]
    if fresh := [ask for ask in asks if ask not in answered]:
        with board.step_in(space.diagram):
            board.say("Measure from the diagram.")
            for ask in fresh:
                _announce(space, _place(space, ask))
    with board.aside():
        spans = [two_points(ask.of) for ask in asks if ask.quantity == "distance"]
        return {start + end: board.measure(space.at[start], space.at[end]) for start, end in filter(None, spans)}


def _place(space: SpaceDiagram, ask: Symbol) -> Answer:
    board, link = space.board, space.mechanism.links.get(ask.of)
    if ask.quantity == "position":
        slider = next(
            one for one in space.mechanism.sliders if (one.name, one.guide) == (ask.of, ask.relative_to or FRAME)
        )
        guide, point = space.guides[slider], space.at[slider.point]
        with board.aside():
            travel = board.measure(board.lay_off(guide, 0), point, along=guide)
        board.ink(MarkKind.FOCUS, point, passing=True)
        how = (
            "along ",
            "its guide" if slider.guide == FRAME else guide_name(slider),
            ", from ",
            space.place_name(slider.through),
        )
        return Answer(
            space.diagram.name,
            ask,
            _length(space, travel.value),
            how,
            result=Result(travel, space.units.length, signed=True),
        )
    ends = (link.first, link.second) if link and ask.quantity == "angle" else two_points(ask.of) or ()
    start, end = (space.at[name] for name in ends)
    board.ink(MarkKind.FOCUS, start, end, passing=True)
    with board.aside():
        if ask.quantity == "angle":
            return _angle(space, ask, board.measure_angle(board.rule(start, end)), "anticlockwise from the horizontal")
        return _distance(space, ask.of, ends, board.measure(start, end))
