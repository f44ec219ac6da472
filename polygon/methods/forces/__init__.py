"""Force analysis: free bodies and force polygons, with virtual work as their check."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from polygon.errors import MechanismError, ProblemError, listed
from polygon.kernel.record import Answer
from polygon.kernel.words import Name, Symbol
from polygon.mechanism.force_order import Driven, Dyad, solving_order
from polygon.mechanism.model import Slider
from polygon.methods.common.asks import spelt_out
from polygon.methods.common.result import Request, Vector, WorkedSolution, with_asks
from polygon.methods.forces.applied_loads import Loader, state_loading
from polygon.methods.forces.body_loads import BodyLoads
from polygon.methods.forces.force_polygons import ForcePolygons
from polygon.methods.forces.free_bodies import FreeBodies
from polygon.methods.forces.kinematics import find_kinematics
from polygon.methods.forces.statics import REACTIONS, Statics
from polygon.methods.forces.virtual_work import ZhukovskyLever
from polygon.methods.polygons.method import assemble
from polygon.problem import Problem


class Analysis(NamedTuple):
    worked: WorkedSolution
    bench: BodyLoads
    statics: Statics


def construct(problem: Problem, request: Request) -> WorkedSolution:
    """Which way friction leans depends on which way each slider presses, so that is tried until it holds."""
    pressing, tried = dict.fromkeys(problem.loading.friction, 1.0), []
    while pressing not in tried:
        tried.append(pressing)
        _, bench, statics = analyse(problem, request, pressing)
        wrong = [one for one, normal in statics.normals.items() if bench.clean(normal.value) * pressing[one] < 0]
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
    bench, asks = BodyLoads(space, steady=steady), spelt_out(problem, request, "velocity", "acceleration")
    state_loading(bench)
    motion = find_kinematics(space, asks)
    loader = Loader(bench, motion)
    loader.given()
    loader.masses()
    statics = Statics(bench, ForcePolygons(bench, origins), motion.moving, pressing)
    order = None if space.plan.idle else solving_order(space.mechanism, list(bench.numbers))
    if order:
        _solve(statics, order)
    elif problem.loading.friction:
        raise MechanismError(
            "friction rests on the reactions, which are only found for a chain of dyads. Remove it, and give an "
            "efficiency."
        )
    else:
        notes.append(
            "This is not a chain of dyads, so its effort is found by virtual work alone, and its reactions are not."
        )
    lever = ZhukovskyLever(bench, motion, loader.applied, statics.rubbing, check=bool(order))
    results = motion.results | lever.results(motion, statics.efforts) | loader.results
    results |= {
        "numbers": {body: str(number) for body, number in bench.numbers.items()},
        "reactions": list(_reactions(statics)),
    }
    return Analysis(
        WorkedSolution(space.board, results, notes, [*motion.answers, *_other_names(statics)]), bench, statics
    )


def _solve(statics: Statics, order: Sequence[Dyad | Driven]) -> None:
    """Each body is drawn free as soon as all that acts on it is known."""
    free, waiting = FreeBodies(statics.bench), list[str]()
    for index, group in enumerate(order):
        statics.solve(group)
        waiting += [group.joint.on] if isinstance(group, Driven) else [body for one in group.members for body in one]
        later = [one.joint[:2] for one in order[index + 1 :] if isinstance(one, Driven)]
        if done := [body for body in dict.fromkeys(waiting) if not any(body in pair for pair in later)]:
            free.draw(done)
            waiting = [body for body in waiting if body not in done]


def _reactions(statics: Statics) -> Iterator[dict[str, Any]]:
    for joint, force, couple in statics.reactions.values():
        size = statics.board.calculate(abs, force.size)
        found = {"at": joint.point, "by": joint.by, "on": joint.on, "position": Vector(None, force.at)}
        yield found | {
            "force": statics.bench.vector(force),
            "magnitude": size,
            "couple": couple.size if couple else 0.0,
        }


def _other_names(statics: Statics) -> Iterator[Answer]:
    """Each reaction the other way round, and by the letter of its pin where that is clear."""
    bench, diagram = statics.bench, statics.space.diagram.name
    loaded, pins = (
        [one.point for one in bench.loading.loads],
        [one.point for one in statics.reactions if not one.slider],
    )
    for joint, force, _ in statics.reactions.values():
        opposite = force._replace(symbol=bench.symbol("F", joint.on, joint.by), size=bench.negative(force.size))
        yield bench.of_force(opposite, diagram, REACTIONS, ("at ", Name(joint.point)))
        if not joint.slider and pins.count(joint.point) == 1 and joint.point not in loaded:
            answer = bench.of_force(
                force._replace(symbol=Symbol("F", joint.point), size=statics.board.calculate(abs, force.size)),
                diagram,
                REACTIONS,
            )
            yield answer._replace(sense="", result=answer.result._replace(along=None))  # type: ignore[attr-defined]
