"""A link that is driven against another, as by a motor at their pin: its angle counts from that one's."""

import math

from polygon.kernel.words import Name, Phrase, phrase
from polygon.mechanism.model import Driver
from polygon.methods.common.senses import angle_from
from polygon.methods.position.state import SpaceDiagram


def tied_links(driver: Driver) -> tuple[str, str]:
    return driver.name, str(driver.relative_to)


def _stated(driver: Driver) -> Phrase:
    return phrase(
        "{link} is at {angle}", link=Name(driver.name), angle=angle_from(driver.place, Name(tied_links(driver)[1]))
    )


def set_link(space: SpaceDiagram, driver: Driver, unknown: str) -> None:
    """Take the direction of one of the two links from the other's."""
    board, (link, base) = space.board, tied_links(driver)
    angle = space.shapes.given(driver.given, driver.place)
    with board.aside():
        if unknown == link:
            space.set_direction(link, board.turn(space.direction[base], angle))
        else:
            space.set_direction(base, board.turn(space.direction[link], board.calculate(lambda turned: -turned, angle)))
    space.reasons[unknown] = _stated(driver)


def close(space: SpaceDiagram, driver: Driver) -> None:
    board, (link, base) = space.board, tied_links(driver)
    with board.aside():
        due = board.turn(space.direction[base], space.shapes.given(driver.given, driver.place))
        turned = board.measure_angle(due, space.direction[link])
        space.close_group(board.calculate(lambda angle: angle * space.size / math.pi, turned))
    with board.amending(board.steps[-1]):
        board.say("Now {stated}, so the chain closes.", stated=_stated(driver))
