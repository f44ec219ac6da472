"""What a cycle puts on boards: its figures, its printed report, and an output's table for differentiating."""

import numpy as np

from polygon.errors import MechanismError
from polygon.kernel import Board
from polygon.methods.cycle.curves import Curves
from polygon.methods.cycle.events import Events
from polygon.methods.cycle.outputs import chosen, unwrapped
from polygon.methods.cycle.plots import plots
from polygon.methods.cycle.sweep import Sweep
from polygon.methods.polygons.method import assemble
from polygon.problem.displacement_table import DisplacementTable


def draw(events: Events, figure: str, of: str | None) -> Board:
    output = chosen(events.sweep, of)
    if figure != "plots":
        board: Board = getattr(Curves(events, output), figure)()
        return board
    board = Board(events.sweep.problem.title)
    board.data += assemble(events.sweep.stated)[0].board.data
    return plots(events, output, board)


def report(events: Events, of: str | None) -> Board:
    """The answers for the input, and for one output or else for all."""
    space = assemble(events.sweep.stated)[0]
    slides = [output.name for output in events.outputs if output.kind == "slider"]
    every = [output for output in events.outputs if output.kind != "point" or output.name not in slides]
    space.board.answers += events.of_input(space.diagram.name)
    for output in [chosen(events.sweep, of)] if of else every:
        space.board.answers += events.of_output(output, space.diagram.name)
    return space.board


def timed(sweep: Sweep, of: str | None, intervals: int) -> DisplacementTable:
    output, driver, problem = chosen(sweep, of), sweep.driver, sweep.problem
    if output.kind == "point":
        raise MechanismError(f"{output.name} has no one displacement to plot. Name a slider or a link with --of.")
    if not driver.speed or any(one.acceleration for one in sweep.mechanism.drivers):
        raise MechanismError(
            "a displacement–time curve needs a driver at a steady speed. Give it one, with acceleration=0."
        )
    progress = np.linspace(sweep.low, sweep.high, 20 * intervals + 1)
    answers, times = sweep.at(progress), (progress - sweep.low) * abs(sweep.rate / driver.speed)
    places, *rates = (one.read(answers) for one in output.series)
    places = (unwrapped(places) if output.kind == "link" else places)[::20]
    if np.isnan(places).any():
        raise MechanismError(f"{output.name} is singular at one of those times. Use another number of intervals.")
    symbols, units = zip(*((one.symbol, one.unit) for one in output.series), strict=True)
    true = [times.tolist(), *(rate.tolist() for rate in rates)]
    return DisplacementTable(
        problem.title,
        times[::20].tolist(),
        places.tolist(),
        symbols,
        units,
        assemble(sweep.stated)[0].board.data,
        true=true,
    )
