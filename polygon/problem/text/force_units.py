"""The units of force and mass, and all that are made from them, under the spellings that books use."""

from functools import cache
from itertools import product

from polygon.kernel.words import Unit

GRAVITY = 9.81
_KGF, _POUND = 9.80665, 0.45359237

_FORCES = {
    "n newton newtons": Unit("N", 1.0),
    "kn kilonewton kilonewtons": Unit("kN", 1e3),
    "mn": Unit("MN", 1e6),
    "kgf kgwt kp": Unit("kgf", _KGF),
    "tf tonnef": Unit("tf", 1000 * _KGF),
    "lbf lb lbs pound pounds": Unit("lbf", _POUND * _KGF),
    "kip kips": Unit("kip", 1000 * _POUND * _KGF),
}
_MASSES = {
    "kg kgs kilogram kilograms": Unit("kg", 1.0),
    "g gm gram grams": Unit("g", 1e-3),
    "t tonne tonnes": Unit("t", 1e3),
    "lb lbs lbm pound pounds": Unit("lb", _POUND),
    "oz": Unit("oz", _POUND / 16),
    "slug slugs": Unit("slug", _POUND * _KGF / 0.3048),
}
_ARMS = {
    "m": Unit("m", 1.0),
    "cm": Unit("cm", 0.01),
    "mm": Unit("mm", 1e-3),
    "in": Unit("in", 0.0254),
    "ft": Unit("ft", 0.3048),
}
_PRESSURES = {
    "pa": Unit("Pa", 1.0),
    "kpa": Unit("kPa", 1e3),
    "mpa": Unit("MPa", 1e6),
    "bar bars": Unit("bar", 1e5),
    "atm": Unit("atm", 101325.0),
    "psi": Unit("psi", _POUND * _KGF / 0.0254**2),
}
_POWERS = {
    "w watt watts": Unit("W", 1.0),
    "kw kilowatt kilowatts": Unit("kW", 1e3),
    "hp": Unit("hp", 550 * 0.3048 * _POUND * _KGF),
}
_ENERGIES = {"j joule joules": Unit("J", 1.0), "kj": Unit("kJ", 1e3)}
# Each Cyrillic symbol, and the Latin one that it stands for.
_CYRILLIC = (
    "н=n кн=kn мн=mn кгс=kgf тс=tf кг=kg г=g т=t м=m см=cm мм=mm "
    "па=pa кпа=kpa мпа=mpa бар=bar атм=atm вт=w квт=kw дж=j кдж=kj"
)

NEWTON, KILOGRAM, JOULE, NUMBER = Unit("N", 1.0), Unit("kg", 1.0), Unit("J", 1.0), Unit("", 1.0)
NEWTON_METRE = Unit("N\u00a0m", 1.0)


def times(first: Unit, second: Unit, power: int = 1) -> Unit:
    return Unit(f"{first.symbol}\u00a0{second.symbol}{'²' * (power - 1)}", first.size * second.size**power)


@cache
def spellings(*, cyrillic: bool = False) -> dict[str, dict[str, Unit]]:
    """By kind, and then as typed in lower case with no spaces. A pound is both a force and a mass."""

    def spelt(table: dict[str, Unit]) -> dict[str, Unit]:
        known = {word: unit for words, unit in table.items() for word in words.split()}
        if not cyrillic:
            return known
        pairs = (pair.split("=") for pair in _CYRILLIC.split())
        return {word: known[latin] for word, latin in pairs if latin in known}

    forces, masses = spelt(_FORCES), spelt(_MASSES)
    found = {"force": forces, "mass": masses, "pressure": spelt(_PRESSURES), "torque": spelt(_ENERGIES)}
    found["power"] = spelt(_POWERS)
    found |= {"unbalance": {}, "moment of inertia": {}, "number": {"%": Unit("%", 0.01), "teeth": NUMBER}}
    for (arm, length), joint in product(spelt(_ARMS).items(), ("", "*")):
        for word, force in forces.items():
            found["torque"] |= {word + joint + arm: times(force, length)}
            found["torque"] |= {arm + joint + word: times(force, length)} if arm in ("in", "ft") else {}
            per_area = Unit(f"{force.symbol}/{length.symbol}²", force.size / length.size**2)
            found["pressure"] |= dict.fromkeys((f"{word}/{arm}2", f"{word}/{arm}^2", f"{word}/sq{arm}"), per_area)
        for word, mass in masses.items():
            found["unbalance"][word + joint + arm] = times(mass, length)
            squares = (f"{word}{joint}{arm}2", f"{word}{joint}{arm}^2")
            found["moment of inertia"] |= dict.fromkeys(squares, times(mass, length, 2))
    return found


def torque_unit(force: Unit, length: Unit) -> Unit:
    """Metric torques are in metres, whatever the lengths are in."""
    return times(force, length if length.symbol in ("in", "ft") else _ARMS["m"])
