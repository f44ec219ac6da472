"""A random mechanism stated another way: other facts of position, an unknown dimension, and rates on other members."""

import cmath
import copy
import math
import random
from dataclasses import replace

from tests.support.oracle import Oracle

NUDGE = 1e-6


def places(answers):
    return {name: complex(*point["position"]) for name, point in answers["points"].items()}


class Reworder:
    """`solve` gives the answers of plain tables. It only serves to tell which facts fix which dimensions."""

    def __init__(self, tables, oracle, seed, solve):
        self.random, self.plain, self.solve = random.Random(seed), tables, solve
        self.tables, self.oracle, self.machine = copy.deepcopy(tables), oracle, oracle.machine
        self.answers = oracle.answers()
        first = self.machine.drivers[0][0]
        self.first = first if isinstance(first, str) else self.machine.sliders[first][0]
        del self.tables["drivers"][self.first]

    def members(self):
        """Those that could drive in place of the first driver, well away from a toggle."""
        found = []
        for member in [*self.oracle.links, *range(len(self.machine.sliders))]:
            name = member if isinstance(member, str) else self.machine.sliders[member][0]
            other = replace(self.machine, drivers=[(member, 1, 0), *self.machine.drivers[1:]])
            if name not in self.tables["drivers"] and Oracle(other).condition < 2e3:
                found.append(member)
        return self.random.sample(found, len(found))

    def place_of(self, member):
        """A fact, and the function that measures it in any answers."""
        if isinstance(member, str):
            return member, "angle", {}, lambda answers: math.remainder(answers["links"][member]["angle"], math.tau)
        name, guide = self.machine.sliders[member][0], self.machine.sliders[member][3]

        def position(answers):
            return next(one["position"] for one in answers["sliders"] if (one["name"], one["on"]) == (name, guide))

        return name, "position", {"on": guide}, position

    def any_fact(self):
        a, b, c = self.random.sample(list(self.machine.at), 3) if len(self.machine.at) > 2 else [None] * 3
        moving = self.random.choice([name for name in self.machine.at if name not in self.plain["fixed"]])
        facts = [self.place_of(self.random.choice([*self.oracle.links, *range(len(self.machine.sliders))]))] * 2
        facts += [
            (moving, axis, {}, lambda own, k=k: own["points"][moving]["position"][k]) for k, axis in enumerate("xy")
        ]
        if a and not any({a, b} <= set(points) for points in self.machine.bodies.values()):
            facts.append((a + b, "distance", {}, lambda own: abs(places(own)[a] - places(own)[b])))
            facts.append((a + b, "angle", {}, lambda own: cmath.phase(places(own)[b] - places(own)[a])))

            def corner(own):
                at = places(own)
                return abs(cmath.phase((at[c] - at[b]) / (at[a] - at[b])))

            facts.append((a + b + c, "angle", {}, corner))
        return self.random.choice(facts)

    def state(self, fact):
        name, kind, more, measure = fact
        value = measure(self.answers)
        entry = self.tables.setdefault("position", {}).setdefault(name, {})
        entry |= {kind: math.degrees(value) if kind == "angle" else value, **more}

    def give(self, member, key):
        name, _, more, _ = self.place_of(member)
        if isinstance(member, str):
            value, unit = self.answers["links"][member]["omega" if key == "speed" else "alpha"], "rad"
            more = {"angle": "?"} if member in self.tables["sliders"] else {}
        else:
            value, unit = self.answers["sliders"][member]["velocity" if key == "speed" else key], "m"
        entry = self.tables["drivers"].setdefault(name, {})
        entry |= {key: f"{round(value, 14) * (abs(value) > 1e-11):+} {unit}/s{'^2' * (key != 'speed')}", **more}

    def dimensions(self):
        tables = self.plain
        paths = [("links", name) for name in tables["links"]]
        paths += [("fixed", name, axis) for name in tables["fixed"] for axis in (0, 1)]
        paths += [
            ("points", name, key)
            for name, own in tables["points"].items()
            for key in own
            if key not in ("on", "from", "side")
        ]
        for name, guides in tables["sliders"].items():
            # A guide whose angle is found is taken to point towards its slider.
            ahead = all(one["position"] > 0.05 for one in self.answers["sliders"] if one["name"] == name)
            for index, guide in enumerate(guides if isinstance(guides, list) else ()):
                paths += [("sliders", name, index, key) for key in ("angle", "offset")[not ahead :] if key in guide]
                paths += [("sliders", name, index, "through", axis) for axis in (0, 1) if "on" not in guide]
        return self.random.sample(paths, len(paths))

    def slopes(self, path, facts):
        """How fast some facts change with one number of the plain problem."""
        tables = copy.deepcopy(self.plain)
        table = entry_at(tables, path)
        table[path[-1]] += NUDGE * (57.3 if path[-1] == "angle" else 1)
        moved = self.solve(tables)
        return [math.remainder(fact[3](moved) - fact[3](self.answers), math.tau) / NUDGE for fact in facts]

    def hide_a_dimension(self, place):
        """Put a question mark for one, and add a fact that settles it well together with the first."""
        own = "angle" if "angle" in self.plain["drivers"][self.first] else "position"
        for path in self.dimensions()[:12]:
            fact = self.any_fact()
            if fact[0] == place[0] or (fact[0] in self.tables["drivers"] and fact[1] in ("angle", "position")):
                continue
            (a, b), (c, d) = (self.slopes(one, (place, fact)) for one in (path, ("drivers", self.first, own)))
            if abs(a * d - b * c) > 0.1 * max(1, abs(a), abs(b), abs(c), abs(d)):
                entry_at(self.tables, path)[path[-1]] = "?"
                self.state(fact)
                if path[0] == "fixed":
                    self.tables["assembly"][path[1]] = self.plain["fixed"][path[1]]
                return True
        return False


def entry_at(tables, path):
    for key in path[:-1]:
        tables = tables[key]
    return tables


def reworded(tables, oracle, seed, solve):
    """The place on one member, the speed on a second and the acceleration on a third, as far as it has so many."""
    reworder = Reworder(tables, oracle, seed, solve)
    members = list({reworder.place_of(member)[0]: member for member in reworder.members()}.values())
    place, speed, acceleration = (members * 3)[:3]
    reworder.state(reworder.place_of(place))
    hidden = reworder.hide_a_dimension(reworder.place_of(place))
    reworder.give(speed, "speed")
    reworder.give(acceleration, "acceleration")
    return reworder.tables, hidden
