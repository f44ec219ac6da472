"""Slides, TikZ, DXF, films, themes and notebooks, each opened by the program or library that would open it."""

import math
import os
import re
import subprocess
import sys
from pathlib import Path
from xml.etree import ElementTree

import ezdxf
import nbformat
import numpy as np
import pypdfium2
import pytest
from ezdxf import recover
from matplotlib.figure import Figure
from nbclient import NotebookClient
from PIL import Image, ImageSequence
from pptx import Presentation
from pptx.enum.shapes import MSO_SHAPE_TYPE

import polygon
from polygon.writers import FORMATS
from tests.support.homework import only
from tests.support.programs import program
from tests.support.sweeps import quick, sweep

HOSTILE = r"50% & $x_1^2$ #1 {a} ~ \input{/etc/passwd} ^^M <b>%%d \U+0041 \P é Ж"
METHODS = {
    "centres": "centres-four-bar",
    "klein": "klein-engine",
    "hartmann": "hartmann-four-bar",
    "bobillier": "bobillier-four-bar",
    "euler-savary": "euler-savary-slider-crank",
    "cubic": "cubic-four-bar",
    "polygons": "stephenson-triad",
}
SUBJECTS = [
    "four-bar-inertia",
    "balancing-planes",
    "cam-offset-roller",
    "gear-mesh",
    "epicyclic-compound",
    "synthesis-function",
    "synthesis-dyad",
]
# The catalogue's four-bar, from the stored answers of an independent solver.
V_C = 0.38277


def four_bar(**options):
    return polygon.solve(polygon.load("four-bar", title=options.pop("title", "Four-bar")), **options)


def texts(path):
    return [" ".join(page.get_textpage().get_text_range().split()) for page in pypdfium2.PdfDocument(path)]


def compiled(path):
    command = [program("pdflatex"), "-interaction=nonstopmode", "-halt-on-error", "-no-shell-escape", path.name]
    done = subprocess.run(command, cwd=path.parent, capture_output=True, text=True, errors="replace")
    assert done.returncode == 0, done.stdout[-1500:]
    assert not re.search(r"Overfull \\vbox|Missing character", path.with_suffix(".log").read_text(errors="replace"))
    return texts(path.with_suffix(".pdf"))


def named(path):
    """Each diagram's named points in an SVG."""
    groups = ElementTree.parse(path).iterfind(".//*[@data-diagram]")
    return {
        group.get("data-diagram"): {name for dot in group for name in dot.get("data-point", "").split()}
        for group in groups
    }


def test_tikz_has_named_points_to_scale_and_maths_labels_and_compiles_alone(tmp_path):
    (path,) = four_bar(scales={"velocity": 0.05}).save(tmp_path / "figure.tex")
    found = re.findall(r"\\coordinate \((\S+)\) at \((\S+),(\S+)\);", path.read_text())
    at = {name: (float(x), float(y)) for name, x, y in found}
    assert math.dist(at["velocity-A"], at["velocity-C"]) * 0.005 == pytest.approx(V_C, abs=1e-4)
    assert all(words in path.read_text() for words in ("(velocity-B) -- (velocity-C)", "$a^{r}_{BA}$", r"\omega"))
    (page,) = compiled(path)
    assert "Velocity polygon" in page


@sweep
def test_every_methods_tikz_can_be_input_in_a_paper(tmp_path):
    for method, name in METHODS.items():
        polygon.solve(polygon.load(name), method, notation="norton").save(tmp_path / f"{method}.tex")
    polygon.differentiate(polygon.load("slider-crank")).save(tmp_path / "graphs.tex")
    for name in SUBJECTS:
        polygon.solve(polygon.load(name)).save(tmp_path / f"{name}.tex")
    names = (*METHODS, *SUBJECTS, "graphs")
    body = "".join(rf"\resizebox{{9cm}}{{!}}{{\input{{{name}}}}}\newpage " for name in names)
    preamble = r"\documentclass{article}\usepackage{tikz}\usetikzlibrary{arrows.meta}"
    (tmp_path / "paper.tex").write_text(rf"{preamble}\begin{{document}}{body}The end\end{{document}}")
    pages = compiled(tmp_path / "paper.tex")
    assert (len(pages), pages[-1][:7]) == (len(names) + 1, "The end")


