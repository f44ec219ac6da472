"""The verdict on points that a person has put in place on a page, where the reader was unsure of them."""

import cmath
import math
from collections.abc import Mapping
from typing import NamedTuple

from polygon.errors import PolygonError, quoted
from polygon.marking.drawing import Drawing, Lettered
from polygon.marking.judging.points import Judged
from polygon.marking.judging.software import judge_lettered
from polygon.marking.judging.verdicts import review
from polygon.marking.marker.key import Key, place

POLE = "pole"
# A page that is set upright by eye may be out by this much, and what is left after that is put right.
_BY_EYE, _SLACK = math.radians(7), math.radians(0.8)


class PlacedPoints(NamedTuple):
    """Points by diagram and name, in the page's millimetres, and the degrees anticlockwise that set it upright."""

    points: Mapping[tuple[str, str], complex]
    turn: float = 0.0

    def __str__(self) -> str:
        points = (f"{diagram} {name} {at.real:.1f} {at.imag:.1f}" for (diagram, name), at in self.points.items())
        return " | ".join([f"turn {self.turn:.2f}", *points])

    @classmethod
    def read(cls, text: str) -> "PlacedPoints":
        try:
            (word, turn), *rows = (part.split() for part in text.split("|"))
            points = {(diagram, name): complex(float(x), float(y)) for diagram, name, x, y in rows}
            if word == "turn" and all(abs(one) < 1e5 for one in (float(turn), *points.values())):
                return cls(points, float(turn))
        except ValueError:
            pass
        raise PolygonError(
            f"{quoted(text)} is not a list of points as the studio writes it. Clear it, or place them again."
        )


def judge_placed(key: Key, drawing: Drawing, scales: Mapping[str, float], placed: PlacedPoints) -> Judged:
    turn = cmath.rect(1, math.radians(placed.turn))
    turn *= 1 if drawing.upright else _truing(key, placed, turn)
    letters = [
        Lettered(key.polygons[diagram].routes.pole if name == POLE else name, at * turn, diagram)
        for (diagram, name), at in placed.points.items()
        if diagram in key.polygons
    ]
    judged = judge_lettered(key, drawing._replace(letters=letters, slack=math.hypot(drawing.slack, _SLACK)), scales)
    if judged is None:
        return Judged(review("no polygon has both its pole and another point in place."), turn=turn)
    notes = [*judged.marked.notes, "The points were put in place by hand."]
    return judged._replace(marked=judged.marked._replace(notes=notes), turn=turn)


def _truing(key: Key, placed: PlacedPoints, turn: complex) -> complex:
    """The small turn that best agrees with each polygon's first vector, in either sense."""
    total = 0j
    for diagram in key.polygons:
        for goal in key.goals_of(diagram)[:1]:
            ends = [placed.points.get((diagram, name)) for name in (POLE, goal.name)]
            if ends[0] is not None and ends[1] is not None and (own := (ends[1] - ends[0]) * turn):
                error = cmath.phase((place(goal.fix.point.value) / own) ** 2) / 2
                if abs(error) < _BY_EYE:
                    total += cmath.rect(abs(own), error)
    return total / abs(total) if total else 1
