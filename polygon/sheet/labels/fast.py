"""Labels for a figure that moves: of points alone, and placed by one quick look. A label may touch a line."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from polygon.sheet.canvas import LabelRequest, unit
from polygon.sheet.display import GLOW, LABEL, PENCIL, TINT, Item
from polygon.sheet.labels.obstacles import Array
from polygon.sheet.text import typesetting

_WAYS, _GAPS = (grid.ravel() for grid in np.meshgrid(np.exp(2j * np.pi * np.arange(16) / 16), [1.7, 3.2, 5.0]))
_CORNERS = np.clip(1.6 * _WAYS.real, -1, 1), np.clip(1.6 * _WAYS.imag, -1, 1)
# In millimetres: how far apart lines are sampled, and the paper that a label wants round it.
_PITCH, _CLEAR = 1.2, 0.6


class FastLabels:
    """It remembers which side each label was on, so that one only jumps when a line comes its way."""

    def __init__(self) -> None:
        self._sides: dict[object, complex] = {}

    def label(self, items: Sequence[Item], requests: Sequence[LabelRequest]) -> list[Item]:
        ink, labels = _ink(items), []
        for request in [
            request for request in requests if request.pieces and len(request.anchor) == 1 and not request.minor
        ]:
            text = typesetting.line(tuple(atom for piece in request.pieces for atom in piece.text), request.size)
            at, half, name = (
                request.anchor[0],
                complex(text.ink.width, text.ink.height) / 2,
                (request.group, request.pieces[0].text),
            )
            places, weights = ink[request.group]
            near = abs(places - at) < 2 * abs(half) + 7
            offsets = _WAYS * _GAPS + _CORNERS[0] * half.real + 1j * _CORNERS[1] * half.imag
            apart = (at + offsets)[:, None] - places[near]
            covered = ((abs(apart.real) < half.real + _CLEAR) & (abs(apart.imag) < half.imag + _CLEAR)) @ weights[near]
            turned = abs(_WAYS - self._sides.get(name, unit(request.side))) + 0.3 * abs(_WAYS - unit(request.side))
            best = int(np.argmin(covered + 0.7 * _GAPS.real + turned))
            self._sides[name], centre = complex(_WAYS[best]), at + complex(offsets[best])
            labels.append(Item(text.moved(centre - text.ink.centre), LABEL, request.pieces[0].step, request.group))
            own = (
                centre + np.linspace(-half.real, half.real, 5)[:, None] + 1j * half.imag * np.array([-1, 0, 1])
            ).ravel()
            ink[request.group] = np.append(places, own), np.append(weights, np.full(len(own), 6.0))
        return labels


def _ink(items: Sequence[Item]) -> dict[str, tuple[Array, Array]]:
    """Places along each diagram's lines, and how much it matters to cover each."""
    lines: dict[str, list[tuple[complex, complex, float]]] = defaultdict(list)
    for item in items:
        if item.layer not in (GLOW, TINT) and not item.passing:
            weight = 0.4 if item.layer == PENCIL else 1.5
            lines[item.group] += [(start, end, weight) for start, end in pairwise(item.shape.outline())]
    found: dict[str, tuple[Array, Array]] = defaultdict(lambda: (np.empty(0, complex), np.empty(0)))
    for group, own in lines.items():
        starts, ends, weights = np.array(own).T
        counts = np.minimum(np.ceil(abs(ends - starts) / _PITCH), 400).astype(int) + 1
        which = np.repeat(np.arange(len(own)), counts)
        shares = (np.arange(len(which)) - (np.cumsum(counts) - counts)[which] + 0.5) / counts[which]
        found[group] = starts[which] + (ends - starts)[which] * shares, weights.real[which]
    return found
