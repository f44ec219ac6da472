"""What the studio's server takes, refuses and survives."""

import base64
import io
import json
import math
import socket
import zipfile
from urllib.parse import urlsplit

import httpx
import pytest
from click.testing import CliRunner

import polygon
from polygon.cli import commands
from polygon.problem.text.source import catalogue
from polygon.studio import gallery
from tests.support.files import DATA
from tests.support.serving import served
from tests.support.sweeps import quick, sweep

FOUR_BAR = catalogue()["four-bar"].read_text()


def post(address, route, headers=None, **body):
    return httpx.post(f"{address}api/{route}", json=body, headers=headers, timeout=120, trust_env=False)


def get(address, path="", **headers):
    return httpx.get(address + path, headers=headers, timeout=120, trust_env=False)


def test_it_is_on_loopback_and_answers_only_its_own_page(studio):
    assert studio.startswith("http://127.0.0.1:")
    assert get(studio, Host=f"localhost:{urlsplit(studio).port}").status_code == 200
    assert [get(studio, Host=host).status_code for host in ("evil.test", "127.0.0.1.evil.test", "10.1.2.3")] == [
        403
    ] * 3
    for headers in (
        {"Origin": "http://evil.test"},
        {"Origin": "null"},
        {"Origin": "http://127.0.0.1:1"},
        {"Sec-Fetch-Site": "cross-site"},
    ):
        assert post(studio, "draw", headers, text=FOUR_BAR).status_code == 403
    assert "player" in post(studio, "draw", {"Origin": studio[:-1]}, text=FOUR_BAR).json()
    assert "default-src 'self'" in get(studio).headers["Content-Security-Policy"]


@pytest.mark.parametrize(
    "path", ["static/..%2fapp.py", "static/%2e%2e", "thumbnails/..%2f..%2fpyproject.svg", "api/class/listing"]
)
def test_it_serves_no_other_file(studio, path):
    assert get(studio, path).status_code == 404


def test_it_goes_on_serving_after_bad_requests(studio):
    def raw(content, kind="application/json"):
        return httpx.post(f"{studio}api/draw", content=content, headers={"Content-Type": kind}, trust_env=False)

    assert [raw(one).status_code for one in (b"", b"[1]", b"\xff", b"[" * 99999, b'{"text": 5}')] == [400] * 5
    assert raw(json.dumps({"text": FOUR_BAR}), "text/plain").status_code == 400
    assert raw(iter([b" " * 1_000_000] * 4)).status_code == 413
    for route, body in (
        ("move", {"place": "up"}),
        ("edit", {"path": ["links", {}], "value": "1"}),
        ("check", {"data": "not base 64"}),
        ("practise", {"move": {"tool": "cross", "line": -1, "other": 9}}),
    ):
        assert post(studio, route, text=FOUR_BAR, **body).status_code == 400
    assert "cannot be downloaded" in post(studio, "download", text=FOUR_BAR, ending="/../x").json()["error"]
    assert "not started on a file" in post(studio, "save", text="", was="").json()["error"]
    assert "player" in post(studio, "draw", text=FOUR_BAR).json()


def test_an_upload_is_refused_by_its_stated_size_before_it_is_read(studio):
    place = urlsplit(studio)
    with socket.create_connection((place.hostname, place.port), 30) as line:
        head = f"POST /api/check HTTP/1.1\r\nHost: {place.netloc}\r\nContent-Type: application/json\r\n"
        line.sendall(f"{head}Content-Length: 900000000\r\n\r\n".encode())
        assert b" 413 " in line.recv(100)


@sweep
def test_a_job_past_the_time_limit_is_stopped_and_the_next_is_done():
    with served("--time-limit", "0.15") as address:
        assert (
            "was stopped"
            in post(address, "draw", text=catalogue()["jansen-leg"].read_text(), compass=True).json()["error"]
        )
        assert post(address, "read", data=base64.b64encode("é = 1".encode("utf-16")).decode()).json() == {
            "text": "é = 1"
        }


def test_saving_writes_its_own_file_alone_and_never_over_anothers_changes(write, tmp_path):
    path = write(FOUR_BAR)
    with served(path.name, cwd=tmp_path) as address:
        assert post(address, "save", text="# mine\n" + FOUR_BAR, was=FOUR_BAR, name="other.toml").status_code == 200
        assert "changed by another program" in post(address, "save", text="lost", was=FOUR_BAR).json()["error"]
        assert post(address, "download", text=FOUR_BAR, ending=".pdf").content.startswith(b"%PDF")
    assert ([one.name for one in tmp_path.iterdir()], path.read_text()) == ([path.name], "# mine\n" + FOUR_BAR)


