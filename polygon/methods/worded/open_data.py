"""Answers that rest on a value which the problem left open are found by changing that value, and are left out."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from polygon.errors import MechanismError, listed
from polygon.kernel import Board, Move, Reading
from polygon.kernel.record import Answer
from polygon.kernel.words import Symbol
from polygon.mechanism.dimensions import Dimension
from polygon.mechanism.statement import Fact
from polygon.methods.common.result import Bearing, Direction, Result, Vector, WorkedSolution, filled
from polygon.methods.position.from_facts import fact_words
from polygon.methods.position.from_facts.placement import gap_name
from polygon.methods.worded.placed import PlacedProblem, assumptions
from polygon.methods.worded.settling import settle
from polygon.problem import Problem
from polygon.problem.linkage.asks import MOTION, as_typed

# Each open value is changed by about this many radians or sizes. An answer rests on it if it changes by this share.
_CHANGES, _CHANGED = (0.013, -0.013, 1e-4), 1e-9
# The places of the drawing itself stay among the results.
_DRAWN = {
    ("points", "position"),
    ("links", "angle"),
    ("sliders", "position"),
    ("coincident", "position"),
    ("contacts", "position"),
}


class Values(NamedTuple):
    """The numbers of each answer, or else its words, in the order of the answers; and those of each result by path."""

    answers: list[list[float] | str]
    results: dict[tuple[object, ...], list[float]]


class Changed(NamedTuple):
    """What changes with an open value: whole answers, only the directions of some, and results by their paths."""

    answers: list[Answer]
    turned: list[Answer]
    paths: set[tuple[object, ...]]


def without_open_data(
    problem: Problem, worked: WorkedSolution, construct: Callable[[Problem], WorkedSolution], *, replay: bool
) -> WorkedSolution:
    """With `replay`, the record is known to hold for other values. Otherwise the method is carried out again."""
    if not isinstance(problem, PlacedProblem):
        return worked
    if problem.drive.unmoved:
        worked = _without_velocities(problem, worked)
    if not problem.placement.assumed:
        return worked
    board, gaps = worked.board, list(problem.placement.assumed)
    named = {move.name for move in board.moves if move.kind == "given"}
    # A trial value would not follow, and a zero offset or angle leaves no move to change.
    replay = replay and named >= {gap.name for gap in gaps} and not any(str(name).endswith(".trial") for name in named)
    replay = replay and not any(slider.free for slider in problem.mechanism.sliders)
    here = _values(worked, None)

    def changed_by(some: Sequence[Dimension | Fact]) -> Changed:
        there = _elsewhere(problem, worked, some, None if replay else construct)
        sized = any(isinstance(gap, Dimension) for gap in some)
        others = there.answers if len(there.answers) == len(here.answers) else [None] * len(here.answers)
        changed = Changed(
            [], [], {path for path, own in here.results.items() if not _alike(own, there.results.get(path))}
        )
        for answer, own, other in zip(board.answers, here.answers, others, strict=True):
            if (sized and answer.symbol == Symbol("grashof")) or not _alike(own, other):
                (changed.turned if _only_turns(answer, own, other) else changed.answers).append(answer)
        if sized:
            changed.paths.add(("grashof",))
        return changed

    answers, turned, paths = changed_by(gaps)
    kept = [answer for answer in board.answers if not any(answer is other for other in answers)]
    whole = [answer for answer in kept if not any(answer is other for other in turned)]
    spoilt = [answer for answer in answers if answer.asked]
    if spoilt or (problem.finds and not problem.asks and not any(_is_news(problem, one) for one in whole)):
        culprits = [
            gap for gap in gaps if len(gaps) == 1 or any(one.asked or not spoilt for one in changed_by([gap]).answers)
        ]
        raise _too_few(problem, spoilt, culprits or gaps)
    board.answers[:] = kept = [_size_only(board, one) if any(one is other for other in turned) else one for one in kept]
    taken = listed(f"{what} is taken as {value}" for what, value in assumptions(problem))
    those = "those values" if len(gaps) > 1 else "that value"
    effect = f"Answers that depend on {those} are left out." if answers else f"No answer depends on {those}."
    if turned:
        effect = f"Answers that depend on {those} are left out, and so are the directions of those that only turn."
    note = f"The problem does not fix the whole drawing, so {taken}. {effect}".replace("\u00a0", " ")
    results = _pruned(worked.results, (), {path for path in paths if (path[0], path[-1]) not in _DRAWN})
    results["assumed"] = {gap.name: value for gap, value in problem.placement.assumed.items()}
    sizes = [one for one in kept if any(one.symbol == other.symbol for other in turned)]
    if sizes:
        results["magnitudes"] = {as_typed(one.symbol): one.result.value for one in sizes}  # type: ignore[arg-type, attr-defined]
    return worked._replace(results=results, notes=[*worked.notes, note], unlisted=())


def _only_turns(answer: Answer, own: list[float] | str, other: list[float] | str | None) -> bool:
    """Whether a vector that was drawn keeps its size, as a crank pin's does at every angle."""
    vector = answer.result.value if isinstance(answer.result, Result) else None
    if not isinstance(vector, Vector) or not vector.tail or vector.times or not isinstance(answer.symbol, Symbol):
        return False
    return isinstance(own, list) and isinstance(other, list) and _alike([math.hypot(*own)], [math.hypot(*other)])


