"""A simulated answer with no stated scale, as bare vectors that any style can dress."""

import copy
import itertools
from collections import defaultdict, namedtuple

import numpy as np

from tests.support.pupil.drafting import Mistake, Polygon
from tests.support.pupil.hand import Hand, Stuck, turn
from tests.support.pupil.homework import ANY, MISTAKES
from tests.support.pupil.space import Space
from tests.support.pupil.steps import Image

ARITHMETIC = "arithmetic"
# The change is how far the mistake puts a point from any rescaling of the right diagram, over the longest vector.
Answer = namedtuple("Answer", "problem hand sketches slip change")
# One drawing, in mm about its own origin. Vectors are pairs of ends, and strokes are all its other lines.
Figure = namedtuple("Figure", "name vectors strokes labels")


class Unaided(Hand):
    """A hand with no ruler, whose errors are in proportion and never pass 2 degrees and 3%."""

    def __init__(self, seed):
        super().__init__(seed)
        self.roughness = self.dice("roughness").uniform(0.6, 1)

    def aim(self, direction, *key):
        return direction * turn(self.dice("aim", *key).uniform(-2, 2) * self.roughness)

    def measure(self, length, *key):
        return length * (1 + self.dice("measure", *key).uniform(-0.03, 0.03) * self.roughness)


class Bare(Polygon):
    """A polygon that files what it draws under the point being found, and that can slip in its arithmetic."""

    def __init__(self, *given):
        self.vectors, self.lines, self.bases = defaultdict(list), defaultdict(list), defaultdict(list)
        super().__init__(*given)

    def vector(self, start, end):
        self.longest = max(self.longest, abs(end - start))
        if abs(end - start) > 0.3:
            self.vectors[self.step.point].append((start, end))

    def rule(self, start, end, weight="bold"):
        super().rule(start, end, weight)
        self._file()

    def freehand(self, path, weight="bold"):
        super().freehand(path, weight)
        self._file()

    def _file(self):
        self.lines[self.step.point] += self.strokes
        self.strokes = []

    def _base(self, name, part):
        base = super()._base(name, part)
        self.bases[self.step.point].append(base)
        return base

    def _length(self, length, part):
        if part.split()[0] in ("radial", "coriolis", "tangential"):
            dice = self.hand.dice(ARITHMETIC, *self._key(part))
            for sign in (-1, 1):
                factor = round(1 + sign * dice.uniform(0.15, 0.6), 2)
                if self._slips(ARITHMETIC, part, factor):
                    length *= factor
                    if part.startswith("radial"):
                        self.sums[-1] = (self.sums[-1][0], self.sums[-1][1] * factor)
        return super()._length(length, part)


def _needed(problem):
    """The problem without the steps that no answer needs."""
    asked, needed = {ask.partition("_")[2] for ask in problem.tables["ask"]}, copy.copy(problem)
    needed.steps = [step for step in problem.steps if step.point in asked or not problem.is_spare(step)]
    return needed


def _draft(problem, hands, scales, slip):
    space = Space(problem, hands[0], scales["space"], slip)
    sketches = {"space": space, "velocity": Bare(problem, hands[1], scales["velocity"], space, None, slip)}
    if "acceleration" in scales:
        sketches["acceleration"] = Bare(problem, hands[1], scales["acceleration"], space, sketches["velocity"], slip)
    return sketches


def _span(sketch):
    points = list(sketch.points.values())
    if isinstance(sketch, Bare):
        points += [end for vectors in sketch.vectors.values() for vector in vectors for end in vector]
    return max(sketch.longest, float(np.abs(np.subtract.outer(points, points)).max()))


def _change(wrong, right, point):
    """The lesser of how far the point moves, and how far the worst point is from the best rescaling."""
    drawn, meant = (np.array(list(sketch.points.values())) for sketch in (wrong, right))
    misfit = np.abs(drawn - np.geomspace(0.2, 5, 400)[:, None] * meant).max(axis=1).min()
    return min(misfit, abs(wrong.points[point] - right.points[point])) / wrong.longest


def _distinct(sketch):
    """Whether no found point falls on another, which would look like unfinished work and not like a mistake."""
    if not isinstance(sketch, Bare):
        return True
    points = [0, *(sketch.points[step.point] for step in sketch.problem.steps)]
    return all(abs(one - other) > 0.03 * sketch.longest for one, other in itertools.combinations(points, 2))


