"""Free-body diagrams: each body apart from the rest, with all that acts on it."""

from collections.abc import Sequence

from polygon.kernel import Move, Point
from polygon.kernel.marks import MarkKind
from polygon.kernel.record import Diagram
from polygon.kernel.words import series
from polygon.methods.common.points_at_infinity import place
from polygon.methods.forces.body_loads import BodyLoads
from polygon.methods.forces.force_polygons import corners, packed

# The room between two bodies, for their arrows, as a share of the largest.
_GAP = 1.0
_KINDS = {2: "a two-force member", 3: "a three-force member", 4: "a four-force member"}


class FreeBodies:
    def __init__(self, loads: BodyLoads) -> None:
        self.loads, self.board, self.space = loads, loads.board, loads.space
        self.diagram = Diagram("bodies", "Free bodies", loads.space.units.length)
        bodies, boxes = list(loads.numbers)[1:], []
        for body in bodies:
            points = [*loads.mechanism.bodies[body], *(slider.point for slider in loads.mechanism.sliders_of[body])]
            boxes.append(
                corners(
                    [*(place(self.space.at[point]) for point in points), *(place(one.at) for one in loads.forces[body])]
                )
            )
        gap = _GAP * max([abs(high - low) for low, high in boxes] + [self.space.size / 2])
        self.shifts = dict(zip(bodies, packed(boxes, gap, 2.2), strict=True))

    def draw(self, bodies: Sequence[str]) -> None:
        with self.board.step_in(self.diagram, bodies):
            for body in bodies:
                self._draw(body)

    def _draw(self, body: str) -> None:
        loads, board, at, copies = self.loads, self.board, self.space.at, dict[complex, Move[Point]]()

        def copy(point: Move[Point]) -> Move[Point]:
            if (where := place(point) + self.shifts[body]) not in copies:
                copies[where] = board.point(where.real, where.imag, point.name)
            return copies[where]

        own = [copy(at[name]) for name in loads.mechanism.bodies[body]]
        forces, couples = loads.forces[body], loads.couples[body]
        if link := loads.mechanism.links.get(body):
            board.ink(MarkKind.EQUIVALENT if link.virtual else MarkKind.BAR, *own[:2], owner=body)
            for point in own[2:]:
                board.ink(MarkKind.PLATE, *own[:2], point, owner=body)
        for slider in loads.mechanism.sliders_of[body]:
            if slider.rider == body and slider.is_block:
                board.ink(MarkKind.BLOCK, own[0], self.space.guides[slider], owner=body)
            elif slider.guide == body:
                point = copy(at[slider.point])
                board.ink(MarkKind.CHORD, min(own, key=lambda end: abs(place(end) - place(point))), point, owner=body)
        for name, point in zip(loads.mechanism.bodies[body], own, strict=True):
            if len(loads.mechanism.carriers[name]) > 1:
                board.ink(MarkKind.PIN, point)
        board.ink(MarkKind.NUMBER, *own[:2], label=str(loads.numbers[body]), owner=body)
        for force in forces:
            if force.at.name is None:
                board.ink(MarkKind.DASHED, copy(force.at.parents[0].parents[0]), copy(force.at))
            board.ink(MarkKind.FORCE, copy(force.at), force.line, force.size, label=force.symbol)
        for couple in couples:
            board.ink(MarkKind.COUPLE, own[0], couple.size, label=couple.symbol)
        kind = "" if couples else _KINDS.get(len(forces), "")
        held = (
            ("held by ", series([one.symbol for one in forces] + [one.symbol for one in couples]))
            if forces or couples
            else "unloaded"
        )
        board.say(
            "Drawn free, {link} is {kind}{held}.", link=loads.links([body]), kind=f"{kind}, " if kind else "", held=held
        )
