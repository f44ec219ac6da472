"""The [cam] and [follower] tables: a disc cam, and the motion that it must give."""

import math
import re
from collections.abc import Mapping
from typing import NamedTuple

from polygon.errors import nearest, quoted
from polygon.kernel.words import Unit
from polygon.problem.linkage.parts import coordinates
from polygon.problem.text import quantities
from polygon.problem.text.entry import Entry
from polygon.problem.text.force_units import NUMBER
from polygon.problem.text.units import DEGREES

KEYS = ("cam", "follower")
TABLES = {
    "cam": (
        "The least radius, the lift, and the motion in order. Each rise, dwell or return has the cam's angle for it.\n"
        'A law is "uniform velocity", "simple harmonic", "uniform acceleration" or "cycloidal".',
        "radius = 50",
    ),
    "follower": (
        'Its type is "knife", "roller", "flat" or "spherical". An offset is to the right.\n'
        "One that oscillates has a pivot = [x, y] and an arm, and its lift is in degrees.",
        'type = "knife"',
    ),
}
_MOTION = "[{ rise = 120 }, { dwell = 60 }, { return = 90 }]"
_RISES = ("rise", "outstroke")
_KINDS = (*_RISES, "dwell", "return", "fall")
_LAWS = {
    "uniform velocity": "constant velocity|uniform|uv|linear",
    "simple harmonic": "harmonic|shm",
    "uniform acceleration": "constant acceleration|parabolic|uarm",
    "cycloidal": "cycloid",
}
_FACES = ("knife", "roller", "flat", "spherical")
_SIDES = ("above", "below", "left", "right")
_TIME = re.compile(r"(.*\d)\s*(ms|s|secs?|seconds?)\.?\s*", re.I)
_LEAST_ANGLE = math.radians(0.5)


class CamStroke(NamedTuple):
    """From one level of the follower to another: lengths, or angles if it oscillates. A dwell has no law.

    At uniform velocity or acceleration, `ramps` are the shares of the angle spent in gaining and in losing speed.
    """

    start: float
    angle: float
    levels: tuple[float, float]
    law: str = ""
    ramps: tuple[float, float] = (0.0, 0.0)

    @property
    def lift(self) -> float:
        return self.levels[1] - self.levels[0]


class Follower(NamedTuple):
    """The offset is of its line to the right, or of an oscillating flat face from its pivot towards the cam."""

    face: str
    radius: float
    offset: float
    pivot: tuple[float, float] | None
    arm: float | None
    side: str


class Cam(NamedTuple):
    """Its speed is zero if none is given, and its sense is +1 for anticlockwise."""

    radius: float
    speed: float
    sense: int
    shaft: float
    divisions: int
    strokes: tuple[CamStroke, ...]
    follower: Follower


def read(tables: Mapping[str, Entry], unit: Unit, notes: list[str]) -> Cam:
    table = tables["cam"]
    known = ("radius", "lift", "motion", "law", "speed", "sense", "shaft", "divisions")
    keys = table.table("[cam] followed by radius = 50", known)
    radius = quantities.length(table.need(keys, "radius", "50"), unit).value
    follower = _follower(tables.get("follower", Entry({}, ("follower",))), unit, radius)
    shaft = quantities.length(keys["shaft"], unit).value if "shaft" in keys else 0.0
    if shaft >= 2 * radius:
        raise keys["shaft"].error("a shaft of this diameter is as large as the cam. Raise the cam's radius.")
    speed, sense = _turning(keys, notes)
    divisions = keys["divisions"].whole(2, 24) if "divisions" in keys else 6
    if divisions % 2:
        raise keys["divisions"].error("a stroke is divided into an even number of parts, such as 6 or 8.")
    strokes = _strokes(table, keys, DEGREES if follower.pivot else unit, speed)
    if not follower.pivot and not 1e-4 < max(one.levels[1] for one in strokes) / radius < 100:
        raise table.error("the lift is out of all proportion to the radius. Check their units.")
    return Cam(radius, speed, sense, shaft, divisions, strokes, follower)


