"""The steps that draw a cam's profile by inversion, and those that check it."""

from typing import NamedTuple

from polygon.kernel.record import Diagram
from polygon.methods.cams.follower_motion import FollowerMotion
from polygon.methods.cams.profile import (
    CamProfile,
    FaceWidth,
    LeastCurvature,
    PressurePeak,
    face_width,
    least_curvature,
    pressure_peak,
)
from polygon.methods.cams.profile_drawing import ProfileDrawing
from polygon.methods.cams.profile_narration import ProfileNarration, undercut_note


class ProfileChecks(NamedTuple):
    """Each is found only where it means something. The pressure angles go by their strokes' letters."""

    face: FaceWidth | None
    pressure: dict[str, PressurePeak]
    curvature: LeastCurvature | None
    notes: list[str]


def _diagram(motion: FollowerMotion) -> Diagram:
    return Diagram("cam", "Cam profile", motion.units.length, real=True, tied=True, details=False)


def draw_profile(profile: CamProfile) -> None:
    motion, board, follower = profile.motion, profile.motion.board, profile.motion.cam.follower
    diagram, draw, say = _diagram(motion), ProfileDrawing(profile), ProfileNarration(motion)
    with board.step_in(diagram):
        centre = draw.circles()
        say.circles(centre)
    with board.step_in(diagram, ["follower"]):
        lowest = motion.inversion.position(turn=board.given(0.0), lift=board.given(0.0), slope=board.given(0.0))
        draw.whole_follower(lowest)
        say.inversion_begun()
    for stroke in motion.strokes:
        with board.step_in(diagram):
            for number, position in profile.positions[stroke.letter].items():
                draw.division(number, position)
            say.divisions(stroke)
        with board.step_in(diagram):
            for number, position in profile.positions[stroke.letter].items():
                draw.lift(number, position)
            say.lifts(stroke)
    if follower.radius:
        with board.step_in(diagram):
            draw.pitch_curve()
            say.pitch_curve()
    if follower.face != "knife":
        positions = [position for own in profile.positions.values() for position in own.values()]
        with board.step_in(diagram):
            for position in positions:
                draw.face(position)
            say.faces()
        with board.step_in(diagram):
            # The middle of the first stroke.
            example = positions[len(motion.strokes[0].divisions) // 2]
            draw.contacts(positions, example)
            say.contacts(example)
    with board.step_in(diagram, ["cam"]):
        draw.outline()
        say.outline()


def check_profile(profile: CamProfile) -> ProfileChecks:
    """The width of a flat face, the pressure angle, and either the undercuts or the least radius of curvature."""
    motion, board, follower = profile.motion, profile.motion.board, profile.motion.cam.follower
    diagram, draw, say = _diagram(motion), ProfileDrawing(profile), ProfileNarration(motion)
    face, peaks, curvature, notes = None, [], None, []
    if motion.inversion.flat:
        face = face_width(motion)
        with board.step_in(diagram):
            draw.face_width(face)
            say.face_width(face)
    if not motion.inversion.flat or (follower.pivot and follower.offset):
        peaks = [pressure_peak(motion, stroke) for stroke in motion.strokes]
        with board.step_in(diagram):
            draw.pressure_angle(max(peaks, key=lambda peak: peak.angle.value))
            say.pressure_angles(peaks)
    if profile.undercuts:
        notes.append(undercut_note(profile))
        with board.step_in(diagram, ["fault"]):
            draw.undercuts()
            say.undercuts(profile.undercuts)
    elif motion.is_smooth:
        curvature = least_curvature(motion)
        say.least_curvature(curvature)
    return ProfileChecks(face, {peak.stroke.letter: peak for peak in peaks}, curvature, notes)
