import json
import os
import re
import subprocess
import sys

import pytest
from click.testing import CliRunner

import polygon
from polygon.cli import commands
from polygon.problem.text.source import catalogue
from tests.support.sweeps import quick, sweep


@pytest.fixture
def run(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return lambda *arguments: CliRunner().invoke(commands, arguments, catch_exceptions=False)


def test_json_goes_to_standard_output_and_notes_to_standard_error(run):
    result = run("solve", "four-bar", "AB=45", "speed=200 rpm", "fixed.D=[140, 0]", "title=7", "--json", "-o", "a.svg")
    expected = polygon.solve(polygon.load("four-bar", AB=45, speed="200 rpm ccw", AD=140, title="7")).answers()
    assert json.loads(result.stdout) == expected
    assert result.stderr.splitlines()[0].startswith("note: The speed of AB has no sense")
    assert result.stderr.splitlines()[1] == "wrote a.svg"


def test_steps_without_an_output_are_printed_with_their_tables(run):
    output = run("solve", "four-bar", "--steps").stdout
    assert "  1. Draw the mechanism" in output
    assert "Magnitude" in output


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["nothing.toml"], "no such file"),
        (["."], "is a folder"),
        (["four-bar", "BC=20"], "cannot meet"),
        (["four-bar", "AB"], "KEY=VALUE"),
        (["four-bar", "AB=nan"], "finite"),
        (["four-bar", "--method", "polygon"], "Did you mean polygons"),
        (["four-bar", "--scale", "velocity=0.001"], "do not fit"),
        (["four-bar", "--scale", "0.05"], "no diagram called"),
        (["four-bar", "--page", "9"], "from 1 to 3"),
        (["four-bar", "-o", "b.doc"], "names no format"),
        (["four-bar", "-o", "nowhere/b.svg"], "no folder nowhere"),
        (["four-bar", "-o", "x" * 300 + ".svg"], "cannot be written"),
    ],
)
def test_bad_input_exits_2_with_a_message_and_leaves_no_file(run, tmp_path, arguments, message):
    result = run("solve", "-o", "a.pdf", *arguments)
    assert (result.exit_code, result.stdout) == (2, "")
    assert message in result.stderr
    assert list(tmp_path.iterdir()) == []


def test_list_names_every_problem(run):
    lines = run("list").stdout.splitlines()
    assert [line.split()[0] for line in lines] == list(catalogue())
    assert any(line.split(maxsplit=1) == ["toggle-press", "Toggle press"] for line in lines)


@quick("four-bar", "ladder", "gear-mesh", 'my "own" \\\\1')
@pytest.mark.parametrize("name", [*catalogue(), 'my "own" \\1'])
def test_new_prints_a_commented_file_that_solves(run, write, name):
    text = run("new", name).stdout
    started = polygon.solve(polygon.load(write(text)))
    original = polygon.load(name) if name in catalogue() else polygon.load("four-bar", title=name)
    assert re.search(
        rf"\n# .*\.\n\[{original.kind}\]" if original.kind else "\n# A link is named by its two points", text
    )
    assert started.answers() == polygon.solve(original).answers()
    assert started.notes == []


def process(folder, *arguments, **environment):
    folder.mkdir(exist_ok=True)
    return subprocess.run(
        [sys.executable, *arguments], cwd=folder, env=os.environ | environment, capture_output=True, check=True
    )


@sweep
def test_the_same_input_gives_the_same_bytes_in_any_process(tmp_path):
    found = []
    for seed, zone, encoding in (("1", "UTC", "utf-8"), ("2", "Asia/Tokyo", "ascii")):
        outputs = [part for suffix in ("svg", "pdf", "png", "json") for part in ("-o", f"a.{suffix}")]
        settings = {"PYTHONHASHSEED": seed, "TZ": zone, "PYTHONIOENCODING": encoding}
        printed = process(tmp_path / seed, "-m", "polygon", "solve", "swivel-trunnion", *outputs, **settings).stdout
        found.append([printed, *(path.read_bytes() for path in sorted((tmp_path / seed).iterdir()))])
    assert len(found[0]) == 5
    assert found[0] == found[1]


@sweep
def test_the_twelve_positions_are_the_same_in_any_process(tmp_path):
    command = "-m", "polygon", "cycle", "four-bar", "--figure", "positions", "-o", "a.svg"
    for seed in "123":
        process(tmp_path / seed, *command, PYTHONHASHSEED=seed)
    assert len({(tmp_path / seed / "a.svg").read_bytes() for seed in "123"}) == 1


def test_answers_import_no_heavy_library(tmp_path):
    imports = process(tmp_path, "-X", "importtime", "-m", "polygon", "solve", "whitworth", "--json").stderr.decode()
    names = {line.rpartition("|")[2].strip() for line in imports.splitlines()}
    assert "polygon.methods" in names
    assert not names & {"numpy", "shapely", "sympy", "matplotlib", "reportlab", "uharfbuzz"}
