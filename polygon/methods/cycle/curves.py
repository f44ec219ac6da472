"""A cycle's figures that are to scale: paths, twelve positions, centrodes and hodographs."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from polygon.errors import MechanismError
from polygon.kernel import Board, Move, Point
from polygon.kernel.marks import MarkKind
from polygon.kernel.record import Curve, Diagram
from polygon.kernel.words import Name, Symbol
from polygon.mechanism.model import FRAME
from polygon.methods.common.points_at_infinity import Plane
from polygon.methods.cycle.events import Events
from polygon.methods.cycle.outputs import Output, input_words
from polygon.methods.polygons.method import assemble

_POSITIONS = 12


def runs(places: Any, size: float, shown: Any = None) -> tuple[tuple[Point, ...], ...]:
    """The unbroken stretches of a curve where it is shown, by default near its middle, without needless points."""
    if shown is None:
        middle = complex(np.nanmedian(places.real), np.nanmedian(places.imag)) if np.isfinite(places).any() else 0j
        shown = abs(places - middle) < 8 * size
    found: list[list[complex]] = [[]]
    before, known = None, ~np.isnan(places)
    for place, near in zip(places[known].tolist(), shown[known].tolist(), strict=True):
        if not near or before is None or abs(place - before) > size / 3:
            found[-1] += [before] if found[-1] and before is not None else []
            found.append([place] * near)
        elif not found[-1] or abs(place - found[-1][-1]) > size / 120:
            found[-1].append(place)
        before = place if near else None
    found[-1] += [before] if before is not None else []
    return tuple(tuple(Point(z.real, z.imag) for z in run) for run in found if len(set(run)) > 1)


def _places(curve: Iterable[Iterable[Point]]) -> list[complex]:
    return [complex(*point) for run in curve for point in run]


def _point(board: Board, place: complex) -> Move[Point]:
    with board.aside():
        return board.point(float(place.real), float(place.imag))


class Curves:
    def __init__(self, events: Events, output: Output) -> None:
        self.events, self.sweep, self.output, self.mechanism = events, events.sweep, output, events.sweep.mechanism
        self.progress = self.sweep.evenly(_POSITIONS)
        self.twelve = self.sweep.at(self.progress)
        fixed = self.mechanism.fixed.keys()
        turns_with = self.sweep.record.space.plan.turns_with
        self.couplers = [
            name for name, link in self.mechanism.links.items() if not fixed & link.points and turns_with[name] != FRAME
        ]
        carried = [point.name for name in self.couplers for point in self.mechanism.links[name].carried]
        ends = [self.mechanism.links[name].second for name in self.couplers]
        moving = [one.name for one in events.outputs if one.kind == "point"]
        asked = [output.name] if output.kind == "point" else list(self.sweep.problem.points)
        self.points = [name for name in dict.fromkeys(asked or carried or ends or moving[-1:]) if name in moving][:4]

    def _begin(self, topic: str, *, numbered: bool = True) -> Plane:
        space = assemble(self.sweep.stated, dimensioned=False)[0]
        board, name = space.board, space.diagram.name
        board.answers += self.events.of_input(name)
        for number, progress in enumerate(self.progress.tolist() if numbered else (), 1):
            board.answers.append(
                board.answers[0]._replace(symbol=str(number), value=input_words(self.sweep, progress), topic=topic)
            )
        return Plane(space)

    def _number(self, board: Board, places: Any, owner: str | None, diagram: str | None = None) -> None:
        for number, place in enumerate(places.tolist(), 1):
            if not np.isnan(place):
                board.ink(MarkKind.STATION, _point(board, place), label=str(number), owner=owner, diagram=diagram)

    def paths(self) -> Board:
        plane = self._begin("Positions")
        board, must = plane.board, []
        with board.step_in(plane.space.diagram):
            for name, owner in zip(self.points, ("path", "osculating", "cubic", "inflection"), strict=False):
                curve = runs(self.events.answers["points"][name]["position"] @ [1, 1j], plane.size)
                board.ink(
                    MarkKind.CURVE, plane.space.at[name], label=Curve(curve, ("path of ", Name(name))), owner=owner
                )
                self._number(board, self.twelve["points"][name]["position"] @ [1, 1j], owner)
                must += _places(curve)
            board.say("Repeat the construction through the cycle, and draw each point's path through its places.")
        plane.frame("Coupler curves", must=must)
        return board

    def positions(self) -> Board:
        plane = self._begin("Positions")
        board, mechanism = plane.board, self.mechanism
        at = {name: point["position"] @ [1, 1j] for name, point in self.twelve["points"].items()}
        at = {
            name: np.where(abs(places - plane.middle) < 6 * plane.size, places, np.nan) for name, places in at.items()
        }
        with board.step_in(plane.space.diagram):
            for name, link in mechanism.links.items():
                for corners in np.array([at[point] for point in link.points]).T:
                    if not np.isnan(corners).any():
                        board.ink(MarkKind.GHOST, *(_point(board, corner) for corner in corners), owner=name)
            driven = mechanism.bodies[
                self.sweep.driver.slider.rider if self.sweep.driver.slider else self.sweep.driver.name
            ]
            last = mechanism.bodies.get(output := self.output.name.partition("/")[0], (output,))
            for points in dict.fromkeys((driven, last)):
                self._number(board, at[next((p for p in points[::-1] if p not in mechanism.fixed), points[0])], None)
            board.say("Draw the mechanism again at twelve equal steps of its input, and number them.")
        plane.frame(
            "Twelve positions", must=[place for places in at.values() for place in places.tolist() if place == place]
        )
        return board

    def centrodes(self) -> Board:
        link = self.output.name if self.output.name in self.couplers else next(iter(self.couplers), None)
        if link is None:
            raise MechanismError("every link turns about a fixed pivot or only slides, so none has centrodes.")
        plane, first = self._begin("", numbered=False), self.mechanism.links[link].first
        progress = np.append(self.sweep.finely(2880), 0.0)
        answers = self.sweep.at(progress, None if self.sweep.driver.speed else self.sweep.rate)
        point, own = answers["points"][first], answers["links"][link]
        with np.errstate(all="ignore"):
            arm = 1j * (point["velocity"] @ [1, 1j]) / own["omega"]
            fixed = point["position"] @ [1, 1j] + arm
            moving = point["position"][-1] @ [1, 1j] + arm * np.exp(1j * (own["angle"][-1] - own["angle"]))
        board, wanted = plane.board, []
        with board.step_in(plane.space.diagram, [link]):
            for name, places, owner in (("fixed", fixed, "path"), ("moving", moving, "osculating")):
                curve = runs(places[:-1], plane.size, abs(places[:-1] - plane.middle) < 8 * plane.size)
                board.ink(
                    MarkKind.CURVE,
                    plane.space.at[first],
                    label=Curve(curve, (f"{name} centrode of ", Name(link))),
                    owner=owner,
                )
                wanted += _places(curve)
            if abs(fixed[-1] - plane.middle) < 1e6 * plane.size:
                board.point(float(fixed[-1].real), float(fixed[-1].imag), plane.fresh("I"))
            board.say(
                "Plot the instant centre of {link} through the cycle: on the frame for the fixed centrode, and on "
                "the link for the moving one. The second rolls on the first.",
                link=Name(link),
            )
        wanted.sort(key=lambda place: abs(place - plane.middle))
        plane.frame(
            "Centrodes",
            [wanted[:count] for count in range(len(wanted) // 30 + 9, len(wanted) + 1, len(wanted) // 30 + 1)],
        )
        return board

    def hodographs(self) -> Board:
        plane, name, units = self._begin("Positions"), self.points[0], self.sweep.problem.units
        board, own = plane.board, self.events.answers["points"][name]
        with board.step_in(plane.space.diagram):
            curve = runs(own["position"] @ [1, 1j], plane.size)
            board.ink(MarkKind.CURVE, plane.space.at[name], label=Curve(curve, None), owner="path")
            self._number(board, self.twelve["points"][name]["position"] @ [1, 1j], "path")
            board.say("Draw the path of {point}, and number twelve places on it.", point=Name(name))
        plane.frame(plane.space.diagram.caption, must=_places(curve))
        for quantity, unit in (("velocity", units.velocity), ("acceleration", units.acceleration)):
            tips, every = self.twelve["points"][name][quantity] @ [1, 1j], own[quantity] @ [1, 1j]
            # Near a limit the vector grows without bound, so the twelve set how much is shown.
            size = float(np.nanmax(abs(tips if self.sweep.continuation.limits else every), initial=0.0)) or unit.size
            curve = runs(every, size, abs(every) < 1.25 * size)
            shown = np.array([0j, *_places(curve), *tips[~np.isnan(tips)]])
            low = Point(shown.real.min() - size / 30, shown.imag.min() - size / 30)
            window = low, Point(shown.real.max() + size / 30, shown.imag.max() + size / 30)
            with board.step_in(Diagram(quantity, f"{quantity.title()} hodograph", unit, window=window)):
                pole = board.point(0, 0)
                board.ink(MarkKind.POLE, pole)
                board.ink(MarkKind.CURVE, pole, label=Curve(curve, Symbol(quantity, name)), owner="path")
                for tip in tips[~np.isnan(tips)].tolist():
                    board.ink(MarkKind.GHOST, pole, _point(board, tip))
                self._number(board, tips, "path", quantity)
                board.say(
                    "From one pole, lay off {symbol} at each position, and join the tips.",
                    symbol=Symbol(quantity, name),
                )
        return board
