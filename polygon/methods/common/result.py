"""What a method hands back: its board, and the moves on it that hold the results."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple

from polygon.errors import ProblemError, nearest, quoted
from polygon.kernel import Board, Line, Move, Point
from polygon.kernel.arithmetic import bearing
from polygon.kernel.record import Answer
from polygon.kernel.words import Symbol, Unit
from polygon.problem.linkage.asks import as_typed


class Vector(NamedTuple):
    """From one point on the board to another, or from the origin; perhaps scaled, and turned 90° anticlockwise."""

    tail: Move[Point] | None
    head: Move[Point]
    times: Move[float] | None = None
    turned: bool = False


class Direction(NamedTuple):
    """The unit vector along a line."""

    line: Move[Line]


class Bearing(NamedTuple):
    """An angle that is reported from 0 up to 2π."""

    angle: Move[float]


class Result(NamedTuple):
    """The moves behind an answer. A sign on it is a turning, or counts along a line, or else means nothing."""

    value: Vector | Move[float]
    unit: Unit
    turning: bool = False
    along: Move[Line] | None = None
    # For a force, whose line has no agreed sense; an angle that is only known to a whole turn; and a count.
    signless: bool = False
    bearing: bool = False
    whole: bool = False
    # For a coordinate or a coefficient, which is positive if it is typed with no sign.
    signed: bool = False
    # The least share by which an answer may be out, where there are no polygons to judge that by.
    leeway: float = 0.04
    # Whether its angle is typed and shown clockwise where no sense is said. The value is anticlockwise all the same.
    clockwise: bool = False
    # Whether the problem states it, where that is not plain from a linkage's drivers and dimensions.
    given: bool = False


class Request(NamedTuple):
    """What is wanted of a method: the points of interest, and whether to leave out what they do not need."""

    points: tuple[str, ...] = ()
    needed: bool = False


class Product(NamedTuple):
    """A text file that a method makes besides its drawing."""

    name: str
    text: str


class WorkedSolution(NamedTuple):
    """The results are the JSON answers with moves in place of numbers, so any reading can fill them in.

    `unlisted` answers are only printed if they are asked for. `others` are whole sets of answers that are as right as
    the board's. `products` go by the ending of their file's name.
    """

    board: Board
    results: Mapping[str, object]
    notes: list[str]
    unlisted: Sequence[Answer] = ()
    others: Sequence[Sequence[Answer]] = ()
    products: Mapping[str, Product] = {}


def with_asks(worked: WorkedSolution, asks: Sequence[Symbol]) -> WorkedSolution:
    """Highlight what is asked for, among answers that go by their own symbols."""
    answers = worked.board.answers
    listed = {answer.symbol for answer in answers}
    answers += [one for one in worked.unlisted if one.symbol in asks and one.symbol not in listed]
    known = [as_typed(one.symbol) for one in (*answers, *worked.unlisted) if isinstance(one.symbol, Symbol)]
    for ask in [ask for ask in asks if as_typed(ask) not in known]:
        raise ProblemError(f"ask: {quoted(as_typed(ask))} is not among the answers. {nearest(as_typed(ask), known)}")
    answers[:] = [answer._replace(asked=answer.symbol in asks) for answer in answers]
    return worked


def filled(result: Any, read: Callable[[Move[Any]], Any] | None = None) -> Any:
    """Put values in place of the moves in some results: the board's own floats, or those of a reading."""

    def value(move: Move[Any]) -> Any:
        return read(move) if read else move.value

    def number(scalar: Any) -> Any:
        return scalar if read else float(scalar) + 0.0

    if isinstance(result, Move):
        return number(value(result))
    if isinstance(result, Vector):
        tail = value(result.tail) if result.tail else (0, 0)
        x, y = (end - start for start, end in zip(tail, value(result.head), strict=True))
        x, y = (x * value(result.times), y * value(result.times)) if result.times else (x, y)
        return [number(part) for part in ((-y, x) if result.turned else (x, y))]
    if isinstance(result, Direction):
        return [number(part) for part in value(result.line).direction]
    if isinstance(result, Bearing):
        return value(result.angle) if read else bearing(value(result.angle))
    if isinstance(result, Mapping):
        return {key: filled(item, read) for key, item in result.items()}
    return [filled(item, read) for item in result] if isinstance(result, list) else result
