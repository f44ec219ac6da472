"""Simulated photos of a worksheet's answer page: python -m tests.support.answer_pages PAGES counts the misreads."""

import json
import random
import sys
import tempfile
from collections import Counter, namedtuple
from pathlib import Path

import cv2
import numpy as np
import pypdfium2

import polygon
from tests.support.pupil import camera
from tests.support.pupil.hand import Hand, Stroke
from tests.support.pupil.paper import graphite, multiply
from tests.support.pupil.writing import write

SMALL = (2400, 1800)
STYLES = ("fill", "tick", "cross")
# All but the last leave a field that only a person should read.
FLAWS = ("double", "crossed-out", "erased", "half-erased", "row-empty", "only-written", "circled", "changed")
_PX = 8

# A number of None leaves the field blank.
Entry = namedtuple("Entry", "number sense flaw", defaults=("", None))


def printed_page(folder, number, page):
    """A page of a worksheet, as OpenCV holds it, and its size in mm."""
    (file,) = (folder / "worksheets").glob(f"{number:03}-*.pdf")
    sheet = pypdfium2.PdfDocument(file)[page - 1]
    image = np.asarray(sheet.render(scale=_PX * 25.4 / 72).to_pil().convert("RGB"))[:, :, ::-1].copy()
    return image, tuple(side * 25.4 / 72 for side in sheet.get_size())


def _bubbles(field, entry):
    """The place of each bubble to mark, by the printed layout, and of its neighbour."""
    digits, power = f"{entry.number:.2e}".replace(".", "").split("e")
    columns = [*map(int, digits), int(power) - field["lowest_power"]]
    corner = complex(*field["corner"])
    places = [
        [corner + complex(15.5 + 5 * one, -down) for one in (column, column - 1 if column else 1)]
        for column, down in zip(columns, (15.5, 20.5, 25.5, 34.5), strict=True)
    ]
    if entry.sense:
        senses = [corner + 15.5 - 40.3j, corner + 35.5 - 40.3j]
        places.append(senses if entry.sense == "cw" else senses[::-1])
    return places


def _mark(at, style, dice, weight="bold"):
    at += complex(dice.gauss(0, 0.22), dice.gauss(0, 0.22))
    size = dice.uniform(0.8, 1.15) * np.exp(1j * dice.gauss(0, 0.2))
    if style == "fill":
        turns = np.linspace(0, 1, 90)
        paths = [1.8 * turns * np.exp(2j * np.pi * dice.uniform(3, 6) * turns)]
    elif style == "tick":
        paths = [np.array([-1.3 + 0.2j, -0.4 - 0.9j, 1.8 + 1.8j])]
    elif style == "cross":
        paths = [np.array([-1.5 - 1.5j, 1.5 + 1.5j]), np.array([-1.5 + 1.5j, 1.5 - 1.5j])]
    else:
        paths = [2.7 * np.exp(1j * np.linspace(0, 6.5, 30))]
    return [Stroke(at + size * path, weight, False) for path in paths]


def _filled(field, entry, style, hand, dice):
    if entry.number is None:
        return []
    start = complex(*field["corner"]) + 19 - 7.5j
    strokes = [Stroke(start + path, "writing", False) for path in write(f"{entry.number:.3g}", hand, dice)]
    places = [] if entry.flaw == "only-written" else _bubbles(field, entry)
    spoilt = dice.randrange(4)
    for row, (at, beside) in enumerate(places):
        flaw = entry.flaw if row == spoilt else None
        if flaw not in ("row-empty", "erased"):
            strokes += _mark(at, "ring" if entry.flaw == "circled" else style, dice)
        if flaw in ("double", "crossed-out"):
            strokes += _mark(beside, style, dice) + (_mark(beside, "cross", dice) if flaw == "crossed-out" else [])
        if flaw in ("erased", "changed", "half-erased"):
            strokes += _mark(beside, style, dice, "light" if flaw == "half-erased" else "ghost")
            strokes.append(Stroke(np.array([beside - 1, beside + 1]), "smudge", False))
    return strokes


def photographed(image, paper, strokes, seed, size=SMALL):
    """A JPEG of a printed page with these pencil strokes on it."""
    rng = np.random.default_rng(seed)
    through, _ = graphite(strokes, paper, _PX, rng)
    toner = cv2.convertScaleAbs(cv2.resize(image, through.shape[::-1]), alpha=0.85, beta=33)
    return camera.photograph(multiply(toner, through), paper, size, rng)[0]


def answer_page(folder, number, entries, seed=0, style="fill", size=SMALL):
    """A JPEG of a variant's second page. `entries` has an Entry for each ask that is not left blank."""
    variant = json.loads((folder / "assignment.json").read_text())["variants"][number - 1]
    hand, dice = Hand(seed), random.Random(seed)
    strokes = [
        stroke
        for field in variant["fields"]
        for stroke in _filled(field, entries.get(field["ask"], Entry(None)), style, hand, dice)
    ]
    return photographed(*printed_page(folder, number, 2), strokes, seed, size)


def readings(folder, jpeg):
    """What the reader makes of each of the first variant's fields, by its ask."""
    from polygon.marking.assignments.assignment import read_assignment
    from polygon.marking.readers.bubbles import read_field
    from polygon.marking.readers.corners import find_worksheet

    pixels = cv2.imdecode(np.frombuffer(jpeg, np.uint8), cv2.IMREAD_COLOR)[:, :, ::-1].copy()
    view = find_worksheet(pixels)
    return {field.ask: read_field(pixels, view, field) for field in read_assignment(folder).variants[0].fields}


def outcome(entry, reading):
    if reading.why:
        return "not read"
    sense = {"cw": -1, "ccw": 1, "": 0}[entry.sense if entry.number else ""]
    return "right" if (reading.number, reading.turning) == (entry.number, sense) else "misread"


def measure(seeds):
    """How each kind of field was read, on a page of eight fields for each seed."""
    counts = Counter()
    asks = ["v_B", "v_C", "omega_BC", "omega_CD", "a_B", "a_C", "alpha_BC", "alpha_CD"]
    with tempfile.TemporaryDirectory() as scratch:
        (roster := Path(scratch, "roster.txt")).write_text("Student One\n")
        for paper in ("a4", "letter"):
            polygon.assign(polygon.load("four-bar", ask=asks), roster, Path(scratch, paper), paper=paper, workers=1)
        for seed in seeds:
            dice, folder, style = random.Random(seed), Path(scratch, ("a4", "letter")[seed % 2]), STYLES[seed % 3]
            entries = {}
            for ask in asks:
                number = None if dice.random() < 0.08 else float(f"{dice.randrange(100, 1000)}e{dice.randrange(-5, 3)}")
                sense = dice.choice(["cw", "ccw"]) if ask[1] != "_" else ""
                entries[ask] = Entry(number, sense, dice.choice(FLAWS) if dice.random() < 0.3 else None)
            for ask, reading in readings(folder, answer_page(folder, 1, entries, seed, style)).items():
                entry = entries[ask]
                counts["blank" if entry.number is None else entry.flaw or style, outcome(entry, reading)] += 1
    return counts


if __name__ == "__main__":
    first = int(sys.argv[2]) if len(sys.argv) > 2 else 0
    for (kind, result), count in sorted(measure(range(first, first + int(sys.argv[1]))).items()):
        print(f"{kind:14}{result:10}{count}")
