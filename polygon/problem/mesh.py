"""The [mesh] table: a pinion with a wheel, an annulus or a rack."""

import math
import re
from collections.abc import Mapping
from fractions import Fraction
from typing import NamedTuple

from polygon.kernel.words import Unit
from polygon.problem.text import quantities
from polygon.problem.text.entry import Entry
from polygon.problem.text.force_units import NUMBER
from polygon.problem.text.units import DEGREES

KEYS = ("mesh",)
TABLES = {
    "mesh": (
        'The teeth of pinion and wheel, or a ratio. The type is "external", "internal" or "rack".\n'
        "Leave out the teeth, and the fewest that do not interfere are found.",
        "pinion = 20",
    )
}
FEWEST, MOST = 4, 1000
_PITCHES = ("module", "circular_pitch", "diametral_pitch")
_OWN = (
    "type",
    "pinion",
    "wheel",
    "ratio",
    *_PITCHES,
    "pressure_angle",
    "addendum",
    "approach",
    "recess",
    "contact_ratio",
    "driver",
    "speed",
)


class Mesh(NamedTuple):
    """Pairs are of the pinion and then the wheel. A rack's ratio is zero, and teeth that are to be found are None.

    In place of an addendum, a gear may have the `share` of the longest path that its tips are to give. The speed is
    the driver's, or else along the pitch line, and the driver's sense is +1 for anticlockwise.
    """

    kind: str
    pinion: int | None
    ratio: Fraction
    module: float
    pressure: float
    addenda: tuple[float, float]
    shares: tuple[float, float]
    driver: int
    speed: float
    linear: bool
    sense: int
    # Equal addenda are to give this contact ratio, or the pressure angle is to be the least without interference.
    contact_ratio: float
    least_pressure: bool


def read(tables: Mapping[str, Entry], unit: Unit, notes: list[str]) -> Mesh:
    table = tables["mesh"]
    every = table.table("[mesh] followed by pinion = 20", _OWN)
    keys = {key: one for key, one in every.items() if not one.unknown}
    _check_unknowns(every, keys)
    kind = keys["type"].word(("external", "internal", "rack")) if "type" in keys else "external"
    if "wheel" in keys and str(keys["wheel"].value).lower() == "rack":
        kind, _ = "rack", keys.pop("wheel")
    pinion, ratio = _teeth(table, keys, kind)
    if (
        pinion is None
        and not keys.keys() & set(_PITCHES)
        and ("addendum" not in keys or "module" in str(keys["addendum"].value))
    ):
        keys["module"] = Entry("1 mm", ("mesh", "module"))
        notes.append("No module is given. Any gives the same teeth, so it is taken as 1 mm.")
    module = _module(table, keys, unit)
    pressure = (
        quantities.read(keys["pressure_angle"], "angle", DEGREES).value
        if "pressure_angle" in keys
        else math.radians(20)
    )
    if not math.radians(5) <= pressure <= math.radians(40):
        raise keys["pressure_angle"].error("a pressure angle is from 5° to 40°.")
    driver = "driver" in keys and keys["driver"].word(("pinion", "wheel", "rack")) != "pinion"
    addenda, shares = _addenda(keys, module, unit), [0.0, 0.0]
    # The driven gear's tips begin the contact, and the driver's end it.
    for key, gear in (("approach", 0 if driver else 1), ("recess", 1 if driver else 0)):
        if key in keys:
            shares[gear] = quantities.read(keys[key], "number", NUMBER).value
            if not 0.01 <= shares[gear] <= 1:
                raise keys[key].error("this is a share of the longest path that avoids interference, from 0.01 to 1.")
            if gear == 0 and kind != "external":
                raise keys[key].error(
                    f"interference sets no limit to this path of {'a rack' if kind == 'rack' else 'an annulus'}. "
                    "Give an addendum."
                )
    if any(shares) and pinion is None:
        raise table.error("a share of the longest path needs the pinion's teeth. Give them, or give the addendum.")
    if all(shares) and "addendum" in keys:
        raise keys["addendum"].error("the approach and the recess fix both addenda. Remove this.")
    speed = (
        quantities.read(keys["speed"], "", None, ("cw", "ccw")) if "speed" in keys else quantities.Quantity(0.0, NUMBER)
    )
    if speed.value and speed.kind not in ("velocity", "angular velocity"):
        raise keys["speed"].error(
            'this is the driver\'s speed, such as "240 rpm", or that of the pitch line, such as "1.2 m/s".'
        )
    if driver and kind == "rack" and speed.kind == "angular velocity":
        raise keys["speed"].error('a rack that drives has a speed along its line, such as "1.2 m/s".')
    sense = 1 if speed.sense == "ccw" or (speed.signed and speed.value > 0) else -1
    return Mesh(
        kind,
        pinion,
        ratio,
        module,
        pressure,
        addenda,
        (shares[0], shares[1]),
        int(driver),
        abs(speed.value),
        speed.kind == "velocity",
        sense,
        _contact_ratio(keys, pinion),
        "pressure_angle" in every.keys() - keys.keys(),
    )


