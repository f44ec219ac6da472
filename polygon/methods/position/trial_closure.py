"""In the space diagram, the stages that are not dyads: a trial value, a known travel, and a part that must just fit."""

import cmath
import math
from collections.abc import Mapping

from polygon.kernel.marks import MarkKind
from polygon.kernel.words import Name, Phrase, phrase
from polygon.mechanism.dimensions import dimensions
from polygon.mechanism.model import Mechanism
from polygon.mechanism.stages import ClosingPart, KnownTravel, PinConstraint, SliderConstraint, Trial
from polygon.methods.common.senses import body_name, guide_name
from polygon.methods.position.joint_check import direction_of, on_guide
from polygon.methods.position.state import SpaceDiagram
from polygon.problem.text.units import DEGREES


def reach_of(mechanism: Mechanism) -> float:
    """No part of a mechanism can be farther than this from where any other's travel counts from."""
    lengths = [abs(one.value) for one in dimensions(mechanism) if one.kind == "length" and not math.isnan(one.value)]
    places = [math.hypot(*point) for point in mechanism.fixed.values()]
    return 2 * sum(lengths) + max((place for place in places if not math.isnan(place)), default=0.0)


def by_trial(space: SpaceDiagram, value: float, *, angle: bool) -> Phrase:
    """Why a value is found numerically, to be said in the step that uses it."""
    size = DEGREES.measured(value) if angle else space.units.length.measured(value)
    if len(space.trials) > 1:
        return phrase(
            "One trial value is not enough. Trials of this one too, made numerically, put it at {size}", size=size
        )
    return phrase(
        "The rest cannot be placed two links at a time, so ruler and compass alone cannot draw it. Trials of one "
        "{what}, made numerically, show that the chain closes with this one at {size}",
        what="angle" if angle else "position",
        size=size,
    )


def open_group(space: SpaceDiagram, stage: Trial) -> None:
    unknown, reach = stage.unknown, math.pi
    if not isinstance(unknown, str):
        reach = reach_of(space.mechanism) + (0.0 if isinstance(unknown.through, str) else math.hypot(*unknown.through))

    def guess(at: Mapping[str, complex]) -> float:
        if isinstance(unknown, str):
            return cmath.phase(direction_of(space.mechanism, at, unknown))
        return on_guide(space.mechanism, at, unknown.key).real

    value = space.open_group(stage.name, reach, guess)
    space.settle(unknown, value, by_trial(space, value.value, angle=isinstance(unknown, str)))


def shift(space: SpaceDiagram, stage: KnownTravel) -> None:
    board, (part, slider) = space.board, stage.constraint
    rides = slider.rider in part.bodies
    point = slider.point if rides else space.mechanism.bodies[slider.guide][0]
    with board.step_in(space.diagram, part.bodies):
        with board.aside():
            path = space.path(stage.constraint, point)
            travel = board.calculate(lambda travel: travel if rides else -travel, space.coordinate(slider))
        space.at[point] = board.lay_off(path, travel, point)
        board.say("Place {name} on {guide}.", name=Name(slider.name), guide=guide_name(slider))
        board.say("{why}.", why=space.reasons[slider])
        space.outline(part, point)
    space.finish(part, point)


def close(space: SpaceDiagram, stage: ClosingPart) -> None:
    board, (constraint, point, trial), part = space.board, stage, stage.constraint.part
    body, at = space.body_at(part, point), space.at
    drawn = isinstance(constraint, SliderConstraint) and constraint.slider in space.plan.idle
    with board.step_in(space.diagram, part.bodies):
        with board.aside():
            if isinstance(constraint, PinConstraint):
                traced = space.shapes.template(part).at
                lengths = (
                    board.measure(at[constraint.pivot], at[point]),
                    board.measure(traced[constraint.pivot], traced[point]),
                )
                misfit = board.calculate(lambda drawn, true: drawn - true, *lengths)
                space.swung(constraint, point)
                words = phrase(
                    "Join {a} to {b}: the distance is just {length}",
                    a=at[constraint.pivot],
                    b=at[point],
                    length=space.sized(lengths[1].value),
                )
            else:
                line = space.path(constraint, point)
                misfit = board.measure(board.lay_off(line, 0), at[point], along=board.perpendicular(line, at[point]))
                words = phrase(
                    "{body} just lies on {guide}" if drawn else "Draw {body} at {point}: it just lies on {guide}",
                    body=body_name(body),
                    point=at[point],
                    guide=guide_name(constraint.slider),
                )
        if trial:
            space.close_group(misfit)
            board.say("{words}, so the chain closes.", words=words)
        else:
            space.redundant[constraint.slider if drawn and isinstance(constraint, SliderConstraint) else body] = misfit
            board.say(
                "{words}. The proportions make that so in every position, so {what} takes away no freedom. It is "
                "redundant, which Kutzbach's count cannot know.",
                words=words,
                what="that guide" if drawn else body_name(body),
            )
        if drawn:
            board.ink(MarkKind.FOCUS, at[point], passing=True)
            space.inker.body(body)
            return
        space.outline(part, point)
    space.finish(part, point)
