"""The keys that place a straight guide, for a slider or for the flat that a circle touches."""

import cmath
from collections.abc import Mapping

from polygon.mechanism.model import FRAME, Coordinates, Link, Slider
from polygon.problem.linkage.parts import Linkage, coordinates
from polygon.problem.text.angles import read_angle
from polygon.problem.text.entry import Entry, spelling, two_points


def read_guide(linkage: Linkage, entry: Entry, name: str, link: Link | None) -> Slider:
    keys = entry.table(
        '{ through = "O", angle = 0 }', ("on", "through", "along", "angle", "offset", "coincident", "friction")
    )
    on_frame = "on" not in keys or str(keys["on"].value).strip().lower() == FRAME
    guide = None if on_frame else linkage.link(keys["on"])
    carrier, points = (guide.name, guide.points) if guide else ("the frame", tuple(linkage.fixed))
    if name in points or name == carrier:
        raise entry.error(f"{name} belongs to {carrier}, so it cannot slide on it. Name the guide's link with 'on'.")
    through: str | Coordinates = guide.first if guide else (0.0, 0.0)
    along = _line_of(linkage, keys, guide) if "along" in keys else None
    through = along[0] if along else through
    if "through" in keys and (guide or (isinstance(keys["through"].value, str) and not keys["through"].unknown)):
        through = keys["through"].point(points, f"a point of {carrier}")
    elif "through" in keys:
        through = coordinates(keys["through"], linkage.unit, sought=not linkage.pose)
    angle = linkage.sought(keys.get("angle"), linkage.angle if guide else lambda one: read_angle(one).value)
    if along:
        start, end = (guide.local(point) if guide else complex(*linkage.fixed[point]) for point in along)
        if not abs(end - start) > 0:
            raise keys["along"].error(f"{along[0]} and {along[1]} must have known places on {carrier}, and be apart.")
        angle = cmath.phase(end - start)
    elif guide:
        _note_guide(linkage, entry, keys, guide)
    coincident = None
    if "coincident" in keys:
        coincident = keys["coincident"].new_point(spelling(keys["coincident"].text('"Q"')))
        taken = [*linkage.points, *linkage.entries("sliders", ""), *(slider.coincident for slider in linkage.sliders)]
        if coincident in taken:
            raise keys["coincident"].error(f"{coincident} already names a point. Use another letter.")
    return Slider(
        name,
        rider=name if link else f"block {name}",
        point=link.first if link else name,
        guide=guide.name if guide else FRAME,
        through=through,
        angle=angle,
        offset=linkage.sought(keys.get("offset"), linkage.distance),
        coincident=coincident,
        along=along,
    )


def _line_of(linkage: Linkage, keys: Mapping[str, Entry], guide: Link | None) -> tuple[str, str]:
    """The two points that a guide lies along."""
    entry = keys["along"]
    if "angle" in keys:
        raise keys["angle"].error("along already gives the guide its direction. Remove one of the two.")
    if (pair := two_points(entry.text('"DE"'))) is None:
        raise entry.error('this should be two points, such as "DE".')
    points, of = (guide.points, f"a point of {guide.name}") if guide else (tuple(linkage.fixed), "a fixed point")
    return entry.point(points, of, name=pair[0]), entry.point(points, of, name=pair[1])


def _note_guide(linkage: Linkage, entry: Entry, keys: Mapping[str, Entry], guide: Link) -> None:
    """A link that is listed by all its points goes by any two, but a guide on it lies along the first two."""
    written = spelling(str(keys["on"].value))
    pair = two_points(written)
    if pair and set(pair) != {guide.first, guide.second} and "angle" not in keys:
        linkage.notes.append(
            f"{entry.where}: {written} is part of the link {guide.name}, so the guide is laid parallel to "
            f'{guide.span}. For a guide along {written}, write on = "{guide.name}", along = "{written}".'
        )
    elif keys.keys() & {"angle", "offset"}:
        linkage.note_reversal(entry, written, guide)
