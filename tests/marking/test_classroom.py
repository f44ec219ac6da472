"""Marking a class: its gradebook, its reviews, corrections, and runs that stop."""

import csv
import json
import os
import subprocess
import sys
import zipfile
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import pytest
from click.testing import CliRunner

import polygon
from polygon.cli import commands
from polygon.marking.pool import Pool
from tests.support.homework import kinds

FOUR_BAR = polygon.load("four-bar", ask=["v_C", "omega_CD"])
RIGHT, SLIPPED = "v_C = 0.383\nomega_CD = 4.8\n", "v_C = 3.66\nomega_CD = 45.7\n"
CANVAS = """Student,ID,SIS User ID,SIS Login ID,Section
    Points Possible,,,,
"One, Student",101,S1,one,A
"Two, Student",102,S2,two,A
"Three, Student",103,S3,three,A
"Four, Student",104,S4,four,A
"Five, Student",105,S5,five,A
"""


def rows(path):
    return list(csv.DictReader(path.read_text("utf-8-sig").splitlines()))


@pytest.fixture
def run(tmp_path, write):
    """Check a download from Canvas."""
    with zipfile.ZipFile(tmp_path / "class.zip", "w") as archive:
        archive.writestr("onestudent_101_900001_answers.txt", RIGHT)
        archive.writestr("twostudent_LATE_102_900002_answers.txt", SLIPPED)
        archive.writestr("threestudent_103_900003_photo.jpg", b"\xff\xd8\xff\xe0 cut short")
        archive.writestr("fourstudent_104_900004_first.txt", SLIPPED + "\n")
        archive.writestr("fourstudent_104_900005_second.txt", RIGHT + "\n")
        archive.writestr("../../stranger_999_900006_answers.txt", RIGHT)
    options = {"roster": write(CANVAS, "roster.csv"), "workers": 1}
    return partial(polygon.check, FOUR_BAR, tmp_path / "class.zip", tmp_path / "out", **options)


def grades(tmp_path):
    return {row["ID"]: row["Four-bar chain"] for row in rows(tmp_path / "out/gradebook.csv")[1:]}


def test_everyone_is_accounted_for(run, tmp_path):
    notes = " ".join(run().notes)
    assert grades(tmp_path) == {"101": "10", "102": "5", "103": "", "104": "", "105": ""}
    assert "Nothing was handed in by" in notes
    assert "Five" in notes
    assert "has 2 submissions" in notes
    assert "stranger is not on the roster" in notes
    assert "the very same file" in notes
    assert ["damaged" in row["reason"] for row in rows(tmp_path / "out/review.csv")] == [True, False, False]
    assert [(row["kind"], row["count"]) for row in rows(tmp_path / "out/mistakes.csv")] == [("rpm-as-rad", "2")]
    (results,) = (json.loads(path.read_text()) for path in tmp_path.glob("out/students/*two*/results.json"))
    assert (results["score"], [test["score"] for test in results["tests"]]) == (5, [0, 5])
    assert {path.name for path in tmp_path.iterdir()} == {"class.zip", "roster.csv", "out"}


def test_corrections_survive_reruns_however_the_spreadsheet_saves_them(run, tmp_path):
    run()
    table = rows(tmp_path / "out/corrections.csv")
    table[0] |= {"score": "7,5", "comment": "Seen on paper é"}
    table[1] |= {"verdict": "Ignore"}
    lines = [[*table[0], "my own column"], *([*row.values(), "kept"] for row in table)]
    (tmp_path / "out/corrections.csv").write_bytes(saved := "\r\n".join(map(";".join, lines)).encode("cp1252"))
    for options in ({}, {"hints": True}):
        run(**options)
        assert grades(tmp_path) == {"101": "10", "102": "5", "103": "7.5", "104": "10", "105": ""}
    assert (tmp_path / "out/corrections.csv").read_bytes() == saved
    assert rows(tmp_path / "out/review.csv") == []
    assert "Seen on paper é" in next(tmp_path.glob("out/students/*three*/feedback.html")).read_text()
    with zipfile.ZipFile(tmp_path / "class.zip", "a") as archive:
        archive.writestr("fivestudent_105_900007_answers.txt", "v_C = much")
    run()
    table = rows(tmp_path / "out/corrections.csv")
    assert [(row["score"], row["my own column"]) for row in table] == [
        ("7,5", "kept"),
        ("", "kept"),
        ("", "kept"),
        ("", ""),
    ]


def test_a_wrong_verdict_needs_a_score_and_an_ignored_file_is_called_so(run, tmp_path):
    ids = {one["file"].rsplit("_", 1)[-1]: one["id"] for one in run().answers()["submissions"]}
    (tmp_path / "out/corrections.csv").write_text(f"id,verdict\n{ids['photo.jpg']},wrong\n{ids['first.txt']},ignore\n")
    printed = str(run())
    assert [line.endswith(": ignored") for line in printed.splitlines() if "first.txt" in line] == [True]
    assert (grades(tmp_path)["103"], grades(tmp_path)["104"]) == ("", "10")
    assert "yet to give a score" in printed


