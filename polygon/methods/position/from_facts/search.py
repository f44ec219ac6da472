"""Every position that fits some facts, by a beam search over the choices, and which of them the hints mean."""

import math
from collections.abc import Iterator, Mapping, Sequence
from itertools import combinations
from typing import NamedTuple

from polygon.kernel import Point
from polygon.mechanism.model import FRAME, Hint, Mechanism
from polygon.mechanism.statement import as_key
from polygon.methods.position.assembly import SAME_PLACE, Assembler, Way, hint_misfit, hint_word
from polygon.problem.text.units import Units

# How many partial positions are kept after each choice, and how many others a note lists.
_BEAM, _LISTED = 32, 5


class Position(NamedTuple):
    """The way taken at each choice so far, the points that those place, and the dimensions that they find."""

    ways: tuple[Way, ...]
    at: dict[str, complex]
    found: dict[str, float]


def positions(assembler: Assembler) -> list[Position]:
    """The likeliest first. A hint is binding: the ways that it rules out are not tried again if the others fail."""
    space, mechanism = assembler.space, assembler.mechanism
    beam = [first] if (first := _taken(assembler, Position((), {}, {}), ())) else []
    for level, choice in enumerate(assembler.choices, 1):
        families = []
        for parent in beam:
            for earlier, way in enumerate(parent.ways, 1):
                assembler.take(earlier, way)
            options: list[Way] = assembler.closings(level) if choice.misfit else [(1,), (-1,)]
            families.append([child for way in options if (child := _taken(assembler, parent, (way,)))])
        hints = {name: mechanism.hints[name] for name in assembler.points[level] if name in mechanism.hints}
        beam = sorted(_hinted(families, hints, space.size), key=lambda one: _likelihood(one, mechanism))[:_BEAM]
    return distinct(beam, space.size)


def distinct(found: Sequence[Position], size: float) -> list[Position]:
    kept: list[Position] = []
    for one in found:
        if all(_differing(one, other, size) for other in kept):
            kept.append(one)
    return kept


def _taken(assembler: Assembler, parent: Position, way: tuple[Way, ...]) -> Position | None:
    """The position with one more choice made, unless loci then miss or a length comes out backwards."""
    space, reading, ways = assembler.space, assembler.reading, parent.ways + way
    level = len(ways)
    if not (assembler.take(level, ways[-1]) if ways else assembler.meets(0, {})):
        return None
    conditions = [move for move in space.conditions if assembler.levels[move.index] == level]
    if not all(reading[move] > SAME_PLACE * space.size for move in conditions):
        return None
    at = {name: complex(*reading[space.at[name]]) for name in assembler.points[level]}
    found = {name: reading[move] for name, move in space.found.items() if assembler.levels[move.index] == level}
    return Position(ways, parent.at | at, parent.found | found)


def _misfit(position: Position, hints: Mapping[str, Hint]) -> float:
    return sum(hint_misfit(hint, Point(position.at[name].real, position.at[name].imag)) for name, hint in hints.items())


def _hinted(families: list[list[Position]], hints: Mapping[str, Hint], size: float) -> Iterator[Position]:
    """Those with the most points on the sides that words name, and of each family the nearest to all the hints."""
    every = [one for family in families for one in family]
    obeyed = [0] * len(every)
    for name, hint in hints.items() if every else ():
        misfits = [_misfit(one, {name: hint}) for one in every]
        middle = (min(misfits) + max(misfits)) / 2 + SAME_PLACE * size
        if isinstance(hint, str):
            obeyed = [count + 1 if own < middle else count for count, own in zip(obeyed, misfits, strict=True)]
    best = [one.ways for one, count in zip(every, obeyed, strict=True) if count == max(obeyed)]
    for family in families:
        misfits = [_misfit(one, hints) if one.ways in best else math.inf for one in family]
        yield from (one for one, own in zip(family, misfits, strict=True) if own < min(misfits) + SAME_PLACE * size)


def _likelihood(position: Position, mechanism: Mechanism) -> tuple[float, ...]:
    """As a book would draw it: near any hinted coordinates, sliders on their links, no links crossed, up and right."""
    at, step = position.at, SAME_PLACE * mechanism.size
    bars = [(at[link.first], at[link.second]) for link in mechanism.links.values() if at.keys() >= set(link.ends)]
    bars += combinations([at[name] for name in mechanism.fixed if name in at][:3], 2)
    behind = 0
    for slider in mechanism.sliders:
        link = mechanism.links.get(slider.guide)
        if slider.guide != FRAME and link and at.keys() >= {link.first, link.second, slider.point}:
            pivot = link.second if len(mechanism.carriers[link.first]) < 2 else link.first
            if ((at[slider.point] - at[pivot]) * (at[link.other(pivot)] - at[pivot]).conjugate()).real < 0:
                behind += 1
    crossings = sum(_cross(one, other) for one, other in combinations(bars, 2))
    places = (-round(part / step) for place in at.values() for part in (place.imag, place.real))
    return round(_astray(position, mechanism) / step), behind, crossings, *places


def _astray(position: Position, mechanism: Mechanism) -> float:
    spots = {name: hint for name, hint in mechanism.hints.items() if not isinstance(hint, str) and name in position.at}
    return _misfit(position, spots)


def _cross(one: tuple[complex, complex], other: tuple[complex, complex]) -> bool:
    def straddles(line: tuple[complex, complex], ends: tuple[complex, complex]) -> bool:
        first, second = (((end - line[0]) * (line[1] - line[0]).conjugate()).imag for end in ends)
        return first * second < -1e-12 * abs(line[1] - line[0]) ** 4

    return straddles(one, other) and straddles(other, one)


def _differing(one: Position, other: Position, size: float) -> list[str]:
    return [name for name, place in one.at.items() if abs(place - other.at[name]) > SAME_PLACE * size]


def other_positions(found: Sequence[Position], mechanism: Mechanism, units: Units) -> list[str]:
    """A note of those after the first that the hints leave as good, with the hints that would choose each."""
    taken, size = found[0], mechanism.size
    others = [one for one in found[1:] if _astray(one, mechanism) < _astray(taken, mechanism) + SAME_PLACE * size]
    if not others:
        return []

    def hint(position: Position, name: str) -> str:
        x, y = (f"{round(part / size, 9) * size / units.length.size + 0.0:.4g}" for part in _parts(position.at[name]))
        return f"{as_key(name)} = [{x}, {y}]"

    lines = []
    for other in others[:_LISTED]:
        names = _differing(taken, other, size)
        alone = [
            name for name in names if all(name in _differing(other, one, size) for one in found if one is not other)
        ]
        if len(found) == 2 and names[0] not in mechanism.hints:
            lines.append(f'{as_key(names[0])} = "{hint_word(other.at[names[0]] - taken.at[names[0]])}"')
        else:
            lines.append(" and ".join(hint(other, name) for name in alone[:1] or names))
    which = "the other" if len(others) == 1 else "another"
    return [
        f"The facts fit {len(others) + 1} positions, and no hint chooses. For {which}, put {', or '.join(lines)} "
        "under [assembly]."
    ]


def _parts(place: complex) -> tuple[float, float]:
    return place.real, place.imag
