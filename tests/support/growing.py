"""Random mechanisms, grown a group at a time in an assembled pose, as problem tables and for the oracle."""

import cmath
import math
import random
from itertools import count, pairwise

from tests.support.oracle import Machine, Oracle

DYADS = ("rrr", "rrp", "rpr", "prp", "rpp")
INPUTS = ("crank", "ram", "cylinder", "driven_rod", "coupler")


class Grower:
    def __init__(self, seed):
        self.random = random.Random(seed)
        self.machine = Machine()
        self.tables = {"unit": "m", **{t: {} for t in ("fixed", "links", "points", "sliders", "drivers")}}
        names = [f"{letter}{digit}" for letter in "ABCDEFGHKLMNPQRS" for digit in ("", "2", "'", "10", "3")]
        self.names = iter(self.random.sample(names, len(names)))
        self.last = "frame"

    def anywhere(self):
        return complex(self.random.uniform(-1, 1), self.random.uniform(-1, 1))

    def direction(self):
        square = self.random.random() < 0.3
        return cmath.rect(1, self.random.randrange(4) * math.pi / 2 if square else self.random.uniform(0, 7))

    def new(self, place=None):
        name = next(self.names)
        self.machine.at[name] = self.anywhere() if place is None else place
        return name

    def body(self, *, moving=False):
        return self.last if moving else self.random.choice(["frame", *self.machine.bodies])

    def pin(self, body):
        """A point of a known body: an old one, which makes a multiple pin, or a new one."""
        points = self.machine.bodies[body]
        if points and self.random.random() < 0.4:
            return self.random.choice(points)
        name = self.new()
        if body == "frame":
            points.append(name)
            self.tables["fixed"][name] = [self.machine.at[name].real, self.machine.at[name].imag]
        else:
            self.carry(body, name)
        return name

    def two_pins(self):
        first = self.pin(self.body(moving=True))
        return first, next(pin for _ in count() if (pin := self.pin(self.body())) != first)

    def carry(self, link, name):
        at, (first, second) = self.machine.at, self.machine.bodies[link][:2]
        self.machine.bodies[link].append(name)
        if self.random.random() < 0.5:
            side = "left" if ((at[name] - at[first]) / (at[second] - at[first])).imag > 0 else "right"
            entry = {first + name: abs(at[name] - at[first]), name + second: abs(at[name] - at[second]), "side": side}
        else:
            start, other = self.random.sample([first, second], 2)
            angle = math.degrees(cmath.phase((at[name] - at[start]) / (at[other] - at[start])))
            entry = {"from": start, "distance": abs(at[name] - at[start]), "angle": angle}
        self.tables["points"][name] = {"on": link, **entry}

    def link(self, *pins, along=None):
        """A link through these points, which may be its ends or points that it carries."""
        at = self.machine.at
        ends = [pin for pin in pins if pin in self.tables["points"] or self.random.random() < 0.8]
        ends = ends or [self.new()]
        if len(ends) == 1:
            ends.append(self.new(None if along is None else at[ends[0]] + along * self.random.uniform(-1, 1)))
        self.random.shuffle(ends)
        if along is not None and ((at[ends[1]] - at[ends[0]]) / along).real < 0:
            ends.reverse()
        name = self.last = "".join(ends)
        self.machine.bodies[name] = list(ends)
        self.tables["links"][name] = abs(at[ends[1]] - at[ends[0]])
        for pin in pins:
            if pin not in ends:
                self.carry(name, pin)
        return name

    def slide(self, rider, guide, direction=None):
        """Give a point or link a guide on a body, and return the slider's index."""
        at, bodies = self.machine.at, self.machine.bodies
        link = rider if rider in bodies else None
        point = bodies[link][0] if link else rider
        direction = self.direction() if direction is None else direction
        if guide == "frame":
            origin, axis = at[point] + direction * self.random.uniform(-1, 1), 1
            entry = {"through": [origin.real, origin.imag]}
        else:
            through = self.random.choice(bodies[guide])
            axis = at[bodies[guide][1]] - at[bodies[guide][0]]
            if not link and self.random.random() < 0.5:
                direction = (at[point] - at[through]) / abs(at[point] - at[through])
            offset = ((at[point] - at[through]) / direction).imag
            origin, entry = (at[through] + 1j * direction * offset, {"on": guide, "through": through, "offset": offset})
        entry["angle"] = math.degrees(cmath.phase(direction / axis))
        self.tables["sliders"].setdefault(rider, []).append(entry)
        self.machine.sliders.append((rider, link, point, guide, origin, direction))
        return len(self.machine.sliders) - 1

    def rider(self, pin, guide):
        """A block at a pin, or a link through it, that slides on a guide."""
        if self.random.random() < 0.6 and pin not in self.tables["sliders"]:
            return self.slide(pin, guide)
        direction = self.direction()
        return self.slide(self.link(pin, along=direction), guide, direction)

    def drive(self, driven):
        speed, acceleration = self.random.uniform(-3, 3), self.random.choice([0, self.random.uniform(-9, 9)])
        self.machine.drivers.append((driven, speed, acceleration))
        at = self.machine.at
        if isinstance(driven, str):
            first, second = self.machine.bodies[driven][:2]
            unit, entry = "rad", {"angle": math.degrees(cmath.phase(at[second] - at[first]))}
        else:
            driven, _, point, guide, origin, direction = self.machine.sliders[driven]
            unit, entry = "m", {"on": guide, "position": ((at[point] - origin) / direction).real}
        rates = {"speed": f"{speed:+} {unit}/s", "acceleration": f"{acceleration:+} {unit}/s^2"}
        self.tables["drivers"][driven] = entry | rates

    def crank(self):
        self.drive(self.link(self.pin(self.body())))

    def ram(self):
        pin, guide = self.new(), self.body()
        self.drive(self.rider(pin, guide))
        self.link(pin, joint := self.new())
        self.link(joint, self.pin("frame"))

    def cylinder(self):
        (first, second), pin = self.two_pins(), self.new()
        self.drive(self.rider(pin, self.link(first)))
        self.link(pin, second)

    def driven_rod(self):
        (first, second), pin = self.two_pins(), self.new()
        self.drive(self.rider(first, self.link(pin)))
        self.link(pin, second)

    def coupler(self):
        (first, second), ends = self.two_pins(), (self.new(), self.new())
        guide = self.body()
        self.link(first, ends[0])
        self.link(second, ends[1]) if self.random.random() < 0.6 else self.slide(ends[1], guide)
        self.drive(self.link(*ends))

    def rrr(self):
        (first, second), pin = self.two_pins(), self.new()
        self.link(first, pin)
        self.link(pin, second)

    def rrp(self):
        first, guide, pin = self.pin(self.body(moving=True)), self.body(), self.new()
        self.link(first, pin)
        self.rider(pin, guide)

    def rpr(self):
        first, second = self.random.sample(self.two_pins(), 2)
        self.rider(second, self.link(first))

    def prp(self):
        guides, pin = (self.body(moving=True), "frame"), self.new()
        self.rider(pin, guides[0])
        self.slide(pin, guides[1])

    def rpp(self):
        pin, guide, direction = self.pin(self.body(moving=True)), self.body(), self.direction()
        yoke = self.link(along=direction)
        self.slide(yoke, guide, direction)
        self.rider(pin, yoke)

    def leg(self, plate, known):
        """Join a plate to a known body by a link, by a block on that body's guide, or by a block in its own slot."""
        kind = self.random.choice(["link", "link", "guided", "slotted"])
        if kind == "slotted":
            self.slide(self.pin(known), plate)
            return
        self.carry(plate, pin := self.new())
        self.link(self.pin(known), pin) if kind == "link" else self.slide(pin, known)

    def triad(self):
        known = [self.body(moving=True), "frame", self.body()]
        self.link(self.pin(known[0]), pin := self.new())
        plate = self.link(pin)
        for body in known[1:]:
            self.leg(plate, body)
        self.last = plate

    def loop(self):
        """Two plates, each on a known pin, and two links between them."""
        plates = [self.link(pin) for pin in self.two_pins()]
        for _ in range(2):
            pins = self.new(), self.new()
            for plate, pin in zip(plates, pins, strict=True):
                self.carry(plate, pin)
            self.link(*pins)

    def bearing(self, body):
        at, points = self.machine.at, self.machine.bodies[body]
        return 0.0 if body == "frame" else cmath.phase(at[points[1]] - at[points[0]])

    def circles(self, table, first, centre, second, other, rolls):
        at, inside = self.machine.at, self.random.random() < 0.3
        apart, line = cmath.polar(at[other] - at[centre])
        radius = apart * self.random.uniform(0.2, 0.8)
        size = -radius - apart if inside else apart - radius
        entry = {
            "first": {"on": first, "centre": centre, "radius": radius},
            "second": {"on": second, "centre": other, "radius": abs(size)},
            "inside": inside,
        }
        if rolls:
            # Whole turns count, so the line of centres is taken as the docs define it.
            holder = next(
                (body for body, points in self.machine.bodies.items() if {centre, other} <= set(points)), None
            )
            line = (
                self.bearing(holder) + math.remainder(line - self.bearing(holder) - 1e-9, math.tau) + 1e-9
                if holder
                else line
            )
            entry["phase"] = math.degrees(self.bearing(second) - line + radius / size * (self.bearing(first) - line))
        self.tables.setdefault(table, {})[centre + other] = entry
        self.machine.contacts.append((first, centre, radius, second, other, size, rolls))

    def flat(self, table, body, centre, other, rolls):
        at, way, side = self.machine.at, self.direction(), self.random.choice([1, -1])
        radius, through = self.random.uniform(0.1, 0.4), self.pin(other)
        seen = (at[centre] - at[through]) / way
        slant = math.remainder(cmath.phase(way) - self.bearing(other), math.tau)
        entry = {
            "first": {"on": body, "centre": centre, "radius": radius},
            "second": {
                "on": other,
                "through": through,
                "angle": math.degrees(slant),
                "offset": seen.imag - side * radius,
            },
            "side": "left" if side > 0 else "right",
        }
        if rolls:
            entry["phase"] = math.degrees(self.bearing(body) - self.bearing(other) - slant + side * seen.real / radius)
        self.tables.setdefault(table, {})[centre] = entry
        self.machine.contacts.append((body, centre, side * radius, other, way, None, rolls))

    def fresh_pin(self, body):
        if body == "frame":
            return self.pin(body)
        self.carry(body, pin := self.new())
        return pin

    def cam(self):
        cam = self.last
        centre, follower = self.fresh_pin(cam), self.link(self.pin("frame"))
        if self.random.random() < 0.5:
            self.circles("contacts", cam, centre, follower, self.fresh_pin(follower), False)
        else:
            self.flat("contacts", cam, centre, follower, False)

    def slot(self):
        known, first = self.body(), self.fresh_pin(self.last)
        centre = self.fresh_pin(known)
        rod = self.link(first, pin := self.new())
        radius = abs(self.machine.at[pin] - self.machine.at[centre])
        self.tables["sliders"][pin] = {"on": known, "centre": centre, "radius": radius}
        self.machine.contacts.append((rod, pin, 0, known, centre, radius, False))

    def wheel(self):
        """One that rolls on a known body, pushed by a rod at its centre or at its rim."""
        first, track, centre = self.fresh_pin(self.last), self.body(), self.new()
        wheel = self.link(centre)
        self.link(first, centre if self.random.random() < 0.5 else self.fresh_pin(wheel))
        if self.random.random() < 0.5:
            self.flat("rolling", wheel, centre, track, True)
        else:
            self.circles("rolling", wheel, centre, track, self.fresh_pin(track), True)

    def geared(self):
        """A five-bar on the last link, with gears on two links that a third joins."""
        crank, pins = self.last, [self.fresh_pin(self.last), self.new(), self.new(), self.pin("frame")]
        links = [crank, *(self.link(*pair) for pair in pairwise(pins)), "frame"]
        index = self.random.randrange(3)
        self.circles("gears", links[index], pins[index], links[index + 2], pins[index + 1], "held")


def grow(seed, groups=None):
    """Problem tables and the oracle, for a mechanism that is well away from any toggle."""
    for attempt in count():
        grower = Grower(f"{seed}/{attempt}")
        pick = grower.random.choice
        plan = groups or [pick(INPUTS), *(pick(DYADS * 3 + INPUTS) for _ in range(pick([1, 2, 3, 4])))]
        for group in plan:
            getattr(grower, group)()
        tables, machine = grower.tables, grower.machine
        guides = [(slider[0], slider[3]) for slider in machine.sliders]
        if len(set(guides)) < len(guides) or len(tables["drivers"]) < len(machine.drivers):
            continue
        oracle = Oracle(machine)
        if oracle.condition < 2e3:
            moving = {name: z for name, z in machine.at.items() if name not in tables["fixed"]}
            return tables | {"assembly": {name: [z.real, z.imag] for name, z in moving.items()}}, oracle
    raise AssertionError
