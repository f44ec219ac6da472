"""How each family of textbooks letters its polygons. A new notation is one more entry in NOTATIONS."""

from collections.abc import Callable, Iterator, Mapping, Set
from itertools import count
from typing import NamedTuple

from polygon.kernel.words import GREEK, Symbol
from polygon.sheet.text.rich import Atom, Rich, letters, primed

_SHARED = {
    "omega": "ω",
    "alpha": "α",
    "position": "s",
    "angle": "θ",
    "radius": "ρ",
    "pole velocity": "u",
    "distance": "l",
}
_OF_FORCES = {"radial": "n", "tangential": "t"}
_IN_WORDS = {"rubbing": "rubbing at ", "contact": "sliding at the contact of ", "zero": "zero acceleration on "}
_OF_THE_WHOLE = {"mobility": "mobility", "grashof": "class"}


class Notation(NamedTuple):
    """With no `point`, the polygons' points have no letters, and go by the vectors that end at them."""

    initials: Mapping[str, str]
    parts: Mapping[str, str]
    words: Mapping[str, str]
    point: Callable[[str, str], Rich] | None = None
    corner: Callable[[Symbol, Iterator[str]], Rich] | None = None
    lower_case: bool = False

    def symbol(self, symbol: Symbol) -> Rich:
        quantity, of, relative_to, part = symbol
        if quantity in _OF_THE_WHOLE:
            return (Atom(f"{part} {_OF_THE_WHOLE[quantity]}".strip()),)
        if quantity in _IN_WORDS:
            return Atom(_IN_WORDS[quantity]), *letters(of)
        seen_from_link = part.endswith("on") and relative_to != "frame"
        sub = primed(f"{of}/{relative_to}" if seen_from_link else of + relative_to.replace("frame", ""))
        initial = _SHARED.get(quantity) or self.initials.get(quantity) or GREEK.get(quantity, quantity)
        sup = (self.parts if quantity in self.initials else _OF_FORCES).get(part.removesuffix(" on"), "")
        sub = sub.lower() if self.lower_case and quantity in (*_SHARED, *self.initials) else sub
        return (Atom(initial, "italic", sub, sup, quantity=True),)


def spare_letters(taken: Set[str]) -> Iterator[str]:
    """Letters for corners: x, y, z, then x1, y1 and so on, but none that a point has."""
    names = (letter + (str(lap) if lap else "") for lap in count() for letter in "xyz")
    return (name for name in names if name.upper() not in taken)


def _primed_point(name: str, quantity: str) -> Rich:
    return letters(f"{name.lower()}'" if quantity == "acceleration" else name.lower())


def _numbered_point(name: str, quantity: str) -> Rich:
    (atom,) = letters(name.lower())
    return (atom._replace(sub=f"{atom.sub},1".lstrip(",")) if quantity == "acceleration" else atom,)


def _paired_corner(tip_of: Symbol, spare: Iterator[str]) -> Rich:
    (atom,) = letters((tip_of.of or "G").lower())
    return (atom._replace(sub=atom.sub + primed(tip_of.relative_to.lower() or "g")),)


NOTATIONS = {
    "khurmi": Notation(
        initials={"velocity": "v", "acceleration": "a"},
        parts={"radial": "r", "tangential": "t", "coriolis": "c", "sliding": "s"},
        words={},
        point=_primed_point,
        corner=lambda tip_of, spare: letters(next(spare)),
    ),
    "rattan": Notation(
        initials={"velocity": "v", "acceleration": "f"},
        parts={"radial": "c", "tangential": "t", "coriolis": "cr", "sliding": "s"},
        words={"radial": "centripetal"},
        point=_numbered_point,
        corner=_paired_corner,
        lower_case=True,
    ),
    "norton": Notation(
        initials={"velocity": "V", "acceleration": "A"},
        parts={"radial": "n", "tangential": "t", "coriolis": "cor", "sliding": "slip"},
        words={
            "radial": "normal",
            "{span} = {paper}": "{span} is {paper}",
            "{symbol}, or {span}": "{symbol}",
            "the pole: mark it {points}": "the origin: mark it {first}",
        },
    ),
}
