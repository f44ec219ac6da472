"""The vector equations of a mechanism, in solving order. Both polygons follow the same ones.

A route leads from a point whose motion is known to one whose motion is wanted, by turns of links and
slides along guides. A point is found by one route that is wholly known, by two routes with one unknown
leg each, or as an image.
"""

from collections.abc import Collection, Iterable
from itertools import count
from typing import NamedTuple, TypeAlias

from polygon.mechanism.model import FRAME, Mechanism, Slider
from polygon.mechanism.planner import walk
from polygon.mechanism.stages import (
    ClosingCoupling,
    ClosingPart,
    Constraint,
    CoupledMotion,
    KnownTravel,
    Part,
    PinConstraint,
    PinDyad,
    PinnedPart,
    Plan,
    RPPDyad,
    RPRDyad,
    Stage,
    Trial,
)


class Turn(NamedTuple):
    start: str
    end: str
    body: str
    unknown: bool = False


class Slide(NamedTuple):
    """Sign +1 leads from the guide to the rider, and −1 back. The start is empty on the frame."""

    start: str
    end: str
    slider: Slider
    sign: int
    unknown: bool = False


Leg: TypeAlias = Turn | Slide


class Route(NamedTuple):
    start: str
    legs: tuple[Leg, ...]


class Equation(NamedTuple):
    point: str
    body: str
    routes: tuple[Route, ...]
    stage: PinDyad | RPRDyad | RPPDyad | ClosingPart | None = None


class Image(NamedTuple):
    point: str
    body: str
    base: tuple[str, str]


class Group(NamedTuple):
    """Tasks that need one rate to be guessed, and the equation that tests the guess. That has one route, with an
    unknown leg, to a point that is already known. Or else a coupling tests it."""

    trial: Trial
    tasks: list["Task"]
    closing: Equation | ClosingCoupling


Task: TypeAlias = Equation | Image | CoupledMotion | Group


class CoincidentPoint(NamedTuple):
    """A coincident point: the point of a body that lies under another point at this instant."""

    body: str
    point: str


