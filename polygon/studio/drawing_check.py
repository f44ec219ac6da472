"""A student's drawing as the page shows it: with its verdict, and with points that can be put in place."""

import base64
import cmath
import io
import math
from pathlib import Path
from typing import Any

from PIL import Image

from polygon.errors import PolygonError
from polygon.homework import marking_settings
from polygon.marking.drawing import FINENESS
from polygon.marking.jobs import FEW_PAGES, Job, MarkingSettings, ReviewPage, Submission
from polygon.marking.judging.placed import POLE, PlacedPoints
from polygon.marking.judging.verdicts import review
from polygon.marking.overlay import marks_on, pens_used
from polygon.marking.page_pairs import page_alone
from polygon.marking.readers.file_types import signature
from polygon.marking.readers.inbox import SubmittedFile
from polygon.marking.readers.pictures import count_pages
from polygon.marking.readers.senders import Sender
from polygon.marking.reports import headline, sentences, with_symbols
from polygon.marking.submissions import mark_job
from polygon.sheet.display import Stroke
from polygon.sheet.style.palette import PENCIL_PEN
from polygon.studio.request_body import RequestBody, problem_of
from polygon.writers.svg import Markup


def placed_in(asked: RequestBody) -> PlacedPoints | None:
    """The page's y runs downwards."""
    points = {
        (one.text("diagram", None), one.text("name", None)): complex(one.number("x"), -one.number("y"))
        for one in asked.parts("points")
    }
    return PlacedPoints.read(str(PlacedPoints(points, asked.number("turn", 0.0)))) if points else None


def _page(review_page: ReviewPage) -> dict[str, Any]:
    """The page before it is turned upright: its box, and a photo of it or else its lines."""
    if review_page.pixels is not None:
        picture, (height, width) = io.BytesIO(), (side / FINENESS for side in review_page.pixels.shape[:2])
        Image.fromarray(review_page.pixels).save(picture, "JPEG", quality=85)
        return {"box": [0, -height, width, height], "photo": base64.b64encode(picture.getvalue()).decode()}
    places = [end for one in review_page.drawing.segments for end in one.ends] + [
        one.at for one in review_page.drawing.letters
    ]
    xs, ys = [at.real for at in places] or [0.0], [-at.imag for at in places] or [0.0]
    lines = (
        Markup(0).element(Stroke(one.ends, PENCIL_PEN._replace(width=0.35))) for one in review_page.drawing.segments
    )
    box = [min(xs) - 15, min(ys) - 15, max(xs) - min(xs) + 30, max(ys) - min(ys) + 30]
    return {"box": box, "lines": "".join(lines)}


def _points(review_page: ReviewPage, placed: PlacedPoints | None) -> list[dict[str, Any]]:
    """Each pole and needed point, with its place if anyone has found one."""
    if (key := review_page.key) is None:
        return []
    found = {(name, POLE): pole for name, pole in review_page.poles.items()}
    for outline in review_page.judged.outlines:
        own = {POLE: outline.pole, **outline.points}
        found |= {(outline.diagram, name): at / review_page.judged.turn for name, at in own.items()}
    points = []
    for diagram in dict.fromkeys(goal.diagram for goal in key.needed):
        goals = [(goal.name, goal.fix.point) for goal in key.needed if goal.diagram == diagram]
        for name, move in [(POLE, key.polygons[diagram].pole), *goals]:
            at = (placed.points if placed else found).get((diagram, name))
            place = {} if at is None else {"x": at.real, "y": -at.imag}
            points.append(
                {
                    "diagram": diagram,
                    "name": name,
                    "label": key.narrator.plain(move).removeprefix("the tip of "),
                    **place,
                }
            )
    return points


def shown(submission: Submission, settings: MarkingSettings, placed: PlacedPoints | None) -> dict[str, Any]:
    marked, review_page = submission.marked, submission.review_page
    found: dict[str, Any] = {
        "verdict": marked.verdict,
        "headline": headline(marked, settings.problem.rubric.out_of),
        "sentences": list(map(with_symbols, sentences(marked, hints=settings.hints))),
        "student": submission.student if submission.key else "",
        "sure": not marked.doubts,
    }
    if review_page is None:
        return found
    markup, shapes = Markup(0), marks_on(review_page.key, review_page.judged, hints=settings.hints)
    marks = "".join(map(markup.element, shapes))
    return found | {
        "page": _page(review_page),
        "turn": math.degrees(cmath.phase(review_page.judged.turn)),
        "marks": markup.definitions() + marks,
        "legend": [
            {"words": words, "colour": pen.colour, "dashed": bool(pen.dash)} for words, pen in pens_used(shapes)
        ],
        "points": _points(review_page, placed),
    }


def check(assignment: Path | None, asked: RequestBody) -> dict[str, Any]:
    """The upload stays in memory."""
    data = asked.file("data")
    against = assignment if assignment and asked.flag("assigned") else problem_of(asked.text("text", None))
    scales = {name: wanted for name in ("velocity", "acceleration") if (wanted := asked.text(name).strip())}
    notation = None if against is assignment else asked.text("notation") or None
    settings = marking_settings(against, {}, None, scales, None, notation)._replace(
        hints=asked.flag("hints"), review_pages=True
    )
    placed, student, pages = placed_in(asked), asked.text("student"), 0
    try:
        pages = count_pages(data) if signature(data) in ("pdf", "picture") else 0
        if pages > FEW_PAGES:
            raise PolygonError(f"this file has {pages} pages, and one student's may have {FEW_PAGES}.")
    except PolygonError as error:
        return shown(Submission("", "", "", review(str(error))), settings, None)
    handed = SubmittedFile(asked.text("name", "drawing"), Path(), Sender(student), data=data)
    part = asked.text("part")
    job = Job(handed, student or "This work's owner", range(1, pages + 1), placed={part: placed} if placed else {})
    found = mark_job(job, settings).submissions
    own = next((one for one in found if one.part == part), None) or max(
        found, key=lambda one: one.review_page is not None
    )
    own = own._replace(marked=page_alone(own.marked))
    return shown(own, settings, placed) | {"part": own.part, "parts": [one.part for one in found]}
