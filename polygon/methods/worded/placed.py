"""A worded problem once its position is found and its drivers are chosen, and the space diagram that it has."""

import math
from dataclasses import dataclass, replace
from typing import NamedTuple

from polygon.kernel import Board
from polygon.kernel.marks import MarkKind
from polygon.kernel.words import Name, Symbol, phrase, series
from polygon.mechanism.dimensions import Dimension, unknown_dimensions
from polygon.mechanism.model import Driver, Mechanism, PointRates
from polygon.mechanism.planner import unplanned
from polygon.mechanism.stages import Plan
from polygon.methods.common import given
from polygon.methods.polygons import point_rates
from polygon.methods.polygons.virtual_velocities import virtual_velocities
from polygon.methods.position.from_drivers import check_position
from polygon.methods.position.from_facts.found_dimensions import measure_found
from polygon.methods.position.from_facts.placement import Placement, gap_name
from polygon.methods.position.from_facts.steps import draw_from_facts
from polygon.methods.position.space_diagram import draw_space
from polygon.methods.position.state import SpaceDiagram
from polygon.problem import Problem
from polygon.problem.text.units import DEGREES


class Drive(NamedTuple):
    """The plan that the polygons follow, and the rates as the problem gave them.

    If the accelerations are given on other members than the speeds, those drive another mechanism by another plan.
    Points that are `unmoved` were given an acceleration and no velocity.
    """

    plan: Plan
    rates: tuple[given.GivenRate, ...] = ()
    accelerated: tuple[Mechanism, Plan] | None = None
    unmoved: tuple[str, ...] = ()


@dataclass(frozen=True, kw_only=True)
class PlacedProblem(Problem):
    """Its mechanism has every dimension, and its drivers are the members that have the speeds."""

    stated: Problem
    placement: Placement
    drive: Drive
    remarks: tuple[str, ...] = ()


def draw_placed(problem: PlacedProblem) -> SpaceDiagram:
    """The diagram is drawn from the facts of position. It is then handed to the drivers, which only move it."""
    placement, unknown = problem.placement, unknown_dimensions(problem.stated.mechanism)
    plan = placement.plan if isinstance(placement.plan, Plan) else unplanned(placement.mechanism)
    space = SpaceDiagram(Board(problem.title), replace(problem, mechanism=placement.mechanism), plan, placement.chosen)
    space.inker.unstated = frozenset(one.name for one in (*unknown, *placement.assumed))
    if isinstance(placement.plan, Plan):
        draw_space(space)
    else:
        draw_from_facts(space, placement.plan)
    check_position(space)
    _say_assumed(space, placement)
    _hand_over(space, problem)
    _ink_rates(space, problem.drive.rates)
    given.state_worded(space, problem.stated, problem.drive.rates)
    space.board.data += [f"{what} is left open, and is drawn as {value}" for what, value in assumptions(problem)]
    space.board.stated = len(space.board.steps)
    measure_found(space, [one for one in unknown if one.name in space.found.keys() - placement.unsettled])
    return space


def assumptions(problem: PlacedProblem) -> list[tuple[str, str]]:
    """What was left open, and the value that each was given."""
    found = []
    for gap, value in problem.placement.assumed.items():
        unit = DEGREES if gap.kind in ("angle", "phase") else problem.units.length
        found.append((gap_name(gap), unit.stated(value)))
    return found


def _say_assumed(space: SpaceDiagram, placement: Placement) -> None:
    if gaps := [gap.words for gap in placement.assumed if isinstance(gap, Dimension)]:
        with space.board.amending(space.board.steps[0]):
            space.board.say("The problem leaves open {gaps}, so take any value that draws well.", gaps=series(gaps))


def _hand_over(space: SpaceDiagram, problem: PlacedProblem) -> None:
    board, mechanism, accelerated = space.board, problem.mechanism, problem.drive.accelerated
    later, later_plan = accelerated or (mechanism, problem.drive.plan)
    with board.aside():
        for slider in (*mechanism.sliders, *later.sliders):
            if slider.free:
                way = board.turn(space.direction[slider.guide], slider.angle)
                space.guides[slider] = board.parallel(way, space.at[slider.point])
                space.direction.setdefault(slider.rider, way)
    for slider in mechanism.driven:
        space.shapes.take(f"{slider.key}.position", space.coordinate(slider))
    space.problem, space.mechanism, space.plan = problem, mechanism, problem.drive.plan
    space.accelerated = accelerated
    space.shapes.redraw(mechanism)
    for key, own, plan in (("speed", mechanism, space.plan), ("acceleration", later, later_plan)):
        for driver in own.drivers:
            if driver.by_point and driver.by_point.pivot:
                point_rates.take_pin(space, own, driver, key)
            elif driver.by_point and driver.by_point.point not in space.paths:
                with board.unseen():
                    polygon = virtual_velocities(space, driver, 1.0, own, plan)
                space.paths[driver.by_point.point] = point_rates.path_of(polygon, driver.by_point.point)


def _ink_rates(space: SpaceDiagram, rates: tuple[given.GivenRate, ...]) -> None:
    board = space.board
    shown = [rate for rate in rates if rate.value and rate.drives]
    free = [one for one in space.mechanism.sliders if one.free and one not in space.mechanism.driven]
    if not shown and not free:
        return
    about = [rate.member.slider.rider if rate.member.slider else rate.member.name for rate in shown]
    with board.step_in(space.diagram, about):
        for rate in shown:
            space.inker.rates(_with_only(rate))
        for slider in free:
            label = phrase("direction of {v}", v=Symbol("velocity", slider.name))
            board.ink(MarkKind.PATH, space.at[slider.point], space.guides[slider], label=label)
        words = [given.rate_words(space, rate) for rate in shown]
        words += [
            (Name(slider.name), " moves along a line at ", DEGREES.stated(slider.angle % math.tau)) for slider in free
        ]
        board.say("Mark the motion that is given: {words}.", words=series(words))


def _with_only(rate: given.GivenRate) -> Driver:
    rates = PointRates("", None).with_rate(rate.key, rate.value)
    point = rate.member.by_point and rate.member.by_point._replace(speed=rates.speed, acceleration=rates.acceleration)
    return rate.member._replace(speed=rates.speed, acceleration=rates.acceleration, by_point=point)
