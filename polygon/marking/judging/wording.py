"""What is said of each kind of mistake: first what is wrong and why, which gives nothing away, then the answer."""

import cmath
import math

import numpy as np

from polygon.kernel.words import Name, Symbol, Unit, figures, phrase
from polygon.marking.marker.diagnosis import Fault
from polygon.marking.marker.key import Key
from polygon.methods.common.result import Result, filled
from polygon.methods.common.senses import sense_words, turning
from polygon.methods.polygons.terms import Term
from polygon.sheet.layout.scales import Scale

# For the class's list of mistakes, and for the student.
KINDS = {
    "sense-reversed": (
        "A sense reversed",
        "{about} has the wrong sense. Check which way the link turns or the slider moves, and which end of the vector "
        "is its head.",
    ),
    "wrong-assembly": (
        "The other assembly",
        "The mechanism is put together the other way at {joint}. Two loci cross twice there: check which crossing "
        "the problem means.",
    ),
    "wrong-direction": ("A line in the wrong direction", "{about} is not in the right direction.{why}"),
    "wrong-length": ("A wrong length", "{about} has the wrong length. Check its working, and the scale."),
    "wrong-start": (
        "A vector from the wrong point",
        "{about} is drawn from {other}. A relative vector starts at the point that it is relative to, and each of "
        "its parts starts where the last one ended.",
    ),
    "image-mirrored": (
        "An image the wrong way round",
        "The image that gives {about} is the wrong way round. It has the shape of its link, with the letters in the "
        "same order.",
    ),
    "radial-reversed": (
        "A radial part reversed",
        "{about} points the wrong way. A radial part points towards the centre of turning.",
    ),
    "radial-omitted": (
        "A radial part left out",
        "{about} is left out. A link that turns has a radial part, v²/r, even at a steady speed.",
    ),
    "tangential-omitted": (
        "A tangential part left out",
        "{about} is left out. A link that gains or loses speed has a tangential part, αr, square to the link.",
    ),
    "sliding-omitted": ("A sliding part left out", "{about} is left out. The slider's own speed is changing."),
    "coriolis-reversed": (
        "The Coriolis part reversed",
        "The Coriolis part {about} points the wrong way. Turn the sliding velocity through 90° in the sense in which "
        "the guide turns, and keep the same point first in both.",
    ),
    "coriolis-omitted": (
        "The Coriolis part left out",
        "The Coriolis part {about} is left out. There is one wherever a point slides on a link that turns.",
    ),
    "coriolis-halved": ("The Coriolis part halved", "The Coriolis part {about} is half its size. It is 2ωv, not ωv."),
    "rpm-as-rad": (
        "Rpm taken as rad/s",
        "{about} was used in rpm as if that were rad/s. Multiply by 2π/60 first.",
    ),
    "unit-slip": ("A slip of units", "{about} is out by a power of ten. Check its units, and their prefixes."),
    "scale": ("A wrong scale", "{scaled} Check what a centimetre stands for."),
    "wrong-vector": ("A wrong vector, of no known kind", "{about} does not follow from your earlier steps."),
    "wrong-value": (
        "A wrong value, of no known kind",
        "{about} does not follow from the data or your earlier answers.",
    ),
    "missing": ("An answer left blank", "There is no answer for {about}."),
}
# Where no polygon is followed.
_OF_NUMBERS = {
    **dict.fromkeys(("sense-reversed", "wrong-direction"), "{about} has the right size, but the wrong sense or sign."),
    "scale": "{about} is half or twice its size. Check its formula, and any radius or diameter in it.",
}


def _term(key: Key, fault: Fault) -> Term | None:
    return next((one.term for goal in key.goals for one in goal.drawn if one.term.symbol == fault.about), None)


def hint(key: Key, fault: Fault) -> str:
    if not key.polygons and fault.kind in _OF_NUMBERS:
        return key.narrator.plain(phrase(_OF_NUMBERS[fault.kind], about=fault.about))
    term = _term(key, fault)
    scaled = phrase("{about} is half or twice its size.", about=fault.about)
    if not fault.about.of:
        scaled = phrase("The {diagram} polygon is not at its set scale.", diagram=fault.diagram)
    fields = {"about": fault.about, "other": fault.other, "joint": Name(fault.about.of.split(" ")[0]), "scaled": scaled}
    why = " Compare it with the space diagram: is it along that line, or across it?" if term else ""
    return key.narrator.plain(phrase(KINDS[fault.kind][1], why=why, **fields))