def _turning(keys: Mapping[str, Entry], notes: list[str]) -> tuple[float, int]:
    speed = quantities.read(keys["speed"], "angular velocity", None, ("cw", "ccw")) if "speed" in keys else None
    senses = {speed.sense or ("cw" if speed.value < 0 else "ccw")} if speed and (speed.sense or speed.signed) else set()
    if "sense" in keys:
        word = keys["sense"].word(("cw", "ccw", "clockwise", "anticlockwise"))
        senses.add("cw" if word in ("cw", "clockwise") else "ccw")
    if len(senses) > 1:
        raise keys["sense"].error("the speed turns the cam the other way. Keep one of the two senses.")
    if not senses:
        notes.append('The cam has no sense, so it is taken to turn anticlockwise. Add sense = "cw" for the other way.')
    return abs(speed.value) if speed else 0.0, -1 if "cw" in senses else 1


def _follower(table: Entry, unit: Unit, least: float) -> Follower:
    keys = table.table(
        '[follower] followed by type = "roller"', ("type", "diameter", "radius", "offset", "pivot", "arm", "side")
    )
    sizes = [
        quantities.length(keys[key], unit).value / by for key, by in (("diameter", 2), ("radius", 1)) if key in keys
    ]
    face = "roller" if sizes else "knife"
    if "type" in keys:
        typed = re.sub(r"[ -]*(edged?|faced?)\b| follower", "", keys["type"].text('"roller"').lower())
        face = Entry(typed.replace("mushroom", "flat"), keys["type"].path).word(_FACES)
    if len(sizes) != (face in ("roller", "spherical")):
        need = "has no diameter or radius" if face in ("knife", "flat") else "needs one size, as in diameter = 20"
        raise table.error(f"a {face} follower {need}.")
    radius, pivot = sum(sizes), None
    offset = quantities.read(keys["offset"], "length", unit).value if "offset" in keys else 0.0
    if "pivot" in keys:
        entry = keys["pivot"]
        pivot = (
            coordinates(entry, unit)
            if isinstance(entry.value, list | tuple)
            else (-quantities.length(entry, unit).value, 0.0)
        )
        if face != "flat":
            table.need(keys, "arm", "70")
        if offset and face != "flat":
            raise keys["offset"].error("an oscillating follower is placed by its pivot and arm. Remove the offset.")
    elif keys.keys() & {"arm", "side"}:
        table.need(keys, "pivot", "[-70, 60]")
    elif face != "flat" and abs(offset) >= least + radius:
        raise keys["offset"].error(
            f"the follower's line misses the cam. Keep the offset under {unit.stated(least + radius)}."
        )
    arm = quantities.length(keys["arm"], unit).value if "arm" in keys else None
    return Follower(face, radius, offset, pivot, arm, keys["side"].word(_SIDES) if "side" in keys else "")


def _law(entry: Entry) -> str:
    typed = " ".join(entry.text('"simple harmonic"').lower().replace(".", "").replace("-", " ").split())
    typed = re.sub(r" and equal| and (retardation|deceleration)| motion", "", typed)
    for law, others in _LAWS.items():
        if re.fullmatch(f"{law}|{others}", typed):
            return law
    raise entry.error(f"{quoted(entry.value)} is not a law of motion. {nearest(typed, _LAWS)}")


def _angle(entry: Entry, speed: float) -> float:
    """Of the cam, or the time that it takes."""
    if not (isinstance(entry.value, str) and (time := _TIME.fullmatch(entry.value[:200]))):
        angle = quantities.read(entry, "angle", DEGREES).value
    elif speed:
        number = quantities.read(Entry(time[1], entry.path), "number", NUMBER).value
        angle = speed * number / (1000 if time[2].lower() == "ms" else 1)
    else:
        raise entry.error("a time needs the cam's speed. Give the speed, or an angle.")
    if not _LEAST_ANGLE <= angle <= math.tau:
        raise entry.error(f"this should be from 0.5° to 360° of the cam, and it is {DEGREES.stated(angle)}.")
    return angle


