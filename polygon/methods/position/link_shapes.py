"""The shape of each link, and of each part, drawn from the given dimensions."""

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple, TypeAlias

from polygon.kernel import Board, Line, Move, Point
from polygon.mechanism.model import FRAME, Apex, Link, Mechanism, Polar, Slider
from polygon.mechanism.planner import walk
from polygon.mechanism.stages import Part

Points: TypeAlias = dict[str, Move[Point]]


class Template(NamedTuple):
    """A part on tracing paper: its points, and each body's axis, which starts at the body's first point."""

    at: Points
    axis: dict[str, Move[Line]]


class LinkShapes:
    def __init__(self, board: Board, mechanism: Mechanism) -> None:
        self.board, self.mechanism = board, mechanism
        self._given: dict[str, Move[float]] = {}
        self._templates: dict[str, Template] = {}

    def given(self, name: str, value: float) -> Move[float]:
        """One move for each number in the problem, so that a replay changes it everywhere."""
        if name not in self._given:
            with self.board.aside():
                self._given[name] = self.board.given(value, name)
        return self._given[name]

    def take(self, name: str, move: Move[float]) -> None:
        """Let a number that was found stand where a given one would."""
        self._given[name] = move

    def redraw(self, mechanism: Mechanism) -> None:
        """Trace the templates afresh, for the same links with other drivers."""
        self.mechanism, self._templates = mechanism, {}

    def forget(self, chosen: Callable[[str], bool]) -> None:
        """Let some numbers be given afresh, in a copy of these shapes."""
        self._given = {name: move for name, move in self._given.items() if not chosen(name)}

    def length(self, link: Link) -> Move[float]:
        return self.given(link.name, link.length)

    def position(self, slider: Slider) -> Move[float]:
        return self.given(f"{slider.key}.position", self.mechanism.driven[slider].place)

    def slant(self, slider: Slider) -> Move[float]:
        name = f"{slider.key}.angle"
        if slider.along and name not in self._given:
            with self.board.aside():
                at = self.alone(slider.guide, slider.along)
                self._given[name] = self.board.measure_angle(self.board.rule(*(at[end] for end in slider.along)))
        return self.given(name, slider.angle)

    def alone(self, body: str, names: Sequence[str]) -> Points:
        """Some points of a body by itself, lying along +x. They need only their own dimensions to be known."""
        if body == FRAME:
            return {name: self.fixed(name) for name in names}
        link, origin = self.mechanism.links[body], self.board.point(0, 0)
        length = self._given.get(body) or (1.0 if math.isnan(link.length) else self.length(link))
        at, wanted = {link.first: origin, link.second: self.board.point(length, 0)}, set(names)
        for point in reversed(link.carried):
            if point.name in wanted and isinstance(point, Polar):
                wanted.add(point.start)
        for point in link.carried:
            if point.name in wanted:
                at[point.name] = self.carried(link, point, at)
        return at

    def fixed(self, name: str) -> Move[Point]:
        x, y = self.mechanism.fixed[name]
        return self.board.point(self.given(f"{name}.x", x), self.given(f"{name}.y", y), name)

    def carried(self, link: Link, point: Polar | Apex, at: Points) -> Move[Point]:
        """A further point of a link whose ends are placed."""
        board, name = self.board, point.name
        if isinstance(point, Apex) and link.is_flat(point):
            distance = self.given(link.first + name, point.from_first)
            with board.aside():
                line = board.rule(at[link.first], at[link.second])
                behind = point.from_second > max(point.from_first, link.length)
                distance = board.calculate(lambda length: -length, distance) if behind else distance
            return board.lay_off(line, distance, name)
        if isinstance(point, Apex):
            first = board.circle(at[link.first], self.given(link.first + name, point.from_first))
            second = board.circle(at[link.second], self.given(link.second + name, point.from_second))
            return board.meet(first, second, name, side="left" if point.side > 0 else "right")
        with board.aside():
            if point.start in (link.first, link.second):
                line = board.rule(at[point.start], at[link.other(point.start)])
            else:
                line = board.parallel(board.rule(at[link.first], at[link.second]), at[point.start])
        if point.angle:
            line = board.turn(line, self.given(f"{name}.angle", point.angle))
        return board.lay_off(line, self.given(point.start + name, point.distance), name)

    def guide(self, slider: Slider, at: Points, axis: Move[Line]) -> Move[Line]:
        """The line of a guide, starting where its slider's position counts from."""
        board = self.board
        with board.aside():
            if isinstance(slider.through, str):
                through = at[slider.through]
            else:
                x, y = slider.through
                through = board.point(self.given(f"{slider.key}.x", x), self.given(f"{slider.key}.y", y))
            line = board.parallel(axis, through)
            if slider.angle:
                line = board.turn(line, self.slant(slider))
            if slider.offset:
                offset = self.given(f"{slider.key}.offset", slider.offset)
                line = board.parallel(line, board.lay_off(board.perpendicular(line, through), offset))
        return line

    def sliding_line(self, part: Part, slider: Slider) -> Move[Line]:
        """A part's own side of a sliding pair, on its template."""
        at, axis = self.template(part)
        if slider.rider in part.bodies:
            return axis[slider.rider]
        return self.guide(slider, at, axis[slider.guide])

    def path(self, part: Part, slider: Slider, point: str, line: Move[Line]) -> Move[Line]:
        """The line that a point of a part follows as the part slides against a line."""
        with self.board.aside():
            start = self.board.carry(self.template(part).at[point], self.sliding_line(part, slider), line)
        return self.board.parallel(line, start)

    def template(self, part: Part) -> Template:
        root = part.bodies[0]
        if root not in self._templates:
            with self.board.aside():
                template = Template({}, {})
                for body, slider in walk(self.mechanism, root, self.mechanism.driven.__contains__).items():
                    self._trace(template, body, self._axis(template, body, slider))
                self._templates[root] = template
        return self._templates[root]

    def _axis(self, template: Template, body: str, slider: Slider | None) -> Move[Line]:
        """Where a body lies against the one that it is driven along."""
        board = self.board
        if slider is None:
            return board.ray(board.point(0, 0), 0)
        if body == slider.rider:
            return self._seat(slider, template)
        alone = Template({}, {})
        self._trace(alone, body, self._axis(alone, body, None))
        seat, rider = self._seat(slider, alone), template.axis[slider.rider]
        first = board.carry(alone.at[self.mechanism.links[body].first], seat, rider)
        return board.parallel(board.copy_angle(seat, alone.axis[body], onto=rider), first)

    def _seat(self, slider: Slider, template: Template) -> Move[Line]:
        guide = self.guide(slider, template.at, template.axis[slider.guide])
        return self.board.parallel(guide, self.board.lay_off(guide, self.position(slider)))

    def _trace(self, template: Template, body: str, axis: Move[Line]) -> None:
        at = template.at
        template.axis[body] = axis
        if body == FRAME:
            at.update({name: self.fixed(name) for name in self.mechanism.fixed})
            return
        at[self.mechanism.bodies[body][0]] = self.board.lay_off(axis, 0)
        if link := self.mechanism.links.get(body):
            at[link.second] = self.board.lay_off(axis, self.length(link))
            for point in link.carried:
                at[point.name] = self.carried(link, point, at)
