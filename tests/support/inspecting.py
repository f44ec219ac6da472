"""Looking over a page as a proof-reader would, from its shapes alone."""

import cmath
import contextlib
import functools
import math

import shapely

import polygon
from polygon.mechanism.planner import plan
from polygon.methods.position.assembly import Assembler
from polygon.problem.text.source import catalogue
from polygon.sheet.display import GLOW, TINT, Arc, Dot, Text
from polygon.sheet.pages.sheet import Pages
from polygon.sheet.scaled_board import ScaledBoard


def pages_of(solution, **options):
    return Pages(ScaledBoard(solution.board, solution._scaled.options.changed(options)))


@functools.cache
def linkages():
    """The catalogue's problems of motion."""
    return [name for name in catalogue() if not (polygon.load(name).kind or polygon.load(name).loading.acts)]


@functools.cache
def worded(name):
    statement = polygon.load(name).statement
    return statement is not None and not statement.complete


def driven():
    """Those of them in which each driver has its own place and speed."""
    return [name for name in linkages() if not worded(name)]


# Solving is the way to tell that a position will do, so what it gives is kept for the tests.
_SOLUTIONS = {}


def solved(problem, method=None):
    """The solution of one of the `positions`. Tests share it, so they must only read it."""
    if method not in (None, problem.method):
        return polygon.solve(problem, method)
    if id(problem) not in _SOLUTIONS:
        _SOLUTIONS[id(problem)] = problem, polygon.solve(problem)
    return _SOLUTIONS[id(problem)][1]


@functools.cache
def positions(name):
    """A catalogue problem at twelve places of its first driver, spread over those where it can be solved.

    A worded one has its first fact changed a little.
    """
    if polygon.load(name).kind:
        return [polygon.load(name)]
    if worded(name):
        fact = polygon.load(name).statement.facts[0]
        values = [fact.value + 0.01 * k * (1 if fact.kind == "angle" else fact.value / 3) for k in range(-6, 6)]
        unit = "rad" if fact.kind == "angle" else "m"
        return [polygon.load(name, **{".".join(fact.path): f"{value} {unit}"}) for value in values]
    driver = polygon.load(name).mechanism.drivers[0]
    key = f"drivers.{driver.name}.{'position' if driver.slider else 'angle'}"

    @functools.cache
    def at(place):
        problem = polygon.load(name, **{key: place})
        # A refusal searches for the places that would do, which is slow.
        if Assembler(problem, plan(problem.mechanism)).search({}, {}) is not None:
            with contextlib.suppress(polygon.PolygonError):
                return problem, polygon.solve(problem)
        return None

    for count in (12, 72):
        places = [
            f"{driver.place * (0.3 + 1.2 * k / count)} m" if driver.slider else 360 * k / count for k in range(count)
        ]
        places = (
            [f"{place} deg from TDC" for place in places]
            if driver.datum == "TDC" and polygon.load(name).loading.engine
            else places
        )
        if len(found := [*filter(None, map(at, places))]) >= 12:
            chosen = [found[k * len(found) // 12] for k in range(12)]
            _SOLUTIONS.update({id(pair[0]): pair for pair in chosen})
            return [problem for problem, _ in chosen]
    raise AssertionError(f"{name} has too few positions")


def ink(shape):
    """The paper that a shape covers: a geometry, and half the width of its pen."""
    if isinstance(shape, Text):
        x, y = shape.origin.real, shape.origin.imag
        return shapely.box(x + shape.ink.left, y + shape.ink.bottom, x + shape.ink.right, y + shape.ink.top), 0
    half = shape.pen.width / 2 if shape.pen else 0
    if isinstance(shape, Dot) and shape.fill:
        return shapely.Point(shape.centre.real, shape.centre.imag), shape.radius + half
    if isinstance(shape, Arc | Dot):
        start, sweep = (shape.start, shape.sweep) if isinstance(shape, Arc) else (0, math.tau)
        points = [shape.centre + cmath.rect(shape.radius, start + sweep * k / 32) for k in range(33)]
        return shapely.linestrings([(z.real, z.imag) for z in points]), half
    corners = [(z.real, z.imag) for z in shape.points]
    return (shapely.polygons(corners) if shape.fill else shapely.linestrings(corners)), half


def faults(page, gap=0.1):
    """Each label that touches a line, another label or the edge, or is set too small."""
    items = [item for item in page.items if item.layer not in (GLOW, TINT)]
    shapes, halves = zip(*(ink(item.shape) for item in items), strict=True)
    labels = [index for index, item in enumerate(items) if isinstance(item.shape, Text) and item.shape.plain.strip()]
    found = []
    for index in labels:
        text, (left, bottom, right, top) = items[index].shape, shapes[index].bounds
        if min(left, bottom, page.width - right, page.height - top) < 2:
            found.append(f"{text.plain!r} is at the edge")
        if min(run.size for run in text.runs) < 2.5:
            found.append(f"{text.plain!r} is too small")
    near = shapely.STRtree(shapes).query([shapes[index] for index in labels], predicate="dwithin", distance=1.5)
    for position, other in near.T:
        index = labels[position]
        text, shape = items[index].shape, items[other].shape
        if isinstance(shape, Text):
            # The pieces of one label run on from each other.
            ends = (abs(a.origin + a.advance - b.origin) for a, b in ((text, shape), (shape, text)))
            if other == index or min(ends) < 1e-6:
                continue
        if shapes[index].distance(shapes[other]) < halves[other] + gap:
            found.append(f"{text.plain!r} touches {getattr(shape, 'plain', type(shape).__name__)!r}")
    return found
