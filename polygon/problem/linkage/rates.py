"""The speeds and accelerations under [drivers], each on its member, with its sense."""

import math
import re
from collections.abc import Mapping
from typing import NamedTuple

from polygon.errors import ProblemError, nearest, quoted
from polygon.kernel.words import Unit
from polygon.mechanism.model import FRAME, Driver, Link, PointRates, Slider
from polygon.mechanism.statement import DIRECTIONS, Rate, Sense, as_key
from polygon.problem.linkage.parts import Linkage
from polygon.problem.linkage.position import point_for_link, slider_named, sliders_named
from polygon.problem.text import quantities
from polygon.problem.text.angles import TURNS, direction_word, need_sense, read_angle
from polygon.problem.text.entry import POINT, Entry, spelling, two_points
from polygon.problem.text.quantities import Quantity

_GAINS = {"accelerating": 1, "retarding": -1}
_KINDS = {"speed": "velocity", "acceleration": "acceleration"}
_SIDE = r"(?:vertically |horizontally |to the )?(?:right|left|up|down)(?:wards?)?"
_ON_PAGE = re.compile(rf"(.*?)[\s,]*(?:(towards?|away from)\s+(\S+)|({_SIDE}))\.?", re.IGNORECASE)


class Typed(NamedTuple):
    """A rate as it was typed: angular or linear, with any sense that it has on the page."""

    entry: Entry
    quantity: Quantity
    is_linear: bool
    sense: Sense | None


