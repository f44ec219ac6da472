"""What a problem may ask for beyond the polygons: rubbing speeds, relative motion, points of no acceleration."""

import math
from itertools import combinations
from typing import NamedTuple

from polygon.kernel import Move, Point
from polygon.kernel.marks import MarkKind
from polygon.kernel.words import Corner, Name, OnPaper, Span, Symbol, figures, phrase, series
from polygon.methods.common.rates import Rates
from polygon.methods.common.result import Result
from polygon.methods.common.senses import body_name, turning
from polygon.methods.polygons.acceleration import AccelerationPolygon
from polygon.methods.polygons.velocity import VelocityPolygon

# A point of no acceleration farther off than this many link lengths would shrink the mechanism to a dot.
_DRAWN_WITHIN = 2.5


class Relative(NamedTuple):
    """A point's motion as seen from a link, by the point of the link under it and the tip of the Coriolis part."""

    point: str
    link: str
    under: str
    corner: Move[Point]


def rubbing_speeds(velocity: Rates) -> list[dict[str, object]]:
    board, mechanism, found = velocity.board, velocity.mechanism, []
    for pin, diameter in mechanism.pin_diameters.items():
        if any(velocity.space.plan.turns_with[body] not in velocity.spin for body in mechanism.carriers[pin]):
            continue
        pairs = list(combinations(mechanism.carriers[pin], 2))
        with board.step_in(velocity.diagram, mechanism.carriers[pin]):
            board.ink(MarkKind.FOCUS, velocity.space.at[pin], passing=True)
            text = "The pin {pin} rubs at its radius times the relative angular velocity of the links that it joins."
            board.say(text, pin=Name(pin))
            given = velocity.space.shapes.given(f"{pin}.diameter", diameter)
            for pair in pairs:
                speed = board.calculate(lambda a, b, d: abs(a - b) * d / 2, *map(velocity.spin_of, pair), given)
                found.append({"pin": pin, "links": list(pair), "speed": speed})
                slow, fast = sorted(map(velocity.clean_spin, pair), key=abs)
                spins = figures(abs(fast))
                if slow:
                    spins = f"({spins} {'−' if slow * fast > 0 else '+'} {figures(abs(slow))})"
                value = velocity.unit.measured(velocity.clean(speed.value))
                between = phrase("between {bodies}", bodies=series(map(body_name, pair)))
                why = " turn the same way" if slow * fast > 0 else " turn opposite ways" if slow else ""
                working = f"{spins} × {velocity.number(diameter / 2)}"
                board.say(
                    "{bodies}{why}: {working} = {value}.",
                    bodies=series(map(body_name, pair)),
                    why=why,
                    working=working,
                    value=value,
                )
                board.answers.append(
                    velocity.answer(Symbol("rubbing", pin), value, between, result=Result(speed, velocity.unit))
                )
    return found


def zero_acceleration(acceleration: AccelerationPolygon, link: str) -> Move[Point] | None:
    """The point of a link whose image is the pole, if the link has just one."""
    board, space, (first, second) = (acceleration.board, acceleration.space, acceleration.mechanism.bodies[link][:2])
    ends, images = (space.at[first], space.at[second]), (acceleration.at[first], acceleration.at[second])
    symbol = Symbol("zero", link)
    with board.step_in(acceleration.diagram, [link]):
        board.ink(MarkKind.FOCUS, acceleration.pole, passing=True)
        image = acceleration.clean(math.dist(images[0].value, images[1].value))
        if not image:
            text = "The acceleration image of {link} is one point, so no point of the link is different from the rest."
            board.say(text, link=Name(link))
            board.answers.append(acceleration.answer(symbol, "none", "all its points accelerate alike"))
            return None
        name = acceleration.routes.fresh("J")
        near = (
            math.hypot(*images[0].value) / image * math.dist(ends[0].value, ends[1].value) < _DRAWN_WITHIN * space.size
        )
        with board.aside():
            point = board.similar((*images, acceleration.pole), ends, name)
        if near:
            point = board.same(point, name)
            board.ink(MarkKind.LINES_TO, *ends, point, owner=link)
            board.ink(MarkKind.LINES_TO, *images, acceleration.pole, owner=link)
        lengths = [board.measure(end, point).value for end in ends]
        board.say(
            "The point {name} of {link} that has no acceleration is the one whose image is the pole. On {link}, draw "
            "a triangle similar to the one that {image} makes with {pole}, with its corners in the same order.",
            name=Name(name),
            link=Name(link),
            image=Span(*images, acceleration.symbol(second, first)),
            pole=acceleration.pole,
        )
        unit = space.units.length
        lengths = [length if length > 1e-9 * space.size else 0.0 for length in lengths]
        where = series(
            (unit.measured(length), " from ", Name(end)) for length, end in zip(lengths, (first, second), strict=True)
        )
        board.say(
            "{name} is {where}{off}.", name=Name(name), where=where, off="" if near else ", which is off the drawing"
        )
        board.answers.append(acceleration.answer(symbol, Name(name), ("is ", where)))
    return point


