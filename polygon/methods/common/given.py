"""The list of what is given, which heads every sheet."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from polygon.kernel.words import Name, Symbol, joined, phrase
from polygon.mechanism.model import FRAME, Apex, Contact, Driver, Link, Mechanism, Polar, Round, Slider
from polygon.methods.common.senses import body_name, direction_words, guide_name, sense_words, turning
from polygon.methods.position.from_facts import fact_words
from polygon.methods.position.state import SpaceDiagram
from polygon.problem import Problem
from polygon.problem.text.units import DEGREES, RAD_S, RAD_S2


class GivenRate(NamedTuple):
    """A member's "speed" or "acceleration", signed as its own rates are. For a slider or a point, `way` is the
    direction on the page in which that is positive. One that only repeats others `drives` nothing."""

    member: Driver
    key: str
    value: float
    written: str = ""
    way: complex | None = None
    drives: bool = True


def state_data(space: SpaceDiagram) -> None:
    _state(space, space.mechanism, [_driving(space, driver) for driver in space.mechanism.drivers])


def state_worded(space: SpaceDiagram, problem: Problem, rates: Sequence[GivenRate]) -> None:
    assert problem.statement is not None
    lines: list[object] = [fact_words.stated(fact, space.units) for fact in problem.statement.facts]
    lines += [rate_words(space, rate) for rate in rates if rate.value or not problem.loading.acts]
    driven = [rate.member.slider.key for rate in rates if rate.member.slider]
    for slider in space.mechanism.sliders:
        if slider.free and slider.key not in driven:
            lines.append((Symbol("velocity", slider.name), f" along {DEGREES.stated(slider.angle % math.tau)}"))
    _state(space, problem.mechanism, lines)


def _state(space: SpaceDiagram, mechanism: Mechanism, lines: Sequence[object]) -> None:
    """A dimension that is to be found is left out, or is a question mark among others."""
    unit, data = space.units.length, space.board.data
    known = {name: place for name, place in mechanism.fixed.items() if not all(map(math.isnan, place))}
    if known:
        places = [(Name(name), " ", space.place_name(place)) for name, place in known.items()]
        data.append(("fixed ", joined(places), " ", unit.symbol))
    if unplaced := [Name(name) for name in mechanism.fixed if name not in known]:
        data.append((joined(unplaced), " fixed"))
    lengths = {link.span: link.length for link in mechanism.links.values() if not link.virtual}
    angles: list[object] = []
    for link in mechanism.links.values():
        for point in link.carried:
            if isinstance(point, Apex):
                lengths |= {link.first + point.name: point.from_first, link.second + point.name: point.from_second}
            else:
                lengths[point.start + point.name] = abs(point.distance)
                angles += _corner(link, point)
    surds = {size: f"{text}\u00a0{unit.symbol}" for size, text in space.problem.surds.items()}
    known_lengths = {name: size for name, size in lengths.items() if not math.isnan(size)}
    sizes = [(Name(name), " = ", surds.get(size) or unit.stated(size)) for name, size in known_lengths.items()]
    data.append(joined([*sizes, *angles]))
    data += [_sliding(space, slider) for slider in mechanism.sliders if not (slider.virtual or slider.free)]
    data += [*(_touching(space, contact) for contact in mechanism.contacts), *lines]
    data += [("pin ", Name(pin), f" {unit.stated(size)} across") for pin, size in mechanism.pin_diameters.items()]
    data[:] = filter(None, data)


def _is_given(value: float) -> bool:
    """Whether a dimension that is usually zero is worth stating."""
    return bool(value) and not math.isnan(value)


def _corner(link: Link, point: Polar) -> Iterator[object]:
    if not _is_given(point.angle):
        return
    angle = DEGREES.stated(point.angle + math.pi if point.distance < 0 else point.angle)
    if point.start in (link.first, link.second):
        yield "∠", Name(link.other(point.start) + point.start + point.name), " = ", angle
    else:
        yield Name(point.start + point.name), f" at {angle} to ", Name(link.span)


def _sliding(space: SpaceDiagram, slider: Slider) -> object:
    shift = f", offset {space.units.length.stated(slider.offset)}" if _is_given(slider.offset) else ""
    angle = "" if math.isnan(slider.angle) else f" at {DEGREES.stated(slider.angle)}"
    where = phrase("a fixed guide through {point}{angle}", point=space.place_name(slider.through), angle=angle)
    if slider.guide == FRAME:
        return Name(slider.name), " slides on ", where, shift
    is_slanted = not slider.along and abs(math.sin(slider.angle)) > 1e-12
    return Name(slider.name), " slides on ", guide_name(slider), f"{angle} to it" if is_slanted else "", shift


def _touching(space: SpaceDiagram, contact: Contact) -> tuple[object, ...]:
    def circle(one: Round) -> tuple[object, ...]:
        size = f"radius {space.units.length.stated(one.radius)}" if one.radius else f"{one.teeth} teeth"
        return f"{size} about ", Name(one.centre), " on ", body_name(one.body)

    if contact.kind == "slot" and contact.second:
        return Name(contact.name), " runs in a slot of ", circle(contact.second)
    verb = {"sliding": " slides", "rolling": " rolls", "gears": " meshes"}[contact.kind]
    joint = " with " if contact.kind == "gears" else " on "
    if contact.second and contact.side < 0:
        joint = " internally" + joint
    own = circle(contact.first)
    other: tuple[object, ...] = "a flat of ", body_name(contact.flat)
    if contact.second:
        own, other = map(circle, sorted((contact.first, contact.second), key=lambda one: one.body == FRAME))
    phase = f", phase {DEGREES.stated(contact.phase)}" if _is_given(contact.phase) else ""
    return own, verb, joint, other, phase


def _driving(space: SpaceDiagram, driver: Driver) -> tuple[object, ...]:
    name, units = driver.name, space.units
    if driver.slider:
        parts = [
            units.length.stated(driver.place),
            *([units.velocity.stated(driver.speed)] if space.problem.finds else []),
        ]
        if driver.acceleration:
            parts.append(units.acceleration.stated(driver.acceleration))
        return Name(name), " at ", joined(parts), " along its guide"
    rates: list[object] = []
    if space.problem.finds and (driver.speed or driver.acceleration or not space.problem.loading.acts):
        rates.append(rate_words(space, GivenRate(driver, "speed", driver.speed, driver.written)))
    if driver.acceleration:
        rates.append(rate_words(space, GivenRate(driver, "acceleration", driver.acceleration)))
    base = space.mechanism.links.get(driver.relative_to or "")
    place = direction_words(driver.place, (base.first, base.second) if base else driver.datum, driver.quoted_from)
    return Name(name), " ", joined([place, *rates])


def rate_words(space: SpaceDiagram, rate: GivenRate) -> object:
    """As in 'ω_AB = 120 rpm = 12.6 rad/s clockwise', or 'v_P = 5 m/s to the right'."""
    member, is_speed, size = rate.member, rate.key == "speed", abs(rate.value)
    if rate.way is None:
        seen = (member.relative_to, "on") if member.relative_to else ()
        value = RAD_S2.stated(size)
        if is_speed:
            plain = rate.written.endswith(RAD_S.symbol) or not size
            value = rate.written if plain else f"{rate.written} = {RAD_S.measured(size)}"
        return Symbol(
            "omega" if is_speed else "alpha", member.name, *seen
        ), f" = {value} {turning(rate.value)}".rstrip()
    quantity, way = "velocity" if is_speed else "acceleration", rate.way * rate.value
    if member.by_point:
        symbol = Symbol(quantity, member.by_point.point, part="" if is_speed else "tangential")
    else:
        assert member.slider is not None
        symbol = Symbol(quantity, member.name, member.slider.guide, "on")
    value = rate.written or getattr(space.units, quantity).stated(size)
    return symbol, f" = {value} {sense_words(way.real, way.imag, degrees=True) if size else ''}".rstrip()
