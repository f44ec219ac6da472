"""Facts of position: the [position] table, and the places that [drivers] gives."""

import math
import re
from collections.abc import Iterator, Mapping

from polygon.errors import listed, nearest, quoted
from polygon.mechanism.model import FRAME, Link, Slider
from polygon.mechanism.statement import Fact, as_key
from polygon.problem.linkage.parts import Linkage
from polygon.problem.text import quantities
from polygon.problem.text.angles import need_sense, read_angle
from polygon.problem.text.entry import POINT, Entry, spelling, two_points
from polygon.problem.text.units import DEGREES

PLACES = ("angle", "distance", "position", "x", "y")
_EXAMPLE = "BC = { angle = 0 }"


def read_position(linkage: Linkage, senses: Mapping[str, int]) -> Iterator[Fact]:
    """`senses` has the way that each link is said to turn, in which an angle from a dead centre counts."""
    for entry in linkage.entries("position", _EXAMPLE).values():
        keys = entry.table("{ angle = 60 }, { distance = 230 } or { x = 50 }")
        for key in sorted(keys.keys() & {"speed", "acceleration", "direction"}):
            raise keys[key].error(f"this table only has places. Put the {key} of {entry.key} under [drivers].")
        entry.table("", [*PLACES, "on"])
        if not keys.keys() & set(PLACES):
            raise entry.error("say what is known of it, as in { angle = 60 }, { distance = 230 } or { x = 50 }.")
        yield from places_in(linkage, entry, keys, senses)


def places_in(linkage: Linkage, entry: Entry, keys: Mapping[str, Entry], senses: Mapping[str, int]) -> Iterator[Fact]:
    for kind in [kind for kind in PLACES if kind in keys]:
        given = keys[kind]
        if given.unknown:
            continue
        if kind == "angle":
            yield _angle(linkage, entry, given, senses)
            continue
        length = (
            quantities.length(given, linkage.unit)
            if kind == "distance"
            else quantities.read(given, "length", linkage.unit)
        )
        fact = Fact(kind, entry.key, length.value, slack=length.slack, path=given.path)
        if kind == "position":
            slider = slider_named(linkage, entry, keys)
            yield fact._replace(subject=slider.name, points=(slider.point,), slider=slider)
        elif kind == "distance":
            yield fact._replace(points=_points(linkage, entry, 2, "a distance is between two points, such as AQ"))
        elif entry.key in linkage.fixed:
            raise given.error(f'{entry.key} is a fixed point. Give its coordinates under [fixed], as in [0, "?"].')
        else:
            yield fact._replace(points=_points(linkage, entry, 1, f"{kind} is a coordinate of one point, such as C"))


def _points(linkage: Linkage, entry: Entry, count: int, rule: str) -> tuple[str, ...]:
    names = re.findall(POINT, entry.key[:400])
    if "".join(names) != entry.key or len(set(names)) != len(names) or len(names) != count:
        raise entry.error(f"{rule}. {nearest(entry.key, linkage.points if count == 1 else linkage.links)}")
    return tuple(entry.point(linkage.points, "a point of the mechanism", name=name) for name in names)


def link_of_point(linkage: Linkage, point: str) -> Link | None:
    """The link that a point would stand for: a crank, if it is on one."""
    links = [link for link in linkage.links.values() if point in link.points and not link.virtual]
    return min(links, key=lambda link: not linkage.fixed.keys() & link.points, default=None)


