"""Numbers with their units and senses, read as books and people write them."""

import math
import re
import unicodedata
from numbers import Real
from typing import TYPE_CHECKING, NamedTuple

from polygon.errors import ProblemError, quoted
from polygon.kernel.words import Unit
from polygon.problem.text import units
from polygon.problem.text.entry import NARROW, SYMBOL, Entry

if TYPE_CHECKING:
    from polygon.problem.text.arithmetic import Split

# Outside these, in SI units, squares and products would leave the range of a float.
SMALLEST, LARGEST = 1e-12, 1e12
# A fraction, a multiple of π or arithmetic is not rounded. Its slack is this share of it, for the floats' sake.
_EXACT = 1e-9
_LONGEST = 200

EXAMPLES = {
    "length": '"150 mm"',
    "angle": '"60 deg"',
    "time": '"0.5 s"',
    "velocity": '"2 m/s"',
    "acceleration": '"5 m/s^2"',
    "angular velocity": '"120 rpm cw" or "10 rad/s ccw"',
    "angular acceleration": '"5 rad/s^2 cw"',
    "force": '"2 kN"',
    "torque": '"5 N m cw"',
    "mass": '"2 kg"',
    "moment of inertia": '"0.05 kg m^2"',
    "pressure": '"0.35 MPa" or "5 bar"',
    "power": '"1.5 kW"',
    "number": "0.5",
    "": '"2.5 kN"',
}
_SENSES = {
    "ccw": "anticlockwise counterclockwise ccw acw противчасовой противчасовойстрелки противчс",
    "cw": "clockwise cw почасовой почасовойстрелке почс",
    "accelerating": "accelerating acceleration increasing",
    "retarding": "retarding retardation decelerating deceleration decreasing slowing",
}
_SENSE_WORDS = {word: sense for sense, words in _SENSES.items() for word in words.split()}
_PLAIN = NARROW | str.maketrans(
    {"−": "-", "–": "-", "⁻": "-", "¹": "1", "²": "2", "º": "°", "˚": "°", "″": '"', "”": '"', "′": "'", "’": "'"}
    | {"½": " 1/2", "¼": " 1/4", "¾": " 3/4", "⁄": "/", "·": " ", "⋅": " ", "∙": " ", "×": "*"}
)
_NUMBER = re.compile(
    r"""(?P<sign>[-+])?\s*(?:(?P<whole>\d+)[\s-]+(?=\d+/\d))?
    (?P<digits>\d{1,3}(?:\s\d{3})+(?!\d)(?:[.,]\d+)?|[.,]?\d[\d.,]*(?:e[-+]?\d+)?)?
    (?P<pi>\s*\*?\s*(?:π|pi))?(?:\s*/\s*(?P<under>\d+(?:\.\d+)?))?
    (?:\s*°\s*(?P<minutes>\d+(?:\.\d+)?)\s*')?(?P<rest>.*)""",
    re.VERBOSE | re.DOTALL | re.ASCII,
)


class Quantity(NamedTuple):
    """A value in SI units, the unit that it was written in, and the sense that followed it.

    `slack` is half a unit in the last figure that was typed, in SI units.
    """

    value: float
    unit: Unit
    base: Unit | None = None
    sense: str | None = None
    signed: bool = False
    kind: str = ""
    slack: float = 0.0


class _Reading(NamedTuple):
    """A number, its slack in the same unit, and what followed it. A multiple of π with no unit is `in_radians`."""

    number: float
    slack: float
    signed: bool
    parsed: units.Parsed | None = None
    sense: str | None = None
    in_radians: bool = False


def read(
    entry: Entry, kind: str, bare: Unit | None = None, senses: tuple[str, ...] = (), *, arithmetic: bool = True
) -> Quantity:
    """Read a quantity of one kind, or with "" of any. With no unit it is in `bare`; with no `bare` it must be zero.

    Without `arithmetic`, the number must be a plain one: in a student's answer, 4.8-5.0 is not a difference.
    """
    typed, example = entry.value, EXAMPLES[kind]
    what = ("an " if kind.startswith("a") else "a ") + (kind or "quantity")
    if isinstance(typed, bool) or not isinstance(typed, str | Real):
        raise entry.error(f"this should be {what}, such as {example}.")
    if isinstance(typed, str):
        reading = _from_text(entry, typed, kind, arithmetic=arithmetic)
    elif isinstance(typed, int):
        # An integer may be too long for a float.
        reading = _Reading(math.inf if abs(typed) > 1e300 else float(typed), 0.5, typed < 0)
    else:
        reading = _Reading(float(typed), _half_unit(repr(float(typed))), typed < 0)
    number, slack, signed, parsed, sense, in_radians = reading
    if in_radians and kind == "angle":
        bare = units.ANGLES["rad"]
    if not abs(number) < 1e300:
        raise entry.error(f"{what} must be a finite number, such as {example}.")

    if parsed is None and bare is None and number:
        raise entry.error(f"{quoted(typed)} has no unit, so it is ambiguous. Write it like {example}.")
    if parsed and kind and parsed.kind != kind:
        raise entry.error(
            f"{parsed.unit.symbol} is a unit of {parsed.kind}, and this is {what}. Write it like {example}."
        )
    if sense and sense not in senses:
        raise entry.error(f"{quoted(typed)}: '{sense}' does not apply here. Write it like {example}.")
    if sense and number < 0:
        raise entry.error(f"{quoted(typed)} has both a minus sign and a sense, so it is ambiguous. Keep one.")
    unit = parsed.unit if parsed else bare or Unit("", 1.0)
    value = number * unit.size
    if abs(value) > LARGEST or (0 < abs(value) < SMALLEST and bare is None):
        raise entry.error(f"{quoted(typed)} is too {'large' if abs(value) > 1 else 'small'} for any machine.")
    base, stated = (parsed.base, parsed.kind) if parsed else (None, "")
    return Quantity(value, unit, base, sense, signed, stated, slack * unit.size)


