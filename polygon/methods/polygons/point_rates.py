"""Rates that are given for a point: a crank's pin, or any other point whose path the mechanism settles."""

from collections.abc import Callable

from polygon.errors import ConstructionError, MechanismError, ToggleError
from polygon.kernel import Line, Move
from polygon.kernel.marks import MarkKind
from polygon.kernel.words import Name, Symbol, phrase
from polygon.mechanism.model import Driver, Mechanism
from polygon.methods.common.rates import Rates
from polygon.methods.polygons.false_position import FalsePoint, FalsePosition
from polygon.methods.polygons.vector_diagram import VectorDiagram
from polygon.methods.position.state import SpaceDiagram


def take_pin(space: SpaceDiagram, mechanism: Mechanism, driver: Driver, key: str) -> None:
    """A link's speed or acceleration is its pin's, less that of its pivot if that moves, over its radius."""
    assert driver.by_point is not None
    board, point, pivot = space.board, driver.by_point.point, driver.by_point.pivot
    with board.aside():
        ends = space.at[str(pivot)], space.at[point]
        path = space.paths[point] = board.perpendicular(board.rule(*ends), ends[1])
        given = space.shapes.given(f"{point}.{key}", getattr(driver.by_point, key))
        if moving := _moving_pivot(mechanism, driver):
            rate = space.shapes.given(f"{moving.key}.{key}", getattr(moving, key))
            assert moving.slider is not None
            across = board.measure(ends[0], board.lay_off(space.guides[moving.slider], rate), along=path)
            given = board.calculate(lambda own, shared: own - shared, given, across)
        space.shapes.take(f"{driver.key}.{key}", board.calculate(lambda v, r: v / r, given, board.measure(*ends)))


def _moving_pivot(mechanism: Mechanism, driver: Driver) -> Driver | None:
    pivot = driver.by_point and driver.by_point.pivot
    return next((one for one in mechanism.drivers if one.slider and one.slider.free and one.name == pivot), None)


def of_crank(rates: Rates, driver: Driver) -> None:
    assert driver.by_point is not None
    board, space, point, pivot = rates.board, rates.space, driver.by_point.point, str(driver.by_point.pivot)
    answer, spin = rates.of_link(driver.name), rates.clean_spin(driver.name)
    board.answers.append(answer)
    if not spin:
        return
    ends = space.at[pivot], space.at[point]
    symbol, radius = rates.symbol(point, pivot, "tangential" if rates.speeds else ""), board.measure(*ends).value
    reason = phrase("{symbol} is given", symbol=symbol)
    if _moving_pivot(rates.mechanism, driver):
        text = "The parts of {own} and {shared} square to the link differ by {symbol}"
        reason = phrase(text, own=rates.symbol(point), shared=rates.symbol(pivot), symbol=symbol)
    with board.step_in(rates.diagram, [driver.name]):
        board.ink(MarkKind.FOCUS, *ends, passing=True)
        board.say(
            "{reason}, so {spin} = {symbol} / {arm} = {size} / {radius} = {value} {sense}.",
            reason=reason,
            symbol=symbol,
            spin=answer.symbol,
            arm=Name(f"{pivot}{point}"),
            size=rates.number(spin * radius),
            radius=rates.number(radius),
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

    def sketch(trial: VectorDiagram) -> FalsePoint:
        draw(trial)
        rule = (
            "{symbol} is to be {size}, so the true point is on the line across its path at that distance from the pole"
        )
        return FalsePoint(
            trial.at[point], due, path, True, phrase(rule, symbol=symbol, size=polygon.unit.measured(abs(given)))
        )

    try:
        FalsePosition(polygon, unknown, sketch).find("The given rate is a point's, and no link's or slider's")
    except ConstructionError:
        raise at_rest(point) from None
    polygon.space.shapes.take(f"{driver.key}.{polygon.key}", polygon.rate_of(unknown))


def at_rest(point: str) -> MechanismError:
    return ToggleError(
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
