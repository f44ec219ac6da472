"""The ask that a heading names, however it is spelt, and the unit that follows it."""

import re
import unicodedata
from functools import lru_cache
from typing import NamedTuple

from polygon.kernel.words import GREEK
from polygon.problem.linkage.asks import PLAIN
from polygon.problem.text import units
from polygon.problem.text.entry import POINT, spelling

KINDS = {
    "v": "velocity",
    "a": "acceleration",
    "omega": "angular velocity",
    "alpha": "angular acceleration",
    "coriolis": "acceleration",
    "rubbing": "velocity",
}
_SPELLINGS = {
    "coriolis": r"coriolis(?: acceleration| component)?|a\^c|[af][\^_](?:cr|cor|coriolis)(?=[_ ])",
    "rubbing": "rubbing(?: velocity)?",
    "omega": "omega|angular[ _]velocity|ω|w",
    "alpha": "alpha|angular[ _]acceleration|α",
    "v": "velocity|vel|v",
    "a": "acceleration|accel|acc|a|f",
    # What a code page leaves of a Greek letter.
    "?": r"\?",
}
_SPELT = str.maketrans({letter: name for name, letter in GREEK.items()})
_NOT_SYMBOLS = ("id", "no", "nr", "num", "number", "name", "mail", "note", "notes")
_HEADING = re.compile(
    r"(?:(?:q|question ?)?\d{1,2}[a-z]?[.):]? |\(?[a-z]\) )?"
    rf"(?P<kind>{'|'.join(_SPELLINGS.values())})(?P<gap> (?:of|at) (?:point |link )?| ?_ ?|[ -]?)"
    rf"(?P<of>(?:{POINT}){{1,6}})(?:/(?P<on>frame|(?:{POINT})+)(?![\w/]))?(?![^\W_]|')(?P<rest>.*)",
    re.I,
)
_AFTER = re.compile(
    r"[\s_,:]*(?P<part>sense|direction|dir|angle|units?)?[\s_,:]*(?:magnitude)?\s*"
    r"(?:[(\[](?:in )?(?P<bracketed>[^()\[\]]*)[)\]]|(?:in |/)?\s*(?P<bare>[^\s=:]*))[\s=:?*]*",
    re.I,
)


class ColumnHeading(NamedTuple):
    """A column with a `part` holds only the sense, angle or unit of the answer in another."""

    ask: str
    unit: str = ""
    part: str = ""

    @property
    def kind(self) -> str:
        """Of an answer that is not of motion, only the problem knows the kind."""
        return KINDS.get(self.ask.partition("_")[0], "")


@lru_cache(maxsize=1024)
def read_heading(text: str) -> ColumnHeading | None:
    plain = " ".join(re.sub(r"[\\${}|]", "", spelling(unicodedata.normalize("NFKC", text[:200]))).split())
    motion, own = _of_motion(plain), _by_symbol(plain)
    # A capital F is a force, unless its unit says otherwise.
    return own if own and (not motion or (plain.startswith("F_") and "/s" not in own.unit)) else motion


def _by_symbol(plain: str) -> ColumnHeading | None:
    match = PLAIN.match(plain.translate(_SPELT))
    after = match and _AFTER.fullmatch(match.string[match.end() :])
    if (
        not match
        or not after
        or match[2].lower() in _NOT_SYMBOLS
        or (after["bare"] and not units.parse(after["bare"].lower()))
    ):
        return None
    return ColumnHeading(
        match[0].rstrip(","), (after["bracketed"] or after["bare"] or "").strip(), (after["part"] or "").lower()
    )


def _of_motion(plain: str) -> ColumnHeading | None:
    match = _HEADING.fullmatch(plain)
    after = match and _AFTER.fullmatch(match["rest"])
    if not match or not after or (after["bare"] and not units.parse(after["bare"].lower())):
        return None
    unit, part = after["bracketed"] or after["bare"] or "", (after["part"] or "").lower()
    if re.fullmatch("sense|direction", unit, re.I):
        unit, part = "", unit.lower()
    kind = next(kind for kind, pattern in _SPELLINGS.items() if re.match(f"(?:{pattern})_", match["kind"] + "_", re.I))
    if kind == "?":
        parsed = units.parse(unit.lower())
        kind = next((name for name in ("omega", "alpha") if parsed and parsed.kind == KINDS[name]), "")
    of, on = match["of"].upper(), (match["on"] or "").upper().replace("FRAME", "")
    if not kind or _is_a_word(match):
        return None
    if kind in ("v", "a") and on:
        of += on if re.fullmatch(POINT, on) else f"/{on}"
    return ColumnHeading(f"{kind}_{of}", unit.strip(), part)


def _is_a_word(match: re.Match[str]) -> bool:
    """With no underscore, as in vC and "a CB", only the capitals tell an ask from "age" or "a note"."""
    kind, gap, of = match["kind"], match["gap"], match["of"]
    count = len(re.findall(POINT, of.upper()))
    if count > 2 and (not of.isupper() or (len(kind) == 1 and kind in "vVaAfF")):
        return True
    if gap or len(kind) > 3 or not kind.isascii():
        return False
    # Of those in one case, only vc and VC are safe: AB is a link, and "at" a word.
    return not ((kind.islower() and of.isupper()) or (kind in "vV" and count == 1 and kind.isupper() == of.isupper()))
