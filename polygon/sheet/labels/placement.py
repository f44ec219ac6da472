"""Placing labels: clear of every line, label and edge, and either nearest to what they name or on a leader."""

from collections.abc import Iterator, Mapping, Sequence
from typing import TypeAlias

import numpy as np
import shapely
from shapely import Geometry

from polygon.sheet.canvas import COMMA, LabelPiece, LabelRequest, unit
from polygon.sheet.display import LABEL, PENCIL, Dot, Item, Pen, Stroke, Text, bounds
from polygon.sheet.labels.obstacles import Array, Obstacles, boxes, lines, within
from polygon.sheet.layout.viewport import Box
from polygon.sheet.style.palette import DARK
from polygon.sheet.text import typesetting

# From a label's ink to the middle of a line, and to another label.
_FROM_LINES = 0.85
_FROM_LABELS = 0.9
_LEADER = Pen(DARK, 0.15)
_AROUND = np.exp(2j * np.pi * np.arange(24) / 24)
_ALONG = np.array([0.5, 0.42, 0.58, 0.34, 0.66, 0.26, 0.74, 0.18, 0.82, 0.1, 0.9])
_Rings: TypeAlias = tuple[tuple[float, ...], ...]
_NEAR_POINT: _Rings = ((1.35, 2.1, 2.9), (3.7, 4.6, 5.6, 6.8))
_NEAR_SEGMENT: _Rings = ((1.0, 1.7), (2.4, 3.3, 4.4))
_FAR: _Rings = ((5.0, 7.0, 9.5), (12.0, 15.0, 19.0), (24.0, 30.0, 38.0))
# Past this many labels with no place, the drawing is too dense for searching to help.
_HOPELESS = 25
# So many of a label's best places are tried before the rest.
_FIRST_TRIED = 10


def _beside(places: Array, ways: Array, gaps: Array, half: complex) -> Array:
    """Centres of boxes that stand a gap away from places, in given directions."""
    reach = abs(ways.real) * half.real + abs(ways.imag) * half.imag
    return np.asarray(places + ways * (gaps + reach))


def _around(places: Array, ways: Array, gaps: Array, half: complex) -> Array:
    """The same for a point: the box's nearest corner or side comes to the gap."""
    corner = np.clip(1.6 * ways.real, -1, 1) * half.real + 1j * np.clip(1.6 * ways.imag, -1, 1) * half.imag
    return np.asarray(places + ways * gaps + corner)


def _set(pieces: Sequence[LabelPiece], size: float) -> list[Text]:
    texts: list[Text] = []
    for piece in pieces:
        texts.append(
            typesetting.line(piece.text, size, texts[-1].origin + texts[-1].advance if texts else 0j, piece.colour)
        )
    return texts


def place_labels(
    items: Sequence[Item], requests: Sequence[LabelRequest], field: Box, discs: Mapping[str, Dot]
) -> tuple[list[Item], list[LabelRequest]]:
    """The labels and leaders, and the requests that found no room. Labels that get walled in go first next time."""
    first: list[LabelRequest] = []
    for _ in range(4):
        labeller = _Labeller(items, requests, field, discs)
        placed = labeller.place_all(first)
        if not 0 < len(labeller.unplaced) < 6:
            break
        first += labeller.unplaced
    return placed, labeller.unplaced


