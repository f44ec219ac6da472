"""Curves that are drawn through many points: paths, traces, and the outlines of parts."""

from collections.abc import Sequence
from typing import Any, ClassVar

from polygon.errors import ConstructionError, quoted
from polygon.kernel import Move, Point
from polygon.kernel.marks import MarkKind
from polygon.kernel.record import Curve
from polygon.sheet.canvas import Canvas
from polygon.sheet.display import GROUND, PENCIL, TINT, Pen, Stroke
from polygon.sheet.marks.base import OUTLINE_MARGIN, Reach, SheetMark
from polygon.sheet.style.palette import DASHES, PENCIL_PEN, VECTOR, tint

# A thinned curve keeps only enough of its points to stay within this many millimetres of paper.
_TOLERANCE = 0.008
# How many places along a curve are offered to its name, at most.
_LABEL_PLACES = 40


def _thinned(run: Sequence[complex]) -> tuple[complex, ...]:
    import shapely

    line = shapely.simplify(shapely.linestrings([(z.real, z.imag) for z in run]), _TOLERANCE, preserve_topology=False)
    return tuple(complex(x, y) for x, y in shapely.get_coordinates(line))


class SampledCurveMark(SheetMark):
    """A mark whose label is a `Curve`, which holds its points. Its one move only says which diagram it is in."""

    anchor: Move[Any]

    @property
    def curve(self) -> Curve:
        if not isinstance(self.label, Curve):
            raise ConstructionError(f"The mark {quoted(self.kind.value)} needs a Curve as its label.")
        return self.label

    def _runs(self, canvas: Canvas) -> list[tuple[complex, ...]]:
        return [tuple(map(canvas.frame.place, run)) for run in self.curve.runs]

    def _name(self, canvas: Canvas, places: Sequence[complex]) -> None:
        canvas.label_along(self, places[:: len(places) // _LABEL_PLACES + 1], self.curve.name)


class CurveMark(SampledCurveMark):
    """The path of a point, or a graph. It may run off the paper."""

    kind = MarkKind.CURVE
    dash: ClassVar[tuple[float, ...]] = ()

    def draw(self, canvas: Canvas) -> None:
        runs = self._runs(canvas)
        for run in runs:
            canvas.stroke(self, Pen(canvas.colour(self), 0.35, self.dash), *run, layer=GROUND)
        self._name(canvas, [place for run in runs for place in run if canvas.shows(place)])


class DashedCurveMark(CurveMark):
    """A second curve on a graph, dashed."""

    kind = MarkKind.DASHED_CURVE
    dash = DASHES


class ThinnedCurveMark(SampledCurveMark):
    """A curve with more points than paper can show, which is drawn through only some of them."""

    # Whether the paper must have room for all of it.
    seen_whole: ClassVar[bool] = True

    def reach(self) -> Reach:
        if not (self.seen_whole and any(self.curve.runs)):
            return []
        xs, ys = zip(*(point for run in self.curve.runs for point in run), strict=True)
        return [(Point(min(xs), min(ys)), OUTLINE_MARGIN), (Point(max(xs), max(ys)), OUTLINE_MARGIN)]

    def draw(self, canvas: Canvas) -> None:
        runs = [Stroke(_thinned(run), None, exact=run) for run in self._runs(canvas)]
        self._name(canvas, [place for run in runs for place in run.points])
        self._draw_runs(canvas, runs)

    def _draw_runs(self, canvas: Canvas, runs: Sequence[Stroke]) -> None:
        """Each run is an unbroken stretch, as yet with no pen."""
        raise NotImplementedError


class TraceMark(ThinnedCurveMark):
    """A curve that is a result, such as an involute or a displacement diagram."""

    kind = MarkKind.TRACE
    displaces_graduations = True
    width = 0.45
    dash: ClassVar[tuple[float, ...]] = ()

    def _draw_runs(self, canvas: Canvas, runs: Sequence[Stroke]) -> None:
        pen = Pen(canvas.colour(self), self.width, self.dash)
        for run in runs:
            canvas.add(self, Stroke(run.points, pen, exact=() if canvas.window else run.exact), GROUND)


class PencilCurveMark(ThinnedCurveMark):
    """A curve in pencil, on the way to a result."""

    kind = MarkKind.PENCIL_CURVE
    displaces_graduations = True

    def _draw_runs(self, canvas: Canvas, runs: Sequence[Stroke]) -> None:
        for run in runs:
            canvas.stroke(self, PENCIL_PEN, *run.points, layer=PENCIL)


class AreaMark(ThinnedCurveMark):
    """A tint on what a curve encloses, as far as the window lets it be seen."""

    kind = MarkKind.AREA
    seen_whole = False

    def _draw_runs(self, canvas: Canvas, runs: Sequence[Stroke]) -> None:
        import shapely

        for run in runs:
            shapes = [shapely.polygons([(z.real, z.imag) for z in run.points])] if len(run.points) > 2 else []
            if canvas.window and shapes:
                shapes = list(shapely.get_parts(shapely.clip_by_rect(shapes[0], *canvas.window.grown(-1e-3))))
            for shape in shapes:
                corners = (complex(x, y) for x, y in shapely.get_coordinates(shape))
                canvas.stroke(self, None, *corners, fill=tint(canvas.colour(self), 0.1), layer=TINT)


class OutlineMark(ThinnedCurveMark):
    """The closed edge of a part, such as a cam. A second run is the outside of a ring, whose inside is the first."""

    kind = MarkKind.OUTLINE
    width = VECTOR

    def _draw_runs(self, canvas: Canvas, runs: Sequence[Stroke]) -> None:
        colour = canvas.colour(self)
        filled = runs[0].points + (runs[1].points[::-1] if len(runs) > 1 else ())
        canvas.stroke(self, None, *filled, fill=tint(colour, 0.1), layer=TINT)
        for run in runs:
            canvas.add(self, run._replace(pen=Pen(colour, self.width)), GROUND)