def _angle(linkage: Linkage, entry: Entry, given: Entry, senses: Mapping[str, int]) -> Fact:
    link, in_drivers = linkage.find_link(entry.key), entry.path[0] == "drivers"
    if entry.key in linkage.points:
        if any(slider.name == entry.key for slider in linkage.sliders) and in_drivers:
            raise given.error(f"{entry.key} slides, so give its position in place of an angle.")
        raise point_for_link(linkage, entry, "has no angle")
    if len(re.findall(POINT, entry.key[:400])) == 3 and not (link and (in_drivers or link.name == entry.key)):
        return _corner(linkage, entry, given)
    angle = read_angle(given, linkage.points)
    if link and (in_drivers or not two_points(entry.key) or isinstance(angle.datum, str)):
        subject, points = link.name, (link.first, link.second)
        if not isinstance(angle.datum, str):
            linkage.note_reversal(entry, entry.key, link)
    else:
        points = _points(linkage, entry, 2, "an angle is that of a line such as BC, or at a corner such as ABC")  # type: ignore[assignment]
        subject = link.name if link and (link.first, link.second) == points else entry.key
    value = angle.value
    if isinstance(angle.datum, str):
        if link is None:
            raise given.error(f"a dead centre is a crank's, and {entry.key} is not a link.")
        if value and not angle.has_sense and link.name not in senses:
            linkage.notes.append(f"{given.where} has no sense, so it is taken anticlockwise. Add cw or ccw.")
        value *= 1 if angle.has_sense else senses.get(link.name, 1)
    elif angle.datum:
        _check_datum(linkage, given, angle.datum, points)
        if in_drivers and linkage.fixed.keys() >= set(angle.datum):
            if value and not angle.has_sense:
                linkage.notes.append(
                    f"{given.where} has no sense, so it is taken anticlockwise from {''.join(angle.datum)}."
                )
        else:
            need_sense(given, angle, "".join(angle.datum))
    either = "way" if angle.either_way else ""
    return Fact("angle", subject, value, points, None, angle.datum, either, angle.quoted_from, angle.slack, given.path)


def _check_datum(linkage: Linkage, given: Entry, datum: tuple[str, str], points: tuple[str, ...]) -> None:
    start, end = (linkage.fixed.get(point) for point in datum)
    if start and end and math.dist(start, end) == 0:
        raise given.error(f"{datum[0]} and {datum[1]} coincide, so they give no line to measure from.")
    if set(datum) == set(points):
        raise given.error("a line cannot be measured from itself. Name another line, or horizontal or vertical.")


def _corner(linkage: Linkage, entry: Entry, given: Entry) -> Fact:
    """With a sense, it is the turn from the first arm to the second. With none it may be of either hand."""
    first, corner, last = _points(linkage, entry, 3, "a corner is named by three different points, such as ABC")
    angle = quantities.read(given, "angle", DEGREES, ("cw", "ccw"))
    if not angle.sense and not 0 <= angle.value <= math.tau:
        raise given.error('the angle at a corner is from 0 to 180. For one hand only, give a sense, as in "90 deg cw".')
    value = (
        -angle.value
        if angle.sense == "cw"
        else angle.value
        if angle.sense
        else min(angle.value, math.tau - angle.value)
    )
    subject, either = (corner + last, "") if angle.sense else (entry.key, "hand")
    return Fact(
        "angle", subject, value, (corner, last), None, (corner, first), either, slack=angle.slack, path=given.path
    )


def point_for_link(linkage: Linkage, entry: Entry, fault: str) -> Exception:
    link = link_of_point(linkage, entry.key)
    cure = f" If you mean its link, write {as_key(link.name)} in place of {entry.key}." if link else ""
    return entry.error(f"{entry.key} is a point, so it {fault}.{cure}")


def sliders_named(linkage: Linkage, name: str) -> list[Slider]:
    link = linkage.find_link(name)
    return [slider for slider in linkage.sliders if slider.name == (link.name if link else name)]


def slider_named(linkage: Linkage, entry: Entry, keys: Mapping[str, Entry]) -> Slider:
    """Of a point that has two guides, the fixed one, unless `on` names the other."""
    guides = {slider.guide: slider for slider in sliders_named(linkage, entry.key)}
    if not guides and entry.key in linkage.points:
        raise entry.error(
            f"{entry.key} has no guide to have a position along. Give its x or y, or add it to [sliders]."
        )
    if not guides:
        known = [*linkage.links, *(slider.name for slider in linkage.sliders)]
        raise entry.error(f"{quoted(entry.key)} is not a slider. {nearest(entry.key, known)}")
    guide = next(iter(guides)) if len(guides) == 1 else FRAME
    if on := keys.get("on") or keys.get("relative_to"):
        guide = FRAME if spelling(on.text('"AR"')).lower() == FRAME else linkage.link(on).name
    if guide not in guides:
        raise entry.error(f"say which guide drives it: on = {listed(map(quoted, guides), 'or')}.")
    return guides[guide]
