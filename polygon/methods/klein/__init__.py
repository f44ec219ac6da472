"""Klein's construction: a slider-crank's velocity triangle and acceleration quadrilateral, on its own drawing."""

from contextlib import suppress
from dataclasses import replace

from polygon.errors import MechanismError, listed
from polygon.kernel.marks import MarkKind
from polygon.kernel.words import Symbol
from polygon.mechanism.determinacy import inputs
from polygon.mechanism.model import FRAME, Mechanism
from polygon.mechanism.planner import plan
from polygon.mechanism.stages import PinConstraint, PinDyad, PinnedPart, SliderConstraint
from polygon.methods.common.asks import answer_asks, mark_asked, motion_results, spelt_out
from polygon.methods.common.result import Request, WorkedSolution
from polygon.methods.klein.figure import KleinFigure
from polygon.methods.klein.steps import Klein
from polygon.methods.polygons import extra_quantities
from polygon.methods.polygons.contacts import sliding_speeds
from polygon.methods.polygons.method import assemble, draw_polygons
from polygon.methods.position.classification import classify
from polygon.methods.position.state import SpaceDiagram
from polygon.problem import Problem


def _stage(mechanism: Mechanism) -> tuple[Mechanism, str, PinDyad]:
    """The mechanism as its crank drives it, the crank's pivot, and the dyad of rod and piston."""
    for driver in (*mechanism.drivers, *inputs(mechanism)[:1]) if len(mechanism.bodies) == 4 else ():
        with suppress(MechanismError):
            match plan(driven := replace(mechanism, drivers=(driver,))).stages:
                case (
                    PinnedPart(crank, pivot),
                    PinDyad(_, PinConstraint(_, pin), SliderConstraint(_, slider), None) as stage,
                ) if slider.guide == FRAME and pin in crank.points and driver.is_crank:
                    return driven, pivot, stage
    if mechanism.drivers:
        plan(mechanism)
    if moving := [slider.guide for slider in mechanism.sliders if slider.guide != FRAME]:
        why = f"Here a guide moves with {listed(dict.fromkeys(moving))}"
    elif not mechanism.sliders:
        why = "This mechanism has no slider"
    elif len(mechanism.bodies) == 4:
        why = "This mechanism is driven by a slider" if mechanism.driven else "This mechanism has no rod"
        why += "" if mechanism.fixed else ", and has no crank"
    else:
        why = (
            f"This mechanism has {len(mechanism.bodies)} links, counting the frame and blocks, and a slider-crank has 4"
        )
    raise MechanismError(
        f"Klein's construction is for a crank that drives one piston, on a fixed guide, through a rod. {why}. "
        "Use --method polygons for its velocities and accelerations, or --method centres for its velocities."
    )


def _from_the_crank(space: SpaceDiagram, driven: Mechanism) -> None:
    """The construction is scaled by the crank's rates, so where others are given, those are found first."""
    board, crank, lettered = space.board, driven.drivers[0].name, dict(space.at)
    with board.unseen():
        polygons = draw_polygons(space, [])[1]
    with board.step_in(space.diagram, [crank]):
        board.ink(MarkKind.FOCUS, *(space.at[end] for end in driven.bodies[crank][:2]), passing=True)
        board.say("The construction is scaled by the crank's own rates. The polygons of the given rates give them.")
        for polygon in polygons:
            space.shapes.take(f"{crank}.{polygon.key}", polygon.spin_of(crank))
            polygon.announce(polygon.of_link(crank)._replace(diagram=space.diagram.name))
    rates = {polygon.key: polygon.clean_spin(crank) for polygon in polygons}
    driver = driven.drivers[0]._replace(speed=rates["speed"], acceleration=rates["acceleration"], by_point=None)
    space.at, space.mechanism, space.accelerated = lettered, replace(driven, drivers=(driver,)), None
    space.plan = plan(space.mechanism)
    space.shapes.redraw(space.mechanism)


def construct(problem: Problem, request: Request) -> WorkedSolution:
    asks = spelt_out(problem, request, "velocity", "acceleration")
    klein, _, worked = draw_klein(problem, asks)
    return worked._replace(notes=worked.notes + mark_asked(klein.space, asks))


def draw_klein(problem: Problem, asks: list[Symbol]) -> tuple[Klein, tuple[KleinFigure, KleinFigure], WorkedSolution]:
    driven, pivot, stage = _stage(problem.mechanism)
    if "acceleration" not in problem.finds:
        raise MechanismError(
            'Klein\'s construction needs a speed. Add one under [drivers], as in speed = "300 rpm cw".'
        )
    space, notes = assemble(problem, dimensioned=False)
    kind = classify(space)
    if driven.drivers != space.mechanism.drivers or space.accelerated or driven.drivers[0].by_point:
        _from_the_crank(space, driven)
    klein = Klein(space, pivot, stage)
    velocity = klein.triangle()
    answer_asks(velocity, asks)
    rubbing, touching = extra_quantities.rubbing_speeds(velocity), sliding_speeds(velocity)
    acceleration = klein.quadrilateral(velocity)
    answer_asks(acceleration, asks)
    readings = tuple(rates.reading for rates in (velocity, acceleration) if rates.reading)
    klein.plane.frame("Klein's construction", klein.wanted, also=readings)
    results = motion_results(space, velocity, acceleration, coriolis={})
    results |= {
        "coincident": {},
        **kind,
        "rubbing": rubbing,
        "contacts": touching,
        "zero_acceleration": {},
        "relative": [],
    }
    return klein, (velocity, acceleration), WorkedSolution(space.board, results, notes)
