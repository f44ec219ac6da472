"""The simulated homework that the manual's examples and its figures use: python -m tests.support.examples FIGURES"""

import csv
import json
import math
import random
import sys
import tempfile
import zipfile
from pathlib import Path

import polygon
from tests.support import answer_pages, homework, pupil
from tests.support.pupil.mechanisms import Problem
from tests.support.pupil.steps import Crank, Image, Pin, Slider, Slot

QUICK = (2400, 1800)


def slotted_lever(OP=100, angle=30, speed="60 rpm cw"):
    """The catalogue's problem, or a variant of it, as the pupil knows it."""
    problem = Problem("slotted-lever", random.Random(0))
    problem.fix("A")
    problem.fix("O", 0, 250)
    omega = float(speed.split()[0]) * math.tau / 60 * (-1 if speed.endswith(" cw") else 1)
    problem.steps += [Crank("P", "O", OP, angle, omega, 0), Slot("Q", "A", "P"), Image("R", "A", "Q", 400, 0)]
    problem.steps.append(Slider("S", "R", 150, 450j, 0, -1))
    return problem


def photo(size=QUICK):
    return pupil.plain_page(slotted_lever(), 4, "coriolis-reversed", size).jpeg


def four_bar_photo(size=QUICK):
    """The catalogue's four-bar, with the mistake that the tutorial on checking shows."""
    problem = Problem("four-bar", random.Random(0))
    problem.fix("A")
    problem.fix("D", 150)
    problem.steps += [Crank("B", "A", 40, 60, -120 * math.tau / 60, 0), Pin("C", "B", 150, "D", 80, 1)]
    return pupil.plain_page(problem, 4, "radial-reversed", size).jpeg


def worksheets(folder, mistakes, size=QUICK):
    """A photo of each of an assignment's first worksheets, filled in with one of these mistakes."""
    variants = json.loads((folder / "assignment.json").read_text())["variants"]
    return [
        pupil.worksheet_page(
            slotted_lever(**one["changes"]), homework.blank_sheet(folder, one["number"]), 1, slip, size
        ).jpeg
        for one, slip in zip(variants, mistakes, strict=False)
    ]


def right_answers(folder, number):
    """A photo of a variant's second page, filled in from the teacher's table of answers."""
    row = list(csv.DictReader((folder / "variants.csv").read_text("utf-8-sig").splitlines()))[number - 1]
    entries = {
        ask: answer_pages.Entry(float(row[f"{ask} ({unit})"])) for ask, unit in (("v_S", "m/s"), ("a_S", "m/s²"))
    }
    return answer_pages.answer_page(folder, number, entries, number)


def provide(command):
    """Make any homework that one of the manual's commands names."""
    for name, take in (("photo.jpg", photo), ("drawing.jpg", four_bar_photo)):
        if name in command and not Path(name).exists():
            Path(name).write_bytes(take())
    if "submissions.zip" in command and not Path("submissions.zip").exists():
        with zipfile.ZipFile("submissions.zip", "w") as archive:
            for number, jpeg in enumerate(worksheets(Path("week5"), [None, "coriolis-omitted"]), 1):
                archive.writestr(f"scan-{number}.jpg", jpeg)
                archive.writestr(f"scan-{number}-back.jpg", right_answers(Path("week5"), number))


if __name__ == "__main__":
    for figure, name, take in (
        ("marked.jpg", "slotted-lever", photo),
        ("marked-four-bar.jpg", "four-bar", four_bar_photo),
    ):
        with tempfile.TemporaryDirectory() as scratch:
            Path(scratch, "photo.jpg").write_bytes(take((4000, 3000)))
            polygon.check(polygon.load(name), Path(scratch, "photo.jpg"), Path(scratch, "marks"))
            Path(sys.argv[1], figure).write_bytes(Path(scratch, "marks/students/photo/marked.jpg").read_bytes())
