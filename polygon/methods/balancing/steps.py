"""The steps of balancing: the views of the shaft, the table, and each polygon in its turn."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from polygon.kernel import Board
from polygon.methods.balancing import closure, drawing, narration
from polygon.methods.balancing.closure import BalancePolygon, Unbalance
from polygon.methods.balancing.drawing import EndView, SideView, balance_diagrams
from polygon.methods.balancing.masses import RotatingMass, check_all_fixed, polygon_order, polygon_sides
from polygon.methods.balancing.table import balancing_table
from polygon.problem import Problem
from polygon.problem.balancing import Shaft


class BalancedShaft(NamedTuple):
    """The masses with all their unknowns found, and what is left out of balance."""

    masses: Sequence[RotatingMass]
    unbalances: list[Unbalance]


def balance(board: Board, problem: Problem, masses: Sequence[RotatingMass], choices: Sequence[float]) -> BalancedShaft:
    """Find the masses' unknowns. `choices` say which way to go wherever there are two, each as +1 or −1."""
    shaft: Shaft = problem.subject
    diagrams = balance_diagrams(shaft, problem.units.length)
    order = polygon_order(board, shaft, masses)
    end_view = EndView(board, shaft, diagrams.angles, masses)
    side_view = SideView(board, diagrams.planes, masses, order.reference)
    _update_view(board, end_view)
    if side_view.undrawn():
        _update_view(board, side_view)
    with board.step_in(diagrams.angles) as step:
        end_view.focus()
        narration.table(board, order.reference)
        step.table = balancing_table(shaft, diagrams, masses, order.reference)
    references: list[RotatingMass | None] = [None]
    if order.reference:
        references = [order.reference, None] if order.couples_first else [None, order.reference]
    remaining, unbalances = iter(choices), []
    for reference in references:
        diagram = diagrams.couples if reference else diagrams.forces
        polygon = closure.balance_polygon(diagram, reference, polygon_sides(board, masses, reference))
        if unbalance := _close(board, shaft, polygon, order.reference, remaining):
            unbalances.append(unbalance)
    check_all_fixed(shaft, masses)
    for view in (end_view, side_view):
        if view.undrawn():
            _update_view(board, view)
    return BalancedShaft(masses, unbalances)


def _update_view(board: Board, view: EndView | SideView) -> None:
    """Draw in a view of the shaft whatever is now known."""
    masses = view.undrawn()
    with board.step_in(view.diagram, [mass.name for mass in masses]):
        if view.origin is None:
            view.begin(masses)
            narration.view_begun(board, view.name, view.diagram, masses)
            board.stated = len(board.steps)
        else:
            view.add(masses)
            narration.added_to_view(board, view.name, masses)


def _close(
    board: Board, shaft: Shaft, polygon: BalancePolygon, reference: RotatingMass | None, choices: Iterator[float]
) -> Unbalance | None:
    """Lay off the known sides, and close with the others. With no others, any gap is out of balance."""
    with board.step_in(polygon.diagram, [side.mass.name for side in polygon.known]):
        corners = closure.lay_off_known(board, polygon)
        drawing.known_sides(board, polygon, corners)
        narration.known_sides(board, polygon)
    start, end = corners[0], corners[-1]
    with board.step_in(polygon.diagram, [side.mass.name for side in polygon.unknown]):
        if not polygon.unknown:
            unbalance = closure.unbalance(board, polygon, start, end)
            drawing.gap(board, start, end, unbalance)
            narration.gap(board, unbalance)
            return unbalance
        sides = sorted(polygon.unknown, key=lambda side: side.mass.angle is not None)
        corners = [end, start]
        if len(sides) == 2:
            corners = [end, closure.last_corner(board, polygon, sides, start, end, choices), start]
        narration.closing_sides(board, polygon, sides)
        for side, (tail, head) in zip(sides, pairwise(corners), strict=True):
            reading = closure.read_side(board, polygon, side, tail, head, choices)
            if reading.size:
                closure.find_plane(board, side.mass, reference)
            drawing.closing_side(board, polygon, side, tail, head)
            narration.side_read(board, shaft, polygon, side, reading)
    return None