class _Labeller:
    def __init__(
        self, items: Sequence[Item], requests: Sequence[LabelRequest], field: Box, discs: Mapping[str, Dot]
    ) -> None:
        self.obstacles, self.field, self.discs = Obstacles(items), field, discs
        self.type = Obstacles([item for item in items if isinstance(item.shape, Text)])
        self.label_requests = [request for request in requests if request.pieces]
        # A label must not seem to name another point, or another segment.
        points = [request for request in requests if len(request.anchor) == 1 and not request.minor]
        spots = lines([request.anchor for request in points])
        for index, request in enumerate(points):
            spots[index] = spots[index].buffer(request.spread) if request.spread else spots[index]
        self.rivals = (
            shapely.STRtree(spots),
            shapely.STRtree(lines([one.anchor for one in requests if len(one.anchor) == 2])),
        )
        self.centres, self.halves = np.empty(0, complex), np.empty(0, complex)
        self.leaders: list[Geometry] = []
        self.items: list[Item] = []
        self.unplaced: list[LabelRequest] = []

    def place_all(self, first: Sequence[LabelRequest] = ()) -> list[Item]:
        """Points first, then segments from the shortest. Leaders come after, so that they take no one's place."""

        def turn(request: LabelRequest) -> tuple[bool, bool, int, float]:
            return request.spare, request.minor, len(request.anchor), abs(request.anchor[-1] - request.anchor[0])

        self.unplaced = [
            request for request in first if not (self._place(request, far=False) or self._place(request, far=True))
        ]
        requests = sorted((request for request in self.label_requests if request not in first), key=turn)
        waiting = [request for request in requests if not request.spare and not self._place(request, far=False)]
        for request in waiting:
            if len(self.unplaced) > _HOPELESS or not self._place(request, far=True):
                self.unplaced.append(request)
        for request in requests:
            if request.spare and not self.unplaced:
                self._place(request, far=False)
        return self.items

    def _place(self, request: LabelRequest, *, far: bool) -> bool:
        ink = bounds([Item(text) for text in _set(request.pieces, request.size)])
        half = complex(ink.width, ink.height) / 2
        if request.ringed:
            half = (abs(half) + 0.65) * (1 + 1j)
        anchor = lines([request.anchor])[0]
        for targets, centres, costs in self._open_places(request, half, far):
            shapes = boxes(centres, half)
            keep = self.obstacles.clear(shapes, _FROM_LINES)
            for leader in self.leaders:
                keep &= ~shapely.dwithin(shapes, leader, 0.5)
            targets, centres, costs, shapes = targets[keep], centres[keep], costs[keep], shapes[keep]
            if not len(shapes):
                continue
            if far:
                ends = self._leader_ends(targets, centres, half)
                costs = costs + self._leader_costs(ends)
            else:
                costs = np.where(self._plain(request, anchor, shapes), costs, np.inf)
            best = int(np.argmin(np.round(costs, 6)))
            if np.isfinite(costs[best]):
                self._keep(request, complex(centres[best]), half)
                if far:
                    tie = Stroke(tuple(map(complex, ends[best])), _LEADER)
                    self.leaders.append(lines([tie.points])[0])
                    self.items.append(Item(tie, PENCIL, request.pieces[0].step, request.group, request.pieces[0].owner))
                return True
        return False

    def _open_places(self, request: LabelRequest, half: complex, far: bool) -> Iterator[tuple[Array, Array, Array]]:
        """The candidates that are clear of other labels. Lines are slow to test, so the best few go first."""
        for targets, centres, costs in self._candidates(request, half, far):
            keep = within(centres, half, self.field) & self._apart(centres, half)
            for group, disc in self.discs.items():
                if group != request.group:
                    keep &= abs(centres - disc.centre) > disc.radius
            kept = np.flatnonzero(keep)
            ranked = kept[np.argsort(np.round(costs[kept], 6), kind="stable")]
            batches = [kept] if far else [ranked[:_FIRST_TRIED], ranked[_FIRST_TRIED:]]
            yield from ((targets[batch], centres[batch], costs[batch]) for batch in batches if len(batch))

    def _keep(self, request: LabelRequest, centre: complex, half: complex) -> None:
        """A row of names that grows from step to step grows away from its point."""
        pieces = request.pieces
        if (
            pieces[-1].text[0] == COMMA
            and pieces[-1].step > pieces[0].step
            and centre.real < request.anchor[0].real - 1
        ):
            pieces = (*(piece._replace(text=(*piece.text[1:], COMMA)) for piece in pieces[:0:-1]), pieces[0])
        texts = _set(pieces, request.size)
        shift = centre - bounds([Item(text) for text in texts]).centre
        self.centres, self.halves = np.append(self.centres, centre), np.append(self.halves, half)
        if request.ringed:
            first = request.pieces[0]
            ring = Dot(centre, half.real, Pen(first.colour, 0.2), None)
            self.items.append(Item(ring, LABEL, first.step, request.group, first.owner))
        for piece, text in zip(pieces, texts, strict=True):
            self.items.append(Item(text.moved(shift), LABEL, piece.step, request.group, piece.owner, request.passing))

    def _candidates(self, request: LabelRequest, half: complex, far: bool) -> Iterator[tuple[Array, Array, Array]]:
        """In batches, nearest first: the place pointed at, the label's centre, and how ill it sits."""
        start, end = request.anchor[0], request.anchor[-1]
        if request.elsewhere and not far:
            places, ways = (grid.ravel() for grid in np.meshgrid(np.array([start, *request.elsewhere]), _AROUND[::3]))
            centres = _around(places, ways, np.array(1.2), half)
            # The best place is one where no other line is near enough to claim the label.
            crowd = self.obstacles.crossings(boxes(centres, half + 3 + 3j))
            yield places, centres, 20 * crowd + abs(centres - start - 3 * unit(request.side)) / 10
        if len(request.anchor) == 1:
            for ring in _FAR if far else _NEAR_POINT[: 1 if request.spare else 2]:
                ways, gaps = (grid.ravel() for grid in np.meshgrid(_AROUND, np.array(ring)))
                gaps = gaps.real - (0.45 if request.minor else 0)
                astray = (1 - (ways / unit(request.side)).real) * (0.9 if request.minor else 0.35)
                yield np.full(len(ways), start), _around(np.array(start), ways, gaps, half), gaps + astray
            return
        across = 1j * unit(end - start)
        turns = np.array([1, -1]) if not far else np.exp(1j * np.pi * np.array([0, 6, 1, -1, 5, 7, 2, -2, 4, 8]) / 6)
        for ring in _FAR if far else _NEAR_SEGMENT:
            grids = np.meshgrid(_ALONG[:: 2 if far else 1], across * turns, np.array(ring))
            along, ways, gaps = (grid.ravel() for grid in grids)
            targets = start + along.real * (end - start)
            costs = gaps.real + 4 * abs(along.real - 0.5) + 0.1 * (1 - (ways / unit(request.side or 1j)).real)
            yield targets, (_around if far else _beside)(targets, ways, gaps.real, half), costs

    def _apart(self, centres: Array, half: complex) -> Array:
        apart, reach = (centres[:, None] - self.centres, self.halves + half + complex(1.6 * _FROM_LABELS, _FROM_LABELS))
        # Two phrases side by side would read as one.
        reach = reach + 3.0 * (np.minimum(self.halves.real, half.real) > 8)
        return np.asarray(((abs(apart.real) > reach.real) | (abs(apart.imag) > reach.imag)).all(axis=1))

    def _plain(self, request: LabelRequest, anchor: Geometry, shapes: Array) -> Array:
        """Which labels are plainly nearer to their own anchor than to any other of its sort."""
        if request.minor and len(request.anchor) == 1:
            return np.ones(len(shapes), dtype=bool)
        tree = self.rivals[len(request.anchor) - 1]
        own = shapely.distance(shapes, anchor)
        label, rival = tree.query(shapes, predicate="dwithin", distance=1.1 * own + 0.35)
        # A rival that lies along this anchor, or under it, cannot be told from it by distance.
        ends = shapely.points([(z.real, z.imag) for z in request.anchor])
        others = tree.geometries[rival]
        same = (shapely.distance(others, ends[0]) < 0.02) & (shapely.distance(others, ends[-1]) < 0.02)
        plain = np.ones(len(shapes), dtype=bool)
        plain[label[~same]] = False
        return plain

    def _leader_ends(self, targets: Array, centres: Array, half: complex) -> Array:
        towards = targets - centres
        edge = half + 0.55 + 0.55j
        fraction = 1 / np.maximum(abs(towards.real) / edge.real, abs(towards.imag) / edge.imag)
        return np.stack([centres + fraction * towards, targets], axis=1)

    def _leader_costs(self, ends: Array) -> Array:
        """A leader may cross lines, at a price, but no label."""
        leaders = lines(ends.tolist())
        shortened = lines([(start, end - 1.2 * unit(end - start)) for start, end in ends.tolist()])
        costs = 2.5 * self.obstacles.crossings(shortened).astype(float)
        low, high = self.centres - self.halves, self.centres + self.halves
        labels = shapely.STRtree(shapely.box(low.real, low.imag, high.real, high.imag))
        costs[labels.query(leaders, predicate="dwithin", distance=0.45)[0]] = np.inf
        costs[~self.type.clear(leaders, 0.45)] = np.inf
        for leader in self.leaders:
            costs += 6 * shapely.dwithin(shortened, leader, 0.4)
        return np.asarray(costs)
