"""Why a mechanism cannot be assembled or driven in the position given, in a student's terms."""

import math
from collections.abc import Callable
from itertools import groupby

from polygon.errors import MechanismError, ToggleError, listed
from polygon.kernel import Circle
from polygon.kernel.reading import ancestry
from polygon.mechanism.mobility import point_on_link
from polygon.mechanism.model import Driver, Mechanism
from polygon.mechanism.stages import (
    Constraint,
    PinConstraint,
    PinDyad,
    RPPDyad,
    RPRDyad,
    SliderConstraint,
    Stage,
    Trial,
)
from polygon.methods.common.senses import guide_name, plain
from polygon.methods.position.assembly import Assembler
from polygon.methods.position.space_diagram import UnreachableError
from polygon.problem import Problem

_SAMPLES = 720
# The most moves to spend on finding where the links can meet.
_EFFORT = 600_000


def _held(constraint: Constraint) -> str:
    if isinstance(constraint, SliderConstraint):
        return plain(guide_name(constraint.slider))
    return listed(body for body in constraint.part.bodies if " " not in body)


def cannot_meet(problem: Problem, assembler: Assembler, error: UnreachableError) -> MechanismError:
    stage, gap = error.stage, error.miss.gap
    cause = "The links cannot meet."
    by = problem.units.length.measured(abs(gap))
    match stage:
        case PinDyad(point, PinConstraint() as first, PinConstraint() as second):
            pair = f"{_held(first)} and {_held(second)}"
            if not gap:
                return ToggleError(
                    f"{first.pivot} lies on {second.pivot}, so {pair} lie in line and {point} could be anywhere on "
                    "a circle. This is a toggle position: move the driver a little."
                )
            what = f"they fall {by} short of each other" if gap > 0 else f"even folded, one is {by} too long"
            cause = f"{pair} cannot meet at {point}: {what}."
        case PinDyad(point, first, second) if any(isinstance(locus.value, Circle) for locus in error.miss.loci):
            cause = f"{_held(first)} cannot reach {_held(second)} at {point}: it falls {by} short."
        case RPRDyad(slider, guide, rider):
            cause = (
                f"{slider.name} cannot reach its guide on {slider.guide}: {rider.pivot} is {by} too close to "
                f"{guide.pivot} for the guide to pass through it."
            )
        case PinDyad(_, first, second) | RPPDyad(first, second):
            cause = f"{_held(first)} and {_held(second)} are parallel, so they do not fix a point."
    return MechanismError(f"{cause} {_where_they_meet(problem, assembler, stage)}")


def cannot_close(problem: Problem, assembler: Assembler, group: str) -> MechanismError:
    """No trial closes a group. Searching is slow, so only a few other places of the driver are tried."""
    driver = problem.mechanism.drivers[0]
    advice = "Check their lengths."
    if not driver.slider and not isinstance(driver.datum, str):
        works = [
            f"{angle}°" for angle in range(0, 360, 30) if assembler.search({driver.given: math.radians(angle)}, {})
        ]
        advice = f"They close with {driver.name} at {listed(works, 'or')}." if works else advice
    return MechanismError(f"the group of links that {group} is in cannot close in this position. {advice}")


def toggle(stage: PinDyad | RPRDyad | RPPDyad, mechanism: Mechanism) -> MechanismError:
    """The loci of a stage only touch, so its velocity lines are parallel."""
    match stage:
        case PinDyad(point, PinConstraint() as first, PinConstraint() as second) if advice := point_on_link(
            mechanism, point
        ):
            return MechanismError(
                f"{_held(first)} and {_held(second)} lie in line, so they do not hold {point}.{advice}"
            )
        case PinDyad(_, PinConstraint() as first, PinConstraint() as second, floating):
            cause = f"{_held(first)} and {_held(second)} are {'parallel' if floating else 'in line'}"
        case PinDyad(_, first, second) | RPPDyad(first, second):
            swing, sliding = (first, second) if isinstance(first, PinConstraint) else (second, first)
            cause = f"{_held(swing)} is in line with the normal to {_held(sliding)}"
        case RPRDyad(slider, guide, rider):
            cause = f"{rider.pivot} is in line with {guide.pivot}, as near to it as the guide on {slider.guide} goes"
    return ToggleError(
        f"this is a toggle position: {cause}. The driver's speed does not decide the motion here. "
        "Move the driver a little, or drive another link."
    )


