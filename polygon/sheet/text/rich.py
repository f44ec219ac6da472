"""Text with italics, bold and scripts, before any font is chosen."""

import re
from collections.abc import Iterable
from functools import cache
from typing import NamedTuple, TypeAlias


class Atom(NamedTuple):
    """A stretch of text in one style, with a subscript and a superscript stacked after it."""

    text: str
    style: str = "upright"
    sub: str = ""
    sup: str = ""
    # Digits under a quantity are typed after an underscore, and those of a point's name are not.
    quantity: bool = False


Rich: TypeAlias = tuple[Atom, ...]

_LOWERED = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")
_LATEX = str.maketrans({"ω": r"\omega", "α": r"\alpha", "ρ": r"\rho", "′": "'", "″": "''"})


def primed(name: str) -> str:
    return name.replace("''", "″").replace("'", "′")


@cache
def letters(name: str) -> Rich:
    """Names of points in a row: italic letters with their primes, and digits as subscripts."""
    found = re.findall(r"(\D)([0-9',]*)", name) if re.fullmatch(r"([^\W\d][0-9']*(,[0-9]+)?){1,9}", name) else None
    if found is None:
        return (Atom(name, "upright" if name.isdecimal() else "italic"),)
    return tuple(
        Atom(primed(letter + "'" * tail.count("'")), "italic", tail.replace("'", "")) for letter, tail in found
    )


def plain(rich: Rich) -> str:
    """As it is typed: a^r_CB, O2, b₁."""
    return "".join([_typed(atom) if atom.sub or atom.sup else atom.text for atom in rich]).replace("\u00a0", " ")


def _typed(atom: Atom) -> str:
    if atom.sub.replace(",", "").isdecimal() and not atom.sup and not atom.quantity:
        return atom.text + (atom.sub.translate(_LOWERED) if atom.text[0].islower() else atom.sub)
    return atom.text + (atom.sup and f"^{atom.sup}") + (atom.sub and f"_{atom.sub}")


def as_latex(symbol: Rich) -> str:
    """The name of a quantity, for maths mode."""
    parts = (
        (atom.text if atom.style == "italic" else rf"\text{{{atom.text}}}")
        + (atom.sub and f"_{{{atom.sub}}}")
        + (atom.sup and f"^{{{atom.sup}}}")
        for atom in symbol
    )
    return "".join(parts).translate(_LATEX)


def in_a_line(statements: Iterable[Rich]) -> Rich:
    """Statements one after another. A line breaks between them, unless one is long."""
    atoms: list[Atom] = []
    for rich in statements:
        whole = [atom._replace(text=atom.text.replace(" ", "\u00a0")) for atom in rich]
        atoms += [Atom(";\u2003 "), *(whole if len(plain(rich)) < 60 else rich)]
    return tuple(atoms[1:])


def bold(rich: Rich) -> Rich:
    return tuple(atom._replace(style="bold italic" if "italic" in atom.style else "bold") for atom in rich)
