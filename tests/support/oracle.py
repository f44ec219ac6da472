"""An independent solver: body coordinates, constraint equations and their time derivatives.

It shares nothing with the product. A machine is given in one assembled pose, so each body's own
coordinates are the frame's at that instant, and every body starts at (0, 0, 0).
"""

import math
from dataclasses import dataclass, field

import numpy as np


@dataclass
class Jet:
    """A value with its first and second time derivatives."""

    x: complex
    v: complex = 0
    a: complex = 0

    def __add__(self, other):
        return Jet(self.x + other.x, self.v + other.v, self.a + other.a)

    def __sub__(self, other):
        return Jet(self.x - other.x, self.v - other.v, self.a - other.a)

    def __mul__(self, other):
        return Jet(
            self.x * other.x,
            self.v * other.x + self.x * other.v,
            self.a * other.x + 2 * self.v * other.v + self.x * other.a,
        )

    def each(self, function):
        return Jet(function(self.x), function(self.v), function(self.a))

    def rotation(self):
        turn = complex(math.cos(self.x), math.sin(self.x))
        return Jet(turn, 1j * self.v * turn, (1j * self.a - self.v**2) * turn)

    @property
    def real(self):
        return self.each(lambda z: z.real)

    @property
    def imag(self):
        return self.each(lambda z: z.imag)


@dataclass
class Machine:
    """Places are complex numbers, in metres."""

    at: dict = field(default_factory=dict)
    bodies: dict = field(default_factory=lambda: {"frame": []})
    # (name, rider link or None for a block, point, guide body, a point of the guide, its direction)
    sliders: list = field(default_factory=list)
    # A link's name or a slider's index, with the speed and acceleration.
    drivers: list = field(default_factory=list)
    # (body, centre, radius, other body, its centre or a flat's direction, its radius: negative inside, rolls)
    contacts: list = field(default_factory=list)


class Oracle:
    def __init__(self, machine):
        self.machine = machine
        self.links = [body for body in machine.bodies if body != "frame"]
        on_links = {point for points in machine.bodies.values() for point in points}
        self.loose = [point for point in machine.at if point not in on_links]
        size = 3 * len(self.links) + 2 * len(self.loose)
        zero = np.zeros(size)
        still = self.rates(zero, zero).T[1]
        self.jacobian = np.array([self.rates(column, zero).T[1] - still for column in np.eye(size)]).T
        self.condition = np.linalg.cond(self.jacobian)
        if self.condition < 1e9:
            speeds = np.linalg.solve(self.jacobian, -still)
            self.rates(speeds, np.linalg.solve(self.jacobian, -self.rates(speeds, zero).T[2]))

    def rates(self, speeds, accelerations):
        self.q = [Jet(0.0, v, a) for v, a in zip(speeds, accelerations, strict=True)]
        return np.array([(jet.x, jet.v, jet.a) for jet in self.constraints()], dtype=float)

    def angle(self, body):
        return Jet(0.0) if body == "frame" else self.q[3 * self.links.index(body) + 2]

    def carried(self, body, place):
        if body == "frame":
            return Jet(place)
        x, y, angle = self.q[3 * self.links.index(body) :][:3]
        return x + y * Jet(1j) + angle.rotation() * Jet(place)

    def point(self, name):
        if name in self.loose:
            x, y = self.q[3 * len(self.links) + 2 * self.loose.index(name) :][:2]
            return x + y * Jet(1j) + Jet(self.machine.at[name])
        body = next(body for body, points in self.machine.bodies.items() if name in points)
        return self.carried(body, self.machine.at[name])

    def seen_from(self, body, name, origin=0j, direction=1):
        """A point in a body's own axes."""
        back = (self.angle(body).rotation() * Jet(direction)).each(np.conj)
        return (self.point(name) - self.carried(body, origin)) * back

    def travel(self, slider):
        _, _, point, guide, origin, direction = slider
        return self.seen_from(guide, point, origin, direction)

    def constraints(self):
        machine = self.machine
        for name, place in machine.at.items():
            for body in [body for body, points in machine.bodies.items() if name in points][1:]:
                gap = self.carried(body, place) - self.point(name)
                yield from (gap.real, gap.imag)
        for slider in machine.sliders:
            yield self.travel(slider).imag
            if slider[1]:
                yield self.angle(slider[1]) - self.angle(slider[3])
        for body, centre, radius, other, second, size, rolls in machine.contacts:
            if isinstance(second, str):
                z = self.point(second) - self.point(centre)
                log = Jet(0j, z.v / z.x, z.a / z.x - (z.v / z.x) ** 2)
                gap = log.real
                slip = (self.angle(body) - log.imag) * Jet(radius) + (self.angle(other) - log.imag) * Jet(size)
            else:
                seen = self.seen_from(other, centre, machine.at[centre], second)
                gap, slip = seen.imag, seen.real + (self.angle(body) - self.angle(other)) * Jet(radius)
            yield from {True: [gap, slip], False: [gap], "held": [slip]}[rolls]
        for driven, speed, acceleration in machine.drivers:
            motion = self.angle(driven) if driven in self.links else self.travel(machine.sliders[driven]).real
            yield motion - Jet(0.0, speed, acceleration)

    def answers(self):
        def pair(z):
            return [z.real, z.imag]

        points, links, sliders = {}, {}, []
        for name in self.machine.at:
            jet = self.point(name)
            points[name] = {"position": pair(jet.x), "velocity": pair(jet.v), "acceleration": pair(jet.a)}
        for name in self.links:
            first, second = (self.machine.at[end] for end in self.machine.bodies[name][:2])
            jet = self.angle(name)
            links[name] = {"angle": np.angle(second - first) % math.tau, "omega": jet.v, "alpha": jet.a}
        for slider in self.machine.sliders:
            jet = self.travel(slider).real
            coriolis = 2j * self.angle(slider[3]).v * jet.v * slider[5]
            rates = {"position": jet.x, "velocity": jet.v, "acceleration": jet.a, "coriolis": pair(coriolis)}
            sliders.append({"name": slider[0], "on": slider[3], **rates})
        return {"points": points, "links": links, "sliders": sliders}
