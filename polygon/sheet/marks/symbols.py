"""Every kind of mark, and the function that draws it. Points, pins and vectors are drawn together, elsewhere."""

from collections.abc import Callable
from functools import partial

from polygon.kernel import Line, Move
from polygon.kernel.record import Mark
from polygon.sheet.canvas import SMALL_SIZE, Canvas, unit
from polygon.sheet.display import GLOW, GROUND, INK, PENCIL, Dot, Pen
from polygon.sheet.marks import charts, loads, loci, machine, parts, surfaces
from polygon.sheet.marks.pencil import COINCIDENT
from polygon.sheet.style.palette import BLACK, DARK, FAINT, FINE, GREY, HIGHLIGHT, VECTOR

# These look for free paper, so they are drawn after the rest, and in this order.
LAST = ("support", "omega", "alpha", "force", "couple", "graduation")


def join(canvas: Canvas, mark: Mark) -> None:
    start, end = map(canvas.at, mark.on)
    if abs(end - start) > COINCIDENT:
        canvas.stroke(mark, Pen(canvas.colour(mark), VECTOR), start, end, layer=GROUND if mark.owner else INK)
        canvas.label(mark, start, end, size=3.5 if mark.owner else SMALL_SIZE)


def lines_to(canvas: Canvas, mark: Mark) -> None:
    start, end, apex = map(canvas.at, mark.on)
    canvas.stroke(mark, Pen(canvas.colour(mark), FINE, (0.8, 0.8)), start, apex, end, layer=PENCIL)


def square(canvas: Canvas, mark: Mark) -> None:
    """The sign of a right angle at a corner, between the ways to two points."""
    corner, first, second = map(canvas.at, mark.on)
    side = min(1.8, abs(first - corner) / 2.2, abs(second - corner) / 2.2)
    if side > 0.8:
        _square(canvas, mark, corner, side * unit(first - corner), side * unit(second - corner))


def _square(canvas: Canvas, mark: Mark, corner: complex, one: complex, other: complex) -> None:
    canvas.stroke(mark, Pen(DARK, FAINT), corner + one, corner + one + other, corner + other, layer=GROUND)


def _chevrons(canvas: Canvas, mark: Mark, place: complex, way: complex) -> None:
    for tip in (place, place + 0.9 * way):
        canvas.stroke(mark, Pen(BLACK, FINE), tip + way * (-0.9 + 0.9j), tip, tip + way * (-0.9 - 0.9j))


def _onwards(canvas: Canvas, line: Move[Line]) -> complex:
    """The way along a line to the point that it finds, so that its chevrons never oppose its vector."""
    moves = canvas.narrator.board.moves
    later = (moves[index] for index in range(line.index, len(moves)))
    found = next(move for move in later if move.kind in ("meet", "lay_off") and line in move.parents)
    way = canvas.way(line)
    return way if ((complex(*found.value) - complex(*line.value.origin)) / way).real >= 0 else -way


def reference(canvas: Canvas, mark: Mark) -> None:
    """On the space diagram, the direction that a step copies: along a link or guide, or square to it."""
    start, end = canvas.at(mark.on[0]), canvas.at(mark.on[1])
    along, way = canvas.way(mark.on[2]), _onwards(canvas, mark.on[3])
    inwards = along if ((canvas.middle - start) / along).real >= 0 else -along
    place = start + 0.3 * (end - start) if abs(end - start) > 1 else start + 11 * inwards
    if abs((way / along).imag) > 0.5:
        canvas.stroke(mark, Pen(BLACK, FINE), place, place + 5.5 * way)
        _square(canvas, mark, place, 1.8 * along, 1.8 * way)
        place += 4 * way
    _chevrons(canvas, mark, place, way)


def likewise(canvas: Canvas, mark: Mark) -> None:
    """The matching sign of a parallel, on the line that a step draws."""
    start, end = canvas.ruled[mark.on[0].index]
    if abs(end - start) > 9:
        _chevrons(canvas, mark, start + 0.3 * (end - start), _onwards(canvas, mark.on[0]))


def note(canvas: Canvas, mark: Mark) -> None:
    """What a construction line is square or parallel to, at its free end."""
    start, end = canvas.ruled[mark.on[0].index]
    canvas.label(mark, end, size=2.6, spare=True, side=end - start, colour=GREY)


def focus(canvas: Canvas, mark: Mark) -> None:
    """Highlight a point, or the segment between two."""
    if len(mark.on) == 1:
        canvas.add(mark, Dot(canvas.at(mark.on[0]), 3.0, None, HIGHLIGHT), GLOW)
    else:
        canvas.stroke(mark, Pen(HIGHLIGHT, 2.6), *map(canvas.at, mark.on), layer=GLOW)


SYMBOLS: dict[str, Callable[[Canvas, Mark], object]] = {
    "join": join,
    "image": partial(machine.plate, width=0.35),
    "lines-to": lines_to,
    "square": square,
    "reference": reference,
    "likewise": likewise,
    "note": note,
    "focus": focus,
    "swing": loci.swing,
    "circle": loci.circle,
    "dashed-circle": partial(loci.circle, dash=(2.2, 1.0)),
    "curve": loci.curve,
    "dashed-curve": partial(loci.curve, dash=loci.DASHES),
    "grid": charts.grid,
    "ray": charts.ray,
    "words": charts.words,
    "ghost": charts.ghost,
    "phantom": partial(charts.ghost, width=VECTOR),
    "station": charts.station,
    "axis": loci.axis,
    "infinity": loci.infinity,
    "shade": loci.shade,
    "wedge": loci.wedge,
    "spot": loci.spot,
    "chord": loci.chord,
    "dashed": loci.dashed,
    "number": loci.number,
    "cell": loci.cell,
    "tick": loci.tick,
    "equivalent": surfaces.equivalent,
    "equivalent-block": surfaces.equivalent_block,
    "wheel": surfaces.wheel,
    "gear": partial(surfaces.wheel, dash=(3.0, 0.8, 0.5, 0.8)),
    "flat": surfaces.flat,
    "arc-slot": surfaces.arc_slot,
    "force": loads.force,
    "couple": loads.couple,
    "action": loads.action,
    "arm": loads.arm,
    "friction": loads.friction,
    "mass": loads.mass,
    "centroid": loads.centroid,
    "outline": parts.outline,
    "teeth": partial(parts.outline, width=FINE),
    "trace": parts.trace,
    "pitch-curve": partial(parts.trace, width=FINE, dash=parts.CHAIN),
    "lost": partial(parts.trace, width=0.3, dash=(0.9, 0.6)),
    "pencil-curve": parts.pencil_curve,
    "area": parts.area,
    "shaft": parts.shaft,
    "ring": parts.ring,
    "pitch-circle": parts.pitch_circle,
    "roller": parts.roller,
    "dome": parts.dome,
    "knife": parts.knife,
    "tag": parts.tag,
    "numeral": parts.numeral,
    "graduation": parts.graduation,
    "flaw": parts.flaw,
    "support": machine.support,
    "bar": machine.bar,
    "length": machine.length,
    "plate": machine.plate,
    "block": machine.block,
    "ways": machine.ways,
    "bearings": machine.bearings,
    "stroke": machine.stroke,
    "rod": machine.rod,
    "slot": machine.slot,
    "cylinder": machine.cylinder,
    "dimension": machine.dimension,
    "tangent": machine.tangent,
    "angle": machine.angle,
    "omega": machine.rate,
    "alpha": machine.rate,
    "sense": machine.sense,
    "path": machine.path,
    "speed": machine.push,
    "acceleration": machine.push,
}
