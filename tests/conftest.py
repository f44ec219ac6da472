import gc
import os

import pytest

import polygon
from tests.support.files import toml
from tests.support.programs import CHROMIUM, program
from tests.support.serving import served
from tests.support.sweeps import mark_sweeps


def pytest_configure():
    # Workers already fill the cores, so threads of theirs would only wait for each other. They start after this.
    for name in ("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "OPENCV_FOR_THREADS_NUM"):
        os.environ.setdefault(name, "1")
    # Looking for cycles every 700 objects, as Python does by default, takes about a twentieth of a test's time.
    gc.set_threshold(50_000)


@pytest.hookimpl(wrapper=True)
def pytest_pycollect_makeitem():
    made = yield
    if isinstance(made, list) and made:
        mark_sweeps(made)
    return made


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


@pytest.fixture(scope="session")
def studio():
    with served() as address:
        yield address


@pytest.fixture(scope="module")
def browser():
    path = program(*CHROMIUM)
    from playwright.sync_api import expect, sync_playwright

    expect.set_options(timeout=30_000)
    with sync_playwright() as playwright:
        chromium = playwright.chromium.launch(executable_path=path)
        yield chromium
        chromium.close()


@pytest.fixture
def visit(browser):
    """Open an address in a fresh browser. Its console must have no error, and it must fetch nothing from elsewhere."""
    faults, contexts = [], []

    def visit(address, **settings):
        contexts.append(browser.new_context(**{"viewport": {"width": 1400, "height": 850}} | settings))
        page, home = contexts[-1].new_page(), address[: address.rindex("/")]
        page.on("console", lambda message: message.type in ("error", "warning") and faults.append(message.text))
        page.on("pageerror", lambda error: faults.append(str(error)))
        page.on("request", lambda one: one.url.startswith((home, "data:", "blob:")) or faults.append(one.url))
        page.goto(address)
        return page

    yield visit
    for context in contexts:
        context.close()
    assert faults == []
