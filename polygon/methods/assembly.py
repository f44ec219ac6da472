"""Which way each dyad is put together: by the hints, and otherwise open.

The space diagram is first recorded on a forgiving board. The ways are then tried on that one record.
"""

import math
from collections.abc import Iterator, Mapping
from typing import Any

from polygon.kernel import Board, Move, Point, Reading
from polygon.mechanism.model import Hint
from polygon.mechanism.planner import Plan
from polygon.methods.placing import Choice, Space
from polygon.methods.space import draw_space
from polygon.problem import Problem

_WORDS = {"above": (0, 1), "below": (0, -1), "left": (-1, 0), "right": (1, 0)}
# How many dyads may be undone in one search, which keeps a long unhinted chain from taking 2ⁿ tries.
_PATIENCE = 300


def _misfit(hint: Hint, point: Point) -> float:
    if isinstance(hint, str):
        return float(-_WORDS[hint][0] * point.x - _WORDS[hint][1] * point.y)
    return math.dist(hint, point)


class Assembler:
    def __init__(self, problem: Problem, plan: Plan) -> None:
        board = Board()
        board.forgiving = True
        self.space = Space(board, problem, plan, {})
        self.stage_ends = draw_space(self.space)
        self.hints = problem.mechanism.hints
        self.choices = sorted(self.space.choices.values(), key=lambda choice: choice.side.index)
        # A move is settled by the last choice that it rests on. Level 0 rests on none.
        levels = {choice.side.index: number for number, choice in enumerate(self.choices, 1)}
        self.moves: list[list[Move[Any]]] = [[] for _ in range(len(self.choices) + 1)]
        for move in board.moves:
            level = levels.setdefault(move.index, max((levels[parent.index] for parent in move.parents), default=0))
            self.moves[level].append(move)
        self.points: list[list[str]] = [[] for _ in self.moves]
        for name, point in self.space.at.items():
            self.points[levels[point.index]].append(name)
        self.reading = Reading()
        self.horizon = len(board.moves)
        self.unhinted: dict[str, str] = {}

    def choose(self) -> tuple[dict[str, int], list[str]]:
        """The side of each dyad, and notes on those that no hint decided. If none works, the likeliest."""
        sides = self.search({}, {})
        if sides is None:
            return self.likeliest(), []
        sides = self.nearest(sides)
        self.unhinted.clear()
        self.search({}, sides)
        return sides, list(self.unhinted.values())

    def meets(self, level: int, given: Mapping[str, float]) -> bool:
        moves = [move for move in self.moves[level] if move.index < self.horizon]
        self.reading.run(moves, given)
        return not any(math.isnan(self.reading[move].x) for move in moves if move.kind == "meet")

    def take(self, level: int, side: int) -> bool:
        return self.meets(level, {str(self.choices[level - 1].side.name): side})

    def search(self, given: Mapping[str, float], forced: Mapping[str, int]) -> dict[str, int] | None:
        """Depth first, going back on unhinted dyads where a later one cannot be closed."""
        if not self.meets(0, given):
            return None
        choices = [choice for choice in self.choices if choice.side.index < self.horizon]
        sides: dict[str, int] = {}
        untried: list[Iterator[int]] = []
        for _ in range(len(choices) + 2 * _PATIENCE + 1):
            level = len(sides) + 1
            if level > len(choices):
                return sides
            if len(untried) < level:
                untried.append(iter(self.ways(level, forced.get(choices[level - 1].joint))))
            side = next(untried[-1], None)
            if side is not None:
                self.take(level, side)
                sides[choices[level - 1].joint] = side
            elif sides:
                untried.pop()
                sides.popitem()
            else:
                break
        return None

    def likeliest(self) -> dict[str, int]:
        sides = {}
        for level, choice in enumerate(self.choices, 1):
            sides[choice.joint] = side = [*self.ways(level, None), 1][0]
            self.take(level, side)
        return sides

    def ways(self, level: int, forced: int | None) -> list[int]:
        """The sides worth trying for a dyad, best first. Where a hint decides, it allows only one."""
        choice, names = self.choices[level - 1], self.points[level]
        places, openness, closes = {}, {}, {}
        for side in (1, -1):
            closes[side] = self.take(level, side)
            places[side] = {name: self.reading[self.space.at[name]] for name in names if self.drawn(name)}
            openness[side] = choice.openness(self.reading) if choice.openness else 0.0
        tolerance = 1e-9 * self.space.size
        hinted = [name for name in places[1] if name in self.hints]
        for group in ([name for name in hinted if name == choice.joint], hinted):
            lead = sum(_misfit(self.hints[n], places[-1][n]) - _misfit(self.hints[n], places[1][n]) for n in group)
            if abs(lead) > tolerance:
                return [side for side in [1 if lead > 0 else -1] if closes[side]]
        order = [-1, 1] if openness[-1] > openness[1] + tolerance * 1e-3 else [1, -1]
        if forced and closes[-forced]:
            self.note(choice, places[forced], places[-forced], forced == order[0])
        return [side for side in order if closes[side] and forced in (None, side)]

    def drawn(self, name: str) -> bool:
        return self.space.at[name].index < self.horizon

    def nearest(self, sides: dict[str, int]) -> dict[str, int]:
        """Turn over unhinted dyads where that brings later points nearer to their hinted coordinates."""
        spots = {name: hint for name, hint in self.hints.items() if not isinstance(hint, str)}

        def misfit() -> float:
            return sum(_misfit(hint, self.reading[self.space.at[name]]) for name, hint in spots.items())

        if spots:
            self.search({}, sides)
            best = misfit()
            kept: dict[str, int] = {}
            for joint in list(self.unhinted)[:12]:
                trial = self.search({}, {**kept, joint: -sides[joint]})
                if trial and misfit() < best - 1e-9 * self.space.size:
                    sides, best = trial, misfit()
                kept[joint] = sides[joint]
        return sides

    def note(self, choice: Choice, taken: Mapping[str, Point], other: Mapping[str, Point], is_open: bool) -> None:
        shifts = {name: (other[name].x - place.x, other[name].y - place.y) for name, place in taken.items()}
        moved = [name for name, shift in shifts.items() if math.hypot(*shift) > 1e-9 * self.space.size]
        if not moved:
            return
        name = choice.joint if choice.joint in moved else moved[0]
        word = max(_WORDS, key=lambda word: -_misfit(word, Point(*shifts[name])))
        why = f"The hint for {name} fits both its places" if name in self.hints else f"{name} has no assembly hint"
        which = "the open assembly" if is_open else "the assembly that suits the links after it"
        key = f'"{name}"' if "'" in name else name
        self.unhinted[choice.joint] = (
            f'{why}, so {which} is drawn. For the other, put {key} = "{word}" under [assembly].'
        )
