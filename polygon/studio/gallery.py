"""The catalogue, as the studio offers it."""

from functools import cache

from polygon.methods import work
from polygon.methods.common.result import Request
from polygon.methods.polygons.method import assemble
from polygon.methods.registry import own_method
from polygon.problem import read_problem
from polygon.problem.text.source import catalogue
from polygon.sheet.display import LABEL, PENCIL, bounds
from polygon.sheet.labels.fast import FastLabels
from polygon.sheet.layout.extents import extents
from polygon.sheet.layout.packing import lay_out
from polygon.sheet.layout.viewport import Box
from polygon.sheet.options import Options
from polygon.sheet.pages.sheet import Pages
from polygon.sheet.scaled_board import ScaledBoard
from polygon.writers import svg

# Small paper, so that the lines and symbols are bold.
_PAPER = Box(0, 0, 105, 90)


@cache
def entries() -> dict[str, dict[str, str]]:
    return {
        name: {"title": read_problem(path, {}).title, "text": path.read_text("utf-8")}
        for name, path in catalogue().items()
    }


def thumbnail(name: str) -> str:
    """The real parts alone, or else a problem's last diagram, without its words."""
    problem, options = read_problem(catalogue()[name], {}), Options(theme="projector")
    if problem.kind:
        board = work(problem, own_method(problem), Request()).board
    else:
        board = assemble(problem, dimensioned=False)[0].board
    shown = [*board.diagrams, *(name for name, diagram in board.diagrams.items() if diagram.real)][-1]
    sizes = {shown: extents(board, options)[shown]}
    layout = lay_out(board, options, 0, sizes=sizes, divisions=[(_PAPER, _PAPER)], size=(_PAPER.width, _PAPER.height))
    pages = Pages(ScaledBoard(board, options._replace(diagram=shown), layout), FastLabels())
    items = [one for one in pages.drawing() if one.layer not in (LABEL, PENCIL) and one.kind != "angle"]
    return svg.picture(pages.cropped(items, bounds(items)))
