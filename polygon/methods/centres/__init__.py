"""The method of instant centres."""

from polygon.kernel.words import Symbol
from polygon.mechanism.model import FRAME
from polygon.methods import answering, contacts, requests
from polygon.methods.centres.keeping import Keeping, Pair
from polygon.methods.centres.locating import Centres, Search
from polygon.methods.centres.speeds import Speeds
from polygon.methods.plane import endless, finite, place
from polygon.methods.polygons import assemble
from polygon.methods.summary import Kind, classify
from polygon.methods.worked import Direction, Request, Vector, Worked
from polygon.problem import Problem

# With more links than this, there are too many centres to find them all unasked.
_MOST_LINKS = 30


def _begin(problem: Problem) -> tuple[Centres, Kind, list[str]]:
    space, notes = assemble(problem, dimensioned=False)
    kind, keeping = classify(space), Keeping(space)
    keeping.begin()
    return Centres(keeping), kind, notes


def construct(problem: Problem, request: Request) -> Worked:
    centres, kind, notes = _begin(problem)
    pairs, asks = centres.keeping.pairs, answering.spelt_out(problem, request, "velocity")
    too_many = len(centres.keeping.bodies) > _MOST_LINKS
    if too_many and not request.needed:
        notes.append(f"There are {len(pairs)} centres, so only those that the answers need are found.")
    centres.inspect()
    Search(centres).run([links for links in pairs if links[0] == 1 or not too_many])
    speeds = Speeds(centres)
    speeds.find_all()
    if request.needed or too_many:
        speeds, kind = _again(problem, speeds, asks)
    return _finish(speeds, kind, asks, notes)


def _again(problem: Problem, whole: Speeds, asks: list[Symbol]) -> tuple[Speeds, Kind]:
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


def _finish(speeds: Speeds, kind: Kind, asks: list[Symbol], notes: list[str]) -> Worked:
    space, centres = speeds.space, speeds.centres
    for slider in space.mechanism.sliders:
        if slider.rider in speeds.drift and slider.guide in speeds.drift and slider not in speeds.slip:
            speeds.slide(slider)
    answering.answer_asks(speeds, asks)
    rubbing, touching = requests.rubbing_speeds(speeds), contacts.sliding_speeds(speeds)
    tips, readings = speeds.draw_arrows()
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
    results = {
        **answering.motion(space, speeds),
        **kind._asdict(),
        "rubbing": rubbing,
        "contacts": touching,
        "centres": found,
    }
    return Worked(space.board, results, notes + answering.mark_asked(space, asks))
