"""A mechanism's dimensions by name, which is how the board, the constraints and a replay all know them."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import NamedTuple

from polygon.mechanism.model import Apex, Contact, Link, Mechanism, Polar, Slider
from polygon.mechanism.statement import as_key


class Dimension(NamedTuple):
    """Its kind is coordinate, length, distance, angle, offset or phase. The path is its place in the file."""

    name: str
    kind: str
    value: float
    words: str
    path: tuple[str, ...]

    @property
    def is_angle(self) -> bool:
        return self.kind in ("angle", "phase")

    def typed(self, value: str) -> str:
        """The line that would give it."""
        table, owner, *keys = self.path
        if table == "links":
            return f"{as_key(owner)} = {value} under [links]"
        what = {"0": "the x", "1": "the y"}.get(keys[-1]) or f"the {keys[-1]}"
        return f'{value} in place of "?" for {what} of {owner} under [{table}]'


def phase_name(contact: Contact) -> str:
    return f"{contact.kind} {contact.name}.phase"


def dimensions(mechanism: Mechanism) -> Iterator[Dimension]:
    for name, place in mechanism.fixed.items():
        for index, axis in enumerate("xy"):
            path = "fixed", name, str(index)
            yield Dimension(f"{name}.{axis}", "coordinate", place[index], f"the {axis} of {name}", path)
    for name, link in mechanism.links.items():
        yield Dimension(name, "length", link.length, f"the length {link.span}", ("links", name))
        for point in link.carried:
            yield from _of_point(link, point)
    for slider in mechanism.sliders:
        yield from _of_guide(slider)
    for contact in mechanism.contacts:
        if contact.rolls:
            path = contact.kind, contact.name, "phase"
            yield Dimension(phase_name(contact), "phase", contact.phase, f"the phase of {contact.first.body}", path)


def _of_point(link: Link, point: Polar | Apex) -> Iterator[Dimension]:
    name = point.name
    if isinstance(point, Apex):
        for arm, length in ((link.first + name, point.from_first), (link.second + name, point.from_second)):
            yield Dimension(arm, "length", length, f"the length {arm}", ("points", name, arm))
        return
    arm = point.start + name
    yield Dimension(arm, "distance", point.distance, f"the distance {arm}", ("points", name, "distance"))
    yield Dimension(f"{name}.angle", "angle", point.angle, f"the angle of {arm}", ("points", name, "angle"))


def _of_guide(slider: Slider) -> Iterator[Dimension]:
    key, guide, path = slider.key, f"the guide of {slider.name}", ("sliders", slider.name)
    if not isinstance(slider.through, str):
        for index, axis in enumerate("xy"):
            words, value = f"the {axis} of {guide}", slider.through[index]
            yield Dimension(f"{key}.{axis}", "coordinate", value, words, (*path, "through", str(index)))
    yield Dimension(f"{key}.angle", "angle", slider.angle, f"the angle of {guide}", (*path, "angle"))
    yield Dimension(f"{key}.offset", "offset", slider.offset, f"the offset of {guide}", (*path, "offset"))


def unknown_dimensions(mechanism: Mechanism) -> list[Dimension]:
    return [one for one in dimensions(mechanism) if math.isnan(one.value)]


def dimensioned(mechanism: Mechanism, values: Mapping[str, float]) -> Mechanism:
    """The mechanism with some of its dimensions changed."""
    get = values.get

    def carried(link: Link, point: Polar | Apex) -> Polar | Apex:
        name = point.name
        if isinstance(point, Polar):
            distance, angle = get(point.start + name, point.distance), get(f"{name}.angle", point.angle)
            return point._replace(distance=distance, angle=angle)
        first, second = get(link.first + name, point.from_first), get(link.second + name, point.from_second)
        return point._replace(from_first=first, from_second=second)

    def guided(slider: Slider) -> Slider:
        key, through = slider.key, slider.through
        if not isinstance(through, str):
            through = get(f"{key}.x", through[0]), get(f"{key}.y", through[1])
        angle, offset = get(f"{key}.angle", slider.angle), get(f"{key}.offset", slider.offset)
        return slider._replace(through=through, angle=angle, offset=offset)

    sliders = {slider.key: guided(slider) for slider in mechanism.sliders}
    return replace(
        mechanism,
        fixed={name: (get(f"{name}.x", x), get(f"{name}.y", y)) for name, (x, y) in mechanism.fixed.items()},
        links={
            name: link._replace(length=get(name, link.length), carried=tuple(carried(link, p) for p in link.carried))
            for name, link in mechanism.links.items()
        },
        sliders=tuple(sliders.values()),
        drivers=tuple(one._replace(slider=one.slider and sliders[one.slider.key]) for one in mechanism.drivers),
        contacts=tuple(
            one._replace(
                carrier=sliders[one.carrier.key] if isinstance(one.carrier, Slider) else one.carrier,
                phase=get(phase_name(one), one.phase),
            )
            for one in mechanism.contacts
        ),
    )
