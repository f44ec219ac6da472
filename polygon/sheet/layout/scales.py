"""Scales that a person would pick, and that a ruler can check."""

import math
import re
from typing import NamedTuple

from polygon.errors import OutputError, listed, quoted
from polygon.kernel.record import Diagram
from polygon.kernel.words import Unit, figures

_ROUND = (1, 2, 2.5, 4, 5)


class Scale(NamedTuple):
    """One division of the ruler, a centimetre or an inch, stands for `per_division` of the diagram's unit."""

    unit: Unit
    per_division: float

    @property
    def ruler(self) -> Unit:
        """Its size is in millimetres of paper."""
        return Unit("in", 25.4) if self.unit.symbol.partition("/")[0] in ("in", "ft") else Unit("cm", 10.0)

    @property
    def per_mm(self) -> float:
        """The board's numbers to a millimetre of paper."""
        return self.per_division * self.unit.size / self.ruler.size

    def reading(self, divisions: float) -> str:
        return self.unit.stated(divisions * self.per_division * self.unit.size)

    def in_unit(self, unit: Unit) -> str:
        """What a division stands for when its length is read as another quantity."""
        return unit.measured(self.per_division * self.unit.size)

    def in_words(self, diagram: Diagram) -> str:
        return listed([str(self), *map(self.in_unit, diagram.also)], "or")

    def __str__(self) -> str:
        return f"1\u00a0{self.ruler.symbol} = {self.reading(1)}"

    def on_paper(self, value: float) -> str:
        """A length as a ruler reads it, with a figure more where it is very short."""
        millimetres = value / self.per_mm
        length, symbol, places = (millimetres, "mm", 1) if self.ruler.symbol == "cm" else (millimetres / 25.4, "in", 2)
        digits = f"{length:.{places}f}" if length >= 10 ** (1 - places) else figures(length, 2)
        return f"{digits}\u00a0{symbol}"


def round_scale(unit: Unit, rank: int) -> Scale:
    """The round scales in order: rank 0 is one unit a division, and each rank above draws smaller."""
    power, place = divmod(rank, len(_ROUND))
    return Scale(unit, float(f"{_ROUND[place]}e{power}"))


def rank_within(unit: Unit, span: float, millimetres: float) -> int:
    """The rank of the largest round scale at which a span takes no more paper than this."""
    rank = len(_ROUND) * math.floor(math.log10(span / millimetres / Scale(unit, 1).per_mm))
    while span / round_scale(unit, rank).per_mm > millimetres:
        rank += 1
    return rank


def set_scale(diagram: Diagram, wanted: float | str) -> Scale:
    """A scale that the user gives: what a division stands for, or for lengths a ratio such as 1:5."""
    unit = diagram.unit
    text = re.sub(r"\s", "", str(wanted)).replace("^2", "²")
    text = text.removeprefix(f"1{Scale(unit, 1).ruler.symbol}=").removesuffix(unit.symbol)
    paper, colon, real = text.rpartition(":")
    try:
        value = float(real) / float(paper or 1)
    except (ValueError, ZeroDivisionError):
        value = math.nan
    if colon:
        value *= math.nan if "/" in unit.symbol else 0.001 / diagram.si / Scale(unit, 1).per_mm
    if not 1e-30 < value < 1e30:
        raise OutputError(
            f"{quoted(wanted)} is not a scale for the {diagram.name} diagram. Give the number of {unit.symbol} "
            f"that 1 {Scale(unit, 1).ruler.symbol} of paper stands for, such as {diagram.name}=0.5."
        )
    return Scale(unit, value)
