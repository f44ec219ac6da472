"""Layouts for a construction whose input moves."""

import statistics
from collections.abc import Collection, Mapping, Sequence
from itertools import count

from polygon.kernel import Board
from polygon.sheet.layout.extents import Extent, extents
from polygon.sheet.layout.packing import Layout
from polygon.sheet.layout.scales import rank_within, round_scale
from polygon.sheet.layout.viewport import Box, Viewport
from polygon.sheet.options import Options

# Towards a toggle a polygon grows without bound. One this many times its usual size runs off its window.
_OUTSIZE = 4.0
# The least breadth of a polygon's room, as a share of its length.
_SQUARENESS = 0.75


def swept_extents(boards: Sequence[Board], options: Options) -> dict[str, Extent]:
    """The room that each diagram needs through all of some boards."""
    each, sizes = [extents(board, options) for board in boards], {}
    for name, diagram in boards[0].diagrams.items():
        usual = statistics.median(one[name].span for one in each)
        kept = [one[name] for one in each if one[name].span <= _OUTSIZE * usual or not usual]
        corners = [(corner, margin) for one in kept for box, margin in one.bounds for corner in box.corners]
        # A polygon fills only part of the room that it sweeps out, so it is the more crowded.
        sizes[name] = extent = Extent(corners, 2 * kept[0].labels, diagram)
        extent.window = extent.box(1.0, 0.0) if len(kept) < len(each) else None
    return sizes


def turning_extents(board: Board, options: Options, names: Collection[str]) -> dict[str, Extent]:
    """Room for some diagrams as they are, made square enough for them to turn in."""
    sizes = extents(board, options)
    for extent in [sizes[name] for name in names]:
        box = extent.box(1.0, 0.0)
        half = max(box.width, box.height) * _SQUARENESS / 2
        x, y = box.centre.real, box.centre.imag
        extent.bounds.append((Box(x - half, y - half, x + half, y + half), max(margin for _, margin in extent.bounds)))
    return {name: sizes[name] for name in names}


def recentred(layout: Layout, rooms: Mapping[str, Extent], board: Board, options: Options) -> Layout:
    """The layout with some diagrams of another board centred in their rooms, at another scale if they need one."""
    frames, sizes = dict(layout.frames), extents(board, options)
    for name, room in rooms.items():
        frame = frames[name]
        space, scale = room.box(frame.scale.per_mm).grown(2), frame.scale
        # One that has shrunk to a small part of its room is enlarged.
        if 0 < sizes[name].span < room.span / 4:
            scale = round_scale(scale.unit, rank_within(scale.unit, sizes[name].span, room.span / scale.per_mm / 2))
        for rank in count(rank_within(scale.unit, 1.001 * scale.per_mm, 1.0)):
            box = sizes[name].box(scale.per_mm)
            if box.width <= max(space.width, room.caption) and box.height <= space.height:
                break
            scale = round_scale(scale.unit, rank)
        frames[name] = Viewport(frame.origin + space.centre - box.centre, scale)
    return layout._replace(frames=frames)
