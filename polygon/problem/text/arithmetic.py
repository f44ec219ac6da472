"""The arithmetic that may stand for a quantity's number, as in 100√2 or 180° - atan(3/4).

The tree that is read has no angle marks left: its trigonometry is in degrees, and any radians are converted in it.
So it can be evaluated on floats here, and on exact numbers elsewhere.
"""

import math
import operator
import re
from collections.abc import Callable, Iterator
from enum import Enum, auto
from itertools import pairwise
from typing import NamedTuple

from polygon.errors import ProblemError, quoted
from polygon.problem.text.entry import NARROW, Entry
from polygon.problem.text.expression import BESIDE, BRACKETS, NEGATIVE, Node, Parser, evaluate, is_number

_TRIGONOMETRIC, _INVERSE = ("sin", "cos", "tan"), ("asin", "acos", "atan")
_FUNCTIONS = ("sqrt", *_TRIGONOMETRIC, *_INVERSE)
_MARKS = ("deg", "rad")
_SPELLINGS = {
    "asin": r"a(?:rc)? ?sin|sin ?\^ ?(?:-1|\(-1\))",
    "acos": r"a(?:rc)? ?cos|cos ?\^ ?(?:-1|\(-1\))",
    "atan": r"a(?:rc)? ?(?:tan|tg)|(?:tan|tg) ?\^ ?(?:-1|\(-1\))",
    "sin": "sin",
    "cos": "cos",
    "tan": "tan|tg",
    "sqrt": "sqrt|√",
    "pi": "pi|π",
    "deg": r"°|(?:deg(?:rees?)?|град(?:ус(?:а|ов)?)?)(?![^\W\d])",
    "rad": r"(?:rad(?:ians?)?|рад)(?![^\W\d])",
    "number": r"(?:[0-9]+(?:[.,][0-9]+|\.)?|\.[0-9]+)(?:e[-+]?[0-9]{1,3})?",
    "sign": r"[-+*/^()]",
}
_TOKEN = re.compile(" ?(?:" + "|".join(f"(?P<{name}>{spelt})" for name, spelt in _SPELLINGS.items()) + ")")
_TIME = r"(?:s|sec|seconds?|min|minutes?|[cс]|[cс]ек|мин)(?:c?cw)?(?![^\W\d])"
# The 1 of 1/s belongs to the unit, and so does the deg of deg/s.
_PER_TIME = re.compile(rf" ?\(? ?1 ?/ ?{_TIME}")
_ANGLE_PER_TIME = re.compile(rf" ?(?:° ?(?:/|per)|(?:deg|rad|град|рад)\w* ?(?:/|per|\*)?) ?{_TIME}")
_PLAIN = NARROW | str.maketrans(
    dict.fromkeys("−–", "-")
    | dict.fromkeys("×·⋅∙", "*")
    | dict.fromkeys("÷⁄", "/")
    | dict.fromkeys("º˚", "°")
    | dict.fromkeys("′’", "'")
    | dict.fromkeys("″”", '"')
)
_BRACKETS = str.maketrans("[]{}", "()()")
_LOWERED = str.maketrans("⁻⁺⁰¹²³⁴⁵⁶⁷⁸⁹", "-+0123456789")
_FRACTIONS = {"½": "1/2", "¼": "1/4", "¾": "3/4"}
_HIGHEST_POWER = 100
# No step may leave this range, so that none overflows, here or on exact numbers.
_LARGEST = 1e100
# A few roundings of a float, as a share of its size.
_ROUNDING = 1e-15
_PI, _HALF_TURN = Node("pi"), Node("180")


class Measure(Enum):
    """What a part of the arithmetic would mean as an angle. The last two are angles, and are held in degrees."""

    NUMBER = auto()
    MULTIPLE_OF_PI = auto()
    # These have π in them and could be in either unit, as π/2 + 30 and 180/π could.
    SUM_WITH_PI = auto()
    OTHER_WITH_PI = auto()
    DEGREES = auto()
    RADIANS = auto()


_ANGLES = (Measure.DEGREES, Measure.RADIANS)
UNCLEAR = (Measure.SUM_WITH_PI, Measure.OTHER_WITH_PI)


class Operand(NamedTuple):
    node: Node
    measure: Measure


