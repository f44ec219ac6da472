"""The velocities, or the accelerations, that any method has found so far, and how they are put as answers."""

from abc import ABC, abstractmethod

from polygon.kernel import Move
from polygon.kernel.record import Answer, Diagram
from polygon.kernel.words import Symbol, figures
from polygon.mechanism.model import FRAME, Driver, Mechanism, Slider
from polygon.methods.common.result import Result, Vector, filled
from polygon.methods.common.senses import gaining, sense_words, turning
from polygon.methods.position.state import SpaceDiagram
from polygon.problem.text.units import RAD_S, RAD_S2

# Against the sizes that the drivers lead one to expect, anything smaller is rounding.
_ROUNDING = 1e-11


def typical(mechanism: Mechanism, speed: float | None) -> float:
    """The size of velocity that the drivers lead one to expect, or given that, of acceleration."""
    key, sizes = "speed" if speed is None else "acceleration", [0.0]
    for driver in mechanism.drivers:
        sizes.append(abs(getattr(driver, key)) * (1 if driver.slider else mechanism.size))
        if driver.by_point:
            sizes.append(abs(getattr(driver.by_point, key)))
    return max(sizes) + (speed or 0.0) ** 2 / mechanism.size


class Rates(ABC):
    """They are accelerations if they follow some `speeds`.

    `spin` has the angular rates, by the body that each turns with, and `slip` has the sliders' rates.
    """

    def __init__(self, space: SpaceDiagram, speeds: "Rates | None" = None, mechanism: Mechanism | None = None) -> None:
        """The rates are those of the space diagram's own drivers, unless they are given on another `mechanism`."""
        self.space, self.speeds, self.board, self.mechanism = space, speeds, space.board, mechanism or space.mechanism
        self.quantity, self.angular, self.key = (
            ("acceleration", "alpha", "acceleration") if speeds else ("velocity", "omega", "speed")
        )
        self.unit, self.angular_unit = (space.units.acceleration, RAD_S2) if speeds else (space.units.velocity, RAD_S)
        self.typical: float = typical(self.mechanism, speeds.typical if speeds else None)
        self.noise = _ROUNDING * self.typical
        self.diagram: Diagram = space.diagram
        self.spin = {FRAME: space.shapes.given("frame.speed", 0.0)}
        self.slip: dict[Slider, Move[float]] = {}
        for driver in self.mechanism.drivers:
            if not driver.relative_to:
                self.settle(driver.slider or driver.name, self.given(driver))

    def given(self, driver: Driver) -> Move[float]:
        return self.space.shapes.given(f"{driver.key}.{self.key}", getattr(driver, self.key))

    def settle(self, what: str | Slider, rate: Move[float]) -> None:
        """Take a body's angular rate, or a slider's, as known."""
        if isinstance(what, Slider):
            self.slip[what] = rate
        else:
            self.spin[self.space.plan.turns_with[what]] = rate

    def rate_of(self, what: str | Slider) -> Move[float]:
        return self.slip[what] if isinstance(what, Slider) else self.spin_of(what)

    def symbol_of(self, what: str | Slider) -> Symbol:
        return (
            Symbol(self.quantity, what.name, what.guide, "on")
            if isinstance(what, Slider)
            else Symbol(self.angular, what)
        )

    @abstractmethod
    def vector(self, point: str) -> Vector | None:
        """A point's own vector, if it has been found."""

    @abstractmethod
    def relative(self, asked: Symbol) -> None:
        """In a step of its own, answer for one point relative to another."""

    def clean(self, value: float) -> float:
        """Zero, where a value is only rounding."""
        return value if abs(value) > self.noise else 0.0

    def spin_of(self, body: str) -> Move[float]:
        return self.spin[self.space.plan.turns_with[body]]

    def clean_spin(self, body: str) -> float:
        spin = self.spin_of(body).value
        return spin if self.clean(spin * self.space.size) else 0.0

    def number(self, value: float) -> str:
        """A length or a rate as it stands in a line of working, in the units of the answers."""
        return figures(abs(value) / self.unit.size)

    def symbol(self, end: str, start: str = "", part: str = "") -> Symbol:
        """A whole vector relative to a fixed point is the absolute one."""
        return Symbol(self.quantity, end, "" if start in self.mechanism.fixed and not part else start, part)

    def answer(
        self, symbol: Symbol, value: object, sense: object = "", paper: object = None, result: Result | None = None
    ) -> Answer:
        return Answer(self.diagram.name, symbol, value, sense, paper, topic=self.quantity, result=result)

    def announce(self, answer: Answer) -> None:
        """Record an answer, and say it in the open step."""
        self.board.answers.append(answer)
        lead = ("Measure: ", answer.measurement, ", so ") if answer.measurement else ""
        self.board.say(
            "{words}.", words=(lead, answer.symbol, " = ", answer.value, " " if answer.sense else "", answer.sense)
        )

    def announce_rate(self, what: str | Slider) -> None:
        """The rate on a fixed guide is only said, as it will be answered for the slider's point."""
        self.announce(self.of_slider(what) if isinstance(what, Slider) else self.of_link(what))
        if isinstance(what, Slider) and what.guide == FRAME:
            self.board.answers.pop()

    def of_vector(self, symbol: Symbol, vector: Vector, paper: object = None) -> Answer:
        value = complex(*filled(vector))
        size, way = self.clean(abs(value)), sense_words(value.real, value.imag, degrees=True)
        guide, remark = None if symbol.relative_to else self._fixed_guide(symbol.of), ""
        if guide and self.speeds and not guide.free:
            velocity = complex(*filled(self.speeds.vector(symbol.of)))
            remark = gaining(self.speeds.clean(abs(velocity)), (value * velocity.conjugate()).real)
        result = Result(vector, self.unit, along=guide and self.space.guides[guide])
        return self.answer(symbol, self.unit.measured(size), way + remark if size else "", paper, result)

    def _fixed_guide(self, point: str) -> Slider | None:
        """A point that has one is said to gain or lose speed."""
        bodies, sliders = self.mechanism.carriers.get(point, []), self.mechanism.sliders_of
        return next((s for body in bodies for s in sliders[body] if s.guide == FRAME and s.rider == body), None)

    def of_link(self, link: str, paper: object = None) -> Answer:
        spin, unit = self.clean_spin(link), self.angular_unit
        result = Result(self.spin_of(link), unit, turning=True)
        return self.answer(Symbol(self.angular, link), unit.measured(abs(spin)), turning(spin), paper, result)

    def of_slider(self, slider: Slider, paper: object = None) -> Answer:
        """A slider's rate along its guide."""
        rate, guide = self.clean(self.slip[slider].value), self.space.guides[slider]
        way = sense_words(*(rate * part for part in guide.value.direction))
        remark = gaining(self.speeds.clean(self.speeds.slip[slider].value), rate) if self.speeds else ""
        value, result = self.unit.measured(abs(rate)), Result(self.slip[slider], self.unit, along=guide)
        return self.answer(self.symbol_of(slider), value, way + remark if rate else "", paper, result)
