"""The drawing board: a recorded list of ruler-and-compass moves, and the ways to read it."""

from polygon.kernel.board import Board
from polygon.kernel.geometry import Circle, Line, Point
from polygon.kernel.reading import Reading, replay
from polygon.kernel.record import Move

__all__ = ["Board", "Circle", "Line", "Move", "Point", "Reading", "replay"]
