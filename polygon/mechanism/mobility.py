"""Kutzbach's count, and Grashof's classes."""

import math
from typing import NamedTuple

from polygon.errors import MechanismError, listed
from polygon.mechanism.model import FRAME, Mechanism


class Mobility(NamedTuple):
    links: int
    pairs: int
    rolling: int = 0

    @property
    def freedoms(self) -> int:
        return 3 * (self.links - 1) - 2 * self.pairs - self.rolling

    @property
    def working(self) -> str:
        rolling = f" − {self.rolling}" * bool(self.rolling)
        return f"3 × ({self.links} − 1) − 2 × {self.pairs}{rolling} = {self.freedoms}".replace("-", "−")


def kutzbach(mechanism: Mechanism) -> Mobility:
    """The frame and the blocks count as links, and a pin through k of them as k − 1 pairs.

    Higher pairs count by their equivalent links, and rolling takes one freedom more.
    """
    pins = sum(len(bodies) - 1 for bodies in mechanism.carriers.values())
    return Mobility(
        len(mechanism.bodies), pins + len(mechanism.sliders), sum(contact.rolls for contact in mechanism.contacts)
    )


def check_drivers(mechanism: Mechanism) -> None:
    """Refuse a mechanism that does not have one driver for each degree of freedom."""
    mobility, drivers = kutzbach(mechanism), len(mechanism.drivers)
    freedoms = mobility.freedoms
    if freedoms == drivers > 0:
        return
    count = f"Kutzbach's count for {mobility.links} links and {mobility.pairs} pairs is {mobility.working}"
    has = f"[drivers] has {drivers or 'no'} driver{'s' * (drivers != 1)}"
    if freedoms < 1:
        raise MechanismError(
            f"The chain has no degree of freedom, so it is a structure and cannot be driven: {count}. "
            "Look for a link or a guide too many. (A chain with a redundant link moves only if its "
            "proportions are exact, as in a doubled parallelogram.)"
            + " Surfaces that slide on each other go under [contacts], and a roller is a link of its own."
            * bool(mobility.rolling)
        )
    if drivers > freedoms:
        cure = "Remove a driver, or look for a link or a guide too many."
    else:
        cure = "Add a driver, or look for a missing link, pin or slider."
        ends = [p for link in mechanism.links.values() for p in (link.first, link.second)]
        loose = [point for point in ends if len(mechanism.carriers[point]) == 1]
        if loose and drivers:
            cure += f" Nothing else is joined to {listed(loose, 'or')}."
    degrees = f"{freedoms} degree{'s' * (freedoms != 1)} of freedom"
    raise MechanismError(f"The chain has {degrees}, but {has}: {count}. {cure}")


def four_bar(mechanism: Mechanism) -> tuple[str, str, str, str] | None:
    """The pins of a lone four-bar in order, from the driver's fixed pivot to the other."""
    if mechanism.sliders or any(contact.rolls for contact in mechanism.contacts) or len(mechanism.links) != 3:
        return None
    pins = {point: bodies for point, bodies in mechanism.carriers.items() if len(bodies) == 2}
    pivots = [point for point, bodies in pins.items() if FRAME in bodies]
    if len(pins) != 4 or len(pivots) != 2:
        return None
    first, last = sorted(pivots, key=lambda pivot: mechanism.drivers[0].name not in pins[pivot])
    ends = [[p for p in mechanism.bodies[pins[pivot][1]] if p in pins and p != pivot] for pivot in (first, last)]
    if len(ends[0]) != 1 or len(ends[1]) != 1 or ends[0] == ends[1]:
        return None
    return first, ends[0][0], ends[1][0], last


def grashof(crank: float, coupler: float, follower: float, frame: float) -> str:
    shortest, second, third, longest = sorted((crank, coupler, follower, frame))
    if math.isclose(shortest + longest, second + third, rel_tol=1e-9):
        return "change-point"
    if shortest + longest > second + third:
        return "triple-rocker"
    return {frame: "double-crank", coupler: "double-rocker"}.get(shortest, "crank-rocker")
