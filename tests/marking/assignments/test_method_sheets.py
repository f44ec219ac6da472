"""Worksheets for the methods that are drawn on the space diagram. Every page is simulated."""

import csv
import json
import math

import pypdfium2
import pytest

import polygon
from polygon.kernel.words import Unit
from polygon.marking.assignments.constructions import Radius
from polygon.marking.assignments.radius_marks import judge_radius
from tests.support.answer_pages import Entry, answer_page, photographed, printed_page
from tests.support.files import engine
from tests.support.homework import only


def assign(write, problem, **options):
    roster = write("Student One\n", "roster.txt")
    polygon.assign(problem, roster, roster.parent / "week", workers=1, **options)
    return roster.parent / "week"


def marked(week, entries):
    (week / "1.jpg").write_bytes(photographed(*printed_page(week, 1, 1), [], 0, (1600, 1200)))
    (week / "2.jpg").write_bytes(answer_page(week, 1, entries))
    return only(polygon.check(week, [week / "1.jpg", week / "2.jpg"], workers=1))


def coupler_radius():
    """Of the catalogue's Hartmann problem, by the circle through three close places of E."""

    def place(crank):
        b = 50 * complex(math.cos(crank), math.sin(crank))
        half = (100 - b) / 2
        coupler = half + 1j * half / abs(half) * math.sqrt(50**2 - abs(half) ** 2)
        return b + coupler * 60 / 50 * complex(math.cos(math.pi / 6), math.sin(math.pi / 6))

    a, b, c = (place(math.pi / 3 + step) for step in (-1e-3, 0, 1e-3))
    return abs(a - b) * abs(b - c) * abs(c - a) / abs(2 * ((b - a).conjugate() * (c - a)).imag)


@pytest.mark.parametrize(
    ("name", "words", "asks"),
    [
        ("centres-four-bar", "instant centres", ["omega_BC"]),
        ("bobillier-four-bar", "Bobillier's construction", ["rho_E"]),
    ],
)
def test_a_sheet_names_its_method_and_has_no_polygons(write, name, words, asks):
    week = assign(write, polygon.load(name), paper="letter")
    text = pypdfium2.PdfDocument(week / "worksheets.pdf")[0].get_textpage().get_text_range()
    assert words in text.split("Use ")[1]
    assert "polygon" not in text
    (variant,) = json.loads((week / "assignment.json").read_text())["variants"]
    assert [field["ask"] for field in variant["fields"]] == asks


def test_kleins_construction_with_no_asks_is_marked_by_what_it_finds(write):
    week = assign(write, polygon.load(write(engine(90, hint="right") | {"method": "klein"})))
    # With the crank square to the stroke, the piston has the crank pin's speed and the rod does not turn.
    reach = math.sqrt(0.3**2 - 0.1**2)
    entries = {"v_B": Entry(1.0), "omega_AB": Entry(0.0), "a_B": Entry(10**2 * 0.1**2 / reach)}
    found = marked(week, entries | {"v_A": Entry(1.0), "a_A": Entry(10.0)})
    assert [(one["kind"], one["about"]) for one in found["mistakes"]] == [("missing", "α_AB")]
    assert found["score"] == pytest.approx(5 / 6)


def test_hartmanns_construction_is_marked_by_its_radius(write):
    week = assign(write, polygon.load("hartmann-four-bar"))
    (row,) = csv.DictReader((week / "variants.csv").read_text("utf-8-sig").splitlines())
    assert float(row["ρ_E (mm)"]) == pytest.approx(coupler_radius(), rel=1e-3)
    found = marked(week, {"rho_E": Entry(coupler_radius())})
    assert (found["verdict"], found["score"]) == ("correct", 1)


@pytest.mark.parametrize(
    ("number", "tolerance", "verdict", "named"),
    [
        (41, None, "correct", []),
        (45, None, "review", []),
        (45, 0.02, "wrong", ["wrong-value"]),
        (400, None, "wrong", ["unit-slip"]),
        (0, None, "wrong", ["wrong-value"]),
        (None, None, "wrong", ["missing"]),
    ],
)
def test_a_radius_that_is_a_little_out_is_left_to_a_person(number, tolerance, verdict, named):
    found = judge_radius(Radius("E", 0.04, Unit("mm", 0.001)), "ρ_E", number, tolerance)
    assert (found.verdict, [one.kind for one in found.mistakes]) == (verdict, named)
