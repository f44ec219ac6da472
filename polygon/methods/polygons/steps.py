"""The steps of a polygon: known vectors laid head to tail, two lines crossed, and images."""

from collections.abc import Iterator, Sequence

from polygon.errors import ConstructionError
from polygon.kernel import Line, Move, Point
from polygon.kernel.instruments import NoCrossingError
from polygon.kernel.marks import MarkKind
from polygon.kernel.record import Table
from polygon.kernel.words import Corner, Name, OnPaper, Pole, ScaleOf, Word, joined, phrase
from polygon.mechanism.model import FRAME, Driver
from polygon.mechanism.stages import ClosingCoupling, ClosingPart, CoupledMotion, Coupling, PinDyad, RPPDyad, RPRDyad
from polygon.methods.common.senses import body_name
from polygon.methods.polygons import point_rates
from polygon.methods.polygons.contacts import rate_by_rolling, slipping
from polygon.methods.polygons.false_position import FalsePoint, FalsePosition
from polygon.methods.polygons.images import draw_image
from polygon.methods.polygons.relative_drivers import excess, rate_of_link
from polygon.methods.polygons.terms import DrawnTerm, PointConstruction, Term, bodies_of
from polygon.methods.polygons.vector_diagram import VectorDiagram
from polygon.methods.polygons.vector_equations import Equation, Group, Image, Route, Task, Turn
from polygon.methods.position.refusals import group_toggle, on_pivot, toggle

_COLUMNS = ("Vector", "Magnitude", "Direction", "Sense", "On paper", "Found by measuring")


def draw_polygon(polygon: VectorDiagram) -> None:
    _pole(polygon)
    for driver in polygon.mechanism.drivers:
        if driver.is_guessed:
            _letter(polygon, polygon.routes.tasks)
            point_rates.by_false_position(polygon, driver, lambda trial: _draw(trial, trial.routes.tasks))
        elif driver.by_point:
            point_rates.of_crank(polygon, driver)
    _draw(polygon, polygon.routes.tasks)


def _draw(polygon: VectorDiagram, tasks: Sequence[Task]) -> None:
    for task in tasks:
        if isinstance(task, Image):
            draw_image(polygon, task)
        elif isinstance(task, CoupledMotion):
            if isinstance(task.coupling, Driver):
                rate_of_link(polygon, task.coupling, str(task.unknown))
            else:
                rate_by_rolling(polygon, task.coupling, task.unknown)
        elif isinstance(task, Group):
            _group(polygon, task)
        elif isinstance(task.stage, ClosingPart):
            _close(polygon, task)
        elif any(chains := [_chain(polygon, route) for route in task.routes]):
            _equation(polygon, task, chains)
        else:
            _alike(polygon, task)


def _points_in(tasks: Sequence[Task | ClosingCoupling]) -> Iterator[str]:
    for task in tasks:
        if isinstance(task, Group):
            yield from _points_in([*task.tasks, task.closing])
        elif isinstance(task, Image):
            yield task.point
        elif isinstance(task, Equation):
            yield from (
                task.point,
                *(end for route in task.routes for leg in route.legs for end in (leg.start, leg.end)),
            )


def _letter(polygon: VectorDiagram, tasks: Sequence[Task]) -> None:
    """Letter the coincident points that some tasks need, before those are sketched."""
    names = list(_points_in(tasks))
    if any(name in polygon.routes.coincident and name not in polygon.space.at for name in names):
        with polygon.board.step_in(polygon.diagram):
            polygon.letter_coincident(*names)


def _group(polygon: VectorDiagram, group: Group) -> None:
    closing = group.closing
    _letter(polygon, [group])

    def sketch(trial: VectorDiagram) -> FalsePoint:
        _draw(trial, group.tasks)
        if isinstance(closing, ClosingCoupling):
            return _coupled(trial, closing.coupling)
        _, tail, term = _lay_known(trial, closing)
        rule = "{body} allows only those on a line {direction}"
        words = phrase(rule, body=body_name(closing.body), direction=term.direction)
        return FalsePoint(trial.at[closing.point], tail, term.line, term.across, words)

    try:
        FalsePosition(polygon, group.trial.unknown, sketch).find()
    except ConstructionError:
        raise group_toggle(group.trial) from None
    _draw(polygon, group.tasks)


