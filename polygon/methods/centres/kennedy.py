"""Finding the centres: by inspection, by Kennedy's theorem, and where that stalls, from the velocity polygon."""

import heapq
import math
from functools import cached_property
from itertools import combinations
from typing import NamedTuple

from polygon.kernel import Line, Move, Point
from polygon.kernel.marks import MarkKind
from polygon.kernel.record import Answer
from polygon.kernel.words import Name, OnPaper, Phrase, Span, figures, phrase, series
from polygon.mechanism.model import FRAME
from polygon.methods.centres.circle_diagram import TOPIC, CircleDiagram, Pair, pair
from polygon.methods.common.points_at_infinity import Plane, Spot, Triple, at_infinity, finite, place, product, way
from polygon.methods.common.senses import guide_name
from polygon.methods.polygons.steps import draw_polygon
from polygon.methods.polygons.vector_equations import VectorEquations
from polygon.methods.polygons.velocity import VelocityPolygon
from polygon.methods.position.contacts import touching_point

# A crossing may magnify rounding this many times before it counts as none.
_WORST = 3e4
# How many triangles are weighed for one centre.
_MOST_LINES = 6
_SAME = 1e-12


class CentreSource(NamedTuple):
    """How a centre is found: through the third links of two triangles, or of one whose known centres coincide,
    or with none, from the velocity polygon."""

    links: Pair
    through: tuple[int, ...]

    @property
    def rests_on(self) -> list[Pair]:
        return [pair(link, third) for third in self.through for link in self.links]


