"""The verdict on a page of lines: the marker's on its best reading, unless that reading is not to be relied on."""

from polygon.marking.drawing import Drawing
from polygon.marking.judging.doubts import Doubt, Scrutiny, Traces
from polygon.marking.judging.hand import hand_seen
from polygon.marking.judging.points import Judged, Outline, judge_work
from polygon.marking.judging.rivals import polygons_on, rivals
from polygon.marking.judging.verdicts import CORRECT, REVIEW, WRONG, Marked, review
from polygon.marking.marker.diagnosis import Diagnosis
from polygon.marking.marker.drawn import Work
from polygon.marking.marker.key import Key
from polygon.marking.tracing import PagePriors, PageReading, is_upright, read_page
from polygon.marking.tracing.readings import PolygonReading
from polygon.marking.tracing.strokes import ANYHOW


def judge_drawing(key: Key, drawing: Drawing, priors: PagePriors) -> Judged:
    pages = [page for page in read_page(key, drawing, priors) if polygons_on(key, page)]
    if not pages:
        return Judged(review("no polygon of this problem was found. Check that it is the right page and problem."))
    page, best = pages[0], polygons_on(key, pages[0])
    hand = hand_seen(drawing, page.ink, best)

    def judged(page: PageReading, traces: Traces) -> tuple[Marked, Diagnosis]:
        polygons = {name: trace.polygon(key, priors.scales.get(name)) for name, trace in traces.items()}
        work = Work(polygons, bool(priors.poles), hand.slack, page.assembly, hand.errors, hand.reading)
        return judge_work(key, work, inferred=False)

    marked, diagnosis = judged(page, best)
    scrutiny = Scrutiny(key, drawing, priors, pages, best, diagnosis.faults)
    doubts = scrutiny.doubts(is_correct=marked.verdict == CORRECT)
    if marked.verdict != REVIEW and (not doubts or scrutiny.is_surely_wrong(doubts)):
        others = rivals(key, pages, is_wrong=marked.verdict == WRONG)
        if any(bool(judged(*other)[1].faults) != bool(diagnosis.faults) for other in others):
            doubts.append(Doubt("The lines can be read in two ways, one right and one wrong."))
    if not (drawing.upright or page.space or len(best) > 1) and is_upright(page.turn):
        marked = marked._replace(notes=[*marked.notes, "The page was taken to be upright."])
    if doubts:
        verdict = marked.verdict if scrutiny.is_surely_wrong(doubts) else REVIEW
        marked = marked._replace(verdict=verdict, doubts=[*marked.doubts, *(one.words for one in doubts)])
    mistake_cost = sum(trace.mistake_cost for trace in best.values())
    # A page is as likely to have one mistake as none, but a reading with more can be made to fit anything.
    explained = sum(trace.score for trace in best.values()) + min(mistake_cost, ANYHOW)
    outlines = [_outline(*one) for one in best.items()]
    return Judged(marked, diagnosis, outlines, page.turn, explained, is_suspect=bool(mistake_cost))


def _outline(diagram: str, trace: PolygonReading) -> Outline:
    points, strokes, apart = {}, {}, {}
    for (goal, finding, at, _), figure in zip(trace.gathered(), trace.figures, strict=True):
        if finding.seen or finding.inked:
            points[goal.name], apart[goal.name] = trace.pole.at + at, finding.point.at
            own = [
                (goal.fix.chains[side][number].term.symbol, tail, head)
                for (side, number), tail, head in finding.strokes
            ]
            strokes[goal.name] = own or [(goal.symbol, figure.pole.at, finding.point.at)]
    return Outline(diagram, trace.pole.at, points, strokes, drawn_at=apart)
