"""What is already on the paper, for finding the places that are still free."""

from collections.abc import Sequence
from typing import Any, TypeAlias

import numpy as np
import shapely
from numpy.typing import NDArray

from polygon.sheet.display import BLOCK, FOOTING, GLOW, HOLLOW, TINT, Dot, Item, Stroke, Text
from polygon.sheet.layout.viewport import Box

Array: TypeAlias = NDArray[Any]

# Among more shapes than this, finding the nearest is quicker than finding all that are near.
_DENSE = 1500


def lines(paths: Sequence[Sequence[complex]]) -> Array:
    """Shapely lines through some places. A path of no length is a point, since a tree's query misses such a line."""
    if not paths:
        return np.empty(0, object)
    points = np.array([point for path in paths for point in (*path, path[-1])], dtype=complex)
    owners = np.repeat(np.arange(len(paths)), [len(path) + 1 for path in paths])
    shapes = np.asarray(shapely.linestrings(points.real, points.imag, indices=owners))
    still = shapely.length(shapes) == 0
    shapes[still] = shapely.get_point(shapes[still], 0)
    return shapes


def boxes(centres: Array, half: complex) -> Array:
    low, high = centres - half, centres + half
    return np.asarray(shapely.box(low.real, low.imag, high.real, high.imag))


def within(centres: Array, half: complex, field: Box) -> Array:
    low, high = centres - half, centres + half
    return np.asarray(
        (low.real >= field.left) & (high.real <= field.right) & (low.imag >= field.bottom) & (high.imag <= field.top)
    )


class Obstacles:
    """Lines, blocks and type are in the way. Tints and glows are not, unless `tints` is set."""

    def __init__(self, items: Sequence[Item], *, tints: bool = False) -> None:
        items = [item for item in items if item.layer != GLOW and (tints or item.layer != TINT)]
        self.shapes = lines([item.shape.outline() for item in items])
        for index, item in enumerate(items):
            shape = item.shape
            solid = isinstance(shape, Stroke) and shape.fill and item.layer in (FOOTING, HOLLOW, BLOCK, TINT)
            solid = solid or isinstance(shape, Text) or (tints and isinstance(shape, Dot))
            if solid and self.shapes[index].length:
                self.shapes[index] = shapely.polygons(shapely.get_coordinates(self.shapes[index]))
        self.tree = shapely.STRtree(self.shapes)

    def clear(self, shapes: Array, gap: float) -> Array:
        """Which of these shapes are farther than a gap from everything."""
        free = np.ones(len(shapes), dtype=bool)
        if len(self.shapes) > _DENSE:
            free[self.tree.query_nearest(shapes, max_distance=gap, all_matches=False)[0]] = False
        else:
            free[self.tree.query(shapes, predicate="dwithin", distance=gap)[0]] = False
        return free

    def gaps(self, shapes: Array, most: float) -> Array:
        """How far each shape is from the nearest thing, up to a limit."""
        gaps = np.full(len(shapes), most)
        (owners, _), nearest = self.tree.query_nearest(shapes, max_distance=most, return_distance=True)
        gaps[owners] = nearest
        return gaps

    def crossings(self, shapes: Array) -> Array:
        return np.bincount(self.tree.query(shapes, predicate="intersects")[0], minlength=len(shapes))

    def spot(
        self, half: complex, gap: float, field: Box, near: complex, tie_clear_of: "Obstacles | None" = None
    ) -> complex | None:
        """The centre of the free box of a given size that is nearest to a place, and can be tied to it."""
        pitch = max(3.0, field.width / 100)
        xs = np.arange(field.left + half.real, field.right - half.real, pitch)
        ys = np.arange(field.bottom + half.imag, field.top - half.imag, pitch)
        centres = (xs[:, None] + 1j * ys).ravel()
        centres = centres[np.argsort(abs(centres - near), kind="stable")]
        for start in range(0, len(centres), 500):
            batch = centres[start : start + 500]
            free = np.ones(len(batch), dtype=bool)
            free[self.tree.query(boxes(batch, half + complex(gap, gap)), predicate="intersects")[0]] = False
            if tie_clear_of and free.any():
                free[free] = tie_clear_of.clear(lines([(near, centre) for centre in batch[free].tolist()]), 1.0)
            if free.any():
                return complex(batch[free.argmax()])
        return None
