"""The numbers by which a mechanism's bodies go."""

from collections.abc import Mapping

from polygon.kernel.marks import MarkKind
from polygon.kernel.words import joined
from polygon.mechanism.model import FRAME
from polygon.mechanism.stages import ClosingPart, KnownTravel, PinDyad, PinnedPart, RPPDyad, RPRDyad
from polygon.methods.common.senses import body_name
from polygon.methods.position.state import SpaceDiagram


def in_order(space: SpaceDiagram) -> list[str]:
    """The frame, and then the bodies round each loop, taking the branches in the order in which they are placed."""
    parts = [space.plan.part[FRAME]]
    for stage in space.plan.stages:
        match stage:
            case PinnedPart(part) | RPPDyad((part, _)) | KnownTravel((part, _)) | ClosingPart((part, _)):
                parts.append(part)
            case PinDyad(_, first, second, bridge):
                parts += [first.part, *([bridge.part] if bridge else []), second.part]
            case RPRDyad(_, guide, rider):
                parts += sorted(
                    (rider.part, guide.part), key=lambda part: any(map(space.mechanism.fixed.get, part.points))
                )
    placed, mechanism = [body for part in parts for body in part.bodies], space.mechanism
    found, waiting = {FRAME: None}, placed[::-1]
    while waiting:
        if (body := waiting.pop()) not in found:
            found[body] = None
            joined_to = [
                other
                for point in mechanism.bodies[body]
                if point not in mechanism.fixed
                for other in mechanism.carriers[point]
            ]
            joined_to += [slider.across(body) for slider in mechanism.sliders_of[body]]
            waiting += sorted(joined_to, key=placed.index, reverse=True)
    return list(found)


def ring_numbers(space: SpaceDiagram, bodies: Mapping[int, str]) -> object:
    """In the open step, put each body's number beside it. Gives the words that say which is which."""
    for number, body in bodies.items():
        if points := space.mechanism.bodies[body][: 1 if body == FRAME else 2]:
            ends = (space.at[point] for point in points)
            space.board.ink(MarkKind.NUMBER, *ends, label=str(number), owner=body if number > 1 else None)
    return joined([(f"{number} is ", body_name(body)) for number, body in bodies.items()])
