"""The first step of a space diagram: the fixed points and the fixed guides."""

import math
from collections.abc import Sequence

from polygon.kernel.arithmetic import FLOATS
from polygon.kernel.geometry import offset
from polygon.kernel.marks import MarkKind
from polygon.kernel.words import ScaleOf, phrase, series
from polygon.mechanism.model import FRAME, Slider
from polygon.methods.common.senses import guide_name, sense_words
from polygon.methods.position import contacts
from polygon.methods.position.state import SpaceDiagram
from polygon.problem.text.units import DEGREES


def draw_frame(space: SpaceDiagram, points: Sequence[str], guides: Sequence[Slider]) -> None:
    """The first step: the fixed points and fixed guides whose places are given."""
    board, mechanism, at = space.board, space.mechanism, space.at
    with board.aside():
        space.set_direction(FRAME, board.ray(board.point(0, 0), 0))
        space.coordinates[FRAME] = board.given(0.0)
    with board.step_in(space.diagram):
        board.say("Draw the mechanism to the scale {scale}.", scale=ScaleOf(space.diagram.name))
        for name in points:
            earlier = list(at)
            at[name] = space.shapes.fixed(name)
            space.inker.support(name)
            if earlier:
                _dimension(space, min(earlier, key=lambda other: math.dist(at[other].value, at[name].value)), name)
            else:
                board.say("Mark the fixed point {point}.", point=at[name])
        for contact in mechanism.contacts:
            contacts.equivalence(space, contact)
        for slider in guides:
            _fixed_guide(space, slider)


def _dimension(space: SpaceDiagram, start: str, end: str) -> None:
    """Place one fixed point from another, by whichever corner keeps clear of the other fixed points."""
    board, first, last, level = space.board, space.at[start], space.at[end], space.direction[FRAME]
    dx, dy = last.value.x - first.value.x, last.value.y - first.value.y
    runs = [(dx, sense_words(dx, 0), "x"), (dy, sense_words(0, dy), "y")]
    upright_first = any(point is not first and point.value.y == first.value.y for point in space.at.values())
    with board.aside():
        across, up = (last, first) if upright_first else (first, last)
        corner = board.meet(board.parallel(level, across), board.perpendicular(level, up))
    moves = []
    for (run, way, axis), ends in zip(
        runs[:: -1 if upright_first else 1], ((first, corner), (corner, last)), strict=True
    ):
        if abs(run) > 1e-9 * space.size:
            if not {f"{start}.{axis}", f"{end}.{axis}"} & space.inker.unstated:
                board.ink(MarkKind.DIMENSION, *ends, label=space.units.length.bare(abs(run)))
            moves.append((space.sized(run), " ", way))
    if moves:
        board.say("From {start}, go {moves} to mark {end}.", start=first, moves=series(moves), end=last)
    else:
        board.say("Mark {end} on {start}.", start=first, end=last)


def _fixed_guide(space: SpaceDiagram, slider: Slider) -> None:
    board = space.board
    guide = space.guides[slider] = space.shapes.guide(slider, space.at, space.direction[FRAME])
    shift = phrase(
        ", shifted {by} to its {side}", by=space.sized(slider.offset), side="left" if slider.offset > 0 else "right"
    )
    board.say(
        "Rule {guide} through {through} at {angle}{shift}.",
        guide=guide_name(slider),
        through=space.place_name(slider.through),
        angle=DEGREES.stated(slider.angle),
        shift=shift if slider.offset else "",
    )
    heights = {name: abs(offset(FLOATS, space.at[name].value, guide.value)) for name in space.at}
    with board.aside():
        foot = board.lay_off(guide, 0)
        if heights:
            name = min(heights, key=lambda name: (round(heights[name] / space.size, 9), name != slider.through))
            foot = board.meet(guide, board.perpendicular(guide, space.at[name]))
    is_stated = not any(one.startswith(slider.key) for one in space.inker.unstated)
    if heights and heights[name] > 1e-9 * space.size and is_stated:
        board.ink(
            MarkKind.DIMENSION, space.at[name], foot, label=space.units.length.bare(float(f"{heights[name]:.4g}"))
        )
    board.ink(MarkKind.STROKE, foot, guide)
