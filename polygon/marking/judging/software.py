"""The verdict on a drawing from software, which is upright, may be of any size, and may name its points."""

from collections.abc import Mapping

from polygon.kernel.words import Symbol
from polygon.marking.drawing import Drawing
from polygon.marking.judging.lettering import lettered
from polygon.marking.judging.pages import judge_drawing
from polygon.marking.judging.points import Judged, Outline, judge_work
from polygon.marking.judging.verdicts import REVIEW, review
from polygon.marking.marker.drawn import Work
from polygon.marking.marker.key import Key
from polygon.marking.tracing import PagePriors

# The diagonal of a page, in millimetres.
_PAGE = 330.0
# With more lines than this of so many millimetres, a polygon could be found by chance.
_MOST_LONG_LINES, _LONG = 1000, 15.0


def judge_lettered(key: Key, drawing: Drawing, scales: Mapping[str, float]) -> Judged | None:
    """The verdict on a drawing's named points alone, if they make any polygon."""
    (polygons, poles, zooms), outlines = lettered(key, drawing, scales), []
    for name, polygon in polygons.items():
        points = {point: poles[name] + z / zooms[name] for point, z in polygon.points.items()}
        strokes = {point: [(Symbol(name, point), poles[name], at)] for point, at in points.items()}
        outlines.append(Outline(name, poles[name], points, strokes, zooms[name]))
    return Judged(*judge_work(key, Work(polygons, slack=drawing.slack), inferred=True), outlines) if polygons else None


def page_sized(drawing: Drawing, scales: Mapping[str, float]) -> tuple[Drawing, dict[str, float]]:
    """A drawing at the size of a page, and its scales there."""
    places = [one.at for one in drawing.letters] + [end for one in drawing.segments for end in one.ends]
    span = abs(complex(*(max(axis) - min(axis) for axis in ([z.real for z in places], [z.imag for z in places]))))
    zoom = 1.0 if (drawing.measured and 60 < span < 520) or not span else _PAGE / span
    scales = {name: one / zoom for name, one in {**drawing.scales, **(scales if drawing.measured else {})}.items()}
    segments = [one._replace(start=one.start * zoom, end=one.end * zoom, weight=1.0) for one in drawing.segments]
    letters = [one._replace(at=one.at * zoom) for one in drawing.letters]
    return drawing._replace(segments=segments, letters=letters, is_bold=True), scales


def judge_software(key: Key, drawing: Drawing, scales: Mapping[str, float]) -> Judged:
    """By its letters if they are enough, and else by its lines."""
    found = [judged] if (judged := judge_lettered(key, drawing, scales)) else []
    if not found and (count := sum(abs(one.end - one.start) > _LONG for one in drawing.segments)) > _MOST_LONG_LINES:
        return Judged(
            review(f"it has {count:,} long lines, too many to find a polygon among. Hand in the polygons alone.")
        )
    for upright in (True, False):
        if not found or found[-1].marked.verdict == REVIEW:
            found.append(judge_drawing(key, drawing._replace(upright=upright), PagePriors(scales)))
    return found[0] if found[-1].marked.verdict == REVIEW else found[-1]