class Split(NamedTuple):
    """The tokens that a text starts with, and its unit and sense after them."""

    tokens: list[str]
    rest: str

    @property
    def has_operands(self) -> bool:
        return any(is_number(token) or token in ("pi", *_FUNCTIONS) for token in self.tokens)


class Calculation(NamedTuple):
    """`mark` is deg or rad where the arithmetic gives an angle, and the tree's value is then in that unit."""

    tree: Node
    value: float
    mark: str
    measure: Measure


def split(typed: str) -> Split:
    text, at = _plain(typed), 0
    found: list[re.Match[str]] = []
    while (token := _TOKEN.match(text, at)) and not _ANGLE_PER_TIME.match(text, at):
        if _PER_TIME.match(text, at) and not (found and found[-1]["sign"] in ("+", "-", "/", "^")):
            break
        found.append(token)
        at = token.end()
    while found and text[at:] and found[-1]["sign"] not in (None, ")"):
        at = found.pop().start()
    return Split([one["number"] or one["sign"] or str(one.lastgroup) for one in found], text[at:].replace("*", " "))


def _plain(typed: str) -> str:
    text = typed.lower().translate(_PLAIN).translate(_BRACKETS).replace("**", "^")
    # A raised zero is a common stand-in for the degree sign.
    text = re.sub("(?<=[0-9])⁰(?![⁰¹²³⁴-⁹])", "°", text)
    text = re.sub("[⁻⁺]?[⁰¹²³⁴-⁹]+", lambda power: "^" + power[0].translate(_LOWERED) + " ", text)
    text = " ".join(text.split())
    text = re.sub("(?:([0-9]+) ?)?([½¼¾])", lambda mixed: f"({mixed[1] or 0}+{_FRACTIONS[mixed[2]]})", text)
    text = re.sub(r"([0-9]+) ?° ?([0-9]+(?:\.[0-9]+)?) ?'", r"((\1+\2/60)°)", text)
    return re.sub(r"(?<=[0-9)]) ?[xх] ?(?=[0-9(√])", "*", text)


def calculate(entry: Entry, tokens: list[str]) -> Calculation:
    _check_tokens(entry, tokens)
    tree = Parser(entry, (token.replace(",", ".") for token in tokens), _FUNCTIONS, ("pi",), _MARKS).tree()
    _check_grouping(entry, tree)
    # A last deg or rad is the unit of the whole, as any other unit is, unless the rest already has angles.
    unmarked = _without_last_mark(tree)
    term = _resolved(entry, unmarked) if unmarked else None
    if term and term.measure is not Measure.SUM_WITH_PI:
        mark = tokens[-1]
    else:
        term = _resolved(entry, tree)
        mark = "deg" if term.measure in _ANGLES else ""
    try:
        return Calculation(term.node, evaluate(term.node, _OPERATIONS, _number), mark, term.measure)
    except ZeroDivisionError:
        raise entry.error(f"{quoted(entry.value)} divides by zero.") from None
    except OverflowError:
        raise entry.error(f"{quoted(entry.value)} has a number too large or too small for any machine.") from None
    except ValueError as error:
        raise entry.error(f"{quoted(entry.value)} {error}.") from None


def ambiguous(entry: Entry, reason: str) -> ProblemError:
    return entry.error(f"{quoted(entry.value)} is ambiguous: {reason}.")


def unclear_angle(entry: Entry) -> ProblemError:
    return ambiguous(entry, 'it may be in degrees or radians. Give each angle its unit, as in "π/2 rad + 30°"')


def _check_tokens(entry: Entry, tokens: list[str]) -> None:
    for token in tokens:
        if re.fullmatch(r"[1-9]\d{0,2},\d{3}", token):
            either = f"{token.replace(',', '')} or {token.replace(',', '.')}"
            raise ambiguous(entry, f"the comma may mark thousands or decimals. Write {either}")
    for first, second in pairwise(tokens):
        if is_number(second) and (is_number(first) or first in (*_MARKS, ")", "pi")):
            raise entry.error(f"{quoted(entry.value)} needs + - * or / before {second}.")
        if first in ("+", "-") and second in ("+", "-"):
            raise entry.error(f"{quoted(entry.value)} has two signs together. Keep one.")
    if pair := re.search(r"atan\(([1-9]\d*),(\d+)\)", "".join(tokens)):
        raise ambiguous(entry, f"atan takes one number. Write atan({pair[1]}/{pair[2]}) or atan({pair[1]}.{pair[2]})")
    mixed = re.search(r"(?<![\d.,])(\d+)-(\d+)/(\d+)", str(entry.value))
    if mixed and int(mixed[2]) < int(mixed[3]):
        whole, fraction = mixed[1], f"{mixed[2]}/{mixed[3]}"
        raise ambiguous(
            entry, f"{mixed[0]} may be a mixed number. Write ({whole} + {fraction}) or {whole} - ({fraction})"
        )