def length(entry: Entry, bare: Unit) -> Quantity:
    """A length that must be more than zero."""
    quantity = read(entry, "length", bare)
    if quantity.value < SMALLEST:
        raise entry.error(f"a length must be a positive number, and this is {quoted(entry.value)}.")
    return quantity


def turning(entry: Entry, kind: str, bare: Unit | None = None, notes: list[str] | None = None) -> float:
    """With anticlockwise positive. Any `notes` are told of one that has no sense."""
    quantity = read(entry, kind, bare, ("cw", "ccw"))
    if notes is not None and quantity.value and not (quantity.sense or quantity.signed):
        notes.append(f"{entry.where} has no sense, so it is taken as anticlockwise. Add cw or ccw to say.")
    return -quantity.value if quantity.sense == "cw" else quantity.value


def positive(entry: Entry, kind: str) -> Quantity:
    """A quantity that must have its unit, and cannot be less than zero."""
    quantity = read(entry, kind)
    if quantity.value < 0:
        raise entry.error(f"this cannot be negative, and it is {quoted(entry.value)}.")
    return quantity


def arithmetic_in(typed: str) -> "Split | None":
    """The tokens and the rest of text that starts with arithmetic, and not with just a number."""
    from polygon.problem.text.arithmetic import split

    if len(typed) > _LONGEST or not (parts := split(typed)).has_operands:
        return None
    match = _plain_number(typed)
    return parts if match is None or split(match["rest"].lstrip(" xх")).has_operands else None


def leading_unit(text: str) -> Unit | None:
    """The unit that text starts with, whatever words follow it."""
    for end in range(len(text), 0, -1):
        found = None if text[end : end + 1].isalpha() else _unit_and_sense(text[:end], "")
        if found and found[0]:
            return found[0].unit
    return None


def _half_unit(digits: str) -> float:
    figures, _, exponent = digits.partition("e")
    return float(f"5e{int(exponent or 0) - len(figures.partition('.')[2]) - 1}")


def _from_text(entry: Entry, typed: str, kind: str, *, arithmetic: bool) -> _Reading:
    """A plain number comes first, so that 4-1/2 in is four and a half inches."""
    if "·" in typed and (dot := re.search(r"(?<![\d.,])(\d+)·(?!10[\^⁻¹²³⁴-⁹])(\d+)(?![\d.,])", typed)):
        raise entry.error(
            f"{quoted(typed)} is ambiguous: the dot may multiply or mark decimals. "
            f"Write {dot[1]}*{dot[2]} or {dot[1]}.{dot[2]}."
        )
    match = _plain_number(typed)
    if match:
        rest = ("°" if match["minutes"] else "") + match["rest"]
        number, slack = _number(entry, match, kind)
        if found := _unit_and_sense(rest, kind):
            return _Reading(number, slack, bool(match["sign"]), *found, in_radians=bool(match["pi"]))
    if arithmetic and (parts := arithmetic_in(typed)):
        return _calculated(entry, parts, kind)
    if match:
        raise _unknown_unit(entry, rest, kind)
    if re.match(r"\W*(nan|inf|∞)", typed.lower()):
        return _Reading(math.inf, 0.0, signed=False)
    if len(typed) > _LONGEST:
        raise entry.error(f"{quoted(typed)} is over {_LONGEST} characters long. Write it like {EXAMPLES[kind]}.")
    raise _no_number(entry, kind)


