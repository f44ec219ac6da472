"""The method of instant centres."""

from typing import Any

from polygon.errors import MechanismError
from polygon.kernel.words import Symbol, Unit
from polygon.mechanism.model import FRAME
from polygon.methods import answering, contacts, requests
from polygon.methods.centres.keeping import Keeping, Pair
from polygon.methods.centres.locating import Centres, Search
from polygon.methods.centres.speeds import Speeds
from polygon.methods.plane import endless, finite, place
from polygon.methods.polygons import assemble
from polygon.methods.summary import classify
from polygon.methods.worked import Direction, Request, Vector, Worked
from polygon.problem import Problem

# With more links than this, there are too many centres to find them all unasked.
_MOST_LINKS = 30


def _begin(problem: Problem) -> tuple[Centres, dict[str, Any], list[str]]:
    space, notes = assemble(problem, dimensioned=False)
    kind, keeping = classify(space), Keeping(space)
    keeping.begin()
    return Centres(keeping), kind, notes


def construct(problem: Problem, request: Request) -> Worked:
    if not problem.finds and len(problem.mechanism.drivers) != 1:
        raise MechanismError(
            "with no speed given, the centres are only known for a chain with one degree of freedom. Give each "
            "driver its speed."
        )
    centres, kind, notes = _begin(problem)
    pairs, asks = centres.keeping.pairs, answering.spelt_out(problem, request, "velocity")
    too_many = len(centres.keeping.bodies) > _MOST_LINKS
    if too_many and not request.needed:
        notes.append(f"There are {len(pairs)} centres, so only those that the answers need are found.")
    centres.inspect()
    Search(centres).run([links for links in pairs if links[0] == 1 or not too_many])
    if not problem.finds:
        results = answering.motion(centres.space) | kind | _found(centres, [], ())
        return Worked(centres.space.board, results, notes + answering.mark_asked(centres.space, asks))
    speeds = Speeds(centres)
    speeds.find_all()
    if request.needed or too_many:
        speeds, kind = _again(problem, speeds, asks)
    return _finish(speeds, kind, asks, notes)


def _again(problem: Problem, whole: Speeds, asks: list[Symbol]) -> tuple[Speeds, dict[str, Any]]:
    """On a new board, only those steps of a whole solution that the asks rest on."""
    mechanism, asks = problem.mechanism, [ask for ask in asks if ask.quantity in ("velocity", "omega", "rubbing")]
    bodies = set() if asks else set(mechanism.bodies)
    points = set() if asks else set(mechanism.carriers)
    for ask in asks:
        sliders = [s for s in mechanism.sliders if s.coincident in ask[1:3] or (s.name, s.guide) == ask[1:3]]
        points |= set(ask[1:3]) if ask.quantity == "velocity" else set()
        bodies |= {body for slider in sliders for body in (slider.rider, slider.guide)}
        bodies |= {*mechanism.carriers[ask.of]} if ask.quantity == "rubbing" else {ask.of} & mechanism.links.keys()
    bodies |= {whole.home[point] for point in points if point in whole.home}
    wanted: set[Pair] = set()
    headings, known = whole.space.plan.heading, list(whole.handovers)
    for body, handover in reversed(whole.handovers.items()):
        if body in bodies:
            wanted.update(whole.uses(handover))
            bodies.add(
                next(other for other in known if headings[other] == headings[body])
                if handover.source == body
                else handover.source or FRAME
            )
            if handover.source not in (body, None):
                points.update(set(mechanism.bodies[body]) & set(mechanism.bodies[handover.source or FRAME]))
    for finding in reversed(whole.centres.findings):
        if finding.links in wanted:
            wanted.update(finding.rests_on)

    centres, kind, _ = _begin(problem)
    centres.inspect()
    for finding in whole.centres.findings:
        if finding.links in wanted:
            centres.locate(finding)
    speeds = Speeds(centres)
    for body, handover in whole.handovers.items():
        if body in bodies:
            speeds.take(handover, points.__contains__)
    return speeds, kind


def _finish(speeds: Speeds, kind: dict[str, Any], asks: list[Symbol], notes: list[str]) -> Worked:
    space = speeds.space
    for slider in space.mechanism.sliders:
        if slider.rider in speeds.drift and slider.guide in speeds.drift and slider not in speeds.slip:
            speeds.slide(slider)
    answering.answer_asks(speeds, asks)
    rubbing, touching = requests.rubbing_speeds(speeds), contacts.sliding_speeds(speeds)
    results = {
        **answering.motion(space, speeds),
        **kind,
        "rubbing": rubbing,
        "contacts": touching,
        **_found(speeds.centres, *speeds.draw_arrows()),
    }
    return Worked(space.board, results, notes + answering.mark_asked(space, asks))


def _found(centres: Centres, tips: list[list[complex]], readings: tuple[Unit, ...]) -> dict[str, Any]:
    """Frame the drawing round the tips of its arrows and its centres, and give those centres as a result."""
    of_frame = [[place(spot)] for links, spot in centres.at.items() if links[0] == 1 and finite(spot)]
    of_frame.sort(key=lambda group: abs(group[0] - centres.plane.middle))
    centres.plane.frame("Instant centres", tips + of_frame, also=readings)
    found = [
        {
            "links": [centres.keeping.bodies[link] for link in links],
            "position": Vector(None, spot) if finite(spot) else None,
            **({} if finite(spot) else {"direction": Direction(spot) if endless(spot) else None}),
        }
        for links, spot in sorted(centres.at.items())
    ]
    return {"centres": found}
