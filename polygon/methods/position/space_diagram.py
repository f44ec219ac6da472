"""The space diagram: the frame, the drivers, and then each dyad by arcs and lines."""

import math
from collections.abc import Callable, Sequence

from polygon.errors import MechanismError
from polygon.kernel import Move, Point, Reading
from polygon.kernel.arithmetic import FLOATS
from polygon.kernel.geometry import Line, offset
from polygon.kernel.instruments import Locus, NoCrossingError
from polygon.kernel.marks import MarkKind
from polygon.kernel.words import Name, Phrase, ScaleOf, phrase, series
from polygon.mechanism.model import FRAME, Contact, Driver, Slider
from polygon.mechanism.stages import (
    ClosingCoupling,
    ClosingPart,
    Constraint,
    CoupledMotion,
    FloatingPart,
    KnownTravel,
    Part,
    PinConstraint,
    PinDyad,
    PinnedPart,
    RPPDyad,
    RPRDyad,
    Stage,
    Trial,
)
from polygon.methods.common.senses import body_name, direction_words, guide_name, sense_words
from polygon.methods.position import contacts, relative_drivers, trial_closure
from polygon.methods.position.datum import set_driver
from polygon.methods.position.state import SpaceDiagram
from polygon.problem.text.units import DEGREES


class UnreachableError(MechanismError):
    """The loci of a stage miss each other."""

    def __init__(self, stage: Stage, miss: NoCrossingError) -> None:
        self.stage, self.miss = stage, miss


def draw_space(space: SpaceDiagram) -> list[int]:
    """Draw the whole diagram, and return how many moves were on the board after each stage."""
    mechanism = space.mechanism
    draw_frame(space, list(mechanism.fixed), mechanism.sliders_of[FRAME])
    space.finish(space.plan.part[FRAME], None)
    for driver in mechanism.drivers:
        if driver.is_crank:
            set_driver(space, driver)
    behind: dict[str, str] = {}
    counts = []
    for stage in space.plan.stages:
        try:
            match stage:
                case PinnedPart():
                    _setting(space, stage)
                case PinDyad():
                    _crossing(space, stage, behind)
                case RPRDyad():
                    _swivel(space, stage)
                case RPPDyad():
                    _wedge(space, stage)
                case KnownTravel():
                    trial_closure.shift(space, stage)
                case CoupledMotion(Driver() as driver, unknown):
                    relative_drivers.set_link(space, driver, str(unknown))
                case ClosingCoupling(Driver() as driver):
                    relative_drivers.close(space, driver)
                case CoupledMotion(Contact() as contact, unknown):
                    contacts.set_by_rolling(space, contact, unknown)
                case ClosingCoupling(Contact() as contact):
                    contacts.close_by_rolling(space, contact)
                case Trial():
                    trial_closure.open_group(space, stage)
                case ClosingPart():
                    trial_closure.close(space, stage)
        except NoCrossingError as miss:
            raise UnreachableError(stage, miss) from None
        for held in (stage, *stage):
            if isinstance(held, PinnedPart | PinConstraint):
                for point in held.part.points:
                    behind.setdefault(point, held.pivot)
        counts.append(len(space.board.moves))
    for contact in space.mechanism.contacts:
        contacts.draw_surfaces(space, contact)
    return counts


def draw_frame(space: SpaceDiagram, points: Sequence[str], guides: Sequence[Slider]) -> None:
    """The first step: the fixed points and fixed guides whose places are given."""
    board, mechanism, at = space.board, space.mechanism, space.at
    with board.aside():
        space.head(FRAME, board.ray(board.point(0, 0), 0))
        space.coordinates[FRAME] = board.given(0.0)
    with board.step_in(space.diagram):
        board.say("Draw the mechanism to the scale {scale}.", scale=ScaleOf(space.diagram.name))
        for name in points:
            earlier = list(at)
            at[name] = space.shapes.fixed(name)
            space.inker.support(name)
            if earlier:
                _dimension(space, min(earlier, key=lambda other: math.dist(at[other].value, at[name].value)), name)
            else:
                board.say("Mark the fixed point {point}.", point=at[name])
        for contact in mechanism.contacts:
            contacts.equivalence(space, contact)
        for slider in guides:
            _fixed_guide(space, slider)


