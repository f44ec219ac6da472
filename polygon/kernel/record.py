"""What the board keeps: moves, the marks inked over them, and the steps that give their reasons."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, Generic, NamedTuple, TypeVar

from polygon.kernel.geometry import Point
from polygon.kernel.marks import MarkKind
from polygon.kernel.words import Corner, Phrase, Unit

Value = TypeVar("Value", covariant=True)


class Diagram(NamedTuple):
    """One figure with its own scale. Si is one of the board's numbers in SI units; less than noise is rounding.

    Its lengths may also be read in other units. One that is not to scale is in millimetres of paper. One with a
    window, which is two opposite corners, shows only that, and as many of its `extras`, which are more such boxes,
    as the paper has room for.
    """

    name: str
    caption: str
    unit: Unit
    si: float = 1.0
    noise: float = 0.0
    also: tuple[Unit, ...] = ()
    window: tuple[Point, Point] | None = None
    extras: tuple[tuple[Point, Point], ...] = ()
    # What is inked in this many first steps is never cut by the window.
    whole: int = 0
    to_scale: bool = True
    # It shows real parts, so CAD takes it at true size.
    real: bool = False
    # It has the scale of the diagram before it, so that a compass can carry lengths across.
    tied: bool = False
    # Whether points that crowd each other are drawn again, enlarged.
    details: bool = True


@dataclass(frozen=True, slots=True, eq=False, repr=False)
class Move(Generic[Value]):
    """One move: an operation on earlier moves, and its value on floats.

    A move that is `inner` is part of a compound move. One with no step was worked aside, and is not drawn.
    """

    index: int
    kind: str
    operation: Callable[..., Value] | None
    parents: tuple[Move[Any], ...]
    value: Value
    step: RecordedStep | None
    diagram: str | None
    name: str | Corner | None
    inner: bool

    def __repr__(self) -> str:
        return f"<{self.kind}{f' {self.name}' if isinstance(self.name, str) else ''}: {self.value}>"


class Mark(NamedTuple):
    """Ink laid over moves: a firm line, an arrow or a symbol. A passing mark shows in its own step only.

    The class of its kind, in `sheet/marks`, names the moves that it is `on`. One that is `found` stands for something
    that the construction found, where most of its kind are given.
    """

    kind: MarkKind
    on: tuple[Move[Any], ...]
    step: int
    diagram: str
    label: object = None
    owner: str | None = None
    passing: bool = False
    found: bool = False


class Curve(NamedTuple):
    """The label of a mark that is a point's trace: its unbroken stretches, and its name."""

    runs: tuple[tuple[Point, ...], ...]
    name: object


class Table(NamedTuple):
    """A table under a heading. Its last `later` columns are only known once the steps are done.

    One that is `drawn` is on the sheet as marks, and is only needed where there is no sheet.
    """

    heading: object
    columns: tuple[str, ...]
    rows: tuple[tuple[object, ...], ...]
    later: int = 0
    drawn: bool = False


@dataclass(eq=False, repr=False)
class RecordedStep:
    """One thing that a teacher would do and say. `about` names the owners of the marks that it concerns.

    What a rough step draws is rubbed out afterwards.
    """

    number: int
    diagram: str
    about: tuple[str, ...]
    sentences: list[Phrase] = field(default_factory=list)
    moves: list[Move[Any]] = field(default_factory=list)
    marks: list[Mark] = field(default_factory=list)
    table: Table | None = None
    rough: bool = False


class Answer(NamedTuple):
    """A result, with the measurement on paper that gave it. It is listed under its topic, or else its diagram.

    One that can be marked has a `result`, which holds the moves that it was read from.
    """

    diagram: str
    symbol: object
    value: object
    sense: object = ""
    measurement: object = None
    asked: bool = False
    topic: str = ""
    result: object = None


class Formula(NamedTuple):
    """An exact result, or its part along an axis, with its value if it is a number that is not whole."""

    symbol: object
    axis: str
    text: str
    latex: str
    unit: str
    value: float | None
