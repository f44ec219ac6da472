"""SVG's lengths, transforms and outlines, as complex numbers in its own axes."""

import cmath
import math
import re
from collections.abc import Callable, Iterator
from typing import NamedTuple
from xml.etree.ElementTree import Element

from polygon.marking.readers.strokes import straight

PIXELS = {"mm": 96 / 25.4, "cm": 96 / 2.54, "q": 96 / 101.6, "in": 96.0, "pt": 96 / 72, "pc": 16.0}
SHAPES = ("path", "line", "polyline", "polygon", "rect")

_NUMBER = r"[-+]?(?:\d++\.?+\d*+|\.\d++)(?:[eE][-+]?\d++)?+"
_LENGTH = re.compile(rf"\s*+({_NUMBER})\s*+([a-zA-Z%]*+)\s*+")
_NEXT_NUMBER = re.compile(rf"[\s,]*+({_NUMBER})")
_NEXT_FLAG = re.compile(r"[\s,]*+([01])")
_NEXT_COMMAND = re.compile(r"[\s,]*+([MLHVCSQTAZmlhvcsqtaz])")
_COUNTS = {"M": 2, "L": 2, "H": 1, "V": 1, "C": 6, "S": 4, "Q": 4, "T": 2, "A": 7, "Z": 0}


class Affine(NamedTuple):
    """Where the two unit vectors and the origin go."""

    x: complex = 1
    y: complex = 1j
    origin: complex = 0j

    def __call__(self, place: complex) -> complex:
        return self.origin + self.x * place.real + self.y * place.imag

    def after(self, inner: "Affine") -> "Affine":
        turn = self._replace(origin=0j)
        return Affine(turn(inner.x), turn(inner.y), self(inner.origin))


class Edge(NamedTuple):
    start: complex
    end: complex
    straight: bool = True


def numbers(text: str, most: int = 7) -> list[float]:
    return [float(found[0]) for _, found in zip(range(most), re.finditer(_NUMBER, text), strict=False)]


def unit(text: str | None) -> str:
    return found[2].lower() if (found := _LENGTH.fullmatch(text or "")) else ""


def length(text: str | None, whole: float = 0.0) -> float:
    """In user units. A percentage is of `whole`."""
    if text is None or text.strip() in ("", "auto"):
        return 0.0
    if not (found := _LENGTH.fullmatch(text)):
        raise ValueError(text)
    return float(found[1]) * (PIXELS | {"%": whole / 100, "em": 16.0, "ex": 8.0}).get(found[2].lower(), 1.0)


def pair(element: Element, x: str, y: str, view: complex) -> complex:
    return complex(length(element.get(x), view.real), length(element.get(y), view.imag))


def link(element: Element) -> str:
    return next((text for name, text in element.items() if name.rpartition(":")[2] == "href"), "")


def transform(text: str) -> Affine:
    whole = Affine()
    for found in re.finditer(r"\b(matrix|translate|scale|rotate|skewX|skewY)\s*+\(([^()]*+)\)", text):
        match found[1], numbers(found[2]):
            case "matrix", [a, b, c, d, e, f]:
                step = Affine(complex(a, b), complex(c, d), complex(e, f))
            case "translate", [x, *rest]:
                step = Affine(origin=complex(x, rest[0] if rest else 0))
            case "scale", [x, *rest]:
                step = Affine(x, 1j * (rest[0] if rest else x))
            case "rotate", [angle, *rest] if len(rest) in (0, 2):
                turn = cmath.rect(1, math.radians(angle))
                step = Affine(turn, 1j * turn, complex(*rest) * (1 - turn))
            case "skewX", [angle]:
                step = Affine(y=complex(math.tan(math.radians(angle)), 1))
            case "skewY", [angle]:
                step = Affine(x=complex(1, math.tan(math.radians(angle))))
            case _:
                raise ValueError(found[0])
        whole = whole.after(step)
    return whole