def _angles(motion: Entry, stages: list[Entry], speed: float) -> list[float]:
    """Dwells that are marked "?" share what is left equally. A last dwell need not be stated."""
    angles = [None if one.key == "dwell" and one.unknown else _angle(one, speed) for one in stages]
    left = math.tau - sum(filter(None, angles))
    if abs(left) < 1e-9 and None not in angles:
        return list(filter(None, angles))
    if left < 1e-9 or (None not in angles and stages[-1].key == "dwell"):
        total = DEGREES.stated(math.tau - left)
        cure = "Leave out the last dwell, and it takes the rest." if left > 1e-9 else "Shorten one of them."
        raise motion.error(
            f"the angles add to {total}{' before the dwells' if None in angles else ''}, and a turn is 360°. {cure}"
        )
    return [angle or left / angles.count(None) for angle in angles] if None in angles else [*filter(None, angles), left]


def _ramps(keys: Mapping[str, Entry], law: str, angle: float, speed: float) -> tuple[float, float]:
    for key, own in (("ratio", "uniform acceleration"), ("blend", "uniform velocity")):
        if key in keys and law != own:
            raise keys[key].error(f"this goes with {own}, and the law here is {law}.")
    if law == "uniform acceleration":
        ratio = quantities.read(keys["ratio"], "number", NUMBER).value if "ratio" in keys else 1.0
        if not 0.01 <= ratio <= 100:
            raise keys["ratio"].error('this is the acceleration over the retardation, from 0.01 to 100, such as "2/3".')
        return 1 / (1 + ratio), ratio / (1 + ratio)
    share = _angle(keys["blend"], speed) / angle if "blend" in keys else 0.0
    if share > 0.5:
        raise keys["blend"].error("the two blends overlap. Keep each within half of the stroke's angle.")
    return share, share


def _strokes(table: Entry, own: Mapping[str, Entry], unit: Unit, speed: float) -> tuple[CamStroke, ...]:
    def lift(entry: Entry) -> float:
        value = quantities.read(entry, "angle" if unit is DEGREES else "length", unit).value
        if value < 1e-9:
            raise entry.error("a lift must be more than zero.")
        return value

    motion, stages = table.need(own, "motion", _MOTION), []
    for entry in motion.items(_MOTION, 2, 24):
        keys = entry.table("{ rise = 120 }", (*_KINDS, "lift", "law", "ratio", "blend"))
        if len(kinds := [keys[kind] for kind in _KINDS if kind in keys]) != 1:
            raise entry.error("give one of rise, dwell and return, with the cam's angle, as in { rise = 120 }.")
        if kinds[0].key == "dwell" and len(keys) > 1:
            raise entry.error("a dwell has only its angle, as in { dwell = 60 }.")
        stages.append((entry, keys, kinds[0]))
    strokes: list[CamStroke] = []
    start = level = 0.0
    for index, angle in enumerate(_angles(motion, [stage[2] for stage in stages], speed)):
        stroke = CamStroke(start, angle, (level, level))
        if index < len(stages) and (stage := stages[index])[2].key != "dwell":
            entry, keys, rising = stage[0], stage[1], stage[2].key in _RISES
            if "lift" in keys:
                end = level + lift(keys["lift"]) * (1 if rising else -1)
            else:
                end = lift(table.need(own, "lift", "40")) if rising else 0.0
            end = 0.0 if abs(end) < 1e-12 else end
            if end < 0 or (end - level) * (1 if rising else -1) < 1e-12:
                why = "is already at the top of its lift" if rising else "would go below its lowest place"
                raise entry.error(
                    f"the follower {why}. Start from the lowest place, and give a part stroke its own lift."
                )
            law = _law(
                keys["law"]
                if "law" in keys
                else own["law"]
                if "law" in own
                else entry.need(keys, "law", '"simple harmonic"')
            )
            stroke = CamStroke(start, angle, (level, end), law, _ramps(keys, law, angle, speed))
        strokes.append(stroke)
        start, level = start + angle, stroke.levels[1]
    if level or not any(one.law for one in strokes):
        where = f"ends {unit.stated(level)} from where it began. Add a return" if level else "never moves. Add a rise"
        raise motion.error(f"the follower {where}.")
    return tuple(strokes)
