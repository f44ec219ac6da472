"""Reasons not to rely on the best reading of a page. Lengths are in millimetres."""

import math
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple, TypeAlias

from polygon.marking.drawing import Drawing
from polygon.marking.judging.points import SLIGHT, is_slight
from polygon.marking.marker.diagnosis import Fault
from polygon.marking.marker.key import Key
from polygon.marking.marker.mistakes import RARE
from polygon.marking.tracing import PagePriors, PageReading, is_upright
from polygon.marking.tracing.leftover import FIRM, leftover, loose_corners
from polygon.marking.tracing.orientations import PLAINLY
from polygon.marking.tracing.readings import PolygonReading

# How much better, as a logarithm, the ink must fit a reading with no mistake than one with.
EVIDENCE = 1.0
# The shortest vector that must have its own stroke, how far it may lie beside that, and how much of it may be blank.
_VISIBLE, _BESIDE, _BLANK = 8.0, 2.0, 5.0
# So many lines of this length, which no reading accounts for, may be another polygon.
_SPARE_LINES, _SPARE_LENGTH = 4, 25.0
# The ink that may be left over, as a share of what is explained. A mistake of no known kind can be made to fit part of
# any drawing, so it has to explain more.
_LEFTOVER, _LEFTOVER_IF_VAGUE = 1.0, 0.5
# Two corners that are farther apart than this are not the same.
_OTHER_CORNER = 2.5
# A vector that is shorter than this share of the longest blot may be there and not be seen.
_LOST = 1 / 3
# A scale is that of the next size of paper if it is out by half a doubling, to within this.
_OTHER_PAPER = 0.06
# A mistake is glaring if it is out by so many tolerances, and by this length.
_GLARING, _GLARING_LENGTH = 2.2, 7.0

Traces: TypeAlias = Mapping[str, PolygonReading]


class Doubt(NamedTuple):
    """It is about one polygon, or the whole page. One that is `later` says nothing against the first mistake."""

    words: str
    diagram: str | None = None
    later: bool = False


