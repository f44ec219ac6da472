"""Which facts fix a position, which only repeat others, and what they all leave open."""

from collections.abc import Iterator
from typing import NamedTuple

from polygon.mechanism.dimensions import Dimension, phase_name, unknown_dimensions
from polygon.mechanism.model import FRAME, Contact, Driver, Mechanism, Slider
from polygon.mechanism.rank import Jacobian, Row, turn_of
from polygon.mechanism.statement import Fact, Statement


class Determinacy(NamedTuple):
    """`redundant` has the names of the facts and dimensions that each such fact follows from.

    Dimensions that are `released` have values, but are not to be used. What is `open` must be given a value: a
    dimension, or a fact whose value is still to be filled in. Dimensions that are `unsettled` rest on those values.
    """

    facts: tuple[Fact, ...]
    redundant: dict[Fact, list[str]]
    released: tuple[str, ...]
    open: tuple[Dimension | Fact, ...]
    unsettled: frozenset[str]


def place_of(member: Driver, mechanism: Mechanism) -> Fact:
    """The fact that would give a link's own angle or a slider's position."""
    if member.slider:
        return Fact("position", member.name, 0.0, (member.slider.point,), member.slider)
    link = mechanism.links[member.name]
    return Fact("angle", link.name, 0.0, (link.first, link.second))


def inputs(mechanism: Mechanism) -> list[Driver]:
    """Every member that could be a driver, the likeliest first: short cranks, fixed guides, and then the rest."""
    links = [link for link in mechanism.links.values() if not link.virtual]
    cranks = sorted((link for link in links if mechanism.fixed.keys() & link.points), key=lambda link: link.length)
    sliders = sorted(mechanism.sliders, key=lambda slider: (slider.guide != FRAME, slider.virtual))
    return [
        *(Driver(link.name, 0.0, 0.0) for link in cranks),
        *(Driver(slider.name, 0.0, 0.0, slider=slider) for slider in sliders),
        *(Driver(link.name, 0.0, 0.0) for link in mechanism.links.values() if link not in cranks),
    ]


def has_no_frame(mechanism: Mechanism) -> bool:
    """Whether nothing joins it to the frame."""
    return not mechanism.fixed and all(slider.free for slider in mechanism.sliders_of[FRAME])


def determinacy(mechanism: Mechanism, statement: Statement, spare: str = "") -> Determinacy:
    """Exact facts are used first, then earlier ones. A `spare` fact comes last, and a spare link is not used."""
    jacobian = Jacobian(mechanism, statement.facts)
    untyped = [one for one in mechanism.contacts if phase_name(one) in statement.unphased]
    released = jacobian.hold_dimensions(but=[*statement.unphased, spare])
    facts, redundant = list[Fact](), dict[Fact, list[str]]()
    for fact in sorted(
        statement.facts, key=lambda one: (one.name == spare, not isinstance(one.datum, str), one.slack > 0)
    ):
        if (sources := jacobian.hold(fact.name)) is None:
            facts.append(fact)
        else:
            redundant[fact] = sources
    if spare in mechanism.links:
        released.append(spare)
    # A book that gives a wheel's angle does not mean that the wheel has rolled so far.
    rolled = [one for one in untyped if _rolls_along(one) and any(_turns(fact, one, mechanism) for fact in facts)]
    for contact in untyped:
        if contact in rolled or jacobian.hold(phase_name(contact)) is not None:
            released.append(phase_name(contact))
    unknown, left = unknown_dimensions(mechanism), jacobian.freedoms
    unsettled = frozenset(one.name for one in unknown if left and not jacobian.settles({one.name: 1.0}))
    candidates = _candidates(mechanism, statement, unknown, rolled) if left else ()
    gaps = [one for one in candidates if jacobian.freedoms and jacobian.add(_row(one)) is None]
    return Determinacy(tuple(facts), redundant, tuple(released), tuple(gaps), unsettled)


def _rolls_along(contact: Contact) -> bool:
    return isinstance(contact.carrier, Slider) and contact.flat == contact.carrier.guide


def _turns(fact: Fact, contact: Contact, mechanism: Mechanism) -> bool:
    return fact.kind == "angle" and set(fact.points) <= set(mechanism.bodies[contact.first.body])


def _candidates(
    mechanism: Mechanism, statement: Statement, unknown: list[Dimension], rolled: list[Contact]
) -> Iterator[Dimension | Fact]:
    """What to give a value to, in the order that makes for the plainest construction."""
    if has_no_frame(mechanism):
        point = next(iter(mechanism.carriers))
        yield from (Fact(axis, point, 0.0, (point,)) for axis in "xy")
    if not statement.posed:
        wheels = [*rolled, *(one for one in mechanism.contacts if any(phase_name(one) == d.name for d in unknown))]
        for slider in (one.carrier for one in wheels if isinstance(one.carrier, Slider)):
            yield place_of(Driver(slider.name, 0.0, 0.0, slider=slider), mechanism)
    yield from (one for one in unknown if one.kind != "phase")
    members = [*(rate.member for rate in statement.speeds if rate.member.name), *inputs(mechanism)]
    yield from (place_of(one, mechanism) for one in members if not (one.slider and one.slider.free))


def _row(gap: Dimension | Fact) -> Row:
    if isinstance(gap, Fact) and gap.kind in ("x", "y"):
        return {f"{gap.kind} of {gap.subject}": 1.0}
    return {turn_of(gap.subject) if isinstance(gap, Fact) and gap.kind == "angle" else gap.name: 1.0}
