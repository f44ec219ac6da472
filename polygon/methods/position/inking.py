"""The ink of a space diagram: links, guides, blocks and pins as each becomes known, and the arrows of given rates."""

import math
from typing import Protocol

from polygon.kernel import Board, Line, Move, Point
from polygon.kernel.marks import MarkKind
from polygon.kernel.words import Name, Symbol
from polygon.mechanism.model import FRAME, Apex, Driver, Link, Mechanism, Polar, Slider
from polygon.methods.position.link_shapes import LinkShapes, Points
from polygon.problem.text.units import Units


class PlacedSoFar(Protocol):
    """What the inker reads from the space diagram that it belongs to."""

    board: Board
    mechanism: Mechanism
    units: Units
    shapes: LinkShapes
    at: Points
    guides: dict[Slider, Move[Line]]
    paths: dict[str, Move[Line]]

    def dimension(self, length: float) -> str: ...


class Inker:
    """Only what is given is dimensioned as it is drawn. The names of the other dimensions are `unstated`."""

    def __init__(self, space: PlacedSoFar) -> None:
        self.space, self.board = space, space.board
        self.unstated: frozenset[str] = frozenset()
        self._inked: set[object] = set()

    def first_time(self, thing: object) -> bool:
        fresh = thing not in self._inked
        self._inked.add(thing)
        return fresh

    def body(self, body: str) -> None:
        """Whatever of a body has become known: its bar and plates, its guides and blocks, and its pins."""
        at, mechanism = self.space.at, self.space.mechanism
        if (link := mechanism.links.get(body)) and link.first in at and link.second in at:
            self._link(link)
        for slider in mechanism.sliders_of[body]:
            ends = mechanism.bodies[slider.rider][:2]
            guide = mechanism.bodies[slider.guide][:2] if slider.guide in mechanism.links else ()
            through = [slider.through] if isinstance(slider.through, str) else []
            placed = slider in self.space.guides and all(point in at for point in (*ends, *guide, *through))
            if placed and self.first_time(slider):
                self._slider(slider, [at[end] for end in ends])
        for point in mechanism.bodies[body] if body != FRAME else ():
            if point in at and self._is_pin(point) and self.first_time(("pin", point)):
                self.board.ink(MarkKind.PIN, at[point])

    def support(self, point: str) -> None:
        if self._is_pin(point) and self.first_time(("support", point)):
            self.board.ink(MarkKind.SUPPORT, self.space.at[point])

    def _is_pin(self, point: str) -> bool:
        mechanism = self.space.mechanism
        unreal = sum(slider.free and slider.point == point for slider in mechanism.sliders)
        return len(mechanism.carriers[point]) - unreal > 1

    def _label(self, name: str, length: float, span: str = "") -> object:
        if name in self.unstated:
            return None
        number = self.space.dimension(abs(length))
        return (Name(span), " = ", number) if span else number

    def _link(self, link: Link) -> None:
        board, at = self.board, self.space.at
        ends = at[link.first], at[link.second]
        if self.first_time(("bar", link.name)):
            # A bare number would be ambiguous beside a bar that has other points along it.
            divided = any(isinstance(one, Polar) and not math.sin(one.angle) ** 2 > 1e-20 for one in link.carried)
            shared = divided or any(slider.guide == link.name for slider in self.space.mechanism.sliders_of[link.name])
            label = self._label(link.name, link.length, link.span if shared else "")
            board.ink(MarkKind.EQUIVALENT if link.virtual else MarkKind.BAR, *ends, label=label, owner=link.name)
        for point in link.carried:
            needed = [point.name, point.start] if isinstance(point, Polar) else [point.name]
            if not all(name in at for name in needed) or not self.first_time((link.name, point.name)):
                continue
            if isinstance(point, Polar) and point.start not in (link.first, link.second):
                board.ink(MarkKind.BAR, at[point.start], at[point.name], owner=link.name)
            else:
                board.ink(MarkKind.PLATE, *ends, at[point.name], owner=link.name)
            if isinstance(point, Apex):
                arms = {link.first: point.from_first, link.second: point.from_second}
                labels = {end: self._label(end + point.name, length) for end, length in arms.items()}
            else:
                arm = point.start + point.name
                labels = {point.start: self._label(arm, point.distance, arm)}
            for end, label in labels.items():
                if label:
                    board.ink(MarkKind.LENGTH, at[end], at[point.name], label=label, owner=link.name)

    def _slider(self, slider: Slider, ends: list[Move[Point]]) -> None:
        board, space, guide = self.board, self.space, self.space.guides[slider]
        if slider.free:
            return
        if slider.virtual:
            board.ink(MarkKind.EQUIVALENT_BLOCK, ends[0], guide, owner=slider.rider)
            return
        if link := space.mechanism.links.get(slider.guide):
            on = (*ends[:1], guide, space.at[link.first], space.at[link.second], space.at[str(slider.through)])
            trunnion = slider.is_block and slider.point in space.mechanism.fixed
            kind = MarkKind.ROD if trunnion else MarkKind.SLOT if slider.is_block else MarkKind.CYLINDER
            board.ink(kind, *on, *ends[1:], owner=link.name)
        elif not slider.is_block:
            board.ink(MarkKind.BEARINGS, ends[0], guide, ends[1])
        else:
            board.ink(MarkKind.WAYS, ends[0], guide)
        if slider.is_block:
            board.ink(MarkKind.BLOCK, ends[0], guide, owner=slider.rider)

    def travel(self, slider: Slider, position: float) -> None:
        """A slider's given position."""
        board, space = self.board, self.space
        if f"{slider.key}.position" in self.unstated:
            return
        with board.aside():
            origin = board.lay_off(space.guides[slider], 0)
        label = space.units.length.bare(abs(position))
        board.ink(MarkKind.LENGTH, origin, space.at[slider.point], label=label, owner=slider.rider)

    def rates(self, driver: Driver, pivot: str | None = None) -> None:
        """Straight arrows beside a slider or a point, and curved ones about a link's pivot."""
        board, space = self.board, self.space
        for key, quantity, angular, straight, curved in (
            ("speed", "velocity", "omega", MarkKind.SPEED, MarkKind.OMEGA),
            ("acceleration", "acceleration", "alpha", MarkKind.ACCELERATION, MarkKind.ALPHA),
        ):
            if not (value := getattr(driver.by_point or driver, key)):
                continue
            if driver.by_point:
                point = driver.by_point.point
                on = space.at[point], space.paths[point], space.shapes.given(f"{point}.{key}", value)
                board.ink(straight, *on, label=Symbol(quantity, point), owner=driver.name)
                continue
            rate = space.shapes.given(f"{driver.key}.{key}", value)
            if slider := driver.slider:
                label = Symbol(quantity, slider.name, slider.guide, "on")
                board.ink(straight, space.at[slider.point], space.guides[slider], rate, label=label, owner=slider.rider)
            else:
                link, centre = space.mechanism.links[driver.name], pivot or self._pivot(driver)
                far = link.first if centre == link.second else link.second
                label = Symbol(angular, link.name, driver.relative_to or "", "on" if driver.relative_to else "")
                board.ink(curved, space.at[centre], space.at[far], rate, label=label, owner=link.name)

    def _pivot(self, driver: Driver) -> str:
        """Where a link is pinned to the body that its rates count from, or else its first point."""
        bodies = self.space.mechanism.bodies
        own, other = (bodies[str(body)] for body in driver.coordinates)
        return next((point for point in own if point in other), own[0])
