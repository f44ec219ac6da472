"""The [train], [speeds] and [torques] tables: gears, what meshes with what, and the arms that carry them."""

import re
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from polygon.errors import quoted
from polygon.kernel.words import Unit
from polygon.problem.mesh import FEWEST, MOST
from polygon.problem.text import quantities
from polygon.problem.text.entry import Entry, spelling
from polygon.problem.text.force_units import NEWTON_METRE
from polygon.problem.text.units import RPM

KEYS = ("train", "speeds", "torques")
TABLES = {
    "train": (
        'Each gear\'s teeth, or "?", and the pairs that mesh. Gears on one of the shafts turn together.\n'
        "An arm lists the planets that it carries, and an annulus is internal.",
        "teeth = { A = 20, B = 40 }",
    ),
    "speeds": ('One for each freedom. A gear that is held is "fixed".', 'A = "100 rpm cw"'),
    "torques": ('A torque or a power on one member, and "?" on the output, give the holding torques.', 'A = "1.5 kW"'),
}
_NAME = r"[A-Za-z][A-Za-z0-9']{0,9}|[0-9]{1,2}"
_MEMBERS = 24


class Train(NamedTuple):
    """A member is a gear or an arm. A torque that is None is to be found, and one of the `powers` is given by its
    power."""

    teeth: Mapping[str, int | None]
    internal: frozenset[str]
    meshes: tuple[tuple[str, str], ...]
    shafts: tuple[tuple[str, ...], ...]
    coaxial: tuple[tuple[str, ...], ...]
    arms: Mapping[str, tuple[str, ...]]
    modules: Mapping[str, float]
    speeds: Mapping[str, float]
    torques: Mapping[str, float | None]
    powers: Mapping[str, float]
    speed_unit: Unit
    torque_unit: Unit
    # The members whose torque has no sense and so drives, and whether every speed has its sense.
    driving: frozenset[str]
    sensed: bool


def _names(entry: Entry, known: Sequence[str], what: str) -> tuple[str, ...]:
    """Written as "AB", "A-B" or ["A", "B"]."""
    items = entry.value if isinstance(entry.value, list | tuple) else [entry.value]
    text = " ".join(spelling(str(item)) for item in items[: _MEMBERS + 1])[:400]
    words = re.findall(r"[^\s,\-–]+", text)
    parts = [
        part
        for word in words
        for part in (
            re.findall("[A-Z][0-9']*", word) if word not in known and re.fullmatch("([A-Z][0-9']*)+", word) else [word]
        )
    ]
    names = tuple(entry.point(known, what, name=name) for name in parts)
    if len(set(names)) < len(names):
        raise entry.error(f"{quoted(text)} names one member twice.")
    return names


def _groups(
    keys: Mapping[str, Entry], key: str, known: Sequence[str], what: str, most: int
) -> tuple[tuple[str, ...], ...]:
    found = []
    entries = (
        []
        if key not in keys
        else [keys[key]]
        if isinstance(keys[key].value, str)
        else keys[key].items('["AB", "CD"]', 0, 2 * _MEMBERS)
    )
    for entry in entries:
        if not 2 <= len(names := _names(entry, known, what)) <= most:
            raise entry.error(
                f'name two{" or more" if most > 2 else ""} here, as in "AB". A list of them is written ["AB", "CD"].'
            )
        found.append(names)
    return tuple(found)


def _named(table: Entry, example: str) -> dict[str, Entry]:
    entries = table.table(example)
    for name, entry in entries.items():
        if not re.fullmatch(_NAME, name):
            raise entry.error("name a gear or an arm by up to ten letters and digits, such as A, P1, sun or 2.")
    return entries


