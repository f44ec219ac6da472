"""Variants as cloze questions in Moodle XML."""

import base64
import html
import math
import re
from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from polygon.errors import OutputError, quoted

_FIGURE = "figure.png"
# A sense can be guessed, so it earns less than the number.
_SENSE_SHARE = Fraction(1, 4)
_NOT_XML = re.compile("[\0-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


class QuizPart(NamedTuple):
    """The tolerance is absolute, in the value's unit. Of any `senses` to choose from, `sense` is right."""

    label: str
    value: float
    tolerance: float
    unit: str
    weight: float = 1
    senses: tuple[str, ...] = ()
    sense: str = ""


class Question(NamedTuple):
    """Each line of the text is a paragraph, unless blank lines part them. The figure is a PNG."""

    name: str
    text: str
    figure: bytes
    parts: Sequence[QuizPart]


def moodle_quiz(category: str, questions: Sequence[Question]) -> bytes:
    """One category, from which a quiz can draw a question at random."""
    quiz = Element("quiz")
    # A single slash would start a subcategory.
    path = "$course$/top/" + category.strip("/ ").replace("/", "//")
    _with_text(SubElement(quiz, "question", type="category"), "category", path)
    for question in questions:
        element = SubElement(quiz, "question", type="cloze")
        _with_text(element, "name", question.name)
        body = _with_text(element, "questiontext", _body(question), format="html")
        if question.figure:
            file = SubElement(body, "file", name=_FIGURE, path="/", encoding="base64")
            file.text = base64.b64encode(question.figure).decode()
    indent(quiz)
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{tostring(quiz, encoding="unicode")}\n'.encode()


def _with_text(parent: Element, tag: str, text: str, **attributes: str) -> Element:
    element = SubElement(parent, tag, attributes)
    SubElement(element, "text").text = _NOT_XML.sub(" ", text)
    return element


def _body(question: Question) -> str:
    if not question.parts:
        raise OutputError(f"The question {quoted(question.name)} asks for nothing. Add an ask list to the problem.")
    paragraphs = re.split(r"\n\s*\n" if re.search(r"\n\s*\n", question.text) else "\n", question.text)
    lines = [_escaped(paragraph.strip()) for paragraph in paragraphs if paragraph.strip()]
    if question.figure:
        lines.append(f'<img src="@@PLUGINFILE@@/{_FIGURE}" alt="The space diagram" style="max-width: 100%">')
    for part, (for_number, for_sense) in zip(question.parts, _marks(question.parts), strict=True):
        number = f"{{{for_number}:NUMERICAL:={part.value + 0.0:.6g}:{abs(part.tolerance):.6g}}}"
        sense = f"{{{for_sense}:MULTICHOICE:{_choices(part)}}}" if part.senses else ""
        lines.append(" ".join(filter(None, (_escaped(part.label), "=", number, _escaped(part.unit), sense))))
    return "\n".join(f"<p>{line}</p>" for line in lines)


def _marks(parts: Sequence[QuizPart]) -> list[tuple[int, int]]:
    """For each number and its sense. Moodle takes only whole marks, so they are the least in the weights' ratio."""
    weights = [Fraction(part.weight).limit_denominator(1000) for part in parts]
    senses = [
        weight * _SENSE_SHARE if part.senses else Fraction(0) for weight, part in zip(weights, parts, strict=True)
    ]
    shares = [(weight - sense, sense) for weight, sense in zip(weights, senses, strict=True)]
    scale = math.lcm(*(share.denominator for pair in shares for share in pair))
    common = math.gcd(*(int(share * scale) for pair in shares for share in pair)) or 1
    return [(int(number * scale) // common, int(sense * scale) // common) for number, sense in shares]


def _choices(part: QuizPart) -> str:
    if part.sense not in part.senses or len(part.senses) < 2:
        raise OutputError(
            f"{quoted(part.label)} needs two or more senses to choose from, with the right one among them."
        )
    # Moodle decodes a choice once as it reads the field, and then shows it as HTML.
    return "~".join(
        ("=" if sense == part.sense else "") + _coded(html.escape(sense), r"[&{}~#=%\\]") for sense in part.senses
    )


def _escaped(text: str) -> str:
    return _coded(html.escape(text, quote=False), "[{}]")


def _coded(text: str, special: str) -> str:
    return re.sub(special, lambda match: f"&#{ord(match[0])};", text)
