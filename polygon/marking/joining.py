"""Which of the files that were handed in are parts of one piece of work, and are to be marked again together."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from pathlib import PurePosixPath
from typing import NamedTuple

from polygon.marking.jobs import FEW_PAGES, ClassEntry, Form
from polygon.marking.judging.points import ONLY_VELOCITY
from polygon.marking.judging.verdicts import REVIEW, Marked


class Parts(NamedTuple):
    """If they are not `known` to be one student's, they only lie together, and must fit each other to be joined."""

    entries: Sequence[ClassEntry]
    known: bool


def is_complete(marked: Marked) -> bool:
    """Whether nothing that is wanted was left out or could not be found."""
    is_partial = ONLY_VELOCITY in marked.notes or any(one.kind == "missing" for one in marked.mistakes)
    return marked.verdict != REVIEW and not marked.doubts and not is_partial


def is_begun(marked: Marked) -> bool:
    """Whether a page has a whole velocity polygon. Any other lines may pass for a part of one, or a wrong one."""
    standings = {one.standing for one in marked.credits if one.name.startswith("v_")}
    return standings == {"right"} or (marked.verdict != REVIEW and bool(standings) and "unseen" not in standings)


def parts_of_one(entries: Sequence[ClassEntry]) -> Iterator[Parts]:
    """Files of one kind, none of which is complete. Two strangers' files that each have a velocity polygon are not."""
    groups: dict[tuple[object, ...], list[ClassEntry]] = defaultdict(list)
    for entry in entries:
        if entry.work and not entry.submission.part and entry.submission.form in (Form.TYPED, Form.DRAWN):
            known = bool(entry.members or entry.submission.key or entry.work.handed.sender.is_certain)
            whose = entry.owner if known else PurePosixPath(entry.file).parent
            groups[entry.submission.form, known, whose].append(entry)
    for (form, is_known, _), own in groups.items():
        is_settled = any(is_complete(one.marked) or one.is_corrected for one in own)
        if len(own) < 2 or is_settled or len({one.submission.variant for one in own}) > 1:
            continue
        if form is Form.TYPED and is_known:
            yield Parts(own, True)
        may_be_one = is_known or sum(is_begun(one.marked) for one in own) < 2
        if form is Form.DRAWN and len(own) <= 2 * FEW_PAGES and may_be_one:
            yield Parts(own, bool(is_known))
