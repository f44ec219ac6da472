"""What the velocity and acceleration polygons share: vectors laid head to tail, two lines crossed, and images."""

import math
from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import NamedTuple

from polygon.kernel import Line, Move, Point
from polygon.kernel.arithmetic import FLOATS
from polygon.kernel.geometry import offset
from polygon.kernel.instruments import NoCrossingError
from polygon.kernel.record import Answer, Diagram
from polygon.kernel.words import Corner, Name, OnPaper, Phrase, Pole, ScaleOf, Span, Symbol, Unit, Word
from polygon.kernel.words import figures, joined, measurement, phrase, series
from polygon.mechanism.model import FRAME, Slider
from polygon.methods.placing import Space
from polygon.methods.refusals import on_pivot, toggle
from polygon.methods.routes import Equation, Image, Leg, Route, Routes, Slide, Turn
from polygon.methods.senses import body_name, guide_name, heading, turning


class Term(NamedTuple):
    """One vector of an equation. It lies along or across a line of the space diagram; an unknown has no size."""

    symbol: Symbol
    leg: Leg
    line: Move[Line]
    across: bool
    why: Phrase
    size: Move[float] | None = None
    working: object = None
    towards: str | None = None


class Drawn(NamedTuple):
    """A term as it lies in the polygon. The size is signed, along the locus."""

    term: Term
    tail: Move[Point]
    head: Move[Point]
    locus: Move[Line]
    size: Move[float]

    @property
    def span(self) -> Span:
        return Span(self.tail, self.head, self.term.symbol)


