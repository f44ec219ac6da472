"""The position that a problem's facts fix, with the dimensions that were to be found and those that are left open."""

import cmath
import math
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from polygon.errors import MechanismError, listed
from polygon.mechanism.constraints import Constraints
from polygon.mechanism.determinacy import Determinacy, determinacy, has_no_frame
from polygon.mechanism.dimensions import Dimension, dimensioned, dimensions, unknown_dimensions
from polygon.mechanism.loops import LoopPlan, TrialOf, plan_loops
from polygon.mechanism.mobility import expected_freedoms
from polygon.mechanism.model import Driver, Mechanism
from polygon.mechanism.planner import unplanned
from polygon.mechanism.stages import Plan
from polygon.mechanism.statement import Fact, Statement, where
from polygon.methods.position.assembly import Assembler
from polygon.methods.position.from_drivers import (
    NEAR,
    choose_assembly,
    distance_from_hints,
    draw_assembly,
    far_from_hints,
)
from polygon.methods.position.from_facts import fact_words, open_values
from polygon.methods.position.from_facts.moves import locate
from polygon.methods.position.from_facts.search import Position, distinct, other_positions, positions
from polygon.methods.position.joint_check import check_joints
from polygon.problem import Problem

# A position that is this clear of any toggle is drawn without looking for a better.
_CLEAR = 0.25
# How many ways of opening a group are tried, and how many links as the redundant one.
_VARIANTS, _MOST_SPARE = 4, 8


class Placement(NamedTuple):
    """How a position is drawn, and where it is.

    The mechanism has all its dimensions. If its facts are just the places of drivers, it has those drivers, and is
    drawn dyad by dyad. `assumed` has the values that were chosen, by what they were chosen for.
    """

    mechanism: Mechanism
    plan: Plan | LoopPlan
    chosen: Mapping[str, float]
    at: Mapping[str, complex]
    notes: Sequence[str] = ()
    assumed: Mapping[Dimension | Fact, float] = {}
    unsettled: frozenset[str] = frozenset()


def find_position(problem: Problem, statement: Statement, values: Mapping[str, float] | None = None) -> Placement:
    """The `values` of what is left open are chosen here, unless they are given."""
    mechanism = replace(problem.mechanism, drivers=(), posed=())
    problem, first = replace(problem, mechanism=mechanism), determinacy(mechanism, statement)
    if first.redundant and not first.open and expected_freedoms(mechanism) < len(statement.facts):
        # The proportions of a chain with a redundant link may leave a freedom that its rank does not show.
        with suppress(MechanismError):
            if placement := _by_dyads(problem, statement, statement.facts):
                return placement
    errors = []
    for choice in _alternatives(mechanism, statement, first):
        try:
            return _with_open_values(problem, statement, choice, values)
        except MechanismError as error:
            errors += [error] if choice is first else []
    raise errors[0]


def _alternatives(mechanism: Mechanism, statement: Statement, first: Determinacy) -> Iterator[Determinacy]:
    """Of facts that repeat each other, the rounded one may be any.

    Before a chain is taken for a structure, each link is left out, in case it only repeats the others.
    """
    if expected_freedoms(mechanism) < 1 and (first.redundant or not statement.facts) and not first.open:
        yield from (determinacy(mechanism, statement, link) for link in list(mechanism.links)[:_MOST_SPARE])
    yield first
    spare = {fact.name for fact in statement.facts if not isinstance(fact.datum, str)}
    for name in dict.fromkeys(name for sources in first.redundant.values() for name in sources if name in spare):
        yield determinacy(mechanism, statement, name)


def _with_open_values(
    problem: Problem, statement: Statement, choice: Determinacy, given: Mapping[str, float] | None
) -> Placement:
    mechanism, gaps = problem.mechanism, choice.open
    if statement.posed:
        pose = _pose(mechanism)
        places = [
            one._replace(value=fact_words.measured(one, mechanism, pose), path=("pose",))
            for one in gaps
            if isinstance(one, Fact)
        ]
        choice = choice._replace(facts=(*choice.facts, *places), open=tuple(g for g in gaps if not isinstance(g, Fact)))
        gaps = choice.open
    if not gaps or given:
        return _placed(problem, statement, choice, given or {})
    best: tuple[float, Placement] | None = None
    for values in open_values.tries(gaps, mechanism):
        with suppress(MechanismError):
            found = _placed(problem, statement, choice, values, explain=False)
            if best is None or open_values.clearness(found.mechanism, found.at) > best[0]:
                best = open_values.clearness(found.mechanism, found.at), found
            if best[0] > _CLEAR:
                break
    if best is None:
        raise MechanismError(
            f"the problem leaves open {listed(map(gap_name, gaps))}, and no value that was tried lets the links meet. "
            "Check the lengths, or give what is left open."
        )
    values = {gap.name: value for gap, value in best[1].assumed.items()}
    if better := open_values.overhangs(gaps, best[1].mechanism, best[1].at):
        with suppress(MechanismError):
            return _placed(problem, statement, choice, values | better, explain=False)
    return best[1]


