"""A cycle as a table, in the problem's own units."""

import math
from typing import Any

import numpy as np

from polygon.kernel.words import Unit
from polygon.methods.cycle.outputs import Answers, input_series, outputs
from polygon.methods.cycle.sweep import Sweep


def _heading(name: str, unit: Unit) -> str:
    """In ASCII, which every spreadsheet reads whatever its code page."""
    return f"{name} ({unit.symbol.replace('°', 'deg').replace('²', '^2').replace('µ', 'u').replace(chr(0xA0), ' ')})"


def columns(sweep: Sweep, progress: Any, answers: Answers) -> dict[str, tuple[Any, float]]:
    """By heading, each column's values and the size of its unit."""
    driver, (symbol, unit, sign) = sweep.driver, input_series(sweep)
    places = sign * sweep.place(progress)
    places = (places + 1e-12) % math.tau - 1e-12 if sweep.turns_fully else places
    datum = f"{' cw' if sign < 0 else ''} from {''.join(driver.datum)}" if driver.datum else ""
    found = {_heading(f"{driver.name} {symbol.quantity}{datum}", unit): (np.round(places / unit.size, 9) + 0.0, 1.0)}
    if driver.speed and not driver.acceleration:
        found["time (s)"] = progress - progress[0], abs(driver.speed / sweep.rate)
    for output in outputs(sweep):
        for one in output.series:
            values, name = one.read(answers), f"{output.title} {one.key}"
            parts = {" x": values[:, 0], " y": values[:, 1]} if values.ndim > 1 else {"": values}
            found |= {_heading(name + axis, one.unit): (part, one.unit.size) for axis, part in parts.items()}
    loading = sweep.problem.loading
    for pushed in sweep.mechanism.drivers if "driving_effort" in answers else ():
        own = loading.force if pushed.slider else loading.torque
        found[_heading(f"{pushed.name} driving effort", own)] = answers["driving_effort"][pushed.name], own.size
    return found | {"singular": (answers["singular"], 1.0)}
