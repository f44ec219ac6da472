"""One way to read a polygon from the page: where its pole is, its scale, and what was found for each point."""

from collections.abc import Iterator, Mapping
from types import MappingProxyType
from typing import Any, NamedTuple

from polygon.kernel import Move, Point
from polygon.kernel.perturbation import PerturbedReading
from polygon.marking.marker.drawn import Polygon
from polygon.marking.marker.key import Goal, Key, fixed, place, point_at
from polygon.marking.marker.mistakes import RARE
from polygon.marking.tracing.findings import Finding
from polygon.marking.tracing.ink import Claims
from polygon.marking.tracing.strokes import Spot

# In millimetres: points that are nearer than the first are one, and those farther than the second are plainly two.
_SAME_PLACE, _OTHER_PLACE = 1.5, 4.5
# Readings through the same points are still two if their scales differ by this share, as when one length is wrong.
_OTHER_SCALE = 0.07
# A point is not on the page if so many millimetres of its vectors have no ink.
_MOSTLY_BLANK = 25.0
# The marker has its own allowance for reading a point, so it takes only this share of the doubt in a spot.
_DOUBT_SHARE = 0.8
# In millimetres: the least doubt in a point that is only shown by a later one.
_INFERRED = 1.2


class SmallPolygon(NamedTuple):
    """A figure with a pole of its own. Some students draw one for each equation, and begin it by drawing again the
    vector of a point that they have found: that is `redrawn`, by the point's move."""

    pole: Spot
    per_mm: float
    redrawn: Mapping[int, Spot] = MappingProxyType({})


class PolygonReading(NamedTuple):
    """One reading of a polygon so far. Its `reading` of the construction has the student's own points in it."""

    reading: PerturbedReading
    pole: Spot
    per_mm: float
    claims: Claims = MappingProxyType({})
    cost: float = 0.0
    mistake_cost: float = 0.0
    score: float = 0.0
    found: tuple[tuple[Goal, Finding], ...] = ()
    # Which of the velocities that the student may have gone on with it is drawn from.
    basis: int = 0
    # The figure that each point was found in.
    figures: tuple[SmallPolygon, ...] = ()

    @property
    def figure(self) -> SmallPolygon:
        """The one that was last drawn in."""
        return self.figures[-1] if self.figures else SmallPolygon(self.pole, self.per_mm)

    def spot(self, point: Move[Point], figure: SmallPolygon) -> Spot:
        for (goal, finding), own in zip(self.found, self.figures, strict=True):
            if goal.fix.point is point and own is figure:
                return finding.point
        due = Spot(figure.pole.at + place(self.reading[point]) / figure.per_mm, figure.pole.sigma)
        return figure.redrawn.get(point.index, due)

    def gathered(self) -> Iterator[tuple[Goal, Finding, complex, float]]:
        """Each point from the pole, as if all were in the first figure, and how much its own was enlarged for that."""
        for (goal, finding), figure in zip(self.found, self.figures, strict=True):
            zoom = figure.per_mm / self.per_mm
            yield goal, finding, (finding.point.at - figure.pole.at) * zoom, zoom

    def places(self) -> list[complex]:
        """Every place on the page at which one of its vectors starts or ends."""
        starts = [spot.at for figure in self.figures for spot in (figure.pole, *figure.redrawn.values())]
        return [*starts, *(at for _, one in self.found for at in (one.point.at, *one.corners))]

    def scaled(self, per_mm: float) -> PerturbedReading:
        """The construction with the student's points read at another scale."""
        return self.reading.but({goal.fix.point: fixed(point_at(at * per_mm)) for goal, _, at, _ in self.gathered()})

    def polygon(self, key: Key, stated: float | None) -> Polygon:
        unseen, points, doubts = self.unseen(key), {}, {}
        parts: dict[Move[Any], complex] = {}
        for goal, finding, at, zoom in self.gathered():
            if goal not in unseen:
                sigma = finding.point.sigma if finding.seen else max(finding.point.sigma, _INFERRED)
                points[goal.name], doubts[goal.name] = at, _DOUBT_SHARE * sigma * zoom
            parts |= {goal.fix.chains[chain][number].locus: vector * zoom for (chain, number), vector in finding.parts}
        return Polygon(points, parts, stated or self.per_mm, bool(stated), doubts)

    def scales_of_parts(self) -> Iterator[float]:
        """For each known vector that was seen: the scale at which its length would be right."""
        for goal, finding, _, zoom in self.gathered():
            for (chain, number), vector in finding.parts:
                if (drawn := goal.fix.chains[chain][number]).term.size and (size := abs(self.reading[drawn.size])):
                    yield size / abs(vector * zoom)

    def unseen(self, key: Key) -> list[Goal]:
        """The points that the page does not show, either by themselves or by a later point that rests on them."""
        shown = key.rests_on(*(goal.fix.point for goal, finding in self.found if finding.seen))
        return [
            goal
            for goal, finding in self.found
            if not shown >> goal.fix.point.index & 1 or finding.lacking > _MOSTLY_BLANK
        ]

    def is_sound(self, key: Key) -> bool:
        """Whether all that is needed was found, with one known mistake at most."""
        return self.mistake_cost <= RARE and not any(goal in key.needed for goal in self.unseen(key))

    def differs(self, other: "PolygonReading", key: Key) -> bool:
        """Whether a point that is needed is elsewhere."""
        pairs = zip(self.found, other.found, strict=True)
        return any(
            abs(one.point.at - two.point.at) > _OTHER_PLACE and goal in key.needed for (goal, one), (_, two) in pairs
        )

    def like(self, other: "PolygonReading") -> bool:
        pairs = zip(self.found, other.found, strict=True)
        return (
            (self.basis, bool(self.mistake_cost)) == (other.basis, bool(other.mistake_cost))
            and abs(self.per_mm / other.per_mm - 1) < _OTHER_SCALE
            and abs(self.pole.at - other.pole.at) < _SAME_PLACE
            and all(abs(one.point.at - two.point.at) < _SAME_PLACE for (_, one), (_, two) in pairs)
        )
