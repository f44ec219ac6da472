"""Which way each dyad or larger group is put together: by the hints, and otherwise open.

The space diagram is first recorded on a forgiving board. The ways are then tried on that one record.
"""

import math
from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from itertools import product
from typing import Any, TypeAlias

from polygon.errors import MechanismError
from polygon.kernel import Board, Line, Move, Point, Reading
from polygon.kernel.arithmetic import FLOATS
from polygon.kernel.geometry import clearance
from polygon.kernel.reading import ancestry
from polygon.mechanism.model import Hint, Mechanism
from polygon.mechanism.stages import Plan
from polygon.mechanism.statement import as_key
from polygon.methods.position.from_facts.trial_values import TrialValue, one_trial, several_trials
from polygon.methods.position.space_diagram import draw_space
from polygon.methods.position.state import AssemblyChoice, SpaceDiagram
from polygon.problem import Problem
from polygon.problem.text.units import DEGREES

# A dyad's side, or a group's trial value and then the sides and further trial values within it.
Way: TypeAlias = tuple[float, ...]

_WORDS = {"above": (0, 1), "below": (0, -1), "left": (-1, 0), "right": (1, 0)}
# How many dyads may be undone in one search, which keeps a long unhinted chain from taking 2ⁿ tries.
_PATIENCE = 300
# Two assemblies whose points are all within this share of the mechanism's size are one.
SAME_PLACE = 1e-6
# A pose is moved in steps of this many radians or sizes, which are halved where it would jump by more than so much.
_STEP, _SHORTEST_STEP, _JUMP = 0.1, 1e-4, 0.05
# They are halved too where its path would turn by this many radians, as it does on to another assembly's.
_KINK = 0.25


def hint_misfit(hint: Hint, point: Point) -> float:
    if isinstance(hint, str):
        return float(-_WORDS[hint][0] * point.x - _WORDS[hint][1] * point.y)
    return math.dist(hint, point)


def nearest_to_hints(misfits: Mapping[Way, float], size: float) -> list[Way]:
    """The ways that fit their hints best. There are several if the hints do not plainly decide."""
    least = sorted((misfit, way) for way, misfit in misfits.items())[0][0]
    return [way for way, misfit in misfits.items() if not misfit - least > 1e-9 * size]


def hint_word(shift: complex) -> str:
    """The hint that prefers a place which lies this way from another."""
    return max(_WORDS, key=lambda word: -hint_misfit(word, Point(shift.real, shift.imag)))


def _same(first: list[complex], second: list[complex], size: float) -> bool:
    return all(abs(one - other) < SAME_PLACE * size for one, other in zip(first, second, strict=True))


def _kink(first: Mapping[str, complex], second: Mapping[str, complex], input_pace: float) -> float:
    """The angle between two paces of all the points, each taken together with that of the input."""
    along = input_pace**2 + sum((first[name] * second[name].conjugate()).real for name in first)
    lengths = (math.hypot(input_pace, *map(abs, pace.values())) for pace in (first, second))
    return math.acos(min(1.0, along / math.prod(lengths)))