class VectorEquations:
    def __init__(
        self, mechanism: Mechanism, plan: Plan, earlier: "VectorEquations | None" = None, unneeded: Collection[str] = ()
    ) -> None:
        """Coincident points keep the names that they have in any `earlier` equations.

        No other point is found from one that is `unneeded`, if it can be found directly.
        """
        self.mechanism, self.plan = mechanism, plan
        self._unneeded: Collection[str] = earlier._unneeded if earlier else unneeded
        self.tasks: list[Task] = []
        self._opened: list[int] = []
        self.coincident: dict[str, CoincidentPoint] = {}
        self._named = {CoincidentPoint(s.guide, s.point): s.coincident for s in mechanism.sliders if s.coincident}
        self._named |= {CoincidentPoint(*under): name for name, under in mechanism.coincident.items()}
        self._taken = {*mechanism.carriers, *self._named.values()}
        self._spare = (letter + (str(n) if n else "") for n in count() for letter in "QTUWKLMNJHGVRS")
        self.pole: str = earlier.pole if earlier else next(iter(mechanism.fixed), None) or self.fresh("O")
        if earlier:
            self._named, self._taken = earlier._named, earlier._taken
        self._known = {*mechanism.fixed, self.pole}
        self._anchor: dict[str, str] = {FRAME: self.pole}
        self.base: dict[str, tuple[str, str]] = {}
        self._complete(FRAME)
        for stage in plan.stages:
            self._stage(stage)
        for body, point in list(self._named):
            self.find(self.coincident_point(body, point), body)

    def turns(self, body: str) -> bool:
        return self.plan.turns_with[body] != FRAME

    def look_from(self, seen: Iterable[tuple[str, str]]) -> None:
        """Also find the point of each link that lies under a point which is seen from it."""
        for point, link in seen:
            self.find(self.coincident_point(link, point), link)

    def fresh(self, wanted: str | None = None) -> str:
        name = wanted if wanted and wanted not in self._taken else next(n for n in self._spare if n not in self._taken)
        self._taken.add(name)
        return name

    def coincident_point(self, body: str, point: str) -> str:
        key = CoincidentPoint(body, self.place(point))
        if key.point in self.mechanism.bodies[body]:
            return key.point
        if body == FRAME and key not in self._named:
            return self.pole
        name = self._named[key] = self._named.get(key) or self.fresh()
        self.coincident[name] = key
        return name

    def place(self, name: str) -> str:
        """The point of the mechanism that a name lies on."""
        return self.coincident[name].point if name in self.coincident else name

    def find(self, point: str, body: str) -> None:
        """Find a point of a body whose motion is known."""
        if point in self._known:
            return
        if self.turns(body) and body in self.base:
            self._add(Image(point, body, self.base[body]))
        else:
            start = self._anchor[body]
            self._add(Equation(point, body, (Route(start, self._turn(start, point, body)),)))

    def _add(self, task: Equation | Image) -> None:
        self.tasks.append(task)
        self._known.add(task.point)

    def _body(self, part: Part, point: str) -> str:
        if point in self.coincident:
            return self.coincident[point].body
        return next(body for body in self.mechanism.carriers[point] if body in part.bodies)

    def _turn(self, start: str, end: str, body: str) -> tuple[Leg, ...]:
        return (Turn(start, end, body),) if self.turns(body) and self.place(start) != self.place(end) else ()

    def _slide(self, slider: Slider, onto: str) -> Slide:
        """The known slide of a driven slider, towards one of its two bodies."""
        under = "" if slider.guide == FRAME else self.coincident_point(slider.guide, slider.point)
        return Slide(under, slider.point, slider, 1) if onto == slider.rider else Slide(slider.point, under, slider, -1)

    def _slides(self, start: str, end: str) -> list[Slide]:
        """The driven slides between two bodies of one part."""
        reached, slides = walk(self.mechanism, end, self.mechanism.driven.__contains__), []
        while slider := reached[start]:
            start = slider.across(start)
            slides.append(self._slide(slider, start))
        return slides

    def _within(self, part: Part, start: str, end: str, unknown: bool) -> tuple[Leg, ...]:
        first, last = self._body(part, start), self._body(part, end)
        slides = self._slides(first, last)
        if not unknown:
            return *slides, *self._turn(start, end, first)
        if not slides:
            self.base[first] = start, end
        # The turn is between points of the guide, where a driven block stands at either end.
        start = slides[0].end if slides and slides[0].start == start else start
        end = slides[-1].start if slides and slides[-1].end == end else end
        link = next(body for body in (first, last, *part.bodies) if body in self.mechanism.links)
        return *slides, Turn(start, end, link, True)

    def _route(self, constraint: Constraint, point: str) -> Route:
        if isinstance(constraint, PinConstraint):
            return Route(constraint.pivot, self._within(constraint.part, constraint.pivot, point, unknown=True))
        slider = constraint.slider
        near = slider.rider if slider.rider in constraint.part.bodies else slider.guide
        far = slider.across(near)
        start = slider.point if slider.is_block and far == slider.rider else self.coincident_point(far, point)
        self.find(start, far)
        slide = Slide("" if far == FRAME else start, point, slider, 1 if near == slider.rider else -1, True)
        return Route(
            start, (*self._turn(start, point, far), *self._slides(near, self._body(constraint.part, point)), slide)
        )

    def _enclose(self, trial: Trial, closing: Equation | ClosingCoupling) -> None:
        start = self._opened.pop()
        self.tasks[start:] = [Group(trial, self.tasks[start:], closing)]

    def _stage(self, stage: Stage) -> None:
        entries: list[tuple[Part, str]]
        match stage:
            case PinnedPart(part, pivot):
                self._complete(self._body(part, pivot), pivot)
                return
            case CoupledMotion():
                self.tasks.append(stage)
                return
            case Trial():
                self._opened.append(len(self.tasks))
                return
            case ClosingCoupling(_, guessed):
                self._enclose(guessed, stage)
                return
            case KnownTravel(sliding):
                point = sliding.part.points[0]
                start, legs = self._route(sliding, point)
                body = self._body(sliding.part, point)
                self._add(Equation(point, body, (Route(start, (*legs[:-1], legs[-1]._replace(unknown=False))),)))
                self._complete(body, point)
                return
            case ClosingPart(constraint, point, trial):
                closing = Equation(
                    point, body := self._body(constraint.part, point), (self._route(constraint, point),), stage
                )
                if trial:
                    self._enclose(trial, closing)
                self.tasks.append(closing)
                self._complete(body, point)
                return
            case PinDyad(point, first, second, None):
                routes = self._route(first, point), self._route(second, point)
                entries = [(first.part, point), (second.part, point)]
            case PinDyad(point, first, second, floating) if floating:
                start, legs = self._route(first, floating.point)
                across = self._within(floating.part, floating.point, point, unknown=False)
                routes = Route(start, across + legs), self._route(second, point)
                entries = [(second.part, point), (floating.part, point), (first.part, floating.point)]
            case RPRDyad(slider, guide, rider):
                point = self.coincident_point(slider.guide, rider.pivot)
                slides = self._slides(self._body(rider.part, rider.pivot), slider.rider)
                back = Route(rider.pivot, (*slides, Slide(rider.pivot, point, slider, -1, True)))
                routes = back, self._route(guide, point)
                entries = [(guide.part, point), (rider.part, rider.pivot)]
            case RPPDyad(first, second):
                part = first.part
                rails = sorted(
                    stage, key=lambda sliding: not sliding.slider.is_block or sliding.slider.rider in part.bodies
                )
                slider = rails[0].slider
                point = part.points[0]
                if slider.is_block and slider.guide in part.bodies:
                    point = self.coincident_point(slider.guide, slider.point)
                routes = self._route(rails[0], point), self._route(rails[1], point)
                entries = [(part, point)]
        self._add(Equation(point, self._body(*entries[0]), routes, stage))
        for part, entry in entries:
            self._complete(self._body(part, entry), entry)

    def _complete(self, entry: str, point: str | None = None) -> None:
        """Find every other point of a part, from one body of it."""
        for body, slider in walk(self.mechanism, entry, self.mechanism.driven.__contains__).items():
            points = self.mechanism.bodies[body]
            anchor = point if slider is None else next((p for p in points if p in self._known), None)
            if anchor is None and slider is not None:
                slide = self._slide(slider, body)
                start = slide.start or self.pole
                self.find(start, slider.across(body))
                self._add(Equation(slide.end, body, (Route(start, (slide,)),)))
                anchor = slide.end
            self._anchor[body] = anchor or self.pole
            if body in self.mechanism.links and body not in self.base:
                # One end is laid off from the known point, and the rest of the link follows as an image.
                link = self.mechanism.links[body]
                start = anchor if anchor in points and not link.lies_on_an_end(anchor) else link.first
                self.find(start, body)
                self.find(end := link.other(start), body)
                if end not in self._unneeded:
                    self.base[body] = start, end
            for other in points:
                self.find(other, body)