class Centres:
    """`at` holds None for two links that have no relative motion, and so no one centre."""

    def __init__(self, circle_diagram: CircleDiagram) -> None:
        self.circle_diagram, self.space, self.board = circle_diagram, circle_diagram.space, circle_diagram.board
        self.plane = Plane(self.space)
        self.at: dict[Pair, Spot | None] = {}
        self.findings: list[CentreSource] = []
        self.primary: list[Pair] = []

    def inspect(self) -> None:
        board, space, circle_diagram, mechanism = self.board, self.space, self.circle_diagram, self.space.mechanism
        pins = {
            pair(*(circle_diagram.numbers[body] for body in bodies)): point
            for point, carriers in mechanism.carriers.items()
            for bodies in combinations(carriers, 2)
        }
        if pairs := sorted(pins):
            with board.step_in(space.diagram):
                for links in pairs:
                    self._keep(links, board.same(space.at[pins[links]], circle_diagram.name(links)), primary=True)
                    board.ink(MarkKind.FOCUS, space.at[pins[links]], passing=True)
                where = series((circle_diagram.name(links), " is at ", Name(pins[links])) for links in pairs)
                board.say(
                    "Find the primary centres by inspection. Pinned links turn about their pin, so {where}.",
                    where=where,
                )
                board.say("Those of the frame are fixed, and the others are permanent.")
        for slider in mechanism.sliders:
            links = pair(circle_diagram.numbers[slider.rider], circle_diagram.numbers[slider.guide])
            with board.step_in(space.diagram, [slider.rider]):
                with board.aside():
                    normal = board.perpendicular(space.guides[slider], space.at[slider.point])
                self._keep(links, normal, primary=True)
                board.say(
                    "{rider} slides straight along {guide}, so the primary centre {centre} is at infinity, square to "
                    "it.",
                    rider=circle_diagram.link(circle_diagram.numbers[slider.rider]),
                    guide=guide_name(slider),
                    centre=circle_diagram.name(links),
                )

        for contact in mechanism.contacts:
            other = contact.second.body if contact.second else contact.flat
            if (
                contact.rolls
                and (links := pair(circle_diagram.numbers[contact.first.body], circle_diagram.numbers[other]))
                not in self.at
            ):
                with board.step_in(space.diagram, [contact.first.body, other]):
                    self._keep(
                        links, board.same(touching_point(space, contact), circle_diagram.name(links)), primary=True
                    )
                    board.say(
                        "Rolling surfaces do not slip, so the primary centre {centre} is their point of contact.",
                        centre=circle_diagram.name(links),
                    )

    def _keep(self, links: Pair, spot: Spot | None, *, primary: bool = False) -> None:
        self.at[links], name = spot, self.circle_diagram.name(links)
        self.circle_diagram.record(links, primary=primary)
        if at_infinity(spot):
            self.board.ink(MarkKind.INFINITY, spot, label=(name, " at ∞"))
        if primary:
            self.primary.append(links)
            return
        unit, where = self.space.units.length, "anywhere, as its links move as one"
        if finite(spot):
            x, y = (figures(x / unit.size) if abs(x) > 1e-9 * self.plane.size else "0" for x in spot.value)
            where = f"({x}, {y})\u00a0{unit.symbol}"
            self.board.ink(MarkKind.FOCUS, spot, passing=True)
        elif at_infinity(spot):
            where = (
                f"at infinity, along {round(math.degrees(math.atan2(way(spot).imag, way(spot).real)), 1) % 180:.1f}°"
            )
        self.board.answers.append(Answer(self.space.diagram.name, ("centre ", name), where, topic=TOPIC))

    def locate(self, finding: CentreSource) -> None:
        self.findings.append(finding)
        board, circle_diagram, links = self.board, self.circle_diagram, finding.links
        if not finding.through:
            self._from_polygon(links)
            return
        with board.step_in(self.space.diagram, [circle_diagram.bodies[link] for link in links]):
            sides = [[pair(link, third) for link in links] for third in finding.through]
            spots = [[spot for side in known if (spot := self.at[side])] for known in sides]
            for third in finding.through:
                circle_diagram.show(links, third)
            name, triangles = (
                circle_diagram.name(links),
                series(circle_diagram.digits(*sorted((*links, k))) for k in finding.through),
            )
            if len(spots) == 1:
                centre: Spot = board.same(spots[0][0], name) if finite(spots[0][0]) else spots[0][0]
                text = (
                    "In the triangle {triangles}, {known} coincide. All three links turn about that point, so it is "
                    "{name} too."
                )
                board.say(text, triangles=triangles, known=series(map(circle_diagram.name, sides[0])), name=name)
            else:
                lines = [self.plane.join(*known) for known in spots]
                centre = self.plane.cross(lines[0], lines[1], name)
                board.say(
                    "In the circle diagram, the line {links} closes the triangles {triangles}. By Kennedy's theorem, "
                    "the three centres of any three links are in line. So {name} is on {first}, and on {second}.",
                    links=circle_diagram.digits(*links),
                    triangles=triangles,
                    name=name,
                    first=self._line(*sides[0]),
                    second=self._line(*sides[1]),
                )
                ending = "Mark it where they cross." if finite(centre) else "It is at infinity, along that line."
                board.say("They are parallel, so it is at infinity." if all(lines) and at_infinity(centre) else ending)
            self._keep(links, centre)

    def _line(self, *sides: Pair) -> Phrase:
        near, far = sorted(sides, key=lambda side: not finite(self.at[side]))
        text = "the line through {near} and {far}" if finite(self.at[far]) else "the line through {near} towards {far}"
        text = text if finite(self.at[near]) else "the line at infinity, with {near} and {far}"
        return phrase(text, near=self.circle_diagram.name(near), far=self.circle_diagram.name(far))

    @cached_property
    def _polygon(self) -> VelocityPolygon:
        polygon, answers = (
            VelocityPolygon(self.space, VectorEquations(self.space.mechanism, self.space.plan)),
            self.board.answers,
        )
        count = len(answers)
        draw_polygon(polygon)
        del answers[count:]
        return polygon

    def polygon(self, why: Phrase) -> VelocityPolygon:
        """The velocity polygon. The first time, it is drawn after a step that says why."""
        if "_polygon" not in vars(self):
            with self.board.step_in(self.space.diagram):
                self.board.say("{why} Draw the velocity polygon, to go on from there.", why=why)
        return self._polygon

    def _from_polygon(self, links: Pair) -> None:
        board, space, circle_diagram = self.board, self.space, self.circle_diagram
        why = (
            "Kennedy's theorem stalls here: no two triangles in the circle diagram give lines that cross at a "
            "missing centre."
        )
        if len(space.mechanism.drivers) > 1:
            why += " With several drivers, some centres depend on their speeds."
        polygon, name = self.polygon(phrase(why)), circle_diagram.name(links)
        base, body = (circle_diagram.bodies[link] for link in links)
        with board.step_in(space.diagram, [base, body]):
            with board.aside():
                images = {point: (self.image(base, point), polygon.at[point]) for point in space.mechanism.bodies[body]}
                point = max(images, key=lambda point: abs(place(images[point][1]) - place(images[point][0])))
                speed, path = board.measure(*images[point]), board.rule(*images[point])
                spin = board.calculate(lambda a, b: b - a, polygon.spin_of(base), polygon.spin_of(body))
            board.ink(MarkKind.FOCUS, *images[point], passing=True, diagram=polygon.diagram.name)
            moving, turning = polygon.clean(speed.value), polygon.clean(spin.value * space.size)
            board.say(
                "Take {name} from the polygon. Relative to {base}, {body} turns at {spin} and its point {point} "
                "moves at {speed}.",
                name=name,
                base=circle_diagram.link(links[0]),
                body=circle_diagram.link(links[1]),
                spin=polygon.angular_unit.measured(abs(spin.value) if turning else 0),
                point=Name(point),
                speed=polygon.unit.measured(moving),
            )
            spot: Spot | None = None
            if turning:
                radius = board.calculate(lambda v, omega: v / omega, speed, spin)
                spot = board.lay_off(board.perpendicular(path, space.at[point]), radius, name)
                text = (
                    "So mark {span} square to that velocity, as long as the speed over the angular speed: {paper} on "
                    "paper."
                )
                paper = OnPaper(abs(radius.value) if moving else 0.0, space.diagram.name)
                board.say(text, span=Span(space.at[point], spot), paper=paper)
            elif moving:
                spot = board.perpendicular(path, space.at[point])
                board.say("So the centre is at infinity, square to that velocity.")
            else:
                board.say("They move as one, so any point would do for their centre.")
            self._keep(links, spot)

    def image(self, body: str, point: str) -> Move[Point]:
        """In the velocity polygon, the point of a body that lies under a point of the mechanism."""
        board, polygon, at = self.board, self._polygon, self.space.at
        if body == FRAME:
            return polygon.pole
        anchor = self.space.mechanism.bodies[body][0]
        speed = board.calculate(lambda omega, r: omega * r, polygon.spin_of(body), board.measure(at[anchor], at[point]))
        arm: Move[Line] = board.rule(at[anchor], at[point])
        return board.lay_off(board.perpendicular(arm, polygon.at[anchor]), speed)


