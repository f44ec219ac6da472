"""Measuring the files as a student would measure a printout."""

import ctypes
import io
import json
import re
import xml.etree.ElementTree as ET

import numpy as np
import pypdfium2
import pypdfium2.raw as pdfium
import pytest
from PIL import Image

from polygon.sheet.display import Text
from polygon.writers import png
from tests.support.files import DATA
from tests.support.inspecting import pages_of
from tests.support.sweeps import quick

EXPECTED = json.loads((DATA / "format-1" / "expected.json").read_text())
CASES = [name for name in EXPECTED if name != "stephenson-triad"]
QUANTITIES = {"space": "position", "velocity": "velocity", "acceleration": "acceleration"}
SI = {"mm": 0.001, "m": 1, "m/s": 1, "m/s²": 1}
SVG = "{http://www.w3.org/2000/svg}"
MM = 25.4 / 72


def wanted(name, diagram, per_mm):
    """Where each point should lie on paper, from the first."""
    places = {point: complex(*rates[QUANTITIES[diagram]]) / per_mm for point, rates in EXPECTED[name]["points"].items()}
    return {point: place - next(iter(places.values())) for point, place in places.items()}


def printed_scales(text):
    found = re.findall(r"(Space|Velocity|Acceleration) (?:diagram|polygon)\s+1\scm = ([\d.]+)\s(mm|m/s²|m/s|m)", text)
    return {name.lower(): float(number) * SI[unit] / 10 for name, number, unit in found}


@quick(2)
@pytest.mark.parametrize("name", CASES)
def test_a_ruler_on_the_svg_gives_the_answers(solve, tmp_path, name):
    (path,) = solve(name).save(tmp_path / "sheet.svg")
    root = ET.parse(path).getroot()
    assert (root.get("width"), root.get("height"), root.get("viewBox")) == ("297mm", "210mm", "0 0 297 210")
    assert not [element for element in root.iter() if element.get("transform") and element.tag != f"{SVG}use"]
    scales = printed_scales(" ".join(element.get("aria-label", "") for element in root.iter()))
    groups = root.findall(".//*[@data-diagram]")
    assert sorted(group.get("data-diagram") for group in groups) == sorted(QUANTITIES)
    for group in groups:
        diagram = group.get("data-diagram")
        assert float(group.get("data-scale")) == pytest.approx(scales[diagram])
        circles = [(point, c) for c in group.iter(f"{SVG}circle") for point in c.get("data-point", "").split()]
        at = {point: complex(float(c.get("cx")), -float(c.get("cy"))) for point, c in circles}
        assert len(at) == len(circles)
        places = wanted(name, diagram, scales[diagram])
        assert max(abs(at[point] - at[next(iter(places))] - place) for point, place in places.items()) < 0.05


def pdf_paths(page):
    """The corners of each path in millimetres, and whether it is curved."""
    for shape in page.get_objects([pdfium.FPDF_PAGEOBJ_PATH]):
        matrix, points, curved = shape.get_matrix(), [], False
        for index in range(pdfium.FPDFPath_CountSegments(shape)):
            segment, x, y = pdfium.FPDFPath_GetPathSegment(shape, index), ctypes.c_float(), ctypes.c_float()
            pdfium.FPDFPathSegment_GetPoint(segment, x, y)
            points.append(complex(*matrix.on_point(x.value, y.value)) * MM)
            curved |= pdfium.FPDFPathSegment_GetType(segment) == pdfium.FPDF_SEGMENT_BEZIERTO
        yield np.array(points), curved


@quick(2)
@pytest.mark.parametrize("name", CASES)
def test_a_ruler_on_the_pdf_gives_the_answers(solve, tmp_path, name):
    """The dots of each diagram are sought by their pattern, at the scale that the page prints."""
    page = pypdfium2.PdfDocument(solve(name).save(tmp_path / "sheet.pdf")[0])[0]
    assert np.multiply(page.get_size(), MM) == pytest.approx([297, 210])
    paths = list(pdf_paths(page))
    dots = np.array([points[:12].mean() for points, curved in paths if curved and abs(points[0] - points[-1]) < 1e-3])
    scales = printed_scales(page.get_textpage().get_text_range())
    assert scales.keys() == QUANTITIES.keys()
    for diagram, per_mm in scales.items():
        pattern = np.array(list(wanted(name, diagram, per_mm).values()))
        misses = abs((dots[:, None] + pattern)[:, :, None] - dots).min(axis=2).max(axis=1)
        assert misses.min() < 0.05
    bar = np.concatenate([points for points, curved in paths if not curved and points.imag.min() > 196])
    assert np.ptp(bar.real) == pytest.approx(100, abs=0.01)


def test_printed_lengths_are_the_lengths_on_paper(solve, tmp_path):
    root = ET.parse(solve("six-bar-slider").save(tmp_path / "sheet.svg")[0]).getroot()
    circles = root.find(".//*[@data-diagram='velocity']").iter(f"{SVG}circle")
    at = {
        p.lower(): complex(float(c.get("cx")), float(c.get("cy"))) for c in circles for p in c.get("data-point").split()
    }
    printed = re.findall(r"\b([a-o])([a-o]) = ([\d.]+) mm, so", " ".join(e.get("aria-label", "") for e in root.iter()))
    assert len(printed) == 6
    assert all(abs(abs(at[start] - at[end]) - float(length)) < 0.051 for start, end, length in printed)


def test_the_ink_of_a_label_lies_in_the_box_that_was_kept_clear_for_it(solve):
    """So a check on the boxes holds for the rendered glyphs."""
    page = next(pages_of(solve("slotted-lever"), notation="rattan").sheet())
    page = page._replace(items=[item for item in page.items if isinstance(item.shape, Text)])
    inked = np.asarray(Image.open(io.BytesIO(png.write([page], None))).convert("L")) < 170
    assert inked.sum() > 20_000
    for item in page.items:
        corners = np.array(item.shape.outline()) * png.DPI / 25.4
        rows = slice(int(len(inked) - corners.imag.max()) - 1, int(len(inked) - corners.imag.min()) + 2)
        inked[rows, int(corners.real.min()) - 1 : int(corners.real.max()) + 2] = False
    assert not inked.any()
