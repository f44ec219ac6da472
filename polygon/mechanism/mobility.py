"""Kutzbach's count, and Grashof's classes."""

import math
from itertools import permutations
from typing import NamedTuple

from polygon.errors import MechanismError, counted, listed
from polygon.mechanism.model import FRAME, Mechanism
from polygon.mechanism.statement import as_key


class Mobility(NamedTuple):
    links: int
    pairs: int
    rolling: int = 0

    @property
    def freedoms(self) -> int:
        return 3 * (self.links - 1) - 2 * self.pairs - self.rolling

    @property
    def working(self) -> str:
        rolling = f" − {self.rolling}" if self.rolling else ""
        return f"3 × ({self.links} − 1) − 2 × {self.pairs}{rolling} = {self.freedoms}".replace("-", "−")


def kutzbach(mechanism: Mechanism) -> Mobility:
    """The frame and the blocks count as links, and a pin through k of them as k − 1 pairs.

    Higher pairs count by their equivalent links, and rolling takes one freedom more.
    """
    pins = sum(len(bodies) - 1 for bodies in mechanism.carriers.values())
    # A point whose direction is given has no real block, pin or guide.
    free = sum(slider.free for slider in mechanism.sliders)
    rolling = sum(contact.rolls for contact in mechanism.contacts)
    return Mobility(len(mechanism.bodies) - free, pins + len(mechanism.sliders) - 2 * free, rolling)


def expected_freedoms(mechanism: Mechanism) -> int:
    """Kutzbach's count, less one for each point whose direction is given."""
    return kutzbach(mechanism).freedoms - sum(slider.free for slider in mechanism.sliders)


def check_drivers(mechanism: Mechanism, true_mobility: int | None = None) -> None:
    """Refuse a mechanism that does not have one driver for each degree of freedom."""
    mobility, drivers = kutzbach(mechanism), len(mechanism.drivers)
    freedoms = expected_freedoms(mechanism) if true_mobility is None else true_mobility
    if freedoms == drivers > 0:
        return
    count = f"Kutzbach's count for {mobility.links} links and {mobility.pairs} pairs is {mobility.working}"
    if freedoms > mobility.freedoms:
        count += ", and some of them only repeat others"
    has = f"[drivers] has {counted(drivers, 'driver') if drivers else 'no drivers'}"
    if freedoms < 1:
        message = (
            f"The chain has no degree of freedom, so it is a structure and cannot be driven: {count}. "
            "Look for a link or a guide too many. (A chain with a redundant link moves only if its "
            "proportions are exact, as in a doubled parallelogram.)"
        )
        if mobility.rolling:
            message += " Surfaces that slide on each other go under [contacts], and a roller is a link of its own."
        raise MechanismError(message)
    if drivers > freedoms:
        cure = "Remove a driver, or look for a link or a guide too many."
    else:
        cure = "Add a driver, or look for a missing link, pin or slider."
        ends = [p for link in mechanism.links.values() for p in (link.first, link.second)]
        loose = [point for point in ends if len(mechanism.carriers[point]) == 1]
        if loose and drivers:
            cure += f" Nothing else is joined to {listed(loose, 'or')}."
        cure += point_on_link(mechanism) if drivers else ""
    degrees = f"{counted(freedoms, 'degree')} of freedom"
    raise MechanismError(f"The chain has {degrees}, but {has}: {count}. {cure}")


def point_on_link(mechanism: Mechanism, only: str | None = None) -> str:
    """Advice for a point along a link that has been typed as two links, if there seems to be one."""
    links = [link for link in mechanism.links.values() if not link.virtual]
    found = []
    for point in [only] if only else mechanism.carriers.keys() - mechanism.fixed.keys():
        for near, far in permutations([link for link in links if point in (link.first, link.second)], 2):
            start, end = near.other(point), far.other(point)
            whole = next((link for link in links if (link.first, link.second) == (start, end)), None)
            distance = _along(near.length, far.length, whole.length) if whole else near.length
            if distance and (whole or (near.second == point == far.first and not only)):
                # A point is usually lettered after the ends of its link, and those are seldom fixed.
                doubt = whole is None, point < max(start, end), len(mechanism.fixed.keys() & {start, end})
                found.append((doubt, point, near.name, far.name, start + end, distance))
    if not found:
        return ""
    (is_new, *_), point, first, second, name, distance = min(found)
    whole_length = mechanism.links[first].length + mechanism.links[second].length
    change = f"remove {first} and {second}"
    if is_new:
        change = f'replace {first} and {second} with {as_key(name)} = "{1000 * whole_length:.9g} mm"'
    start = mechanism.links[first].other(point)
    line = f'{as_key(point)} = {{ on = "{name}", from = "{start}", distance = "{1000 * distance:.9g} mm" }}'
    return f" If {point} is a point on one straight link {name}, {change}, and put {line} under [points]."


def _along(near: float, far: float, whole: float) -> float | None:
    """How far along a link a point is, if its distances from the two ends put it in line."""
    return next((at for at in (near, -near) if math.isclose(abs(whole - at), far, rel_tol=1e-6)), None)


def four_bar(mechanism: Mechanism) -> tuple[str, str, str, str] | None:
    """The pins of a lone four-bar in order, from the driver's fixed pivot to the other."""
    if mechanism.sliders or any(contact.rolls for contact in mechanism.contacts) or len(mechanism.links) != 3:
        return None
    pins = {point: bodies for point, bodies in mechanism.carriers.items() if len(bodies) == 2}
    pivots = [point for point, bodies in pins.items() if FRAME in bodies]
    if len(pins) != 4 or len(pivots) != 2:
        return None
    driven = [driver.name for driver in mechanism.drivers[:1]]
    first, last = sorted(pivots, key=lambda pivot: not any(name in pins[pivot] for name in driven))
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