def group_toggle(trial: Trial) -> MechanismError:
    name = trial.unknown if isinstance(trial.unknown, str) else trial.unknown.name
    return ToggleError(
        f"this is a toggle position: the group that {name} is in could move a little with the driver held, so the "
        "driver's speed does not decide its motion. Move the driver a little."
    )


def on_pivot(point: str, pivot: str, link: str) -> MechanismError:
    return ToggleError(
        f"this is a toggle position: {point} lies on {pivot}, so nothing decides which way {link} points or "
        "how fast it turns. Move the driver a little."
    )


def _where_they_meet(problem: Problem, assembler: Assembler, stage: Stage) -> str:
    """Sweep the first driver that the stage rests on, with the others held."""
    space = assembler.space
    number = space.plan.stages.index(stage)
    assembler.horizon = assembler.stage_ends[number]
    start = assembler.stage_ends[number - 1] if number else 0
    meets = [move for move in space.board.moves[start : assembler.horizon] if move.kind == "meet"]
    rests_on = {move.name for move in ancestry(meets)}
    names = {d.given: d for d in problem.mechanism.drivers}
    name = next((name for name in names if name in rests_on), None)
    if any(isinstance(one, Trial) for one in space.plan.stages[:number]):
        return "Check their lengths, and the hints for the group before them."
    if name is None:
        return "No driver moves them, so check their lengths."
    driver = names[name]
    reach = 2 * sum(link.length for link in problem.mechanism.links.values())
    reach += 2 * max((math.hypot(*point) for point in problem.mechanism.fixed.values()), default=0.0)
    low, high = (-reach, reach) if driver.slider else (0.0, math.tau)
    samples = max(24, min(_SAMPLES, _EFFORT // (3 * assembler.horizon)))
    spans = _spans(lambda place: assembler.search({name: place}, {}) is not None, low, high, samples)
    if not spans:
        return f"No {name.rpartition('.')[2]} of {driver.name} was found at which they meet: check the lengths."
    return _stated(problem, driver, spans, low, high)


def _spans(works: Callable[[float], bool], low: float, high: float, samples: int) -> list[tuple[float, float]]:
    step = (high - low) / samples

    def edge(inside: float, outside: float) -> float:
        for _ in range(14 if low <= outside <= high else 0):
            middle = (inside + outside) / 2
            inside, outside = (middle, outside) if works(middle) else (inside, middle)
        return inside

    places = [low + step * index for index in range(samples)] + [high]
    runs = [list(run) for good, run in groupby(places, works) if good]
    return [(edge(run[0], run[0] - step), edge(run[-1], run[-1] + step)) for run in runs]


def _stated(problem: Problem, driver: Driver, spans: list[tuple[float, float]], low: float, high: float) -> str:
    if driver.slider:
        unit = problem.units.length
        ranges = (f"{unit.measured(start)} and {unit.measured(end)}" for start, end in spans)
        return f"They can meet with {driver.name} between {' or between '.join(ranges)}."
    if spans == [(low, high)]:
        return f"They can meet at other angles of {driver.name}."
    if len(spans) > 1 and spans[0][0] == low and spans[-1][1] == high:
        spans = [(spans[-1][0] - math.tau, spans[0][1]), *spans[1:-1]]
    # From a dead centre, angles count in the sense of rotation.
    if isinstance(driver.datum, str) and driver.sense < 0:
        spans = [(math.tau - end, math.tau - start) if start > 0 else (-end, -start) for start, end in spans]
    datum = (
        f" from {driver.datum}"
        if isinstance(driver.datum, str)
        else " anticlockwise from " + "".join(driver.datum or "+x")
    )
    ranges = (f"{math.degrees(start):.1f}° and {math.degrees(end):.1f}°" for start, end in spans)
    return f"They can meet with {driver.name} between {' or between '.join(ranges)}{datum}."
