"""A mechanism as the problem states it, in SI units and radians. A dimension that is still to be found is NaN."""

import cmath
import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from itertools import combinations
from typing import NamedTuple, TypeAlias

FRAME = "frame"
# Two sizes that differ by less than this share were meant to be equal.
_EQUAL = 1e-12

Coordinates: TypeAlias = tuple[float, float]
Hint: TypeAlias = str | Coordinates


class Polar(NamedTuple):
    """A point at a distance from one end of its link, turned from the ray towards the other end.

    It may also start from an earlier carried point, and is then turned from the link's own direction.
    """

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
    def ends(self) -> tuple[str, str]:
        return self.first, self.second

    @property
    def points(self) -> tuple[str, ...]:
        return (self.first, self.second, *(point.name for point in self.carried))

    def lies_on_an_end(self, name: str) -> bool:
        """Whether a carried point may be no way from an end, and so be useless as the base of an image."""
        point = next((point for point in self.carried if point.name == name), None)
        if not isinstance(point, Polar):
            return False
        distance = abs(point.distance if point.start in (self.first, self.second) else self.local(name))
        return min(distance, abs(distance - self.length)) < 1e-3 * self.length

    def is_flat(self, point: Apex) -> bool:
        """Whether a point's two distances put it in line with the link, so that their arcs only touch."""
        short, middle, long = sorted((point.from_first, point.from_second, self.length))
        return abs(short + middle - long) < _EQUAL * long

    def other(self, end: str) -> str:
        return self.second if end == self.first else self.first

    def local(self, name: str) -> complex:
        """Where a point lies with the link's first point at the origin, and its second along +x."""
        if name in (self.first, self.second):
            return complex(0.0 if name == self.first else self.length)
        point = next(point for point in self.carried if point.name == name)
        if isinstance(point, Polar):
            arm = point.distance * cmath.exp(1j * point.angle)
            return self.length - arm if point.start == self.second else self.local(point.start) + arm
        ahead = (point.from_first**2 - point.from_second**2 + self.length**2) / (2 * self.length)
        return complex(ahead, point.side * math.sqrt(abs(point.from_first**2 - ahead**2)))


class Slider(NamedTuple):
    """A sliding pair. The rider is a link or a block, and its travel is that of `point`.

    One that is `virtual` stands in for a higher pair. One that is `free` has no guide at all: it only says which way
    its point is moving at this instant. A guide that lies `along` two points has the angle of their line.
    """

    name: str
    rider: str
    point: str
    guide: str
    through: str | Coordinates
    angle: float = 0.0
    offset: float = 0.0
    coincident: str | None = None
    virtual: bool = False
    free: bool = False
    along: tuple[str, str] | None = None

    @property
    def is_block(self) -> bool:
        return self.rider != self.name

    @property
    def key(self) -> str:
        return f"{self.name} on {self.guide}"

    def across(self, body: str) -> str:
        return self.guide if body == self.rider else self.rider


class PointRates(NamedTuple):
    """The rates of a point along its path, positive in the way that it goes when its driver's own speed is.

    The point of a crank has a pivot.
    """

    point: str
    pivot: str | None
    speed: float = 0.0
    acceleration: float = 0.0

    def with_rate(self, key: str, value: float) -> "PointRates":
        return self._replace(speed=value) if key == "speed" else self._replace(acceleration=value)


class Driver(NamedTuple):
    """A given motion of a link, or of a slider along its guide.

    A link's `place` is an angle from its datum: +x, the line between two fixed points, or a dead centre. If the link
    is driven `relative_to` another, its place and rates count from that one. `written` is the speed as the problem
    gave it, `quoted_from` is the direction from which it gave an angle that is kept from +x, and `by_point` has the
    rates of a point that it gave in place of the driver's own.
    """

    name: str
    place: float
    speed: float
    acceleration: float = 0.0
    slider: Slider | None = None
    datum: tuple[str, str] | str | None = None
    sense: int = 1
    written: str = ""
    relative_to: str | None = None
    quoted_from: str = ""
    by_point: PointRates | None = None

    @property
    def key(self) -> str:
        return self.slider.key if self.slider else self.name

    @property
    def is_crank(self) -> bool:
        """Whether it gives a link's own angle and rates."""
        return self.slider is None and self.relative_to is None

    @property
    def is_guessed(self) -> bool:
        """Whether its rates must be found by false position, from those of a point that is not on a crank."""
        return self.by_point is not None and self.by_point.pivot is None

    @property
    def coordinates(self) -> tuple[str | Slider, ...]:
        """The two links whose angles a relative driver ties together."""
        return self.name, self.relative_to or FRAME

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


class SquareBar(NamedTuple):
    """A link with blocks in two parallel guides that are just as far apart as the blocks, so that it cannot turn.

    The angle is the link's, from the first guide. Left to its joints alone, such a link would be at a toggle for ever.
    """

    link: str
    first: Slider
    second: Slider
    angle: float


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
    # Carried points that lie under others at this instant, each with its link and that other point.
    coincident: Mapping[str, tuple[str, str]] = field(default_factory=dict)

    @cached_property
    def size(self) -> float:
        return max([link.length for link in self.links.values() if not math.isnan(link.length)], default=1.0)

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

    def guide_origin(self, slider: Slider) -> complex:
        """Where a slider's position counts from, in the axes of the body that carries its guide."""
        if not isinstance(slider.through, str):
            through = complex(*slider.through)
        elif slider.guide == FRAME:
            through = complex(*self.fixed[slider.through])
        else:
            through = self.links[slider.guide].local(slider.through)
        return through + 1j * slider.offset * cmath.exp(1j * slider.angle)

    def side_of_flat(self, contact: Contact) -> int:
        """A pinion is on the side of its rack where its centre lies, and on the left if that is on the sliding line."""
        slider, centre = contact.carrier, contact.first.centre
        if contact.side or not isinstance(slider, Slider):
            return contact.side
        if contact.flat == slider.guide:
            height = 0.0 if slider.is_block else self.links[slider.rider].local(centre).imag
        else:
            place = complex(*self.fixed[centre]) if slider.guide == FRAME else self.links[slider.guide].local(centre)
            height = ((place - self.guide_origin(slider)) * cmath.exp(-1j * slider.angle)).imag
        return -1 if height < -1e-9 * self.size else 1

    @cached_property
    def square_bars(self) -> tuple[SquareBar, ...]:
        blocks = [slider for slider in self.sliders if slider.is_block and not slider.free]
        found: dict[str, SquareBar] = {}
        for first, second in combinations(blocks, 2):
            if first.guide != second.guide or not abs(math.sin(first.angle - second.angle)) < _EQUAL:
                continue
            across = ((self.guide_origin(second) - self.guide_origin(first)) * cmath.exp(-1j * first.angle)).imag
            for name in self.carriers[first.point]:
                if name in self.links and name in self.carriers[second.point]:
                    span = self.links[name].local(second.point) - self.links[name].local(first.point)
                    if abs(abs(across) - abs(span)) < _EQUAL * self.size < abs(span):
                        found.setdefault(name, SquareBar(name, first, second, cmath.phase(1j * across / span)))
        return tuple(found.values())
