"""Shapes and type as PowerPoint's own markup. python-pptx would take seconds to add a slide's shapes one by one."""

import math
from collections.abc import Sequence

from polygon.sheet.display import Arc, Dot, Item, Pen, Stroke, Text
from polygon.sheet.text import typesetting
from polygon.sheet.text.rich import Atom, Rich
from polygon.writers.svg import escaped

# English metric units in a millimetre, and hundredths of a point.
EMU, _HUNDREDTHS = 36000, 7200 / 25.4
FONT = "Times New Roman"
# Its baseline lies this share of its size below the top of a line.
_ASCENT = 0.96


def _solid(colour: str | None) -> str:
    return f'<a:solidFill><a:srgbClr val="{colour[1:].upper()}"/></a:solidFill>' if colour else "<a:noFill/>"


def runs(rich: Rich, size: float, colour: str) -> str:
    """A superscript's last letter steps back, so that the subscript stands under it."""

    def run(text: str, style: str, extra: str = "") -> str:
        look = f'sz="{max(100, round(size * _HUNDREDTHS))}" b="{"bold" in style:d}" i="{"italic" in style:d}"{extra}'
        font = f'<a:latin typeface="{FONT}"/>'
        return f"<a:r><a:rPr {look}>{_solid(colour)}{font}</a:rPr><a:t>{escaped(text)}</a:t></a:r>" if text else ""

    parts = []
    for atom in rich:
        widths = (typesetting.width((Atom(script, "italic"),), 0.62 * size) for script in (atom.sup, atom.sub))
        back = round(-min(widths) * _HUNDREDTHS)
        parts += [run(atom.text, atom.style), run(atom.sup[:-1], "italic", ' baseline="40000"')]
        parts.append(run(atom.sup[-1:], "italic", f' baseline="40000" spc="{back}"'))
        parts.append(run(atom.sub, "upright" if atom.sub.isdecimal() else "italic", ' baseline="-25000"'))
    return "".join(parts)


class SlideShapes:
    """A page's shapes on a slide, where its top left corner is at a place and its millimetres are `zoom` long."""

    def __init__(self, corner: complex, height: float, zoom: float) -> None:
        self.corner, self.height, self.zoom = corner, height, zoom

    def at(self, place: complex) -> complex:
        return EMU * (self.corner + self.zoom * (place.conjugate() + 1j * self.height))

    def _frame(self, places: Sequence[complex], flips: str = "") -> tuple[str, complex, complex]:
        xs, ys = zip(*((round(z.real), round(z.imag)) for z in map(self.at, places)), strict=True)
        low, size = complex(min(xs), min(ys)), complex(max(xs) - min(xs), max(ys) - min(ys))
        box = f'<a:off x="{low.real:.0f}" y="{low.imag:.0f}"/><a:ext cx="{size.real:.0f}" cy="{size.imag:.0f}"/>'
        return f"<a:xfrm{flips}>{box}</a:xfrm>", low, size

    def _line(self, pen: Pen | None, head: float = 0.0) -> str:
        if pen is None:
            return "<a:ln><a:noFill/></a:ln>"
        pairs = zip(*([round(1e5 * dash / pen.width) for dash in pen.dash[side::2]] for side in (0, 1)), strict=True)
        dashes = "<a:custDash>" + "".join(f'<a:ds d="{on}" sp="{off}"/>' for on, off in pairs) + "</a:custDash>"
        size = 'w="med" len="lg"' if head > 3.2 * pen.width else 'w="sm" len="sm"'
        end = f'<a:tailEnd type="triangle" {size}/>' if head else ""
        look = _solid(pen.colour) + (dashes if pen.dash else "") + "<a:round/>" + end
        cap = "flat" if pen.dash or head else "rnd"
        return f'<a:ln w="{round(pen.width * self.zoom * EMU)}" cap="{cap}">{look}</a:ln>'

    def markup(self, item: Item, head: float, number: int) -> str:
        shape, body = item.shape, ""
        own = shape.plain if isinstance(shape, Text) else " ".join(shape.names) if isinstance(shape, Dot) else ""
        name = " ".join(filter(None, (item.group, item.kind, own or item.owner)))
        identity = f'<p:cNvPr id="{number}" name="{escaped(name[:80])}"/>'
        match shape:
            case Stroke((start, end), pen, None):
                flips = ' flipH="1"' if end.real < start.real else ""
                if end.imag > start.imag:
                    flips += ' flipV="1"'
                look = f"{self._frame((start, end), flips)[0]}{_preset('line')}{self._line(pen, head)}"
                identity = f"<p:nvCxnSpPr>{identity}<p:cNvCxnSpPr/><p:nvPr/></p:nvCxnSpPr>"
                return f"<p:cxnSp>{identity}<p:spPr>{look}</p:spPr></p:cxnSp>"
            case Stroke(points, pen, fill):
                look = self._path(points, closed=bool(fill)) + _solid(fill) + self._line(pen)
            case Dot(centre, radius, pen, fill, _):
                frame = self._frame([centre + side * radius * (1 + 1j) for side in (1, -1)])[0]
                look = frame + _preset("ellipse") + _solid(fill) + self._line(pen)
            case Arc():
                look = self._arc(shape) + _solid(None) + self._line(shape.pen)
            case Text():
                corners = shape.origin + 1j * _ASCENT * shape.size, shape.origin + shape.advance - 0.3j * shape.size
                look = self._frame(corners)[0] + _preset("rect") + _solid(None)
                words = '<a:pPr algn="ctr"/>' + runs(shape.rich, shape.size * self.zoom, shape.colour)
                setting = '<a:bodyPr wrap="none" lIns="0" tIns="0" rIns="0" bIns="0"><a:noAutofit/></a:bodyPr>'
                body = f"<p:txBody>{setting}<a:p>{words}</a:p></p:txBody>"
        kind = '<p:cNvSpPr txBox="1"/>' if body else "<p:cNvSpPr/>"
        return f"<p:sp><p:nvSpPr>{identity}{kind}<p:nvPr/></p:nvSpPr><p:spPr>{look}</p:spPr>{body}</p:sp>"

    def _path(self, points: Sequence[complex], *, closed: bool) -> str:
        frame, low, size = self._frame(points)
        first, *rest = (_point(self.at(point) - low) for point in points)
        path = f"<a:moveTo>{first}</a:moveTo>" + "".join(f"<a:lnTo>{one}</a:lnTo>" for one in rest)
        if closed:
            path += "<a:close/>"
        return frame + _custom(path, size)

    def _arc(self, arc: Arc) -> str:
        frame, low, size = self._frame(arc.outline())
        radius = round(arc.radius * self.zoom * EMU)
        start, sweep = (round(-60000 * math.degrees(angle)) for angle in (arc.start, arc.sweep))
        swing = f'<a:arcTo wR="{radius}" hR="{radius}" stAng="{start % 21600000}" swAng="{sweep}"/>'
        return frame + _custom(f"<a:moveTo>{_point(self.at(arc.at(0)) - low)}</a:moveTo>{swing}", size)


def _point(place: complex) -> str:
    return f'<a:pt x="{round(place.real)}" y="{round(place.imag)}"/>'


def _preset(name: str) -> str:
    return f'<a:prstGeom prst="{name}"><a:avLst/></a:prstGeom>'


def _custom(path: str, size: complex) -> str:
    box = f'w="{max(size.real, 1):.0f}" h="{max(size.imag, 1):.0f}"'
    return f"<a:custGeom><a:pathLst><a:path {box}>{path}</a:path></a:pathLst></a:custGeom>"