def view_box(element: Element) -> tuple[complex, complex] | None:
    """Its corner and its size."""
    match numbers(element.get("viewBox", "")):
        case [x, y, width, height] if width > 0 and height > 0:
            return complex(x, y), complex(width, height)
    return None


def fitted(element: Element, size: complex) -> Affine:
    """From an element's view box into a port of this size."""
    if not (box := view_box(element)):
        return Affine()
    corner, view = box
    rule = element.get("preserveAspectRatio", "")
    across, down = size.real / view.real, size.imag / view.imag
    if "none" not in rule:
        across = down = (max if "slice" in rule else min)(across, down)
    left = 0 if "xMin" in rule else 1 if "xMax" in rule else 0.5
    top = 0 if "YMin" in rule else 1 if "YMax" in rule else 0.5
    spare = complex(left * (size.real - across * view.real), top * (size.imag - down * view.imag))
    return Affine(across, 1j * down, spare).after(Affine(origin=-corner))


def outlines(element: Element, view: complex, spend: Callable[[], None]) -> list[list[Edge]]:
    """The edges of a shape, one list for each stretch that is drawn without lifting the pen."""
    if element.tag == "line":
        return [[Edge(pair(element, "x1", "y1", view), pair(element, "x2", "y2", view))]]
    if element.tag == "rect":
        corner, size = pair(element, "x", "y", view), pair(element, "width", "height", view)
        corners = [corner, corner + size.real, corner + size, corner + 1j * size.imag]
        return [[Edge(corners[i], corners[(i + 1) % 4]) for i in range(4)]] if min(size.real, size.imag) > 0 else []
    if element.tag == "path":
        return _path(element.get("d", ""), spend)
    points = element.get("points", "").strip()
    return _path(f"M{points}{'Z' if element.tag == 'polygon' else ''}", spend) if points else []


def _commands(text: str) -> Iterator[tuple[str, list[float]]]:
    at, letter, text = 0, "", text.rstrip(", \t\r\n")
    while at < len(text) and text != "none":
        if found := _NEXT_COMMAND.match(text, at):
            letter, at = found[1], found.end()
        elif letter in ("", "Z", "z"):
            raise ValueError(text[at : at + 20])
        values = []
        for index in range(_COUNTS[letter.upper()]):
            # An arc's two flags need no space after them.
            if not (found := (_NEXT_FLAG if letter in "Aa" and index in (3, 4) else _NEXT_NUMBER).match(text, at)):
                # Plotting programs write "nan" for a point that is missing, and viewers stop there.
                if text[at : at + 20].lstrip(", -").lower().startswith(("nan", "inf")):
                    return
                raise ValueError(text[max(at - 10, 0) : at + 20])
            values.append(float(found[1]))
            at = found.end()
        yield letter, values
        letter = {"M": "L", "m": "l"}.get(letter, letter)


def _path(text: str, spend: Callable[[], None]) -> list[list[Edge]]:
    runs: list[list[Edge]] = [[]]
    here = first = handle = 0j
    last = "M"
    for letter, values in _commands(text):
        spend()
        kind, base = letter.upper(), here if letter.islower() else 0j
        if kind == "H":
            points = [complex(base.real + values[0], here.imag)]
        elif kind == "V":
            points = [complex(here.real, base.imag + values[0])]
        else:
            values = values[5:] if kind == "A" else values
            points = [base + complex(x, y) for x, y in zip(values[::2], values[1::2], strict=True)] or [first]
        if kind in "ST":
            points.insert(0, 2 * here - handle if last in ("CS" if kind == "S" else "QT") else here)
        if kind == "M":
            first = points[0]
            runs.append([])
        elif len(points) > 1:
            handle = points[-2]
            runs[-1].append(Edge(here, points[-1], straight([here, *points])))
        elif points[0] != here:
            runs[-1].append(Edge(here, points[0], kind != "A"))
        here, last = points[-1], kind
    return [run for run in runs if run]
