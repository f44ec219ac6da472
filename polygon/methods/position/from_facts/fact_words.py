"""Facts of position in words, as marks on the space diagram, and as measured from a position that has been found."""

import cmath
import math
from collections.abc import Mapping

from polygon.kernel import Line, Move
from polygon.kernel.marks import MarkKind
from polygon.kernel.words import Name, Phrase, phrase
from polygon.mechanism.model import FRAME, Mechanism
from polygon.mechanism.statement import DIRECTIONS, Fact, as_key
from polygon.methods.common.senses import direction_words, guide_name
from polygon.methods.position.joint_check import on_guide
from polygon.methods.position.state import SpaceDiagram
from polygon.problem.text.units import DEGREES, Units

# A fact that repeats others is held to half a unit in its last figure, but within these bounds: other facts are rounded
# too, and a whole number of metres says nothing of its figures. In degrees, and as shares of the mechanism's size.
_ANGLE_SLACK, _LENGTH_SLACK = (0.1, 0.5), (0.001, 0.01)


def measured(fact: Fact, mechanism: Mechanism, at: Mapping[str, complex]) -> float:
    """The value that a fact has in a position. Of an angle's several values, the nearest to the one that is stated."""
    first, last = at[fact.points[0]], at[fact.points[-1]]
    if fact.slider:
        return on_guide(mechanism, at, fact.slider.key).real
    if fact.kind != "angle":
        return {"x": first.real, "y": first.imag}.get(fact.kind, abs(last - first))
    if isinstance(fact.datum, str):
        return math.nan
    angle = cmath.phase(last - first) - (cmath.phase(at[fact.datum[1]] - at[fact.datum[0]]) if fact.datum else 0.0)
    if fact.either == "hand":
        return abs(math.remainder(angle, math.tau))
    return fact.value + math.remainder(angle - fact.value, math.pi if fact.either else math.tau)


def tolerance(fact: Fact, mechanism: Mechanism) -> float:
    if fact.kind == "angle":
        least, most = map(math.radians, _ANGLE_SLACK)
    else:
        least, most = (share * mechanism.size for share in _LENGTH_SLACK)
    return min(max(fact.slack, least), most) * (1 + 1e-9)


def amount(fact: Fact, value: float, units: Units) -> str:
    """A value of a fact for a message, to four figures."""
    unit = DEGREES if fact.kind == "angle" else units.length
    return unit.stated(float(f"{value / unit.size:.4g}") * unit.size if abs(value) > 1e-12 else 0.0)


def named(fact: Fact) -> str:
    """As in 'the angle of BC'."""
    if fact.either == "hand":
        return f"the angle {fact.subject}"
    if fact.slider and fact.slider.guide != FRAME:
        return f"the position of {fact.subject} along {fact.slider.guide}"
    return f"the distance {fact.subject}" if fact.kind == "distance" else f"the {fact.kind} of {fact.subject}"


def as_typed(fact: Fact, value: float, units: Units) -> str:
    """The line that would give a fact under [position]."""
    size = DEGREES.size if fact.kind == "angle" else 1.0
    number = f"{value / size:.4g}" if fact.kind == "angle" else f'"{amount(fact, value, units)}"'
    guide = f', on = "{fact.slider.guide}"' if fact.slider and fact.slider.guide != FRAME else ""
    return f"{as_key(fact.subject)} = {{ {fact.kind} = {number}{guide} }}".replace("\u00a0", " ").replace("−", "-")


def is_a_word(fact: Fact) -> bool:
    """Whether an angle was given as just a direction, such as "up"."""
    return bool(fact.quoted_from) and fact.value == DIRECTIONS[fact.quoted_from]


def direction(fact: Fact) -> object:
    """An angle's words. One that lies either way along is just 'horizontal' or 'vertical'."""
    return fact.quoted_from if fact.either == "way" else direction_words(fact.value, fact.datum, fact.quoted_from)


def stated(fact: Fact, units: Units, verb: str = "") -> Phrase:
    """A fact in the list of what is given, or with a verb as a clause."""
    name, length = Name(fact.subject), units.length.stated(fact.value)
    if fact.either == "hand":
        return phrase("∠{name} = {angle}", name=name, angle=DEGREES.stated(fact.value))
    if fact.kind == "distance":
        return phrase("{name} = {length}", name=name, length=length)
    if fact.kind == "angle":
        how = direction(fact)
    elif fact.kind == "coincident":
        how = "under ", Name(fact.points[0])
    elif fact.slider:
        how = f"at {length} along ", "its guide" if fact.slider.guide == FRAME else guide_name(fact.slider)
    else:
        how = f"at {fact.kind} = {length}"
    return phrase("{name} {verb}{how}", name=name, verb=verb and verb + " ", how=how)


def ink_fact(space: SpaceDiagram, fact: Fact, datum: Move[Line] | None) -> None:
    """Dimension a fact whose points are drawn. An angle needs the line that it counts from."""
    board, first, last = space.board, space.at[fact.points[0]], space.at[fact.points[-1]]
    if fact.slider:
        space.inker.travel(next(one for one in space.guides if one.key == fact.slider.key), fact.value)
    elif fact.kind == "distance":
        board.ink(MarkKind.DIMENSION, first, last, label=(Name(fact.subject), " = ", space.dimension(fact.value)))
    elif fact.kind in ("x", "y") and fact.value:
        with board.aside():
            axis = space.direction[FRAME]
            axis = board.perpendicular(axis, board.point(0, 0)) if fact.kind == "x" else axis
            foot = board.meet(axis, board.perpendicular(axis, first))
        board.ink(MarkKind.DIMENSION, first, foot, label=f"{fact.kind} = {space.units.length.bare(fact.value)}")
    elif fact.kind == "angle" and datum:
        _ink_angle(space, fact, datum)


def _ink_angle(space: SpaceDiagram, fact: Fact, datum: Move[Line]) -> None:
    board, start, end = space.board, space.at[fact.points[0]], space.at[fact.points[1]]
    with board.aside():
        if is_a_word(fact) or fact.either:
            angle = board.measure_angle(datum, board.rule(start, end))
        else:
            datum = board.turn(datum, DIRECTIONS.get(fact.quoted_from, 0.0))
            angle = board.given(fact.value - DIRECTIONS.get(fact.quoted_from, 0.0))
    # A level link needs no arc.
    if not is_a_word(fact) or abs(math.sin(fact.value)) > 0.5:
        board.ink(MarkKind.ANGLE, start, datum, angle, label=DEGREES.stated(abs(math.fmod(angle.value, math.tau))))