def _size_only(board: Board, answer: Answer) -> Answer:
    result = answer.result
    assert isinstance(result, Result)
    assert isinstance(result.value, Vector)
    assert result.value.tail is not None
    with board.aside():
        size = board.measure(result.value.tail, result.value.head)
    return answer._replace(sense="", result=Result(size, result.unit, signless=True))


def _without_velocities(problem: PlacedProblem, worked: WorkedSolution) -> WorkedSolution:
    """A free link that has only accelerations may be drifting at any velocity."""

    def is_absolute(answer: Answer) -> bool:
        return (
            isinstance(answer.symbol, Symbol) and answer.symbol.quantity == "velocity" and not answer.symbol.relative_to
        )

    point, answers = problem.drive.unmoved[0], worked.board.answers
    for answer in filter(is_absolute, answers):
        if answer.asked and isinstance(answer.symbol, Symbol):
            raise MechanismError(
                f"there are too few facts: {as_typed(answer.symbol)} depends on the velocity of {point}, which the "
                f'problem leaves open. Add it to the entry for {point} under [drivers], as in speed = "1 m/s right".'
            )
    answers[:] = [answer for answer in answers if not is_absolute(answer)]
    paths = {path for path, _ in _leaves(worked.results, ()) if path[0] == "points" and path[-1] == "velocity"}
    note = (
        f"The velocity of {listed(problem.drive.unmoved)} is not given. No acceleration depends on it, so the velocity "
        "polygon is drawn only for its radial parts, and the velocities of points are left out."
    )
    return worked._replace(results=_pruned(worked.results, (), paths), notes=[*worked.notes, note], unlisted=())


def _elsewhere(
    problem: PlacedProblem,
    worked: WorkedSolution,
    gaps: Sequence[Dimension | Fact],
    construct: Callable[[Problem], WorkedSolution] | None,
) -> Values:
    for change in _CHANGES:
        values = {gap.name: value for gap, value in problem.placement.assumed.items()}
        for index, gap in enumerate(gaps):
            scale = 1.0 if gap.kind in ("angle", "phase") else problem.mechanism.size
            values[gap.name] += change * (1 + 0.37 * index) * scale
        if construct is None:
            return _values(worked, Reading(given=values))
        try:
            return _values(construct(settle(replace(problem.stated, asks=problem.asks), values)), None)
        except MechanismError:
            continue
    return Values([], {})


def _values(worked: WorkedSolution, reading: Reading | None) -> Values:
    def numbers(leaf: object) -> list[float]:
        value = filled(leaf, reading.raw if reading else None)
        if isinstance(leaf, Bearing):
            return [math.cos(value), math.sin(value)]
        return value if isinstance(value, list) else [value]

    answers = [
        numbers(one.result.value) if isinstance(one.result, Result) else _words(one) for one in worked.board.answers
    ]
    return Values(answers, {path: numbers(leaf) for path, leaf in _leaves(worked.results, ())})


def _leaves(result: object, path: tuple[object, ...]) -> Iterator[tuple[tuple[object, ...], object]]:
    if isinstance(result, Move | Vector | Direction | Bearing):
        yield path, result
    elif isinstance(result, Mapping | list):
        for key, item in result.items() if isinstance(result, Mapping) else enumerate(result):
            yield from _leaves(item, (*path, key))


def _words(answer: Answer) -> str:
    return answer.value if isinstance(answer.value, str) else ""


def _alike(one: list[float] | str, other: list[float] | str | None) -> bool:
    if isinstance(one, str) or not isinstance(other, list) or len(one) != len(other):
        return one == other
    return math.dist(one, other) <= _CHANGED * max(math.hypot(*one), 1e-2)


def _pruned(result: Any, path: tuple[object, ...], paths: set[tuple[object, ...]]) -> Any:
    if isinstance(result, Mapping):
        return {key: _pruned(item, (*path, key), paths) for key, item in result.items() if (*path, key) not in paths}
    if isinstance(result, list):
        return [_pruned(item, (*path, index), paths) for index, item in enumerate(result)]
    return result


def _is_news(problem: PlacedProblem, answer: Answer) -> bool:
    """Whether an answer says more of the motion than was given."""
    if not isinstance(answer.symbol, Symbol) or not isinstance(answer.result, Result):
        return False
    members = [rate.member for rate in problem.drive.rates]
    given = {member.name for member in members} | {member.by_point.point for member in members if member.by_point}
    if answer.symbol.quantity not in MOTION:
        return problem.loading.acts and answer.diagram != "space"
    value = filled(answer.result.value)
    return answer.symbol.of not in given and math.hypot(*(value if isinstance(value, list) else [value])) > 1e-9


def _too_few(problem: PlacedProblem, spoilt: Sequence[Answer], gaps: Sequence[Dimension | Fact]) -> MechanismError:
    names = [as_typed(one.symbol) for one in spoilt if isinstance(one.symbol, Symbol)]
    what = f"{listed(names)} {'depends' if len(names) == 1 else 'depend'}" if names else "the answers depend"
    cures = []
    for gap in gaps:
        value = problem.placement.assumed[gap]
        if isinstance(gap, Fact):
            cures.append(f"{fact_words.as_typed(gap, value, problem.units)} under [position]")
        else:
            number = f"{math.degrees(value):.4g}" if gap.is_angle else f'"{problem.units.length.stated(value)}"'
            cures.append(gap.typed(number.replace("\u00a0", " ").replace("−", "-")))
    return MechanismError(
        f"there are too few facts: {what} on {listed(map(gap_name, gaps))}, which the problem leaves open. Give "
        f"{'that' if len(gaps) == 1 else 'those'}, as in {listed(cures)}, or another fact of position."
    )
