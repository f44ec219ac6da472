"""A link that is driven against another, as by a motor at their pin: its rates count from that one's."""

from polygon.kernel import Move
from polygon.kernel.marks import MarkKind
from polygon.kernel.words import Name, Symbol
from polygon.mechanism.model import Driver
from polygon.methods.common.rates import Rates
from polygon.methods.position.relative_drivers import tied_links


def symbol(rates: Rates, driver: Driver) -> Symbol:
    return Symbol(rates.angular, *tied_links(driver), "on")


def rate_of_link(rates: Rates, driver: Driver, unknown: str) -> None:
    board, (link, base) = rates.board, tied_links(driver)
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
    link, base = tied_links(driver)
    length = rates.space.shapes.length(rates.mechanism.links[link])
    spins = rates.spin_of(link), rates.spin_of(base), rates.given(driver)
    return rates.board.calculate(lambda own, other, given, arm: (own - other - given) * arm, *spins, length)
