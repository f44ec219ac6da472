"""Limit positions, strokes, time ratios, transmission angles and peaks, each refined between samples."""

import math
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from polygon.kernel.record import Answer
from polygon.kernel.words import Name, figures, series
from polygon.mechanism.stages import PinConstraint, PinDyad, SliderConstraint
from polygon.methods.cycle.outputs import Answers, Output, Series, input_words, outputs, unwrapped
from polygon.methods.cycle.sweep import Sweep
from polygon.problem.text.units import DEGREES

_SAMPLES = 1440
_ZOOMS, _SPLIT = 7, 8
# Rates this near a change point, in progress, are too noisy to search for a peak.
_NOISY = 0.01


class Peak(NamedTuple):
    """The value is None where it grows without bound at a limit, and the progress is None where it never changes."""

    value: float | None
    progress: float | None


class Events:
    def __init__(self, sweep: Sweep) -> None:
        self.sweep, self.outputs, self.grid = sweep, outputs(sweep), sweep.finely(_SAMPLES)
        self.answers = sweep.at(self.grid)
        places = np.array([point["position"][[0, -1]] for point in self.answers["points"].values()])
        self.closes = (
            sweep.turns_fully and not (np.abs(places[:, 0] - places[:, 1]) > 1e-6 * sweep.mechanism.size).any()
        )
        readers: dict[object, tuple[Callable[[Answers], Any], bool]] = {}
        for output in self.outputs:
            for index, one in enumerate(output.series):
                if reader := self._reader(output, one):
                    readers[output.name, one.key, output.kind] = reader, index > 0
        readers |= {joint: (reader, False) for joint, reader in self._transmissions().items()}
        self.peaks = dict(zip(readers, self._refined(list(readers.values())), strict=True))

    def _reader(self, output: Output, one: Series) -> Callable[[Answers], Any] | None:
        """A point's rates go by their size. A link that turns right round has no extreme angles."""
        if output.kind == "point":
            return None if one.key == "position" else lambda answers: np.hypot(*one.read(answers).T)
        if one.key != "angle":
            return one.read
        angles = unwrapped(one.read(self.answers))
        middle = (np.nanmax(angles) + np.nanmin(angles)) / 2
        if np.nanmax(angles) - middle > math.pi - 1e-3:
            return None
        return lambda answers: middle + (one.read(answers) - middle + math.pi) % math.tau - math.pi

    def _transmissions(self) -> dict[str, Callable[[Answers], Any]]:
        """At each dyad's pin, the acute angle between its links, or between its rod and the normal to its guide."""

        def way(hold: PinConstraint | SliderConstraint, point: str, answers: Answers) -> Any:
            if isinstance(hold, PinConstraint):
                return (answers["points"][point]["position"] - answers["points"][hold.pivot]["position"]) @ [1, 1j]
            return 1j * np.exp(
                1j * (answers["links"].get(hold.slider.guide, {"angle": 0.0})["angle"] + hold.slider.angle)
            )

        def reader(stage: PinDyad) -> Callable[[Answers], Any]:
            def read(answers: Answers) -> Any:
                between = way(stage.first, stage.point, answers) * np.conj(way(stage.second, stage.point, answers))
                return np.arctan2(np.abs(between.imag), np.abs(between.real))

            return read

        space = self.sweep.record.space
        dyads = [one for one in space.plan.stages if isinstance(one, PinDyad) and isinstance(one.first, PinConstraint)]
        return {one.point: reader(one) for one in dyads if not one.floating and not space.choices[one.point].group}

    def _sampled(self, progress: Any) -> tuple[Answers, Any]:
        sweep = self.sweep
        progress = progress % math.tau if self.closes else np.clip(progress, sweep.low, sweep.high)
        return sweep.at(progress), self._noisy(progress)

    def _noisy(self, progress: Any) -> Any:
        noisy = np.zeros(len(progress), dtype=bool)
        for event in self.sweep.changes:
            noisy |= np.abs((progress - event.progress + math.pi) % math.tau - math.pi) < _NOISY
        return noisy

    def _refined(self, readers: list[tuple[Callable[[Answers], Any], bool]]) -> list[tuple[Peak, Peak]]:
        """The least and greatest of each. All are closed in on together, a few places each at a time."""
        wanted = [(read, is_rate, sign) for read, is_rate in readers for sign in (-1, 1)]
        if not wanted:
            return []

        def heights(answers: Answers, noisy: Any, index: int, part: slice) -> Any:
            read, is_rate, sign = wanted[index]
            values = sign * read(answers)[part]
            return np.where(np.isnan(values) | (noisy[part] & is_rate), -np.inf, values)

        noisy = self._noisy(self.grid)
        coarse = [heights(self.answers, noisy, index, slice(None)) for index in range(len(wanted))]
        best = np.array([np.argmax(values) for values in coarse])
        at, reach, found = self.grid[best], np.gradient(self.grid)[best] * 1.3, np.zeros(len(wanted))
        for _ in range(_ZOOMS):
            tried = at[:, None] + reach[:, None] * np.linspace(-1, 1, 2 * _SPLIT + 1)
            answers, noisy = self._sampled(tried.ravel())
            for index, row in enumerate(tried):
                values = heights(answers, noisy, index, slice(index * len(row), (index + 1) * len(row)))
                at[index], found[index] = row[np.argmax(values)], values.max()
            reach /= _SPLIT
        at = at % math.tau if self.closes else np.clip(at, self.sweep.low, self.sweep.high)
        peaks = [self._peak(wanted[index], coarse[index], at[index], found[index]) for index in range(len(wanted))]
        return list(zip(peaks[::2], peaks[1::2], strict=True))

    def _peak(self, wanted: tuple[Any, bool, int], coarse: Any, at: float, height: float) -> Peak:
        (_, is_rate, sign), known = wanted, coarse[np.isfinite(coarse)]
        if not len(known):
            return Peak(None, None)
        usual = abs(self.sweep.driver.speed / self.sweep.rate) if is_rate else 1.0
        noise = 1e-6 * max(np.abs(known).max(), usual * min(self.sweep.mechanism.size, 1.0))
        if known.max() - known.min() <= noise:
            return Peak(sign * float(np.median(known)) if np.abs(known).max() > noise else 0.0, None)
        limits = [event.progress for event in self.sweep.continuation.limits.values()]
        if is_rate and any(abs(at - limit) < 1e-5 for limit in limits) and height > 2 * known.max() > 0:
            return Peak(None, float(at))
        return Peak(sign * float(height) if abs(height) > 1e-4 * noise else 0.0, float(at))

    def travel(self, output: Output) -> tuple[Peak, Peak] | None:
        """The limit positions of a slider, or of a link that rocks."""
        ends = self.peaks.get((output.name, output.series[0].key, output.kind))
        return (
            ends
            if ends and ends[0].progress is not None and ends[0].value is not None and ends[1].value is not None
            else None
        )

    def time_ratio(self, output: Output) -> float | None:
        """The longer stroke's time over the shorter's, for an output that turns back just twice."""
        ends = self.travel(output)
        if not ends or not self.closes or ends[0].progress is None or ends[1].progress is None:
            return None
        values = output.series[0].read(self.answers)
        steps = np.diff(unwrapped(values) if output.kind == "link" else values)
        ways = np.sign(steps[np.abs(steps) > 1e-9 * np.nanmax(np.abs(steps))])
        out = (ends[1].progress - ends[0].progress) % math.tau
        return max(out, math.tau - out) / min(out, math.tau - out) if (ways != np.roll(ways, 1)).sum() == 2 else None

    def summary(self) -> dict[str, Any]:
        def peak(one: Peak) -> dict[str, float | None]:
            return {
                "value": one.value,
                "input": None if one.progress is None else float(self.sweep.place(one.progress)),
            }

        found: dict[str, Any] = {"sliders": {}, "links": {}, "points": {}}
        for output in self.outputs:
            own: dict[str, object] = found[output.kind + "s"].setdefault(output.name, {})
            for one in output.series:
                if ends := self.peaks.get((output.name, one.key, output.kind)):
                    own[one.key] = {"least": peak(ends[0]), "greatest": peak(ends[1])}
            if output.kind != "point":
                ends = self.travel(output)
                own["stroke"] = ends and (ends[1].value or 0.0) - (ends[0].value or 0.0)
                own["time_ratio"] = self.time_ratio(output)
        least = {joint: peak(ends[0]) for joint, ends in self.peaks.items() if isinstance(joint, str)}
        return found | {"least_transmission_angles": least}

    def of_input(self, diagram: str) -> list[Answer]:
        sweep, found = self.sweep, list[tuple[object, object]]()
        if sweep.turns_fully:
            again = "" if self.closes else ", and ends in another position"
            found.append(("range", (Name(sweep.driver.name), " turns right round", again)))
        else:
            ends = [input_words(sweep, end) for end in sorted((sweep.low, sweep.high), key=sweep.place)]
            found.append(("limits" if len(sweep.continuation.limits) == 2 else "range", series(ends)))
        if sweep.changes:
            found.append(("change points", series(input_words(sweep, event.progress) for event in sweep.changes)))
        for joint, (least, _) in self.peaks.items():
            if isinstance(joint, str) and least.value is not None:
                angle = DEGREES.measured(least.value if least.value > 1e-5 else 0.0)
                found.append((("least transmission angle at ", Name(joint)), (angle, self._when(least))))
        return [Answer(diagram, symbol, value, topic="The input") for symbol, value in found]

    def _when(self, peak: Peak) -> object:
        return (
            ", throughout"
            if peak.progress is None
            else (", with ", input_words(self.sweep, peak.progress, self.closes))
        )

    def of_output(self, output: Output, diagram: str) -> list[Answer]:
        found: list[tuple[object, object]] = []
        if ends := self.travel(output):
            unit, (low, high) = output.series[0].unit, (end.value or 0.0 for end in ends)
            found.append(("stroke" if output.kind == "slider" else "swing", unit.measured(high - low)))
            found += [
                (
                    "limit position" if self.closes or self.sweep.continuation.limits else "extreme position",
                    (unit.measured(value), self._when(end)),
                )
                for value, end in zip((low, high), ends, strict=True)
            ]
        if ratio := self.time_ratio(output):
            found.append(("time ratio", figures(ratio, 5, pad=False)))
        for one in output.series[1:]:
            least, greatest = self.peaks[output.name, one.key, output.kind]
            peaks = {"greatest ": greatest} | ({} if output.kind == "point" else {"least ": least})
            for word, peak in ({"steady ": greatest} if greatest.progress is None else peaks).items():
                value = "unbounded" if peak.value is None else one.unit.measured(peak.value)
                found.append(((word, one.symbol), (value, "" if peak.progress is None else self._when(peak))))
        topic = f"{output.kind.title()} {output.title}"
        return [Answer(diagram, symbol, value, topic=topic) for symbol, value in found]
