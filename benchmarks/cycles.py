"""Whole cycles against other libraries, in one process, and their growth. Exits 1 if a target is missed."""

import statistics
import subprocess
import sys
from itertools import product

import numpy as np
import peers
from run import ROUNDS, side_by_side

import polygon

POSITIONS = 3600
KEYS = ("position", "velocity", "acceleration")
CRANK_ROCKER = {"AB": 20, "BC": 66, "CD": 56, "AD": 80, "angle": 0, "speed": "10.5 rad/s ccw"}
# The catalogue's problem, changes to it, the length that differs in every round, and the least ratio to pylinkage.
CHAINS = {
    "crank-rocker": ("four-bar", CRANK_ROCKER, "BC", 1.5),
    "six-bar": ("watt-six-bar", {}, "BC", None),
    "Jansen's leg": ("jansen-leg", {}, None, None),
}
LARGE = """
import polygon, resource, sys, time
p = polygon.load('watt-six-bar')
polygon.cycle(p).answers()
start = time.perf_counter()
polygon.cycle(p, int(sys.argv[1])).answers()
print(time.perf_counter() - start, resource.getrusage(0).ru_maxrss)
"""
COLD = """
import numpy, polygon, time
p = polygon.load('stephenson-triad')
start = time.perf_counter()
polygon.cycle(p).answers()
print(time.perf_counter() - start)
"""


def agree(name, theirs, problem, tolerance, keys=KEYS):
    ours = polygon.cycle(problem, POSITIONS).answers()["points"]
    for point, found in theirs.items():
        for key, values in zip(keys, found, strict=False):
            largest = max(np.abs(own[key]).max() for own in ours.values())
            if not np.abs(values - ours[point][key]).max() <= tolerance * largest:
                raise SystemExit(f"{name} disagrees about the {key} of {point}")


def against_pylinkage(name, source, changes, varied, collect):
    """Each round has lengths that neither has seen. Building and compiling its linkage is not timed; all of ours is."""
    links = polygon.load(source, **changes).mechanism.links
    varied = varied or list(links)[-1]
    problems = [
        polygon.load(source, **changes | {varied: f"{links[varied].length * (1 + 1e-4 * (n + collect / 2))} m"})
        for n in range(4 * ROUNDS + 2)
    ]
    starts = [
        {key: point["position"] for key, point in polygon.solve(one).answers()["points"].items()} for one in problems
    ]
    runs = [peers.pylinkage(problem, start, POSITIONS) for problem, start in zip(problems, starts, strict=True)]
    agree(f"pylinkage's {name}", runs.pop()(), problems.pop(), 1e-7)
    jobs = {"ours": lambda: polygon.cycle(problems.pop(), POSITIONS).answers(), "theirs": lambda: runs.pop()()}
    return side_by_side(jobs, 4 * ROUNDS, collect=collect)


def measured(code, *arguments):
    done = subprocess.run(
        [sys.executable, "-c", code, *map(str, arguments)], capture_output=True, text=True, check=True
    )
    return [float(word) for word in done.stdout.split()]


def main() -> int:
    met = []

    def report(words, good=True):
        met.append(good)
        print(words + ("" if good else "  MISSED"))

    for (chain, (source, changes, varied, least)), collect in product(CHAINS.items(), (False, True)):
        name = chain + ", with cold caches" * collect
        took = against_pylinkage(chain, source, changes, varied, collect)
        ratio, times = took["theirs"] / took["ours"], f"{took['theirs'] * 1e3:.2f} ms / {took['ours'] * 1e3:.2f} ms"
        report(
            f"pylinkage / cycle, {name}: {ratio:.2f}  {times}" + (f"  (at least {least})" if least else ""),
            ratio >= (least or 0),
        )
    problem, lengths = polygon.load("four-bar", **CRANK_ROCKER), (0.020, 0.066, 0.056, 0.080)
    # Only kinepy's positions are its own.
    for name, rounds, keys in (("kinepy", ROUNDS, KEYS[:1]), ("mechanism", 1, KEYS)):
        run = getattr(peers, name)(lengths, 10.5, POSITIONS)
        agree(name, run(), problem, 1e-6, keys)
        took = side_by_side(
            {"ours": lambda: polygon.cycle(problem, POSITIONS).answers(), "theirs": run}, rounds, collect=False
        )
        report(f"{name} / cycle, crank-rocker: {took['theirs'] / took['ours']:.0f}  {took['theirs'] * 1e3:.0f} ms")

    tenth, whole = (np.median([measured(LARGE, positions) for _ in range(3)], axis=0) for positions in (10**5, 10**6))
    peak = whole[1] / (2**20 if sys.platform == "darwin" else 2**10)
    report(
        f"1,000,000 / 100,000 positions, six-bar: {whole[0] / tenth[0]:.1f}  {whole[0]:.2f} s  (at most 13)",
        whole[0] < 13 * tenth[0],
    )
    report(f"peak memory at 1,000,000: {peak:.0f} MB  (under 1024)", peak < 1024)
    triad = statistics.median(measured(COLD)[0] for _ in range(5))
    report(f"a triad's 360 positions, first call: {triad:.2f} s  (under 0.5)", triad < 0.5)
    return not all(met)


if __name__ == "__main__":
    sys.exit(main())
