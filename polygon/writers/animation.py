"""The order in which a step's new marks are drawn, for formats that play."""

import math
from itertools import pairwise
from typing import NamedTuple

from polygon.sheet.display import CONSTRUCTION, GLOW, GROUND, INK, PENCIL, Arc, Dot, Item, Page, Shape, Stroke, Text

# In millimetres: a shorter line is a tick or a symbol, and just appears.
_GROWS = 5.0


class Cue(NamedTuple):
    """When a mark is drawn, as shares of its step's time. One that does not grow fades in."""

    start: float
    end: float
    grows: bool = False


def _grows(item: Item) -> bool:
    shape = item.shape
    if (
        isinstance(shape, Text)
        or (not isinstance(shape, Arc) and shape.fill)
        or item.layer not in (PENCIL, GROUND, INK)
    ):
        return False
    return sum(abs(end - start) for start, end in pairwise(shape.outline())) > _GROWS


def cues(page: Page) -> tuple[dict[int, Cue], float]:
    """By their places in the page: pencil lines one by one, then the ink, then points and labels. Also the seconds."""
    new = {index: item for index, item in enumerate(page.items) if item.step == page.caption.step > 0 and item.group}
    growing = [index for index, item in new.items() if _grows(item)]
    pencil = [index for index in growing if new[index].kind == CONSTRUCTION]
    ruling, inking = min(0.6 * len(pencil), 3.0), 0.7 if len(growing) > len(pencil) else 0.0
    seconds = ruling + inking + 0.3
    ruled, inked = ruling / seconds, (ruling + inking) / seconds
    found = {index: Cue(0.0, 0.2) if item.layer == GLOW else Cue(inked, 1.0) for index, item in new.items()}
    found |= dict.fromkeys(growing, Cue(ruled, inked, True))
    share = ruled / max(len(pencil), 1)
    found |= {index: Cue(turn * share, (turn + 1) * share, True) for turn, index in enumerate(pencil)}
    return found, seconds


def begun(page: Page, moment: float) -> Page:
    """The page as it is part of the way through its step."""
    timed, items = cues(page)[0], []
    for index, item in enumerate(page.items):
        start, end, grows = timed.get(index, Cue(-1.0, 0.0))
        if moment >= end or (moment > start and not grows):
            items.append(item)
        elif moment > start:
            items.append(item._replace(shape=_part(item.shape, (moment - start) / (end - start))))
    return page._replace(items=items)


def _part(shape: Shape, share: float) -> Shape:
    if isinstance(shape, Dot) and shape.pen:
        shape = Arc(shape.centre, shape.radius, 0.0, math.tau, shape.pen)
    if isinstance(shape, Arc):
        return shape._replace(sweep=share * shape.sweep)
    assert isinstance(shape, Stroke)
    left, points = share * sum(abs(end - start) for start, end in pairwise(shape.points)), [shape.points[0]]
    for start, end in pairwise(shape.points):
        if left > 0:
            points.append(start + (end - start) * min(1.0, left / (abs(end - start) or 1.0)))
            left -= abs(end - start)
    return shape._replace(points=tuple(points))
