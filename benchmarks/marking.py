"""How often drawings are marked rightly. Exits 1 if a target is missed.

    python benchmarks/marking.py [--pages N] [--seed N] [--style NAME] [--tuning] [--keep FOLDER]
                                 [--photos QUADS.json] [--drawings TRUTH.json]

The pages are simulated, in each style by turns. Work on the reader with --tuning, which uses other mechanisms than the
published figures do. --keep saves the styled pages that got no right verdict, for `polygon.marking.debugging`.

QUADS.json maps real photos of paper, by paths from itself, to the four corners of the sheet in pixels. TRUTH.json maps
real drawings in the same way to their "problem" and "verdict", and perhaps "options": ["--diagram", NAME].
"""

import argparse
import json
import shutil
import sys
import tempfile
from collections.abc import Iterator, Sequence
from functools import partial
from pathlib import Path

import cv2
import loky
from PIL import Image

sys.path.insert(0, str(Path(__file__).parents[1]))

import polygon
from tests.support import homework, pupil
from tests.support.inspecting import linkages

STYLES = ("worksheet", "plain", *pupil.STYLES)
MOST_FALSE, LEAST_DECIDED, LEAST_NAMED = 0.005, 0.85, 0.9


def simulated(seed: int, styles: Sequence[str], families: Sequence[str], keep: Path | None) -> homework.Trial:
    style, family = styles[seed % len(styles)], families[seed // len(styles) % len(families)]
    if style not in pupil.STYLES:
        return homework.trial(family, seed, style == "worksheet")
    folder = keep and keep / f"{style}-{seed}"
    found = homework.styled_trial(family, style, seed, keep=folder)
    if folder and found.verdict == ("wrong" if found.mistake else "correct"):
        shutil.rmtree(folder)
    elif folder:
        (folder / "truth.txt").write_text(f"{found.about}\nMarked as {found.verdict}\n")
    return found


def on_photo(path: Path, quad: list[list[float]], seed: int) -> homework.Trial:
    return homework.trial(pupil.TUNING[seed % len(pupil.TUNING)], seed, background=(cv2.imread(str(path)), quad))


def show(title: str, trials: Sequence[homework.Trial]) -> bool:
    print(f"{title}\n  {'':15} pages verdicts  held false reversible  named")
    met = True
    for style in [*dict.fromkeys(one.style for one in trials), "all"]:
        counts = homework.tally([one for one in trials if style in (one.style, "all")])
        # A reversible page is meant to go to review.
        fine = counts["verdicts"] >= LEAST_DECIDED * (counts["pages"] - counts["reversible"])
        if style == "all":
            fine = (
                counts["false"] <= MOST_FALSE * counts["verdicts"] and counts["named"] >= LEAST_NAMED * counts["found"]
            )
        figures = f"{counts['pages']:5} {counts['verdicts']:8} {counts['held']:5} {counts['false']:5}"
        named = f"{counts['named']} of {counts['found']}"
        print(f"  {style:15} {figures} {counts['reversible']:10}  {named}{'' if fine else '  MISSED'}")
        met &= fine
    for one in trials:
        if one.verdict == ("correct" if one.mistake else "wrong"):
            print(f"  falsely {one.verdict}: {one.about}")
    return met


def resaved(path: Path, folder: Path) -> Iterator[Path]:
    """A picture as it might be after passing through another program."""
    if path.suffix in (".png", ".jpg"):
        image = Image.open(path).convert("RGB")
        changed = {
            "128-colours.png": image.quantize(128),
            "recompressed.jpg": image,
            "smaller.png": image.resize([round(0.8 * side) for side in image.size]),
        }
        for name, one in changed.items():
            one.save(folder / name)
            yield folder / name


def real(truths: Path, name: str) -> tuple[str, list[str]]:
    """The true verdict, and those on the file as it is and as it is saved again."""
    truth = json.loads(truths.read_text())[name]
    problem, diagram = polygon.load(truths.parent / truth["problem"]), truth.get("options", [None])[-1]
    with tempfile.TemporaryDirectory() as scratch:
        files = [truths.parent / name, *resaved(truths.parent / name, Path(scratch))]
        marks = [homework.only(polygon.check(problem, file, diagram=diagram)) for file in files]
    return truth["verdict"], [one["verdict"] for one in marks]


def show_real(truths: Path, pool: loky.ProcessPoolExecutor) -> bool:
    names = list(json.loads(truths.read_text()))
    found = list(pool.map(partial(real, truths), names))
    print("Real drawings")
    for name, (truth, (verdict, *again)) in zip(names, found, strict=True):
        print(f"  {name} is {truth}: {verdict}{'; saved again: ' if again else ''}{', '.join(again)}")
    return all(verdict in (truth, "review") for truth, verdicts in found for verdict in verdicts)


def main() -> int:
    parser = argparse.ArgumentParser()
    parser.add_argument("--pages", type=int, default=1000)
    parser.add_argument("--seed", type=int, default=700_000)
    parser.add_argument("--style", action="append", choices=STYLES)
    parser.add_argument("--tuning", action="store_true")
    parser.add_argument("--keep", type=Path)
    parser.add_argument("--photos", type=Path)
    parser.add_argument("--drawings", type=Path)
    given = parser.parse_args()
    families = pupil.TUNING if given.tuning else pupil.HELD_OUT
    page = partial(simulated, styles=given.style or STYLES, families=families, keep=given.keep)
    with loky.ProcessPoolExecutor(env={"OPENBLAS_NUM_THREADS": "1"}) as pool:
        met = not given.pages or show("Simulated", list(pool.map(page, range(given.seed, given.seed + given.pages))))
        if given.drawings:
            met &= show_real(given.drawings, pool)
        for name, quad in json.loads(given.photos.read_text()).items() if given.photos else ():
            path, seeds = given.photos.parent / name, range(given.seed, given.seed + 20)
            show(f"Simulated on {path.name}", list(pool.map(partial(on_photo, path, quad), seeds)))
            verdicts = [homework.only(polygon.check(polygon.load(one), path))["verdict"] for one in linkages()]
            print(f"  the photo alone, against each of {len(verdicts)} problems: {', '.join(sorted(set(verdicts)))}")
            met &= "correct" not in verdicts
    return 0 if met else 1


if __name__ == "__main__":
    sys.exit(main())
