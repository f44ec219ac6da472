"""The tables of what acts on a mechanism: [loads], [masses] and [engine], with gravity, friction and efficiency."""

import json
import math
from collections.abc import Mapping
from contextlib import suppress
from itertools import pairwise

from polygon.errors import ProblemError, listed, nearest, quoted
from polygon.kernel.words import Unit
from polygon.mechanism.loading import Engine, Load, Loading, Mass, Pressure
from polygon.mechanism.model import FRAME, Mechanism, Slider
from polygon.problem.linkage.parts import Linkage
from polygon.problem.text import force_units, quantities
from polygon.problem.text.angles import read_angle
from polygon.problem.text.entry import Entry, spelling

KEYS = ("loads", "masses", "engine", "gravity", "efficiency")
_WAYS = {"right": 0.0, "up": math.pi / 2, "left": math.pi, "down": 3 * math.pi / 2}
_ENGINE = ("bore", "pressure", "back_pressure", "piston_rod", "mass", "resistance", "piston")


def read_loading(linkage: Linkage, mechanism: Mechanism, length: Unit) -> Loading:
    reader, tables = _LoadReader(linkage, mechanism), linkage.tables
    for entry in linkage.entries("loads", 'S = { force = "2 kN", angle = 180 }').values():
        for one in entry.value if isinstance(entry.value, list) else [entry.value]:
            reader.load(Entry(one, entry.path))
    for entry in linkage.entries("masses", 'BC = { mass = "2 kg", gyration = 80 }').values():
        reader.mass(entry)
    engine = reader.engine(tables["engine"]) if "engine" in tables else None
    usual = force_units.spellings()["force"]["lbf"] if length.symbol in ("in", "ft") else force_units.NEWTON
    force = reader.force or usual
    return Loading(
        force,
        reader.torque or force_units.torque_unit(usual if force.symbol == "kN" else force, length),
        tuple(reader.loads),
        tuple(reader.masses),
        {slider: _friction(entry) for slider, entry in linkage.frictions.items()},
        _gravity(tables["gravity"]) if "gravity" in tables else 0.0,
        _efficiency(tables["efficiency"]) if "efficiency" in tables else 1.0,
        engine,
    )


def _friction(entry: Entry) -> float:
    """A coefficient, or an angle of friction."""
    given = quantities.read(entry, "", force_units.NUMBER)
    coefficient = math.tan(given.value) if given.kind == "angle" and given.value < 1.5 else given.value
    if given.kind not in ("", "angle") or not 0 <= coefficient <= 1.5:
        raise entry.error('give a coefficient from 0 to 1.5, such as 0.1, or an angle of friction, such as "6 deg".')
    return coefficient


def _gravity(entry: Entry) -> float:
    if isinstance(entry.value, bool):
        return force_units.GRAVITY if entry.value else 0.0
    return quantities.positive(entry, "acceleration").value


def _efficiency(entry: Entry) -> float:
    if not 0 < (share := quantities.read(entry, "number", force_units.NUMBER).value) <= 1:
        raise entry.error('an efficiency is more than 0 and at most 1. Write it like 0.85 or "85%".')
    return share


def _mass_or_weight(entry: Entry) -> ProblemError | None:
    """The cure for a mass that is typed as a weight, or a weight that is typed as a mass."""
    is_weight = entry.key == "weight"
    with suppress(ProblemError):
        given = quantities.positive(entry, "mass" if is_weight else "force")
        typed = json.dumps(entry.value, ensure_ascii=False)
        if is_weight:
            return entry.error(f"{typed} is a mass, and a weight is a force. In its place, type mass = {typed}.")
        if entry.path[0] == "engine":
            cure = f'mass = "{given.value / force_units.GRAVITY:.6g} kg"'
        elif entry.key == "mass":
            cure = f"weight = {typed}"
        else:
            key = entry.key if entry.key.isalnum() else quoted(entry.key)
            cure = f"{key} = {{ weight = {typed} }}"
        return entry.error(f"{typed} is a weight, and not a mass. In its place, type {cure}.")
    return None