@sweep
def test_beamer_has_an_overlay_a_step_and_the_title_stays_text(tmp_path):
    solution = four_bar(title=HOSTILE, theme="dark")
    pages = compiled(*solution.save(tmp_path / "talk.tex", steps=True))
    count = len(solution.steps)
    assert [re.findall(r"Step (\d+) of", page) for page in pages] == [[], *([str(n + 1)] for n in range(count)), []]
    assert ["Acceleration polygon" in page for page in (pages[3], pages[-1])] == [False, True]
    assert all(words in pages[0].replace(" ", "") for words in ("50%&$x", "#1{a}", r"\input{/etc/passwd}", "<b>%%d"))


def test_slides_are_native_shapes_with_the_narration_in_the_notes(tmp_path):
    solution = four_bar(title=HOSTILE, theme="projector", scales={"velocity": 0.1, "space": 25})
    deck = Presentation(*solution.save(tmp_path / "talk.pptx"))
    _, *steps, last = deck.slides
    assert deck.slide_width / deck.slide_height == pytest.approx(16 / 9)
    assert [slide.notes_slide.notes_text_frame.text.split("\n")[0] for slide in steps] == [
        s.text for s in solution.steps
    ]
    assert {slide.shapes.title.text for slide in deck.slides} == {HOSTILE}
    assert MSO_SHAPE_TYPE.PICTURE not in {shape.shape_type for slide in deck.slides for shape in slide.shapes}
    assert all(0 <= one.left <= deck.slide_width - one.width for one in last.shapes)
    lengths = {shape.name: math.hypot(shape.width, shape.height) for shape in last.shapes}
    # An arrow stops 0.45 mm short of its point, and the 80 mm link is 32 mm long.
    assert 32 * lengths["velocity vector CD"] / lengths["space bar CD"] == pytest.approx(100 * V_C - 0.45, abs=0.02)


@sweep
def test_slides_open_in_libreoffice(tmp_path):
    solution = polygon.solve(polygon.load("slotted-lever", ask="v_Q"), theme="dark")
    solution.save(tmp_path / "talk.pptx")
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    command = [program("soffice", "libreoffice"), profile, "--headless", "--convert-to", "pdf", "talk.pptx"]
    subprocess.run(command, cwd=tmp_path, check=True, capture_output=True)
    pages = texts(tmp_path / "talk.pdf")
    assert (len(pages), "Coriolis sense" in pages[-1]) == (len(solution.steps) + 2, True)
    picture = np.asarray(pypdfium2.PdfDocument(tmp_path / "talk.pdf")[len(pages) - 1].render().to_pil().convert("L"))
    assert np.median(picture) < 40 < 200 < picture.max()


def test_dxf_passes_its_audit_at_true_size_on_layers(tmp_path):
    document, auditor = recover.readfile(*four_bar(title=HOSTILE, scales={"velocity": 0.05}).save(tmp_path / "a.dxf"))
    assert (auditor.errors, auditor.fixes, document.units) == ([], [], ezdxf.units.MM)
    space = document.modelspace()

    def lengths(layer):
        return sorted(line.dxf.start.distance(line.dxf.end) for line in space.query(f'LINE[layer=="{layer}"]'))

    assert lengths("SPACE-BAR") == pytest.approx([40, 80, 150])
    dots = [dot.dxf.center for dot in space.query('CIRCLE[layer=="VELOCITY-POINT"]')]
    assert any(dots[0].distance(dot) == pytest.approx(V_C / 0.005, abs=0.02) for dot in dots)
    assert all(map(lengths, ("VELOCITY-VECTOR", "VELOCITY-CONSTRUCTION", "ACCELERATION-COMPONENT")))
    assert HOSTILE in [text.plain_text(fast=False) for text in space.query("MTEXT")]


