"""How a train is put together: its shafts, axes and stages, and the teeth that its geometry fixes."""

from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple, TypeAlias

from polygon.errors import MechanismError, listed
from polygon.methods.gears.train.equations import Sum, alone, solve, total
from polygon.problem.mesh import FEWEST, MOST
from polygon.problem.train import Train

GearPair: TypeAlias = tuple[str, str]
USUAL_MODULE = 0.001


def group_leaders(names: Iterable[str], groups: Iterable[Sequence[str]]) -> dict[str, str]:
    """For each name, the first of all that the groups join it to."""
    first = {name: name for name in names}
    for group in groups:
        heads = {first[name] for name in group}
        head = next(name for name in first if name in heads)
        first = {name: head if own in heads else own for name, own in first.items()}
    return first


class GearStage(NamedTuple):
    """Meshes that work together on one arm, or on the frame, in the order in which each turns the next.

    `turns` is how far each shaft turns on that arm, for one turn of the first.
    """

    arm: str | None
    meshes: list[GearPair]
    turns: dict[str, Fraction]


class Arrangement:
    """A shaft, an axis and a set of gears with one module each go by the first of their members."""

    def __init__(self, train: Train) -> None:
        self.train, self.members = train, [*train.teeth, *train.arms]
        self.shaft = group_leaders(self.members, train.shafts)
        self.carrier = self._carriers()
        central = [
            (arm, gear) for pair in train.meshes if (arm := self._arm(pair)) for gear in pair if not self.carrier[gear]
        ]
        self.axis = group_leaders(self.members, [*train.shafts, *train.coaxial, *central])
        for first, second in train.meshes:
            if self.axis[first] == self.axis[second] or train.internal >= {first, second}:
                why = "are both internal" if train.internal >= {first, second} else "have one axis"
                raise MechanismError(f"{first} and {second} cannot mesh, as they {why}.")
        alike, self.module = group_leaders(train.teeth, train.meshes), {}
        for gear in train.teeth:
            given = {size: name for name, size in train.modules.items() if alike[name] == alike[gear]}
            if len(given) > 1:
                raise MechanismError(f"{listed(given.values())} work together, so they must have one module.")
            self.module[gear] = next(iter(given or train.modules.values()), USUAL_MODULE)
        self.teeth = self._teeth()
        for pair in train.meshes:
            if self.span(pair) <= 0:
                ring, other = sorted(pair, key=lambda gear: gear not in train.internal)
                raise MechanismError(f"{ring} is internal, so it needs more teeth than {other}.")
        self.stages = list(self._stages())

    def _carriers(self) -> dict[str, str | None]:
        train, pins = self.train, group_leaders(self.members, [*self.train.shafts, *self.train.coaxial])
        found: dict[str, str | None] = {}
        for name in self.members:
            arms = [arm for arm, planets in train.arms.items() if any(pins[one] == pins[name] for one in planets)]
            if len({self.shaft[arm] for arm in arms}) > 1:
                raise MechanismError(f"{name} is carried by {listed(arms)}. A planet has one arm.")
            if arms and name in train.arms:
                raise MechanismError(
                    f"the arm {name} is on the axis of a planet of {arms[0]}. An arm must turn about a fixed axis."
                )
            found[name] = next(iter(arms), None)
        return found

    def _arm(self, pair: GearPair) -> str | None:
        arms = list(filter(None, map(self.carrier.get, pair)))
        if len({self.shaft[arm] for arm in arms}) > 1:
            raise MechanismError(f"{listed(pair)} are on different arms, so they cannot stay in mesh.")
        return next(iter(arms), None)

    def _span(self, pair: GearPair) -> Sum:
        """Twice the distance between centres, in terms of the teeth."""
        ring = self.train.internal & set(pair)
        module = Fraction(f"{self.module[pair[0]]:.12g}")
        return total(*((module * (-1 if ring and gear not in ring else 1), alone(gear)) for gear in pair))

    def span(self, pair: GearPair) -> float:
        return float(sum(factor * self.teeth[str(gear)] for gear, factor in self._span(pair).items())) / 2

    def meshes_by_axes(self) -> list[list[GearPair]]:
        """The meshes, with those that join the same two axes together."""
        found: dict[frozenset[str], list[GearPair]] = {}
        for pair in self.train.meshes:
            found.setdefault(frozenset(map(self.axis.__getitem__, pair)), []).append(pair)
        return list(found.values())

    def misfits(self) -> list[str]:
        """A note for meshes that join two axes and disagree on their distance. It is often an annulus that was not
        named."""
        return [
            f"With one module, {listed('–'.join(pair) for pair in pairs)} would need different distances between "
            "the same two axes. If one of those gears is an annulus, list it as internal."
            for pairs in self.meshes_by_axes()
            if max(map(self.span, pairs)) > (1 + 1e-9) * min(map(self.span, pairs))
        ]

    def _teeth(self) -> dict[str, int]:
        known = {name: count for name, count in self.train.teeth.items() if count}
        missing, equations = [name for name in self.train.teeth if name not in known], []
        for pairs in self.meshes_by_axes():
            # One mesh whose teeth are known is enough to give the distance.
            whole = [pair for pair in pairs if known.keys() >= set(pair)]
            used = whole[:1] + [pair for pair in pairs if pair not in whole]
            equations += [total((1, self._span(one)), (-1, self._span(other))) for one, other in pairwise(used)]
        solved = solve(equations, missing)
        if lost := [name for name in missing if solved.is_open(name)]:
            raise MechanismError(
                f"the geometry does not fix the teeth of {listed(lost)}. Give them, or check which gears are "
                "internal and which are coaxial."
            )

        def value(one: Sum) -> Fraction:
            return sum((factor * known[str(gear)] for gear, factor in one.items()), Fraction(0))

        if any(map(value, solved.checks)):
            raise MechanismError(
                f"the meshes of {listed(missing)} ask for different numbers of teeth. Give the teeth, or each "
                "gear's module."
            )
        for name in missing:
            if (count := value(solved.values[name])).denominator > 1 or not FEWEST <= count <= MOST:
                raise MechanismError(
                    f"to fit, {name} would need {float(count):g} teeth. Check the other teeth, and which gears are "
                    "internal."
                )
        return known | {name: int(value(solved.values[name])) for name in missing}

    def ratio(self, pair: GearPair) -> Fraction:
        """The turns of the second for one of the first, seen from what carries them."""
        return Fraction(self.teeth[pair[0]], self.teeth[pair[1]]) * (1 if self.train.internal & set(pair) else -1)

    def _stages(self) -> Iterator[GearStage]:
        waiting, shaft = list(self.train.meshes), self.shaft

        def on(pair: GearPair) -> str | None:
            arm = self._arm(pair)
            return shaft[arm] if arm else None

        while waiting:
            start = waiting[0]
            stage = GearStage(
                self._arm(start), [], {shaft[min(start, key=lambda gear: bool(self.carrier[gear]))]: Fraction(1)}
            )
            while pair := next(
                (
                    one
                    for one in waiting
                    if on(one) == on(start) and stage.turns.keys() & {shaft[one[0]], shaft[one[1]]}
                ),
                None,
            ):
                waiting.remove(pair)
                pair = pair if shaft[pair[0]] in stage.turns else (pair[1], pair[0])
                turns = stage.turns[shaft[pair[0]]] * self.ratio(pair)
                if stage.turns.setdefault(shaft[pair[1]], turns) != turns:
                    raise MechanismError(
                        f"the train is locked: {pair[0]} would turn {pair[1]} at another speed than its other "
                        "meshes do."
                    )
                stage.meshes.append(pair)
            yield stage

    def name(self, shaft: str) -> str:
        """All that is on a shaft, as in C–D."""
        return "–".join(name for name in self.members if self.shaft[name] == self.shaft[shaft])
