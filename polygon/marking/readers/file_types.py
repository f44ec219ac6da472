"""Which reader a file is for. Its contents decide, as students rename files to get them past an upload form."""

import io
import re
import zlib
from collections import Counter
from contextlib import suppress
from pathlib import PurePosixPath

from polygon.errors import SubmissionError
from polygon.marking.readers import archives
from polygon.marking.readers.markup import decode

BINARY_DXF = b"AutoCAD Binary DXF\r\n\x1a\0"

_ACCEPTED = (
    "Hand in a photo or scan (JPEG, PNG, HEIC, WebP, TIFF, BMP or PDF), a drawing (SVG, DXF or GeoGebra .ggb) "
    "or a table of answers (CSV, TSV, TXT or XLSX)."
)
_HEAD = 1 << 16
_PICTURE = re.compile(
    rb"\xff\xd8\xff|\x89PNG\r\n\x1a\n|RIFF....WEBP|II[*+]\0|MM\0[*+]|BM.{12}[\x0c\x10(48@l|]\0\0\0"
    rb"|....ftyp(?:hei[cxms]|hev[cxms]|m[is]f1)",
    re.DOTALL,
)
_DXF = re.compile(r"(?:999[ \t]*+[\r\n]++[^\r\n]*+\s*+)*+0++\s++SECTION\s", re.IGNORECASE)
_EMPTY_COMMENT = re.compile(r"999\s++(?=(?:0|999)[ \t]*+[\r\n])")
_ROOT = re.compile(r"<(?:[\w.-]++:)?+([\w.-]++)")
_TEXTS = (".csv", ".tsv", ".txt")
_NAMED = (".jpg", ".jpeg", ".png", ".heic", ".heif", ".webp", ".tif", ".tiff", ".bmp", ".pdf", ".svg", ".svgz", ".dxf")


def signature(data: bytes) -> str:
    """The kind that a file's first bytes announce, if they announce one."""
    if _PICTURE.match(data):
        return "picture"
    if data.startswith(BINARY_DXF):
        return "dxf"
    # A PDF may follow a few stray bytes, but one that is stored in a zip is not the file itself.
    return "pdf" if re.search(rb"%PDF-\d", data[:1024]) and not data.startswith(b"PK") else ""


def kind(name: str, data: bytes) -> str:
    """One of "picture", "pdf", "svg", "dxf", "geogebra", "html" and "table"."""
    if not data:
        raise SubmissionError(f"the file is empty. {_ACCEPTED}")
    suffix = PurePosixPath(name).suffix.lower()
    if found := signature(data) or (_zipped(data) if data.startswith(b"PK\3\4") else _written(data, suffix)):
        return found
    if re.match(rb"AC10\d\d\0", data):
        cause = "this is a DWG drawing, which must be saved as DXF"
    elif suffix in (*_NAMED, *_TEXTS, ".ggb", ".xlsx"):
        cause = f"the name ends in {suffix}, but the file is damaged or is something else"
    else:
        cause = "this kind of file cannot be marked"
    raise SubmissionError(f"{cause}. {_ACCEPTED}")


def _zipped(data: bytes) -> str:
    with suppress(SubmissionError), archives.opened(io.BytesIO(data)) as archive:
        names = archive.namelist()
        return "geogebra" if "geogebra.xml" in names else "table" if "xl/workbook.xml" in names else ""
    return ""


def _written(data: bytes, suffix: str) -> str:
    head, packed = data[:_HEAD], data.startswith(b"\x1f\x8b")
    if packed:
        with suppress(zlib.error):
            head = zlib.decompressobj(31).decompress(head, _HEAD)
    text = decode(head)
    if text.startswith("<"):
        root = _ROOT.search(re.sub(r"(?s)<!--.*?(?:-->|\Z)", "", text))
        if root and root[1] == "svg":
            return "svg"
        return "html" if root and not packed and (root[1].lower() == "html" or suffix in (".html", ".htm")) else ""
    if packed or re.search(r"[\0-\x08\x0e-\x19]", text) or text.startswith("{\\rtf"):
        return ""
    if _DXF.match(text) or _DXF.match(_EMPTY_COMMENT.sub("", text)):
        return "dxf"
    if suffix in (".html", ".htm"):
        return "html"
    return "table" if suffix in _TEXTS or _has_columns(text) else ""


def _has_columns(text: str) -> bool:
    """Most rows of a table have the same number of separators, which lines of prose do not."""
    rows = [row for row in text.splitlines()[:50] if row.strip()]
    for separator in ",;\t":
        for count, alike in Counter(row.count(separator) for row in rows).most_common(1):
            if count and alike > max(1, len(rows) / 2):
                return True
    return False