def gap_name(gap: Dimension | Fact) -> str:
    return gap.words if isinstance(gap, Dimension) else fact_words.named(gap)


def _placed(
    problem: Problem, statement: Statement, choice: Determinacy, values: Mapping[str, float], *, explain: bool = True
) -> Placement:
    """With a value for everything that is open."""
    places = [gap._replace(value=values.get(gap.name, 0.0)) for gap in choice.open if isinstance(gap, Fact)]
    mechanism, used = dimensioned(problem.mechanism, values), (*choice.facts, *places)
    problem, found = replace(problem, mechanism=mechanism), None
    arms = any(open_values.loose_end(gap, mechanism) for gap in choice.open)
    floating = any(fact.kind == "angle" and not mechanism.fixed.keys() & fact.points for fact in used)
    if not (
        choice.redundant or choice.released or arms or has_no_frame(mechanism) or (floating and not statement.posed)
    ):
        found = _by_dyads(problem, statement, used, explain=explain)
    found = found or _by_loops(problem, choice._replace(facts=used))
    # Where a free link lies on the paper is no assumption.
    assumed = {gap: values[gap.name] for gap in choice.open if gap.kind not in ("x", "y")}
    return found._replace(assumed=assumed, unsettled=choice.unsettled)


def as_driver(fact: Fact, mechanism: Mechanism) -> Driver | None:
    """The driver at rest whose place a fact is, if it is just that."""
    if fact.slider:
        slider = next(one for one in mechanism.sliders if one.key == fact.slider.key)
        return Driver(slider.name, fact.value, 0.0, slider=slider)
    link = next((link for link in mechanism.links.values() if (link.first, link.second) == fact.points), None)
    if link is None or fact.kind != "angle" or fact.either:
        return None
    if isinstance(fact.datum, tuple) and not mechanism.fixed.keys() >= set(fact.datum):
        return None
    return Driver(link.name, fact.value, 0.0, datum=fact.datum, quoted_from=fact.quoted_from)


def _by_dyads(
    problem: Problem, statement: Statement, used: Sequence[Fact], *, explain: bool = True
) -> Placement | None:
    """If the facts are just the places of drivers, the diagram is drawn as any driven one is."""
    mechanism = problem.mechanism
    drivers = [driver for fact in used if (driver := as_driver(fact, mechanism))]
    if (
        not drivers
        or len(drivers) < len(used)
        or unknown_dimensions(mechanism)
        or any(s.free for s in mechanism.sliders)
    ):
        return None
    posed: tuple[float, ...] = ()
    if statement.posed and not any(fact.datum for fact in used):
        pose = _pose(mechanism)
        posed = tuple(
            fact.value if fact.path == ("pose",) else fact_words.measured(fact._replace(value=0.0), mechanism, pose)
            for fact in used
        )
    problem = replace(problem, mechanism=replace(mechanism, drivers=tuple(drivers), posed=posed))
    assembler, chosen, notes = choose_assembly(problem)
    if not assembler.sound:
        if explain:
            draw_assembly(problem, assembler, chosen)
        raise MechanismError("the links cannot meet in this position. Check their lengths.")
    assembler.restore(chosen)
    return Placement(problem.mechanism, assembler.space.plan, chosen, assembler.places(), notes)


def _by_loops(problem: Problem, choice: Determinacy) -> Placement:
    mechanism = problem.mechanism
    plan, assembler, found = _searched(problem, Constraints(mechanism, choice.facts, choice.released))
    if not found:
        raise _impossible(problem, choice)
    agreeing = [pair for pair in found if not _untrue(choice, pair[1], pair[0].at)]
    if not agreeing:
        raise _contradiction(problem, choice, found)
    position, whole = agreeing[0]
    # Which way an arm of no given length points is no other position.
    arms = {open_values.loose_end(gap, mechanism) for gap in choice.open}
    shown = [one._replace(at={name: at for name, at in one.at.items() if name not in arms}) for one, _ in agreeing]
    notes = other_positions(distinct(shown, mechanism.size), mechanism, problem.units)
    notes += far_from_hints(position.at, problem)
    for fact, sources in choice.redundant.items():
        notes.append(
            f"{where(fact.path)} is not needed: {fact_words.named(fact)} follows from {_sources(problem, sources)}. It "
            "agrees with them to the figures given."
        )
    chosen = assembler.by_name(dict(zip([one.joint for one in assembler.choices], position.ways, strict=True)))
    return Placement(whole, plan, chosen, position.at, notes)


