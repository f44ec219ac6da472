"""Polygons from points that a file names, as any of the notations letters them."""

import re
from collections.abc import Mapping
from itertools import combinations

from polygon.marking.drawing import Drawing
from polygon.marking.marker import drawing_error
from polygon.marking.marker.drawn import Polygon
from polygon.marking.marker.key import Key
from polygon.problem.text.entry import spelling


def _spellings(name: str, diagram: str) -> list[str]:
    """A plain capital is left out, as GeoGebra gives those to all its points unasked."""
    if diagram == "velocity":
        return [name.lower(), f"V{name}", f"v{name}", f"v{name.lower()}"]
    return [name.lower() + "'", name.lower() + "1", f"A{name}", f"a{name}", f"f{name}", f"f{name.lower()}"]


def lettered(
    key: Key, drawing: Drawing, scales: Mapping[str, float]
) -> tuple[dict[str, Polygon], dict[str, complex], dict[str, float]]:
    """Each polygon that has a pole and another point, where its pole is, and its millimetres to a unit of the file."""
    polygons, poles, zooms = {}, {}, {}
    loose = {re.sub("[_{}]", "", spelling(one.name)): one.at for one in drawing.letters if not one.diagram}
    for diagram, polygon in key.polygons.items():
        at = {spelling(one.name): one.at for one in drawing.letters if one.diagram == diagram}
        for name in () if at else dict.fromkeys([*polygon.at, "O"]):
            if form := next((form for form in _spellings(name, diagram) if form in loose), None):
                at[name] = loose[form]
        pole = next(
            (
                at[name]
                for name in (*key.space.mechanism.fixed, polygon.routes.pole, "O")
                if name in at and name not in polygon.fixes
            ),
            None,
        )
        pole = loose.get("O" + diagram[0].upper()) if pole is None else pole
        points = {name: at[name] - pole for name in polygon.fixes if name in at} if pole is not None else {}
        span = max((abs(a - b) for a, b in combinations([0j, *points.values()], 2)), default=0.0)
        if pole is None or not span:
            continue
        zoom = 1.0 if drawing.measured and 15 < span < 400 else drawing_error.USUAL_SPAN[diagram] / span
        per_mm = (
            scales[diagram] / zoom
            if diagram in scales
            else drawing_error.usual_scales(key)[diagram] * drawing_error.USUAL_SPAN[diagram] / (span * zoom)
        )
        polygons[diagram] = Polygon({name: z * zoom for name, z in points.items()}, {}, per_mm, diagram in scales)
        poles[diagram], zooms[diagram] = pole, zoom
    return polygons, poles, zooms
