"""Writing a folder of outputs, with names that are safe on any system."""

import re
import sys
import unicodedata
from collections.abc import Iterable, Iterator
from contextlib import suppress
from pathlib import Path

from polygon.errors import OutputError
from polygon.writers.files import save_all

_DEVICES = re.compile(r"con|prn|aux|nul|(com|lpt)\d")


def slug(name: str) -> str:
    """A name with only its letters and digits, in any script."""
    kept = (char if unicodedata.category(char)[0] in "LMN" else " " for char in unicodedata.normalize("NFC", name))
    words = "-".join("".join(map(_storable, "".join(kept).lower())).split())[:50].strip("-")
    return words if words and not _DEVICES.fullmatch(words) else f"student-{words}".strip("-")


def _storable(letter: str) -> str:
    """Where file names cannot have a letter, as in a C locale, it loses its accent, or goes by its number."""
    for spelling in (letter, unicodedata.normalize("NFKD", letter)[0]):
        with suppress(UnicodeError):
            spelling.encode(sys.getfilesystemencoding())
            return spelling
    return f"{ord(letter):x}"


def decoded(name: str) -> str:
    """A file's name or an argument, with any bytes that the locale could not read taken as UTF-8 if they are that."""
    try:
        return name.encode(errors="surrogateescape").decode()
    except UnicodeError:
        return name


def make_folder(folder: Path) -> None:
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise OutputError(f"The folder {folder} cannot be made: {error.strerror}.") from None


def save_into(folder: Path, files: Iterable[tuple[str, bytes]], inputs: Iterable[Path] = ()) -> list[Path]:
    def placed() -> Iterator[tuple[Path, bytes]]:
        for name, data in files:
            make_folder((folder / name).parent)
            yield folder / name, data

    return save_all(placed(), inputs)
