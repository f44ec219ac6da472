"""What every curvature method does before and after its own construction."""

import math

from polygon.errors import MechanismError, listed
from polygon.kernel import Move, Point
from polygon.kernel.marks import MarkKind
from polygon.kernel.words import Name, Span, Symbol, Unit, figures, joined
from polygon.methods.common import asks
from polygon.methods.common.points_at_infinity import Plane, finite, place, rim
from polygon.methods.common.result import Direction, Request, Vector, WorkedSolution
from polygon.methods.common.senses import body_name
from polygon.methods.curvature import conjugates
from polygon.methods.curvature.conjugates import KnownPath
from polygon.methods.curvature.coupler import FINE, Coupler
from polygon.methods.curvature.pole_at_infinity import PoleAtInfinity
from polygon.methods.polygons.method import assemble
from polygon.methods.position.classification import classify
from polygon.problem import Problem
from polygon.problem.text.units import DEGREES

_CHECK = "Euler–Savary check"


class Procedure:
    """A method finds the inflection circle of a coupler whose pole is on the board, and then each centre."""

    caption: str
    # Whether the equation is only a check on it.
    checked = True
    needs_point = True

    def __init__(self, coupler: Coupler) -> None:
        self.coupler, self.space, self.board, self.plane = coupler, coupler.space, coupler.board, coupler.plane
        # Other units in which the diagram's lengths may be read.
        self.readings: tuple[Unit, ...] = ()

    def find_inflection_circle(self) -> None:
        raise NotImplementedError

    def conjugate(self, name: str) -> Move[Point]:
        with self.board.step_in(self.space.diagram):
            return self.coupler.conjugate_by_equation(name)

    def without_pole(self, why: str) -> None:
        """Add to the results where there is nothing to construct."""


def work(problem: Problem, request: Request, kind: type[Procedure]) -> WorkedSolution:
    if free := [slider.name for slider in problem.mechanism.sliders if slider.free]:
        raise MechanismError(
            f"curvature depends on the path of {listed(free)}, and only a direction is given. For a straight path, "
            "put a guide under [sliders]."
        )
    link, points, guessed = conjugates.choose(problem.mechanism, request.points)
    if not request.points and not kind.needs_point:
        points, guessed = (), []
    space, notes = assemble(problem, dimensioned=False)
    summary, coupler = classify(space), Coupler(Plane(space), link, points)
    procedure, holds = kind(coupler), conjugates.couplers(problem.mechanism)
    coupler.results |= {"link": link, "pole": None, "pole_tangent": None}
    if link not in holds:
        _simple(coupler)
        procedure.without_pole("every point of the link has a path of steady curvature")
    elif _pole(coupler, holds):
        procedure.find_inflection_circle()
        _finite(coupler, procedure)
    else:
        (limit := PoleAtInfinity(coupler)).draw()
        for name in points:
            _osculate(coupler, name, limit.conjugate(name))
        procedure.without_pole("the pole is at infinity")
    coupler.plane.frame(procedure.caption, coupler.wanted, also=procedure.readings)
    curvature = {name: _result(coupler, name) for name in points}
    results = {**asks.motion_results(space), **summary, **coupler.results, "curvature": curvature}
    return WorkedSolution(
        space.board, results, notes + guessed + asks.mark_asked(space, asks.spelt_out(problem, request))
    )


def _result(coupler: Coupler, name: str) -> dict[str, object]:
    if (centre := coupler.centres[name]) is None:
        return {"centre": None, "radius": None}
    with coupler.board.aside():
        return {"centre": Vector(None, centre), "radius": coupler.board.measure(coupler.space.at[name], centre)}


