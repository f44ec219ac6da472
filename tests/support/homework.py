"""Simulated homework, put through the product's own front door."""

import io
import json
import tempfile
from collections import Counter, namedtuple
from pathlib import Path

import numpy as np
import pypdfium2

import polygon
from tests.support import pupil
from tests.support.files import toml

# A page is reversible if it is a lone velocity polygon with its crank turned the wrong way. Upside down it is right.
Trial = namedtuple("Trial", "style mistake verdict kinds about is_held is_reversible", defaults=[False])


def blank_sheet(folder, number=1):
    """A worksheet's first page as the simulated pupil takes it."""
    variant = json.loads((folder / "assignment.json").read_text())["variants"][number - 1]
    (file,) = (folder / "worksheets").glob(f"{number:03}-*.pdf")
    printed = pypdfium2.PdfDocument(file)[0].render(scale=3).to_pil().convert("RGB")
    return {"image": np.asarray(printed)[:, :, ::-1].copy(), "poles": variant["poles"], "scales": variant["scales"]}


def without_fields(folder):
    """Have an assignment marked by its drawings alone, so that a first page needs no second."""
    stored = json.loads((folder / "assignment.json").read_text())
    stored["variants"] = [variant | {"fields": []} for variant in stored["variants"]]
    (folder / "assignment.json").write_text(json.dumps(stored))


def prepare(folder, family, seed, worksheet=False, **drawing):
    """Write a problem, and a photo of it as page.jpg. Gives what to check against, and the truth about the page."""
    problem = pupil.problem(family, seed)
    (folder / "problem.toml").write_text(toml(problem.tables))
    against = polygon.load(folder / "problem.toml")
    if worksheet:
        (folder / "roster.txt").write_text("Student One\n")
        polygon.assign(against, folder / "roster.txt", against := folder / "assignment")
        without_fields(against)
        page = pupil.worksheet_page(problem, blank_sheet(against), seed, **drawing)
    else:
        page = pupil.plain_page(problem, seed, **drawing)
    (folder / "page.jpg").write_bytes(page.jpeg)
    return against, page


def only(marks):
    (submission,) = marks.answers()["submissions"]
    return submission


def kinds(submission):
    return [mistake["kind"] for mistake in submission["mistakes"]]


def trial(family, seed, worksheet=False, **drawing):
    with tempfile.TemporaryDirectory() as folder:
        against, page = prepare(Path(folder), family, seed, worksheet, **drawing)
        found = only(polygon.check(against, Path(folder) / "page.jpg"))
    style = "worksheet" if worksheet else "plain"
    return Trial(
        style, page.mistake, found["verdict"], kinds(found), f"{family} {seed}: {page.about}", bool(found["reasons"])
    )


def styled_trial(family, style, seed, mistake=pupil.ANY, keep=None):
    """A third of the problems ask for less, so that a point is left undrawn. The files may be kept in a folder."""
    problem = pupil.problem(family, seed)
    problem = problem if seed % 3 else pupil.asking_less(problem)
    work = pupil.styled(problem, style, seed, mistake)
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(keep or scratch)
        folder.mkdir(parents=True, exist_ok=True)
        (folder / "problem.toml").write_text(toml(problem.tables))
        for name, data in work.files:
            (folder / name).write_bytes(data)
        files = [folder / name for name, _ in work.files]
        marks = polygon.check(polygon.load(folder / "problem.toml"), files, student="One", workers=1, **work.options)
    found, *others = marks.answers()["submissions"]
    verdict = "review" if others else found["verdict"]
    about, is_reversible = (
        f"{family} {seed}: {work.about}",
        "diagram" in work.options and work.mistake == "sense-reversed",
    )
    return Trial(style, work.mistake, verdict, kinds(found), about, bool(found["reasons"]), is_reversible)


def tally(trials):
    """A mistake is named rightly if it is the first that is reported. A verdict is held if its score is for review."""
    counts = Counter()
    for one in trials:
        counts["pages"] += 1
        if one.verdict != "review":
            counts.update(["verdicts", "held" if one.is_held else "scored"])
        counts["reversible"] += one.is_reversible and one.verdict == "review"
        counts["false"] += one.verdict == ("correct" if one.mistake else "wrong")
        if one.mistake and one.verdict == "wrong":
            counts.update(["found"] + ["named"] * (one.kinds[0] == one.mistake) + ["alone"] * (len(one.kinds) == 1))
    return counts


def saved(image, form, **options):
    data = io.BytesIO()
    image.save(data, form, **options)
    return data.getvalue()
