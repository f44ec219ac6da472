"""Marking a photo of a printed worksheet, whose code says which variant it is.

Each page is marked alone, with a doubt that the other is missing. Only `page_pairs` takes that doubt away.
"""

from polygon.marking.assignments.assignment import Variant, varied
from polygon.marking.assignments.constructions import construction_of, is_constructed
from polygon.marking.assignments.field_marks import judge_fields
from polygon.marking.drawing import Segment
from polygon.marking.jobs import ReviewPage
from polygon.marking.judging.pages import judge_drawing
from polygon.marking.judging.placed import PlacedPoints, judge_placed
from polygon.marking.judging.points import Judged
from polygon.marking.judging.verdicts import CORRECT, REVIEW, Marked, review
from polygon.marking.marker.key import Key
from polygon.marking.owners import Owner, Owners
from polygon.marking.page_pairs import BLANKS_NOT_READ, NO_ANSWER_PAGE, NO_DRAWING_PAGE
from polygon.marking.readers.bubbles import read_field
from polygon.marking.readers.corners import ANSWER_PAGE, which_page
from polygon.marking.readers.pages import Photo
from polygon.marking.tracing import PagePriors


def mark_worksheet(photo: Photo, part: str, owners: Owners) -> tuple[Owner, ReviewPage]:
    settings, drawing, placed = owners.settings, photo.drawing, owners.job.placed.get(part)
    ours = photo.code if settings.assignment and photo.code and photo.code[0] == settings.assignment.code else None
    owner = owners.sender(part, ours[1] if ours else None)
    if not settings.assignment:
        why = "this is a worksheet. Check it against its assignment's folder, and not the problem."
    elif photo.code and not ours:
        why = "this worksheet is from another assignment."
    elif not owner.variant and not photo.code:
        why = photo.flaw or "its QR code cannot be read. Say whose it is in corrections.csv."
    else:
        why = (photo.flaw or owner.doubt) if owner.doubt else ""
    if why or not owner.variant:
        why = why or "its variant is not in this assignment."
        return owner, ReviewPage(None, Judged(review(why)), drawing, photo.page)
    assert settings.assignment is not None
    variant, two_pages = owner.variant, settings.assignment.has_answer_page
    if two_pages and not photo.original and not placed:
        return owner, ReviewPage(None, Judged(review(photo.flaw)), drawing, photo.page)
    key = Key(varied(settings.problem, variant.changes), settings.standard)
    if photo.original and which_page(*photo.original) == ANSWER_PAGE:
        construction = construction_of(key.problem, settings.assignment.format)
        readings = [read_field(*photo.original, field) for field in variant.fields]
        marked = judge_fields(key, readings, construction.radii if construction else ())
        marked = marked._replace(doubts=[*marked.doubts, NO_DRAWING_PAGE])
        return owner, ReviewPage(None, Judged(marked), drawing._replace(segments=[]), photo.page)
    if is_constructed(key.problem, settings.assignment.format):
        marked = Marked(CORRECT, 1.0, doubts=[NO_ANSWER_PAGE], notes=["Only the answers are marked, not the drawing."])
        return owner, ReviewPage(None, Judged(marked), drawing, photo.page)
    page = _drawing_page(key, photo, variant, placed)
    marked = page.judged.marked
    if variant.fields:
        marked = marked._replace(doubts=[*marked.doubts, NO_ANSWER_PAGE])
    elif key.asks and not two_pages:
        marked = marked._replace(notes=[*marked.notes, BLANKS_NOT_READ])
    return owner, page._replace(judged=page.judged._replace(marked=marked))


def _drawing_page(key: Key, photo: Photo, variant: Variant, placed: PlacedPoints | None) -> ReviewPage:
    drawing = photo.drawing._replace(segments=[one for one in photo.drawing.segments if not _is_printed(one, variant)])
    if placed:
        judged = judge_placed(key, drawing, variant.scales, placed)
    else:
        judged = judge_drawing(key, drawing, PagePriors(variant.scales, variant.poles))
        if photo.flaw and judged.marked.verdict == REVIEW:
            judged = judged._replace(marked=review(photo.flaw))
    return ReviewPage(key, judged, drawing, photo.page, variant.poles)


def _is_printed(segment: Segment, variant: Variant) -> bool:
    for start, end in variant.printed:
        length = abs(end - start)
        ends = [(one - start) * length / (end - start) for one in segment.ends]
        if all(abs(one.imag) < 0.9 and -2 < one.real < length + 2 for one in ends):
            return True
    return False
