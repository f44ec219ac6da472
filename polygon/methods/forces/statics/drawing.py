"""The ink of a force analysis, on the space diagram and on the sides that close the polygons."""

from polygon.kernel import Board, Move, Point
from polygon.kernel.marks import MarkKind
from polygon.kernel.words import Name
from polygon.mechanism.force_order import Joint
from polygon.methods.forces.body_loads import Couple, Force, owner_of
from polygon.methods.forces.force_polygons import UnknownForce
from polygon.methods.forces.statics.equilibrium import Concurrency
from polygon.methods.forces.statics.reactions import Statics


def focus(statics: Statics, *points: str) -> None:
    statics.board.ink(MarkKind.FOCUS, *(statics.at[point] for point in points), passing=True)


def friction_angle(statics: Statics, joint: Joint, force: Force) -> None:
    """Between a guide's normal and its reaction, if that leans."""
    slider = joint.slider
    if slider and slider in statics.friction_forces and statics.loads.clean(statics.friction_forces[slider].value):
        normal = statics.guides.normal(slider)
        statics.board.ink(MarkKind.FRICTION, force.at, normal, force.line, force.size, label=Name("φ"))


def lines_of_action(board: Board, concurrency: Concurrency) -> None:
    for start in concurrency.starts:
        board.ink(MarkKind.ACTION, start, concurrency.point)


def polygon_side(board: Board, force: Force, tail: Move[Point], head: Move[Point]) -> None:
    board.ink(MarkKind.VECTOR, tail, head, label=force.symbol, owner=force.owner)


def part_along(board: Board, joint: Joint, part: UnknownForce, tail: Move[Point], head: Move[Point]) -> None:
    board.ink(MarkKind.COMPONENT, tail, head, label=part.symbol, owner=owner_of(joint.by))


def lever_arm(board: Board, pivot: Move[Point], foot: Move[Point], force: Force) -> None:
    board.ink(MarkKind.ARM, pivot, foot, force.at, label=Name("h"))


def driving_torque(board: Board, body: str, pivot: Move[Point], torque: Couple) -> None:
    board.ink(MarkKind.COUPLE, pivot, torque.size, label=torque.symbol, owner=body)


def driving_force(board: Board, force: Force) -> None:
    board.ink(MarkKind.FORCE, force.at, force.line, force.size, label=force.symbol, owner=force.owner)
