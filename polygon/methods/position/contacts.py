"""Higher pairs on the board. Each gives one sum of angles and travels: the slip between its surfaces.

For rolling, that sum is zero, which settles whichever of them is still unknown.
"""

import math
from collections.abc import Callable
from typing import NamedTuple

from polygon.errors import MechanismError
from polygon.kernel import Move, Point
from polygon.kernel.marks import MarkKind
from polygon.kernel.words import Name, Phrase, joined, phrase
from polygon.mechanism.model import FRAME, Contact, Slider
from polygon.methods.common.senses import body_name
from polygon.methods.position.state import SpaceDiagram
from polygon.problem.text.units import DEGREES


class Slip(NamedTuple):
    """The factor of each body's angle and slider's travel, and the sum when those are all zero."""

    factors: list[tuple[str | Slider, Move[float]]]
    constant: Move[float]
    radii: list[Move[float]]
    side: int


def slip(space: SpaceDiagram, contact: Contact) -> Slip:
    board, (_, _, first, second, carrier, side, phase, _) = space.board, contact
    with board.aside():
        if isinstance(carrier, Slider):
            side = space.mechanism.side_of_flat(contact)
            radius, turned = board.given(first.radius), side * first.radius
            travel = board.given(1 if contact.flat == carrier.guide else -1)
            factors: list[tuple[str | Slider, Move[float]]] = [
                (carrier, travel),
                (first.body, board.given(turned)),
                (carrier.guide, board.given(-turned)),
            ]
            return Slip(factors, board.given(-turned * (carrier.angle + phase)), [radius], side)
        assert second is not None
        template = space.shapes.template(space.plan.part[carrier])
        ends = template.at[first.centre], template.at[second.centre]
        apart, sizes = board.measure(*ends), (first.radius, second.radius)
        if contact.kind != "slot" and not all(sizes):
            sizes = first.teeth, second.teeth
        elif abs(abs(sizes[0] + side * sizes[1]) - apart.value) > 1e-3 * apart.value:
            length, other_way = space.units.length.measured, abs(abs(sizes[0] - side * sizes[1]) - apart.value)
            cure = f" They would touch with inside = {str(side > 0).lower()}." if other_way < 1e-3 * apart.value else ""
            raise MechanismError(
                f"{contact.title}: {first.centre} and {second.centre} are {length(apart.value)} apart, but circles of "
                f"those radii touch at {length(abs(sizes[0] + side * sizes[1]))}.{cure}"
            )
        near, far = (
            board.calculate(lambda d, own, whole: d * own / whole, apart, size, abs(sizes[0] + side * sizes[1]))
            for size in sizes
        )
        signed = board.calculate(lambda radius: side * radius, far)
        both = board.calculate(lambda a, b: -a - b, near, signed)
        skew = board.measure_angle(template.axis[carrier], board.rule(*ends))
        if skew.value < 1e-9 - math.pi:
            skew = board.calculate(lambda angle: angle + math.tau, skew)
        constant = board.calculate(lambda both, skew, far, phase: both * skew - far * phase, both, skew, signed, phase)
        return Slip([(first.body, near), (second.body, signed), (carrier, both)], constant, [near, far], side)


def weighted_sum(
    space: SpaceDiagram,
    own: Slip,
    value: Callable[[str | Slider], Move[float]],
    start: Move[float] | float,
    unknown: object,
) -> Move[float]:
    """The slip, or the value of the unknown that makes it zero."""
    board = space.board
    with board.aside():
        total = board.calculate(lambda start: start, start)
        for what, factor in own.factors:
            if what != unknown:
                total = board.calculate(lambda total, a, b: total + a * b, total, factor, value(what))
        return total if unknown is None else board.calculate(lambda a, b: -a / b, total, dict(own.factors)[unknown])  # type: ignore[index]


def rolls_with(contact: Contact) -> Phrase:
    first, other = body_name(contact.first.body), body_name(contact.second.body if contact.second else contact.flat)
    return phrase("{a} meshes with {b}" if contact.kind == "gears" else "{a} and {b} roll together", a=first, b=other)


