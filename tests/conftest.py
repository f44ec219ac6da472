import pytest

import polygon
from tests.support.files import toml


@pytest.fixture
def write(tmp_path):
    """Save tables, text or bytes as a problem file."""

    def write(content, name="problem.toml"):
        content = toml(content) if isinstance(content, dict) else content
        (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return tmp_path / name

    return write


@pytest.fixture
def solve(write):
    """Solve tables, or a catalogue problem, with changes. The method and the point may be among those."""

    def solve(source, **changes):
        return polygon.solve(polygon.load(write(source) if isinstance(source, dict) else source, **changes))

    return solve
