"""The acceleration polygon: radial and tangential parts for a turn, Coriolis and sliding parts for a slide."""

from polygon.kernel import Line, Move
from polygon.kernel.record import Answer, Diagram, Table
from polygon.kernel.words import Name, OnPaper, Symbol, Word, figures, joined, measurement, phrase
from polygon.mechanism.model import FRAME, Slider
from polygon.methods.routes import Equation, Slide, Turn
from polygon.methods.senses import gaining, guide_name, heading, turning
from polygon.methods.vector_diagram import Drawn, Term, VectorDiagram
from polygon.methods.velocity import VelocityPolygon
from polygon.problem.units import RAD_S2


class AccelerationPolygon(VectorDiagram):
    quantity, angular, given, angular_unit = "acceleration", "alpha", "acceleration", RAD_S2

    def __init__(self, velocity: VelocityPolygon) -> None:
        space, drivers = velocity.space, velocity.mechanism.drivers
        typical = velocity.typical**2 / space.size
        typical += max(abs(driver.acceleration) * (1 if driver.slider else space.size) for driver in drivers)
        diagram = Diagram("acceleration", "Acceleration polygon", space.units.acceleration)
        super().__init__(space, velocity.routes, diagram, typical)
        self.velocity = velocity
        self.coriolis: dict[Slider, tuple[Drawn, int]] = {}
        # A driver at steady speed has no tangential or sliding part, and the book draws none.
        self._steady = {d.slider or space.plan.heading[d.name] for d in drivers if not d.acceleration}

    def turn_terms(self, turn: Turn, line: Move[Line], radius: Move[float]) -> list[Term]:
        board, velocity, arm = self.board, self.velocity, self.reference(turn)
        words = {"end": Name(turn.end), "start": Name(turn.start), "link": Name(turn.body), "arm": arm}
        if turn.unknown:
            speed = velocity.drawn[turn, ""]
            size = board.calculate(lambda v, r: -v * v / r, speed.size, radius)
            numbers = f"{self.number(velocity.clean(speed.size.value))}² / {self.number(radius.value)}"
            working: object = (speed.term.symbol, "² / ", arm, " = ", numbers)
        else:
            size = board.calculate(lambda omega, r: -omega * omega * r, velocity.spin_of(turn.body), radius)
            numbers = f"{figures(abs(velocity.clean_spin(turn.body)))}² × {self.number(radius.value)}"
            working = (Symbol("omega", turn.body), "² × ", arm, " = ", numbers)
        why = phrase(
            "{end} turns about {start}, so it has a {radial} part towards {start}.",
            radial=Word("radial"),
            **words,
        )
        radial = Term(
            self.symbol(turn.end, turn.start, "radial"), turn, line, False, why, size, working, turn.start
        )
        if self.space.plan.heading[turn.body] in self._steady:
            steady = phrase(
                "{link} turns steadily, so {end} has only a {radial} part, towards {start}.",
                radial=Word("radial"),
                **words,
            )
            return [radial._replace(why=steady)]
        symbol = self.symbol(turn.end, turn.start, "tangential")
        why = phrase(
            "The tangential part {symbol} comes from the change in the speed of {link}.",
            symbol=symbol,
            **words,
        )
        if turn.unknown:
            return [radial, Term(symbol, turn, line, True, why)]
        size = board.calculate(lambda alpha, r: alpha * r, self.spin_of(turn.body), radius)
        numbers = f"{figures(abs(self.clean_spin(turn.body)))} × {self.number(radius.value)}"
        return [
            radial,
            Term(
                symbol, turn, line, True, why, size, (Symbol("alpha", turn.body), " × ", arm, " = ", numbers)
            ),
        ]

    def slide_terms(self, slide: Slide, guide: Move[Line]) -> list[Term]:
        slider, terms = slide.slider, []
        if self.routes.turns(slider.guide):
            terms.append(self._coriolis(slide, guide))
        symbol = self.symbol(slide.end, slide.start, "sliding" if slide.start and slide.end else "")
        why = phrase(
            "{name} slides along {guide}, so {symbol} is parallel to it.",
            name=Name(slider.name),
            guide=guide_name(slider),
            symbol=symbol,
        )
        if slide.unknown:
            terms.append(Term(symbol, slide, guide, False, why))
        elif slider not in self._steady:
            size = self.board.calculate(lambda a: slide.sign * a, self.slip[slider])
            terms.append(Term(symbol, slide, guide, False, why, size))
        return terms

    def _coriolis(self, slide: Slide, guide: Move[Line]) -> Term:
        velocity, slider = self.velocity, slide.slider
        spin, slip = velocity.clean_spin(slider.guide), velocity.clean(velocity.slip[slider].value)
        size = self.board.calculate(
            lambda omega, v: 2 * slide.sign * omega * v, velocity.spin_of(slider.guide), velocity.slip[slider]
        )
        words = {
            "name": Name(slider.name),
            "link": Name(slider.guide),
            "v": velocity.symbol(slide.end, slide.start),
        }
        why = phrase("{name} slides on {link}, which can turn, so there is a Coriolis part.", **words)
        if spin and slip:
            why = phrase(
                "{name} slides while {link} turns, so there is a Coriolis part. For its sense, turn {v} "
                "through 90° {sense}, as {link} turns.",
                sense=turning(spin),
                **words,
            )
        numbers = f"2 × {figures(abs(spin))} × {self.number(slip)}"
        working = ("2 ", Symbol("omega", slider.guide), " ", words["v"], " = ", numbers)
        return Term(self.symbol(slide.end, slide.start, "coriolis"), slide, guide, True, why, size, working)

    def laid(self, drawn: Drawn) -> None:
        slide, velocity = drawn.term.leg, self.velocity
        if (
            not isinstance(slide, Slide)
            or drawn.term.symbol.part != "coriolis"
            or slide.slider in self.coriolis
        ):
            return
        slider, size = slide.slider, self.clean(drawn.size.value)
        self.coriolis[slider] = drawn, slide.sign
        if size:
            sliding = velocity.drawn[slide, ""]
            labels = sliding.term.symbol, Symbol("omega", slider.guide), drawn.term.symbol
            self.board.ink(
                "quarter-turn",
                drawn.tail,
                drawn.head,
                sliding.tail,
                sliding.head,
                label=labels,
                owner=slider.rider,
            )
        # The answer is the slider's relative to the guide, whichever way the equation runs.
        way = heading(*(slide.sign * size * part for part in drawn.locus.value.direction), degrees=True)
        symbol = Symbol(self.quantity, slider.name, slider.guide, "coriolis on")
        paper = measurement(drawn.span, size, self.diagram.name)
        self.answer(
            Answer(self.diagram.name, symbol, self.unit.measured(abs(size)), way if size else "", paper),
            say=False,
        )

    def solve(self, equation: Equation, chains: list[list[Term]]) -> None:
        board, total = self.board, self.sum(equation, chains)
        number = len(board.steps)
        if sum(map(len, chains)) > 1:
            with board.step_in(self.diagram, self.about(equation)):
                text = "Write the vector equation for {point}, and set out its table: {sum}."
                board.say(text, point=Name(equation.point), sum=total)
                if len(chains) == 2:
                    board.say("Every direction is known and two sizes are not, so two lines will cross.")
                board.ink("focus", self.space.at[self.routes.place(equation.point)], passing=True)
        if len(chains) == 2:
            drawn = self.cross(equation, chains)
        else:
            drawn = self.add(equation, equation.routes[0], chains[0], closes=True)
        columns = ("Vector", "Magnitude", "Direction", "Sense", "On paper", "Found by measuring")
        board.steps[number].table = Table(total, columns, tuple(map(self._row, drawn)), later=1)

    def _row(self, drawn: Drawn) -> tuple[object, ...]:
        term, size = drawn.term, abs(self.clean(drawn.size.value))
        name = phrase(Word("{symbol}, or {span}"), symbol=term.symbol, span=drawn.span)
        direction = ("⊥ " if term.across else "∥ ", self.short(term.leg))
        value, paper = self.unit.measured(size), OnPaper(size, self.diagram.name)
        if term.size is None:
            return (
                name,
                "unknown",
                direction,
                "unknown",
                "",
                joined(filter(None, (paper, value, self.sense(drawn)))),
            )
        return (
            name,
            joined(filter(None, (term.working, value)), " = "),
            direction,
            self.sense(drawn),
            paper,
            "",
        )

    def remark(self, point: str) -> str:
        """A point on a fixed guide is said to gain or lose speed."""
        bodies = self.mechanism.carriers.get(point, [])
        if not any(
            s.guide == FRAME and s.rider == body for body in bodies for s in self.mechanism.sliders_of[body]
        ):
            return ""
        (vx, vy), (ax, ay) = self.velocity.at[point].value, self.at[point].value
        return gaining(self.velocity.clean(abs(vx) + abs(vy)), vx * ax + vy * ay)

    def sliding_remark(self, slider: Slider) -> str:
        return gaining(self.velocity.clean(self.velocity.slip[slider].value), self.slip[slider].value)
