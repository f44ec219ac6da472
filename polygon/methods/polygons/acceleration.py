"""The acceleration polygon: radial and tangential parts for a turn, Coriolis and sliding parts for a slide."""

from polygon.kernel import Line, Move
from polygon.kernel.words import Name, Symbol, Word, figures, phrase
from polygon.mechanism.model import FRAME, Slider
from polygon.methods.common.result import Vector
from polygon.methods.polygons.coriolis import answer_coriolis, coriolis_term, show_quarter_turn
from polygon.methods.polygons.terms import DrawnTerm, Term, reference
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
        terms = [coriolis_term(self, self.velocity, slide, guide)] if self.routes.turns(slide.slider.guide) else []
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

    def laid(self, drawn: DrawnTerm) -> None:
        leg, part = drawn.term.leg, drawn.term.symbol.part
        speed = self.velocity.drawn.get((leg, "")) or self.velocity.drawn.get(
            (leg._replace(unknown=not leg.unknown), "")
        )
        if speed and part in ("radial", "coriolis"):
            self.focus(speed)
        if not isinstance(leg, Slide) or part != "coriolis":
            return
        if self.clean(drawn.size.value):
            show_quarter_turn(self.velocity, leg, drawn, speed)
        if leg.slider not in self.coriolis:
            self.coriolis[leg.slider] = answer_coriolis(self, leg, drawn)
