"""The [sliders] table: blocks and links on straight guides, and pins in circular slots."""

from collections.abc import Mapping

from polygon.problem.linkage.contacts import read_slot
from polygon.problem.linkage.guides import read_guide
from polygon.problem.linkage.parts import Linkage
from polygon.problem.text.entry import Entry, two_points


def read_sliders(linkage: Linkage) -> None:
    for entry in linkage.entries("sliders", 'S = { through = "O", angle = 0 }').values():
        _add_sliders(linkage, entry)


def _add_sliders(linkage: Linkage, entry: Entry) -> None:
    link = linkage.link(entry, entry.key) if two_points(entry.key) or linkage.find_link(entry.key) else None
    name = link.name if link else entry.new_point(entry.key)
    guides = [Entry(value, entry.path) for value in entry.value] if isinstance(entry.value, list) else [entry]
    if not 1 <= len(guides) <= 2:
        raise entry.error(f"give {name} one guide, or a list of two.")
    if len(guides) == 1 and not link and name not in linkage.points and name not in _driven_names(linkage):
        entry.point(linkage.points, "a point of any link", name=name)
    curved = [
        one for one in guides if isinstance(one.value, Mapping) and {"centre", "center", "radius"} & one.value.keys()
    ]
    for guide in curved:
        if link:
            raise entry.error("a link cannot lie along a circular slot. Name the pin that runs in it.")
        read_slot(linkage, guide, name)
        linkage.points[name] = None
    guides = [guide for guide in guides if guide not in curved]
    sliders = [read_guide(linkage, guide, name, link) for guide in guides]
    if linkage.pose:
        sliders = [linkage.pose.fitted(one, guide, linkage.links) for one, guide in zip(sliders, guides, strict=True)]
    for slider, guide in zip(sliders, guides, strict=True):
        if any(other.key == slider.key for other in linkage.sliders):
            raise entry.error(f"{name} has two guides on {slider.guide}, so it could not move. Remove one.")
        rider = f"{slider.rider} on {slider.guide}" if len(guides) > 1 and not link else slider.rider
        linkage.sliders.append(slider._replace(rider=rider))
        linkage.points[slider.point] = None
        if friction := guide.table("").get("friction"):
            linkage.frictions[linkage.sliders[-1]] = friction


def _driven_names(linkage: Linkage) -> list[str]:
    return [*linkage.entries("drivers", "AB = { angle = 60 }"), *linkage.entries("position", "BC = { angle = 0 }")]