class VectorDiagram(ABC):
    """A polygon of one quantity. `spin` holds each heading's angular rate, and `slip` each slider's."""

    quantity: str
    angular: str
    given: str
    angular_unit: Unit

    def __init__(self, space: Space, routes: Routes, diagram: Diagram, typical: float) -> None:
        self.space, self.routes, self.diagram = space, routes, diagram
        self.board, self.mechanism, self.unit = space.board, space.mechanism, diagram.unit
        self.noise = 1e-11 * typical
        self.at: dict[str, Move[Point]] = {}
        self.spin: dict[str, Move[float]] = {FRAME: space.shapes.given("frame.speed", 0.0)}
        self.slip: dict[Slider, Move[float]] = {}
        self.drawn: dict[tuple[Leg, str], Drawn] = {}
        for driver in self.mechanism.drivers:
            rate = space.shapes.given(f"{driver.key}.{self.given}", getattr(driver, self.given))
            if driver.slider:
                self.slip[driver.slider] = rate
            else:
                self.spin[space.plan.heading[driver.name]] = rate
        self._done = 0

    @abstractmethod
    def turn_terms(self, turn: Turn, line: Move[Line], radius: Move[float]) -> list[Term]: ...

    @abstractmethod
    def slide_terms(self, slide: Slide, guide: Move[Line]) -> list[Term]: ...

    @abstractmethod
    def solve(self, equation: Equation, chains: list[list[Term]]) -> None:
        """Draw an equation that has terms, by calling `cross` or `add`."""

    def draw(self) -> None:
        """Draw whatever the routes ask for that is not yet drawn."""
        if not self.at:
            self._pole()
        for task in self.routes.tasks[self._done :]:
            if isinstance(task, Image):
                self._image(task)
            elif any(chains := [self._chain(route) for route in task.routes]):
                self.solve(task, chains)
            else:
                self._alike(task)
        self._done = len(self.routes.tasks)

    # Numbers and words.

    def clean(self, value: float) -> float:
        """Zero, where a value is only rounding."""
        return value if abs(value) > self.noise else 0.0

    def spin_of(self, body: str) -> Move[float]:
        return self.spin[self.space.plan.heading[body]]

    def clean_spin(self, body: str) -> float:
        return self.clean(self.spin_of(body).value * self.space.size) / self.space.size

    def number(self, value: float) -> str:
        """A length or a rate as it stands in a line of working, in the units of the answers."""
        return figures(abs(value) / self.unit.size)

    def symbol(self, end: str, start: str = "", part: str = "") -> Symbol:
        """A whole vector relative to a fixed point is the absolute one."""
        return Symbol(self.quantity, end, "" if start in self.mechanism.fixed and not part else start, part)

    def reference(self, leg: Leg) -> object:
        if isinstance(leg, Slide):
            return guide_name(leg.slider)
        ends = leg.start + leg.end
        return Name(leg.end + leg.start if leg.end + leg.start in self.mechanism.links else ends)

    def direction(self, term: Term) -> Phrase:
        return phrase(
            "{way} {line}",
            way="perpendicular to" if term.across else "parallel to",
            line=self.reference(term.leg),
        )

    def sense(self, drawn: Drawn) -> object:
        size = self.clean(drawn.size.value)
        if size and drawn.term.towards:
            return phrase("towards {point}", point=Name(drawn.term.towards))
        return heading(*(size * part for part in drawn.locus.value.direction)) if size else ""

    def about(self, equation: Equation) -> list[str]:
        return [body for route in equation.routes for leg in route.legs for body in _bodies(leg)]

    def sum(self, equation: Equation, chains: Sequence[Sequence[Term]]) -> tuple[object, ...]:
        """The vector equation."""
        sides: list[object] = [self.symbol(equation.point)]
        for route, terms in zip(equation.routes, chains, strict=True):
            start = [] if isinstance(self.at[route.start].name, Pole) else [self.symbol(route.start)]
            if (symbols := start + [term.symbol for term in terms]) != sides[:1]:
                sides.append(joined(symbols, " + "))
        return joined(sides, " = ")

    # Steps.

    def add(self, equation: Equation, route: Route, terms: Sequence[Term], *, closes: bool) -> list[Drawn]:
        """Lay known vectors head to tail, a step each. A route that closes ends on the equation's point."""
        board, tail, laid = self.board, self.at[route.start], []
        for term in terms:
            last = closes and term is terms[-1]
            assert term.size is not None
            with board.step_in(self.diagram, _bodies(term.leg)):
                self._introduce(term.leg.start, term.leg.end)
                locus = self._locus(term, tail)
                head = board.lay_off(locus, term.size, equation.point if last else Corner(term.symbol))
                drawn = self._ink(
                    Drawn(term, tail, head, locus, term.size), whole=last and len(terms) == 1, after=laid
                )
                self._say_laid(drawn)
                self.laid(drawn)
                if last:
                    self.at[equation.point] = head
                    self._totals(equation, [[*laid, drawn]])
                    self._measure(
                        equation.point, say=len(terms) > 1 or route.start not in self.mechanism.fixed
                    )
            laid.append(drawn)
            tail = head
        return laid

    def laid(self, drawn: Drawn) -> None:  # noqa: B027
        """Add to the step of a known vector."""

    def cross(
        self, equation: Equation, chains: Sequence[Sequence[Term]], opening: object = None
    ) -> list[Drawn]:
        """Follow two routes to their lines of unknown length, and measure where those cross."""
        board, known, loci = self.board, [], []
        for route, (*terms, term) in zip(equation.routes, chains, strict=True):
            known.append(self.add(equation, route, terms, closes=False))
            tail = known[-1][-1].head if terms else self.at[route.start]
            with board.step_in(self.diagram, _bodies(term.leg)):
                self._introduce(equation.point, term.leg.start, term.leg.end)
                if opening and not loci:
                    board.say("{opening}", opening=opening)
                loci.append((term, tail, self._locus(term, tail)))
                text = "{why} Its size is not known, so through {tail} draw a line {direction}."
                board.say(text, why=term.why, tail=tail, direction=self.direction(term))
                board.ink("note", loci[-1][2], label=("⊥ " if term.across else "∥ ", self.short(term.leg)))
                if len(loci) == 2:
                    found = self._meet(equation, loci, known)
        with board.step_in(self.diagram, self.about(equation)):
            self._totals(equation, [[*laid, last] for laid, last in zip(known, found, strict=True)])
            self._measure(equation.point, say=True)
            board.ink("focus", self.at[equation.point], passing=True)
            for drawn in found:
                leg = drawn.term.leg
                self._spun(drawn, leg) if isinstance(leg, Turn) else self._slipped(drawn, leg)
        return [drawn for laid, last in zip(known, found, strict=True) for drawn in (*laid, last)]

    def short(self, leg: Leg) -> object:
        name = self.reference(leg)
        return (
            name
            if isinstance(name, Name)
            else "guide"
            if isinstance(leg, Slide) and not leg.start
            else "slot"
        )

    def _meet(
        self, equation: Equation, loci: list[tuple[Term, Move[Point], Move[Line]]], known: list[list[Drawn]]
    ) -> list[Drawn]:
        board = self.board
        try:
            point = self.at[equation.point] = board.meet(loci[0][2], loci[1][2], equation.point)
        except NoCrossingError:
            assert equation.stage is not None
            raise toggle(equation.stage) from None
        board.say("It cuts the line through {tail} at {point}.", tail=loci[0][1], point=point)
        return [
            self._ink(
                Drawn(term, tail, point, locus, board.measure(tail, point, along=locus)), not laid, laid
            )
            for (term, tail, locus), laid in zip(loci, known, strict=True)
        ]

    def _pole(self) -> None:
        board, names = self.board, list(self.mechanism.fixed) or [self.routes.pole]
        with board.step_in(self.diagram):
            self.pole = self.at[names[0]] = board.point(0, 0, Pole(names[0]))
            self.at |= {name: board.same(self.pole, Pole(name)) for name in names[1:]}
            board.ink("pole", self.pole)
            board.say(
                "Draw the {quantity} polygon to the scale {scale}. Points of the frame have no {quantity}, "
                "so they all lie at {pole}.",
                quantity=self.quantity,
                scale=ScaleOf(self.diagram.name),
                pole=phrase(
                    Word("the pole: mark it {points}"), points=joined(self.at.values()), first=self.pole
                ),
            )

    def _chain(self, route: Route) -> list[Term]:
        """The terms of a route, with its unknown last."""
        board, at, terms = self.board, self.space.at, []
        with board.aside():
            for leg in route.legs:
                if isinstance(leg, Turn):
                    ends = at[self.routes.place(leg.start)], at[self.routes.place(leg.end)]
                    radius = board.measure(*ends)
                    if leg.unknown and radius.value < 1e-9 * self.space.size:
                        raise on_pivot(self.routes.place(leg.end), self.routes.place(leg.start), leg.body)
                    terms += self.turn_terms(leg, board.rule(*ends), radius)
                else:
                    terms += self.slide_terms(
                        leg, board.parallel(self.space.guides[leg.slider], at[leg.slider.point])
                    )
        return sorted(terms, key=lambda term: term.size is None)

    def _locus(self, term: Term, through: Move[Point]) -> Move[Line]:
        board, leg = self.board, term.leg
        locus = (board.perpendicular if term.across else board.parallel)(term.line, through)
        ends = (leg.start, leg.end) if isinstance(leg, Turn) else (leg.slider.point,)
        places = [self.space.at[self.routes.place(end)] for end in ends]
        board.ink("reference", places[0], places[-1], term.line, locus, passing=True)
        board.ink("likewise", locus, passing=True)
        return locus

    def _introduce(self, *names: str) -> None:
        """Letter any coincident points among these on the space diagram."""
        for name in names:
            if name in self.routes.coincident and name not in self.space.at:
                body, point = self.routes.coincident[name]
                self.space.at[name] = self.board.same(self.space.at[point], name)
                text = "Let {name} be the point of {body} that lies under {point} at this instant."
                self.board.say(text, name=Name(name), body=body_name(body), point=Name(point))

    def _ink(self, drawn: Drawn, whole: bool, after: Sequence[Drawn]) -> Drawn:
        term, leg = drawn.term, drawn.term.leg
        owner = leg.body if isinstance(leg, Turn) else leg.slider.rider
        self.board.ink(
            "vector" if whole else "component", drawn.tail, drawn.head, label=term.symbol, owner=owner
        )
        if after and after[-1].term.leg == leg:
            self.board.ink("square", drawn.tail, after[-1].tail, drawn.head)
        self.drawn[leg, term.symbol.part] = drawn
        return drawn

    def _say_laid(self, drawn: Drawn) -> None:
        term, size = drawn.term, abs(self.clean(drawn.size.value))
        fields = {"why": term.why, "symbol": term.symbol, "working": term.working, "tail": drawn.tail}
        if not size:
            text = "{why} Here {symbol} = {working} = 0, so {head} lies on {tail}."
            self.board.say(text, head=drawn.head, **fields)
            return
        self.board.say(
            "{why} Its size is {symbol} = {value}. From {tail}, draw {span} {direction}, {sense}, {paper} long.",
            value=joined(filter(None, (term.working, self.unit.measured(size))), " = "),
            span=drawn.span,
            direction=self.direction(term),
            sense=self.sense(drawn),
            paper=OnPaper(size, self.diagram.name),
            **fields,
        )

    def _totals(self, equation: Equation, chains: Sequence[Sequence[Drawn]]) -> None:
        """Ink the sum of each link's components, and the point's own vector if no route has drawn it."""
        board, point, absolute = self.board, self.at[equation.point], False
        for route, chain in zip(equation.routes, chains, strict=True):
            start, leg = self.at[route.start], route.legs[0]
            one_turn = len(route.legs) == 1 and isinstance(leg, Turn)
            if isinstance(leg, Turn) and one_turn and len(chain) > 1:
                board.ink(
                    "vector", start, point, label=self.symbol(equation.point, route.start), owner=leg.body
                )
            absolute = absolute or (isinstance(start.name, Pole) and (one_turn or len(chain) == 1))
        if not absolute:
            board.ink("absolute", self.pole, point, label=self.symbol(equation.point))

    def _alike(self, equation: Equation) -> None:
        name, start = equation.point, equation.routes[0].start
        with self.board.step_in(self.diagram, [equation.body]):
            self._introduce(name)
            fixed = isinstance(self.at[start].name, Pole)
            self.at[name] = self.board.same(self.at[start], name)
            why = phrase("{body} does not turn, so all its points move alike", body=body_name(equation.body))
            if equation.body == FRAME or equation.routes[0].legs or self.routes.turns(equation.body):
                why = phrase(
                    "{name} has no {what} relative to {start}",
                    name=Name(name),
                    what=self.quantity,
                    start=Name(start),
                )
            self.board.say(
                "{why}: {point} lies on {start}.", why=why, point=self.at[name], start=self.at[start]
            )
            self._measure(name, say=not fixed)

    def _image(self, image: Image) -> None:
        board, space, (name, body, base) = self.board, self.space, image
        with board.step_in(self.diagram, [body]):
            self._introduce(name)
            first, second, apex = (space.at[point] for point in (*base, name))
            start, end = self.at[base[0]], self.at[base[1]]
            point = self.at[name] = board.similar((first, second, apex), (start, end), name)
            board.ink("image", start, end, point, owner=body)
            board.ink(
                "absolute",
                self.pole,
                point,
                label=self.symbol(name),
                owner=body if isinstance(start.name, Pole) else None,
            )
            spans = (
                Span(start, point, self.symbol(name, base[0])),
                Span(start, end, self.symbol(base[1], base[0])),
            )
            words = {
                "name": Name(name), "body": Name(body), "quantity": self.quantity, "point": point,
                "part": spans[0], "whole": spans[1], "start": start,
                "arm": Name(base[0] + name), "base": Name("".join(base)),
                "paper": OnPaper(self.clean(math.dist(start.value, point.value)), self.diagram.name),
            }  # fmt: skip
            length = math.dist(first.value, second.value)
            axis = Line(
                first.value,
                Point(*((b - a) / length for a, b in zip(first.value, second.value, strict=True))),
            )
            board.say("{name} is on {body}, so {point} is on the link's {quantity} image.", **words)
            if not self.clean(math.dist(start.value, end.value)):
                board.say("The image has shrunk to a point, so {point} lies on {start}.", **words)
            elif abs(offset(FLOATS, apex.value, axis)) < 1e-9 * length:
                board.say(
                    "Mark it in line with {whole}, so that {part} : {whole} = {arm} : {base}. Then {part} is {paper} long.",
                    **words,
                )
            else:
                board.say(
                    "On {whole}, draw a triangle similar to {triangle}, with its corners in the same order. "
                    "Then {part} is {paper} long.",
                    triangle=Name("".join(base) + name),
                    **words,
                )
            self._measure(name, say=True)

    # Answers.

    def answer(self, answer: Answer, *, say: bool = True) -> None:
        self.board.answers.append(answer)
        if say:
            lead = ("Measure ", answer.measurement, ", so ") if answer.measurement else ""
            sense = (" ", answer.sense) if answer.sense else ""
            self.board.say(
                "{lead}{symbol} = {value}{sense}.",
                lead=lead,
                symbol=answer.symbol,
                value=answer.value,
                sense=sense,
            )

    def between(self, tail: Move[Point], head: Move[Point], symbol: Symbol, remark: str = "") -> Answer:
        """Measure a vector."""
        size = self.clean(self.board.measure(tail, head).value)
        sense = (
            heading(head.value.x - tail.value.x, head.value.y - tail.value.y, degrees=True) + remark
            if size
            else ""
        )
        paper = measurement(Span(tail, head, symbol), size, self.diagram.name)
        return Answer(self.diagram.name, symbol, self.unit.measured(size), sense, paper)

    def remark(self, point: str) -> str:
        return ""

    def _measure(self, name: str, *, say: bool) -> None:
        bodies = self.mechanism.carriers.get(name) or [self.routes.coincident[name].body]
        pivots = [p for body in bodies for p in self.mechanism.bodies[body][:8] if p in self.mechanism.fixed]
        pole = self.at[pivots[0]] if pivots else self.pole
        self.answer(self.between(pole, self.at[name], self.symbol(name), self.remark(name)), say=say)

    def _spun(self, drawn: Drawn, turn: Turn) -> None:
        board, ends = self.board, [self.space.at[name] for name in (turn.start, turn.end)]
        radius = board.measure(*ends)
        spin = self.spin[self.space.plan.heading[turn.body]] = board.calculate(
            lambda v, r: v / r, drawn.size, radius
        )
        value, size = self.clean_spin(turn.body), abs(self.clean(drawn.size.value))
        paper = measurement(drawn.span, size, self.diagram.name)
        symbol = Symbol(self.angular, turn.body)
        answer = Answer(
            self.diagram.name, symbol, self.angular_unit.measured(abs(value)), turning(value), paper
        )
        self.answer(answer, say=False)
        if drawn.term.symbol.relative_to:
            board.say(
                "Measure {paper}, so {part} = {size}.",
                paper=paper,
                part=drawn.term.symbol,
                size=self.unit.measured(size),
            )
        board.say(
            "Then {symbol} = {part} / {arm} = {top} / {bottom} = {value}.",
            symbol=symbol,
            part=drawn.term.symbol,
            arm=self.reference(turn),
            top=self.number(size),
            bottom=self.number(radius.value),
            value=f"{answer.value} {answer.sense}".strip(),
        )
        if value:
            board.ink("sense", *ends, spin, owner=turn.body, passing=True)

    def _slipped(self, drawn: Drawn, slide: Slide) -> None:
        slider = slide.slider
        self.slip[slider] = (
            drawn.size if slide.sign > 0 else self.board.calculate(lambda size: -size, drawn.size)
        )
        if slider.guide != FRAME:
            self.answer(self.sliding(slider, drawn.span))

    def sliding(self, slider: Slider, span: Span | None = None) -> Answer:
        """A slider's rate along its guide."""
        rate = self.clean(self.slip[slider].value)
        way = heading(*(rate * part for part in self.space.guides[slider].value.direction))
        sense = phrase("{way}{remark}", way=way, remark=self.sliding_remark(slider)) if rate else ""
        paper = measurement(span, rate, self.diagram.name) if span else None
        return Answer(
            self.diagram.name,
            Symbol(self.quantity, slider.name, slider.guide, "on"),
            self.unit.measured(abs(rate)),
            sense,
            paper,
        )

    def sliding_remark(self, slider: Slider) -> str:
        return ""


def _bodies(leg: Leg) -> tuple[str, ...]:
    return (leg.body,) if isinstance(leg, Turn) else (leg.slider.guide, leg.slider.rider)