def _coupled(trial: VectorDiagram, coupling: Coupling) -> FalsePoint:
    """What is left over of a coupling's sum is laid off from the pole."""
    board, space = trial.board, trial.space
    if isinstance(coupling, Driver):
        point, size = trial.mechanism.links[coupling.name].second, excess(trial, coupling)
        with board.aside():
            line = board.perpendicular(space.direction[coupling.name], space.at[point])
        rule = "the given relative rate allows no excess, which is laid off from the pole square to the link"
    else:
        point, (size, line) = coupling.first.centre, slipping(trial, coupling)
        rule = "rolling allows no slip, which is laid off from the pole along the common tangent"
    end = board.lay_off(board.parallel(line, trial.pole), size, point + "'")
    return FalsePoint(
        end, trial.pole, line, True, phrase(rule + ", so the true point is on a line across that at the pole")
    )


def _lay_known(polygon: VectorDiagram, equation: Equation) -> tuple[list[DrawnTerm], Move[Point], Term]:
    """Lay all but the unknown vector of an equation's one route. Returns those, their end, and the unknown."""
    (route,) = equation.routes
    *known, unknown = _chain(polygon, route)
    laid = _lay(polygon, equation, route, known, closes=False)
    return laid, laid[-1].head if laid else polygon.at[route.start], unknown


def _close(polygon: VectorDiagram, equation: Equation) -> None:
    """The vectors of a part whose points are already in the polygon."""
    board, point = polygon.board, polygon.at[equation.point]
    laid, tail, term = _lay_known(polygon, equation)
    with board.step_in(polygon.diagram, bodies_of(term.leg)):
        polygon.letter_coincident(term.leg.start, term.leg.end)
        with board.aside():
            locus = (board.perpendicular if term.across else board.parallel)(term.line, tail)
        _ink(
            polygon, laid, DrawnTerm(term, tail, point, locus, board.measure(tail, point, along=locus)), whole=not laid
        )
        text = "{why} Join {tail} to {point}, and check that the line is {direction}."
        board.say(text, why=term.why, tail=tail, point=point, direction=term.direction)
        polygon.take_rate(laid[-1])


def _pole(polygon: VectorDiagram) -> None:
    board, (first, *others) = polygon.board, polygon.mechanism.fixed or [polygon.routes.pole]
    with board.step_in(polygon.diagram):
        polygon.pole = polygon.at[first] = board.point(0, 0, Pole(first))
        polygon.at |= {name: board.same(polygon.pole, Pole(name)) for name in others}
        board.ink(MarkKind.POLE, polygon.pole)
        board.say(
            "Draw the {quantity} polygon to the scale {scale}. Points of the frame have no {quantity}, "
            "so they all lie at {pole}.",
            quantity=polygon.quantity,
            scale=ScaleOf(polygon.quantity),
            pole=phrase(Word("the pole: mark it {points}"), points=joined(polygon.at.values()), first=polygon.pole),
        )


def _chain(polygon: VectorDiagram, route: Route) -> list[Term]:
    """The terms of a route, with its unknown last."""
    board, space, terms = polygon.board, polygon.space, []
    with board.aside():
        for leg in route.legs:
            if isinstance(leg, Turn):
                start, end = polygon.routes.place(leg.start), polygon.routes.place(leg.end)
                radius = board.measure(space.at[start], space.at[end])
                if leg.unknown and radius.value < 1e-9 * space.size:
                    raise on_pivot(end, start, leg.body)
                terms += polygon.turn_terms(leg, board.rule(space.at[start], space.at[end]), radius)
            else:
                terms += polygon.slide_terms(leg, board.parallel(space.guides[leg.slider], space.at[leg.slider.point]))
    return sorted(terms, key=lambda term: term.size is None)