def relative_velocity(velocity: VelocityPolygon, point: str, link: str) -> None:
    under = velocity.routes.coincident_point(link, point)
    with velocity.board.step_in(velocity.diagram, [link]):
        tail, head = velocity.at[under], velocity.at[point]
        velocity.board.ink(MarkKind.VECTOR, tail, head, label=velocity.symbol(point, under))
        velocity.board.say(
            "Seen from {link}, {point} moves relative to {under}, the point of the link under it.",
            link=Name(link),
            point=Name(point),
            under=Name(under),
        )
        velocity.announce(velocity.between(tail, head, Symbol(velocity.quantity, point, link, "on")))


def relative_acceleration(acceleration: AccelerationPolygon, point: str, link: str) -> Relative:
    """Take the Coriolis part from the acceleration relative to the coincident point."""
    board, velocity = acceleration.board, acceleration.velocity
    under = acceleration.routes.coincident_point(link, point)
    symbol, speed = acceleration.symbol(point, under, "coriolis"), velocity.symbol(point, under)
    with board.step_in(acceleration.diagram, [link]):
        ends = velocity.at[under], velocity.at[point]
        with board.aside():
            path = board.rule(*ends)
        size = board.calculate(lambda omega, v: 2 * omega * v, velocity.spin_of(link), board.measure(*ends))
        tail, value = acceleration.at[under], abs(acceleration.clean(size.value))
        corner = board.lay_off(board.perpendicular(path, tail), size, Corner(symbol))
        board.ink(MarkKind.COMPONENT, tail, corner, label=symbol, owner=link)
        fields = {
            "link": Name(link),
            "point": Name(point),
            "symbol": symbol,
            "omega": Symbol("omega", link),
            "v": speed,
        }
        board.say(
            "Seen from {link}, {point} has a Coriolis part {symbol} = 2 {omega} {v} = {value}.",
            value=acceleration.unit.measured(value),
            **fields,
        )
        if value:
            board.ink(MarkKind.QUARTER_TURN, tail, corner, *ends, label=(speed, fields["omega"], symbol), owner=link)
            board.say(
                "Turn {v} through 90° {sense}, and draw {span} that way from {tail}, {paper} long.",
                sense=turning(velocity.clean_spin(link)),
                span=Span(tail, corner, symbol),
                tail=tail,
                paper=OnPaper(value, acceleration.quantity),
                **fields,
            )
    with board.step_in(acceleration.diagram, [link]):
        seen = Symbol(acceleration.quantity, point, link, "on")
        board.ink(MarkKind.VECTOR, corner, acceleration.at[point], label=seen)
        board.say(
            "What is left, from {corner} to {head}, is what a rider on {link} sees.",
            corner=corner,
            head=acceleration.at[point],
            link=Name(link),
        )
        acceleration.announce(acceleration.between(corner, acceleration.at[point], seen))
    return Relative(point, link, under, corner)
