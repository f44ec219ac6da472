"""The straight lines of a DXF drawing."""

import math
import re
import struct
from collections.abc import Iterator
from itertools import pairwise, product
from typing import TYPE_CHECKING

from polygon.errors import SubmissionError, missing_extra
from polygon.marking import limits
from polygon.marking.drawing import Drawing, Segment
from polygon.marking.readers import archives, dxf_records
from polygon.marking.readers.dxf_records import DAMAGED, DxfFile, DxfRecord, Xyz, number
from polygon.marking.readers.strokes import BOW, NO_LINES, ONLY_BACKGROUND, Strokes, straight

if TYPE_CHECKING:
    from ezdxf.math import Matrix44

# By the value of $INSUNITS.
_MILLIMETRES = {1: 25.4, 2: 304.8, 4: 1.0, 5: 10.0, 6: 1000.0, 7: 1e6, 9: 0.0254, 10: 914.4, 13: 1e-3, 14: 100.0}
# A dimension keeps its lines and arrows in a block of its own, which some exporters insert as well.
_DIMENSION_BLOCK = re.compile(r"\*D\d*")


def read(data: bytes) -> Drawing:
    if fault := archives.size_fault(len(data), limits.TEXT_BYTES):
        raise SubmissionError(fault)
    try:
        from ezdxf.lldxf.const import DXFError
        from ezdxf.math import Matrix44
    except ImportError:
        raise SubmissionError(missing_extra("reading DXF", "cad")) from None
    try:
        file = dxf_records.parse(data)
        layouts = [records for name, (_, records) in file.blocks.items() if name[1:].startswith("PAPER_SPACE")]
        walk = _EntityWalk(file)
        for space in (file.model, file.paper, *layouts):
            # A layout is in millimetres or inches, whatever the model is in.
            size = _MILLIMETRES.get(file.units) if space is file.model or file.units in (1, 4) else None
            if segments := walk.space(space, Matrix44.scale(size or 1.0)):
                return Drawing(segments, measured=size is not None)
    except (DXFError, ValueError, TypeError, LookupError, ArithmeticError, struct.error):
        raise SubmissionError(DAMAGED) from None
    raise SubmissionError(ONLY_BACKGROUND if walk.background else NO_LINES)


class _EntityWalk:
    def __init__(self, file: DxfFile) -> None:
        self.file, self.strokes = file, Strokes()
        self.points: list[complex] = []
        self.background = False

    def space(self, records: list[DxfRecord], to_page: "Matrix44") -> list[Segment]:
        self.points, self.strokes.segments, self.strokes.shapes = [], [], []
        self.visit(records, to_page, "0", 0)
        segments = self.strokes.finished(self.points)
        self.background |= bool(self.strokes.segments)
        return segments

    def visit(self, records: list[DxfRecord], to_page: "Matrix44", inherited: str, depth: int) -> None:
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

    def insert(self, record: DxfRecord, to_page: "Matrix44", layer: str, depth: int) -> None:
        from ezdxf.math import Matrix44

        if record.name(2) not in self.file.blocks or _DIMENSION_BLOCK.fullmatch(record.name(2)):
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

    def entity(self, record: DxfRecord, to_page: "Matrix44") -> None:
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
                        bulges[-1] = number(value)
                self.polyline(record, _flat(_plane(record) @ to_page, record.points(10)), bulges)
            # The flags are those of a fitted spline and the two kinds of mesh. One in 3D has no plane of its own.
            case "POLYLINE" if not record.flag(4 | 16 | 64):
                to_page = to_page if record.flag(8) else _plane(record) @ to_page
                corners = _flat(to_page, [vertex.point(10) for vertex in record.vertices])
                self.polyline(record, corners, [vertex.number(42) for vertex in record.vertices])
            case "LEADER":
                corners = _flat(to_page, record.points(10))
                if len(corners) == 2 or not record.number(72):
                    self.strokes.join(corners, head_first=bool(record.number(71, 1)))
            # The corners are stored in a zigzag, and a triangle repeats one or leaves out the last.
            case "SOLID" | "TRACE":
                stored = [record.point(code) for code in (10, 11, 13, 12) if code in record.first]
                self.strokes.fill(list(dict.fromkeys(_flat(_plane(record) @ to_page, stored))))
            case "MULTILEADER" | "MLEADER":
                for line in _leaders(record):
                    self.strokes.join(_flat(to_page, line), head_first=True)
            case "SPLINE":
                controls = _flat(to_page, record.points(10) or record.points(11))
                if record.number(71) == 1:
                    self.strokes.join(controls)
                elif controls and straight(controls):
                    self.strokes.add(controls[0], controls[-1])

    def polyline(self, record: DxfRecord, corners: list[complex], bulges: list[float]) -> None:
        ring = corners + corners[:1] if record.flag(1) else corners
        for (start, end), bulge in zip(pairwise(ring), bulges, strict=False):
            # A bulge is the arc's height over half its chord.
            if abs(bulge) <= 2 * BOW:
                self.strokes.add(start, end)


def _leaders(record: DxfRecord) -> Iterator[list[Xyz]]:
    """Each line of a multileader runs from its arrowhead to the landing that is given before it."""
    landing, line = DxfRecord(""), DxfRecord("")
    into = DxfRecord("")
    for code, value in record.tags:
        if (code, value) == (302, "LEADER{"):
            into = landing = DxfRecord("")
        elif (code, value) == (304, "LEADER_LINE{"):
            into = line = DxfRecord("")
        elif code == 305:
            yield line.points(10) + ([landing.point(10)] if 10 in landing.first else [])
            into = line = DxfRecord("")
        else:
            into.tags.append((code, value))
            into.first.setdefault(code, value)


def _plane(record: DxfRecord) -> "Matrix44":
    """A flat entity has axes of its own. Mirroring one often just turns them over."""
    from ezdxf.math import OCS, Matrix44

    normal = record.number(210), record.number(220), record.number(230, 1)
    axes = OCS(normal if any(normal) else (0, 0, 1))
    return Matrix44.ucs(axes.ux, axes.uy, axes.uz)


def _flat(to_page: "Matrix44", points: list[Xyz]) -> list[complex]:
    return [complex(point.x, point.y) for point in to_page.transform_vertices(points)]