def _equation(polygon: VectorDiagram, equation: Equation, chains: list[list[Term]]) -> None:
    board, first = polygon.board, len(polygon.board.steps)
    sides: list[object] = [polygon.symbol(equation.point)]
    for route, terms in zip(equation.routes, chains, strict=True):
        start = [] if isinstance(polygon.at[route.start].name, Pole) else [polygon.symbol(route.start)]
        if (symbols := start + [term.symbol for term in terms]) != sides[:1]:
            sides.append(joined(symbols, " + "))
    written = joined(sides, " = ")
    about = [body for route in equation.routes for leg in route.legs for body in bodies_of(leg)]
    if polygon.tabulated and sum(map(len, chains)) > 1:
        with board.step_in(polygon.diagram, about):
            polygon.letter_coincident(
                *(end for route in equation.routes for leg in route.legs for end in (leg.start, leg.end))
            )
            text = "Write the vector equation for {point}, and set out its table: {written}."
            board.say(text, point=Name(equation.point), written=written)
            if len(chains) == 2:
                board.say("Every direction is known and two sizes are not, so two lines will cross.")
            board.ink(MarkKind.FOCUS, polygon.space.at[equation.point], passing=True)
    if len(chains) == 1:
        drawn = [_lay(polygon, equation, equation.routes[0], chains[0], closes=True)]
    else:
        drawn = _cross(polygon, equation, chains, None if polygon.tabulated else written)
        with board.step_in(polygon.diagram, about):
            _totals(polygon, equation, drawn)
            polygon.announce(polygon.of_point(equation.point))
            for chain in drawn:
                polygon.take_rate(chain[-1])
    polygon.fixes[equation.point] = PointConstruction(polygon.at[equation.point], tuple(map(tuple, drawn)))
    if polygon.tabulated and len(board.steps) > first:
        rows = tuple(_row(polygon, one) for chain in drawn for one in chain)
        board.steps[first].table = Table(written, _COLUMNS, rows, later=1)


def _row(polygon: VectorDiagram, drawn: DrawnTerm) -> tuple[object, ...]:
    term, size, sense = drawn.term, abs(polygon.clean(drawn.size.value)), polygon.sense(drawn)
    name = phrase(Word("{symbol}, or {span}"), symbol=term.symbol, span=drawn.span)
    value, paper = polygon.unit.measured(size), OnPaper(size, polygon.quantity)
    if term.size is None:
        return name, "unknown", term.short_direction, "unknown", "", joined(filter(None, (paper, value, sense)))
    return name, joined(filter(None, (term.working, value)), " = "), term.short_direction, sense, paper, ""


def _lay(
    polygon: VectorDiagram, equation: Equation, route: Route, terms: Sequence[Term], *, closes: bool
) -> list[DrawnTerm]:
    """Lay known vectors head to tail, a step each. A route that closes ends on the equation's point."""
    board, tail = polygon.board, polygon.at[route.start]
    laid: list[DrawnTerm] = []
    for term in terms:
        assert term.size is not None
        last = closes and term is terms[-1]
        with board.step_in(polygon.diagram, bodies_of(term.leg)):
            polygon.letter_coincident(term.leg.start, term.leg.end)
            locus = _locus(polygon, term, tail)
            head = board.lay_off(locus, term.size, equation.point if last else Corner(term.symbol))
            _ink(polygon, laid, DrawnTerm(term, tail, head, locus, term.size), whole=last and len(terms) == 1)
            _say_laid(polygon, laid[-1])
            polygon.laid(laid[-1])
            if last:
                polygon.at[equation.point] = head
                _totals(polygon, equation, [laid])
                # One vector from the pole has just been given in full.
                said = len(terms) == 1 and isinstance(tail.name, Pole)
                (board.answers.append if said else polygon.announce)(polygon.of_point(equation.point))
        tail = head
    return laid


def _say_laid(polygon: VectorDiagram, drawn: DrawnTerm) -> None:
    term, size = drawn.term, abs(polygon.clean(drawn.size.value))
    value = joined(filter(None, (term.symbol, term.working, polygon.unit.measured(size))), " = ")
    if not size:
        text = "{why} Here {value}, so {head} lies on {tail}."
        polygon.board.say(text, why=term.why, value=value, head=drawn.head, tail=drawn.tail)
        return
    polygon.board.say(
        "{why} Its size is {value}. From {tail}, draw {span} {direction}, {sense}, {paper} long.",
        why=term.why,
        value=value,
        tail=drawn.tail,
        span=drawn.span,
        direction=term.direction,
        sense=polygon.sense(drawn),
        paper=OnPaper(size, polygon.quantity),
    )


