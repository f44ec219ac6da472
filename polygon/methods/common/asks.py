"""What the methods that find motion share at the end: the asks that are still open, and the JSON's results."""

from collections.abc import Mapping
from typing import Any

from polygon.errors import listed
from polygon.kernel.words import Symbol
from polygon.mechanism.model import FRAME, Slider
from polygon.methods.common.rates import Rates
from polygon.methods.common.result import Bearing, Request, Result, Vector
from polygon.methods.position.state import SpaceDiagram
from polygon.problem import Problem
from polygon.problem.linkage.asks import as_typed


def spelt_out(problem: Problem, request: Request, *quantities: str) -> list[Symbol]:
    """The asks as the answers name them, with these quantities of the points that the request names."""
    asks, fixed = [], problem.mechanism.fixed
    for ask in problem.asks:
        if ask.quantity == "coriolis":
            sliders = [slider for slider in problem.mechanism.sliders if slider.name == ask.of]
            moving = [slider for slider in sliders if slider.guide != FRAME] or sliders
            asks += [Symbol("acceleration", slider.name, slider.guide, "coriolis on") for slider in moving]
        else:
            asks.append(ask._replace(relative_to="") if ask.relative_to in fixed else ask)
    return asks + [Symbol(quantity, point) for point in request.points for quantity in quantities]


def answer_asks(rates: Rates, asks: list[Symbol]) -> None:
    """Answer what is asked and has not come up on the way: most often it was given."""
    board, mechanism, turns_with = rates.board, rates.mechanism, rates.space.plan.turns_with
    answered = {answer.symbol for answer in board.answers}
    # A link that only turns with another, or not at all, has had no step of its own.
    given = {driver.key for driver in mechanism.drivers}
    spins = [
        Symbol(rates.angular, link) for link in mechanism.links if link not in given and turns_with[link] in rates.spin
    ]
    for ask in dict.fromkeys(spins + asks):
        if ask.quantity not in (rates.quantity, rates.angular) or ask in answered:
            continue
        sliders = [slider for slider in mechanism.sliders if (slider.name, slider.guide) == (ask.of, ask.relative_to)]
        own = ask.of in mechanism.bodies.get(ask.relative_to or FRAME, ())
        if ask.quantity == rates.angular:
            board.answers.append(rates.of_link(ask.of))
        elif ask.part == "on" and sliders:
            board.answers.append(rates.of_slider(sliders[0]))
        elif own or ask.part == "coriolis on":
            board.answers.append(
                rates.answer(ask, rates.unit.measured(0), result=Result(rates.spin[FRAME], rates.unit))
            )
        elif (
            not ask.part
            and all(rates.vector(point) for point in (ask.of, ask.relative_to) if point)
            and ask.relative_to
        ):
            rates.relative(ask)


def mark_asked(space: SpaceDiagram, asks: list[Symbol]) -> list[str]:
    """Highlight the answers that were asked for, and give a note of any that the method does not find."""
    answers = space.board.answers
    if any(answer.symbol == Symbol("mobility", part="true") for answer in answers):
        asks = [ask._replace(part="true") if ask.quantity == "mobility" else ask for ask in asks]
    answers[:] = [answer._replace(asked=answer.asked or answer.symbol in asks) for answer in answers]
    found = [answer.symbol for answer in answers]
    missing = [as_typed(ask) for ask in dict.fromkeys(asks) if ask not in found]
    other = "polygons" if not space.problem.loading.acts else "forces"
    return [f"This method does not find {listed(missing, 'or')}. --method {other} does."] if missing else []


def motion_results(
    space: SpaceDiagram, *found: Rates, coriolis: Mapping[Slider, Vector] | None = None
) -> dict[str, Any]:
    """The moves that hold the place of every point, link and slider, and whichever of its rates were found."""
    board, mechanism, links, sliders = space.board, space.mechanism, {}, []
    with board.aside():
        for name, link in mechanism.links.items():
            ends = space.at[link.first], space.at[link.second]
            angle = Bearing(space.coordinates.get(name) or board.measure_angle(board.rule(*ends)))
            spins = {rates.angular: rates.spin.get(space.plan.turns_with[name]) for rates in found}
            links[name] = {"angle": angle, **{key: spin for key, spin in spins.items() if spin}}
        for slider in [slider for slider in mechanism.sliders if not slider.free]:
            point = space.at[slider.point]
            travel: dict[str, object] = {"position": space.measured_travel(slider)}
            travel |= {rates.quantity: rates.slip[slider] for rates in found if slider in rates.slip}
            travel |= {} if coriolis is None else {"coriolis": coriolis.get(slider, Vector(point, point))}
            sliders.append({"name": slider.name, "on": slider.guide, **travel})
    points = {name: point_results(space, name, *found) for name in sorted(mechanism.carriers)}
    return {"points": points, "links": links, "sliders": sliders}


def point_results(space: SpaceDiagram, name: str, *found: Rates) -> dict[str, Vector]:
    vectors = {rates.quantity: vector for rates in found if (vector := rates.vector(name))}
    return {"position": Vector(None, space.at[name]), **vectors}
