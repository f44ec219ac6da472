"""The time and memory that marking takes, beside the first release's. Exits 1 if a target is missed.

That release is taken from this clone's history. Times are of one core, with the marked picture written.
"""

import io
import json
import os
import random
import statistics
import subprocess
import sys
import tarfile
import tempfile
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).parents[1]
sys.path.insert(0, str(ROOT))

from tests.support import figures, homework, pupil  # noqa: E402

RELEASE = "950aa54"
PHOTOS, LINES, SEED = 20, 20_000, 100_000
# Marks each file that it is sent, and answers with the seconds that took, the verdict, and its peak in megabytes.
MARKER = """import json, resource, sys, tempfile, time, polygon
for line in sys.stdin:
    problem, path = json.loads(line)
    with tempfile.TemporaryDirectory() as folder:
        start = time.process_time()
        marks = polygon.check(polygon.load(problem), path, folder, workers=1)
        seconds = time.process_time() - start
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
    print(json.dumps([seconds, marks.answers()["submissions"][0]["verdict"], peak]), flush=True)"""


class Cost(NamedTuple):
    seconds: float
    verdict: str
    megabytes: float


class Marker:
    """A process that marks with the Polygon in a folder. It starts with this one's peak, so it is started first."""

    def __init__(self, folder: Path) -> None:
        settings = os.environ | {"PYTHONPATH": str(folder), "OPENBLAS_NUM_THREADS": "1"}
        self.process = subprocess.Popen(
            [sys.executable, "-c", MARKER],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            text=True,
            cwd=folder,
            env=settings,
        )

    def mark(self, problem: Path | str, path: Path) -> Cost:
        print(json.dumps([str(problem), str(path)]), file=self.process.stdin, flush=True)
        return Cost(*json.loads(self.process.stdout.readline()))


def crowded(name: str) -> list[tuple[complex, complex]]:
    """The four-bar's polygons, among as many other lines as a drawing may have."""
    dice, lines = random.Random(SEED), figures.moved(figures.both(*figures.four_bar()), 20 + 100j)
    count = LINES - len(lines)
    if name == "a grid":
        across = [(0.03j * step, 297 + 0.03j * step) for step in range(count // 2)]
        return lines + across + [(0.03 * step, 0.03 * step + 210j) for step in range(count // 2)]
    starts = [complex(dice.uniform(0, 297), dice.uniform(0, 210)) for _ in range(count)]
    reach = 60 if name == "long lines at random" else 4
    return lines + [(at, at + complex(dice.uniform(-reach, reach), dice.uniform(-reach, reach))) for at in starts]


def as_svg(lines: list[tuple[complex, complex]]) -> str:
    body = "".join(f'<path d="M{a.real:.3f} {210 - a.imag:.3f}L{b.real:.3f} {210 - b.imag:.3f}"/>' for a, b in lines)
    size = 'width="297mm" height="210mm" viewBox="0 0 297 210"'
    return f'<svg xmlns="http://www.w3.org/2000/svg" {size}><g stroke="black" stroke-width="0.2">{body}</g></svg>'


def main(scratch: Path) -> int:
    archive = subprocess.check_output(["git", "archive", RELEASE], cwd=ROOT)
    with tarfile.open(fileobj=io.BytesIO(archive)) as files:
        files.extractall(scratch / "release", filter="data")
    ours, released = Marker(ROOT), Marker(scratch / "release")
    pairs = []
    for number in range(PHOTOS + 1):
        homework.prepare(scratch, pupil.TUNING[number % len(pupil.TUNING)], SEED + number)
        pairs.append([one.mark(scratch / "problem.toml", scratch / "page.jpg") for one in (ours, released)])
    # The first also loads the libraries.
    now, before = ([pair[side] for pair in pairs[1:]] for side in (0, 1))
    ratio = sum(one.seconds for one in now) / sum(one.seconds for one in before)
    photo = statistics.median(one.seconds for one in now)
    print(f"A 12 MP photo: median {photo:.2f} s, most {max(one.seconds for one in now):.2f} s of {PHOTOS}")
    print(f"  {ratio:.2f} times as long as at {RELEASE} (target 1.5)")
    print(f"  {now[-1].megabytes:.0f} MB (target 600), and {before[-1].megabytes:.0f} MB at {RELEASE}")
    met = ratio <= 1.5 and now[-1].megabytes < 600
    for name in ("a grid", "short lines at random", "long lines at random"):
        (scratch / "crowded.svg").write_text(as_svg(crowded(name)))
        cost = ours.mark("four-bar", scratch / "crowded.svg")
        print(f"{LINES:,} lines, {name}: {cost.verdict} in the time of {cost.seconds / photo:.1f} photos (target 10)")
        met &= cost.seconds <= 10 * photo
    return 0 if met else 1


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        sys.exit(main(Path(folder)))
