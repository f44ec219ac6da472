"""A cam and its follower, as the sheet states them."""

from polygon.kernel.words import Name, Unit, figures, joined
from polygon.methods.common.senses import turning
from polygon.problem.cam import Cam, CamStroke, Follower
from polygon.problem.text.units import DEGREES, RAD_S, RPM

_FACES = {
    "knife": "knife-edge follower",
    "flat": "flat-faced follower",
    "roller": "roller",
    "spherical": "spherical face",
}


def given_data(cam: Cam, length: Unit) -> list[object]:
    lift_unit = DEGREES if cam.follower.pivot else length
    speed = (Name("ω"), f" = {RPM.stated(cam.speed)} = {RAD_S.measured(cam.speed)} ") if cam.speed else "turning "
    return [
        f"least radius {length.stated(cam.radius)}",
        joined(_follower(cam.follower, length)),
        *(_stroke(stroke, lift_unit) for stroke in cam.strokes),
        (speed, turning(cam.sense)),
    ]


def _follower(follower: Follower, length: Unit) -> list[str]:
    face = _FACES[follower.face]
    if follower.radius and follower.face == "roller":
        face += f" of diameter {length.stated(2 * follower.radius)}"
    elif follower.radius:
        face += f" of radius {length.stated(follower.radius)}"
    parts = [face]
    if follower.pivot:
        parts.append(f"pivoted at ({', '.join(map(length.bare, follower.pivot))}) {length.symbol}")
    if follower.arm:
        parts.append(f"arm {length.stated(follower.arm)}")
    if follower.offset and follower.pivot:
        parts.append(f"offset {length.stated(follower.offset)}")
    elif follower.offset:
        parts.append(
            f"offset {length.stated(abs(follower.offset))} to the {'right' if follower.offset > 0 else 'left'}"
        )
    return parts


def _stroke(stroke: CamStroke, lift_unit: Unit) -> str:
    angle, (gaining, slowing) = DEGREES.stated(stroke.angle), stroke.ramps
    if not stroke.law:
        return f"dwell {angle}"
    words = f"{'rise' if stroke.lift > 0 else 'return'} {lift_unit.stated(abs(stroke.lift))} in {angle}, {stroke.law}"
    if stroke.law == "uniform velocity" and gaining > 0:
        words += f" with blends of {DEGREES.stated(gaining * stroke.angle)}"
    if gaining != slowing:
        words += f" that is {figures(slowing / gaining, 4, pad=False)} of the retardation"
    return words
