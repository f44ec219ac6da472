"""A mechanism as the problem states it, in SI units and radians."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple, TypeAlias

FRAME = "frame"

Coordinates: TypeAlias = tuple[float, float]
Hint: TypeAlias = str | Coordinates


class Polar(NamedTuple):
    """A point at a distance from one end of its link, turned from the ray towards the other end."""

    name: str
    start: str
    distance: float
    angle: float


class Apex(NamedTuple):
    """A point at given distances from the two ends of its link. Side +1 is the link's left."""

    name: str
    from_first: float
    from_second: float
    side: int


class Link(NamedTuple):
    """One that is `virtual` stands in for a higher pair."""

    name: str
    first: str
    second: str
    length: float
    carried: tuple[Polar | Apex, ...] = ()
    virtual: bool = False

    @property
    def span(self) -> str:
        """The name of its length."""
        return self.first + self.second

    @property
    def points(self) -> tuple[str, ...]:
        return (self.first, self.second, *(point.name for point in self.carried))

    def lies_on_an_end(self, name: str) -> bool:
        """Whether a carried point may be no way from an end, and so be useless as the base of an image."""
        polar = (point for point in self.carried if isinstance(point, Polar) and point.name == name)
        return any(min(abs(p.distance), abs(abs(p.distance) - self.length)) < 1e-3 * self.length for p in polar)

    def other(self, end: str) -> str:
        return self.second if end == self.first else self.first


class Slider(NamedTuple):
    """A sliding pair. The rider is a link or a block, and its travel is that of `point`."""

    name: str
    rider: str
    point: str
    guide: str
    through: str | Coordinates
    angle: float = 0.0
    offset: float = 0.0
    coincident: str | None = None
    virtual: bool = False

    @property
    def is_block(self) -> bool:
        return self.rider != self.name

    @property
    def key(self) -> str:
        return f"{self.name} on {self.guide}"

    def across(self, body: str) -> str:
        return self.guide if body == self.rider else self.rider


class Driver(NamedTuple):
    """A given motion of a link, or of a slider along its guide.

    A link's `place` is an angle from its datum: +x, the line between two fixed points, or a dead centre.
    `written` is the speed as the problem gave it.
    """

    name: str
    place: float
    speed: float
    acceleration: float = 0.0
    slider: Slider | None = None
    datum: tuple[str, str] | str | None = None
    sense: int = 1
    written: str = ""

    @property
    def key(self) -> str:
        return self.slider.key if self.slider else self.name

    @property
    def given(self) -> str:
        """The name of its place among the board's given numbers."""
        return f"{self.key}.{'position' if self.slider else 'angle'}"


class Round(NamedTuple):
    """A circle on a body. A gear may have teeth in place of a radius."""

    body: str
    centre: str
    radius: float
    teeth: int = 0


class Contact(NamedTuple):
    """A circle against another, or against a flat on a body. Its kind is sliding, slot, rolling or gears.

    The carrier is the body that holds the two centres, or the slider that keeps the centre off the flat.
    Side +1 is outside the other circle, or to the left of the flat. For a rack, 0 leaves it to the shapes.
    """

    name: str
    kind: str
    first: Round
    second: Round | None
    carrier: str | Slider
    side: int = 1
    phase: float = 0.0
    flat: str = FRAME

    @property
    def rolls(self) -> bool:
        return self.kind in ("rolling", "gears")

    @property
    def title(self) -> str:
        return f"[{ {'sliding': 'contacts', 'slot': 'sliders'}.get(self.kind, self.kind) }] {self.name[:40]!r}"

    @property
    def coordinates(self) -> tuple[str | Slider, ...]:
        """The bodies whose angles, and the slider whose travel, its rolling ties together."""
        if isinstance(self.carrier, Slider):
            return self.first.body, self.carrier.guide, self.carrier
        return self.first.body, *([self.second.body] if self.second else []), self.carrier


@dataclass(frozen=True)
class Mechanism:
    fixed: Mapping[str, Coordinates]
    links: Mapping[str, Link]
    sliders: tuple[Slider, ...]
    drivers: tuple[Driver, ...]
    hints: Mapping[str, Hint]
    pin_diameters: Mapping[str, float]
    contacts: tuple[Contact, ...] = ()
    # For a mechanism given by coordinates: the drivers' places in that pose.
    posed: tuple[float, ...] = ()

    @cached_property
    def size(self) -> float:
        return max([link.length for link in self.links.values()], default=1.0)

    @cached_property
    def bodies(self) -> dict[str, tuple[str, ...]]:
        """The points of the frame, of each link and of each block."""
        links = {name: link.points for name, link in self.links.items()}
        blocks = {slider.rider: (slider.point,) for slider in self.sliders if slider.is_block}
        return {FRAME: tuple(self.fixed), **links, **blocks}

    @cached_property
    def carriers(self) -> dict[str, list[str]]:
        """The bodies that meet at each point."""
        found: dict[str, list[str]] = {}
        for body, points in self.bodies.items():
            for point in points:
                found.setdefault(point, []).append(body)
        return found

    @cached_property
    def sliders_of(self) -> dict[str, list[Slider]]:
        """The sliding pairs that each body takes part in."""
        found: dict[str, list[Slider]] = {body: [] for body in self.bodies}
        for slider in self.sliders:
            found[slider.rider].append(slider)
            found[slider.guide].append(slider)
        return found

    @cached_property
    def driven(self) -> dict[Slider, Driver]:
        return {driver.slider: driver for driver in self.drivers if driver.slider}
