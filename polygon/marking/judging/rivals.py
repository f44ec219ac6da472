"""Other readings of a page that are nearly as likely as the best, and could turn its verdict."""

from collections.abc import Sequence

from polygon.marking.judging.doubts import EVIDENCE, Traces
from polygon.marking.marker.key import Key
from polygon.marking.marker.mistakes import COMMON, RARE
from polygon.marking.tracing import PageReading, is_upright
from polygon.marking.tracing.orientations import PLAINLY
from polygon.marking.tracing.readings import PolygonReading
from polygon.marking.tracing.seeds import OTHER_POLE

# How much likelier, as a logarithm, a reading with a mistake must be than one without.
_MARGIN = 3.0
_MOST = 3


def polygons_on(key: Key, page: PageReading) -> Traces:
    """The best reading of each. One that was not asked for need not be there, so it only counts if it plainly is."""
    needed = {goal.diagram for goal in key.needed}
    return {
        name: first
        for name, (first, *_) in page.traces.items()
        if name in needed
        or (first.score > PLAINLY and first.mistake_cost <= RARE and len(first.unseen(key)) < len(first.found) / 2)
    }


def rivals(key: Key, pages: Sequence[PageReading], *, is_wrong: bool) -> list[tuple[PageReading, Traces]]:
    """The likeliest first."""
    page, best = pages[0], polygons_on(key, pages[0])
    found: list[tuple[float, PageReading, Traces]] = []
    for name, first in best.items():
        for other in page.traces[name][1:]:
            if (_could_be_right if is_wrong else _could_be_wrong)(key, first, other):
                found.append((first.score - other.score, page, {**best, name: other}))
    for rival in pages[1:]:
        if page.score - rival.score < (_MARGIN if is_wrong else _margin_if_right(page, rival)):
            found.append((page.score - rival.score, rival, polygons_on(key, rival)))
    return [(one, traces) for _, one, traces in sorted(found, key=lambda one: one[0])[:_MOST]]


def _margin_if_right(page: PageReading, rival: PageReading) -> float:
    """With no space diagram to show it, another assembly or way up is only suspected if the ink fits that better."""
    is_only_assembly = rival.assembly is not None and is_upright(rival.turn / page.turn)
    is_only_turned = is_upright(page.turn) and not is_upright(rival.turn)
    return COMMON - EVIDENCE if not rival.space and (is_only_assembly or is_only_turned) else 2 * _MARGIN


def _could_be_right(key: Key, first: PolygonReading, other: PolygonReading) -> bool:
    margin = 2 * _MARGIN if any(goal in key.needed for goal in first.unseen(key)) else _MARGIN
    return other.mistake_cost < first.mistake_cost and first.score - other.score < margin


def _could_be_wrong(key: Key, first: PolygonReading, other: PolygonReading) -> bool:
    """However rare its mistake, a reading must be ruled out by ink. One of no known kind can fit anything, though."""
    better_by = first.score - other.score - other.mistake_cost
    return (
        better_by < (EVIDENCE if other.mistake_cost <= RARE else -2 * EVIDENCE)
        and sum(bool(finding.mistake_cost) for _, finding in other.found) == 1
        and other.mistake_cost < 2 * RARE
        and other.differs(first, key)
        and abs(other.pole.at - first.pole.at) < OTHER_POLE
    )
