"""Disc cams: the displacement diagram, and the profile that gives it."""

from polygon.kernel import Board
from polygon.kernel.words import Name, figures, joined
from polygon.methods.cams.displacement_diagram import DisplacementDiagram
from polygon.methods.cams.inversion import Inversion
from polygon.methods.cams.profile import Profile
from polygon.methods.common.result import Product, Request, WorkedSolution, with_asks
from polygon.methods.common.senses import turning
from polygon.problem import Problem
from polygon.problem.cam import Cam
from polygon.problem.text.units import DEGREES, RAD_S, RPM, Units

_FACES = {
    "knife": "knife-edge follower",
    "flat": "flat-faced follower",
    "roller": "roller",
    "spherical": "spherical face",
}


def _state(board: Board, cam: Cam, units: Units) -> None:
    length, follower = units.length, cam.follower
    parts = [_FACES[follower.face]]
    if follower.radius:
        parts[0] += (
            f" of diameter {length.stated(2 * follower.radius)}"
            if follower.face == "roller"
            else f" of radius {length.stated(follower.radius)}"
        )
    if follower.pivot:
        parts.append(f"pivoted at ({', '.join(map(length.bare, follower.pivot))}) {length.symbol}")
    if follower.arm:
        parts.append(f"arm {length.stated(follower.arm)}")
    if follower.offset:
        side = "" if follower.pivot else " to the right" if follower.offset > 0 else " to the left"
        parts.append(f"offset {length.stated(follower.offset if follower.pivot else abs(follower.offset))}{side}")
    board.data += [f"least radius {length.stated(cam.radius)}", joined(parts)]
    for one in cam.strokes:
        lift = (DEGREES if follower.pivot else length).stated(abs(one.lift))
        what = f"{'rise' if one.lift > 0 else 'return'} {lift} in" if one.law else "dwell"
        gaining, slowing = one.ramps
        more = f" with blends of {DEGREES.stated(gaining * one.angle)}" * (
            one.law == "uniform velocity" and gaining > 0
        )
        more += f" that is {figures(slowing / gaining, 4, pad=False)} of the retardation" if gaining != slowing else ""
        board.data.append(f"{what} {DEGREES.stated(one.angle)}{f', {one.law}' * bool(one.law)}{more}")
    speed = (Name("ω"), f" = {RPM.stated(cam.speed)} = {RAD_S.measured(cam.speed)} ") if cam.speed else "turning "
    board.data.append((speed, turning(cam.sense)))


def construct(problem: Problem, request: Request) -> WorkedSolution:
    board, cam, unit = Board(problem.title), problem.subject, problem.units.length
    _state(board, cam, problem.units)
    inversion = Inversion(board, cam, unit)
    motion = DisplacementDiagram(board, inversion, problem.units)
    profile = Profile(board, inversion, motion)
    motion.draw()
    profile.draw()
    strokes = [
        {
            "start": one.stroke.start,
            "angle": one.stroke.angle,
            "lift": one.stroke.lift,
            "pressure_angle": 0.0,
            "pressure_angle_at": None,
        }
        | motion.peaks[one.letter]
        for one in motion.travels
    ]
    results = {
        "strokes": strokes,
        **profile.results,
        "undercut": [list(one.turns) for one in profile.undercuts],
        "profile": [list(point) for point in profile.outline],
    }
    rows = (f"{x / unit.size:.6f},{y / unit.size:.6f}\n" for x, y in profile.outline)
    table = Product("The profile's points", "".join([f"x ({unit.symbol}),y ({unit.symbol})\n", *rows]))
    return with_asks(WorkedSolution(board, results, profile.notes, products={".csv": table}), problem.asks)
