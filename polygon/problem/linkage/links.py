"""The [fixed] and [links] tables, or a list of links with its [pose]."""

import math

from polygon.mechanism.model import Link
from polygon.mechanism.statement import Fact
from polygon.problem.linkage.parts import MOST_LINKS, Linkage, coordinates
from polygon.problem.linkage.pose import Pose
from polygon.problem.text.entry import Entry, two_points


def read_links(linkage: Linkage) -> None:
    listed = linkage.tables.get("links")
    by_pose = "pose" in linkage.tables or (listed is not None and isinstance(listed.value, list))
    links = {} if by_pose else linkage.entries("links", "AB = 40")
    for name, entry in linkage.entries("fixed", "A = [0, 0]").items():
        point = entry.new_point(name)
        linkage.fixed[point] = coordinates(entry, linkage.unit, sought=not by_pose)
    if by_pose:
        _add_pose(linkage)
    for entry in links.values():
        _add_link(linkage, entry)


def _add_pose(linkage: Linkage) -> None:
    links = linkage.tables.get("links", Entry(None, ("links",)))
    if not isinstance(links.value, list) or "pose" not in linkage.tables or len(links.value) > MOST_LINKS:
        raise links.error(
            f"a mechanism by coordinates has a list of at most {MOST_LINKS} links before any table, as in "
            'links = ["AB", "BCD"], and a [pose] table with lines such as B = [20, 35].'
        )
    for key in sorted(linkage.tables.keys() & {"points", "assembly"}):
        raise linkage.tables[key].error(
            "the pose takes the place of this table. Name each point in its link, as in BCD."
        )
    moving = {
        e.new_point(name): coordinates(e, linkage.unit) for name, e in linkage.entries("pose", "B = [20, 35]").items()
    }
    for name in sorted(moving.keys() & linkage.fixed.keys()):
        if moving.pop(name) != linkage.fixed[name]:
            raise linkage.tables["pose"].error(f"{name} is fixed, and somewhere else. Remove it from here.")
    linkage.pose = Pose(linkage.fixed, moving, linkage.unit)
    linkage.links = linkage.pose.links(links, linkage.notes)


def _add_link(linkage: Linkage, entry: Entry) -> None:
    pair = two_points(entry.key)
    if pair is None or pair[0] == pair[1]:
        raise entry.error(
            "a link is named by its two points, each a capital letter with any digits or primes: AB, O2A. "
            "Put a third point under [points]."
        )
    if twin := linkage.find_link(entry.key):
        raise entry.error(f"this is the same link as {twin.name}. Remove one.")
    if entry.unknown:
        if not linkage.fixed.keys() >= set(pair):
            linkage.links[entry.key] = Link(entry.key, *pair, math.nan)
        return
    length = linkage.length_as_typed(entry)
    linkage.length_units.append(length.unit)
    if pair[0] not in linkage.fixed or pair[1] not in linkage.fixed:
        linkage.links[entry.key] = Link(entry.key, *pair, length.value)
        return
    # Books list the fixed link with the others.
    apart = math.dist(linkage.fixed[pair[0]], linkage.fixed[pair[1]])
    if math.isnan(apart):
        linkage.facts.append(Fact("distance", entry.key, length.value, pair, slack=length.slack, path=entry.path))
        return
    if not math.isclose(apart, length.value, rel_tol=1e-3):
        raise entry.error(
            f"{pair[0]} and {pair[1]} are fixed {linkage.unit.stated(apart)} apart, not "
            f"{linkage.unit.stated(length.value)}. The frame needs no entry in [links]: remove this one."
        )
    linkage.notes.append(f"{entry.key} joins two fixed points, so it is taken as the frame.")
