"""From a path or a catalogue name to the tables of a problem file, however it was saved."""

import codecs
import os
import re
import tomllib
from contextlib import suppress
from pathlib import Path
from typing import Any

from polygon.errors import ProblemError, nearest, quoted
from polygon.problem.text.keyboards import mended
from polygon.problem.text.misplaced_keys import check_places
from polygon.problem.text.names import with_plain_names

MOST_BYTES = 1_000_000

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CODE_PAGES = [f"cp{page}" for page in (1250, 1251, 1252, 1253, 1254, 1255, 1256, 1257, 874, 932, 936, 949, 950)]


def catalogue() -> dict[str, Path]:
    """The worked examples by name. They sit inside an installed package, and beside a checked-out one."""
    package = Path(__file__).resolve().parents[2]
    folder = package / "constructions"
    files = (folder if folder.is_dir() else package.parent / "constructions").glob("*.toml")
    return dict(sorted((file.stem, file) for file in files))


def locate(source: str | os.PathLike[str]) -> Path:
    """A file wins over a catalogue entry of the same name."""
    name = os.fspath(source)
    if os.path.exists(name) and not os.path.isdir(name):
        return Path(name)
    known = catalogue()
    if name in known:
        return known[name]
    if os.path.isdir(name):
        raise ProblemError("this is a folder. Name a problem file in it.")
    if os.path.isfile(name + ".toml"):
        raise ProblemError(f"there is no such file. Did you mean {quoted(name + '.toml')}?")
    raise ProblemError(
        f"there is no such file, and no such problem in the catalogue. {nearest(Path(name).stem, known)}"
    )


def read_bytes(path: Path, most: int = MOST_BYTES, what: str = "a problem file") -> bytes:
    try:
        with path.open("rb") as file:
            data = file.read(most + 1)
    except OSError as error:
        raise ProblemError(f"the file cannot be read: {error.strerror}.") from None
    if len(data) > most:
        raise ProblemError(f"the file is over {most / 1e6:g} MB, which is too large for {what}.")
    return data


def as_text(data: bytes, notes: list[str], what: str = "problem") -> str:
    text = re.sub(r"\r+\n|\r", "\n", _decode(data, notes, what)).lstrip("\ufeff").rstrip("\x1a")
    # Text pasted from a page brings spaces that TOML does not count as such.
    return re.sub("[\u00a0\u2009\u202f]", " ", text)


def read_tables(path: Path, notes: list[str]) -> dict[str, Any]:
    return parse_tables(as_text(read_bytes(path), notes))


def parse_tables(text: str) -> dict[str, Any]:
    try:
        text, tables = as_toml(text)
        check_places(text, tables)
        tables = with_plain_names(tables)
    except (RecursionError, ValueError):
        raise ProblemError("the file has brackets nested too deeply, or a number too long, to be read.") from None
    if not tables:
        raise ProblemError("the file is empty. 'polygon new four-bar' prints one to start from.")
    return tables


def as_toml(text: str) -> tuple[str, dict[str, Any]]:
    """The text, mended if it was not valid TOML, and its tables with their names as they were typed."""
    # A block copied from a web page may bring its fence.
    text = re.sub(r"\A\s*```\w*(?=\n)|(?<=\n)```\s*\Z", "", text)
    with suppress(tomllib.TOMLDecodeError):
        return text, tomllib.loads(text)
    from polygon.problem.text.typing_slips import explain

    plain = mended(text)
    try:
        return plain, tomllib.loads(plain)
    except tomllib.TOMLDecodeError as error:
        raise ProblemError(explain(str(error), plain, text)) from None


def _decode(data: bytes, notes: list[str], what: str) -> str:
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), None)
    if encoding is None and data.count(0) > len(data) // 4:
        encoding = "utf-16-le" if data[1::2].count(0) > data[::2].count(0) else "utf-16-be"
    try:
        text = data.decode(encoding or "utf-8")
    except UnicodeDecodeError:
        text = "\0" if encoding or 0 in data else _code_page(data, notes)
    if "\0" in text or text.startswith(("{\\rtf", "%PDF")):
        raise ProblemError(f"this is not a plain text file. Save the {what} as plain text, in UTF-8.")
    return text


def _code_page(data: bytes, notes: list[str]) -> str:
    """Western text has accents and degree signs here and there; other scripts have whole words of high bytes."""
    text = data.decode("utf-8", errors="replace")
    if sum(char > "\x7f" for char in text) > 4 * text.count("\ufffd"):
        notes.append("The file is UTF-8 but for a few stray bytes, which are shown as \ufffd.")
        return text
    encoding = "cp1252"
    words = re.findall(rb"[\x80-\xff]{3,}", data)
    # Cyrillic words are mostly lower case, which is the top eighth of their page. Two-byte scripts spread evenly.
    tails = b"".join(word[1:] for word in words)
    if words and sum(byte >= 0xE0 for byte in tails) > 0.85 * len(tails) and len(b"".join(words)) < 24:
        encoding = "cp1251"
    elif words:
        from charset_normalizer import from_bytes

        foreign = b" ".join(re.findall(rb"[\x80-\xff][^\n\"]*", data))
        guess = from_bytes(foreign, cp_isolation=_CODE_PAGES).best()
        encoding = guess.encoding if guess else encoding
    notes.append(f"The file is not UTF-8, and was read as {encoding}. If its text looks wrong, save it as UTF-8.")
    return data.decode(encoding, errors="replace")
