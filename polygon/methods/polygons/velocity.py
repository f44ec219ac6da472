"""The velocity polygon: a point turns square to its link, and slides along its guide."""

from polygon.kernel import Line, Move
from polygon.methods.polygons.terms import Term
from polygon.methods.polygons.vector_diagram import VectorDiagram
from polygon.methods.polygons.vector_equations import Slide, Turn, VectorEquations


class VelocityPolygon(VectorDiagram):
    def acceleration_equations(self) -> VectorEquations:
        """Those of the acceleration polygon, which differ if the acceleration is given on another member."""
        return VectorEquations(*self.space.accelerated, self.routes) if self.space.accelerated else self.routes

    def turn_terms(self, turn: Turn, line: Move[Line], radius: Move[float]) -> list[Term]:
        why = "{end} turns about {start} with the link {link}, so {symbol} is perpendicular to {arm}."
        return [self.across_term(turn, line, radius, "", why)]

    def slide_terms(self, slide: Slide, guide: Move[Line]) -> list[Term]:
        return [self.along_term(slide, guide, "")]
