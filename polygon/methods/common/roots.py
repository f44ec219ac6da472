"""Every place in a range at which a function is zero, where the function may be undefined in parts."""

import math
from collections.abc import Callable, Iterable, Iterator
from itertools import pairwise
from typing import TypeAlias

_Sample: TypeAlias = tuple[float, float]


def roots(
    function: Callable[[float], float],
    low: float,
    high: float,
    samples: int,
    touching: float = 0.0,
    also: Iterable[float] = (),
) -> Iterator[float]:
    """Where the function turns back, or ceases to be defined, a value below `touching` counts as zero.

    The samples are evenly spaced, and there may `also` be others.
    """

    def sample(x: float) -> _Sample:
        return x, 0.0 if abs(value := function(x)) < touching else value

    places = {*(low + (high - low) * index / samples for index in range(samples + 1)), *also}
    coarse = [(x, function(x)) for x in sorted(places)]
    found = list(coarse)
    for first, second in pairwise(coarse):
        if math.isnan(first[1]) != math.isnan(second[1]):
            inside, outside = sorted((first, second), key=lambda sample: math.isnan(sample[1]))
            *nearer, last = inside, *_edge(function, inside, outside)
            found += [*nearer[1:], sample(last[0])]
    for before, middle, after in zip(coarse, coarse[1:], coarse[2:], strict=False):
        # Two roots may lie between samples, where the function turns back close to zero.
        if middle[1] * before[1] > 0 and abs(middle[1]) < min(
            abs(before[1]), abs(after[1]), abs(before[1] + after[1] - 2 * middle[1])
        ):
            sign = math.copysign(1, middle[1])
            found.append(sample(least(lambda x, sign=sign: sign * function(x), before[0], after[0])))  # type: ignore[misc]
    for first, second in pairwise(sorted(found)):
        if first[1] == 0:
            yield first[0]
        elif first[1] * second[1] < 0:
            yield _bracketed(function, first, second)


def least(function: Callable[[float], float], low: float, high: float) -> float:
    """Where a function with one dip is lowest, by golden section."""
    share = (math.sqrt(5) - 1) / 2
    left, right = high - share * (high - low), low + share * (high - low)
    on_left, on_right = function(left), function(right)
    for _ in range(36):
        if on_left < on_right:
            high, right, on_right = right, left, on_left
            on_left = function(left := high - share * (high - low))
        else:
            low, left, on_left = left, right, on_right
            on_right = function(right := low + share * (high - low))
    return (low + high) / 2


def _edge(function: Callable[[float], float], inside: _Sample, outside: _Sample) -> Iterator[_Sample]:
    good, bad = inside[0], outside[0]
    for _ in range(36):
        if math.isnan(value := function(middle := (good + bad) / 2)):
            bad = middle
        else:
            yield (good := middle), value


def _bracketed(function: Callable[[float], float], first: _Sample, second: _Sample) -> float:
    """The Illinois form of regula falsi."""
    (a, on_a), (b, on_b) = first, second
    for _ in range(100):
        x = (a * on_b - b * on_a) / (on_b - on_a)
        if not min(a, b) < x < max(a, b) or not (value := function(x)) or math.isnan(value):
            break
        a, on_a = (b, on_b) if value * on_b < 0 else (a, on_a / 2)
        b, on_b = x, value
    return x
