"""The method of false position, for a group that no dyad solves.

One rate is guessed, and the polygon is sketched as far as the part that closes the chain. The sketch changes evenly
with the guess, so two guesses give a line of false positions. The closing part's own line cuts it at the true one.
"""

import copy
import math
from collections.abc import Callable
from typing import NamedTuple

from polygon.errors import ConstructionError
from polygon.kernel import Line, Move, Point
from polygon.kernel.marks import MarkKind
from polygon.kernel.reading import ancestry
from polygon.kernel.words import Corner, Phrase, Span, Symbol, figures
from polygon.mechanism.model import Slider
from polygon.methods.polygons.vector_diagram import VectorDiagram

# At a toggle a group closes at a double root, which is only found to about 1e-6. So a guess that moves its false
# position less than this, against the speed that it gives, may truly not move it at all.
_TOGGLE = 1e-5


class FalsePoint(NamedTuple):
    """A sketch's last point, which should lie on the line from the tail that is along or across another; and why."""

    point: Move[Point]
    tail: Move[Point]
    line: Move[Line]
    across: bool
    why: Phrase


def typical_guess(typical: float, size: float, unknown: str | Slider) -> float:
    return (typical or size) / (1.0 if isinstance(unknown, Slider) else size)


class FalsePosition:
    """`sketch` draws a group on a polygon. If the lines do not cross, the board's error is left to the caller."""

    def __init__(
        self, polygon: VectorDiagram, unknown: str | Slider, sketch: Callable[[VectorDiagram], FalsePoint]
    ) -> None:
        self.polygon, self.unknown, self.board, self._sketch = polygon, unknown, polygon.board, sketch
        self.unit = polygon.unit if isinstance(unknown, Slider) else polygon.angular_unit

    def find(self, why: str = "No point of this group has two lines that fix it") -> None:
        polygon, board, unknown = self.polygon, self.board, self.unknown
        if board.is_sketching:
            polygon.settle(unknown, self._aside()[0])
            polygon.announce_rate(unknown)
            return
        name, about = (unknown.key, unknown.rider) if isinstance(unknown, Slider) else (unknown, unknown)
        guesses: list[Move[float]] = []
        tests: list[FalsePoint] = []
        for number, value in enumerate(self._round_guesses(), 1):
            with board.step_in(polygon.diagram, [about]) as step:
                step.rough = True
                guesses.append(polygon.space.shapes.given(f"{name}.{polygon.quantity}.guess{number}", value))
                tests.append(self.sketch(guesses[-1], number))
                if number == 1:
                    board.say("{why}, so use the method of false position.", why=why)
                sign = " along its guide" if isinstance(unknown, Slider) else ", with anticlockwise positive"
                text = (
                    "Guess {symbol} = {value}, and sketch the polygon in the usual way as far as {point}. Keep only "
                    "that."
                )
                value_words = self.unit.stated(value) + (sign if number == 1 else "")
                board.say(text, symbol=polygon.symbol_of(unknown), value=value_words, point=self._named(tests[-1]))
        with board.step_in(polygon.diagram, [about]):
            rate, ends, crossing = self.cross(guesses, tests)
            polygon.settle(unknown, rate)
            board.ink(MarkKind.FOCUS, crossing, passing=True)
            board.say(
                "Any other guess would give a point in line with {span}. But {why}. They meet {share} of the way along "
                "{span}, so the true rate is that far from the first guess to the second.",
                span=Span(ends[0], ends[1]),
                why=tests[0].why,
                share=figures((rate.value - guesses[0].value) / (guesses[1].value - guesses[0].value)),
            )
            polygon.announce_rate(unknown)

    def _named(self, test: FalsePoint) -> object:
        return next(
            (point for point in (test.tail, test.point)[::-1] if isinstance(point.name, Corner) and point.name.trial),
            "the closing part",
        )

    def _aside(self) -> tuple[Move[float], list[Move[Point]], float]:
        """On scrap paper: the true rate, the false positions for no rate and for a usual one, and that rate."""
        usual = typical_guess(self.polygon.typical, self.polygon.space.size, self.unknown)
        with self.board.aside():
            guesses = [self.board.given(0.0), self.board.given(usual)]
            true, ends, _ = self.cross(guesses, [self.sketch(guess, -1) for guess in guesses])
        return true, ends, usual

    def _round_guesses(self) -> list[float]:
        """Round numbers on either side of the truth, so that the sketches stay near the polygon."""
        polygon, (true, ends, usual) = self.polygon, self._aside()
        reach = polygon.typical or polygon.space.size
        gain = max(math.dist(ends[0].value, ends[1].value), reach / 3) / usual
        drawn = max((math.hypot(*point.value) for point in polygon.at.values()), default=0.0) or reach
        spread = max(0.4 * drawn / gain, abs(true.value) / 4) / self.unit.size
        step = 10.0 ** math.floor(math.log10(spread))
        return [round((true.value / self.unit.size + side * spread) / step) * step * self.unit.size for side in (-1, 1)]

    def sketch(self, guess: Move[float], number: int) -> FalsePoint:
        trial = copy.copy(self.polygon)
        vars(trial).update({key: dict(value) for key, value in vars(trial).items() if isinstance(value, dict)})
        trial.settle(self.unknown, guess)
        with self.board.sketching(lambda name: Corner(Symbol(trial.quantity, name), number)):
            return self._sketch(trial)

    def cross(
        self, guesses: list[Move[float]], tests: list[FalsePoint]
    ) -> tuple[Move[float], list[Move[Point]], Move[Point]]:
        """The true rate, the two false positions, and the crossing."""
        board, start = self.board, tests[0].tail
        if guesses[0] not in ancestry([start]):
            ends = [board.same(test.point, test.point.name) for test in tests]
        else:
            start, ends = self.polygon.pole, []
            for number, test in enumerate(tests, 1):
                with board.aside():
                    gap, length = board.rule(test.tail, test.point), board.measure(test.tail, test.point)
                name = Corner(Symbol(self.polygon.quantity, "", "Z"), number)
                ends.append(board.lay_off(board.parallel(gap, start), length, name))
            if ends[0].step:
                text = (
                    "The closing part's line has moved too, so lay off the gap from its start in each sketch at the "
                    "pole, to {a} and {b}."
                )
                board.say(text, a=ends[0], b=ends[1])
        line = board.rule(ends[0], ends[1])
        crossing = board.meet(line, (board.perpendicular if tests[0].across else board.parallel)(tests[0].line, start))
        lengths = board.measure(ends[0], crossing, along=line), board.measure(ends[0], ends[1])
        if lengths[1].value <= self.polygon.noise:
            raise ConstructionError("The two false positions are one point.")
        across = tests[0].line.value.direction
        shift = (complex(*ends[1].value) - complex(*ends[0].value)) / complex(*across)
        reach = abs(guesses[1].value - guesses[0].value) * (
            1.0 if isinstance(self.unknown, Slider) else self.polygon.space.size
        )
        if abs(shift.real if tests[0].across else shift.imag) < _TOGGLE * reach:
            raise ConstructionError("The false positions do not move towards the true one.")
        return board.calculate(lambda a, b, part, whole: a + (b - a) * part / whole, *guesses, *lengths), ends, crossing
