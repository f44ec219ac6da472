"""Higher pairs: the [contacts], [rolling] and [gears] tables, and a slider's circular slot.

Each gets its equivalent link or block, unless the mechanism already keeps the two surfaces together.
"""

import cmath
from collections.abc import Mapping

from polygon.mechanism.model import FRAME, Contact, Link, Round, Slider
from polygon.problem.linkage.guides import read_guide
from polygon.problem.linkage.parts import Linkage
from polygon.problem.text import quantities
from polygon.problem.text.entry import Entry

_KINDS = {"contacts": "sliding", "rolling": "rolling", "gears": "gears"}
_CIRCLE = '{ on = "OK", centre = "K", radius = 40 }'
_FLAT = ("on", "through", "along", "angle", "offset")


def read_contacts(linkage: Linkage) -> None:
    sideless = []
    for table, kind in _KINDS.items():
        for entry in linkage.entries(table, f"[{table}.name] and the keys first and second").values():
            if entry.key in ("first", "second", "phase", "side", "inside"):
                raise linkage.tables[table].error(f"each pair needs a name of its own. Head it [{table}.pair].")
            keys = entry.table(
                f"first = {_CIRCLE}", ("first", "second", "inside", "side", *(["phase"] if kind != "sliding" else []))
            )
            surfaces = [entry.need(keys, key, _CIRCLE) for key in ("first", "second")]
            circles = [one for one in surfaces if one.table(_CIRCLE).keys() & {"centre", "center", "radius", "teeth"}]
            if not circles:
                raise entry.error(f"one of the two must be a circle, such as {_CIRCLE}. Two flats are a slider.")
            first, *others = (_circle(linkage, one) for one in circles)
            contact = Contact(
                entry.key, kind, first, None, FRAME, phase=linkage.sought(keys.get("phase"), linkage.angle)
            )
            if others:
                linkage.contacts.append(_on_circle(linkage, entry, keys, contact._replace(second=others[0])))
            else:
                flat = next(one for one in surfaces if one not in circles)
                linkage.contacts.append(_on_flat(linkage, entry, keys, contact, flat))
            if contact.rolls and "phase" not in keys:
                linkage.unphased.append(linkage.contacts[-1])
            if not others and "side" not in keys:
                sideless.append(len(linkage.contacts) - 1)
    for index in sideless:
        _take_other_side(linkage, index)


def _take_other_side(linkage: Linkage, index: int) -> None:
    """A circle is on the right of a flat if only that puts its centre on the line that another guide keeps it on."""
    contact = linkage.contacts[index]
    guide = contact.carrier
    if not isinstance(guide, Slider) or not guide.virtual:
        return
    other = guide._replace(offset=guide.offset - 2 * contact.first.radius)
    for rival in [one for one in linkage.sliders if one.point == guide.point and one.key != guide.key]:
        if _same_line(linkage, other, rival):
            linkage.sliders[linkage.sliders.index(guide)] = other
            linkage.contacts[index] = contact._replace(carrier=other, side=-1)
            linkage.unphased[:] = [linkage.contacts[index] if one == contact else one for one in linkage.unphased]
            return


def _same_line(linkage: Linkage, first: Slider, second: Slider) -> bool:
    one, other = _fixed_line(linkage, first), _fixed_line(linkage, second)
    if one is None or other is None:
        return False
    return abs((other[1] / one[1]).imag) < 1e-9 and abs(((other[0] - one[0]) / one[1]).imag) < 1e-9


def _fixed_line(linkage: Linkage, guide: Slider) -> tuple[complex, complex] | None:
    """A point and the direction of a guide that is on the frame, or runs with a rack that slides on the frame."""
    way, through = cmath.rect(1, guide.angle), guide.through
    if guide.guide == FRAME:
        return complex(
            *(linkage.fixed[through] if isinstance(through, str) else through)
        ) + guide.offset * way * 1j, way
    own = next((one for one in linkage.sliders if one.rider == guide.guide and one.guide == FRAME), None)
    rack = own and _fixed_line(linkage, own)
    if not rack or abs(way.imag) > 1e-9 or not isinstance(through, str):
        return None
    return rack[0] + rack[1] * (linkage.links[guide.guide].local(through) + guide.offset * way * 1j), rack[1] * way


def read_slot(linkage: Linkage, entry: Entry, pin: str) -> None:
    """A pin in a circular slot is a point that touches the inside of a circle."""
    slot = _circle(linkage, entry)
    if not slot.radius or pin in _points(linkage, slot.body):
        raise entry.error(
            f"a circular slot needs a radius, and {pin} must not be a point of the link that it is cut in."
        )
    carrier = _equivalent(linkage, entry, slot.centre, pin, slot.radius)
    linkage.contacts.append(Contact(pin, "slot", Round(carrier, pin, 0.0), slot, carrier, -1))


def _points(linkage: Linkage, body: str) -> tuple[str, ...]:
    return tuple(linkage.fixed) if body == FRAME else linkage.links[body].points


def _body(linkage: Linkage, keys: Mapping[str, Entry]) -> str:
    return (
        FRAME if "on" not in keys or str(keys["on"].value).strip().lower() == FRAME else linkage.link(keys["on"]).name
    )


