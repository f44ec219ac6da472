"""The steps that place a crank, and each kind of dyad, by arcs and lines."""

import math
from collections.abc import Callable

from polygon.kernel import Move, Point, Reading
from polygon.kernel.arithmetic import FLOATS
from polygon.kernel.geometry import Line, offset
from polygon.kernel.instruments import Locus
from polygon.kernel.marks import MarkKind
from polygon.kernel.words import Name, Phrase, phrase
from polygon.mechanism.model import FRAME, Driver
from polygon.mechanism.stages import (
    Constraint,
    FloatingPart,
    Part,
    PinConstraint,
    PinDyad,
    PinnedPart,
    RPPDyad,
    RPRDyad,
)
from polygon.methods.common.senses import body_name, direction_words, guide_name
from polygon.methods.position.state import SpaceDiagram
from polygon.problem.text.units import DEGREES


def draw_pinned_part(space: SpaceDiagram, stage: PinnedPart) -> None:
    part, pivot = stage
    body = space.body_at(part, pivot)
    if body not in space.mechanism.links and len(part.bodies) == 1:
        return  # A lone block is drawn with its guide.
    with space.board.step_in(space.diagram, part.bodies):
        _say_direction(space, body, pivot)
        space.outline(part, pivot)
        _ink_drivers(space, body, pivot)
    space.finish(part, pivot)


def _driver_of(space: SpaceDiagram, body: str) -> Driver | None:
    return next((driver for driver in space.mechanism.drivers if driver.key == body and driver.is_crank), None)


def _say_direction(space: SpaceDiagram, body: str, pivot: str) -> None:
    driver = _driver_of(space, body)
    if why := next(
        (
            why
            for what, why in space.reasons.items()
            if space.plan.turns_with.get(str(what)) == space.plan.turns_with[body]
        ),
        None,
    ):
        space.board.say("Draw {body} from {pivot}.", body=body_name(body), pivot=Name(pivot))
        space.board.say("{why}.", why=why)
        return
    if driver is None:
        text = "{body} cannot turn on its guide, so its direction is known. Draw it through {pivot}."
        space.board.say(text, body=body_name(body), pivot=Name(pivot))
        return
    length = space.sized(space.mechanism.links[body].length)
    space.board.say(
        "From {pivot}, draw {role}{link} = {length}, {angle}.",
        role="" if space.problem.statement else "the driver ",
        pivot=Name(pivot),
        link=Name(space.mechanism.links[body].span),
        length=length,
        angle=direction_words(driver.place, driver.datum, driver.quoted_from),
    )


def _ink_drivers(space: SpaceDiagram, body: str, pivot: str) -> None:
    """The given angle of a driving link, and curved arrows for how it turns."""
    driver, board = _driver_of(space, body), space.board
    if driver is None:
        return
    link = space.mechanism.links[body]
    datum, angle = space.datums[body]
    centre = space.at[pivot if isinstance(driver.datum, str) else link.first]
    if driver.given not in space.inker.unstated:
        board.ink(MarkKind.ANGLE, centre, datum, angle, label=DEGREES.stated(abs(math.fmod(angle.value, math.tau))))
    space.inker.rates(driver, pivot)


def _locus(space: SpaceDiagram, constraint: Constraint, point: str) -> tuple[Locus, Phrase]:
    """The circle or line on which a constraint keeps a point, and the instruction to draw it."""
    board, template = space.board, space.shapes.template(constraint.part)
    if isinstance(constraint, PinConstraint):
        with board.aside():
            radius = board.measure(template.at[constraint.pivot], template.at[point])
        words = phrase(
            "swing an arc of radius {name} = {radius} about {pivot}",
            name=Name(constraint.pivot + point),
            radius=space.sized(radius.value),
            pivot=Name(constraint.pivot),
        )
        return board.circle(space.at[constraint.pivot], radius), words
    slider = constraint.slider
    if slider.rider in constraint.part.bodies and point == slider.point:
        return space.guides[slider], phrase(
            "take the line of {guide}", guide="its guide" if slider.guide == FRAME else guide_name(slider)
        )
    words = phrase(
        "draw the line that {point} follows while {rider} stays on {guide}",
        point=Name(point),
        rider=Name(slider.name),
        guide=guide_name(slider),
    )
    return space.path(constraint, point), words


def _moved_locus(
    space: SpaceDiagram, constraint: Constraint, floating: FloatingPart, point: str
) -> tuple[Locus, Phrase]:
    """The locus of one end of a floating driver, moved along the driver to its other end."""
    board, template = space.board, space.shapes.template(floating.part)
    body = floating.part.bodies[0]
    with board.aside():
        locus = _locus(space, constraint, floating.point)[0]
        ends = template.at[floating.point], template.at[point]
        way = board.copy_angle(template.axis[body], board.rule(*ends), onto=space.direction[body])
        origin = space.at[constraint.pivot] if isinstance(constraint, PinConstraint) else board.lay_off(locus, 0)  # type: ignore[arg-type]
        length = board.measure(*ends)
    moved = board.lay_off(board.parallel(way, origin), length)
    words = phrase(
        "draw the path of {start} again, moved by {span} = {length} in the direction that is given for it",
        start=Name(floating.point),
        span=Name(floating.point + point),
        length=space.sized(length.value),
    )
    if isinstance(constraint, PinConstraint):
        return board.circle(moved, locus.parents[1]), words
    return board.parallel(locus, moved), words  # type: ignore[arg-type]


