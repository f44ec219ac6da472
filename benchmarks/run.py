"""Speed and memory, as ratios to other work timed side by side. Exits 1 if a target is missed."""

import gc
import os
import platform
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from functools import partial, reduce
from operator import getitem
from pathlib import Path

import tomlkit

import polygon

ROUNDS = 15
COMMAND = str(Path(sys.executable).with_name("polygon"))
CLASSICAL = {
    "centres": "six-bar-slider",
    "klein": "klein-engine",
    **dict.fromkeys(("hartmann", "bobillier", "euler-savary", "cubic"), "bobillier-four-bar"),
}
# Sheets of other kinds, each against the polygons of the slotted lever.
OTHERS = (
    "four-bar-forces",
    "four-bar-inertia",
    "engine-forces",
    "balancing-planes",
    "cam-offset-roller",
    "cam-oscillating",
    "involute",
    "gear-mesh",
    "epicyclic-compound",
    "freudenstein",
    "synthesis-function",
    "synthesis-four-positions",
    "synthesis-motion",
    "synthesis-path",
)
# Worded problems, each with the drivers and the dimensions of its plain twin.
TWINS = {
    "ladder": {"drivers": {"P": {"position": 2.5, "speed": "2 m/s"}}, "assembly": {"Q": "above"}},
    "no-frame": {"position": {}, "fixed.D": [300, 73.20508], "assembly": {"C": "above"}},
    "unknown-guide": {"position": {}, "sliders.A.through": [0, 508.0127], "assembly": {"A": "right"}},
    "crank-square-to-rod": {"position": {}, "drivers": {"OA": {"angle": 67.38014, "speed": "30 rad/s cw"}}},
    "placed-by-piston": {"position": {}, "drivers.OA.angle": 61.04},
}


def twin(name: str, folder: str) -> str:
    """The path of a file with a worded problem's plain twin."""
    tables = dict(polygon.load(name).tables)
    for key, value in TWINS[name].items():
        *parents, last = key.split(".")
        reduce(getitem, parents, tables)[last] = value
    path = Path(folder, f"{name}-twin.toml")
    path.write_text(tomlkit.dumps(tables))
    return str(path)


def chain(links: int) -> str:
    """A crank that rocks a row of levers, each through a coupler: two links a lever."""
    levers = range(1, links // 2)
    lines = ["[fixed]", "A0 = [0, 0]", *(f"A{n} = [{100 * n}, {3 * (n % 2)}]" for n in levers)]
    lines += ["[links]", "A0B0 = 20", *(f"B{n - 1}B{n} = 100\nA{n}B{n} = {60 + n % 3}" for n in levers)]
    lines += ["[drivers]", 'A0B0 = { angle = 70, speed = "60 rpm cw" }', "[assembly]"]
    return "\n".join(lines + [f'B{n} = "above"' for n in levers])


def side_by_side(
    jobs: dict[str, Callable[[], object]], rounds: int = ROUNDS, *, collect: bool = True
) -> dict[str, float]:
    """The median time of each job, taken in turn so that all see the same machine. The first round warms up."""
    times: dict[str, list[float]] = {name: [] for name in jobs}
    for _ in range(rounds + 1):
        for name, job in jobs.items():
            if collect:
                gc.collect()
            start = time.perf_counter()
            job()
            times[name].append(time.perf_counter() - start)
    return {name: statistics.median(found[1:]) for name, found in times.items()}


def main() -> int:
    peaks: dict[str, float] = {}

    def process(name: str, *command: str) -> None:
        child = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
        _, status, usage = os.wait4(child.pid, 0)
        if status:
            raise SystemExit(f"{name} failed")
        peaks[name] = usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)

    with tempfile.TemporaryDirectory() as folder:
        solve, pdf = (COMMAND, "solve", "slotted-lever"), f"{folder}/out.pdf"
        commands = {
            "numpy": (sys.executable, "-c", "import numpy"),
            "pyplot": (sys.executable, "-c", "import matplotlib.pyplot"),
            "answers": solve,
            "json": (*solve, "--json"),
            "sheet": (*solve, "-o", pdf),
            "booklet": (*solve, "--steps", "-o", pdf),
        }
        for method, problem in CLASSICAL.items():
            for name in (method, "polygons"):
                commands[f"{name} of {problem}"] = (COMMAND, "solve", problem, "--method", name, "-o", pdf)
        commands |= {name: (COMMAND, "solve", name, "-o", pdf) for name in OTHERS}
        twins = {}
        for name in TWINS:
            for label, source in ((name, name), (f"twin of {name}", twin(name, folder))):
                commands[label] = (COMMAND, "solve", source)
                twins[label.replace(name, f"{name} in Python")] = source
        took = side_by_side({name: partial(process, name, *command) for name, command in commands.items()})
        solved = {name: partial(lambda s: polygon.solve(polygon.load(s)).answers(), s) for name, s in twins.items()}
        took |= side_by_side(solved)
        problems = {}
        for links in (10, 100):
            Path(folder, "chain.toml").write_text(chain(links))
            problems[f"{links} links"] = polygon.load(Path(folder, "chain.toml"))
    took |= side_by_side({name: partial(lambda p: polygon.solve(p).answers(), p) for name, p in problems.items()})

    print(f"Python {platform.python_version()}, {platform.machine()}, {os.cpu_count()} cores, median of {ROUNDS}")
    targets = [
        ("answers", "numpy", 1.5),
        ("json", "numpy", 1.5),
        ("sheet", "pyplot", 1.0),
        ("booklet", "pyplot", 2.0),
        ("100 links", "10 links", 15.0),
        *((f"{method} of {problem}", f"polygons of {problem}", 2.0) for method, problem in CLASSICAL.items()),
        *((name, "sheet", 2.0) for name in OTHERS),
        *((name + how, f"twin of {name}{how}", 1.5) for how in ("", " in Python") for name in TWINS),
    ]
    met = []
    for name, other, most in targets:
        ratio = took[name] / took[other]
        met.append(ratio <= most)
        pair = f"{took[name] * 1000:.0f} ms / {took[other] * 1000:.0f} ms"
        print(
            f"{name.partition(' of ')[0]:>30} / {other.partition(' of ')[0]:<9} {ratio:5.2f}  (at most {most:g})  "
            f"{pair}{'' if met[-1] else '  MISSED'}"
        )
    peak = max(peaks[name] for name in peaks.keys() - {"numpy", "pyplot"})
    met.append(peak < 150)
    print(f"peak memory {peak:.0f} MB  (under 150){'' if met[-1] else '  MISSED'}")
    return not all(met)


if __name__ == "__main__":
    sys.exit(main())
