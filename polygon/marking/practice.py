"""A polygon that a student constructs on a screen, one move at a time. Places are complex numbers, in SI units.

A move is kept if it is any of the right next ones, and is then trued, so that no error builds up. The marker says what
is wrong with a point that is not.
"""

import cmath
import math
from collections.abc import Iterator, Sequence
from itertools import combinations
from typing import Any, NamedTuple

from polygon.errors import ConstructionError, PolygonError
from polygon.kernel import Board, Line, Move, Point
from polygon.kernel.record import RecordedStep
from polygon.kernel.words import Name, phrase
from polygon.marking.judging.points import judge_work
from polygon.marking.judging.wording import hint
from polygon.marking.marker.diagnosis import Fault
from polygon.marking.marker.drawn import Polygon, Work
from polygon.marking.marker.key import Goal, Key, place
from polygon.methods.common.senses import sense_words, turning
from polygon.methods.polygons.terms import DrawnTerm
from polygon.problem.text.units import DEGREES

# A typed length may be out by this share, and a typed angle by this much.
_LENGTH, _ANGLE = 0.03, math.radians(1.5)
# In millimetres of paper: points nearer than this are one, and a point may always be out by this much.
_SAME, _NEAR = 0.02, 0.3


class BoardPoint(NamedTuple):
    diagram: str
    at: complex


class Ray(NamedTuple):
    """A line from a point. `name` says what it is, for those who cannot see it."""

    diagram: str
    at: complex
    way: complex
    name: object = ""


class Due(NamedTuple):
    """A right move: a line, or a point. It is for one vector of a goal, or else for an image."""

    made: Ray | BoardPoint
    goal: Goal
    drawn: DrawnTerm | None = None
    tail: complex = 0j


class RefusedError(PolygonError):
    """A move is not a right one. The message says why, and gives no answer away."""


def _unit(vector: complex) -> complex:
    return vector / abs(vector)


def _vector(drawn: DrawnTerm) -> complex:
    return complex(place(drawn.head.value) - place(drawn.tail.value))


