"""SVG, with a user unit of one millimetre. Type is drawn as outlines unless live text is asked for."""

import io
import math
from collections.abc import Iterable
from typing import Any

import svgwrite

from polygon.sheet.display import Arc, Dot, Item, Page, Pen, Stroke, Text
from polygon.sheet.fonts import Face
from polygon.sheet.options import Options


def _number(value: float, places: int = 3) -> str:
    if not math.isfinite(value):
        raise ValueError("A drawing holds a number that is not finite.")
    return f"{round(value, places) + 0.0:.{places}f}".rstrip("0").rstrip(".")


def _paint(pen: Pen | None, fill: str | None) -> dict[str, str]:
    paint = {"fill": fill or "none"}
    if pen:
        paint |= {"stroke": pen.colour, "stroke-width": _number(pen.width)}
    if pen and pen.dash:
        paint |= {"stroke-dasharray": " ".join(map(_number, pen.dash)), "stroke-linecap": "butt"}
    return paint


class _Writer:
    def __init__(self, page: Page, *, live_text: bool) -> None:
        self.page, self.live_text = page, live_text
        width, height = _number(page.width), _number(page.height)
        # The validator knows no data-* attributes.
        self.svg = svgwrite.Drawing(size=(f"{width}mm", f"{height}mm"), viewBox=f"0 0 {width} {height}", debug=False)
        self.svg.update({"stroke-linecap": "round", "stroke-linejoin": "round"})
        self.svg.set_desc(title=page.title or "Construction")
        self.glyphs: dict[tuple[Face, int], str | None] = {}

    def xy(self, place: complex) -> tuple[str, str]:
        return _number(place.real), _number(self.page.height - place.imag)

    def write(self) -> bytes:
        svg = self.svg
        svg.add(svg.rect((0, 0), (_number(self.page.width), _number(self.page.height)), fill="#ffffff", data_step=0))
        groups: dict[str, Any] = {}
        for item in self.page.items:
            if item.group not in groups:
                groups[item.group] = svg.add(svg.g(**self.group_attributes(item.group)))
            groups[item.group].add(self.element(item)).update({"data-step": item.step})
        text = io.StringIO()
        svg.write(text)
        return text.getvalue().replace("><", ">\n<").encode()

    def group_attributes(self, name: str) -> dict[str, str]:
        if name in self.page.scales:
            return {"data-diagram": name, "data-scale": f"{self.page.scales[name]:.12g}"}
        return {"data-part": name or "page"}

    def element(self, item: Item) -> Any:
        svg = self.svg
        match shape := item.shape:
            case Stroke(points, pen, fill):
                return (svg.polygon if fill else svg.polyline)(map(self.xy, points), **_paint(pen, fill))
            case Arc(_, radius, _, sweep, pen):
                size, flags = _number(radius), f"0 {abs(sweep) > math.pi:d} {sweep < 0:d}"
                start, end = (" ".join(self.xy(shape.at(fraction))) for fraction in (0, 1))
                return svg.path(f"M{start}A{size} {size} {flags} {end}", **_paint(pen, None))
            case Dot(centre, radius, pen, fill, names):
                named = {"data-point": " ".join(names)} if names else {}
                return svg.circle(self.xy(centre), _number(radius), **_paint(pen, fill), **named)
            case Text():
                group = svg.g(fill=shape.colour, role="img", aria_label=shape.plain.strip() or " ")
                for element in self.live(shape) if self.live_text else self.outlined(shape):
                    group.add(element)
                return group

    def live(self, text: Text) -> Iterable[Any]:
        for run in text.runs:
            x, y = self.xy(text.origin + run.at)
            style = {"font-family": "STIXGeneral, 'Times New Roman', serif", "font-size": _number(run.size)}
            style |= {"font-style": "italic"} if "italic" in run.face.style else {}
            style |= {"font-weight": "bold"} if "bold" in run.face.style else {}
            yield self.svg.text(run.text, x=[x], y=[y], **style, **{"xml:space": "preserve"})

    def outlined(self, text: Text) -> Iterable[Any]:
        for run in text.runs:
            size = _number(run.size)
            for glyph in run.face.shape(run.text).glyphs:
                if name := self.define(run.face, glyph.number):
                    x, y = self.xy(text.origin + run.at + run.size * complex(glyph.x, glyph.y))
                    yield self.svg.use(f"#{name}", transform=f"matrix({size} 0 0 -{size} {x} {y})")

    def define(self, face: Face, number: int) -> str | None:
        """Each outline is stored once. Its id depends on the glyph alone, so figures can share a web page."""
        if (face, number) not in self.glyphs:
            path = "".join(
                letter + " ".join(_number(n, 4) for n in numbers) for letter, numbers in face.outline(number)
            )
            name = f"g-{''.join(filter(str.isalnum, face.path.stem)).removeprefix('STIXGeneral')}{number}"
            self.glyphs[face, number] = name if path else None
            if path:
                self.svg.defs.add(self.svg.path(path, id=name))
        return self.glyphs[face, number]


def write(pages: Iterable[Page], options: Options) -> bytes:
    (page,) = pages
    return _Writer(page, live_text=options.live_text).write()