def _circle(linkage: Linkage, entry: Entry) -> Round:
    keys = entry.table(_CIRCLE, ("on", "centre", "center", "radius", "teeth"))
    body = _body(linkage, keys)
    centre = keys.get("center") or entry.need(keys, "centre", '"K"')
    if not isinstance(centre.value, str):
        raise centre.error('name the centre as a point, such as "K", and give its place under [fixed] or [points].')
    name = centre.point(_points(linkage, body), f"a point of {'the frame' if body == FRAME else body}")
    teeth = keys["teeth"].value if "teeth" in keys else 0
    if isinstance(teeth, bool) or not isinstance(teeth, int) or not ("teeth" not in keys or 0 < teeth < 100_000):
        raise keys["teeth"].error("this should be a whole number above zero, such as 24.")
    if teeth and "radius" not in keys:
        return Round(body, name, 0.0, teeth)
    return Round(body, name, quantities.length(entry.need(keys, "radius", "40"), linkage.unit).value, teeth)


def _equivalent(linkage: Linkage, entry: Entry, first: str, second: str, length: float) -> str:
    if linkage.find_link(first + second):
        raise entry.error(f"the link {first}{second} already holds these two at one distance. Remove it.")
    linkage.links[first + second] = Link(first + second, first, second, length, virtual=True)
    return first + second


def _on_circle(linkage: Linkage, entry: Entry, keys: Mapping[str, Entry], contact: Contact) -> Contact:
    first, second = contact.first, contact.second
    assert second is not None
    if "side" in keys:
        raise keys["side"].error("this is for a circle on a flat. For one circle within another, put inside = true.")
    if "inside" in keys and not isinstance(keys["inside"].value, bool):
        raise keys["inside"].error("this should be true or false, with no quotes.")
    if first.body == second.body or first.centre == second.centre:
        raise entry.error("the two circles must be on different links, and have different centres.")
    side = -1 if "inside" in keys and keys["inside"].value else 1
    by_teeth = not (first.radius and second.radius)
    sizes = (first.teeth, second.teeth) if by_teeth else (first.radius, second.radius)
    if not all(sizes) or sizes[0] + side * sizes[1] == 0:
        raise entry.error("give both a radius, or both their teeth. One that is inside another must be smaller.")
    holders = [body for body in (FRAME, *linkage.links) if {first.centre, second.centre} <= set(_points(linkage, body))]
    if holders and contact.kind == "sliding":
        raise entry.error(
            f"{holders[0]} holds the two centres at one distance, so this contact moves nothing. Do they roll?"
        )
    if not holders and by_teeth:
        raise entry.error(
            "no link holds the two centres, so the teeth do not settle their distance. Give each a radius."
        )
    reach = abs(first.radius + side * second.radius)
    carrier = holders[0] if holders else _equivalent(linkage, entry, first.centre, second.centre, reach)
    return contact._replace(carrier=carrier, side=side)


def _side_of_track(linkage: Linkage, flat: Entry, guide: Slider) -> int:
    """Which side of a fixed flat the guide of a wheel's axle lies on, if the flat's place is given."""
    if not flat.table("").keys() & {"through", "offset"}:
        return 0
    track = read_guide(linkage, flat, guide.name, None)
    first, second = _fixed_line(linkage, track), _fixed_line(linkage, guide)
    height = ((second[0] - first[0]) / second[1]).imag if first and second else 0.0
    return 0 if abs(height) < 1e-9 else 1 if height > 0 else -1


def _on_flat(linkage: Linkage, entry: Entry, keys: Mapping[str, Entry], contact: Contact, flat: Entry) -> Contact:
    circle, body = contact.first, _body(linkage, flat.table('{ on = "YC", angle = 90 }', _FLAT))
    if "inside" in keys:
        raise keys["inside"].error(
            'this is for two circles. For a flat, say side = "left" or "right" of its direction.'
        )
    if not circle.radius or body == circle.body:
        raise entry.error("the circle needs a radius, and the flat must be on another link.")
    side = 1 if "side" not in keys or keys["side"].word(("left", "right")) == "left" else -1

    def carries(one: Slider, other: str) -> bool:
        return (
            one.point == circle.centre
            if other == one.rider and one.is_block
            else circle.centre in _points(linkage, other)
        )

    guides = [one for one in linkage.sliders if body in (one.rider, one.guide) and carries(one, one.across(body))]
    if guides and contact.kind == "sliding":
        raise entry.error(
            f"{guides[0].name} already slides there, so this contact moves nothing. Does the circle roll?"
        )
    if guides and "side" not in keys:
        side = _side_of_track(linkage, flat, guides[0]) if body == FRAME else 0
    if not guides:
        slider = read_guide(linkage, flat, circle.centre, None)
        shared = any(other.rider == slider.rider for other in linkage.sliders)
        rider = f"{slider.rider} on {body}" if shared else slider.rider
        guides = [slider._replace(rider=rider, offset=slider.offset + side * circle.radius, virtual=True)]
        linkage.sliders += guides
    return contact._replace(carrier=guides[0], side=side, flat=body)
