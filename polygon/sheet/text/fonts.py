"""Fonts: STIX for text and symbols, and whatever else can be found for the scripts that it lacks."""

import unicodedata
from collections.abc import Iterator
from functools import cache
from importlib.util import find_spec
from pathlib import Path
from typing import NamedTuple

import uharfbuzz as hb

from polygon.errors import OutputError

_STIX = {"upright": "", "italic": "Italic", "bold": "Bol", "bold italic": "BolIta"}


class Glyph(NamedTuple):
    """A glyph at its place in a run. Lengths here and in `Face` are in ems."""

    number: int
    x: float
    y: float


class Shaped(NamedTuple):
    glyphs: tuple[Glyph, ...]
    advance: float
    ink: tuple[float, float, float, float]


class Face:
    """A font file. A `simple` one is set a character at a time, as the PDF writer embeds it."""

    def __init__(self, path: Path, *, simple: bool = False, style: str = "upright") -> None:
        self.path, self.simple, self.style = path, simple, style
        face = hb.Face(hb.Blob.from_file_path(str(path)))
        self._font, self._em = hb.Font(face), face.upem
        self._shaped: dict[str, Shaped] = {}
        self._metrics: dict[int, tuple[float, ...]] = {}

    def has(self, char: str) -> bool:
        glyph = self._font.get_nominal_glyph(ord(char))
        # Bitmap emoji have no outline to draw.
        return bool(glyph) and (char.isspace() or bool(self.simple or self.outline(glyph)))

    def shape(self, text: str) -> Shaped:
        if text not in self._shaped:
            if len(self._shaped) > 20_000:
                self._shaped.clear()
            glyphs, boxes, x = [], [], 0.0
            for number, dx, dy, advance in self._place(text):
                glyphs.append(Glyph(number, x + dx, dy))
                _, left, bottom, right, top = self._metric(number)
                if right > left:
                    boxes.append((x + dx + left, dy + bottom, x + dx + right, dy + top))
                x += advance
            lefts, bottoms, rights, tops = zip(*boxes or [(0.0, 0.0, x, 0.0)], strict=True)
            self._shaped[text] = Shaped(tuple(glyphs), x, (min(lefts), min(bottoms), max(rights), max(tops)))
        return self._shaped[text]

    def _metric(self, number: int) -> tuple[float, ...]:
        if number not in self._metrics:
            x, y, width, height = self._font.get_glyph_extents(number) or (0, 0, 0, 0)
            sizes = self._font.get_glyph_h_advance(number), x, y + height, x + width, y
            self._metrics[number] = tuple(size / self._em for size in sizes)
        return self._metrics[number]

    def _place(self, text: str) -> list[tuple[int, float, float, float]]:
        if self.simple:
            numbers = [self._font.get_nominal_glyph(ord(char)) or 0 for char in text]
            return [(number, 0.0, 0.0, self._metric(number)[0]) for number in numbers]
        buffer = hb.Buffer()
        buffer.add_str(text)
        buffer.guess_segment_properties()
        hb.shape(self._font, buffer)
        return [
            (info.codepoint, at.x_offset / self._em, at.y_offset / self._em, at.x_advance / self._em)
            for info, at in zip(buffer.glyph_infos, buffer.glyph_positions, strict=True)
        ]

    def outline(self, number: int) -> list[tuple[str, tuple[float, ...]]]:
        """A glyph's path, as SVG's M, L, C and Z with y upwards."""
        pen = _Pen(self._em)
        self._font.draw_glyph_with_pen(number, pen)
        return pen.path


class _Pen:
    def __init__(self, em: int) -> None:
        self.em = em
        self.path: list[tuple[str, tuple[float, ...]]] = []

    def _add(self, letter: str, *points: tuple[float, float]) -> None:
        self.path.append((letter, tuple(number / self.em for point in points for number in point)))

    def moveTo(self, point: tuple[float, float]) -> None:
        self._add("M", point)

    def lineTo(self, point: tuple[float, float]) -> None:
        self._add("L", point)

    def curveTo(self, *points: tuple[float, float]) -> None:
        self._add("C", *points)

    def qCurveTo(self, control: tuple[float, float], end: tuple[float, float]) -> None:
        x, y = (number * self.em for number in self.path[-1][1][-2:])
        first, second = (((px + 2 * control[0]) / 3, (py + 2 * control[1]) / 3) for px, py in ((x, y), end))
        self._add("C", first, second, end)

    def closePath(self) -> None:
        self._add("Z")


def _bundled(name: str) -> Path:
    """Matplotlib's wheel carries these fonts. Finding it does not import it."""
    spec = find_spec("matplotlib")
    if spec is None or spec.origin is None:
        raise OutputError("Drawing needs the fonts that come with matplotlib: pip install matplotlib")
    return Path(spec.origin).parent / "mpl-data" / "fonts" / "ttf" / f"{name}.ttf"


@cache
def stix(style: str) -> Face:
    return Face(_bundled(f"STIXGeneral{_STIX[style]}"), simple=True, style=style)


@cache
def _face(path: Path) -> Face:
    return Face(path)


@cache
def _installed() -> list[Path]:
    from matplotlib.font_manager import findSystemFonts

    paths = sorted(Path(path) for path in findSystemFonts() if "lastresort" not in path.lower())
    return sorted(paths, key=lambda path: any(word in path.stem.lower() for word in ("bold", "ital", "obli")))


def _fallbacks() -> Iterator[Face]:
    yield from (_face(_bundled(name)) for name in ("DejaVuSerif", "DejaVuSans"))
    yield from map(_face, _installed())


@cache
def face_for(char: str, style: str) -> Face | None:
    """The first font that has a character. STIX italic lacks primes, so the upright comes next."""
    if unicodedata.bidirectional(char) not in ("R", "AL"):
        for face in (stix(style), stix("upright")):
            if face.has(char):
                return face
    return next((face for face in _fallbacks() if face.has(char)), None)
