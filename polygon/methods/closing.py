"""In the space diagram, the stages that are not dyads: a trial value, a known travel, and a part that must just fit."""

import math

from polygon.kernel.words import Name, phrase
from polygon.mechanism.stages import Closing, Shift, Swing, Trial
from polygon.methods.placing import Choice, Space
from polygon.methods.senses import body_name, guide_name
from polygon.problem.units import DEGREES


def open_group(space: Space, stage: Trial) -> None:
    unknown, name = stage.unknown, stage.name
    value = space.chosen(f"{name}.trial", 0.0)
    reach = 2 * sum(link.length for link in space.mechanism.links.values())
    reach += max((math.hypot(*point) for point in space.mechanism.fixed.values()), default=0.0)
    if not isinstance(unknown, str) and not isinstance(unknown.through, str):
        reach += math.hypot(*unknown.through)
    space.group = name
    space.choices[name] = Choice(name, value, reach=math.pi if isinstance(unknown, str) else reach)
    size = DEGREES.measured(value.value) if isinstance(unknown, str) else space.units.length.measured(value.value)
    why = phrase(
        "The rest cannot be placed two links at a time, so ruler and compass alone cannot draw it. Trials of one "
        "{what}, made numerically, show that the chain closes with this one at {size}",
        what="angle" if isinstance(unknown, str) else "position",
        size=size,
    )
    space.settle(unknown, value, why)


def shift(space: Space, stage: Shift) -> None:
    board, (part, slider) = space.board, stage.rail
    rides = slider.rider in part.bodies
    point = slider.point if rides else space.mechanism.bodies[slider.guide][0]
    with board.step_in(space.diagram, part.bodies):
        with board.aside():
            path = space.shapes.path(
                part, slider, point, space.sliding_line(slider, slider.guide if rides else slider.rider)
            )
            travel = board.calculate(lambda travel: travel if rides else -travel, space.coordinate(slider))
        space.at[point] = board.lay_off(path, travel, point)
        board.say("Place {name} on {guide}.", name=Name(slider.name), guide=guide_name(slider))
        board.say("{why}.", why=space.reasons[slider])
        space.outline(part, point)
    space.finish(part, point)


def close(space: Space, stage: Closing) -> None:
    board, (hold, point, trial), part = space.board, stage, stage.hold.part
    body, at = space.body_at(part, point), space.at
    with board.step_in(space.diagram, part.bodies):
        with board.aside():
            if isinstance(hold, Swing):
                traced = space.shapes.template(part).at
                lengths = board.measure(at[hold.pivot], at[point]), board.measure(traced[hold.pivot], traced[point])
                misfit = board.calculate(lambda drawn, true: drawn - true, *lengths)
                space.swung(hold, point)
                words = phrase(
                    "Join {a} to {b}: the distance is just {length}",
                    a=at[hold.pivot],
                    b=at[point],
                    length=space.sized(lengths[1].value),
                )
            else:
                far = hold.slider.guide if hold.slider.rider in part.bodies else hold.slider.rider
                line = space.shapes.path(part, hold.slider, point, space.sliding_line(hold.slider, far))
                misfit = board.measure(board.lay_off(line, 0), at[point], along=board.perpendicular(line, at[point]))
                words = phrase(
                    "Draw {body} at {point}: it just lies on {guide}",
                    body=body_name(body),
                    point=at[point],
                    guide=guide_name(hold.slider),
                )
        if trial:
            space.close_group(misfit)
            board.say("{words}, so the chain closes.", words=words)
        else:
            space.redundant[body] = misfit
            board.say(
                "{words}. The proportions make that so in every position, so {body} takes away no freedom. It is "
                "redundant, which Kutzbach's count cannot know.",
                words=words,
                body=body_name(body),
            )
        space.outline(part, point)
    space.finish(part, point)
