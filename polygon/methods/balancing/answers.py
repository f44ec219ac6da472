"""The answers of one solution: what was unknown of each mass, and what is left out of balance."""

import math
from collections.abc import Iterator

from polygon.kernel import Board, Move
from polygon.kernel.record import Answer
from polygon.kernel.words import OnPaper, Symbol, Unit
from polygon.methods.balancing.closure import Unbalance
from polygon.methods.balancing.masses import SolvedMass, counted_angle, solved_masses
from polygon.methods.balancing.steps import BalancedShaft
from polygon.methods.common.result import Bearing, Result, filled
from polygon.methods.common.senses import sense_words
from polygon.problem import Problem
from polygon.problem.balancing import Shaft
from polygon.problem.text.force_units import NEWTON, NEWTON_METRE
from polygon.problem.text.units import DEGREES


def balance_answers(board: Board, problem: Problem, balanced: BalancedShaft, topic: str) -> list[Answer]:
    answers: list[Answer] = []
    for solved in solved_masses(board, balanced.masses):
        answers += _of_mass(problem.subject, problem.units.length, solved)
    for unbalance in balanced.unbalances:
        answers += _of_unbalance(board, problem.subject, unbalance)
    return [answer._replace(topic=topic) for answer in answers]


def mass_results(board: Board, balanced: BalancedShaft) -> dict[str, object]:
    return {
        one.rotor.name: {"mass": one.mass, "radius": one.radius, "angle": Bearing(one.angle), "plane": one.plane}
        for one in solved_masses(board, balanced.masses)
    }


def unbalance_results(balanced: BalancedShaft) -> dict[str, object]:
    results: dict[str, object] = {"force": [0.0, 0.0], "couple": [0.0, 0.0]}
    for unbalance in balanced.unbalances:
        results["couple" if unbalance.polygon.reference else "force"] = unbalance.gap
    return results


def _of_mass(shaft: Shaft, length: Unit, solved: SolvedMass) -> Iterator[Answer]:
    rotor = solved.rotor

    def measured(letter: str, move: Move[float], unit: Unit, sense: str = "") -> Answer:
        result = Result(move, unit, signless=True)
        return Answer("angles", Symbol(letter, rotor.name), unit.measured(move.value), sense, result=result)

    if rotor.mass is None:
        yield measured("m", solved.mass, shaft.mass_unit)
    if rotor.radius is None:
        yield measured("r", solved.radius, length)
    if rotor.angle is None:
        yield Answer(
            "angles",
            Symbol("theta", rotor.name),
            f"{math.degrees(counted_angle(shaft, solved.angle.value)):.1f}°",
            "clockwise" if shaft.clockwise else "anticlockwise",
            result=Result(solved.angle, DEGREES, bearing=True, clockwise=shaft.clockwise),
        )
    if rotor.plane is None and solved.plane:
        yield measured("z", solved.plane, length, "along the shaft")


def _of_unbalance(board: Board, shaft: Shaft, unbalance: Unbalance) -> Iterator[Answer]:
    polygon, diagram, gap = unbalance.polygon, unbalance.polygon.diagram, unbalance.gap
    assert gap.tail is not None
    size = board.measure(gap.tail, gap.head)
    yield Answer(
        diagram.name,
        Symbol("U", polygon.letter),
        diagram.unit.measured(size.value),
        f"{_direction(shaft, *filled(gap))}, out of balance",
        OnPaper(size.value, diagram.name),
        result=Result(gap, diagram.unit, clockwise=shaft.clockwise),
    )
    if shaft.speed:
        load = board.calculate(lambda u, w: u * w * w, size, shaft.speed)
        unit = NEWTON_METRE if polygon.reference else NEWTON
        result = Result(load, unit, clockwise=shaft.clockwise)
        yield Answer(
            diagram.name, Symbol(polygon.letter, "U"), unit.measured(load.value), "at that speed", result=result
        )


def _direction(shaft: Shaft, x: float, y: float) -> str:
    """Which way a vector points on paper, with its angle as the problem counts it unless the words are exact."""
    words, with_angle = sense_words(x, y), sense_words(x, y, degrees=True)
    if shaft.clockwise and words != with_angle:
        return f"{words} ({math.degrees(counted_angle(shaft, math.atan2(y, x))):.1f}° clockwise)"
    return with_angle
