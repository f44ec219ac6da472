"""The columns of Moodle's offline grading worksheet, which is headed in the language of whoever downloaded it."""

from collections.abc import Iterable
from typing import NamedTuple


class GradingWorksheet(NamedTuple):
    """Moodle refuses a worksheet without `grade` or `modified`."""

    grade: str
    maximum: str
    modified: str
    feedback: str
    group: str
    # An assignment that is graded by a scale has its labels here, in place of a maximum.
    scale: str


_LANGUAGES = (
    GradingWorksheet("grade", "maximum grade", "last modified (grade)", "feedback comments", "group", "scale"),
    GradingWorksheet(
        "bewertung", "bestwertung", "zuletzt geändert (bewertung)", "feedback als kommentar", "gruppe", "skala"
    ),
    GradingWorksheet(
        "note", "note maximale", "dernière modification (note)", "feedback par commentaires", "groupe", "barème"
    ),
    GradingWorksheet(
        "calificación",
        "calificación máxima",
        "última modificación (calificación)",
        "comentarios de retroalimentación",
        "grupo",
        "escala",
    ),
)


def worksheet(headings: Iterable[str]) -> GradingWorksheet | None:
    """These headings as they are spelt here, if they are a worksheet's. One that is missing is empty."""
    spelt = {heading.lower(): heading for heading in headings}
    known = next((one for one in _LANGUAGES if one.grade in spelt and one.modified in spelt), None)
    return known and GradingWorksheet(*(spelt.get(heading, "") for heading in known))
