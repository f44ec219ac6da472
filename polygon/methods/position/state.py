"""The space diagram so far: where each point is, which way each body lies, and how a placed part is finished."""

import math
from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

from polygon.kernel import Board, Line, Move, Point, Reading
from polygon.kernel.record import Diagram
from polygon.kernel.words import Name, OnPaper, Phrase, phrase
from polygon.mechanism.model import FRAME, Apex, Link, Mechanism, Polar, Slider
from polygon.mechanism.planner import walk
from polygon.mechanism.stages import Part, PinConstraint, Plan, SliderConstraint
from polygon.methods.common.senses import body_name, guide_name, turning
from polygon.methods.position.inking import Inker
from polygon.methods.position.link_shapes import LinkShapes, Points
from polygon.problem import Problem
from polygon.problem.text.units import DEGREES


class AssemblyChoice(NamedTuple):
    """Two ways to put a dyad together: the open one has the greater openness, or else side +1. Or, with a misfit,
    a group's trial value, which lies within its reach. A dyad or a second trial within a group names that group."""

    joint: str
    side: Move[float]
    openness: Callable[[Reading], float] | None = None
    group: str | None = None
    misfit: Move[float] | None = None
    reach: float = 0.0
    # Other moves that the openness reads.
    reads: tuple[Move[Point], ...] = ()
    # A trial value as hinted coordinates have it. It raises KeyError if they lack a point that it needs.
    guess: Callable[[Mapping[str, complex]], float] | None = None

    @property
    def needs(self) -> tuple[Move[Any], ...]:
        return self.side, *self.reads, *([self.misfit] if self.misfit else [])


