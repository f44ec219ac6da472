"""Rates that are given for a point: a crank's pin, or any other point whose path the mechanism settles."""

from collections.abc import Callable

from polygon.errors import ConstructionError, MechanismError
from polygon.kernel import Line, Move
from polygon.kernel.words import Name, Symbol, phrase
from polygon.mechanism.model import Driver
from polygon.methods.false_position import FalsePosition, Test
from polygon.methods.placing import Space
from polygon.methods.rates import Rates
from polygon.methods.vector_diagram import VectorDiagram


def take_pin(space: Space, driver: Driver, key: str) -> None:
    """A crank's speed or acceleration is its pin's, over its radius."""
    assert driver.by_point is not None
    board, (point, pivot, *_) = space.board, driver.by_point
    with board.aside():
        ends = space.at[str(pivot)], space.at[point]
        space.paths[point] = board.perpendicular(board.rule(*ends), ends[1])
        given = space.shapes.given(f"{point}.{key}", getattr(driver.by_point, key))
        space.shapes.take(f"{driver.key}.{key}", board.calculate(lambda v, r: v / r, given, board.measure(*ends)))


def of_crank(rates: Rates, driver: Driver) -> None:
    assert driver.by_point is not None
    board, space, (point, pivot, *_) = rates.board, rates.space, driver.by_point
    answer, given = rates.of_link(driver.name), getattr(driver.by_point, rates.key)
    board.answers.append(answer)
    if not given:
        return
    ends = space.at[str(pivot)], space.at[point]
    with board.step_in(rates.diagram, [driver.name]):
        board.ink("focus", *ends, passing=True)
        board.say(
            "{symbol} is given, so {spin} = {symbol} / {arm} = {size} / {radius} = {value} {sense}.",
            symbol=rates.symbol(point, str(pivot), "tangential" if rates.speeds else ""),
            spin=answer.symbol,
            arm=Name(f"{pivot}{point}"),
            size=rates.number(given),
            radius=rates.number(board.measure(*ends).value),
            value=answer.value,
            sense=answer.sense,
        )


def by_false_position(polygon: VectorDiagram, driver: Driver, draw: Callable[[VectorDiagram], None]) -> None:
    """Find the driver's rate that gives the point its own, along its path. That path is in `space.paths`."""
    assert driver.by_point is not None
    board, point, unknown = polygon.board, driver.by_point.point, driver.slider or driver.name
    given, path = getattr(driver.by_point, polygon.key), polygon.space.paths[point]
    symbol = Symbol(polygon.quantity, point, part="tangential" if polygon.speeds else "")
    with board.aside():
        due = board.lay_off(
            board.parallel(path, polygon.pole), polygon.space.shapes.given(f"{point}.{polygon.key}", given)
        )

    def sketch(trial: VectorDiagram) -> Test:
        draw(trial)
        rule = (
            "{symbol} is to be {size}, so the true point is on the line across its path at that distance from the pole"
        )
        return Test(
            trial.at[point], due, path, True, phrase(rule, symbol=symbol, size=polygon.unit.measured(abs(given)))
        )

    try:
        FalsePosition(polygon, unknown, sketch).find("The given rate is a point's, and no link's or slider's")
    except ConstructionError:
        raise at_rest(point) from None
    polygon.space.shapes.take(f"{driver.key}.{polygon.key}", polygon.rate_of(unknown))


def at_rest(point: str) -> MechanismError:
    return MechanismError(
        f"this is a toggle position: {point} is at rest here however fast the rest moves, so its speed decides "
        "nothing. Give the speed of another member."
    )


def path_of(polygon: VectorDiagram, point: str) -> Move[Line]:
    """The tangent to a point's path, from a velocity polygon in which the point is moving."""
    board = polygon.board
    with board.aside():
        if not polygon.clean(board.measure(polygon.pole, polygon.at[point]).value):
            raise at_rest(point)
        return board.parallel(board.rule(polygon.pole, polygon.at[point]), polygon.space.at[point])
