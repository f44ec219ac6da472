"""The verdict on a page of lines: the marker's on its best reading, unless that reading is not to be relied on."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import TypeAlias

from polygon.marking.drawing import Drawing
from polygon.marking.judging.hand import hand_seen
from polygon.marking.judging.points import SLIGHT, Judged, Outline, is_slight, judge_work
from polygon.marking.judging.verdicts import CORRECT, REVIEW, WRONG, Marked, review
from polygon.marking.marker.diagnosis import Diagnosis, Fault
from polygon.marking.marker.drawn import Work
from polygon.marking.marker.key import Key
from polygon.marking.marker.mistakes import COMMON, RARE
from polygon.marking.tracing import PagePriors, PageReading, is_upright, read_page
from polygon.marking.tracing.leftover import leftover, loose_corners
from polygon.marking.tracing.readings import PolygonReading

# How much likelier, as a logarithm, a reading with a mistake must be than one without.
_MARGIN = 3.0
# How much better the ink must fit a reading with no mistake than one with.
_EVIDENCE = 1.0
# The log-likelihood that puts a diagram beyond doubt.
_PLAINLY = 15.0
# A reading accounts for as much ink as another if it is less than this behind.
_AS_FULL = 6.0
# In millimetres: the shortest vector that must have its own stroke, how far it may lie beside that, and how much of it
# may be blank.
_VISIBLE, _BESIDE, _BLANK = 8.0, 2.0, 5.0

Reader: TypeAlias = Callable[[], Drawing] | None
Traces: TypeAlias = Mapping[str, PolygonReading]


def judge_readings(key: Key, drawing: Drawing, priors: PagePriors, second: Reader, fallback: Reader) -> Judged:
    """The verdict must stand when the picture is read a little differently. With none, another reader may find one."""
    judged = judge_drawing(key, drawing, priors)
    if second:
        other = judge_drawing(key, second(), priors)
        if judged.marked.verdict == REVIEW and other.marked.verdict == CORRECT and _kinds(judged) == []:
            return other
        if judged.marked.verdict != REVIEW and _overturns(other, judged):
            doubt = "The verdict changes when the picture is read a little differently."
            return judged._replace(marked=judged.marked._replace(verdict=REVIEW, doubts=[doubt]))
    if judged.marked.verdict == REVIEW and fallback:
        other = judge_drawing(key, fallback(), priors)
        return judged if other.marked.verdict == REVIEW or _overturns(judged, other) else other
    return judged


def _overturns(second: Judged, first: Judged) -> bool:
    """One reading that has lost much of the drawing says nothing against another."""
    is_as_full = second.marked.verdict != REVIEW or second.explained > first.explained - _AS_FULL
    if second.diagnosis and second.diagnosis.faults and all(map(is_slight, second.diagnosis.faults)):
        return False
    return is_as_full and (second.diagnosis is None or bool(_kinds(second)) != bool(_kinds(first)))


def _kinds(judged: Judged) -> list[str] | None:
    return [fault.kind for fault in judged.diagnosis.faults] if judged.diagnosis else None


def judge_drawing(key: Key, drawing: Drawing, setting: PagePriors) -> Judged:
    pages = [page for page in read_page(key, drawing, setting) if _best(key, page)]
    if not pages:
        return Judged(review("no polygon of this problem was found. Check that it is the right page and problem."))

    hand = hand_seen(drawing, pages[0].ink, _best(key, pages[0]))

    def judged(page: PageReading, traces: Traces) -> tuple[Marked, Diagnosis]:
        polygons = {name: trace.polygon(key, setting.scales.get(name)) for name, trace in traces.items()}
        return judge_work(
            key,
            Work(polygons, bool(setting.poles), hand.slack, page.assembly, hand.errors, hand.reading),
            inferred=False,
        )

    page, best = pages[0], _best(key, pages[0])
    marked, diagnosis = judged(page, best)
    doubts = [
        *_of_bearing(pages, best, drawing, diagnosis.faults),
        *_of_ink(key, page, best, setting, marked, diagnosis.faults),
    ]
    doubts += _of_own_ink(key, page, best, drawing) if drawing.is_bold else ()
    doubts += _of_bold_faults(key, page, best, diagnosis.faults) if drawing.is_bold and diagnosis.faults else ()
    doubts += () if drawing.upright else _of_paper(best, setting, diagnosis.faults)
    doubts += _of_faults(key, best, diagnosis.faults) if marked.verdict == WRONG else ()
    if marked.verdict != REVIEW and not doubts:
        rivals = _rivals(key, pages, wrong=marked.verdict == WRONG)[:3]
        if any(bool(judged(*rival)[1].faults) != bool(diagnosis.faults) for rival in rivals):
            doubts.append("The lines can be read in two ways, one right and one wrong.")
    if not (drawing.upright or page.space or len(best) > 1) and is_upright(page.turn):
        marked = marked._replace(notes=[*marked.notes, "The page was taken to be upright."])
    if doubts:
        marked = marked._replace(verdict=REVIEW, doubts=[*marked.doubts, *doubts])
    return Judged(
        marked,
        diagnosis,
        [_outline(*one) for one in best.items()],
        page.turn,
        sum(one.score + one.mistake_cost for one in best.values()),
    )


def _best(key: Key, page: PageReading) -> Traces:
    """A polygon that was not asked for need not be there, so it only counts if it plainly is."""
    needed = {goal.diagram for goal in key.needed}
    return {
        name: first
        for name, (first, *_) in page.traces.items()
        if name in needed
        or (first.score > _PLAINLY and first.mistake_cost <= RARE and len(first.unseen(key)) < len(first.found) / 2)
    }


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


def _of_bearing(pages: Sequence[PageReading], best: Traces, drawing: Drawing, faults: Sequence[Fault]) -> Iterator[str]:
    if drawing.upright or pages[0].space:
        return
    reversed_ = any(fault.kind == "sense-reversed" for fault in faults)
    if len(best) < 2 and (not is_upright(pages[0].turn) or (reversed_ and len(faults) == 1)):
        yield (
            "Which way up the page is cannot be told: upside down, the polygon would be that of the crank turned the "
            "other way. Draw the space diagram on the same page."
        )
    elif faults and any(_contradicts(other, pages[0]) for other in pages):
        yield "The polygons do not seem to go with the space diagram on the page."


def _contradicts(other: PageReading, best: PageReading) -> bool:
    """Whether a space diagram is plainly on the page, another way up or put together another way."""
    if not other.space or other.space.log_likelihood < _PLAINLY:
        return False
    if is_upright(other.turn) and is_upright(best.turn):
        return other.assembly != best.assembly and other.score > best.score - _PLAINLY
    return not is_upright(best.turn) or other.score > best.score - _PLAINLY


def _of_ink(
    key: Key, page: PageReading, best: Traces, setting: PagePriors, marked: Marked, faults: Sequence[Fault]
) -> Iterator[str]:
    if marked.verdict == CORRECT and any(trace.mistake_cost for trace in best.values()):
        yield "The points are within the tolerance, but a line is not where it should be."
    claimed = {number for trace in best.values() for number in trace.claims}
    spare = [line for line in page.ink.free if line.length > 25 and line.weight > 0.7 and line.number not in claimed]
    if marked.verdict == CORRECT and {goal.diagram for goal in key.needed} - best.keys() and len(spare) > 3:
        yield "There is more on the page than the velocity polygon, but no acceleration polygon could be followed."
    for name, trace in best.items():
        if marked.verdict == CORRECT and any(_fits_better(key, other, trace) for other in page.traces[name][1:]):
            yield f"A short vector in the {name} polygon may point the wrong way, but it is too short to be sure."
        own = [fault for fault in faults if fault.diagram == name]
        # A mistake of no known kind can be made to fit part of any drawing, so it has to explain more of this one.
        vague = any(fault.kind == fault.vague for fault in own)
        sized = any(fault.kind == fault.vague != "wrong-direction" for fault in own)
        if (sized or (vague and not page.space)) and not trace.found[0][1].seen and name not in setting.scales:
            yield f"Something in the {name} polygon seems wrong, but where its first vector ends is not clear."
        unexplained = leftover(page.ink, trace, [one for one in best.values() if one is not trace])
        if (own or any(goal.diagram == name for goal in key.needed)) and unexplained > (0.5 if vague else 1.0):
            yield f"Many lines in the {name} polygon are not explained by any step."


def _of_own_ink(key: Key, page: PageReading, best: Traces, drawing: Drawing) -> Iterator[str]:
    """No verdict may rest on a vector that was run over blank paper, or that stops short of its corner."""
    for name, trace in best.items():
        unseen = trace.unseen(key)
        strokes = [
            one for goal, found in trace.found if goal in key.needed and goal not in unseen for one in found.strokes
        ]
        for _, tail, head in [stroke for stroke in strokes if abs(stroke[2] - stroke[1]) > _VISIBLE]:
            if page.ink.blank(tail, head, _BESIDE * math.sqrt(drawing.hand)) > _BLANK:
                yield f"A vector of the {name} polygon does not lie on any stroke."
                break
        if any(goal.diagram == name for goal in key.needed) and loose_corners(page.ink, trace):
            yield f"A corner of the {name} polygon is not explained by any step."


def _of_bold_faults(key: Key, page: PageReading, best: Traces, faults: Sequence[Fault]) -> Iterator[str]:
    """Bold ink can all be seen, so a mistake is not believed while part of its polygon is unexplained."""
    for name, trace in best.items():
        own = [fault for fault in faults if fault.diagram == name and not fault.repeated]
        blot = page.ink.bold.longest_blot / 3 if page.ink.bold else 0.0
        if any(fault.kind.endswith("omitted") and abs(fault.due - fault.found) / trace.per_mm < blot for fault in own):
            yield f"A short vector of the {name} polygon seems to be left out, but may be lost among its arrowheads."
        elif len(own) > 1 and any(fault.kind == fault.vague for fault in own):
            yield f"So much seems wrong in the {name} polygon that it may have been misread."
        elif any(goal in key.needed for goal in trace.unseen(key)):
            yield f"There seems to be a mistake, but not all of the {name} polygon could be followed."
        elif trace.score + trace.mistake_cost < _PLAINLY:
            yield f"There seems to be a mistake, but it is not sure that the {name} polygon was found."


def _fits_better(key: Key, mistaken: PolygonReading, trace: PolygonReading) -> bool:
    """Whether a reading through the same points, by other corners and with a known mistake, is all but as likely."""
    corners = [
        (one, two)
        for (goal, first), (_, second) in zip(mistaken.found, trace.found, strict=True)
        if goal in key.needed and first.mistake_cost
        for one, two in zip(first.corners, second.corners, strict=False)
    ]
    elsewhere = any(abs(one - two) > 2.5 for one, two in corners) and not mistaken.differs(trace, key)
    return 0 < mistaken.mistake_cost <= RARE and trace.score - mistaken.score < _EVIDENCE and elsewhere


def _of_paper(best: Traces, setting: PagePriors, faults: Sequence[Fault]) -> Iterator[str]:
    for name, trace in best.items():
        sheets = abs(math.log2(trace.per_mm / setting.scales.get(name, trace.per_mm)))
        if any(fault.diagram == name for fault in faults) and abs(sheets - 0.5) < 0.06:
            yield f"The {name} polygon would be to scale if the paper were A3 or A5, and it was taken to be A4."


def _of_faults(key: Key, best: Traces, faults: Sequence[Fault]) -> Iterator[str]:
    unseen = [goal for goal in key.needed if goal.diagram not in best or goal in best[goal.diagram].unseen(key)]
    faulted = [goal for goal in key.goals if any(fault.item == goal.symbol for fault in faults)]
    if all(any(key.follows(goal, one) for one in unseen) for goal in faulted):
        yield "There seems to be a mistake, but too little of the polygon could be followed to be sure."
    elif all(map(is_slight, faults)):
        yield SLIGHT
    elif sum(not fault.repeated for fault in faults) > 1 + len(key.needed) // 3:
        yield "So little fits the problem that this may be another one, or a page that was misread."


def _rivals(key: Key, pages: Sequence[PageReading], *, wrong: bool) -> list[tuple[PageReading, Traces]]:
    """Other readings that could turn the verdict, the likeliest first."""
    page, best = pages[0], _best(key, pages[0])
    found: list[tuple[float, PageReading, Traces]] = []
    for name, first in best.items():
        for other in page.traces[name][1:]:
            if (_could_be_right if wrong else _could_be_wrong)(key, first, other):
                found.append((first.score - other.score, page, {**best, name: other}))
    for rival in pages[1:]:
        # With no space diagram to show it, another assembly is only suspected if the ink fits that better.
        is_only_assembly = rival.assembly is not None and not rival.space and is_upright(rival.turn / page.turn)
        if page.score - rival.score < (_MARGIN if wrong else COMMON - _EVIDENCE if is_only_assembly else 2 * _MARGIN):
            found.append((page.score - rival.score, rival, _best(key, rival)))
    return [(one, traces) for _, one, traces in sorted(found, key=lambda one: one[0])]


def _could_be_right(key: Key, first: PolygonReading, other: PolygonReading) -> bool:
    margin = 2 * _MARGIN if any(goal in key.needed for goal in first.unseen(key)) else _MARGIN
    return other.mistake_cost < first.mistake_cost and first.score - other.score < margin


def _could_be_wrong(key: Key, first: PolygonReading, other: PolygonReading) -> bool:
    """However rare its mistake, a reading must be ruled out by ink. One of no known kind can fit anything, though."""
    fits = first.score - other.score - other.mistake_cost < (
        _EVIDENCE if other.mistake_cost <= RARE else -2 * _EVIDENCE
    )
    single = sum(bool(finding.mistake_cost) for _, finding in other.found) == 1
    return (
        fits
        and single
        and other.mistake_cost < 2 * RARE
        and other.differs(first, key)
        and abs(other.pole.at - first.pole.at) < 8
    )