def _plain_number(typed: str) -> re.Match[str] | None:
    """None also where the number is the start of arithmetic that would be misread as one: 3², 90 - 60/2, 1/2π."""
    text = typed[:_LONGEST].lower()
    if not text.isascii():
        text = re.sub(r"(?<=\d)⁰(?![⁰¹²³⁴-⁹])", "°", text)
        if re.search(r"\d[⁰¹²³⁴-⁹]|\d\s*[·⋅∙]\s*\d", text):
            return None
    match = _NUMBER.fullmatch(" ".join(text.translate(_PLAIN).split()))
    if match is None or len(typed) > _LONGEST or not (match["digits"] or match["pi"]) or match["rest"][:1] == "π":
        return None
    if match["under"] and not float(match["under"]):
        return None
    subtracted = match["whole"] and "-" in match.string[match.end("whole") : match.start("digits")]
    return None if subtracted and float(match["digits"]) >= float(match["under"]) else match


def _number(entry: Entry, match: re.Match[str], kind: str) -> tuple[float, float]:
    """A plain number, and its slack."""
    digits = (match["digits"] or "1").replace(" ", "")
    if re.fullmatch(r"[1-9]\d{0,2},\d{3}", digits):
        raise entry.error(
            f"{quoted(entry.value)} is ambiguous: the comma may mark thousands or decimals. "
            f"Write {digits.replace(',', '')} or {digits.replace(',', '.')}."
        )
    grouped = re.fullmatch(r"\d{1,3}(,\d{3})+\.\d+|\d{1,3}(,\d{3}){2,}", digits)
    digits = digits.replace(",", "" if grouped else ".")
    try:
        number = float(digits) / float(match["under"] or 1)
    except ValueError:
        raise _no_number(entry, kind) from None
    number = number * (math.pi if match["pi"] else 1) + float(match["whole"] or 0) + float(match["minutes"] or 0) / 60
    if match["pi"] or match["under"]:
        slack = _EXACT * number
    else:
        slack = _half_unit(match["minutes"]) / 60 if match["minutes"] else _half_unit(digits)
    return -number if match["sign"] == "-" else number, slack


def _calculated(entry: Entry, parts: "Split", kind: str) -> _Reading:
    from polygon.problem.text.arithmetic import UNCLEAR, Measure, calculate, unclear_angle

    if (found := _unit_and_sense(parts.rest, kind)) is None:
        raise _unknown_unit(entry, parts.rest, kind)
    (parsed, sense), result = found, calculate(entry, parts.tokens)
    if result.mark:
        if kind not in ("", "angle") or (parsed and parsed.unit != units.ANGLES[result.mark]):
            wanted = f"this is not one. Write it like {EXAMPLES[kind]}"
            raise entry.error(f"{quoted(entry.value)} is an angle, and {'needs no other unit' if parsed else wanted}.")
        parsed = units.parse(result.mark)
    if kind == "angle" and not parsed and result.measure in UNCLEAR:
        raise unclear_angle(entry)
    signed = parts.tokens[0] in ("+", "-") or result.value < 0
    in_radians = result.measure is Measure.MULTIPLE_OF_PI
    return _Reading(result.value or 0.0, _EXACT * abs(result.value), signed, parsed, sense, in_radians)


def _unit_and_sense(rest: str, kind: str) -> tuple[units.Parsed | None, str | None] | None:
    # East Asian keyboards have one character for each common unit, as in ㎜.
    rest = re.sub("[\u3380-\u33df]", lambda unit: unicodedata.normalize("NFKC", unit[0]).lower(), rest)
    rest = rest.replace("\u2215", "/")
    squashed = re.sub(r"[\s.,;()]|(?<=[a-zа-я])-(?=[a-zа-я])", "", rest.replace("**", "^"))
    endings: list[tuple[str, str | None]] = [("", None), *_SENSE_WORDS.items()]
    for word, sense in endings:
        if squashed.endswith(word):
            unit = squashed.removesuffix(word)
            if not unit:
                return None, sense
            if parsed := units.parse(unit, kind):
                return parsed, sense
    return None


def _no_number(entry: Entry, kind: str) -> ProblemError:
    symbol = " For a formula, keep a number in the file, and give the symbol as a change: --exact AB=r."
    cure = symbol if SYMBOL.fullmatch(str(entry.value).strip()) else ""
    return entry.error(f"{quoted(entry.value)} does not start with a number. Write it like {EXAMPLES[kind]}.{cure}")


def _unknown_unit(entry: Entry, rest: str, kind: str) -> ProblemError:
    if re.sub(r"[\s.,;()]", "", rest).startswith("r/s"):
        return entry.error(f"{quoted(entry.value)} is ambiguous: r/s may be rad/s or rev/s. Write the one you mean.")
    cure = ""
    if SYMBOL.fullmatch(rest.strip(" *")):
        cure = " A symbol must stand alone, with no number or sum."
    elif re.search(r"[+*/]\s*\d|\s-\s*\d|√|sqrt|sin|cos|tan", rest) and leading_unit(rest):
        cure = ' Arithmetic has one unit, after all of it, as in "(100 + 20)/2 mm".'
    return entry.error(
        f"{quoted(rest.strip())} is not a unit or sense that is known. Write it like {EXAMPLES[kind]}.{cure}"
    )
