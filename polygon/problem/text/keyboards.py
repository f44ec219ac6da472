"""Text from another keyboard, made into TOML. Strings and comments stay as they were typed, and so do line numbers."""

import re

from polygon.problem.text.entry import NARROW

# In masked text, this stands for each character of a string, with its quotes.
HIDDEN = "\ue000"

# An apostrophe that follows a name is a prime, and opens no string.
_STRINGS = r'''"""(?:\\.|[^\\])*?"{3,5}|\'\'\'.*?'{3,5}|"(?:\\[^\n]|[^"\\\n])*"|(?<![\w'°])'[^'\n]*\''''
_TEXT = rf"(?s)(?P<comment>#[^\n]*)|{_STRINGS}"
_PUNCTUATION = NARROW | str.maketrans("\u3000【】、。", " [],.")


def masked(text: str) -> str:
    """Text of the same length, with its strings hidden and its comments blank."""
    return re.sub(_TEXT, lambda found: (" " if found["comment"] else HIDDEN) * len(found[0]), text)


def mended(text: str) -> str:
    """With full-width characters narrowed, and quotes round each key that TOML would not take bare."""
    return _with_quoted_keys(_narrowed(text))


def _narrowed(text: str) -> str:
    # A keyboard that types at full width also types curly quotes, or corner brackets.
    wide = re.search("[\uff01-\uff5e\u3000]", text)
    opening, closing = ("＂“”「", "＂“”」") if wide else ("＂", "＂")
    parts = re.compile(
        rf"[#＃](?P<comment>[^\n]*)|(?P<string>{_STRINGS})"
        rf"""|[{opening}"](?P<double>[^{closing}"\n]{{0,1000}})[{closing}"]|(?<![\w＇])＇(?P<single>[^＇\n]*)＇"""
        r"|[^\x00-\x7f]",
        re.DOTALL,
    )

    def narrow(found: re.Match[str]) -> str:
        forms = {"comment": "#{}", "string": "{}", "double": '"{}"', "single": "'{}'"}
        if found.lastgroup:
            return forms[found.lastgroup].format(found[found.lastgroup])
        return found[0].translate(_PUNCTUATION)

    return parts.sub(narrow, text)


def _with_quoted_keys(text: str) -> str:
    key = rf"[\w'′″’.\- \t{HIDDEN}]+"
    keys = re.compile(rf"(?:^|(?<=[{{,]))({key})=|^[ \t]*\[\[?({key})\]\]?[ \t]*$", re.MULTILINE)
    mask, pieces, done = masked(text), [], 0
    for found in keys.finditer(mask):
        for word in re.compile(r"[\w'′″’-]+").finditer(mask, *found.span(found.lastindex or 0)):
            if not word[0].isascii():
                pieces += [text[done : word.start()], f'"{word[0]}"']
                done = word.end()
    return "".join(pieces) + text[done:]
