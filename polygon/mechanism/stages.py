"""The stages in which a mechanism is placed.

Two facts reduce every dyad, with any drivers, to four kinds of stage. Bodies joined by a driven slider
are rigid at an instant: they make one *part*. Bodies joined by any slider turn together: the angle of
all is known once it is known for one.
"""

from typing import NamedTuple, TypeAlias

from polygon.mechanism.model import Contact, Driver, Slider


class Part(NamedTuple):
    """Bodies that are rigid together at an instant. Each body after the first slides on an earlier one."""

    bodies: tuple[str, ...]
    points: tuple[str, ...]


class PinConstraint(NamedTuple):
    """A part is pinned at a known point, so its other points lie on circles."""

    part: Part
    pivot: str

    @property
    def joint(self) -> str:
        return self.pivot


class SliderConstraint(NamedTuple):
    """A part slides against a known body, so its points lie on lines."""

    part: Part
    slider: Slider

    @property
    def joint(self) -> Slider:
        return self.slider


Constraint: TypeAlias = PinConstraint | SliderConstraint
# Each ties some angles and travels together by one sum.
Coupling: TypeAlias = Contact | Driver


class PinnedPart(NamedTuple):
    """A part of known angle is pinned at a known point: a crank, or the block in a yoke."""

    part: Part
    pivot: str


class FloatingPart(NamedTuple):
    """A floating part of known angle, such as a driven coupler, and where the first constraint meets it."""

    part: Part
    point: str


class PinDyad(NamedTuple):
    """A pin lies where two loci cross: the RRR, RRP and PRP dyads."""

    point: str
    first: Constraint
    second: Constraint
    floating: FloatingPart | None = None


class RPRDyad(NamedTuple):
    """Two pinned parts slide on each other: the RPR dyad."""

    slider: Slider
    guide: PinConstraint
    rider: PinConstraint


class RPPDyad(NamedTuple):
    """A part slides against two known bodies: with the pinned part before it, the RPP dyad."""

    first: SliderConstraint
    second: SliderConstraint


class KnownTravel(NamedTuple):
    """A part slides against a known body by a known travel."""

    constraint: SliderConstraint


class CoupledMotion(NamedTuple):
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


class ClosingPart(NamedTuple):
    """A part has a constraint and a known point besides, so it must just fit: by a trial, or by its proportions."""

    constraint: Constraint
    point: str
    trial: Trial | None


class ClosingCoupling(NamedTuple):
    """A group is closed by a coupling: all that it ties is known, and its sum must come out right."""

    coupling: Coupling
    trial: Trial


Stage: TypeAlias = (
    PinnedPart | PinDyad | RPRDyad | RPPDyad | KnownTravel | CoupledMotion | Trial | ClosingPart | ClosingCoupling
)


class Plan(NamedTuple):
    """The stages in order, each body's part, and the guides that only repeat other constraints.

    Bodies that turn together all go by one of them, which `turns_with` names for each.
    """

    stages: tuple[Stage, ...]
    part: dict[str, Part]
    turns_with: dict[str, str]
    idle: tuple[Slider, ...] = ()
