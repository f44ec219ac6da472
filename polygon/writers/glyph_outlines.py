"""Type as paths, for where a font cannot be relied on."""

from collections.abc import Iterable, Iterator

from polygon.sheet.display import TextRun


def outlines(runs: Iterable[TextRun], origin: complex) -> Iterator[tuple[str, list[complex]]]:
    """SVG's M, L, C and Z, each with its points."""
    for run in runs:
        for glyph in run.face.shape(run.text).glyphs:
            for letter, numbers in run.face.outline(glyph.number):
                points = (complex(x + glyph.x, y + glyph.y) for x, y in zip(numbers[::2], numbers[1::2], strict=True))
                yield letter, [origin + run.at + run.size * point for point in points]