def _right_edge(node: Node) -> Iterator[Node]:
    """A node, and each operand that ends where it does."""
    yield node
    if node.operands and node.token != BRACKETS:
        yield from _right_edge(node.operands[-1])


def _check_grouping(entry: Entry, node: Node) -> None:
    """Refuse what people group in two ways, where they leave out brackets."""
    for operand in node.operands:
        _check_grouping(entry, operand)
    if not node.operands:
        return
    first, last = node.operands[0], node.operands[-1]
    if node.token == BESIDE and first.token == "/":
        raise ambiguous(entry, "it is not clear how much is under the /. Add brackets, as in (1/2)√3 or 1/(2√3)")
    if node.token == "sqrt" and first.token == BESIDE:
        raise ambiguous(entry, "it is not clear how much is under the root. Add brackets, as in √(2π) or π√2")
    if node.token in (*_TRIGONOMETRIC, *_INVERSE) and first.token == "^":
        raise ambiguous(entry, "it is not clear what is raised to the power. Add brackets, as in (sin 30)^2")
    if node.token == "/" or (node.token == "*" and not last.operands):
        for one in _right_edge(first):
            closed = (BRACKETS,) if node.token == "/" else (BRACKETS, *_MARKS)
            if one.token in (*_TRIGONOMETRIC, *_INVERSE) and one.operands[0].token not in closed:
                either = f"{one.token}(a{node.token}b) or {one.token}(a){node.token}b"
                raise ambiguous(entry, f"it is not clear how far the {one.token} reaches. Add brackets, as in {either}")


def _has_angle(node: Node) -> bool:
    """Whether there is one outside the sines, cosines and tangents."""
    if node.token in _TRIGONOMETRIC:
        return False
    return node.token in (*_MARKS, *_INVERSE) or any(map(_has_angle, node.operands))


def _without_last_mark(node: Node) -> Node | None:
    """None unless the mark at the end can be the unit of the whole. It cannot in 2 cos 45°, or in 90° - 30°."""
    if not node.operands or node.token in (BRACKETS, *_TRIGONOMETRIC, *_INVERSE):
        return None
    *others, last = node.operands
    if node.token in _MARKS:
        return None if _has_angle(last) else last
    unmarked = None if any(map(_has_angle, others)) else _without_last_mark(last)
    return Node(node.token, (*others, unmarked)) if unmarked else None


def _from_radians(node: Node) -> Node:
    return Node("*", (Node("/", (node, _PI)), _HALF_TURN))


def _in_degrees(entry: Entry, term: Operand) -> Node:
    """A bare number is in degrees, and a multiple of π is in radians."""
    if term.measure in UNCLEAR:
        raise unclear_angle(entry)
    return _from_radians(term.node) if term.measure is Measure.MULTIPLE_OF_PI else term.node


def _resolved(entry: Entry, node: Node) -> Operand:
    if not node.operands:
        return Operand(node, Measure.MULTIPLE_OF_PI if node == _PI else Measure.NUMBER)
    # The unit in π/2 rad is that of the whole product.
    if node.token not in ("+", "-", *_MARKS) and (unmarked := _without_last_mark(node)):
        node = Node(next(one.token for one in _right_edge(node) if one.token in _MARKS), (unmarked,))
    terms = [_resolved(entry, operand) for operand in node.operands]
    token, first = "*" if node.token == BESIDE else node.token, terms[0]
    whole = Node(token, tuple(term.node for term in terms))
    if token == BRACKETS:
        return first
    if token == NEGATIVE:
        return Operand(whole, first.measure)
    if token == "deg":
        return Operand(first.node, Measure.DEGREES)
    if token == "rad":
        return Operand(first.node if first.measure in _ANGLES else _from_radians(first.node), Measure.RADIANS)
    if token in _TRIGONOMETRIC:
        return Operand(Node(token, (_in_degrees(entry, first),)), Measure.NUMBER)
    if token in ("+", "-"):
        return _sum(entry, whole, terms)
    return Operand(whole, _measure_of_product(entry, token, [term.measure for term in terms]))


