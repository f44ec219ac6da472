"""The polygons of one form of mechanism, recorded once and made into programs that any lengths can be put through."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import cached_property
from itertools import combinations
from typing import Any, NamedTuple

from polygon.errors import MechanismError, ToggleError
from polygon.kernel import Line, Move
from polygon.kernel.program import Program, traced
from polygon.kernel.reading import ancestry
from polygon.mechanism.mobility import four_bar
from polygon.mechanism.model import Apex, Driver, Mechanism
from polygon.mechanism.stages import Trial
from polygon.methods.common.rates import typical
from polygon.methods.common.result import Bearing, Vector, filled
from polygon.methods.polygons.false_position import typical_guess
from polygon.methods.polygons.method import draw_polygons
from polygon.methods.position.assembly import Assembler
from polygon.methods.position.from_drivers import choose_assembly, draw_assembly
from polygon.methods.position.state import SpaceDiagram
from polygon.problem import Problem

_KEPT = 32
_RECORDS: dict[object, "Record"] = {}
_RATES = ("velocity", "acceleration", "omega", "alpha", "coriolis", "speed", "sliding")


class Rows(NamedTuple):
    """Where a result stands in the block of outputs: one row, or two for a vector."""

    start: int
    length: int


def numbers(mechanism: Mechanism) -> dict[str, float]:
    """The given numbers, by their names on the board."""
    given = {"frame.speed": 0.0} | {f"{pin}.diameter": size for pin, size in mechanism.pin_diameters.items()}
    for name, (x, y) in mechanism.fixed.items():
        given[f"{name}.x"], given[f"{name}.y"] = x, y
    for name, link in mechanism.links.items():
        given[name] = link.length
        for point in link.carried:
            if isinstance(point, Apex):
                given[link.first + point.name], given[link.second + point.name] = point.from_first, point.from_second
            else:
                given[point.start + point.name], given[f"{point.name}.angle"] = point.distance, point.angle
    for slider in mechanism.sliders:
        given[f"{slider.key}.angle"], given[f"{slider.key}.offset"] = slider.angle, slider.offset
        if not isinstance(slider.through, str):
            given[f"{slider.key}.x"], given[f"{slider.key}.y"] = slider.through
    for driver in mechanism.drivers:
        given[driver.given], given[f"{driver.key}.speed"] = driver.place, driver.speed
        given[f"{driver.key}.acceleration"] = driver.acceleration
    return given


def _form(mechanism: Mechanism) -> object:
    """All that decides which moves are recorded."""
    form: list[object] = [*mechanism.fixed, None, *mechanism.pin_diameters]
    for link in mechanism.links.values():
        form.append((link.name, link.first, link.second))
        form += [
            (p.name, p.side, link.is_flat(p) and (link.local(p.name).real > 0,))
            if isinstance(p, Apex)
            else (p.name, p.start, bool(p.angle), link.lies_on_an_end(p.name))
            for p in link.carried
        ]
    # A guide's coordinates, and the size of its offset, are given numbers on the record.
    form += [
        one._replace(through=one.through if isinstance(one.through, str) else "", offset=1.0 if one.offset else 0.0)
        for one in mechanism.sliders
    ]
    form += [(one.key, one.datum, one.relative_to, bool(one.acceleration)) for one in mechanism.drivers]
    form += [(bar.link, bar.angle) for bar in mechanism.square_bars]
    # A higher pair's sizes are plain numbers on the record.
    if mechanism.contacts:
        form += [*mechanism.contacts, *mechanism.fixed.values(), *mechanism.links.values()]
    return tuple(form)


def record_of(problem: Problem) -> "Record":
    form = _form(problem.mechanism)
    record = _RECORDS.get(form)
    # How a group is best opened depends on its proportions and its position.
    if record is None or (record.trials and numbers(record.space.mechanism) != numbers(problem.mechanism)):
        record = _RECORDS[form] = Record(problem)
        for oldest in list(_RECORDS)[:-_KEPT]:
            _RECORDS.pop(oldest, None)
    return record


def _row_count(result: object) -> int:
    return 2 if isinstance(result, Vector) else 1


def _nudged(driver: Driver, by: float, size: float) -> Driver:
    return driver._replace(place=driver.place + by * (size if driver.slider else 1))


def _polygons(problem: Problem) -> tuple[Assembler, SpaceDiagram, Mapping[str, Any]]:
    """At the problem's own position, or close by if that is a toggle."""
    mechanism, errors = problem.mechanism, []
    for by in (0.0, 0.02, -0.02, 0.003, -0.003):
        drivers = (
            (_nudged(mechanism.drivers[0], by, mechanism.size), *mechanism.drivers[1:]) if by else mechanism.drivers
        )
        near = replace(problem, mechanism=replace(mechanism, drivers=drivers), asks=(), finds=Problem.finds)
        try:
            assembler, chosen, _ = choose_assembly(near)
            space = draw_assembly(near, assembler, chosen)
            return assembler, space, draw_polygons(space, [])[0]
        except MechanismError as error:
            errors.append(error)
            if not isinstance(errors[0], ToggleError):
                break
    raise errors[0]