def _simple(coupler: Coupler) -> None:
    """A link that turns about a fixed pivot, or slides on a fixed guide."""
    board, space = coupler.board, coupler.space
    pivot = conjugates.pivot_of(space.mechanism, coupler.link)
    centre = space.at[pivot] if pivot else None
    with board.step_in(space.diagram, [coupler.link]):
        text = "{link} turns about the fixed point {pivot}, so its points move on circles about that point"
        text = text if pivot else "{link} slides on a fixed guide, so its points move on straight lines"
        board.say(text + ", and there is nothing to construct.", link=body_name(coupler.link), pivot=centre)
        coupler.results["pole"] = where = centre and Vector(None, centre)
        coupler.results["inflection_circle"] = {"centre": where, "diameter": centre and board.measure(centre, centre)}
    for name in coupler.points:
        _osculate(coupler, name, centre)


def _borrowed(coupler: Coupler, hold: KnownPath, holds: dict[str, tuple[KnownPath, KnownPath]]) -> Move[Point] | None:
    """The centre for a pin that another coupler carries, worked aside."""
    name, other = str(hold.point), Coupler(coupler.plane, hold.body, ())
    for own in holds[hold.body]:
        other.guided(own, None if own.pivot or own.slider else _borrowed(other, own, holds))
    if not other.cross_rays(None):
        (limit := PoleAtInfinity(other)).plot()
        coupler.rays[name], _, centre = limit.centre(name, None)
        return centre
    if other.near(other.pole, coupler.space.at[name], 1e-6):
        raise MechanismError(f"{name} is at rest in this position, so it gives no ray. Move the driver a little.")
    other.inflection_pole = other.pole_from([other.inflection_point(pair, None) for pair in other.pairs], None)
    coupler.rays[name] = other.ray(name)
    other.crossings[name] = other.plane.foot(other.inflection_pole, other.ray(name))
    return None if other.goes_straight(name) else other.conjugate(name, None)


def _pole(coupler: Coupler, holds: dict[str, tuple[KnownPath, KnownPath]]) -> bool:
    board, own = coupler.board, holds[coupler.link]
    with board.step_in(coupler.space.diagram, [coupler.link, *(hold.body for hold in own)]):
        board.say("Two paths of {link} are known.", link=Name(coupler.link))
        for hold in own:
            centre = None
            if not hold.pivot and not hold.slider:
                with board.aside():
                    centre = _borrowed(coupler, hold, holds)
                centre = centre and board.same(centre, coupler.plane.fresh(f"{hold.point}'"))
                text = "{point} is carried by {link}, so take its path from the same construction for that link."
                board.say(text, point=Name(str(hold.point)), link=Name(hold.body))
            board.say("{words}", words=coupler.guided(hold, centre))
        if found := coupler.cross_rays(coupler.plane.fresh("I")):
            board.say("Draw the ray through each point and its centre. They cross at the pole {i}.", i=coupler.pole)
            coupler.answer(("pole ", coupler.pole), coupler.where(coupler.pole))
        else:
            board.say("Their rays are parallel, so the pole is at infinity: for the moment, the link is not turning.")
            board.ink(MarkKind.INFINITY, coupler.pairs[1].ray, label="pole at ∞")
            coupler.answer("pole", "at infinity")
    return found


def _finite(coupler: Coupler, procedure: Procedure) -> None:
    board, circle = coupler.board, coupler.inflection_circle
    coupler.results |= {"pole": Vector(None, coupler.pole), "pole_tangent": Direction(coupler.tangent)}
    with board.aside():
        diameter = board.measure(coupler.pole, coupler.inflection_pole)
    coupler.results["inflection_circle"] = {"centre": Vector(None, circle.parents[0]), "diameter": diameter}
    for name in coupler.points:
        point, known = coupler.space.at[name], [pair for pair in coupler.pairs if pair.hold.point == name]
        if known:
            _osculate(coupler, name, known[0].centre if finite(known[0].centre) else None)
        elif coupler.near(point, coupler.pole, 1e-8) and any(finite(pair.centre) for pair in coupler.pairs):
            _osculate(
                coupler, name, point, "{e} is at the pole, so it is at rest for the moment, and its path has a cusp."
            )
        elif coupler.goes_straight(name):
            _osculate(coupler, name, None, "{e} is on the inflection circle, so the centre of its path is at infinity.")
        else:
            centre = procedure.conjugate(name)
            _osculate(coupler, name, centre)
            _check(coupler, name, centre, both=procedure.checked)