def _dimension(space: SpaceDiagram, start: str, end: str) -> None:
    """Place one fixed point from another, by whichever corner keeps clear of the other fixed points."""
    board, first, last, level = space.board, space.at[start], space.at[end], space.direction[FRAME]
    dx, dy = last.value.x - first.value.x, last.value.y - first.value.y
    runs = [(dx, sense_words(dx, 0), "x"), (dy, sense_words(0, dy), "y")]
    upright_first = any(point is not first and point.value.y == first.value.y for point in space.at.values())
    with board.aside():
        across, up = (last, first) if upright_first else (first, last)
        corner = board.meet(board.parallel(level, across), board.perpendicular(level, up))
    moves = []
    for (run, way, axis), ends in zip(
        runs[:: -1 if upright_first else 1], ((first, corner), (corner, last)), strict=True
    ):
        if abs(run) > 1e-9 * space.size:
            if not {f"{start}.{axis}", f"{end}.{axis}"} & space.inker.unstated:
                board.ink(MarkKind.DIMENSION, *ends, label=space.units.length.bare(abs(run)))
            moves.append((space.sized(run), " ", way))
    if moves:
        board.say("From {start}, go {moves} to mark {end}.", start=first, moves=series(moves), end=last)
    else:
        board.say("Mark {end} on {start}.", start=first, end=last)


def _fixed_guide(space: SpaceDiagram, slider: Slider) -> None:
    board = space.board
    guide = space.guides[slider] = space.shapes.guide(slider, space.at, space.direction[FRAME])
    shift = phrase(
        ", shifted {by} to its {side}", by=space.sized(slider.offset), side="left" if slider.offset > 0 else "right"
    )
    board.say(
        "Rule {guide} through {through} at {angle}{shift}.",
        guide=guide_name(slider),
        through=space.place_name(slider.through),
        angle=DEGREES.stated(slider.angle),
        shift=shift if slider.offset else "",
    )
    heights = {name: abs(offset(FLOATS, space.at[name].value, guide.value)) for name in space.at}
    with board.aside():
        foot = board.lay_off(guide, 0)
        if heights:
            name = min(heights, key=lambda name: (round(heights[name] / space.size, 9), name != slider.through))
            foot = board.meet(guide, board.perpendicular(guide, space.at[name]))
    is_stated = not any(one.startswith(slider.key) for one in space.inker.unstated)
    if heights and heights[name] > 1e-9 * space.size and is_stated:
        board.ink(
            MarkKind.DIMENSION, space.at[name], foot, label=space.units.length.bare(float(f"{heights[name]:.4g}"))
        )
    board.ink(MarkKind.STROKE, foot, guide)


def _setting(space: SpaceDiagram, stage: PinnedPart) -> None:
    part, pivot = stage
    body = space.body_at(part, pivot)
    if body not in space.mechanism.links and len(part.bodies) == 1:
        return  # A lone block is drawn with its guide.
    with space.board.step_in(space.diagram, part.bodies):
        _say_heading(space, body, pivot)
        space.outline(part, pivot)
        _ink_drivers(space, body, pivot)
    space.finish(part, pivot)


def _driver_of(space: SpaceDiagram, body: str) -> Driver | None:
    return next((driver for driver in space.mechanism.drivers if driver.key == body and driver.is_crank), None)


def _say_heading(space: SpaceDiagram, body: str, pivot: str) -> None:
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


def _locus(space: SpaceDiagram, hold: Constraint, point: str) -> tuple[Locus, Phrase]:
    """The circle or line on which a hold keeps a point, and the instruction to draw it."""
    board, template = space.board, space.shapes.template(hold.part)
    if isinstance(hold, PinConstraint):
        with board.aside():
            radius = board.measure(template.at[hold.pivot], template.at[point])
        words = phrase(
            "swing an arc of radius {name} = {radius} about {pivot}",
            name=Name(hold.pivot + point),
            radius=space.sized(radius.value),
            pivot=Name(hold.pivot),
        )
        return board.circle(space.at[hold.pivot], radius), words
    slider = hold.slider
    if slider.rider in hold.part.bodies and point == slider.point:
        return space.guides[slider], phrase(
            "take the line of {guide}", guide="its guide" if slider.guide == FRAME else guide_name(slider)
        )
    far = slider.guide if slider.rider in hold.part.bodies else slider.rider
    words = phrase(
        "draw the line that {point} follows while {rider} stays on {guide}",
        point=Name(point),
        rider=Name(slider.name),
        guide=guide_name(slider),
    )
    return space.shapes.path(hold.part, slider, point, space.sliding_line(slider, far)), words