class Assembler:
    def __init__(self, problem: Problem, plan: Plan, draw: Callable[[SpaceDiagram], list[int]] = draw_space) -> None:
        board = Board()
        board.forgiving = True
        self.space = space = SpaceDiagram(board, problem, plan, {})
        self.stage_ends = draw(space)
        every = sorted(space.choices.values(), key=lambda choice: choice.side.index)
        self.choices = [choice for choice in every if choice.group is None]
        self.givens = [[one.side for one in every if choice.joint in (one.joint, one.group)] for choice in self.choices]
        # A move is settled by the last choice that it rests on. Level 0 rests on none.
        levels = {given.index: number for number, givens in enumerate(self.givens, 1) for given in givens}
        needed = [*space.at.values(), *space.redundant.values(), *space.found.values(), *space.conditions]
        needed += [one for choice in every for one in choice.needs]
        self.moves: list[list[Move[Any]]] = [[] for _ in range(len(self.choices) + 1)]
        for move in ancestry(needed):
            level = levels.setdefault(move.index, max((levels[parent.index] for parent in move.parents), default=0))
            self.moves[level].append(move)
        self.levels = levels
        self.points: list[list[str]] = [[] for _ in self.moves]
        for name, point in space.at.items():
            self.points[levels[point.index]].append(name)
        self.fits = [[move for move in space.redundant.values() if move in moves] for moves in self.moves]
        self.horizon = len(board.moves)
        self._begin(problem.mechanism, {})

    def _begin(self, mechanism: Mechanism, given: Mapping[str, float]) -> None:
        self.hints, self.size, self.reading = mechanism.hints, mechanism.size, Reading(given=given)
        self.unhinted: dict[str, str] = {}
        self.mechanism, self.keeps, self.sound = mechanism, False, False
        self.stuck: AssemblyChoice | None = None
        self._values = dict(given)
        self._solved: dict[object, list[Way]] = {}
        # While a pose is being moved: the last trial values, near which the next are sought.
        self._near: dict[str, float] = {}

    def again(self, mechanism: Mechanism, given: Mapping[str, float]) -> "Assembler":
        """The same record, for a mechanism of the same form with other numbers."""
        other = object.__new__(Assembler)
        vars(other).update(vars(self))
        other._begin(mechanism, given)
        return other

    def choose(self) -> tuple[dict[str, float], list[str]]:
        """The value of each choice, and notes on those that no hint decided. If none works, the likeliest."""
        ways = self.search({}, self.posed())
        self.sound = ways is not None
        if ways is None:
            return self.by_name(self.likeliest()), []
        if self.keeps:
            return self.by_name(ways), []
        if self.unhinted:
            ways = self.nearest(ways)
            self.unhinted.clear()
            self.search({}, ways)
        return self.by_name(ways), list(filter(None, self.unhinted.values()))

    def posed(self) -> dict[str, Way]:
        """A mechanism by coordinates keeps the assembly of its pose when its drivers are moved from there."""
        places = {one.given: one.place for one in self.mechanism.drivers}
        if self.mechanism.posed in ((), tuple(places.values())):
            return {}
        start = dict(zip(places, self.mechanism.posed, strict=True))
        ways = self.search(start, {})
        if ways and any(choice.misfit for choice in self.choices):
            self.hints = self._followed(start, places)
            ways = {}
        else:
            self.hints, self.keeps = {}, True
        self.meets(0, places)
        return ways or {}

    def _followed(self, start: Mapping[str, float], end: Mapping[str, float]) -> dict[str, Hint]:
        """Where the points come to as the drivers go from the pose to their places, by either way round."""
        drivers, pose, stops = self.mechanism.drivers, self.hints, []
        runs = [{name: end[name] - start[name] for name in start}]
        if not any(contact.rolls for contact in self.mechanism.contacts):
            runs[0] |= {one.given: math.remainder(runs[0][one.given], math.tau) for one in drivers if not one.slider}
            if len(drivers) == 1 and not drivers[0].slider:
                runs.append({name: run - math.copysign(math.tau, run) for name, run in runs[0].items()})
        for run in runs:
            self.hints = pose
            done, at = self._follow(start, run)
            if done == 1:
                return {name: (place.real, place.imag) for name, place in at.items()}
            unit = self.space.units.length if drivers[0].slider else DEGREES
            stops.append(unit.measured(start[drivers[0].given] + done * run[drivers[0].given]))
        raise MechanismError(
            f"the mechanism cannot be moved there from its pose without taking it apart: it locks with "
            f"{drivers[0].name} at about {' and at '.join(stops)}. Give a place short of that, or another pose."
        )

    def _follow(self, start: Mapping[str, float], run: Mapping[str, float]) -> tuple[float, dict[str, complex]]:
        """The share of a run that can be made without a jump, and where the points then are."""
        whole = max(abs(run[one.given]) / (self.size if one.slider else 1) for one in self.mechanism.drivers) or _STEP
        ways, at = self.search(start, {}) or {}, self.places()
        done, step, pace = 0.0, _STEP / whole / 8, dict.fromkeys(at, 0j)
        while done < 1 and step * whole > _SHORTEST_STEP:
            # The end is come at by halves, so that a kink just before it is seen.
            ahead = 1.0 if (1 - done) * whole < 4 * _SHORTEST_STEP else done + min(step, (1 - done) / 2)
            due = {name: at[name] + pace[name] * (ahead - done) for name in at}
            self.hints, self._near = {name: (z.real, z.imag) for name, z in due.items()}, self.by_name(ways)
            found = self.search({name: start[name] + ahead * run[name] for name in start}, {})
            now = self.places() if found else at
            onwards = {name: (z - at[name]) / (ahead - done) for name, z in now.items()}
            jumps = max(abs(z - due[name]) for name, z in now.items()) > _JUMP * self.size
            if found is None or jumps or (done and _kink(pace, onwards, whole * self.size) > _KINK):
                step = min(step, ahead - done) / 2
                continue
            ways, at, pace, done, step = found, now, onwards, ahead, min(2 * step, _STEP / whole)
        self._near = {}
        self._solved.clear()
        self.unhinted.clear()
        return done, at

    def places(self) -> dict[str, complex]:
        return {name: complex(*self.reading[point]) for name, point in self.space.at.items()}

    def moves_freely(self) -> bool:
        """Whether a chain with redundant parts is together, and stays so as any one driver moves a little."""
        for driver in self.mechanism.drivers:
            name, step = (
                driver.given,
                0.02 * (self.size if driver.slider else 1),
            )
            moved = any(self.search({name: driver.place + side * step}, {}) is not None for side in (1, -1))
            if self.search({name: driver.place}, {}) is None or not moved:
                return False
        return True

    def clearance(self) -> float:
        """How near the dyads within groups are to their own toggles, from 0 to 1."""
        inner = [meet for joint, meet in self.space.meetings if joint and self.space.choices[joint].group]
        found = [1.0]
        for first, second in ([self.reading[locus] for locus in meet.parents[:2]] for meet in inner):
            found.append(clearance(FLOATS, first, second) / (second.radius**2 if isinstance(first, Line) else 1))
        return min(found)

    def by_name(self, ways: Mapping[str, Way]) -> dict[str, float]:
        pairs = zip(self.choices, self.givens, strict=True)
        return {
            str(one.name): value
            for choice, givens in pairs
            for one, value in zip(givens, ways[choice.joint], strict=True)
        }

    def restore(self, chosen: Mapping[str, float]) -> None:
        """Read the record again with these choices, and the drivers at their own places."""
        places = {driver.given: driver.place for driver in self.mechanism.drivers}
        for level in range(len(self.moves)):
            self.meets(level, {**places, **chosen})

    def meets(self, level: int, given: Mapping[str, float]) -> bool:
        moves, read = self.moves[level], self.reading.raw
        if moves and moves[-1].index >= self.horizon:
            moves = [move for move in moves if move.index < self.horizon]
        self._values.update(given)
        self.reading.run(moves, given)
        fits = all(
            abs(self.reading[move]) <= 1e-9 * self.size for move in self.fits[level] if move.index < self.horizon
        )
        return fits and not any(math.isnan(read(move).x) for move in moves if move.kind == "meet")

    def take(self, level: int, way: Way) -> bool:
        return self.meets(level, {str(one.name): value for one, value in zip(self.givens[level - 1], way, strict=True)})

    def search(self, given: Mapping[str, float], forced: Mapping[str, Way]) -> dict[str, Way] | None:
        """Depth first, going back on unhinted dyads where a later one cannot be closed."""
        if not self.meets(0, given):
            return None
        choices = [choice for choice in self.choices if choice.side.index < self.horizon]
        ways: dict[str, Way] = {}
        untried: list[Iterator[Way]] = []
        for _ in range(len(choices) + 2 * _PATIENCE + 1):
            level = len(ways) + 1
            if level > len(choices):
                return ways
            if len(untried) < level:
                untried.append(iter(self.ways(level, forced.get(choices[level - 1].joint))))
            way = next(untried[-1], None)
            if way is not None:
                self.take(level, way)
                ways[choices[level - 1].joint] = way
            elif ways:
                untried.pop()
                ways.popitem()
            else:
                break
        return None

    def likeliest(self) -> dict[str, Way]:
        """`stuck` is then the first choice that has no way, if the fault is in one."""
        ways, sound = {}, self.meets(0, {})
        for level, choice in enumerate(self.choices, 1):
            found = self.ways(level, None) if sound else []
            self.stuck, sound = (choice if sound and not found else self.stuck), bool(found)
            ways[choice.joint] = way = found[0] if found else (1,) * len(self.givens[level - 1])
            self.take(level, way)
        return ways

    def ways(self, level: int, forced: Way | None) -> list[Way]:
        """The ways worth trying, best first. Where a hint decides, it allows only one."""
        choice, names = self.choices[level - 1], self.points[level]
        options: list[Way] = self.closings(level) if choice.misfit else [(1,), (-1,)]
        places, openness, closes = {}, {}, {}
        for way in options:
            closes[way] = self.take(level, way)
            places[way] = {name: self.reading[self.space.at[name]] for name in names if self.drawn(name)}
            openness[way] = choice.openness(self.reading) if choice.openness else 0.0
        if len(options) < 2:
            return [way for way in options if closes[way]]
        tolerance, hinted = 1e-9 * self.size, [name for name in places[options[0]] if name in self.hints]
        for group in ([name for name in hinted if name == choice.joint], hinted):
            misfits = {way: sum(hint_misfit(self.hints[name], places[way][name]) for name in group) for way in options}
            options = nearest_to_hints(misfits, self.size)
            if len(options) == 1:
                return [way for way in options if closes[way]]
        order = options[::-1] if openness[options[1]] > openness[options[0]] + tolerance * 1e-3 else options
        self.unhinted.setdefault(choice.joint, "")
        if forced in places and (others := [way for way in order if closes[way] and way != forced]):
            self.note(choice, places[forced], [places[way] for way in others], forced == order[0])
        return [way for way in order if closes[way] and (forced == way or forced not in places)]

    def closings(self, level: int) -> list[Way]:
        """Every set of trial values at which a group closes, for each way of putting together the dyads within it."""
        later = {given.name for own in self.givens[level - 1 :] for given in own}
        key = level, *sorted((name, value) for name, value in self._values.items() if name not in later)
        if key not in self._solved:
            distinct: dict[Way, list[complex]] = {}
            for way in sorted(self._closings(level), key=lambda way: (abs(way[0]), way)):
                self.take(level, way)
                own = [complex(*self.reading[self.space.at[name]]) for name in self.points[level] if self.drawn(name)]
                if not own or not any(_same(own, other, self.size) for other in distinct.values()):
                    distinct[way] = own
            self._solved[key] = list(distinct)
        return self._solved[key]

    def _closings(self, level: int) -> Iterator[Way]:
        joint, names = self.choices[level - 1].joint, [str(given.name) for given in self.givens[level - 1]]
        own = [one for one in self.space.choices.values() if joint in (one.joint, one.group)]
        trials = [TrialValue(str(one.side.name), one.reach, one.misfit, self._guess(one)) for one in own if one.misfit]
        tried = [trial.name for trial in trials]
        dyads = [name for name in names if name not in tried]
        moves = [move for move in self.moves[level] if move.index <= trials[0].misfit.index]
        for sides in product((1, -1), repeat=len(dyads)):
            given = dict.fromkeys(tried, 0.0) | dict(zip(dyads, sides, strict=True))
            self.meets(level, given)
            if len(trials) == 1:
                found = one_trial(self.reading, moves, trials[0], self.size, self._near)
            else:
                found = several_trials(self._values, trials, self.size, self._near)
            for values in found:
                given |= dict(zip(tried, values, strict=True))
                yield tuple(given[name] for name in names)

    def _guess(self, choice: AssemblyChoice) -> float:
        spots = {
            **self.mechanism.fixed,
            **{name: hint for name, hint in self.hints.items() if not isinstance(hint, str)},
        }
        with suppress(KeyError):
            return choice.guess({name: complex(*spot) for name, spot in spots.items()}) if choice.guess else math.nan
        return math.nan

    def drawn(self, name: str) -> bool:
        return self.space.at[name].index < self.horizon

    def nearest(self, ways: dict[str, Way]) -> dict[str, Way]:
        """Turn over unhinted dyads where that brings later points nearer to their hinted coordinates."""
        spots = {name: hint for name, hint in self.hints.items() if not isinstance(hint, str)}

        def misfit() -> float:
            return sum(hint_misfit(hint, self.reading[self.space.at[name]]) for name, hint in spots.items())

        if spots:
            self.search({}, ways)
            best = misfit()
            kept: dict[str, Way] = {}
            for level, choice in [pair for pair in enumerate(self.choices, 1) if self.unhinted.get(pair[1].joint)][:12]:
                self.search({}, ways)
                for other in self.closings(level) if choice.misfit else [(-ways[choice.joint][0],)]:
                    trial = self.search({}, {**kept, choice.joint: other})
                    if trial and misfit() < best - 1e-9 * self.size:
                        ways, best = trial, misfit()
                kept[choice.joint] = ways[choice.joint]
        return ways

    def note(
        self, choice: AssemblyChoice, taken: Mapping[str, Point], others: list[dict[str, Point]], is_open: bool
    ) -> None:
        shifts = {name: (others[0][name].x - place.x, others[0][name].y - place.y) for name, place in taken.items()}
        moved = [name for name, shift in shifts.items() if math.hypot(*shift) > 1e-9 * self.size]
        if not moved:
            return
        name = choice.joint if choice.joint in moved else moved[0]
        key = as_key(name)
        if choice.misfit:
            unit = self.space.units.length
            first, *rest = ("[{:.4g}, {:.4g}]".format(*(x / unit.size for x in way[name])) for way in (taken, *others))
            self.unhinted[choice.joint] = (
                f"The links that close on {name} can be put together in {len(others) + 1} ways, and no hint chooses. "
                f"{name} is drawn at {first}. For another, put {key} = {' or '.join(rest[:5])} under [assembly]."
            )
            return
        word = hint_word(complex(*shifts[name]))
        why = f"The hint for {name} fits both its places" if name in self.hints else f"{name} has no assembly hint"
        which = "the open assembly" if is_open else "the assembly that suits the links after it"
        self.unhinted[choice.joint] = (
            f'{why}, so {which} is drawn. For the other, put {key} = "{word}" under [assembly].'
        )
