"""The outlines of involute teeth, with no backlash, placed to touch at a point of the line of action."""

import cmath
import math
from collections.abc import Sequence
from typing import NamedTuple

from polygon.kernel import Point
from polygon.methods.common.roots import roots
from polygon.methods.gears.involute import tracer
from polygon.methods.gears.mesh.line_of_action import LineOfAction

# Of the module.
_CLEARANCE, _RIM = 0.25, 2.0


class Teeth(NamedTuple):
    """The toothed edge; what closes it, if it is an annulus or a rack; and the working flank of the tooth in
    contact."""

    edge: tuple[Point, ...]
    back: tuple[Point, ...]
    flank: tuple[Point, ...]
    pointed: bool


def teeth(action: LineOfAction, gear: int, addenda: Sequence[float], contact: float, near: int = 0) -> Teeth:
    """With the contact so far along the line. If `near` is given, only that many to each side of it are formed."""

    def placed(places: Sequence[complex]) -> tuple[Point, ...]:
        return tuple(Point(action.hand * place.real, place.imag) for place in places)

    mesh, module = action.mesh, action.mesh.module
    tip, root = addenda[gear], addenda[1 - gear] + _CLEARANCE * module
    # How far along the pitch line the flanks in contact cross it, and a quarter of the pitch.
    rolled, quarter = contact / math.cos(mesh.pressure), math.pi * module / 4
    if gear and action.rack:
        slope = math.tan(mesh.pressure)
        out, deep = min(tip, quarter / slope), min(root, quarter / slope)
        side = [complex(-quarter - deep * slope, deep), complex(-quarter + out * slope, -out)]
        count, tooth = near or math.ceil(action.teeth[0] / 6), [*side, *(-z.conjugate() for z in side[::-1])]
        edge = [z + rolled + quarter * (1 + 4 * n) for n in range(-count, count + 1) for z in tooth]
        back = [complex(z.real, root + _RIM * module) for z in (edge[-1], edge[0])]
        flank = [z + rolled + quarter for z in side]
        return Teeth(placed(edge), placed(back), placed(flank), out < tip)
    radius, base, count = action.radii[gear].value, action.bases[gear].value, action.teeth[gear]
    ring, trace = bool(gear and action.internal), tracer(action.board, action.bases[gear])
    # The spaces of an annulus have the shape of a wheel's teeth.
    outer, inner = (radius + root, radius - tip) if ring else (radius + tip, max(radius - root, 0.15 * radius))
    back_turn = cmath.rect(1, -math.pi / (2 * count) - cmath.phase(trace(math.tan(mesh.pressure))))
    first, last = (math.sqrt(max((one / base) ** 2 - 1, 0)) for one in (inner, outer))
    point = next(roots(lambda t: cmath.phase(trace(t) * back_turn), first, last, 4), None)
    side = [trace(first + ((point or last) - first) * index / 10) * back_turn for index in range(11)]
    if inner < base:
        side.insert(0, side[0] * inner / base)
    tooth = [*side, complex(abs(side[-1])), *(z.conjugate() for z in side[::-1])]
    above = bool(gear) and not ring
    middle = -math.pi / 2 + (rolled + quarter) / radius if above else math.pi / 2 - (rolled - quarter) / radius
    centre = complex(*action.centres[gear].value)
    whole = not near or 2 * near + 1 >= count
    turns = [cmath.rect(1, middle + math.tau * n / count) for n in (range(count) if whole else range(-near, near + 1))]
    edge = [centre + z * turn for turn in turns for z in tooth]
    if whole:
        edge.append(edge[0])
    if ring:
        ends = (0.0, math.tau) if whole else (-math.tau * near / count, math.tau * near / count)
        start = cmath.phase(edge[0] - centre) if whole else middle
        back = [
            centre + cmath.rect(outer + _RIM * module, start + ends[1] + (ends[0] - ends[1]) * n / 180)
            for n in range(181)
        ]
    else:
        back = [] if whole else [centre]
    flank = [centre + z * cmath.rect(1, middle) for z in side]
    return Teeth(placed(edge), placed(back), placed(flank), bool(point) and not ring)
