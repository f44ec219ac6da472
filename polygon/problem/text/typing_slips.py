"""What a student most likely meant by a line that is not valid TOML."""

import re

from polygon.problem.text.keyboards import masked
from polygon.problem.text.retyping import retyped

# Each is a pattern in the line, without its strings and comment, and the cure. The first that fits is given.
_LEXICAL = (
    (r"[“”‘]|=\s*’", 'Use straight quotes (") in place of curly ones.'),
    (r"^\s*\w+'[\w']*\s*=", 'A name with a prime needs quotes round it, as in "AB\'" = 40.'),
    (r'"', 'A closing quote is missing. For inches, write "7 in".'),
    (r"^\s*\[[^\]]*$", "A table's name needs its closing bracket, as in [links]."),
    (r"^\s*(//|%|;)", "Start a comment with #."),
)
_CURES = (
    *_LEXICAL,
    (r"^[^=\[]*$|^[^=\[]*:", "Each line needs a name, an equals sign and a value, as in AB = 40."),
    (r"=\s*($|[,}])", "A value is missing after the equals sign."),
    (r"=\s*\(", "Write coordinates in square brackets, as in [150, 0]."),
    (r"\{[^}]*$", "A closing brace is missing. Keep all of { ... } on one line."),
    (r"\[[^\]]*$", "A closing bracket is missing."),
    (r"\{[^}]*:", "Use = in place of a colon."),
    (r",\s*}", "Remove the comma before the closing brace."),
    (r"[\d§\]]\s+\w+\s*=|\[\s*[-\d.]+\s+[-\d.]", "A comma is missing between two values."),
    (r"=\s*-?\d+,\d+\s*($|[,}])", "Write decimals with a point, as in 0.75."),
    (
        r"[=,\[]\s*-?(\.\d|\d+\.(?!\d)|0\d)",
        "Write a number with one digit or more on each side of its point, as in 0.5.",
    ),
    (r"[=,\[]\s*[−–]", "Use a plain hyphen (-) for a minus sign."),
)
_UNQUOTED = re.compile(r"(\w+)\s*=\s*(?![-+]?[\d.]+(?:e[-+]?\d+)?\s*(?:$|[,}]))([^\s§\[{][^,}]*)")


def explain(complaint: str, text: str, typed: str) -> str:
    """Turn the parser's complaint about mended text into the line's number, the line as typed, and a likely cure."""
    lines = text.rstrip().split("\n")
    place = re.search(r"\(at line (\d+), column \d+\)$", complaint)
    number = min(int(place[1]), len(lines)) if place else len(lines)
    # A bracket left open is only noticed on a later line.
    if complaint.startswith(("Unclosed array", "Invalid value")):
        earlier = [index for index in range(number - 1) if _bare(lines[index])][-1:]
        if earlier and re.search(r"=\s*\[[^\]]*[^\],\s]$", _bare(lines[earlier[0]])):
            number = earlier[0] + 1
    line, shown = lines[number - 1].strip(), _shown(typed.split("\n")[number - 1].strip()[:200])
    before = masked("\n".join(lines[: number - 1]))
    lexical = any(re.search(pattern, masked(line[:500])) for pattern, _ in _LEXICAL)
    if not lexical and (again := retyped(line, in_list=before.count("[") > before.count("]"))):
        reasons = " ".join(slip.value for slip in again.slips)
        cure = "\n    ".join([f"{reasons} In place of that line, type:", *map(_shown, again.lines)])
    else:
        cure = _cure(complaint, _bare(line))
    return f"line {number} is not valid TOML.\n    {shown}\n{cure}"


def _shown(line: str) -> str:
    return "".join(char if char.isprintable() else " " for char in line)


def _bare(line: str) -> str:
    return re.sub(r'"[^"]*"', "§", line[:200]).partition("#")[0].strip()


def _cure(complaint: str, line: str) -> str:
    if re.match("Cannot (overwrite|declare)|Duplicate", complaint):
        return "This name is given twice. Remove one, or merge the two."
    if complaint.startswith("Unescaped"):
        return "A backslash in text must be doubled, or the text put in 'single quotes'."
    for pattern, cure in _CURES:
        if re.search(pattern, line):
            return cure
    if match := _UNQUOTED.search(line):
        return f'Text and values with units need quotes: {match[1]} = "{match[2].strip()}".'
    if re.search(r"[\[,]\s*[-\d.]*\s*[A-Za-z]", line.partition("=")[2]):
        return 'Text and values with units need quotes, as in ["15 cm", 0].'
    return complaint.partition(" (at ")[0] + "."