def with_answer(key: Key, fault: Fault, *, later: bool) -> str:
    """What is due in a `later` fault follows from the student's earlier slips."""
    return " ".join(filter(None, (hint(key, fault), key.narrator.plain(_answer(key, fault, later)))))


def _answer(key: Key, fault: Fault, later: bool) -> object:
    term, polygon = _term(key, fault), key.polygons.get(fault.diagram)
    if polygon and not fault.about.of:
        drawn, stated = (
            Scale(polygon.unit, abs(one) / Scale(polygon.unit, 1).per_mm) for one in (fault.found, fault.due)
        )
        own = f"1 {drawn.ruler.symbol} = {figures(drawn.per_division, pad=False)} {polygon.unit.symbol}"
        return f"It is drawn at {own}, and the set scale is {stated}."
    if fault.kind == "wrong-direction" and term:
        return phrase("It is {direction}.", direction=term.direction)
    if not (fault.found or fault.due) and fault.kind != "missing":
        return ""
    result = None
    if fault.item == fault.seen and fault.seen in key.answers:
        result = key.result(fault.seen)
        # What is due does not always rest on the earlier slips.
        later &= not math.isclose(abs(fault.due), math.hypot(*np.ravel(filled(result.value))), rel_tol=1e-6)
        if result.bearing:
            fault = fault._replace(found=fault.found.real % math.tau, due=fault.due.real % math.tau)
        if result.signed or result.whole:
            both = [
                f"{one.real:g}" if result.whole else result.unit.measured(round(one.real, 12)).strip()
                for one in (fault.due, fault.found)
            ]
            words = "It is {due}." if fault.kind == "missing" else "{seen} should be {due}; yours is {found}."
            return phrase(words, seen=fault.seen, due=both[0], found=both[1])
    unit = result.unit if result else key.polygons[fault.item.quantity].unit
    due = _stated(fault.due, unit, result)
    if fault.kind == "missing":
        return f"It is {due}."
    agrees = fault.due and abs(cmath.phase(fault.found / fault.due)) < 0.1
    found = _stated(fault.found, unit, result, with_sense=not agrees)
    lead = "Going on from your own results, " if later else ""
    # The answers give a Coriolis part for the slider, and a polygon may need it for the point under that.
    tail = ""
    if fault.seen.part == "coriolis" and not agrees:
        tail = " With its two points in the other order, each is opposite."
    if fault.kind == "wrong-value" and not key.polygons and (other := _mistaken_for(key, fault, unit)):
        tail = f" That is the value of {key.narrator.plain(other)}."
    words = "{lead}{seen} should be {due}; yours is {found}.{tail}"
    return phrase(words, lead=lead, seen=fault.seen, due=due, found=found, tail=tail)


def _mistaken_for(key: Key, fault: Fault, unit: Unit) -> Symbol | None:
    """Another answer that has the size which was typed."""
    alike = (symbol for symbol in key.answers if symbol != fault.seen and key.result(symbol).unit == unit)
    sizes = {symbol: math.hypot(*np.ravel(filled(key.result(symbol).value))) for symbol in alike}
    return next((symbol for symbol, size in sizes.items() if math.isclose(size, abs(fault.found), rel_tol=0.005)), None)


def _stated(value: complex, unit: Unit, result: Result | None, *, with_sense: bool = True) -> str:
    """With no result, the value is a vector of a polygon. An angle always has its sense."""
    if abs(value) < 1e-9 * unit.size:
        return "zero"
    if result and result.bearing:
        way = -1 if result.clockwise else 1
        return f"{unit.measured(way * value.real % math.tau)} {turning(way)}"
    return f"{unit.measured(abs(value))} {_sense(value, result) if with_sense else ''}".strip()


def _sense(value: complex, result: Result | None) -> str:
    if result and result.turning:
        return turning(value.real)
    if result and not (result.along or isinstance(result.value, tuple)):
        return ""
    words, with_angle = sense_words(value.real, value.imag), sense_words(value.real, value.imag, degrees=True)
    if result and result.clockwise and words != with_angle:
        return f"{words} ({-math.degrees(cmath.phase(value)) % 360:.1f}° clockwise)"
    return with_angle
