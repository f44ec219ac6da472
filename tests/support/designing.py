"""Random mechanisms with the geometry that people design: parallel and square guides, equal links, and symmetry."""

import cmath
import math
from contextlib import suppress
from itertools import combinations, count

from tests.support.growing import DYADS, Grower
from tests.support.oracle import Oracle


class Designer(Grower):
    """Its points lie on a coarse grid, and its guides along that grid or its diagonals."""

    def anywhere(self):
        free = [complex(x, y) / 4 for x in range(-3, 4) for y in range(-3, 4)]
        return self.random.choice([place for place in free if place not in self.machine.at.values()])

    def direction(self):
        return self.random.choice([1, 1j, -1, -1j] * 3 + [cmath.rect(1, math.pi / 4), cmath.rect(1, -math.pi / 4)])

    def plate(self, *places):
        pins = [self.new(place) for place in places]
        plate = self.link(*pins[:2])
        for pin in pins[2:]:
            self.carry(plate, pin)
        return plate, pins

    def parallel_legs(self):
        """A plate on two equal and parallel links, and a third leg."""
        base, shift = self.body(moving=True), self.anywhere()
        feet = [self.fresh_pin(base), self.fresh_pin(base)]
        plate, pins = self.plate(*(self.machine.at[foot] + shift for foot in feet))
        for foot, pin in zip(feet, pins, strict=True):
            self.link(foot, pin)
        self.leg(plate, "frame")

    def parallel_guides(self):
        """A plate with blocks in two parallel guides, and a link to the mechanism."""
        known, way = self.fresh_pin(self.last), self.direction()
        _, pins = self.plate(self.anywhere(), self.anywhere(), self.anywhere())
        for pin in pins[:2]:
            self.slide(pin, "frame", way)
        self.link(known, pins[2])

    def mirrored(self):
        """A plate on two links that are each other's mirror images, and a link to the mechanism."""
        known, foot, top = self.fresh_pin(self.last), self.anywhere(), self.anywhere()
        _, pins = self.plate(top, -top.conjugate(), 1j * self.anywhere().imag)
        for place, pin in zip((foot, -foot.conjugate()), pins, strict=False):
            name = self.new(place)
            self.machine.bodies["frame"].append(name)
            self.tables["fixed"][name] = [place.real, place.imag]
            self.link(name, pin)
        self.link(known, pins[2])


GROUPS = ("parallel_legs", "parallel_guides", "mirrored", "triad", "loop", *DYADS)


def design(seed, group):
    """Problem tables and the oracle. The pose may well be at a toggle, as the oracle's condition shows."""
    for attempt in count():
        designer = Designer(f"{seed}/{attempt}")
        with suppress(ZeroDivisionError):
            designer.crank()
            getattr(designer, group)()
            tables, machine = designer.tables, designer.machine
            guides = [(slider[0], slider[3]) for slider in machine.sliders]
            if (
                len(set(guides)) == len(guides)
                and min(abs(a - b) for a, b in combinations(machine.at.values(), 2)) > 0.02
            ):
                moving = {name: z for name, z in machine.at.items() if name not in tables["fixed"]}
                return tables | {"assembly": {name: [z.real, z.imag] for name, z in moving.items()}}, Oracle(machine)
    raise AssertionError
