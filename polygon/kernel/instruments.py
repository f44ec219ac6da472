"""The simple moves, and their recording."""

import math
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, TypeAlias, TypeVar

from polygon.errors import ConstructionError
from polygon.kernel import geometry
from polygon.kernel.arithmetic import FLOATS, Scalar
from polygon.kernel.geometry import Circle, Line, Point
from polygon.kernel.record import Move, RecordedStep
from polygon.kernel.words import Corner

T = TypeVar("T")
Number: TypeAlias = Move[float] | float
Locus: TypeAlias = Move[Line] | Move[Circle]
Label: TypeAlias = str | Corner | None

SIDES = {"left": 1, "right": -1, "ahead": 1, "behind": -1}


class NoCrossingError(ConstructionError):
    """Two loci do not meet in a point. The gap is as `geometry.gap` gives it."""

    def __init__(self, first: Locus, second: Locus) -> None:
        self.loci = first, second
        self.gap = geometry.gap(first.value, second.value)
        if isinstance(first.value, Line) and isinstance(second.value, Line):
            super().__init__("The two lines are parallel, so they do not meet in a point.")
        elif self.gap:
            super().__init__(f"The two loci do not meet: they miss by {abs(self.gap):.3g}.")
        else:
            super().__init__("The two circles are the same one, so they do not meet in a point.")


