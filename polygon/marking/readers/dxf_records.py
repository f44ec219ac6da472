"""A DXF's tags, gathered into entities, blocks and layers.

Only ezdxf's tags are used. Its documents refuse files that CAD programs open, and set no limit on work.
"""

import io
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Any

from polygon.errors import SubmissionError
from polygon.marking.readers import markup
from polygon.marking.readers.file_types import BINARY_DXF
from polygon.marking.readers.strokes import Strokes

_MOST_TAGS = 700_000
DAMAGED = "the DXF is damaged or cut short. Save it again from the CAD program."

Xyz = tuple[float, float, float]


@dataclass
class DxfRecord:
    """An entity or a table's entry: its tags in order, and the first of each group code."""

    kind: str
    tags: list[tuple[int, Any]] = field(default_factory=list)
    first: dict[int, Any] = field(default_factory=dict)
    vertices: list["DxfRecord"] = field(default_factory=list)

    def number(self, code: int, default: float = 0.0) -> float:
        return number(self.first.get(code, default))

    def flag(self, bits: int) -> bool:
        return bool(int(self.number(70)) & bits)

    def name(self, code: int) -> str:
        return str(self.first.get(code, "0")).upper()

    def point(self, code: int) -> Xyz:
        return self.number(code), self.number(code + 10), self.number(code + 20)

    def points(self, code: int) -> list[Xyz]:
        xs, ys, zs = ([number(value) for at, value in self.tags if at == code + step] for step in (0, 10, 20))
        return list(zip(xs, ys, zs if len(zs) == len(xs) else [0.0] * len(xs), strict=True))


@dataclass
class DxfFile:
    units: int = 0
    model: list[DxfRecord] = field(default_factory=list)
    paper: list[DxfRecord] = field(default_factory=list)
    blocks: dict[str, tuple[Xyz, list[DxfRecord]]] = field(default_factory=dict)
    frozen: set[str] = field(default_factory=set)
    off: set[str] = field(default_factory=set)


def number(value: Any) -> float:
    # Some exporters write the decimal comma of their computer's language.
    return float(value.replace(",", ".") if isinstance(value, str) else value)


def _records(data: bytes) -> Iterator[DxfRecord]:
    from ezdxf.lldxf.tagger import ascii_tags_loader, binary_tags_loader

    if data.startswith(BINARY_DXF):
        tags = binary_tags_loader(data)
    else:
        tags = ascii_tags_loader(io.StringIO(markup.decode(data).replace("\r\r\n", "\n").rstrip(), newline=None))
    record = DxfRecord("")
    for count, (code, value) in enumerate(tags):
        if count > _MOST_TAGS:
            raise SubmissionError("the DXF has too many parts to mark. Save the diagrams alone in a new file.")
        value = value.strip()[:256] if isinstance(value, str) else value
        if code == 0:
            yield record
            record = DxfRecord(value.upper())
        else:
            record.tags.append((code, value))
            record.first.setdefault(code, value)
    yield record


def parse(data: bytes) -> DxfFile:
    file, section, counter = DxfFile(), "", Strokes()
    block: list[DxfRecord] = []
    owner = DxfRecord("")
    for record in _records(data):
        counter.spend(2)
        if record.kind == "SECTION":
            section = record.name(2)
            for (_, name), (_, value) in pairwise(record.tags):
                file.units = int(number(value)) if name == "$INSUNITS" else file.units
        elif record.kind == "ENDSEC" and section == "ENTITIES":
            return file
        elif record.kind == "LAYER" and section == "TABLES":
            if record.flag(1):
                file.frozen.add(record.name(2))
            if record.number(62) < 0:
                file.off.add(record.name(2))
        elif record.kind == "BLOCK":
            block = []
            file.blocks[record.name(2)] = record.point(10), block
        elif record.kind == "VERTEX":
            owner.vertices.append(record)
        elif section in ("BLOCKS", "ENTITIES"):
            owner = record
            (block if section == "BLOCKS" else file.paper if record.number(67) else file.model).append(record)
    raise SubmissionError(DAMAGED)
