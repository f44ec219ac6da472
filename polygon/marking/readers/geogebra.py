"""The lines and named points of a GeoGebra file, from the places that it saved. Nothing is constructed again."""

import io
import math
import re
from xml.etree.ElementTree import Element

from polygon.errors import SubmissionError
from polygon.marking import limits
from polygon.marking.drawing import Drawing, Lettered
from polygon.marking.readers import archives, markup
from polygon.marking.readers.strokes import Strokes, sound

_NOWHERE = complex(math.nan, math.nan)
_LITERAL = re.compile(r"\(\s*+([-+\d.eE]++)\s*+,\s*+([-+\d.eE]++)\s*+\)")


def read(data: bytes) -> Drawing:
    if fault := archives.size_fault(len(data)):
        raise SubmissionError(fault)
    with archives.opened(io.BytesIO(data), "GeoGebra file") as archive:
        if "geogebra.xml" not in archive.namelist():
            raise SubmissionError("this is not a GeoGebra drawing. Save it from GeoGebra Classic as a .ggb file.")
        text = archives.unpack(archive, archive.getinfo("geogebra.xml"), limits.TEXT_BYTES)
    figure = _Figure(markup.parse(text, "GeoGebra file"))
    for label, element in figure.elements.items():
        if figure.shows(element):
            figure.draw(label, element)
    segments = figure.strokes.finished(letter.at for letter in figure.letters)
    if not segments and not figure.letters:
        raise SubmissionError("the GeoGebra file shows no points or lines. Draw the polygons in the Graphics view.")
    return Drawing(segments, figure.letters)


def _number(text: str) -> float:
    """What is undefined is saved as NaN, or as a question mark."""
    try:
        return float(text)
    except ValueError:
        return math.nan


def _coords(tag: Element | None) -> tuple[complex, float]:
    if tag is None:
        return _NOWHERE, math.nan
    return complex(_number(tag.get("x", "")), _number(tag.get("y", ""))), _number(tag.get("z", "1"))


def _point(tag: Element | None) -> complex:
    place, weight = _coords(tag)
    return place / weight if weight else _NOWHERE


def _arguments(tag: Element | None) -> list[str]:
    return [] if tag is None else [tag.get(f"a{index}", "") for index in range(len(tag.attrib))]


def _setting(element: Element, tag: str, name: str) -> str:
    found = element.find(tag)
    return "" if found is None else found.get(name, "")


class _Figure:
    def __init__(self, root: Element) -> None:
        self.strokes = Strokes()
        self.letters: list[Lettered] = []
        self.elements = {element.get("label", ""): element for element in root.iterfind("construction/element")}
        points = {label: one for label, one in self.elements.items() if one.get("type") == "point"}
        self.points = {label: at for label, one in points.items() if sound(at := _point(one.find("coords")))}
        self.unticked = {label for label, one in self.elements.items() if _setting(one, "value", "val") == "false"}
        # By label: the command that made it, its inputs and outputs, and which output this is.
        self.made: dict[str, tuple[str, list[str], list[str], int]] = {}
        for command in root.iterfind("construction/command"):
            name = command.get("name", "").lower()
            inputs, outputs = _arguments(command.find("input")), _arguments(command.find("output"))
            self.strokes.spend(len(outputs))
            self.made |= {label: (name, inputs, outputs, index) for index, label in enumerate(outputs)}

    def shows(self, element: Element) -> bool:
        # The lowest bit of "ev" hides it from the first Graphics view, and the next shows it in the second.
        views = _number(_setting(element, "show", "ev")) if _setting(element, "show", "ev").isdecimal() else 0
        condition = _setting(element, "condition", "showObject")
        if condition == "false" or condition in self.unticked:
            return False
        return _setting(element, "show", "object") != "false" and views % 4 != 1

    def place(self, text: str) -> complex:
        if found := _LITERAL.fullmatch(text) if len(text) < 80 else None:
            return complex(_number(found[1]), _number(found[2]))
        return self.points.get(text, _NOWHERE)

    def draw(self, label: str, element: Element) -> None:
        command, inputs, outputs, index = self.made.get(label, ("", [], [], 0))
        # A line is saved as a x + b y + c = 0, and runs along (b, −a).
        normal, offset = _coords(element.find("coords"))
        way = -1j * normal
        match element.get("type"):
            case "point" if label in self.points:
                self.strokes.spend(12)
                names = dict.fromkeys([label, _setting(element, "caption", "val").strip()])
                self.letters += [Lettered(name, self.points[label]) for name in names if name]
            case "segment":
                ends = inputs[:2] if command == "segment" else []
                if (
                    command == "polygon"
                    and len(outputs) == len(inputs) + 1
                    and inputs[-1:]
                    and inputs[-1] in self.points
                ):
                    ends = [inputs[index - 1], inputs[index % len(inputs)]]
                self.segment([self.place(end) for end in ends], way, offset)
            case "vector":
                start = element.find("startPoint")
                if start is None:
                    tail = self.place(inputs[0]) if command == "vector" and len(inputs) == 2 else 0j
                else:
                    tail = self.place(start.attrib["exp"]) if "exp" in start.attrib else _point(start)
                self.strokes.add(tail, tail + normal, (False, True))
            case "polyline" if command == "polyline" and not index:
                self.strokes.join(map(self.place, inputs))
            # A polygon's sides are segments of their own, unless they were given no names.
            case "polygon" if command == "polygon" and len(outputs) == 1:
                self.strokes.join(map(self.place, inputs + inputs[:1]))
            case "line" if sound(normal) and normal:
                self.strokes.rule(-offset / normal.conjugate(), way, ray=False)
            case "ray" if command == "ray" and inputs:
                self.strokes.rule(self.place(inputs[0]), way, ray=True)

    def segment(self, ends: list[complex], way: complex, offset: float) -> None:
        """Its line's coefficients are not scaled, so `way` goes from end to end. That finds ends given as formulas."""
        start, end = ends if len(ends) == 2 else (_NOWHERE, _NOWHERE)
        if sound(start) or sound(end):
            self.strokes.add(start if sound(start) else end - way, end if sound(end) else start + way)
        elif sound(way) and way:
            self.strokes.spend(len(self.points) // 4)
            near = 1e-6 * abs(way)
            on = [at for at in self.points.values() if abs(offset + (at * way.conjugate()).imag) < near * abs(way)]
            self.strokes.spend(len(on) ** 2 // 4)
            pairs = [(one, other) for one in on for other in on if abs(other - one - way) < near]
            if pairs and all(abs(one - pairs[0][0]) < near for one, _ in pairs):
                self.strokes.add(*pairs[0])
