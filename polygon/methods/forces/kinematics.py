"""The polygons that forces rest on. They are constructed on scrap paper, and only their points are drawn."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from polygon.errors import MechanismError
from polygon.kernel import Move, Point
from polygon.kernel.marks import MarkKind
from polygon.kernel.record import Answer, Diagram
from polygon.kernel.words import Pole, Symbol
from polygon.mechanism.model import Driver
from polygon.methods.polygons.method import draw_polygons
from polygon.methods.polygons.vector_diagram import VectorDiagram
from polygon.methods.polygons.virtual_velocities import virtual_velocities
from polygon.methods.position.state import SpaceDiagram


class Kinematics(NamedTuple):
    """`virtual` has the velocities when each driver moves alone."""

    results: dict[str, Any]
    answers: list[Answer]
    velocity: VectorDiagram
    acceleration: VectorDiagram
    virtual: dict[Driver, VectorDiagram]

    @property
    def moving(self) -> VectorDiagram:
        """The motion that friction opposes: the real one, or from rest that which the first driver would begin."""
        return self.velocity if self.velocity.typical else next(iter(self.virtual.values()))


def find_kinematics(space: SpaceDiagram, asks: Sequence[Symbol]) -> Kinematics:
    board, drivers, named = space.board, space.mechanism.drivers, dict(space.at)
    try:
        with board.unseen() as answers:
            results, (velocity, acceleration) = draw_polygons(space, list(asks))
            alone = len(drivers) == 1 and drivers[0].speed != 0
        with board.unseen():
            virtual = {driver: velocity if alone else _virtual(space, driver) for driver in drivers}
    except MechanismError as error:
        raise MechanismError(f"no finite effort can hold the loads, as the mechanism is locked here: {error}") from None
    space.at = named
    answers = [one._replace(diagram=space.diagram.name, measurement=None) for one in answers]
    return Kinematics(results, answers, velocity, acceleration, virtual)


def _virtual(space: SpaceDiagram, driver: Driver) -> VectorDiagram:
    """With one driver at unit speed, in its own sense, and the others held."""
    sense = -1.0 if driver.speed < 0 else float(driver.sense)
    return virtual_velocities(space, driver, sense, space.mechanism, space.plan)


class Images:
    """In the open step, a polygon's points and the images of its links, as they are or turned a quarter turn."""

    def __init__(self, polygon: VectorDiagram, diagram: Diagram, *, turned: bool) -> None:
        board, mechanism = polygon.board, polygon.mechanism
        self.polygon, self.board, self.diagram = polygon, board, diagram
        self.pole = board.point(0, 0, Pole(polygon.routes.pole))
        board.ink(MarkKind.POLE, self.pole)
        self.at: dict[str, Move[Point]] = {
            name: board.same(self.pole, Pole(name)) for name in list(mechanism.fixed)[1:]
        }
        self.at[polygon.routes.pole] = self.pole
        for name in [name for name in mechanism.carriers if name not in self.at]:
            with board.aside():
                line = (board.perpendicular if turned else board.parallel)(
                    board.rule(polygon.pole, polygon.at[name]), self.pole
                )
                size = board.measure(polygon.pole, polygon.at[name])
            self.at[name] = board.lay_off(line, size, name)
        for name, link in mechanism.links.items():
            ends = self.at[link.first], self.at[link.second]
            board.ink(MarkKind.JOIN, *ends, owner=name)
            for point in link.carried:
                board.ink(MarkKind.IMAGE, *ends, self.at[point.name], owner=name)
        for slider in mechanism.sliders:
            board.ink(MarkKind.DASHED, self.pole, self.at[slider.point], owner=slider.rider)

    def of(self, body: str, point: Move[Point]) -> Move[Point]:
        """The image of any point of a body."""
        link, space = self.polygon.mechanism.links.get(body), self.polygon.space
        if link is None or point.name in link.points:
            return self.at[str(point.name)]
        ends, images = ((at[link.first], at[link.second]) for at in (space.at, self.at))
        return self.board.similar((*ends, point), images, point.name)
