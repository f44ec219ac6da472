"""Bringing the two pages of each student's worksheet together, however they were handed in."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from polygon.marking.assignments.assignment import Assignment, Variant
from polygon.marking.assignments.field_marks import credit_name, joined, total_weight
from polygon.marking.corrections import IGNORE, Correction
from polygon.marking.jobs import ClassEntry, Crop, MarkingSettings, OtherPage
from polygon.marking.judging.verdicts import REVIEW, Marked
from polygon.sheet.options import PAPERS
from polygon.sheet.pages.worksheet_margins import foot_box

# A page that is marked alone has one of these doubts, which also says which page it is.
NO_ANSWER_PAGE = "Page 2 of this worksheet, with the answers, is missing or could not be read."
NO_DRAWING_PAGE = "Page 1 of this worksheet, with the drawing, is missing or could not be read."
BLANKS_NOT_READ = "This worksheet has blanks for its answers, and handwriting is not read. Only the drawing is marked."
# In millimetres round a field's crop, for paper that was not flat and writing that strays.
_CROP_MARGIN = 3.0


def pair_pages(entries: Sequence[ClassEntry], settings: MarkingSettings) -> list[ClassEntry]:
    """The entries with each worksheet's pages as one, and with crops of any answers that were not read.

    A page with no partner goes to review. If one page came twice, each copy is an entry, with the other page.
    """
    if not settings.assignment:
        return list(entries)
    sheets: dict[tuple[object, int], list[ClassEntry]] = defaultdict(list)
    for entry in entries:
        if entry.submission.variant is not None and entry.correction.verdict != IGNORE:
            sheets[entry.owner, entry.submission.variant].append(entry)
    paired = {entry.id: entry for entry in entries}
    for (_, number), own in sheets.items():
        variant = settings.assignment.numbered(number)
        assert variant is not None
        drawings = [one for one in own if NO_ANSWER_PAGE in one.submission.marked.doubts]
        answers = [one for one in own if NO_DRAWING_PAGE in one.submission.marked.doubts]
        kept, absorbed = (answers, drawings) if len(answers) > len(drawings) else (drawings, answers)
        if not variant.fields and len(answers) < len(own):
            # A second page that has only working is not needed.
            kept, absorbed = [], answers
        for entry in [one for one in own if BLANKS_NOT_READ in one.submission.marked.notes]:
            paired[entry.id] = _with_blanks(entry, settings.assignment)
        for place, entry in enumerate(kept):
            other = absorbed[place % len(absorbed)] if absorbed else None
            paired[entry.id] = _with_other(entry, other, variant, settings)
        for entry in absorbed:
            del paired[entry.id]
    return list(paired.values())


def _with_blanks(entry: ClassEntry, assignment: Assignment) -> ClassEntry:
    blanks = Crop("The answer blanks", foot_box(PAPERS[assignment.paper]), entry.job, entry.number)
    return entry._replace(submission=entry.submission._replace(crops=[blanks]))


def _with_other(entry: ClassEntry, other: ClassEntry | None, variant: Variant, settings: MarkingSettings) -> ClassEntry:
    pages = [entry, other] if other else [entry]
    page = OtherPage(other.name, other.submission.marked, other.job, other.number) if other else None
    submission = entry.submission._replace(
        marked=whole_mark(entry.submission.marked, page, settings, variant.number),
        other_page=page,
        crops=[crop for one in pages for crop in _unread(one, variant)],
    )
    return entry._replace(submission=submission, correction=_correction([one.correction for one in pages]))


def _correction(corrections: Sequence[Correction]) -> Correction:
    """A teacher's mark on either page is for the whole worksheet."""
    deciding = next((one for one in corrections if one.verdict or one.score is not None), corrections[0])
    comment = " ".join(dict.fromkeys(one.comment for one in corrections if one.comment))
    return corrections[0]._replace(verdict=deciding.verdict, score=deciding.score, comment=comment)


def _unread(entry: ClassEntry, variant: Variant) -> Iterator[Crop]:
    unseen = {one.name for one in entry.submission.marked.credits if one.standing == "unseen"}
    for field in variant.fields:
        if credit_name(field.ask) in unseen:
            yield Crop(f"The field for {field.label}", field.box.grown(_CROP_MARGIN), entry.job, entry.number)


def _without_pairing(marked: Marked) -> Marked:
    return marked._replace(doubts=[one for one in marked.doubts if one not in (NO_ANSWER_PAGE, NO_DRAWING_PAGE)])


def page_alone(marked: Marked) -> Marked:
    """The mark of one page, for a student who is only checking it."""
    if (bare := _without_pairing(marked)).doubts == list(marked.doubts):
        return marked
    return bare._replace(notes=[*bare.notes, "This is the mark for one of the worksheet's two pages."])


def whole_mark(marked: Marked, other: OtherPage | None, settings: MarkingSettings, variant: int | None) -> Marked:
    """The mark of a worksheet, from those of its pages. Any other submission's is left as it is."""
    if _without_pairing(marked).doubts == list(marked.doubts):
        return marked
    own = settings.assignment.numbered(variant) if settings.assignment and variant is not None else None
    if other is None or own is None:
        return marked._replace(verdict=REVIEW)
    drawing, answers = (marked, other.marked) if NO_ANSWER_PAGE in marked.doubts else (other.marked, marked)
    whole = joined(_without_pairing(drawing), _followed(_without_pairing(answers), drawing, own))
    unseen = sum(one.weight for one in answers.credits if one.standing == "unseen")
    if unseen and not _without_pairing(drawing).doubts:
        out_of = settings.problem.rubric.out_of
        share = out_of * unseen / total_weight(whole.credits)
        worth = f"The rest earns {round(whole.score * out_of, 2):g} out of {out_of:g}"
        whole = whole._replace(doubts=[*whole.doubts, f"{worth}, and what was not read is worth {round(share, 2):g}."])
    return whole


def _followed(answers: Marked, drawing: Marked, variant: Variant) -> Marked:
    """Values that are wrong only by a mistake that the drawing has paid for keep their marks."""
    paid = {(one.kind, one.about) for one in drawing.mistakes if one.kind != "missing"}
    fresh = [one for one in answers.mistakes if (one.kind, one.about) not in paid]
    labels = {field.label: credit_name(field.ask) for field in variant.fields}
    if len(fresh) == len(answers.mistakes) or any(one.about not in labels for one in fresh):
        return answers._replace(mistakes=fresh)
    blamed = {labels[one.about] for one in fresh}
    forgiven = [one for one in answers.credits if one.standing == "wrong" and one.name not in blamed]
    credits = [one._replace(standing="follows") if one in forgiven else one for one in answers.credits]
    score = answers.score + total_weight(forgiven) / (total_weight(credits) or 1)
    return answers._replace(score=score, mistakes=fresh, credits=credits)
