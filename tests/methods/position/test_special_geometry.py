"""The geometry that people design: equal, parallel, square and symmetric. A failure is a refusal, never a number."""

import cmath
import math
import random
from itertools import count

import numpy as np
import pytest

import polygon
from polygon import PolygonError
from tests.support.designing import GROUPS, design
from tests.support.files import DATA, assert_agree, narration
from tests.support.growing import Grower
from tests.support.oracle import Oracle
from tests.support.sweeps import quick


def vectors(answers, key):
    return {name: complex(*point[key]) for name, point in answers["points"].items()}


@quick(10)
@pytest.mark.parametrize("group", GROUPS)
@pytest.mark.parametrize("seed", range(20))
def test_a_designed_mechanism_has_the_oracles_answers_or_is_at_a_toggle(solve, group, seed):
    tables, oracle = design(seed, group)
    if oracle.condition < 2e3:
        assert_agree(solve(tables).answers(), oracle.answers(), alpha=1)
        return
    try:
        answers = solve(tables).answers()
    except PolygonError:
        assert oracle.condition > 1e9
        return
    # A bar that lies square between two guides is singular to the oracle, and yet moves in just one way.
    at, velocity = vectors(answers, "position"), vectors(answers, "velocity")
    assert at == pytest.approx(oracle.machine.at, abs=1e-9)
    assert max(map(abs, velocity.values())) < 100
    for first, *others in filter(None, oracle.machine.bodies.values()):
        stretching = [((velocity[one] - velocity[first]) / (at[one] - at[first])).real for one in others]
        assert stretching == pytest.approx([0] * len(others), abs=1e-9)


def gripper(seed):
    """A bar in two parallel guides on two equal links, at any size and slant, with its range and its place."""
    own = random.Random(seed)
    way = cmath.rect(1, own.choice([0, math.pi / 2, math.pi, own.uniform(0, 7)]))
    width, run, rise, lift = (own.randint(2, 8) * 5 for _ in range(4))
    pose = {"P": 0, "A": run + lift * 1j, "B": run + width + lift * 1j, "C": (lift + rise) * 1j}
    pose["D"] = pose["C"] + width
    slant, link = math.degrees(cmath.phase(way)), math.hypot(run, rise)
    tables = {
        "links": ["PAB", "AC", "BD", "CD"],
        "pose": {name: [(place * way).real, (place * way).imag] for name, place in pose.items()},
        "sliders": {"P": {"angle": slant}, "C": {"angle": slant + 90}, "D": {"angle": slant + 90}},
        "drivers": {"P": {"speed": "10 mm/s"}},
    }
    return tables, (-link - run, link - run), lambda x: 1j * way * (lift + math.sqrt(link**2 - (run + x) ** 2)) / 1000


@quick(1)
@pytest.mark.parametrize("seed", range(10))
def test_a_bar_in_two_guides_keeps_its_assembly_over_its_whole_range(solve, write, seed):
    tables, (low, high), top = gripper(seed)
    for travel in np.linspace(low, high, 7)[1:-1].tolist():
        answers = solve(tables, **{"drivers.P.position": travel}).answers()
        assert vectors(answers, "position")["C"] == pytest.approx(top(travel))
        slope = (top(travel + 1e-5) - top(travel - 1e-5)) / 2e-5
        assert vectors(answers, "velocity")["C"] == pytest.approx(10 * slope, abs=1e-8)
    limits = polygon.cycle(polygon.load(write(tables))).answers()["input"]["limits"]
    assert limits == pytest.approx([low / 1000, high / 1000], abs=1e-6)
    with pytest.raises(PolygonError, match="cannot be moved there"):
        solve(tables, **{"drivers.P.position": high + 1})


def test_a_guide_that_only_repeats_others_takes_no_freedom(solve):
    solution = solve(DATA / "worded" / "wheel-between-racks.toml")
    assert [solution.answers()[key] for key in ("mobility", "true_mobility")] == [0, 1]
    assert "True mobility: 1 as the guide of RS only repeats a constraint" in str(solution)
    with pytest.raises(PolygonError, match="structure"):
        solve(DATA / "worded" / "wheel-between-racks.toml", **{"sliders.RS.angle": 10})


class Knitter(Grower):
    def knot(self):
        """Two plates joined by three links, on three legs. No one trial value opens this group."""
        plates = []
        for bodies in ([self.last, "frame"], ["frame"]):
            feet = [self.fresh_pin(body) for body in bodies]
            self.link(feet[0], pin := self.new())
            plates.append(plate := self.link(pin))
            for foot in feet[1:]:
                self.link(foot, self.fresh_pin(plate))
        for _ in range(3):
            self.link(*(self.fresh_pin(plate) for plate in plates))


@quick(1)
@pytest.mark.parametrize("seed", range(4))
def test_a_group_that_needs_two_trial_values_at_once_is_solved(solve, seed):
    for attempt in count():
        knitter = Knitter(f"{seed}/{attempt}")
        knitter.crank()
        knitter.knot()
        if (oracle := Oracle(knitter.machine)).condition < 2e3:
            break
    hints = {name: [z.real, z.imag] for name, z in knitter.machine.at.items() if name not in knitter.tables["fixed"]}
    solution = solve(knitter.tables | {"assembly": hints})
    assert_agree(solution.answers(), oracle.answers(), 1e-8)
    assert "One trial value is not enough" in narration(solution)


def test_hints_that_describe_no_position_of_a_group_get_a_note(solve):
    problem = polygon.load("stephenson-triad")
    name = next(iter(problem.mechanism.hints))
    (note,) = solve("stephenson-triad", **{f"assembly.{name}": [900, 900]}).notes
    assert note.startswith(f"No position was found with {name} near its hint")


def test_the_cycle_of_the_bar_in_two_guides_runs_between_its_true_limits():
    limits = polygon.cycle(polygon.load(DATA / "worded" / "bar-in-two-guides.toml")).answers()["input"]["limits"]
    assert limits == pytest.approx([-0.01 - 0.01 * math.sqrt(2), -0.01 + 0.01 * math.sqrt(2)], abs=1e-7)