def _bridged(space: SpaceDiagram, hold: Constraint, bridge: FloatingPart, point: str) -> tuple[Locus, Phrase]:
    """The locus of one end of a floating driver, moved along the driver to its other end."""
    board, template = space.board, space.shapes.template(bridge.part)
    body = bridge.part.bodies[0]
    with board.aside():
        locus = _locus(space, hold, bridge.point)[0]
        ends = template.at[bridge.point], template.at[point]
        way = board.copy_angle(template.axis[body], board.rule(*ends), onto=space.direction[body])
        origin = space.at[hold.pivot] if isinstance(hold, PinConstraint) else board.lay_off(locus, 0)  # type: ignore[arg-type]
        length = board.measure(*ends)
    moved = board.lay_off(board.parallel(way, origin), length)
    words = phrase(
        "draw the path of {start} again, moved by {span} = {length} in the direction that is given for it",
        start=Name(bridge.point),
        span=Name(bridge.point + point),
        length=space.sized(length.value),
    )
    if isinstance(hold, PinConstraint):
        return board.circle(moved, locus.parents[1]), words
    return board.parallel(locus, moved), words  # type: ignore[arg-type]


def _crossing(space: SpaceDiagram, stage: PinDyad, behind: dict[str, str]) -> None:
    board, (point, first, second, bridge) = space.board, stage
    # Each part, the point of it that is found first, and its hold.
    held: list[tuple[Part, str, Constraint | None]] = [(first.part, point, first), (second.part, point, second)]
    if bridge:
        held = [held[1], (bridge.part, point, None), (first.part, bridge.point, first)]
    with board.step_in(space.diagram, [body for part, _, _ in held for body in part.bodies]):
        one, how = _bridged(space, first, bridge, point) if bridge else _locus(space, first, point)
        other, then = _locus(space, second, point)
        straight = isinstance(one.value, Line) and isinstance(other.value, Line)
        side = None if straight else space.side(point, _openness_of(space, stage, behind))
        space.at[point] = board.meet(one, other, point, side=side)
        space.meetings.append((point if side else None, space.at[point]))
        board.say("To find {point}, {how}, and {then}. They cross at {point}.", point=Name(point), how=how, then=then)
        for part, found, hold in held:
            if bridge and found not in space.at:
                space.trace(space.body_at(bridge.part, found), found, point)
            if isinstance(hold, PinConstraint):
                space.swung(hold, found)
            space.outline(part, found)
            _ink_drivers(space, space.body_at(part, found), found)
        if bridge:
            space.ink(space.body_at(bridge.part, bridge.point))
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


def _swivel(space: SpaceDiagram, stage: RPRDyad) -> None:
    board, shapes, (slider, guide, rider) = space.board, space.shapes, stage
    template, link = shapes.template(guide.part), space.mechanism.links[slider.guide]
    pivot, pin = space.at[guide.pivot], space.at[rider.pivot]

    def nearness(reading: Reading) -> float:
        """A slider belongs on its link, rather than on the line produced behind the pivot."""
        return -sum(math.dist(reading[under], reading[template.at[end]]) ** 2 for end in link[1:3]) / space.size

    with board.step_in(space.diagram, guide.part.bodies + rider.part.bodies):
        with board.aside():
            path = shapes.path(rider.part, slider, rider.pivot, shapes.sliding_line(guide.part, slider))
            arc = board.circle(template.at[guide.pivot], board.measure(pivot, pin))
            under: Move[Point] = board.meet(path, arc, side=space.side(slider.key, nearness))
            space.meetings.append((slider.key, under))
            reads = under, template.at[link.first], template.at[link.second]
            space.choices[slider.key] = space.choices[slider.key]._replace(reads=reads)
            space.head_by(slider.guide, board.rule(pivot, pin), board.rule(template.at[guide.pivot], under))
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
        for hold in (guide, rider):
            space.outline(hold.part, hold.pivot)
    for hold in (guide, rider):
        space.finish(hold.part, hold.pivot)


def _wedge(space: SpaceDiagram, stage: RPPDyad) -> None:
    board, part = space.board, stage.first.part
    point = part.points[0]
    with board.step_in(space.diagram, part.bodies):
        (one, how), (other, then) = (_locus(space, rail, point) for rail in stage)
        space.at[point] = board.meet(one, other, point)
        space.meetings.append((None, space.at[point]))
        board.say("To find {point}, {how}, and {then}. They cross at {point}.", point=Name(point), how=how, then=then)
        space.outline(part, point)
        _ink_drivers(space, part.bodies[0], point)
    space.finish(part, point)
