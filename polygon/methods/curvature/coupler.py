"""A coupler on the drawing: its two known rays, its pole, and Euler–Savary's way to the inflection circle and back.

Every other construction falls back on that way where its own lines coincide.
"""

from typing import NamedTuple

from polygon.errors import MechanismError, ToggleError
from polygon.kernel import Circle, Line, Move, Point
from polygon.kernel.marks import MarkKind
from polygon.kernel.record import Answer, Curve
from polygon.kernel.words import Name, Phrase, Span, figures, measurement, phrase
from polygon.methods.common.points_at_infinity import Plane, Spot, finite, place, rim, sine
from polygon.methods.curvature.conjugates import KnownPath
from polygon.methods.curvature.paths import Paths

# Lengths below this share of the mechanism, and sines below it, are rounding.
NOTHING = 1e-9
# Lines that cross more finely than this do not fix a point well enough.
FINE = 3e-3


class ConjugatePair(NamedTuple):
    """A point of the coupler and the centre of its path; either may be at infinity. The name is the point's, or
    else the centre's. A path that is `steady` is a true circle or line."""

    name: str
    point: Spot
    centre: Spot
    ray: Move[Line]
    hold: KnownPath

    @property
    def steady(self) -> bool:
        return bool(self.hold.pivot or self.hold.slider)

    @property
    def anchor(self) -> Move[Point]:
        anchor = self.point if finite(self.point) else self.centre
        assert finite(anchor)
        return anchor


