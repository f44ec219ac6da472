"""Random textbook problems, each as a problem file's tables and as the steps that the pupil follows."""

import copy
import itertools
import math
import random

from tests.support.pupil.drafting import Polygon
from tests.support.pupil.hand import Hand, Stuck
from tests.support.pupil.space import Space
from tests.support.pupil.steps import Crank, Image, Pin, Slider, Slot, Yoke


class Problem:
    """A mechanism, whose tables and steps are built up together."""

    def __init__(self, family, dice):
        self.family, self.dice = family, dice
        self.size = dice.choice([40, 50, 60, 75, 80, 100, 120, 150])
        self.fixed, self.steps = {}, []
        self.tables = {"title": family.replace("-", " ").capitalize()}

    def put(self, table, key, value):
        self.tables.setdefault(table, {})[key] = value

    def some(self, low, high):
        """A round length, between those multiples of the mechanism's size."""
        return 5 * round(self.dice.uniform(low, high) * self.size / 5)

    def fix(self, name, x=0, y=0):
        self.fixed[name] = complex(x, y)
        self.put("fixed", name, [x, y])

    def crank(self, base, point):
        dice = self.dice
        angle, rpm = 5 * dice.randrange(72), dice.choice([40, 60, 90, 100, 120, 150, 180, 200, 240, 300, 450, 600])
        omega, alpha = dice.choice([-1, 1]) * rpm * math.tau / 60, 0
        driver = {"angle": angle, "speed": f"{rpm} rpm {'ccw' if omega > 0 else 'cw'}"}
        if dice.random() < 0.35:
            alpha = dice.choice([-1, 1]) * float(f"{omega**2 * dice.uniform(0.2, 0.7):.2g}")
            driver["acceleration"] = f"{abs(alpha):g} rad/s^2 {'ccw' if alpha > 0 else 'cw'}"
        self.put("links", base + point, self.size)
        self.put("drivers", base + point, driver)
        self.steps.append(Crank(point, base, self.size, angle, omega, alpha))

    def pin(self, point, base, length, other, other_length, side):
        self.put("links", base + point, length)
        self.put("links", other + point, other_length)
        self.steps.append(Pin(point, base, length, other, other_length, side))

    def slider(self, point, base, length, through, angle, side):
        self.put("links", base + point, length)
        self.put("sliders", point, {"through": [through.real, through.imag], "angle": angle})
        self.steps.append(Slider(point, base, length, through, angle, side))

    def slot(self, point, base, block, end, length):
        self.put("links", base + end, length)
        self.put("sliders", block, {"on": base + end, "coincident": point})
        self.steps.append(Slot(point, base, block))

    def carry(self, point, base, other, length, angle=0):
        self.put("points", point, {"on": base + other, "from": base, "distance": length, "angle": angle})
        self.steps.append(Image(point, base, other, length, angle))

    def is_spare(self, step):
        """Whether the step finds a carried point that no other step needs."""
        return isinstance(step, Image) and not any(step.point in other[1:] for other in self.steps)

    def side(self):
        return self.dice.choice([-1, 1])


def _four_bar(it):
    it.fix("A")
    it.fix("D", it.some(2, 3.8), it.some(-0.8, 0.8) * (it.dice.random() < 0.3))
    it.crank("A", "B")
    it.pin("C", "B", it.some(1.8, 3.8), "D", it.some(1.4, 2.8), 1 if it.dice.random() < 0.85 else -1)


def _coupler_point(it):
    _four_bar(it)
    it.carry("E", "B", "C", it.some(1.2, 2.4), it.side() * it.dice.randrange(25, 65, 5))


def _slider_crank(it, offset=0, angle=0):
    it.fix("O")
    it.crank("O", "A")
    rod = it.some(2.8, 4.5)
    it.slider("B", "A", rod, complex(0, offset), angle, it.side())
    it.carry("C", "A", "B", 5 * round(rod * it.dice.uniform(0.3, 0.7) / 5))


def _offset_slider(it):
    _slider_crank(it, it.side() * it.some(0.3, 1), it.side() * it.dice.randrange(10, 45, 5))


def _slotted_lever(it):
    centres = it.some(1.7, 2.8)
    lever = centres + it.some(1.4, 2.2)
    it.fix("A")
    it.fix("O", 0, centres)
    it.crank("O", "P")
    it.slot("Q", "A", "P", "R", lever)
    it.steps.append(Image("R", "A", "Q", lever, 0))
    it.slider("S", "R", it.some(1.2, 2.2), complex(0, lever + it.some(-0.3, 0.5)), 0, it.side())


def _whitworth(it):
    it.fix("A")
    it.fix("O", 0, it.some(0.35, 0.65))
    it.crank("O", "P")
    it.slot("Q", "A", "P", "T", it.some(1.8, 2))
    arm = it.some(0.6, 1)
    it.put("points", "R", {"on": "AT", "from": "A", "distance": -arm})
    it.steps.append(Image("R", "A", "Q", arm, 180))
    it.slider("S", "R", it.some(2, 3), 0j, 0, it.side())


def _oscillating_cylinder(it):
    it.fix("O")
    it.fix("Q", it.some(2.4, 3.8))
    it.crank("O", "A")
    rod = it.some(1.3, 2.2)
    it.slot("B", "A", "Q", "C", rod)
    it.steps.append(Image("C", "A", "B", rod, 0))


