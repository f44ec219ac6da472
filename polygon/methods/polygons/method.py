"""The method of polygons: the space diagram, then the velocity polygon, then the acceleration polygon."""

from typing import Any

from polygon.kernel.marks import MarkKind
from polygon.kernel.words import Symbol
from polygon.methods import settled
from polygon.methods.common.asks import answer_asks, mark_asked, motion_results, point_results, spelt_out
from polygon.methods.common.given import state_data
from polygon.methods.common.result import Request, Vector, WorkedSolution
from polygon.methods.polygons import extra_quantities
from polygon.methods.polygons.acceleration import AccelerationPolygon
from polygon.methods.polygons.contacts import sliding_speeds
from polygon.methods.polygons.steps import draw_polygon
from polygon.methods.polygons.vector_diagram import VectorDiagram
from polygon.methods.polygons.vector_equations import VectorEquations
from polygon.methods.polygons.velocity import VelocityPolygon
from polygon.methods.position.classification import classify
from polygon.methods.position.from_drivers import choose_assembly, draw_assembly
from polygon.methods.position.state import SpaceDiagram
from polygon.problem import Problem


def assemble(problem: Problem, *, dimensioned: bool = True) -> tuple[SpaceDiagram, list[str]]:
    """The space diagram on a new board, and notes on its assembly. One that will be drawn on has no dimensions."""
    problem = settled(problem)
    if problem.statement:
        from polygon.methods.worded.placed import PlacedProblem, draw_placed

        assert isinstance(problem, PlacedProblem)
        space, notes = draw_placed(problem), list(problem.remarks)
    else:
        assembler, chosen, notes = choose_assembly(problem)
        space = draw_assembly(problem, assembler, chosen)
        state_data(space)
        space.board.stated = len(space.board.steps)
    for step in () if dimensioned else space.board.steps:
        marks = (mark for mark in step.marks if mark.kind not in (MarkKind.LENGTH, MarkKind.DIMENSION))
        step.marks[:] = [mark._replace(label=None) if mark.kind == MarkKind.BAR else mark for mark in marks]
    return space, notes


def construct(problem: Problem, request: Request) -> WorkedSolution:
    return with_polygons(problem, request)[0]


def with_polygons(problem: Problem, request: Request) -> tuple[WorkedSolution, tuple[VectorDiagram, ...]]:
    """The construction, and its two polygons for those who would follow their steps."""
    space, notes = assemble(problem)
    asks = spelt_out(problem, request, "velocity", "acceleration")
    results, polygons = draw_polygons(space, asks, needed=request.needed)
    if not space.problem.finds and not problem.asks:
        notes.append("No speed is given, so there are no polygons. For those, add a speed under [drivers].")
    return WorkedSolution(space.board, results, notes + mark_asked(space, asks)), polygons


def draw_polygons(
    space: SpaceDiagram, asks: list[Symbol], *, needed: bool = False
) -> tuple[dict[str, Any], tuple[VectorDiagram, ...]]:
    """With no speed given there are no polygons, and a free link may have only the first.

    With `needed`, nothing rests on a link's free end that is not asked about, such as the elbow of a bent crank.
    """
    mechanism, kind = space.mechanism, classify(space)
    if not space.problem.finds:
        return motion_results(space) | kind, ()
    sliding = {(slider.name, slider.guide) for slider in mechanism.sliders}
    seen = [
        (ask.of, ask.relative_to)
        for ask in asks
        if ask.part == "on" and ask.quantity != "position" and ask.of not in mechanism.bodies[ask.relative_to]
    ]
    seen = [pair for pair in dict.fromkeys(seen) if pair not in sliding]

    named = {name for ask in asks for name in (ask.of, ask.relative_to)}
    free_ends = [point for point, bodies in mechanism.carriers.items() if len(bodies) == 1 and point not in named]
    velocity = VelocityPolygon(space, VectorEquations(mechanism, space.plan, unneeded=free_ends if needed else ()))
    velocity.routes.look_from(seen)
    draw_polygon(velocity)
    for point, link in seen:
        extra_quantities.relative_velocity(velocity, point, link)
    answer_asks(velocity, asks)
    extras = {
        **kind,
        "rubbing": extra_quantities.rubbing_speeds(velocity),
        "contacts": sliding_speeds(velocity),
    }
    if "acceleration" not in space.problem.finds:
        return motion_results(space, velocity) | {"coincident": _coincident(velocity)} | extras, (velocity,)

    acceleration = AccelerationPolygon(velocity, velocity.acceleration_equations())
    acceleration.routes.look_from(seen)
    draw_polygon(acceleration)
    relative = [extra_quantities.relative_acceleration(acceleration, *pair) for pair in seen]
    answer_asks(acceleration, asks)
    still = {ask.of: extra_quantities.zero_acceleration(acceleration, ask.of) for ask in asks if ask.quantity == "zero"}

    results = motion_results(space, velocity, acceleration, coriolis=acceleration.coriolis)
    results |= {"coincident": _coincident(velocity, acceleration), **extras}
    results["zero_acceleration"] = {link: point and Vector(None, point) for link, point in still.items()}
    results["relative"] = [
        {
            "point": point,
            "on": link,
            "velocity": Vector(velocity.at[under], velocity.at[point]),
            "acceleration": Vector(corner, acceleration.at[point]),
            "coriolis": Vector(acceleration.at[under], corner),
        }
        for point, link, under, corner in relative
    ]
    return results, (velocity, acceleration)


def _coincident(*polygons: VectorDiagram) -> dict[str, object]:
    space = polygons[0].space
    return {
        name: {"on": body, "under": point, **point_results(space, name, *polygons)}
        for name, (body, point) in {**space.mechanism.coincident, **polygons[0].routes.coincident}.items()
        if name in polygons[0].at
    }
