"""The acceleration polygon: radial and tangential parts for a turn, Coriolis and sliding parts for a slide."""

from polygon.kernel import Line, Move, Point
from polygon.kernel.marks import MarkKind
from polygon.kernel.words import Name, Symbol, Word, figures, phrase
from polygon.mechanism.model import FRAME, Slider
from polygon.methods.common.result import Result, Vector
from polygon.methods.common.senses import sense_words, turning
from polygon.methods.polygons.terms import Drawn, Term, reference
from polygon.methods.polygons.vector_diagram import VectorDiagram
from polygon.methods.polygons.vector_equations import Slide, Turn, VectorEquations
from polygon.methods.polygons.velocity import VelocityPolygon


class AccelerationPolygon(VectorDiagram):
    def __init__(self, velocity: VelocityPolygon, routes: VectorEquations) -> None:
        """Its routes are the velocity polygon's, unless the acceleration is given on another member."""
        super().__init__(velocity.space, routes, velocity)
        self.velocity = velocity
        # Each slider's Coriolis part relative to its guide, whichever way its first equation runs.
        self.coriolis: dict[Slider, Vector] = {}
        # A driver at steady speed has no tangential or sliding part, and the book draws none.
        self._steady = {
            driver.slider or routes.plan.turns_with[driver.name]
            for driver in self.mechanism.drivers
            if not (driver.acceleration or driver.relative_to or driver.is_guessed)
        }

    def turn_terms(self, turn: Turn, line: Move[Line], radius: Move[float]) -> list[Term]:
        if self.space.plan.turns_with[turn.body] in self._steady:
            why = "{link} turns steadily, so {end} has only a {radial} part, towards {start}."
            return [self._radial(turn, line, radius, why)]
        why = "The tangential part {symbol} comes from the change in the speed of {link}."
        return [
            self._radial(turn, line, radius, "{end} turns about {start}, so it has a {radial} part towards {start}."),
            self.across_term(turn, line, radius, "tangential", why),
        ]

    def slide_terms(self, slide: Slide, guide: Move[Line]) -> list[Term]:
        terms = [self._coriolis(slide, guide)] if self.routes.turns(slide.slider.guide) else []
        if slide.slider not in self._steady:
            terms.append(self.along_term(slide, guide, "" if slide.slider.guide == FRAME else "sliding"))
        return terms

    def _radial(self, turn: Turn, line: Move[Line], radius: Move[float], why: str) -> Term:
        board, velocity, arm = self.board, self.velocity, reference(turn, self.mechanism)
        if turn.unknown and (speed := velocity.drawn.get((turn, ""))):
            size = board.calculate(lambda v, r: -v * v / r, speed.size, radius)
            numbers = f"{self.number(velocity.clean(speed.size.value))}² / {self.number(radius.value)}"
            working = (speed.term.symbol, "² / ", arm, " = ", numbers)
        else:
            size = board.calculate(lambda omega, r: -omega * omega * r, velocity.spin_of(turn.body), radius)
            numbers = f"{figures(abs(velocity.clean_spin(turn.body)))}² × {self.number(radius.value)}"
            working = (Symbol("omega", turn.body), "² × ", arm, " = ", numbers)
        words = phrase(why, end=Name(turn.end), start=Name(turn.start), link=Name(turn.body), radial=Word("radial"))
        symbol = self.symbol(turn.end, turn.start, "radial")
        return Term(symbol, turn, line, arm, False, words, size, working, towards=turn.start)

    def _coriolis(self, slide: Slide, guide: Move[Line]) -> Term:
        velocity, slider = self.velocity, slide.slider
        sliding, symbol = self._sliding(slide), velocity.symbol_along(slide, "")
        size = self.board.calculate(lambda omega, v: 2 * omega * v, velocity.spin_of(slider.guide), sliding)
        spin, slip = velocity.clean_spin(slider.guide), velocity.clean(sliding.value)
        why = "{name} slides on {link}, which can turn, so there is a Coriolis part."
        if spin and slip:
            why = (
                "{name} slides while {link} turns, so there is a Coriolis part. For its sense, turn {v} through 90° "
                "{sense}, as {link} turns."
            )
        words = phrase(why, name=Name(slider.name), link=Name(slider.guide), v=symbol, sense=turning(spin))
        numbers = f"2 × {figures(abs(spin))} × {self.number(slip)}"
        working = ("2 ", Symbol("omega", slider.guide), " ", symbol, " = ", numbers)
        line = reference(slide, self.mechanism)
        return Term(self.symbol(slide.end, slide.start, "coriolis"), slide, guide, line, True, words, size, working)

    def _sliding(self, slide: Slide) -> Move[float]:
        """The speed of a slide, which the velocity polygon may have drawn the other way round."""
        if drawn := self.velocity.drawn.get((slide, "")):
            return drawn.size
        return self.board.calculate(lambda rate: slide.sign * rate, self.velocity.slip[slide.slider])

    def laid(self, drawn: Drawn) -> None:
        leg, part = drawn.term.leg, drawn.term.symbol.part
        speed = self.velocity.drawn.get((leg, "")) or self.velocity.drawn.get(
            (leg._replace(unknown=not leg.unknown), "")
        )
        if speed and part in ("radial", "coriolis"):
            self.focus(speed)
        if not isinstance(leg, Slide) or part != "coriolis":
            return
        slider, size = leg.slider, self.clean(drawn.size.value)
        if size:
            labels = self.velocity.symbol_along(leg, ""), Symbol("omega", slider.guide), drawn.term.symbol
            ends = (speed.tail, speed.head) if speed else self._slid(leg)
            self.board.ink(MarkKind.QUARTER_TURN, drawn.tail, drawn.head, *ends, label=labels, owner=slider.rider)
        if slider in self.coriolis:
            return
        vector = Vector(drawn.tail, drawn.head) if leg.sign > 0 else Vector(drawn.head, drawn.tail)
        self.coriolis[slider] = vector
        symbol = Symbol(self.quantity, slider.name, slider.guide, "coriolis on")
        way = sense_words(*(leg.sign * size * x for x in drawn.locus.value.direction), degrees=True) if size else ""
        if size and leg.sign < 0:
            text = "Seen from the guide, the slider has the opposite: {symbol} points {way}."
            self.board.say(text, symbol=symbol, way=way)
        result = Result(vector, self.unit)
        self.board.answers.append(self.answer(symbol, self.unit.measured(abs(size)), way, self.paper(drawn), result))

    def _slid(self, slide: Slide) -> tuple[Move[Point], Move[Point]]:
        """The ends of a sliding velocity that its own polygon does not show."""
        with self.board.aside():
            line = self.board.parallel(self.space.guides[slide.slider], self.velocity.pole)
            return self.velocity.pole, self.board.lay_off(line, self._sliding(slide))
