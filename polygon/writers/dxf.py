"""DXF in millimetres, with a layer for each diagram and kind of line."""

import io
import math
import re
from collections.abc import Iterable
from typing import Any

import ezdxf
from ezdxf.filemanagement import new
from ezdxf.lldxf.const import VALID_DXF_LINEWEIGHTS

from polygon.sheet.display import (
    CONSTRUCTION,
    GLOW,
    LABEL,
    PENCIL,
    POINT,
    TINT,
    Arc,
    Dot,
    Item,
    Page,
    Pen,
    Stroke,
    Text,
)
from polygon.sheet.options import Options
from polygon.sheet.text import typesetting
from polygon.sheet.text.rich import Atom

_BY_LAYER = {PENCIL: CONSTRUCTION, POINT: "point", LABEL: "label", TINT: "tint", GLOW: "highlight"}
# CAD gives the height of capitals, which is this share of the size of Times.
_CAPITALS = 0.662
_BOTTOM_LEFT = 7
# What would make each file of the same drawing differ.
_STAMPS = {
    r"(\n\$TD(?:CREATE|UPDATE)\n 40\n).*": r"\g<1>2451545.0",
    r"(\n\$\w+GUID\n  2\n).*": r"\g<1>{00000000-0000-0000-0000-000000000000}",
    r"(\n  1\n[\d.a-z]+) @ \d{4}-\d\d-\d\dT.*": r"\1",
}


def _literal(text: str) -> str:
    """Text with none of MTEXT's codes. An empty group breaks up those that have no escape."""
    text = re.sub(r"([\\{}])", r"\\\1", "".join(char if char.isprintable() else " " for char in text))
    return re.sub(r"%(?=[%<])|\\\\(?=[UM]\+)", r"\g<0>{}", text).replace("^", "^ ")


def _atom(atom: Atom) -> str:
    font = rf"\fTimes New Roman|b{'bold' in atom.style:d}|i{'italic' in atom.style:d};"
    if atom.sub or atom.sup:
        sup, sub = (re.sub(r"([\\/#^;])", r"\\\1", script) for script in (atom.sup, atom.sub))
        return rf"{{{font}{_literal(atom.text)}\H0.7x;\A1;\S{sup}^ {sub};}}"
    return _literal(atom.text) if atom.style == "upright" else f"{{{font}{_literal(atom.text)}}}"


class _Drawing:
    def __init__(self, page: Page) -> None:
        self.page, self.document = page, new("R2010", units=ezdxf.units.MM)
        self.space = self.document.modelspace()
        self.document.styles.add("LETTERING", font="times.ttf")
        self.document.header["$LWDISPLAY"] = 1
        self.document.set_modelspace_vport(1.1 * max(page.height, page.width / 1.6), (page.width / 2, page.height / 2))

    def attributes(self, item: Item, colour: str, pen: Pen | None = None) -> dict[str, Any]:
        """Black is left to the layer, so that it shows white on a dark screen."""
        kind = "label" if isinstance(item.shape, Text) else item.kind or _BY_LAYER.get(item.layer, "line")
        parts = [item.group] if item.group.endswith("caption") else [item.group, "tint" if item.layer == TINT else kind]
        layer = re.sub(r"[\W_]+", "-", " ".join(parts).strip()).upper()
        if layer not in self.document.layers:
            self.document.layers.add(layer)
        found: dict[str, Any] = {"layer": layer}
        if max(bytes.fromhex(colour[1:])) > 0x40:
            found["true_color"] = int(colour[1:], 16)
        if pen:
            found["lineweight"] = min(VALID_DXF_LINEWEIGHTS, key=lambda weight: abs(weight - 100 * pen.width))
        if pen and pen.dash:
            found["linetype"] = name = "DASHES-" + "-".join(str(round(10 * dash)) for dash in pen.dash)
            if name not in self.document.linetypes:
                signed = [-dash if index % 2 else dash for index, dash in enumerate(pen.dash)]
                self.document.linetypes.add(name, [sum(pen.dash), *signed])
        return found

    def add(self, item: Item) -> None:
        match shape := item.shape:
            case Text():
                text = self.space.add_mtext("".join(map(_atom, shape.rich)), self.attributes(item, shape.colour))
                text.dxf.style, text.dxf.char_height = "LETTERING", _CAPITALS * shape.size
                lowest = min(run.at.imag for run in shape.runs) if shape.runs else 0.0
                text.set_location(_xy(shape.origin + 1j * lowest), attachment_point=_BOTTOM_LEFT)
            case Arc(centre, radius, start, sweep, pen):
                first, last = map(math.degrees, sorted((start, start + sweep)))
                self.space.add_arc(_xy(centre), radius, first, last, dxfattribs=self.attributes(item, pen.colour, pen))
            case Dot(centre, radius, pen, fill, _):
                self.space.add_circle(
                    _xy(centre), radius, self.attributes(item, pen.colour if pen else fill or "", pen)
                )
            case Stroke(points, pen, fill, exact):
                corners = list(map(_xy, exact or points))
                if fill and fill != self.page.paper:
                    self.fill(corners, self.attributes(item, fill))
                if pen and len(points) == 2:
                    self.space.add_line(corners[0], corners[1], self.attributes(item, pen.colour, pen))
                elif pen:
                    closed = bool(fill) or abs(points[0] - points[-1]) < 1e-9
                    corners = corners[:-1] if closed and not fill else corners
                    self.space.add_lwpolyline(corners, close=closed, dxfattribs=self.attributes(item, pen.colour, pen))

    def fill(self, corners: list[tuple[float, float]], attributes: dict[str, Any]) -> None:
        if len(corners) == 3:
            self.space.add_solid(corners, attributes)
        else:
            self.space.add_hatch(256, attributes).paths.add_polyline_path(corners)


def _xy(place: complex) -> tuple[float, float]:
    return place.real, place.imag


def write(pages: Iterable[Page], options: Options) -> bytes:
    (page,) = pages
    drawing, text = _Drawing(page), io.StringIO()
    for item in page.items:
        drawing.add(item)
    if page.title:
        title = typesetting.line((Atom(page.title[:400], "bold"),), 5.2, complex(3, page.height + 3))
        drawing.add(Item(title, group="title caption"))
    # The library would list its classes in the order of a set.
    for name in ("HATCH", "LAYOUT", "ACDBPLACEHOLDER", "LWPOLYLINE"):
        drawing.document.classes.add_class(name)
    drawing.document.write(text)
    content = text.getvalue()
    for stamp, constant in _STAMPS.items():
        content = re.sub(stamp, constant, content)
    return drawing.document.encode(content)