@pytest.mark.parametrize(
    ("old", "new", "line", "path"),
    [
        ("BC = 150", "BC = 15 cm", "BC =", None),
        ("BC = 150", 'BC = "15 kg"', "BC =", ["links", "BC"]),
        ("120 rpm cw", "fast", "AB = {", ["drivers", "AB", "speed"]),
    ],
)
def test_an_error_comes_with_its_line_and_field(studio, old, new, line, path):
    text = FOUR_BAR.replace(old, new)
    found = post(studio, "draw", text=text).json()
    assert (text.splitlines()[found["line"] - 1].startswith(line), found.get("path")) == (True, path)


@quick(1)
@pytest.mark.parametrize(
    ("name", "place"),
    [("drag-link", 250), ("whitworth", 200), ("slider-crank", 10), ("geared-five-bar", -40), ("by-coordinates", 100)],
)
def test_letting_go_of_the_crank_leaves_the_assembly_that_turning_it_there_gives(studio, write, name, place):
    text = "# My note\n" + catalogue()[name].read_text()
    turn = place - post(studio, "draw", text=text).json()["grip"]["place"]
    settled = post(studio, "settle", text=text, place=place).json()["text"]
    problem, driver = polygon.load(name), polygon.load(name).mechanism.drivers[0]
    # The cycle, run the way that the crank was dragged.
    whole = polygon.cycle(
        polygon.load(name, speed=f"{math.copysign(1, turn)} rad/s") if not isinstance(driver.datum, str) else problem,
        3600,
    ).answers()
    index = round(10 * (abs(turn) if not isinstance(driver.datum, str) else turn * driver.sense % 360))
    for point, motion in polygon.solve(polygon.load(write(settled))).answers()["points"].items():
        assert motion["position"] == pytest.approx(
            whole["points"][point]["position"][index], abs=2e-3 * problem.mechanism.size
        )
    assert settled.startswith("# My note\n")


@quick("cam-flat-face", "gear-mesh")
@pytest.mark.parametrize("name", [name for name in catalogue() if polygon.load(name).kind])
def test_every_subject_has_its_thumbnail_its_form_and_its_figure(studio, name):
    reply = post(studio, "draw", text=catalogue()[name].read_text()).json()
    assert (reply.get("error"), reply["grip"], bool(reply["fields"])) == (None, None, True)
    assert reply["player"].count('<section id="step-') == len(polygon.solve(polygon.load(name)).steps)
    assert gallery.thumbnail(name).count("data-step") > 5


def test_steps_in_a_format_of_one_page_come_as_a_zip(studio):
    reply = post(studio, "download", text=FOUR_BAR, what="steps", ending=".svg")
    assert len(zipfile.ZipFile(io.BytesIO(reply.content)).namelist()) == len(
        polygon.solve(polygon.load("four-bar")).steps
    )


def test_a_bad_start_is_an_error_that_names_its_cause(studio, tmp_path):
    for arguments, words in (
        (["fuor-bar"], "four-bar"),
        ([str(tmp_path)], "neither"),
        (["--port", str(urlsplit(studio).port)], "--port"),
    ):
        result = CliRunner().invoke(commands, ["serve", "--no-browser", *arguments])
        assert (result.exit_code, words in result.stderr) == (2, True)


@quick(1)
@pytest.mark.parametrize(
    ("name", "place", "point", "expected"),
    [
        ("ladder", 3, "Q", [0, 4]),
        ("no-frame", 30, "B", [0.1 * math.sqrt(3), 0.1]),
        ("unknown-guide", 90, "B", [0, 0.15]),
        ("crank-square-to-rod", 270, "A", [0, -0.1]),
        ("placed-by-piston", 270, "A", [0, -0.05]),
    ],
)
def test_a_worded_problem_is_dragged_and_let_go_with_its_facts_restated(studio, write, name, place, point, expected):
    text, before = catalogue()[name].read_text(), polygon.solve(polygon.load(name)).answers()
    assert post(studio, "move", text=text, place=place).json()["marks"]
    after = polygon.solve(polygon.load(write(post(studio, "settle", text=text, place=place).json()["text"]))).answers()
    assert after["points"][point]["position"] == pytest.approx(expected, abs=1e-5)
    assert after.get("found", {}) == pytest.approx(before.get("found", {}), abs=1e-5)


@quick("ladder", "grashof-only")
@pytest.mark.parametrize("path", sorted((DATA / "worded").glob("*.toml")), ids=lambda path: path.stem)
def test_every_worded_case_has_its_form_and_its_figure(studio, path):
    text = path.read_text(encoding="utf-8")
    reply = post(studio, "draw", text=text).json()
    assert (reply.get("error"), bool(reply["fields"]), bool(reply["player"])) == (None, True, True)
    if grip := reply["grip"]:
        assert post(studio, "move", text=text, place=grip["place"] + grip["step"]).json()["marks"]