def test_our_own_dxf_is_marked_correct(tmp_path):
    assert only(polygon.check(polygon.load("four-bar"), four_bar().save(tmp_path / "a.dxf")))["verdict"] == "correct"


@quick("klein-klein-engine")
@pytest.mark.parametrize(("method", "name"), [*METHODS.items(), *((None, name) for name in SUBJECTS)])
def test_every_method_goes_through_every_format(tmp_path, method, name):
    solution = polygon.solve(polygon.load(name), method)
    for ending in (".html", ".pptx", ".dxf", ".tex"):
        solution.save(tmp_path / f"a{ending}", steps=ending == ".tex")
    solution.save(tmp_path / "a.gif", page=len(solution.steps))
    solution.save(tmp_path / "a.svg", question=True, theme="projector")
    assert len(Presentation(tmp_path / "a.pptx").slides) == len(solution.steps) + 2
    assert (tmp_path / "a.html").read_text("utf-8").count('<section id="step-') == len(solution.steps)
    assert ezdxf.readfile(tmp_path / "a.dxf").audit().errors == []
    assert Image.open(tmp_path / "a.gif").size == (1280, 720)
    if method:
        points = polygon.solve(polygon.load(name), "polygons").answers()["points"]
        assert named(tmp_path / "a.svg") == {"space": set(points)}
    assert [note for note in solution.notes if "crowded" in note] == []


def test_a_gif_holds_each_step_and_draws_its_lines_between(tmp_path):
    frames = [
        (np.asarray(one.convert("RGB")), one.info["duration"])
        for one in ImageSequence.Iterator(Image.open(*four_bar().save(tmp_path / "a.gif", until=3)))
    ]
    assert sum(duration > 1500 for _, duration in frames) == 3 + 1 < len(frames) - 10
    assert {tuple(picture[0, 0]) for picture, _ in frames} == {(255, 255, 255)}
    assert (frames[0][0][70:550] < 200).sum() < (frames[-1][0][70:550] < 200).sum()


@sweep
def test_a_cycle_is_a_looping_film_of_six_seconds(tmp_path):
    whole = polygon.cycle(polygon.load("four-bar", AB=100, BC=100), 6)
    gif = Image.open(*whole.save(tmp_path / "a.gif"))
    assert (gif.n_frames, gif.info["loop"], gif.info["duration"]) == (6, 0, 1000)
    command = [
        program("ffprobe"),
        "-v",
        "error",
        "-show_entries",
        "stream=codec_name,pix_fmt,width,duration",
        "-of",
        "csv=p=0",
    ]
    assert subprocess.check_output([*command, *whole.save(tmp_path / "a.mp4")]).split() == [
        b"h264,1920,yuv420p,6.000000"
    ]


