"""The whole chain, solved group by group, and its reactions as results and as answers."""

from collections.abc import Iterator, Sequence
from typing import Any

from polygon.kernel.record import Answer
from polygon.kernel.words import Name, Symbol
from polygon.mechanism.force_order import Driven, Dyad
from polygon.methods.common.result import Vector
from polygon.methods.forces.free_bodies import FreeBodies
from polygon.methods.forces.statics.drivers import solve_driven
from polygon.methods.forces.statics.dyads import solve_dyad
from polygon.methods.forces.statics.narration import REACTIONS
from polygon.methods.forces.statics.reactions import Statics, flipped


def solve_chain(statics: Statics, order: Sequence[Dyad | Driven]) -> None:
    """Each body is drawn free as soon as all that acts on it is known."""
    free, waiting = FreeBodies(statics.loads), list[str]()
    for index, group in enumerate(order):
        if isinstance(group, Driven):
            solve_driven(statics, group)
            waiting.append(group.joint.on)
        else:
            solve_dyad(statics, group)
            waiting += [body for member in group.members for body in member]
        later = [one.joint for one in order[index + 1 :] if isinstance(one, Driven)]
        unfinished = {body for joint in later for body in (joint.by, joint.on)}
        if done := [body for body in dict.fromkeys(waiting) if body not in unfinished]:
            free.draw(done)
            waiting = [body for body in waiting if body not in done]


def reaction_results(statics: Statics) -> Iterator[dict[str, Any]]:
    for reaction in statics.reactions.values():
        joint, force = reaction.joint, reaction.force
        magnitude = statics.board.calculate(abs, force.size)
        yield {
            "at": joint.point,
            "by": joint.by,
            "on": joint.on,
            "position": Vector(None, force.at),
            "force": statics.loads.vector(force),
            "magnitude": magnitude,
            "couple": reaction.couple.size if reaction.couple else 0.0,
        }


def unlisted_reactions(statics: Statics) -> Iterator[Answer]:
    """Each reaction the other way round, and by the letter of its pin where that is clear."""
    loads, diagram = statics.loads, statics.space.diagram.name
    loaded = [load.point for load in loads.loading.loads]
    pins = [joint.point for joint in statics.reactions if not joint.slider]
    for joint, reaction in statics.reactions.items():
        force = reaction.force
        opposite = force._replace(symbol=statics.symbol(flipped(joint)), size=loads.negative(force.size))
        yield loads.of_force(opposite, diagram, REACTIONS, ("at ", Name(joint.point)))
        if not joint.slider and pins.count(joint.point) == 1 and joint.point not in loaded:
            at_pin = force._replace(symbol=Symbol("F", joint.point), size=statics.board.calculate(abs, force.size))
            answer = loads.of_force(at_pin, diagram, REACTIONS)
            yield answer._replace(sense="", result=answer.result._replace(along=None))  # type: ignore[attr-defined]
