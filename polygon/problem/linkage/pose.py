"""A mechanism by coordinates: `links = ["AB", "BCD"]` and a [pose], from which its dimensions are taken."""

import cmath
import math
import re
from collections.abc import Mapping

from polygon.kernel.words import Unit
from polygon.mechanism.model import FRAME, Coordinates, Link, Polar, Slider
from polygon.problem.text.entry import POINT, Entry, in_order, spelling

# A guide may miss its slider by this share of the mechanism, which rounded coordinates account for.
_SLACK = 2e-3


class Pose:
    def __init__(self, fixed: Mapping[str, Coordinates], moving: Mapping[str, Coordinates], unit: Unit) -> None:
        self.fixed, self.moving, self.unit = fixed, dict(moving), unit
        self.at = {name: complex(*place) for name, place in {**fixed, **moving}.items()}
        self.size = max((abs(place - next(iter(self.at.values()))) for place in self.at.values()), default=0.0)

    def links(self, entry: Entry, notes: list[str]) -> dict[str, Link]:
        assert isinstance(entry.value, list)
        links: dict[str, Link] = {}
        for name in sorted((spelling(Entry(item, entry.path).text('"BCD"')) for item in entry.value), key=in_order):
            own, points = Entry(name, (*entry.path, name)), re.findall(POINT, name[:400])
            if "".join(points) != name or not 2 <= len(set(points)) == len(points):
                raise own.error('a link is named by two or more different points, such as "AB" or "BCD".')
            first, second, *others = (own.point(self.at, "in [fixed] or [pose]", name=point) for point in points)
            if all(point in self.fixed for point in points):
                notes.append(f"{name} joins fixed points, so it is taken as the frame.")
                continue
            if twin := next((link for link in links.values() if len(set(link.points) & set(points)) > 1), None):
                raise own.error(
                    f"this shares two points with {twin.name}, so the two are one link. Name it once, by all its "
                    "points."
                )
            axis = self.at[second] - self.at[first]
            if abs(axis) <= 1e-9 * self.size:
                raise own.error(
                    f"{first} and {second} coincide, so they give the link no direction. Put two others first."
                )
            polar = (cmath.polar((self.at[point] - self.at[first]) / axis * abs(axis)) for point in others)
            carried = tuple(Polar(point, first, *place) for point, place in zip(others, polar, strict=True))
            links[name] = Link(name, first, second, abs(axis), carried)
        return links

    def angle(self, link: Link | None) -> float:
        return cmath.phase(self.at[link.second] - self.at[link.first]) if link else 0.0

    def on_guide(self, slider: Slider, links: Mapping[str, Link]) -> complex:
        """A slider's place, along its guide and to the left of it."""
        through = self.at[slider.through] if isinstance(slider.through, str) else complex(*slider.through)
        way = cmath.rect(1, self.angle(links.get(slider.guide)) + slider.angle)
        return (self.at[slider.point] - through) / way - 1j * slider.offset

    def fitted(self, slider: Slider, entry: Entry, links: Mapping[str, Link]) -> Slider:
        """What the file leaves out of a guide is taken from the pose. What it gives must agree with the pose."""
        keys = entry.table("")
        if slider.point not in self.at:
            raise entry.error(f"{slider.point} has no coordinates. Add them under [pose].")
        if not slider.is_block:
            angle = math.remainder(self.angle(links[slider.rider]) - self.angle(links.get(slider.guide)), math.tau)
            is_given = bool(keys.keys() & {"angle", "along"})
            if is_given and abs(math.remainder(angle - slider.angle, math.tau)) > _SLACK:
                raise entry.error(
                    f"in the pose, {slider.name} lies at {math.degrees(angle):.4g}° to {slider.guide}, and its guide "
                    "does not."
                )
            slider = slider if is_given else slider._replace(angle=angle)
        miss = self.on_guide(slider, links).imag
        if (
            abs(miss) > 1e-12 * self.size
            and "offset" not in keys
            and (not keys.keys() & {"through", "along"} or abs(miss) < _SLACK * self.size)
        ):
            return slider._replace(offset=miss)
        if abs(miss) > _SLACK * self.size:
            guide = "its fixed guide" if slider.guide == FRAME else f"its guide on {slider.guide}"
            raise entry.error(
                f"in the pose, {slider.point} is {self.unit.measured(abs(miss))} off {guide}. Mend one or the other."
            )
        return slider
