"""A linkage's tables, read in the order in which they refer to each other, and the mechanism that they state."""

import math
from collections.abc import Mapping

from polygon.errors import ProblemError
from polygon.kernel.words import Unit
from polygon.mechanism.model import Hint, Mechanism
from polygon.problem.linkage.contacts import read_contacts
from polygon.problem.linkage.links import read_links
from polygon.problem.linkage.parts import Linkage, coordinates
from polygon.problem.linkage.points import read_carried, read_coincident
from polygon.problem.linkage.sliders import read_sliders
from polygon.problem.text import quantities
from polygon.problem.text.entry import Entry

_HINTS = ("above", "below", "left", "right")


def read_linkage(tables: Mapping[str, Entry], unit: Unit, notes: list[str]) -> Linkage:
    linkage = Linkage(tables, unit, notes)
    read_links(linkage)
    read_carried(linkage)
    linkage.points = dict.fromkeys([*linkage.fixed, *(p for link in linkage.links.values() for p in link.points)])
    read_sliders(linkage)
    read_contacts(linkage)
    read_coincident(linkage)
    if not linkage.links and not linkage.sliders:
        raise ProblemError("there are no links. Add a [links] table with lines such as AB = 40.")
    return linkage


def undriven_mechanism(linkage: Linkage) -> Mechanism:
    under = {fact.subject: fact.points[0] for fact in linkage.facts if fact.kind == "coincident"}
    return Mechanism(
        linkage.fixed,
        linkage.links,
        tuple(linkage.sliders),
        (),
        _read_hints(linkage),
        _read_pin_diameters(linkage),
        tuple(linkage.contacts),
        coincident={name: (link, under[name]) for name, (link, _) in linkage.coincident.items()},
    )


def _read_hints(linkage: Linkage) -> dict[str, Hint]:
    moving = [point for point in linkage.points if math.isnan(sum(linkage.fixed.get(point, [math.nan])))]
    if linkage.pose:
        for name in sorted(linkage.pose.moving.keys() - set(moving)):
            raise linkage.tables["pose"].error(
                f"{name} is in no link. Add it to one in the list of links, or remove it."
            )
        return dict(linkage.pose.moving)
    return {
        entry.point(moving, "a moving point", name=name): (
            entry.word(_HINTS) if isinstance(entry.value, str) else coordinates(entry, linkage.unit)
        )
        for name, entry in linkage.entries("assembly", 'C = "above"').items()
    }


def _read_pin_diameters(linkage: Linkage) -> dict[str, float]:
    diameters = {}
    for name, entry in linkage.entries("pins", "C = { diameter = 50 }").items():
        entry.point(linkage.points, "a point of the mechanism", name=name)
        if isinstance(entry.value, Mapping):
            entry = entry.need(entry.table("", ["diameter"]), "diameter", "50")
        diameters[name] = quantities.length(entry, linkage.unit).value
    return diameters
