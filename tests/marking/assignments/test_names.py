"""Names outside ASCII."""

import json
import os
import subprocess
import sys

import pypdfium2

import polygon

NAMES = ["王小明", "محمد علي", "Élève Deux"]
C_LOCALE = {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
# Unicode has not assigned these, so no font has them.
NO_FONT = "\u0378\u0379"


def run(folder, *arguments):
    command = [sys.executable, "-m", "polygon", *arguments, "-j1"]
    done = subprocess.run(command, cwd=folder, env=os.environ | C_LOCALE, capture_output=True, check=False)
    assert done.returncode == 0, done.stderr
    return done.stdout


def test_work_is_set_and_matched_to_its_student_in_a_c_locale(tmp_path):
    (tmp_path / "roster.txt").write_text("\n".join(NAMES), "utf-8")
    run(tmp_path, "assign", "four-bar", "--roster", "roster.txt", "-o", "week")
    assert len(list((tmp_path / "week/worksheets").iterdir())) == 3
    (tmp_path / "in").mkdir()
    for name in NAMES[1:]:
        (tmp_path / "in" / f"{name}.txt").write_text("v_C = 0.38")
    run(tmp_path, "check", "week", "in", "-o", "marks")
    run(tmp_path, "check", "week", "v_C=0.38", "--student", NAMES[0], "-o", "typed")
    found = [json.loads((tmp_path / one / "submissions.json").read_bytes()) for one in ("marks", "typed")]
    owners = {one["student"]: one["variant"] for marks in found for one in marks["submissions"]}
    assert owners == dict(zip(NAMES, (1, 2, 3), strict=True))


def test_a_name_that_no_font_has_gives_way_to_an_id_or_a_number_with_a_note(write, tmp_path):
    roster = write(f"name,id\nOne {NO_FONT},s1234567\nTwo {NO_FONT},\n", "roster.csv")
    notes = polygon.assign(polygon.load("four-bar"), roster, tmp_path / "week", workers=1)
    texts = [page.get_textpage().get_text_range() for page in pypdfium2.PdfDocument(tmp_path / "week/worksheets.pdf")]
    assert all(name in text for name, text in zip(["s1234567"] * 2 + ["Student 2"] * 2, texts, strict=True))
    assert "□" not in "".join(texts)
    assert f"One {NO_FONT} is “s1234567” and Two {NO_FONT} is “Student 2”" in notes[-1]
