"""The stages in which a mechanism is placed.

Two facts reduce every dyad, with any drivers, to four kinds of stage. Bodies joined by a driven slider
are rigid at an instant: they make one *part*. Bodies joined by any slider turn together: they share a
*heading*, which is known for all once it is known for one.
"""

from typing import NamedTuple, TypeAlias

from polygon.mechanism.model import Contact, Driver, Slider


class Part(NamedTuple):
    """Bodies that are rigid together at an instant. Each body after the first slides on an earlier one."""

    bodies: tuple[str, ...]
    points: tuple[str, ...]


class Swing(NamedTuple):
    """A part is pinned at a known point, so its other points lie on circles."""

    part: Part
    pivot: str


class Rail(NamedTuple):
    """A part slides against a known body, so its points lie on lines."""

    part: Part
    slider: Slider


Hold: TypeAlias = Swing | Rail
# Each ties some angles and travels together by one sum.
Coupling: TypeAlias = Contact | Driver


class Setting(NamedTuple):
    """A part of known heading is pinned at a known point: a crank, or the block in a yoke."""

    part: Part
    pivot: str


class Bridge(NamedTuple):
    """A floating part of known heading, such as a driven coupler, and where the first hold meets it."""

    part: Part
    point: str


class Crossing(NamedTuple):
    """A pin lies where two loci cross: the RRR, RRP and PRP dyads."""

    point: str
    first: Hold
    second: Hold
    bridge: Bridge | None = None


class Swivel(NamedTuple):
    """Two pinned parts slide on each other: the RPR dyad."""

    slider: Slider
    guide: Swing
    rider: Swing


class Wedge(NamedTuple):
    """A part slides against two known bodies: with the setting before it, the RPP dyad."""

    first: Rail
    second: Rail


class Shift(NamedTuple):
    """A part slides against a known body by a known travel."""

    rail: Rail


class Gearing(NamedTuple):
    """Rolling, or a relative driver, settles a body's angle or a slider's travel from the others that it ties."""

    coupling: Coupling
    unknown: str | Slider


class Trial(NamedTuple):
    """No dyad is left, so one angle or travel is taken as known. The stages up to its closing make a group.

    A group that needs two trials at once has another group within it.
    """

    unknown: str | Slider

    @property
    def name(self) -> str:
        return self.unknown if isinstance(self.unknown, str) else self.unknown.key


class Closing(NamedTuple):
    """A part has a hold and a known point besides, so it must just fit: by a trial, or else by its proportions."""

    hold: Hold
    point: str
    trial: Trial | None


class Meshing(NamedTuple):
    """A group is closed by a coupling: all that it ties is known, and its sum must come out right."""

    coupling: Coupling
    trial: Trial


Stage: TypeAlias = Setting | Crossing | Swivel | Wedge | Shift | Gearing | Trial | Closing | Meshing


class Plan(NamedTuple):
    """The stages in order, each body's part, the body that stands for each body's heading, and the guides that only
    repeat other constraints."""

    stages: tuple[Stage, ...]
    part: dict[str, Part]
    heading: dict[str, str]
    idle: tuple[Slider, ...] = ()
