"""What a newcomer relies on: one meaning for each class's name, no import circles, and documented parameters."""

import ast
import inspect
import re
from collections import Counter
from graphlib import TopologicalSorter
from pathlib import Path

import pytest

import polygon

PACKAGE = Path(polygon.__file__).parent
MOVES = "given calculate point same rule ray turn copy_angle parallel perpendicular circle lay_off meet measure"
BOARD = f"{MOVES} measure_angle step say join arrow answer bisect divide similar third_proportional"
PUBLIC = [
    *(getattr(polygon, name) for name in polygon.__all__ if name not in ("Cycle", "PolygonError")),
    *(getattr(polygon.Board, name) for name in BOARD.split()),
    *(polygon.Solution.save, polygon.Solution.draw, polygon.Cycle.save),
]


@pytest.fixture(scope="module")
def modules():
    names = {path: ".".join(path.relative_to(PACKAGE.parent).with_suffix("").parts) for path in PACKAGE.rglob("*.py")}
    return {name.removesuffix(".__init__"): ast.parse(path.read_text("utf-8")) for path, name in names.items()}


def test_no_class_name_is_defined_twice(modules):
    names = Counter(node.name for tree in modules.values() for node in tree.body if isinstance(node, ast.ClassDef))
    assert [name for name, count in names.items() if count > 1] == []


def test_no_module_imports_itself_through_others_even_for_its_types(modules):
    def imported(tree):
        statements = [inner for node in tree.body for inner in (node.body if isinstance(node, ast.If) else [node])]
        for node in statements:
            for alias in node.names if isinstance(node, ast.ImportFrom) else ():
                yield name if (name := f"{node.module}.{alias.name}") in modules else node.module

    order = TopologicalSorter({name: set(imported(tree)) for name, tree in modules.items()}).static_order()
    assert set(order) >= modules.keys()


@pytest.mark.parametrize("function", PUBLIC, ids=lambda function: function.__qualname__)
def test_a_public_docstring_lists_its_parameters(function):
    rows = re.findall(r"^    (\w[\w, ]*): ", inspect.getdoc(function).partition("Parameters:")[2], re.MULTILINE)
    listed = [name for row in rows for name in row.split(", ")]
    assert listed == [name for name in inspect.signature(function).parameters if name != "self"]


def test_every_file_that_the_architecture_names_is_there():
    root = PACKAGE.parent
    named = re.findall(r"`(\w+(?:/[\w.-]+)+)`", (root / "docs/architecture.md").read_text("utf-8"))
    assert len(named) > 20
    assert [name for name in named if not ((PACKAGE / name).exists() or (root / name).exists())] == []
