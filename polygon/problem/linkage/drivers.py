"""The [drivers] and [position] tables: what fixes a mechanism's position, and what fixes its motion."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from polygon.kernel.words import Unit
from polygon.mechanism.dimensions import phase_name, unknown_dimensions
from polygon.mechanism.mobility import expected_freedoms
from polygon.mechanism.model import FRAME, Driver, Link, Mechanism, Slider
from polygon.mechanism.statement import Fact, Rate, Statement, as_key, where
from polygon.problem.linkage.parts import Linkage
from polygon.problem.linkage.position import PLACES, places_in, read_position
from polygon.problem.linkage.rates import RateReader
from polygon.problem.text.entry import Entry

_RATES = ("speed", "acceleration", "direction")
_EXAMPLE = '{ angle = 60, speed = "120 rpm cw" }'


def read_drivers(linkage: Linkage, mechanism: Mechanism) -> tuple[Mechanism, Statement | None, Unit | None]:
    """The mechanism with its drivers, and the unit of length in which a linear speed was given.

    There is no statement if each driver has its own place and speed, and the problem says nothing more.
    """
    entries = {entry.key: (entry, _keys(entry)) for entry in linkage.entries("drivers", f"AB = {_EXAMPLE}").values()}
    rates = RateReader(linkage, expected_freedoms(mechanism))
    for entry, keys in entries.values():
        if keys.keys() & set(_RATES) or not keys.keys() & set(PLACES):
            rates.read(entry, keys)
    _at_rest(linkage, rates, entries)
    senses = {rate.member.name: rate.member.sense for rate in rates.speeds if rate.member.is_crank and not rate.sense}
    senses |= {one.member.name: -1 for one in rates.accelerations if one.value < 0 and _starts(rates, one)}
    facts = [fact for entry, keys in entries.values() for fact in _places(linkage, rates, entry, keys, senses)]
    further = [*read_position(linkage, senses), *linkage.facts]
    _check_once(facts + further, rates)
    mechanism = replace(mechanism, sliders=tuple(linkage.sliders))
    drivers = sorted(
        (_driver(linkage, rate, facts, rates, senses) for rate in rates.speeds), key=lambda one: one[0].key
    )
    complete = (
        bool(drivers)
        and all(is_plain for _, is_plain in drivers)
        and len(entries) == len(drivers)
        and not (further or unknown_dimensions(mechanism))
        and all(keys.keys() <= {"angle", "position", "on", *_RATES[:2]} for _, keys in entries.values())
    )
    mechanism = replace(mechanism, drivers=tuple(driver for driver, _ in drivers if driver.name))
    if complete:
        mechanism = replace(mechanism, posed=_posed(linkage, mechanism.drivers))
        _note_rolling(linkage, mechanism)
        if len(drivers) <= expected_freedoms(mechanism):
            return mechanism, None, rates.travel
    unphased = tuple(phase_name(contact) for contact in linkage.unphased)
    statement = Statement(
        (*facts, *further), tuple(rates.speeds), tuple(rates.accelerations), complete, unphased, bool(linkage.pose)
    )
    return mechanism, statement, rates.travel


def _keys(entry: Entry) -> dict[str, Entry]:
    return entry.table(_EXAMPLE, (*PLACES, *_RATES, "on", "relative_to"))


def _at_rest(linkage: Linkage, rates: RateReader, entries: Mapping[str, tuple[Entry, Mapping[str, Entry]]]) -> None:
    """A problem of statics needs no speed: its efforts are on the members under [drivers]."""
    tables = linkage.tables.keys()
    moving = any(not math.isnan(rate.value) for rate in rates.speeds)
    if "loads" in tables and not tables & {"masses", "engine"}:
        lacking = [(entry, keys) for entry, keys in entries.values() if not keys.keys() & {"speed", "direction"}]
        if not moving or len(rates.speeds) + len(lacking) <= rates.freedoms:
            still = RateReader(linkage, rates.freedoms)
            for entry, keys in lacking:
                kept = {key: one for key, one in keys.items() if key != "acceleration"}
                still.read(entry, {**kept, "speed": Entry(0, (*entry.path, "speed"))})
            rates.speeds += still.speeds
    if not any(not math.isnan(rate.value) for rate in rates.speeds):
        needs = rates.accelerations or rates.speeds or tables & {"loads", "masses", "engine"}
        paths = [rate.path[:2] for rate in rates.accelerations] or [entry.path for entry, _ in entries.values()]
        if needs or any(slider.free for slider in linkage.sliders):
            raise no_speed(linkage, paths[0][1] if paths else None, "If it is at rest, say speed = 0.")


def no_speed(linkage: Linkage, name: str | None, more: str = "") -> Exception:
    """`name` is an entry under [drivers], if there is one."""
    cranks = [link.name for link in linkage.links.values() if linkage.fixed.keys() & link.points]
    member = name or next(iter([*cranks, *(slider.name for slider in linkage.sliders), *linkage.links]))
    slides = not linkage.find_link(member) or any(slider.name == member for slider in linkage.sliders)
    example = 'speed = "2 m/s right"' if slides else 'speed = "120 rpm cw"'
    if name:
        return Entry(None, ("drivers", name)).error(f"speed is missing. Add it, as in {example}. {more}".strip())
    line = f"{as_key(member)} = {{ {example} }}"
    return Entry(None).error(f"no speed is given. Add one under [drivers], as in {line}. {more}".strip())


def _starts(rates: RateReader, acceleration: Rate) -> bool:
    """Whether a link is starting from rest, so that its acceleration says which way it turns."""
    own = [rate for rate in rates.speeds if rate.member.key == acceleration.member.key and rate.member.is_crank]
    return not acceleration.sense and any(not rate.value and not rate.has_sense for rate in own)


def _places(
    linkage: Linkage, rates: RateReader, entry: Entry, keys: Mapping[str, Entry], senses: Mapping[str, int]
) -> Iterator[Fact]:
    link = linkage.find_link(entry.key)
    base = rates.base_of(keys, link) if link and "angle" in keys else None
    for fact in places_in(linkage, entry, keys, senses):
        if base and fact.kind == "angle":
            if fact.datum or fact.quoted_from:
                raise keys["angle"].error(f"this already counts from {base}, so give just a number of degrees.")
            yield fact._replace(datum=(linkage.links[base].first, linkage.links[base].second))
        else:
            yield fact


def _check_once(facts: Sequence[Fact], rates: RateReader) -> None:
    seen: dict[object, tuple[str, ...]] = {}
    keyed: list[tuple[object, Fact | Rate]] = [(fact.name, fact) for fact in facts]
    for key, own in (("speed", rates.speeds), ("acceleration", rates.accelerations)):
        keyed += [((key, rate.member.key, rate.subject, rate.member.relative_to), rate) for rate in own]
    for name, one in keyed:
        if seen.setdefault(name, one.path) != one.path:
            twice = (
                f"{one.subject} is driven twice" if one.path[0] == seen[name][0] == "drivers" else "this is given twice"
            )
            raise Entry(None, one.path[:2]).error(f"{twice}: {where(seen[name])} says it too. Remove one.")


def _driver(
    linkage: Linkage, speed: Rate, facts: Sequence[Fact], rates: RateReader, senses: Mapping[str, int]
) -> tuple[Driver, bool]:
    """A member with whatever of its own is given, and whether that is all that it needs, in plain numbers."""
    member = speed.member
    gain = next((rate for rate in rates.accelerations if rate.path[:2] == speed.path[:2]), None)
    place = next((fact for fact in facts if fact.path[:2] == speed.path[:2]), None)
    driver = member._replace(speed=speed.value, acceleration=gain.value if gain else 0.0, written=speed.written)
    driver = driver._replace(sense=senses.get(member.name, 1) if member.is_crank else 1)
    is_plain = not any(rate.sense or rate.member.by_point or rate.member.relative_to for rate in (speed, gain) if rate)
    if place:
        from_fixed = not isinstance(place.datum, tuple) or linkage.fixed.keys() >= set(place.datum)
        driver = driver._replace(place=place.value, datum=place.datum, quoted_from=place.quoted_from)
        return driver, is_plain and from_fixed and not place.either
    if linkage.pose and is_plain:
        return driver._replace(place=_posed_place(linkage, member.slider or linkage.links[member.name])), True
    return driver, False


def _posed_place(linkage: Linkage, driven: Link | Slider) -> float:
    assert linkage.pose is not None
    return linkage.pose.angle(driven) if isinstance(driven, Link) else linkage.pose.on_guide(driven, linkage.links).real


def _posed(linkage: Linkage, drivers: Sequence[Driver]) -> tuple[float, ...]:
    if linkage.pose is None or any(driver.datum for driver in drivers):
        return ()
    return tuple(_posed_place(linkage, driver.slider or linkage.links[driver.name]) for driver in drivers)


def _note_rolling(linkage: Linkage, mechanism: Mechanism) -> None:
    """With no phase, the angle of a wheel also says how far it has rolled, which a book's seldom does."""
    angles = {driver.name: driver.place for driver in mechanism.drivers if driver.is_crank}
    for contact in linkage.unphased:
        wheel, guide = contact.first, contact.carrier
        if (
            isinstance(guide, Slider)
            and guide.guide == contact.flat
            and wheel.centre not in mechanism.fixed
            and angles.get(wheel.body)
        ):
            on = "" if guide.guide == FRAME else f', on = "{guide.guide}"'
            linkage.notes.append(
                f"{contact.title} has no phase, so the angle of {wheel.body} also rolls the wheel along, from where "
                f'that angle is zero. To say where it stands yourself, add phase = "?" to the pair, and '
                f"{as_key(guide.name)} = {{ position = 0{on} }} under [position]."
            )