class KennedySearch:
    """Chooses each next centre, and its triangles, by how well their lines cross. Those of the frame come first."""

    def __init__(self, centres: Centres) -> None:
        self.centres = centres
        self._known: dict[int, dict[int, tuple[Triple, float]]] = {link: {} for link in centres.circle_diagram.bodies}
        self._lines: dict[Pair, list[tuple[int, Triple, float]]] = {}
        self._queue: list[tuple[tuple[bool, bool, float], CentreSource, float]] = []
        for links in centres.at:
            self._learn(links, 1.0)

    def run(self, wanted: list[Pair]) -> None:
        for missing in wanted:
            while missing not in self.centres.at:
                _, finding, error = (
                    heapq.heappop(self._queue) if self._queue else (None, CentreSource(missing, ()), 1.0)
                )
                if finding.links not in self.centres.at:
                    self.centres.locate(finding)
                    self._learn(finding.links, error)

    def _learn(self, links: Pair, error: float) -> None:
        if (spot := self.centres.at[links]) is None:
            return
        triple = self.centres.plane.triple(spot)
        for link, third in (links, links[::-1]):
            for other, (known, known_error) in self._known[third].items():
                if other != link and pair(link, other) not in self.centres.at:
                    self._offer(pair(link, other), third, *product(triple, known), max(error, known_error))
            self._known[link][third] = triple, error

    def _offer(self, links: Pair, third: int, line: Triple, apart: float, error: float) -> None:
        if apart < _SAME:
            heapq.heappush(self._queue, ((True, links[0] > 1, 0.0), CentreSource(links, (third,)), error))
        lines = self._lines.setdefault(links, [])
        if error > _WORST * apart or len(lines) == _MOST_LINES:
            return
        for earlier, other, other_error in lines:
            worse, crossing = max(error / apart, other_error), product(line, other)[1]
            if worse < _WORST * crossing:
                finding = CentreSource(links, tuple(sorted((earlier, third))))
                heapq.heappush(
                    self._queue, ((False, links[0] > 1, round(worse / crossing, 6)), finding, worse / crossing)
                )
        lines.append((third, line, error / apart))
