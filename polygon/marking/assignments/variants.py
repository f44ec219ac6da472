"""Drawing each student's variant from the problem's ranges, and turning down those that would not be fair."""

import random
from collections import Counter
from collections.abc import Container, Iterator, Mapping

from polygon.errors import MechanismError, PolygonError, ProblemError
from polygon.kernel import Point
from polygon.kernel.reading import ancestry
from polygon.kernel.words import Symbol
from polygon.marking.assignments.assignment import varied
from polygon.marking.assignments.constructions import Construction, construction_of
from polygon.marking.marker.key import Key, place, point_at
from polygon.methods.common.result import Vector
from polygon.problem import Problem
from polygon.sheet.layout.packing import Layout
from polygon.sheet.options import Options
from polygon.sheet.pages.construction_sheet import plan_construction
from polygon.sheet.pages.worksheet import plan

# In millimetres on the worksheet.
SHORTEST = 10.0
_TRIES = 300
# After so many variants that other students have, one of those will do.
_REPEATS = 40


def worksheet_plan(key: Key, options: Options) -> Layout:
    wanted: dict[str, list[Point]] = {}
    for goal in key.needed:
        moves = (goal.earlier[0], goal.fix.point, *(one.head for one in goal.drawn))
        wanted.setdefault(goal.diagram, []).extend(move.value for move in moves)
        # A Coriolis part may as well be drawn backwards from the other side of its equation.
        turned = [
            place(one.head.value) - place(one.tail.value) for one in goal.drawn if one.term.symbol.part == "coriolis"
        ]
        wanted[goal.diagram] += [
            point_at(place(goal.fix.point.value) + side * one) for one in turned for side in (1, -1)
        ]
    return plan(key.board, options, wanted)


def _deciding(key: Key) -> Iterator[tuple[str, Symbol, float]]:
    """The vectors that the answers are measured from, and the Coriolis parts, with their sizes."""
    for goal in key.needed:
        if not key.asks:
            yield goal.diagram, goal.symbol, abs(place(goal.fix.point.value))
        yield from (
            (goal.diagram, one.term.symbol, abs(one.size.value))
            for one in goal.drawn
            if one.term.symbol.part == "coriolis"
        )
    for ask in [ask for ask in key.asks if ask in key.answers]:
        diagram, value = key.answers[ask].diagram, key.result(ask).value
        if isinstance(value, Vector):
            yield diagram, ask, abs(place(value.head.value) - (place(value.tail.value) if value.tail else 0))
        else:
            measures = [move for move in ancestry([value]) if move.kind == "measure" and move.diagram == diagram]
            yield from ((diagram, ask, abs(move.value)) for move in measures[-1:])


def too_short(key: Key, layout: Layout) -> str:
    """The name of a deciding vector that could not be drawn well. One that is zero needs no drawing."""
    for diagram, symbol, size in _deciding(key):
        if (
            diagram in layout.frames.keys() & key.polygons.keys()
            and key.polygons[diagram].noise < size < SHORTEST * layout.frames[diagram].scale.per_mm
        ):
            return key.narrator.plain(symbol)
    return ""


def _unmeasurable(construction: Construction, layout: Layout) -> str:
    """Why a radius of curvature could not be measured well on the worksheet, if it could not."""
    for radius in construction.radii:
        if not SHORTEST <= radius.value / layout.frames["space"].scale.per_mm <= layout.field.height:
            return f"had the radius at {radius.point} under {SHORTEST:g} mm, or too long for the page"
    return ""


def _unfair(problem: Problem, options: Options, version: int) -> str:
    try:
        key, construction = Key(problem), construction_of(problem, version)
    except MechanismError:
        return "could not be put together or moved"
    if construction:
        layout = plan_construction(construction.worked.board, options)
        if why := _unmeasurable(construction, layout):
            return why
    else:
        layout = worksheet_plan(key, options)
        if short := too_short(key, layout):
            return f"had {short} under {SHORTEST:g} mm"
    return "" if layout.fits else "did not fit the paper at the scales that were set"


def draw_variant(
    problem: Problem, seed: str, options: Options, taken: Container[str], version: int
) -> Mapping[str, object]:
    """The changes that make a variant. `taken` holds the repr of those that other students have."""
    chance, refusals, repeats = random.Random(seed), Counter[str](), 0
    tried: dict[str, str] = {}
    for _ in range(_TRIES if problem.ranges else 0):
        # Only `random` is promised to give the same numbers in every version of Python.
        changes = {name: values[int(chance.random() * len(values))] for name, values in problem.ranges.items()}
        if repr(changes) in taken and (repeats := repeats + 1) < _REPEATS:
            continue
        try:
            why = tried[repr(changes)] = tried.get(repr(changes)) or _unfair(varied(problem, changes), options, version)
        except ProblemError as error:
            raise ProblemError(f"{error} That comes from [vary].") from None
        if not why:
            return changes
        refusals[why] += 1
    if not problem.ranges:
        return {}
    why = "; ".join(f"{count} {reason}" for reason, count in refusals.most_common(4))
    raise PolygonError(
        f"{problem.source}: no fair variant was found in {_TRIES} tries: {why}. Change the ranges in [vary], ask for "
        "something else, or use --paper a3."
    )
