"""A cam's results as data, and its profile as a file of points."""

from polygon.methods.cams.profile import CamProfile
from polygon.methods.cams.profile_steps import ProfileChecks
from polygon.methods.cams.rate_diagrams import StrokePeaks
from polygon.methods.common.result import Product


def cam_results(profile: CamProfile, peaks: StrokePeaks, checks: ProfileChecks) -> dict[str, object]:
    strokes = []
    for divided in profile.motion.strokes:
        pressure = checks.pressure.get(divided.letter)
        strokes.append(
            {
                "start": divided.stroke.start,
                "angle": divided.stroke.angle,
                "lift": divided.stroke.lift,
                "pressure_angle": pressure.angle if pressure else 0.0,
                "pressure_angle_at": pressure.turn if pressure else None,
                **peaks[divided.letter],
            }
        )
    return {
        "strokes": strokes,
        "face_width": checks.face.width if checks.face else None,
        "least_curvature_radius": checks.curvature.radius if checks.curvature else None,
        "undercut": [list(undercut.turns) for undercut in profile.undercuts],
        "profile": [list(point) for point in profile.outline],
    }


def profile_file(profile: CamProfile) -> Product:
    unit = profile.motion.units.length
    rows = (f"{point.x / unit.size:.6f},{point.y / unit.size:.6f}\n" for point in profile.outline)
    return Product("The profile's points", "".join([f"x ({unit.symbol}),y ({unit.symbol})\n", *rows]))
