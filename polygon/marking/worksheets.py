"""Marking a photo of a printed worksheet, whose code says which variant it is."""

from polygon.marking.assignments.assignment import Variant, varied
from polygon.marking.drawing import Segment
from polygon.marking.jobs import ReviewPage
from polygon.marking.judging.pages import judge_drawing
from polygon.marking.judging.placed import judge_placed
from polygon.marking.judging.points import Judged
from polygon.marking.judging.verdicts import REVIEW, review
from polygon.marking.marker.key import Key
from polygon.marking.owners import Owner, Owners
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
    variant = owner.variant
    key = Key(varied(settings.problem, variant.changes), settings.standard)
    drawing = drawing._replace(segments=[one for one in drawing.segments if not _is_printed(one, variant)])
    if placed:
        judged = judge_placed(key, drawing, variant.scales, placed)
    else:
        judged = judge_drawing(key, drawing, PagePriors(variant.scales, variant.poles))
        if photo.flaw and judged.marked.verdict == REVIEW:
            judged = judged._replace(marked=review(photo.flaw))
    return owner, ReviewPage(key, judged, drawing, photo.page, variant.poles)


def _is_printed(segment: Segment, variant: Variant) -> bool:
    for start, end in variant.printed:
        length = abs(end - start)
        ends = [(one - start) * length / (end - start) for one in segment.ends]
        if all(abs(one.imag) < 0.9 and -2 < one.real < length + 2 for one in ends):
            return True
    return False