def read(tables: Mapping[str, Entry], unit: Unit, notes: list[str]) -> Train:
    table = tables["train"]
    keys = table.table(
        "[train] followed by teeth = { A = 20, B = 40 }",
        ("teeth", "meshes", "internal", "shafts", "coaxial", "arms", "module"),
    )
    counts = _named(table.need(keys, "teeth", "{ A = 20, B = 40 }"), "{ A = 20, B = 40 }")
    teeth, gears = (
        {name: None if one.unknown else one.whole(FEWEST, MOST) for name, one in counts.items()},
        list(counts),
    )
    carriers = _named(keys["arms"], '{ G = ["E", "F"] }') if "arms" in keys else {}
    members = [*gears, *carriers]
    if len(members) > _MEMBERS:
        raise table.error(f"a train may have up to {_MEMBERS} gears and arms.")
    arms = {name: _names(entry, gears, "a gear") for name, entry in carriers.items()}
    for name in [name for name in arms if name in teeth or not arms[name]]:
        raise carriers[name].error(
            "an arm has a name of its own, and carries at least one gear. To fix it to a gear, put both on one of "
            "the shafts."
        )
    table.need(keys, "meshes", '["AB", "BC"]')
    meshes = tuple(
        {frozenset(pair): (pair[0], pair[1]) for pair in _groups(keys, "meshes", gears, "a gear", 2)}.values()
    )
    for name in [name for name in gears if not any(name in pair for pair in meshes)] or ([""] if not gears else []):
        raise keys["meshes"].error(
            f"{name or 'nothing'} meshes with nothing. Add its mesh, or remove it from the teeth."
        )
    internal = frozenset(_names(keys["internal"], gears, "a gear") if "internal" in keys else ())
    shafts, coaxial = (_groups(keys, key, members, "a gear or an arm", _MEMBERS) for key in ("shafts", "coaxial"))
    modules = {}
    if "module" in keys:
        own = (
            keys["module"].table("")
            if isinstance(keys["module"].value, Mapping)
            else dict.fromkeys(gears, keys["module"])
        )
        modules = {
            one.point(gears, "a gear", name=name): quantities.length(one, unit).value for name, one in own.items()
        }
    speeds, speed_unit = _speeds(tables.get("speeds", Entry({}, ("speeds",))), members, notes)
    torques, powers, torque_unit = _torques(tables.get("torques", Entry({}, ("torques",))), members)
    driving = frozenset(name for name in torques if torques[name] and _unsensed(tables["torques"].table("")[name]))
    sensed = not any(speed and _unsensed(tables["speeds"].table("")[name]) for name, speed in speeds.items())
    return Train(
        teeth,
        internal,
        meshes,
        shafts,
        coaxial,
        arms,
        modules,
        speeds,
        torques,
        powers,
        speed_unit,
        torque_unit,
        driving,
        sensed,
    )


def _unsensed(entry: Entry) -> bool:
    quantity = quantities.read(entry, "", None, ("cw", "ccw"))
    return not (quantity.sense or quantity.signed)


def _speeds(table: Entry, members: Sequence[str], notes: list[str]) -> tuple[dict[str, float], Unit]:
    speeds, units = {}, []
    for name, entry in table.table('[speeds] followed by A = "100 rpm cw"').items():
        entry.point(members, "a gear or an arm", name=name)
        if spelling(str(entry.value)).lower().rstrip(".") in ("fixed", "held"):
            speeds[name] = 0.0
        elif not entry.unknown:
            speeds[name] = quantities.turning(entry, "angular velocity", None, notes)
            if speeds[name]:
                units.append(quantities.read(entry, "angular velocity", None, ("cw", "ccw")).unit)
    return speeds, next(iter(units), RPM)


def _torques(table: Entry, members: Sequence[str]) -> tuple[dict[str, float | None], dict[str, float], Unit]:
    torques: dict[str, float | None] = {}
    powers, unit = {}, NEWTON_METRE
    for name, entry in table.table('[torques] followed by A = "1.5 kW"').items():
        entry.point(members, "a gear or an arm", name=name)
        if entry.unknown:
            torques[name] = None
        elif quantities.read(entry, "", None, ("cw", "ccw")).kind == "power":
            powers[name] = quantities.read(entry, "power").value
        else:
            torques[name] = quantities.turning(entry, "torque")
            unit = quantities.read(entry, "torque", None, ("cw", "ccw")).unit if torques[name] else unit
    if torques and not powers and not any(torques.values()):
        raise table.error('give the torque or the power on one member, as in A = "1.5 kW".')
    return torques, powers, unit
