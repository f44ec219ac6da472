"""The vectors of an equation, before and after they are drawn, and how their directions are spoken of."""

from typing import NamedTuple

from polygon.kernel import Line, Move, Point
from polygon.kernel.words import Name, Phrase, Span, Symbol, phrase
from polygon.mechanism.model import FRAME, Mechanism
from polygon.methods.common.senses import guide_name
from polygon.methods.polygons.vector_equations import Leg, Slide, Turn


class Term(NamedTuple):
    """One vector of an equation. It lies along or across a line of the space diagram; an unknown has no size."""

    symbol: Symbol
    leg: Leg
    line: Move[Line]
    reference: object
    across: bool
    why: Phrase
    size: Move[float] | None = None
    working: object = None
    towards: str | None = None

    @property
    def direction(self) -> Phrase:
        return phrase("{way} to {line}", way="perpendicular" if self.across else "parallel", line=self.reference)

    @property
    def short_direction(self) -> tuple[object, ...]:
        line = self.reference
        if isinstance(self.leg, Slide) and not isinstance(line, Name):
            line = "path" if self.leg.slider.free else "slot" if self.leg.start else "guide"
        return "⊥ " if self.across else "∥ ", line


class DrawnTerm(NamedTuple):
    """A term as it lies in the polygon. The size is signed, along the locus."""

    term: Term
    tail: Move[Point]
    head: Move[Point]
    locus: Move[Line]
    size: Move[float]

    @property
    def span(self) -> Span:
        return Span(self.tail, self.head, self.term.symbol)

    @property
    def owner(self) -> str:
        return bodies_of(self.term.leg)[-1]


class PointConstruction(NamedTuple):
    """How a point of a polygon is found: by one chain of known vectors, by two that each end in an unknown, or as
    an image on the base between two other points."""

    point: Move[Point]
    chains: tuple[tuple[DrawnTerm, ...], ...] = ()
    base: tuple[Move[Point], ...] = ()


def bodies_of(leg: Leg) -> tuple[str, ...]:
    return (leg.body,) if isinstance(leg, Turn) else (leg.slider.guide, leg.slider.rider)


def reference(leg: Leg, mechanism: Mechanism) -> object:
    """The line of the space diagram that a leg's vectors lie along or across."""
    if isinstance(leg, Slide) and leg.slider.free:
        return "its given direction"
    if isinstance(leg, Slide):
        return "the guide" if leg.slider.guide == FRAME else guide_name(leg.slider)
    return Name(leg.end + leg.start if leg.end + leg.start in mechanism.links else leg.start + leg.end)