def equivalence(space: SpaceDiagram, contact: Contact) -> None:
    """In the open step, say what stands in for a pair."""
    carrier, first = contact.carrier, contact.first
    if isinstance(carrier, Slider) and carrier.virtual:
        text = (
            "{centre} stays {radius} from the flat on {flat}, so it moves as a block would on a guide parallel to that."
        )
        space.board.say(
            text,
            centre=Name(first.centre),
            radius=space.units.length.stated(first.radius),
            flat=body_name(contact.flat),
        )
    elif isinstance(carrier, str) and (link := space.mechanism.links.get(carrier)) and link.virtual:
        text = "The {why} keeps {a} and {b} {length} apart, so the equivalent linkage has a link {link}."
        why, length = "slot" if contact.kind == "slot" else "contact", space.units.length.stated(link.length)
        space.board.say(text, why=why, a=Name(link.first), b=Name(link.second), length=length, link=Name(carrier))


def set_by_rolling(space: SpaceDiagram, contact: Contact, unknown: str | Slider) -> None:
    own = slip(space, contact)
    value = weighted_sum(space, own, space.coordinate, own.constant, unknown)
    unit = space.units.length if isinstance(unknown, Slider) else DEGREES
    # A forgiving board may have come here through loci that miss.
    size = "" if math.isnan(value.value) else unit.measured(value.value)
    space.settle(
        unknown,
        value,
        phrase("{rolls}, which with their phase puts it at {size}", rolls=rolls_with(contact), size=size),
    )


def close_by_rolling(space: SpaceDiagram, contact: Contact) -> None:
    own = slip(space, contact)
    space.close_group(weighted_sum(space, own, space.coordinate, own.constant, None))
    with space.board.amending(space.board.steps[-1]):
        space.board.say(
            "{rolls}, and their angles now agree with their phase, so the chain closes.", rolls=rolls_with(contact)
        )


def touching_point(space: SpaceDiagram, contact: Contact) -> Move[Point]:
    board, first, (_, _, radii, side) = space.board, space.at[contact.first.centre], slip(space, contact)
    with board.aside():
        if isinstance(contact.carrier, Slider):
            line, sense = board.perpendicular(space.guides[contact.carrier], first), -side
        else:
            assert contact.second is not None
            line = board.rule(first, space.at[contact.second.centre])
            sense = -1 if contact.side < 0 and radii[0].value < radii[1].value else 1
        return board.lay_off(line, board.calculate(lambda radius: sense * radius, radii[0]))


def draw_surfaces(space: SpaceDiagram, contact: Contact) -> None:
    board, at, radii = space.board, space.at, slip(space, contact).radii
    with board.step_in(space.diagram, [contact.first.body, contact.second.body if contact.second else contact.flat]):
        if contact.kind == "slot" and contact.second:
            body = contact.second.body
            anchor = [at[point] for point in space.mechanism.bodies[body][:2] if body != FRAME]
            board.ink(
                MarkKind.ARC_SLOT,
                at[contact.first.centre],
                at[contact.second.centre],
                *anchor,
                owner=None if body == FRAME else body,
            )
            board.say("Draw the slot itself, as an arc about {centre}.", centre=at[contact.second.centre])
            return
        touch = board.same(touching_point(space, contact))
        for circle, radius in zip(filter(None, (contact.first, contact.second)), radii, strict=True):
            kind = MarkKind.GEAR if contact.kind == "gears" else MarkKind.WHEEL
            board.ink(kind, at[circle.centre], radius, touch, owner=None if circle.body == FRAME else circle.body)
        if isinstance(contact.carrier, Slider):
            anchor = [at[point] for point in space.mechanism.bodies[contact.flat][:2] if contact.flat != FRAME]
            on = touch, space.guides[contact.carrier], at[contact.first.centre], *anchor
            board.ink(MarkKind.FLAT, *on, owner=None if contact.flat == FRAME else contact.flat)
        what = "pitch circle" if contact.kind == "gears" else "circle"
        centres = joined((at[circle.centre] for circle in (contact.first, contact.second) if circle), " and ")
        board.say(
            "Draw the {what} about {centres}, and mark the point of contact.",
            what=f"{what}s" if contact.second else what,
            centres=centres,
        )
