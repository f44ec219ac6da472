"""An output's displacement, velocity and acceleration, plotted against the input."""

import numpy as np

from polygon.kernel import Board
from polygon.kernel.marks import MarkKind
from polygon.kernel.words import Name, figures
from polygon.methods.common import graphs
from polygon.methods.cycle.events import Events
from polygon.methods.cycle.outputs import Output, input_series, unwrapped

_OWNERS = ("path", "osculating")


def plots(events: Events, output: Output, board: Board) -> Board:
    sweep, (symbol, unit, sign) = events.sweep, input_series(events.sweep)
    places = sign * sweep.place(events.grid) / unit.size
    across = graphs.Axis(0.0, (places[-1] - places[0]) / graphs.WIDTH)
    across = across._replace(zero=-places[0] / across.per_mm)
    span, angular = abs(places[-1] - places[0]), not sweep.driver.slider
    step = (
        next((one for one in (10, 15, 30) if span / one <= 12.1), 60)
        if angular and span > 40
        else graphs.round_up(span / 9, (1, 2, 5, 10))
    )
    values = graphs.multiples(step, places.min(), places.max())
    ticks = [(value, figures(value % 360 if sweep.turns_fully else value, 6, pad=False)) for value in values]
    diagram = graphs.diagram("plots", f"Motion of {output.title}")
    with board.step_in(diagram):
        for row, one in enumerate(output.series):
            found = one.read(events.answers)
            found = np.atleast_2d((unwrapped(found) if one.key == "angle" else found).T) / one.unit.size
            least, greatest = events.peaks.get((output.name, one.key, output.kind), (None, None))
            if least and greatest and least.progress is None and greatest.value is not None and len(found) == 1:
                found = np.full_like(found, greatest.value / one.unit.size)
            # Near a limit, rates grow without bound, so the middle of the range sets the scale.
            inner = found[:, 200:-200] if row and sweep.continuation.limits else found
            inner = inner[np.isfinite(inner)].round(9)
            low, high = (float(inner.min()), float(inner.max())) if len(inner) else (0.0, 0.0)
            graph = graphs.Graph(
                board, row, across, graphs.upright(row, *((min(low, 0.0), max(high, 0.0)) if row else (low, high)))
            )
            parts = (": ", Name("x"), " solid, ", Name("y"), " dashed") if len(found) > 1 else ()
            under = (symbol, f" ({unit.symbol})") if row == 2 else None
            graph.rule((one.symbol, f" ({one.unit.symbol})", parts), ticks, graphs.WIDTH, under)
            for part, owner, kind in zip(found, _OWNERS, (MarkKind.CURVE, MarkKind.DASHED_CURVE), strict=False):
                graph.curve(places[::3].tolist(), part[::3].tolist(), owner, kind)
        board.say("Plot the answers of the construction at each place of the input.")
    board.answers += events.of_input(diagram.name) + events.of_output(output, diagram.name)
    return board