def _sum(entry: Entry, whole: Node, terms: list[Operand]) -> Operand:
    measures = {term.measure for term in terms}
    if len(measures) == 1:
        return Operand(whole, terms[0].measure)
    if measures.isdisjoint(_ANGLES):
        return Operand(whole, Measure.SUM_WITH_PI)
    if measures == {Measure.NUMBER, Measure.RADIANS}:
        raise unclear_angle(entry)
    in_radians = not measures.isdisjoint((Measure.RADIANS, Measure.MULTIPLE_OF_PI))
    node = Node(whole.token, tuple(_in_degrees(entry, term) for term in terms))
    return Operand(node, Measure.RADIANS if in_radians else Measure.DEGREES)


def _measure_of_product(entry: Entry, token: str, measures: list[Measure]) -> Measure:
    """Of a product, a quotient, a power, a root or an inverse function."""
    others = [measure for measure in measures if measure is not Measure.NUMBER]
    scaled = token == "*" or (token == "/" and measures[1] is Measure.NUMBER)
    if scaled and len(others) == 1:
        return others[0]
    if token == "/" and all(measure in _ANGLES for measure in measures):
        return Measure.NUMBER
    if any(measure in _ANGLES for measure in measures):
        raise entry.error(
            f"{quoted(entry.value)} treats an angle as a plain number. An angle can be added to another, or "
            "multiplied or divided by a number. It carries its own unit, so it needs no 180/π."
        )
    if token in _INVERSE:
        return Measure.DEGREES
    return Measure.OTHER_WITH_PI if others else Measure.NUMBER


def _bounded(value: float) -> float:
    if value and not 1 / _LARGEST < abs(value) < _LARGEST:
        raise OverflowError
    return value


def _number(token: str) -> float:
    return _bounded(float(token))


def _add(first: float, second: float) -> float:
    """Terms that cancel leave nothing, as they would on paper."""
    return 0.0 if abs(first + second) <= _ROUNDING * abs(first) else first + second


def _power(base: float, exponent: float) -> float:
    if abs(exponent) > _HIGHEST_POWER:
        raise ValueError(f"has a power above {_HIGHEST_POWER}")
    if base < 0 and exponent != int(exponent):
        raise ValueError("takes a root of a negative number")
    return _bounded(base**exponent)


def _sine(degrees: float) -> float:
    """Exact where it is rational, so that cos 90° is 0."""
    sine = math.sin(math.radians(math.fmod(degrees, 360)))
    twelfths = round(degrees / 30)
    rational = math.isclose(degrees, 30 * twelfths, rel_tol=_ROUNDING) and twelfths % 6 not in (2, 4)
    return round(2 * sine) / 2 if rational else sine


def _tangent(degrees: float) -> float:
    if not (cosine := _sine(_add(degrees, 90))):
        raise ValueError("takes the tangent of a right angle, which has none")
    return _sine(degrees) / cosine


def _inverse(function: Callable[[float], float]) -> Callable[[float], float]:
    def degrees(ratio: float) -> float:
        if abs(ratio) > 1 + _ROUNDING:
            raise ValueError(f"takes the {function.__name__} of {ratio:.4g}, which is not between -1 and 1")
        return math.degrees(function(max(-1.0, min(ratio, 1.0))))

    return degrees


_OPERATIONS: dict[str, Callable[..., float]] = {
    "+": _add,
    "-": lambda first, second: _add(first, -second),
    "*": lambda first, second: _bounded(first * second),
    "/": lambda first, second: _bounded(first / second),
    "^": _power,
    NEGATIVE: operator.neg,
    "pi": lambda: math.pi,
    "sqrt": lambda square: _power(square, 0.5),
    "sin": _sine,
    "cos": lambda degrees: _sine(_add(degrees, 90)),
    "tan": _tangent,
    "asin": _inverse(math.asin),
    "acos": _inverse(math.acos),
    "atan": lambda ratio: math.degrees(math.atan(ratio)),
}