class Record:
    def __init__(self, problem: Problem) -> None:
        self.assembler, self.space, self.results = _polygons(problem)
        space, board = self.space, self.space.board
        cranks = [driver.given for driver in space.mechanism.drivers if not driver.slider]
        places = [driver.given for driver in space.mechanism.drivers] + [
            f"{name}.{wave}" for name in cranks for wave in ("cos", "sin")
        ]
        self.trials = [choice for choice in space.choices.values() if choice.misfit]
        self.meetings = [(joint, meet) for joint, meet in space.meetings if not (joint and space.choices[joint].group)]
        self.inner = {f"{joint}.side": meet for joint, meet in space.meetings if joint and space.choices[joint].group}
        self.varying = {*places, *space.windings, *(str(choice.side.name) for choice in space.choices.values())}
        self.clearances = [board.clearance(*meet.parents[:2]) for _, meet in self.meetings]

        self.pins = four_bar(space.mechanism)
        self._leaves: list[tuple[str, Any]] = []
        self.layout = self._lay_out({**self.results, **self._transmission()}, "")
        trace, reading = traced(
            (move for _, leaf in self._leaves for move in _moves(leaf)), cranks, rigid=self._rigid()
        )
        outputs: list[Any] = []
        for _, leaf in self._leaves:
            value = filled(leaf, reading.raw)
            outputs += (
                value
                if isinstance(leaf, Vector)
                else [trace.apply("bearing", value) if isinstance(leaf, Bearing) else value]
            )
        self.motion = Program(trace, outputs, self.varying)

        checks = [
            *(choice.misfit for choice in self.trials if choice.misfit),
            *space.windings.values(),
            *self.clearances,
        ]
        trace, reading = traced(checks, cranks, {meet.index: f"{side}.root" for side, meet in self.inner.items()})
        roots = [f"{side}.root" for side in self.inner]
        # Its outputs: what each lifted root and each trial must make zero, then each winding, then each clearance.
        self.probe = Program(trace, [*trace.residuals, *map(reading.raw, checks)], {*self.varying, *roots})

        # For a chain of dyads, where each choice puts its joint.
        self.joints = [choice.joint for choice in self.assembler.choices]
        self.places = None
        if not (self.trials or space.redundant or space.windings) and space.at.keys() >= set(self.joints):
            trace, reading = traced([*(space.at[joint] for joint in self.joints), *self.clearances], cranks)
            outputs = [
                *(part for joint in self.joints for part in reading.raw(space.at[joint])),
                *map(reading.raw, self.clearances),
            ]
            self.places = Program(trace, outputs, self.varying)

    def _transmission(self) -> dict[str, Move[float]]:
        """A four-bar's transmission angle as a difference of its links' angles, which saves measuring a third."""
        _, first, pin, last = self.pins or ("",) * 4
        spans = {link.span: name for name, link in self.space.mechanism.links.items()}
        names = [spans.get(pin + end) or spans.get(end + pin) for end in (first, last)]
        if not all(names) or any(name in self.space.coordinates for name in names):
            return {}
        alike = (pin + first in spans) == (pin + last in spans)
        with self.space.board.aside():
            angles = (self.results["links"][name]["angle"].angle for name in names)
            outside = self.space.board.calculate(lambda a, b: abs(abs(a - b) - math.pi), *angles)
            return {
                "transmission_angle": self.space.board.calculate(lambda a: math.pi - a, outside) if alike else outside
            }

    def _rigid(self) -> list[tuple[Move[Any], Move[Any], Move[float]]]:
        """Each two of a link's first few points, and their distance on its template."""
        space, found = self.space, []
        with space.board.aside():
            for name, link in space.mechanism.links.items():
                traced = space.shapes.template(space.plan.part[name]).at
                for first, second in combinations(link.points[:4], 2):
                    found.append(
                        (space.at[first], space.at[second], space.board.measure(traced[first], traced[second]))
                    )
        return found

    def _lay_out(self, result: Any, key: str) -> Any:
        if isinstance(result, Move | Vector | Bearing):
            start = sum(_row_count(leaf) for _, leaf in self._leaves)
            self._leaves.append((key, result))
            return Rows(start, _row_count(result))
        if isinstance(result, Mapping):
            return {name: self._lay_out(item, name) for name, item in result.items()}
        return [self._lay_out(item, key) for item in result] if isinstance(result, list) else result

    def given(self, mechanism: Mechanism) -> dict[str, float]:
        """The problem's numbers, and those that the construction takes for itself."""
        given = numbers(mechanism) | dict.fromkeys(self.space.windings, 0.0)
        for stage in self.space.plan.stages if self.trials else ():
            if isinstance(stage, Trial):
                speed = typical(mechanism, None)
                for quantity, size in (("velocity", speed), ("acceleration", typical(mechanism, speed))):
                    given[f"{stage.name}.{quantity}.guess1"] = 0.0
                    given[f"{stage.name}.{quantity}.guess2"] = typical_guess(size, mechanism.size, stage.unknown)
        return given

    def scales(self, size: float) -> list[float]:
        """What makes each clearance a pure number."""
        return [size**-2 if _lines(meet) == 1 else 1.0 for _, meet in self.meetings]

    def units(self, size: float) -> list[float]:
        """The natural size of each lifted root, and then of each trial value."""
        roots = [size if _lines(meet) else 1.0 for meet in self.inner.values()]
        return roots + [1.0 if choice.reach == math.pi else size for choice in self.trials]

    @cached_property
    def _rests_on(self) -> list[set[object]]:
        return [{move.name for move in ancestry(_moves(leaf)) if move.name in self.varying} for _, leaf in self._leaves]

    def rows_after(self, given: str, *, rates_only: bool) -> Iterator[int]:
        """The outputs that rest on a given number."""
        row = 0
        for (key, leaf), names in zip(self._leaves, self._rests_on, strict=True):
            count = _row_count(leaf)
            yield from range(row, row + count) if given in names and (key in _RATES or not rates_only) else ()
            row += count


def _lines(meet: Move[Any]) -> int:
    return sum(isinstance(locus.value, Line) for locus in meet.parents[:2])


def _moves(leaf: Any) -> list[Move[Any]]:
    return [leaf] if isinstance(leaf, Move) else [part for part in leaf if isinstance(part, Move)]