def _six_bar(it):
    _four_bar(it)
    through = complex(it.fixed["D"].real, it.some(-0.5, 1.5))
    it.slider("E", "C", it.some(2, 3.2), through, it.dice.choice([0, 0, 90]), 1)


def _watt_six_bar(it):
    _four_bar(it)
    it.fix("G", int(it.fixed["D"].real) + it.some(1.8, 3), it.some(-0.6, 1))
    it.carry("E", "D", "C", it.some(1.2, 2.4), -it.dice.randrange(25, 70, 5))
    it.pin("F", "E", it.some(1.6, 3), "G", it.some(1.4, 2.4), 1)


def _scotch_yoke(it):
    angle, slot = it.dice.choice([0, 0, 90]), it.dice.choice([90, 90, 60, 75])
    it.fix("O")
    it.crank("O", "P")
    it.put("links", "YC", it.some(2, 2.5))
    it.put("sliders", "YC", {"through": "O", "angle": angle})
    it.put("sliders", "P", {"on": "YC", "through": "Y", "angle": slot})
    it.steps.append(Yoke("Y", "P", 0j, angle, slot))


def _stephenson(it):
    _coupler_point(it)
    it.fix("G", it.some(1, 4), it.some(3, 5))
    it.pin("F", "E", it.some(1.5, 3), "G", it.some(1.4, 2.4), it.side())


def _coupler_slider(it):
    _coupler_point(it)
    it.slider("F", "E", it.some(2, 3.2), complex(0, it.some(2, 4)), 0, it.side())


def _vee_twin(it):
    it.fix("O")
    it.crank("O", "A")
    rod, half = it.some(2.6, 4), it.dice.choice([30, 36, 45])
    for piston, side in (("B", 1), ("C", -1)):
        it.slider(piston, "A", rod, 0j, 90 + side * half, 1)


def _beam_engine(it):
    _four_bar(it)
    arm = it.some(1, 2)
    it.put("points", "E", {"on": "DC", "from": "D", "distance": -arm})
    it.steps.append(Image("E", "D", "C", arm, 180))
    it.slider("F", "E", it.some(2, 3), complex(it.fixed["D"].real + it.some(-1, 1), 0), 90, -1)


def _drag_link(it):
    it.fix("A")
    it.fix("D", it.some(0.4, 0.6))
    it.crank("A", "B")
    it.pin("C", "B", it.some(0.9, 1.4), "D", it.some(1, 1.4), it.side())
    it.slider("E", "C", it.some(2.2, 3), 0j, 0, 1)


def _rocking_slot(it):
    _four_bar(it)
    it.fix("G", it.some(1, 4), -it.some(0.8, 2))
    it.slot("Q", "G", "C", "T", it.some(6, 7))


_TUNING = {
    "four-bar": _four_bar,
    "slider-crank": _slider_crank,
    "slotted-lever": _slotted_lever,
    "coupler-point": _coupler_point,
    "offset-slider": _offset_slider,
    "six-bar": _six_bar,
    "whitworth": _whitworth,
    "oscillating-cylinder": _oscillating_cylinder,
    "watt-six-bar": _watt_six_bar,
    "scotch-yoke": _scotch_yoke,
}
# The reader's figures are measured on these. One that the reader is then tuned on must move to the others.
_HELD_OUT = {
    "stephenson": _stephenson,
    "coupler-slider": _coupler_slider,
    "vee-twin": _vee_twin,
    "beam-engine": _beam_engine,
    "drag-link": _drag_link,
    "rocking-slot": _rocking_slot,
}
TUNING, HELD_OUT, _FAMILIES = tuple(_TUNING), tuple(_HELD_OUT), _TUNING | _HELD_OUT


def _legible(polygon):
    """Whether the lettered points stand apart, and the crank's own vector is not dwarfed."""
    moving = [polygon.points[step.point] for step in polygon.problem.steps]
    nearest = min(abs(one - other) for one, other in itertools.combinations([0, *moving], 2))
    return nearest > 0.07 * polygon.longest and abs(moving[0]) > 0.4 * polygon.longest


def problem(family, seed):
    """A problem of the family, with every dyad at least 30 degrees from a toggle."""
    dice, hand = random.Random(repr((family, seed))), Hand(0, steady=True)
    while True:
        it = Problem(family, dice)
        _FAMILIES[family](it)
        try:
            space = Space(it, hand, 0.001, least=30)
            velocity = Polygon(it, hand, 0.001, space)
            if _legible(velocity) and _legible(Polygon(it, hand, 0.001, space, velocity)):
                break
        except Stuck:
            continue
    for step in it.steps:
        if not isinstance(step, Crank | Slot):
            place = space.points[step.point]
            it.put("assembly", step.point, [round(place.real), round(place.imag)])
    it.tables["ask"] = [f"{rate}_{step.point}" for rate in "va" for step in it.steps]
    return it


def asking_less(problem):
    """The same problem, but asking nothing about the carried points that no later step starts from."""
    less = copy.deepcopy(problem)
    spare = {step.point for step in problem.steps if problem.is_spare(step)}
    less.tables["ask"] = [ask for ask in problem.tables["ask"] if ask.partition("_")[2] not in spare]
    return less
