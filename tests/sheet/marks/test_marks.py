"""Each kind of mark has one definition, and a mark that cannot be drawn is refused in plain words."""

import pkgutil
import subprocess
import sys
from importlib import import_module

import pytest

import polygon
from polygon.errors import ConstructionError
from polygon.kernel.marks import MarkKind
from polygon.sheet import marks
from polygon.sheet.marks.base import SUBJECTS, SheetMark, definition

MODULES = [f"{marks.__name__}.{module.name}" for module in pkgutil.iter_modules(marks.__path__)]


def inked(kind, count=2):
    board = polygon.Board("A mark")
    with board.step("Ink it."):
        points = [board.point(x, y) for x, y in ((0, 0), (40, 10), (10, 30))]
        board.ink(kind, *points[:count], label="v")
    return board


def svg(board, path):
    polygon.Solution(board).save(path)
    return path.read_bytes()


def test_each_kind_has_exactly_one_definition_where_the_sheet_looks_for_it():
    classes = [
        found
        for name in MODULES
        for found in vars(import_module(name)).values()
        if isinstance(found, type) and issubclass(found, SheetMark) and found.__module__ == name
    ]
    defining = [found for found in classes if "kind" in vars(found)]
    assert sorted(found.kind for found in defining) == sorted(MarkKind)
    assert {found.__module__.rpartition(".")[2] for found in defining} == set(SUBJECTS)
    assert all(definition(found.kind) is found and found.__doc__ for found in defining)


def test_a_kind_cannot_be_defined_again():
    definition(MarkKind.BAR)
    with pytest.raises(TypeError, match="already defined, by BarMark"):

        class SecondBarMark(SheetMark):
            kind = MarkKind.BAR


def test_a_string_draws_the_same_as_its_member(tmp_path):
    from_string = svg(inked("vector"), tmp_path / "string.svg")
    assert from_string == svg(inked(MarkKind.VECTOR), tmp_path / "member.svg")
    assert from_string != svg(inked("join"), tmp_path / "join.svg")


def test_a_misspelt_kind_is_offered_the_nearest():
    with pytest.raises(ConstructionError, match=r'no kind of mark "vectr"\. Did you mean vector\?'):
        inked("vectr")


@pytest.mark.parametrize(
    ("kind", "count", "message"),
    [
        ("vector", 1, "is inked on tail and tip, but in step 1 it is given 1 move."),
        ("vector", 3, "is inked on tail and tip, but in step 1 it is given 3 moves."),
        ("swing", 2, "is inked on circle, or else on circle, through and chord, but"),
        ("arc-slot", 1, "is inked on pin, centre and any number of link_ends, but"),
    ],
)
def test_the_wrong_number_of_moves_is_told_the_fields(kind, count, message):
    with pytest.raises(ConstructionError, match=kind) as error:
        polygon.Solution(inked(kind, count))
    assert message in str(error.value)


def test_a_curve_without_its_points_is_refused():
    with pytest.raises(ConstructionError, match="needs a Curve as its label"):
        polygon.Solution(inked("trace", 1))


def test_no_file_of_marks_imports_a_drawing_library():
    program = f"import sys, {', '.join(MODULES)}; print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True, check=True).stdout.split()
    assert not {"numpy", "shapely", "matplotlib", "uharfbuzz", "polygon.sheet.text.fonts"} & set(loaded)
