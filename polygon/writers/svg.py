"""SVG, with a user unit of one millimetre. Type is drawn as outlines unless live text is asked for.

The markup is written as text: building a tree of it takes longer than solving and drawing a six-bar does.
"""

import math
from collections.abc import Iterable, Iterator
from functools import lru_cache
from html import escape

from polygon.sheet.display import Arc, Dot, Page, Pen, Shape, Stroke, Text
from polygon.sheet.options import Options
from polygon.sheet.text.fonts import Face

ROUND = 'stroke-linecap="round" stroke-linejoin="round"'
_NAMESPACES = 'xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink"'
# XML has no way to hold these.
_CONTROLS = dict.fromkeys([*range(9), 11, 12, *range(14, 32), *range(0xD800, 0xE000), 0xFFFE, 0xFFFF], " ")


def number(value: float, places: int = 3) -> str:
    if not math.isfinite(value):
        raise ValueError("A drawing holds a number that is not finite.")
    return f"{round(value, places) + 0.0:.{places}f}".rstrip("0").rstrip(".")


def escaped(text: str) -> str:
    return escape(text.translate(_CONTROLS))


@lru_cache(maxsize=1024)
def _paint(pen: Pen | None, fill: str | None) -> str:
    paint = f'fill="{fill or "none"}"'
    if pen:
        paint += f' stroke="{pen.colour}" stroke-width="{number(pen.width)}"'
    if pen and pen.dash:
        paint += f' stroke-dasharray="{" ".join(map(number, pen.dash))}" stroke-linecap="butt"'
    return paint


@lru_cache(maxsize=4096)
def _glyph(face: Face, glyph: int) -> tuple[str, str]:
    """An outline and its id, which depends on the glyph alone, so that figures can share a web page."""
    path = "".join(letter + " ".join(number(n, 4) for n in numbers) for letter, numbers in face.outline(glyph))
    return f"g-{''.join(filter(str.isalnum, face.path.stem)).removeprefix('STIXGeneral')}{glyph}", path


class Markup:
    """Shapes as elements of one picture. `definitions` then has the outlines of the letters that they use."""

    def __init__(self, height: float, *, live_text: bool = False) -> None:
        self.height, self.live_text = height, live_text
        self._glyphs: dict[str, str] = {}

    def definitions(self) -> str:
        return (
            "<defs>\n" + "".join(f'<path d="{path}" id="{name}"/>\n' for name, path in self._glyphs.items()) + "</defs>"
        )

    def xy(self, place: complex, joint: str = " ") -> str:
        return number(place.real) + joint + number(self.height - place.imag)

    def element(self, shape: Shape, attributes: str = "") -> str:
        match shape:
            case Stroke(points, pen, fill):
                corners = " ".join([self.xy(point, ",") for point in points])
                return f'<{"polygon" if fill else "polyline"} points="{corners}" {_paint(pen, fill)}{attributes}/>'
            case Arc(_, radius, _, sweep, pen):
                size, flags = number(radius), f"0 {abs(sweep) > math.pi:d} {sweep < 0:d}"
                path = f"M{self.xy(shape.at(0))}A{size} {size} {flags} {self.xy(shape.at(1))}"
                return f'<path d="{path}" {_paint(pen, None)}{attributes}/>'
            case Dot(centre, radius, pen, fill, names):
                attributes += f' data-point="{escaped(" ".join(names))}"' if names else ""
                place = self.xy(centre, '" cy="')
                return f'<circle cx="{place}" r="{number(radius)}" {_paint(pen, fill)}{attributes}/>'
            case Text():
                letters = "".join(self._live(shape) if self.live_text else self._outlined(shape))
                name = escaped(shape.plain.strip() or " ")
                return f'<g fill="{shape.colour}" role="img" aria-label="{name}"{attributes}>{letters}</g>'

    def _live(self, text: Text) -> Iterator[str]:
        for run in text.runs:
            style = f"""font-family="STIXGeneral, 'Times New Roman', serif" font-size="{number(run.size)}\""""
            if "italic" in run.face.style:
                style += ' font-style="italic"'
            if "bold" in run.face.style:
                style += ' font-weight="bold"'
            place = self.xy(text.origin + run.at, '" y="')
            yield f'<text x="{place}" {style} xml:space="preserve">{escaped(run.text)}</text>'

    def _outlined(self, text: Text) -> Iterator[str]:
        for run in text.runs:
            size = number(run.size)
            for glyph in run.face.shape(run.text).glyphs:
                name, path = _glyph(run.face, glyph.number)
                if path:
                    self._glyphs[name] = path
                    place = self.xy(text.origin + run.at + run.size * complex(glyph.x, glyph.y))
                    yield f'<use xlink:href="#{name}" transform="matrix({size} 0 0 -{size} {place})"/>'


def _group(page: Page, name: str) -> str:
    if name in page.scales:
        return f'<g data-diagram="{escaped(name)}" data-scale="{page.scales[name]:.12g}">'
    return f'<g data-part="{escaped(name) or "page"}">'


def picture(page: Page, *, live_text: bool = False) -> str:
    markup, groups = Markup(page.height, live_text=live_text), dict[str, list[str]]()
    for item in page.items:
        groups.setdefault(item.group, []).append(markup.element(item.shape, f' data-step="{item.step}"'))
    width, height = number(page.width), number(page.height)
    return "\n".join(
        [
            f'<svg {_NAMESPACES} width="{width}mm" height="{height}mm" viewBox="0 0 {width} {height}" {ROUND}>',
            f"<title>{escaped(page.title) or 'Construction'}</title>",
            markup.definitions(),
            f'<rect x="0" y="0" width="{width}" height="{height}" fill="{page.paper}" data-step="0"/>',
            *(line for name, elements in groups.items() for line in (_group(page, name), *elements, "</g>")),
            "</svg>\n",
        ]
    )


def write(pages: Iterable[Page], options: Options) -> bytes:
    (page,) = pages
    return ('<?xml version="1.0" encoding="utf-8"?>\n' + picture(page, live_text=options.live_text)).encode()
