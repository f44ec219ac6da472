"""Setting rich text in lines: one layout for every writer."""

import re
import unicodedata
from collections.abc import Iterator
from functools import lru_cache
from itertools import groupby

from polygon.sheet.display import Text, TextRun
from polygon.sheet.layout.viewport import Box
from polygon.sheet.text.fonts import Face, face_for, stix
from polygon.sheet.text.rich import Atom, Rich, plain

SMALLEST = 2.5
BLACK = "#000000"


def missing(text: str) -> list[str]:
    """The characters that no font has. They are drawn as empty boxes."""
    return [char for char in dict.fromkeys(text) if not face_for(char, "upright") and not _joins(char)]


def _joins(char: str) -> bool:
    return unicodedata.category(char) == "Cf" or "\ufe00" <= char <= "\ufe0f"


def _right_to_left(text: str) -> bool:
    strong = (kind for char in text if (kind := unicodedata.bidirectional(char)) in ("L", "R", "AL"))
    return next(strong, "L") != "L"


@lru_cache(maxsize=8192)
def _stretches(text: str, style: str) -> tuple[tuple[Face, str], ...]:
    """Break text where its font changes, in the order in which it is seen."""
    if text.isascii() and text.isprintable():
        return ((stix(style), text),)
    pairs: list[tuple[Face, str]] = []
    text = unicodedata.normalize("NFC", text)
    for index, char in enumerate(text):
        face, before = face_for(char, style), pairs[-1][0] if pairs else None
        between = char == " " and index + 1 < len(text) and face_for(text[index + 1], style) is before
        if before and not before.simple and (between or _joins(char) or unicodedata.category(char)[0] == "M"):
            pairs.append((before, char))
        elif not _joins(char):
            pairs.append((face, char) if face else (stix("upright"), "□"))
    stretches = [(face, "".join(char for _, char in run)) for face, run in groupby(pairs, lambda pair: pair[0])]
    if _right_to_left(text):
        # Spaces change ends with the stretches that they separate.
        stretches = [
            (face, re.sub(r"^( *)(.*?)( *)$", r"\3\2\1", part) if face.simple else part)
            for face, part in stretches[::-1]
        ]
    return tuple(stretches)


def _script(text: str, size: float, at: complex) -> list[TextRun]:
    """Letters in a script are italic, and anything else upright."""
    runs = []
    for is_letter, chars in groupby(text, str.isalpha):
        for face, part in _stretches("".join(chars), "italic" if is_letter else "upright"):
            runs.append(TextRun(face, size, at, part))
            at += face.shape(part).advance * size
    return runs


def _end(run: TextRun) -> float:
    return run.at.real + run.face.shape(run.text).advance * run.size


@lru_cache(maxsize=8192)
def _atom(atom: Atom, size: float) -> tuple[tuple[TextRun, ...], float]:
    runs: list[TextRun] = []
    x = 0.0
    for face, part in _stretches(atom.text, atom.style):
        # An upright prime would run into the italic letter before it.
        runs.append(TextRun(face, size, x + (0.05 * size if runs and part[0] in "′″" else 0), part))
        x = _end(runs[-1])
    small = max(SMALLEST, 0.7 * size)
    base = x - (0.12 * size if atom.text.endswith(("′", "″")) else 0)
    lean = 0.2 if atom.text in ("f", "V") else 0.05
    runs += _script(
        atom.sub, small, complex(base - (0.1 * size if atom.text == "V" else 0), -(0.3 if atom.sup else 0.2) * size)
    )
    runs += _script(atom.sup, small, complex(x + lean * size, 0.4 * size))
    return tuple(runs), max(map(_end, runs), default=0.0) + (0.04 * size if atom.sub or atom.sup else 0)


def width(rich: Rich, size: float) -> float:
    return sum(_atom(atom, size)[1] for atom in rich)


def line(rich: Rich, size: float, at: complex = 0j, colour: str = BLACK, align: float = 0.0) -> Text:
    """Set one line. Align is 0 to start at the point, 0.5 to centre on it and 1 to end there."""
    runs: list[TextRun] = []
    x = 0.0
    for atom in (atoms := _merged(rich)):
        own, advance = _atom(atom, size)
        runs += [TextRun(run.face, run.size, run.at + x, run.text) for run in own]
        x += advance
    boxes = [(run.at, run.size, run.face.shape(run.text).ink) for run in runs] or [(0j, 0.0, (0.0,) * 4)]
    ink = Box(
        min(at.real + em * box[0] for at, em, box in boxes),
        min(at.imag + em * box[1] for at, em, box in boxes),
        max(at.real + em * box[2] for at, em, box in boxes),
        max(at.imag + em * box[3] for at, em, box in boxes),
    )
    return Text(at - align * x, tuple(runs), plain(rich), x, ink, colour, tuple(atoms), size)


def _merged(rich: Rich) -> list[Atom]:
    atoms: list[Atom] = []
    for atom in rich:
        last = atoms[-1] if atoms else None
        if last and last.style == atom.style == "upright" and not (last.sub or last.sup or atom.sub or atom.sup):
            atoms[-1] = Atom(last.text + atom.text)
        else:
            atoms.append(atom)
    return atoms


def _words(rich: Rich) -> Iterator[Rich]:
    word: list[Atom] = []
    for atom in rich:
        *heads, tail = re.sub(r" (?=[=×/:] )|(?<= [×/:]) ", "\u00a0", atom.text).split(" ")
        for head in heads:
            yield (*word, Atom(head, atom.style)) if head else tuple(word)
            word = []
        if tail:
            word.append(atom._replace(text=tail) if heads else atom)
    yield tuple(word)


def wrap(rich: Rich, size: float, most: float) -> list[Rich]:
    """Break text into lines at its spaces, and inside any word that is longer than a line."""
    lines: list[Rich] = []
    used, space = most, width((Atom(" "),), size)
    for word in filter(None, _words(rich)):
        pieces = [word]
        if width(word, size) > most:
            pieces = [
                (part,)
                for atom in word
                for part in ([atom] if atom.sub or atom.sup else [Atom(c, atom.style) for c in atom.text])
            ]
        for piece in pieces:
            gap = space if piece is pieces[0] else 0.0
            used += gap + (wide := width(piece, size))
            if used > most:
                lines.append(piece)
                used = wide
            else:
                lines[-1] += (Atom(" "), *piece) if gap else piece
    return lines