@pytest.mark.parametrize("cells", ["Wrong.,7.5E+00", "ｗｒｏｎｇ,７５％"])
def test_a_correction_is_read_however_it_is_typed(run, tmp_path, cells):
    run()
    (tmp_path / "out/corrections.csv").write_text(
        f"id,verdict,score\n{rows(tmp_path / 'out/review.csv')[0]['id']},{cells}", "utf-8"
    )
    run()
    assert grades(tmp_path)["103"] == "7.5"


def test_a_correction_can_say_whose_work_it_is(run, tmp_path):
    (stranger,) = (one["id"] for one in run().answers()["submissions"] if one["student"] == "stranger")
    (tmp_path / "out/corrections.csv").write_text(f"id,student\n{stranger},Student Five\n")
    run()
    assert grades(tmp_path)["105"] == "10"
    assert not (tmp_path / "out/students/stranger").exists()


@pytest.mark.parametrize(("cells", "words"), [(",11", "from 0 to 10"), ("fine,", "is not correct, wrong")])
def test_a_bad_correction_is_an_error_that_names_its_row(run, tmp_path, cells, words):
    (tmp_path / "out").mkdir()
    (tmp_path / "out/corrections.csv").write_text(f"id,verdict,score\ns1,{cells}\n")
    with pytest.raises(polygon.PolygonError, match=f"row 2: .*{words}"):
        run()


def test_a_stopped_run_goes_on_and_a_changed_rubric_starts_again(run):
    def stop(done, total):
        if done == 2:
            raise KeyboardInterrupt

    totals = []
    with pytest.raises(KeyboardInterrupt):
        run(progress=stop)
    resumed = run(progress=lambda done, total: totals.append(total)).answers()
    afresh = run(progress=lambda done, total: totals.append(total), out_of=20).answers()
    assert totals == [4] * 4 + [6] * 6
    assert resumed == afresh


def test_processes_and_a_callers_executor_give_the_same_marks(run, tmp_path):
    class Counting(ThreadPoolExecutor):
        jobs = 0

        def submit(self, *job):
            self.jobs += 1
            return super().submit(*job)

    with Counting(3) as threads:
        threaded = run(executor=threads).answers()
    script = (
        "import json, polygon; problem = polygon.load('four-bar', ask=['v_C', 'omega_CD']); "
        "marks = polygon.check(problem, 'class.zip', roster='roster.csv', workers=2)"
    )
    (tmp_path / "unguarded.py").write_text(script + "; print(json.dumps(marks.answers()))")
    printed = json.loads(subprocess.check_output([sys.executable, "unguarded.py"], cwd=tmp_path))
    assert threads.jobs == 6
    assert [(one["id"], one["verdict"]) for one in printed["submissions"]] == [
        (one["id"], one["verdict"]) for one in threaded["submissions"]
    ]


def test_a_job_that_kills_its_process_does_not_take_the_others_with_it():
    jobs = [partial(abs, -1), partial(os._exit, 1), partial(abs, -3), partial(abs, -4), partial(abs, -5)]
    assert dict(Pool(workers=2).run(jobs, lambda number: "crashed")) == {0: 1, 1: "crashed", 2: 3, 3: 4, 4: 5}


def test_names_stay_text_and_blanks_earn_nothing(write, tmp_path):
    name = "=1+1 <script>alert(1)</script>"
    table = write(
        f"Week 5\n\nstudent;v_C (m/s);omega_CD\n{name};0,38;4,8\nStudent Two;0,38;\nStudent Three;;\n", "a.csv"
    )
    found = polygon.check(FOUR_BAR, table, tmp_path / "out").answers()["submissions"]
    assert [(one["verdict"], one["score"], kinds(one)) for one in found] == [
        ("correct", 1, []),
        ("wrong", 0.5, ["missing"]),
        ("review", 0, []),
    ]
    assert rows(tmp_path / "out/gradebook.csv")[0]["student"] == "'" + name
    pages = [page.read_text() for page in tmp_path.glob("out/**/*.html")]
    assert len(pages) == 4
    assert not [page for page in pages if "<script" in page]
    assert sum("&lt;script&gt;" in page for page in pages) == 2


def test_an_output_never_replaces_a_submission(write, tmp_path):
    table = write(text := "student,v_C\nStudent One,0.38\n", "gradebook.csv")
    with pytest.raises(polygon.PolygonError):
        polygon.check(FOUR_BAR, table, tmp_path)
    assert table.read_text() == text


@pytest.mark.parametrize(
    ("arguments", "code", "words"),
    [
        (["four-bar", "AB=20", "v_B=0.251", "--json"], 0, '"verdict": "correct"'),
        (["four-bar", "v_C=1", "v_C=2"], 2, "typed twice"),
        (["four-bar", "AB=20"], 2, "nothing to check"),
        (["four-bar", "absent.jpg"], 2, "absent.jpg"),
        (["four-bar", "v_C=1", "--weight", "v_C=heavy"], 2, "not a weight"),
        ([".", "v_C=1"], 2, "no assignment.json"),
    ],
)
def test_the_command_tells_answers_from_changes(arguments, code, words):
    result = CliRunner().invoke(commands, ["check", *arguments], catch_exceptions=False)
    assert (result.exit_code, words in result.output) == (code, True)
