"""Textbook procedures. Each takes a problem, and records its construction on a board."""

from collections.abc import Callable

from polygon.methods.polygons import polygons
from polygon.methods.worked import Worked
from polygon.problem import Problem

METHODS: dict[str, Callable[[Problem], Worked]] = {"polygons": polygons}