class SpaceDiagram:
    def __init__(self, board: Board, problem: Problem, plan: Plan, chosen: Mapping[str, float]) -> None:
        self.board, self.mechanism, self.plan, self.units = board, problem.mechanism, plan, problem.units
        self.problem = problem
        self.diagram = Diagram("space", "Space diagram", problem.units.length, real=True)
        self.shapes = LinkShapes(board, problem.mechanism)
        self.at: Points = {}
        self.direction: dict[str, Move[Line]] = {}
        self.guides: dict[Slider, Move[Line]] = {}
        # For each driving link: the line that its angle counts from, and that angle.
        self.datums: dict[str, tuple[Move[Line], Move[float]]] = {}
        self.choices: dict[str, AssemblyChoice] = {}
        # The trials that are open, the outermost first.
        self.trials: list[str] = []
        # The misfit of each redundant body or guide.
        self.redundant: dict[str | Slider, Move[float]] = {}
        # Dimensions that are measured from the diagram, and lengths on it that must be above zero.
        self.found: dict[str, Move[float]] = {}
        self.conditions: list[Move[float]] = []
        # Those of the found dimensions that are answers.
        self.measured: list[str] = []
        # Other drivers and their plan, if the accelerations are given on other members than the speeds.
        self.accelerated: tuple[Mechanism, Plan] | None = None
        # For a point whose own rates are given: the tangent to its path, pointing the way that they count.
        self.paths: dict[str, Move[Line]] = {}
        # Each meeting of two loci that places a part, with the joint of its choice if they meet twice.
        self.meetings: list[tuple[str | None, Move[Point]]] = []
        # Angles that count whole turns, and travels; why those that are not given are known; and for angles that
        # are measured, the given number that says which turn.
        self.coordinates: dict[str | Slider, Move[float]] = {}
        self.reasons: dict[str | Slider, Phrase] = {}
        self.windings: dict[str, Move[float]] = {}
        self.size = self.mechanism.size
        self._chosen = chosen
        self.inker = Inker(self)

    @property
    def group(self) -> str | None:
        return self.trials[0] if self.trials else None

    def side(self, joint: str, openness: Callable[[Reading], float] | None = None) -> Move[float]:
        if joint not in self.choices:
            self.choices[joint] = AssemblyChoice(joint, self.chosen(f"{joint}.side", 1), openness, self.group)
        return self.choices[joint].side

    def chosen(self, name: str, default: float) -> Move[float]:
        return self.shapes.given(name, self._chosen.get(name, default))

    def coordinate(self, what: str | Slider) -> Move[float]:
        """A known body's angle or slider's travel. A measured angle is from −π to π, until a cycle winds it on."""
        board = self.board
        if what not in self.coordinates:
            with board.aside():
                if isinstance(what, str):
                    near = self.shapes.given(f"{what}.turns", 0.0)
                    turned = board.measure_angle(board.turn(self.direction[FRAME], near), self.direction[what])
                    value = self.windings[f"{what}.turns"] = board.calculate(lambda a, b: a + b, near, turned)
                elif what in self.mechanism.driven:
                    value = self.shapes.position(what)
                else:
                    value = self.measured_travel(what)
            self.coordinates[what] = value
        return self.coordinates[what]

    def measured_travel(self, slider: Slider) -> Move[float]:
        """How far a slider is along its guide, from where its position counts."""
        guide = self.guides[slider]
        return self.board.measure(self.board.lay_off(guide, 0), self.at[slider.point], along=guide)

    def settle(self, what: str | Slider, value: Move[float], why: Phrase) -> None:
        """Take an angle or a travel as known."""
        self.coordinates[what], self.reasons[what] = value, why
        if isinstance(what, str):
            with self.board.aside():
                self.set_direction(what, self.board.turn(self.direction[FRAME], value))

    def open_group(self, name: str, reach: float, guess: Callable[[Mapping[str, complex]], float]) -> Move[float]:
        """A trial value, which lies within its reach either side of zero."""
        value = self.chosen(f"{name}.trial", 0.0)
        self.choices[name] = AssemblyChoice(name, value, group=self.group, reach=reach, guess=guess)
        self.trials.append(name)
        return value

    def close_group(self, misfit: Move[float]) -> None:
        name = self.trials.pop()
        self.choices[name] = self.choices[name]._replace(misfit=misfit)

    def swung(self, constraint: PinConstraint, point: str) -> None:
        """Take a part's direction from its pivot and another point of it."""
        board, traced = self.board, self.shapes.template(constraint.part).at
        with board.aside():
            lines = [board.rule(at[constraint.pivot], at[point]) for at in (self.at, traced)]
        self.set_direction_by(constraint.part.bodies[0], *lines)

    def body_at(self, part: Part, point: str) -> str:
        return next(body for body in self.mechanism.carriers[point] if body in part.bodies)

    def sized(self, length: float) -> Phrase:
        """A length with its size on paper."""
        real = f"{self.dimension(abs(length))}\u00a0{self.units.length.symbol}"
        return phrase("{real} ({paper} on paper)", real=real, paper=OnPaper(abs(length), self.diagram.name))

    def dimension(self, length: float) -> str:
        """A length as the drawing gives it: as typed, or to four figures if it was worked out."""
        if length in self.problem.surds:
            return self.problem.surds[length]
        return self.units.length.bare(float(f"{length:.4g}") if len(f"{length:.9g}") > 9 else length)

    def set_direction(self, body: str, direction: Move[Line]) -> None:
        """Take the direction of a body, and so of all that turn with it."""
        with self.board.aside():
            for other, slider in walk(self.mechanism, body, lambda slider: not math.isnan(slider.angle)).items():
                if slider is not None:
                    direction = self.direction[slider.across(other)]
                if slider is not None and slider.angle:
                    slant = self.shapes.slant(slider)
                    angle = slant if other == slider.rider else self.board.calculate(lambda a: -a, slant)
                    direction = self.board.turn(direction, angle)
                self.direction[other] = direction
            for bar in self.mechanism.square_bars:
                guide, skew = bar.first.guide, bar.first.angle + bar.angle
                for known, other, turn in ((guide, bar.link, skew), (bar.link, guide, -skew)):
                    if known in self.direction and other not in self.direction:
                        self.set_direction(other, self.board.turn(self.direction[known], turn))

    def set_direction_by(self, body: str, drawn: Move[Line], traced: Move[Line]) -> None:
        """Take a body's direction from one of its lines, as drawn and as it is on the template."""
        with self.board.aside():
            axis = self.shapes.template(self.plan.part[body]).axis[body]
            self.set_direction(body, self.board.copy_angle(traced, axis, onto=drawn))

    def sliding_line(self, slider: Slider, body: str) -> Move[Line]:
        """A placed body's own side of a sliding pair."""
        if body == slider.guide:
            return self.guides[slider]
        with self.board.aside():
            return self.board.parallel(self.direction[body], self.at[slider.point])

    def path(self, constraint: SliderConstraint, point: str) -> Move[Line]:
        """The line that a point follows while its part slides against a placed body."""
        part, slider = constraint.part, constraint.slider
        placed = slider.guide if slider.rider in part.bodies else slider.rider
        return self.shapes.path(part, slider, point, self.sliding_line(slider, placed))

    def outline(self, part: Part, point: str) -> None:
        """In the open step, draw the body that holds a known point, from end to end."""
        self._outline(self.body_at(part, point), point)

    def finish(self, part: Part, point: str | None) -> None:
        """In steps of their own, draw the rest of a part: carried points, and the bodies driven along it."""
        entry = self.body_at(part, point) if point else FRAME
        for body, slider in walk(self.mechanism, entry, self.mechanism.driven.__contains__).items():
            if slider is not None:
                self._drive(body, slider, point)
            link = self.mechanism.links.get(body)
            for carried in link.carried if link else ():
                if link and carried.name not in self.at:
                    with self.board.step_in(self.diagram, [body]):
                        self.at[carried.name] = self.shapes.carried(link, carried, self.at)
                        self.board.say("{how}", how=self.carrying(link, carried))
                        self.ink(body)

    def _drive(self, body: str, slider: Slider, anchor: str | None) -> None:
        board, driver = self.board, self.mechanism.driven[slider]
        with board.step_in(self.diagram, [slider.guide, slider.rider]):
            if body == slider.rider and slider.point not in self.at:
                self.at[slider.point] = board.lay_off(self.guides[slider], self.shapes.position(slider), slider.point)
            board.say(
                "The position of {name} is {how}: {point} is {distance} {way} {guide}, from {origin}.",
                how="chosen" if driver.given in self.inker.unstated else "given",
                name=Name(slider.name),
                point=Name(slider.point),
                distance=self.sized(driver.place),
                way="along" if driver.place >= 0 else "back along",
                guide=guide_name(slider),
                origin=self.place_name(slider.through),
            )
            self._outline(body, anchor)
            self.inker.travel(slider, driver.place)
            self.inker.rates(driver)

    def place_name(self, place: str | tuple[float, float]) -> object:
        if isinstance(place, str):
            return Name(place)
        return f"({', '.join('?' if math.isnan(part) else self.units.length.bare(part) for part in place)})"

    def _outline(self, body: str, anchor: str | None) -> None:
        board, at = self.board, self.at
        link = self.mechanism.links.get(body)
        for end in (link.first, link.second) if link else ():
            if link and end not in at and link.other(end) not in at:
                self.trace(body, end, anchor)
        for end in (link.first, link.second) if link else ():
            if link and end not in at:
                length = self.shapes.length(link)
                with board.aside():
                    line = board.parallel(self.direction[body], at[link.other(end)])
                    length = length if end == link.second else board.calculate(lambda size: -size, length)
                at[end] = board.lay_off(line, length, end)
                if body not in [driver.key for driver in self.mechanism.drivers]:
                    board.say(
                        "Mark off {link} = {length}, to find {end}.",
                        link=Name(link.span),
                        length=self.sized(link.length),
                        end=at[end],
                    )
        self.ink(body)

    def trace(self, body: str, end: str, anchor: str | None) -> None:
        """Place a point from its part's template, laid on a known point of the part or else on the frame."""
        board, template = self.board, self.shapes.template(self.plan.part[body])
        with board.aside():
            source, target = template.axis[FRAME if anchor is None else body], self.direction[FRAME]
            if anchor is not None:
                source = board.parallel(source, template.at[anchor])
                target = board.parallel(self.direction[body], self.at[anchor])
        self.at[end] = board.carry(template.at[end], source, target, end)
        board.say("The shape of {link} then puts {end} in its place.", link=body_name(body), end=Name(end))

    def carrying(self, link: Link, point: Polar | Apex) -> Phrase:
        names = {"point": Name(point.name), "link": Name(link.name)}
        if isinstance(point, Apex) and link.is_flat(point):
            point = Polar(point.name, link.first, math.copysign(point.from_first, link.local(point.name).real), 0.0)
        if isinstance(point, Apex):
            return phrase(
                "{point} is fixed to {link}. Swing an arc of {near} about {first} and one of {far} about {second}, "
                "and take their crossing on the {side}, looking from {first} to {second}.",
                near=self.sized(point.from_first),
                far=self.sized(point.from_second),
                first=Name(link.first),
                second=Name(link.second),
                side="left" if point.side > 0 else "right",
                **names,
            )
        way = "towards" if point.distance >= 0 else "away from"
        turned = f", turned {DEGREES.stated(abs(point.angle))} {turning(point.angle)}" if point.angle else ""
        if point.start not in (link.first, link.second):
            return phrase(
                "{point} is fixed to {link}. Mark it {distance} from {start}, in the direction of {line}{turned}.",
                distance=self.sized(point.distance),
                start=Name(point.start),
                line=Name(link.span if point.distance >= 0 else link.second + link.first),
                turned=turned,
                **names,
            )
        return phrase(
            "{point} is fixed to {link}. Mark it {distance} from {start}, on the line {way} {other}{turned}.",
            distance=self.sized(point.distance),
            start=Name(point.start),
            way=way,
            other=Name(link.other(point.start)),
            turned=turned,
            **names,
        )

    def ink(self, body: str) -> None:
        """Rule the guides of a body, and ink whatever of it has become known."""
        for slider in self.mechanism.sliders_of[body]:
            if slider.guide == body and slider not in self.guides and slider.through in self.at:
                self.guides[slider] = self.shapes.guide(slider, self.at, self.direction[body])
        self.inker.body(body)
