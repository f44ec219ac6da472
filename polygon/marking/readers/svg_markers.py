"""Which ends of an SVG shape have a marker that is an arrowhead, and not a dot, a bar or a tail."""

import re
from collections.abc import Callable, Iterator, Mapping
from xml.etree.ElementTree import Element

from polygon.marking.readers import svg_shapes
from polygon.marking.readers.strokes import sound
from polygon.marking.readers.svg_shapes import Affine

_LINK = re.compile(r"""url\(\s*+["']?#([^"')\s]++)""")
# As parts of a head's length: its widest corners are this near its back, and its tip is the first so much of it.
_BARBS = 0.4
_TIP = 0.1
# As a part of its width. A tip may be rounded.
_MOST_TIP_WIDTH = 0.4


class ArrowMarkers:
    def __init__(self, named: Mapping[str | None, Element], spend: Callable[..., None]) -> None:
        self.named, self.spend = named, spend
        self.senses: dict[Element, int] = {}

    def heads(self, style: Mapping[str, str]) -> tuple[bool, bool]:
        """Whether an arrowhead points out of the shape's start, and out of its end."""
        return self._sense(style.get("marker-start"), start=True) < 0, self._sense(style.get("marker-end")) > 0

    def _sense(self, link: str | None, *, start: bool = False) -> int:
        """1 if the marker points the way that the shape is drawn, −1 if it points back, and otherwise 0."""
        found = _LINK.match(link or "")
        marker = self.named.get(found[1]) if found else None
        if marker is None or marker.tag != "marker" or not marker.get("orient", "").startswith("auto"):
            return 0
        if marker not in self.senses:
            try:
                corners = list(self._corners(marker, Affine(), 0))
            except ValueError:
                # A marker moves no line, so a bad number in one is no reason to refuse the drawing.
                corners = []
            self.senses[marker] = 1 if _points_right(corners) else -1 if _points_right([-z for z in corners]) else 0
        return -self.senses[marker] if start and marker.get("orient") == "auto-start-reverse" else self.senses[marker]

    def _corners(self, parent: Element, to_marker: Affine, depth: int) -> Iterator[complex]:
        for element in parent:
            self.spend(1, depth)
            placed = to_marker.after(svg_shapes.transform(element.get("transform", "")))
            if element.tag in svg_shapes.SHAPES:
                for run in svg_shapes.outlines(element, 0j, self.spend):
                    yield from (placed(end) for edge in run for end in (edge.start, edge.end))
            elif element.tag == "g":
                yield from self._corners(element, placed, depth + 1)


def _points_right(corners: list[complex]) -> bool:
    """Whether a shape is widest near its left, and comes to a point at its right."""
    if not corners or not all(map(sound, corners)):
        return False
    left, right = min(z.real for z in corners), max(z.real for z in corners)
    low, high = min(corners, key=lambda z: z.imag), max(corners, key=lambda z: z.imag)
    length, width, axis = right - left, high.imag - low.imag, (low.imag + high.imag) / 2
    tip_width = 2 * max(abs(z.imag - axis) for z in corners if z.real >= right - _TIP * length)
    return max(low.real, high.real) < left + _BARBS * length and tip_width < _MOST_TIP_WIDTH * width