def test_mp4_without_ffmpeg_says_so_and_writes_nothing(tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", str(tmp_path))
    with pytest.raises(polygon.PolygonError, match="needs the program ffmpeg"):
        polygon.cycle(polygon.load("four-bar"), 2).save(tmp_path / "a.mp4")
    assert list(tmp_path.iterdir()) == []


@quick(2)
@pytest.mark.parametrize("ending", [end for end, form in FORMATS.items() if not form.moving])
def test_a_cycles_figure_goes_through_every_still_format(tmp_path, ending):
    (path,) = polygon.cycle(polygon.load("four-bar")).save(tmp_path / f"a{ending}", figure="positions")
    assert path.stat().st_size > 5000


@sweep
def test_the_same_input_gives_the_same_bytes(tmp_path):
    for run in "12":
        outputs = [part for end in ("html", "pptx", "tex", "dxf", "gif") for part in ("-o", f"{run}.{end}")]
        command = [sys.executable, "-m", "polygon", "solve", "slotted-lever", "--until", "1", *outputs]
        subprocess.run(command, cwd=tmp_path, env=os.environ | {"PYTHONHASHSEED": run}, check=True, capture_output=True)
    assert [one.read_bytes() == one.with_stem("2").read_bytes() for one in tmp_path.glob("1.*")] == [True] * 5


def luminance(colour):
    parts = [part / 255 for part in bytes.fromhex(colour[1:])]
    return np.dot([p / 12.92 if p < 0.04045 else ((p + 0.055) / 1.055) ** 2.4 for p in parts], [0.2126, 0.7152, 0.0722])


def test_a_projector_has_larger_labels_and_heavier_lines_and_a_dark_slide_keeps_its_contrast(tmp_path):
    shares = {}
    for theme in ("print", "projector", "dark"):
        root = ElementTree.parse(*four_bar().save(tmp_path / "a.svg", theme=theme, live_text=True)).getroot()
        width, height = map(float, root.get("viewBox").split()[2:])
        marks = [mark for group in root.iterfind("*[@data-diagram='velocity']") for mark in group.iter()]
        shares[theme] = [
            max(float(mark.get(what, 0)) for mark in marks) / height for what in ("font-size", "stroke-width")
        ]
    assert width / height == pytest.approx(16 / 9)
    assert all(screen > 1.6 * paper for screen, paper in zip(shares["projector"], shares["print"], strict=True))
    ground = luminance(root.find("{*}rect").get("fill"))
    inks = {label.get("fill") for label in root.iterfind(".//*[@aria-label]")}
    assert min((luminance(ink) + 0.05) / (ground + 0.05) for ink in inks) > 4.5


def test_a_question_gives_nothing_away_and_an_unfinished_figure_stops_where_it_is_told(tmp_path):
    solution = four_bar()
    assert named(*solution.save(tmp_path / "a.svg", question=True)) == {"space": set("ABCD")}
    assert named(*solution.save(tmp_path / "a.svg", until="velocity")) == {
        "space": set("ABCD"),
        "velocity": set("ABCD"),
    }
    laid = next(step.number for step in solution.steps if "draw ab" in step.text)
    assert named(*solution.save(tmp_path / "a.svg", until=laid))["velocity"] == set("ABD")
    for options in ({"question": True}, {"until": laid}):
        (page,) = texts(*solution.save(tmp_path / "a.pdf", **options))
        assert ("Find" in page, "0.383" in page) == (True, False)
        assert "0.383" not in solution.save(tmp_path / "a.html", **options)[0].read_text("utf-8").split("</svg>")[1]


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"theme": "drak"}, "Did you mean dark"),
        ({"until": 99}, "from 1 to"),
        ({"until": "force"}, "space, velocity or acceleration"),
        ({"until": 2, "question": True}, "Choose one"),
        ({"until": 2, "diagram": "velocity"}, "no steps before"),
    ],
)
def test_a_bad_option_is_named(tmp_path, options, words):
    with pytest.raises(polygon.PolygonError, match=words):
        four_bar().save(tmp_path / "a.html", **options)


def test_a_diagram_is_drawn_into_the_users_axes_in_si_units():
    left, right = Figure().subplots(1, 2)
    right.plot([0, 1], [0, 1])
    assert four_bar().draw(right, "velocity") is right
    (dot,) = right.findobj(lambda artist: artist.get_gid() == "C")
    assert math.hypot(*dot.center) == pytest.approx(V_C, abs=1e-4)
    assert (len(left.lines), right.get_xlim()[1] > 1, right.get_ylim()[0] < -0.25) == (0, True, True)
    right.figure.draw_without_rendering()


@sweep
def test_the_notebook_runs_and_shows_its_figures(tmp_path):
    notebook = nbformat.read(Path(__file__).parents[2] / "examples/lecture.ipynb", 4)
    NotebookClient(notebook, timeout=120, resources={"metadata": {"path": tmp_path}}).execute()
    shown = [output.data for cell in notebook.cells for output in cell.get("outputs", ()) if "data" in output]
    assert ["image/svg+xml" in data for data in shown if "image/png" not in data][:2] == [True, True]
    assert ("0.383" in shown[0]["text/html"], "Step 6 of" in shown[1]["text/html"]) == (True, True)
    assert any("image/png" in data for data in shown)