class _LoadReader:
    def __init__(self, linkage: Linkage, mechanism: Mechanism) -> None:
        self.linkage, self.mechanism = linkage, mechanism
        self.loads, self.masses = list[Load](), list[Mass]()
        # The first units that are typed.
        self.force: Unit | None = None
        self.torque: Unit | None = None

    def body_at(self, entry: Entry, keys: Mapping[str, Entry]) -> tuple[str, str]:
        """A point, and its body: the one named, or its block, or else its last link."""
        carriers = self.mechanism.carriers
        if entry.key not in carriers:
            known = [*carriers, *self.mechanism.links]
            raise entry.error(
                f"{quoted(entry.key)} is not a point or a link of the mechanism. {nearest(entry.key, known)}"
            )
        bodies = [body for body in carriers[entry.key] if body != FRAME]
        if "on" in keys and (name := self.linkage.link(keys["on"]).name) not in bodies:
            raise keys["on"].error(f"{entry.key} is not a point of {name}. Use {listed(bodies, 'or')}.")
        if not bodies or (entry.key in self.mechanism.fixed and entry.path[0] == "loads"):
            raise entry.error(
                f"{entry.key} is fixed, so what is put there goes straight into the frame. Name a moving point."
            )
        return entry.key, name if "on" in keys else max(bodies[::-1], key=lambda body: body not in self.mechanism.links)

    def load(self, entry: Entry) -> None:
        keys = entry.table(
            '{ force = "2 kN", angle = 180 } or { torque = "5 N m cw" }', ("force", "angle", "on", "torque")
        )
        if link := self.linkage.find_link(entry.key):
            for key in sorted(keys.keys() - {"torque"}):
                raise keys[key].error(f"{link.name} is a link, which takes a torque. Put a force at one of its points.")
            given = quantities.read(entry.need(keys, "torque", '"5 N m cw"'), "torque", None, ("cw", "ccw"))
            if given.value and not given.sense and not given.signed:
                self.linkage.notes.append(f"The torque on {link.name} has no sense, so it is taken as anticlockwise.")
            self.torque = self.torque or (given.unit if given.value else None)
            size = -given.value if given.sense == "cw" else given.value
            self.loads.append(Load(link.name, None, size, written=given.unit.stated(abs(size))))
            return
        point, body = self.body_at(entry, keys)
        if "torque" in keys:
            raise keys["torque"].error(f"{point} is a point. Put a torque on a link.")
        given = quantities.read(entry.need(keys, "force", '"2 kN"'), "force")
        way = entry.need(keys, "angle", '180, or "left"')
        angle = _WAYS.get(str(way.value).strip().lower().removesuffix("wards"))
        angle = (read_angle(way).value if angle is None else angle) + (math.pi if given.value < 0 else 0.0)
        self.force = self.force or (given.unit if given.value else None)
        self.loads.append(Load(body, point, abs(given.value), angle, given.unit.stated(abs(given.value))))

    def amount(self, entry: Entry) -> tuple[float, str]:
        """A mass, or the weight of one."""
        try:
            given = quantities.positive(entry, "force" if entry.key == "weight" else "mass")
        except ProblemError as error:
            raise _mass_or_weight(entry) or error from None
        return given.value / (force_units.GRAVITY if entry.key == "weight" else 1), given.unit.stated(given.value)

    def mass(self, entry: Entry) -> None:
        link, known = self.linkage.find_link(entry.key), ["mass", "weight"]
        keys = {"mass": entry}
        if isinstance(entry.value, Mapping):
            keys = entry.table("", [*known, "centre", "center", "inertia", "gyration"] if link else [*known, "on"])
        for pair in (("mass", "weight"), ("inertia", "gyration"), ("centre", "center")):
            if keys.keys() >= set(pair):
                raise entry.error(f"give {listed(pair, 'or')}, and not both.")
        mass, written = self.amount(keys.get("weight") or entry.need(keys, "mass", '"2 kg"'))
        if link is None:
            point, body = self.body_at(entry, keys)
            self.masses.append(Mass(body, mass, point, written=written))
            return
        where, inertia = keys.get("centre") or keys.get("center"), 0.0
        centre: str | float = link.length / 2
        if where and isinstance(where.value, str) and spelling(where.value)[:1].isalpha():
            centre = where.point(link.points, f"a point of {link.name}")
        elif where:
            self.linkage.note_reversal(entry, entry.key, link)
            centre = self.linkage.distance(where)
        if "gyration" in keys:
            inertia = mass * self.linkage.distance(keys["gyration"]) ** 2
        elif "inertia" in keys:
            inertia = quantities.positive(keys["inertia"], "moment of inertia").value
        elif not any(slider.rider == link.name and slider.guide == FRAME for slider in self.mechanism.sliders):
            self.linkage.notes.append(
                f"{link.name} has no inertia or gyration, so all its mass is taken to be at its centre."
            )
        self.masses.append(Mass(link.name, mass, centre, inertia, written))

    def engine(self, entry: Entry) -> Engine:
        keys = entry.table('[engine] followed by bore = 500 and pressure = "0.35 MPa"', _ENGINE)
        piston = self.piston(entry, keys)
        bore = quantities.length(entry.need(keys, "bore", "500"), self.linkage.unit).value
        rod = quantities.length(keys["piston_rod"], self.linkage.unit).value if "piston_rod" in keys else 0.0
        if rod >= bore:
            raise keys["piston_rod"].error("the piston rod must be thinner than the bore.")
        if "mass" in keys:
            mass, written = self.amount(keys["mass"])
            self.masses.append(Mass(piston.rider, mass, piston.point, written=written))
        front = self.pressure(entry.need(keys, "pressure", '"0.35 MPa"'))
        back = self.pressure(keys["back_pressure"]) if "back_pressure" in keys else None
        resistance = quantities.positive(keys["resistance"], "force").value if "resistance" in keys else 0.0
        return Engine(piston, bore, front, back, rod, resistance)

    def piston(self, entry: Entry, keys: Mapping[str, Entry]) -> Slider:
        pistons = {slider.name: slider for slider in self.mechanism.sliders if slider.guide == FRAME}
        if not pistons or not any(driver.is_crank for driver in self.mechanism.drivers[:1]):
            raise entry.error("an engine needs a crank as its driver, and a piston on a fixed guide under [sliders].")
        if len(pistons) == 1 and "piston" not in keys:
            return next(iter(pistons.values()))
        return pistons[
            entry.need(keys, "piston", quoted(next(iter(pistons)))).point(pistons, "a slider on a fixed guide")
        ]

    def pressure(self, entry: Entry) -> Pressure:
        """One value, or pairs of an angle and a value for one turn or two."""
        if not isinstance(entry.value, list):
            given = quantities.read(entry, "pressure")
            return Pressure((0.0,), (given.value,), given.unit, math.tau)
        if not 2 <= len(entry.value) <= 2000 or not all(isinstance(row, list) and len(row) == 2 for row in entry.value):
            raise entry.error('a table of pressures is a list of pairs, as in [[0, "30 bar"], [90, "8 bar"]].')
        if not isinstance(self.mechanism.drivers[0].datum, str):
            raise entry.error('its angles count from a dead centre, so give the crank\'s angle like "60 deg from IDC".')
        angles = tuple(self.linkage.angle(Entry(row[0], entry.path)) for row in entry.value)
        values = [quantities.read(Entry(row[1], entry.path), "pressure") for row in entry.value]
        if angles[0] < 0 or angles[-1] > 2 * math.tau + 1e-9 or any(b <= a for a, b in pairwise(angles)):
            raise entry.error("the angles must rise, from 0 up to 360, or up to 720 for four strokes.")
        unit = max(values, key=lambda one: abs(one.value)).unit
        return Pressure(
            angles, tuple(one.value for one in values), unit, 2 * math.tau if angles[-1] > math.tau + 1e-9 else math.tau
        )
