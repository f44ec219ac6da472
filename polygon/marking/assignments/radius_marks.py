"""The verdict on a radius of curvature, which the polygons do not give."""

import math

from polygon.marking.assignments.constructions import Radius
from polygon.marking.judging.verdicts import CORRECT, REVIEW, WRONG, Credit, Marked, Mistake

# A radius comes from several crossings, so it has a little more room than the 4% of other measured magnitudes.
RADIUS_TOLERANCE = 0.05
# A shallow crossing can put a careful drawing this far out, so only a person can call a smaller error wrong.
_PLAINLY_WRONG = 0.25


def judge_radius(radius: Radius, label: str, number: float | None, tolerance: float | None) -> Marked:
    """The number is in the radius's unit, and is None if its field was blank. A set tolerance leaves no doubt."""
    due, allowed = radius.value / radius.unit.size, tolerance or RADIUS_TOLERANCE
    if number is None:
        kind, hint = "missing", f"There is no answer for {label}."
    elif (error := abs(number / due - 1)) <= allowed:
        return Marked(CORRECT, 1.0, credits=[Credit(radius.ask, "right", 1.0)])
    elif error <= _PLAINLY_WRONG and not tolerance:
        doubt = f"{label} is {error:.0%} out, which a careful drawing may be. Look at the construction."
        return Marked(REVIEW, credits=[Credit(radius.ask, "unseen", 1.0)], doubts=[doubt])
    elif number and abs(number / 10 ** round(math.log10(number / due)) / due - 1) <= allowed:
        kind, hint = "unit-slip", f"{label} is out by a power of ten. Check its unit, and the scale."
    else:
        kind, hint = "wrong-value", f"{label} is not the distance from {radius.point} to the centre of its path."
    mistake = Mistake(kind, "space", label, hint, f"{hint} It should be {due:.3g} {radius.unit.symbol}.")
    return Marked(WRONG, 0.0, [mistake], [Credit(radius.ask, "wrong", 1.0)])
