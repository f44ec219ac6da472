"""A loaded mechanism through its cycle: the record of its force analysis, read at every position at once."""

import math
from functools import cached_property
from typing import Any

import numpy as np

from polygon.errors import MechanismError
from polygon.kernel import Board, Reading
from polygon.kernel.arithmetic import Arrays
from polygon.kernel.marks import MarkKind
from polygon.kernel.record import Answer
from polygon.kernel.words import Name, Symbol, Unit, figures
from polygon.methods.common import graphs
from polygon.methods.common.result import Request
from polygon.methods.cycle.outputs import input_series
from polygon.methods.cycle.positions import moved, spread
from polygon.methods.cycle.sweep import Sweep
from polygon.methods.forces import Analysis, analyse
from polygon.methods.forces.applied_loads import pressure_at
from polygon.problem.text.force_units import JOULE

# Steps to a turn, for the energy.
_FINE, _CHUNK = 2880, 20_000
_TOPIC = "Turning moment"


class DrivingEffort:
    def __init__(self, sweep: Sweep) -> None:
        self.sweep, self.loading = sweep, sweep.problem.loading
        self.analysis = self._record()
        engine = self.loading.engine
        self.pressures = {"pressure": engine.pressure, "back pressure": engine.back} if engine else {}
        self.turns = round(max([one.period for one in self.pressures.values() if one], default=math.tau) / math.tau)
        # An engine's moment is what it gives its crank. Any other machine's is what it takes. Both count with the
        # motion.
        self.sign = math.copysign(1, sweep.rate) * (-1 if engine else 1)

    def _record(self) -> Analysis:
        """At the problem's own position, or at another if that is locked."""
        sweep, errors = self.sweep, []
        for progress in (0.0, *spread(sweep, 7)[1:]):
            try:
                return analyse(moved(sweep, progress) if progress else sweep.problem, Request(), {}, steady=True)
            except MechanismError as error:
                errors.append(error)
        raise errors[0]

    def at(self, progress: Any) -> dict[str, Any]:
        """Each driver's effort. It is NaN where the mechanism is singular, or is locked by friction."""
        parts = [self._at(np.array(progress[start : start + _CHUNK])) for start in range(0, len(progress), _CHUNK)]
        return {name: np.concatenate([part[name] for part in parts]) for name in parts[0]}

    def _at(self, progress: Any) -> dict[str, Any]:
        sweep, (worked, _, statics), mechanism = self.sweep, self.analysis, self.sweep.mechanism
        within = progress % math.tau if sweep.turns_fully else progress
        motion, given = sweep.at(within), {**sweep.continuation.given, **sweep.continuation.inputs(within)}
        for name, pressure in self.pressures.items():
            angles = (sweep.place(progress) * sweep.driver.sense).tolist()
            given |= {name: np.array([pressure_at(pressure, angle) for angle in angles])} if pressure else {}
        # From rest, friction opposes the motion that the driver would begin.
        moving = motion if sweep.driver.speed else sweep.at(within, sweep.rate)
        for slider, own in zip(mechanism.sliders, moving["sliders"], strict=True):
            given[f"{slider.key}.way"] = np.sign(own["velocity"].round(12))
        with np.errstate(all="ignore"):
            for _ in range(2 * len(statics.normals) + 1):
                reading = Reading(Arrays(), given)
                signs = {
                    f"{one.key}.pressing": np.where(reading[size] < 0, -1.0, np.ones(len(progress)))
                    for one, size in statics.normals.items()
                }
                holds = np.all(
                    [np.ones(len(progress), bool), *(sign == given.get(name, 1.0) for name, sign in signs.items())],
                    axis=0,
                )
                given |= signs
            efforts, share = {}, self.loading.efficiency
            for driver in mechanism.drivers:
                move = statics.efforts.get(driver.key) or worked.results["virtual_work"][driver.name]  # type: ignore[index]
                ideal = np.where(holds & ~motion["singular"], reading[move], np.nan)
                efforts[driver.name] = np.where(ideal * driver.speed >= 0, ideal / share, ideal * share)
        return efforts

    @cached_property
    def curve(self) -> tuple[Any, Any]:
        """Progress, and the turning moment there. A whole cycle starts where the crank's angle is zero."""
        sweep = self.sweep
        start = -sweep.driver.place / sweep.rate
        progress = (
            np.linspace(start, start + self.turns * math.tau, self.turns * _FINE + 1)
            if sweep.turns_fully
            else sweep.finely()
        )
        return progress, self.sign * self.at(progress)[sweep.driver.name]

    def summary(self) -> dict[str, Any]:
        """The fluctuation of energy is the range of the work done above the mean moment, by the trapezoidal rule."""
        progress, moment = self.curve
        known = np.isfinite(moment)
        if not self.sweep.turns_fully or known.mean() < 0.99:
            return dict.fromkeys(("mean", "least", "greatest", "work", "power", "fluctuation_of_energy"))
        moment = np.interp(progress, progress[known], moment[known])
        work = np.append(0, np.cumsum((moment[1:] + moment[:-1]) / 2 * np.diff(progress)))
        mean = work[-1] / (self.turns * math.tau) * (abs(work[-1]) > 1e-6 * abs(moment).max())
        found = {"mean": mean, "least": moment.min(), "greatest": moment.max(), "work": mean * self.turns * math.tau}
        found |= {
            "power": mean * abs(self.sweep.driver.speed),
            "fluctuation_of_energy": np.ptp(work - mean * (progress - progress[0])),
        }
        return {name: float(value) + 0.0 for name, value in found.items()}

    def answers(self, diagram: str) -> list[Answer]:
        found, unit = self.summary(), self.loading.torque
        energy = JOULE if unit.size == 1 else unit
        rows = [
            ("mean", unit),
            ("least", unit),
            ("greatest", unit),
            ("work", energy),
            ("power", Unit("kW", 1e3)),
            ("fluctuation_of_energy", energy),
        ]
        names = {"work": "work in a cycle"}
        return [
            Answer(diagram, names.get(key, key.replace("_", " ")), own.measured(found[key]), topic=_TOPIC)
            for key, own in rows
            if found[key] is not None
        ]

    def notes(self) -> list[str]:
        steady = [one for one in self.pressures.values() if one and len(one.values) == 1 and one.values[0]]
        if not steady:
            return []
        return [
            "The one pressure is taken to act all through the cycle, so it does no net work. Give a table of "
            "pressures for a real cycle."
        ]

    def diagram(self) -> Board:
        sweep, (symbol, unit, sign), (progress, moment) = self.sweep, input_series(self.sweep), self.curve
        board, diagram = Board(sweep.problem.title), graphs.diagram("moment", "Turning-moment diagram")
        board.data += self.analysis.worked.board.data
        own = self.loading.force if sweep.driver.slider else self.loading.torque
        places, values, mean = sign * sweep.place(progress) / unit.size, moment / own.size, self.summary()["mean"]
        inner = values if sweep.turns_fully else values[200:-200]
        inner = np.append(inner[np.isfinite(inner)], 0.0).round(9)
        across = graphs.Axis(0.0, (places[-1] - places[0]) / graphs.WIDTH)
        across = across._replace(zero=-places[0] / across.per_mm)
        step = 45 * self.turns if sweep.turns_fully else graphs.round_up(float(np.ptp(places)) / 9, (1, 2, 5, 10))
        ticks = [
            (value, figures(abs(value) if sweep.turns_fully else value, 6, pad=False))
            for value in graphs.multiples(step, places.min(), places.max())
        ]
        with board.step_in(diagram):
            graph = graphs.Graph(
                board, 2, across, graphs.upright(2, inner.min(), inner.max(), height=graphs.WHOLE), graphs.WHOLE
            )
            letter = Symbol("P" if sweep.driver.slider else "T", sweep.driver.name)
            graph.rule((letter, f" ({own.symbol})"), ticks, graphs.WIDTH, (symbol, f" ({unit.symbol})"))
            if mean is not None:
                graph.shade(places[::4].tolist(), values[::4].tolist(), mean / own.size, "path")
                graph.curve(places[[0, -1]].tolist(), [mean / own.size] * 2, "osculating", MarkKind.DASHED_CURVE)
            graph.curve(places[::4].tolist(), values[::4].tolist(), "path")
            board.say(
                "Plot the effort at {name} at each place of the input, and rule its mean.", name=Name(sweep.driver.name)
            )
        board.answers += self.answers(diagram.name)
        return board
