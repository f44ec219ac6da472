"""Whose a piece of work is, and so which variant of the problem it answers."""

from typing import NamedTuple

from polygon.errors import listed, quoted
from polygon.marking.assignments.assignment import Variant
from polygon.marking.jobs import Job, MarkingSettings
from polygon.marking.people.students import MOODLE, Student


class Owner(NamedTuple):
    """With a `doubt`, the work cannot be marked until a person says whose it is."""

    name: str
    student: Student | None = None
    variant: Variant | None = None
    doubt: str = ""


class Owners:
    """Finds the owners of the parts of one job."""

    def __init__(self, job: Job, settings: MarkingSettings) -> None:
        self.job, self.settings = job, settings

    def named(self, name: str, *clues: str, variant: int | None = None, **numbers: str) -> Owner:
        roster, assignment = self.settings.roster, self.settings.assignment
        found = roster.find(*filter(None, clues), **numbers) if roster else []
        student = found[0] if len(found) == 1 else None
        own = assignment and student and assignment.variant_of(student)
        if assignment and variant is not None and (stated := assignment.numbered(variant)) != own:
            if stated is None or own:
                whose = "is not in this assignment" if stated is None else f"is {assignment.student_of(stated).name}'s"
                return Owner(
                    student.name if student else name,
                    student,
                    None,
                    f"variant {variant} {whose}. Check whose work this is.",
                )
            own, student = stated, assignment.student_of(stated)
        doubt = ""
        if assignment and not own and self.settings.problem.ranges:
            who = f"could be {listed((one.name for one in found), 'or')}" if found else "is not on the roster"
            doubt = f"{quoted(name)} {who}, so the variant is not known. Say whose work this is in corrections.csv."
        return Owner(student.name if student else name, student, own or None, doubt)

    def sender(self, part: str, variant: int | None = None) -> Owner:
        sender, job = self.job.handed.sender, self.job
        if name := job.named.get(part):
            owner = self.named(name, name)
            return owner if variant is None else self._lent(owner, variant)
        numbers = {{"canvas": "canvas_id", "moodle": "participant"}[sender.system]: sender.id} if sender.system else {}
        if sender.system == MOODLE and (roster := self.settings.roster) and roster.members(sender.name):
            return self._group(sender.name, variant)
        if part.startswith("page") and not sender.system:
            return self.named(f"{job.name}, {part}", variant=variant)
        return self.named(job.name, sender.name, sender.folder, variant=variant, **numbers)

    def _group(self, name: str, variant: int | None) -> Owner:
        """A group's work is marked by the variant that it shows, whichever member's that is."""
        if self.settings.assignment and variant is not None:
            return self._lent(Owner(name), variant)
        if self.settings.assignment and self.settings.problem.ranges:
            return Owner(name, doubt=f"{quoted(name)} is a group. Say whose variant it used in corrections.csv.")
        return Owner(name)

    def _lent(self, owner: Owner, variant: int) -> Owner:
        """A teacher has said whose work this is, and it is marked by the sheet that it is on."""
        assert self.settings.assignment is not None
        return owner._replace(variant=self.settings.assignment.numbered(variant), doubt="")
