"""Values that draw well, for what a problem leaves open."""

import math
from collections.abc import Iterator, Mapping, Sequence
from itertools import combinations, islice, product

from polygon.mechanism.dimensions import Dimension
from polygon.mechanism.model import FRAME, Mechanism
from polygon.mechanism.statement import Fact

# How many sets of values are tried at most.
_MOST_TRIES = 80
# In degrees, and in lengths of the longest link. The angles are none of those that books give.
_ANGLES = (55, 125, 80, 35, 105, 10, 155, -35, -80, -125, -170)
_LENGTHS = (1.1, 0.7, 1.6, 0.4, 2.4)
_ACROSS, _UP = (1.2, -1.2, 1.8, 0.6, 2.6, -0.6), (0.0, 0.5, -0.5, 1.2, -1.2)
_TRAVELS = (0.0, 0.6, 1.2, -0.6, 1.8, -1.2, 0.3, 2.5)
# A link that only carries a slot reaches this many times as far as its slider.
_OVERHANG = 1.3


def rounded(length: float) -> float:
    return float(f"{length:.2g}")


def _values(gap: Dimension | Fact, mechanism: Mechanism) -> Sequence[float]:
    size = mechanism.size
    if gap.kind in ("x", "y", "phase"):
        return (0.0,)
    if gap.kind == "angle":
        return [math.radians(angle) for angle in _ANGLES]
    if gap.kind in ("length", "distance"):
        return [rounded(share * size) for share in _LENGTHS]
    if gap.path[:1] != ("fixed",):
        return [rounded(share * size) for share in _TRAVELS]
    axis = int(gap.path[-1])
    start = next((place[axis] for place in mechanism.fixed.values() if not math.isnan(place[axis])), None)
    shares = _UP if axis else _ACROSS
    return (
        [0.0, *(rounded(share * size) for share in shares)]
        if start is None
        else [start + rounded(share * size) for share in shares]
    )


def tries(gaps: Sequence[Dimension | Fact], mechanism: Mechanism) -> Iterator[dict[str, float]]:
    """Sets of values by name, with each one's likeliest first."""
    options = [_values(gap, mechanism) for gap in gaps]
    picks = (
        pick
        for total in range(sum(map(len, options)) + 1)
        for pick in islice(product(*(range(min(len(own), total + 1)) for own in options)), 100 * _MOST_TRIES)
        if sum(pick) == total
    )
    for pick in islice(picks, _MOST_TRIES):
        yield {gap.name: own[index] for gap, own, index in zip(gaps, options, pick, strict=True)}


def clearness(mechanism: Mechanism, at: Mapping[str, complex]) -> float:
    """From 0 to 1: how far a position is from having a link of no length, or two links that lie along each other."""
    found = [1.0, *(3 * link.length / mechanism.size for link in mechanism.links.values())]
    for point, bodies in mechanism.carriers.items():
        links = [mechanism.links[body] for body in bodies if body in mechanism.links]
        ways = [at[link.second] - at[link.first] for link in links]
        found += [abs((one / other).imag) * abs(other / one) for one, other in combinations(ways, 2)]
        for slider in mechanism.sliders_of[FRAME]:
            if slider.point == point and slider.is_block and not slider.virtual:
                along = complex(math.cos(slider.angle), math.sin(slider.angle))
                found += [abs((way / along).real) / abs(way) for way in ways]
    return min(found)


def loose_end(gap: Dimension | Fact, mechanism: Mechanism) -> str | None:
    """If what is open is the length of an arm, the end of it that nothing else depends on."""
    link = mechanism.links.get(gap.name) if isinstance(gap, Dimension) else None
    if link is None or link.carried:
        return None
    used = {name for slider in mechanism.sliders for name in (slider.point, slider.through)}
    used |= {circle.centre for contact in mechanism.contacts for circle in (contact.first, contact.second) if circle}
    return next((end for end in link.points if len(mechanism.carriers[end]) == 1 and end not in used), None)


def overhangs(gaps: Sequence[Dimension | Fact], mechanism: Mechanism, at: Mapping[str, complex]) -> dict[str, float]:
    """Better lengths for the slotted arms whose lengths are open, now that their sliders are placed."""
    found = {}
    for gap in gaps:
        if end := loose_end(gap, mechanism):
            pivot = at[mechanism.links[gap.name].other(end)]
            reaches = [abs(at[slider.point] - pivot) for slider in mechanism.sliders if slider.guide == gap.name]
            if any(reaches):
                found[gap.name] = rounded(_OVERHANG * max(reaches))
    return found
