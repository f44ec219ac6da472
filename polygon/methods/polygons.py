"""The method of polygons: the space diagram, then the velocity polygon, then the acceleration polygon."""

from typing import Any

from polygon.kernel.words import Symbol
from polygon.methods import answering, contacts, requests, settled
from polygon.methods.acceleration import AccelerationPolygon
from polygon.methods.assembling import choose_assembly, draw_assembly
from polygon.methods.given import state_data
from polygon.methods.laying import draw_polygon
from polygon.methods.placing import Space
from polygon.methods.routes import Routes
from polygon.methods.summary import classify
from polygon.methods.vector_diagram import VectorDiagram
from polygon.methods.velocity import VelocityPolygon
from polygon.methods.worked import Request, Vector, Worked
from polygon.problem import Problem


def assemble(problem: Problem, *, dimensioned: bool = True) -> tuple[Space, list[str]]:
    """The space diagram on a new board, and notes on its assembly. One that will be drawn on has no dimensions."""
    problem = settled(problem)
    if problem.statement:
        from polygon.methods.placed import Placed, draw_placed

        assert isinstance(problem, Placed)
        space, notes = draw_placed(problem), list(problem.remarks)
    else:
        assembler, chosen, notes = choose_assembly(problem)
        space = draw_assembly(problem, assembler, chosen)
        state_data(space)
        space.board.stated = len(space.board.steps)
    for step in () if dimensioned else space.board.steps:
        marks = (mark for mark in step.marks if mark.kind not in ("length", "dimension"))
        step.marks[:] = [mark._replace(label=None) if mark.kind == "bar" else mark for mark in marks]
    return space, notes


def construct(problem: Problem, request: Request) -> Worked:
    return with_polygons(problem, request)[0]


def with_polygons(problem: Problem, request: Request) -> tuple[Worked, tuple[VectorDiagram, ...]]:
    """The construction, and its two polygons for those who would follow their steps."""
    space, notes = assemble(problem)
    asks = answering.spelt_out(problem, request, "velocity", "acceleration")
    results, polygons = draw_polygons(space, asks)
    if not space.problem.finds and not problem.asks:
        notes.append("No speed is given, so there are no polygons. For those, add a speed under [drivers].")
    return Worked(space.board, results, notes + answering.mark_asked(space, asks)), polygons


def draw_polygons(space: Space, asks: list[Symbol]) -> tuple[dict[str, Any], tuple[VectorDiagram, ...]]:
    """With no speed given there are no polygons, and a free link may have only the first."""
    mechanism, kind = space.mechanism, classify(space)
    if not space.problem.finds:
        return answering.motion(space) | kind, ()
    sliding = {(slider.name, slider.guide) for slider in mechanism.sliders}
    seen = [
        (ask.of, ask.relative_to)
        for ask in asks
        if ask.part == "on" and ask.quantity != "position" and ask.of not in mechanism.bodies[ask.relative_to]
    ]
    seen = [pair for pair in dict.fromkeys(seen) if pair not in sliding]

    velocity = VelocityPolygon(space, Routes(mechanism, space.plan))
    velocity.routes.look_from(seen)
    draw_polygon(velocity)
    for point, link in seen:
        requests.relative_velocity(velocity, point, link)
    answering.answer_asks(velocity, asks)
    extras = {**kind, "rubbing": requests.rubbing_speeds(velocity), "contacts": contacts.sliding_speeds(velocity)}
    if "acceleration" not in space.problem.finds:
        return answering.motion(space, velocity) | {"coincident": _coincident(velocity)} | extras, (velocity,)

    acceleration = AccelerationPolygon(velocity, velocity.later_routes())
    acceleration.routes.look_from(seen)
    draw_polygon(acceleration)
    relative = [requests.relative_acceleration(acceleration, *pair) for pair in seen]
    answering.answer_asks(acceleration, asks)
    still = {ask.of: requests.zero_acceleration(acceleration, ask.of) for ask in asks if ask.quantity == "zero"}

    results = answering.motion(space, velocity, acceleration, coriolis=acceleration.coriolis)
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
        name: {"on": body, "under": point, **answering.of_point(space, name, *polygons)}
        for name, (body, point) in {**space.mechanism.coincident, **polygons[0].routes.coincident}.items()
        if name in polygons[0].at
    }
