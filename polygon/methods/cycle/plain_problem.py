"""A cycle moves a mechanism by its drivers, so a worded problem is restated as the plain one that moves alike."""

from dataclasses import replace

from polygon.errors import MechanismError, listed
from polygon.mechanism.dimensions import Dimension
from polygon.mechanism.model import Driver
from polygon.methods.common.rates import Rates
from polygon.methods.polygons.method import draw_polygons
from polygon.methods.position.from_facts.open_values import loose_end
from polygon.methods.worded.placed import PlacedProblem, assumptions, draw_placed
from polygon.problem import Problem
from polygon.problem.text.units import RAD_S


def plain_twin(problem: Problem) -> tuple[Problem, list[str]]:
    """With notes on what the restating takes for granted. The problem has been settled."""
    if not isinstance(problem, PlacedProblem) or problem.statement is None:
        return problem, []
    mechanism, notes = problem.mechanism, list(problem.remarks)
    _check(problem)
    if taken := [f"{what} is taken as {value}" for what, value in assumptions(problem)]:
        ends = [end for gap in problem.placement.assumed if (end := loose_end(gap, mechanism))]
        effect = f" The values for {listed(ends)} depend on that." if ends else ""
        notes.append(f"The problem does not fix the whole drawing, so {listed(taken)}.{effect}".replace("\u00a0", " "))
    drivers = mechanism.drivers
    if not problem.finds:
        drivers = tuple(driver._replace(speed=0.0) for driver in drivers)
        notes.append("No speed is given, so this cycle has positions, and its rates are all zero.")
    elif problem.drive.accelerated or any(driver.is_guessed for driver in drivers):
        acceleration = draw_polygons(draw_placed(problem), [])[1][-1]
        drivers = tuple(one._replace(acceleration=_rate(acceleration, one)) for one in drivers)
        notes.append(
            f"Through the cycle, {listed(driver.name for driver in drivers)} keeps the speed and acceleration that "
            "the given rates make it have in this position."
        )
    drivers = tuple(
        one._replace(by_point=None, written=one.written or RAD_S.measured(abs(one.speed))) for one in drivers
    )
    return replace(problem, mechanism=replace(mechanism, drivers=drivers, coincident={}), statement=None), notes


def _rate(polygon: Rates, driver: Driver) -> float:
    if driver.slider:
        return polygon.clean(polygon.slip[driver.slider].value)
    own, base = (polygon.clean_spin(str(body)) for body in driver.coordinates)
    return own - base


def _check(problem: PlacedProblem) -> None:
    mechanism = problem.mechanism
    if free := [slider.name for slider in mechanism.sliders if slider.free]:
        raise MechanismError(
            f"the direction of {listed(free)} is only given for this instant, so there is no cycle. For a straight "
            "path, put a guide under [sliders]."
        )
    if not mechanism.drivers:
        raise MechanismError("nothing in this chain can move, so it has no cycle.")
    gaps = [gap for gap in problem.placement.assumed if isinstance(gap, Dimension) and not loose_end(gap, mechanism)]
    if gaps:
        raise MechanismError(
            f"a cycle depends on {listed(gap.words for gap in gaps)}, which the problem leaves open. Give a number in "
            'place of "?", or another fact of position.'
        )
