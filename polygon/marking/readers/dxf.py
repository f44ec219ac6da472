"""The straight lines of a DXF drawing.

Only ezdxf's tags and geometry are used. Its documents refuse files that CAD programs open, and set no limit on work.
"""

import io
import math
import struct
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import pairwise, product
from typing import TYPE_CHECKING, Any

from polygon.errors import SubmissionError, missing_extra
from polygon.marking import limits
from polygon.marking.drawing import Drawing, Segment
from polygon.marking.readers import archives, markup
from polygon.marking.readers.file_types import BINARY_DXF
from polygon.marking.readers.strokes import BOW, NO_LINES, Strokes, straight

if TYPE_CHECKING:
    from ezdxf.math import Matrix44

# By the value of $INSUNITS.
_MILLIMETRES = {1: 25.4, 2: 304.8, 4: 1.0, 5: 10.0, 6: 1000.0, 7: 1e6, 9: 0.0254, 10: 914.4, 13: 1e-3, 14: 100.0}
_MOST_TAGS = 700_000
_DAMAGED = "the DXF is damaged or cut short. Save it again from the CAD program."

_Vector = tuple[float, float, float]


@dataclass
class _Record:
    """An entity or a table's entry: its tags in order, and the first of each group code."""

    kind: str
    tags: list[tuple[int, Any]] = field(default_factory=list)
    first: dict[int, Any] = field(default_factory=dict)
    vertices: list["_Record"] = field(default_factory=list)

    def number(self, code: int, default: float = 0.0) -> float:
        return _number(self.first.get(code, default))

    def flag(self, bits: int) -> bool:
        return bool(int(self.number(70)) & bits)

    def name(self, code: int) -> str:
        return str(self.first.get(code, "0")).upper()

    def point(self, code: int) -> _Vector:
        return self.number(code), self.number(code + 10), self.number(code + 20)

    def points(self, code: int) -> list[_Vector]:
        xs, ys, zs = ([_number(value) for at, value in self.tags if at == code + step] for step in (0, 10, 20))
        return list(zip(xs, ys, zs if len(zs) == len(xs) else [0.0] * len(xs), strict=True))


@dataclass
class _File:
    units: int = 0
    model: list[_Record] = field(default_factory=list)
    paper: list[_Record] = field(default_factory=list)
    blocks: dict[str, tuple[_Vector, list[_Record]]] = field(default_factory=dict)
    frozen: set[str] = field(default_factory=set)
    off: set[str] = field(default_factory=set)


def read(data: bytes) -> Drawing:
    if fault := archives.size_fault(len(data), limits.TEXT_BYTES):
        raise SubmissionError(fault)
    try:
        from ezdxf.lldxf.const import DXFError
        from ezdxf.math import Matrix44
    except ImportError:
        raise SubmissionError(missing_extra("reading DXF", "cad")) from None
    try:
        file = _sorted(_records(data))
        layouts = [records for name, (_, records) in file.blocks.items() if name[1:].startswith("PAPER_SPACE")]
        walk = _EntityWalk(file)
        for space in (file.model, file.paper, *layouts):
            # A layout is in millimetres or inches, whatever the model is in.
            size = _MILLIMETRES.get(file.units) if space is file.model or file.units in (1, 4) else None
            if segments := walk.space(space, Matrix44.scale(size or 1.0)):
                return Drawing(segments, measured=size is not None)
    except (DXFError, ValueError, TypeError, LookupError, ArithmeticError, struct.error):
        raise SubmissionError(_DAMAGED) from None
    raise SubmissionError(NO_LINES)


def _number(value: Any) -> float:
    # Some exporters write the decimal comma of their computer's language.
    return float(value.replace(",", ".") if isinstance(value, str) else value)


def _records(data: bytes) -> Iterator[_Record]:
    from ezdxf.lldxf.tagger import ascii_tags_loader, binary_tags_loader

    if data.startswith(BINARY_DXF):
        tags = binary_tags_loader(data)
    else:
        tags = ascii_tags_loader(io.StringIO(markup.decode(data).replace("\r\r\n", "\n").rstrip(), newline=None))
    record = _Record("")
    for count, (code, value) in enumerate(tags):
        if count > _MOST_TAGS:
            raise SubmissionError("the DXF has too many parts to mark. Save the diagrams alone in a new file.")
        value = value.strip()[:256] if isinstance(value, str) else value
        if code == 0:
            yield record
            record = _Record(value.upper())
        else:
            record.tags.append((code, value))
            record.first.setdefault(code, value)
    yield record


def _sorted(records: Iterator[_Record]) -> _File:
    file, section, counter = _File(), "", Strokes()
    block: list[_Record] = []
    owner = _Record("")
    for record in records:
        counter.spend(2)
        if record.kind == "SECTION":
            section = record.name(2)
            for (_, name), (_, value) in pairwise(record.tags):
                file.units = int(_number(value)) if name == "$INSUNITS" else file.units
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
    raise SubmissionError(_DAMAGED)


