"""What the velocity and acceleration polygons share: their points and rates so far, and how these are measured."""

from abc import abstractmethod

from polygon.kernel import Line, Move, Point
from polygon.kernel.marks import MarkKind
from polygon.kernel.record import Answer, Diagram
from polygon.kernel.words import Name, Phrase, Span, Symbol, figures, measurement, phrase
from polygon.mechanism.model import FRAME
from polygon.methods.common.rates import Rates
from polygon.methods.common.result import Vector
from polygon.methods.common.senses import body_name, guide_name, sense_words
from polygon.methods.polygons.terms import DrawnTerm, PointConstruction, Term, reference
from polygon.methods.polygons.vector_equations import Leg, Slide, Turn, VectorEquations
from polygon.methods.position.state import SpaceDiagram


class VectorDiagram(Rates):
    """A polygon of one quantity."""

    pole: Move[Point]

    def __init__(self, space: SpaceDiagram, routes: VectorEquations, speeds: Rates | None = None) -> None:
        super().__init__(space, speeds, routes.mechanism)
        self.routes, self.tabulated = routes, speeds is not None
        self.diagram = Diagram(self.quantity, f"{self.quantity.title()} polygon", self.unit, noise=self.noise)
        self.at: dict[str, Move[Point]] = {}
        self.drawn: dict[tuple[Leg, str], DrawnTerm] = {}
        self.fixes: dict[str, PointConstruction] = {}

    @abstractmethod
    def turn_terms(self, turn: Turn, line: Move[Line], radius: Move[float]) -> list[Term]: ...

    @abstractmethod
    def slide_terms(self, slide: Slide, guide: Move[Line]) -> list[Term]: ...

    def laid(self, drawn: DrawnTerm) -> None:
        """Add to the step in which a known vector is drawn."""

    def vector(self, point: str) -> Vector | None:
        return Vector(self.pole, self.at[point]) if point in self.at else None

    def relative(self, asked: Symbol) -> None:
        with self.board.step_in(self.diagram):
            tail, head = self.at[asked.relative_to], self.at[asked.of]
            self.board.ink(MarkKind.ABSOLUTE, tail, head, label=asked)
            self.board.say("Join {tail} to {head}.", tail=tail, head=head)
            self.announce(self.between(tail, head, asked))

    def letter_coincident(self, *names: str) -> None:
        """Letter any coincident points among these on the space diagram."""
        at = self.space.at
        for name in names:
            if name in self.routes.coincident and name not in at:
                body, point = self.routes.coincident[name]
                at[name] = self.board.same(at[point], name)
                text = "Let {name} be the point of {body} that lies under {point} at this instant."
                self.board.say(text, name=Name(name), body=body_name(body), point=Name(point))

    def sense(self, drawn: DrawnTerm) -> object:
        size = self.clean(drawn.size.value)
        if size and drawn.term.towards:
            return phrase("towards {point}", point=Name(drawn.term.towards))
        return sense_words(*(size * part for part in drawn.locus.value.direction)) if size else ""

    def across_term(self, turn: Turn, line: Move[Line], radius: Move[float], part: str, why: str) -> Term:
        """The part of a turn that is square to its link: the angular rate times the radius."""
        symbol, arm = self.symbol(turn.end, turn.start, part), reference(turn, self.mechanism)
        names = {"end": Name(turn.end), "start": Name(turn.start), "link": Name(turn.body)}
        term = Term(symbol, turn, line, arm, True, phrase(why, symbol=symbol, arm=arm, **names))
        if turn.unknown:
            return term
        size = self.board.calculate(lambda spin, r: spin * r, self.spin_of(turn.body), radius)
        given = [one.by_point for one in self.mechanism.drivers if one.by_point]
        if any(rates.point == turn.end and rates.pivot == turn.start for rates in given):
            return term._replace(size=size)
        numbers = f"{figures(abs(self.clean_spin(turn.body)))} × {self.number(radius.value)}"
        return term._replace(size=size, working=(Symbol(self.angular, turn.body), " × ", arm, " = ", numbers))

    def symbol_along(self, slide: Slide, part: str) -> Symbol:
        return Symbol(self.quantity, slide.end, slide.start, part)

    def along_term(self, slide: Slide, guide: Move[Line], part: str) -> Term:
        """The part of a slide that lies along its guide."""
        slider, symbol = slide.slider, self.symbol_along(slide, part)
        why = phrase(
            "The direction of {symbol} is given."
            if slider.free
            else "{name} slides along {guide}, so {symbol} is parallel to it.",
            name=Name(slider.name),
            guide="its fixed guide" if slider.guide == FRAME else guide_name(slider),
            symbol=symbol,
        )
        size = None if slide.unknown else self.board.calculate(lambda rate: slide.sign * rate, self.slip[slider])
        return Term(symbol, slide, guide, reference(slide, self.mechanism), False, why, size)

    def focus(self, drawn: DrawnTerm) -> None:
        self.board.ink(MarkKind.FOCUS, drawn.tail, drawn.head, owner=drawn.owner, passing=True)

    def between(self, tail: Move[Point], head: Move[Point], symbol: Symbol) -> Answer:
        """Measure a vector."""
        size = self.clean(self.board.measure(tail, head).value)
        self.board.ink(MarkKind.FOCUS, tail, head, passing=True)
        return self.of_vector(symbol, Vector(tail, head), measurement(Span(tail, head, symbol), size, self.quantity))

    def of_point(self, name: str) -> Answer:
        """Measure a point's own vector, from the pole as lettered for its link's fixed pivot if it has one."""
        mechanism = self.mechanism
        bodies = mechanism.carriers.get(name) or [self.routes.coincident[name].body]
        pivot = next((p for body in bodies for p in mechanism.bodies[body] if p in mechanism.fixed), self.routes.pole)
        return self.between(self.at[pivot], self.at[name], self.symbol(name))

    def paper(self, drawn: DrawnTerm) -> Phrase:
        return measurement(drawn.span, self.clean(drawn.size.value), self.quantity)

    def take_rate(self, drawn: DrawnTerm) -> None:
        """From a vector that has been found by a crossing, take the rate of its link or slider."""
        board, leg = self.board, drawn.term.leg
        self.focus(drawn)
        if isinstance(leg, Slide):
            self.slip[leg.slider] = drawn.size if leg.sign > 0 else board.calculate(lambda size: -size, drawn.size)
            if leg.slider.guide != FRAME:
                self.announce(self.of_slider(leg.slider, self.paper(drawn)))
            return
        ends = self.space.at[leg.start], self.space.at[leg.end]
        radius = board.measure(*ends)
        self.spin[self.space.plan.turns_with[leg.body]] = board.calculate(lambda v, r: v / r, drawn.size, radius)
        answer = self.of_link(leg.body, self.paper(drawn))
        part, size = drawn.term.symbol, abs(self.clean(drawn.size.value))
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
            board.ink(MarkKind.SENSE, *ends, self.spin_of(leg.body), owner=leg.body, passing=True)
