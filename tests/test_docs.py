"""The examples in the README and the docs run, and print what they show."""

import re
import shlex
from pathlib import Path

import pytest
from click.testing import CliRunner

import polygon
from polygon.cli import commands
from polygon.marking.judging.wording import KINDS
from polygon.methods import METHODS
from polygon.problem.text.source import catalogue
from tests.support import examples
from tests.support.inspecting import linkages
from tests.support.sweeps import quick

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]


def run_console(block):
    for example in block.split("$ ")[1:]:
        command, *shown = example.splitlines()
        command, _, target = command.partition(" > ")
        examples.provide(command)
        result = CliRunner().invoke(commands, shlex.split(command)[1:], catch_exceptions=False)
        assert result.exit_code == 0, result.stderr
        assert [line for line in shown if line != "..." and line not in result.stdout.splitlines()] == []
        if target:
            Path(target).write_text(result.stdout, encoding="utf-8")


@quick("README.md", "docs/tutorials/solve-a-problem.md")
@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.relative_to(ROOT).as_posix())
def test_examples_run_and_links_lead_somewhere(page, tmp_path, monkeypatch, write):
    monkeypatch.chdir(tmp_path)
    text, names = page.read_text(encoding="utf-8"), {}
    for language, block in re.findall(r"```(\w+)\n(.*?)```", text, re.DOTALL):
        if language == "python":
            exec(block, names)
        elif language == "toml":
            assert polygon.solve(polygon.load(write(block))).notes == []
        elif language in ("text", "csv"):
            write(block, {"text": "roster.txt", "csv": "answers.csv"}[language])
        elif language == "console":
            run_console(block)
    links = re.findall(r"""(?:\]\(|src=")([^)#"]+)""", text)
    assert [link for link in links if not (page.parent / link).exists()] == []


def test_every_option_and_json_key_is_documented():
    text = " ".join(page.read_text(encoding="utf-8") for page in PAGES)
    options = [option for command in commands.commands.values() for option in command.params]
    flags = [option.opts[0] for option in options if option.opts[0].startswith("-")]
    problem = polygon.load("slider-crank")
    keys = [key for method in METHODS.keys() - {"forces", "engine"} for key in polygon.solve(problem, method).answers()]
    keys += [
        key for name in catalogue() if name not in linkages() for key in polygon.solve(polygon.load(name)).answers()
    ]
    keys += [*polygon.cycle(problem).answers(), *polygon.cycle(problem).summary()]
    keys += [*polygon.check(problem, typed={"v_D": 4}).answers()["submissions"][0], *KINDS]
    assert [name for name in (*flags, *keys) if f"`{name}" not in text] == []
