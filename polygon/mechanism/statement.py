"""A problem as it is worded: facts of position and given rates, on whichever members the book chose."""

import math
from typing import NamedTuple

from polygon.mechanism.model import Driver, Slider

# The directions that have names, anticlockwise from +x. The last two lie either way along, except as a datum.
DIRECTIONS = {
    "right": 0.0,
    "up": math.pi / 2,
    "left": math.pi,
    "down": -math.pi / 2,
    "horizontal": 0.0,
    "vertical": math.pi / 2,
}


class Fact(NamedTuple):
    """One fact of position. Its kind is angle, distance, position, x, y or coincident, and its subject is as typed.

    An angle is that of the line from the first of its points to the second. Its datum is +x, the line of two points, or
    a dead centre, as a driver's is. It may hold `either` "way" along its line, or in either "hand" from its datum.
    The slack is how far the true value may be from the one typed, and the path is the fact's place in the file.
    """

    kind: str
    subject: str
    value: float
    points: tuple[str, ...] = ()
    slider: Slider | None = None
    datum: tuple[str, str] | str | None = None
    either: str = ""
    quoted_from: str = ""
    slack: float = 0.0
    path: tuple[str, ...] = ()

    @property
    def name(self) -> str:
        """Its name among the board's given numbers."""
        if self.slider:
            return f"{self.slider.key}.position"
        return f"{self.subject}.place.{self.kind}" if self.kind in ("x", "y") else f"{self.subject}.{self.kind}"


class Sense(NamedTuple):
    """A sense that only becomes a sign once the mechanism is drawn.

    Its kind is "direction", with an angle from +x; "side", which only picks the way along a path that is nearer to such
    an angle; "towards" or "away from" a point; "accelerating" or "retarding". A direction may count from the line of
    two points, which is its `datum`.
    """

    kind: str
    angle: float = 0.0
    point: str = ""
    datum: tuple[str, str] | None = None


class Rate(NamedTuple):
    """A given speed or acceleration of a member. With no sense, the value is signed as the member's own rates are.

    The member is a driver whose numbers are still to be filled in. For a point that is neither a slider nor on a
    crank, it has no name yet. A direction that is given with no speed has NaN for its value.
    """

    member: Driver
    value: float
    sense: Sense | None = None
    written: str = ""
    slack: float = 0.0
    path: tuple[str, ...] = ()
    # Whether cw or ccw was typed, which for a link at rest is all that says which way it would go.
    has_sense: bool = False

    @property
    def subject(self) -> str:
        return self.member.by_point.point if self.member.by_point else self.member.name


class Statement(NamedTuple):
    """One that is `complete` gives every driver a place and a speed of its own, and says nothing more."""

    facts: tuple[Fact, ...] = ()
    speeds: tuple[Rate, ...] = ()
    accelerations: tuple[Rate, ...] = ()
    complete: bool = False
    # The rolling pairs whose phase the file leaves to its default.
    unphased: tuple[str, ...] = ()
    # Whether the mechanism is given by coordinates, so that its pose settles what the facts do not.
    posed: bool = False


def where(path: tuple[str, ...]) -> str:
    """A place in the file, as a message names it."""
    return f"[{path[0]}] {'.'.join(path[1:])}"


def as_key(name: str) -> str:
    """A name as it is typed before an equals sign."""
    return f'"{name}"' if "'" in name else name