def _osculate(coupler: Coupler, name: str, centre: Move[Point] | None, why: str = "") -> None:
    """Measure the radius, and show the circle against the path."""
    board, point, symbol = coupler.board, coupler.space.at[name], Symbol("radius", name)
    coupler.centres[name] = centre
    with board.step_in(coupler.space.diagram, [coupler.link]):
        board.say(why, e=point)
        coupler.trace(point)
        if centre is None:
            coupler.answer(symbol, "∞", "as the path is straight here")
            board.say("The path of {e} is straight here.", e=point)
        elif centre is point:
            coupler.answer(symbol, coupler.length(0), "at a cusp")
        else:
            circle = board.circle(centre, through=point)
            board.ink(MarkKind.DASHED_CIRCLE, circle, point, label="osculating circle", owner="osculating")
            board.ink(MarkKind.CHORD, point, centre, owner="osculating")
            answer = coupler.answer(
                symbol, coupler.length(circle.value.radius), ("about ", coupler.where(centre)), Span(point, centre)
            )
            board.say(
                "Measure {paper}, so the radius of curvature is {symbol} = {value}. The circle about {c} through {e} "
                "fits the path that {e} really traces, drawn here for comparison.",
                paper=answer.measurement,
                symbol=symbol,
                value=answer.value,
                c=centre,
                e=point,
            )
            coupler.wanted[1:1] = [[place(centre)]]
            coupler.wanted.append(rim(circle))
    board.answers[-1] = board.answers[-1]._replace(asked=True)


def _check(coupler: Coupler, name: str, centre: Move[Point], *, both: bool) -> None:
    board, point, pole = coupler.board, coupler.space.at[name], coupler.pole
    if coupler.near(centre, pole, FINE):
        return
    with board.step_in(coupler.space.diagram):
        with board.aside():
            ray = board.rule(pole, point)
            to_point, to_centre = (board.measure(pole, end, along=ray).value for end in (point, centre))
            tangent = board.perpendicular(board.rule(coupler.inflection_pole, pole), pole)
            angle = board.measure_angle(tangent, ray).value % math.tau
        board.ink(MarkKind.FOCUS, pole, point, passing=True)
        diameter = 1 / ((1 / to_point - 1 / to_centre) * math.sin(angle))
        psi, names = Name("ψ"), {"e": point, "i": pole, "c": centre, "p": coupler.inflection_pole}
        working = (
            f"(1/{coupler.number(to_point)} {'−' if to_centre > 0 else '+'} 1/{coupler.number(abs(to_centre))}) sin "
            f"{DEGREES.measured(angle)}"
        )
        board.say(
            "Check by the Euler–Savary equation. With lengths signed from {i} towards {e}, and {psi} from the pole "
            "tangent to that ray, its first form is (1/{i}{e} − 1/{i}{c}) sin {psi} = 1/{i}{p}. Here {working} gives "
            "{i}{p} = {value}.",
            psi=psi,
            working=working,
            value=coupler.length(diameter),
            **names,
        )
        coupler.answer(
            "first form", (f"{working} = 1/{figures(diameter / coupler.space.units.length.size)}",), topic=_CHECK
        )
        if both:
            crossing = coupler.crossing(name)
            chord = board.measure(point, crossing).value
            working = f"{coupler.number(to_point)}² / {coupler.number(chord)} = {coupler.length(to_point**2 / chord)}"
            text = (
                "The ray meets the inflection circle again at {x}, and the second form is {e}{c} = {e}{i}² / {e}{x} "
                "= {working}."
            )
            board.say(text, x=crossing, working=working, **names)
            coupler.answer("second form", joined([Span(point, centre), working], " = "), topic=_CHECK)