def _cross(
    polygon: VectorDiagram, equation: Equation, chains: list[list[Term]], written: object
) -> list[list[DrawnTerm]]:
    """Follow two routes to their lines of unknown length, and mark where those cross."""
    board, drawn = polygon.board, []
    ends: list[tuple[Term, Move[Point], Move[Line]]] = []
    for route, (*known, term) in zip(equation.routes, chains, strict=True):
        drawn.append(_lay(polygon, equation, route, known, closes=False))
        tail = drawn[-1][-1].head if known else polygon.at[route.start]
        with board.step_in(polygon.diagram, bodies_of(term.leg)):
            polygon.letter_coincident(equation.point, term.leg.start, term.leg.end)
            if written and not ends:
                board.say("The vector equation is {written}.", written=written)
            ends.append((term, tail, locus := _locus(polygon, term, tail)))
            text = "{why} Its size is not known, so through {tail} draw a line {direction}."
            board.say(text, why=term.why, tail=tail, direction=term.direction)
            board.ink(MarkKind.NOTE, locus, label=term.short_direction)
            if len(ends) == 1:
                continue
            try:
                point = polygon.at[equation.point] = board.meet(ends[0][2], locus, equation.point)
            except NoCrossingError:
                assert isinstance(equation.stage, PinDyad | RPRDyad | RPPDyad)
                raise toggle(equation.stage, polygon.mechanism) from None
            board.say("It cuts the line through {tail} at {point}.", tail=ends[0][1], point=point)
            for laid, (unknown, start, line) in zip(drawn, ends, strict=True):
                size = board.measure(start, point, along=line)
                _ink(polygon, laid, DrawnTerm(unknown, start, point, line, size), whole=not laid)
    return drawn


def _locus(polygon: VectorDiagram, term: Term, through: Move[Point]) -> Move[Line]:
    board, leg = polygon.board, term.leg
    locus = (board.perpendicular if term.across else board.parallel)(term.line, through)
    start, end = (leg.start, leg.end) if isinstance(leg, Turn) else (leg.slider.point,) * 2
    board.ink(MarkKind.REFERENCE, polygon.space.at[start], polygon.space.at[end], term.line, locus, passing=True)
    board.ink(MarkKind.LIKEWISE, locus, passing=True)
    return locus


def _ink(polygon: VectorDiagram, laid: list[DrawnTerm], drawn: DrawnTerm, *, whole: bool) -> None:
    """Ink the next vector of a route. The two parts of one turn or slide are at right angles."""
    term = drawn.term
    polygon.board.ink(
        MarkKind.VECTOR if whole else MarkKind.COMPONENT, drawn.tail, drawn.head, label=term.symbol, owner=drawn.owner
    )
    if laid and laid[-1].term.leg == term.leg:
        polygon.board.ink(MarkKind.SQUARE, drawn.tail, laid[-1].tail, drawn.head)
    polygon.drawn[term.leg, term.symbol.part] = drawn
    laid.append(drawn)


def _totals(polygon: VectorDiagram, equation: Equation, chains: Sequence[Sequence[DrawnTerm]]) -> None:
    """Ink the sum of each link's components, and the point's own vector if no route has drawn it."""
    board, point, own = polygon.board, polygon.at[equation.point], polygon.symbol(equation.point)
    wanting = True
    for route, chain in zip(equation.routes, chains, strict=True):
        start = polygon.at[route.start]
        one_turn = len(route.legs) == 1 and isinstance(route.legs[0], Turn)
        if one_turn and len(chain) > 1:
            board.ink(
                MarkKind.VECTOR, start, point, label=polygon.symbol(equation.point, route.start), owner=chain[0].owner
            )
        if isinstance(start.name, Pole) and (one_turn or [one.term.symbol for one in chain] == [own]):
            wanting = False
    if wanting:
        board.ink(MarkKind.ABSOLUTE, polygon.pole, point, label=own)


def _alike(polygon: VectorDiagram, equation: Equation) -> None:
    """A point that moves just as another does."""
    board, (name, body, (route,), _) = polygon.board, equation
    with board.step_in(polygon.diagram, [body]):
        polygon.letter_coincident(name)
        point = polygon.at[name] = board.same(polygon.at[route.start], name)
        why = phrase("{body} does not turn, so all its points move alike", body=body_name(body))
        if body == FRAME or route.legs or polygon.routes.turns(body):
            other = Name(route.start) if route.start in polygon.space.at else body_name(FRAME)
            why = phrase(
                "{name} has no {what} relative to {other}", name=Name(name), what=polygon.quantity, other=other
            )
        board.say("{why}: {point} lies on {start}.", why=why, point=point, start=polygon.at[route.start])
        polygon.announce(polygon.of_point(name))
