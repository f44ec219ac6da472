"""What kind of mechanism it is: mobility, Grashof's class and the transmission angle, with any places asked for."""

import math
from typing import Any

from polygon.kernel.record import Answer
from polygon.kernel.words import Name, Symbol, series
from polygon.mechanism.mobility import four_bar, grashof, kutzbach
from polygon.mechanism.stages import ClosingPart, SliderConstraint
from polygon.methods.common.result import Result
from polygon.methods.common.senses import body_name, guide_name
from polygon.methods.position.from_facts.found_dimensions import answer_places
from polygon.methods.position.state import SpaceDiagram
from polygon.problem.text.force_units import NUMBER
from polygon.problem.text.units import DEGREES

CLASSES = {
    "crank-rocker": "Grashof crank-rocker",
    "double-crank": "Grashof double crank",
    "double-rocker": "Grashof double rocker",
    "change-point": "change-point chain",
    "triple-rocker": "non-Grashof triple rocker",
}


def classify(space: SpaceDiagram) -> dict[str, Any]:
    """Answer for the mechanism as a whole, and give those results."""
    results = _mobility(space) | _four_bar(space)
    places = {"distances": answer_places(space), "found": {name: space.found[name] for name in space.measured}}
    return results | {key: own for key, own in places.items() if own}


def _mobility(space: SpaceDiagram) -> dict[str, Any]:
    board, mechanism, mobility = space.board, space.mechanism, kutzbach(space.mechanism)
    true = len(mechanism.drivers) + sum(slider.free for slider in mechanism.sliders)
    asked = Symbol("mobility") in space.problem.asks
    result = Result(board.given(true), NUMBER, whole=True) if asked else None
    how = "for the equivalent linkage" if mechanism.contacts else "by Kutzbach's count"
    if true == mobility.freedoms or not mechanism.drivers:
        result = result and result._replace(value=board.given(mobility.freedoms))
        board.answers.append(Answer(space.diagram.name, Symbol("mobility"), mobility.working, how, result=result))
        return {"mobility": mobility.freedoms, "true_mobility": max(mobility.freedoms, 0)}
    repeated: list[object] = []
    for stage in space.plan.stages:
        if isinstance(stage, ClosingPart) and stage.trial is None:
            slider = stage.constraint.slider if isinstance(stage.constraint, SliderConstraint) else None
            is_idle = slider is not None and slider in space.plan.idle
            repeated.append(
                guide_name(slider)
                if slider and is_idle
                else body_name(space.body_at(stage.constraint.part, stage.point))
            )
    why = "as ", series(repeated) or "one contact", " only repeats a constraint"
    board.answers.append(Answer(space.diagram.name, "mobility", mobility.working, how))
    board.answers.append(Answer(space.diagram.name, Symbol("mobility", part="true"), str(true), why, result=result))
    return {"mobility": mobility.freedoms, "true_mobility": true}


def _four_bar(space: SpaceDiagram) -> dict[str, Any]:
    board, pins = space.board, four_bar(space.mechanism)
    if pins is None:
        if Symbol("grashof") in space.problem.asks:
            board.answers.append(
                Answer(space.diagram.name, Symbol("grashof"), "none", "as this is not a four-bar chain")
            )
        return {"grashof": None, "transmission_angle": None}
    a, b, c, d = (space.at[pin] for pin in pins)
    with board.aside():
        kind = grashof(*(board.measure(*side).value for side in ((a, b), (b, c), (c, d), (d, a))))
        angle = board.calculate(abs, board.measure_angle(board.rule(c, b), board.rule(c, d)))
    acute = f", or {DEGREES.measured(math.pi - angle.value)} outside it" if angle.value > math.pi / 2 + 1e-9 else ""
    board.answers.append(Answer(space.diagram.name, Symbol("grashof"), CLASSES[kind]))
    where = ("in ∠", Name("".join(pins[1:])), acute)
    value, result = DEGREES.measured(angle.value), Result(angle, DEGREES)
    board.answers.append(Answer(space.diagram.name, "transmission angle", value, where, result=result))
    return {"grashof": kind, "transmission_angle": angle}