def _kinds(dice, mistake):
    """The kinds of mistake to try in turn. None stands for right work."""
    if mistake != ANY:
        return [mistake]
    if dice.random() < 0.5:
        return [None]
    # A little over a third, since some problems have no sum whose slip would show.
    return [ARITHMETIC] * (dice.random() < 0.37) + dice.sample(MISTAKES, len(MISTAKES)) + [None]


def _answer(problem, seed, mistake, diagrams, steadiness, span):
    steady = Hand(seed, steady=True)
    hand = {"exact": steady, "ruled": Hand(seed), "unaided": Unaided(seed)}[steadiness]
    # Errors in a space diagram that is not handed in could not be followed through.
    hands = (Hand(seed) if "space" in diagrams and steadiness != "exact" else steady, hand)
    dice, least = hand.dice("mistake"), 0.09 if steadiness == "unaided" else 0.06
    spans = {name: hand.dice("span", name).uniform(*span) for name in ("space", *diagrams)}

    def draft(slip):
        scales = dict.fromkeys(spans, 1e-4)
        for trying in ((steady, steady), hands):
            rough = _draft(problem, trying, scales, slip)
            scales = {name: sketch.scale * _span(sketch) / spans[name] for name, sketch in rough.items()}
        return _draft(problem, hands, scales, slip), scales

    right, _ = draft(None)
    chances = [Mistake(*chance) for name in diagrams for chance in right[name].chances]
    for kind in _kinds(dice, mistake):
        if kind is None:
            return Answer(problem, hand, {name: right[name] for name in diagrams}, None, 0)
        slips = [slip for slip in chances if slip.kind == kind]
        for slip in dice.sample(slips, len(slips)):
            try:
                wrong, scales = draft(slip)
                change = _change(wrong[slip.diagram], _draft(problem, hands, scales, None)[slip.diagram], slip.point)
            except Stuck:
                continue
            if change >= least and all(_distinct(wrong[name]) for name in diagrams):
                return Answer(problem, hand, {name: wrong[name] for name in diagrams}, slip, change)
    raise ValueError(f"{mistake} cannot be made visibly in this problem")


def answer(problem, seed, mistake, diagrams, steadiness, span):
    """The named diagrams, each as wide in mm as the span allows, by an "exact", "ruled" or "unaided" hand."""
    for attempt in range(30):
        try:
            return _answer(_needed(problem), (seed, attempt), mistake, diagrams, steadiness, span)
        except Stuck:
            continue
    raise Stuck


def _figure(sketch, points, redrawn=()):
    vectors = [*redrawn, *(vector for point in points for vector in sketch.vectors[point])]
    ends = np.array([0, *np.ravel(vectors), *(sketch.points[point] for point in points)])
    labels = [(text, at) for text, at in sketch.labels if np.abs(ends - at).min() < 1e-6]
    return Figure(sketch.name, vectors, [line for point in points for line in sketch.lines[point]], labels)


def _equations(work, sketch):
    """A figure for each equation. The crank goes with the first, and an image mostly with the link that carries it."""
    groups = []
    for step in work.problem.steps:
        if isinstance(step, Image) and not (step.angle % 180 and work.hand.dice("apart").random() < 0.5):
            next(group for group in groups[::-1] if {step.base, step.other} & set(group)).append(step.point)
        elif step is work.problem.steps[1]:
            groups[0].append(step.point)
        else:
            groups.append([step.point])
    for group in groups:
        first = next(step for step in work.problem.steps if step.point == group[0])
        bases, joins = [base for point in group for base in sketch.bases[point]], []
        if isinstance(first, Image):
            bases = [sketch.points[first.base], sketch.points[first.other]]
            joins = [tuple(bases)] * (all(bases) and tuple(bases) not in sketch.vectors[first.point])
        found = [0, *(sketch.points[point] for point in group)]
        earlier = [base for base in dict.fromkeys(bases) if base not in found]
        yield _figure(sketch, group, [(work.hand.place(0j, "again", *group), base) for base in earlier] + joins)


def figures(work, apart=False):
    """What there is to draw: a figure for each diagram or, if they are drawn apart, for each equation."""
    drawn = []
    for sketch in work.sketches.values():
        if sketch.name == "space":
            drawn.append(Figure("space", [], sketch.strokes, sketch.labels))
        elif apart:
            drawn += _equations(work, sketch)
        else:
            drawn.append(_figure(sketch, [step.point for step in work.problem.steps]))
    return drawn
