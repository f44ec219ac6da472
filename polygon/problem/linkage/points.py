"""The [points] table: further points of links, by distance and angle, by two distances, or under another point."""

import math
from collections.abc import Mapping

from polygon.mechanism.model import Apex, Link, Polar
from polygon.mechanism.statement import Fact
from polygon.problem.linkage.parts import Linkage
from polygon.problem.text.entry import Entry, spelling, two_points

_EXAMPLE = '{ on = "BC", from = "B", distance = 40 }'


def read_carried(linkage: Linkage) -> None:
    """A point that is set off from another carried point is read after that one."""
    waiting = linkage.entries("points", f"E = {_EXAMPLE}")
    while waiting:
        ready = [name for name, entry in waiting.items() if _start(linkage, entry) not in waiting.keys() - {name}]
        if not ready:
            raise next(iter(waiting.values())).error("these points are set off from each other. Start one from an end.")
        for name in ready:
            _add(linkage, waiting.pop(name))


def read_coincident(linkage: Linkage) -> None:
    """What lies under a point can only be checked once the sliders have added their points too."""
    for name, (link, entry) in linkage.coincident.items():
        others = [point for point in linkage.points if point not in linkage.links[link].points]
        under = entry.point(others, f"a point of another link than {link}")
        linkage.facts.append(Fact("coincident", name, 0.0, (under,), path=entry.path))


def _start(linkage: Linkage, entry: Entry) -> str:
    """The point that one is set off from, unless that is an end of its link."""
    on, start = (spelling(str(entry.table(_EXAMPLE).get(key, Entry("")).value)) for key in ("on", "from"))
    link = linkage.find_link(on)
    return "" if link and start in (link.first, link.second) else start


def _add(linkage: Linkage, entry: Entry) -> None:
    name, keys = entry.new_point(entry.key), entry.table(_EXAMPLE)
    link = linkage.link(entry.need(keys, "on", '"BC"'))
    if name in link.points:
        raise entry.error(f"{name} is already an end of {link.name}. Give the new point another letter.")
    arms = {spelt: end for end in (link.first, link.second) for spelt in (end + name, name + end)}
    point: Polar | Apex
    if "coincident" in keys:
        entry.table("", ["on", "coincident"])
        linkage.coincident[name] = link.name, keys["coincident"]
        point = Polar(name, link.second if link.second in linkage.fixed else link.first, math.nan, math.nan)
    elif "distance" not in keys and any(two_points(key) for key in keys):
        entry.table("", ["on", *arms, "side"])
        point = _apex(linkage, entry, keys, link)
    else:
        entry.table("", ["on", "from", "distance", "angle", "coincident"])
        start = entry.need(keys, "from", f'"{link.first}"').point(
            link.points, f"an end of {link.name}, or a point on it"
        )
        distance, angle = entry.need(keys, "distance", "40"), keys.get("angle")
        if angle and start not in (link.first, link.second):
            linkage.note_reversal(entry, str(keys["on"].value), link)
        point = Polar(name, start, linkage.sought(distance, linkage.distance), linkage.sought(angle, linkage.angle))
    linkage.links[link.name] = link._replace(carried=(*link.carried, point))


def _apex(linkage: Linkage, entry: Entry, keys: Mapping[str, Entry], link: Link) -> Apex:
    name, arms = entry.key, []
    for end in (link.first, link.second):
        if end + name in keys and name + end in keys:
            raise entry.error(f"{end}{name} and {name}{end} are the same distance. Remove one.")
        arms.append(linkage.sought(keys.get(name + end) or entry.need(keys, end + name, "45"), linkage.length))
    short, middle, long = sorted((*arms, link.length))
    slack = short + middle - long
    if slack < -1e-13 * long:
        raise entry.error(
            f"{link.first}{name}, {link.second}{name} and {link.name} cannot make a triangle: the two "
            f"shorter sides fall short of the longest by {linkage.unit.measured(-slack)}."
        )
    if slack <= 1e-13 * long and "side" not in keys:
        return Apex(name, arms[0], arms[1], 1)
    side = entry.need(keys, "side", f'"left" or "right", looking from {link.first} to {link.second}')
    linkage.note_reversal(entry, str(keys["on"].value), link)
    return Apex(name, arms[0], arms[1], 1 if side.word(("left", "right")) == "left" else -1)
