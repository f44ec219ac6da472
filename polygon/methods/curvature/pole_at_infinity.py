"""The limit of every construction as the pole goes to infinity.

The coupler is then not turning, all rays are parallel, and the curvature changes evenly from one ray to the next.
"""

from polygon.kernel import Line, Move, Point
from polygon.kernel.marks import MarkKind
from polygon.kernel.words import figures
from polygon.methods.common.points_at_infinity import finite, place
from polygon.methods.common.result import Direction, Vector
from polygon.methods.curvature.coupler import NOTHING, ConjugatePair, Coupler


def _radius(pair: ConjugatePair) -> float:
    """Zero for a path that has no curvature."""
    return abs(place(pair.point) - place(pair.centre)) if finite(pair.point) and finite(pair.centre) else 0.0


class PoleAtInfinity:
    def __init__(self, coupler: Coupler) -> None:
        self.coupler, self.board, self.plane = coupler, coupler.board, coupler.plane
        self.along = coupler.pairs[0].ray
        shortest = min(filter(None, map(_radius, coupler.pairs)), default=self.plane.size)
        self.constant = float(f"{0.3 * self.plane.size * shortest:.1g}")

    def plot(self) -> None:
        """Plot each known curvature along its ray, and join the two."""
        board, pairs = self.board, self.coupler.pairs
        self.base = board.perpendicular(self.along, pairs[0].anchor)
        self.feet = [board.meet(pair.ray, self.base) for pair in pairs]
        self.tips = [self._tip(pair, foot) for pair, foot in zip(pairs, self.feet, strict=True)]
        self.slope = board.rule(*self.tips)

    def _tip(self, pair: ConjugatePair, foot: Move[Point]) -> Move[Point]:
        if not (finite(pair.point) and finite(pair.centre)):
            return foot
        radius = self.board.measure(pair.point, pair.centre, along=self.along)
        return self.board.lay_off(self.board.parallel(self.along, foot), self._inverse(radius))

    def _inverse(self, length: Move[float]) -> Move[float]:
        return self.board.calculate(lambda constant, length: constant / length, self.constant, length)

    def centre(self, name: str, label: str | None) -> tuple[Move[Line], Move[float], Move[Point] | None]:
        """A point's ray, the height of the plot on it, and the centre."""
        board, ray = self.board, self.board.parallel(self.along, self.coupler.space.at[name])
        height = board.measure(board.meet(ray, self.base), board.meet(ray, self.slope), along=self.along)
        straight = abs(height.value) < NOTHING * self.plane.size
        return ray, height, None if straight else board.lay_off(ray, self._inverse(height), label)

    def draw(self) -> None:
        coupler, board, unit = self.coupler, self.board, self.coupler.space.units.length
        constant = figures(self.constant / unit.size**2, pad=False)
        line: dict[str, object] = {
            "centre": None,
            "diameter": None,
            "through": None,
            "direction": Direction(self.along),
        }
        with board.step_in(coupler.space.diagram):
            self.plot()
            for foot, tip in zip(self.feet, self.tips, strict=True):
                board.ink(MarkKind.JOIN, foot, tip, owner="inflection")
            board.say(
                "In this limit the curvature changes evenly from ray to ray. Draw a base line square to the rays. "
                "From it, plot each known curvature along its ray, as {constant} {unit}² over the radius, and join "
                "the two.",
                constant=constant,
                unit=unit.symbol,
            )
            if finite(zero := self.plane.cross(self.slope, self.base) if self._slopes() else None):
                board.ink(MarkKind.AXIS, board.parallel(self.along, zero), label="inflection line")
                board.say(
                    "Where that crosses the base, paths are straight: the inflection circle has opened into a line."
                )
                coupler.answer("inflection circle", "a straight line", ("through ", coupler.where(zero)))
                line["through"] = Vector(None, zero)
            else:
                board.say("The two are equal, so every path has that curvature, and there is no inflection circle.")
                coupler.answer("inflection circle", "none", "as all paths curve alike")
        coupler.results["inflection_circle"] = line
        coupler.wanted += [[place(tip)] for tip in self.tips]

    def _slopes(self) -> bool:
        rise = (place(self.tips[1]) - place(self.feet[1])) - (place(self.tips[0]) - place(self.feet[0]))
        return abs(rise) > NOTHING * self.plane.size

    def conjugate(self, name: str) -> Move[Point] | None:
        coupler, point = self.coupler, self.coupler.space.at[name]
        with self.board.step_in(coupler.space.diagram):
            coupler.rays[name], height, centre = self.centre(name, self.plane.fresh(name + "'"))
            self.board.say(
                "Draw the ray of {e}, parallel to the others. The plot on it is {height} high.",
                e=point,
                height=coupler.length(abs(height.value)),
            )
            if centre:
                self.board.say(
                    "The constant over that is the radius: mark {c} that far from {e}, on the same side.",
                    c=centre,
                    e=point,
                )
        return centre
