"""What the velocity and acceleration polygons share: their points and rates so far, and how these are measured."""

from abc import ABC, abstractmethod

from polygon.kernel import Line, Move, Point
from polygon.kernel.record import Answer, Diagram
from polygon.kernel.words import Name, Span, Symbol, Unit, figures, measurement, phrase
from polygon.mechanism.model import FRAME, Slider
from polygon.methods.placing import Space
from polygon.methods.routes import Leg, Routes, Slide, Turn
from polygon.methods.senses import guide_name, heading, turning
from polygon.methods.terms import Drawn, Term, reference

# Against the sizes that the drivers lead one to expect, anything smaller is rounding.
_ROUNDING = 1e-11


class VectorDiagram(ABC):
    """A polygon of one quantity. `spin` holds each heading's angular rate, and `slip` each slider's."""

    quantity: str
    angular: str
    given: str
    angular_unit: Unit
    tabulated: bool
    pole: Move[Point]

    def __init__(self, space: Space, routes: Routes, unit: Unit, typical: float) -> None:
        self.space, self.routes, self.unit, self.typical = space, routes, unit, typical
        self.board, self.mechanism = space.board, space.mechanism
        self.diagram = Diagram(self.quantity, f"{self.quantity.title()} polygon", unit, noise=_ROUNDING * typical)
        self.at: dict[str, Move[Point]] = {}
        self.drawn: dict[tuple[Leg, str], Drawn] = {}
        self.spin = {FRAME: space.shapes.given("frame.speed", 0.0)}
        self.slip: dict[Slider, Move[float]] = {}
        for driver in self.mechanism.drivers:
            rate = space.shapes.given(f"{driver.key}.{self.given}", getattr(driver, self.given))
            if driver.slider:
                self.slip[driver.slider] = rate
            else:
                self.spin[space.plan.heading[driver.name]] = rate

    @abstractmethod
    def turn_terms(self, turn: Turn, line: Move[Line], radius: Move[float]) -> list[Term]: ...

    @abstractmethod
    def slide_terms(self, slide: Slide, guide: Move[Line]) -> list[Term]: ...

    def laid(self, drawn: Drawn) -> None:  # noqa: B027
        """Add to the step in which a known vector is drawn."""

    def remark(self, point: str) -> str:
        """Words to follow the sense of a point's vector."""
        return ""

    def sliding_remark(self, slider: Slider) -> str:
        return ""

    def clean(self, value: float) -> float:
        """Zero, where a value is only rounding."""
        return value if abs(value) > self.diagram.noise else 0.0

    def spin_of(self, body: str) -> Move[float]:
        return self.spin[self.space.plan.heading[body]]

    def clean_spin(self, body: str) -> float:
        spin = self.spin_of(body).value
        return spin if self.clean(spin * self.space.size) else 0.0

    def number(self, value: float) -> str:
        """A length or a rate as it stands in a line of working, in the units of the answers."""
        return figures(abs(value) / self.unit.size)

    def symbol(self, end: str, start: str = "", part: str = "") -> Symbol:
        """A whole vector relative to a fixed point is the absolute one."""
        return Symbol(self.quantity, end, "" if start in self.mechanism.fixed and not part else start, part)

    def sense(self, drawn: Drawn) -> object:
        size = self.clean(drawn.size.value)
        if size and drawn.term.towards:
            return phrase("towards {point}", point=Name(drawn.term.towards))
        return heading(*(size * part for part in drawn.locus.value.direction)) if size else ""

    def across_term(self, turn: Turn, line: Move[Line], radius: Move[float], part: str, why: str) -> Term:
        """The part of a turn that is square to its link: the angular rate times the radius."""
        symbol, arm = self.symbol(turn.end, turn.start, part), reference(turn, self.mechanism)
        names = {"end": Name(turn.end), "start": Name(turn.start), "link": Name(turn.body)}
        term = Term(symbol, turn, line, arm, True, phrase(why, symbol=symbol, arm=arm, **names))
        if turn.unknown:
            return term
        size = self.board.calculate(lambda spin, r: spin * r, self.spin_of(turn.body), radius)
        numbers = f"{figures(abs(self.clean_spin(turn.body)))} × {self.number(radius.value)}"
        return term._replace(size=size, working=(Symbol(self.angular, turn.body), " × ", arm, " = ", numbers))

    def along_term(self, slide: Slide, guide: Move[Line], part: str) -> Term:
        """The part of a slide that lies along its guide."""
        slider, symbol = slide.slider, Symbol(self.quantity, slide.end, slide.start, part)
        why = phrase(
            "{name} slides along {guide}, so {symbol} is parallel to it.",
            name=Name(slider.name),
            guide="its fixed guide" if slider.guide == FRAME else guide_name(slider),
            symbol=symbol,
        )
        size = None if slide.unknown else self.board.calculate(lambda rate: slide.sign * rate, self.slip[slider])
        return Term(symbol, slide, guide, reference(slide, self.mechanism), False, why, size)

    def focus(self, drawn: Drawn) -> None:
        self.board.ink("focus", drawn.tail, drawn.head, owner=drawn.owner, passing=True)

    def announce(self, answer: Answer) -> None:
        """Record an answer, and say it in the open step."""
        self.board.answers.append(answer)
        lead = ("Measure: ", answer.measurement, ", so ") if answer.measurement else ""
        self.board.say("{words}.", words=(lead, answer.symbol, " = ", answer.value, answer.sense and " ", answer.sense))

    def between(self, tail: Move[Point], head: Move[Point], symbol: Symbol, remark: str = "") -> Answer:
        """Measure a vector."""
        size = self.clean(self.board.measure(tail, head).value)
        self.board.ink("focus", tail, head, passing=True)
        way = heading(head.value.x - tail.value.x, head.value.y - tail.value.y, degrees=True)
        paper = measurement(Span(tail, head, symbol), size, self.quantity)
        return Answer(self.quantity, symbol, self.unit.measured(size), way + remark if size else "", paper)

    def of_point(self, name: str) -> Answer:
        """Measure a point's own vector, from the pole as lettered for its link's fixed pivot if it has one."""
        mechanism = self.mechanism
        bodies = mechanism.carriers.get(name) or [self.routes.coincident[name].body]
        pivot = next((p for body in bodies for p in mechanism.bodies[body] if p in mechanism.fixed), self.routes.pole)
        return self.between(self.at[pivot], self.at[name], self.symbol(name), self.remark(name))

    def of_link(self, link: str, drawn: Drawn | None = None) -> Answer:
        spin = self.clean_spin(link)
        paper = drawn and measurement(drawn.span, self.clean(drawn.size.value), self.quantity)
        value = self.angular_unit.measured(abs(spin))
        return Answer(self.quantity, Symbol(self.angular, link), value, turning(spin), paper)

    def of_slider(self, slider: Slider, drawn: Drawn | None = None) -> Answer:
        """A slider's rate along its guide."""
        rate = self.clean(self.slip[slider].value)
        way = heading(*(rate * part for part in self.space.guides[slider].value.direction))
        symbol = Symbol(self.quantity, slider.name, slider.guide, "on")
        sense = way + self.sliding_remark(slider) if rate else ""
        paper = drawn and measurement(drawn.span, rate, self.quantity)
        return Answer(self.quantity, symbol, self.unit.measured(abs(rate)), sense, paper)

    def take_rate(self, drawn: Drawn) -> None:
        """From a vector that has been found by a crossing, take the rate of its link or slider."""
        board, leg = self.board, drawn.term.leg
        self.focus(drawn)
        if isinstance(leg, Slide):
            self.slip[leg.slider] = drawn.size if leg.sign > 0 else board.calculate(lambda size: -size, drawn.size)
            if leg.slider.guide != FRAME:
                self.announce(self.of_slider(leg.slider, drawn))
            return
        ends = self.space.at[leg.start], self.space.at[leg.end]
        radius = board.measure(*ends)
        self.spin[self.space.plan.heading[leg.body]] = board.calculate(lambda v, r: v / r, drawn.size, radius)
        answer, part, size = self.of_link(leg.body, drawn), drawn.term.symbol, abs(self.clean(drawn.size.value))
        board.answers.append(answer)
        if part != self.symbol(leg.end) or leg.end not in self.at:
            board.say(
                "Measure: {paper}, so {part}.", paper=answer.measurement, part=(part, " = ", self.unit.measured(size))
            )
        working = f"{self.number(size)} / {self.number(radius.value)} = {answer.value} {answer.sense}".strip()
        board.say(
            "Then {spin} = {part} / {arm} = {working}.",
            spin=answer.symbol,
            part=part,
            arm=drawn.term.reference,
            working=working,
        )
        if answer.sense:
            board.ink("sense", *ends, self.spin_of(leg.body), owner=leg.body, passing=True)
