"""The phases at which a mechanism's wheels and gears stand in a position that is known."""

import cmath
import math
from collections.abc import Mapping
from dataclasses import replace

from polygon.mechanism.constraints import Constraints, RollingTie
from polygon.mechanism.model import Mechanism, Slider
from polygon.methods.position.joint_check import direction_of, on_guide


def rephased(mechanism: Mechanism, at: Mapping[str, complex]) -> Mechanism:
    """Rolling counts whole turns, so other drivers need other phases to reach the same position."""
    if not any(contact.rolls for contact in mechanism.contacts):
        return mechanism
    phases = {tie.contact: _phase(tie, mechanism, at) for tie in Constraints(mechanism).rolling}
    return replace(mechanism, contacts=tuple(one._replace(phase=phases.get(one, 0.0)) for one in mechanism.contacts))


def _phase(tie: RollingTie, mechanism: Mechanism, at: Mapping[str, complex]) -> float:
    contact, carrier = tie.contact, tie.contact.carrier
    places = {driver.name: driver.place for driver in mechanism.drivers if driver.is_crank and not driver.datum}

    def angle(axis: str) -> float:
        if axis in mechanism.bodies:
            return places.get(axis, cmath.phase(direction_of(mechanism, at, axis)))
        assert contact.second is not None
        centres = (at[contact.second.centre] - at[contact.first.centre]) / direction_of(mechanism, at, str(carrier))
        skew = cmath.phase(centres)
        return angle(str(carrier)) + (skew + math.tau if skew < 1e-9 - math.pi else skew)

    turned = sum(factor * angle(axis) for axis, factor in tie.factors.items())
    if isinstance(carrier, Slider):
        return (turned + on_guide(mechanism, at, carrier.key).real) / tie.factors[contact.first.body] - carrier.angle
    assert contact.second is not None
    return turned / tie.factors[contact.second.body]
