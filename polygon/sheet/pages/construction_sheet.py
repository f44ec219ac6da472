"""A worksheet's first page for a method that is drawn on the space diagram, with room round that for its lines."""

from polygon.kernel import Board
from polygon.sheet.display import CONSTRUCTION
from polygon.sheet.layout.extents import extents
from polygon.sheet.layout.packing import Layout, lay_out
from polygon.sheet.options import Options
from polygon.sheet.pages.worksheet import Worksheet, division
from polygon.sheet.scaled_board import question_steps
from polygon.sheet.text.rich import Atom, Rich


def plan_construction(board: Board, options: Options) -> Layout:
    """The largest scale at which the finished construction fits. Any table belongs with the working."""
    sizes = {"space": extents(board, options)["space"]}
    return lay_out(board, options, 0, sizes=sizes, divisions=[division(options.size)])


class ConstructionSheet(Worksheet):
    def __init__(self, board: Board, options: Options, layout: Layout, method: str) -> None:
        super().__init__(board, options, layout)
        self.method, last = method, question_steps(board)
        self.question = [item for item in self.question if item.step <= last and item.kind != CONSTRUCTION]

    def task(self, *, has_fields: bool) -> Rich:
        return (
            Atom(f"Use {self.method}. ", "bold"),
            Atom(
                "Draw it in pencil on the mechanism above, with a ruler for every straight line. Show your working on "
                "page 2, and give your answers there. Hand in both pages."
            ),
        )
