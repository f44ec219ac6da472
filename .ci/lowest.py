"""Print each requirement of the package and of its `all` extra, pinned to the lower bound in pyproject.toml."""

import re
import sys
import tomllib
from pathlib import Path

PROJECT = tomllib.loads((Path(__file__).parents[1] / "pyproject.toml").read_text(encoding="utf-8"))["project"]


def pins(requirements):
    for requirement in requirements:
        if own := re.fullmatch(rf"{PROJECT['name']}\[(.+)\]", requirement):
            for extra in own[1].split(","):
                yield from pins(PROJECT["optional-dependencies"][extra.strip()])
        elif bounded := re.fullmatch(r"([\w.-]+)>=([\w.]+)(,[^;]+)?(;.+)?", requirement):
            yield f"{bounded[1]}=={bounded[2]}{bounded[4] or ''}"
        else:
            sys.exit(f"{requirement} has no lower bound. Write it as name>=version.")


print(*pins([*PROJECT["dependencies"], f"{PROJECT['name']}[all]"]), sep="\n")