class Coupler:
    """`centres` holds each point's centre of curvature, or None where its path is straight."""

    pole: Move[Point]
    inflection_pole: Move[Point]
    inflection_circle: Move[Circle]
    tangent: Move[Line]
    normal: Move[Line]

    def __init__(self, plane: Plane, link: str, points: tuple[str, ...]) -> None:
        self.plane, self.space, self.board, self.link, self.points = plane, plane.space, plane.board, link, points
        self._paths = Paths(self.space.problem, link)
        self.pairs: list[ConjugatePair] = []
        self.centres: dict[str, Move[Point] | None] = {}
        self.rays: dict[str, Move[Line]] = {}
        self.crossings: dict[str, Move[Point]] = {}
        self.results: dict[str, object] = {}
        # The places to keep on the paper, the most wanted first.
        self.wanted: list[list[complex]] = []

    def trace(self, point: Move[Point]) -> None:
        """In the open step, draw the path of the link's point that is here."""
        if runs := self._paths.through(place(point), self.plane.size):
            self.board.ink(MarkKind.CURVE, point, label=Curve(runs, ("path of ", point)), owner="path")
            self.wanted.insert(1, [complex(*one) for run in runs for one in run])

    def near(self, first: Move[Point], second: Move[Point], share: float = NOTHING) -> bool:
        return abs(place(first) - place(second)) < share * self.plane.size

    def length(self, value: float) -> str:
        return self.space.units.length.measured(value if abs(value) > NOTHING * self.plane.size else 0.0)

    def number(self, value: float) -> str:
        return figures(value / self.space.units.length.size if abs(value) > NOTHING * self.plane.size else 0.0)

    def where(self, point: Move[Point]) -> str:
        return f"({', '.join(map(self.number, point.value))})\u00a0{self.space.units.length.symbol}"

    def answer(
        self, symbol: object, value: object, sense: object = "", span: Span | None = None, topic: str = "Path curvature"
    ) -> Answer:
        """Record an answer, with the length between two points if that gave it."""
        name, paper = self.space.diagram.name, None
        if span:
            length = 0.0 if self.near(span.start, span.end) else self.board.measure(span.start, span.end).value
            paper = measurement(span, length, name)
            self.board.ink(MarkKind.FOCUS, span.start, span.end, passing=True)
        self.board.answers.append(answer := Answer(name, symbol, value, sense, paper, topic=topic))
        return answer

    def guided(self, hold: KnownPath, found: Move[Point] | None = None) -> Phrase:
        """Take a hold's pair, rule its ray, and give the words for it. A centre found elsewhere may be given."""
        board, at = self.board, self.space.at
        names = {"point": Name(hold.point or ""), "pivot": Name(hold.pivot or ""), "link": Name(self.link)}
        if hold.point is None:
            assert hold.slider is not None
            ray = board.perpendicular(self.space.guides[hold.slider], at[str(hold.pivot)])
            self.pairs.append(ConjugatePair(str(hold.pivot), ray, at[str(hold.pivot)], ray, hold))
            return phrase(
                "{link} slides through the swivel at {pivot}, which is the centre for its point at infinity square "
                "to the slide.",
                **names,
            )
        point, centre = at[hold.point], at[hold.pivot] if hold.pivot else found
        if centre and self.near(point, centre):
            raise MechanismError(
                f"{hold.point} is at rest in this position, so it gives no ray. Move the driver a little."
            )
        if centre:
            self.pairs.append(ConjugatePair(hold.point, point, centre, board.rule(point, centre), hold))
            return phrase("The path of {point} has its centre at {centre}.", centre=centre, **names)
        ray = board.perpendicular(self.space.guides[hold.slider], point) if hold.slider else self.rays[hold.point]
        self.pairs.append(ConjugatePair(hold.point, point, ray, ray, hold))
        return phrase("{point} is going straight, so the centre of its path is at infinity, square to it.", **names)

    def cross_rays(self, name: str | None) -> bool:
        """Mark the pole, if it is not at infinity."""
        first, second = self.pairs
        if sine(first.ray, second.ray) > 1e-8:
            self.pole = self.board.meet(first.ray, second.ray, name)
            self.wanted.append([place(self.pole)])
            return True
        with self.board.aside():
            foot = self.plane.foot(second.anchor, first.ray)
        if self.near(foot, second.anchor, 1e-7):
            raise ToggleError(
                f"this is a toggle position: the rays of {first.name} and {second.name} are one line, so they do not "
                f"fix the pole of {self.link}. Move the driver a little."
            )
        return False

    def inflection_point(self, pair: ConjugatePair, name: str | None) -> Move[Point]:
        """Where a known ray meets the inflection circle again."""
        board, point, centre = self.board, pair.point, pair.centre
        if not finite(centre):
            return pair.anchor
        if not finite(point):
            twice = board.calculate(lambda length: 2 * length, board.measure(centre, self.pole, along=pair.ray))
            return board.lay_off(pair.ray, twice, name)
        lengths = board.measure(point, self.pole, along=pair.ray), board.measure(point, centre)
        return board.lay_off(pair.ray, board.calculate(lambda to_pole, radius: to_pole**2 / radius, *lengths), name)

    def inflection_points(self) -> list[Move[Point]]:
        """In the open step, by the second form of the Euler–Savary equation."""
        board, found = self.board, []
        for pair in self.pairs:
            found.append(
                point := self.inflection_point(
                    pair, self.plane.fresh(pair.name + "''") if finite(pair.centre) else None
                )
            )
            names = {"a": pair.anchor, "b": point, "i": self.pole, "c": pair.centre}
            board.ink(MarkKind.FOCUS, point, passing=True)
            if not finite(pair.centre):
                board.say("{a} is going straight, so it is on the inflection circle already.", **names)
            elif not finite(pair.point):
                board.say("On the ray through {a}, mark {b} as far beyond {i} as {a} is before it.", **names)
            else:
                to_pole, radius, reach = (
                    board.measure(pair.point, end).value for end in (self.pole, pair.centre, point)
                )
                working = f"{self.number(to_pole)}² / {self.number(radius)} = {self.length(reach)}"
                board.say("From {a} towards {c}, mark {a}{b} = {a}{i}² / {a}{c} = {working}.", working=working, **names)
        return found

    def pole_from(self, points: list[Move[Point]], name: str | None) -> Move[Point]:
        """The far end of the inflection circle's diameter, from where the two rays meet that circle."""
        lines = [self.board.perpendicular(pair.ray, point) for pair, point in zip(self.pairs, points, strict=True)]
        return self.board.meet(lines[0], lines[1], name)

    def find_inflection_pole(self, points: list[Move[Point]]) -> None:
        with self.board.step_in(self.space.diagram):
            self.inflection_pole = pole = self.pole_from(points, self.plane.fresh("P"))
            for point in points:
                self.board.ink(MarkKind.SQUARE, point, self.pole, pole)
            text = "At {a} and {b}, draw lines square to the rays. They cross at the inflection pole {p}."
            self.board.say(text, a=points[0], b=points[1], p=pole)
            self.draw_inflection_circle()
        self.wanted += [[place(point)] for point in points]

    def draw_inflection_circle(self) -> None:
        board, ends = self.board, (self.pole, self.inflection_pole)
        with board.aside():
            diameter = board.measure(*ends)
            middle = board.divide(*ends, 0.5)
        self.inflection_circle = board.circle(middle, board.calculate(lambda length: length / 2, diameter))
        board.ink(MarkKind.CIRCLE, self.inflection_circle, self.pole, label="inflection circle", owner="inflection")
        answer = self.answer("the inflection circle", self.length(diameter.value), "across", Span(*ends))
        board.say(
            "On {span} as diameter, draw the inflection circle: each point of it is going straight for the moment. "
            "Measure {paper}, so it is {value} across.",
            span=Span(*ends),
            paper=answer.measurement,
            value=answer.value,
        )
        self.wanted += [[place(self.inflection_pole)], rim(self.inflection_circle)]

    def set_axes(self, tangent: Move[Line], normal: Move[Line]) -> None:
        self.tangent, self.normal = tangent, normal
        self.board.ink(MarkKind.AXIS, tangent, label="pole tangent")
        self.board.ink(MarkKind.AXIS, normal, label="pole normal")

    def axes_from_circle(self) -> None:
        with self.board.step_in(self.space.diagram):
            normal = self.board.rule(self.pole, self.inflection_pole)
            self.set_axes(self.board.perpendicular(normal, self.pole), normal)
            text = "That diameter is the pole normal. The pole tangent is square to it at {i}, and touches the circle."
            self.board.say(text, i=self.pole)

    def ray(self, name: str) -> Move[Line]:
        """The line from a point to the pole, on which the centre of its path lies."""
        if name not in self.rays:
            self.rays[name] = self.board.rule(self.space.at[name], self.pole)
        return self.rays[name]

    def crossing(self, name: str) -> Move[Point]:
        """Where a point's ray meets the inflection circle again."""
        if name not in self.crossings:
            self.crossings[name] = self.plane.foot(self.inflection_pole, self.ray(name), self.plane.fresh(name + "''"))
        return self.crossings[name]

    def goes_straight(self, name: str) -> bool:
        with self.board.aside():
            foot = self.plane.foot(self.inflection_pole, self.board.rule(self.space.at[name], self.pole))
        return self.near(foot, self.space.at[name])

    def conjugate(self, name: str, label: str | None) -> Move[Point]:
        board, point, ray = self.board, self.space.at[name], self.ray(name)
        lengths = (board.measure(point, end, along=ray) for end in (self.pole, self.crossing(name)))
        return board.lay_off(ray, board.calculate(lambda to_pole, chord: to_pole**2 / chord, *lengths), label)

    def conjugate_by_equation(self, name: str) -> Move[Point]:
        """In the open step, by the second form."""
        point, centre = self.space.at[name], self.conjugate(name, self.plane.fresh(name + "'"))
        ends = self.pole, self.crossing(name), centre
        to_pole, chord, radius = (self.board.measure(point, end).value for end in ends)
        self.board.say(
            "The ray {e}{i} meets the inflection circle again at {x}. From {e} towards {x}, mark "
            "{e}{c} = {e}{i}² / {e}{x} = {working}.",
            e=point,
            i=self.pole,
            x=ends[1],
            c=centre,
            working=f"{self.number(to_pole)}² / {self.number(chord)} = {self.length(radius)}",
        )
        return centre
