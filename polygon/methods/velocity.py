"""The velocity polygon: a point turns square to its link, and slides along its guide."""

from polygon.kernel import Line, Move
from polygon.kernel.record import Diagram
from polygon.kernel.words import Name, Symbol, figures, phrase
from polygon.methods.placing import Space
from polygon.methods.routes import Equation, Routes, Slide, Turn
from polygon.methods.senses import guide_name
from polygon.methods.vector_diagram import Term, VectorDiagram
from polygon.problem.units import RAD_S


class VelocityPolygon(VectorDiagram):
    quantity, angular, given, angular_unit = "velocity", "omega", "speed", RAD_S

    def __init__(self, space: Space, routes: Routes) -> None:
        self.typical = max(abs(d.speed) * (1 if d.slider else space.size) for d in space.mechanism.drivers)
        super().__init__(
            space, routes, Diagram("velocity", "Velocity polygon", space.units.velocity), self.typical
        )

    def turn_terms(self, turn: Turn, line: Move[Line], radius: Move[float]) -> list[Term]:
        symbol, arm = self.symbol(turn.end, turn.start), self.reference(turn)
        why = phrase(
            "{end} turns about {start} with the link {link}, so {symbol} is perpendicular to {arm}.",
            end=Name(turn.end),
            start=Name(turn.start),
            link=Name(turn.body),
            symbol=symbol,
            arm=arm,
        )
        if turn.unknown:
            return [Term(symbol, turn, line, True, why)]
        size = self.board.calculate(lambda omega, r: omega * r, self.spin_of(turn.body), radius)
        numbers = f"{figures(abs(self.clean_spin(turn.body)))} × {self.number(radius.value)}"
        return [
            Term(
                symbol, turn, line, True, why, size, (Symbol("omega", turn.body), " × ", arm, " = ", numbers)
            )
        ]

    def slide_terms(self, slide: Slide, guide: Move[Line]) -> list[Term]:
        slider, symbol = slide.slider, self.symbol(slide.end, slide.start)
        why = phrase(
            "{name} slides along {guide}, so {symbol} is parallel to it.",
            name=Name(slider.name),
            guide=guide_name(slider),
            symbol=symbol,
        )
        size = None if slide.unknown else self.board.calculate(lambda v: slide.sign * v, self.slip[slider])
        return [Term(symbol, slide, guide, False, why, size)]

    def solve(self, equation: Equation, chains: list[list[Term]]) -> None:
        if len(chains) == 1:
            self.add(equation, equation.routes[0], chains[0], closes=True)
        else:
            self.cross(equation, chains, phrase("The vector equation is {sum}.", sum=self.sum(equation, chains)))
