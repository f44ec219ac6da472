"""A student's name as a worksheet can print it."""

from collections.abc import Iterable

from polygon.errors import listed
from polygon.marking.people.students import Student
from polygon.sheet.text import typesetting


def printed_name(student: Student, number: int) -> str:
    """One that no font can draw gives way to the student's id, or else to the number of their variant."""
    drawable = (one for one in (student.name, student.key) if not typesetting.missing(one))
    return next(drawable, f"Student {number}")


def unprintable(students: Iterable[tuple[Student, int]]) -> list[str]:
    """A note, if any of these students' names is replaced. Each comes with the number of their variant."""
    replaced = [
        f"{student.name} is “{name}”"
        for student, number in students
        if (name := printed_name(student, number)) != student.name
    ]
    if not replaced:
        return []
    return [
        f"No font on this computer has the letters of some names, so on the worksheets "
        f"{listed(replaced, most=len(replaced))}. To print the names, install a font that has them, and run this again."
    ]
