import csv
import json
import math
import sys

import openpyxl
import pypdfium2
import pytest
from click.testing import CliRunner

import polygon
from polygon.cli import commands
from polygon.cycles import FIGURES
from polygon.sheet.options import Options
from polygon.sheet.pages.sheet import Pages
from polygon.sheet.scaled_board import ScaledBoard
from tests.support.files import engine, four_bar
from tests.support.inspecting import driven, faults, pages_of
from tests.support.sweeps import quick


def test_csv_and_xlsx_hold_the_same_table_with_units_in_the_headings(write, tmp_path):
    whole = polygon.cycle(polygon.load(write(engine(0, hint="right") | {"title": "=1+1"})), 4)
    with whole.save(tmp_path / "table.csv")[0].open() as file:
        rows = list(csv.DictReader(file))
    assert [float(row["OA angle (deg)"]) for row in rows] == [0, 90, 180, 270]
    assert [float(row["B position (mm)"]) for row in rows] == pytest.approx(
        [400, math.sqrt(80000), 200, math.sqrt(80000)]
    )
    assert float(rows[0]["B acceleration (m/s^2)"]) == pytest.approx(-10 * (1 + 1 / 3))
    assert float(rows[1]["time (s)"]) == pytest.approx(math.pi / 20)
    first = whole.save(tmp_path / "table.xlsx")[0].read_bytes()
    book = openpyxl.load_workbook(tmp_path / "table.xlsx")
    headings, *cells = book["Cycle"].values
    assert list(headings) == list(rows[0])
    assert list(cells[1]) == pytest.approx([float(value) for value in rows[1].values()])
    assert (book["Summary"]["A1"].value, book["Summary"]["A1"].data_type) == ("=1+1", "s")
    assert whole.save(tmp_path / "table.xlsx")[0].read_bytes() == first


def test_a_singular_value_is_null_or_empty_and_never_nan(write, tmp_path):
    path, table = write(four_bar(50, 66, 56, 100)), tmp_path / "table.csv"
    result = CliRunner().invoke(commands, ["cycle", str(path), "--positions", "5", "--json", "-o", str(table)])
    answers = json.loads(result.stdout, parse_constant=lambda word: pytest.fail(word))
    assert answers["points"]["C"]["velocity"][0] == [None, None]
    assert answers["singular"] == [True, False, False, False, True]
    assert answers["summary"]["links"]["DC"]["time_ratio"] is None
    first = next(csv.DictReader(table.read_text().splitlines()))
    assert (first["DC omega (rad/s)"], first["singular"]) == ("", "1")


def test_a_pdf_has_every_figure_that_the_mechanism_has(tmp_path):
    for name, pages in (("four-bar", 5), ("scotch-yoke", 4)):
        (path,) = polygon.cycle(polygon.load(name)).save(tmp_path / "cycle.pdf")
        assert len(pypdfium2.PdfDocument(path)) == pages


@quick("ladder")
@pytest.mark.parametrize("name", [*driven()[::3], "ladder", "no-frame"])
def test_no_label_of_a_cycles_figures_touches_anything(name):
    for board in polygon.cycle(polygon.load(name))._boards(FIGURES, None):
        pages = Pages(ScaledBoard(board, Options()))
        assert (faults(next(pages.sheet())), pages.notes()) == ([], [])


@pytest.mark.parametrize("options", [{}, {"portrait": True}, {"paper": "letter"}], ids=str)
def test_nor_of_a_differentiations_booklet(options):
    pages = pages_of(polygon.differentiate("slotted-lever"), **options)
    assert [fault for page in pages.booklet() for fault in faults(page)] == []


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["-o", "a.doc"], "names no format"),
        (["-o", "a.csv", "-o", "a.svg", "--figure", "centrodes"], "none has centrodes"),
        (["-o", "a.svg", "--figure", "path"], "Did you mean paths?"),
        (["-o", "a.csv", "--of", "Z"], "not a slider, link or moving point"),
        (["-o", "a.csv", "--positions", "2000000"], "1,000,000"),
    ],
)
def test_bad_requests_exit_2_and_leave_no_file(tmp_path, monkeypatch, arguments, message):
    monkeypatch.chdir(tmp_path)
    result = CliRunner().invoke(commands, ["cycle", "scotch-yoke", *arguments])
    assert (result.exit_code, list(tmp_path.iterdir())) == (2, [])
    assert message in result.stderr


def test_a_link_that_slides_on_another_can_be_followed(tmp_path):
    (path,) = polygon.cycle(polygon.load("oldham-coupling")).save(tmp_path / "a.svg", figure="positions", of="DE/OA")
    assert "Twelve positions" in path.read_text(encoding="utf-8")


def test_a_missing_extra_gives_the_command_that_installs_it(tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "openpyxl", None)
    with pytest.raises(polygon.PolygonError, match=r'pip install "\.\[office\]"'):
        polygon.cycle(polygon.load("four-bar")).save(tmp_path / "table.xlsx")
    assert list(tmp_path.iterdir()) == []