class _EntityWalk:
    def __init__(self, file: _File) -> None:
        self.file, self.strokes = file, Strokes()
        self.points: list[complex] = []

    def space(self, records: list[_Record], to_page: "Matrix44") -> list[Segment]:
        self.points = []
        self.visit(records, to_page, "0", 0)
        return self.strokes.finished(self.points)

    def visit(self, records: list[_Record], to_page: "Matrix44", inherited: str, depth: int) -> None:
        self.strokes.spend(depth=depth)
        for record in records:
            self.strokes.spend(1 + len(record.tags) // 4 + 2 * len(record.vertices))
            # What is drawn on layer 0 in a block takes the layer of the insert.
            layer = inherited if record.name(8) == "0" else record.name(8)
            if layer in self.file.frozen or record.number(60):
                continue
            # Freezing an insert's layer hides all of it. Turning the layer off leaves what is on other layers.
            if record.kind == "INSERT":
                self.insert(record, to_page, layer, depth)
            elif layer not in self.file.off:
                self.entity(record, to_page)

    def insert(self, record: _Record, to_page: "Matrix44", layer: str, depth: int) -> None:
        from ezdxf.math import Matrix44

        if record.name(2) not in self.file.blocks:
            return
        (x, y, z), records = self.file.blocks[record.name(2)]
        sized = Matrix44.translate(-x, -y, -z) @ Matrix44.scale(*(record.number(code, 1) for code in (41, 42, 43)))
        placed = Matrix44.z_rotate(math.radians(record.number(50))) @ Matrix44.translate(*record.point(10))
        placed = placed @ _plane(record) @ to_page
        columns, rows = (max(int(record.number(code)), 1) for code in (70, 71))
        self.strokes.spend(columns * rows)
        for column, row in product(range(columns), range(rows)):
            step = Matrix44.translate(column * record.number(44), row * record.number(45), 0)
            self.visit(records, sized @ step @ placed, layer, depth + 1)

    def entity(self, record: _Record, to_page: "Matrix44") -> None:
        match record.kind:
            case "LINE":
                self.strokes.join(_flat(to_page, [record.point(10), record.point(11)]))
            case "POINT":
                self.points += _flat(to_page, [record.point(10)])
            case "XLINE" | "RAY":
                (through,), way = _flat(to_page, [record.point(10)]), to_page.transform_direction(record.point(11))
                self.points.append(through)
                self.strokes.rule(through, complex(way.x, way.y), ray=record.kind == "RAY")
            case "LWPOLYLINE":
                bulges: list[float] = []
                for code, value in record.tags:
                    if code == 10:
                        bulges.append(0.0)
                    elif code == 42 and bulges:
                        bulges[-1] = _number(value)
                self.polyline(record, _flat(_plane(record) @ to_page, record.points(10)), bulges)
            # The flags are those of a fitted spline and the two kinds of mesh. One in 3D has no plane of its own.
            case "POLYLINE" if not record.flag(4 | 16 | 64):
                to_page = to_page if record.flag(8) else _plane(record) @ to_page
                corners = _flat(to_page, [vertex.point(10) for vertex in record.vertices])
                self.polyline(record, corners, [vertex.number(42) for vertex in record.vertices])
            case "LEADER":
                corners = _flat(to_page, record.points(10))
                if len(corners) == 2 or not record.number(72):
                    self.strokes.join(corners)
            case "MULTILEADER" | "MLEADER":
                for line in _leaders(record):
                    self.strokes.join(_flat(to_page, line))
            case "SPLINE":
                controls = _flat(to_page, record.points(10) or record.points(11))
                if record.number(71) == 1:
                    self.strokes.join(controls)
                elif controls and straight(controls):
                    self.strokes.add(controls[0], controls[-1])

    def polyline(self, record: _Record, corners: list[complex], bulges: list[float]) -> None:
        ring = corners + corners[:1] if record.flag(1) else corners
        for (start, end), bulge in zip(pairwise(ring), bulges, strict=False):
            # A bulge is the arc's height over half its chord.
            if abs(bulge) <= 2 * BOW:
                self.strokes.add(start, end)


def _leaders(record: _Record) -> Iterator[list[_Vector]]:
    """Each line of a multileader runs from its arrowhead to the landing that is given before it."""
    landing, line = _Record(""), _Record("")
    into = _Record("")
    for code, value in record.tags:
        if (code, value) == (302, "LEADER{"):
            into = landing = _Record("")
        elif (code, value) == (304, "LEADER_LINE{"):
            into = line = _Record("")
        elif code == 305:
            yield line.points(10) + ([landing.point(10)] if 10 in landing.first else [])
            into = line = _Record("")
        else:
            into.tags.append((code, value))
            into.first.setdefault(code, value)


def _plane(record: _Record) -> "Matrix44":
    """A flat entity has axes of its own. Mirroring one often just turns them over."""
    from ezdxf.math import OCS, Matrix44

    normal = record.number(210), record.number(220), record.number(230, 1)
    axes = OCS(normal if any(normal) else (0, 0, 1))
    return Matrix44.ucs(axes.ux, axes.uy, axes.uz)


def _flat(to_page: "Matrix44", points: list[_Vector]) -> list[complex]:
    return [complex(point.x, point.y) for point in to_page.transform_vertices(points)]
