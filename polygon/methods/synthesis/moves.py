"""Small moves that the procedures of synthesis share."""

import math

from polygon.kernel import Board, Move, Point
from polygon.kernel.marks import MarkKind
from polygon.kernel.words import Symbol, series
from polygon.methods.synthesis.designer import Designer


def pivot(designer: Designer, point: Move[Point]) -> Move[Point]:
    designer.board.ink(MarkKind.PIN, point)
    designer.board.ink(MarkKind.SUPPORT, point)
    return point


def measure_coordinates(board: Board, point: Move[Point]) -> list[Move[float]]:
    with board.aside():
        origin = board.point(0, 0)
        return [board.measure(origin, point, along=board.ray(origin, angle)) for angle in (0, math.pi / 2)]


def coordinates(designer: Designer, point: Move[Point], name: str, topic: str = "Poles") -> list[Move[float]]:
    """A point's, as answers."""
    found = measure_coordinates(designer.board, point)
    for letter, move in zip("xy", found, strict=True):
        designer.answer(Symbol(letter, name), move, designer.unit, topic, signed=True)
    return found


def ink_links(board: Board, a: Move[Point], b: Move[Point], c: Move[Point], d: Move[Point] | None) -> None:
    board.ink(MarkKind.BAR, a, b, owner="crank")
    board.ink(MarkKind.BAR, b, c, owner="coupler")
    if d:
        board.ink(MarkKind.BAR, c, d, owner="rocker")


def draw_linkage(
    designer: Designer,
    a: Move[Point],
    b: Move[Point],
    c: Move[Point],
    d: Move[Point] | None,
    e: Move[Point] | None = None,
) -> None:
    board = designer.board
    ink_links(board, a, b, c, d)
    if e:
        board.ink(MarkKind.PLATE, b, c, e, owner="coupler")
    for pin in (b, c):
        board.ink(MarkKind.PIN, pin)
    board.say("Join {pins}. That is the linkage, in its first position.", pins=series([a, b, c, *filter(None, [d])]))


def sign_of(designer: Designer, number: Move[float]) -> Move[float]:
    """+1 or −1, with zero counted as positive."""
    return designer.board.calculate(lambda x: (x + 1e-200) / abs(x + 1e-200), number)
