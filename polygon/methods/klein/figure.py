"""Velocities or accelerations that are read off the space diagram itself."""

from polygon.kernel import Move, Point
from polygon.kernel.marks import MarkKind
from polygon.kernel.record import Answer
from polygon.kernel.words import Phrase, Span, Symbol, Unit, measurement
from polygon.methods.common.rates import Rates
from polygon.methods.common.result import Vector
from polygon.methods.position.state import SpaceDiagram


class KleinFigure(Rates):
    """Rates as lengths on the space diagram. A point's is the line from the pole to its image, times a factor,
    and for a triangle turned a quarter turn anticlockwise."""

    def __init__(
        self, space: SpaceDiagram, pole: Move[Point], factor: Move[float], speeds: Rates | None, turned: bool
    ) -> None:
        super().__init__(space, speeds)
        self.pole, self.factor, self.turned = pole, factor, turned
        self.at = dict.fromkeys(space.mechanism.fixed, pole)
        self.reading = Unit(self.unit.symbol, self.unit.size / abs(factor.value)) if factor.value else None

    def vector(self, point: str, start: str = "") -> Vector | None:
        if point not in self.at:
            return None
        return Vector(self.at[start] if start else self.pole, self.at[point], self.factor, self.turned)

    def measure(self, point: str, start: str = "") -> Answer:
        vector = self.vector(point, start)
        assert vector is not None
        ends = (vector.tail, vector.head) if self.turned else (vector.head, vector.tail)
        return self.of_vector(self.symbol(point, start), vector, self.paper(*ends))

    def paper(self, start: Move[Point] | None, end: Move[Point] | None) -> Phrase:
        assert start is not None
        assert end is not None
        length = self.board.measure(start, end).value
        self.board.ink(MarkKind.FOCUS, start, end, passing=True)
        return measurement(Span(start, end), length if length > 1e-11 * self.space.size else 0.0, self.diagram.name)

    def relative(self, asked: Symbol) -> None:
        with self.board.step_in(self.diagram):
            self.announce(self.measure(asked.of, asked.relative_to))
