"""Rich text as LaTeX in plain ASCII, which pdflatex sets with its own fonts and no packages but TikZ.

A character that those fonts lack is drawn from its outline.
"""

import re
import unicodedata
from itertools import groupby

from polygon.sheet.text import typesetting
from polygon.sheet.text.rich import Atom, Rich
from polygon.writers.glyph_outlines import outlines
from polygon.writers.svg import number

_GREEK = "alpha beta gamma delta varepsilon zeta eta theta iota kappa lambda mu nu xi o pi rho varsigma sigma tau"


def _commands(chars: str, names: str, form: str) -> dict[str, str]:
    return {char: form.replace("#", "\\" + name) for char, name in zip(chars, names.split(), strict=True)}


_MATHS = {
    **_commands("αβγδεζηθικλμνξοπρςστυφχψω", f"{_GREEK} upsilon varphi chi psi omega", "# "),
    **_commands("ΓΔΘΛΠΣΦΨΩ", "Gamma Delta Theta Lambda Pi Sigma Phi Psi Omega", "# "),
    **_commands("⊥∥×·∞≈≤≥±→∠√~", "perp parallel times cdot infty approx leq geq pm to angle surd sim", "{#}"),
    "ο": "o", "µ": r"\mu ", "°": r"{}^\circ ", "²": "{}^2", "³": "{}^3", "−": "{-}", "′": "{}'", "″": "{}''",
    "<": "{<}", ">": "{>}", "|": "|", "\\": r"\backslash ", "{": r"\{", "}": r"\}", "$": r"\mathdollar ",
}  # fmt: skip
_WORDS = {
    **{char: "\\" + char for char in "#%&_"},
    "^": r"\^{}", '"': "''", "`": r"\`{}", "[": "{[}", "]": "{]}", "*": "{*}", "\u00a0": "~", "\u2009": r"\,",
    "–": "--", "—": "---", "‘": "`", "’": "'", "“": "``", "”": "''", "…": r"\dots{}", "\u2003": r"\quad{}",
    **_commands("ßæÆœŒøØłŁı", "ss ae AE oe OE o O l L i", "#{}"),
}  # fmt: skip
_ACCENTS = dict(
    zip("\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0327", "`'^~=u.\"rHvc", strict=True)
)


def _known(char: str) -> str | None:
    """In text mode."""
    if char in _WORDS or char in _MATHS:
        return _WORDS.get(char) or f"${_MATHS[char].strip()}$"
    base, *marks = list(unicodedata.normalize("NFD", char))
    if base.isascii() and base.isalpha() and len(marks) == 1 and marks[0] in _ACCENTS:
        return f"\\{_ACCENTS[marks[0]]}{{{base}}}"
    return char if char.isascii() and char.isprintable() else None if char.isprintable() else " "


def _drawn(text: str) -> str:
    line, path = typesetting.line((Atom(text),), 1.0), []
    for letter, points in outlines(line.runs, 0j):
        at = [f"({number(point.real)},{number(point.imag)})" for point in points]
        path.append({"M": "{}", "L": "--{}", "C": "..controls{}and{}..{}", "Z": "--cycle"}[letter].format(*at))
    body = "%\n".join("".join(path[start : start + 4]) for start in range(0, len(path), 4))
    box = rf"\useasboundingbox(0,0)rectangle({number(line.advance)},.7);"
    return rf"\mbox{{\tikz[baseline=0,x=1em,y=1em]{{{box}\fill{body};}}}}"


def _words(text: str) -> str:
    # A space between two words that are drawn is drawn with them, which keeps right-to-left words in order.
    chars = unicodedata.normalize("NFC", text)
    known = [_known(char) for char in chars]
    for index in range(1, len(chars) - 1):
        known[index] = None if chars[index] == " " and known[index - 1] is known[index + 1] is None else known[index]
    groups = groupby(zip(chars, known, strict=True), lambda pair: pair[1] is None)
    parts = (_drawn("".join(c for c, _ in run)) if drawn else "".join(k or "" for _, k in run) for drawn, run in groups)
    return re.sub(r"(?<= ) ", r"\\ ", "".join(parts))


def _maths(text: str) -> str:
    runs = re.findall(r"[A-Za-z0-9(),/*′″]+|.", text, re.DOTALL)
    return "".join(
        run.replace("′", "'").replace("″", "''")
        if re.match(r"[A-Za-z0-9(),/*′″]", run) and run[0] not in "′″"
        else _MATHS.get(run, rf"\mbox{{{_words(run)}}}")
        for run in runs
    ).strip()


def _symbol(atom: Atom) -> str:
    base = _maths(atom.text) if "italic" in atom.style else rf"\mbox{{{_words(atom.text)}}}"
    # A prime is a superscript already.
    base = f"{{{base}}}" if atom.sup and base.endswith(("'", "circ", "2", "3")) else base
    return base + (atom.sup and f"^{{{_maths(atom.sup)}}}") + (atom.sub and f"_{{{_maths(atom.sub)}}}")


def _is_symbol(atom: Atom) -> bool:
    return bool(atom.sub or atom.sup or ("italic" in atom.style and " " not in atom.text.strip()))


def tex(rich: Rich) -> str:
    """Symbols are in maths mode."""
    parts = []
    for (symbol, heavy), run in groupby(rich, lambda atom: (_is_symbol(atom), "bold" in atom.style)):
        atoms = list(run)
        if symbol:
            text = "$" + re.sub(r"(?<=\b[A-Za-z]) (?=[A-Za-z])", "", " ".join(map(_symbol, atoms))) + "$"
        else:
            text = "".join(rf"\textit{{{_words(a.text)}}}" if "italic" in a.style else _words(a.text) for a in atoms)
        parts.append(rf"{{\bfseries{chr(92) + 'boldmath' if symbol else ''} {text}}}" if heavy else text)
    # Two formulas in a row are one, as $$ would open a display.
    return re.sub(r"(?<!\\)\$\$", " ", "".join(parts))