class Scrutiny:
    """The best of the readings of a page, whose polygons are `best`, with the faults that the marker finds in those."""

    def __init__(
        self,
        key: Key,
        drawing: Drawing,
        priors: PagePriors,
        pages: Sequence[PageReading],
        best: Traces,
        faults: Sequence[Fault],
    ) -> None:
        self.key, self.drawing, self.priors, self.best, self.faults = key, drawing, priors, best, faults
        self.pages, self.page, self.ink = pages, pages[0], pages[0].ink
        self.needed = {goal.diagram for goal in key.needed}

    def doubts(self, *, is_correct: bool) -> list[Doubt]:
        found = list(self._of_way_up())
        found += self._of_correct_work() if is_correct else ()
        for name, trace in self.best.items():
            found += self._of_ink(name, trace)
            found += self._of_bold_ink(name, trace) if self.drawing.is_bold else ()
            found += self._of_bold_faults(name, trace) if self.drawing.is_bold and self.faults else ()
            found += () if self.drawing.upright else self._of_paper(name, trace)
        return [*found, *(self._of_faults() if self.faults else ())]

    def is_surely_wrong(self, doubts: Sequence[Doubt]) -> bool:
        """Whether the first mistake is glaring, and the doubts are only about what follows, and so about the score."""
        if not self.faults or (trace := self.best.get(self.faults[0].item.quantity)) is None:
            return False
        first, name = self.faults[0], self.faults[0].item.quantity
        is_glaring = first.error > _GLARING and abs(first.found - first.due) / trace.per_mm > _GLARING_LENGTH
        is_seen = any(goal.symbol == first.item and finding.seen for goal, finding in trace.found)
        # A vector that may point anywhere fits too much.
        if not (is_glaring and is_seen) or first.kind in ("wrong-direction", "wrong-vector"):
            return False
        return all(one.later or (name == "velocity" and one.diagram == "acceleration") for one in doubts)

    def _own(self, name: str) -> list[Fault]:
        return [fault for fault in self.faults if fault.diagram == name]

    def _of_way_up(self) -> Iterator[Doubt]:
        if self.drawing.upright or self.page.space:
            return
        is_reversed = [fault.kind for fault in self.faults] == ["sense-reversed"]
        if len(self.best) < 2 and (is_reversed or not is_upright(self.page.turn)):
            yield Doubt(
                "Which way up the page is cannot be told: upside down, the polygon would be that of the crank turned "
                "the other way. Draw the space diagram on the same page."
            )
        elif self.faults and any(map(self._contradicts, self.pages)):
            yield Doubt("The polygons do not seem to go with the space diagram on the page.")

    def _contradicts(self, other: PageReading) -> bool:
        """Whether a space diagram is plainly on the page, another way up or put together another way."""
        if not other.space or other.space.log_likelihood < PLAINLY:
            return False
        is_close = other.score > self.page.score - PLAINLY
        if is_upright(other.turn) and is_upright(self.page.turn):
            return other.assembly != self.page.assembly and is_close
        return is_close or not is_upright(self.page.turn)

    def _of_correct_work(self) -> Iterator[Doubt]:
        if any(trace.mistake_cost for trace in self.best.values()):
            yield Doubt("The points are within the tolerance, but a line is not where it should be.")
        claimed = {number for trace in self.best.values() for number in trace.claims}
        firm = [line for line in self.ink.free if line.length > _SPARE_LENGTH and line.weight > FIRM]
        if self.needed - self.best.keys() and sum(line.number not in claimed for line in firm) >= _SPARE_LINES:
            yield Doubt(
                "There is more on the page than the velocity polygon, but no acceleration polygon could be followed."
            )
        for name, trace in self.best.items():
            if not self.drawing.is_bold and name in self.needed and loose_corners(self.ink, trace):
                yield Doubt(f"A corner of the {name} polygon is not explained by any step.", name)
            if any(self._fits_as_well(other, trace) for other in self.page.traces[name][1:]):
                yield Doubt(
                    f"A short vector in the {name} polygon may point the wrong way, but it is too short to be sure."
                )

    def _fits_as_well(self, mistaken: PolygonReading, trace: PolygonReading) -> bool:
        """Whether a reading through the same points, by other corners and with a known mistake, is about as likely."""
        if not 0 < mistaken.mistake_cost <= RARE or trace.score - mistaken.score >= EVIDENCE:
            return False
        corners = [
            (one, two)
            for (goal, first), (_, second) in zip(mistaken.found, trace.found, strict=True)
            if goal in self.key.needed and first.mistake_cost
            for one, two in zip(first.corners, second.corners, strict=False)
        ]
        return any(abs(one - two) > _OTHER_CORNER for one, two in corners) and not mistaken.differs(trace, self.key)

    def _of_ink(self, name: str, trace: PolygonReading) -> Iterator[Doubt]:
        vague = [fault.kind for fault in self._own(name) if fault.kind == fault.vague]
        rests_on_scale = any(kind != "wrong-direction" or not self.page.space for kind in vague)
        if rests_on_scale and not trace.found[0][1].seen and name not in self.priors.scales:
            words = f"Something in the {name} polygon seems wrong, but where its first vector ends is not clear."
            yield Doubt(words, name)
        unexplained = leftover(self.ink, trace, [one for one in self.best.values() if one is not trace])
        if (self._own(name) or name in self.needed) and unexplained > (_LEFTOVER_IF_VAGUE if vague else _LEFTOVER):
            yield Doubt(f"Many lines in the {name} polygon are not explained by any step.", name)

    def _of_bold_ink(self, name: str, trace: PolygonReading) -> Iterator[Doubt]:
        """No verdict may rest on a vector that was run over blank paper, or that stops short of its corner."""
        unseen, beside = trace.unseen(self.key), _BESIDE * math.sqrt(self.drawing.hand)
        shown = [finding for goal, finding in trace.found if goal in self.key.needed and goal not in unseen]
        strokes = [(tail, head) for one in shown for _, tail, head in one.strokes if abs(head - tail) > _VISIBLE]
        if any(self.ink.blank(tail, head, beside) > _BLANK for tail, head in strokes):
            yield Doubt(f"A vector of the {name} polygon does not lie on any stroke.", name)
        if name in self.needed and loose_corners(self.ink, trace):
            yield Doubt(f"A corner of the {name} polygon is not explained by any step.", name)

    def _of_bold_faults(self, name: str, trace: PolygonReading) -> Iterator[Doubt]:
        """Bold ink can all be seen, so a mistake is not believed while part of its polygon is unexplained."""
        own = [fault for fault in self._own(name) if not fault.repeated]
        lost = _LOST * self.ink.bold.longest_blot * trace.per_mm if self.ink.bold else 0.0
        if any(fault.kind.endswith("omitted") and abs(fault.due - fault.found) < lost for fault in own):
            words = f"A short vector of the {name} polygon seems to be left out, but may be lost among its arrowheads."
            yield Doubt(words, name, later=True)
        if own and own[0].kind == own[0].vague and not (own[0].on_paper or trace.mistake_cost):
            yield Doubt(
                f"A point of the {name} polygon seems misplaced, but every line to it is as it should be.", name
            )
        if len(own) > 1 and any(fault.kind == fault.vague for fault in own):
            yield Doubt(f"So much seems wrong in the {name} polygon that it may have been misread.", name, later=True)
        if any(goal in self.key.needed for goal in trace.unseen(self.key)):
            words = f"There seems to be a mistake, but not all of the {name} polygon could be followed."
            yield Doubt(words, name, later=True)
        if trace.score + trace.mistake_cost < PLAINLY:
            yield Doubt(f"There seems to be a mistake, but it is not sure that the {name} polygon was found.", name)

    def _of_paper(self, name: str, trace: PolygonReading) -> Iterator[Doubt]:
        doublings = abs(math.log2(trace.per_mm / self.priors.scales.get(name, trace.per_mm)))
        if self._own(name) and abs(doublings - 0.5) < _OTHER_PAPER:
            yield Doubt(f"The {name} polygon would be to scale if the paper were A3 or A5, and it was taken to be A4.")

    def _of_faults(self) -> Iterator[Doubt]:
        key, best = self.key, self.best
        unseen = [goal for goal in key.needed if goal.diagram not in best or goal in best[goal.diagram].unseen(key)]
        faulted = [goal for goal in key.goals if any(fault.item == goal.symbol for fault in self.faults)]
        if all(any(key.follows(goal, one) for one in unseen) for goal in faulted):
            yield Doubt("There seems to be a mistake, but too little of the polygon could be followed to be sure.")
        elif all(map(is_slight, self.faults)):
            yield Doubt(SLIGHT)
        elif sum(not fault.repeated for fault in self.faults) > 1 + len(key.needed) // 3:
            yield Doubt("So little fits the problem that this may be another one, or a page that was misread.")