def _check_unknowns(every: Mapping[str, Entry], keys: Mapping[str, Entry]) -> None:
    for key in sorted(every.keys() - keys.keys() - {"pinion", "wheel", "ratio"}):
        finders = keys.keys() & {"approach", "recess", "contact_ratio"}
        if key == "addendum" and not finders:
            raise every[key].error(
                "say what fixes it: a contact_ratio, or the approach and the recess, which are 1 for the greatest "
                "addenda."
            )
        if key == "pressure_angle" and (
            finders or not keys.keys() & {"pinion", "wheel"} or keys.get("pinion", keys.get("ratio")) is None
        ):
            raise every[key].error("the least angle without interference needs the teeth and the addendum. Give those.")
        if key not in ("addendum", "pressure_angle") and not (key == "contact_ratio" and not finders):
            raise every[key].error("this cannot be found from the rest. Give it, or leave it out.")


def _contact_ratio(keys: Mapping[str, Entry], pinion: int | None) -> float:
    if "contact_ratio" not in keys:
        return 0.0
    entry = keys["contact_ratio"]
    if pinion is None or keys.keys() & {"addendum", "approach", "recess"}:
        raise entry.error(
            "this fixes the addendum of gears whose teeth are given. Give the teeth, and no addendum, approach "
            "or recess."
        )
    if not 0.1 <= (ratio := quantities.read(entry, "number", NUMBER).value) <= 10:
        raise entry.error("a contact ratio is from 0.1 to 10, and usually from 1 to 2.")
    return ratio


def _teeth(table: Entry, keys: Mapping[str, Entry], kind: str) -> tuple[int | None, Fraction]:
    pinion, wheel = (keys[key].whole(FEWEST, MOST) if key in keys else None for key in ("pinion", "wheel"))
    if kind == "rack":
        for key in keys.keys() & {"wheel", "ratio"}:
            raise keys[key].error("a rack has no count of teeth, and no ratio. Remove this.")
        return pinion, Fraction(0)
    if pinion and wheel and "ratio" not in keys:
        ratio = Fraction(wheel, pinion)
    else:
        entry = table.need(keys, "ratio", "3") if not pinion or "ratio" in keys else table.need(keys, "wheel", "80")
        typed = re.sub(r"\s*(:|to)\s*", "/", entry.value) if isinstance(entry.value, str) else entry.value
        ratio = Fraction(quantities.read(Entry(typed, entry.path), "number", NUMBER).value).limit_denominator(100)
        if not 1 <= ratio <= MOST / FEWEST:
            raise entry.error(f"this is the wheel's teeth over the pinion's, from 1 to {MOST // FEWEST}.")
        other = pinion * ratio if pinion else wheel / ratio if wheel else None
        if other and (other.denominator > 1 or not FEWEST <= other <= MOST or (pinion and wheel and other != wheel)):
            raise entry.error(
                f"this gives the {'wheel' if pinion else 'pinion'} {float(other):g} teeth, which it cannot have. "
                "Give both counts, and no ratio."
            )
        pinion = pinion or (int(other) if other else None)
    if ratio < 1 or (ratio == 1 and kind == "internal"):
        raise table.error('the pinion is the smaller gear. If the larger drives, say driver = "wheel".')
    return pinion, ratio


def _module(table: Entry, keys: Mapping[str, Entry], unit: Unit) -> float:
    given = [keys[key] for key in _PITCHES if key in keys] or [table.need(keys, "module", "5")]
    if len(given) > 1:
        raise given[1].error(f"the {given[0].key} already gives the size of the teeth. Keep one of the two.")
    if given[0].key != "diametral_pitch":
        return quantities.length(given[0], unit).value / (1 if given[0].key == "module" else math.pi)
    pitch = quantities.read(given[0], "number", NUMBER).value
    if pitch < 0.01:
        raise given[0].error("this is the number of teeth to an inch of diameter, such as 8.")
    return 0.0254 / pitch


def _addenda(keys: Mapping[str, Entry], module: float, unit: Unit) -> tuple[float, float]:
    def one(entry: Entry) -> float:
        modules = isinstance(entry.value, str) and re.fullmatch(r"(.*?)\s*modules?\s*", entry.value[:200], re.I)
        if modules:
            length = module * quantities.read(Entry(modules[1] or 1, entry.path), "number", NUMBER).value
        else:
            length = quantities.length(entry, unit).value
        if not 0.01 <= length / module <= 10:
            raise entry.error(f'this is {length / module:.3g} modules. Give a length, or write it like "0.8 module".')
        return length

    if "addendum" not in keys:
        return module, module
    entry = keys["addendum"]
    both = (
        entry.items("[12, 8], for the pinion and the wheel", 2, 2)
        if isinstance(entry.value, list | tuple)
        else [entry] * 2
    )
    return one(both[0]), one(both[1])
