"""The units that books use, under all their spellings."""

import math
import re
from functools import cache
from typing import NamedTuple

from polygon.kernel.words import Unit
from polygon.problem.text import force_units


def _spelt(table: dict[str, tuple[str, float]]) -> dict[str, Unit]:
    return {word: Unit(*unit) for words, unit in table.items() for word in words.split()}


def _metres(prefix: str) -> str:
    return " ".join(prefix + word for word in ("metre", "metres", "meter", "meters"))


def _declined(word: str) -> str:
    """A Russian noun, as it is after one, two and five."""
    return f"{word} {word}а {word}ов"


LENGTHS = _spelt(
    {
        f"mm {_metres('milli')} мм {_declined('миллиметр')}": ("mm", 0.001),
        f"cm {_metres('centi')} см cм {_declined('сантиметр')}": ("cm", 0.01),
        f"m {_metres('')} м {_declined('метр')}": ("m", 1.0),
        f"km {_metres('kilo')} км": ("km", 1000.0),
        f"um µm μm {_metres('micro')} мкм": ("µm", 1e-6),
        "in inch inches \" ''": ("in", 0.0254),
        "ft foot feet '": ("ft", 0.3048),
    }
)
ANGLES = _spelt(
    {
        f"deg degs degree degrees ° град {_declined('градус')}": ("°", math.pi / 180),
        f"rad rads radian radians рад {_declined('радиан')}": ("rad", 1.0),
        f"rev revs revolution revolutions об {_declined('оборот')}": ("rev", math.tau),
    }
)
_TIMES = _spelt(
    {"s sec secs second seconds": ("s", 1.0), "min mins minute minutes": ("min", 60.0), "h hr hour": ("h", 3600.0)}
)
_SHORT = {"rpm": "rev/min", "r/min": "rev/min", "rps": "rev/s", "hz": "rev/s", "fps": "ft/s", "ips": "in/s"}
_CYRILLIC_TIMES = {"секунду": "s", "сек": "s", "с": "s", "минуту": "min", "мин": "min", "час": "h", "ч": "h"}
# In a Cyrillic unit, these Latin letters are slips for the ones that they look like in one case or the other.
_LOOK_ALIKES = str.maketrans("acehkmopt", "асенкморт")
# As Russian and German books have it, 1/s is in radians and 1/min is in revolutions.
_PER_TIME = {("s",): "rad", ("s", "s"): "rad", ("min",): "rev"}
_KINDS = {
    "length": ("length", "velocity", "acceleration"),
    "angle": ("angle", "angular velocity", "angular acceleration"),
}

DEGREES = ANGLES["deg"]
RPM = Unit("rpm", math.tau / 60)
RAD_S = Unit("rad/s", 1.0)
RAD_S2 = Unit("rad/s²", 1.0)


class Units(NamedTuple):
    """The units in which a problem is stated and answered."""

    length: Unit
    velocity: Unit
    acceleration: Unit


def units_for(length: Unit, travel: Unit | None) -> Units:
    """Metric problems are answered in m/s, as the books do, unless a slider's speed names another length."""
    base = travel or (length if length.symbol in ("in", "ft") else LENGTHS["m"])
    return Units(length, Unit(f"{base.symbol}/s", base.size), Unit(f"{base.symbol}/s²", base.size))


class Parsed(NamedTuple):
    kind: str
    unit: Unit
    base: Unit


def kind_of(unit: Unit) -> str:
    """A pure number has none."""
    found = parse(re.sub(r"\s", "", unit.symbol.lower()).replace("²", "2"), "mass")
    return found.kind.removeprefix("number") if found else ""


def parse(text: str, wanted: str = "") -> Parsed | None:
    """Read a unit that is in lower case, with no spaces or full stops. One of two kinds is of the wanted one."""
    if found := _of_motion(text):
        return found
    # A Latin c in 1/c or c⁻¹ is the Cyrillic second.
    cyrillic = not text.isascii() and bool(re.search("[а-я]", text))
    if cyrillic or text.startswith(("1/c", "/c", "c^-", "c-")):
        text = text.translate(_LOOK_ALIKES)
        if found := _of_motion(_with_latin_times(text)):
            return found
    spellings = force_units.spellings(cyrillic=True) if cyrillic else force_units.spellings()
    kinds = [kind for kind, known in spellings.items() if text in known]
    kind = wanted if wanted in kinds else next(iter(kinds), "")
    return Parsed(kind, unit := spellings[kind][text], unit) if kind else None


def _with_latin_times(text: str) -> str:
    times = "|".join(_CYRILLIC_TIMES)
    text = re.sub(f"в(?=(?:{times})$)", "/", text)
    return re.sub(rf"(?<=/)(?:{times})|(?:{times})(?=\^?-[12]$)", lambda time: _CYRILLIC_TIMES[time[0]], text)


@cache
def _of_motion(text: str) -> Parsed | None:
    if text.startswith("per"):
        return None
    text = re.sub(f"^({'|'.join(_SHORT)})(?=/|$)", lambda match: _SHORT[match[1]], text.replace("per", "/"))
    text = re.sub(r"(s|sec|min)\^?-([12])$", r"/\1^\2", text)
    top, *bottom = text.split("/")
    if len(bottom) == 1 and (power := re.fullmatch(r"([a-z]+?)\^?(1|2|squared)", bottom[0])):
        bottom = [power[1]] * (1 if power[2] == "1" else 2)
    if top in ("", "1") and all(time in _TIMES for time in bottom):
        top = _PER_TIME.get(tuple(_TIMES[time].symbol for time in bottom), "")
    base = LENGTHS.get(top) or ANGLES.get(top)
    if base is None or len(bottom) > 2 or any(time not in _TIMES for time in bottom):
        return None
    times = [_TIMES[time] for time in bottom]
    symbol = "/".join(unit.symbol for unit in (base, *times)).replace("/s/s", "/s²").replace("rev/min", "rpm")
    size = base.size / math.prod(time.size for time in times)
    kind = _KINDS["length" if top in LENGTHS else "angle"][len(times)]
    return Parsed(kind, Unit(symbol.replace("°/", "deg/"), size), base)
