"""The columns that say who a student is, and names as they are compared."""

import re
import unicodedata
from collections.abc import Iterable, Mapping, Sequence
from functools import lru_cache

from polygon.problem.text.spreadsheet import Cells, text_at

_STROKED = str.maketrans({"ø": "o", "ł": "l", "đ": "d", "ı": "i", "æ": "ae", "œ": "oe"})
_STUDENT = "(?:your|students?|candidate|learner)?"
# Each is matched against a whole heading, squashed. Moodle's are in the language of whoever downloaded the file.
_ROLES = {
    "first": rf"{_STUDENT}(?:first|(?:first|given|fore)names?)|vorname|prenom",
    "last": rf"{_STUDENT}(?:last|(?:last|family|sur)name)|nachname|familienname|nomdefamille|apellidos?",
    "name": rf"students?|candidate|learner|{_STUDENT}(?:full)?names?|nameof(?:the)?student|(?:last|sur)namefirstname"
    "|firstname(?:last|sur)name|vollstandigername|nom(?:complet)?|nombre(?:completo)?|eleve|etudiant|estudiante|alumno",
    "id": rf"{_STUDENT}(?:sis|sisuser|user|university)?id(?:number|no)?|sid|uid|idnummer|numerodeid"
    "|(?:student|candidate|roll|reg|registration|enroll?ment|matric|matriculation)(?:number|no)"
    "|matrikel(?:nummer|nr)|numerodidentification|matricule|matricula",
    "email": rf"{_STUDENT}e?mail(?:address|adresse|id)?|(?:adressede)?courriel|(?:direccionde)?correo(?:electronico)?",
    "login": "username|(?:sis)?login(?:id)?|netid|anmeldename",
    "participant": "identifier|identifiant|identificador",
}
_NAMES = ("name", "first", "last")


def words(text: str) -> list[str]:
    """The words of a name, without case, accents or punctuation."""
    bare = re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFKD", text).casefold().translate(_STROKED))
    return "".join(char if unicodedata.category(char)[0] in "LMN" else " " for char in bare).split()


def squashed(parts: Iterable[str]) -> str:
    """Words run together, as Canvas has them in a file's name. Numbers stay apart, as 1 and 2 are not 12."""
    return re.sub(r"(?<!\d) | (?!\d)", "", " ".join(parts))


@lru_cache(maxsize=1024)
def role(heading: str) -> str:
    """Which of a student's names or numbers a column holds, if any."""
    plain = squashed(words(re.sub(r"(?<=\w)\s*\(.*\)\W*$", "", heading[:80])))
    return next((name for name, pattern in _ROLES.items() if re.fullmatch(pattern, plain)), "")


def in_role(columns: Mapping[str, str], *roles: str) -> list[str]:
    """The cells that have these roles, in the order of the roles. A dash or n/a stands for no cell."""
    cells = (cell for wanted in roles for heading, cell in columns.items() if role(heading) == wanted)
    return [cell for cell in cells if words(cell) not in ([], ["n", "a"])]


def full_name(columns: Mapping[str, str]) -> str:
    name, first, last = (next(iter(in_role(columns, part)), "") for part in _NAMES)
    if first and last:
        return name or f"{first} {last}"
    # Beside a first or a last name alone, a column called only "name" may be the other half.
    if set(words(first + last)) < set(words(name)):
        return name
    return " ".join(filter(None, (first, name, last)))


def is_summary(name: str) -> bool:
    """Whether this leads a row that sums up the class."""
    return bool(re.fullmatch("(?:class |overall )?(?:totals?|average|mean|median):?", name, re.I))


def who_is_in(row: Cells, places: Mapping[str, int]) -> dict[str, str]:
    """The cells under these headings. Some programs save a whole number as 12.0."""
    cells = {heading: unicodedata.normalize("NFC", text_at(row, index)) for heading, index in places.items()}
    return {heading: re.sub(r"^(\d+)\.0$", r"\1", cell) for heading, cell in cells.items()}


def identifying(headings: Sequence[str]) -> dict[str, int]:
    """The place of each heading that has a role."""
    # A form numbers its responses under the heading ID.
    serial = "id" if "Completion time" in headings else None
    return {heading: headings.index(heading) for heading in headings if role(heading) and heading.lower() != serial}
