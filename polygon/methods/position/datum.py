"""The direction of a driving link: its given angle, from +x, from two fixed points, or from a dead centre."""

import math

from polygon.errors import MechanismError
from polygon.kernel import Line, Move
from polygon.kernel.instruments import NoCrossingError
from polygon.mechanism.model import FRAME, Driver
from polygon.mechanism.stages import PinConstraint, PinDyad, RPPDyad, SliderConstraint
from polygon.mechanism.statement import DIRECTIONS
from polygon.methods.position.state import SpaceDiagram


def set_driver(space: SpaceDiagram, driver: Driver) -> None:
    board = space.board
    angle = space.shapes.given(f"{driver.name}.angle", driver.place)
    with board.aside():
        if isinstance(driver.datum, str):
            datum, traced = _dead_centre(space, driver)
            space.set_direction_by(driver.name, board.turn(datum, angle), traced)
        else:
            datum = board.rule(*(space.at[end] for end in driver.datum)) if driver.datum else space.direction[FRAME]
            space.set_direction(driver.name, board.turn(datum, angle))
        if not driver.datum:
            space.coordinates[driver.name] = angle
        if driver.quoted_from:
            datum = board.turn(datum, DIRECTIONS[driver.quoted_from])
            angle = board.calculate(lambda whole: whole - DIRECTIONS[driver.quoted_from], angle)
    space.datums[driver.name] = datum, angle


def _dead_centre(space: SpaceDiagram, driver: Driver) -> tuple[Move[Line], Move[Line]]:
    """The line from the crank's pivot to its pin at the dead centre, and that line on the crank's template."""
    board, mechanism = space.board, space.mechanism
    points = mechanism.links[driver.name].points
    pivot = next((point for point in points if point in mechanism.fixed), None)
    far = driver.datum in ("IDC", "TDC")
    crank = space.shapes.template(space.plan.part[driver.name]).at
    for stage in space.plan.stages if pivot else ():
        match stage:
            case PinDyad(piston, PinConstraint(rod, pin), SliderConstraint(_, slider), None) if (
                pin in points and slider.guide == FRAME
            ):
                # Crank and rod lie in one line, end to end or folded.
                traced, throw = space.shapes.template(rod).at, (crank[str(pivot)], crank[pin])
                lengths = board.measure(traced[pin], traced[piston]), board.measure(*throw)
                reach = board.calculate(lambda rod, arm: abs(rod + arm if far else rod - arm), *lengths)
                path = space.shapes.path(stage.second.part, slider, piston, space.guides[slider])
                try:
                    end = board.meet(path, board.circle(space.at[str(pivot)], reach), side=space.side(piston))
                except NoCrossingError:
                    raise MechanismError(
                        f"[drivers] {driver.name}: the crank and its rod never come into line, so there is no "
                        f"{driver.datum}. Give the angle from +x."
                    ) from None
                ends = (space.at[str(pivot)], end)
                return board.rule(*(ends if far else ends[::-1])), board.rule(*throw)
            case RPPDyad(SliderConstraint(_, one), SliderConstraint(_, other)) if FRAME in (one.guide, other.guide):
                # The crank stands square to the yoke's slot.
                stroke, slot = (one, other) if one.guide == FRAME else (other, one)
                if slot.is_block and slot.point in points and slot.guide == stroke.rider:
                    ahead = slot.through != mechanism.links[slot.guide].second
                    sense = math.copysign(1, math.sin(slot.angle)) * (1 if ahead == far else -1)
                    datum = board.turn(space.direction[slot.rider], -sense * math.pi / 2)
                    return datum, board.rule(crank[str(pivot)], crank[slot.point])
    raise MechanismError(
        f"[drivers] {driver.name}: {driver.datum} needs a piston on a fixed guide, driven straight from this "
        "crank by a rod or a yoke. Give the angle from +x, or from the line of two fixed points."
    )
