"""The order in which forces are found: dyad by dyad from the far end of the chain, and last of all the drivers."""

from collections.abc import Iterator, Sequence
from itertools import combinations
from typing import NamedTuple

from polygon.mechanism.model import FRAME, Mechanism, Slider
from polygon.mechanism.planner import walk

# Bodies that are rigid together at an instant, being joined by driven sliders.
Member = tuple[str, ...]


class Joint(NamedTuple):
    """A pin at a point, or a sliding pair there, by which one body acts on another."""

    by: str
    on: str
    point: str
    slider: Slider | None = None


class Dyad(NamedTuple):
    """Two members, each with its joint to the rest. The inner joint is the second's action on the first."""

    members: tuple[Member, Member]
    outer: tuple[Joint, Joint]
    inner: Joint


class Driven(NamedTuple):
    """A body that has one joint left, and a driver to make up its equilibrium."""

    joint: Joint


def _joints(mechanism: Mechanism, own: Sequence[str], others: Sequence[str]) -> list[Joint]:
    """Where several bodies share a pin, it is taken to belong to the frame, or else a block, or else the first."""
    found: dict[object, Joint] = {}
    for body in own:
        for point in mechanism.bodies[body]:
            if hosts := [other for other in others if other in mechanism.carriers[point]]:
                host = min(hosts, key=lambda other: (other != FRAME, other in mechanism.links))
                found.setdefault(point, Joint(host, body, point))
        for slider in mechanism.sliders_of[body]:
            if slider.across(body) in others:
                found[slider] = Joint(slider.across(body), body, slider.point, slider)
    return list(found.values())


def _driven(mechanism: Mechanism, left: list[str]) -> Iterator[Driven]:
    turned = [driver.name for driver in mechanism.drivers if not driver.slider]
    for body in left[:0:-1]:
        joints = _joints(mechanism, [body], [other for other in left if other != body])
        if len(joints) == 1 and (joints[0].slider in mechanism.driven if joints[0].slider else body in turned):
            yield Driven(joints[0])


def _dyads(mechanism: Mechanism, left: list[str]) -> Iterator[Dyad]:
    turned = {driver.name for driver in mechanism.drivers if not driver.slider}
    rigid = (walk(mechanism, body, mechanism.driven.__contains__) for body in left)
    members = dict.fromkeys(tuple(body for body in left if body in one) for one in rigid)
    for last, first in combinations([one for one in members if not {FRAME, *turned} & set(one)][::-1], 2):
        rest = [body for body in left if body not in first + last]
        joints = _joints(mechanism, first, rest), _joints(mechanism, last, rest), _joints(mechanism, first, last)
        if all(len(one) == 1 for one in joints) and not all(one.slider for (one,) in joints):
            yield Dyad((first, last), (joints[0][0], joints[1][0]), joints[2][0])


def solving_order(mechanism: Mechanism, bodies: Sequence[str]) -> list[Dyad | Driven] | None:
    """The frame is first among the bodies. There is no order for a mechanism that is not a chain of dyads."""
    left, order = list(bodies), list[Dyad | Driven]()
    coupled = any(one.rolls for one in mechanism.contacts) or any(one.relative_to for one in mechanism.drivers)
    while len(left) > 1 and not (coupled or mechanism.square_bars):
        group = next(_dyads(mechanism, left), None) or next(_driven(mechanism, left), None)
        if group is None:
            return None
        order.append(group)
        # Members that hold a driven slider keep it to be opened, as a group of its own.
        gone = [group.joint.on] if isinstance(group, Driven) else [body for one in group.members for body in one]
        for member in group.members if isinstance(group, Dyad) else ():
            for body, slider in list(walk(mechanism, member[0], mechanism.driven.__contains__).items())[:0:-1]:
                assert slider is not None
                order.append(Driven(Joint(slider.across(body), body, slider.point, slider)))
        left = [body for body in left if body not in gone]
    return order or None
