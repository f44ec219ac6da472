"""One typed answer: its number, unit and sense, or the reason that it cannot be read."""

import cmath
import datetime
import math
import re
from typing import NamedTuple

from polygon.errors import ProblemError, quoted
from polygon.kernel.words import Unit
from polygon.marking.readers.headings import ColumnHeading, read_heading
from polygon.problem.text import quantities
from polygon.problem.text.entry import NARROW, Entry
from polygon.problem.text.spreadsheet import text_of

_NO_UNIT = Unit("", 1.0)
_PLAIN = NARROW | str.maketrans(
    {"−": "-", "–": "-", "º": "°", "˚": "°", "\ufe0f": ""}
    | dict.fromkeys("↻⟳↷", " cw ")
    | dict.fromkeys("↺⟲↶", " ccw ")
    | {"←": " left ", "→": " right ", "↑": " up ", "↓": " down "}
    | {"↖": " up left ", "↗": " up right ", "↘": " down right ", "↙": " down left "}
)
_LOWERED = str.maketrans("⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "-0123456789")
_POWER = re.compile(r"(?<=\d) ?[×x*·] ?10(?: ?(?:\^|\*\*) ?\(?([-+]?\d+)\)?|([⁻⁰¹²³⁴⁵⁶⁷⁸⁹]+))")
_DIGITS = re.compile(r"[-+]? ?(?=[.,]?\d)(?:\d{1,3}(?:[ ,]\d{3})+(?=[.,]\d)|\d*)(?:[.,](\d+))?(?:e([-+]?\d+))?")
_MONTH = "(?:jan|feb|m[aä]r|mrz|apr|ma[iy]|jun|jul|aug|sep|o[ck]t|nov|de[cz])[a-z]*"
_DATE = re.compile(rf"\d+([-./])\d+\1\d+(?:[ t][\d:]+)?|\d+[-. ]+{_MONTH}[-. \d]*|{_MONTH}[-. ]+\d+")
_ASIDE = re.compile(r"\b(?:speeding up|slowing(?: down)?|between \S+ and .*)")
_WAYS = {"right": 1 + 0j, "up": 1j, "left": -1 + 0j, "down": -1j}
_WAY = re.compile(r"(?:(?:\band|&) )?(?:\b(?:to|towards?) (?:the )?)?-?(?<![a-z])(right|up|left|down)(?:wards?)?\b")
_DEGREES = r"(?:°|deg(?:ree)?s?\b)"
_SENSE = r"(?:(?P<cw>cw|clockwise)|ccw|acw|(?:anti|counter)[- ]?clockwise)\b"
_ANGLE = re.compile(
    rf"(?:(?:\bat|[@∠∡<]) ?|(?<=[ (])(?=[-+]?[\d.,]+ ?{_DEGREES}))(?P<angle>[-+]?\d+(?:[.,]\d+)?)(?: ?{_DEGREES})?"
    rf"(?P<sense> ?(?P<bracket>\()?{_SENSE}(?(bracket)\)))?"
    r"(?: from (?:the )?(?:horizontal|\+?x(?:[- ]axis)?))?(?=[ ),;]|\.?$)(?! rad)"
)
_USUAL_SIGN = re.compile(r"\+? ?(?:ccw|acw|anti-?clockwise|counter-?clockwise)(?: ?\+(?:ve)?| positive)")
_TURNS = {"ccw": 1, "cw": -1}


class Value(NamedTuple):
    """A minus sign never contradicts `turning` or `direction`. With a `fault`, only `ask` and `typed` mean anything.

    `direction` takes a `bare_angle`, one whose sense nothing in the answer tells, as anticlockwise.
    """

    ask: str
    typed: str
    number: float = 0.0
    unit: Unit | None = None
    signed: bool = False
    turning: int = 0
    direction: complex = 0j
    exact_direction: bool = False
    rounding: float = 0.0
    fault: str = ""
    bare_angle: bool = False

    def says_the_same(self, other: "Value") -> bool:
        """However the two were spelt."""
        return self._replace(ask=other.ask, typed=other.typed) == other


class _Direction(NamedTuple):
    """The way that a vector points, whether that was given in degrees, and whether those had no sense."""

    direction: complex = 0j
    exact: bool = False
    bare: bool = False


def read_value(heading: str, cell: object) -> Value:
    column = read_heading(heading)
    if column is None or column.part:
        fault = f"{quoted(heading)} is not something that can be asked. Write it like v_C, a_CB or omega_BC."
        return Value(heading.strip(), text_of(cell), fault=fault)
    return value_under(column, cell)


def value_under(column: ColumnHeading, cell: object, decimal_commas: bool = False) -> Value:
    """In a table that is known to have decimal commas, 1,250 is clear and 1.250 is not."""
    typed = text_of(cell)
    try:
        text = _plain(column, cell, typed)
        return _value(column, typed, _with_a_point(text) if decimal_commas else text)
    except ProblemError as error:
        # The advice on symbols and arithmetic is for problem files.
        return Value(column.ask, typed, fault=re.split(" For a formula,| A symbol must| Arithmetic has", str(error))[0])


def _plain(column: ColumnHeading, cell: object, typed: str) -> str:
    example = quantities.EXAMPLES[column.kind]
    if not typed or len(typed) > 200:
        raise ProblemError(f"{quoted(typed)} is not one number with its unit. Write it like {example}.")
    label, equals, rest = typed.partition("=")
    named = read_heading(label) if equals else None
    text = " ".join((rest if named and named.ask == column.ask else typed).translate(_PLAIN).lower().split())
    if isinstance(cell, datetime.date | datetime.time | datetime.timedelta) or _DATE.fullmatch(text):
        raise ProblemError(
            f"{quoted(typed)} is a date or time, which a spreadsheet may have made of the number. "
            f"Type it again with its unit, like {example}."
        )
    if text.startswith("=") and not re.fullmatch(r"= ?[-+]?[\d.,]+( [a-z].*)?", text):
        raise ProblemError(f"{quoted(typed)} is a formula with no saved value. Type the number that it gives.")
    text = _POWER.sub(lambda match: "e" + (match[1] or match[2].translate(_LOWERED)), text.lstrip("=≈~ "))
    if grouped := re.match(r"[-+]?\d{1,3}(?:\.\d{3})+,(?=\d)", text):
        text = grouped[0].replace(".", "").replace(",", ".") + text[grouped.end() :]
    return re.sub(r"(?<=\d)[,.](?= |$)", " ", text)


def _with_a_point(text: str) -> str:
    if match := re.match(r"[-+]?[1-9]\d{0,2}\.\d{3}(?![\d,.e])", text):
        raise ProblemError(
            f"{quoted(match[0])} is ambiguous among decimal commas: the point may mark thousands or decimals. "
            f"Write {match[0].replace('.', '')} or {match[0].replace('.', ',')}."
        )
    return re.sub(r"^([-+]?\d+),(?=\d+(?![\d,.]))", r"\1.", text)


def _value(column: ColumnHeading, typed: str, text: str) -> Value:
    text = _ASIDE.sub("", text)
    # With no kind, a lone number in degrees is an angle and not a direction.
    turns = not column.kind and bool(re.fullmatch(rf"[^a-z°]*{_DEGREES}", text) or re.search("cw|clockwise", text))
    size = re.search(r"\d{1,3}(?: \d{3})+(?!\d)|\d", text)
    # In "23.2 at 21° cw", the sense is the direction's.
    directed = any(match["sense"] for match in _ANGLE.finditer(text, size.end())) if size else False
    angular = column.kind.startswith("angular") or (turns and not directed)
    text, (direction, exact, bare) = (text, _Direction()) if angular else _without_direction(typed, text)
    # The sign is kept back, as a problem file may not have one beside a sense.
    sign = {"+": 1, "-": -1}.get(text[:1], 0)
    senses = ("accelerating", "retarding", *(_TURNS if angular else ()))
    entry = Entry(text[bool(sign) :].strip() or typed)
    quantity = quantities.read(entry, column.kind, _NO_UNIT, senses, arithmetic=False)
    if quantity.signed:
        raise ProblemError(f"{quoted(typed)} has two signs. Keep one.")
    turning = _TURNS.get(quantity.sense or "", 0)
    if sign * turning < 0 or (sign < 0 and direction and (exact or direction not in (-1, -1j))):
        raise ProblemError(f"{quoted(typed)} has both a sign and a sense, so it is ambiguous. Keep one.")
    number = float(f"{quantity.value / quantity.unit.size:.14g}") * (sign or 1)
    unit = _unit_of(column) if quantity.unit is _NO_UNIT else quantity.unit
    return Value(
        column.ask, typed, number, unit, bool(sign), turning, direction, exact, _rounding(text), bare_angle=bare
    )


def _without_direction(typed: str, text: str) -> tuple[str, _Direction]:
    """The number and unit, and the direction that follows them."""
    angles = list(_ANGLE.finditer(text))
    ways = {_WAYS[word] for word in _WAY.findall(text)}
    total = sum(ways, 0j)
    said = total / abs(total) if total else 0j
    direction = cmath.rect(1, math.radians(_anticlockwise(angles[0]))) if angles else said
    astray = said and abs(cmath.phase(direction / said)) > math.radians(45.5)
    if astray or len(angles) > 1 or any(-way in ways for way in ways):
        raise ProblemError(
            f"{quoted(typed)} gives two directions that differ. Keep one: an angle is anticlockwise from the right, "
            'unless it says "cw".'
        )
    rest = _WAY.sub(" ", _ANGLE.sub(" ", text))
    bare = bool(angles) and not angles[0]["sense"] and not said.imag
    return re.sub(r"\(\W*\)|[ ,;]+$", "", rest).strip(), _Direction(direction, bool(angles), bare)


def _anticlockwise(angle: re.Match[str]) -> float:
    degrees = float(angle["angle"].replace(",", "."))
    return -abs(degrees) if angle["cw"] else degrees


def _unit_of(column: ColumnHeading) -> Unit | None:
    try:
        entry = Entry("1 " + _USUAL_SIGN.sub("", column.unit.lower()))
        unit = quantities.read(entry, column.kind, _NO_UNIT, arithmetic=False).unit
    except ProblemError:
        raise ProblemError(
            f"the heading has {quoted(column.unit)}, which is not a unit of {column.kind}. "
            f"Correct it, or write the answer like {quantities.EXAMPLES[column.kind]}."
        ) from None
    return None if unit is _NO_UNIT else unit


def _rounding(text: str) -> float:
    """A fraction or a multiple of π is exact."""
    match = _DIGITS.match(text)
    if not match or re.match(r" ?\*? ?(?:π|pi|[½¼¾])| ?/ ?\d|[ -]\d+/", text[match.end() :]):
        return 0.0
    return float(f"5e{min(int(match[2] or 0), 12) - len(match[1] or '') - 1}")
