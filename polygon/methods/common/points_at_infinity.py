"""Joining and crossing where a point may be at infinity, and choosing how much of the plane goes on the paper."""

import math
from collections.abc import Iterable, Sequence
from itertools import chain, count
from typing import TypeAlias, TypeGuard

from polygon.kernel import Circle, Line, Move, Point
from polygon.kernel.arithmetic import PARALLEL
from polygon.kernel.marks import MarkKind
from polygon.kernel.words import OffPaper, Unit
from polygon.methods.position.state import SpaceDiagram

# A point at infinity is held as any line that leads to it.
Spot: TypeAlias = Move[Point] | Move[Line]
Triple: TypeAlias = tuple[float, float, float]

# The shape of the paper that a diagram is likely to get.
_ASPECT = 1.3
# How many times its own size the mechanism's surroundings may be.
_MOST = 2.3
_DIAGONALS = tuple(complex(x, y) / math.sqrt(2) for x in (1, -1) for y in (1, -1))


def finite(spot: Spot | None) -> TypeGuard[Move[Point]]:
    return spot is not None and isinstance(spot.value, Point)


def at_infinity(spot: Spot | None) -> TypeGuard[Move[Line]]:
    return spot is not None and isinstance(spot.value, Line)


def place(point: Move[Point]) -> complex:
    return complex(*point.value)


def way(line: Move[Line]) -> complex:
    return complex(*line.value.direction)


def sine(first: Move[Line], second: Move[Line]) -> float:
    return abs((way(second) / way(first)).imag)


def product(first: Triple, second: Triple) -> tuple[Triple, float]:
    """In homogeneous coordinates, the line of two points or the point of two lines, and how well they fix it."""
    (a, b, c), (d, e, f) = first, second
    x, y, z = b * f - c * e, c * d - a * f, a * e - b * d
    size = math.hypot(x, y, z)
    return ((x / size, y / size, z / size) if size else first), size


def rim(circle: Move[Circle]) -> list[complex]:
    return [complex(*circle.value.centre) + circle.value.radius * side for side in (1, 1j, -1, -1j, *_DIAGONALS)]


def _corners(places: Iterable[complex]) -> list[complex]:
    xs, ys = zip(*((one.real, one.imag) for one in places), strict=True)
    return [complex(min(xs), min(ys)), complex(max(xs), max(ys))]


def _bulk(corners: Sequence[complex]) -> float:
    return max((corners[1] - corners[0]).real / _ASPECT, (corners[1] - corners[0]).imag)


class Plane:
    def __init__(self, space: SpaceDiagram) -> None:
        self.space, self.board = space, space.board
        wheels = [
            mark.on for step in self.board.steps for mark in step.marks if mark.kind in (MarkKind.WHEEL, MarkKind.GEAR)
        ]
        rims = [place(on[0]) + side * on[1].value * (1 + 1j) for on in wheels for side in (1, -1)]
        self._corners, self._drawn = _corners([*map(place, space.at.values()), *rims]), len(self.board.steps)
        self.middle, self.size = sum(self._corners) / 2, max(_bulk(self._corners), space.size / 2)
        self._taken = {*space.mechanism.carriers, *(slider.coincident for slider in space.mechanism.sliders)}

    def fresh(self, wanted: str) -> str:
        """A name that no point has: the one boxes for, or its letter with a number."""
        names = chain([wanted], (f"{wanted[0]}{number}{wanted.count(chr(39)) * chr(39)}" for number in count(1)))
        name = next(name for name in names if name not in self._taken)
        self._taken.add(name)
        return name

    def triple(self, spot: Spot) -> Triple:
        """Homogeneous coordinates, which only serve to judge how well a crossing would be fixed."""
        z, weight = ((place(spot) - self.middle) / self.size, 1.0) if finite(spot) else (way(spot), 0.0)  # type: ignore[arg-type]
        size = math.hypot(abs(z), weight)
        return z.real / size, z.imag / size, weight / size

    def apart(self, first: Spot, second: Spot) -> float:
        """Nearly the distance as a share of the mechanism's size; for far points, the angle between them."""
        return product(self.triple(first), self.triple(second))[1]

    def join(self, first: Spot, second: Spot) -> Move[Line] | None:
        """The line through two points, ruled from the nearer. None is the line at infinity."""
        near, far = sorted((first, second), key=lambda spot: -self.triple(spot)[2])
        if not finite(near):
            return None
        return self.board.rule(near, far) if finite(far) else self.board.parallel(far, near)  # type: ignore[arg-type]

    def cross(self, first: Move[Line] | None, second: Move[Line] | None, name: str | None = None) -> Spot:
        """Where two different lines meet."""
        if first is None or second is None or sine(first, second) <= 2 * PARALLEL:
            line = first or second
            assert line is not None
            return line
        return self.board.meet(first, second, name)

    def foot(self, point: Move[Point], line: Move[Line], name: str | None = None) -> Move[Point]:
        return self.board.meet(self.board.perpendicular(line, point), line, name)

    def frame(
        self,
        caption: str,
        wanted: Sequence[Sequence[complex]] = (),
        *,
        also: tuple[Unit, ...] = (),
        must: Sequence[complex] = (),
    ) -> None:
        """Put a window round the mechanism. Let in each place that is wanted, and then every other point, while the
        mechanism keeps its share of it. The rest, and groups of places, come in if there is paper to spare."""
        board, name, corners, extras = self.board, self.space.diagram.name, _corners([*self._corners, *must]), []
        moves = [move for step in board.steps for move in step.moves if move.diagram == name and not move.inner]
        points = sorted(filter(finite, moves), key=lambda point: abs(place(point) - self.middle))
        singly = ([one] for group in wanted if len(group) <= 8 for one in group)
        for group in chain(wanted, ([place(point)] for point in points)):
            if len(group) == 1 and _bulk(wider := _corners([*corners, *group])) <= _MOST * self.size:
                corners = wider
            else:
                extras.append(group)
        window, *boxes = (self._box(group) for group in chain([corners], extras[:60], singly))
        changes = board.diagrams[name]._replace(
            caption=caption, also=also, window=window, extras=tuple(boxes), whole=self._drawn
        )
        board.diagrams[name] = changes
        for point in points:
            if point.name and point.step and _corners([*corners, place(point)]) != corners:
                near = min(self.space.at.values(), key=lambda other: abs(place(other) - place(point)))
                distance = self.space.units.length.measured(abs(place(near) - place(point)))
                with board.amending(point.step):
                    board.say(
                        "{words}", words=OffPaper(point, (point, f" is off the paper, {distance} from ", near, "."))
                    )

    def _box(self, places: Sequence[complex]) -> tuple[Point, Point]:
        (low, high), margin = _corners(places), 0.04 * self.size
        return Point(low.real - margin, low.imag - margin), Point(high.real + margin, high.imag + margin)
