"""From a problem as it is worded to one that every method can take: its position first, and then its drivers."""

import math
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import fields, replace

from polygon.errors import MechanismError
from polygon.mechanism.loading import Loading
from polygon.mechanism.mobility import expected_freedoms
from polygon.mechanism.model import Mechanism
from polygon.mechanism.planner import unplanned
from polygon.methods.position.from_drivers import choose_assembly, draw_assembly
from polygon.methods.position.from_facts.placement import find_position
from polygon.methods.worded.drivers import DriverChoice
from polygon.methods.worded.placed import Drive, PlacedProblem
from polygon.problem import Problem


def settle(problem: Problem, assumed: Mapping[str, float] | None = None) -> Problem:
    """The values of what is left open are chosen, unless they are `assumed` already."""
    statement = problem.statement
    if statement is None or isinstance(problem, PlacedProblem):
        return problem
    if statement.complete:
        # More drivers than Kutzbach's count may all be needed, if a link or a guide only repeats the others.
        plain = replace(problem, statement=None)
        with suppress(MechanismError):
            draw_assembly(plain, *choose_assembly(plain)[:2])
            return plain
        if expected_freedoms(problem.mechanism) < 1:
            return plain
    placement = find_position(problem, statement, assumed)
    hints = {name: (at.real, at.imag) for name, at in placement.at.items() if name not in problem.mechanism.fixed}
    mechanism = replace(placement.mechanism, drivers=(), hints=hints, posed=())
    own = {field.name: getattr(problem, field.name) for field in fields(Problem)}
    own |= {"mechanism": mechanism, "loading": _loading(problem.loading, mechanism)}
    driving = DriverChoice(PlacedProblem(**own, stated=problem, placement=placement, drive=Drive(unplanned(mechanism))))
    placed = driving.driven()
    return replace(placed, remarks=(*placement.notes, *dict.fromkeys(driving.notes)))


def _loading(loading: Loading, mechanism: Mechanism) -> Loading:
    """On the mechanism with all its dimensions."""
    sliders = {slider.key: slider for slider in mechanism.sliders}
    masses = [
        mass._replace(centre=mechanism.links[mass.body].length / 2)
        if isinstance(mass.centre, float) and math.isnan(mass.centre)
        else mass
        for mass in loading.masses
    ]
    return loading._replace(
        masses=tuple(masses),
        friction={sliders[slider.key]: share for slider, share in loading.friction.items()},
        engine=loading.engine and loading.engine._replace(piston=sliders[loading.engine.piston.key]),
    )
