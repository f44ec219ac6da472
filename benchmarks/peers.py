"""The same mechanisms in other Python libraries. Each function gives positions, velocities and accelerations of
the points that it names, as arrays of shape (N, 2), in SI units."""

import contextlib
import io
import math

import numpy as np

from polygon.mechanism.planner import plan
from polygon.mechanism.stages import PinDyad, PinnedPart


def pylinkage(problem, start, positions):
    """Any chain of pinned dyads, built from a problem and its points' first places. Returns the work to time."""
    from pylinkage.actuators import Crank
    from pylinkage.components import Ground
    from pylinkage.dyads import FixedDyad, RRRDyad
    from pylinkage.simulation import Linkage

    mechanism, (driver,) = problem.mechanism, problem.mechanism.drivers
    at = {name: complex(*place) for name, place in start.items()}
    parts = {name: Ground(*place, name=name) for name, place in mechanism.fixed.items()}
    ends, step = dict(parts), math.copysign(math.tau / positions, driver.speed)
    for stage in plan(mechanism).stages:
        if isinstance(stage, PinnedPart):
            link = mechanism.links[driver.name]
            crank = Crank(ends[link.first], link.length, angular_velocity=step, initial_angle=driver.place - step)
            parts[link.second], ends[link.second] = crank, crank.output
            continue
        assert isinstance(stage, PinDyad)
        point, pivots = stage.point, (stage.first.pivot, stage.second.pivot)
        lengths = (abs(at[point] - at[pivot]) for pivot in pivots)
        parts[point] = ends[point] = RRRDyad(*map(ends.get, pivots), *lengths, x=at[point].real, y=at[point].imag)
        for hold in (stage.first, stage.second):
            for name in [name for name in hold.part.points if name not in parts]:
                local = (at[name] - at[hold.pivot]) / (at[point] - at[hold.pivot])
                length = abs(at[name] - at[hold.pivot])
                parts[name] = ends[name] = FixedDyad(ends[hold.pivot], ends[point], length, np.angle(local))
    linkage = Linkage(list(parts.values()))
    linkage.set_input_velocity(crank, omega=driver.speed, alpha=driver.acceleration)
    linkage.compile()

    def run():
        found = linkage.step_fast_with_kinematics(iterations=positions)
        return {name: [values[:, index] for values in found] for index, name in enumerate(parts)}

    return run


def kinepy(lengths, speed, positions):
    """A four-bar. Its rates are differences of its positions."""
    from kinepy import System, units

    crank, coupler, rocker, frame = lengths
    units.set_unit_system(units.SI)
    with contextlib.redirect_stdout(io.StringIO()):
        system = System()
        first, second, third = (system.add_solid() for _ in range(3))
        driven = system.add_revolute(system.ground, first)
        system.add_revolute(first, second, (crank, 0))
        system.add_revolute(second, third, (coupler, 0), (rocker, 0))
        system.add_revolute(system.ground, third, (frame, 0))
        system.pilot(driven)
        system.compile()
    angles, tick = np.arange(positions) * math.tau / positions, math.tau / positions / speed

    def run():
        system.solve_kinematics(angles)
        place = np.array(third.get_point((rocker, 0))).T
        ahead, behind = np.roll(place, -1, 0), np.roll(place, 1, 0)
        return {"C": [place, (ahead - behind) / (2 * tick), (ahead - 2 * place + behind) / tick**2]}

    if run()["C"][0][0, 1] < 0:
        system.change_signs([-1])
    return run


def mechanism(lengths, speed, positions):
    """A four-bar, by its loop equation."""
    from mechanism import Mechanism, Vector, get_joints

    def run():
        a, b, c, d = get_joints("A B C D")
        crank, coupler = Vector((a, b), r=lengths[0]), Vector((b, c), r=lengths[1])
        rocker, frame = Vector((d, c), r=lengths[2]), Vector((a, d), r=lengths[3], theta=0, style="ground")
        angles = np.arange(positions) * math.tau / positions
        Mechanism(
            vectors=(crank, coupler, rocker, frame),
            origin=a,
            loops=lambda x, given: crank(given) + coupler(x[0]) - frame() - rocker(x[1]),
            pos=angles,
            vel=np.full(positions, speed),
            acc=np.zeros(positions),
            guess=(np.array([0.9, 1.9]), np.ones(2), np.ones(2)),
        ).iterate()
        pairs = (c.x_positions, c.y_positions), (c.x_velocities, c.y_velocities), (c.x_accelerations, c.y_accelerations)
        return {"C": [np.array(pair).T for pair in pairs]}

    return run
