"""The trial values at which a group closes, found by replaying its moves."""

import math
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from polygon.kernel import Move, Reading
from polygon.kernel.arithmetic import Arrays
from polygon.methods.common.roots import roots

_SAMPLES = 180
# Close to an earlier value, a search covers this share of the reach on each side, with so many samples.
_WINDOW, _NEAR_SAMPLES = 0.08, 12
# Further samples lie at these shares of the reach from a hinted value, as a group may only close in a narrow range.
_ABOUT_GUESS = (0.0, *(side * 10 ** (-power / 2) for side in (1, -1) for power in range(4, 9)))
# For several trial values at once: how many guesses Newton's method starts from, and how many steps it takes.
_STARTS, _STEPS = 1500, 40
# As shares of the mechanism's size: a misfit that counts as none, and one that does so with no change of sign.
_CLOSED, _TOUCHING = 1e-9, 1e-11


class TrialValue(NamedTuple):
    """A given number on the record, how far either side of zero it may lie, the misfit that it is to cure, and
    any value that the hints suggest."""

    name: str
    reach: float
    misfit: Move[float]
    guess: float = math.nan


def one_trial(
    reading: Reading, moves: Sequence[Move[Any]], trial: TrialValue, size: float, near: Mapping[str, float]
) -> Iterator[tuple[float, ...]]:
    def misfit(value: float) -> float:
        reading.run(moves, {trial.name: value})
        return reading[trial.misfit]

    low, high = 1e-9 - trial.reach, 1e-9 + trial.reach
    samples = _SAMPLES if trial.reach == math.pi else 4 * _SAMPLES
    if trial.name in near:
        low, high = (near[trial.name] + side * _WINDOW * trial.reach for side in (-1, 1))
        samples = _NEAR_SAMPLES
    guess = math.remainder(trial.guess, math.tau) if trial.reach == math.pi else trial.guess
    also = [x for share in _ABOUT_GUESS if low < (x := guess + share * trial.reach) < high]
    for value in roots(misfit, low, high, samples, touching=_TOUCHING * size, also=also):
        if abs(misfit(value)) < _CLOSED * size:
            yield (value,)


def several_trials(
    given: Mapping[str, float], trials: Sequence[TrialValue], size: float, near: Mapping[str, float]
) -> Iterator[tuple[float, ...]]:
    """Newton's method from many starts at once. A step that leaves loci unable to meet is halved."""
    import numpy as np

    reach, count = np.array([[trial.reach] for trial in trials]), len(trials)

    def misfits(shares: Any) -> Any:
        reading = Reading(Arrays(), {**given, **dict(zip([one.name for one in trials], shares * reach, strict=True))})
        return np.array([np.broadcast_to(reading[trial.misfit], shares.shape[1:]) for trial in trials]) / size

    shares = np.random.default_rng(0).uniform(-1, 1, (count, 4 * _STARTS))
    if trials[0].name in near:
        shares = np.array([[near[trial.name]] for trial in trials]) / reach + _WINDOW / 4 * shares[:, :8]
    elif not any(math.isnan(trial.guess) for trial in trials):
        shares[:, :16] = np.array([[trial.guess] for trial in trials]) / reach + shares[:, :16] * np.logspace(
            -6, -1.5, 16
        )
    with np.errstate(all="ignore"):
        now = misfits(shares)
        kept = np.flatnonzero(np.isfinite(now).all(axis=0))[:_STARTS]
        shares, now, damping = shares[:, kept], now[:, kept], np.ones(len(kept))
        for _ in range(_STEPS if len(kept) else 0):
            nudged = misfits(np.concatenate([shares + 1e-8 * unit[:, None] for unit in np.eye(count)], axis=1))
            slopes = np.nan_to_num((nudged.reshape(count, count, -1) - now[:, None]) / 1e-8).transpose(2, 0, 1)
            slopes[np.linalg.det(slopes) == 0] = np.eye(count)
            steps = np.linalg.solve(slopes, now.T[..., None])[..., 0].T
            moved = shares - steps * damping / np.maximum(1, 8 * np.abs(steps).max(axis=0))
            better = np.abs(then := misfits(moved)).max(axis=0) < np.abs(now).max(axis=0)
            shares, now = np.where(better, moved, shares), np.where(better, then, now)
            damping = np.where(better, np.minimum(1, 2 * damping), damping / 4)
            alive = (damping > 1e-3) | (np.abs(now).max(axis=0) < _CLOSED)
            shares, now, damping = shares[:, alive], now[:, alive], damping[alive]
            if (damping < 0.1).all():
                break
    found: list[Any] = []
    worst = np.abs(now).max(axis=0, initial=0.0)
    for index in np.argsort(worst)[: np.count_nonzero(worst < _CLOSED)]:
        own = np.where(reach[:, 0] == math.pi, (shares[:, index] + 1) % 2 - 1, shares[:, index])
        if all(np.abs((own - other + 1) % 2 - 1).max() > 1e-6 for other in found):
            found.append(own)
            yield tuple((own * reach[:, 0]).tolist())
