"""The velocity polygon: a point turns square to its link, and slides along its guide."""

from polygon.kernel import Line, Move
from polygon.methods.placing import Space
from polygon.methods.routes import Routes, Slide, Turn
from polygon.methods.terms import Term
from polygon.methods.vector_diagram import VectorDiagram
from polygon.problem.units import RAD_S


class VelocityPolygon(VectorDiagram):
    quantity, angular, given, angular_unit, tabulated = "velocity", "omega", "speed", RAD_S, False

    def __init__(self, space: Space, routes: Routes) -> None:
        typical = max(abs(driver.speed) * (1 if driver.slider else space.size) for driver in space.mechanism.drivers)
        super().__init__(space, routes, space.units.velocity, typical)

    def turn_terms(self, turn: Turn, line: Move[Line], radius: Move[float]) -> list[Term]:
        why = "{end} turns about {start} with the link {link}, so {symbol} is perpendicular to {arm}."
        return [self.across_term(turn, line, radius, "", why)]

    def slide_terms(self, slide: Slide, guide: Move[Line]) -> list[Term]:
        return [self.along_term(slide, guide, "")]
