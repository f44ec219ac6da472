"""The method of instant centres."""

from typing import Any

from polygon.errors import MechanismError
from polygon.kernel.words import Symbol, Unit
from polygon.mechanism.model import FRAME
from polygon.methods.centres.circle_diagram import CircleDiagram, Pair
from polygon.methods.centres.kennedy import Centres, KennedySearch
from polygon.methods.centres.speeds import CentreSpeeds
from polygon.methods.common.asks import answer_asks, mark_asked, motion_results, spelt_out
from polygon.methods.common.points_at_infinity import at_infinity, finite, place
from polygon.methods.common.result import Direction, Request, Vector, WorkedSolution
from polygon.methods.polygons import extra_quantities
from polygon.methods.polygons.contacts import sliding_speeds
from polygon.methods.polygons.method import assemble
from polygon.methods.position.classification import classify
from polygon.problem import Problem

# With more links than this, there are too many centres to find them all unasked.
_MOST_LINKS = 30


def _begin(problem: Problem) -> tuple[Centres, dict[str, Any], list[str]]:
    space, notes = assemble(problem, dimensioned=False)
    kind, circle_diagram = classify(space), CircleDiagram(space)
    circle_diagram.begin()
    return Centres(circle_diagram), kind, notes


def construct(problem: Problem, request: Request) -> WorkedSolution:
    if not problem.finds and len(problem.mechanism.drivers) != 1:
        raise MechanismError(
            "with no speed given, the centres are only known for a chain with one degree of freedom. Give each "
            "driver its speed."
        )
    centres, kind, notes = _begin(problem)
    pairs, asks = centres.circle_diagram.pairs, spelt_out(problem, request, "velocity")
    too_many = len(centres.circle_diagram.bodies) > _MOST_LINKS
    if too_many and not request.needed:
        notes.append(f"There are {len(pairs)} centres, so only those that the answers need are found.")
    centres.inspect()
    KennedySearch(centres).run([links for links in pairs if links[0] == 1 or not too_many])
    if not problem.finds:
        results = motion_results(centres.space) | kind | _found(centres, [], ())
        return WorkedSolution(centres.space.board, results, notes + mark_asked(centres.space, asks))
    speeds = CentreSpeeds(centres)
    speeds.find_all()
    if request.needed or too_many:
        speeds, kind = _again(problem, speeds, asks)
    return _finish(speeds, kind, asks, notes)


def _again(problem: Problem, whole: CentreSpeeds, asks: list[Symbol]) -> tuple[CentreSpeeds, dict[str, Any]]:
    """On a new board, only those steps of a whole solution that the asks rest on."""
    mechanism, asks = problem.mechanism, [ask for ask in asks if ask.quantity in ("velocity", "omega", "rubbing")]
    bodies = set() if asks else set(mechanism.bodies)
    points = set() if asks else set(mechanism.carriers)
    for ask in asks:
        sliders = [
            s
            for s in mechanism.sliders
            if s.coincident in (ask.of, ask.relative_to) or (s.name, s.guide) == (ask.of, ask.relative_to)
        ]
        points |= {ask.of, ask.relative_to} if ask.quantity == "velocity" else set()
        bodies |= {body for slider in sliders for body in (slider.rider, slider.guide)}
        bodies |= {*mechanism.carriers[ask.of]} if ask.quantity == "rubbing" else {ask.of} & mechanism.links.keys()
    bodies |= {whole.home[point] for point in points if point in whole.home}
    wanted: set[Pair] = set()
    turns_with, known = whole.space.plan.turns_with, list(whole.transfers)
    for body, transfer in reversed(whole.transfers.items()):
        if body in bodies:
            wanted.update(whole.uses(transfer))
            bodies.add(
                next(other for other in known if turns_with[other] == turns_with[body])
                if transfer.source == body
                else transfer.source or FRAME
            )
            if transfer.source not in (body, None):
                points.update(set(mechanism.bodies[body]) & set(mechanism.bodies[transfer.source or FRAME]))
    for finding in reversed(whole.centres.findings):
        if finding.links in wanted:
            wanted.update(finding.rests_on)

    centres, kind, _ = _begin(problem)
    centres.inspect()
    for finding in whole.centres.findings:
        if finding.links in wanted:
            centres.locate(finding)
    speeds = CentreSpeeds(centres)
    for body, transfer in whole.transfers.items():
        if body in bodies:
            speeds.take(transfer, points.__contains__)
    return speeds, kind


def _finish(speeds: CentreSpeeds, kind: dict[str, Any], asks: list[Symbol], notes: list[str]) -> WorkedSolution:
    space = speeds.space
    for slider in space.mechanism.sliders:
        if slider.rider in speeds.drift and slider.guide in speeds.drift and slider not in speeds.slip:
            speeds.slide(slider)
    answer_asks(speeds, asks)
    rubbing, touching = extra_quantities.rubbing_speeds(speeds), sliding_speeds(speeds)
    results = {
        **motion_results(space, speeds),
        **kind,
        "rubbing": rubbing,
        "contacts": touching,
        **_found(speeds.centres, *speeds.draw_arrows()),
    }
    return WorkedSolution(space.board, results, notes + mark_asked(space, asks))


def _found(centres: Centres, tips: list[list[complex]], readings: tuple[Unit, ...]) -> dict[str, Any]:
    """Frame the drawing round the tips of its arrows and its centres, and give those centres as a result."""
    of_frame = [[place(spot)] for links, spot in centres.at.items() if links[0] == 1 and finite(spot)]
    of_frame.sort(key=lambda group: abs(group[0] - centres.plane.middle))
    centres.plane.frame("Instant centres", tips + of_frame, also=readings)
    found = [
        {
            "links": [centres.circle_diagram.bodies[link] for link in links],
            "position": Vector(None, spot) if finite(spot) else None,
            **({} if finite(spot) else {"direction": Direction(spot) if at_infinity(spot) else None}),
        }
        for links, spot in sorted(centres.at.items())
    ]
    return {"centres": found}
