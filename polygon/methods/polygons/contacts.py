"""Higher pairs in the polygons: the rate that rolling settles, and the speed at which surfaces slide."""

from polygon.kernel import Line, Move
from polygon.kernel.marks import MarkKind
from polygon.kernel.words import Symbol, figures
from polygon.mechanism.model import FRAME, Contact, Slider
from polygon.methods.common.rates import Rates
from polygon.methods.common.result import Vector
from polygon.methods.position.contacts import rolls_with, slip, touching_point, weighted_sum


def slipping(rates: Rates, contact: Contact) -> tuple[Move[float], Move[Line]]:
    """How fast a contact slips, or gains slip, and its common tangent."""
    space = rates.space
    with space.board.aside():
        normal = space.board.rule(space.at[contact.first.centre], touching_point(space, contact))
        tangent = space.board.perpendicular(normal, space.at[contact.first.centre])
    return weighted_sum(space, slip(space, contact), rates.rate_of, 0.0, None), tangent


def rate_by_rolling(rates: Rates, contact: Contact, unknown: str | Slider) -> None:
    board, own = rates.board, slip(rates.space, contact)
    rates.settle(unknown, weighted_sum(rates.space, own, rates.rate_of, 0.0, unknown))
    others = [
        (what, -factor.value / dict(own.factors)[unknown].value)
        for what, factor in own.factors
        if what not in (unknown, FRAME)
    ]
    terms: list[object] = []
    for what, ratio in others:
        ratio *= (rates.unit.size if isinstance(what, Slider) else 1) / (
            rates.unit.size if isinstance(unknown, Slider) else 1
        )
        terms += [
            (" − " if terms else "−") if ratio < 0 else (" + " if terms else ""),
            figures(abs(ratio)),
            " ",
            rates.symbol_of(what),
        ]
    with board.step_in(rates.diagram, [what for what, _ in own.factors if isinstance(what, str)]):
        board.ink(MarkKind.FOCUS, rates.space.at[contact.first.centre], passing=True)
        why = (
            "so their points of contact have one velocity"
            if not rates.speeds
            else "so the same ratio holds for the rates of change"
        )
        text = "{rolls}, {why}. By their radii, with anticlockwise positive, {symbol} = {terms}."
        board.say(text, rolls=rolls_with(contact), why=why, symbol=rates.symbol_of(unknown), terms=tuple(terms) or "0")
        rates.announce_rate(unknown)


def sliding_speeds(velocity: Rates) -> list[dict[str, object]]:
    """For each pair, where it touches and how fast its surfaces slide."""
    space, board, found = velocity.space, velocity.board, []
    for contact in space.mechanism.contacts:
        own = slip(space, contact)
        if any(
            what not in velocity.slip and space.plan.turns_with.get(str(what)) not in velocity.spin
            for what, _ in own.factors
        ):
            continue
        with board.aside():
            speed = board.calculate(abs, slipping(velocity, contact)[0])
        if not contact.rolls:
            value = velocity.unit.measured(velocity.clean(speed.value))
            board.answers.append(velocity.answer(Symbol("contact", contact.first.centre), value))
        found.append({"name": contact.name, "position": Vector(None, touching_point(space, contact)), "sliding": speed})
    return found
