"""Every position is checked against all its joints before anything is measured from it."""

import cmath
from collections.abc import Iterator, Mapping

from polygon.errors import ToggleError
from polygon.mechanism.model import FRAME, Mechanism

# As a share of the mechanism's size. Where two loci only touch, rounding leaves about 1e-8.
_TOLERANCE = 1e-6


def direction_of(mechanism: Mechanism, at: Mapping[str, complex], body: str) -> complex:
    if body == FRAME:
        return 1 + 0j
    link = mechanism.links[body]
    span = at[link.second] - at[link.first]
    return span / (abs(span) or 1)


def on_guide(mechanism: Mechanism, at: Mapping[str, complex], key: str) -> complex:
    """A slider's place, along its guide and to the left of it."""
    slider = next(one for one in mechanism.sliders if one.key == key)
    first = 0j if slider.guide == FRAME else at[mechanism.links[slider.guide].first]
    local = (at[slider.point] - first) * direction_of(mechanism, at, slider.guide).conjugate()
    return (local - mechanism.guide_origin(slider)) * cmath.exp(-1j * slider.angle)


def _misfits(mechanism: Mechanism, at: Mapping[str, complex]) -> Iterator[tuple[str, float]]:
    for name, place in mechanism.fixed.items():
        yield f"{name} is not at its fixed place", abs(at[name] - complex(*place))
    for name, link in mechanism.links.items():
        way = direction_of(mechanism, at, name)
        for point in link.points[1:]:
            yield f"{point} is not at its place on {name}", abs(at[link.first] + way * link.local(point) - at[point])
    for slider in mechanism.sliders:
        yield f"{slider.name} is not on its guide", abs(on_guide(mechanism, at, slider.key).imag)
        if not slider.is_block:
            due = direction_of(mechanism, at, slider.guide) * cmath.exp(1j * slider.angle)
            astray = abs(direction_of(mechanism, at, slider.rider) - due)
            yield f"{slider.name} is not along its guide", astray * mechanism.links[slider.rider].length


def check_joints(mechanism: Mechanism, at: Mapping[str, complex]) -> None:
    size = max([mechanism.size, *(1e-3 * abs(place) for place in at.values())])
    for fault, misfit in _misfits(mechanism, at):
        if not misfit <= _TOLERANCE * size:
            raise ToggleError(
                f"no sound position was found: in the best one, {fault}. The mechanism may be at a toggle here, so "
                "move it a little, or check its dimensions."
            )