class Instruments:
    """Ruler, compass, set square, protractor and slide rule. Each call appends one move."""

    def __init__(self) -> None:
        self.moves: list[Move[Any]] = []
        # A forgiving board records NaN where loci miss, so that other choices can be tried on its record.
        self.forgiving = False
        self._step: RecordedStep | None = None
        self._aside = False
        self._inner = False
        self._renaming: Callable[[str], Label] | None = None

    @contextmanager
    def aside(self) -> Iterator[None]:
        """Work on scrap paper: the moves are recorded, and not drawn."""
        before, self._aside = self._aside, True
        try:
            yield
        finally:
            self._aside = before

    def given(self, value: float, name: str | None = None) -> Move[float]:
        """A number that the problem gives. A named one can be changed in a replay.

        Parameters:
            value: Any finite number.
            name: What a replay calls it.
        """
        if isinstance(value, bool) or not isinstance(value, int | float) or not math.isfinite(value):
            raise ConstructionError("A given value must be a finite number.")
        return self._append("given", None, (), value, name)

    def calculate(self, formula: Callable[..., Scalar], *numbers: Number) -> Move[float]:
        """Arithmetic on measurements. The formula may use + − * / ** and abs, and must not branch.

        Parameters:
            formula: A function of as many numbers as follow it.
            numbers: Plain numbers, or moves that give numbers.
        """
        parents = tuple(map(self._number, numbers))
        try:
            value = formula(*[parent.value for parent in parents])
        except ZeroDivisionError:
            raise ConstructionError("A calculation divides by a length of zero.") from None
        if not isinstance(value, int | float) or not (math.isfinite(value) or self.forgiving):
            raise ConstructionError("A calculation must give a finite real number.")
        return self._append("calculate", lambda n, *values: formula(*values), parents, value, None)

    def point(self, x: Number, y: Number, name: Label = None) -> Move[Point]:
        """Place a given point.

        Parameters:
            x, y: Its coordinates, with x right and y up.
            name: A letter for the point. With none it is not labelled.
        """
        return self._make("point", geometry.place, self._number(x), self._number(y), name=name)

    def same(self, point: Move[Point], name: Label = None) -> Move[Point]:
        """Name another point that lies on this one.

        Parameters:
            point: The point that it lies on.
            name: A letter for the point. With none it is not labelled.
        """
        return self._make("same", geometry.same, checked(Point, point), name=name)

    def rule(self, start: Move[Point], towards: Move[Point]) -> Move[Line]:
        """Rule the line from one point through another.

        Parameters:
            start: The line's origin.
            towards: The point that it is ruled through.
        """
        return self._make("rule", geometry.rule, checked(Point, start), checked(Point, towards))

    def ray(self, start: Move[Point], angle: Number) -> Move[Line]:
        """Rule a line from a point, at an angle in radians anticlockwise from +x.

        Parameters:
            start: The line's origin.
            angle: Its direction.
        """
        return self._make("ray", geometry.ray, checked(Point, start), self._number(angle))

    def turn(self, line: Move[Line], angle: Number) -> Move[Line]:
        """Lay off an angle, anticlockwise from a line, at its origin.

        Parameters:
            line: The line to turn from.
            angle: In radians.
        """
        return self._make("turn", geometry.turn, checked(Line, line), self._number(angle))

    def copy_angle(self, first: Move[Line], second: Move[Line], onto: Move[Line]) -> Move[Line]:
        """Lay off from a line, at its origin, the angle from the first line to the second.

        Parameters:
            first, second: The two sides of the angle.
            onto: The line to lay it off from.
        """
        return self._make("copy_angle", geometry.copy_angle, *(checked(Line, x) for x in (onto, first, second)))

    def parallel(self, line: Move[Line], through: Move[Point]) -> Move[Line]:
        """The parallel through a point, which may be in another diagram.

        Parameters:
            line: The line to copy the direction of.
            through: The new line's origin.
        """
        return self._make("parallel", geometry.parallel, checked(Point, through), checked(Line, line))

    def perpendicular(self, line: Move[Line], through: Move[Point]) -> Move[Line]:
        """The perpendicular through a point. It points to the line's left.

        Parameters:
            line: The line to be square to.
            through: The new line's origin.
        """
        return self._make("perpendicular", geometry.perpendicular, checked(Point, through), checked(Line, line))

    def circle(
        self, centre: Move[Point], radius: Number | None = None, *, through: Move[Point] | None = None
    ) -> Move[Circle]:
        """Swing the compass, set to a radius or to reach a point.

        Parameters:
            centre: Where the compass stands.
            radius: What it is set to.
            through: A point to reach, in place of a radius.
        """
        if through is not None and radius is None:
            radius = self.measure(centre, through)
        elif through is not None or radius is None:
            raise ConstructionError("A circle needs either a radius or a point to pass through.")
        size = self._number(radius)
        if size.value < 0:
            raise ConstructionError("A circle's radius cannot be negative.")
        return self._make("circle", geometry.circle, checked(Point, centre), size)

    def lay_off(self, line: Move[Line], length: Number, name: Label = None) -> Move[Point]:
        """Mark a length along a line from its origin; a negative one goes backwards.

        Parameters:
            line: The line to measure along.
            length: A plain number, or a move that gives one.
            name: A letter for the point. With none it is not labelled.
        """
        return self._make("lay_off", geometry.lay_off, checked(Line, line), self._number(length), name=name)

    def meet(
        self, first: Locus, second: Locus, name: Label = None, *, side: str | Move[float] | None = None
    ) -> Move[Point]:
        """Mark where two loci cross.

        Two circles need side 'left' or 'right', looking from the first centre to the second. A line and a
        circle need 'ahead' or 'behind', along the line. A given number, +1 or −1, does for either.

        Parameters:
            first, second: Lines or circles.
            name: A letter for the point. With none it is not labelled.
            side: Which of two crossings to take.
        """
        first, second = checked(Line | Circle, first), checked(Line | Circle, second)
        if isinstance(first.value, Circle) and isinstance(second.value, Line):
            first, second = second, first
        if isinstance(second.value, Line):
            operation: Callable[..., Point] = geometry.meet_lines
            parents: tuple[Move[Any], ...] = (first, second)
        else:
            straight = isinstance(first.value, Line)
            words = ("ahead", "behind") if straight else ("left", "right")
            if not isinstance(side, Move):
                if side is None or side not in words:
                    raise ConstructionError(f"These loci meet twice: say side={words[0]!r} or {words[1]!r}.")
                side = self.given(SIDES[side])
            operation = geometry.meet_line_circle if straight else geometry.meet_circles
            parents = (first, second, side)
        value = operation(FLOATS, *(parent.value for parent in parents))
        if math.isnan(value.x) and not self.forgiving:
            raise NoCrossingError(first, second)
        return self._append("meet", operation, parents, value, name)

    def measure(self, start: Move[Point], end: Move[Point], along: Move[Line] | None = None) -> Move[float]:
        """The distance between two points, or its signed part along a line.

        Parameters:
            start, end: The two points.
            along: The line to measure along.
        """
        if along is None:
            return self._make("measure", geometry.distance, checked(Point, start), checked(Point, end))
        return self._make("measure", geometry.along, checked(Point, start), checked(Point, end), checked(Line, along))

    def measure_angle(self, first: Move[Line], second: Move[Line] | None = None) -> Move[float]:
        """The angle from +x to a line, or from one line to another, between −π and π.

        Parameters:
            first: The line to measure, or to measure from if there is a second.
            second: The line to measure to.
        """
        if second is None:
            return self._make("measure_angle", geometry.bearing, checked(Line, first))
        return self._make("measure_angle", geometry.angle, checked(Line, first), checked(Line, second))

    def _number(self, number: Number) -> Move[float]:
        return checked(int | float, number) if isinstance(number, Move) else self.given(number)

    def _make(self, kind: str, operation: Callable[..., T], *parents: Move[Any], name: Label = None) -> Move[T]:
        return self._append(kind, operation, parents, operation(FLOATS, *[p.value for p in parents]), name)

    def _append(
        self, kind: str, operation: Callable[..., T] | None, parents: tuple[Move[Any], ...], value: T, name: Label
    ) -> Move[T]:
        for parent in parents:
            if parent.index >= len(self.moves) or self.moves[parent.index] is not parent:
                raise ConstructionError("A move can only use points and lines of its own board.")
        step = None if self._aside else self._step
        if self._renaming and kind != "given":
            name = self._renaming(name) if isinstance(name, str) else None
        if step is None and not self._aside and isinstance(value, tuple):
            raise ConstructionError("Every drawn move needs its reason: put it inside 'with board.step(...)'.")
        # A move lies in the diagram of the point or line that it starts from.
        diagram = (parents[0].diagram if parents and kind != "point" else None) or (step.diagram if step else None)
        move = Move(len(self.moves), kind, operation, parents, value, step, diagram, name, self._inner)
        self.moves.append(move)
        if step is not None:
            step.moves.append(move)
        return move


def checked(kind: Any, move: T) -> T:
    if not isinstance(move, Move) or not isinstance(move.value, kind):
        wanted = {Point: "a point", Line: "a line", Line | Circle: "a line or circle"}.get(kind, "a number")
        raise ConstructionError(f"This move needs {wanted} made on the board, and was given {move!r}.")
    return move
