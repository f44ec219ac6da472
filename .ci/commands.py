"""Run every command of the polygon that is installed beside this Python, in the current folder, which it fills."""

import json
import re
import subprocess
import sys
import urllib.request
from pathlib import Path

POLYGON = Path(sys.executable).with_name("polygon")
DATA = Path(__file__).resolve().parents[1] / "tests" / "data"
ASSIGNMENT = DATA / "format-1" / "assignment"
# What a file of each kind has near its start.
SIGNS = {
    ".csv": b",",
    ".dxf": b"SECTION",
    ".gif": b"GIF89a",
    ".html": b"<html",
    ".json": b'"format"',
    ".mp4": b"ftyp",
    ".pdf": b"%PDF",
    ".png": b"PNG",
    ".pptx": b"PK",
    ".svg": b"<svg",
    ".tex": b"\\",
    ".xlsx": b"PK",
}
tried = set()


def run(*arguments, shows=""):
    print("polygon", *arguments, flush=True)
    tried.add(arguments[0])
    done = subprocess.run([POLYGON, *arguments], capture_output=True, encoding="utf-8", timeout=300)
    assert done.returncode == 0, done.stderr
    assert shows in done.stdout, done.stdout
    return done.stdout


def assert_is_its_kind(path):
    assert SIGNS[path.suffix] in path.read_bytes()[:1000], path


def save_every_format(command, *arguments):
    """The formats are those that the command's help names."""
    offered = re.search(r"--output FILE(.*?)May\s+be\s+repeated", run(command, "--help"), re.DOTALL)[1]
    paths = [Path(command + ending) for ending in dict.fromkeys(re.findall(r"\.\w+", offered))]
    assert paths
    run(command, *arguments, *(f"--output={path}" for path in paths))
    for path in paths:
        assert_is_its_kind(path)


def verdicts(*arguments):
    found = json.loads(run("check", *arguments, "--json"))["submissions"]
    return [(one["verdict"], *(mistake["kind"] for mistake in one["mistakes"])) for one in found]


def construct():
    run("--version", shows="polygon")
    run("list", shows="slotted-lever")
    Path("mine.toml").write_text(run("new", "mine"), encoding="utf-8")
    run("solve", "mine.toml", shows="0.383 m/s")
    run("solve", "slider-crank", "--exact", shows="10*sqrt(31)*pi/31 rad/s")
    save_every_format("solve", "four-bar", "--until", "velocity")
    run("solve", "slotted-lever", "--steps", "-o", "steps.pdf")
    assert_is_its_kind(Path("steps.pdf"))
    save_every_format("cycle", "slider-crank", "--positions", "12")
    run("differentiate", "slider-crank", "-o", "graphs.svg")
    assert_is_its_kind(Path("graphs.svg"))


def mark():
    Path("roster.txt").write_text("Student One\nStudent Two\n")
    run("assign", ASSIGNMENT / "problem.toml", "--roster", "roster.txt", "-o", "week")
    assert_is_its_kind(Path("week/worksheets.pdf"))
    assert verdicts("four-bar", "v_C=0.38") == [("correct",)]
    assert verdicts(ASSIGNMENT, ASSIGNMENT / "simulated.jpg", "-o", "marks") == [("wrong", "coriolis-omitted")]
    assert_is_its_kind(Path("marks/gradebook.csv"))
    assert verdicts("slotted-lever", DATA / "simulated.heic") == [("wrong", "coriolis-reversed")]
    run("solve", "four-bar", "--page", "1", "-o", "own.dxf", "-o", "own.svg", "-o", "own.pdf")
    assert verdicts("four-bar", "own.dxf", "own.svg", "own.pdf") == [("correct",)] * 3


def serve():
    print("polygon serve", flush=True)
    tried.add("serve")
    direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))

    def fetch(route, **body):
        data = json.dumps(body).encode() if body else None
        request = urllib.request.Request(address + route, data, {"Content-Type": "application/json"})
        with direct.open(request, timeout=120) as reply:
            return reply.read().decode()

    command = [POLYGON, "serve", "--port", "0", "--no-browser"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, encoding="utf-8") as server:
        try:
            address = re.search(r"http://127\.0\.0\.1:\d+/", server.stdout.readline())[0]
            assert "<html" in fetch("")
            assert "import" in fetch("static/main.js")
            text = json.loads(fetch("api/start"))["catalogue"]["four-bar"]["text"]
            assert "0.383" in json.loads(fetch("api/draw", text=text))["player"]
            edited = json.loads(fetch("api/edit", text=text, path=["links", "AB"], value="45"))
            assert "AB = 45" in edited["text"]
        finally:
            server.terminate()
    assert server.returncode == 0


if __name__ == "__main__":
    construct()
    mark()
    serve()
    listed = set(re.findall(r"^  (\w+)", run("--help").partition("Commands:")[2], re.MULTILINE))
    assert listed
    assert listed <= tried, f"Not run: {listed - tried}"