class Practice:
    """`scales` are each polygon's SI units to a millimetre of paper."""

    def __init__(self, key: Key, scales: dict[str, float]) -> None:
        self.key, self.scales = key, scales
        self.spots = [BoardPoint(name, 0j) for name in dict.fromkeys(goal.diagram for goal in key.needed)]
        self.rays: list[Ray] = []
        self.laid: list[Due] = []
        self.done: list[Goal] = []
        self._finish()

    def has(self, made: Ray | BoardPoint) -> bool:
        return any(self._agree(made, one) for one in (self.rays if isinstance(made, Ray) else self.spots))

    def _agree(self, one: Ray | BoardPoint, other: Ray | BoardPoint, within: float = 0.0, turn: float = 1e-6) -> bool:
        if one.diagram != other.diagram or abs(one.at - other.at) > within + _SAME * self.scales[one.diagram]:
            return False
        return not (isinstance(one, Ray) and isinstance(other, Ray)) or abs((one.way / other.way).imag) < turn

    def ready(self) -> list[Goal]:
        """The points that are still to find, and rest only on those that have been found."""
        left = [goal for goal in self.key.needed if goal not in self.done]
        return [goal for goal in left if not any(one is not goal and self.key.follows(goal, one) for one in left)]

    def _finish(self) -> None:
        while found := [
            goal for goal in self.ready() if self.has(BoardPoint(goal.diagram, place(goal.fix.point.value)))
        ]:
            self.done += found

    def due(self) -> list[Due]:
        """Every right move that can be made now, with the one that a teacher would make first."""
        return [one for goal in self.ready() for one in self._moves(goal) if not self.has(one.made)]

    def _moves(self, goal: Goal) -> Iterator[Due]:
        diagram, end = goal.diagram, complex(place(goal.fix.point.value))
        ends = [complex(place(one.value)) for one in goal.fix.base]
        for start in [start for start in ends if not self._agree(BoardPoint(diagram, start), BoardPoint(diagram, end))]:
            yield Due(Ray(diagram, start, _unit(end - start), phrase("towards {point}", point=goal.fix.point)), goal)
            yield Due(BoardPoint(diagram, end), goal, tail=start)
        for start, other in (ends, ends[::-1]) if ends and ends[0] != ends[1] else ():
            yield Due(Ray(diagram, start, _unit(other - start), "along the image's base"), goal)
        chains = [list(self._along(goal, chain)) for chain in goal.fix.chains]
        # Once one order has gone some way, the moves that go on with it come before those of another.
        for moves in chains:
            yield from [one for depth, one in moves if depth == moves[0][0]]
        if len(chains) == 2:
            yield Due(BoardPoint(diagram, end), goal)
        yield from (one for moves in chains for _, one in moves)

    def _along(self, goal: Goal, chain: Sequence[DrawnTerm]) -> Iterator[tuple[int, Due]]:
        """A chain's known vectors may be added in any order. Each move comes with how many are laid before it."""
        diagram, start = goal.diagram, complex(place(chain[0].tail.value))
        known = [one for one in chain if one.term.size and abs(_vector(one)) > _SAME * self.scales[diagram]]
        for count in range(len(known), -1, -1):
            for before in combinations(known, count):
                corner = start + sum(map(_vector, before))
                rest = [one for one in known if one not in before] or [one for one in chain if not one.term.size]
                for drawn in rest if self.has(BoardPoint(diagram, corner)) else ():
                    way = place(drawn.locus.value.direction)
                    yield count, Due(Ray(diagram, corner, way, drawn.term.direction), goal, drawn)
                    if drawn.term.size:
                        yield count, Due(BoardPoint(diagram, corner + _vector(drawn)), goal, drawn, corner)

    def is_spent(self, ray: Ray) -> bool:
        """Whether a line has done its work for now."""
        wanted = [one.made for goal in self.ready() for one in self._moves(goal) if isinstance(one.made, Ray)]
        ends = [
            one.made.at for one in self.due() if isinstance(one.made, BoardPoint) and one.made.diagram == ray.diagram
        ]
        leads = any(abs(((end - ray.at) / ray.way).imag) < _SAME * self.scales[ray.diagram] for end in ends)
        return not (leads and any(self._agree(ray, one) for one in wanted))

    def keep(self, due: Due) -> Due:
        if isinstance(due.made, Ray):
            self.rays.append(due.made)
        else:
            self.spots.append(due.made)
        self.laid.append(due)
        self._finish()
        return due

    def rule(self, through: BoardPoint, way: complex) -> Due:
        ray, lines = Ray(through.diagram, through.at, way), [one for one in self.due() if isinstance(one.made, Ray)]
        for due in lines:
            if self._agree(ray, due.made, turn=_ANGLE):
                return self.keep(due._replace(made=due.made._replace(way=_alike(due.made, way))))  # type: ignore[call-arg]
        if self.has(ray):
            raise RefusedError("That line is there already.")
        for due in [one for one in lines if one.drawn and one.made.diagram == through.diagram]:
            if self._agree(ray._replace(at=due.made.at), due.made):
                raise self._refusal("wrong-start", due, through)
        for due in [one for one in lines if one.drawn]:
            if self._agree(ray._replace(way=1j * way), due.made):
                raise self._refusal("wrong-direction", due)
        raise RefusedError("That line is not one that the next step needs. Which vector comes next, and from where?")

    def _refusal(self, kind: str, due: Due, start: BoardPoint | None = None) -> RefusedError:
        assert due.drawn is not None
        symbol, points = due.drawn.term.symbol, [goal.fix.point for goal in self.done] + [due.goal.earlier[0]]
        own = (one for one in points if start and self._agree(BoardPoint(one.diagram or "", place(one.value)), start))
        other: Any = next(own, "that corner")
        return RefusedError(hint(self.key, Fault(kind, due.goal.diagram, due.goal.symbol, symbol, symbol, other=other)))

    def lay_off(self, ray: Ray, length: float) -> Due:
        spot, scale = BoardPoint(ray.diagram, ray.at + length * ray.way), self.scales[ray.diagram]
        points = [one for one in self.due() if isinstance(one.made, BoardPoint) and (one.drawn or one.goal.fix.base)]
        own = [
            one
            for one in points
            if one.made.at != one.tail
            and self._agree(ray, Ray(one.made.diagram, one.tail, _unit(one.made.at - one.tail)))
        ]
        for due in own:
            if self._agree(spot, due.made, _LENGTH * abs(length) + _NEAR * scale):
                return self.keep(due)
        if not own:
            raise RefusedError("No known length is left to lay off along that line. A crossing finds an unknown one.")
        raise RefusedError(self._fault(own[0], spot))

    def _fault(self, due: Due, spot: BoardPoint) -> str:
        polygons: dict[str, Polygon] = {}
        for name, scale in self.scales.items():
            points = {goal.name: place(goal.fix.point.value) / scale for goal in self.done if goal.diagram == name}
            parts = {due.drawn.locus: (spot.at - due.tail) / scale} if due.drawn and name == spot.diagram else {}
            points |= {due.goal.name: spot.at / scale} if name == spot.diagram and not due.drawn else {}
            polygons |= {name: Polygon(points, parts, scale, True)} if points or parts else {}
        faults = judge_work(self.key, Work(polygons, printed=True), inferred=True)[1].faults
        # On a screen the scale is set, and cannot be the fault.
        named = [fault for fault in faults if fault.kind not in ("scale", fault.vague)]
        start = [str(one.name) for one in due.goal.fix.base if place(one.value) == due.tail]
        symbol = (
            due.drawn.term.symbol if due.drawn else self.key.polygons[spot.diagram].symbol(due.goal.name, *start[:1])
        )
        return hint(self.key, named[0] if named else Fault("wrong-length", spot.diagram, symbol, symbol, symbol))

    def cross(self, first: Ray, second: Ray) -> Due:
        if first.diagram != second.diagram:
            raise RefusedError("Those lines are in different polygons.")
        board = Board()
        try:
            with board.aside():
                spot = BoardPoint(first.diagram, place(board.meet(_line(board, first), _line(board, second)).value))
        except ConstructionError:
            raise RefusedError("Those lines are parallel, so they do not cross.") from None
        for due in self.due():
            if isinstance(due.made, BoardPoint) and not due.drawn and self._agree(spot, due.made):
                return self.keep(due)
        raise RefusedError("Those two lines do not find a new point. Cross the two whose lengths are unknown.")

    def nudge(self) -> object:
        """What to think about next, with no numbers."""
        made, goal, drawn, _ = self.due()[0]
        if drawn and isinstance(made, Ray):
            return phrase("{why} Draw the line that it lies along.", why=drawn.term.why)
        if drawn:
            return phrase("Work out the size of {symbol}, and lay it off in its sense.", symbol=drawn.term.symbol)
        if goal.fix.base:
            text = "{name} is on a link whose ends are found, so {point} is on its image, which has the link's shape."
            return phrase(text, name=Name(goal.name), point=goal.fix.point)
        return phrase("{point} lies on both of the lines whose lengths are unknown.", point=goal.fix.point)

    def recipe(self) -> object:
        """The next move, with any number that its tool needs."""
        made, goal, drawn, tail = self.due()[0]
        if isinstance(made, BoardPoint):
            size = self.key.polygons[goal.diagram].unit.measured(abs(made.at - tail))
            way = sense_words((made.at - tail).real, (made.at - tail).imag)
            return f"Lay off {size}, {way}." if drawn or goal.fix.base else "Cross the two lines."
        if drawn:
            return "Draw a line ", drawn.term.direction, "."
        start, end = sorted(goal.fix.base, key=lambda one: abs(place(one.value) - made.at))
        turn = cmath.phase(made.way / (place(end.value) - made.at))
        angle = ""
        if abs(math.sin(turn)) > 1e-6:
            angle = f", and turn {DEGREES.measured(abs(turn))} {turning(turn)} from that line"
        return "Join ", start, " to ", end, angle, "."

    def step(self) -> RecordedStep | None:
        """The step of the worked solution that makes the next move."""
        _, goal, drawn, _ = self.due()[0]
        return (drawn.locus if drawn else goal.fix.point).step


def _alike(ray: Ray | BoardPoint, way: complex) -> complex:
    """A line's own direction, in the sense that the student gave it."""
    assert isinstance(ray, Ray)
    return ray.way * math.copysign(1, (way / ray.way).real)


def _line(board: Board, ray: Ray) -> Move[Line]:
    start: Move[Point] = board.point(ray.at.real, ray.at.imag)
    return board.ray(start, cmath.phase(ray.way))
