"""The numbers of the links, and the two aids that keep count of their centres: the table and the circle diagram."""

import math
from itertools import combinations
from typing import TypeAlias

from polygon.kernel import Move, Point
from polygon.kernel.board import FIGURE
from polygon.kernel.marks import MarkKind
from polygon.kernel.record import Answer, Table
from polygon.kernel.words import Name
from polygon.methods.common.numbering import in_order, ring_numbers
from polygon.methods.common.senses import body_name
from polygon.methods.position.state import SpaceDiagram

# Two links by their numbers, the lower first.
Pair: TypeAlias = tuple[int, int]

TOPIC = "Instant centres"
_CIRCLE = FIGURE._replace(name="circle", caption="Circle diagram", to_scale=False)
_TABLE = FIGURE._replace(name="table", caption="Book-keeping table", to_scale=False)
# With more links than these, the aid would not fit beside the drawing.
_MOST_IN_TABLE, _MOST_IN_CIRCLE = 9, 20


def pair(one: int, other: int) -> Pair:
    return (one, other) if one < other else (other, one)


class CircleDiagram:
    def __init__(self, space: SpaceDiagram) -> None:
        self.space, self.board = space, space.board
        self.bodies = dict(enumerate(in_order(space), 1))
        self.numbers = {body: number for number, body in self.bodies.items()}
        self.pairs: list[Pair] = list(combinations(self.bodies, 2))
        self._corners: dict[int, Move[Point]] = {}
        self._cells: dict[Pair, Move[Point]] = {}
        self._count = 0

    def digits(self, *links: int) -> str:
        return ("," if len(self.bodies) > 9 else "").join(map(str, links))

    def name(self, links: Pair) -> Name:
        return Name("I" + self.digits(*links))

    def link(self, number: int) -> tuple[object, ...]:
        return f"link {number} (", body_name(self.bodies[number]), ")"

    def begin(self) -> None:
        board, space, count = self.board, self.space, len(self.bodies)
        with board.step_in(space.diagram):
            names = ring_numbers(space, self.bodies)
            working = f"{count} × {count - 1} / 2 = {len(self.pairs)}"
            text = (
                "Number the links: {names}. Every two links have one instant centre, so there are {n}({n} − 1)/2 = "
                "{working}."
            )
            board.say(text, names=names, n=Name("n"), working=working)
            board.answers.append(Answer(space.diagram.name, "number", working, topic=TOPIC))
        if count <= _MOST_IN_CIRCLE:
            self._table()
            self._circle()

    def _table(self) -> None:
        board, count = self.board, len(self.bodies)
        drawn = count <= _MOST_IN_TABLE
        with board.step_in(_TABLE if drawn else self.space.diagram) as step:
            board.say("List them in the book-keeping table: under each link, its centres with the links after it.")
            rows = [[self.digits(link, link + row) for link in range(1, count - row + 1)] for row in range(1, count)]
            padded = tuple((*row, *[""] * (count - len(row))) for row in rows)
            step.table = Table("", tuple(map(str, self.bodies)), padded, drawn=True)
            if not drawn:
                board.say(
                    "{rows}.",
                    rows="; ".join(" ".join(filter(None, column)) for column in list(zip(*padded, strict=True))[:-1]),
                )
                return
            for first in self.bodies:
                for second in range(first, count + 1):
                    with board.aside():
                        cell = self._cells[first, second] = board.point(
                            9 * first, -5.2 * (second - first) - (1 if second > first else 0)
                        )
                    board.ink(MarkKind.CELL, cell, label=self.digits(first, second) if second > first else str(first))
            with board.aside():
                ends = board.point(5, -2.9), board.point(9 * count + 4, -2.9)
            board.ink(MarkKind.CHORD, *ends)

    def _circle(self) -> None:
        board, count = self.board, len(self.bodies)
        with board.step_in(_CIRCLE):
            with board.aside():
                middle = board.point(0, 0)
                rim = board.circle(middle, 9.0 + 2 * count)
                places = [
                    board.lay_off(board.ray(middle, math.tau * (0.5 - (n - 0.5) / count)), rim.parents[1])
                    for n in self.bodies
                ]
            board.ink(MarkKind.SWING, rim)
            for number, point in zip(self.bodies, places, strict=True):
                self._corners[number] = board.same(point, str(number))
            board.say(
                "For the circle diagram, space the links round a circle. A line between two of them will stand for "
                "their centre."
            )

    def record(self, links: Pair, *, primary: bool) -> None:
        """In the open step, enter a centre. One that had to be found has a dashed line, with its place in the order."""
        self._count += 1
        owner = None if primary else "found"
        if links in self._cells:
            self.board.ink(MarkKind.TICK, self._cells[links], owner=owner, diagram=_TABLE.name)
        if self._corners:
            label = None if primary or len(self.bodies) > 6 else str(self._count)
            self.board.ink(
                MarkKind.CHORD if primary else MarkKind.DASHED,
                *map(self._corners.__getitem__, links),
                label=label,
                owner=owner,
            )

    def show(self, links: Pair, through: int) -> None:
        """Light up the two known sides of a triangle."""
        for link in links if self._corners else ():
            self.board.ink(MarkKind.FOCUS, self._corners[link], self._corners[through], passing=True)
