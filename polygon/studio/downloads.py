"""Any format, made in memory."""

import io
import shutil
import zipfile
from pathlib import Path
from typing import Any, NamedTuple

from polygon.cycles import cycle
from polygon.errors import OutputError, nearest, quoted
from polygon.sheet.options import Options
from polygon.studio.figure_view import Settings, products
from polygon.studio.request_body import RequestBody, problem_of
from polygon.writers import FORMATS

_TABLES = {".json": "JSON", ".csv": "CSV", ".xlsx": "Excel"}


class Download(NamedTuple):
    data: bytes
    ending: str


def choices() -> dict[str, dict[str, str]]:
    """For each thing that can be saved, the formats that suit it."""
    usable = {end: form for end, form in FORMATS.items() if end != ".mp4" or shutil.which("ffmpeg")}
    every = {end: form.name for end, form in usable.items()}
    still = {end: form.name for end, form in usable.items() if not form.plays}
    figures = still | {".pptx": every[".pptx"]}
    return {
        "sheet": still | {".json": _TABLES[".json"]},
        "steps": every,
        "question": figures,
        "unfinished": every,
        "cycle": every | _TABLES,
    }


def download(asked: RequestBody) -> Download:
    settings, what, ending = Settings.of(asked), asked.text("what", "sheet"), asked.text("ending", None)
    problem, offered = problem_of(settings.text), choices()
    if what == "sheet" and ending not in offered[what]:
        offered[what] |= products(settings.solved(problem))
    for name, known in ((what, offered), (ending, offered.get(what, {}))):
        if name not in known:
            raise OutputError(f"{quoted(name)} cannot be downloaded. {nearest(name, known)}")
    options: dict[str, Any] = {"theme": asked.text("theme") or None, "bw": asked.flag("bw")}
    if what == "cycle":
        drawing = Options().changed(options | {"notation": settings.notation})
        data = cycle(problem)._data(ending, None, None, drawing)
        return Download(data if isinstance(data, bytes) else b"".join(data), ending)
    options |= {"question": what == "question", "until": int(asked.number("until")) if what == "unfinished" else None}
    solution = settings.solved(problem, **options)
    files = list(solution._files([Path(f"step{ending}")], solution._scaled, what == "steps"))
    if len(files) == 1:
        return Download(files[0][1], ending)
    archive = io.BytesIO()
    with zipfile.ZipFile(archive, "w", zipfile.ZIP_DEFLATED) as zipped:
        for path, data in files:
            zipped.writestr(path.name, data)
    return Download(archive.getvalue(), ".zip")