def _searched(
    problem: Problem, constraints: Constraints
) -> tuple[LoopPlan, Assembler, list[tuple[Position, Mechanism]]]:
    """Trials may miss a position, so if none is near its hints, a group is opened in other ways."""
    mechanism = problem.mechanism
    tried: list[tuple[float, tuple[LoopPlan, Assembler, list[tuple[Position, Mechanism]]]]] = []
    for variant in range(_VARIANTS):
        plan = plan_loops(constraints, variant)
        if any(plan.stages == other.stages for _, (other, _, _) in tried):
            break
        assembler = Assembler(problem, unplanned(mechanism), partial(locate, plan=plan))
        found = [(one, whole) for one in positions(assembler) if (whole := _whole(mechanism, one))]
        tried.append((distance_from_hints(found[0][0].at, mechanism) if found else math.inf, (plan, assembler, found)))
        if tried[-1][0] < NEAR or not any(isinstance(stage, TrialOf) for stage in plan.stages):
            break
    nearest = min(miss for miss, _ in tried)
    return next(one for miss, one in tried if miss <= 2 * nearest + 1e-6)


def _whole(mechanism: Mechanism, position: Position) -> Mechanism | None:
    """With the dimensions that a position finds, if every joint then holds."""
    values = {}
    for one in unknown_dimensions(mechanism):
        value = math.remainder(position.found[one.name], math.tau) if one.is_angle else position.found[one.name]
        values[one.name] = value if abs(value) > 1e-13 * (1.0 if one.is_angle else mechanism.size) else 0.0
    for slider in mechanism.sliders:
        if slider.free:
            place = position.at[slider.point]
            values |= {f"{slider.key}.x": place.real, f"{slider.key}.y": place.imag}
    whole = dimensioned(mechanism, values)
    try:
        check_joints(whole, position.at)
    except MechanismError:
        return None
    return whole if all(map(cmath.isfinite, position.at.values())) else None


def _untrue(choice: Determinacy, mechanism: Mechanism, at: Mapping[str, complex]) -> list[Fact]:
    return [
        fact
        for fact in choice.redundant
        if not abs(fact_words.measured(fact, mechanism, at) - fact.value) <= fact_words.tolerance(fact, mechanism)
    ]


def _sources(problem: Problem, names: Sequence[str]) -> str:
    assert problem.statement is not None
    stated = [fact_words.named(fact) for fact in problem.statement.facts if fact.name in names]
    sized = any(one.name in names for one in dimensions(problem.mechanism))
    return listed([*stated, *(["the dimensions"] if sized or not stated else [])])


def _contradiction(
    problem: Problem, choice: Determinacy, found: Sequence[tuple[Position, Mechanism]]
) -> MechanismError:
    position, whole = min(found, key=lambda pair: len(_untrue(choice, pair[1], pair[0].at)))
    fact, units = _untrue(choice, whole, position.at)[0], problem.units
    value = min(
        (fact_words.measured(fact, whole, one.at) for one, whole in found), key=lambda own: abs(own - fact.value)
    )
    sources, cure = choice.redundant[fact], f"Remove it, or one of those. {_cure(problem, choice.redundant[fact])}"
    return MechanismError(
        f"{where(fact.path)} is one fact too many, and contradicts the others: {fact_words.named(fact)} is "
        f"{fact_words.amount(fact, value, units)} by {_sources(problem, sources)}, and not "
        f"{fact_words.amount(fact, fact.value, units)}. {cure}".strip()
    )


def _cure(problem: Problem, names: Sequence[str]) -> str:
    """Offer to find one of the dimensions concerned."""
    lengths = [one for one in dimensions(problem.mechanism) if one.name in names and one.path[0] == "links"]
    return f"""If a length is to be found from it, write it as in {lengths[-1].typed('"?"')}.""" if lengths else ""


def _impossible(problem: Problem, choice: Determinacy) -> MechanismError:
    given = [fact for fact in choice.facts if fact.path and fact.kind != "coincident"]
    named = listed(
        f"{fact_words.named(fact)} at {fact_words.amount(fact, fact.value, problem.units)}" for fact in given
    )
    hinted = ", on the sides that [assembly] names" if problem.mechanism.hints else ""
    check = f"Check {listed((where(fact.path) for fact in given), 'and')} against" if given else "Check"
    return MechanismError(f"the links cannot be put together{named and ' with '}{named}{hinted}. {check} the lengths.")


def _pose(mechanism: Mechanism) -> dict[str, complex]:
    """A mechanism by coordinates has them as its hints."""
    places = {**mechanism.fixed, **mechanism.hints}
    return {name: complex(*place) for name, place in places.items() if not isinstance(place, str)}
