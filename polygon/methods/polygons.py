"""The method of polygons: the space diagram, then the velocity polygon, then the acceleration polygon."""

from typing import Any

from polygon.kernel import Board
from polygon.kernel.words import Symbol
from polygon.mechanism.model import FRAME
from polygon.mechanism.planner import plan
from polygon.methods import requests
from polygon.methods.acceleration import AccelerationPolygon
from polygon.methods.assembly import Assembler
from polygon.methods.laying import draw_polygon
from polygon.methods.placing import Space
from polygon.methods.refusals import cannot_meet
from polygon.methods.routes import Routes
from polygon.methods.space import UnreachableError, draw_space
from polygon.methods.summary import classify, state_data
from polygon.methods.vector_diagram import VectorDiagram
from polygon.methods.velocity import VelocityPolygon
from polygon.methods.worked import Bearing, Vector, Worked
from polygon.problem import Problem


def assemble(problem: Problem) -> tuple[Space, list[str]]:
    """The space diagram on a new board, and notes on its assembly."""
    order = plan(problem.mechanism)
    assembler = Assembler(problem, order)
    sides, notes = assembler.choose()
    space = Space(Board(problem.title), problem, order, sides)
    try:
        draw_space(space)
    except UnreachableError as error:
        raise cannot_meet(problem, assembler, error) from None
    state_data(space)
    return space, notes


def polygons(problem: Problem) -> Worked:
    space, notes = assemble(problem)
    board, mechanism = space.board, problem.mechanism
    kind = classify(space)
    routes = Routes(mechanism, space.plan)
    asks = _spelt_out(problem)
    sliding = {(slider.name, slider.guide) for slider in mechanism.sliders}
    seen = [
        (ask.of, ask.relative_to)
        for ask in asks
        if ask.part == "on" and ask.of not in mechanism.bodies[ask.relative_to]
    ]
    seen = [pair for pair in dict.fromkeys(seen) if pair not in sliding]
    for point, link in seen:
        routes.find(routes.beneath(link, point), link)

    velocity = VelocityPolygon(space, routes)
    draw_polygon(velocity)
    for point, link in seen:
        requests.relative_velocity(velocity, point, link)
    _answer_asks(velocity, asks)
    rubbing = requests.rubbing_speeds(velocity)

    acceleration = AccelerationPolygon(velocity)
    draw_polygon(acceleration)
    relative = [requests.relative_acceleration(acceleration, *pair) for pair in seen]
    _answer_asks(acceleration, asks)
    still = {ask.of: requests.zero_acceleration(acceleration, ask.of) for ask in asks if ask.quantity == "zero"}
    board.answers[:] = [answer._replace(asked=answer.symbol in asks) for answer in board.answers]

    results = _motion(space, velocity, acceleration)
    results |= {"mobility": kind.mobility, "grashof": kind.grashof, "transmission_angle": kind.transmission}
    results["rubbing"] = [{"pin": pin, "links": list(bodies), "speed": speed} for pin, bodies, speed in rubbing]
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
    return Worked(board, results, notes)


def _spelt_out(problem: Problem) -> list[Symbol]:
    """The asks as the answers name them."""
    asks, fixed = [], problem.mechanism.fixed
    for ask in problem.asks:
        if ask.quantity == "coriolis":
            sliders = [slider for slider in problem.mechanism.sliders if slider.name == ask.of]
            moving = [slider for slider in sliders if slider.guide != FRAME] or sliders
            asks += [Symbol("acceleration", slider.name, slider.guide, "coriolis on") for slider in moving]
        else:
            asks.append(ask._replace(relative_to="") if ask.relative_to in fixed else ask)
    return asks


def _answer_asks(polygon: VectorDiagram, asks: list[Symbol]) -> None:
    answered = {answer.symbol for answer in polygon.board.answers}
    # A link that only turns with another, or not at all, has had no step of its own.
    given = {driver.key for driver in polygon.mechanism.drivers}
    spins = [Symbol(polygon.angular, link) for link in polygon.mechanism.links if link not in given]
    for ask in dict.fromkeys(spins + asks):
        if ask.quantity in (polygon.quantity, polygon.angular) and ask not in answered:
            requests.answer_asked(polygon, ask)


def _motion(space: Space, velocity: VelocityPolygon, acceleration: AccelerationPolygon) -> dict[str, Any]:
    """The moves that hold the motion of every point, link and slider."""
    board, mechanism = space.board, space.mechanism

    def of_point(name: str) -> dict[str, Vector]:
        rates = {polygon.quantity: Vector(polygon.pole, polygon.at[name]) for polygon in (velocity, acceleration)}
        return {"position": Vector(None, space.at[name]), **rates}

    links, sliders = {}, []
    with board.aside():
        for name, link in mechanism.links.items():
            angle = Bearing(board.measure_angle(board.rule(space.at[link.first], space.at[link.second])))
            links[name] = {"angle": angle, "omega": velocity.spin_of(name), "alpha": acceleration.spin_of(name)}
        for slider in mechanism.sliders:
            guide, coriolis = space.guides[slider], Vector(acceleration.pole, acceleration.pole)
            if slider in acceleration.coriolis:
                drawn, sign = acceleration.coriolis[slider]
                coriolis = Vector(*(drawn.tail, drawn.head)[::sign])
            sliders.append(
                {
                    "name": slider.name,
                    "on": slider.guide,
                    "position": board.measure(board.lay_off(guide, 0), space.at[slider.point], along=guide),
                    "velocity": velocity.slip[slider],
                    "acceleration": acceleration.slip[slider],
                    "coriolis": coriolis,
                }
            )
    coincident = {
        name: {"on": body, "under": point, **of_point(name)}
        for name, (body, point) in velocity.routes.coincident.items()
        if name in velocity.at
    }
    points = {name: of_point(name) for name in sorted(mechanism.carriers)}
    return {"points": points, "links": links, "sliders": sliders, "coincident": coincident}