def draw_pin_dyad(space: SpaceDiagram, stage: PinDyad, behind: dict[str, str]) -> None:
    board, (point, first, second, floating) = space.board, stage
    # Each part, the point of it that is found first, and its constraint.
    held: list[tuple[Part, str, Constraint | None]] = [(first.part, point, first), (second.part, point, second)]
    if floating:
        held = [held[1], (floating.part, point, None), (first.part, floating.point, first)]
    with board.step_in(space.diagram, [body for part, _, _ in held for body in part.bodies]):
        one, how = _moved_locus(space, first, floating, point) if floating else _locus(space, first, point)
        other, then = _locus(space, second, point)
        straight = isinstance(one.value, Line) and isinstance(other.value, Line)
        side = None if straight else space.side(point, _openness_of(space, stage, behind))
        space.at[point] = board.meet(one, other, point, side=side)
        space.meetings.append((point if side else None, space.at[point]))
        board.say("To find {point}, {how}, and {then}. They cross at {point}.", point=Name(point), how=how, then=then)
        for part, found, constraint in held:
            if floating and found not in space.at:
                space.trace(space.body_at(floating.part, found), found, point)
            if isinstance(constraint, PinConstraint):
                space.swung(constraint, found)
            space.outline(part, found)
            _ink_drivers(space, space.body_at(part, found), found)
        if floating:
            space.ink(space.body_at(floating.part, floating.point))
    for part, found, _ in held:
        space.finish(part, found)


def _openness_of(space: SpaceDiagram, stage: PinDyad, behind: dict[str, str]) -> Callable[[Reading], float] | None:
    if isinstance(stage.first, PinConstraint) and isinstance(stage.second, PinConstraint):
        return openness_of(space, stage.point, (stage.first.pivot, stage.second.pivot), behind)
    return None


def openness_of(
    space: SpaceDiagram, point: str, ends: tuple[str, str], behind: dict[str, str]
) -> Callable[[Reading], float]:
    """Two links are open when their pin and the pivot behind them lie on opposite sides of their ends."""
    pivots = [behind[end] for end in ends if end not in space.mechanism.fixed and behind.get(end, end) not in ends]

    def openness(reading: Reading) -> float:
        (x, y), (x2, y2), pin = (reading[space.at[name]] for name in (*ends, point))
        line = Line(Point(x, y), Point((x2 - x) / space.size, (y2 - y) / space.size))
        for pivot in pivots:
            if abs(height := offset(FLOATS, reading[space.at[pivot]], line)) > 1e-9 * space.size:
                return float(-math.copysign(1, height) * offset(FLOATS, pin, line))
        return float(pin.y + 1e-6 * pin.x)

    return openness


def draw_rpr_dyad(space: SpaceDiagram, stage: RPRDyad) -> None:
    board, shapes, (slider, guide, rider) = space.board, space.shapes, stage
    template, link = shapes.template(guide.part), space.mechanism.links[slider.guide]
    pivot, pin = space.at[guide.pivot], space.at[rider.pivot]

    def nearness(reading: Reading) -> float:
        """A slider belongs on its link, rather than on the line produced behind the pivot."""
        return -sum(math.dist(reading[under], reading[template.at[end]]) ** 2 for end in link.ends) / space.size

    with board.step_in(space.diagram, guide.part.bodies + rider.part.bodies):
        with board.aside():
            path = shapes.path(rider.part, slider, rider.pivot, shapes.sliding_line(guide.part, slider))
            arc = board.circle(template.at[guide.pivot], board.measure(pivot, pin))
            under: Move[Point] = board.meet(path, arc, side=space.side(slider.key, nearness))
            space.meetings.append((slider.key, under))
            reads = under, template.at[link.first], template.at[link.second]
            space.choices[slider.key] = space.choices[slider.key]._replace(reads=reads)
            space.set_direction_by(slider.guide, board.rule(pivot, pin), board.rule(template.at[guide.pivot], under))
            sliding = board.parallel(space.direction[slider.rider], pin)
            across = board.perpendicular(sliding, pivot)
        clearance = abs(offset(FLOATS, pivot.value, sliding.value))
        words = {"link": Name(link.name), "pivot": pivot, "pin": pin, "rider": Name(slider.name)}
        if clearance > 1e-9 * space.size:
            board.ink(MarkKind.TANGENT, pivot, board.meet(sliding, across), pin)
            board.say(
                "{link} turns about {pivot} and {rider} slides on it, on a line that clears {pivot} by {gap}. Swing "
                "an arc of that radius about {pivot}, and rule the tangent from {pin}: this sets {link}.",
                gap=space.sized(clearance),
                **words,
            )
        else:
            board.say(
                "{link} turns about {pivot} and {rider} slides on it, so rule it from {pivot} through {pin}.", **words
            )
        for constraint in (guide, rider):
            space.outline(constraint.part, constraint.pivot)
    for constraint in (guide, rider):
        space.finish(constraint.part, constraint.pivot)


def draw_rpp_dyad(space: SpaceDiagram, stage: RPPDyad) -> None:
    board, part = space.board, stage.first.part
    point = part.points[0]
    with board.step_in(space.diagram, part.bodies):
        (one, how), (other, then) = (_locus(space, sliding, point) for sliding in stage)
        space.at[point] = board.meet(one, other, point)
        space.meetings.append((None, space.at[point]))
        board.say("To find {point}, {how}, and {then}. They cross at {point}.", point=Name(point), how=how, then=then)
        space.outline(part, point)
        _ink_drivers(space, part.bodies[0], point)
    space.finish(part, point)
