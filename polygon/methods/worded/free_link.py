"""The points of a free link, whose given directions stand in for guides once the link has been drawn."""

import cmath
import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import combinations
from typing import NamedTuple

from polygon.errors import MechanismError
from polygon.mechanism.model import Driver, Mechanism, PointRates, Slider
from polygon.mechanism.statement import Rate, Sense, Statement, where

# A direction is square to a line if the cosine between them is under this.
_SQUARE = 1e-9


class Given(NamedTuple):
    """The rates that are given, each on its member of this mechanism.

    The points that are `unmoved` have only an acceleration, so no velocity of any point is known.
    """

    mechanism: Mechanism
    speeds: list[Rate]
    accelerations: list[Rate]
    unmoved: tuple[str, ...]


def given_rates(mechanism: Mechanism, statement: Statement, at: Mapping[str, complex]) -> Given:
    speeds, accelerations = (
        [_on_page(rate, at) for rate in rates] for rates in (statement.speeds, statement.accelerations)
    )
    sliders = {slider.key: slider for slider in mechanism.sliders}
    accelerated: list[Rate] = []
    for slider in [slider for slider in mechanism.sliders if slider.free]:
        own = [rate for rate in (*speeds, *accelerations) if rate.member.key == slider.key and rate.sense]
        aim = next(rate for rate in own if rate.sense and rate.sense.kind in ("direction", "side"))
        assert aim.sense is not None
        sliders[slider.key] = slider._replace(angle=aim.sense.angle)
        if aim.sense.kind == "side" and not any(rate.member.key == slider.key for rate in speeds):
            accelerated.append(aim)
    speeds = [rate for rate in speeds if not (_is_free(rate) and math.isnan(rate.value))]
    members = {key: Driver(slider.name, 0.0, 0.0, slider=slider) for key, slider in sliders.items()}
    for first, second in combinations([slider for slider in sliders.values() if slider.free], 2):
        link = _square_to(mechanism, at, first, second)
        has_rate = any(rate.member.key == second.key for rate in (*speeds, *accelerations))
        if link and has_rate and {first.key, second.key} <= sliders.keys():
            # Two such directions leave the link free to turn, so it is the second point's rate that turns it.
            members[second.key] = Driver(link, 0.0, 0.0, by_point=PointRates(second.point, first.point))
            del sliders[second.key]

    def on_members(rates: Sequence[Rate]) -> list[Rate]:
        return [rate._replace(member=members[rate.member.key]) if rate.member.slider else rate for rate in rates]

    mechanism = replace(mechanism, sliders=tuple(sliders.values()))
    unmoved = [rate for rate in accelerated if rate.member.key in sliders]
    if unmoved:
        _check_turning(mechanism, speeds, unmoved[0])
    return Given(mechanism, on_members(speeds), on_members(accelerations), tuple(rate.subject for rate in unmoved))


def _check_turning(mechanism: Mechanism, speeds: Sequence[Rate], acceleration: Rate) -> None:
    """A point need not move the way that it accelerates, so that direction must not decide how any link turns."""
    turning = {rate.member.name for rate in speeds if rate.member.is_crank and not rate.member.by_point}
    is_held = mechanism.fixed or not all(slider.free for slider in mechanism.sliders)
    if is_held or turning != mechanism.links.keys() or len(speeds) > len(turning):
        raise MechanismError(
            f"{where(acceleration.path)}: with several degrees of freedom, the path of {acceleration.subject} is not "
            'known. Give its speed too, as in speed = "1 m/s right", or give this rate on a link or a slider.'
        )


def _is_free(rate: Rate) -> bool:
    return rate.member.slider is not None and rate.member.slider.free


def _on_page(rate: Rate, at: Mapping[str, complex]) -> Rate:
    """With its direction counted from +x. A free point that goes towards another goes straight at it."""
    sense = rate.sense
    if sense and sense.datum:
        line = at[sense.datum[1]] - at[sense.datum[0]]
        return rate._replace(sense=Sense(sense.kind, sense.angle + cmath.phase(line)))
    if sense and sense.point and _is_free(rate):
        line = at[sense.point] - at[rate.subject]
        return rate._replace(sense=Sense("side", cmath.phase(line if sense.kind == "towards" else -line)))
    return rate


def _square_to(mechanism: Mechanism, at: Mapping[str, complex], first: Slider, second: Slider) -> str | None:
    """The link that has both points, if both move square to the line that joins them."""
    line = cmath.phase(at[second.point] - at[first.point])
    if any(abs(math.cos(slider.angle - line)) > _SQUARE for slider in (first, second)):
        return None
    return next((name for name, link in mechanism.links.items() if {first.point, second.point} <= {*link.points}), None)
