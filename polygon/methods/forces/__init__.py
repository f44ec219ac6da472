"""Force analysis: free bodies and force polygons, with virtual work as their check."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from polygon.errors import MechanismError, ProblemError, listed
from polygon.mechanism.force_order import solving_order
from polygon.mechanism.model import Slider
from polygon.methods.common.asks import spelt_out
from polygon.methods.common.result import Request, WorkedSolution, with_asks
from polygon.methods.forces.applied_loads import AppliedLoads
from polygon.methods.forces.body_loads import BodyLoads
from polygon.methods.forces.force_polygons import ForcePolygons
from polygon.methods.forces.given import state_loading
from polygon.methods.forces.inertia import InertiaLoads
from polygon.methods.forces.kinematics import find_kinematics
from polygon.methods.forces.statics.chain import reaction_results, solve_chain, unlisted_reactions
from polygon.methods.forces.statics.reactions import Statics
from polygon.methods.forces.virtual_work import ZhukovskyLever
from polygon.methods.polygons.method import assemble
from polygon.problem import Problem


class Analysis(NamedTuple):
    worked: WorkedSolution
    loads: BodyLoads
    statics: Statics


def construct(problem: Problem, request: Request) -> WorkedSolution:
    """Which way friction leans depends on which way each slider presses, so that is tried until it holds."""
    pressing, tried = dict.fromkeys(problem.loading.friction, 1.0), []
    while pressing not in tried:
        tried.append(pressing)
        statics = analyse(problem, request, pressing).statics
        wrong = [
            one for one, normal in statics.normals.items() if statics.loads.clean(normal.value) * pressing[one] < 0
        ]
        if not wrong:
            worked = analyse(problem, request, pressing, statics.polygons.spread()).worked
            return with_asks(worked, spelt_out(problem, request, "velocity", "acceleration"))
        # Of two in one dyad, either may be to blame.
        turns = [pressing | {one: -pressing[one]} for one in (*wrong, *pressing)]
        pressing = next((one for one in turns if one not in tried), pressing)
    raise MechanismError(
        f"friction locks the slider {wrong[0].name} here: its force polygon cannot close, whichever side of the guide "
        "it presses on. Lessen the friction, or move the mechanism."
    )


def analyse(
    problem: Problem,
    request: Request,
    pressing: Mapping[Slider, float],
    origins: Sequence[complex] = (),
    *,
    steady: bool = False,
) -> Analysis:
    if not problem.loading.acts:
        raise ProblemError(
            'nothing acts on this mechanism. Add [loads], with a line such as C = { force = "2 kN", angle = 180 }.'
        )
    if free := [slider.name for slider in problem.mechanism.sliders if slider.free]:
        raise MechanismError(f"nothing guides {listed(free)}, so nothing holds the loads. Put a guide under [sliders].")
    space, notes = assemble(problem, dimensioned=False)
    for driver in space.mechanism.drivers:
        if driver.is_guessed:
            notes.append(f"The speed is given for a point, so the effort is taken to act on {driver.name}.")
    loads, asks = BodyLoads(space, steady=steady), spelt_out(problem, request, "velocity", "acceleration")
    state_loading(loads)
    kinematics = find_kinematics(space, asks)
    applied = AppliedLoads(loads, kinematics)
    applied.add_given()
    inertia = InertiaLoads(applied, kinematics).add(applied.add_weights()) if problem.loading.masses else {}
    statics = Statics(loads, ForcePolygons(loads, origins), kinematics.moving, pressing)
    order = None if space.plan.idle else solving_order(space.mechanism, list(loads.numbers))
    if order:
        solve_chain(statics, order)
    elif problem.loading.friction:
        raise MechanismError(
            "friction rests on the reactions, which are only found for a chain of dyads. Remove it, and give an "
            "efficiency."
        )
    else:
        notes.append(
            "This is not a chain of dyads, so its effort is found by virtual work alone, and its reactions are not."
        )
    lever = ZhukovskyLever(loads, kinematics, applied.all, statics.friction_forces, check=bool(order))
    results = kinematics.results | lever.results(kinematics, statics.efforts) | inertia
    results |= {
        "numbers": {body: str(number) for body, number in loads.numbers.items()},
        "reactions": list(reaction_results(statics)),
    }
    return Analysis(
        WorkedSolution(space.board, results, notes, [*kinematics.answers, *unlisted_reactions(statics)]), loads, statics
    )
