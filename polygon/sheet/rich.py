"""Text with italics, bold and scripts, before any font is chosen."""

import re
from functools import cache
from typing import NamedTuple, TypeAlias


class Atom(NamedTuple):
    """A stretch of text in one style, with a subscript and a superscript stacked after it."""

    text: str
    style: str = "upright"
    sub: str = ""
    sup: str = ""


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
    if atom.sub.replace(",", "").isdecimal() and not atom.sup:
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


def bold(rich: Rich) -> Rich:
    return tuple(atom._replace(style="bold italic" if "italic" in atom.style else "bold") for atom in rich)
