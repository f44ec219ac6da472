"""A link that is driven against another, as by a motor at their pin: its angle and rates count from that one's."""

import math

from polygon.kernel import Move
from polygon.kernel.marks import MarkKind
from polygon.kernel.words import Name, Phrase, Symbol, phrase
from polygon.mechanism.model import Driver
from polygon.methods.common.rates import Rates
from polygon.methods.common.senses import angle_from
from polygon.methods.position.state import SpaceDiagram


def _links(driver: Driver) -> tuple[str, str]:
    return driver.name, str(driver.relative_to)


def _stated(driver: Driver) -> Phrase:
    return phrase(
        "{link} is at {angle}", link=Name(driver.name), angle=angle_from(driver.place, Name(_links(driver)[1]))
    )


def set_link(space: SpaceDiagram, driver: Driver, unknown: str) -> None:
    """Take the direction of one of the two links from the other's."""
    board, (link, base) = space.board, _links(driver)
    angle = space.shapes.given(driver.given, driver.place)
    with board.aside():
        if unknown == link:
            space.head(link, board.turn(space.direction[base], angle))
        else:
            space.head(base, board.turn(space.direction[link], board.calculate(lambda turned: -turned, angle)))
    space.reasons[unknown] = _stated(driver)


def close(space: SpaceDiagram, driver: Driver) -> None:
    board, (link, base) = space.board, _links(driver)
    with board.aside():
        due = board.turn(space.direction[base], space.shapes.given(driver.given, driver.place))
        turned = board.measure_angle(due, space.direction[link])
        space.close_group(board.calculate(lambda angle: angle * space.size / math.pi, turned))
    with board.amending(board.steps[-1]):
        board.say("Now {stated}, so the chain closes.", stated=_stated(driver))


def symbol(rates: Rates, driver: Driver) -> Symbol:
    return Symbol(rates.angular, *_links(driver), "on")


def rate_of_link(rates: Rates, driver: Driver, unknown: str) -> None:
    board, (link, base) = rates.board, _links(driver)
    known, sign = (base, 1) if unknown == link else (link, -1)
    rates.settle(unknown, board.calculate(lambda a, b: a + sign * b, rates.spin_of(known), rates.given(driver)))
    with board.step_in(rates.diagram, [link, base]):
        board.ink(MarkKind.FOCUS, *(rates.space.at[end] for end in rates.mechanism.bodies[unknown][:2]), passing=True)
        board.say(
            "{link} is driven against {base}. With anticlockwise positive, {unknown} = {known} {sign} {given}.",
            link=Name(link),
            base=Name(base),
            unknown=rates.symbol_of(unknown),
            known=rates.symbol_of(known),
            sign="+" if sign > 0 else "−",
            given=symbol(rates, driver),
        )
        rates.announce_rate(unknown)


def excess(rates: Rates, driver: Driver) -> Move[float]:
    """By how much the end of the link runs ahead of its given rate."""
    link, base = _links(driver)
    length = rates.space.shapes.length(rates.mechanism.links[link])
    spins = rates.spin_of(link), rates.spin_of(base), rates.given(driver)
    return rates.board.calculate(lambda own, other, given, arm: (own - other - given) * arm, *spins, length)
