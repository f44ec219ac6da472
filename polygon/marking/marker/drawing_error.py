"""The shaky pencil: a construction drawn many times over, with the errors of a careful hand at every move.

The first drawing of each array is made with no error at all. Errors are standard deviations.
"""

import math
from collections.abc import Mapping
from functools import lru_cache
from typing import Any

import numpy as np

from polygon.kernel import Circle, Line, Move, Point
from polygon.kernel.arithmetic import Arrays
from polygon.kernel.perturbation import PerturbedReading
from polygon.marking.marker.key import Key, place, point_at
from polygon.sheet.layout.extents import extents
from polygon.sheet.options import Options

DRAWINGS = 128
# In millimetres of paper: pricking a point, or reading a ruler.
MARKING = 0.3
SET_SQUARE = math.radians(0.8)
# Of a length that is worked out with rounded figures.
ROUNDING = 0.01
# Of a cosine that is copied down to four places.
_TABLES = 1e-4
# The size of a diagram, in millimetres, where nothing tells how large it was drawn.
USUAL_SPAN = {"space": 100.0, "velocity": 60.0, "acceleration": 60.0}

# Typed answers add up every error of their drawing. This share of the errors above fits those that books print.
_CAREFUL = 0.56
_ALIGNED = ("parallel", "perpendicular", "ray", "turn", "copy_angle")


@lru_cache(maxsize=4096)
def unit_errors(*seed: int) -> Any:
    """Complex errors of unit size along each axis, which are the same whenever they are asked for."""
    errors = np.random.default_rng(seed).standard_normal(2 * DRAWINGS).view(complex)
    errors[0] = 0
    return errors


def usual_scales(key: Key) -> dict[str, float]:
    if not key.polygons:
        sizes = extents(key.board, Options())
        return {
            name: one.span / USUAL_SPAN["space"] for name, one in sizes.items() if key.board.diagrams[name].to_scale
        }
    spans = {name: key.span(name) or key.polygons[name].typical for name in key.polygons} | {"space": key.span("space")}
    return {name: (span or 1.0) / USUAL_SPAN[name] for name, span in spans.items()}


def careful(key: Key) -> PerturbedReading:
    """The hand by which a typed answer is judged, on a drawing of the usual size."""
    return shaky(key, usual_scales(key), care=_CAREFUL)


def shaky(key: Key, scales: Mapping[str, float], slack: float = 0.0, care: float = 1.0) -> PerturbedReading:
    """Scales are in SI units to a millimetre. A diagram that has none is taken to be printed, and exact."""
    carriers = key.problem.mechanism.carriers

    def is_given(move: Move[Any]) -> bool:
        """The length of a link is taken from the problem, and not from the drawing."""
        bodies = [set(carriers.get(str(end.name), ())) for end in move.parents]
        return move.diagram == "space" and bool(set.intersection(*bodies))

    def hand(move: Move[Any], value: Any) -> Any:
        if move.kind == "cosine":
            return value + care * _TABLES * unit_errors(move.index).real
        if not (scale := scales.get(move.diagram or "")) or (move.step is None and move.kind != "measure"):
            return value
        error, in_space = care * unit_errors(move.index), move.diagram == "space"
        if move.kind in _ALIGNED:
            turn = np.exp(1j * math.hypot(SET_SQUARE, 0.0 if in_space else slack) * error.real)
            way = place(value.direction) * turn
            return Line(point_at(place(value.origin) + 1j * way * scale * MARKING * error.imag), point_at(way))
        if move.kind == "lay_off":
            line = complex(*move.parents[0].value.direction)
            rounded = 0.0 if in_space else ROUNDING * move.parents[1].value
            return point_at(place(value) + line * (scale * MARKING * error.real + rounded * error.imag))
        if move.kind == "meet" or (move.kind == "point" and in_space):
            return point_at(place(value) + scale * MARKING * error)
        if move.kind == "circle":
            return Circle(value.centre, value.radius + scale * MARKING * error.real)
        if move.kind == "measure" and isinstance(move.parents[0].value, Point) and not is_given(move):
            return value + scale * MARKING * error.real
        return value

    return PerturbedReading(key.lineages, Arrays(), hand)


def drawings(value: Any) -> Any:
    """A value from a shaky reading, as one for each drawing even where no error has reached it."""
    return np.broadcast_to(value, (DRAWINGS,))


def spread(values: Any) -> float:
    """The root mean square error. Drawings in which two loci missed are left out."""
    errors = abs(drawings(values) - drawings(values)[0])
    errors = errors[np.isfinite(errors)]
    return float(np.sqrt(np.mean(errors**2))) if len(errors) > 1 else math.inf