class RateReader:
    """Reads them entry by entry. A point whose path nothing settles is given a free slider in its direction."""

    def __init__(self, linkage: Linkage, freedoms: int) -> None:
        self.linkage, self.freedoms = linkage, freedoms
        self.speeds: list[Rate] = []
        self.accelerations: list[Rate] = []
        # The unit of length in which a linear speed was first given.
        self.travel: Unit | None = None

    def read(self, entry: Entry, keys: Mapping[str, Entry]) -> None:
        link, sliders = self.linkage.find_link(entry.key), sliders_named(self.linkage, entry.key)
        if not link and not sliders and entry.key not in self.linkage.points:
            if re.fullmatch(POINT, entry.key):
                entry.point(self.linkage.points, "a point of the mechanism", name=entry.key)
            if "distance" in keys and (ends := two_points(entry.key)) and set(ends) <= set(self.linkage.points):
                raise _cylinder(self.linkage, entry, *ends)
            known = [*self.linkage.links, *(slider.name for slider in self.linkage.sliders)]
            raise entry.error(f"{quoted(entry.key)} is neither a link nor a slider. {nearest(entry.key, known)}")
        turns = link is not None and not (sliders and "angle" not in keys)
        if link and turns:
            for key in sorted(keys.keys() & {"position", "on", "direction"}):
                owner = "point" if key == "direction" else "slider"
                raise keys[key].error(f"{link.name} turns, so give its angle. Only a {owner} has {key!r}.")
        typed = {key: self._typed(keys[key], key, turns=turns) for key in _KINDS if key in keys}
        direction = self._direction(keys["direction"]) if "direction" in keys else None
        speed = None
        for key, one in typed.items():
            if link and turns:
                member = self._of_link(entry, keys, link, one)
            else:
                member = self._of_point(entry, keys, one, direction, list(typed.values()))
            rate = self._rate(member, key, one, direction, speed)
            (self.speeds if key == "speed" else self.accelerations).append(rate)
            speed = rate
            if key == "speed" and one.is_linear:
                self.travel = self.travel or one.quantity.base
        if direction and not typed:
            member = self._of_point(entry, keys, None, direction, [])
            self.speeds.append(Rate(member, math.nan, direction, path=keys["direction"].path))

    def _typed(self, entry: Entry, key: str, *, turns: bool) -> Typed:
        """A link's rate is angular unless its unit says otherwise, and any other's is linear."""
        sense, bare = None, entry
        if isinstance(entry.value, str) and (match := _ON_PAGE.fullmatch(spelling(entry.value)[:200])) and match[1]:
            bare = Entry(match[1], entry.path)
            if match[2]:
                point = entry.point(self.linkage.points, "a point of the mechanism", name=match[3])
                sense = Sense("towards" if match[2].lower().startswith("to") else "away from", point=point)
            else:
                sense = Sense("side", DIRECTIONS[direction_word(match[4].split()[-1]) or ""])
        senses = (*TURNS, *_GAINS) if key == "acceleration" else tuple(TURNS)
        kinds = [f"angular {_KINDS[key]}", _KINDS[key]][:: 1 if turns else -1]
        try:
            quantity, kind = quantities.read(bare, kinds[0], None, senses), kinds[0]
        except ProblemError as error:
            try:
                quantity, kind = quantities.read(bare, kinds[1], None, senses), kinds[1]
            except ProblemError:
                raise error from None
        if sense and quantity.sense:
            raise entry.error(f"{quoted(entry.value)} has two senses. Keep one.")
        if sense and kind != _KINDS[key]:
            raise entry.error(f'a turning is cw or ccw, as in "{str(bare.value).strip()} cw".')
        return Typed(entry, quantity, kind == _KINDS[key], sense)

    def _direction(self, entry: Entry) -> Sense:
        angle = read_angle(entry, self.linkage.points)
        if isinstance(angle.datum, str):
            raise entry.error('a dead centre is no direction. Count from horizontal, or from a line such as "AB".')
        if angle.datum:
            need_sense(entry, angle, "".join(angle.datum))
        return Sense("direction", angle.value, datum=angle.datum)

    def _of_link(self, entry: Entry, keys: Mapping[str, Entry], link: Link, typed: Typed) -> Driver:
        member = Driver(link.name, 0.0, 0.0, relative_to=self.base_of(keys, link))
        if not typed.is_linear:
            return member
        ends = [end for end in (link.first, link.second) if end not in self.linkage.fixed]
        pivots = [point for point in link.points if point in self.linkage.fixed]
        if member.relative_to or not pivots or len(ends) != 1:
            points = (
                ""
                if member.relative_to
                else f", or put this on one of its points, as in {as_key(ends[-1])} = {{ {typed.entry.key} = ... }}"
            )
            raise typed.entry.error(
                f"{quoted(typed.entry.value)} is a linear rate, and {link.name} is not a crank with one pin. Give it "
                f"in {'rad/s or rpm' if typed.entry.key == 'speed' else 'rad/s^2'}{points}."
            )
        return member._replace(by_point=PointRates(ends[0], pivots[0]))

    def base_of(self, keys: Mapping[str, Entry], link: Link) -> str | None:
        """The link that another is driven against."""
        if "relative_to" not in keys or spelling(keys["relative_to"].text('"BC"')).lower() == FRAME:
            return None
        if (base := self.linkage.link(keys["relative_to"])) == link:
            raise keys["relative_to"].error(f"{link.name} cannot be driven against itself. Name the other link.")
        return base.name

    def _of_point(
        self, entry: Entry, keys: Mapping[str, Entry], typed: Typed | None, direction: Sense | None, every: list[Typed]
    ) -> Driver:
        linkage, name = self.linkage, entry.key
        sliders = [one for one in sliders_named(linkage, name) if not one.free]
        cranks = [link for link in linkage.links.values() if name in link.points and linkage.fixed.keys() & link.points]
        cranks = [] if name in linkage.fixed else cranks
        if typed and not typed.is_linear:
            if sliders and not cranks:
                quantities.read(typed.entry, _KINDS[typed.entry.key])
            raise point_for_link(linkage, entry, f"has no angular {typed.entry.key}")
        if name in linkage.fixed and not sliders:
            raise point_for_link(linkage, entry, "cannot move, being fixed")
        by_turn = any(one.quantity.sense in TURNS for one in every)
        if sliders and not (by_turn and cranks and "position" not in keys):
            slider = slider_named(linkage, entry, keys)
            if typed and typed.sense and cranks and slider.guide != FRAME and "on" not in keys:
                linkage.notes.append(
                    f"{typed.entry.where} is taken as the sliding of {name} along {slider.guide}. For its rate as the "
                    f"pin of {cranks[0].name}, give the sense as cw or ccw."
                )
            return Driver(slider.name, 0.0, 0.0, slider=slider)
        for key in sorted(keys.keys() & {"on", "relative_to"}):
            raise keys[key].error(f"only a link or a slider is driven against another, and {name} is neither.")
        if cranks:
            pivot = next(point for point in cranks[0].points if point in linkage.fixed)
            return Driver(cranks[0].name, 0.0, 0.0, by_point=PointRates(name, pivot))
        way = direction or next((one.sense for one in every if one.sense or one.quantity.value), None)
        free = next((one for one in linkage.sliders if one.free and one.name == name), None)
        if free is None and way and self.freedoms > 1:
            free = Slider(name, f"block {name}", name, FRAME, (0.0, 0.0), way.angle, free=True)
            linkage.sliders.append(free)
            self.freedoms -= 1
        return Driver(name, 0.0, 0.0, slider=free) if free else Driver("", 0.0, 0.0, by_point=PointRates(name, None))

    def _rate(self, member: Driver, key: str, typed: Typed, direction: Sense | None, speed: Rate | None) -> Rate:
        """`speed` is the same entry's, which says what accelerating means."""
        entry, given, _, sense = typed
        can_turn = member.slider is None and bool(member.name)
        if given.sense in TURNS and not can_turn:
            raise entry.error(
                f"{entry.path[1]} is on no crank, so it does not go {given.sense}. Say right, left, up or down."
            )
        if direction and given.sense not in _GAINS and not (sense and key == "acceleration"):
            sense = direction
        value, turn = (
            given.value * TURNS.get(given.sense or "", 1),
            TURNS.get(given.sense or "", -1 if given.value < 0 else 1),
        )
        if key == "speed" and not sense:
            value, member = turn * abs(given.value), member._replace(sense=turn if can_turn else 1)
        if given.sense in _GAINS:
            value, sense = self._gaining(typed, speed)
        elif given.value and not (sense or given.sense):
            self._without_sense(member, key, typed)
        written = given.unit.stated(abs(given.value))
        return Rate(member, value, sense, written, given.slack, entry.path, given.sense in TURNS)

    def _gaining(self, typed: Typed, speed: Rate | None) -> tuple[float, Sense | None]:
        given = typed.quantity
        if speed is None or speed.sense:
            return given.value, Sense(str(given.sense))
        if given.value and not speed.value and given.sense == "retarding" and not speed.has_sense:
            raise typed.entry.error("a driver at rest cannot be retarding. Give the acceleration a sign, or cw or ccw.")
        return given.value * _GAINS[str(given.sense)] * math.copysign(1, speed.value or speed.member.sense), None

    def _without_sense(self, member: Driver, key: str, typed: Typed) -> None:
        """A slider's rate is along its guide, and a turning is anticlockwise. Any other point has no such default."""
        if not member.name:
            raise typed.entry.error(
                f'say which way it is, as in "{str(typed.entry.value).strip()} right", or add a direction.'
            )
        if member.slider is None and not typed.quantity.signed:
            cure = "Add cw or ccw." if key == "speed" else "Add cw, ccw, accelerating or retarding."
            name = member.by_point.point if member.by_point else member.name
            self.linkage.notes.append(f"The {key} of {name} has no sense, so it is taken as anticlockwise. {cure}")


def _cylinder(linkage: Linkage, entry: Entry, first: str, second: str) -> ProblemError:
    """A distance that changes at a given rate is a cylinder's, which swings about its fixed end if it has one."""
    base, end = (second, first) if second in linkage.fixed else (first, second)
    barrel = base + next(letter for letter in "ZYXWVUTSRQPNMLKJHGFEDCBA" if letter not in linkage.points)
    return entry.error(
        f'a length that changes is a cylinder. Write {as_key(barrel)} = "?" under [links] for its barrel, '
        f'{as_key(end)} = {{ on = "{barrel}" }} under [sliders], and here {as_key(end)} = {{ position = ..., '
        "speed = ... } for its length and the rate at which that grows."
    )
